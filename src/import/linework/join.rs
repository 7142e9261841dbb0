//! Joins loose lines end to end into closed rings.
//!
//! The lines are the edges of a plane graph. The boundary of each connected part's outer face is its outline, so
//! a line that crosses a piece from edge to edge, or hangs from it, does not lead the outline astray.

use std::collections::{HashMap, HashSet};

use crate::geometry::{Point, cross, norm, signed_area};
use crate::import::lines::{self, cell, cells_around};

/// Ends this close are the same point.
const SAME_POINT_MM: f64 = 1e-6;
/// Across a wider gap both ends are kept. Keeping both of two near ends could cross them.
const SNAP_MM: f64 = 0.5;
/// Bounds the search in a heap of ends.
const MOST_ENDS_IN_CELL: usize = 32;

/// A line in millimetres, which is closed if it repeats its first point, and what its format knows of it.
#[derive(Clone, Debug)]
pub(in crate::import) struct Stroke<Origin> {
    pub points: Vec<Point>,
    pub origin: Origin,
}

#[derive(Clone, Debug)]
pub(in crate::import) struct Ring<Origin> {
    /// The first point is not repeated.
    pub points: Vec<Point>,
    /// That of one of its strokes.
    pub origin: Origin,
    /// The widest that was closed.
    pub gap: Gap,
    /// Lines that joined it divide its inside.
    pub divided: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub(in crate::import) struct Gap {
    pub at: Point,
    pub width: f64,
}

impl<Origin> Stroke<Origin> {
    pub fn end_gap(&self) -> Gap {
        self.points.last().zip(self.points.first()).map_or_else(Gap::default, |(&last, &first)| Gap::new(last, first))
    }

    /// Closed with a straight edge if need be.
    pub fn into_ring(mut self) -> Ring<Origin> {
        let gap = self.end_gap();
        if gap.width <= SAME_POINT_MM {
            self.points.pop();
        }
        Ring { points: self.points, origin: self.origin, gap, divided: false }
    }
}

impl Gap {
    fn new(from: Point, to: Point) -> Self {
        Self { at: (from + to) / 2.0, width: norm(to - from) }
    }
}

/// The closed rings, and the rest joined into the longest open lines.
pub(in crate::import) fn join<Origin: Clone>(
    strokes: Vec<Stroke<Origin>>,
    tolerance: f64,
) -> (Vec<Ring<Origin>>, Vec<Stroke<Origin>>) {
    let is_closed = |stroke: &Stroke<Origin>| stroke.end_gap().width <= SAME_POINT_MM && !is_flat(&stroke.points);
    let (closed, open): (Vec<_>, Vec<_>) = strokes.into_iter().filter(|it| it.points.len() > 1).partition(is_closed);
    let mut rings: Vec<_> = closed.into_iter().map(Stroke::into_ring).collect();
    if open.is_empty() {
        return (rings, open);
    }
    let graph = Graph::new(open, tolerance);
    let mut used = vec![false; graph.strokes.len()];
    for (face, divided) in graph.outer_faces() {
        for circuit in circuits(&face, &graph.start) {
            let (stroke, gap) = graph.line(&circuit);
            let mut ring = stroke.into_ring();
            if ring.gap.width > SAME_POINT_MM && ring.gap.width <= SNAP_MM {
                ring.points.pop();
            }
            if !is_flat(&ring.points) {
                circuit.iter().for_each(|half| used[half / 2] = true);
                rings.push(Ring { gap: if gap.width > ring.gap.width { gap } else { ring.gap }, divided, ..ring });
            }
        }
    }
    (rings, graph.chains(used))
}

fn is_flat(points: &[Point]) -> bool {
    let Some(&first) = points.first() else { return true };
    let reach = points.iter().map(|&at| at - first).max_by(|a, b| norm(*a).total_cmp(&norm(*b))).unwrap_or_default();
    points.iter().all(|&at| cross(reach, at - first).abs() <= SAME_POINT_MM * norm(reach))
}

/// Half-edge `2 i` runs along stroke `i`, and `2 i + 1` runs back.
struct Graph<Origin> {
    strokes: Vec<Stroke<Origin>>,
    /// The node that each half-edge leaves.
    start: Vec<usize>,
    /// The half-edges that leave each node, counter-clockwise.
    leaving: Vec<Vec<usize>>,
}

impl<Origin: Clone> Graph<Origin> {
    fn new(mut strokes: Vec<Stroke<Origin>>, tolerance: f64) -> Self {
        let (mut places, mut node_at, mut drawn, mut start) = (Vec::new(), HashMap::new(), HashSet::new(), Vec::new());
        strokes.retain(|Stroke { points, .. }| {
            let ends = [points[0], points[points.len() - 1]].map(|at| {
                *node_at.entry(cell(at, SAME_POINT_MM)).or_insert_with(|| {
                    places.push(at);
                    places.len() - 1
                })
            });
            let mean = points.iter().fold(Point::zero(), |sum, &at| sum + at) / points.len() as f64;
            let is_new = drawn.insert((ends[0].min(ends[1]), ends[0].max(ends[1]), cell(mean, 0.01)));
            start.extend(ends.iter().filter(|_| is_new));
            is_new
        });
        close_gaps(&strokes, &places, &mut start, tolerance);

        let mut graph = Self { strokes, start, leaving: Vec::new() };
        let mut leaving = vec![Vec::new(); places.len()];
        graph.start.iter().enumerate().for_each(|(half, &node)| leaving[node].push(half));
        for halves in leaving.iter_mut().filter(|halves| halves.len() > 2) {
            halves.sort_by(|&a, &b| graph.heading(a).total_cmp(&graph.heading(b)));
        }
        graph.leaving = leaving;
        graph
    }

