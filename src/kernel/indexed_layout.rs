//! A layout with an index of its copies' boxes, so that finding a spot's neighbours costs the same on a
//! marker of any length.

use std::convert::Infallible;
use std::ops::{ControlFlow, RangeInclusive};

use fearless_simd::{Level, dispatch, i32x8, prelude::*};

use super::{CollisionDetector, GridRect, Position, Problem};

/// Boxes are tested this many at a time.
const LANES: usize = 8;

#[derive(Clone)]
#[repr(align(32))]
struct Lanes {
    left: [i32; LANES],
    right: [i32; LANES],
    bottom: [i32; LANES],
    top: [i32; LANES],
}

impl Lanes {
    const VACANT: Self =
        Self { left: [i32::MAX; LANES], right: [i32::MIN; LANES], bottom: [i32::MAX; LANES], top: [i32::MIN; LANES] };

    /// A bit for each box that meets the window and starts at `least_left` or after.
    #[inline(always)]
    fn meeting<S: Simd>(&self, simd: S, window: GridRect, least_left: i32) -> u64 {
        let (left, right) = (i32x8::load_array_ref(simd, &self.left), i32x8::load_array_ref(simd, &self.right));
        let (bottom, top) = (i32x8::load_array_ref(simd, &self.bottom), i32x8::load_array_ref(simd, &self.top));
        let along = left.simd_lt(window.right) & right.simd_gt(window.left) & left.simd_ge(least_left);
        (along & bottom.simd_lt(window.top) & top.simd_gt(window.bottom)).to_bitmask()
    }
}

/// The copies that can meet a window whose left side lies in one stretch of the marker.
#[derive(Clone, Default)]
struct Stretch {
    copies: Vec<u32>,
    boxes: Vec<Lanes>,
}

impl Stretch {
    fn set(&mut self, slot: usize, window: GridRect) {
        if slot / LANES == self.boxes.len() {
            self.boxes.push(Lanes::VACANT);
        }
        let (lanes, lane) = (&mut self.boxes[slot / LANES], slot % LANES);
        (lanes.left[lane], lanes.right[lane]) = (window.left, window.right);
        (lanes.bottom[lane], lanes.top[lane]) = (window.bottom, window.top);
    }

    fn remove(&mut self, slot: usize) {
        self.copies.swap_remove(slot);
        let last = self.copies.len();
        let (Lanes { left, right, bottom, top }, lane) = (&self.boxes[last / LANES], last % LANES);
        self.set(slot, GridRect { left: left[lane], right: right[lane], bottom: bottom[lane], top: top[lane] });
        self.set(last, GridRect::NOWHERE);
        self.boxes.truncate(last.div_ceil(LANES));
    }
}

#[derive(Clone)]
pub(crate) struct IndexedLayout<'a> {
    problem: &'a Problem,
    positions: Vec<Position>,
    stretches: Vec<Stretch>,
    /// A stretch is two to this power of cells long.
    stretch_bits: u32,
    /// The longest window that one stretch can answer for.
    reach: i32,
}

impl<'a> IndexedLayout<'a> {
    /// The obstacles are numbered on from the layout's copies.
    pub fn new(problem: &'a Problem, mut positions: Vec<Position>) -> Self {
        positions.extend(&problem.obstacles);
        let loose = problem.variants.iter().filter(|variant| variant.pinned_cell().is_none());
        let longest = 2 * loose.map(|variant| variant.half_length).max().unwrap_or(problem.rows).max(1);
        let stretch_bits = longest.ilog2();
        let stretches = vec![Stretch::default(); (problem.length(&positions).max(0) >> stretch_bits) as usize + 1];
        let mut board = Self { problem, positions, stretches, stretch_bits, reach: longest + longest / 2 };
        (0..board.positions.len()).for_each(|copy| board.enter(copy, None));
        board
    }

    #[inline(always)]
    pub fn positions(&self) -> &[Position] {
        &self.positions
    }

    /// The copies' spots, without the obstacles'.
    pub fn layout(&self) -> &[Position] {
        &self.positions[..self.positions.len() - self.problem.obstacles.len()]
    }

    pub fn place(&mut self, copy: usize, position: Position) {
        let left = self.stretches_of(self.footprint(copy));
        self.positions[copy] = position;
        self.enter(copy, Some(left));
    }

    #[inline(always)]
    fn visit_near<S: Simd, B>(
        &self,
        simd: S,
        window: GridRect,
        mut visit: impl FnMut(usize) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        // A long window is taken in parts, each of which leaves out the boxes that start before it.
        let (mut part, mut least_left) = (window, i32::MIN);
        loop {
            part.right = window.right.min(part.left.saturating_add(self.reach));
            let stretch = &self.stretches[self.stretch_at(part.left)];
            for (boxes, copies) in stretch.boxes.chunks(64 / LANES).zip(stretch.copies.chunks(64)) {
                let mut bits = 0;
                for (index, lanes) in boxes.iter().enumerate() {
                    bits |= lanes.meeting(simd, part, least_left) << (index * LANES);
                }
                while bits != 0 {
                    visit(copies[bits.trailing_zeros() as usize] as usize)?;
                    bits &= bits - 1;
                }
            }
            if part.right == window.right {
                return ControlFlow::Continue(());
            }
            (part.left, least_left) = (part.right, part.right);
        }
    }

    /// Visits once each copy that could collide with something inside `window`.
    pub fn for_each_near(&self, window: GridRect, mut visit: impl FnMut(usize)) {
        let ControlFlow::<Infallible>::Continue(()) = dispatch!(Level::new(), simd => self.visit_near(simd, window, #[inline(always)] |copy| {
            visit(copy);
            ControlFlow::Continue(())
        }));
    }

    /// Whether `copy` could lie at `position` without colliding with any other.
    pub fn is_free(&self, detector: &CollisionDetector, copy: usize, position: Position) -> bool {
        let window = GridRect::around(self.problem, position, 0);
        let search = dispatch!(Level::new(), simd => self.visit_near(simd, window, #[inline(always)] |other| {
            if other != copy && detector.collide(self.positions[other], position) {
                return ControlFlow::Break(());
            }
            ControlFlow::Continue(())
        }));
        search.is_continue()
    }

    fn footprint(&self, copy: usize) -> GridRect {
        GridRect::around(self.problem, self.positions[copy], self.problem.spacing)
    }

    /// The first and last stretches also hold whatever lies beyond them.
    #[inline(always)]
    fn stretch_at(&self, x: i32) -> usize {
        ((x.max(0) >> self.stretch_bits) as usize).min(self.stretches.len() - 1)
    }

    fn stretches_of(&self, footprint: GridRect) -> RangeInclusive<usize> {
        self.stretch_at(footprint.left - self.reach)..=self.stretch_at(footprint.right)
    }

    /// Lists the copy in the stretches that it now reaches, and no longer in the others that it has `left`.
    fn enter(&mut self, copy: usize, left: Option<RangeInclusive<usize>>) {
        let footprint = self.footprint(copy);
        let entered = self.stretches_of(footprint);
        for index in left.clone().into_iter().flatten() {
            let stretch = &mut self.stretches[index];
            match stretch.copies.iter().position(|&listed| listed as usize == copy) {
                Some(slot) if entered.contains(&index) => stretch.set(slot, footprint),
                Some(slot) => stretch.remove(slot),
                None => {}
            }
        }
        for index in entered.filter(|index| !left.as_ref().is_some_and(|left| left.contains(index))) {
            let stretch = &mut self.stretches[index];
            stretch.set(stretch.copies.len(), footprint);
            stretch.copies.push(copy as u32);
        }
    }
}
