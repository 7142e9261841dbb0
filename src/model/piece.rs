use std::sync::Arc;

use super::{
    Correction, Error, ErrorKind, Marks, Material, Message, PieceId, Provenance, Rotations, Segment, StyleId,
    TurnRules, Turning, Warning,
};
use crate::geometry::{
    Bounds, Outline, OutlineError, Point, Pose, nearest_among, nearest_on_segment, norm, point, ring_edges,
};

/// A shape from the pattern in one size, in the coordinates it was drawn in and the project's unit.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Piece {
    pub id: PieceId,
    pub style: StyleId,
    pub name: String,
    pub size: Option<String>,
    /// Its style's file, for messages.
    pub file: String,
    /// The item's id in a JSON job. Such a piece keeps its id and coordinates in the result JSON.
    pub json_id: Option<u64>,
    /// The outer cut line.
    pub outline: Outline,
    /// Openings in which other pieces may be nested.
    pub holes: Vec<Outline>,
    pub marks: Marks,
    /// At least one, and each of another material.
    pub cuts: Vec<Cut>,
    /// As its file allows. A rule of the piece or of its fabric overrides this.
    pub turning: Turning,
    pub rules: PieceRules,
    /// The file held half of it, and the rest is that half's mirror image.
    pub unfolded: bool,
    /// Its label names a fold that is not drawn, so it may be only half of the piece.
    pub fold_missing: bool,
    /// What was assumed or repaired in this piece.
    pub warnings: Vec<Warning>,
    pub corrections: Corrections,
}

/// How many copies of a piece one garment takes from one material.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Cut {
    pub material: Material,
    pub quantity: Quantity,
}

/// Where the user has overruled the file. These outlast a new reading of it.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Corrections {
    pub cuts: bool,
    /// In the order in which they were taken.
    pub steps: Vec<Correction>,
    /// The piece before the first step. Its id, cuts and rules mean nothing.
    pub as_read: Option<Arc<Piece>>,
    pub provenance: Provenance,
    /// It is then among its style's retired pieces.
    pub is_deleted: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct PieceRules {
    pub turns: TurnRules,
    /// Cloth kept around the piece: on top of the gap, and also from the selvedge, the ends and flaws.
    pub buffer: f64,
    pub matching: Option<Matching>,
    pub joins: Vec<JoinEnd>,
    /// Whether a folded lay cuts it as a half against the fold. `None`: if it has a fold line along its grain.
    pub on_fold: Option<bool>,
}

/// A point of the piece that must meet the fabric's stripes. It binds only where the fabric has a repeat.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Matching {
    /// In the piece's coordinates as drawn.
    pub point: Point,
    /// Whether it binds to the repeat along the length, and to the one across the width.
    pub along: bool,
    pub across: bool,
    /// With a name, the point need not land on the repeat, only at the same phase as those of the
    /// garment's other copies with this name.
    pub mates: Option<String>,
}

/// A point of one hand of the piece that must be in phase with the other end of its join, on the same garment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct JoinEnd {
    /// The number that both ends have.
    pub join: u32,
    /// In the piece's coordinates as drawn, for either hand.
    pub point: Point,
    pub mirrored: bool,
    pub along: bool,
    pub across: bool,
}

