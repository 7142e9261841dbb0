//! A sparse linear program with elastic constraints, solved by Mehrotra's primal-dual interior point method.

use super::skyline::SkylineMatrix;

/// The most variables in one constraint: those of two bodies.
const MOST_TERMS: usize = 6;
const MOST_ITERATIONS: usize = 40;
/// Each step goes this share of the way to the nearest bound.
const STEP_SHARE: f64 = 0.99;
/// A step of work is about as long as this many multiplications in the factorisation.
const MULTIPLICATIONS_A_STEP: u64 = 150;
/// A program whose factorisation takes more multiplications is refused, since that cannot be interrupted.
const MOST_MULTIPLICATIONS: u64 = 50_000_000;

/// Demands that `slack` plus the sum of the terms is not negative. Each unit by which it is costs `penalty`.
#[derive(Clone, Copy)]
pub(super) struct Constraint {
    /// Variables and their coefficients, by rising variable.
    terms: [(u32, f64); MOST_TERMS],
    count: usize,
    slack: f64,
    penalty: f64,
}

impl Constraint {
    /// The coefficients of a variable that comes twice are added.
    pub fn new(given: impl IntoIterator<Item = (u32, f64)>, slack: f64, penalty: f64) -> Self {
        let (mut terms, mut count) = ([(0, 0.0); MOST_TERMS], 0);
        for term in given.into_iter().filter(|&(_, coefficient)| coefficient != 0.0) {
            if let Some(earlier) = terms[..count].iter_mut().find(|earlier| earlier.0 == term.0) {
                earlier.1 += term.1;
            } else {
                terms[count] = term;
                count += 1;
            }
        }
        terms[..count].sort_unstable_by_key(|&(variable, _)| variable);
        Self { terms, count, slack, penalty }
    }

    pub fn terms(&self) -> &[(u32, f64)] {
        &self.terms[..self.count]
    }

    #[inline(always)]
    fn times(&self, values: &[f64]) -> f64 {
        self.terms().iter().map(|&(variable, coefficient)| coefficient * values[variable as usize]).sum()
    }
}

/// What the method holds for one constraint, or a step in that. All but a step's are positive.
#[derive(Clone, Copy, Default)]
struct Iterate {
    surplus: f64,
    violation: f64,
    /// The dual value, which lies below the penalty.
    force: f64,
}

/// The values of the variables that maximise the last one, to within about `tolerance`. Every variable must be
/// bounded, at a size near 1. `spend` is told the work of each iteration, and says whether to go on.
pub(super) fn maximise_last(
    variables: usize,
    constraints: &[Constraint],
    tolerance: f64,
    spend: &mut dyn FnMut(u64) -> bool,
) -> Option<Vec<f64>> {
    let mut first_columns: Vec<usize> = (0..variables).collect();
    for terms in constraints.iter().map(Constraint::terms) {
        for &(variable, _) in terms {
            first_columns[variable as usize] = first_columns[variable as usize].min(terms[0].0 as usize);
        }
    }
    let multiplications = SkylineMatrix::factorising_cost(&first_columns);
    if multiplications > MOST_MULTIPLICATIONS {
        return None;
    }
    let mut solver = Solver::new(constraints, SkylineMatrix::new(first_columns), variables);
    for _ in 0..MOST_ITERATIONS {
        if !spend(constraints.len() as u64 / 2 + multiplications / MULTIPLICATIONS_A_STEP) {
            return None;
        }
        if solver.iterate() < tolerance {
            break;
        }
    }
    solver.values.iter().all(|value| value.is_finite()).then_some(solver.values)
}

struct Solver<'a> {
    constraints: &'a [Constraint],
    matrix: SkylineMatrix,
    values: Vec<f64>,
    iterates: Vec<Iterate>,
    /// The share of the first iterates' mismatch with the values that is left.
    infeasibility: f64,
}

impl<'a> Solver<'a> {
    fn new(constraints: &'a [Constraint], matrix: SkylineMatrix, variables: usize) -> Self {
        const FIRST_SURPLUS: f64 = 0.2;
        const FIRST_PRODUCT: f64 = 0.02;
        let first = |constraint: &Constraint| {
            let surplus = constraint.slack.max(FIRST_SURPLUS);
            let force = FIRST_PRODUCT / surplus;
            Iterate { surplus, force, violation: FIRST_PRODUCT / (constraint.penalty - force) }
        };
        let iterates = constraints.iter().map(first).collect();
        Self { constraints, matrix, values: vec![0.0; variables], iterates, infeasibility: 1.0 }
    }

