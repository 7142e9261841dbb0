//! The order of the pieces, and where on each the knife begins: a short path by ruin and recreate, among the orders that
//! sweep along the marker and take each small piece before its large neighbours.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use rayon::prelude::*;

use super::starts::{Start, starts};
use crate::export::drawing::DrawnPiece;
use crate::geometry::{Bounds, Point, norm, signed_area};

/// A conveyor cutter has about this much of the lay under its head.
const SWEEP_MM: f64 = 1300.0;
/// A small piece has at most this share of the largest's area.
const SMALL_SHARE: f64 = 0.25;
/// Pieces whose boxes come this near are neighbours.
const NEIGHBOUR_MM: f64 = 20.0;
/// A round takes out up to so many pieces, and puts them back within so many ranks.
const MOST_TAKEN_OUT: usize = 10;
const REACH_IN_RANKS: usize = 40;
const ROUNDS_A_PIECE: usize = 80;
const MOST_ROUNDS: usize = 40_000;
/// At first a round may lengthen the path by up to this, and by the end not at all.
const FIRST_SLACK_MM: f64 = 150.0;

#[derive(Clone, Copy)]
pub(super) struct Visit {
    pub piece: usize,
    pub start: Start,
}

struct Site {
    starts: Vec<Start>,
    bounds: Bounds,
    area: f64,
    is_small: bool,
    has_holes: bool,
    /// How far the sweep must have come: to the end of it, and of all that must be cut before it.
    due: f64,
}

impl Site {
    /// A small piece moves unless the cloth around it is whole, and so does one in a hole that is already cut.
    fn is_held_by(&self, other: &Self) -> bool {
        let lies_in_it = other.has_holes && self.area < other.area && other.bounds.encloses(self.bounds);
        lies_in_it || (self.is_small && !other.is_small && self.bounds.grown(NEIGHBOUR_MM).meets(other.bounds))
    }

    fn precedes(&self, other: &Self) -> bool {
        self.due + SWEEP_MM < other.due || self.is_held_by(other)
    }
}

/// The same marker always gives the same route.
pub(super) fn route(pieces: &[DrawnPiece], label_inset: Option<f64>) -> Vec<Visit> {
    let sites = sites(pieces, label_inset);
    let mut order = Vec::from_iter(0..sites.len());
    order.sort_by(|&a, &b| sites[a].due.total_cmp(&sites[b].due).then(sites[a].area.total_cmp(&sites[b].area)));
    let mut visits = Vec::from_iter(order.into_iter().map(|piece| Visit { piece, start: sites[piece].starts[0] }));
    let (rounds, mut random) = ((ROUNDS_A_PIECE * visits.len()).min(MOST_ROUNDS), Random::seed_from_u64(0));
    for round in 0..rounds {
        let middle = random.random_range(0..visits.len());
        let ranks = middle.saturating_sub(REACH_IN_RANKS)..(middle + REACH_IN_RANKS).min(visits.len());
        let window = Window {
            sites: &sites,
            from: ranks.start.checked_sub(1).map_or(Point::zero(), |before| visits[before].start.at),
            to: visits.get(ranks.end).map(|after| after.start.entry),
        };
        let slack = FIRST_SLACK_MM * (1.0 - round as f64 / rounds as f64).powi(2) * random.random::<f64>();
        if let Some(other) = window.recreated(&visits[ranks.clone()], middle - ranks.start, &mut random)
            && window.travel(&other) < window.travel(&visits[ranks.clone()]) + slack
        {
            visits[ranks].copy_from_slice(&other);
        }
    }
    visits
}

fn sites(pieces: &[DrawnPiece], label_inset: Option<f64>) -> Vec<Site> {
    let area_of = |piece: &DrawnPiece| signed_area(&piece.outline).abs();
    let small_area = SMALL_SHARE * pieces.iter().map(area_of).fold(0.0, f64::max);
    let site = |piece: &DrawnPiece| {
        let (bounds, area) = (Bounds::of(piece.outline.iter().copied()), area_of(piece));
        let (starts, has_holes) = (starts(piece, label_inset), !piece.holes.is_empty());
        Site { starts, bounds, area, is_small: area <= small_area, has_holes, due: bounds.max.x }
    };
    let mut sites: Vec<Site> = pieces.par_iter().map(site).collect();
    let mut by_area = Vec::from_iter(0..sites.len());
    by_area.sort_by(|&a, &b| sites[a].area.total_cmp(&sites[b].area));
    for (rank, &piece) in by_area.iter().enumerate() {
        let own = &sites[piece];
        if own.has_holes || !own.is_small {
            let held = by_area[..rank].iter().map(|&smaller| &sites[smaller]).filter(|smaller| smaller.is_held_by(own));
            sites[piece].due = held.map(|smaller| smaller.due).fold(own.due, f64::max);
        }
    }
    sites
}

/// Some consecutive visits, between those that stay.
struct Window<'a> {
    sites: &'a [Site],
    from: Point,
    to: Option<Point>,
}

impl Window<'_> {
    /// Where the head leaves for the visit of this rank, and where that begins. Nothing follows the last of all.
    fn leg(&self, visits: &[Visit], rank: usize) -> (Point, Option<Point>) {
        let from = rank.checked_sub(1).map_or(self.from, |before| visits[before].start.at);
        (from, visits.get(rank).map(|next| next.start.entry).or(self.to))
    }

    fn travel(&self, visits: &[Visit]) -> f64 {
        let legs = (0..=visits.len()).map(|rank| self.leg(visits, rank)).map(|(from, to)| distance(from, to));
        legs.chain(visits.iter().map(|visit| norm(visit.start.at - visit.start.entry))).sum()
    }

    /// With some visits around the middle one taken out, and each put back where it adds least. `None` if one has no place.
    fn recreated(&self, visits: &[Visit], middle: usize, random: &mut Random) -> Option<Vec<Visit>> {
        let (mut ranks, is_by_place) = (Vec::from_iter(0..visits.len()), random.random());
        ranks.sort_by_cached_key(|&rank| match is_by_place {
            true => norm(visits[rank].start.at - visits[middle].start.at) as usize,
            false => rank.abs_diff(middle),
        });
        ranks.truncate(random.random_range(1..=MOST_TAKEN_OUT));
        ranks.shuffle(random);
        let mut kept = Vec::from_iter((0..visits.len()).filter(|rank| !ranks.contains(rank)).map(|rank| visits[rank]));
        for piece in ranks.into_iter().map(|rank| visits[rank].piece) {
            let (rank, start) = self.cheapest_place(&kept, &self.sites[piece])?;
            kept.insert(rank, Visit { piece, start });
        }
        Some(kept)
    }

    fn cheapest_place(&self, visits: &[Visit], site: &Site) -> Option<(usize, Start)> {
        let first = visits.iter().rposition(|it| self.sites[it.piece].precedes(site)).map_or(0, |rank| rank + 1);
        let last = visits.iter().position(|it| site.precedes(&self.sites[it.piece])).unwrap_or(visits.len());
        let (mut best, mut least) = (None, f64::INFINITY);
        for rank in first..=last {
            let (from, to) = self.leg(visits, rank);
            let direct = distance(from, to);
            for &start in &site.starts {
                let detour = norm(start.entry - from) + norm(start.at - start.entry) + distance(start.at, to) - direct;
                if detour < least {
                    (best, least) = (Some((rank, start)), detour);
                }
            }
        }
        best
    }
}

fn distance(from: Point, to: Option<Point>) -> f64 {
    to.map_or(0.0, |to| norm(to - from))
}
