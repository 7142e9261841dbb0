//! The judge of markers. It works on the original outlines in f64 and shares no code with the no-fit tables.

use std::collections::BTreeMap;

use super::{Error, Job, Marker, Placement, trimmed};
use crate::geometry::{Bounds, Point, cross, dot, nearest_on_segment, norm, point, ring_contains, ring_edges};

/// Rounding that is forgiven, as a share of the fabric's width: 0.00015 mm on 1500 mm.
const TOLERANCE: f64 = 1e-7;

/// The first reason found why a marker must not be cut.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message is its documentation")]
pub enum Breach {
    #[error("{0}")]
    BadJob(Error),
    #[error("{piece:?} is placed {placed} times but ordered {ordered} times")]
    #[non_exhaustive]
    WrongCount { piece: String, placed: usize, ordered: usize },
    #[error("{piece:?} lies in a way that is not allowed")]
    #[non_exhaustive]
    ForbiddenTurn { piece: String },
    #[error("{piece:?} leaves the fabric")]
    #[non_exhaustive]
    OffFabric { piece: String },
    #[error("{first:?} and {second:?} overlap near ({x:.1}, {y:.1})")]
    #[non_exhaustive]
    Overlap { first: String, second: String, x: f64, y: f64 },
    #[error("{first:?} and {second:?} are {} apart, less than the gap", trimmed(*.distance, 4))]
    #[non_exhaustive]
    TooClose { first: String, second: String, distance: f64 },
}

/// Checks that every ordered copy is placed once, inside the fabric, lying an allowed way, with no
/// overlap and the gap kept.
pub fn verify(job: &Job, marker: &Marker) -> Result<(), Breach> {
    check_counts(job, marker)?;
    let tolerance = job.fabric.width * TOLERANCE;
    let fabric = Bounds { min: Point::zero(), max: point(marker.length, job.fabric.width) }.grown(tolerance);
    let mut laid = Vec::with_capacity(marker.placements.len());
    for placement in &marker.placements {
        let piece = &job.pieces[placement.copy.piece];
        let turn = piece.on_grain(placement.copy.mirrored).inverse().then(placement.pose);
        if !job.turning_of(piece).allows(turn.reflected, turn.rotation_deg) {
            return Err(Breach::ForbiddenTurn { piece: piece.title() });
        }
        let shape = LaidShape::new(job, placement);
        // Written so that NaN fails.
        let on_fabric =
            |at: &Point| (fabric.min.x..=fabric.max.x).contains(&at.x) && (fabric.min.y..=fabric.max.y).contains(&at.y);
        if !marker.length.is_finite() || !shape.rings[0].iter().all(on_fabric) {
            return Err(Breach::OffFabric { piece: piece.title() });
        }
        laid.push(shape);
    }

    laid.sort_by(|a, b| a.bounds.min.x.total_cmp(&b.bounds.min.x));
    let gap = job.fabric.gap;
    for (rank, shape) in laid.iter().enumerate() {
        let reach = shape.bounds.grown(gap);
        let later = laid[rank + 1..].iter().take_while(|other| other.bounds.min.x <= reach.max.x);
        for other in later.filter(|other| other.bounds.meets(reach)) {
            let titles = || (job.pieces[shape.piece].title(), job.pieces[other.piece].title());
            if let Some(at) = shape.edge_inside(other, tolerance).or_else(|| other.edge_inside(shape, tolerance)) {
                let (first, second) = titles();
                return Err(Breach::Overlap { first, second, x: at.x, y: at.y });
            }
            if let Some(distance) = shape.distance_below(other, gap - tolerance) {
                let (first, second) = titles();
                return Err(Breach::TooClose { first, second, distance });
            }
        }
    }
    Ok(())
}

fn check_counts(job: &Job, marker: &Marker) -> Result<(), Breach> {
    let mut counts: BTreeMap<(usize, bool), (usize, usize)> = BTreeMap::new();
    for copy in job.copies().map_err(Breach::BadJob)? {
        counts.entry((copy.piece, copy.mirrored)).or_default().1 += 1;
    }
    for Placement { copy, .. } in &marker.placements {
        counts.entry((copy.piece, copy.mirrored)).or_default().0 += 1;
    }
    match counts.into_iter().find(|(_, (placed, ordered))| placed != ordered) {
        None => Ok(()),
        Some(((index, mirrored), (placed, ordered))) => {
            let title = job.pieces.get(index).map_or_else(|| format!("unknown piece {index}"), |piece| piece.title());
            let piece = if mirrored { format!("{title} (mirrored)") } else { title };
            Err(Breach::WrongCount { piece, placed, ordered })
        }
    }
}