    /// Takes a predictor and a corrector step, and returns a measure of the error that is left.
    fn iterate(&mut self) -> f64 {
        let stiffness = |(constraint, at): (&Constraint, &Iterate)| {
            (at.surplus / at.force + at.violation / (constraint.penalty - at.force)).recip()
        };
        let stiffnesses: Vec<f64> = self.constraints.iter().zip(&self.iterates).map(stiffness).collect();
        self.matrix.clear();
        for (constraint, stiffness) in self.constraints.iter().zip(&stiffnesses) {
            let terms = constraint.terms();
            for (index, &(row, first)) in terms.iter().enumerate() {
                for &(column, second) in &terms[..=index] {
                    self.matrix.add(row as usize, column as usize, stiffness * first * second);
                }
            }
        }
        self.matrix.factorise();

        let standstill = vec![Iterate::default(); self.iterates.len()];
        let gap = self.duality_gap(&standstill, [0.0; 2]);
        let (_, predicted) = self.newton_step(&stiffnesses, 0.0, &standstill);
        let centring = (self.duality_gap(&predicted, self.longest_shares(&predicted)) / gap).powi(3);
        let (change, steps) = self.newton_step(&stiffnesses, centring * gap / (2 * predicted.len()) as f64, &predicted);
        let [primal, dual] = self.longest_shares(&steps).map(|share| STEP_SHARE * share);
        let gap = self.duality_gap(&steps, [primal, dual]);
        for (value, change) in self.values.iter_mut().zip(change) {
            *value += primal * change;
        }
        for (at, step) in self.iterates.iter_mut().zip(&steps) {
            *at = at.after(step, [primal, dual]);
        }
        self.infeasibility *= 1.0 - primal;
        gap.max(self.infeasibility)
    }

    /// The step in the values and in each iterate toward the point where all complementary products are `product`.
    fn newton_step(&self, stiffnesses: &[f64], product: f64, predicted: &[Iterate]) -> (Vec<f64>, Vec<Iterate>) {
        let mut change = vec![0.0; self.values.len()];
        change[self.values.len() - 1] = 1.0;
        let mut steps = Vec::with_capacity(self.iterates.len());
        for (index, constraint) in self.constraints.iter().enumerate() {
            let (at, guess) = (self.iterates[index], predicted[index]);
            // These are the steps if the force stayed as it is, and the force's step if the values did.
            let surplus = (product - guess.surplus * guess.force) / at.force - at.surplus;
            let violation = (product + guess.violation * guess.force) / (constraint.penalty - at.force) - at.violation;
            let mismatch = constraint.slack + constraint.times(&self.values) + at.violation - at.surplus;
            let force = stiffnesses[index] * (surplus - violation - mismatch);
            for &(variable, coefficient) in constraint.terms() {
                change[variable as usize] += coefficient * (at.force + force);
            }
            steps.push(Iterate { surplus, violation, force });
        }
        self.matrix.solve(&mut change);
        for (index, (constraint, step)) in self.constraints.iter().zip(&mut steps).enumerate() {
            let at = self.iterates[index];
            step.force -= stiffnesses[index] * constraint.times(&change);
            step.surplus -= at.surplus / at.force * step.force;
            step.violation += at.violation / (constraint.penalty - at.force) * step.force;
        }
        (change, steps)
    }

    /// The greatest shares of the primal and of the dual steps, up to 1, that leave all within its bounds.
    fn longest_shares(&self, steps: &[Iterate]) -> [f64; 2] {
        let [mut primal, mut dual] = [1.0; 2];
        let limit = |share: &mut f64, room: f64, step: f64| {
            if room + *share * step < 0.0 {
                *share = -room / step;
            }
        };
        for ((constraint, at), step) in self.constraints.iter().zip(&self.iterates).zip(steps) {
            limit(&mut primal, at.surplus, step.surplus);
            limit(&mut primal, at.violation, step.violation);
            limit(&mut dual, at.force, step.force);
            limit(&mut dual, constraint.penalty - at.force, -step.force);
        }
        [primal, dual]
    }

    fn duality_gap(&self, steps: &[Iterate], shares: [f64; 2]) -> f64 {
        let products = self.constraints.iter().zip(&self.iterates).zip(steps).map(|((constraint, at), step)| {
            let Iterate { surplus, violation, force } = at.after(step, shares);
            surplus * force + violation * (constraint.penalty - force)
        });
        products.sum()
    }
}

impl Iterate {
    #[inline(always)]
    fn after(self, step: &Self, [primal, dual]: [f64; 2]) -> Self {
        Self {
            surplus: self.surplus + primal * step.surplus,
            violation: self.violation + primal * step.violation,
            force: self.force + dual * step.force,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn solved(rows: &[([f64; 2], f64, f64)]) -> Vec<f64> {
        let constraint =
            |&([x, y], slack, penalty): &([f64; 2], f64, f64)| Constraint::new([(0, x), (1, y)], slack, penalty);
        maximise_last(2, &rows.iter().map(constraint).collect::<Vec<_>>(), 1e-9, &mut |_| true).unwrap()
    }

    #[test]
    fn finds_the_highest_corner_from_a_start_outside() {
        // y <= 2x - 1, y <= 2 - x and y >= -1.
        let values = solved(&[([2.0, -1.0], -1.0, 100.0), ([-1.0, -1.0], 2.0, 100.0), ([0.0, 1.0], 1.0, 100.0)]);
        assert!((values[0] - 1.0).abs() < 1e-8 && (values[1] - 1.0).abs() < 1e-8, "{values:?}");
    }

    #[test]
    fn of_two_constraints_that_conflict_the_cheaper_gives_way() {
        // x >= 1, x <= 0.25 and y <= x.
        let values = solved(&[([1.0, 0.0], -1.0, 10.0), ([-1.0, 0.0], 0.25, 100.0), ([1.0, -1.0], 0.0, 100.0)]);
        assert!((values[0] - 0.25).abs() < 1e-8 && (values[1] - 0.25).abs() < 1e-8, "{values:?}");
    }
}
