//! The no-fit function (Eq. 1): how near one piece can come to another from each direction.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use rayon::prelude::*;

use crate::geometry::{Hull, Point, Pose, point};
use crate::kernel::{CollisionDetector, Position, Problem};
use crate::model::{Stop, Stopped};

/// A pair of shapes keeps at most this many relative orientations, thinned out evenly.
const MOST_RELATIVE_ORIENTATIONS: usize = 48;
/// All no-fit functions together keep at most this many fits: 320 MB.
const MOST_FITS: usize = 20_000_000;
/// Where orbit angles are thinned out, a multiple of this many is kept, so that every 45 degrees stays among them.
const FEWEST_ANGLES: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Fit {
    /// Between the two centroids.
    pub radius: f64,
    pub hull_area: f64,
}

/// The second piece's path around the first, in one relative orientation.
#[derive(Clone, Debug)]
pub(crate) struct Orbit {
    /// In the first piece's frame.
    pub orientation: Pose,
    /// One for each of the equally spaced angles, counter-clockwise from the first piece's x axis.
    pub fits: Vec<Fit>,
}

/// All orbits are kept, since which relative orientations are allowed depends on how the first piece lies.
#[derive(Clone, Debug)]
pub(crate) struct NoFit {
    pub orbits: Vec<Orbit>,
}

impl NoFit {
    /// The paper's NFF(θ): the orbit with the least hull at this angle.
    pub fn best_at(&self, angle: usize) -> &Orbit {
        least_hull(self.orbits.iter(), angle).unwrap_or(&self.orbits[0])
    }

    /// The angle with the least hull of all (Eq. 2).
    pub fn best_angle(&self) -> usize {
        let hull_area = |angle: usize| self.best_at(angle).fits[angle].hull_area;
        (0..self.orbits[0].fits.len()).min_by(|&a, &b| hull_area(a).total_cmp(&hull_area(b))).unwrap_or(0)
    }

    /// The function of the swapped pair (Eq. 5), unless a relative orientation falls between the orbit angles.
    fn swapped(&self) -> Option<Self> {
        let swap = |orbit: &Orbit| {
            let count = orbit.fits.len();
            // Seen from the second piece, the first lies the opposite way, and in the second's frame.
            let shift = (180.0 + orbit.orientation.rotation_deg) / 360.0 * count as f64;
            let source =
                |angle: usize| shift.round() as usize + if orbit.orientation.reflected { count - angle } else { angle };
            let fits = (0..count).map(|angle| orbit.fits[source(angle) % count]).collect();
            ((shift - shift.round()).abs() < 1e-9).then(|| Orbit { orientation: orbit.orientation.inverse(), fits })
        };
        Some(Self { orbits: self.orbits.iter().map(swap).collect::<Option<_>>()? })
    }
}

pub(super) fn least_hull<'a>(orbits: impl Iterator<Item = &'a Orbit>, angle: usize) -> Option<&'a Orbit> {
    orbits.min_by(|a, b| a.fits[angle].hull_area.total_cmp(&b.fits[angle].hull_area))
}

/// The no-fit functions of all pairs of shapes. Equal pieces are one shape, and each pair is kept one way round.
pub(crate) struct NoFits {
    pub problem: Arc<Problem>,
    pub angles: usize,
    /// The radius grows by this much at a time.
    pub step: f64,
    /// Row by row of the lower triangle.
    functions: Vec<NoFit>,
}

impl NoFits {
    pub fn compute(problem: &Arc<Problem>, angles: usize, step: f64, stop: &Stop) -> Result<Self, Stopped> {
        let mut all = Self::none_yet(problem, angles, step);
        let pairs: Vec<_> = shape_pairs(problem).collect();
        let compute = |&(first, second): &(usize, usize)| all.function(first, second, stop);
        all.functions = pairs.par_iter().map(compute).collect::<Result<_, _>>()?;
        Ok(all)
    }

    /// The most angles, up to those wanted, that fit in memory and can be computed before `stop` falls due.
    pub fn affordable_angles(problem: &Arc<Problem>, wanted: usize, step: f64, stop: &Stop) -> Option<usize> {
        let shapes = problem.shapes.len();
        let pairs = shapes * (shapes + 1) / 2;
        let mut most = MOST_FITS / (pairs * (problem.variants.len() / shapes).min(MOST_RELATIVE_ORIENTATIONS));
        if let Some(deadline) = stop.deadline {
            // A sample timed twice tells the cost of the tables, paid once, from that of the angles.
            let trial = Self::none_yet(problem, wanted, step);
            let sample: Vec<_> =
                (0..pairs.min(16)).map(|k| (k * 7919 % shapes, (k * 104_729 + k / shapes) % shapes)).collect();
            let time = || {
                let started = Instant::now();
                sample.iter().try_for_each(|&(first, second)| trial.function(first, second, stop).map(drop)).ok()?;
                Some(started.elapsed().mul_f64(pairs as f64 / (sample.len() * rayon::current_num_threads()) as f64))
            };
            let (cold, warm) = (time()?, time()?.max(Duration::from_nanos(1)));
            let spare = deadline.saturating_duration_since(Instant::now()).saturating_sub(cold.saturating_sub(warm));
            most = most.min((0.8 * spare.div_duration_f64(warm) * wanted as f64) as usize);
        }
        if most >= wanted { Some(wanted) } else { Some(most - most % FEWEST_ANGLES).filter(|&angles| angles > 0) }
    }

