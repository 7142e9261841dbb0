//! The layers that every format shares, and the lines on them.

use std::f64::consts::TAU;

use crate::geometry::{Point, point};

/// In the order in which they are drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layer {
    Grid,
    Repeat,
    Fabric,
    Margins,
    Flaws,
    Splices,
    Cut,
    CutOuts,
    Notches,
    DrillHoles,
    SewLines,
    InnerLines,
    Grain,
    MatchPoints,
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

    pub fn circle(centre: Point, radius: f64) -> Self {
        let corner = |step: u8| centre + Point::from((f64::from(step) * TAU / 12.0).sin_cos()) * radius;
        Self::ring((0..12).map(corner).collect::<Vec<_>>())
    }

    pub fn rectangle(min: Point, max: Point) -> Self {
        Self::ring([min, point(max.x, min.y), max, point(min.x, max.y)])
    }
}

impl Layer {
    pub const ALL: [Self; 15] = [
        Self::Grid,
        Self::Repeat,
        Self::Fabric,
        Self::Margins,
        Self::Flaws,
        Self::Splices,
        Self::Cut,
        Self::CutOuts,
        Self::Notches,
        Self::DrillHoles,
        Self::SewLines,
        Self::InnerLines,
        Self::Grain,
        Self::MatchPoints,
        Self::Header,
    ];

    /// Whether a knife follows it.
    pub fn is_cut(self) -> bool {
        matches!(self, Self::Cut | Self::CutOuts | Self::Notches)
    }

    pub(super) fn style(self) -> Style {
        let (black, grey, red) = ([0; 3], [0x88; 3], [0xdd, 0, 0]);
        let (id, title, colour, weight, dashed) = match self {
            Self::Grid => ("grid", "Calibration grid", [0x70, 0xa8, 0xe0], 0.4, false),
            Self::Splices => ("splices", "Splices", [0x90, 0x30, 0xb0], 1.4, false),
            Self::MatchPoints => ("match-points", "Match points", [0, 0x88, 0x44], 1.0, false),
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
