//! The five classical optimisers behind one call. All but SPSA are the `basin` crate's.

use std::cell::RefCell;
use std::f64::consts::TAU;

use basin::{
    Bfgs, BoxBounds, Cobyla, ConstraintDescription, ConstraintSet, Constraints, CostFunction, Executor,
    FirstOrderState, Gradient, Lbfgsb, SelectedFirstOrderState, SelectedState, Slsqp,
};
use rand::RngExt;

use crate::model::Stopped;
use crate::tsp::{Optimiser, Random};

/// L-BFGS-B and SLSQP keep each angle within this of nought.
const BOUND: f64 = TAU;
/// COBYLA's first and last trust radius, in radians.
const TRUST_RADII: (f64, f64) = (1.0, 1e-4);
const GRADIENT_TOLERANCE: f64 = 1e-5;
const VALUE_TOLERANCE: f64 = 1e-6;

/// Gives the value at a point and, if handed room for it, the gradient.
pub(super) type Function<'a> = dyn FnMut(&[f64], Option<&mut [f64]>) -> Result<f64, Stopped> + 'a;

#[derive(Clone, Debug)]
pub(super) struct Minimum {
    pub point: Vec<f64>,
    pub value: f64,
}

/// The lowest point seen in at most `budget` calls of `function`.
pub(super) fn minimise(
    optimiser: Optimiser,
    function: &mut Function,
    start: Vec<f64>,
    budget: usize,
    random: &mut Random,
) -> Result<Minimum, Stopped> {
    let bounded = matches!(optimiser, Optimiser::LBfgsB | Optimiser::Slsqp);
    let bound = |limit: f64| bounded.then(|| vec![limit; start.len()]);
    let best = Minimum { point: start.clone(), value: f64::INFINITY };
    let tally = RefCell::new(Tally { function, budget, best, stopped: false });
    let problem = Problem { tally: &tally, lower: bound(-BOUND), upper: bound(BOUND) };
    let steps = budget as u64;
    // Converged, out of budget or stuck in a line search: however a run ends, the tally holds its best point.
    match optimiser {
        Optimiser::Cobyla => {
            let solver = Cobyla::new().with_initial_radius(TRUST_RADII.0).with_final_radius(TRUST_RADII.1);
            _ = Executor::new(problem, solver, SelectedState::new(start)).max_iter(4 * steps).run();
        }
        Optimiser::Bfgs => {
            let solver = Bfgs::new().with_absolute_gradient_l2_tolerance(GRADIENT_TOLERANCE);
            _ = Executor::new(problem, solver, FirstOrderState::new(start)).max_iter(steps).run();
        }
        Optimiser::LBfgsB => {
            let solver = Lbfgsb::new()
                .with_absolute_projected_gradient_tolerance(GRADIENT_TOLERANCE)
                .with_relative_cost_reduction_tolerance(VALUE_TOLERANCE);
            _ = Executor::new(problem, solver, FirstOrderState::new(start)).max_iter(steps).run();
        }
        Optimiser::Slsqp => {
            let solver = Slsqp::new().with_absolute_accuracy_tolerance(VALUE_TOLERANCE);
            _ = Executor::new(problem, solver, SelectedFirstOrderState::new(start)).max_iter(steps).run();
        }
        Optimiser::Spsa => _ = spsa(&problem, start, budget, random),
    }
    let tally = tally.into_inner();
    if tally.stopped { Err(Stopped) } else { Ok(tally.best) }
}

/// Spall's simultaneous perturbation stochastic approximation, with his exponents for the two gains.
fn spsa(problem: &Problem, mut point: Vec<f64>, budget: usize, random: &mut Random) -> Result<f64, Halt> {
    const PERTURBATION: f64 = 0.1;
    /// The first slopes set the gain, so that the first step is about `FIRST_STEP` radians at any scale of value.
    const CALIBRATIONS: usize = 10;
    const FIRST_STEP: f64 = 0.2;

    let mut probe = |point: &[f64], width: f64| {
        let direction: Vec<f64> = point.iter().map(|_| if random.random() { 1.0 } else { -1.0 }).collect();
        let value = |by: f64| problem.cost(&point.iter().zip(&direction).map(|(at, way)| at + by * way).collect());
        Ok(((value(width)? - value(-width)?) / (2.0 * width), direction))
    };
    let mut typical_slope = f64::MIN_POSITIVE;
    for _ in 0..CALIBRATIONS {
        typical_slope += probe(&point, PERTURBATION)?.0.abs() / CALIBRATIONS as f64;
    }
    let steps = (budget.saturating_sub(1) / 2).saturating_sub(CALIBRATIONS);
    let stability = 1.0 + steps as f64 / 10.0;
    for step in (0..steps).map(|step| step as f64) {
        let (slope, direction) = probe(&point, PERTURBATION / (step + 1.0).powf(0.101))?;
        let stride = FIRST_STEP * (stability / (stability + step)).powf(0.602) * slope / typical_slope;
        point.iter_mut().zip(direction).for_each(|(at, way)| *at -= stride * way);
    }
    problem.cost(&point)
}

