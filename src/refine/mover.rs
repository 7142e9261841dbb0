//! A layout of fixed length whose copies may collide, and the moves that make their collisions cheaper.

use rand::RngExt;

use super::Random;
use super::links::Links;
use super::plan::Phase;
use super::price::Price;
use super::probe::{Judged, Probe, Tools};
use super::tuning::{
    EXCHANGE_GAIN, HOPELESS, MOST_UNLIKENESS, PARTNERS_DRAWN, ROAMING_SIZE, WORTH_A_SURVEY, WORTH_AN_EXCHANGE,
};
use crate::kernel::{CollisionDetector, GridRect, IndexedLayout, Position, Problem, Variant};

pub(super) struct Mover<'a> {
    problem: &'a Problem,
    pub board: IndexedLayout<'a>,
    pub length: i32,
    pub links: Links,
    pub tools: Tools,
    phase: Phase,
    /// For each shape, the variants that its copies may jump into.
    ways: Vec<Vec<u32>>,
    /// The copies from this one on have had their collisions found.
    linked_from: usize,
    /// For each copy, what its best spot elsewhere has lately cost.
    elsewhere: Vec<f32>,
    overlaps: Vec<(usize, f32)>,
}

impl<'a> Mover<'a> {
    /// It holds no layout until one with this many copies is loaded.
    pub fn new(problem: &'a Problem, copies: usize, phase: Phase, random: Random) -> Self {
        let positions = copies + problem.obstacles.len();
        Self {
            problem,
            board: IndexedLayout::new(problem, Vec::new()),
            length: 0,
            links: Links::new(positions),
            tools: Tools::new(problem, positions, random),
            phase,
            ways: (0..problem.shapes.len()).map(|shape| phase.ways_of(problem, shape)).collect(),
            linked_from: 0,
            elsewhere: vec![0.0; copies],
            overlaps: Vec::new(),
        }
    }

    /// Takes up a layout that lies within `length`, and forgets all weights. [`Self::link_next`] must follow.
    pub fn load(&mut self, layout: Vec<Position>, length: i32) {
        (self.linked_from, self.length) = (layout.len(), length);
        self.board = IndexedLayout::new(self.problem, layout);
        self.links.clear();
    }

    /// Finds the collisions of one more copy, unless all are known. One at a time, since it may build tables.
    pub fn link_next(&mut self, detector: &CollisionDetector) -> bool {
        let Some(copy) = self.linked_from.checked_sub(1) else { return false };
        self.linked_from = copy;
        self.tools.work += 1;
        // What cannot move has been judged by the verifier already.
        if self.is_loose(copy) {
            self.update_links(detector, copy);
        }
        true
    }

    pub fn is_loose(&self, copy: usize) -> bool {
        self.variant_of(copy).pinned_cell().is_none()
    }

    /// Moves a colliding copy nearby, or far off, or exchanges it with another: whichever first costs little enough.
    pub fn improve(&mut self, detector: &CollisionDetector, copy: usize) {
        let found = self.best_spot(detector, copy);
        if found.position != self.board.positions()[copy] {
            self.board.place(copy, found.position);
            self.update_links(detector, copy);
        }
        if self.phase.roams
            && found.cost > WORTH_AN_EXCHANGE * self.elsewhere[copy]
            && let Some(other) = self.partner_for(copy)
        {
            self.exchange(detector, copy, other);
        }
    }

    fn best_spot(&mut self, detector: &CollisionDetector, copy: usize) -> Judged {
        let (problem, own) = (self.problem, self.variant_of(copy));
        let mut best = Judged { position: self.board.positions()[copy], cost: self.links.cost_of(copy, None) };
        let mut probe =
            Probe::new(&mut self.tools, (&self.board, detector, self.length), self.links.of(copy), [copy; 2]);
        // A spot that costs the same is taken too, so that copies drift along their neighbours.
        best = probe
            .descend(best.position, best.cost, f32::INFINITY)
            .filter(|near| near.cost <= 1.001 * best.cost)
            .unwrap_or(best);
        let holds = |&variant: &u32| problem.variant(variant).least_end <= self.length;
        let keeps_to_steps = self.phase.free_step_deg.is_some() && problem.shapes[own.shape].rotates_freely;
        if best.cost > 0.0
            && !keeps_to_steps
            && probe.tools.random.random()
            && let Some(variant) = problem.tilted(best.position.variant, probe.tools.random.random()).filter(holds)
        {
            let start = problem.turned_in_place(best.position, variant);
            best = probe
                .descend(start, best.cost, HOPELESS * best.cost)
                .filter(|tilted| tilted.cost < best.cost)
                .unwrap_or(best);
        }

        let elsewhere = &mut self.elsewhere[copy];
        // Small copies find holes so easily that they would never make the large ones yield.
        let stays = probe.tools.random.random::<f32>() * ROAMING_SIZE * probe.tools.largest > own.size;
        if !self.phase.roams || stays || best.cost <= WORTH_A_SURVEY * *elsewhere {
            return best;
        }
        let variants = &self.ways[own.shape];
        let (count, mut least) = (variants.len(), f32::INFINITY);
        let (first, ways) = (probe.tools.random.random_range(0..count), count.min(2));
        for variant in (0..ways).map(|way| variants[(first + way * count / ways) % count]).filter(holds) {
            let Some(start) = probe.cost_map(variant, best.position) else { continue };
            least = least.min(start.cost);
            if start.cost < best.cost {
                // Under heavy weights the present cost would be too coarse a scale.
                let scale = best.cost.min(2.0 * start.cost + 6.0 * own.size * probe.stride(variant) as f32);
                best = probe
                    .descend(start.position, scale, HOPELESS * best.cost)
                    .filter(|far| far.cost < best.cost)
                    .unwrap_or(best);
            }
        }
        *elsewhere += 0.1 * (least.min(2.0 * *elsewhere + own.size) - *elsewhere);
        best
    }

