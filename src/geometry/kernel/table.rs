//! The no-fit table of two shapes: the Minkowski sum of their chains, sampled on the grid's lines.

use multiversion::multiversion;

use super::TOUCH_CELLS;
use super::chain::{Chain, Side};

/// Consecutive colliding offsets along one line; none if `first > last`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Span {
    first: i16,
    last: i16,
}

impl Span {
    const EMPTY: Self = Self { first: i16::MAX, last: i16::MIN };
    /// Below this, `first` is no offset: the entry is a link to its line's several spans.
    const LEAST_OFFSET: i16 = i16::MIN / 2;

    fn link_to(index: usize) -> Self {
        Self { first: i16::MIN + (index >> 16) as i16, last: index as i16 }
    }

    fn link(self) -> Option<usize> {
        (self.first < Self::LEAST_OFFSET).then(|| ((self.first - i16::MIN) as usize) << 16 | self.last as u16 as usize)
    }

    /// The fewest cells to move for `offset` to leave the span; zero or less if it is outside.
    #[inline(always)]
    fn way_out(self, offset: i32) -> i32 {
        (offset - i32::from(self.first)).min(i32::from(self.last) - offset) + 1
    }

    #[inline(always)]
    fn adjoins(self, other: Self) -> bool {
        (self.first <= other.last.saturating_add(1)) & (other.first <= self.last.saturating_add(1))
    }

    #[inline(always)]
    fn is_empty(self) -> bool {
        self.first > self.last
    }

    #[inline(always)]
    fn joined(self, other: Self) -> Self {
        Self { first: self.first.min(other.first), last: self.last.max(other.last) }
    }
}

/// The colliding offsets on each of a set of parallel lines.
pub(super) struct Lines {
    first_line: i32,
    count: u32,
    /// One entry a line; after those, the spans of the lines that have several, each list ended by an empty one.
    spans: Box<[Span]>,
}

pub(super) struct Table {
    pub rows: Lines,
    pub columns: Lines,
}

impl Table {
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.rows.spans) + size_of_val(&*self.columns.spans)
    }
}

/// Two shapes' table, seen from one of them. Offsets are the moving centre less the fixed one, in cells.
#[derive(Clone, Copy)]
pub(crate) struct Pair<'a> {
    pub(super) table: &'a Table,
    /// -1 where the table was built for the pair swapped or turned by a half turn.
    pub(super) sign: i32,
}

impl Pair<'_> {
    #[inline(always)]
    pub fn collides(self, dx: i32, dy: i32) -> bool {
        self.table.rows.way_out(dy * self.sign, dx * self.sign) > 0
    }

    /// How deep the shapes overlap, from the ways out along the two axes; exact against a straight edge.
    #[inline(always)]
    pub fn depth(self, dx: i32, dy: i32) -> Option<f32> {
        let (dx, dy) = (dx * self.sign, dy * self.sign);
        let along = self.table.rows.way_out(dy, dx);
        (along > 0).then(|| {
            let (along, across) = (along as f32, self.table.columns.way_out(dx, dy).max(1) as f32);
            along * across / (along * along + across * across).sqrt()
        })
    }
}

impl Lines {
    /// The offsets at which `fixed` collides with the shape whose half turn is `turned`.
    pub fn between(fixed: &[Chain], turned: &[Chain]) -> Self {
        let bottom = |chains: &[Chain]| chains.iter().map(|chain| chain.bottom).fold(0.0, f64::min);
        let top = |chains: &[Chain]| chains.iter().map(|chain| chain.top).fold(0.0, f64::max);
        let (first_line, count) = lines_within(bottom(fixed) + bottom(turned), top(fixed) + top(turned));
        let mut spans = vec![Span::EMPTY; count];
        let strays = add_chain_pairs(fixed, turned, first_line, &mut spans);
        link_strays(&mut spans, strays);
        Self { first_line, count: count as u32, spans: spans.into() }
    }

