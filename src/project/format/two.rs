//! Format 2, which this release writes.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::common::{
    Outline, PieceRules, Point, Pose, Price, Quantity, Repeat, Rotations, Segment, TurnRules, Turning, Unit,
};
use super::runs::Run;
use super::settings::Settings;
use super::stored::{Shared, Stored, stored_enum, stored_struct};
use crate::model;

pub(super) const VERSION: u32 = 2;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Contents {
    pub incertum_project: u32,
    pub unit: Unit,
    pub styles: Vec<Shared<Style>>,
    pub fabrics: Vec<Fabric>,
    pub order: Order,
    #[serde(default)]
    pub colours: Vec<Colourway>,
    pub lays: Vec<Lay>,
    pub settings: Settings,
    pub last_lay: Option<LayId>,
    #[serde(default)]
    pub runs: Vec<Run>,
}

stored_struct!(Style for model::Style {
    id: StyleId,
    name: String,
    file: String,
    source: Option<Source>,
    unit_assumed: bool,
    stated: StatedFabric,
    pieces: Vec<Piece>,
    retired: Vec<Piece>,
    lost: Vec<LostPiece>,
    warnings: Vec<Warning>,
    questions: Vec<Question>,
    answered: Vec<Question>,
    mm_per_unit: Option<f64>,
});

stored_struct!(Piece for model::Piece {
    id: PieceId,
    name: String,
    size: Option<String>,
    cuts: Vec<Cut>,
    json_id: Option<u64>,
    outline: Outline,
    holes: Vec<Outline>,
    marks: Marks,
    turning: Turning,
    rules: PieceRules,
    unfolded: bool,
    fold_missing: bool,
    corrections: Corrections,
    warnings: Vec<Warning>,
} without style, file);

stored_struct!(Marks for model::Marks {
    grain: Option<Segment>,
    fold: Option<Segment>,
    notches: Vec<Notch>,
    drill_holes: Vec<DrillHole>,
    inner_lines: Vec<Vec<Point>>,
    sew_lines: Vec<Vec<Point>>,
    cut_outs: Vec<Vec<Point>>,
    open_cuts: Vec<Vec<Point>>,
});

stored_struct!(Notch for model::Notch {
    at: Point,
    kind: NotchKind,
    depth: Option<f64>,
    width: Option<f64>,
    direction_deg: Option<f64>,
});

stored_struct!(DrillHole for model::DrillHole { at: Point, diameter: Option<f64> });
stored_enum!(NotchKind for model::NotchKind { Slit, V, T, Castle, CheckLeft, CheckRight, U });

// A rule that is absent is off, so a new rule needs no migration.
stored_struct!(#[derive(Default)] #[serde(default)] Fabric for model::Fabric {
    id: FabricId,
    material: Material,
    name: Option<String>,
    width: f64,
    width_assumed: bool,
    gap: f64,
    selvedge: f64,
    end_allowance: f64,
    turns: TurnRules,
    rotations: Option<Rotations>,
    shrinkage: Point,
    repeat_along: Option<Repeat>,
    repeat_across: Option<Repeat>,
    is_repeat_even: bool,
    match_tolerance: Option<f64>,
    flaws: Vec<Outline>,
    spreading: Spreading,
    splice_spacing: Option<f64>,
    greatest_length: Option<f64>,
    splits: bool,
    stock: Vec<Sheet>,
    keeps_garments_together: bool,
    fills_by_area: bool,
    price: Option<Price>,
    limits: Limits,
});

stored_struct!(Sheet for model::Sheet {
    id: SheetId,
    name: String,
    outline: Outline,
    holes: Vec<Outline>,
    flaws: Vec<Outline>,
    grain_deg: f64,
    count: u32,
    cost: Option<f64>,
    repeat_origin: Point,
});

stored_struct!(Marker for model::Marker {
    placements: Vec<Placement>,
    length: f64,
    #[serde(default)]
    sheets: Vec<SheetId>,
    search_seconds: f64,
});

stored_struct!(#[derive(Default)] #[serde(default)] StatedFabric for model::StatedFabric {
    width: Option<f64>,
    gap: f64,
    stock: Vec<Sheet>,
});