    /// Of a few copies drawn at random, the most alike that has another shape.
    fn partner_for(&mut self, copy: usize) -> Option<usize> {
        let (own, mut best) = (self.variant_of(copy), (None, f32::INFINITY));
        for _ in 0..PARTNERS_DRAWN {
            let other = self.tools.random.random_range(0..self.elsewhere.len());
            let shape = self.variant_of(other).shape;
            if shape != own.shape
                && self.is_loose(other)
                && let Some((_, unlikeness)) = self.likest(shape, own)
                && unlikeness < best.1
            {
                best = (Some(other), unlikeness);
            }
        }
        best.0.filter(|_| best.1 < MOST_UNLIKENESS * own.size)
    }

    /// Lets two copies change places if that costs less. The weights stay with the places: if they went with the
    /// copies, near twins would swap for ever to be rid of them.
    fn exchange(&mut self, detector: &CollisionDetector, copy: usize, other: usize) -> Option<()> {
        let (here, there) = (self.board.positions()[copy], self.board.positions()[other]);
        let before = EXCHANGE_GAIN * (self.links.cost_of(copy, None) + self.links.cost_of(other, Some(copy)));
        if before == 0.0 {
            return None;
        }
        let arriving =
            Position { variant: self.likest(self.variant_of(other).shape, self.variant_of(copy))?.0, ..here };
        let leaving =
            Position { variant: self.likest(self.variant_of(copy).shape, self.variant_of(other))?.0, ..there };
        let arrived = self.settle(detector, copy, [copy, other], arriving, before)?;
        // For the trial each number stands for a place, so that the links apply as they are.
        self.board.place(copy, arrived.position);
        let Some(left) = self.settle(detector, other, [other; 2], leaving, before - arrived.cost) else {
            self.board.place(copy, here);
            return None;
        };
        self.board.place(copy, left.position);
        self.board.place(other, arrived.position);
        self.links.exchange(copy, other);
        self.update_links(detector, copy);
        self.update_links(detector, other);
        Some(())
    }

    /// A spot near `start` that costs less than `limit` under the weights of `place`.
    fn settle(
        &mut self,
        detector: &CollisionDetector,
        place: usize,
        lifted: [usize; 2],
        start: Position,
        limit: f32,
    ) -> Option<Judged> {
        let mut probe = Probe::new(&mut self.tools, (&self.board, detector, self.length), self.links.of(place), lifted);
        probe.descend(start, limit, limit).filter(|settled| settled.cost < limit)
    }

    /// The shape's variant that best stands in for `model`, and by how many cells they differ.
    fn likest(&self, shape: usize, model: &Variant) -> Option<(u32, f32)> {
        let fitting =
            self.ways[shape].iter().copied().filter(|&variant| self.problem.variant(variant).least_end <= self.length);
        fitting
            .map(|variant| (variant, self.problem.variant(variant).unlikeness(model)))
            .min_by(|a, b| a.1.total_cmp(&b.1))
    }

    fn variant_of(&self, copy: usize) -> &'a Variant {
        self.problem.variant(self.board.positions()[copy].variant)
    }

    fn update_links(&mut self, detector: &CollisionDetector, copy: usize) {
        let (problem, positions) = (self.problem, self.board.positions());
        let (position, own) = (positions[copy], self.variant_of(copy));
        self.overlaps.clear();
        self.board.for_each_near(GridRect::around(problem, position, 0), |other| {
            let fixed = positions[other];
            if other != copy
                && let depth @ 1.. = detector
                    .no_fit_polygon(fixed.variant, position.variant)
                    .penetration_depth(position.x - fixed.x, position.y - fixed.y)
            {
                self.overlaps.push((other, Price::between(own, problem.variant(fixed.variant)).of(depth)));
            }
        });
        self.links.set_overlaps(copy, &self.overlaps);
    }
}
