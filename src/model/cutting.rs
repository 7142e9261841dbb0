//! A piece as it is cut, where that differs from how it is drawn: halved on a fold, or enlarged for shrinkage.

use std::borrow::Cow;

use super::{Error, ErrorKind, Job, Marks, Piece, Placement, Quantity, Segment, Spreading};
use crate::geometry::{Outline, Point, Pose, angle_between, cross, dot, norm, point, ring_edges};

/// A fold line within this angle of an allowed direction counts as lying that way; digitised lines are not exact.
pub(crate) const FOLD_SLACK_DEG: f64 = 1.0;

impl Job {
    /// Whether the piece is cut as a half against the fabric's fold.
    pub(crate) fn is_on_fold(&self, piece: &Piece) -> bool {
        let along_grain = |fold: Segment| {
            angle_between(2.0 * fold.direction_deg(), 2.0 * piece.grain_deg().unwrap_or(0.0)) <= 2.0 * FOLD_SLACK_DEG
        };
        self.fabric.spreading.is_doubled()
            && piece.rules.on_fold.unwrap_or_else(|| piece.marks.fold.is_some_and(along_grain))
    }

    /// The copies of the piece to place for one garment. On a doubled lay one copy gives a pair.
    pub(crate) fn quantity_of(&self, piece: &Piece) -> Quantity {
        let Quantity { as_drawn, mirrored } = piece.quantity();
        match (self.fabric.spreading.is_doubled(), self.is_on_fold(piece)) {
            (false, _) => piece.quantity(),
            (true, true) => Quantity::plain(as_drawn.saturating_add(mirrored)),
            // A piece with a mirror line is its own mirror image, so both layers serve.
            (true, false) if piece.marks.fold.is_some() => {
                Quantity::plain(as_drawn.saturating_add(mirrored).div_ceil(2))
            }
            (true, false) => Quantity::plain(as_drawn.max(mirrored)),
        }
    }

    /// A doubled lay cuts everything twice, wanted or not. Of these, each garment gets a copy too many.
    pub(crate) fn pieces_with_spares(&self) -> impl Iterator<Item = &Piece> {
        self.pieces.iter().filter(|piece| {
            self.fabric.spreading.is_doubled()
                && self.copies_of(piece) > 0
                && !self.is_on_fold(piece)
                && 2 * self.quantity_of(piece).total() > piece.quantity().total()
        })
    }

    /// The poses, up to a move along x, that lay the piece's half against a fold; none if it lies off the folds.
    pub(crate) fn poses_on_fold(&self, piece: &Piece) -> Vec<Pose> {
        let Some(fold) = piece.marks.fold.filter(|_| self.is_on_fold(piece)) else { return Vec::new() };
        let level = Pose::turned(false, -fold.direction_deg());
        let on_edge = level.shifted(point(0.0, -self.fabric.laid(level, fold.from).y));
        let mut poses = vec![on_edge, on_edge.then(Pose::turned(true, 180.0))];
        if self.fabric.spreading == Spreading::Tubular {
            let to_far_fold = Pose::turned(true, 0.0).shifted(point(0.0, self.fabric.width));
            poses.extend([poses[0].then(to_far_fold), poses[1].then(to_far_fold)]);
        }
        poses
    }

    /// If the copy is a half, the y of the fold that it must lie against. On a tube that is the one it turns its back on.
    pub(crate) fn fold_of(&self, &Placement { copy, pose }: &Placement) -> Option<f64> {
        let piece = self.piece(copy.piece);
        let fold = piece.marks.fold.filter(|_| self.is_on_fold(piece))?;
        let lies_below = (pose.orientation().apply(fold.to - fold.from).x > 0.0) == pose.reflected;
        Some(if lies_below && self.fabric.spreading == Spreading::Tubular { self.fabric.width } else { 0.0 })
    }

