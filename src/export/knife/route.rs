//! The order of the pieces, and about where on each the knife should begin.

use std::ops::Range;

use crate::export::drawing::DrawnPiece;
use crate::geometry::{Bounds, Point, norm, ring_edges, signed_area};

/// A conveyor cutter has about this much of the lay under its head.
const STRETCH_MM: f64 = 1300.0;
/// Ordering a stretch takes the square of its pieces.
const MOST_PIECES_IN_A_STRETCH: usize = 120;
/// A small piece has at most this share of the largest's area.
const SMALL_SHARE: f64 = 0.25;
/// So many of an outline's corners are tried as its start.
const STARTS_TRIED: f64 = 24.0;
const ROUNDS: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Visit {
    pub piece: usize,
    pub start: Point,
}

pub(super) fn route(pieces: &[DrawnPiece]) -> Vec<Visit> {
    let starts: Vec<Vec<Point>> = pieces.iter().map(|piece| spread_corners(&piece.outline)).collect();
    let (mut visits, mut ranges) = (Vec::<Visit>::new(), Vec::new());
    for mut batch in batches(pieces) {
        ranges.push(visits.len()..visits.len() + batch.len());
        while !batch.is_empty() {
            let head = visits.last().map_or(Point::zero(), |last| last.start);
            let all = batch.iter().flat_map(|&piece| starts[piece].iter().map(move |&start| Visit { piece, start }));
            let Some(nearest) = all.min_by(|a, b| norm(a.start - head).total_cmp(&norm(b.start - head))) else { break };
            batch.retain(|&piece| piece != nearest.piece);
            visits.push(nearest);
        }
    }
    for range in ranges.iter().cycle().take(ROUNDS * ranges.len()) {
        reverse_crossings(&mut visits, range.clone());
        relocate(&mut visits, range.clone(), &starts);
    }
    visits
}

/// The sets of pieces that are cut one after another. Those with holes come last in their stretch, after all that may
/// lie in them.
fn batches(pieces: &[DrawnPiece]) -> Vec<Vec<usize>> {
    let ends = Vec::from_iter(pieces.iter().map(|piece| Bounds::of(piece.outline.iter().copied()).max.x));
    let areas = Vec::from_iter(pieces.iter().map(|piece| signed_area(&piece.outline).abs()));
    let small_area = SMALL_SHARE * areas.iter().copied().fold(0.0, f64::max);
    let mut waiting = Vec::from_iter(0..pieces.len());
    waiting.sort_by(|&a, &b| ends[a].total_cmp(&ends[b]));
    let mut batches = Vec::new();
    while let Some(&first) = waiting.first() {
        let count = waiting.partition_point(|&piece| ends[piece] <= ends[first] + STRETCH_MM);
        let stretch = waiting.drain(..count.min(MOST_PIECES_IN_A_STRETCH));
        let (mut holed, solid): (Vec<_>, Vec<_>) = stretch.partition(|&piece| !pieces[piece].holes.is_empty());
        let (small, large) = solid.into_iter().partition(|&piece| areas[piece] <= small_area);
        holed.sort_by(|&a, &b| areas[a].total_cmp(&areas[b]));
        batches.extend([small, large].into_iter().chain(holed.into_iter().map(|piece| vec![piece])));
    }
    batches
}

fn spread_corners(ring: &[Point]) -> Vec<Point> {
    let spacing = ring_edges(ring).map(|(from, to)| norm(to - from)).sum::<f64>() / STARTS_TRIED;
    let mut corners = ring.to_vec();
    corners.dedup_by(|next, kept| norm(*next - *kept) < spacing);
    corners
}

/// Where the head is before the visit of this rank.
fn before(visits: &[Visit], rank: usize) -> Point {
    rank.checked_sub(1).map_or(Point::zero(), |earlier| visits[earlier].start)
}

/// From this point to the visit of that rank. Nothing follows the last.
fn onward(visits: &[Visit], from: Point, rank: usize) -> f64 {
    visits.get(rank).map_or(0.0, |next| norm(next.start - from))
}

/// The 2-opt move.
fn reverse_crossings(visits: &mut [Visit], range: Range<usize>) {
    for first in range.clone() {
        for last in first + 1..range.end {
            let travel = |entry: usize, exit: usize| {
                onward(visits, before(visits, first), entry) + onward(visits, visits[exit].start, last + 1)
            };
            if travel(last, first) < travel(first, last) {
                visits[first..=last].reverse();
            }
        }
    }
}

/// Takes out each piece in turn, and puts it back at the rank and the start with the least detour.
fn relocate(visits: &mut Vec<Visit>, range: Range<usize>, starts: &[Vec<Point>]) {
    for rank in range.clone() {
        let Visit { piece, start } = visits.remove(rank);
        let detour = |&(rank, start): &(usize, Point)| {
            let head = before(visits, rank);
            norm(start - head) + onward(visits, start, rank) - onward(visits, head, rank)
        };
        let choices = range.clone().flat_map(|rank| starts[piece].iter().map(move |&start| (rank, start)));
        let best = choices.map(|choice| (detour(&choice), choice)).min_by(|a, b| a.0.total_cmp(&b.0));
        let (rank, start) = best.map_or((rank, start), |(_, choice)| choice);
        visits.insert(rank, Visit { piece, start });
    }
}
