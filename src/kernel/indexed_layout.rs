//! A layout with a spatial index of its copies' boxes: the broad phase of collision detection. Finding a copy's
//! neighbours costs the same on a strip of any length.

use std::convert::Infallible;
use std::ops::{ControlFlow, Range};

use fearless_simd::{Level, dispatch, i32x8, prelude::*};

use super::{CollisionDetector, GridRect, Position, Problem};

/// Boxes are tested this many at a time.
const LANES: usize = 8;

/// Boxes side by side, one in each lane of a vector.
#[derive(Clone)]
#[repr(align(32))]
struct BoxLanes {
    left: [i32; LANES],
    right: [i32; LANES],
    bottom: [i32; LANES],
    top: [i32; LANES],
}

impl BoxLanes {
    const EMPTY: Self =
        Self { left: [i32::MAX; LANES], right: [i32::MIN; LANES], bottom: [i32::MAX; LANES], top: [i32::MIN; LANES] };

    /// A bit for each box that meets `rect` and starts at `least_left` or after.
    #[inline(always)]
    fn meeting<S: Simd>(&self, simd: S, rect: GridRect, least_left: i32) -> u64 {
        let (left, right) = (i32x8::load_array_ref(simd, &self.left), i32x8::load_array_ref(simd, &self.right));
        let (bottom, top) = (i32x8::load_array_ref(simd, &self.bottom), i32x8::load_array_ref(simd, &self.top));
        let along = left.simd_lt(rect.right) & right.simd_gt(rect.left) & left.simd_ge(least_left);
        (along & bottom.simd_lt(rect.top) & top.simd_gt(rect.bottom)).to_bitmask()
    }
}

/// The copies that can meet a query whose left side lies in one stretch of the strip, with their boxes.
#[derive(Clone, Default)]
struct Bucket {
    copies: Vec<u32>,
    boxes: Vec<BoxLanes>,
}

impl Bucket {
    fn get(&self, slot: usize) -> GridRect {
        let (BoxLanes { left, right, bottom, top }, lane) = (&self.boxes[slot / LANES], slot % LANES);
        GridRect { left: left[lane], right: right[lane], bottom: bottom[lane], top: top[lane] }
    }

    fn set(&mut self, slot: usize, rect: GridRect) {
        if slot / LANES == self.boxes.len() {
            self.boxes.push(BoxLanes::EMPTY);
        }
        let (lanes, lane) = (&mut self.boxes[slot / LANES], slot % LANES);
        (lanes.left[lane], lanes.right[lane]) = (rect.left, rect.right);
        (lanes.bottom[lane], lanes.top[lane]) = (rect.bottom, rect.top);
    }

    fn remove(&mut self, slot: usize) {
        self.copies.swap_remove(slot);
        let last = self.copies.len();
        self.set(slot, self.get(last));
        self.set(last, GridRect::EMPTY);
        self.boxes.truncate(last.div_ceil(LANES));
    }
}

#[derive(Clone)]
pub(crate) struct IndexedLayout<'a> {
    problem: &'a Problem,
    positions: Vec<Position>,
    /// How many of the positions are not obstacles'.
    copies: usize,
    buckets: Vec<Bucket>,
    /// A bucket's stretch of the strip is two to this power of cells long.
    bucket_bits: u32,
    /// The longest query, in cells, that one bucket can answer.
    longest_query: i32,
}

impl<'a> IndexedLayout<'a> {
    /// The obstacles are added as further copies, after the layout's own.
    pub fn new(problem: &'a Problem, positions: Vec<Position>) -> Self {
        Self::among(problem, positions, problem.obstacles.iter().copied())
    }

    /// With other obstacles than the problem's.
    pub fn among(
        problem: &'a Problem,
        mut positions: Vec<Position>,
        obstacles: impl Iterator<Item = Position>,
    ) -> Self {
        let copies = positions.len();
        positions.extend(obstacles);
        let movable = problem.variants.iter().filter(|variant| variant.is_movable());
        let longest = 2 * movable.map(|variant| variant.half_length).max().unwrap_or(problem.rows).max(1);
        let bucket_bits = longest.ilog2();
        let buckets = vec![Bucket::default(); (problem.length(&positions).max(0) >> bucket_bits) as usize + 1];
        let mut layout =
            Self { problem, positions, copies, buckets, bucket_bits, longest_query: longest + longest / 2 };
        for copy in 0..layout.positions.len() {
            layout.update_buckets(copy, 0..0);
        }
        layout
    }

    /// Those of the copies, then those of the obstacles.
    #[inline(always)]
    pub fn positions(&self) -> &[Position] {
        &self.positions
    }

