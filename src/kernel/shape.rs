//! A piece's form as the searches know it.

use std::sync::OnceLock;

use geo::algorithm::buffer::{BufferStyle, LineJoin};
use geo::{Buffer, LineString, Polygon, Simplify};

use crate::geometry::{Bounds, Hull, Point, Pose, cross, ring_edges, signed_area};

/// An outline with more corners than this is simplified for collisions, and grown to make up for it.
const MOST_EXACT_CORNERS: usize = 600;
/// How far, in cells, the simplified outline of an intricate shape may stray from the true one.
const SIMPLIFYING_CELLS: f64 = 0.2;
/// The arc that one edge of a grown corner stands for, in radians.
const ARC_OF_AN_EDGE: f64 = 0.25;

/// The form that equal copies share, lying on grain.
#[derive(Clone)]
pub(crate) struct Shape {
    /// The outline, counter-clockwise, then the holes.
    pub rings: Vec<Vec<Point>>,
    pub area: f64,
    pub hull: Hull,
    /// The centre of the outline's area, about which other pieces orbit.
    pub centroid: Point,
    /// Its allowed orientations, which all fit across the strip. They have no translation.
    pub orientations: Vec<Pose>,
    /// Whether every angle between those orientations is allowed too.
    pub rotates_freely: bool,
    /// If it rotates freely: the orientations that align it with the strip, unless its quarter turns do.
    pub aligned: Vec<Pose>,
    /// It may also lie at any angle within `tilt_deg` of one of these orientations.
    pub uprights: Vec<Pose>,
    pub tilt_deg: f64,
    /// If it must point one way: the shape that is the same but points the other, where the problem has that.
    pub reverse: Option<usize>,
    /// Kept clear around it, on top of the gap, and also from the fabric's edges and obstacles.
    pub buffer: f64,
    pub constraints: PositionConstraints,
    /// The rings for collisions, where they differ from `rings`.
    grown: OnceLock<Vec<Vec<Point>>>,
}

/// Restricts where on the strip a shape may lie. The default allows every position.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct PositionConstraints {
    /// Its only translation.
    pub pinned_at: Option<Point>,
    /// A point of the edge that must lie on a side of the strip, with no buffer there.
    pub fold: Option<Point>,
    /// The point of the shape that must land on the fabric's repeat.
    pub point: Point,
    /// Along x and y: the period and offset of the repeat, if `point` must match it.
    pub lines: [Option<(f64, f64)>; 2],
}

impl PositionConstraints {
    /// Whether the shape may take any position along x, and along y.
    pub fn free_axes(&self) -> [bool; 2] {
        let is_loose = self.pinned_at.is_none();
        [is_loose && self.lines[0].is_none(), is_loose && self.lines[1].is_none() && self.fold.is_none()]
    }
}

impl Shape {
    /// A shape with no orientation yet.
    pub fn new(rings: Vec<Vec<Point>>) -> Self {
        let outline_area = signed_area(&rings[0]);
        let moment = ring_edges(&rings[0]).fold(Point::zero(), |sum, (a, b)| sum + (a + b) * cross(a, b));
        Self {
            area: outline_area - rings[1..].iter().map(|hole| signed_area(hole).abs()).sum::<f64>(),
            hull: Hull::of(rings[0].iter().copied()),
            centroid: moment / (6.0 * outline_area),
            orientations: Vec::new(),
            rotates_freely: false,
            aligned: Vec::new(),
            uprights: Vec::new(),
            tilt_deg: 0.0,
            reverse: None,
            buffer: 0.0,
            constraints: PositionConstraints::default(),
            grown: OnceLock::new(),
            rings,
        }
    }

    pub fn with_rules(self, buffer: f64, constraints: PositionConstraints) -> Self {
        Self { buffer, constraints, ..self }
    }

    /// Rings that stay where they are.
    pub(super) fn obstacle(rings: Vec<Vec<Point>>, buffer: f64) -> Self {
        let constraints = PositionConstraints { pinned_at: Some(Point::zero()), ..PositionConstraints::default() };
        Self { orientations: vec![Pose::default()], buffer, constraints, ..Self::new(rings) }
    }

