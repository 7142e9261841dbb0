//! A block's cut line, from the lines of layer 1 and their copies on layer 84.

use std::collections::HashSet;

use crate::geometry::{Point, cross, dot, norm, ring_contains, signed_area};
use crate::import::lines;
use crate::import::linework::{Ring, Stroke, broken_rings, join};
use crate::model::{Error, ErrorKind, Length, Segment, Warning, WarningKind, message};

/// The lines of one block's cut layer are known to be an outline, so gaps up to this are closed, with a warning.
const WIDEST_GAP_MM: f64 = 2.0;
/// A copy whose area differs by more than this share is not the same outline.
const LARGEST_DIFFERENCE: f64 = 0.1;
const COARSE_MM: f64 = 2.0;

pub(super) struct Boundary {
    pub ring: Vec<Point>,
    pub warning: Option<Warning>,
    /// The other lines on its layer.
    pub others: Vec<Vec<Point>>,
}

/// The copy is used only where it is the finer, as some programs write a coarser one.
pub(super) fn outline(
    cut: &[Vec<Point>],
    copy: &[Vec<Point>],
    fold: Option<Segment>,
    tolerance: f64,
) -> Result<Boundary, Error> {
    match (closed(cut, fold, tolerance), closed(copy, fold, tolerance)) {
        (Ok(cut), Ok(copy)) => {
            let difference = signed_area(&copy.ring).abs() / signed_area(&cut.ring).abs() - 1.0;
            let is_finer = copy.ring.len() > cut.ring.len() && difference.abs() <= LARGEST_DIFFERENCE;
            Ok(if is_finer { Boundary { others: cut.others, ..copy } } else { cut })
        }
        (Err(fault), Ok(copy)) => {
            let warning =
                WarningKind::Repaired.warning(message![fault.cause_message(), ", so its copy on layer 84 was used"]);
            Ok(Boundary { warning: Some(warning), ..copy })
        }
        (cut, Err(_)) => cut,
    }
}

/// A warning if the ring has so few points on its curves that its edges cut well across them.
pub(super) fn coarseness(ring: &[Point], curve_points: &[Point]) -> Option<Warning> {
    let on_curve: HashSet<_> = curve_points.iter().map(|&at| lines::cell(at, 0.01)).collect();
    let bends = (0..ring.len()).filter(|&index| on_curve.contains(&lines::cell(ring[index], 0.01)));
    // An arc that turns by a small angle stands off its chord by an eighth of angle times length.
    let strays = bends.map(|index| {
        let (before, after) =
            (ring[index] - ring[(index + ring.len() - 1) % ring.len()], ring[(index + 1) % ring.len()] - ring[index]);
        cross(before, after).atan2(dot(before, after)).abs() * norm(before).min(norm(after)) / 8.0
    });
    let widest = strays.reduce(f64::max).filter(|&widest| widest > COARSE_MM)?;
    Some(WarningKind::Doubtful.warning(message![
        "its curves have few points, so its edges may lie about ",
        Length::mm(widest.round()),
        " off them; an ASTM export holds finer ones",
    ]))
}

/// Whether a line of the cut layer is closed and lies outside the outline.
pub(super) fn is_second_outline(line: &[Point], ring: &[Point]) -> bool {
    let centre = lines::bounds(line).centre();
    let is_large = signed_area(line).abs() > 1e-3 * signed_area(ring).abs();
    let is_outside = |at: Point| !ring_contains(ring, at) && lines::foot_on_ring(ring, at).distance > WIDEST_GAP_MM;
    line.first() == line.last() && is_large && is_outside(line[0]) && is_outside(centre)
}

fn closed(drawn: &[Vec<Point>], fold: Option<Segment>, tolerance: f64) -> Result<Boundary, Error> {
    let strokes = drawn.iter().map(|points| Stroke { points: points.clone(), origin: () });
    let (mut rings, mut open) = join(strokes.collect(), tolerance.max(WIDEST_GAP_MM));
    let area = |points: &[Point]| signed_area(points).abs();
    rings.sort_by(|a, b| area(&a.points).total_cmp(&area(&b.points)));
    open.sort_by(|a, b| area(&a.points).total_cmp(&area(&b.points)));
    let largest = |points: Option<&Vec<Point>>| points.map_or(0.0, |points| area(points));

    let (ring, warning): (Ring<()>, _) = if largest(open.last().map(|it| &it.points))
        <= largest(rings.last().map(|it| &it.points))
        && let Some(ring) = rings.pop()
    {
        let warning = ring.gap.warning();
        (ring, warning)
    } else if let Some(half) = open.pop_if(|stroke| ends_on(fold, &stroke.points)) {
        (half.into_ring(), None)
    } else if let Some(only) = open.pop_if(|stroke| drawn.len() == 1 && stroke.points.len() > 2) {
        // A lone polyline that only lacks its closed flag.
        let warning = only.end_gap().warning();
        (only.into_ring(), warning)
    } else {
        let longest = open.last().map(Stroke::end_gap);
        let gap = broken_rings(open).0.first().map(|ring| ring.gap).or(longest);
        let nothing = || ErrorKind::BadInput.error("it has no cut line on layer 1", "Export the piece again");
        return Err(gap.map_or_else(nothing, |gap| gap.error()));
    };
    let others = rings.into_iter().map(|ring| lines::closed(ring.points)).chain(open.into_iter().map(|it| it.points));
    Ok(Boundary { ring: ring.points, warning, others: others.collect() })
}

/// Half a piece may be left open along its fold.
fn ends_on(fold: Option<Segment>, line: &[Point]) -> bool {
    let is_on = |Segment { from, to }, at: Point| cross(to - from, at - from).abs() <= WIDEST_GAP_MM * norm(to - from);
    fold.is_some_and(|fold| is_on(fold, line[0]) && is_on(fold, line[line.len() - 1]))
}