    fn points(&self, half: usize) -> impl Iterator<Item = Point> {
        let points = &self.strokes[half / 2].points;
        (0..points.len()).map(move |step| points[if half.is_multiple_of(2) { step } else { points.len() - 1 - step }])
    }

    fn heading(&self, half: usize) -> f64 {
        let mut points = self.points(half);
        let along = points.next().zip(points.next()).map(|(from, to)| to - from).unwrap_or_default();
        along.y.atan2(along.x)
    }

    /// These half-edges as one line, and the widest gap between them.
    fn line(&self, halves: &[usize]) -> (Stroke<Origin>, Gap) {
        let (mut line, mut widest) = (Vec::new(), Gap::default());
        for &half in halves {
            let gap = line.last().zip(self.points(half).next()).map(|(&last, first)| Gap::new(last, first));
            widest = gap.filter(|gap| gap.width > widest.width).unwrap_or(widest);
            line.extend(self.points(half).skip(usize::from(gap.is_some_and(|gap| gap.width <= SNAP_MM))));
        }
        let first = halves.iter().min().map_or(0, |half| half / 2);
        (Stroke { points: line, origin: self.strokes[first].origin.clone() }, widest)
    }

    /// The outer face of each connected part, and whether any line divides the part's inside.
    fn outer_faces(&self) -> Vec<(Vec<usize>, bool)> {
        let mut next = vec![0; self.start.len()];
        for halves in &self.leaving {
            for (rank, half) in halves.iter().enumerate() {
                next[half ^ 1] = halves[(rank + 1) % halves.len()];
            }
        }
        let mut parts = Sets::new(self.leaving.len());
        self.start.chunks(2).for_each(|ends| parts.unite(ends[0], ends[1]));

        let mut face_of = vec![usize::MAX; next.len()];
        let mut outer: HashMap<usize, (f64, Vec<usize>)> = HashMap::new();
        for first in 0..next.len() {
            let (mut face, mut half) = (Vec::new(), first);
            while face_of[half] == usize::MAX {
                face_of[half] = first;
                face.push(half);
                half = next[half];
            }
            if !face.is_empty() {
                // Each face lies to the right of its walk, so only the outer one runs counter-clockwise.
                let area = signed_area(&self.line(&face).0.points);
                let best = outer.entry(parts.root(self.start[first])).or_insert((f64::NEG_INFINITY, Vec::new()));
                if area > best.0 {
                    *best = (area, face);
                }
            }
        }
        let outer_ids: HashSet<usize> = outer.values().filter_map(|(_, face)| face.first().copied()).collect();
        let divides = |half: &usize| {
            let sides = [face_of[*half], face_of[half ^ 1]];
            sides[0] != sides[1] && !sides.iter().any(|side| outer_ids.contains(side))
        };
        let divided: HashSet<usize> =
            (0..next.len()).filter(divides).map(|half| parts.root(self.start[half])).collect();
        let mut faces: Vec<_> = outer.into_iter().map(|(part, (_, face))| (face, divided.contains(&part))).collect();
        faces.sort();
        faces
    }

