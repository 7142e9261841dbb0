//! Evaluates samples: what one copy would cost at other positions while the rest of the layout lies still.

use super::lattice::Lattice;
use super::loss::LossFunction;
use super::rooms::Room;
use super::scene::Scene;
use super::tracker::TrackedPair;
use super::tuning::{COST_MAP_RANGE, COST_MAP_SLACK};
use crate::kernel::{
    AxisConstraint, CollisionDetector, CostMap, CostMapTerm, DEPTH_PER_CELL, GridRect, Neighbour, Position, Problem,
    SampleBatch,
};

/// The steps of work that evaluating a batch of samples counts as.
const BATCH_WORK: u64 = 8;
/// The steps of work that evaluating a lattice counts as.
const LATTICE_WORK: u64 = 32;

/// A position for a copy, and its weighted loss there.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub position: Position,
    pub cost: f32,
}

/// What outlives each evaluator: the count of work, and buffers that are too large to make for every move.
pub(super) struct EvaluatorState {
    pub work: u64,
    cost_map: Box<CostMap>,
    /// The moving copy's weight with each other copy. All are 1 while there is no evaluator.
    weights: Vec<f32>,
}

impl EvaluatorState {
    /// `copies` counts the obstacles too.
    pub fn new(copies: usize) -> Self {
        Self { work: 0, cost_map: CostMap::new(), weights: vec![1.0; copies] }
    }

    /// For debug assertions: whether the last evaluator has left no weight behind.
    pub fn is_reset(&self) -> bool {
        self.weights.iter().all(|&weight| weight == 1.0)
    }
}

pub(super) struct SampleEvaluator<'a> {
    state: &'a mut EvaluatorState,
    scene: &'a Scene<'a>,
    detector: &'a CollisionDetector<'a>,
    pairs: &'a [TrackedPair],
    ignored: [usize; 2],
    /// The copy whose positions are evaluated. In a swap that is not the one whose place it takes.
    pub moving: usize,
}

impl<'a> SampleEvaluator<'a> {
    /// Collisions get the weights of `pairs`. The `ignored` copies, which may be one, count as off the strip. The first
    /// of them is the one that moves.
    pub fn new(
        state: &'a mut EvaluatorState,
        scene: &'a Scene<'a>,
        detector: &'a CollisionDetector<'a>,
        pairs: &'a [TrackedPair],
        ignored: [usize; 2],
    ) -> Self {
        for pair in pairs {
            state.weights[pair.other as usize] = pair.weight;
        }
        Self { state, scene, detector, pairs, ignored, moving: ignored[0] }
    }

    pub fn problem(&self) -> &'a Problem {
        self.detector.problem
    }

    #[inline(always)]
    pub fn room_at(&self, x: i32) -> Room {
        self.scene.room_at(x)
    }

    /// Along x and y, for the moving copy in this variant and room.
    #[inline(always)]
    pub fn constraints(&self, variant: u32, room: Room) -> [AxisConstraint; 2] {
        let own = self.problem().variant(variant);
        if own.is_constrained {
            let [along, across] = self.scene.phases.constraints(self.problem(), self.moving, variant);
            [along.shifted(room.origin.into()), across]
        } else {
            own.constraints
        }
    }

    /// The nearest position that the moving copy may take.
    #[inline(always)]
    pub fn clamped(&self, position: Position, room: Room) -> Position {
        self.scene.clamped(self.moving, position, room)
    }

    /// Fills `neighbours` with the copies that the variant could hit within `region`, their costs times `factor`.
    pub fn find_neighbours(&self, neighbours: &mut Vec<Neighbour<'a>>, variant: u32, region: GridRect, factor: f32) {
        let (detector, problem) = (self.detector, self.problem());
        let own = problem.variant(variant);
        neighbours.clear();
        self.for_each_other(region, |fixed, weight| {
            let polygon = detector.no_fit_polygon(fixed.variant, variant);
            let loss = LossFunction::between(own, problem.variant(fixed.variant));
            neighbours.push(Neighbour::new(
                polygon,
                (fixed.x, fixed.y),
                loss.scale * weight * factor,
                loss.depth_offset,
            ));
        });
    }

    /// As [`SampleBatch::cheapest`], counting the work.
    #[inline(always)]
    pub fn evaluate_batch(&mut self, batch: SampleBatch, neighbours: &[Neighbour]) -> (u16, u64) {
        self.state.work += BATCH_WORK;
        batch.cheapest(neighbours)
    }

    /// The estimated cost at each position of the lattice, and what one unit of that map stands for.
    pub fn evaluate_lattice(&mut self, lattice: Lattice) -> (&mut CostMap, f32) {
        let (problem, variant, stride) = (self.problem(), lattice.variant(), lattice.stride());
        let own = problem.variant(variant);
        let unit = DEPTH_PER_CELL * COST_MAP_RANGE * own.size * own.size / f32::from(u8::MAX);
        let slack = (DEPTH_PER_CELL * COST_MAP_SLACK * stride as f32) as i32;
        let mut terms = Vec::with_capacity(40);
        self.for_each_other(GridRect::around_all(problem, lattice.corners()), |fixed, weight| {
            let pair_cost_map = self.detector.pair_cost_map(fixed.variant, variant, stride, || {
                let loss = LossFunction::between(own, problem.variant(fixed.variant));
                // Rounded mostly up, so that a slight collision seldom looks free.
                move |depth| if depth > slack { (loss.at(depth - slack) / unit + 0.7) as u8 } else { 0 }
            });
            let (column, row) = lattice.nearest(fixed);
            terms.push(CostMapTerm { pair_cost_map, column, row, weight: (weight + 0.5) as u8 });
        });
        self.state.work += LATTICE_WORK;
        self.state.cost_map.sum(lattice.columns as usize, lattice.rows as usize, &terms);
        (&mut self.state.cost_map, unit)
    }

    /// Visits the position and weight of each copy near `region` that is not ignored.
    #[inline(always)]
    fn for_each_other(&self, region: GridRect, mut visit: impl FnMut(Position, f32)) {
        self.scene.for_each_near(self.ignored[0], region, |other, position| {
            if other != self.ignored[1] {
                visit(position, self.state.weights[other]);
            }
        });
    }
}

impl Drop for SampleEvaluator<'_> {
    fn drop(&mut self) {
        for pair in self.pairs {
            self.state.weights[pair.other as usize] = 1.0;
        }
    }
}
