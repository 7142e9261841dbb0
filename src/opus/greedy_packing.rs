//! Orders each cluster by a shortest path and packs it into a small box (sections 4.1.3 and 4.1.4).

use rayon::prelude::*;

use super::no_fit::least_hull;
use super::{Distances, NoFits};
use crate::geometry::Pose;
use crate::kernel::{CollisionDetector, GridRect, Position, Problem};
use crate::model::{Error, Stop};
use crate::tsp::{self, Matrix};

/// At most this many orientations of a cluster's first piece are tried.
const MOST_FIRST_ORIENTATIONS: usize = 8;

/// A cluster's members in a box whose lower left corner is cell (0, 0).
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Block {
    /// In the order of the cluster's members.
    pub positions: Vec<Position>,
    pub length: i32,
    pub width: i32,
}

pub(crate) struct Packing {
    /// The waste between each two members, and the path through it. `None` for a piece on its own.
    pub tsp: Option<(Matrix, tsp::Solution)>,
    /// The members in the order in which they were laid: the path or its reverse.
    pub order: Vec<usize>,
    pub block: Block,
}

/// A packing for each kind of cluster, or `None` where it is wider than the fabric or time ran out.
pub(crate) struct Packings {
    pub of_kind: Vec<Option<Packing>>,
    /// How many kinds there was no time for.
    pub skipped: usize,
}

impl Block {
    fn new(problem: &Problem, positions: Vec<Position>) -> Self {
        let around = GridRect::around_all(problem, positions.iter().copied());
        let positions = positions.into_iter().map(|position| Position {
            x: position.x - around.left,
            y: position.y - around.bottom,
            ..position
        });
        Self { positions: positions.collect(), length: around.length(), width: around.width() }
    }

    /// In cells.
    pub fn area(&self) -> i64 {
        i64::from(self.length) * i64::from(self.width)
    }

    /// The block after so many quarter turns, if every member may turn so and it fits the fabric.
    pub(super) fn turned(&self, problem: &Problem, quarters: u8) -> Option<Self> {
        let orientation = Pose::turned(false, 90.0 * f64::from(quarters));
        let rotate = |position: &Position| {
            let from = problem.variant(position.variant);
            let (x, y) = (0..quarters).fold((position.x, position.y), |(x, y), _| (-y, x));
            Some(Position { variant: problem.variant_with(from.shape, from.orientation.then(orientation))?, x, y })
        };
        let block = Self::new(problem, self.positions.iter().map(rotate).collect::<Option<_>>()?);
        (block.width <= problem.rows).then_some(block)
    }
}

impl Packings {
    /// Pieces on their own are always packed, so the first partition is whole whatever `stop` does.
    /// `on_energy` is told the kind, and the index and value of each energy that a quantum solver computes.
    pub fn compute(
        problem: &Problem,
        kinds: &[Vec<usize>],
        fits: Option<(&NoFits, &Distances)>,
        settings: &tsp::Settings,
        seed: u64,
        stop: &Stop,
        on_energy: impl Fn(usize, usize, f64) + Sync,
    ) -> Result<Self, Error> {
        let pack = |kind: usize| -> Result<Option<Packing>, tsp::Failure> {
            let shapes = &kinds[kind];
            let (Some((no_fits, distances)), 2..) = (fits, shapes.len()) else {
                return Ok(pack_alone(problem, shapes[0]));
            };
            stop.check()?;
            let matrix =
                Matrix::from_fn(
                    shapes.len(),
                    |a, b| if a == b { 0.0 } else { distances.waste.get(shapes[a], shapes[b]) },
                );
            // The seed follows the shapes, so a cluster is solved alike whatever other clusters there are.
            let seed = shapes.iter().fold(seed, |seed, &shape| seed.wrapping_mul(1_000_003).wrapping_add(shape as u64));
            let solution =
                tsp::solve_watched(&matrix, settings, seed, stop, &|index, energy| on_energy(kind, index, energy))?;
            let packed = pack_both_directions(no_fits, shapes, &solution.path);
            Ok(packed.map(|(order, block)| Packing { tsp: Some((matrix, solution)), order, block }))
        };
        // Taken in order, so that the early partitions are whole if time runs out.
        let outcomes = (0..kinds.len()).par_bridge().map(|kind| match pack(kind) {
            Ok(packing) => Ok((kind, Some(packing))),
            Err(tsp::Failure::Stopped) => Ok((kind, None)),
            Err(tsp::Failure::Failed(error)) => Err(error),
        });
        let mut outcomes: Vec<_> = outcomes.collect::<Result<_, _>>()?;
        outcomes.sort_by_key(|&(kind, _)| kind);
        let skipped = outcomes.iter().filter(|(_, outcome)| outcome.is_none()).count();
        Ok(Self { of_kind: outcomes.into_iter().map(|(_, outcome)| outcome.flatten()).collect(), skipped })
    }
}

