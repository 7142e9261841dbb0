//! Packs each kept partition's boxes into relaxed bins and slides the pieces (Algorithm 1, lines 18 to 30).

use std::time::{Duration, Instant};

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;

use super::greedy_packing::Block;
use super::local_optimisation::slide;
use super::recipe::{Entry, Recipe};
use super::rectangle_packing::{self, BoxVariant};
use super::{Packings, Parameters, Partitions};
use crate::kernel::{GridRect, IndexedLayout, Position, Problem, Snapshot};
use crate::model::Stop;

/// A bin that is too short is lengthened by this factor until the boxes fit.
const LENGTHENING: f64 = 1.03;
const MOST_SLIDING_SNAPSHOTS: usize = 160;

/// One way of packing a partition. It holds all that is needed to repeat it.
#[derive(Clone, Debug, PartialEq)]
struct Trial {
    partition: usize,
    recipe: Recipe,
    /// The best length when the round began, at which the bin starts.
    length: i32,
}

/// A feasible layout, after local optimisation.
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

/// A cluster's box in the bin, and its copies' positions there.
#[derive(Clone)]
pub(crate) struct PackedBox {
    pub rect: GridRect,
    pub positions: Vec<(usize, Position)>,
}

/// A cluster's copies, and its block in each orientation that may be packed.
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
        // Each partition's best candidate, whose recipe the later rounds vary.
        let mut leaders: Vec<Option<Candidate>> = vec![None; kept.len()];
        for round in 0..self.parameters.bins {
            let length = best.first().map_or_else(
                || self.problem.length_lower_bound(&self.problem.shape_of_copy),
                |candidate| candidate.length,
            );
            let attempt = |(&partition, leader): (&usize, &mut Option<Candidate>)| {
                let started = Instant::now();
                let trial = Trial { partition, recipe: self.recipe(partition, round, leader.as_ref())?, length };
                let packed_boxes = self.pack_boxes(&trial, stop)?;
                let packed = Instant::now();
                let candidate = self.slid(trial, &packed_boxes, stop);
                // A tie takes the lead too, so that the search can drift.
                if let Some(new) = &candidate
                    && leader.as_ref().is_none_or(|leader| new.length <= leader.length)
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
            if let Some(candidate) = best.first() {
                on_round(round, candidate);
            }
        }
        Outcome { best, rounds, sliding_share: sliding.div_duration_f64(packing + sliding) }
    }

    /// The candidate's boxes as they lay in the bin, in the order in which they were packed. Empty if time ran out.
    pub fn boxes_of(&self, candidate: &Candidate, stop: &Stop) -> Vec<PackedBox> {
        self.pack_boxes(&candidate.trial, stop).unwrap_or_default()
    }

    /// Slides the pieces out of these boxes again, this time recording it.
    pub fn sliding_snapshots(&self, packed_boxes: &[PackedBox], stop: &Stop) -> Vec<Snapshot> {
        let layout = self.layout_of(packed_boxes);
        let mut moves = Vec::new();
        let mut indexed = IndexedLayout::new(self.problem, layout.clone());
        let record = |indexed: &IndexedLayout, copy: usize| moves.push((copy, indexed.positions()[copy]));
        slide(&mut indexed, &self.problem.detector(), self.step, stop, record).ok();
        // The pieces rest a moment in their boxes' places, or the first moves would be over before they are seen.
        let unmoved = Snapshot::of_layout(&layout, self.problem.length(&layout));
        let resting = std::iter::repeat_n(unmoved, moves.len().min(MOST_SLIDING_SNAPSHOTS).div_ceil(3));
        let mut layout = layout;
        let sliding = moves.chunks(moves.len().div_ceil(MOST_SLIDING_SNAPSHOTS).max(1)).map(|moves| {
            for &(copy, position) in moves {
                layout[copy] = position;
            }
            let active = moves.last().map(|&(copy, _)| copy);
            Snapshot { active, ..Snapshot::of_layout(&layout, self.problem.length(&layout)) }
        });
        resting.chain(sliding).collect()
    }

    /// The candidate after local optimisation; `None` if a piece then still lies above the strip.
    fn slid(&self, trial: Trial, packed_boxes: &[PackedBox], stop: &Stop) -> Option<Candidate> {
        let mut indexed = IndexedLayout::new(self.problem, self.layout_of(packed_boxes));
        // Sliding that is cut short still leaves a layout with no overlap.
        slide(&mut indexed, &self.problem.detector(), self.step, stop, |_, _| ()).ok();
        let (problem, layout) = (self.problem, indexed.without_obstacles().to_vec());
        let is_inside = |&position: &Position| {
            !problem.variant(position.variant).is_movable()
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

    fn pack_boxes(&self, trial: &Trial, stop: &Stop) -> Option<Vec<PackedBox>> {
        let (problem, &Recipe { rule, relaxation, .. }) = (self.problem, &trial.recipe);
        let (mut pinned, mut boxes) = (Vec::new(), Vec::<Boxed>::new());
        for &Entry { cluster, half_turn, quarter_turn } in &trial.recipe.boxes {
            let cluster = &self.partitions.all[trial.partition].clusters[cluster];
            if let Some(position) = problem.pinned_position(problem.shape_of_copy[cluster.copies[0]]) {
                pinned.push(PackedBox {
                    rect: GridRect::around(problem, position, 0),
                    positions: vec![(cluster.copies[0], position)],
                });
                continue;
            }
            let (block, half) = (&self.packings.of_kind[cluster.kind].as_ref()?.block, 2 * u8::from(half_turn));
            let turned = |quarter: u8| {
                block.turned(problem, quarter ^ half).or_else(|| block.turned(problem, quarter ^ half ^ 2))
            };
            let mut variants: Vec<Block> = (0..2).filter_map(turned).collect();
            if let (Some(takes_turn), 2) = (quarter_turn, variants.len()) {
                variants.remove(usize::from(!takes_turn));
            }
            boxes.push((&cluster.copies, variants));
        }

        let padded = |block: &Block| {
            // Constrained pieces join no cluster, so the first member's constraints are the block's.
            let position = block.positions[0];
            let [along, across] = problem.variant(position.variant).constraints;
            BoxVariant {
                constraints: [(along, position.x), (across, position.y)],
                ..BoxVariant::free(block.length + problem.spacing, block.width + problem.spacing)
            }
        };
        let taken = problem.fixed_positions().map(|position| GridRect::around(problem, position, 0));
        let taken: Vec<_> = taken
            .map(|rect| GridRect { right: rect.right + problem.spacing, top: rect.top + problem.spacing, ..rect })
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

        let in_bin = |((copies, blocks), (choice, place)): (&Boxed, (usize, GridRect))| {
            let positions = blocks[choice].positions.iter().map(|position| Position {
                x: position.x + place.left,
                y: position.y + place.bottom,
                ..*position
            });
            let rect = GridRect { right: place.right - problem.spacing, top: place.top - problem.spacing, ..place };
            PackedBox { rect, positions: copies.iter().copied().zip(positions).collect() }
        };
        Some(pinned.into_iter().chain(boxes.iter().zip(places).map(in_bin)).collect())
    }

    fn layout_of(&self, packed_boxes: &[PackedBox]) -> Vec<Position> {
        let mut layout = vec![Position::default(); self.problem.copies()];
        for &(copy, position) in packed_boxes.iter().flat_map(|packed| &packed.positions) {
            layout[copy] = position;
        }
        layout
    }
}