stored_struct!(#[serde(default)] Limits for model::Limits {
    least_plies: u32,
    most_plies: u32,
    table_mm: Option<f64>,
    most_garments: Option<u32>,
    end_loss_mm: f64,
    over: Option<f64>,
    under: f64,
    lay_cost: f64,
    extra_garment_cost: f64,
    is_one_colour: bool,
    aim: Aim,
});

stored_struct!(Ratio for model::Ratio {
    garments: Order,
    plies: u32,
    #[serde(default)]
    colours: Vec<ColourPlies>,
    #[serde(default)]
    is_locked: bool,
});

stored_struct!(Lay for model::Lay {
    id: LayId,
    fabric: FabricId,
    ratio: Option<Ratio>,
    pins: Vec<Placement>,
    marker: Option<Shared<Marker>>,
});

stored_struct!(ImportOptions for model::ImportOptions {
    unit: Option<Unit>,
    mm_per_unit: Option<f64>,
    layers: Vec<String>,
    holes: bool,
    join_mm: Option<f64>,
    no_pairs: bool,
    unfold: bool,
    answers: Vec<(String, String)>,
    pieces_at: Vec<Vec<[f64; 2]>>,
    tiles: Option<Tiles>,
    members: Vec<String>,
} without allows_no_piece, is_stock, settled_folds, fresh_answers);

stored_struct!(#[derive(PartialEq)] Tiles for model::Tiles { pages: Vec<u32>, columns: u32, overlap_mm: [f64; 2] });

stored_struct!(Question for model::Question {
    kind: QuestionKind,
    text: Message,
    pieces: Vec<String>,
    lines: Vec<Vec<Point>>,
    answers: Vec<Answer>,
});

stored_struct!(#[derive(Default)] #[serde(default)] Corrections for model::Corrections {
    cuts: bool,
    steps: Vec<Correction>,
    as_read: Option<Box<Shared<Piece>>>,
    provenance: Provenance,
    is_deleted: bool,
});

stored_enum!(Correction for model::Correction {
    Name(name: String), Size(size: Option<String>), Grain(degrees: f64), GrainAlong(place: Point), Unfold(place: Point),
    NoFold, Allowance(allowance: Allowance), AddNotch(place: Point), RemoveNotch(place: Point), Mirror,
});

stored_struct!(LostPiece for model::LostPiece {
    name: String,
    size: Option<String>,
    material: Option<String>,
    cause: Message,
    remedy: Message,
    is_done_without: bool,
});

