//! The move nearest to the one wanted, among those that some straight limits allow.

use crate::geometry::{Point, dot, point};

/// Limits whose directions differ by less than this, in radians, count as parallel.
const PARALLEL: f64 = 1e-9;

/// The moves that go at least `least` along the unit vector `normal`.
#[derive(Clone, Copy, Debug)]
pub(super) struct HalfPlane {
    pub normal: Point,
    pub least: f64,
}

impl HalfPlane {
    /// How far the move falls short of it; negative for one that is allowed.
    pub fn shortfall(self, by: Point) -> f64 {
        self.least - dot(self.normal, by)
    }
}

/// Seidel's method: a limit that the best move so far breaks by more than `slack` holds the next best on its edge.
/// `None` if no move keeps them all.
pub(super) fn nearest_within(wanted: Point, limits: &[HalfPlane], slack: f64) -> Option<Point> {
    let mut best = wanted;
    for (count, limit) in limits.iter().enumerate() {
        if limit.shortfall(best) <= slack {
            continue;
        }
        let (on_edge, along) = (limit.normal * limit.least, point(-limit.normal.y, limit.normal.x));
        let (mut low, mut high) = (f64::NEG_INFINITY, f64::INFINITY);
        for earlier in &limits[..count] {
            let (rate, missing) = (dot(earlier.normal, along), earlier.shortfall(on_edge) - slack);
            if rate > PARALLEL {
                low = low.max(missing / rate);
            } else if rate < -PARALLEL {
                high = high.min(missing / rate);
            } else if missing > 0.0 {
                return None;
            }
        }
        if low > high {
            return None;
        }
        best = on_edge + along * dot(wanted, along).clamp(low, high);
    }
    Some(best)
}
