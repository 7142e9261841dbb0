//! Packs each kept partition's boxes into relaxed bins and slides the pieces (Algorithm 1, lines 18 to 30).

use std::time::{Duration, Instant};

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;

use super::greedy_packing::Block;
use super::local_optimisation::slide;
use super::recipe::{Entry, Recipe};
use super::rectangle_packing::{self, Way};
use super::{Packings, Parameters, Partitions};
use crate::kernel::{GridRect, IndexedLayout, Position, Problem, Snapshot};
use crate::model::Stop;

/// A bin that is too short is lengthened by this factor until the boxes fit.
const LENGTHENING: f64 = 1.03;
/// An animation of sliding has about this many scenes at most.
const MOST_SLIDING_SCENES: usize = 240;

/// One way of packing a partition. It holds all that is needed to repeat it.
#[derive(Clone, Debug, PartialEq)]
struct Trial {
    partition: usize,
    recipe: Recipe,
    /// The best length when the round began, at which the bin starts.
    length: i32,
}

/// A valid layout, after local optimisation.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Candidate {
    pub layout: Vec<Position>,
    pub length: i32,
    trial: Trial,
}

impl Candidate {
    /// An index into [`Partitions::all`].
    pub fn partition(&self) -> usize {
        self.trial.partition
    }
}

pub(crate) struct Outcome {
    /// The shortest layouts, best first.
    pub best: Vec<Candidate>,
    /// How many rounds were finished.
    pub rounds: u32,
    /// The share of the time that went into sliding rather than packing boxes.
    pub sliding_share: f64,
}

/// A cluster's box in the bin, and its copies' spots there.
struct Dropped {
    window: GridRect,
    positions: Vec<(usize, Position)>,
}

/// A cluster's copies, and the ways in which its box may lie.
type Boxed<'a> = (&'a [usize], Vec<Block>);

pub(crate) struct LayoutSearch<'a> {
    pub problem: &'a Problem,
    pub partitions: &'a Partitions,
    pub packings: &'a Packings,
    pub parameters: &'a Parameters,
    /// The sliding step, in cells.
    pub step: i32,
    pub seed: u64,
}

