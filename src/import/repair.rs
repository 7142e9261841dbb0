//! Makes an outline of a ring that may touch or cross itself, where its meaning is clear.

use std::collections::HashMap;

use geo::line_intersection::{LineIntersection, line_intersection};

use super::limits::{MOST_COMPARISONS, MOST_POINTS_IN_OUTLINE};
use crate::geometry::{
    Bounds, Outline, OutlineError, Point, nearest_on_segment, norm, ring_contains, ring_edges, signed_area,
};
use crate::model::{Error, ErrorKind, Piece, WarningKind, trimmed};

/// Loops outside the main one are slips of the pen up to this share of its area.
const LARGEST_SLIP: f64 = 0.01;
/// A ring that meets itself more often than this is a scribble.
const MOST_CONTACTS: usize = 500;
/// Rounding at the cuts can leave a new contact, which the next round removes.
const ROUNDS: usize = 3;

/// A piece with this outline. A repair is noted in its warnings, and what was cut off inside it stays as a mark.
pub(super) fn piece(name: impl Into<String>, ring: Vec<Point>) -> Result<Piece, Error> {
    if ring.len() > MOST_POINTS_IN_OUTLINE {
        let cause = format!("the outline has {} points, and at most {MOST_POINTS_IN_OUTLINE} are read", ring.len());
        return Err(ErrorKind::TooLarge.error(cause, "Export it with a coarser curve tolerance"));
    }
    let refusal = |fault| ErrorKind::BadInput.error(fault, "Correct the outline in the program that drew it");
    let place = match Outline::new(ring.clone()) {
        Ok(outline) => return Ok(Piece::new(name, outline)),
        Err(OutlineError::MeetsItself(place)) => place,
        Err(fault) => return Err(refusal(fault)),
    };
    let repaired = untangled(ring).ok_or_else(|| refusal(OutlineError::MeetsItself(place)))?;
    let mut piece = Piece::new(name, repaired.outline);
    let share = 100.0 * repaired.dropped_area / piece.outline.area();
    let cost = if share < 0.005 { "under 0.01".to_owned() } else { trimmed(share, 2) };
    piece.warnings.push(WarningKind::Repaired.warning(format!(
        "{}; it was repaired by keeping its main loop, which drops {cost}% of the area",
        OutlineError::MeetsItself(place)
    )));
    piece.marks.inner_lines = repaired.inner_lines;
    Ok(piece)
}

struct Repaired {
    outline: Outline,
    dropped_area: f64,
    inner_lines: Vec<Vec<Point>>,
}

fn untangled(mut ring: Vec<Point>) -> Option<Repaired> {
    let (mut dropped_area, mut inner_lines) = (0.0, Vec::new());
    for _ in 0..ROUNDS {
        let mut loops = simple_loops(&cut_at_contacts(&ring)?);
        loops.sort_by(|a, b| signed_area(a).abs().total_cmp(&signed_area(b).abs()));
        ring = loops.pop()?;
        let size = norm(Bounds::of(ring.iter().copied()).size());
        for mut small in loops {
            if !lies_within(&small, &ring, 1e-9 * size) {
                dropped_area += signed_area(&small).abs();
            } else if norm(Bounds::of(small.iter().copied()).size()) > 1e-3 * size {
                small.push(small[0]);
                inner_lines.push(small);
            }
        }
        if dropped_area > LARGEST_SLIP * signed_area(&ring).abs() {
            return None;
        }
        if let Ok(outline) = Outline::new(ring.clone()) {
            return Some(Repaired { outline, dropped_area, inner_lines });
        }
    }
    None
}

/// Judged by the middles of a few of its edges, as its corners may lie on the ring.
fn lies_within(small: &[Point], ring: &[Point], tolerance: f64) -> bool {
    let on_ring = |at: Point| ring_edges(ring).any(|(a, b)| norm(nearest_on_segment(at, a, b) - at) <= tolerance);
    let middles = ring_edges(small).step_by(small.len().div_ceil(8)).map(|(a, b)| (a + b) / 2.0);
    let mut clear = middles.filter(|&at| !on_ring(at)).peekable();
    clear.peek().is_some() && clear.all(|at| ring_contains(ring, at))
}

