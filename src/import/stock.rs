//! Stock from files: the `bins` of a JSON file, or each closed outline of a drawing.

use std::path::Path;

use geo::{Area, BooleanOps, Polygon};

use super::files::{name, read_files, read_whole};
use super::finished::is_numbered;
use super::{foreign, json, limits, lines, text};
use crate::geometry::{Outline, Point};
use crate::model::{
    Control, Error, ErrorKind, ImportOptions, Part, Piece, QuestionKind, Sheet, Unit, Warning, WarningKind,
};

/// An outline that shares less of its area than this with another only touches it.
const LEAST_OVERLAP: f64 = 1e-3;

pub(crate) const STOCK_EXTENSIONS: &[&str] = &["dxf", "svg", "json"];

/// The file's sheets in `unit`, and what the user should check. `drawn_in` overrides the unit that it states.
pub(crate) fn read_stock(path: &Path, unit: Unit, drawn_in: Option<Unit>) -> Result<(Vec<Sheet>, Vec<Warning>), Error> {
    let (bytes, mut warnings) = (read_whole(path, limits::LARGEST_FILE, limits::EXPORT_FEWER)?, Vec::new());
    let text = text::decode(&bytes, None).text;
    let bins = text.trim_start().starts_with(['{', '/']).then(|| json::read_stock(&text, &mut warnings));
    let (sheets, own_unit) = match bins.transpose().map_err(|error| error.in_file(name(path)))?.flatten() {
        Some((sheets, stated)) => {
            let assumed = || WarningKind::Assumed.warning(format!("it states no unit, so {unit} is assumed"));
            warnings.extend(drawn_in.or(stated).is_none().then(assumed));
            (sheets, drawn_in.or(stated).unwrap_or(unit))
        }
        None => drawn_sheets(path, drawn_in, &mut warnings).map_err(with_remedy_for_stock)?,
    };
    let checked = |sheet: &Sheet| sheet.scaled(own_unit.convert(1.0, unit)).and_then(|it| it.check(unit).map(|()| it));
    let sheets = sheets.iter().map(checked).collect::<Result<_, _>>().map_err(|error| error.in_file(name(path)))?;
    Ok((sheets, warnings.into_iter().map(|warning| warning.in_file(&name(path))).collect()))
}

fn drawn_sheets(path: &Path, drawn_in: Option<Unit>, warnings: &mut Vec<Warning>) -> Result<(Vec<Sheet>, Unit), Error> {
    let options =
        ImportOptions { unit: drawn_in, holes: true, no_pairs: true, is_stock: true, ..ImportOptions::default() };
    let Ok([loaded]) = <[_; 1]>::try_from(read_files(&[path], &options)?) else {
        return Err(ErrorKind::BadInput
            .error("it holds several drawings", "Unpack it, and add each")
            .in_file(name(path)));
    };
    let style = &loaded.reading.style;
    if let Some(lost) = style.lost.first() {
        return Err(lost.error().in_file(name(path)));
    }
    let doubts = style
        .open_questions()
        .filter(|question| ![QuestionKind::Grain, QuestionKind::Overlap].contains(&question.kind));
    warnings.extend(style.warnings.iter().cloned().chain(doubts.map(|question| question.warning())));
    let has_no_grain = style.pieces.iter().any(|piece| piece.marks.grain.is_none());
    let text = "where no grain line is drawn, the grain is taken to run from left to right";
    warnings.extend(has_no_grain.then(|| WarningKind::Assumed.warning(text)));
    // A line that was not understood may be a hole.
    let skipped = loaded.skipped.iter().filter(|kind| !kind.lines.is_empty());
    warnings
        .extend(skipped.map(|kind| WarningKind::Skipped.warning(format!("not read: {} ({})", kind.what, kind.count))));
    let mut sheets = Vec::from_iter(style.pieces.iter().map(|piece| sheet_of(piece, warnings)));
    // Only a plain drawing has layers. In any other file each outline has coordinates of its own.
    if !loaded.layers.is_empty() && sheets.len() <= Sheet::MOST_KINDS {
        take_overlapping_as_flaws(&mut sheets, warnings);
    }
    Ok((sheets, loaded.reading.unit))
}

