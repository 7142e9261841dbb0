//! Looks for cheap spots for one copy while all the others lie still.

use std::ops::RangeInclusive;

use rand::{Rng, RngExt};

use super::Random;
use super::links::Link;
use super::price::Price;
use super::tuning::{FIRST_STEP, MOST_REPEATS, MOST_STRIDES, NEAR_SURVEYS, STRIDES, SURVEY_RANGE, SURVEY_SLACK};
use crate::kernel::{
    AxisConstraint, COARSEST_LEVEL, CollisionDetector, CostMap, CostMapTerm, GridRect, IndexedLayout, Neighbour,
    Position, Problem, SIDE, SampleBatch,
};

/// What a patch and a survey count as, in steps of work.
const PATCH_WORK: u64 = 8;
const SURVEY_WORK: u64 = 32;
/// A descent's costs are scaled so that the one to beat becomes this, well inside 16 bits.
const SCALED_COST: f32 = 24_000.0;

#[derive(Clone, Copy)]
pub(super) struct Judged {
    pub position: Position,
    pub cost: f32,
}

/// What a search keeps from probe to probe.
pub(super) struct Tools {
    pub random: Random,
    pub work: u64,
    /// The size of the largest copy.
    pub largest: f32,
    least_stride: f32,
    cost_map: Box<CostMap>,
    /// The moving copy's weights by other copy; all 1 between probes.
    weights: Vec<f32>,
}

impl Tools {
    pub fn new(problem: &Problem, positions: usize, random: Random) -> Self {
        let loose = problem.variants.iter().filter(|variant| variant.pinned_cell().is_none());
        let largest = loose.map(|variant| variant.size).fold(1.0, f32::max);
        // No relief may be huge, not even that of a vast flaw among tiny pieces.
        let widest =
            problem.variants.iter().map(|variant| variant.half_length.max(variant.half_width)).fold(0, i32::max);
        let least_stride = (largest / MOST_STRIDES).max(widest as f32 / 256.0);
        Self { random, work: 0, largest, least_stride, cost_map: CostMap::new(), weights: vec![1.0; positions] }
    }
}

pub(super) struct Probe<'a> {
    pub tools: &'a mut Tools,
    board: &'a IndexedLayout<'a>,
    detector: &'a CollisionDetector<'a>,
    length: i32,
    links: &'a [Link],
    /// The copies that count as off the marker.
    lifted: [usize; 2],
}

impl<'a> Probe<'a> {
    /// Collisions are weighted as `links` say.
    pub fn new(
        tools: &'a mut Tools,
        (board, detector, length): (&'a IndexedLayout<'a>, &'a CollisionDetector<'a>, i32),
        links: &'a [Link],
        lifted: [usize; 2],
    ) -> Self {
        links.iter().for_each(|link| tools.weights[link.other as usize] = link.weight);
        Self { tools, board, detector, length, links, lifted }
    }

    /// Walks downhill over ever finer patches. Costs are told apart up to about `scale`, and the walk is given up
    /// where a coarse patch costs more than `limit`.
    pub fn descend(&mut self, start: Position, scale: f32, limit: f32) -> Option<Judged> {
        let problem = self.detector.problem;
        let (own, rate) = (problem.variant(start.variant), SCALED_COST / scale);
        let (right, top) = (self.length - own.half_length, problem.rows - own.half_width);
        let mut level = ((self.stride(start.variant) as f32 * FIRST_STEP) as u32).max(1).ilog2().min(COARSEST_LEVEL);
        let mut position = problem.clamped(start, self.length);
        let (mut neighbours, mut covered, mut repeats) = (Vec::with_capacity(24), GridRect::NOWHERE, MOST_REPEATS);
        loop {
            level -= u32::from(level == 1);
            let (reach, dice) = ((SIDE as i32 - 1) << level, self.tools.random.next_u32());
            let x = (position.x - ((3 + (dice & 1) as i32) << level)).min(right - reach).max(own.half_length);
            let y = (position.y - ((3 + (dice >> 1 & 1) as i32) << level)).min(top - reach).max(own.half_width);
            let window = GridRect::around_all(
                problem,
                [Position { x, y, ..position }, Position { x: x + reach, y: y + reach, ..position }],
            );
            if covered.union(window) != covered {
                covered = window;
                self.gather(&mut neighbours, position.variant, window, rate);
            }
            let (open_columns, open_rows) =
                (open_lines(own.constraints[0], x..=right, level), open_lines(own.constraints[1], y..=top, level));
            self.tools.work += PATCH_WORK;
            let (cost, samples) = SampleBatch { x, y, level, open_columns, open_rows }.cheapest(&neighbours);
            if cost == u16::MAX {
                return None;
            }
            // Choosing at random among equals spreads the free room about.
            let turn = dice >> 8 & 63;
            let sample = ((samples.rotate_right(turn).trailing_zeros() + turn) & 63) as i32;
            let found = Position { x: x + ((sample & 7) << level), y: y + ((sample >> 3) << level), ..position };
            let at_rim = (found.x - position.x).abs().max((found.y - position.y).abs()) >= 3 << level;
            let cost = f32::from(cost) / rate;
            position = problem.clamped(found, self.length);
            if at_rim && repeats > 0 && cost > 0.0 {
                repeats -= 1;
            } else if level == 0 {
                return Some(Judged { position, cost });
            } else if cost > limit {
                return None;
            } else {
                level = level.saturating_sub(2);
            }
        }
    }

