//! A line that two outlines share is cut once. It is left to the later piece, since a piece whose neighbours
//! had cut all its sides would lie loose before its own notches and holes were made.

use super::strokes::{Stop, Strokes};
use crate::geometry::{Bounds, Point, cross, dot, norm};

/// Edges this near each other are one line.
const SAME_LINE_MM: f64 = 0.02;
/// Over less than this, raising the knife takes longer than cutting.
const LEAST_SHARED_MM: f64 = 10.0;

struct Edge {
    piece: usize,
    stop: usize,
    from: Point,
    to: Point,
    bounds: Bounds,
    /// The stretches that later pieces cut, as distances from its start.
    shared: Vec<[f64; 2]>,
}

impl Edge {
    fn point_at(&self, distance: f64) -> Point {
        self.from + (self.to - self.from) * (distance / norm(self.to - self.from))
    }
}

/// The pieces are in the order in which they are cut.
pub(super) fn leave_shared_lines(pieces: &mut [Strokes]) {
    let mut edges = Vec::new();
    for (piece, Strokes { outline, .. }) in pieces.iter().enumerate() {
        for (stop, start) in outline.iter().enumerate().filter(|(_, start)| start.is_cut) {
            let (from, to) = (start.at, outline[(stop + 1) % outline.len()].at);
            let bounds = Bounds::of([from, to]).grown(SAME_LINE_MM);
            edges.extend((norm(to - from) > SAME_LINE_MM).then(|| Edge {
                piece,
                stop,
                from,
                to,
                bounds,
                shared: Vec::new(),
            }));
        }
    }
    edges.sort_by(|a, b| a.bounds.min.x.total_cmp(&b.bounds.min.x));
    for one in 0..edges.len() {
        for other in one + 1..edges.partition_point(|edge| edge.bounds.min.x <= edges[one].bounds.max.x) {
            let (earlier, later) = if edges[one].piece < edges[other].piece { (one, other) } else { (other, one) };
            let stretch = shared_stretch(&edges[earlier], &edges[later]);
            edges[earlier].shared.extend(stretch);
        }
    }
    edges.sort_by_key(|edge| (edge.piece, edge.stop));
    edges.chunk_by_mut(|a, b| a.piece == b.piece).for_each(forget_short_runs);
    // From the last stop back, so that those which are added move none that is still to come.
    for edge in edges.into_iter().rev().filter(|edge| !edge.shared.is_empty()) {
        let (outline, at) = (&mut pieces[edge.piece].outline, edge.stop);
        let stops = with_gaps(outline[at], edge);
        outline.splice(at..=at, stops);
    }
}

fn shared_stretch(own: &Edge, other: &Edge) -> Option<[f64; 2]> {
    if own.piece == other.piece || !own.bounds.meets(other.bounds) {
        return None;
    }
    let length = norm(own.to - own.from);
    let (along, others) = ((own.to - own.from) / length, other.to - other.from);
    let [first, second] = [other.from, other.to].map(|end| dot(end - own.from, along));
    let stretch = [first.min(second).max(0.0), first.max(second).min(length)];
    let is_on_other =
        |distance: f64| cross(others, own.from + along * distance - other.from).abs() <= SAME_LINE_MM * norm(others);
    (stretch[1] - stretch[0] > SAME_LINE_MM && stretch.into_iter().all(is_on_other)).then_some(stretch)
}

/// Of one outline's edges, in their order. A run goes on past a slit, a start or a corner that parts it.
fn forget_short_runs(edges: &mut [Edge]) {
    let mut stretches = Vec::new();
    for (index, edge) in edges.iter_mut().enumerate() {
        edge.shared.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let shared = std::mem::take(&mut edge.shared);
        stretches.extend(shared.into_iter().map(|stretch| (index, stretch, stretch.map(|along| edge.point_at(along)))));
    }
    let goes_on = |(.., [_, end]): &(_, _, [Point; 2]), (.., [start, _]): &(_, _, [Point; 2])| {
        norm(*start - *end) <= 2.0 * SAME_LINE_MM
    };
    // The ring may begin within a run.
    let first_break = stretches.windows(2).position(|pair| !goes_on(&pair[0], &pair[1]));
    stretches.rotate_left(first_break.map_or(0, |last| last + 1));
    for run in stretches.chunk_by(goes_on) {
        if run.iter().map(|(_, [start, end], _)| end - start).sum::<f64>() >= LEAST_SHARED_MM {
            run.iter().for_each(|&(index, stretch, _)| edges[index].shared.push(stretch));
        }
    }
}

/// The edge's first stop, and one wherever the cutting ends or begins along it.
fn with_gaps(first: Stop, mut edge: Edge) -> Vec<Stop> {
    let length = norm(edge.to - edge.from);
    edge.shared.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let stop_at = |distance: f64| Stop::plain(edge.point_at(distance));
    let (mut stops, mut reached) = (vec![first], 0.0);
    for &[start, end] in &edge.shared {
        if start > reached + SAME_LINE_MM {
            stops.push(stop_at(start));
        }
        let last = stops.len() - 1;
        (stops[last].is_cut, reached) = (false, end.max(reached));
        if reached < length - SAME_LINE_MM {
            stops.push(stop_at(reached));
        }
    }
    stops
}
