//! Sorts the closed lines of a marker into pieces and the lines on them. Its pieces touch, and may overlap a little.

use std::f64::consts::SQRT_2;

use super::marks::{PROBES, probes};
use crate::geometry::{Bounds, Point, norm, ring_contains, signed_area};
use crate::import::draft::Draft;
use crate::import::limits::{self, Budget};
use crate::import::lines;
use crate::model::Error;

const ON_EDGE_MM: f64 = 0.3;
/// A closed line that is smaller than this is a symbol or a letter.
const SMALLEST_PIECE_MM: f64 = 12.0;
const MOST_STRIPS: usize = 4096;

pub(super) struct Outlines<'a> {
    /// The largest first.
    pub drafts: Vec<Draft>,
    boxes: Vec<Bounds>,
    extent: Bounds,
    /// For each strip across the extent, the drafts whose boxes meet it.
    strips: Vec<Vec<usize>>,
    budget: &'a Budget,
}

pub(super) enum Place {
    /// It is the outline of the last draft.
    Piece,
    Mark,
    DrawnTwice(Vec<Point>),
    Outside(Vec<Point>),
}

impl<'a> Outlines<'a> {
    /// For about so many rings within this extent.
    pub fn new(extent: Bounds, rings: usize, budget: &'a Budget) -> Self {
        let strips = vec![Vec::new(); (rings / 4).clamp(1, MOST_STRIPS)];
        Self { drafts: Vec::new(), boxes: Vec::new(), extent, strips, budget }
    }

    /// Takes a ring that is no larger than any before it.
    pub fn add(&mut self, ring: Vec<Point>, is_cut: bool, may_be_piece: bool) -> Result<Place, Error> {
        let (line, bounds) = (lines::closed(ring.clone()), lines::bounds(&ring));
        let is_symbol = norm(bounds.size()) < SMALLEST_PIECE_MM;
        for index in self.near(bounds.centre())? {
            let outer = &mut self.drafts[index];
            // One point settles it for a ring that is small and far from the edge, as most letters are.
            let is_far = lines::foot_on_ring(&outer.ring, ring[0]).distance > norm(bounds.size()) + ON_EDGE_MM;
            let count = if is_far { 1 } else { PROBES };
            self.budget.compare(2 * count * outer.ring.len())?;
            let clear =
                probes(&line).take(count).filter(|&at| lines::foot_on_ring(&outer.ring, at).distance > ON_EDGE_MM);
            let (inside, outside): (Vec<Point>, Vec<Point>) = clear.partition(|&at| ring_contains(&outer.ring, at));
            let Some(&probe) = inside.first().filter(|_| outside.is_empty() || is_symbol) else {
                if inside.len() + outside.len() == 0 && signed_area(&ring).abs() > 0.99 * signed_area(&outer.ring).abs()
                {
                    return Ok(Place::DrawnTwice(line));
                }
                continue;
            };
            if !is_cut {
                outer.marks.inner_lines.push(line);
                return Ok(Place::Mark);
            }
            // An opening with a piece in it is a hole.
            let cut_outs = &mut outer.marks.cut_outs;
            self.budget.compare(cut_outs.iter().chain(&outer.holes).map(Vec::len).sum())?;
            outer.holes.extend(cut_outs.extract_if(.., |opening| ring_contains(opening, probe)));
            if !outer.holes.iter().any(|hole| ring_contains(hole, probe)) {
                cut_outs.push(ring);
                return Ok(Place::Mark);
            }
        }
        if is_symbol || !may_be_piece {
            return Ok(Place::Outside(line));
        }
        let (first, last) = (self.strip(bounds.min), self.strip(bounds.max));
        self.budget.compare(last - first)?;
        self.strips[first..=last].iter_mut().for_each(|strip| strip.push(self.drafts.len()));
        self.boxes.push(bounds);
        self.drafts.push(Draft { ring, ..Draft::default() });
        limits::check_pieces(self.drafts.len())?;
        Ok(Place::Piece)
    }

    /// The smallest draft that the point lies in, or else one whose edge it lies on.
    pub fn holding(&self, at: Point) -> Result<Option<usize>, Error> {
        let near = self.near(at)?;
        let ring = |index: usize| &self.drafts[index].ring;
        self.budget.compare(near.iter().map(|&index| ring(index).len()).sum())?;
        let touched = || near.iter().find(|&&index| lines::foot_on_ring(ring(index), at).distance <= ON_EDGE_MM);
        Ok(near.iter().find(|&&index| ring_contains(ring(index), at)).or_else(touched).copied())
    }

    /// The box round a point that lies in the draft and clear of its edge.
    pub fn clearing(&self, index: usize, at: Point) -> Bounds {
        let draft = &self.drafts[index];
        let reach = lines::foot_on_ring(&draft.ring, at).distance / SQRT_2 - ON_EDGE_MM;
        let is_clear = reach > 0.0 && draft.holes.is_empty() && ring_contains(&draft.ring, at);
        if is_clear { Bounds { min: at, max: at }.grown(reach) } else { Bounds::EMPTY }
    }

    /// The drafts whose boxes hold the point, the smallest first.
    fn near(&self, at: Point) -> Result<Vec<usize>, Error> {
        let strip = &self.strips[self.strip(at)];
        self.budget.compare(1 + strip.len())?;
        let holds = |index: &usize| self.boxes[*index].grown(ON_EDGE_MM).contains(at);
        Ok(strip.iter().rev().copied().filter(holds).collect())
    }

    fn strip(&self, at: Point) -> usize {
        let share = (at.x - self.extent.min.x) / self.extent.size().x;
        ((share * self.strips.len() as f64) as usize).min(self.strips.len() - 1)
    }
}
