//! A symmetric positive definite matrix, stored from each row's first non-zero entry, and its Cholesky factor.

pub(super) struct SkylineMatrix {
    /// The first column that each row holds. It holds all from there to the diagonal.
    first_columns: Vec<usize>,
    row_starts: Vec<usize>,
    entries: Vec<f64>,
}

impl SkylineMatrix {
    pub fn new(first_columns: Vec<usize>) -> Self {
        let mut row_starts = vec![0];
        for (row, first) in first_columns.iter().enumerate() {
            row_starts.push(row_starts[row] + row - first + 1);
        }
        Self { entries: vec![0.0; row_starts[first_columns.len()]], first_columns, row_starts }
    }

    /// About how many multiplications it takes to factorise a matrix with these first columns.
    pub fn factorising_cost(first_columns: &[usize]) -> u64 {
        let lengths = first_columns.iter().enumerate().map(|(row, first)| (row - first + 1) as u64);
        let entries: u64 = lengths.sum();
        entries * entries / first_columns.len() as u64 / 2
    }

    pub fn clear(&mut self) {
        self.entries.fill(0.0);
    }

    /// `column` must not exceed `row`.
    #[inline(always)]
    pub fn add(&mut self, row: usize, column: usize, value: f64) {
        self.entries[self.row_starts[row] + column - self.first_columns[row]] += value;
    }

    /// Replaces the matrix by its factor, with the reciprocals on the diagonal.
    pub fn factorise(&mut self) {
        for (row, &first) in self.first_columns.iter().enumerate() {
            let (above, own) = self.entries.split_at_mut(self.row_starts[row]);
            for column in first..row {
                let other = &above[self.row_starts[column]..self.row_starts[column + 1]];
                let shared = column - first.max(self.first_columns[column]);
                let (at, diagonal) = (column - first, other.len() - 1);
                let sum = dot_product(&own[at - shared..at], &other[diagonal - shared..diagonal]);
                own[at] = (own[at] - sum) * other[diagonal];
            }
            let at = row - first;
            let pivot = own[at] - dot_product(&own[..at], &own[..at]);
            // A pivot that rounding has wiped out leaves its variable where it is.
            own[at] = if pivot > 1e-14 * own[at] { pivot.sqrt().recip() } else { 0.0 };
        }
    }

    /// Turns a right-hand side into the solution. The matrix must be factorised.
    pub fn solve(&self, values: &mut [f64]) {
        let row_of = |row: usize| &self.entries[self.row_starts[row]..self.row_starts[row + 1]];
        for (row, &first) in self.first_columns.iter().enumerate() {
            let (entries, diagonal) = row_of(row).split_at(row - first);
            values[row] = (values[row] - dot_product(entries, &values[first..row])) * diagonal[0];
        }
        for (row, &first) in self.first_columns.iter().enumerate().rev() {
            let (entries, diagonal) = row_of(row).split_at(row - first);
            values[row] *= diagonal[0];
            let solved = values[row];
            for (value, entry) in values[first..row].iter_mut().zip(entries) {
                *value -= entry * solved;
            }
        }
    }
}

/// In four separate sums, which the compiler can keep in vectors.
#[inline(always)]
fn dot_product(first: &[f64], second: &[f64]) -> f64 {
    let ((first_fours, first_rest), (second_fours, second_rest)) = (first.as_chunks::<4>(), second.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in first_fours.iter().zip(second_fours) {
        for lane in 0..4 {
            sums[lane] += a[lane] * b[lane];
        }
    }
    let rest: f64 = first_rest.iter().zip(second_rest).map(|(a, b)| a * b).sum();
    (sums[0] + sums[1]) + (sums[2] + sums[3]) + rest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn solves_a_system_with_rows_of_different_lengths() {
        let full = [[4.0, 1.0, 0.0, 2.0], [1.0, 5.0, -1.0, 0.0], [0.0, -1.0, 3.0, 1.0], [2.0, 0.0, 1.0, 6.0]];
        let (first_columns, solution) = ([0, 0, 1, 0], [1.0, -2.0, 3.0, 0.5]);
        let mut matrix = SkylineMatrix::new(first_columns.to_vec());
        for (row, entries) in full.iter().enumerate() {
            for (column, &entry) in entries[..=row].iter().enumerate().skip(first_columns[row]) {
                matrix.add(row, column, entry);
            }
        }
        let mut values = full.map(|row| dot_product(&row, &solution));
        matrix.factorise();
        matrix.solve(&mut values);
        assert!(values.iter().zip(solution).all(|(found, right)| (found - right).abs() < 1e-12), "{values:?}");
    }
}