    /// The cheapest point but `here` of a coarse lattice, which covers the marker or a large part of it.
    /// The cost is an estimate.
    pub fn cost_map(&mut self, variant: u32, here: Position) -> Option<Judged> {
        let (problem, stride) = (self.detector.problem, self.stride(variant));
        let (own, random) = (problem.variant(variant), &mut self.tools.random);
        let is_near = random.random::<f32>() < NEAR_SURVEYS;
        let mut lay = |half: i32, end: i32, most: usize, at: i32| {
            let (first, most) = (half - stride / 2 + random.random_range(0..stride), most as i32);
            let count = ((end - half + stride / 2 - first) / stride + 1).max(1);
            let middle = if is_near { (at - first) / stride } else { random.random_range(0..count) };
            (first + stride * (middle - most / 2).min(count - most).max(0), count.min(most))
        };
        let (x, columns) = lay(own.half_length, self.length, CostMap::MOST_COLUMNS, here.x);
        let (y, rows) = lay(own.half_width, problem.rows, CostMap::MOST_ROWS, here.y);
        // The reliefs of a half turn run backwards, so its lattice does too.
        let (x, y, step) = if own.is_half_turn() {
            (x + (columns - 1) * stride, y + (rows - 1) * stride, -stride)
        } else {
            (x, y, stride)
        };
        let spot_at = |column: i32, row: i32| Position { variant, x: x + column * step, y: y + row * step };
        let per_step = 1.0 / step as f32;
        // Rounds to the nearest without a call to the maths library.
        let steps = |cells: i32| (cells as f32 * per_step + 32_768.5) as i32 - 32_768;

        let cost_of_a_height = 3.0 * SURVEY_RANGE * own.size * own.size / f32::from(u8::MAX);
        let slack = (3.0 * SURVEY_SLACK * stride as f32) as i32;
        let mut stamps = Vec::with_capacity(40);
        self.for_each_other(
            GridRect::around_all(problem, [spot_at(0, 0), spot_at(columns - 1, rows - 1)]),
            |fixed, weight| {
                let pair_cost_map = self.detector.pair_cost_map(fixed.variant, variant, stride, || {
                    let price = Price::between(own, problem.variant(fixed.variant));
                    move |depth| {
                        if depth > slack { (price.of(depth - slack) / cost_of_a_height + 0.7) as u8 } else { 0 }
                    }
                });
                stamps.push(CostMapTerm {
                    pair_cost_map,
                    column: steps(fixed.x - x),
                    row: steps(fixed.y - y),
                    weight: (weight + 0.5) as u8,
                });
            },
        );

        let Tools { cost_map, random, work, .. } = &mut *self.tools;
        *work += SURVEY_WORK;
        cost_map.sum(columns as usize, rows as usize, &stamps);
        if variant == here.variant {
            let (column, row) = (steps(here.x - x), steps(here.y - y));
            (0..9).for_each(|k| cost_map.close(column + k % 3 - 1, row + k / 3 - 1));
        }
        if own.is_constrained {
            for column in (0..columns).filter(|&column| !own.constraints[0].passes_near(x + column * step, stride)) {
                (0..rows).for_each(|row| cost_map.close(column, row));
            }
            for row in (0..rows).filter(|&row| !own.constraints[1].passes_near(y + row * step, stride)) {
                (0..columns).for_each(|column| cost_map.close(column, row));
            }
        }
        let (column, row, height) = cost_map.lowest(random.next_u32())?;
        Some(Judged { position: spot_at(column, row), cost: f32::from(height) * cost_of_a_height })
    }

    /// The cells between the points of the variant's surveys.
    pub fn stride(&self, variant: u32) -> i32 {
        let size = self.detector.problem.variant(variant).size;
        (size / STRIDES).max(self.tools.least_stride) as i32 + 1
    }

    fn gather(&self, neighbours: &mut Vec<Neighbour<'a>>, variant: u32, window: GridRect, rate: f32) {
        let (detector, problem) = (self.detector, self.detector.problem);
        let own = problem.variant(variant);
        neighbours.clear();
        self.for_each_other(window, |fixed, weight| {
            let (pair, price) =
                (detector.no_fit_polygon(fixed.variant, variant), Price::between(own, problem.variant(fixed.variant)));
            neighbours.push(Neighbour::new(pair, (fixed.x, fixed.y), price.scale * weight * rate, price.contact));
        });
    }

    #[inline(always)]
    fn for_each_other(&self, window: GridRect, mut visit: impl FnMut(Position, f32)) {
        self.board.for_each_near(window, |other| {
            if other != self.lifted[0] && other != self.lifted[1] {
                visit(self.board.positions()[other], self.tools.weights[other]);
            }
        });
    }
}

impl Drop for Probe<'_> {
    fn drop(&mut self) {
        self.links.iter().for_each(|link| self.tools.weights[link.other as usize] = 1.0);
    }
}

/// A bit for each of a patch's lines, from the first of `cells` on, that lies within them and on the track.
#[inline(always)]
fn open_lines(track: AxisConstraint, cells: RangeInclusive<i32>, level: u32) -> u8 {
    let count = (((cells.end() - cells.start()) >> level) + 1).clamp(0, SIDE as i32);
    if matches!(track, AxisConstraint::Free) {
        return ((1u32 << count) - 1) as u8;
    }
    (0..count).map(|line| u8::from(track.passes_near(cells.start() + (line << level), 1 << level)) << line).sum()
}
