//! Packs each kept partition's boxes into relaxed bins and slides the pieces (Algorithm 1, lines 18 to 30).

use std::time::{Duration, Instant};

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;

use super::greedy_packing::Block;
use super::local_optimisation::slide;
use super::rectangle_packing::{self, Rule, Way};
use super::{Packings, Parameters, Partitions};
use crate::geometry::{Board, Problem, Scene, Spot, Window};
use crate::model::Stop;

/// A bin that is too short is lengthened by this factor until the boxes fit.
const LENGTHENING: f64 = 1.03;
/// The keys by which boxes are sorted, largest first, from their length and width.
const ORDERS: [fn(f64, f64) -> f64; 3] = [|length, width| (length * width).sqrt(), |length, _| length, f64::max];
/// Once every order has met every rule, each box's key is scaled at random by up to this share.
const MOST_JITTER: f64 = 0.5;
/// An animation of sliding has about this many scenes at most.
const MOST_SLIDING_SCENES: usize = 240;

/// One way of packing a partition. It holds all that is needed to repeat it.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Trial {
    partition: usize,
    round: u32,
    /// The best length when the round began, at which the bin starts.
    length: i32,
}

/// A valid layout, after local optimisation.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Candidate {
    pub layout: Vec<Spot>,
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
    window: Window,
    spots: Vec<(usize, Spot)>,
}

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
        for round in 0..self.parameters.bins {
            let length = best.first().map_or_else(|| self.problem.least_length(), |candidate| candidate.length);
            let attempt = |&partition: &usize| {
                let (trial, started) = (Trial { partition, round, length }, Instant::now());
                let dropped = self.drop_boxes(trial, stop)?;
                let packed = Instant::now();
                Some((self.slid(trial, &dropped, stop), packed - started, packed.elapsed()))
            };
            for (candidate, packed_in, slid_in) in
                kept.par_iter().with_max_len(1).filter_map(attempt).collect::<Vec<_>>()
            {
                best.extend(candidate);
                (packing, sliding) = (packing + packed_in, sliding + slid_in);
            }
            best.sort_by_key(|candidate| candidate.length);
            best.dedup_by(|a, b| a.layout == b.layout);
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
    pub fn scenes(&self, candidate: &Candidate, stop: &Stop) -> (Vec<Scene>, Vec<Scene>) {
        let Some(dropped) = self.drop_boxes(candidate.trial, stop) else { return Default::default() };
        let layout = self.layout_of(&dropped);
        let length = self.problem.length(&layout);
        let stride = dropped.len().div_ceil(MOST_SLIDING_SCENES);
        let dropping = (1..dropped.len() + 1).rev().step_by(stride).rev().map(|count| Scene {
            spots: dropped[..count].iter().flat_map(|dropped| dropped.spots.iter().copied()).collect(),
            boxes: dropped[..count].iter().map(|dropped| dropped.window).collect(),
            length: Some(length),
            ..Scene::default()
        });

        let mut moves = Vec::new();
        let mut board = Board::new(self.problem, layout.clone());
        let record = |board: &Board, copy: usize| moves.push((copy, board.spots()[copy]));
        slide(&mut board, &self.problem.collider(), self.step, stop, record).ok();
        let mut layout = layout;
        let sliding = moves.chunks(moves.len().div_ceil(MOST_SLIDING_SCENES).max(1)).map(|moves| {
            moves.iter().for_each(|&(copy, spot)| layout[copy] = spot);
            let active = moves.last().map(|&(copy, _)| copy);
            Scene { active, ..Scene::of_layout(&layout, self.problem.length(&layout)) }
        });
        (dropping.collect(), sliding.collect())
    }

    /// `None` if a piece still lies above the fabric.
    fn slid(&self, trial: Trial, dropped: &[Dropped], stop: &Stop) -> Option<Candidate> {
        let mut board = Board::new(self.problem, self.layout_of(dropped));
        // Sliding that is cut short still leaves a layout with no overlap.
        slide(&mut board, &self.problem.collider(), self.step, stop, |_, _| ()).ok();
        let (problem, layout) = (self.problem, board.layout().to_vec());
        let is_inside = |&spot: &Spot| {
            problem.variant(spot.variant).pinned_cell().is_some()
                || Window::around(problem, spot, 0).top <= problem.rows
        };
        layout.iter().all(is_inside).then(|| Candidate { length: problem.length(&layout), layout, trial })
    }

    fn drop_boxes(&self, trial: Trial, stop: &Stop) -> Option<Vec<Dropped>> {
        let problem = self.problem;
        let round = trial.round as usize;
        let mut random =
            Xoshiro256PlusPlus::seed_from_u64(self.seed.rotate_left(40) ^ (trial.partition << 20 | round) as u64);
        let (rule, order) = (Rule::ALL[round % Rule::ALL.len()], ORDERS[round % ORDERS.len()]);
        let varied = round >= Rule::ALL.len() * ORDERS.len();
        // The first bins are as wide as the fabric, so that some layout is always valid.
        let relaxation = if round < Rule::ALL.len() || random.random() { 0.0 } else { random.random::<f64>().powi(2) };
        let jitter = if varied { MOST_JITTER * random.random::<f64>() } else { 0.0 };
        // The rules never leave a box the worse way round, which is sometimes what the whole needs.
        let turns_at_random = varied && random.random_bool(0.25);

        let mut pinned = Vec::new();
        let mut boxes: Vec<(f64, &[usize], Vec<Block>)> = Vec::new();
        for cluster in &self.partitions.all[trial.partition].clusters {
            if let Some(spot) = problem.pinned_spot(problem.shape_of_copy[cluster.copies[0]]) {
                pinned
                    .push(Dropped { window: Window::around(problem, spot, 0), spots: vec![(cluster.copies[0], spot)] });
                continue;
            }
            let block = &self.packings.of_kind[cluster.kind].as_ref()?.block;
            let half_turn = if varied && random.random() { 2 } else { 0 };
            let turned = |quarters: u8| {
                block.turned(problem, quarters ^ half_turn).or_else(|| block.turned(problem, quarters ^ half_turn ^ 2))
            };
            let key = order(block.length.into(), block.width.into()) * (1.0 + jitter * random.random_range(-1.0..1.0));
            let mut ways: Vec<Block> = (0..2).filter_map(turned).collect();
            if ways.len() > 1 && turns_at_random && random.random() {
                ways.remove(random.random_range(0..2));
            }
            boxes.push((key, &cluster.copies, ways));
        }
        boxes.sort_by(|a, b| b.0.total_cmp(&a.0));

        let padded = |block: &Block| {
            // Only a piece on its own has tracks.
            let (spot, [along, across]) = (block.spots[0], problem.variant(block.spots[0].variant).tracks);
            Way {
                tracks: [(along, spot.x), (across, spot.y)],
                ..Way::free(block.length + problem.spacing, block.width + problem.spacing)
            }
        };
        let taken = problem.fixed_spots().map(|spot| Window::around(problem, spot, 0));
        let taken: Vec<_> = taken
            .map(|window| Window { right: window.right + problem.spacing, top: window.top + problem.spacing, ..window })
            .collect();
        let sizes: Vec<Vec<_>> = boxes.iter().map(|(_, _, blocks)| blocks.iter().map(padded).collect()).collect();
        let width =
            (f64::from(problem.rows) * (1.0 + self.parameters.bin_relaxation * relaxation)) as i32 + problem.spacing;
        let lengths = std::iter::successors(Some(f64::from(trial.length + problem.spacing + 1)), |length| {
            Some(length * LENGTHENING)
        });
        let mut bins =
            lengths.take_while(|&length| length < 1e9 && !stop.is_due()).map(|length| (length as i32, width));
        let places = bins.find_map(|bin| rectangle_packing::pack(&sizes, bin, &taken, rule, stop))?;

        let drop = |((_, copies, blocks), (choice, place)): (&(f64, &[usize], Vec<Block>), (usize, Window))| {
            let spots = blocks[choice].spots.iter().map(|spot| Spot {
                x: spot.x + place.left,
                y: spot.y + place.bottom,
                ..*spot
            });
            let window = Window { right: place.right - problem.spacing, top: place.top - problem.spacing, ..place };
            Dropped { window, spots: copies.iter().copied().zip(spots).collect() }
        };
        Some(pinned.into_iter().chain(boxes.iter().zip(places).map(drop)).collect())
    }

    fn layout_of(&self, dropped: &[Dropped]) -> Vec<Spot> {
        let mut layout = vec![Spot::default(); self.problem.copies()];
        dropped.iter().flat_map(|dropped| &dropped.spots).for_each(|&(copy, spot)| layout[copy] = spot);
        layout
    }
}
