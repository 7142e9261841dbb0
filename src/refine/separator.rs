//! Removes the collisions from a layout of fixed length by guided local search (Egeblad, Nielsen and Odgaard 2007).

use rand::RngExt;
use rand::seq::SliceRandom;

use super::Random;
use super::mover::Mover;
use super::plan::Phase;
use super::tuning::{COOLING, FULL_HEAT_WITHIN, GAIN, LEAST_HEAT, PASSED_ON, PATIENCE};
use crate::kernel::{CollisionDetector, GridRect, Position, Problem, Snapshot};

pub(super) enum Status {
    Searching,
    Separated,
    GaveUp,
}

/// A layout with its total overlap.
#[derive(Clone)]
pub(super) struct Overlapping {
    pub layout: Vec<Position>,
    pub overlap: f32,
}

pub(super) struct Separator<'a> {
    problem: &'a Problem,
    mover: Mover<'a>,
    /// The least overlapping layout since the last start.
    pub least: Overlapping,
    /// The copies that this sweep has yet to move.
    waiting: Vec<usize>,
    /// The sweeps since the last gain.
    stale_sweeps: u32,
}

impl<'a> Separator<'a> {
    pub fn new(problem: &'a Problem, layout: &[Position], phase: Phase, random: Random) -> Self {
        let mut separator = Self {
            problem,
            mover: Mover::new(problem, layout.len(), phase, random),
            least: Overlapping { layout: Vec::new(), overlap: 0.0 },
            waiting: Vec::new(),
            stale_sweeps: 0,
        };
        separator.start(layout.to_vec(), problem.length(layout));
        separator
    }

    pub fn length(&self) -> i32 {
        self.mover.length
    }

    /// Over all layouts.
    pub fn work(&self) -> u64 {
        self.mover.tools.work
    }

    pub fn random(&mut self) -> &mut Random {
        &mut self.mover.tools.random
    }

    /// Begins afresh. Copies that stick out of the marker are pushed inside it.
    pub fn start(&mut self, mut layout: Vec<Position>, length: i32) {
        let problem = self.problem;
        for position in &mut layout {
            let least_end = |&variant: &u32| problem.variant(variant).least_end;
            if least_end(&position.variant) > length {
                let variants = problem.variants_of(problem.variant(position.variant).shape);
                position.variant = variants.min_by_key(least_end).unwrap_or(position.variant);
            }
            *position = problem.clamped(*position, length);
        }
        self.mover.load(layout.clone(), length);
        self.least = Overlapping { layout, overlap: f32::INFINITY };
        self.waiting.clear();
        self.stale_sweeps = 0;
    }

    /// Moves one colliding copy, or ends a sweep over them all.
    pub fn step(&mut self, detector: &CollisionDetector) -> Status {
        let mover = &mut self.mover;
        if mover.link_next(detector) {
            return Status::Searching;
        }
        while let Some(copy) = self.waiting.pop() {
            if mover.links.collides(copy) {
                mover.improve(detector, copy);
                // A push is passed on at once now and then, so that it can cross the marker within a sweep.
                if mover.tools.random.random::<f32>() < PASSED_ON {
                    let hit =
                        mover.links.of(copy).iter().filter(|link| link.overlap > 0.0).map(|link| link.other as usize);
                    let next = hit.into_iter().find(|&other| mover.is_loose(other) && !self.waiting.contains(&other));
                    self.waiting.extend(next);
                }
                return Status::Searching;
            }
        }
        mover.tools.work += 1;
        let overlap = mover.links.total_overlap();
        self.stale_sweeps = if overlap < GAIN * self.least.overlap { 0 } else { self.stale_sweeps + 1 };
        if overlap < self.least.overlap {
            self.least.overlap = overlap;
            self.least.layout.copy_from_slice(mover.board.layout());
        }
        if overlap == 0.0 {
            debug_assert!(self.is_free_of_collisions(detector), "the links have missed a collision");
            return Status::Separated;
        }
        if self.stale_sweeps >= PATIENCE {
            return Status::GaveUp;
        }
        // The further the layout has strayed from its best, the gentler it is pushed, so that it can settle again.
        mover.links.reweigh((FULL_HEAT_WITHIN * self.least.overlap / overlap).powf(COOLING).clamp(LEAST_HEAT, 1.0));
        self.waiting.extend(mover.links.colliding().filter(|&copy| mover.is_loose(copy)));
        self.waiting.shuffle(&mut mover.tools.random);
        Status::Searching
    }

    pub fn snapshot(&self) -> Snapshot {
        let layout = self.mover.board.layout();
        let colliding = self.mover.links.colliding().filter(|&copy| copy < layout.len()).collect();
        Snapshot { colliding, ..Snapshot::of_layout(layout, self.mover.length) }
    }

    /// From scratch, without the links or the board's index.
    fn is_free_of_collisions(&self, detector: &CollisionDetector) -> bool {
        let (positions, problem) = (self.mover.board.positions(), self.problem);
        let collide = |copy: usize, other: usize| {
            GridRect::around(problem, positions[copy], problem.spacing).meets(GridRect::around(
                problem,
                positions[other],
                0,
            )) && detector.collide(positions[other], positions[copy])
        };
        let mut loose = (0..positions.len()).filter(|&copy| self.mover.is_loose(copy));
        loose.all(|copy| (0..positions.len()).all(|other| other == copy || !collide(copy, other)))
    }
}