    /// The area that one copy takes of the marker.
    pub(crate) fn cut_area(&self, piece: &Piece) -> f64 {
        let stretch = self.fabric.stretch();
        piece.area() * stretch.x * stretch.y * if self.is_on_fold(piece) { 0.5 } else { 1.0 }
    }

    /// The piece, or its half if it lies on the fold.
    pub(crate) fn part_to_cut<'a>(&self, piece: &'a Piece) -> Result<Cow<'a, Piece>, Error> {
        if self.is_on_fold(piece) { half_of(piece).map(Cow::Owned) } else { Ok(Cow::Borrowed(piece)) }
    }

    /// The piece in the form that `pose` moves rigidly to where it is cut. Borrowed if that is as drawn.
    pub(crate) fn as_cut<'a>(&self, piece: &'a Piece, pose: Pose) -> Result<Cow<'a, Piece>, Error> {
        let part = self.part_to_cut(piece)?;
        if self.fabric.shrinkage == Point::zero() {
            return Ok(part);
        }
        let (turn, back) = (pose.orientation(), pose.orientation().inverse());
        let stretched = part.mapped(|at| back.apply(self.fabric.laid(turn, at)));
        stretched
            .map(Cow::Owned)
            .map_err(|fault| piece.error(ErrorKind::Impossible, fault, "Redraw the outline there, or set no shrinkage"))
    }

    /// A piece that cannot be cut as the rules ask fails the verifier, and is shown and moved as drawn.
    pub(crate) fn as_cut_or_drawn<'a>(&self, piece: &'a Piece, pose: Pose) -> Cow<'a, Piece> {
        self.as_cut(piece, pose).unwrap_or(Cow::Borrowed(piece))
    }
}

/// The part to the left of the fold line, with its marks.
fn half_of(piece: &Piece) -> Result<Piece, Error> {
    let remedy = "Choose its fold edge, or cut it off the fold";
    let fold = piece
        .marks
        .fold
        .ok_or_else(|| piece.error(ErrorKind::Impossible, "it is to lie on the fold, but has no fold line", remedy))?;
    let knife = Knife::new(fold, 1e-7 * norm(piece.outline.bounds().size()));
    let outline = Outline::new(knife.cut_ring(piece.outline.points())).ok();
    let outline = outline.filter(|half| (2.0 * half.area() / piece.outline.area() - 1.0).abs() < 1e-3);
    let outline = outline.ok_or_else(|| {
        piece.error(ErrorKind::Impossible, "its fold line does not part it into two equal halves", remedy)
    })?;

    let marks = &piece.marks;
    let kept = |at: &Point| knife.side(*at) >= 0.0;
    let lines = |lines: &[Vec<Point>]| lines.iter().flat_map(|line| knife.cut_line(line)).collect();
    // A hole that the fold runs through is open to the edge, and is cut like any cut-out.
    let (holes, parted): (Vec<_>, Vec<_>) =
        piece.holes.iter().cloned().partition(|hole| hole.points().iter().all(|&at| knife.side(at) > 0.0));
    let rings = marks.cut_outs.iter().map(Vec::as_slice).chain(parted.iter().map(Outline::points));
    let marks = Marks {
        grain: marks.grain.map(|grain| knife.brought_over(grain, &outline)),
        fold: marks.fold,
        notches: marks.notches.iter().copied().filter(|notch| kept(&notch.at)).collect(),
        drill_holes: marks.drill_holes.iter().copied().filter(|hole| kept(&hole.at)).collect(),
        open_cuts: lines(&marks.open_cuts),
        inner_lines: lines(&marks.inner_lines),
        sew_lines: lines(&marks.sew_lines),
        cut_outs: rings.map(|ring| knife.cut_ring(ring)).filter(|ring| ring.len() >= 3).collect(),
    };
    Ok(Piece { outline, holes, marks, ..piece.clone() })
}

/// Keeps what lies to the left of a line.
struct Knife {
    on_line: Point,
    along: Point,
    tolerance: f64,
}

