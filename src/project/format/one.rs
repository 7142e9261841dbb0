//! Format 1, as release 1.0 wrote it. It is only read.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::common::{
    Outline, PieceRules, Point, Pose, Price, Quantity, Repeat, Rotations, Segment, TurnRules, Turning, Unit,
};
use super::settings::Settings;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Contents {
    #[serde(rename = "incertum_project")]
    _version: u32,
    pub job: Job,
    pub settings: Settings,
    /// Of the chosen material.
    pub marker: Option<Marker>,
    #[serde(default)]
    pub other_markers: BTreeMap<String, Marker>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Job {
    pub name: String,
    pub unit: Unit,
    pub unit_assumed: bool,
    pub pieces: Vec<Piece>,
    pub order: Order,
    /// Of the chosen material.
    pub fabric: Fabric,
    #[serde(default)]
    pub other_fabrics: BTreeMap<String, Fabric>,
    /// Of every material.
    #[serde(default)]
    pub pins: Vec<Placement>,
    /// These overrode the direction of every fabric.
    pub rotations: Option<Rotations>,
    pub notices: Vec<Notice>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Piece {
    pub name: String,
    pub size: Option<String>,
    /// A piece with none was laid with every material.
    pub material: Option<String>,
    pub file: String,
    pub json_id: Option<u64>,
    pub outline: Outline,
    pub holes: Vec<Outline>,
    pub marks: Marks,
    pub quantity: Quantity,
    pub turning: Turning,
    #[serde(default)]
    pub rules: PieceRules,
    pub unfolded: bool,
    pub fold_missing: bool,
    pub warnings: Vec<String>,
}

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Marks {
    pub grain: Option<Segment>,
    pub fold: Option<Segment>,
    pub notches: Vec<Notch>,
    pub drill_holes: Vec<Point>,
    pub inner_lines: Vec<Vec<Point>>,
    pub sew_lines: Vec<Vec<Point>>,
    pub cut_outs: Vec<Vec<Point>>,
}

/// Every notch was a slit.
#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Notch {
    pub at: Point,
    pub depth: Option<f64>,
    pub direction_deg: Option<f64>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Order {
    pub lines: Vec<OrderLine>,
    pub material: MaterialChoice,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct OrderLine {
    pub file: String,
    pub size: Option<String>,
    pub garments: u32,
}

#[derive(Deserialize)]
pub(super) enum MaterialChoice {
    Unchosen,
    Only(String),
    All,
}

#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Fabric {
    pub width: f64,
    pub width_assumed: bool,
    pub gap: f64,
    pub selvedge: f64,
    pub end_allowance: f64,
    pub turns: TurnRules,
    pub shrinkage: Point,
    pub repeat_along: Option<Repeat>,
    pub repeat_across: Option<Repeat>,
    pub match_tolerance: Option<f64>,
    pub flaws: Vec<Outline>,
    pub folded: bool,
    pub greatest_length: Option<f64>,
    pub price: Option<Price>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Marker {
    pub placements: Vec<Placement>,
    pub length: f64,
    pub search_seconds: f64,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Placement {
    pub copy: PieceCopy,
    pub pose: Pose,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct PieceCopy {
    /// An index into the job's pieces.
    pub piece: usize,
    pub mirrored: bool,
    /// The garment, counted from 0 over the whole order.
    pub bundle: u32,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Notice {
    pub file: Option<String>,
    pub piece: Option<String>,
    pub text: String,
    pub piece_lost: bool,
}
