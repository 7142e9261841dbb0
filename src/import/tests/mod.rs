//! Each quirk of real files, in the smallest file that shows it.

mod accounting;
pub(super) mod archives;
mod bad_input;
mod finished;
mod garment;
mod grading;
mod jobs;
mod labels;
mod marks;
mod mutations;
mod pdf;
mod pdf_refusals;
mod pdf_tiles;
mod pdf_writing;
mod plain;
mod plots;
mod resaved;
mod round_trip;
mod scale;
mod svg;
mod writing;

use std::path::Path;

use super::formats::read_bytes;
use super::{Layer, SAMPLES, Skipped, read_files};
use crate::geometry::Point;
use crate::model::{Error, ImportOptions, Job, Marker, Piece, Project, Reading};

const APRON: &str = include_str!("../../../tests/fixtures/import/apron.svg");
const STRIP: &str = include_str!("../../../tests/fixtures/import/strip.xml");
const TYPED: &str = include_str!("../../../tests/fixtures/import/typed.json");
const SOLVED: &str = include_str!("../../../tests/fixtures/import/solved.json");
const RULES: &str = include_str!("../../../tests/fixtures/import/panel.rul");

/// What a file gave, as a project of its own.
#[derive(Debug)]
struct Opened {
    job: Pattern,
    marker: Option<Marker>,
    layers: Vec<Layer>,
    skipped: Vec<Skipped>,
}

/// It stands for the job of the project's first lay, but with every piece and size.
#[derive(Debug, PartialEq)]
struct Pattern {
    project: Project,
    job: Job,
}

impl Pattern {
    fn of(readings: Vec<Reading>) -> Self {
        let project = Project::of(readings).unwrap();
        let Job { pieces, order, .. } = project.job_for_drawing();
        Self { job: Job { pieces, order, ..project.job(&project.lays[0]) }, project }
    }

    fn warnings(&self) -> Vec<String> {
        self.project.warnings_for(|_| true).iter().map(ToString::to_string).collect()
    }
}

impl std::ops::Deref for Pattern {
    type Target = Job;

    fn deref(&self) -> &Job {
        &self.job
    }
}

impl From<super::Loaded> for Opened {
    fn from(super::Loaded { reading, layers, skipped }: super::Loaded) -> Self {
        Self { marker: reading.marker.clone(), job: Pattern::of(vec![reading]), layers, skipped }
    }
}

fn read_with(file: impl AsRef<[u8]>, choose: impl FnOnce(&mut ImportOptions)) -> Opened {
    let mut options = ImportOptions::default();
    choose(&mut options);
    read_bytes("file", file.as_ref(), &options).unwrap().into()
}

fn read(file: impl AsRef<[u8]>) -> Pattern {
    read_with(file, |_| {}).job
}

fn load(paths: &[impl AsRef<Path>]) -> Result<Pattern, Error> {
    let files = read_files(paths, &ImportOptions::default())?;
    Ok(Pattern::of(files.into_iter().map(|file| file.reading).collect()))
}

fn sample(index: usize) -> Pattern {
    Opened::from(SAMPLES[index].read(&ImportOptions::default()).unwrap()).job
}

fn only_piece(file: impl AsRef<[u8]>) -> Piece {
    let [piece] = read(file).job.pieces.try_into().unwrap();
    piece
}

fn refusal(file: impl AsRef<[u8]>) -> String {
    read_bytes("file", file.as_ref(), &ImportOptions::default()).unwrap_err().to_string()
}

#[track_caller]
fn assert_says(text: &str, words: &str) {
    assert!(text.contains(words), "{words:?} is not in {text:?}");
}

#[track_caller]
fn assert_warns(job: &Pattern, words: &str) {
    assert_says(&job.warnings().join("\n"), words);
}

/// The kinds of the questions that are open.
fn asked(job: &Pattern) -> Vec<&'static str> {
    job.project.styles.iter().flat_map(|style| &style.questions).map(|question| question.kind.word()).collect()
}

#[track_caller]
fn assert_near(found: f64, wanted: f64, tolerance: f64) {
    assert!((found - wanted).abs() <= tolerance, "{found} is not {wanted}");
}

fn lost_pieces(job: &Pattern) -> Vec<&str> {
    job.project.styles.iter().flat_map(|style| &style.lost).map(|lost| lost.name.as_str()).collect()
}

fn quantity(piece: &Piece) -> [u32; 2] {
    [piece.quantity().as_drawn, piece.quantity().mirrored]
}

fn areas(job: &Job) -> Vec<f64> {
    job.pieces.iter().map(|piece| piece.outline.area().round()).collect()
}

/// To a hundredth, sorted.
fn places(points: impl IntoIterator<Item = Point>) -> Vec<(f64, f64)> {
    let mut places: Vec<_> =
        points.into_iter().map(|at| ((at.x * 100.0).round() / 100.0, (at.y * 100.0).round() / 100.0)).collect();
    places.sort_by(|a, b| a.partial_cmp(b).unwrap());
    places
}

fn notches(piece: &Piece) -> Vec<(f64, f64)> {
    places(piece.marks.notches.iter().map(|notch| notch.at))
}

/// The lower left and upper right corners.
fn extent(piece: &Piece) -> Vec<(f64, f64)> {
    places([piece.outline.bounds().min, piece.outline.bounds().max])
}