    /// The unused strokes, joined wherever just two of them meet.
    fn chains(&self, mut used: Vec<bool>) -> Vec<Stroke<Origin>> {
        let mut partner = vec![None; self.start.len()];
        for halves in &self.leaving {
            let mut free = halves.iter().filter(|&half| !used[half / 2]);
            if let (Some(&a), Some(&b), None) = (free.next(), free.next(), free.next()) {
                (partner[a], partner[b]) = (Some(b), Some(a));
            }
        }
        let ends = (0..partner.len()).filter(|&half| partner[half].is_none());
        let mut chains = Vec::new();
        for first in ends.chain(0..partner.len()) {
            let walk = std::iter::successors(Some(first), |half| partner[half ^ 1]);
            let halves: Vec<usize> = walk.take_while(|half| !std::mem::replace(&mut used[half / 2], true)).collect();
            chains.extend((!halves.is_empty()).then(|| self.line(&halves).0));
        }
        chains
    }
}

/// Splits a walk where it comes back to a node, and drops the lines that it only runs out and back on.
pub(super) fn circuits(walk: &[usize], start: &[usize]) -> Vec<Vec<usize>> {
    let (mut circuits, mut path, mut place_in_path) = (Vec::new(), Vec::new(), HashMap::new());
    for &half in walk {
        place_in_path.insert(start[half], path.len());
        path.push(half);
        if let Some(&from) = place_in_path.get(&start[half ^ 1]) {
            let circuit = path.split_off(from);
            for &half in &circuit {
                place_in_path.remove(&start[half]);
            }
            if !matches!(circuit[..], [out, back] if out ^ 1 == back) {
                circuits.push(circuit);
            }
        }
    }
    circuits
}

/// Joins each loose end to the nearest other loose end within the tolerance, or else to the nearest junction.
fn close_gaps<Origin>(strokes: &[Stroke<Origin>], places: &[Point], start: &mut [usize], tolerance: f64) {
    let mut degree = vec![0; places.len()];
    start.iter().for_each(|&node| degree[node] += 1);
    if !degree.contains(&1) {
        return;
    }
    let side = tolerance.max(SAME_POINT_MM * 2.0);
    let mut grid: HashMap<_, Vec<usize>> = HashMap::new();
    places.iter().enumerate().for_each(|(node, &at)| grid.entry(cell(at, side)).or_default().push(node));

    let mut joined = Sets::new(places.len());
    for (half, &node) in start.iter().enumerate().filter(|&(_, &node)| degree[node] == 1) {
        let distance = |other: usize| norm(places[other] - places[node]);
        let own_end = start[half ^ 1];
        let may_loop = distance(own_end) <= side && lines::length(&strokes[half / 2].points) > 3.0 * distance(own_end);
        let cells = cells_around(places[node], side).filter_map(|cell| grid.get(&cell));
        let near = cells.flat_map(|nodes| nodes.iter().copied().take(MOST_ENDS_IN_CELL));
        let nearest = (near
            .filter(|&other| other != node && (other != own_end || may_loop) && distance(other) <= side))
        .min_by(|&a, &b| (degree[a] > 1).cmp(&(degree[b] > 1)).then(distance(a).total_cmp(&distance(b))));
        nearest.into_iter().for_each(|other| joined.unite(node, other));
    }
    start.iter_mut().for_each(|node| *node = joined.root(*node));
}

/// Union-find with path halving.
struct Sets(Vec<usize>);

impl Sets {
    fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    fn root(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    fn unite(&mut self, first: usize, second: usize) {
        let (first, second) = (self.root(first), self.root(second));
        self.0[first.max(second)] = first.min(second);
    }
}
