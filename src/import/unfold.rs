//! Makes a whole piece from the half that lies along a fold.

use super::limits::MOST_HOLES_IN_PIECE;
use super::{lines, repair};
use crate::geometry::{Outline, Point, Pose, cross, dot, norm, ring_edges, signed_area};
use crate::model::{DrillHole, Error, ErrorKind, Notch, Piece, Segment, WarningKind};

/// How far a point may lie from the fold and still be on it, as a share of the piece's size: 0.7 mm on 700 mm.
const ON_FOLD: f64 = 1e-3;
/// Shorter edges, as a share of the piece's size, are not offered as its fold.
const SHORTEST_FOLD: f64 = 0.03;
/// As a share of the piece's size.
const LONGEST_END_FACET: f64 = 0.4;

/// The straight edges that the piece could be unfolded along, the likeliest first: the longest along the grain.
/// The facets of curves come last.
pub(crate) fn fold_edges(piece: &Piece) -> Vec<Segment> {
    let mut edges = edges_by_likelihood(piece);
    edges.sort_by_cached_key(|&edge| is_facet(piece, edge));
    edges
}

/// Whether the outline runs on from this edge with no corner, so that the edge is part of a curve.
pub(super) fn is_facet(piece: &Piece, edge: Segment) -> bool {
    const LEAST_CORNER_DEG: f64 = 20.0;
    let ring = piece.outline.points();
    let runs_on = |end: Point, other: Point| {
        let nearest = (0..ring.len()).min_by(|&a, &b| norm(ring[a] - end).total_cmp(&norm(ring[b] - end))).unwrap_or(0);
        let neighbours = [nearest + 1, nearest + ring.len() - 1].map(|index| ring[index % ring.len()] - ring[nearest]);
        let is_smooth =
            |step: &Point| dot(*step, end - other) > norm(*step) * length(edge) * LEAST_CORNER_DEG.to_radians().cos();
        neighbours.iter().any(is_smooth)
    };
    // The last facet of a curve ends in a corner, but is short.
    let is_short = length(edge) < LONGEST_END_FACET * size(piece);
    match (runs_on(edge.from, edge.to), runs_on(edge.to, edge.from)) {
        (true, true) => true,
        (false, false) => false,
        _ => is_short,
    }
}

/// The longest along the grain first.
pub(super) fn edges_by_likelihood(piece: &Piece) -> Vec<Segment> {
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
    unfold_along(half, edge)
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
    let (ring, fold, openings) = axis.round_openings(piece.outline.points()).unwrap_or((ring, fold, Vec::new()));
    let repaired = repair::piece("", ring).map_err(|fault| piece.blamed_for(fault))?;

    let mut whole = Piece { outline: repaired.outline, unfolded: true, fold_missing: false, ..piece.clone() };
    whole.warnings.retain(|warning| warning.kind != WarningKind::FoldNotDrawn);
    whole.warnings.extend(repaired.warnings);
    // It is no longer the item that its file describes.
    whole.json_id = None;
    whole.holes.extend(openings.into_iter().filter_map(|ring| Outline::new(ring).ok()));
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

    /// For a ring that leaves the axis and comes back to it, as at the waist of a circular skirt: the whole outline,
    /// the fold, and the openings that the bays between make with their images.
    fn round_openings(&self, ring: &[Point]) -> Option<(Vec<Point>, Segment, Vec<Vec<Point>>)> {
        let along = |at: Point| dot(self.direction, at - self.origin);
        let lies_along = |(from, to): (Point, Point)| {
            self.holds(from)
                && self.holds(to)
                && (along(to) - along(from)).abs() > cross(self.direction, to - from).abs()
        };
        let mut ring = ring.to_vec();
        let first = ring_edges(&ring).position(lies_along)?;
        ring.rotate_left(first);
        let edges: Vec<(Point, Point)> = ring_edges(&ring).collect();
        let arcs = edges.split(|&edge| lies_along(edge)).filter(|arc| arc.iter().any(|edge| !self.holds(edge.0)));
        let mirrored = |arc: &[(Point, Point)]| {
            let [to, from] = [arc[0].0, arc[arc.len() - 1].1].map(|at| self.origin + self.direction * along(at));
            let side = || arc[1..].iter().map(|edge| edge.0);
            let image = side().rev().map(|at| self.mirror.apply(at));
            ([to].into_iter().chain(side()).chain([from]).chain(image).collect::<Vec<_>>(), Segment { from, to })
        };
        let mut rings: Vec<_> = arcs.map(mirrored).collect();
        rings.sort_by(|a, b| signed_area(&a.0).abs().total_cmp(&signed_area(&b.0).abs()));
        let (outline, fold) = rings.pop().filter(|_| (1..=MOST_HOLES_IN_PIECE).contains(&rings.len()))?;
        // An edge that wavers along the fold opens nothing.
        let is_open = |ring: &Vec<Point>| ring.iter().any(|&at| self.offset(at).abs() > 3.0 * self.tolerance);
        Some((outline, fold, rings.into_iter().map(|(ring, _)| ring).filter(is_open).collect()))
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
