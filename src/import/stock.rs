//! Stock from files: the `bins` of a JSON file, or each closed outline of a drawing.

use std::path::Path;

use super::files::{name, read_files, read_whole};
use super::{json, limits, text};
use crate::geometry::{Outline, Point};
use crate::model::{Error, ErrorKind, ImportOptions, Piece, QuestionKind, Sheet, Unit, Warning, WarningKind};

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
        None => drawn_sheets(path, drawn_in, &mut warnings)?,
    };
    let checked = |sheet: &Sheet| sheet.scaled(own_unit.convert(1.0, unit)).and_then(|it| it.check(unit).map(|()| it));
    let sheets = sheets.iter().map(checked).collect::<Result<_, _>>().map_err(|error| error.in_file(name(path)))?;
    Ok((sheets, warnings.into_iter().map(|warning| warning.in_file(&name(path))).collect()))
}

fn drawn_sheets(path: &Path, drawn_in: Option<Unit>, warnings: &mut Vec<Warning>) -> Result<(Vec<Sheet>, Unit), Error> {
    let options = ImportOptions { unit: drawn_in, holes: true, no_pairs: true, ..ImportOptions::default() };
    let Ok([loaded]) = <[_; 1]>::try_from(read_files(&[path], &options)?) else {
        return Err(ErrorKind::BadInput
            .error("it holds several drawings", "Unpack it, and add each")
            .in_file(name(path)));
    };
    let style = &loaded.reading.style;
    if let Some(lost) = style.lost.first() {
        return Err(lost.error().in_file(name(path)));
    }
    let doubts = style.open_questions().filter(|question| question.kind != QuestionKind::Grain);
    warnings.extend(style.warnings.iter().cloned().chain(doubts.map(|question| question.warning())));
    let has_no_grain = style.pieces.iter().any(|piece| piece.marks.grain.is_none());
    let text = "where no grain line is drawn, the grain is taken to run from left to right";
    warnings.extend(has_no_grain.then(|| WarningKind::Assumed.warning(text)));
    // A line that was not understood may be a hole.
    let skipped = loaded.skipped.iter().filter(|kind| !kind.lines.is_empty());
    warnings
        .extend(skipped.map(|kind| WarningKind::Skipped.warning(format!("not read: {} ({})", kind.what, kind.count))));
    let sheets = style.pieces.iter().map(|piece| sheet_of(piece, warnings)).collect();
    Ok((sheets, loaded.reading.unit))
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
        ..Sheet::of(piece.outline.clone()).named(&piece.name)
    }
}
