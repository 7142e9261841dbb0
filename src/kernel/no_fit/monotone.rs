//! Monotone decomposition: cuts a shape into parts that meet every horizontal line in one interval.

use crate::geometry::{Point, point, ring_edges};

/// Coordinates are rounded to this many steps in a cell, which makes their sums and ties exact.
const STEPS_IN_A_CELL: f64 = (1u32 << 24) as f64;

/// The monotone parts of a variant and of its half turn, in that order.
pub(crate) struct Decomposition {
    pub(super) rows: [Vec<MonotonePart>; 2],
    /// With x and y exchanged, so that columns are scanned as rows are.
    pub(super) columns: [Vec<MonotonePart>; 2],
}

impl Decomposition {
    /// The rings are in cells, about the shape's centre.
    pub fn new(rings: &[Vec<Point>]) -> Self {
        Self {
            rows: [1.0, -1.0].map(|sign| decompose(rings, |at| at * sign)),
            columns: [1.0, -1.0].map(|sign| decompose(rings, |at| point(at.y, at.x) * sign)),
        }
    }
}

pub(super) struct MonotonePart {
    pub bottom: f64,
    pub top: f64,
    pub right: Side,
    /// With x negated, so that both sides are searched for a maximum.
    pub left: Side,
}

/// A part's outermost x as a function of y. It consists of runs of joined edges, and jumps from one run to the next.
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
struct RisingEdge {
    low: Point,
    high: Point,
}

impl RisingEdge {
    fn x_at(self, y: f64) -> f64 {
        if y == self.high.y {
            return self.high.x;
        }
        self.low.x + (self.high.x - self.low.x) * ((y - self.low.y) / (self.high.y - self.low.y))
    }
}

/// The piece of an outline's edge that bounds a part.
#[derive(Clone, Copy)]
struct EdgePiece {
    edge: RisingEdge,
    bottom: f64,
    top: f64,
}

/// A part that the sweep has not yet finished: the pieces of its left and right sides, from the bottom up.
#[derive(Default)]
struct OpenPart([Vec<EdgePiece>; 2]);

/// Sweeps upward through the slabs between the corners' heights, mapping each corner by `view` first.
/// The rings enclose the shape by the even-odd rule. The tallest part comes first.
fn decompose(rings: &[Vec<Point>], view: impl Fn(Point) -> Point) -> Vec<MonotonePart> {
    let round = |value: f64| (value * STEPS_IN_A_CELL).round() / STEPS_IN_A_CELL + 0.0;
    let snap = |at: Point| point(round(view(at).x), round(view(at).y));
    let mut edges: Vec<RisingEdge> = (rings.iter().flat_map(|ring| ring_edges(ring)))
        .map(|(a, b)| (snap(a), snap(b)))
        .filter(|(a, b)| a.y != b.y)
        .map(|(a, b)| if a.y < b.y { RisingEdge { low: a, high: b } } else { RisingEdge { low: b, high: a } })
        .collect();
    edges.sort_by(|a, b| a.low.y.total_cmp(&b.low.y));
    let mut heights: Vec<f64> = edges.iter().flat_map(|edge| [edge.low.y, edge.high.y]).collect();
    heights.sort_by(f64::total_cmp);
    heights.dedup();

    let mut waiting = edges.into_iter().peekable();
    let mut active: Vec<RisingEdge> = Vec::new();
    let (mut open, mut finished): (Vec<OpenPart>, Vec<OpenPart>) = Default::default();
    for slab in heights.windows(2) {
        let (bottom, top) = (slab[0], slab[1]);
        active.retain(|edge| edge.high.y > bottom);
        active.extend(std::iter::from_fn(|| waiting.next_if(|edge| edge.low.y <= bottom)));
        let middle = (bottom + top) / 2.0;
        active.sort_by(|a, b| a.x_at(middle).total_cmp(&b.x_at(middle)));

        let mut continued = Vec::with_capacity(active.len() / 2);
        for &sides in active.as_chunks::<2>().0 {
            let below = open.iter().position(|part| part.is_continued_by(sides, bottom));
            let mut part = below.map_or_else(OpenPart::default, |index| open.remove(index));
            part.extend(sides, bottom, top);
            continued.push(part);
        }
        finished.append(&mut open);
        open = continued;
    }

    let mut parts: Vec<MonotonePart> = finished.into_iter().chain(open).map(OpenPart::finish).collect();
    parts.sort_by(|a, b| (b.top - b.bottom).total_cmp(&(a.top - a.bottom)));
    parts
}

impl OpenPart {
    /// Whether the slab between `sides` shares a piece of the line at `height` with this part's top.
    fn is_continued_by(&self, sides: [RisingEdge; 2], height: f64) -> bool {
        let [left, right] = [0, 1].map(|side| self.0[side].last().map_or(0.0, |last| last.edge.x_at(height)));
        left.max(sides[0].x_at(height)) < right.min(sides[1].x_at(height))
    }

    fn extend(&mut self, sides: [RisingEdge; 2], bottom: f64, top: f64) {
        for (pieces, edge) in self.0.iter_mut().zip(sides) {
            match pieces.last_mut() {
                Some(last) if last.edge == edge => last.top = top,
                _ => pieces.push(EdgePiece { edge, bottom, top }),
            }
        }
    }

    fn finish(self) -> MonotonePart {
        let [left, right] = &self.0;
        let (bottom, top) = (left[0].bottom, left[left.len() - 1].top);
        MonotonePart { bottom, top, right: Side::new(right, 1.0), left: Side::new(left, -1.0) }
    }
}

impl Side {
    fn new(pieces: &[EdgePiece], outward: f64) -> Self {
        let at = |piece: &EdgePiece, y: f64| point(outward * piece.edge.x_at(y), y);
        let slope =
            |EdgePiece { edge, .. }: &EdgePiece| outward * (edge.high.x - edge.low.x) / (edge.high.y - edge.low.y);
        let (mut edges, mut corners) = (Vec::new(), Vec::new());
        for run in pieces.chunk_by(|below, above| at(below, below.top) == at(above, above.bottom)) {
            let mut slope_below = f64::INFINITY;
            for (index, piece) in run.iter().enumerate() {
                let (start, slope) = (at(piece, piece.bottom), slope(piece));
                edges.push(Edge {
                    start,
                    top: piece.top,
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
