//! Closed lines from a tool's paths, which may run on from one piece into the next.

use std::collections::HashMap;

use crate::geometry::{Point, nearest_on_segment, norm, ring_edges, signed_area};
use crate::import::lines;

/// A notch is no deeper than this.
pub(super) const DEEPEST_NOTCH_MM: f64 = 15.0;
/// The two sides of a slit are no farther apart than this.
const WIDEST_SLIT_MM: f64 = 0.3;

/// The path's closed lines, which repeat their first point, and its open ones.
pub(super) fn split(path: &[Point]) -> Vec<Vec<Point>> {
    let key = |at: Point| lines::cell(at, 1e-6);
    let (mut found, mut walked, mut place_in_walk) = (Vec::new(), Vec::<Point>::new(), HashMap::new());
    for &at in path {
        let Some(&start) = place_in_walk.get(&key(at)) else {
            place_in_walk.insert(key(at), walked.len());
            walked.push(at);
            continue;
        };
        let mut line = vec![at];
        for corner in walked.drain(start + 1..) {
            place_in_walk.remove(&key(corner));
            line.push(corner);
        }
        // A line that is drawn out and back again encloses nothing.
        found.push(if signed_area(&line).abs() > 1e-6 { lines::closed(line) } else { line });
    }
    found.push(without_overcut(walked));
    found.retain(|line| norm(lines::bounds(line).size()) > WIDEST_SLIT_MM);
    found
}

/// A knife runs on past its start to part the last threads. Such a line is closed at its start.
fn without_overcut(mut line: Vec<Point>) -> Vec<Point> {
    const ON_LINE_MM: f64 = 0.15;
    let [start, second, .., before, end] = line[..] else { return line };
    let is_on = |at: Point, from, to| norm(nearest_on_segment(at, from, to) - at) <= ON_LINE_MM;
    if is_on(start, before, end) && is_on(end, start, second) && signed_area(&line).abs() > 1.0 {
        line.pop();
        line.push(start);
    }
    line
}

/// Takes the slits that are drawn as part of an outline out of it. Each runs from the edge to its tip.
pub(super) fn take_slits(ring: &mut Vec<Point>) -> Vec<[Point; 2]> {
    let lengths = ring_edges(ring).map(|(from, to)| norm(to - from)).enumerate();
    let Some((longest, _)) = lengths.max_by(|a, b| a.1.total_cmp(&b.1)) else { return Vec::new() };
    // No slit then lies across the ring's ends.
    ring.rotate_left(longest + 1);
    let is_slit = |from: Point, tips: [Point; 2], to: Point| {
        norm(to - from).max(norm(tips[1] - tips[0])) <= WIDEST_SLIT_MM
            && (1.0..=DEEPEST_NOTCH_MM).contains(&norm(tips[0] - from))
    };
    let (mut kept, mut slits) = (Vec::new(), Vec::new());
    for &to in ring.iter() {
        let (from, tip, corners) = match kept[..] {
            [.., from, first, second] if is_slit(from, [first, second], to) => (from, (first + second) / 2.0, 3),
            [.., from, tip] if is_slit(from, [tip, tip], to) => (from, tip, 2),
            _ => {
                kept.push(to);
                continue;
            }
        };
        kept.truncate(kept.len() - corners);
        kept.push((from + to) / 2.0);
        slits.push([(from + to) / 2.0, tip]);
    }
    *ring = kept;
    slits
}
