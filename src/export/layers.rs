//! A drawing's lines, sorted into the layers that every format shares.

use std::f64::consts::TAU;

use super::drawing::{DRILL_HOLE_RADIUS_MM, Drawing, DrawnPiece};
use crate::geometry::{Point, point};

/// In the order in which they are drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layer {
    Repeat,
    Fabric,
    Margins,
    Flaws,
    Cut,
    CutOuts,
    Notches,
    DrillHoles,
    SewLines,
    InnerLines,
    Grain,
    Header,
}

/// How a layer is named and drawn.
pub(super) struct Style {
    pub id: &'static str,
    pub title: &'static str,
    pub colour: [u8; 3],
    /// As a share of the cut line's thickness.
    pub weight: f64,
    pub dashed: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub points: Vec<Point>,
    /// The last point joins the first, which is not repeated.
    pub closed: bool,
}

impl Line {
    pub fn open(points: impl Into<Vec<Point>>) -> Self {
        Self { points: points.into(), closed: false }
    }

    pub fn ring(points: impl Into<Vec<Point>>) -> Self {
        Self { points: points.into(), closed: true }
    }

    pub fn rectangle(min: Point, max: Point) -> Self {
        Self::ring([min, point(max.x, min.y), max, point(min.x, max.y)])
    }
}

impl Layer {
    pub const ALL: [Self; 12] = [
        Self::Repeat,
        Self::Fabric,
        Self::Margins,
        Self::Flaws,
        Self::Cut,
        Self::CutOuts,
        Self::Notches,
        Self::DrillHoles,
        Self::SewLines,
        Self::InnerLines,
        Self::Grain,
        Self::Header,
    ];

    /// Whether a knife follows it.
    pub fn is_cut(self) -> bool {
        matches!(self, Self::Cut | Self::CutOuts | Self::Notches)
    }

    pub(super) fn style(self) -> Style {
        let (black, grey, red) = ([0; 3], [0x88; 3], [0xdd, 0, 0]);
        let (id, title, colour, weight, dashed) = match self {
            Self::Repeat => ("repeat", "Repeat", [0x9c, 0xcc, 0xb0], 0.6, false),
            Self::Fabric => ("fabric", "Fabric", [0x99; 3], 1.0, false),
            Self::Margins => ("margins", "Selvedge and ends", [0x99; 3], 0.6, true),
            Self::Flaws => ("flaws", "Flaws", [0xe0, 0x80, 0], 1.0, false),
            Self::Cut => ("cut", "Cut lines", black, 1.0, false),
            Self::CutOuts => ("cut-outs", "Cut-outs", black, 1.0, false),
            Self::Notches => ("notches", "Notches", red, 1.4, false),
            Self::DrillHoles => ("drill-holes", "Drill holes", red, 1.0, false),
            Self::SewLines => ("sew-lines", "Sew lines", grey, 0.6, true),
            Self::InnerLines => ("inner-lines", "Inner lines", grey, 0.6, false),
            Self::Grain => ("grain", "Grain lines", [0, 0x55, 0xaa], 1.0, false),
            Self::Header => ("header", "Header", black, 0.6, false),
        };
        Style { id, title, colour, weight, dashed }
    }
}

impl Drawing<'_> {
    /// The layer's lines that belong to no piece.
    pub(super) fn own_lines(&self, layer: Layer) -> impl Iterator<Item = Line> {
        self.guides.iter().filter(move |(own, _)| *own == layer).map(|(_, line)| line.clone())
    }

    pub(super) fn all_lines(&self, layer: Layer) -> impl Iterator<Item = Line> {
        self.own_lines(layer).chain(self.pieces.iter().flat_map(move |piece| piece.lines(layer)))
    }
}

impl DrawnPiece<'_> {
    pub(super) fn lines(&self, layer: Layer) -> Vec<Line> {
        match layer {
            Layer::Cut => std::iter::once(self.cut_line()).chain(self.holes.iter().cloned().map(Line::ring)).collect(),
            Layer::CutOuts => self.cut_outs.iter().cloned().map(Line::ring).collect(),
            Layer::Notches => self.notches.iter().map(Line::open).collect(),
            Layer::DrillHoles => self.drill_holes.iter().map(|&centre| circle(centre)).collect(),
            Layer::SewLines => self.sew_lines.iter().cloned().map(Line::open).collect(),
            Layer::InnerLines => self.inner_lines.iter().cloned().map(Line::open).collect(),
            Layer::Grain => self.grain_arrow.iter().map(Line::open).collect(),
            Layer::Repeat | Layer::Fabric | Layer::Margins | Layer::Flaws | Layer::Header => Vec::new(),
        }
    }

    /// The outline, left open along the fabric's fold, where a knife would part the piece in two.
    pub(super) fn cut_line(&self) -> Line {
        let count = self.outline.len();
        let lies_on_fold = |index: usize| self.outline[index % count].y.abs() < 1e-3;
        let start = (0..count).find(|&index| lies_on_fold(index) && !lies_on_fold(index + 1)).filter(|_| self.on_fold);
        let Some(start) = start else { return Line::ring(self.outline.clone()) };
        let end = (start + 1..start + count).rfind(|&index| !lies_on_fold(index)).unwrap_or(start) + 1;
        Line::open((start..=end).map(|index| self.outline[index % count]).collect::<Vec<_>>())
    }
}

fn circle(centre: Point) -> Line {
    let corner = |step: u8| centre + Point::from((f64::from(step) * TAU / 12.0).sin_cos()) * DRILL_HOLE_RADIUS_MM;
    Line::ring((0..12).map(corner).collect::<Vec<_>>())
}
