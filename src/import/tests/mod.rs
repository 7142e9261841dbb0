//! Each quirk of real files, in the smallest file that shows it.

mod bad_input;
mod garment;
mod grading;
mod jobs;
mod plain;
mod resaved;
mod round_trip;
mod svg;
mod writing;

use super::{ImportOptions, Loaded, read_bytes};
use crate::geometry::Point;
use crate::model::{Job, Piece};

const APRON: &str = include_str!("../../../tests/fixtures/import/apron.svg");
const STRIP: &str = include_str!("../../../tests/fixtures/import/strip.xml");
const TYPED: &str = include_str!("../../../tests/fixtures/import/typed.json");
const SOLVED: &str = include_str!("../../../tests/fixtures/import/solved.json");
const RULES: &str = include_str!("../../../tests/fixtures/import/panel.rul");

fn read_with(file: impl AsRef<[u8]>, choose: impl FnOnce(&mut ImportOptions)) -> Loaded {
    let mut options = ImportOptions::default();
    choose(&mut options);
    read_bytes("file", file.as_ref(), &options).unwrap()
}

fn read(file: impl AsRef<[u8]>) -> Job {
    read_with(file, |_| {}).job
}

fn only_piece(file: impl AsRef<[u8]>) -> Piece {
    let [piece] = read(file).pieces.try_into().unwrap();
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
fn assert_warns(job: &Job, words: &str) {
    assert_says(&job.warnings().join("\n"), words);
}

#[track_caller]
fn assert_near(found: f64, wanted: f64, tolerance: f64) {
    assert!((found - wanted).abs() <= tolerance, "{found} is not {wanted}");
}

fn lost_pieces(job: &Job) -> Vec<&str> {
    job.notices.iter().filter(|notice| notice.piece_lost).filter_map(|notice| notice.piece.as_deref()).collect()
}

fn quantity(piece: &Piece) -> [u32; 2] {
    [piece.quantity.as_drawn, piece.quantity.mirrored]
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
