//! Chooses the pages to read and how they lie, and asks where that is in doubt.

use super::grid::{self, Proposal};
use super::kinds::{Kind, kind_of};
use super::page::Page;
use super::sheet::Sheet;
use crate::geometry::{Bounds, point};
use crate::import::asking::ask;
use crate::import::limits::Budget;
use crate::import::loaded::{Notices, skip};
use crate::model::{
    Choice, Control, Error, ErrorKind, ImportOptions, Length, Question, QuestionKind, Tiles, WarningKind, message,
};

const ONLY_INSTRUCTIONS: &str = "its pages hold text and pictures, but no pattern drawn in lines";

pub(in crate::import) fn holds_only_instructions(fault: &Error) -> bool {
    fault.cause() == ONLY_INSTRUCTIONS
}

/// The pattern's sheet, and the pages of instructions. `factor` takes millimetres on paper to those of the pieces.
pub(super) fn sheet<'a>(
    pages: &'a [Page],
    factor: f64,
    notices: &mut Notices,
    options: &ImportOptions,
    budget: &Budget,
) -> Result<(Sheet, Vec<&'a Page>), Error> {
    let mut kinds: Vec<Kind> = pages.iter().map(kind_of).collect();
    if let [only @ Kind::Illustrated] = kinds.as_mut_slice() {
        *only = Kind::Pattern;
    }
    let kind = |page: &Page| kinds[page.number as usize - 1];
    let proposal = match options.tiles.is_some() || options.answer_to(QuestionKind::Tiles) == Some(Tiles::SEPARATE) {
        true => None,
        false => grid::propose(pages, |page| kind(page) == Kind::Pattern, budget)?,
    };
    let proven = proposal.as_ref().filter(|proposal| proposal.is_proven).map(|proposal| &proposal.tiles);
    let tiles = options.tiles.as_ref().or(proven);
    let mut sheet = tiles.map(|tiles| Sheet::of_tiles(pages, tiles)).transpose()?.unwrap_or_default();
    if let Some(proposal) = &proposal {
        ask(&mut notices.questions, tiles_question(proposal, &sheet.tiles, factor), options);
    }

    let mut is_read: Vec<bool> = pages.iter().map(|page| tiles.is_none() && kind(page) == Kind::Pattern).collect();
    let in_grid = || tiles.iter().flat_map(|tiles| &tiles.pages).filter(|&&number| number > 0);
    in_grid().for_each(|&number| is_read[number as usize - 1] = true);
    let unread = |wanted: &[Kind]| -> Vec<&Page> {
        pages.iter().filter(|page| !is_read[page.number as usize - 1] && wanted.contains(&kind(page))).collect()
    };
    let mut beside: Vec<&Page> = pages.iter().filter(|page| tiles.is_none() && kind(page) == Kind::Pattern).collect();
    let (doubtful, is_any_read) = (unread(&[Kind::Pattern, Kind::Illustrated]), is_read.contains(&true));
    if !is_any_read && doubtful.is_empty() {
        return Err(nothing_drawn(&kinds));
    }
    if !doubtful.is_empty() && ask(&mut notices.questions, pages_question(&doubtful, is_any_read), options) == "read" {
        beside.extend(doubtful);
    } else {
        doubtful.iter().for_each(|_| skip(&mut sheet.skipped, "page that is not read", None));
    }
    for (kind, what) in [(Kind::Instructions, "instructions"), (Kind::Scan, "pictures")] {
        let left = unread(&[kind]);
        left.iter().for_each(|_| skip(&mut sheet.skipped, &format!("page of {what}"), None));
        let text = format!("only {what} were found on {}, which gave no piece", named(&left));
        notices.warnings.extend((!left.is_empty()).then(|| WarningKind::Noted.warning(text)));
    }

    let read = || in_grid().map(|&number| &pages[number as usize - 1]).chain(beside.iter().copied());
    (0..read().map(|page| page.pictures).sum()).for_each(|_: usize| skip(&mut sheet.skipped, "picture", None));
    let unknown: usize = read().map(|page| page.unknown_letters).sum();
    if unknown > 0 {
        let text = format!("{unknown} letters are in a font that does not say which they are, so labels may be missed");
        notices.warnings.push(WarningKind::Skipped.warning(text));
    }
    beside.into_iter().for_each(|page| sheet.add_beside(page.clone()));
    Ok((sheet, unread(&[Kind::Instructions, Kind::Illustrated])))
}

fn tiles_question(Proposal { tiles, is_proven }: &Proposal, places: &[Bounds], factor: f64) -> Question {
    let mut numbers: Vec<u32> = tiles.pages.iter().copied().filter(|&number| number > 0).collect();
    numbers.sort_unstable();
    let (pages, rows) = (Tiles::pages_text(&numbers), tiles.pages.len().div_ceil(tiles.columns as usize));
    let joined = format!("Join them {} across and {rows} down", tiles.columns);
    let (choice, separate) = (Choice::Tiles(tiles.clone()), "Each page is a sheet of its own");
    if !is_proven {
        let text = format!("pages {pages} look like tiles, but their lines do not show how they join; set that with ");
        let question = Question::new(QuestionKind::Tiles, message![text, Control::Tiles]);
        return question.answered(Tiles::SEPARATE, separate).answered_by(choice, joined);
    }
    let text = message![
        format!("pages {pages} were joined as tiles, {} across and {rows} down, overlapping by ", tiles.columns),
        Length::mm(tiles.overlap_mm[0]),
        " across and ",
        Length::mm(tiles.overlap_mm[1]),
        " down; if that is wrong, correct it with ",
        Control::Tiles,
    ];
    let outline = |&Bounds { min, max }: &Bounds| {
        [min, point(max.x, min.y), max, point(min.x, max.y), min].map(|at| at * factor).to_vec()
    };
    let question = Question::new(QuestionKind::Tiles, text).answered_by(choice, joined);
    places.iter().map(outline).fold(question.answered(Tiles::SEPARATE, separate), Question::showing)
}

fn pages_question(pages: &[&Page], is_any_read: bool) -> Question {
    let text = format!("the drawings on {} may be pieces, or only illustrations or another copy", named(pages));
    let question = Question::new(QuestionKind::Pages, text);
    match is_any_read {
        true => question.answered("skip", "Leave them out").answered("read", "Read them too"),
        false => question.answered("read", "They are pieces"),
    }
}

fn named(pages: &[&Page]) -> String {
    let numbers: Vec<u32> = pages.iter().map(|page| page.number).collect();
    format!("{} {}", if pages.len() == 1 { "page" } else { "pages" }, Tiles::pages_text(&numbers))
}

fn nothing_drawn(kinds: &[Kind]) -> Error {
    let count = |wanted: Kind| kinds.iter().filter(|&&kind| kind == wanted).count();
    if count(Kind::Scan) > 0 && count(Kind::Scan) >= count(Kind::Instructions) {
        let remedy = "Ask for a vector PDF, DXF or SVG, or trace the pieces in a drawing program";
        return ErrorKind::BadInput.error("it is a scan: its pages are pictures, with no lines to read", remedy);
    }
    let remedy = message!["Open the file with the pattern's sheets, or name the pages to read with ", Control::Tiles];
    ErrorKind::BadInput.error(ONLY_INSTRUCTIONS, remedy)
}
