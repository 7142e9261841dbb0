//! Makes a whole piece from the half that lies along a fold.

use super::{lines, repair};
use crate::geometry::{Outline, Point, Pose, cross, dot, norm, ring_edges};
use crate::model::{DrillHole, Error, ErrorKind, Notch, Piece, Segment, WarningKind};

/// How far a point may lie from the fold and still be on it, as a share of the piece's size: 0.7 mm on 700 mm.
const ON_FOLD: f64 = 1e-3;
/// Shorter edges, as a share of the piece's size, are not offered as its fold.
const SHORTEST_FOLD: f64 = 0.03;

/// The straight edges that the piece could be unfolded along, the likeliest first: the longest along the grain.
pub(crate) fn fold_edges(piece: &Piece) -> Vec<Segment> {
    /// Each costs a pass over the outline.
    const MOST_TRIED: usize = 200;
    let (ring, size) = (piece.outline.points(), size(piece));
    let mut sides: Vec<Segment> = ring_edges(ring).map(|(from, to)| Segment { from, to }).collect();
    sides.sort_by(|a, b| length(*b).total_cmp(&length(*a)));
    let mut folds: Vec<Segment> = Vec::new();
    for &side in sides.iter().take(MOST_TRIED) {
        let axis = Axis::new(side, size);
        if !axis.divides(ring) && !folds.iter().any(|fold| axis.holds(fold.from) && axis.holds(fold.to)) {
            folds.extend(axis.whole(ring).map(|(_, fold)| fold).filter(|&fold| length(fold) >= SHORTEST_FOLD * size));
        }
    }
    let on_grain = |fold: Segment| {
        let sine = |grain: Segment| cross(grain.to - grain.from, fold.to - fold.from) / (length(grain) * length(fold));
        piece.marks.grain.is_some_and(|grain| sine(grain).abs() < 0.02)
    };
    folds.sort_by(|&a, &b| on_grain(b).cmp(&on_grain(a)).then(length(b).total_cmp(&length(a))));
    folds
}

/// The half unfolded on the edge that the user picked, in this or another size or drawing of it: the one whose middle
/// lies nearest to `place_in_box`.
pub(crate) fn unfold_at(half: &Piece, place_in_box: Point) -> Result<Piece, Error> {
    let distance = |edge: &Segment| norm(half.place_in_box((edge.from + edge.to) / 2.0) - place_in_box);
    let Some(edge) = fold_edges(half).into_iter().min_by(|a, b| distance(a).total_cmp(&distance(b))) else {
        let remedy = "Draw the mirror line in the pattern";
        return Err(half.error(ErrorKind::BadInput, "no straight edge can be its fold", remedy));
    };
    let mut whole = unfold_along(half, edge)?;
    whole.corrections.fold_in_box = Some(place_in_box);
    Ok(whole)
}

/// The piece joined to its mirror image in the line through `edge`, which must run along its outline.
pub(super) fn unfold_along(piece: &Piece, edge: Segment) -> Result<Piece, Error> {
    let axis = Axis::new(edge, size(piece));
    let refusal =
        |cause| piece.error(ErrorKind::BadInput, cause, "Pick a straight edge that has the whole piece on one side");
    if axis.divides(piece.outline.points()) {
        return Err(refusal("the fold runs through the piece"));
    }
    let (ring, fold) = axis.whole(piece.outline.points()).ok_or_else(|| refusal("no edge lies along the fold"))?;
    let repaired = repair::piece("", ring).map_err(|fault| piece.blamed_for(fault))?;

    let mut whole = Piece { outline: repaired.outline, unfolded: true, fold_missing: false, ..piece.clone() };
    whole.warnings.retain(|warning| warning.kind != WarningKind::FoldNotDrawn);
    whole.warnings.extend(repaired.warnings);
    // It is no longer the item that its file describes.
    whole.json_id = None;
    whole.holes.extend(piece.holes.iter().filter_map(|hole| Outline::new(hole.posed(axis.mirror)).ok()));

    let (half, marks) = (&piece.marks, &mut whole.marks);
    marks.fold = Some(fold);
    marks.notches.extend(half.notches.iter().filter(|notch| !axis.holds(notch.at)).map(|notch| Notch {
        at: axis.mirror.apply(notch.at),
        kind: notch.kind.mirrored(),
        direction_deg: notch.direction_deg.map(|angle| (axis.mirror.rotation_deg - angle).rem_euclid(360.0)),
        ..*notch
    }));
    let off_fold = half.drill_holes.iter().filter(|hole| !axis.holds(hole.at));
    marks.drill_holes.extend(off_fold.map(|hole| DrillHole { at: axis.mirror.apply(hole.at), ..*hole }));
    marks.open_cuts = half.open_cuts.iter().flat_map(|line| axis.both_sides(line)).collect();
    marks.inner_lines = half.inner_lines.iter().flat_map(|line| axis.both_sides(line)).collect();
    marks.inner_lines.extend(repaired.marks.inner_lines);
    marks.sew_lines = half.sew_lines.iter().flat_map(|line| axis.both_sides(line)).collect();
    marks.cut_outs = half.cut_outs.iter().flat_map(|ring| axis.both_sides(&lines::closed(ring.clone()))).collect();
    marks.cut_outs.iter_mut().for_each(|ring| ring.truncate(ring.len().saturating_sub(1)));
    Ok(whole)
}

