use std::path::Path;
use std::sync::Arc;

use super::Job;
use crate::export::{self as exporting, Format, Machine};
use crate::model::{self, Error, Sheet, Unit, sheet_at};

/// A placement of every ordered copy of a [`Job`].
#[derive(Clone, Debug)]
pub struct Marker {
    pub(super) inner: model::Marker,
    /// As it was when the marker was made.
    pub(super) job: Arc<model::Job>,
    /// With the counts that are in hand. Those of the job are of whole stacks.
    pub(super) stock: Vec<Sheet>,
}

/// Where one copy of a piece lies. The marker starts at (0, 0), runs along x, and has y up.
///
/// A point of the piece as drawn gets there thus: negate y if `reflected`, turn it counter-clockwise about (0, 0) by
/// `rotation_deg`, stretch it along x and y if the fabric shrinks, and add `translation_mm`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Placement {
    /// The piece's name.
    pub piece: String,
    /// The piece's place, from 0, among those that [`Job::from_pieces`] was given.
    pub piece_index: usize,
    /// The piece's size, if it has one.
    pub size: Option<String>,
    /// The garment that it belongs to, from 1, as the exports label it.
    pub bundle: u32,
    /// Whether it was ordered as the other hand from the one drawn.
    pub mirrored: bool,
    /// Whether it lies turned over from how it was drawn.
    pub reflected: bool,
    /// On sheets, the one that it lies on, from 0. Its place then counts from the lower left corner of that sheet's box,
    /// with the grain along x.
    pub sheet: Option<usize>,
    /// Counter-clockwise.
    pub rotation_deg: f64,
    /// Added last.
    pub translation_mm: [f64; 2],
    /// The line that is cut, counter-clockwise: only the half of a piece on the fold, and enlarged for shrinkage.
    pub outline_mm: Vec<[f64; 2]>,
}

impl Marker {
    /// The length of fabric used. On sheets, it is the sum of each one's length up to its last piece.
    pub fn length_mm(&self) -> f64 {
        self.job.unit.convert(self.inner.roll_length(&self.job), Unit::Mm)
    }

    /// The name of each sheet that is cut into, in the order of [`Placement::sheet`]. There are none on a roll that is
    /// not split.
    pub fn sheets(&self) -> Vec<String> {
        self.inner.used_sheets(&self.job).into_iter().map(|used| used.sheet.title).collect()
    }

    /// The stock that is left after cutting: the sheets that are not cut into, and each offcut in its true outline.
    pub fn stock_left(&self) -> Vec<Sheet> {
        let left = model::stock_left(&self.stock, &[(&self.job, &self.inner)]);
        left.iter().filter_map(|sheet| sheet.scaled(self.job.unit.in_mm()).ok()).collect()
    }

    /// The pieces' area over the cloth that they take, from 0 to 1.
    pub fn efficiency(&self) -> f64 {
        self.inner.efficiency(&self.job)
    }

    /// A sentence for each piece of which the lay cuts other hands than were ordered, as flips or plies face to face can.
    pub fn wrong_hands(&self) -> Vec<String> {
        self.job.wrong_hands(&self.inner).iter().map(ToString::to_string).collect()
    }

    /// One for each ordered copy, garment by garment.
    pub fn placements(&self) -> Vec<Placement> {
        let job = &*self.job;
        let in_mm = |at: crate::geometry::Point| [at.x, at.y].map(|length| job.unit.convert(length, Unit::Mm));
        let row = Vec::from_iter(self.inner.used_sheets(job).into_iter().map(|used| used.sheet));
        let public = |placed @ &model::Placement { copy, pose }: &model::Placement| {
            let sheet = (!row.is_empty()).then(|| sheet_at(&row, job.taken_by(placed).centre().x));
            let (piece, pose) =
                (job.piece(copy.piece), sheet.map_or(pose, |sheet| pose.shifted(-row[sheet].bounds.min)));
            Placement {
                piece: piece.name.clone(),
                piece_index: piece.id.0 as usize,
                size: piece.size.clone(),
                bundle: job.bundle_of(copy).saturating_add(1),
                mirrored: copy.mirrored,
                reflected: pose.reflected,
                sheet,
                rotation_deg: pose.rotation_deg,
                translation_mm: in_mm(pose.translation),
                outline_mm: job.as_cut_or_drawn(piece, pose).outline.posed(pose).into_iter().map(in_mm).collect(),
            }
        };
        self.inner.placements.iter().map(public).collect()
    }
}

/// Checks on the exact outlines that the marker places the whole order with no overlap, and keeps every rule.
pub fn verify(job: &Job, marker: &Marker) -> Result<(), Error> {
    let job = job.job()?;
    model::verify(&job, &marker.inner).map_err(|breach| breach.refusal(&job))
}

/// The marker as the bytes of a file. A marker that fails [`verify`] is refused, and so is one on several sheets,
/// unless the format is PDF or JSON.
pub fn export(job: &Job, marker: &Marker, format: Format) -> Result<Vec<u8>, Error> {
    exporting::export(&job.job()?, &marker.inner, format)
}

/// Writes the marker in the format of [`Format::of_path`], unless the path is one of the job's own files.
/// An earlier file stays whole if this fails. Several sheets get a file each, such as `marker-sheet-2.svg`.
pub fn export_file(job: &Job, marker: &Marker, path: impl AsRef<Path>) -> Result<(), Error> {
    let (lay, path) = (job.job()?, path.as_ref());
    job.inputs.check_spared_by(path)?;
    let paths = exporting::paths_for(&lay, &marker.inner, Format::of_path(path)?, path);
    paths.iter().try_for_each(|path| job.inputs.check_spared_by(path))?;
    exporting::export_file(&lay, &marker.inner, path, &Machine::default())
}
