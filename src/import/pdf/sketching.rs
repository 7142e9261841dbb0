//! Turns a sheet's paths and letters into the lines and notes in which pieces are looked for.

use super::sheet::Sheet;
use super::{dashes, legend, words};
use crate::geometry::{Point, point};
use crate::import::asking::ask;
use crate::import::limits::{Budget, check_reach};
use crate::import::linework::{Meaning, Note, Origin, Sketch, Stroke};
use crate::import::loaded::{Notices, skip};
use crate::model::{Error, ImportOptions, Question, QuestionKind, WarningKind};

/// Patterns are drawn by eye with thick lines, which hide a gap of their own width.
pub(super) fn unseen_gap(sheet: &Sheet) -> f64 {
    const WIDEST_MM: f64 = 1.5;
    const SHORTEST_SIDE_MM: f64 = 50.0;
    let sides = sheet.paths.iter().filter(|path| path.is_stroked && !path.is_closed());
    sides.filter(|path| path.reach() >= SHORTEST_SIDE_MM).map(|path| path.pen).fold(0.0, f64::max).min(WIDEST_MM)
}

/// `factor` takes millimetres on paper to those of the pieces.
pub(super) fn sketch(
    mut sheet: Sheet,
    factor: f64,
    notices: Notices,
    options: &ImportOptions,
    budget: &Budget,
) -> Result<Sketch, Error> {
    // A PDF's numbers are rounded far more coarsely than this, and ends that were cut apart must meet again.
    let placed = |at: Point| point((at.x * factor * 1e4).round(), (at.y * factor * 1e4).round()) / 1e4;
    let mut sketch = Sketch { notices, skipped: sheet.skipped, ..Sketch::default() };
    let mut lines = words::lines_of(&sheet.letters);
    let key = legend::take(&mut sheet.paths, &mut lines, budget)?;
    if let Some(sizes) = legend::sizes_by_pen(&sheet.paths, &key) {
        let text = "its sizes have no layers, and were told apart by the kinds of line that its key shows";
        let question = Question::new(QuestionKind::Key, text)
            .answered("sizes", "Each kind of line is a size")
            .answered("ignore", "Read all lines alike");
        let samples = key.iter().map(|entry| entry.sample.points.iter().copied().map(placed).collect());
        if ask(&mut sketch.notices.questions, samples.fold(question, Question::showing), options) == "sizes" {
            for (path, size) in sheet.paths.iter_mut().zip(sizes) {
                path.layer = size.unwrap_or_else(|| path.layer.clone());
            }
        }
    }
    key.into_iter().for_each(|entry| skip(&mut sketch.skipped, "line of the key to sizes", Some(entry.sample.points)));
    let skipped_lines = sketch.skipped.iter_mut().flat_map(|kind| &mut kind.lines);
    skipped_lines.flatten().for_each(|at| *at = placed(*at));

    let (paths, mended) = dashes::mended(sheet.paths);
    if mended > 0 {
        let text = format!("rows of separate dashes were read as lines ({mended})");
        sketch.notices.warnings.push(WarningKind::Noted.warning(text));
    }
    for (rank, path) in paths.into_iter().enumerate() {
        let mut points: Vec<Point> = path.points.into_iter().map(placed).collect();
        points.dedup();
        check_reach(&points)?;
        let origin = Origin { layer: path.layer, name: None, group: 0, rank };
        sketch.strokes.extend((points.len() > 1).then_some(Stroke { points, origin }));
    }

    // The first text on a piece names it, and a name is usually set largest.
    lines.sort_by_key(|line| std::cmp::Reverse((line.height * 10.0).round() as i64));
    for line in lines {
        if is_imprint(&line.text) || !sheet.tiles.is_empty() && is_tile_number(&line.text) {
            skip(&mut sketch.skipped, "text", None);
        } else {
            let meaning = Meaning::Words(line.text.into());
            sketch.notes.push(Note { at: placed(line.centre), layer: line.layer, meaning });
        }
    }
    Ok(sketch)
}

/// A seller's address or claim, which would pass for a piece's name.
fn is_imprint(text: &str) -> bool {
    let text = text.to_lowercase();
    let is_address = !text.contains(' ') && [".com", ".net", ".org", ".co.", "@"].iter().any(|it| text.contains(it));
    is_address || ["www.", "http", "©", "copyright"].iter().any(|start| text.starts_with(start))
}

/// Such as 12, B3 or 2-4.
fn is_tile_number(text: &str) -> bool {
    let digits = text.strip_prefix(|letter: char| letter.is_ascii_uppercase()).unwrap_or(text);
    (1..=5).contains(&digits.len()) && digits.chars().all(|letter| letter.is_ascii_digit() || letter == '-')
}