/// Stock is read with none of a pattern's choices, and a picture of it has a way in of its own.
fn with_remedy_for_stock(error: Error) -> Error {
    let is_choice = |part: &Part| matches!(part, Part::Control(control) if !matches!(control, Control::DrawnIn(_)));
    if error.remedy() == foreign::AS_LINES {
        error.with_remedy("Trace it in the window, with Stock… and then Photo…")
    } else if error.remedy_message().parts.iter().any(is_choice) {
        error.with_remedy("Mend the drawing, so that each sheet is one closed outline")
    } else {
        error
    }
}

/// A stain or a tear at the edge is drawn across it, and must not pass for more cloth.
fn take_overlapping_as_flaws(sheets: &mut Vec<Sheet>, warnings: &mut Vec<Warning>) {
    let outlines = Vec::from_iter(sheets.iter().map(|sheet| sheet.outline.clone()));
    let mut is_flaw = Vec::new();
    for outline in &outlines {
        let mut beneath = Vec::from_iter(sheets.iter_mut().filter(|sheet| lies_partly_on(outline, sheet)));
        beneath.iter_mut().for_each(|sheet| sheet.flaws.push(outline.clone()));
        is_flaw.push(!beneath.is_empty());
        let place = lines::place(outline.bounds().centre());
        let text = format!("the outline at {place} lies partly on a larger one, so it is taken as a flaw of that");
        warnings.extend((!beneath.is_empty()).then(|| WarningKind::Assumed.warning(text)));
    }
    let mut is_flaw = is_flaw.into_iter();
    sheets.retain(|_| is_flaw.next() == Some(false));
}

fn lies_partly_on(outline: &Outline, sheet: &Sheet) -> bool {
    let ring = |ring: &Outline| ring.points().iter().copied().collect();
    let shared_area = || {
        let cloth = Polygon::new(ring(&sheet.outline), sheet.holes.iter().map(ring).collect());
        cloth.intersection(&Polygon::new(ring(outline), Vec::new())).unsigned_area()
    };
    outline.area() < sheet.outline.area()
        && outline.bounds().meets(sheet.outline.bounds())
        && shared_area() > LEAST_OVERLAP * outline.area()
}

/// Closed lines that are drawn on it and not cut are its flaws.
fn sheet_of(piece: &Piece, warnings: &mut Vec<Warning>) -> Sheet {
    let ring = |line: &Vec<Point>| Outline::new(line.clone()).ok();
    let (closed, open): (Vec<_>, Vec<_>) = piece.marks.inner_lines.iter().partition(|line| line.first() == line.last());
    let flaws: Vec<Outline> = closed.iter().copied().filter_map(ring).collect();
    let cut_outs: Vec<Outline> = piece.marks.cut_outs.iter().filter_map(ring).collect();
    let ignored = open.len() + closed.len() - flaws.len() + piece.marks.cut_outs.len() - cut_outs.len()
        + piece.marks.open_cuts.len()
        + piece.marks.drill_holes.len();
    let text = format!("lines and marks on it that enclose no area are not kept clear ({ignored})");
    warnings.extend((ignored > 0).then(|| WarningKind::Skipped.warning(text).of_piece(piece.title())));
    Sheet {
        holes: piece.holes.iter().cloned().chain(cut_outs).collect(),
        flaws,
        grain_deg: piece.grain_deg().unwrap_or(0.0),
        count: piece.quantity().total().try_into().unwrap_or(u32::MAX),
        ..Sheet::of(piece.outline.clone()).named(if is_numbered(&piece.name) { "" } else { &piece.name })
    }
}
