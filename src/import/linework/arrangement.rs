//! The regions into which lines divide the plane, whether they meet at their ends, cross or overshoot.

use std::collections::{HashMap, HashSet};

use super::crossings::{Stretch, TOUCHING_MM, cut_apart};
use super::join::{Gap, Ring, Stroke, circuits, join};
use super::origin::Origin;
use crate::geometry::{Point, norm, ring_edges, signed_area};
use crate::import::limits::Budget;
use crate::import::lines;
use crate::model::Error;

pub(super) struct Arrangement {
    /// Where lines coincide, the stretch is the first one's.
    pub stretches: Vec<Stretch>,
    /// The outer boundary of each region.
    pub faces: Vec<Circuit>,
    /// The boundary of each cluster of regions.
    pub hulls: Vec<Circuit>,
}

pub(super) struct Circuit {
    /// The first point is not repeated.
    pub points: Vec<Point>,
    pub stretches: Vec<usize>,
}

impl Arrangement {
    pub fn new(lines: &[&[Point]], widest_gap: f64, budget: &Budget) -> Result<Self, Error> {
        let (mut nodes, mut drawn) = (Nodes::default(), HashSet::new());
        // Half-edge `2 i` runs along stretch `i`, and `2 i + 1` runs back. This is the node that each one leaves.
        let mut start = Vec::new();
        let mut stretches = cut_apart(lines, widest_gap, budget)?;
        stretches.retain_mut(|stretch| {
            let (from, to) = (nodes.at(stretch.from), nodes.at(stretch.to));
            (stretch.from, stretch.to) = (nodes.places[from], nodes.places[to]);
            let is_new = from != to && drawn.insert((from.min(to), from.max(to)));
            start.extend([from, to].into_iter().filter(|_| is_new));
            is_new
        });

        let (mut faces, mut hulls) = (Vec::new(), Vec::new());
        for walk in walks(&start, &nodes.places) {
            let points = |halves: &[usize]| halves.iter().map(|&half| nodes.places[start[half]]).collect::<Vec<_>>();
            let is_outside = signed_area(&points(&walk)) > -1e-6;
            for halves in circuits(&walk, &start) {
                let circuit =
                    Circuit { points: points(&halves), stretches: halves.iter().map(|half| half / 2).collect() };
                // Each face lies to the right of its walk, so a loop the other way round is an island in it.
                match (is_outside, signed_area(&circuit.points) < 0.0) {
                    (true, _) => hulls.push(circuit),
                    (false, true) => faces.push(circuit),
                    (false, false) => {}
                }
            }
        }
        Ok(Self { stretches, faces, hulls })
    }

    /// The lines that the circuit runs along, in rising order.
    pub fn lines_of(&self, circuit: &Circuit) -> Vec<usize> {
        let mut lines: Vec<usize> = circuit.stretches.iter().map(|&index| self.stretches[index].line).collect();
        lines.sort_unstable();
        lines.dedup();
        lines
    }

    /// Takes the strokes that the circuits run along out of `open`, and returns what the circuits leave of them.
    /// The strokes are the arrangement's lines from `first` on.
    pub fn use_up(&self, circuits: &[&Circuit], open: &mut Vec<Stroke<Origin>>, first: usize) -> Vec<Stroke<Origin>> {
        let used: HashSet<usize> = circuits.iter().flat_map(|circuit| &circuit.stretches).copied().collect();
        let touched: HashSet<usize> =
            used.iter().filter_map(|&it| self.stretches[it].line.checked_sub(first)).collect();
        let left = self.stretches.iter().enumerate().filter(|(index, _)| !used.contains(index));
        let left = left.filter_map(|(_, stretch)| {
            let own = stretch.line.checked_sub(first).filter(|own| touched.contains(own))?;
            Some(Stroke { points: vec![stretch.from, stretch.to], origin: open[own].origin.clone() })
        });
        let (rings, mut rest) = join(left.collect(), 0.0);
        rest.extend(rings.into_iter().map(|ring| Stroke { points: lines::closed(ring.points), origin: ring.origin }));
        let mut index = 0..;
        open.retain(|_| index.next().is_some_and(|index| !touched.contains(&index)));
        rest
    }
}

impl Circuit {
    pub fn length(&self) -> f64 {
        ring_edges(&self.points).map(|(from, to)| norm(to - from)).sum()
    }

    pub fn ring(&self, origin: Origin) -> Ring<Origin> {
        Ring { points: self.points.clone(), origin, gap: Gap::default(), divided: false }
    }
}

#[derive(Default)]
struct Nodes {
    places: Vec<Point>,
    by_cell: HashMap<(i64, i64), usize>,
}

impl Nodes {
    fn at(&mut self, place: Point) -> usize {
        let own = lines::cell(place, TOUCHING_MM);
        let known =
            [own].into_iter().chain(lines::cells_around(place, TOUCHING_MM)).find_map(|it| self.by_cell.get(&it));
        known.copied().unwrap_or_else(|| {
            self.by_cell.insert(own, self.places.len());
            self.places.push(place);
            self.places.len() - 1
        })
    }
}

/// The half-edges round each face.
fn walks(start: &[usize], places: &[Point]) -> Vec<Vec<usize>> {
    let mut leaving = vec![Vec::new(); places.len()];
    start.iter().enumerate().for_each(|(half, &node)| leaving[node].push(half));
    let heading = |half: usize| {
        let along = places[start[half ^ 1]] - places[start[half]];
        along.y.atan2(along.x)
    };
    let mut next = vec![None; start.len()];
    for halves in &mut leaving {
        halves.sort_by(|&a, &b| heading(a).total_cmp(&heading(b)));
        for (rank, half) in halves.iter().enumerate() {
            next[half ^ 1] = Some(halves[(rank + 1) % halves.len()]);
        }
    }
    let mut walks = Vec::new();
    for first in 0..start.len() {
        let (mut walk, mut half) = (Vec::new(), first);
        while let Some(following) = next[half].take() {
            walk.push(half);
            half = following;
        }
        walks.extend((!walk.is_empty()).then_some(walk));
    }
    walks
}
