//! Sorts rings into outlines and the closed lines inside them.

use super::figure::distance_to_box;
use super::join::Ring;
use super::origin::Origin;
use crate::geometry::{Bounds, Point, norm, ring_contains, ring_edges, signed_area};
use crate::import::limits::{self, Budget};
use crate::import::lines;
use crate::model::Error;

/// A line this near an outline is on it.
const ON_EDGE_MM: f64 = 0.2;
/// A closed line up to this size that straddles a much larger outline is a notch symbol or the like.
const LARGEST_SYMBOL_MM: f64 = 20.0;
const GRID_SIDE: usize = 32;
const PROBES: usize = 24;

/// An outline, and what lies inside it.
pub(super) struct Region {
    pub ring: Ring<Origin>,
    pub bounds: Bounds,
    pub area: f64,
    pub standing: Standing,
    pub inner_rings: Vec<Ring<Origin>>,
    /// That of a larger like outline that covers most of this one, but not all.
    pub stacked_with: Option<Origin>,
    /// Nearly all of it lies on a much larger outline.
    pub juts_out: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Standing {
    Whole,
    /// Its gap is too wide to close.
    Broken,
    /// The user has pointed at it, so it is a piece wherever it lies.
    Picked,
}

pub(super) struct Regions<'a> {
    pub all: Vec<Region>,
    /// Rings drawn over their own twin.
    pub duplicates: Vec<Vec<Point>>,
    /// A ring inside an inner ring is an outline again.
    holes: bool,
    extent: Bounds,
    /// For each square of a grid over the extent, the regions whose boxes meet it.
    grid: Vec<Vec<u32>>,
    budget: &'a Budget,
}

impl<'a> Regions<'a> {
    pub fn new(rings: Vec<Ring<Origin>>, holes: bool, budget: &'a Budget) -> Result<Self, Error> {
        let grid = vec![Vec::new(); GRID_SIDE * GRID_SIDE];
        let mut regions = Self { all: Vec::new(), duplicates: Vec::new(), holes, extent: Bounds::EMPTY, grid, budget };
        regions.sort_again(rings)?;
        Ok(regions)
    }

    /// Sorts further rings in, and says whether there were any.
    pub fn admit(&mut self, rings: Vec<Ring<Origin>>, standing: Standing) -> Result<bool, Error> {
        if rings.is_empty() {
            return Ok(false);
        }
        self.all.extend(rings.into_iter().map(|ring| Region::new(ring, standing)));
        self.sort_again(Vec::new())?;
        Ok(true)
    }

    /// Removes regions by their index. Nothing can be looked up until [`Self::sort_again`].
    pub fn take(&mut self, is_taken: impl Fn(usize) -> bool) -> Vec<Region> {
        let mut index = 0..;
        self.all.extract_if(.., |_| index.next().is_some_and(&is_taken)).collect()
    }

    pub fn sort_again(&mut self, mut further: Vec<Ring<Origin>>) -> Result<(), Error> {
        let mut rings = std::mem::take(&mut self.all);
        for region in &mut rings {
            (region.stacked_with, region.juts_out) = (None, false);
            further.append(&mut region.inner_rings);
        }
        rings.extend(further.into_iter().map(|ring| Region::new(ring, Standing::Whole)));
        rings.sort_by(|a, b| b.area.total_cmp(&a.area));
        self.extent = rings.iter().fold(Bounds::EMPTY, |extent, ring| extent.union(ring.bounds));
        self.grid.iter_mut().for_each(Vec::clear);
        for ring in rings {
            self.add(ring)?;
            limits::check_pieces(self.all.len())?;
        }
        Ok(())
    }

    fn add(&mut self, mut new: Region) -> Result<(), Error> {
        let holes = self.holes;
        let probes = probes(&lines::closed(new.ring.points.clone()));
        for index in self.near(new.bounds)?.into_iter().rev() {
            let outer = &self.all[index];
            let size = norm(new.bounds.size());
            let is_tiny = size <= LARGEST_SYMBOL_MM && 10.0 * size <= norm(outer.bounds.size());
            // One point settles it for nearly every tiny ring, and there can be thousands.
            let inside = if is_tiny && self.count_inside(outer, &probes[..1])? == 1 {
                1
            } else {
                self.count_inside(outer, &probes)?
            };
            let is_symbol = is_tiny && inside > 0;
            let is_like = 2 * inside > probes.len() && 2.0 * new.area > outer.area;
            let stacked = is_like && inside < probes.len() && new.standing == Standing::Whole;
            let in_hole = |hole: &Ring<Origin>| probes.iter().all(|&at| ring_contains(&hole.points, at));
            if holes {
                self.budget.compare(outer.inner_rings.iter().map(|hole| hole.points.len()).sum())?;
            }
            if inside < probes.len() && !is_symbol || holes && outer.inner_rings.iter().any(in_hole) {
                new.stacked_with = new.stacked_with.or(stacked.then(|| outer.ring.origin.clone()));
                let is_mostly_inside = (3 * probes.len()..4 * probes.len()).contains(&(4 * inside));
                new.juts_out |= is_mostly_inside && !is_like && new.standing == Standing::Whole;
                continue;
            }
            let outer = &mut self.all[index];
            let is_twin = new.area >= outer.area * (1.0 - 1e-6);
            match (outer.standing, new.standing) {
                (_, Standing::Picked) if !is_twin => continue,
                (_, Standing::Picked) => outer.standing = Standing::Picked,
                (Standing::Picked, _) if is_twin => outer.ring.origin = new.ring.origin,
                _ if is_twin => self.duplicates.push(lines::closed(new.ring.points)),
                _ => outer.inner_rings.push(new.ring),
            }
            return Ok(());
        }
        for square in self.squares(new.bounds.grown(ON_EDGE_MM)) {
            self.grid[square].push(self.all.len() as u32);
        }
        self.all.push(new);
        Ok(())
    }

