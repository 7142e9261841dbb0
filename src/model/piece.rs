use serde::{Deserialize, Serialize};

use super::{Error, PieceRules, Rotations, Turning};
use crate::geometry::{Bounds, Outline, OutlineError, Point, Pose};

/// A shape from the pattern, in the coordinates it was drawn in and the job's unit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Piece {
    pub name: String,
    pub size: Option<String>,
    pub material: Option<String>,
    /// The name of the file that it came from. The order counts garments by file and size.
    pub file: String,
    /// The item's id in a JSON job. Such a piece keeps its id and coordinates in the result JSON.
    pub json_id: Option<u64>,
    /// The outer cut line.
    pub outline: Outline,
    /// Openings in which other pieces may be nested.
    pub holes: Vec<Outline>,
    pub marks: Marks,
    /// Copies in one garment.
    pub quantity: Quantity,
    /// As its file allows. See [`super::Job::turning_of`] for what binds it in a job.
    pub turning: Turning,
    #[serde(default)]
    pub rules: PieceRules,
    /// The file held half of it, and the rest is that half's mirror image.
    pub unfolded: bool,
    /// Its label names a fold that is not drawn, so it may be only half of the piece.
    pub fold_missing: bool,
    /// What was assumed or repaired in this piece.
    pub warnings: Vec<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Quantity {
    pub as_drawn: u32,
    pub mirrored: u32,
}

/// All that is drawn on a piece besides its outline.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Marks {
    /// Laid along the fabric's length. A piece with none lies as drawn.
    pub grain: Option<Segment>,
    /// The mirror line of an unfolded piece.
    pub fold: Option<Segment>,
    pub notches: Vec<Notch>,
    pub drill_holes: Vec<Point>,
    /// Drawn but not cut. A closed line repeats its first point, here and in `sew_lines`.
    pub inner_lines: Vec<Vec<Point>>,
    pub sew_lines: Vec<Vec<Point>>,
    /// Rings that are cut out, with nothing nested inside. The first point is not repeated.
    pub cut_outs: Vec<Vec<Point>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Segment {
    pub from: Point,
    pub to: Point,
}

/// A clip in the edge, by which seams are matched.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Notch {
    /// On the cut line, or near it.
    pub at: Point,
    /// Positive.
    pub depth: Option<f64>,
    /// The line that it is cut along; where unknown, square to the edge.
    pub direction_deg: Option<f64>,
}

impl Segment {
    pub fn direction_deg(self) -> f64 {
        let along = self.to - self.from;
        along.y.atan2(along.x).to_degrees()
    }
}

impl Quantity {
    pub fn plain(as_drawn: u32) -> Self {
        Self { as_drawn, mirrored: 0 }
    }

    pub fn total(self) -> u64 {
        u64::from(self.as_drawn) + u64::from(self.mirrored)
    }
}

impl Piece {
    /// One copy with no marks, which may lie either way along the fabric.
    pub fn new(name: impl Into<String>, outline: Outline) -> Self {
        Self {
            name: name.into(),
            size: None,
            material: None,
            file: String::new(),
            json_id: None,
            outline,
            holes: Vec::new(),
            marks: Marks::default(),
            quantity: Quantity::plain(1),
            turning: Rotations::two_way().into(),
            rules: PieceRules::default(),
            unfolded: false,
            fold_missing: false,
            warnings: Vec::new(),
        }
    }

    /// The name and the size, such as "BACK M".
    pub fn title(&self) -> String {
        match &self.size {
            Some(size) => format!("{} {size}", self.name),
            None => self.name.clone(),
        }
    }

    /// The fabric that it uses: inside the outline, less its holes.
    pub fn area(&self) -> f64 {
        self.outline.area() - self.holes.iter().map(Outline::area).sum::<f64>()
    }

    /// The direction of the grain line as drawn.
    pub fn grain_deg(&self) -> Option<f64> {
        self.marks.grain.map(Segment::direction_deg)
    }

    /// Lays the grain along x, mirrors about it if asked, and puts the box's lower left corner at (0, 0).
    pub fn cut_from_drawn(&self, mirrored: bool) -> Pose {
        let turn = self.on_grain(mirrored);
        turn.shifted(-Bounds::of(self.outline.posed(turn)).min)
    }

    /// The turn of [`Self::cut_from_drawn`] alone. The piece's [`Turning`] counts from it.
    pub fn on_grain(&self, mirrored: bool) -> Pose {
        Pose::turned(false, -self.grain_deg().unwrap_or(0.0)).then(Pose::turned(mirrored, 0.0))
    }

    /// An error that names this piece and its file.
    pub fn error(&self, cause: impl std::fmt::Display, remedy: impl std::fmt::Display) -> Error {
        Error::new(cause, remedy).in_file(&self.file).of_piece(self.title())
    }

    /// Scaled about (0, 0) by a positive factor, marks and rules included.
    pub fn scaled(&self, factor: f64) -> Result<Self, OutlineError> {
        let mut piece = self.mapped(|at| at * factor)?;
        piece.marks.notches.iter_mut().flat_map(|notch| &mut notch.depth).for_each(|depth| *depth *= factor);
        piece.rules.buffer *= factor;
        Ok(piece)
    }

    /// With every point taken through `map`.
    pub fn mapped(&self, map: impl Fn(Point) -> Point + Copy) -> Result<Self, OutlineError> {
        let mut piece = Self {
            outline: self.outline.mapped(map)?,
            holes: self.holes.iter().map(|hole| hole.mapped(map)).collect::<Result<_, _>>()?,
            ..self.clone()
        };
        let Marks { grain, fold, notches, drill_holes, inner_lines, sew_lines, cut_outs } = &mut piece.marks;
        (inner_lines.iter_mut().chain(sew_lines).chain(cut_outs).flatten().chain(drill_holes))
            .chain(grain.iter_mut().chain(fold).flat_map(|line| [&mut line.from, &mut line.to]))
            .chain(notches.iter_mut().map(|notch| &mut notch.at))
            .chain(piece.rules.matching.iter_mut().map(|matching| &mut matching.point))
            .for_each(|at| *at = map(*at));
        Ok(piece)
    }
}
