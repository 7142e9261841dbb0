//! Cuts a shape into chains: parts that meet every horizontal line in one interval.

use crate::geometry::{Point, point, ring_edges};

/// Coordinates are rounded to this many parts of a cell, which makes their sums and ties exact.
const PARTS_OF_A_CELL: f64 = (1u32 << 24) as f64;

pub(super) struct Chain {
    pub bottom: f64,
    pub top: f64,
    pub right: Side,
    /// With x negated, so that both sides are searched for a maximum.
    pub left: Side,
}

/// The outer x of a chain as a function of y. It is continuous along a run, and steps between runs.
pub(super) struct Side {
    /// Sorted by slope.
    pub edges: Vec<Edge>,
    /// The convex corners and the runs' ends: only these can touch another shape's edge.
    pub corners: Vec<Corner>,
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub start: Point,
    pub top: f64,
    /// Change of x for each unit of y.
    pub slope: f64,
    pub opens_run: bool,
    pub closes_run: bool,
}

pub(super) struct Corner {
    pub at: Point,
    /// Infinite where the corner opens a run.
    pub slope_below: f64,
    /// Minus infinity where it closes one.
    pub slope_above: f64,
}

/// An edge of the outline that is not horizontal.
#[derive(Clone, Copy, PartialEq)]
struct Rising {
    low: Point,
    high: Point,
}

impl Rising {
    fn x_at(self, y: f64) -> f64 {
        if y == self.high.y {
            return self.high.x;
        }
        self.low.x + (self.high.x - self.low.x) * ((y - self.low.y) / (self.high.y - self.low.y))
    }
}

/// The stretch of an outline's edge that bounds a chain.
#[derive(Clone, Copy)]
struct Stretch {
    edge: Rising,
    bottom: f64,
    top: f64,
}

/// A chain in the making: its left and right stretches from the bottom up.
#[derive(Default)]
struct Growing([Vec<Stretch>; 2]);

/// Sweeps upward through the slabs between the corners' heights, taking each through `view` first.
/// The rings enclose the shape by the even-odd rule. The tallest chain comes first.
pub(super) fn chains(rings: &[Vec<Point>], view: impl Fn(Point) -> Point) -> Vec<Chain> {
    let round = |value: f64| (value * PARTS_OF_A_CELL).round() / PARTS_OF_A_CELL + 0.0;
    let snap = |at: Point| point(round(view(at).x), round(view(at).y));
    let mut edges: Vec<Rising> = (rings.iter().flat_map(|ring| ring_edges(ring)))
        .map(|(a, b)| (snap(a), snap(b)))
        .filter(|(a, b)| a.y != b.y)
        .map(|(a, b)| if a.y < b.y { Rising { low: a, high: b } } else { Rising { low: b, high: a } })
        .collect();
    edges.sort_by(|a, b| a.low.y.total_cmp(&b.low.y));
    let mut heights: Vec<f64> = edges.iter().flat_map(|edge| [edge.low.y, edge.high.y]).collect();
    heights.sort_by(f64::total_cmp);
    heights.dedup();

    let mut waiting = edges.into_iter().peekable();
    let mut active: Vec<Rising> = Vec::new();
    let (mut open, mut finished): (Vec<Growing>, Vec<Growing>) = Default::default();
    for slab in heights.windows(2) {
        let (bottom, top) = (slab[0], slab[1]);
        active.retain(|edge| edge.high.y > bottom);
        active.extend(std::iter::from_fn(|| waiting.next_if(|edge| edge.low.y <= bottom)));
        let middle = (bottom + top) / 2.0;
        active.sort_by(|a, b| a.x_at(middle).total_cmp(&b.x_at(middle)));

        let mut continued = Vec::with_capacity(active.len() / 2);
        for &sides in active.as_chunks::<2>().0 {
            let below = open.iter().position(|chain| chain.carries(sides, bottom));
            let mut chain = below.map_or_else(Growing::default, |index| open.remove(index));
            chain.extend(sides, bottom, top);
            continued.push(chain);
        }
        finished.append(&mut open);
        open = continued;
    }

    let mut chains: Vec<Chain> = finished.into_iter().chain(open).map(Growing::finish).collect();
    chains.sort_by(|a, b| (b.top - b.bottom).total_cmp(&(a.top - a.bottom)));
    chains
}

impl Growing {
    /// Whether the slab between `sides` shares a piece of the line at `height` with this chain's top.
    fn carries(&self, sides: [Rising; 2], height: f64) -> bool {
        let [left, right] = [0, 1].map(|side| self.0[side].last().map_or(0.0, |last| last.edge.x_at(height)));
        left.max(sides[0].x_at(height)) < right.min(sides[1].x_at(height))
    }

    fn extend(&mut self, sides: [Rising; 2], bottom: f64, top: f64) {
        for (stretches, edge) in self.0.iter_mut().zip(sides) {
            match stretches.last_mut() {
                Some(last) if last.edge == edge => last.top = top,
                _ => stretches.push(Stretch { edge, bottom, top }),
            }
        }
    }

    fn finish(self) -> Chain {
        let [left, right] = &self.0;
        let (bottom, top) = (left[0].bottom, left[left.len() - 1].top);
        Chain { bottom, top, right: Side::new(right, 1.0), left: Side::new(left, -1.0) }
    }
}

impl Side {
    fn new(stretches: &[Stretch], outward: f64) -> Self {
        let at = |stretch: &Stretch, y: f64| point(outward * stretch.edge.x_at(y), y);
        let slope = |Stretch { edge, .. }: &Stretch| outward * (edge.high.x - edge.low.x) / (edge.high.y - edge.low.y);
        let (mut edges, mut corners) = (Vec::new(), Vec::new());
        for run in stretches.chunk_by(|below, above| at(below, below.top) == at(above, above.bottom)) {
            let mut slope_below = f64::INFINITY;
            for (index, stretch) in run.iter().enumerate() {
                let (start, slope) = (at(stretch, stretch.bottom), slope(stretch));
                edges.push(Edge {
                    start,
                    top: stretch.top,
                    slope,
                    opens_run: index == 0,
                    closes_run: index + 1 == run.len(),
                });
                if slope <= slope_below {
                    corners.push(Corner { at: start, slope_below, slope_above: slope });
                }
                slope_below = slope;
            }
            let last = &run[run.len() - 1];
            corners.push(Corner { at: at(last, last.top), slope_below, slope_above: f64::NEG_INFINITY });
        }
        edges.sort_by(|a, b| a.slope.total_cmp(&b.slope));
        Self { edges, corners }
    }
}
