/// A square matrix of distances.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Matrix {
    size: usize,
    values: Vec<f64>,
}

impl Matrix {
    pub fn from_fn(size: usize, mut value: impl FnMut(usize, usize) -> f64) -> Self {
        Self { size, values: (0..size * size).map(|index| value(index / size, index % size)).collect() }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn get(&self, row: usize, column: usize) -> f64 {
        self.values[row * self.size + column]
    }

    pub fn path_length(&self, path: &[usize]) -> f64 {
        path.windows(2).map(|leg| self.get(leg[0], leg[1])).sum()
    }
}