struct Tally<'a, 'f> {
    function: &'a mut Function<'f>,
    budget: usize,
    best: Minimum,
    stopped: bool,
}

struct Problem<'t, 'a, 'f> {
    tally: &'t RefCell<Tally<'a, 'f>>,
    lower: Option<Vec<f64>>,
    upper: Option<Vec<f64>>,
}

/// Ends an optimiser's run from inside an evaluation.
#[derive(Debug)]
struct Halt;

impl Problem<'_, '_, '_> {
    fn evaluate(&self, point: &[f64], gradient: Option<&mut [f64]>) -> Result<f64, Halt> {
        let tally = &mut *self.tally.borrow_mut();
        if tally.budget == 0 || !point.iter().all(|angle| angle.is_finite()) {
            return Err(Halt);
        }
        tally.budget -= 1;
        let value = (tally.function)(point, gradient);
        tally.stopped |= value.is_err();
        let value = value.map_err(|Stopped| Halt)?;
        if value < tally.best.value {
            tally.best = Minimum { point: point.to_vec(), value };
        }
        Ok(value)
    }
}

impl CostFunction for Problem<'_, '_, '_> {
    type Param = Vec<f64>;
    type Output = f64;
    type Error = Halt;

    fn cost(&self, point: &Vec<f64>) -> Result<f64, Halt> {
        self.evaluate(point, None)
    }
}

impl Gradient for Problem<'_, '_, '_> {
    type Gradient = Vec<f64>;

    fn gradient(&self, point: &Vec<f64>) -> Result<Vec<f64>, Halt> {
        Ok(self.cost_and_gradient(point)?.1)
    }

    fn cost_and_gradient(&self, point: &Vec<f64>) -> Result<(f64, Vec<f64>), Halt> {
        let mut gradient = vec![0.0; point.len()];
        Ok((self.evaluate(point, Some(&mut gradient))?, gradient))
    }
}

impl Constraints for Problem<'_, '_, '_> {
    type Set = ConstraintSet<BoxBounds<Vec<f64>>>;

    fn constraints(&self) -> <Self::Set as ConstraintDescription>::Borrowed<'_> {
        ConstraintSet::new().with_bounds(BoxBounds::new(self.lower.as_ref(), self.upper.as_ref()))
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;

    fn run(optimiser: Optimiser, function: &mut Function, budget: usize) -> Result<Minimum, Stopped> {
        minimise(optimiser, function, vec![-1.2, 1.0], budget, &mut Random::seed_from_u64(1))
    }

    fn bowl(centre: [f64; 2]) -> impl FnMut(&[f64], Option<&mut [f64]>) -> Result<f64, Stopped> {
        move |point, gradient| {
            let (x, y) = (point[0] - centre[0], point[1] - centre[1]);
            if let Some(gradient) = gradient {
                gradient.copy_from_slice(&[2.0 * x + y, x + 4.0 * y]);
            }
            Ok(x * x + x * y + 2.0 * y * y)
        }
    }

    #[test]
    fn each_finds_the_bottom_of_a_bowl() {
        for optimiser in Optimiser::ALL {
            let found = run(optimiser, &mut bowl([0.5, -2.0]), 1000).unwrap().point;
            assert!((found[0] - 0.5).hypot(found[1] + 2.0) < 0.02, "{optimiser:?} {found:?}");
        }
    }

    #[test]
    fn those_with_gradients_follow_rosenbrocks_valley() {
        for optimiser in [Optimiser::Bfgs, Optimiser::LBfgsB, Optimiser::Slsqp] {
            let mut valley = |point: &[f64], gradient: Option<&mut [f64]>| {
                let (along, across) = (1.0 - point[0], point[1] - point[0] * point[0]);
                let slopes = [-2.0 * along - 400.0 * point[0] * across, 200.0 * across];
                if let Some(gradient) = gradient {
                    gradient.copy_from_slice(&slopes);
                }
                Ok(along * along + 100.0 * across * across)
            };
            assert!(run(optimiser, &mut valley, 300).unwrap().value < 1e-5, "{optimiser:?}");
        }
    }

    #[test]
    fn the_bounded_ones_stop_at_the_bound() {
        for optimiser in [Optimiser::LBfgsB, Optimiser::Slsqp] {
            let found = run(optimiser, &mut bowl([10.0, 0.0]), 100).unwrap().point;
            assert!((found[0] - BOUND).abs() < 1e-9 && (found[1] - (10.0 - BOUND) / 4.0).abs() < 1e-2, "{found:?}");
        }
    }

    #[test]
    fn each_keeps_to_its_budget_and_passes_on_a_stop() {
        for optimiser in Optimiser::ALL {
            let (mut calls, mut bowl) = (0, bowl([0.5, -2.0]));
            let mut counted = |point: &[f64], gradient: Option<&mut [f64]>| {
                calls += 1;
                bowl(point, gradient)
            };
            assert!(run(optimiser, &mut counted, 3).unwrap().value.is_finite());
            assert_eq!(calls, 3, "{optimiser:?}");
            assert!(run(optimiser, &mut |_, _| Err(Stopped), 3).is_err(), "{optimiser:?}");
        }
    }
}