impl PieceRules {
    /// Its match point and the ends of its joins.
    pub fn points_mut(&mut self) -> impl Iterator<Item = &mut Point> {
        let own = self.matching.iter_mut().map(|matching| &mut matching.point);
        own.chain(self.joins.iter_mut().map(|end| &mut end.point))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Quantity {
    pub as_drawn: u32,
    pub mirrored: u32,
}

impl Quantity {
    pub fn plain(as_drawn: u32) -> Self {
        Self { as_drawn, mirrored: 0 }
    }

    pub fn plus(self, other: Self) -> Self {
        Self {
            as_drawn: self.as_drawn.saturating_add(other.as_drawn),
            mirrored: self.mirrored.saturating_add(other.mirrored),
        }
    }

    pub fn total(self) -> u64 {
        u64::from(self.as_drawn) + u64::from(self.mirrored)
    }
}

impl Piece {
    /// One copy with no marks, which may lie either way along the fabric.
    pub fn new(name: impl Into<String>, outline: Outline) -> Self {
        Self {
            id: PieceId::default(),
            style: StyleId::default(),
            name: name.into(),
            size: None,
            file: String::new(),
            json_id: None,
            outline,
            holes: Vec::new(),
            marks: Marks::default(),
            cuts: vec![Cut { material: Material::Unnamed, quantity: Quantity::plain(1) }],
            turning: Rotations::two_way().into(),
            rules: PieceRules::default(),
            unfolded: false,
            fold_missing: false,
            warnings: Vec::new(),
            corrections: Corrections::default(),
        }
    }

    /// With this as its only cut.
    pub fn cut_from(self, material: impl Into<Material>, quantity: Quantity) -> Self {
        Self { cuts: vec![Cut { material: material.into(), quantity }], ..self }
    }

    /// Its copies in one garment, from all its materials.
    pub fn quantity(&self) -> Quantity {
        self.cuts.iter().fold(Quantity::default(), |sum, cut| sum.plus(cut.quantity))
    }

    pub fn materials(&self) -> Vec<Material> {
        self.cuts.iter().map(|cut| cut.material.clone()).collect()
    }

    /// Such as "1 + 1 of Shell and 2 of Lining".
    pub fn cuts_in_words(&self) -> String {
        let words = |Cut { material, quantity }: &Cut| {
            let mirrored = if quantity.mirrored > 0 { format!(" + {}", quantity.mirrored) } else { String::new() };
            let of_material = material.name().map_or(String::new(), |name| format!(" of {name}"));
            format!("{}{mirrored}{of_material}", quantity.as_drawn)
        };
        self.cuts.iter().map(words).collect::<Vec<_>>().join(" and ")
    }

    /// The name of its material, if it is cut from just one.
    pub fn material(&self) -> Option<&str> {
        if let [only] = self.cuts.as_slice() { only.material.name() } else { None }
    }

    /// Whether the two are one piece of a style, in whichever sizes.
    pub fn is_size_of(&self, other: &Self) -> bool {
        let is_namesake =
            (self.style, &self.name) == (other.style, &other.name) && self.materials() == other.materials();
        self.id == other.id || (is_namesake && self.size != other.size)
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
    pub fn error(&self, kind: ErrorKind, cause: impl Into<Message>, remedy: impl Into<Message>) -> Error {
        self.blamed_for(kind.error(cause, remedy))
    }

    pub fn blamed_for(&self, error: Error) -> Error {
        error.in_file(&self.file).of_piece(self.title())
    }

    /// From (0, 0) at the lower left corner of its box to (1, 1) at the upper right.
    pub fn place_in_box(&self, at: Point) -> Point {
        let bounds = self.outline.bounds();
        point((at.x - bounds.min.x) / bounds.size().x, (at.y - bounds.min.y) / bounds.size().y)
    }

    /// The inverse of [`Self::place_in_box`].
    pub fn point_in_box(&self, share: Point) -> Point {
        let bounds = self.outline.bounds();
        bounds.min + point(share.x * bounds.size().x, share.y * bounds.size().y)
    }

    /// Whether both have roughly one shape and lie one way, at whatever scale.
    pub fn resembles(&self, other: &Self) -> bool {
        let proportions = |piece: &Self| {
            let bounds = piece.outline.bounds();
            [bounds.size().x / bounds.size().y, piece.outline.area() / bounds.area()]
        };
        proportions(self)
            .into_iter()
            .zip(proportions(other))
            .all(|(own, others)| (0.8..=1.25).contains(&(own / others)))
    }

    /// As its file gave it, before any correction.
    pub fn as_read(&self) -> &Self {
        self.corrections.as_read.as_deref().unwrap_or(self)
    }

    /// The notches, the drill holes and the middle of its box: the places that a match point is likely meant for.
    pub fn landmarks(&self) -> Vec<Point> {
        let (marks, centre) = (&self.marks, self.outline.bounds().centre());
        marks
            .notches
            .iter()
            .map(|notch| notch.at)
            .chain(marks.drill_holes.iter().map(|hole| hole.at))
            .chain([centre])
            .collect()
    }

    /// `rules`, which are for `model`, as rules for this other size or drawing of it.
    pub fn rules_like(&self, model: &Self, rules: &PieceRules) -> PieceRules {
        let mut rules = rules.clone();
        for at in rules.points_mut() {
            *at = self.point_like(model, *at);
        }
        rules
    }

    /// The point that answers to one of `model`, another size or drawing of it. It keeps its place in the box, and
    /// stays on a landmark, a corner or the edge if it was on one.
    pub fn point_like(&self, model: &Self, at: Point) -> Point {
        if self.outline == model.outline {
            return at;
        }
        let (moved, size) = (self.point_in_box(model.place_in_box(at)), norm(self.outline.bounds().size()));
        let (corners, models_corners) = (self.outline.points(), model.outline.points());
        // Graded sizes have their corners in one order.
        let rank =
            models_corners.iter().position(|&corner| corner == at).filter(|_| corners.len() == models_corners.len());
        if model.landmarks().contains(&at) {
            nearest_among(self.landmarks(), moved)
        } else if let Some(corner) = rank.map(|rank| corners[rank]).filter(|&corner| norm(corner - moved) < 0.05 * size)
        {
            corner
        } else if norm(model.nearest_on_edge(at) - at) < 1e-6 * size {
            self.nearest_on_edge(moved)
        } else {
            moved
        }
    }

    pub fn nearest_on_edge(&self, at: Point) -> Point {
        nearest_among(ring_edges(self.outline.points()).map(|(from, to)| nearest_on_segment(at, from, to)), at)
    }

    /// Scaled about (0, 0) by a positive factor, marks and rules included.
    pub fn scaled(&self, factor: f64) -> Result<Self, OutlineError> {
        let mut piece = self.mapped(|at| at * factor)?;
        piece.marks.sizes_mut().for_each(|size| *size *= factor);
        piece.rules.buffer *= factor;
        if let Some(as_read) = &mut piece.corrections.as_read {
            *as_read = Arc::new(as_read.scaled(factor)?);
        }
        Ok(piece)
    }

    /// With every point taken through `map`.
    pub fn mapped(&self, map: impl Fn(Point) -> Point + Copy) -> Result<Self, OutlineError> {
        let mut piece = Self {
            outline: self.outline.mapped(map)?,
            holes: self.holes.iter().map(|hole| hole.mapped(map)).collect::<Result<_, _>>()?,
            ..self.clone()
        };
        piece.marks.points_mut().chain(piece.rules.points_mut()).for_each(|at| *at = map(*at));
        Ok(piece)
    }
}
