//! Paths as bit strings, and their cost as a QUBO (the paper's Appendix A).

use crate::tsp::Matrix;

/// The qubit that is 1 if the path is at `node` at `step`. Qubit q is bit q of a bit string.
pub(super) fn qubit(nodes: usize, node: usize, step: usize) -> usize {
    node * nodes + step
}

pub(super) fn encode(path: &[usize]) -> u64 {
    path.iter().enumerate().map(|(step, &node)| 1 << qubit(path.len(), node, step)).sum()
}

/// A cost that is quadratic in the bits.
pub(super) struct Qubo {
    pub constant: f64,
    /// The weight of each bit alone.
    pub linear: f64,
    /// The weight of each two different bits together.
    pub pairs: Matrix,
}

impl Qubo {
    /// The path's length, plus `penalty` times the squared surplus of ones at each step and at each node.
    pub fn new(distances: &Matrix, penalty: f64) -> Self {
        let nodes = distances.size();
        let pairs = Matrix::from_fn(nodes * nodes, |a, b| {
            let ((node_a, step_a), (node_b, step_b)) = ((a / nodes, a % nodes), (b / nodes, b % nodes));
            match (node_a == node_b, step_a == step_b) {
                (true, true) => 0.0,
                (true, false) | (false, true) => 2.0 * penalty,
                _ if step_a + 1 == step_b => distances.get(node_a, node_b),
                _ if step_b + 1 == step_a => distances.get(node_b, node_a),
                _ => 0.0,
            }
        });
        Self { constant: 2.0 * nodes as f64 * penalty, linear: -2.0 * penalty, pairs }
    }

    /// The cost of every bit string, in numerical order.
    pub fn costs(&self) -> Vec<f64> {
        let mut costs = vec![self.constant];
        for high in 0..self.pairs.size() {
            // What setting bit `high` adds to each string of lower bits.
            let mut added = vec![self.linear];
            for low in 0..high {
                added.extend_from_within(..);
                added[1 << low..].iter_mut().for_each(|sum| *sum += self.pairs.get(low, high));
            }
            costs.extend_from_within(..);
            costs[1 << high..].iter_mut().zip(added).for_each(|(cost, added)| *cost += added);
        }
        costs
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn costs_are_the_formula_of_appendix_a() {
        let distances = Matrix::from_fn(3, |from, to| if from == to { 0.0 } else { (1 + from + 3 * to) as f64 });
        for (bits, cost) in Qubo::new(&distances, 10.0).costs().into_iter().enumerate() {
            let x = |node, step| (bits >> qubit(3, node, step) & 1) as f64;
            let mut expected = 0.0;
            for i in 0..3 {
                expected += (0..3).map(|j| distances.get(i, j) * (x(i, 0) * x(j, 1) + x(i, 1) * x(j, 2))).sum::<f64>();
                expected += 10.0 * (1.0 - x(0, i) - x(1, i) - x(2, i)).powi(2);
                expected += 10.0 * (1.0 - x(i, 0) - x(i, 1) - x(i, 2)).powi(2);
            }
            assert_eq!(cost, expected, "{bits:09b}");
        }
    }
}