    #[inline(always)]
    fn way_out(&self, line: i32, offset: i32) -> i32 {
        let index = line.wrapping_sub(self.first_line) as u32;
        if index >= self.count {
            return 0;
        }
        let entry = self.spans[index as usize];
        match entry.link() {
            None => entry.way_out(offset),
            Some(start) => {
                // The spans ascend, and the list's empty end stops the search.
                let reaching = self.spans[start..].iter().find(|span| offset <= span.last.into() || span.is_empty());
                reaching.map_or(0, |span| span.way_out(offset))
            }
        }
    }
}

/// The first whole number strictly between two heights, and how many there are.
#[inline(always)]
fn lines_within(bottom: f64, top: f64) -> (i32, usize) {
    let first = bottom.floor() as i32 + 1;
    (first, (top.ceil() as i32 - first).max(0) as usize)
}

/// Merges every pair of chains into `spans`, and returns by line the spans that adjoined none.
#[multiversion(targets("x86_64+avx2"))]
fn add_chain_pairs(fixed: &[Chain], turned: &[Chain], first_line: i32, spans: &mut [Span]) -> Vec<(usize, Span)> {
    let (mut right, mut left) = (vec![0.0; spans.len()], vec![0.0; spans.len()]);
    let mut found = vec![Span::EMPTY; spans.len()];
    let mut strays = Vec::new();
    for a in fixed {
        for b in turned {
            let (start, count) = lines_within(a.bottom + b.bottom, a.top + b.top);
            let (right, left, found) = (&mut right[..count], &mut left[..count], &mut found[..count]);
            for (reach, first, second) in [(&mut *right, &a.right, &b.right), (&mut *left, &a.left, &b.left)] {
                reach.fill(f64::from(Span::LEAST_OFFSET));
                slide_corners_along_edges(first, second, start, reach);
                slide_corners_along_edges(second, first, start, reach);
            }
            for ((span, &right), &left) in found.iter_mut().zip(&*right).zip(&*left) {
                *span = Span { first: -last_cell_below(left), last: last_cell_below(right) };
            }

            let skipped = (start - first_line) as usize;
            let mut any_stray = false;
            for (known, new) in spans[skipped..skipped + count].iter_mut().zip(found.iter_mut()) {
                let merges = !new.is_empty() & (known.is_empty() | known.adjoins(*new));
                *known = known.joined(if merges { *new } else { Span::EMPTY });
                *new = if merges { Span::EMPTY } else { *new };
                any_stray |= !new.is_empty();
            }
            if any_stray {
                strays.extend((skipped..).zip(found.iter().copied()).filter(|(_, span)| !span.is_empty()));
            }
        }
    }
    strays
}

/// Raises `reach`, whose first entry is line `start`, to the sum of each corner and each edge that it can touch.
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

/// Folds the strays into their lines, and moves each line that still has several spans to the end.
fn link_strays(spans: &mut Vec<Span>, mut strays: Vec<(usize, Span)>) {
    strays.retain(|&(line, stray)| {
        let adjoins = spans[line].adjoins(stray);
        if adjoins {
            spans[line] = spans[line].joined(stray);
        }
        !adjoins
    });
    strays.sort_by_key(|&(line, _)| line);
    let mut several: Vec<Span> = Vec::new();
    for group in strays.chunk_by(|a, b| a.0 == b.0) {
        let line = group[0].0;
        several.clear();
        several.extend(group.iter().map(|&(_, span)| span).chain([spans[line]]));
        several.sort_unstable_by_key(|span| span.first);
        several.dedup_by(|next, kept| {
            let adjoins = kept.adjoins(*next);
            if adjoins {
                *kept = kept.joined(*next);
            }
            adjoins
        });
        if let [only] = several[..] {
            spans[line] = only;
        } else {
            spans[line] = Span::link_to(spans.len());
            spans.extend(several.iter().chain([&Span::EMPTY]));
        }
    }
}