/// Whether the piece lies on both sides of the line, and so is whole already.
pub(super) fn spans(piece: &Piece, line: Segment) -> bool {
    Axis::new(line, size(piece)).divides(piece.outline.points())
}

fn size(piece: &Piece) -> f64 {
    let extent = piece.outline.bounds().size();
    extent.x.max(extent.y)
}

fn length(segment: Segment) -> f64 {
    norm(segment.to - segment.from)
}

struct Axis {
    origin: Point,
    direction: Point,
    mirror: Pose,
    tolerance: f64,
}

impl Axis {
    fn new(line: Segment, piece_size: f64) -> Self {
        let direction = (line.to - line.from) / length(line);
        let flip = Pose::turned(true, 2.0 * direction.y.atan2(direction.x).to_degrees());
        let mirror = flip.shifted(line.from - flip.apply(line.from));
        Self { origin: line.from, direction, mirror, tolerance: ON_FOLD * piece_size }
    }

    fn offset(&self, at: Point) -> f64 {
        cross(self.direction, at - self.origin)
    }

    fn holds(&self, at: Point) -> bool {
        self.offset(at).abs() <= self.tolerance
    }

    fn divides(&self, line: &[Point]) -> bool {
        [1.0, -1.0].iter().all(|side| line.iter().any(|&at| side * self.offset(at) > self.tolerance))
    }

    /// The ring joined to its image along its longest stretch on the axis, and that stretch.
    fn whole(&self, ring: &[Point]) -> Option<(Vec<Point>, Segment)> {
        let mut ring = ring.to_vec();
        let first_off = ring.iter().position(|&at| !self.holds(at))?;
        ring.rotate_left(first_off);
        let indices: Vec<usize> = (0..ring.len()).filter(|&index| self.holds(ring[index])).collect();
        let runs = indices.chunk_by(|a, b| a + 1 == *b).map(|run| (run[0], run[run.len() - 1]));
        let span = |&(first, last): &(usize, usize)| norm(ring[last] - ring[first]);
        let (mut first, mut last) = runs.max_by(|a, b| span(a).total_cmp(&span(b)))?;
        // A finely drawn curve that leaves the fold has its first points within the tolerance too.
        let leaves = |a: usize, b: usize| {
            let edge = ring[b] - ring[a];
            cross(self.direction, edge).abs() > dot(self.direction, edge).abs()
        };
        while first < last && leaves(first, first + 1) {
            first += 1;
        }
        while first < last && leaves(last - 1, last) {
            last -= 1;
        }
        if first == last {
            return None;
        }
        let onto_axis = |at: Point| self.origin + self.direction * dot(self.direction, at - self.origin);
        let fold = Segment { from: onto_axis(ring[first]), to: onto_axis(ring[last]) };
        let side = [&ring[last + 1..], &ring[..first]].concat();
        let image = side.iter().rev().map(|&at| self.mirror.apply(at));
        Some(([fold.to].into_iter().chain(side.iter().copied()).chain([fold.from]).chain(image).collect(), fold))
    }

    /// A mark and its image. A closed one that lies along the fold opens into one.
    fn both_sides(&self, line: &[Point]) -> Vec<Vec<Point>> {
        if line.iter().all(|&at| self.holds(at)) {
            return vec![line.to_vec()];
        }
        let is_closed = line.len() > 3 && line.first() == line.last();
        match (is_closed && !self.divides(line)).then(|| self.whole(&line[1..])).flatten() {
            Some((ring, _)) => vec![lines::closed(ring)],
            None => vec![line.to_vec(), self.mirror.apply_all(line)],
        }
    }
}