/// A piece on the fabric. Its cloth lies to the left of every edge: the outline first, then the holes.
struct LaidShape {
    piece: usize,
    rings: Vec<Vec<Point>>,
    bounds: Bounds,
}

impl LaidShape {
    fn new(job: &Job, placement: &Placement) -> Self {
        let piece = &job.pieces[placement.copy.piece];
        let mut rings = vec![piece.outline.posed(placement.pose)];
        rings.extend(piece.holes.iter().map(|hole| hole.posed(placement.pose).into_iter().rev().collect()));
        Self { piece: placement.copy.piece, bounds: Bounds::of(rings[0].iter().copied()), rings }
    }

    fn edges_near(&self, window: Bounds) -> Vec<(Point, Point)> {
        let edges = self.rings.iter().flat_map(|ring| ring_edges(ring));
        edges.filter(|&(from, to)| Bounds::of([from, to]).meets(window)).collect()
    }

    fn contains(&self, at: Point) -> bool {
        self.rings.iter().filter(|ring| ring_contains(ring, at)).count() % 2 == 1
    }

    /// A point of this shape, just within its edge, that lies inside `other` by more than the tolerance.
    ///
    /// Each edge is cut wherever `other`'s boundary crosses or touches it, which leaves stretches that
    /// are wholly in, out or along. A probe just inside the middle of each tells which.
    fn edge_inside(&self, other: &Self, tolerance: f64) -> Option<Point> {
        let reach = 4.0 * tolerance;
        let others = other.edges_near(self.bounds.grown(reach));
        let mut cuts = Vec::new();
        for (from, to) in self.edges_near(other.bounds) {
            let (length, window) = (norm(to - from), Bounds::of([from, to]).grown(reach));
            let along = (to - from) / length;
            let near: Vec<_> = others.iter().filter(|&&(a, b)| Bounds::of([a, b]).meets(window)).collect();
            cuts.clear();
            cuts.extend([0.0, length]);
            for &&(a, b) in &near {
                let (side_a, side_b) = (cross(along, a - from), cross(along, b - from));
                if side_a.abs() <= reach {
                    cuts.push(dot(along, a - from));
                }
                if side_a * side_b < 0.0 {
                    cuts.push(dot(along, a + (b - a) * (side_a / (side_a - side_b)) - from));
                }
            }
            cuts.retain(|cut| (0.0..=length).contains(cut));
            cuts.sort_by(f64::total_cmp);
            for stretch in cuts.windows(2) {
                let middle = from + along * ((stretch[0] + stretch[1]) / 2.0);
                let probe = middle + point(-along.y, along.x) * (2.0 * tolerance);
                let clear_of_edge =
                    |&&(a, b): &&(Point, Point)| norm(nearest_on_segment(probe, a, b) - probe) > tolerance;
                if near.iter().all(clear_of_edge) && other.contains(probe) && self.contains(probe) {
                    return Some(probe);
                }
            }
        }
        None
    }