stored_struct!(Source for model::Source { location: Location, options: ImportOptions });
stored_struct!(Answer for model::Answer { text: Message, choice: Choice });
stored_struct!(Cut for model::Cut { material: Material, quantity: Quantity });
stored_struct!(#[derive(PartialEq)] Allowance for model::Allowance { width_mm: f64, edge: Option<Point> });
stored_struct!(Order for model::Order { lines: Vec<OrderLine> });
stored_struct!(OrderLine for model::OrderLine { style: StyleId, size: Option<String>, garments: u32 });
stored_struct!(Colourway for model::Colourway { name: String, garments: Order });
stored_struct!(ColourPlies for model::ColourPlies { colour: String, plies: u32 });
stored_struct!(Placement for model::Placement { copy: PieceCopy, pose: Pose });
stored_struct!(PieceCopy for model::PieceCopy { piece: PieceId, mirrored: bool, garment: u32 });
stored_struct!(Warning for model::Warning { kind: WarningKind, piece: Option<String>, text: Message } without file);
stored_struct!(#[derive(PartialEq)] Length for model::Length { value: f64, unit: Unit } without is_least);

stored_enum!(Spreading for model::Spreading { FaceUp, FaceToFace, Folded, Tubular });
stored_enum!(Aim for model::Aim { LeastCost, FewestLays, LeastFabric, NoExtra });
stored_enum!(Provenance for model::Provenance { Read, Duplicate, Added });
stored_enum!(Material for model::Material { Named(name: String), Unnamed, All });
stored_enum!(Choice for model::Choice { Word(word: String), MmPerUnit(mm: f64), Layers(layers: Vec<String>), Join(mm: f64), Tiles(tiles: Tiles) });
stored_enum!(Part for model::Part { Words(words: String), Length(length: Length), Control(control: Control) });

stored_enum!(WarningKind for model::WarningKind {
    Noted, Question, Assumed, Repaired, Skipped, Doubtful, PieceLost, FoldNotDrawn, WidthAssumed, Changed, Curtailed,
});

stored_enum!(Control for model::Control {
    DrawnIn(unit: Option<Unit>), Layers, Join(mm: f64), NoPairs, Unfold, Rotations, AcrossTheGrain, AllowMissing,
    Sampler, SamplerTimeout, Tiles, Split,
});

impl Default for Material {
    fn default() -> Self {
        Self::store(&model::Material::default())
    }
}

impl Default for Spreading {
    fn default() -> Self {
        Self::store(&model::Spreading::default())
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::store(&model::Limits::default())
    }
}

impl Default for Provenance {
    fn default() -> Self {
        Self::store(&model::Provenance::default())
    }
}

macro_rules! stored_ids {
    ($($name:ident),+) => {$(
        #[derive(Clone, Copy, Default, Serialize, Deserialize)]
        #[serde(transparent)]
        pub(super) struct $name(pub u32);

        impl Stored for $name {
            type Live = model::$name;

            fn store(live: &Self::Live) -> Self {
                Self(live.0)
            }

            /// A larger one would leave no room to count on from.
            fn load(self) -> Result<Self::Live, String> {
                (self.0 <= u32::MAX / 2).then_some(model::$name(self.0)).ok_or_else(|| "an id is too large".to_owned())
            }
        }
    )+};
}

stored_ids!(StyleId, PieceId, FabricId, LayId);

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(transparent)]
pub(super) struct SheetId(u64);

impl Stored for SheetId {
    type Live = model::SheetId;

    fn store(live: &Self::Live) -> Self {
        Self(live.0)
    }

    fn load(self) -> Result<Self::Live, String> {
        Ok(model::SheetId(self.0))
    }
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(transparent)]
pub(super) struct QuestionKind(String);

impl Stored for QuestionKind {
    type Live = model::QuestionKind;

    fn store(live: &Self::Live) -> Self {
        Self(live.word().to_owned())
    }

    fn load(self) -> Result<Self::Live, String> {
        let known = Self::Live::ALL.iter().copied().find(|kind| kind.word() == self.0);
        known.ok_or_else(|| format!("there is no question {:?}", self.0))
    }
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(transparent)]
pub(super) struct Message(pub Vec<Part>);

impl Stored for Message {
    type Live = model::Message;

    fn store(live: &Self::Live) -> Self {
        Self(Stored::store(&live.parts))
    }

    fn load(self) -> Result<Self::Live, String> {
        Ok(Self::Live { parts: self.0.load()? })
    }
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) enum Location {
    /// A path that is not absolute counts from the project's folder.
    File {
        path: String,
        grade_table: Option<String>,
    },
    Sample(String),
}

impl Stored for Location {
    type Live = model::Location;

    fn store(live: &Self::Live) -> Self {
        let text = |path: &PathBuf| path.to_string_lossy().into_owned();
        match live {
            Self::Live::File { path, grade_table } => {
                Self::File { path: text(path), grade_table: grade_table.as_ref().map(text) }
            }
            Self::Live::Sample(name) => Self::Sample(name.clone()),
        }
    }

    fn load(self) -> Result<Self::Live, String> {
        Ok(match self {
            Self::File { path, grade_table } => {
                Self::Live::File { path: path.into(), grade_table: grade_table.map(PathBuf::from) }
            }
            Self::Sample(name) => Self::Live::Sample(name),
        })
    }
}

impl Contents {
    pub fn paths_mut(&mut self) -> Vec<&mut String> {
        let mut paths = Vec::new();
        for source in self.styles.iter_mut().filter_map(|style| style.0.source.as_mut()) {
            if let Location::File { path, grade_table } = &mut source.location {
                paths.push(path);
                paths.extend(grade_table);
            }
        }
        paths
    }
}
