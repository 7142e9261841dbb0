//! Removes the collisions from a layout of fixed length by guided local search (Egeblad, Nielsen and Odgaard 2007).

use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::links::Links;
use super::mover::{Move, Price, best_spot};
use super::tuning::{GAIN, STALE_ROUNDS, STALE_SWEEPS};
use crate::geometry::{Board, Collider, Problem, Scene, Spot, Window};

pub(super) enum Status {
    Searching,
    Separated,
    GaveUp,
}

/// A layout with its total overlap.
#[derive(Clone)]
pub(super) struct Overlapping {
    pub layout: Vec<Spot>,
    pub overlap: f32,
}

pub(super) struct Separator<'a> {
    problem: &'a Problem,
    board: Board<'a>,
    pub length: i32,
    /// Positions judged, over all layouts.
    pub work: u64,
    /// The least overlapping layout since the last start.
    pub least: Overlapping,
    links: Links,
    /// The square root of each copy's and obstacle's hull area, in cells.
    sizes: Vec<f32>,
    /// The moving copy's weights by other copy; all 1 between moves.
    weights: Vec<f32>,
    /// The copies that this sweep has yet to move.
    waiting: Vec<usize>,
    overlaps: Vec<(usize, f32)>,
    overlap_at_round_start: f32,
    stale_sweeps: u32,
    stale_rounds: u32,
}

impl<'a> Separator<'a> {
    pub fn new(collider: &Collider<'a>, layout: &[Spot]) -> Self {
        let problem = collider.problem;
        let size = |spot: &Spot| (problem.shape_of(spot.variant).hull.area().sqrt() / problem.cell) as f32;
        let sizes: Vec<f32> = layout.iter().chain(&problem.obstacles).map(size).collect();
        let mut separator = Self {
            problem,
            board: Board::new(problem, Vec::new()),
            length: 0,
            work: 0,
            least: Overlapping { layout: Vec::new(), overlap: 0.0 },
            links: Links::new(sizes.len()),
            weights: vec![1.0; sizes.len()],
            sizes,
            waiting: Vec::new(),
            overlaps: Vec::new(),
            overlap_at_round_start: 0.0,
            stale_sweeps: 0,
            stale_rounds: 0,
        };
        separator.start(collider, layout.to_vec(), problem.length(layout));
        separator
    }

    /// Begins afresh. Copies that stick out of the marker are pushed inside it.
    pub fn start(&mut self, collider: &Collider, mut layout: Vec<Spot>, length: i32) {
        let problem = self.problem;
        for spot in &mut layout {
            let least_end = |&variant: &u32| problem.variant(variant).least_end;
            if least_end(&spot.variant) > length {
                let variants = problem.variants_of(problem.variant(spot.variant).shape);
                spot.variant = variants.min_by_key(least_end).unwrap_or(spot.variant);
            }
            *spot = problem.clamped(*spot, length);
        }
        self.links.clear();
        self.load(collider, layout.clone());
        self.least = Overlapping { layout, overlap: self.links.total_overlap() };
        (self.length, self.overlap_at_round_start, self.stale_sweeps, self.stale_rounds) =
            (length, self.least.overlap, 0, 0);
    }

    /// Moves one colliding copy, or ends a sweep over them all.
    pub fn step(&mut self, collider: &Collider, random: &mut Xoshiro256PlusPlus) -> Status {
        while let Some(copy) = self.waiting.pop() {
            if self.links.collides(copy) {
                self.move_copy(collider, copy, random);
                return Status::Searching;
            }
        }
        self.work += 1;
        let overlap = self.links.total_overlap();
        debug_assert!(overlap > 0.0 || self.is_free_of_collisions(collider), "the links have missed a collision");
        self.stale_sweeps = if overlap < GAIN * self.least.overlap { 0 } else { self.stale_sweeps + 1 };
        if overlap < self.least.overlap {
            self.least.overlap = overlap;
            self.least.layout.copy_from_slice(self.board.layout());
        }
        if overlap == 0.0 {
            return Status::Separated;
        }
        self.links.reweigh();
        if self.stale_sweeps >= STALE_SWEEPS {
            let gained = self.least.overlap < GAIN * self.overlap_at_round_start;
            self.stale_rounds = if gained { 0 } else { self.stale_rounds + 1 };
            if self.stale_rounds >= STALE_ROUNDS {
                return Status::GaveUp;
            }
            (self.overlap_at_round_start, self.stale_sweeps) = (self.least.overlap, 0);
            self.load(collider, self.least.layout.clone());
        }
        self.waiting.extend(self.links.colliding().filter(|&copy| is_loose(self.problem, &self.board, copy)));
        self.waiting.shuffle(random);
        Status::Searching
    }

    pub fn scene(&self) -> Scene {
        let colliding = self.links.colliding().filter(|&copy| copy < self.problem.copies()).collect();
        Scene { colliding, ..Scene::of_layout(self.board.layout(), self.length) }
    }

    /// From scratch, without the links or the board's index.
    fn is_free_of_collisions(&self, collider: &Collider) -> bool {
        let (spots, problem) = (self.board.spots(), self.problem);
        let collide = |copy: usize, other: usize| {
            Window::around(problem, spots[copy], problem.spacing).meets(Window::around(problem, spots[other], 0))
                && collider.collide(spots[other], spots[copy])
        };
        let mut loose = (0..problem.copies()).filter(|&copy| is_loose(problem, &self.board, copy));
        loose.all(|copy| (0..spots.len()).all(|other| other == copy || !collide(copy, other)))
    }

    fn load(&mut self, collider: &Collider, layout: Vec<Spot>) {
        self.board = Board::new(self.problem, layout);
        self.waiting.clear();
        // What cannot move has been judged by the verifier already.
        for copy in 0..self.problem.copies() {
            if is_loose(self.problem, &self.board, copy) {
                self.update_links(collider, copy);
            }
        }
    }

    fn move_copy(&mut self, collider: &Collider, copy: usize, random: &mut Xoshiro256PlusPlus) {
        let links = self.links.of(copy);
        links.iter().for_each(|link| self.weights[link.other as usize] = link.weight);
        let cost = links.iter().map(|link| link.weight * link.overlap).sum();
        let mover = Move {
            board: &self.board,
            collider,
            copy,
            length: self.length,
            sizes: &self.sizes,
            weights: &self.weights,
        };
        let spot = best_spot(&mover, cost, random, &mut self.work);
        links.iter().for_each(|link| self.weights[link.other as usize] = 1.0);
        if spot != self.board.spots()[copy] {
            self.board.place(copy, spot);
            self.update_links(collider, copy);
        }
    }

    fn update_links(&mut self, collider: &Collider, copy: usize) {
        let spot = self.board.spots()[copy];
        self.overlaps.clear();
        self.board.for_each_near(Window::around(self.problem, spot, 0), |other| {
            let fixed = self.board.spots()[other];
            if other != copy
                && let Some(depth) =
                    collider.pair(fixed.variant, spot.variant).depth(spot.x - fixed.x, spot.y - fixed.y)
            {
                self.overlaps.push((other, Price::between(self.sizes[copy], self.sizes[other], 1.0).of(depth)));
            }
        });
        self.links.set_overlaps(copy, &self.overlaps);
    }
}

fn is_loose(problem: &Problem, board: &Board, copy: usize) -> bool {
    problem.variant(board.spots()[copy].variant).pinned_cell().is_none()
}
