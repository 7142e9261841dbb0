//! Builds a no-fit polygon on the grid's lines, as the union of the Minkowski sums of two shapes' monotone parts.

use multiversion::multiversion;

use super::TOUCH_CELLS;
use super::monotone::{MonotonePart, Side};
use super::scanlines::{Scanlines, Span};

/// An offset, in cells, below all at which two shapes can collide.
const LEAST_OFFSET: f64 = (i16::MIN / 2) as f64;
/// A line keeps this many spans. Past that its narrowest gaps are closed, which only forbids more.
const MOST_SPANS: usize = 8;

/// The offsets at which `fixed` collides with a moving shape. `negated` is that shape after a half turn.
pub(super) fn minkowski_sum(fixed: &[MonotonePart], negated: &[MonotonePart]) -> Scanlines {
    let bottom = |parts: &[MonotonePart]| parts.iter().map(|part| part.bottom).fold(0.0, f64::min);
    let top = |parts: &[MonotonePart]| parts.iter().map(|part| part.top).fold(0.0, f64::max);
    let (first_line, count) = lines_within(bottom(fixed) + bottom(negated), top(fixed) + top(negated));
    let mut spans = vec![Span::EMPTY; count];
    let disjoint = add_part_pairs(fixed, negated, first_line, &mut spans);
    Scanlines::new(first_line, &into_layers(spans, disjoint))
}

/// The first whole number strictly between two heights, and how many there are.
#[inline(always)]
fn lines_within(bottom: f64, top: f64) -> (i32, usize) {
    let first = bottom.floor() as i32 + 1;
    (first, (top.ceil() as i32 - first).max(0) as usize)
}

/// Merges the sum of every two parts into `spans`, one for each line. Returns those that did not touch their line's
/// span, each with its line.
#[multiversion(targets("x86_64+avx2"))]
fn add_part_pairs(
    fixed: &[MonotonePart],
    negated: &[MonotonePart],
    first_line: i32,
    spans: &mut [Span],
) -> Vec<(usize, Span)> {
    let (mut right, mut left) = (vec![0.0; spans.len()], vec![0.0; spans.len()]);
    let mut found = vec![Span::EMPTY; spans.len()];
    let mut disjoint = Vec::new();
    for a in fixed {
        for b in negated {
            let (start, count) = lines_within(a.bottom + b.bottom, a.top + b.top);
            let (right, left, found) = (&mut right[..count], &mut left[..count], &mut found[..count]);
            for (reach, first, second) in [(&mut *right, &a.right, &b.right), (&mut *left, &a.left, &b.left)] {
                reach.fill(LEAST_OFFSET);
                slide_corners_along_edges(first, second, start, reach);
                slide_corners_along_edges(second, first, start, reach);
            }
            for ((span, &right), &left) in found.iter_mut().zip(&*right).zip(&*left) {
                *span = Span { first: -last_cell_below(left), last: last_cell_below(right) };
            }

            let skipped = (start - first_line) as usize;
            let mut any_disjoint = false;
            for (known, new) in spans[skipped..skipped + count].iter_mut().zip(found.iter_mut()) {
                let merges = !new.is_empty() & (known.is_empty() | known.adjoins(*new));
                *known = known.joined(if merges { *new } else { Span::EMPTY });
                *new = if merges { Span::EMPTY } else { *new };
                any_disjoint |= !new.is_empty();
            }
            if any_disjoint {
                disjoint.extend((skipped..).zip(found.iter().copied()).filter(|(_, span)| !span.is_empty()));
            }
        }
    }
    disjoint
}

/// Slides each corner along each edge that it can touch, and keeps the greatest x on each line in `reach`, whose
/// first entry is line `start`.
#[inline(always)]
fn slide_corners_along_edges(cornered: &Side, edged: &Side, start: i32, reach: &mut [f64]) {
    for corner in &cornered.corners {
        let touching = &edged.edges[edged.edges.partition_point(|edge| edge.slope < corner.slope_above)..];
        for edge in touching.iter().take_while(|edge| edge.slope <= corner.slope_below) {
            let (from, top) = (corner.at + edge.start, corner.at.y + edge.top);
            // Where two runs only just meet, the shapes lie flat against each other: that is no overlap.
            let open_below = edge.opens_run && corner.slope_below.is_infinite();
            let open_above = edge.closes_run && corner.slope_above.is_infinite();
            let first = if open_below { from.y.floor() + 1.0 } else { from.y.ceil() };
            let end = if open_above { top.ceil() } else { top.floor() + 1.0 };
            if first < end {
                let first_x = from.x + edge.slope * (first - from.y);
                let lines = &mut reach[(first as i32 - start) as usize..(end as i32 - start) as usize];
                for (step, outermost) in lines.iter_mut().enumerate() {
                    let x = first_x + edge.slope * f64::from(step as i32);
                    *outermost = if x > *outermost { x } else { *outermost };
                }
            }
        }
    }
}

/// The greatest whole number below `x` by more than rounding.
#[inline(always)]
fn last_cell_below(x: f64) -> i16 {
    // Adding this leaves the rounded value in the low bits; unlike `as`, it vectorises.
    const TO_LOW_BITS: f64 = (3u64 << 51) as f64;
    ((x - (0.5 + TOUCH_CELLS)) + TO_LOW_BITS).to_bits() as i16
}

/// Merges the disjoint spans into their lines. A line left with several spans puts one in each of the first layers.
fn into_layers(mut spans: Vec<Span>, mut disjoint: Vec<(usize, Span)>) -> Vec<Vec<Span>> {
    disjoint.retain(|&(line, span)| {
        let adjoins = spans[line].adjoins(span);
        if adjoins {
            spans[line] = spans[line].joined(span);
        }
        !adjoins
    });
    disjoint.sort_by_key(|&(line, _)| line);
    let mut layers = vec![spans];
    let mut several: Vec<Span> = Vec::new();
    for group in disjoint.chunk_by(|a, b| a.0 == b.0) {
        let line = group[0].0;
        several.clear();
        several.extend(group.iter().map(|&(_, span)| span).chain([layers[0][line]]));
        several.sort_unstable_by_key(|span| span.first);
        join_across_gaps(&mut several, 0);
        if several.len() > MOST_SPANS {
            let mut gaps: Vec<i32> = several.windows(2).map(|pair| pair[0].gap_to(pair[1])).collect();
            let widest_closed = *gaps.select_nth_unstable(several.len() - MOST_SPANS - 1).1;
            join_across_gaps(&mut several, widest_closed);
        }
        while layers.len() < several.len() {
            layers.push(vec![Span::EMPTY; layers[0].len()]);
        }
        for (layer, &span) in layers.iter_mut().zip(&several) {
            layer[line] = span;
        }
    }
    layers
}

/// Joins ascending spans that have at most `widest` free offsets between them.
fn join_across_gaps(spans: &mut Vec<Span>, widest: i32) {
    spans.dedup_by(|next, kept| {
        let joins = kept.gap_to(*next) <= widest;
        if joins {
            *kept = kept.joined(*next);
        }
        joins
    });
}
