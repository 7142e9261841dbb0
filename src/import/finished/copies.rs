//! Makes one piece with a quantity of the copies of each shape.

use std::collections::{HashMap, HashSet};

use crate::geometry::{Point, Pose, angle_between, norm};
use crate::import::limits::Budget;
use crate::import::lines;
use crate::model::{Error, Piece, PieceCopy, PieceId, Placement, Quantity, Rotations};

/// The pieces, numbered from 0, and where their copies lie. A piece may turn as any copy lies, or by a half turn more.
pub(super) fn merged(
    copies: Vec<Piece>,
    rounding_mm: f64,
    budget: &Budget,
) -> Result<(Vec<Piece>, Vec<Placement>), Error> {
    let (mut pieces, mut placements): (Vec<Piece>, _) = (Vec::new(), Vec::new());
    let mut alike: HashMap<_, Vec<usize>> = HashMap::new();
    for copy in copies {
        let side = (copy.outline.area().sqrt() / (10.0 * rounding_mm)) as i64;
        let name = (!is_numbered(&copy.name)).then(|| copy.name.clone());
        let key = |side| (name.clone(), copy.size.clone(), copy.materials(), copy.outline.points().len(), side);
        let mut found = None;
        for &index in (side - 1..=side + 1).filter_map(|side| alike.get(&key(side))).flatten() {
            budget.compare(16 * copy.outline.points().len())?;
            found = pose_onto(&pieces[index], &copy, rounding_mm, budget)?.map(|pose| (index, pose));
            if found.is_some() {
                break;
            }
        }
        let (key, lies_at_deg) = (key(side), copy.grain_deg().unwrap_or(0.0));
        let (index, pose) = found.unwrap_or_else(|| {
            let index = pieces.len();
            alike.entry(key).or_default().push(index);
            let name = name.unwrap_or_else(|| format!("piece {}", index + 1));
            let turning = Rotations::Listed(Vec::new()).into();
            let material = copy.material().map(str::to_owned);
            let first = Piece { id: PieceId(index as u32), name, turning, ..copy };
            pieces.push(first.cut_from(material, Quantity::default()));
            (index, Pose::default())
        });
        count(&mut pieces[index], pose.reflected, lies_at_deg);
        let copy = PieceCopy { mirrored: pose.reflected, ..PieceCopy::first_of(pieces[index].id) };
        placements.push(Placement { copy, pose });
    }
    Ok((pieces, placements))
}

/// Such a name only tells the copy's place in the file.
pub(in crate::import) fn is_numbered(name: &str) -> bool {
    name.strip_prefix("piece ").is_some_and(|number| number.parse::<usize>().is_ok())
}

fn count(piece: &mut Piece, mirrored: bool, lies_at_deg: f64) {
    for cut in &mut piece.cuts {
        cut.quantity = cut.quantity.plus(Quantity { as_drawn: (!mirrored).into(), mirrored: mirrored.into() });
    }
    if let Rotations::Listed(angles) = &mut piece.turning.rotations
        && angles.iter().all(|&angle| angle_between(angle, lies_at_deg) > 1e-9)
    {
        let angle = lies_at_deg.rem_euclid(180.0) + 0.0;
        angles.extend([angle, angle + 180.0]);
    }
}

/// The pose that lays the piece on the copy, grain on grain, corner on corner and mark on mark.
fn pose_onto(piece: &Piece, copy: &Piece, rounding_mm: f64, budget: &Budget) -> Result<Option<Pose>, Error> {
    let ring = copy.outline.points();
    let mut fitting = Vec::new();
    for (mirrored, turn_deg) in [(false, 0.0), (true, 0.0), (false, 180.0), (true, 180.0)] {
        let turn = piece.on_grain(mirrored).then(Pose::turned(false, turn_deg)).then(copy.on_grain(false).inverse());
        let turned = piece.outline.posed(turn);
        let shift = copy.outline.bounds().centre() - lines::bounds(&turned).centre();
        let distance = |corner: Point, other: Point| norm(corner + shift - other);
        let starts = (0..ring.len()).filter(|&start| distance(turned[0], ring[start]) <= rounding_mm);
        let agrees = |&start: &usize| {
            turned.iter().zip(ring.iter().cycle().skip(start)).all(|(&a, &b)| distance(a, b) <= rounding_mm)
        };
        // Rounding can heap a few corners on one place.
        fitting.extend(starts.take(4).find(agrees).map(|start| (start != 0, turn.shifted(shift))));
    }
    if fitting.is_empty() {
        return Ok(None);
    }
    // A symmetric piece fits in several ways. The one that starts at the same corner tells its hand.
    fitting.sort_by_key(|&(starts_elsewhere, pose)| (starts_elsewhere, pose.reflected));
    let (own, others) = (mark_places(piece), mark_places(copy));
    budget.compare(20 * (own.len() + others.len()))?;
    let cells: HashSet<_> = others.iter().map(|&(kind, at)| (kind, lines::cell(at, 2.0 * rounding_mm))).collect();
    let is_marked = |kind, at| lines::cells_around(at, 2.0 * rounding_mm).any(|cell| cells.contains(&(kind, cell)));
    let marks_agree =
        |pose: &Pose| own.len() == others.len() && own.iter().all(|&(kind, at)| is_marked(kind, pose.apply(at)));
    Ok(fitting.into_iter().map(|(_, pose)| pose).find(marks_agree))
}

/// A point for each mark and hole, with a number for its kind.
fn mark_places(piece: &Piece) -> Vec<(usize, Point)> {
    let marks = &piece.marks;
    let of_lines = |all: &[Vec<Point>]| all.iter().map(|line| middle_of(line)).collect();
    let of_ring = |ring: &[Point]| middle_of(&lines::closed(ring.to_vec()));
    let kinds: [Vec<Point>; 7] = [
        marks.notches.iter().map(|notch| notch.at).collect(),
        marks.drill_holes.iter().map(|hole| hole.at).collect(),
        marks.cut_outs.iter().map(|ring| of_ring(ring)).collect(),
        piece.holes.iter().map(|hole| of_ring(hole.points())).collect(),
        of_lines(&marks.open_cuts),
        of_lines(&marks.inner_lines),
        of_lines(&marks.sew_lines),
    ];
    kinds.into_iter().enumerate().flat_map(|(kind, places)| places.into_iter().map(move |at| (kind, at))).collect()
}

/// The mean of a line's edges. Unlike the middle of its box, it turns with the line.
pub(super) fn middle_of(line: &[Point]) -> Point {
    let weighted = lines::edges(line).fold(Point::zero(), |sum, (a, b)| sum + (a + b) / 2.0 * norm(b - a));
    weighted / lines::length(line).max(f64::MIN_POSITIVE)
}
