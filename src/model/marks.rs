//! What is drawn on a piece besides its outline.

use crate::geometry::Point;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Marks {
    /// Laid along the fabric's length. A piece with none lies as drawn.
    pub grain: Option<Segment>,
    /// The mirror line of an unfolded piece.
    pub fold: Option<Segment>,
    pub notches: Vec<Notch>,
    pub drill_holes: Vec<DrillHole>,
    /// Drawn but not cut. A closed line repeats its first point, here and in `sew_lines`.
    pub inner_lines: Vec<Vec<Point>>,
    pub sew_lines: Vec<Vec<Point>>,
    /// Rings that are cut out, with nothing nested inside. The first point is not repeated.
    pub cut_outs: Vec<Vec<Point>>,
    /// Lines that are cut but take nothing out, such as a pocket's slit.
    pub open_cuts: Vec<Vec<Point>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Segment {
    pub from: Point,
    pub to: Point,
}

/// A clip in the edge, by which seams are matched.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Notch {
    /// On the cut line, or near it.
    pub at: Point,
    pub kind: NotchKind,
    /// Positive, as is the width.
    pub depth: Option<f64>,
    pub width: Option<f64>,
    /// The line that it is cut along; where unknown, square to the edge.
    pub direction_deg: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NotchKind {
    Slit,
    V,
    /// A slit with a bar across its inner end.
    T,
    /// A rectangle.
    Castle,
    /// A V with one side square to the edge. Seen from the edge, the other side lies to the left.
    CheckLeft,
    CheckRight,
    U,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct DrillHole {
    pub at: Point,
    /// Positive.
    pub diameter: Option<f64>,
}

impl Marks {
    /// Every point that places a mark.
    pub fn points_mut(&mut self) -> impl Iterator<Item = &mut Point> {
        let Self { grain, fold, notches, drill_holes, inner_lines, sew_lines, cut_outs, open_cuts } = self;
        (inner_lines.iter_mut().chain(sew_lines).chain(cut_outs).chain(open_cuts).flatten())
            .chain(grain.iter_mut().chain(fold).flat_map(|line| [&mut line.from, &mut line.to]))
            .chain(notches.iter_mut().map(|notch| &mut notch.at))
            .chain(drill_holes.iter_mut().map(|hole| &mut hole.at))
    }

    /// Takes on the other's notches, drill holes, lines and cuts.
    pub fn append(&mut self, other: Self) {
        let Self { grain: _, fold: _, notches, drill_holes, inner_lines, sew_lines, cut_outs, open_cuts } = other;
        self.notches.extend(notches);
        self.drill_holes.extend(drill_holes);
        self.inner_lines.extend(inner_lines);
        self.sew_lines.extend(sew_lines);
        self.cut_outs.extend(cut_outs);
        self.open_cuts.extend(open_cuts);
    }

    /// The depths, widths and diameters.
    pub fn sizes_mut(&mut self) -> impl Iterator<Item = &mut f64> {
        let of_notches = self.notches.iter_mut().flat_map(|notch| [&mut notch.depth, &mut notch.width]);
        of_notches.chain(self.drill_holes.iter_mut().map(|hole| &mut hole.diameter)).flatten()
    }
}

impl Segment {
    pub fn direction_deg(self) -> f64 {
        let along = self.to - self.from;
        along.y.atan2(along.x).to_degrees()
    }
}

impl Notch {
    /// A slit of the usual depth, square to the edge.
    pub fn new(at: Point) -> Self {
        Self { at, kind: NotchKind::Slit, depth: None, width: None, direction_deg: None }
    }
}

impl NotchKind {
    /// The kind of its mirror image.
    pub fn mirrored(self) -> Self {
        match self {
            Self::CheckLeft => Self::CheckRight,
            Self::CheckRight => Self::CheckLeft,
            symmetric => symmetric,
        }
    }
}