    pub fn without_obstacles(&self) -> &[Position] {
        &self.positions[..self.copies]
    }

    pub fn place(&mut self, copy: usize, position: Position) {
        let old_buckets = self.buckets_of(self.spaced_box(copy));
        self.positions[copy] = position;
        self.update_buckets(copy, old_buckets);
    }

    #[inline(always)]
    fn visit_near<S: Simd, B>(
        &self,
        simd: S,
        rect: GridRect,
        mut visit: impl FnMut(usize) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        // A long query is cut into parts. Each leaves out the boxes that start before it, so none is visited twice.
        let (mut part, mut least_left) = (rect, i32::MIN);
        loop {
            part.right = rect.right.min(part.left.saturating_add(self.longest_query));
            let bucket = &self.buckets[self.bucket_at(part.left)];
            for (boxes, copies) in bucket.boxes.chunks(64 / LANES).zip(bucket.copies.chunks(64)) {
                let mut bits = 0;
                for (index, lanes) in boxes.iter().enumerate() {
                    bits |= lanes.meeting(simd, part, least_left) << (index * LANES);
                }
                while bits != 0 {
                    visit(copies[bits.trailing_zeros() as usize] as usize)?;
                    bits &= bits - 1;
                }
            }
            if part.right == rect.right {
                return ControlFlow::Continue(());
            }
            (part.left, least_left) = (part.right, part.right);
        }
    }

    /// Visits once each copy that could collide with something inside `rect`.
    pub fn for_each_near(&self, rect: GridRect, mut visit: impl FnMut(usize)) {
        let ControlFlow::<Infallible>::Continue(()) = dispatch!(Level::new(), simd => self.visit_near(simd, rect, #[inline(always)] |copy| {
            visit(copy);
            ControlFlow::Continue(())
        }));
    }

    /// Whether `copy` could lie at `position` without colliding with any other.
    pub fn is_free(&self, detector: &CollisionDetector, copy: usize, position: Position) -> bool {
        let rect = GridRect::around(self.problem, position, 0);
        let search = dispatch!(Level::new(), simd => self.visit_near(simd, rect, #[inline(always)] |other| {
            if other != copy && detector.collide(self.positions[other], position) {
                return ControlFlow::Break(());
            }
            ControlFlow::Continue(())
        }));
        search.is_continue()
    }

    /// For debug assertions: whether each bucket holds what it would if the index were built afresh.
    pub fn index_matches_positions(&self) -> bool {
        let mut expected = vec![Vec::new(); self.buckets.len()];
        for copy in 0..self.positions.len() {
            for index in self.buckets_of(self.spaced_box(copy)) {
                expected[index].push((copy as u32, self.spaced_box(copy)));
            }
        }
        self.buckets.iter().zip(expected).all(|(bucket, expected)| {
            let mut held: Vec<_> =
                bucket.copies.iter().enumerate().map(|(slot, &copy)| (copy, bucket.get(slot))).collect();
            held.sort_unstable_by_key(|&(copy, _)| copy);
            held == expected
        })
    }

    /// The copy's box, grown so that no copy whose own box stays outside it can collide with this one.
    fn spaced_box(&self, copy: usize) -> GridRect {
        GridRect::around(self.problem, self.positions[copy], self.problem.spacing)
    }

    /// The first and last buckets also hold whatever lies beyond them.
    #[inline(always)]
    fn bucket_at(&self, x: i32) -> usize {
        ((x.max(0) >> self.bucket_bits) as usize).min(self.buckets.len() - 1)
    }

    fn buckets_of(&self, spaced_box: GridRect) -> Range<usize> {
        self.bucket_at(spaced_box.left - self.longest_query)..self.bucket_at(spaced_box.right) + 1
    }

    /// Lists the copy in the buckets that it now reaches, and takes it out of the rest of its `old_buckets`.
    fn update_buckets(&mut self, copy: usize, old_buckets: Range<usize>) {
        let spaced_box = self.spaced_box(copy);
        let new_buckets = self.buckets_of(spaced_box);
        for index in old_buckets.clone() {
            let bucket = &mut self.buckets[index];
            match bucket.copies.iter().position(|&listed| listed as usize == copy) {
                Some(slot) if new_buckets.contains(&index) => bucket.set(slot, spaced_box),
                Some(slot) => bucket.remove(slot),
                None => debug_assert!(false, "copy {copy} was missing from bucket {index}"),
            }
        }
        for index in new_buckets.filter(|index| !old_buckets.contains(index)) {
            let bucket = &mut self.buckets[index];
            bucket.set(bucket.copies.len(), spaced_box);
            bucket.copies.push(copy as u32);
        }
    }
}
