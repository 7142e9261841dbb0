//! Compaction after Li and Milenkovic (1995): pushes all copies together at once, on their true outlines and off the
//! grid, by a sequence of linear programs. Copies that may tilt or rotate also turn.

mod body;
mod contacts;
mod linear_program;
mod skyline;
mod step;

use super::tuning::{LEAST_COMPACTION_GAIN, MOST_COMPACTION_STEPS, MOST_IDLE_STEPS, TRUST_DECAY};
use crate::geometry::Pose;
use crate::kernel::Problem;
use body::Body;
use step::{ROUNDING, Step, TrustRegion};

/// How closely the linear programs are solved, as shares of the trust region's size: to gain length, and to clear the
/// overlaps that this leaves.
const GAINING_TOLERANCE: f64 = 0.01;
const CLEARING_TOLERANCE: f64 = 1e-5;
const MOST_CLEARING_STEPS: usize = 6;
/// The factor on the trust region's size before each step that clears.
const CLEARING_DECAY: f64 = 0.2;
/// A step that clears opens each contact by this share of the most that its linearisation can be wrong, and by this
/// share of the largest radius, so that copies which touch do not overlap by rounding.
const MARGIN_OF_ERROR: f64 = 0.3;
const MARGIN_OF_RADIUS: f64 = 1e-9;

/// Returns the shortest poses on the way that have no overlap. At first they may overlap by up to `depth`. The first
/// steps are up to `trust` times the largest copy's radius. `spend` is told the work as it is done, and says whether to go on.
pub(super) fn compact(
    problem: &Problem,
    poses: &[Pose],
    depth: f64,
    trust: f64,
    spend: &mut dyn FnMut(u64) -> bool,
) -> Option<Vec<Pose>> {
    let copies = poses.iter().zip(&problem.shape_of_copy);
    let copies: Vec<Body> = copies.map(|(&pose, &shape)| Body::new(&problem.shapes[shape], pose, true)).collect();
    let largest_radius = copies.iter().map(|body| body.radius).fold(0.0, f64::max);
    let obstacles = problem.obstacle_shapes.iter().map(|shape| Body::new(shape, Pose::default(), false));
    let bodies = copies.into_iter().chain(obstacles).collect();
    let size = trust * largest_radius;
    // A marker's pieces may overlap by the verifier's tolerance.
    let region = TrustRegion { size, depth: depth + GAINING_TOLERANCE * size, margin: 0.0 };
    let mut compaction = Compaction { problem, bodies, largest_radius, region, best: None, spend };
    compaction.gain().and_then(|()| compaction.clear());
    compaction.best.map(|(poses, _)| poses)
}

/// Roughly the steps of work that compacting a tight layout takes.
pub(super) fn estimated_work(problem: &Problem) -> u64 {
    let corners = |&shape: &usize| problem.shapes[shape].rings.iter().map(Vec::len).sum::<usize>() as u64;
    problem.shape_of_copy.iter().map(|shape| 1000 + 30 * corners(shape)).sum()
}

struct Compaction<'a> {
    problem: &'a Problem,
    /// The copies, then the obstacles.
    bodies: Vec<Body<'a>>,
    largest_radius: f64,
    region: TrustRegion,
    /// With its length.
    best: Option<(Vec<Pose>, f64)>,
    spend: &'a mut dyn FnMut(u64) -> bool,
}

impl Compaction<'_> {
    /// Takes rough steps for as long as they shorten the strip or work off a deep overlap. `None` if it was cut short.
    fn gain(&mut self) -> Option<()> {
        let (mut idle_steps, mut last_violation) = (0, f64::INFINITY);
        for _ in 0..MOST_COMPACTION_STEPS {
            let (step, before) = (self.next_step()?, self.length());
            self.take(&step, GAINING_TOLERANCE)?;
            let is_parting = (self.region.size..last_violation - self.region.size / 2.0).contains(&step.violation);
            last_violation = step.violation;
            if before - self.length() < LEAST_COMPACTION_GAIN * before && !is_parting {
                self.region.size *= TRUST_DECAY;
                idle_steps += 1;
            }
            if idle_steps == MOST_IDLE_STEPS {
                break;
            }
        }
        Some(())
    }

    /// Takes ever smaller, exact steps until no overlap is left. `None` if it was cut short.
    fn clear(&mut self) -> Option<()> {
        for taken in 0..MOST_CLEARING_STEPS {
            self.region.size *= CLEARING_DECAY;
            self.region.margin = MARGIN_OF_ERROR * self.error() + MARGIN_OF_RADIUS * self.largest_radius;
            let step = self.next_step()?;
            if taken > 0 && self.is_clear(&step) {
                break;
            }
            self.take(&step, CLEARING_TOLERANCE)?;
        }
        Some(())
    }

    /// Finding the contacts tells whether the present poses have an overlap, so they are kept here if they are the best.
    fn next_step(&mut self) -> Option<Step> {
        let length = self.length();
        let step = Step::new(self.problem, &self.bodies, length, self.region, self.spend)?;
        if self.is_clear(&step) && self.best.as_ref().is_none_or(|&(_, shortest)| length < shortest) {
            self.best = Some((self.copies().iter().map(|body| body.pose).collect(), length));
        }
        Some(step)
    }

    fn take(&mut self, step: &Step, tolerance: f64) -> Option<()> {
        self.bodies = step.solve(&self.bodies, tolerance, self.spend)?;
        self.region.depth = step.violation + 2.0 * self.error() + tolerance * self.region.size;
        Some(())
    }

    fn is_clear(&self, step: &Step) -> bool {
        step.violation <= ROUNDING * self.problem.width()
    }

    /// The most by which a step's linearisation can be wrong. Only turning is not linear.
    fn error(&self) -> f64 {
        let can_turn = self.problem.shapes.iter().any(|shape| shape.can_tilt());
        if can_turn { 10.0 * self.region.size.powi(2) / self.largest_radius } else { 0.0 }
    }

    fn copies(&self) -> &[Body<'_>] {
        &self.bodies[..self.problem.copies()]
    }

    fn length(&self) -> f64 {
        self.copies().iter().map(|body| body.bounds.max.x + body.shape.buffer).fold(0.0, f64::max)
    }
}