    /// The function of `second` orbiting `first`.
    pub fn between(&self, first: usize, second: usize) -> Cow<'_, NoFit> {
        let (low, high) = (first.min(second), first.max(second));
        let kept = &self.functions[high * (high + 1) / 2 + low];
        if first == low {
            return Cow::Borrowed(kept);
        }
        let swapped = kept.swapped().or_else(|| self.function(first, second, &Stop::default()).ok());
        swapped.map_or(Cow::Borrowed(kept), Cow::Owned)
    }

    /// The unit vector of an angle, in the first piece's frame.
    pub fn direction(&self, angle: usize) -> Point {
        Pose::turned(false, 360.0 * angle as f64 / self.angles as f64).apply(point(1.0, 0.0))
    }

    /// The pose that takes the second shape to its place on an orbit, in the first shape's frame.
    pub fn pose_on(&self, first: usize, second: usize, orbit: &Orbit, angle: usize) -> Pose {
        let [first, second] = [first, second].map(|shape| self.problem.shapes[shape].centroid);
        orbit
            .orientation
            .shifted(first + self.direction(angle) * orbit.fits[angle].radius - orbit.orientation.apply(second))
    }

    /// The positions of `variant` on the ray from `fixed`, by the radius between the centroids.
    pub(super) fn ray(&self, fixed: Position, variant: u32, angle: usize) -> impl Fn(f64) -> Position {
        let problem = &self.problem;
        let centre_from_centroid = |variant: u32| {
            let variant = problem.variant(variant);
            variant.centre - variant.orientation.apply(problem.shapes[variant.shape].centroid)
        };
        let origin = (centre_from_centroid(variant) - centre_from_centroid(fixed.variant)) / problem.cell;
        let direction = problem.variant(fixed.variant).orientation.apply(self.direction(angle)) / problem.cell;
        // Shifted to be positive, since truncating is much cheaper than rounding.
        let nearest = |cells: f64| (cells + 1_000_000.5) as i32 - 1_000_000;
        move |radius| {
            let offset = origin + direction * radius;
            Position { variant, x: fixed.x + nearest(offset.x), y: fixed.y + nearest(offset.y) }
        }
    }

    fn none_yet(problem: &Arc<Problem>, angles: usize, step: f64) -> Self {
        Self { problem: Arc::clone(problem), angles, step: step.max(problem.cell), functions: Vec::new() }
    }

    fn function(&self, first: usize, second: usize, stop: &Stop) -> Result<NoFit, Stopped> {
        let detector = self.problem.detector();
        let orbit = |(fixed, moving)| stop.check().map(|()| self.orbit(&detector, fixed, moving));
        let orientations = relative_orientations(&self.problem, first, second);
        Ok(NoFit { orbits: orientations.into_iter().map(orbit).collect::<Result<_, _>>()? })
    }

    fn orbit(&self, detector: &CollisionDetector, fixed: u32, moving: u32) -> Orbit {
        let problem = &*self.problem;
        let orientation = relative_orientation(problem, fixed, moving);
        let [first, second] = [fixed, moving].map(|variant| &problem.shapes[problem.variant(variant).shape]);
        let turned_hull = Hull::of(orientation.apply_all(&second.hull.ring()));
        let concentric = first.centroid - orientation.apply(second.centroid);
        let pair = detector.no_fit_polygon(fixed, moving);
        let mut scratch = Vec::new();
        let fit = |angle| {
            let position_at = self.ray(Position { variant: fixed, x: 0, y: 0 }, moving, angle);
            let is_free = |radius: &f64| !pair.collides(position_at(*radius).x, position_at(*radius).y);
            let radius = (0..).map(|steps| f64::from(steps) * self.step).find(is_free).unwrap_or(0.0);
            let shift = concentric + self.direction(angle) * radius;
            Fit { radius, hull_area: first.hull.joint_area(&turned_hull, shift, &mut scratch) }
        };
        Orbit { orientation, fits: (0..self.angles).map(fit).collect() }
    }
}

fn shape_pairs(problem: &Problem) -> impl Iterator<Item = (usize, usize)> {
    (0..problem.shapes.len()).flat_map(|high| (0..=high).map(move |low| (low, high)))
}

fn relative_orientation(problem: &Problem, fixed: u32, moving: u32) -> Pose {
    problem.variant(moving).orientation.then(problem.variant(fixed).orientation.inverse())
}

/// One pair of variants for each relative orientation that the two shapes can have.
fn relative_orientations(problem: &Problem, first: usize, second: usize) -> Vec<(u32, u32)> {
    let mut by_orientation = BTreeMap::new();
    for fixed in problem.variants_of(first) {
        for moving in problem.variants_of(second) {
            let orientation = relative_orientation(problem, fixed, moving);
            let microdegrees = (orientation.rotation_deg * 1e6).round() as u32 % 360_000_000;
            by_orientation.entry((orientation.reflected, microdegrees)).or_insert((fixed, moving));
        }
    }
    let stride = by_orientation.len().div_ceil(MOST_RELATIVE_ORIENTATIONS);
    by_orientation.into_values().step_by(stride).collect()
}
