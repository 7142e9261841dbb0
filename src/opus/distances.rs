//! The distance and incompatibility matrices (Definitions 1 and 2).

use rayon::prelude::*;

use super::NoFits;
use crate::tsp::Matrix;

/// Indexed by shape; the diagonal is for two copies of one shape.
pub(crate) struct Distances {
    /// D: the waste inside the hull of the two at their best fit.
    pub waste: Matrix,
    /// GI: that waste as a share of the hull, from 0 to 1.
    pub incompatibility: Matrix,
}

impl Distances {
    pub fn new(no_fits: &NoFits) -> Self {
        let shapes = &no_fits.problem.shapes;
        let least_hull = |low: usize, high: usize| {
            let function = no_fits.between(low, high);
            function.orbits.iter().flat_map(|orbit| &orbit.fits).map(|fit| fit.hull_area).fold(f64::INFINITY, f64::min)
        };
        let hulls: Vec<Vec<f64>> = (0..shapes.len())
            .into_par_iter()
            .map(|high| (0..=high).map(|low| least_hull(low, high)).collect())
            .collect();
        let hull = |a: usize, b: usize| hulls[a.max(b)][a.min(b)];
        let waste = Matrix::from_fn(shapes.len(), |a, b| (hull(a, b) - (shapes[a].area + shapes[b].area)).max(0.0));
        Self { incompatibility: Matrix::from_fn(shapes.len(), |a, b| waste.get(a, b) / hull(a, b)), waste }
    }
}