fn pack_alone(problem: &Problem, shape: usize) -> Option<Packing> {
    let blocks = problem.variants_of(shape).map(|variant| Block::new(problem, vec![Position { variant, x: 0, y: 0 }]));
    Some(Packing { tsp: None, order: vec![0], block: blocks.min_by_key(Block::area)? })
}

/// The smallest block from the path and its reverse, with the order that gave it.
fn pack_both_directions(no_fits: &NoFits, shapes: &[usize], path: &[usize]) -> Option<(Vec<usize>, Block)> {
    let problem = &*no_fits.problem;
    let detector = &problem.detector();
    let orders = [path.to_vec(), path.iter().rev().copied().collect()];
    let attempts = orders.iter().flat_map(|order| {
        let firsts = problem.variants_of(shapes[order[0]]);
        firsts.clone().step_by(firsts.len().div_ceil(MOST_FIRST_ORIENTATIONS)).filter_map(move |variant| {
            let mut laid = vec![Position { variant, x: 0, y: 0 }];
            for &member in &order[1..] {
                let boxed = orbit(no_fits, detector, &laid, shapes[member])
                    .into_iter()
                    .map(|position| (position, GridRect::around_all(problem, laid.iter().copied().chain([position]))));
                let fitting = boxed.filter(|(_, around)| around.width() <= problem.rows);
                laid.push(fitting.min_by_key(|(_, around)| i64::from(around.length()) * i64::from(around.width()))?.0);
            }
            let mut positions = laid.clone();
            for (&member, position) in order.iter().zip(laid) {
                positions[member] = position;
            }
            Some((order.clone(), Block::new(problem, positions)))
        })
    });
    attempts.min_by_key(|(_, block)| block.area())
}

/// For each angle about the last piece laid, the no-fit function's place, pushed outward until it is free.
fn orbit(no_fits: &NoFits, detector: &CollisionDetector, laid: &[Position], shape: usize) -> Vec<Position> {
    let problem = detector.problem;
    let previous = laid[laid.len() - 1];
    let frame = problem.variant(previous.variant);
    let function = no_fits.between(frame.shape, shape);
    let variant_after = |orientation: Pose| problem.variant_with(shape, orientation.then(frame.orientation));
    let allowed: Vec<_> = function.orbits.iter().filter(|orbit| variant_after(orbit.orientation).is_some()).collect();
    let place = |angle| {
        let orbit = least_hull(allowed.iter().copied(), angle)?;
        let position_at = no_fits.ray(previous, variant_after(orbit.orientation)?, angle);
        let mut outward = (0..).map(|steps| position_at(orbit.fits[angle].radius + f64::from(steps) * no_fits.step));
        outward.find(|&position| laid.iter().all(|&other| !detector.collide(other, position)))
    };
    (0..no_fits.angles).filter_map(place).collect()
}

/// Shows a packing being made: each piece orbits the one before, and rests a moment in its place. A step holds the
/// members that are laid so far, in the packing's order.
pub(crate) fn orbit_steps(no_fits: &NoFits, packing: &Packing) -> Vec<Vec<Position>> {
    let problem = &*no_fits.problem;
    let detector = problem.detector();
    let laid: Vec<Position> = packing.order.iter().map(|&member| packing.block.positions[member]).collect();
    let mut steps = Vec::new();
    for count in 1..laid.len() {
        let tried = orbit(no_fits, &detector, &laid[..count], problem.variant(laid[count].variant).shape);
        let resting = std::iter::repeat_n(laid[count], no_fits.angles.div_ceil(4));
        steps.extend(tried.into_iter().chain(resting).map(|position| [&laid[..count], &[position]].concat()));
    }
    steps
}