    /// The distance between two shapes that do not overlap, if it is below `limit`.
    fn distance_below(&self, other: &Self, limit: f64) -> Option<f64> {
        if limit <= 0.0 {
            return None;
        }
        let others = other.edges_near(self.bounds.grown(limit));
        let mut least = limit;
        for (from, to) in self.edges_near(other.bounds.grown(limit)) {
            let window = Bounds::of([from, to]).grown(limit);
            for &(a, b) in others.iter().filter(|&&(a, b)| Bounds::of([a, b]).meets(window)) {
                for (corner, start, end) in [(from, a, b), (to, a, b), (a, from, to), (b, from, to)] {
                    least = least.min(norm(nearest_on_segment(corner, start, end) - corner));
                }
            }
        }
        (least < limit).then_some(least)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Pose;
    use crate::model::testing::{job_of, piece, rectangle};
    use crate::model::{Piece, Segment};

    /// Lays the job's copies, unturned, at these places on a 100 long marker.
    fn laid_at(job: &Job, places: &[(f64, f64)]) -> Marker {
        let place = |(copy, &(x, y))| Placement { copy, pose: Pose::default().shifted(point(x, y)) };
        Marker {
            placements: job.copies().unwrap().into_iter().zip(places).map(place).collect(),
            length: 100.0,
            search_seconds: 0.0,
        }
    }

    fn judge(pieces: Vec<Piece>, gap: f64, places: &[(f64, f64)]) -> Result<(), Breach> {
        let mut job = job_of(pieces, 50.0);
        job.set_gap(gap);
        verify(&job, &laid_at(&job, places))
    }

    fn squares() -> Vec<Piece> {
        vec![rectangle("a", 10.0, 10.0), rectangle("b", 10.0, 10.0)]
    }

    #[test]
    fn touching_is_allowed() {
        for second in [(10.0, 0.0), (10.0, 10.0), (3.0, 10.0), (90.0, 40.0)] {
            assert_eq!(judge(squares(), 0.0, &[(0.0, 0.0), second]), Ok(()));
        }
    }

    #[test]
    fn rejects_every_kind_of_overlap() {
        let overlaps =
            |pieces, second| matches!(judge(pieces, 0.0, &[(20.0, 20.0), second]), Err(Breach::Overlap { .. }));
        assert!(overlaps(squares(), (20.0, 20.0)), "coincident");
        assert!(overlaps(squares(), (25.0, 20.0)), "edges in line");
        assert!(overlaps(squares(), (29.9999, 29.9999)), "a corner, barely");
        assert!(overlaps(squares(), (29.9999, 23.0)), "a sliver");
        assert!(overlaps(vec![rectangle("a", 10.0, 10.0), rectangle("b", 2.0, 2.0)], (24.0, 24.0)), "contained");
        assert!(overlaps(vec![rectangle("a", 20.0, 1.0), rectangle("b", 1.0, 20.0)], (23.0, 15.0)), "a cross");
        let diamond = piece("b", &[(5.0, 0.0), (10.0, 5.0), (5.0, 10.0), (0.0, 5.0)]);
        assert!(overlaps(vec![rectangle("a", 10.0, 10.0), diamond], (20.0, 20.0)), "inscribed");
    }

    #[test]
    fn a_piece_may_lie_in_a_hole_but_not_across_its_rim() {
        let hole = piece("", &[(5.0, 5.0), (15.0, 5.0), (15.0, 15.0), (5.0, 15.0)]).outline;
        let pieces = vec![Piece { holes: vec![hole], ..rectangle("frame", 20.0, 20.0) }, rectangle("b", 10.0, 10.0)];
        assert_eq!(judge(pieces.clone(), 0.0, &[(0.0, 0.0), (5.0, 5.0)]), Ok(()));
        assert!(matches!(judge(pieces, 0.0, &[(0.0, 0.0), (5.1, 5.0)]), Err(Breach::Overlap { .. })));
    }

    #[test]
    fn the_gap_is_a_true_distance() {
        assert_eq!(judge(squares(), 5.0, &[(0.0, 0.0), (13.0, 14.0)]), Ok(()));
        let breach = judge(squares(), 5.0, &[(0.0, 0.0), (14.0, 2.0)]);
        assert!(matches!(breach, Err(Breach::TooClose { distance: 4.0, .. })));
    }

    #[test]
    fn rejects_a_piece_past_any_edge() {
        for second in [(-0.001, 20.0), (20.0, -0.001), (20.0, 40.001), (90.001, 0.0), (f64::NAN, 20.0)] {
            let breach = judge(squares(), 0.0, &[(0.0, 0.0), second]);
            assert_eq!(breach, Err(Breach::OffFabric { piece: "b".into() }));
        }
    }

    #[test]
    fn rejects_missing_doubled_and_unknown_copies() {
        let job = job_of(squares(), 50.0);
        let good = laid_at(&job, &[(0.0, 0.0), (20.0, 0.0)]);
        let changes: [fn(&mut Marker); 4] = [
            |marker| marker.placements.truncate(1),
            |marker| marker.placements[1].copy.piece = 0,
            |marker| marker.placements[1].copy.piece = 7,
            |marker| marker.placements[1].copy.mirrored = true,
        ];
        for change in changes {
            let mut marker = good.clone();
            change(&mut marker);
            assert!(matches!(verify(&job, &marker), Err(Breach::WrongCount { .. })));
        }
    }

    #[test]
    fn turns_count_from_the_grain_and_the_hand_is_kept() {
        let mut upright = rectangle("a", 10.0, 10.0);
        upright.marks.grain = Some(Segment { from: point(5.0, 1.0), to: point(5.0, 9.0) });
        let job = job_of(vec![upright], 50.0);
        for (reflected, angle, allowed) in
            [(false, 90.0, true), (false, 270.0, true), (false, 0.0, false), (false, 90.1, false), (true, 90.0, false)]
        {
            let mut marker = laid_at(&job, &[(0.0, 0.0)]);
            marker.placements[0].pose = Pose::turned(reflected, angle).shifted(point(25.0, 25.0));
            let expected = if allowed { Ok(()) } else { Err(Breach::ForbiddenTurn { piece: "a".into() }) };
            assert_eq!(verify(&job, &marker), expected, "{reflected} {angle}");
        }
    }
}