/// The ring with a corner, on both edges, at every place where two edges meet.
fn cut_at_contacts(ring: &[Point]) -> Option<Vec<Point>> {
    let edges: Vec<geo::Line> = ring_edges(ring).filter(|(a, b)| a != b).map(|(a, b)| geo::Line::new(a, b)).collect();
    let mut sweep: Vec<(usize, Bounds)> =
        edges.iter().map(|edge| Bounds::of([edge.start, edge.end])).enumerate().collect();
    sweep.sort_by(|a, b| a.1.min.x.total_cmp(&b.1.min.x));

    let mut cuts: Vec<Vec<Point>> = vec![Vec::new(); edges.len()];
    let (mut contacts, mut comparisons) = (0, 0);
    for (rank, &(first, bounds)) in sweep.iter().enumerate() {
        let later = sweep[rank + 1..].iter().take_while(|other| other.1.min.x <= bounds.max.x);
        comparisons += later.clone().count();
        if comparisons > MOST_COMPARISONS {
            return None;
        }
        for &(second, _) in later.filter(|other| other.1.meets(bounds)) {
            let neighbours = [1, edges.len() - 1].contains(&first.abs_diff(second));
            let places = match line_intersection(edges[first], edges[second]) {
                Some(LineIntersection::SinglePoint { intersection, .. }) if !neighbours => [intersection; 2],
                Some(LineIntersection::Collinear { intersection }) if intersection.start != intersection.end => {
                    [intersection.start, intersection.end]
                }
                _ => continue,
            };
            contacts += 1;
            if contacts > MOST_CONTACTS {
                return None;
            }
            cuts[first].extend(places);
            cuts[second].extend(places);
        }
    }
    let mut cut_ring = Vec::with_capacity(edges.len());
    for (edge, mut places) in edges.iter().zip(cuts) {
        places.retain(|&at| at != edge.start && at != edge.end);
        places.sort_by(|a, b| norm(*a - edge.start).total_cmp(&norm(*b - edge.start)));
        places.dedup();
        cut_ring.push(edge.start);
        cut_ring.extend(places);
    }
    Some(cut_ring)
}

/// Walks the ring, and cuts off a loop each time it comes back to a corner.
fn simple_loops(ring: &[Point]) -> Vec<Vec<Point>> {
    // Adding zero gives -0 the bits of 0.
    let key = |at: Point| ((at.x + 0.0).to_bits(), (at.y + 0.0).to_bits());
    let (mut loops, mut path, mut place_in_path) = (Vec::new(), Vec::new(), HashMap::new());
    for &at in ring {
        if let Some(&start) = place_in_path.get(&key(at)) {
            let cut_off: Vec<Point> = path.split_off(start);
            for &corner in &cut_off {
                place_in_path.remove(&key(corner));
            }
            loops.push(cut_off);
        }
        place_in_path.insert(key(at), path.len());
        path.push(at);
    }
    loops.push(path);
    loops.retain(|corners| corners.len() > 1);
    loops
}

#[cfg(test)]
mod tests {
    use super::*;

    fn repaired(points: &[(f64, f64)]) -> Result<Piece, Error> {
        piece("p", points.iter().map(|&at| at.into()).collect())
    }

    #[test]
    fn a_spike_and_a_small_crossed_corner_are_cut_off() {
        let spike = repaired(&[(0., 0.), (120., 0.), (100., 0.), (100., 100.), (0., 100.)]).unwrap();
        let crossed = repaired(&[(0., 0.), (102., 0.), (100., -2.), (100., 100.), (0., 100.)]).unwrap();
        for piece in [&spike, &crossed] {
            assert_eq!(piece.area(), 10_000.0);
            assert!(piece.marks.inner_lines.is_empty());
        }
        assert!(
            crossed.warnings[0].to_string().contains("(100.00, 0.00)")
                && crossed.warnings[0].to_string().contains("0.02%")
        );
    }

    #[test]
    fn a_slit_stays_as_a_mark() {
        let piece = repaired(&[(0., 0.), (50., 0.), (50., 40.), (50., 0.), (100., 0.), (100., 100.), (0., 100.)]);
        let piece = piece.unwrap();
        assert_eq!((piece.area(), piece.marks.inner_lines.len()), (10_000.0, 1));
    }

    #[test]
    fn a_bow_tie_has_no_clear_meaning() {
        let error = repaired(&[(0., 0.), (100., 100.), (100., 0.), (0., 100.)]).unwrap_err();
        assert!(error.cause().contains("(50.00, 50.00)"));
    }
}
