//! The places on a piece's outline at which the knife may begin, each with the place of its label.

use crate::export::drawing::DrawnPiece;
use crate::geometry::{Point, nearest_on_segment, norm, point, ring_contains, ring_edges, signed_area};

/// About so many places round an outline are tried.
const STARTS_TRIED: f64 = 24.0;
/// A label keeps at most this share of a narrow piece's breadth from its edges.
const MOST_INSET_SHARE: f64 = 0.45;
/// From a corner, a label is looked for so many insets inward.
const INSETS_TRIED: [f64; 4] = [1.01, 1.2, 1.45, 2.0];

#[derive(Clone, Copy)]
pub(super) struct Start {
    /// Where the head comes to the piece: at its label, if it gets one.
    pub entry: Point,
    /// On the outline, which also ends there.
    pub at: Point,
}

/// Never empty. A label lies near its start, since a trip to the middle of every piece would double the travel.
pub(super) fn starts(piece: &DrawnPiece, label_inset: Option<f64>) -> Vec<Start> {
    let perimeter: f64 = ring_edges(&piece.outline).map(|(from, to)| norm(to - from)).sum();
    let places = spread(&piece.outline, perimeter / STARTS_TRIED);
    let Some(inset) = label_inset else { return places.into_iter().map(|(at, _)| Start { entry: at, at }).collect() };
    let inset = inset.min(MOST_INSET_SHARE * 2.0 * signed_area(&piece.outline).abs() / perimeter);
    let rings = || std::iter::once(&piece.outline).chain(&piece.holes).chain(&piece.cut_outs);
    let has_room = |at: &Point| {
        rings()
            .flat_map(|ring| ring_edges(ring))
            .all(|(from, to)| norm(nearest_on_segment(*at, from, to) - *at) >= inset)
            && rings().filter(|ring| ring_contains(ring, *at)).count() == 1
    };
    let labelled = |(at, inward): (Point, Point)| {
        Some(Start { entry: INSETS_TRIED.into_iter().map(|insets| at + inward * (insets * inset)).find(has_room)?, at })
    };
    places.into_iter().filter_map(labelled).chain([Start { entry: piece.label.centre, at: piece.outline[0] }]).collect()
}

/// Corners of the counter-clockwise ring, and places along its long edges, each with the way inward.
fn spread(ring: &[Point], spacing: f64) -> Vec<(Point, Point)> {
    let unit = |vector: Point| vector / norm(vector).max(f64::MIN_POSITIVE);
    let inward = |along: Point| unit(point(-along.y, along.x));
    let (mut places, mut before) = (Vec::new(), ring[ring.len() - 1]);
    for (from, to) in ring_edges(ring) {
        let (along, parts) = (to - from, (norm(to - from) / spacing).floor());
        places.push((from, unit(inward(from - before) + inward(along))));
        places.extend((1..parts as u32).map(|part| (from + along * (f64::from(part) / parts), inward(along))));
        before = from;
    }
    places.dedup_by(|next, kept| norm(next.0 - kept.0) < spacing / 2.0);
    places
}
