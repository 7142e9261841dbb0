use super::Matrix;
use crate::model::{Stop, Stopped};

/// The table for this many nodes takes 38 MB.
pub(super) const MOST_NODES: usize = 18;

/// The lengths of the shortest and the longest path.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extremes {
    shortest: f64,
    longest: f64,
}

impl Extremes {
    pub fn of(distances: &Matrix, stop: &Stop) -> Result<Self, Stopped> {
        let negated = Matrix::from_fn(distances.size(), |from, to| -distances.get(from, to));
        Ok(Self {
            shortest: distances.path_length(&shortest_path(distances, stop)?),
            longest: distances.path_length(&shortest_path(&negated, stop)?),
        })
    }

    /// Eq. 6 of the paper. Where all paths are equally long, each is optimal.
    pub fn optimality(&self, length: f64) -> f64 {
        // A path and its reverse add the same legs in another order.
        let rounding = 1e-12 * self.longest;
        let excess = length - self.shortest;
        if excess <= rounding { 1.0 } else { (1.0 - excess / (self.longest - self.shortest)).max(0.0) }
    }
}

/// Held-Karp for an open path with free ends.
pub(super) fn shortest_path(distances: &Matrix, stop: &Stop) -> Result<Vec<usize>, Stopped> {
    let size = distances.size();
    let members = |set: usize| (0..size).filter(move |node| set >> node & 1 == 1);
    // The shortest path that visits `set` and ends at `last` is at `set * size + last`.
    let mut shortest = vec![0.0; size << size];
    let best_before = |shortest: &[f64], set: usize, next: Option<usize>| {
        let through = |last| shortest[set * size + last] + next.map_or(0.0, |next| distances.get(last, next));
        members(set).map(|last| (last, through(last))).min_by(|a, b| a.1.total_cmp(&b.1))
    };
    for set in 1..1usize << size {
        if set % 1024 == 0 {
            stop.check()?;
        }
        for last in members(set) {
            let before = best_before(&shortest, set & !(1 << last), Some(last));
            shortest[set * size + last] = before.map_or(0.0, |(_, length)| length);
        }
    }

    let mut path = Vec::with_capacity(size);
    let mut remaining = (1 << size) - 1;
    while let Some((node, _)) = best_before(&shortest, remaining, path.last().copied()) {
        path.push(node);
        remaining &= !(1 << node);
    }
    path.reverse();
    Ok(path)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn walks_points_on_a_line_from_end_to_end() {
        let places: [f64; 6] = [4.0, 0.0, 9.0, 1.0, 7.0, 2.5];
        let distances = Matrix::from_fn(6, |a, b| (places[a] - places[b]).abs());
        let path = shortest_path(&distances, &Stop::default()).unwrap();
        assert!(path == [1, 3, 5, 0, 4, 2] || path == [2, 4, 0, 5, 3, 1], "{path:?}");
    }
}
