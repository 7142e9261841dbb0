//! Lets what is drawn follow what it depicts a moment behind, so that pieces glide instead of jumping.

use crate::geometry::{Bounds, Point, norm};

/// In this many seconds a piece covers all but 1/e of its way.
pub(super) const USUAL_LAG: f64 = 0.11;
/// An orbit would be cut short by more.
pub(super) const ORBIT_LAG: f64 = 0.025;
/// Nearer than this to its place a piece is there: in degrees, and as a share of the view's size.
const ARRIVED: (f64, f64) = (0.3, 3e-4);

/// Where a piece's middle lies, and how it is turned.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Attitude {
    pub centre: Point,
    pub degrees: f64,
}

#[derive(Default)]
pub(super) struct Glide {
    /// By copy, as last drawn.
    drawn: Vec<Option<Attitude>>,
    bounds: Option<Bounds>,
    is_view_moving: bool,
    is_moving: bool,
}

impl Glide {
    pub fn is_moving(&self) -> bool {
        self.is_moving
    }

    /// Whether the view is still far from its bounds, as it is just after one scene has given way to another.
    pub fn is_view_moving(&self) -> bool {
        self.is_view_moving
    }

    /// Covers `share` of the way to these bounds, and returns where the view's are then. Each frame begins with this.
    pub fn follow_bounds(&mut self, target: Bounds, share: f64) -> Bounds {
        let from = self.bounds.filter(|from| from.area().is_finite()).unwrap_or(target);
        let (low, high) = ((from.min - target.min) * (1.0 - share), (from.max - target.max) * (1.0 - share));
        let distance = (norm(low) + norm(high)) / norm(target.size());
        (self.is_moving, self.is_view_moving) = (distance > ARRIVED.1, distance > 0.05);
        *self.bounds.insert(if self.is_moving {
            Bounds { min: target.min + low, max: target.max + high }
        } else {
            target
        })
    }

    /// In place of [`Self::follow_bounds`], while the view must not move under the pointer.
    pub fn hold_bounds(&mut self) {
        (self.is_moving, self.is_view_moving) = (false, false);
    }

    /// Covers `share` of each copy's way to its target, and returns what it still lags behind by.
    /// A copy that was not on view is there at once.
    pub fn follow(&mut self, targets: &[(usize, Attitude)], share: f64) -> Vec<Attitude> {
        let near = ARRIVED.1 * self.bounds.map_or(0.0, |bounds| norm(bounds.size()));
        let before =
            std::mem::replace(&mut self.drawn, vec![None; targets.iter().map(|(copy, _)| copy + 1).max().unwrap_or(0)]);
        let lag_of = |&(copy, target): &(usize, Attitude)| {
            let from = before.get(copy).copied().flatten().unwrap_or(target);
            let centre = (from.centre - target.centre) * (1.0 - share);
            let degrees = ((from.degrees - target.degrees + 180.0).rem_euclid(360.0) - 180.0) * (1.0 - share);
            let is_moving = norm(centre) > near || degrees.abs() > ARRIVED.0;
            let lag = if is_moving { Attitude { centre, degrees } } else { Attitude::default() };
            self.drawn[copy] =
                Some(Attitude { centre: target.centre + lag.centre, degrees: target.degrees + lag.degrees });
            self.is_moving |= is_moving;
            lag
        };
        targets.iter().map(lag_of).collect()
    }
}