impl LayoutSearch<'_> {
    /// Each round tries one more bin for every partition in `kept`, and then tells `on_round` the best so far.
    pub fn run(&self, kept: &[usize], stop: &Stop, mut on_round: impl FnMut(u32, &Candidate)) -> Outcome {
        let (mut best, mut rounds) = (Vec::<Candidate>::new(), 0);
        let (mut packing, mut sliding) = (Duration::from_nanos(1), Duration::ZERO);
        let mut leaders: Vec<Option<Candidate>> = vec![None; kept.len()];
        for round in 0..self.parameters.bins {
            let length = best.first().map_or_else(
                || self.problem.length_lower_bound(&self.problem.shape_of_copy),
                |candidate| candidate.length,
            );
            let attempt = |(&partition, leader): (&usize, &mut Option<Candidate>)| {
                let started = Instant::now();
                let trial = Trial { partition, recipe: self.recipe(partition, round, leader.as_ref())?, length };
                let dropped = self.drop_boxes(&trial, stop)?;
                let packed = Instant::now();
                let candidate = self.slid(trial, &dropped, stop);
                // A tie takes the lead too, so that the search can drift.
                if candidate
                    .as_ref()
                    .is_some_and(|new| leader.as_ref().is_none_or(|leader| new.length <= leader.length))
                {
                    leader.clone_from(&candidate);
                }
                Some((candidate, packed - started, packed.elapsed()))
            };
            let attempts: Vec<_> = kept.par_iter().zip(&mut leaders).with_max_len(1).filter_map(attempt).collect();
            for (candidate, packed_in, slid_in) in attempts {
                best.extend(candidate);
                (packing, sliding) = (packing + packed_in, sliding + slid_in);
            }
            best.sort_by_key(|candidate| candidate.length);
            best.dedup_by_key(|candidate| (candidate.length, candidate.partition()));
            best.truncate(self.parameters.finalists as usize);
            if stop.is_due() {
                break;
            }
            rounds += 1;
            best.first().inspect(|candidate| on_round(round, candidate));
        }
        Outcome { best, rounds, sliding_share: sliding.div_duration_f64(packing + sliding) }
    }

    /// Makes the candidate again, and returns the scenes of its boxes dropping in and of its pieces sliding.
    pub fn snapshots(&self, candidate: &Candidate, stop: &Stop) -> (Vec<Snapshot>, Vec<Snapshot>) {
        let Some(dropped) = self.drop_boxes(&candidate.trial, stop) else { return Default::default() };
        let layout = self.layout_of(&dropped);
        let length = self.problem.length(&layout);
        let stride = dropped.len().div_ceil(MOST_SLIDING_SCENES);
        let dropping = (1..dropped.len() + 1).rev().step_by(stride).rev().map(|count| Snapshot {
            positions: dropped[..count].iter().flat_map(|dropped| dropped.positions.iter().copied()).collect(),
            boxes: dropped[..count].iter().map(|dropped| dropped.window).collect(),
            length: Some(length),
            ..Snapshot::default()
        });

        let mut moves = Vec::new();
        let mut board = IndexedLayout::new(self.problem, layout.clone());
        let record = |board: &IndexedLayout, copy: usize| moves.push((copy, board.positions()[copy]));
        slide(&mut board, &self.problem.detector(), self.step, stop, record).ok();
        let mut layout = layout;
        let sliding = moves.chunks(moves.len().div_ceil(MOST_SLIDING_SCENES).max(1)).map(|moves| {
            moves.iter().for_each(|&(copy, position)| layout[copy] = position);
            let active = moves.last().map(|&(copy, _)| copy);
            Snapshot { active, ..Snapshot::of_layout(&layout, self.problem.length(&layout)) }
        });
        (dropping.collect(), sliding.collect())
    }

    /// `None` if a piece still lies above the fabric.
    fn slid(&self, trial: Trial, dropped: &[Dropped], stop: &Stop) -> Option<Candidate> {
        let mut board = IndexedLayout::new(self.problem, self.layout_of(dropped));
        // Sliding that is cut short still leaves a layout with no overlap.
        slide(&mut board, &self.problem.detector(), self.step, stop, |_, _| ()).ok();
        let (problem, layout) = (self.problem, board.layout().to_vec());
        let is_inside = |&position: &Position| {
            problem.variant(position.variant).pinned_cell().is_some()
                || GridRect::around(problem, position, 0).top <= problem.rows
        };
        layout.iter().all(is_inside).then(|| Candidate { length: problem.length(&layout), layout, trial })
    }

    fn recipe(&self, partition: usize, round: u32, leader: Option<&Candidate>) -> Option<Recipe> {
        let clusters = self.partitions.all[partition].clusters.iter();
        let blocks: Option<Vec<_>> =
            clusters.map(|cluster| Some(&self.packings.of_kind[cluster.kind].as_ref()?.block)).collect();
        let mut random =
            Xoshiro256PlusPlus::seed_from_u64(self.seed.rotate_left(40) ^ (partition as u64) << 20 ^ u64::from(round));
        Some(Recipe::for_round(round as usize, &blocks?, leader.map(|leader| &leader.trial.recipe), &mut random))
    }

    fn drop_boxes(&self, trial: &Trial, stop: &Stop) -> Option<Vec<Dropped>> {
        let (problem, &Recipe { rule, relaxation, .. }) = (self.problem, &trial.recipe);
        let (mut pinned, mut boxes) = (Vec::new(), Vec::<Boxed>::new());
        for &Entry { cluster, half_turn, quarter_turn } in &trial.recipe.boxes {
            let cluster = &self.partitions.all[trial.partition].clusters[cluster];
            if let Some(position) = problem.pinned_position(problem.shape_of_copy[cluster.copies[0]]) {
                pinned.push(Dropped {
                    window: GridRect::around(problem, position, 0),
                    positions: vec![(cluster.copies[0], position)],
                });
                continue;
            }
            let (block, half) = (&self.packings.of_kind[cluster.kind].as_ref()?.block, 2 * u8::from(half_turn));
            let turned = |quarter: u8| {
                block.turned(problem, quarter ^ half).or_else(|| block.turned(problem, quarter ^ half ^ 2))
            };
            let mut ways: Vec<Block> = (0..2).filter_map(turned).collect();
            if let (Some(takes_turn), 2) = (quarter_turn, ways.len()) {
                ways.remove(usize::from(!takes_turn));
            }
            boxes.push((&cluster.copies, ways));
        }

        let padded = |block: &Block| {
            // Only a piece on its own has tracks.
            let (position, [along, across]) =
                (block.positions[0], problem.variant(block.positions[0].variant).constraints);
            Way {
                constraints: [(along, position.x), (across, position.y)],
                ..Way::free(block.length + problem.spacing, block.width + problem.spacing)
            }
        };
        let taken = problem.fixed_positions().map(|position| GridRect::around(problem, position, 0));
        let taken: Vec<_> = taken
            .map(|window| GridRect {
                right: window.right + problem.spacing,
                top: window.top + problem.spacing,
                ..window
            })
            .collect();
        let sizes: Vec<Vec<_>> = boxes.iter().map(|(_, blocks)| blocks.iter().map(padded).collect()).collect();
        let width =
            (f64::from(problem.rows) * (1.0 + self.parameters.bin_relaxation * relaxation)) as i32 + problem.spacing;
        let lengths = std::iter::successors(Some(f64::from(trial.length + problem.spacing + 1)), |length| {
            Some(length * LENGTHENING)
        });
        let mut bins =
            lengths.take_while(|&length| length < 1e9 && !stop.is_due()).map(|length| (length as i32, width));
        let places = bins.find_map(|bin| rectangle_packing::pack(&sizes, bin, &taken, rule, stop))?;

        let drop = |((copies, blocks), (choice, place)): (&Boxed, (usize, GridRect))| {
            let positions = blocks[choice].positions.iter().map(|position| Position {
                x: position.x + place.left,
                y: position.y + place.bottom,
                ..*position
            });
            let window = GridRect { right: place.right - problem.spacing, top: place.top - problem.spacing, ..place };
            Dropped { window, positions: copies.iter().copied().zip(positions).collect() }
        };
        Some(pinned.into_iter().chain(boxes.iter().zip(places).map(drop)).collect())
    }

    fn layout_of(&self, dropped: &[Dropped]) -> Vec<Position> {
        let mut layout = vec![Position::default(); self.problem.copies()];
        dropped.iter().flat_map(|dropped| &dropped.positions).for_each(|&(copy, position)| layout[copy] = position);
        layout
    }
}