    /// The result may go on another grid.
    pub(super) fn with_wider_buffer(&self, by: f64) -> Self {
        Self { buffer: self.buffer + by, grown: OnceLock::new(), ..self.clone() }
    }

    pub fn is_constrained(&self) -> bool {
        self.constraints != PositionConstraints::default()
    }

    /// Whether it may lie at other angles than its uprights.
    pub fn can_tilt(&self) -> bool {
        !self.is_constrained() && (self.rotates_freely || self.tilt_deg > 0.0)
    }

    /// The least and the most, in degrees, by which it may be turned from `pose` and keep its place on the fabric.
    pub fn tilt_range_deg(&self, pose: Pose) -> [f64; 2] {
        if !self.can_tilt() {
            return [0.0; 2];
        }
        if self.rotates_freely {
            return [-180.0, 180.0];
        }
        let same_side = self.uprights.iter().filter(|upright| upright.reflected == pose.reflected);
        let ways =
            same_side.map(|upright| (upright.rotation_deg - pose.rotation_deg + 180.0).rem_euclid(360.0) - 180.0);
        let nearest = ways.min_by(|a, b| a.abs().total_cmp(&b.abs()));
        nearest.map_or([0.0; 2], |way| [(way - self.tilt_deg).min(0.0), (way + self.tilt_deg).max(0.0)])
    }

    /// The box that the shape and its buffer take after `pose`.
    pub fn buffered_bounds(&self, pose: Pose) -> Bounds {
        let bounds = Bounds::of(pose.apply_all(&self.hull.ring()));
        let mut buffered = bounds.grown(self.buffer);
        if self.is_folded_above(pose) {
            buffered.max.y = bounds.max.y;
        } else if self.constraints.fold.is_some() {
            buffered.min.y = bounds.min.y;
        }
        buffered
    }

    /// Whether it has a fold, and after `pose` that belongs on the strip's upper side.
    pub(super) fn is_folded_above(&self, pose: Pose) -> bool {
        self.constraints.fold.is_some_and(|fold| pose.apply(fold).y > pose.apply(self.centroid).y)
    }

    /// How far [`Self::collision_rings`] may reach beyond the buffer.
    pub(super) fn most_growth(&self, gap: f64, cell: f64) -> f64 {
        let (tolerance, radius) = self.growth(gap, cell);
        radius + 2.0 * tolerance - self.buffer
    }

    /// Rings that cover the shape, its buffer and half the gap. They are cached, so the arguments must not change.
    pub(super) fn collision_rings(&self, gap: f64, cell: f64) -> &[Vec<Point>] {
        let (tolerance, radius) = self.growth(gap, cell);
        if radius == 0.0 {
            return &self.rings;
        }
        self.grown.get_or_init(|| {
            let mut rings = self.rings.iter().map(|ring| LineString::from(ring.clone()));
            let polygon = Polygon::new(rings.next().unwrap_or_else(LineString::empty), rings.collect());
            let style = BufferStyle::new(radius).line_join(LineJoin::Round(ARC_OF_AN_EDGE));
            let grown = polygon.buffer_with_style(style).simplify(tolerance);
            let rings = grown.iter().flat_map(|part| std::iter::once(part.exterior()).chain(part.interiors()));
            rings.map(|ring| ring.0.clone()).collect()
        })
    }

    /// The tolerance to simplify by, and the radius to grow by.
    fn growth(&self, gap: f64, cell: f64) -> (f64, f64) {
        let intricate = self.rings.iter().map(Vec::len).sum::<usize>() > MOST_EXACT_CORNERS;
        if gap == 0.0 && self.buffer == 0.0 && !intricate {
            return (0.0, 0.0);
        }
        let tolerance = cell * if intricate { SIMPLIFYING_CELLS } else { SIMPLIFYING_CELLS / 8.0 };
        // An arc's edges are chords, which pass inside it; growing rounds its coordinates too.
        let reach = self.buffer + gap / 2.0 + tolerance + cell / 200.0;
        (tolerance, reach / (0.75 * ARC_OF_AN_EDGE).cos())
    }
}