    /// The region that holds most of the line, and half of it unless it is tiny; of equals, the smallest.
    pub fn holding(&self, line: &[Point]) -> Result<Option<usize>, Error> {
        let probes = probes(line);
        let is_symbol = norm(lines::bounds(line).size()) <= LARGEST_SYMBOL_MM;
        let mut best = (if is_symbol { 1 } else { probes.len().div_ceil(2) }, None);
        for index in self.near(lines::bounds(line))? {
            let inside = self.count_inside(&self.all[index], &probes)?;
            if inside >= best.0 {
                best = (inside, Some(index));
            }
        }
        Ok(best.1)
    }

    /// The region whose box lies nearest.
    pub fn nearest(&self, at: Point) -> Result<Option<usize>, Error> {
        self.budget.compare(self.all.len())?;
        let distance = |index: &usize| distance_to_box(self.all[*index].bounds, at);
        Ok((0..self.all.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))))
    }

    /// The regions whose boxes meet this one, the largest first.
    pub fn near(&self, bounds: Bounds) -> Result<Vec<usize>, Error> {
        let mut near = Vec::new();
        for square in self.squares(bounds) {
            self.budget.compare(1 + self.grid[square].len())?;
            let listed = self.grid[square].iter().map(|&index| index as usize);
            near.extend(listed.filter(|&index| self.all[index].bounds.grown(ON_EDGE_MM).meets(bounds)));
        }
        self.budget.compare(4 * near.len())?;
        near.sort_unstable();
        near.dedup();
        Ok(near)
    }

    fn count_inside(&self, region: &Region, probes: &[Point]) -> Result<usize, Error> {
        let (ring, reach) = (&region.ring.points, region.bounds.grown(ON_EDGE_MM));
        let on_edge = |at: Point| {
            let window = Bounds { min: at, max: at }.grown(ON_EDGE_MM);
            lines::foot(ring_edges(ring).filter(|&(a, b)| Bounds::of([a, b]).meets(window)), at).distance <= ON_EDGE_MM
        };
        let mut inside = 0;
        for &at in probes.iter().filter(|&&at| reach.contains(at)) {
            self.budget.compare(ring.len())?;
            inside += usize::from(ring_contains(ring, at) || on_edge(at));
        }
        Ok(inside)
    }

    fn squares(&self, bounds: Bounds) -> impl Iterator<Item = usize> + use<> {
        let (origin, size) = (self.extent.min, self.extent.size());
        let index = |offset: f64, size: f64| ((offset / size * GRID_SIDE as f64) as usize).min(GRID_SIDE - 1);
        let [(left, bottom), (right, top)] =
            [bounds.min, bounds.max].map(|at| (index(at.x - origin.x, size.x), index(at.y - origin.y, size.y)));
        (bottom..=top).flat_map(move |row| (left..=right).map(move |column| row * GRID_SIDE + column))
    }
}

impl Region {
    pub fn new(ring: Ring<Origin>, standing: Standing) -> Self {
        let (bounds, area) = (lines::bounds(&ring.points), signed_area(&ring.points).abs());
        Self { ring, bounds, area, standing, inner_rings: Vec::new(), stacked_with: None, juts_out: false }
    }
}

/// Points that stand for the line: its four extremes, and some corners and middles of edges all along it.
fn probes(line: &[Point]) -> Vec<Point> {
    let stride = (2 * line.len()).div_ceil(PROBES).max(1);
    let mut probes: Vec<Point> = lines::edges(line).step_by(stride).flat_map(|(a, b)| [a, (a + b) / 2.0]).collect();
    probes.extend(line.last());
    if stride > 1 {
        let reaches: [fn(&Point) -> f64; 4] = [|at| at.x, |at| -at.x, |at| at.y, |at| -at.y];
        probes.extend(reaches.iter().filter_map(|reach| line.iter().max_by(|a, b| reach(a).total_cmp(&reach(b)))));
    }
    probes
}