impl Knife {
    fn new(line: Segment, tolerance: f64) -> Self {
        Self { on_line: line.from, along: (line.to - line.from) / norm(line.to - line.from), tolerance }
    }

    /// The distance to the left of the line; exactly zero for a point on it.
    fn side(&self, at: Point) -> f64 {
        Some(cross(self.along, at - self.on_line)).filter(|side| side.abs() > self.tolerance).unwrap_or(0.0)
    }

    /// What is kept of an edge after its start: where it crosses the line, and its end.
    fn kept_of(&self, from: Point, to: Point) -> impl Iterator<Item = Point> + use<> {
        let (start, end) = (self.side(from), self.side(to));
        let crossing = (start * end < 0.0).then(|| from + (to - from) * (start / (start - end)));
        let on_line = self.on_line + self.along * dot(self.along, to - self.on_line);
        crossing.into_iter().chain((end >= 0.0).then_some(if end == 0.0 { on_line } else { to }))
    }

    fn cut_ring(&self, ring: &[Point]) -> Vec<Point> {
        ring_edges(ring).flat_map(|(from, to)| self.kept_of(from, to)).collect()
    }

    fn cut_line(&self, line: &[Point]) -> Vec<Vec<Point>> {
        let mut parts = vec![Vec::new()];
        for (&from, &to) in line.iter().take(1).chain(line).zip(line) {
            let last = parts.len() - 1;
            parts[last].extend(self.kept_of(from, to));
            if self.side(to) < 0.0 && !parts[last].is_empty() {
                parts.push(Vec::new());
            }
        }
        parts.retain(|part| part.len() >= 2);
        parts
    }

    /// The grain line, shifted sideways onto the half if it lies off it or on the fold.
    fn brought_over(&self, grain: Segment, half: &Outline) -> Segment {
        let breadth = half.points().iter().map(|&at| self.side(at)).fold(0.0, f64::max);
        let middle = self.side((grain.from + grain.to) / 2.0);
        let shift = point(-self.along.y, self.along.x) * (middle.abs().max(breadth / 4.0) - middle);
        Segment { from: grain.from + shift, to: grain.to + shift }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Notch;
    use crate::model::testing::{job_of, on_fold, rectangle};

    #[test]
    fn a_folded_lay_cuts_halves_on_the_fold_and_pairs_once() {
        let pair = rectangle("sleeve", 10.0, 10.0).cut_from(None, Quantity { as_drawn: 1, mirrored: 1 });
        let mut back = on_fold("back", 30.0, 8.0);
        back.marks.notches = [8.0, -8.0].map(|y| Notch::new(point(5.0, y))).into();
        back.marks.inner_lines = vec![vec![point(9.0, -4.0), point(9.0, 4.0)]];
        let mut job = job_of(vec![back, pair], 100.0);
        assert_eq!(job.copies().unwrap().len(), 3);
        job.fabric.spreading = Spreading::Folded;
        assert_eq!(job.copies().unwrap().len(), 2);
        let half = job.part_to_cut(&job.pieces[0]).unwrap();
        assert_eq!((half.area(), job.cut_area(&job.pieces[0]), half.marks.notches.len()), (240.0, 240.0, 1));
        assert_eq!(half.marks.inner_lines, [[point(9.0, 0.0), point(9.0, 4.0)]]);
    }

    #[test]
    fn shrinkage_follows_the_fabrics_axes_however_the_piece_is_turned() {
        let mut job = job_of(vec![rectangle("a", 80.0, 40.0)], 200.0);
        job.fabric.shrinkage = point(0.2, 0.5);
        for (angle, size) in [(0.0, point(100.0, 80.0)), (90.0, point(50.0, 160.0))] {
            let pose = Pose::turned(false, angle);
            let laid = job.as_cut(&job.pieces[0], pose).unwrap().outline.posed(pose);
            assert_eq!(crate::geometry::Bounds::of(laid).size(), size);
        }
    }
}
