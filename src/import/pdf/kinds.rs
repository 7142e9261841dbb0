//! Tells the pattern's pages from pages of instructions, and from scans.

use super::page::{Page, Path};
use super::{layers, words};

/// A line of this many letters is prose, not a label.
const LETTERS_IN_PROSE_LINE: usize = 45;
const FEWEST_PROSE_LINES: usize = 3;
/// A larger page than A3 or tabloid is for a plotter.
const LARGEST_OFFICE_AREA: f64 = 300.0 * 435.0;
const SMALLEST_OUTLINE_MM: f64 = 50.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Pattern,
    /// Prose or pictures, with a drawing that is large enough to be a piece.
    Illustrated,
    Instructions,
    /// A picture that fills the page.
    Scan,
    Blank,
}

pub(super) fn kind_of(page: &Page) -> Kind {
    let share_of_pictures = page.picture_area / page.bounds().area();
    let is_shaped = |path: &&Path| path.points.len() > 2 && !path.is_rectangle();
    let outlines = || page.paths.iter().filter(is_shaped).filter(|path| path.reach() >= SMALLEST_OUTLINE_MM);
    let has_outline = outlines().next().is_some();
    let is_prose = |line: &words::Words| line.text.len() >= LETTERS_IN_PROSE_LINE;
    let has_prose = words::lines_of(&page.letters).into_iter().filter(is_prose).count() >= FEWEST_PROSE_LINES;
    let is_of_pattern =
        |path: &Path| path.is_stroked && (layers::size_of(&path.layer).is_some() || runs_off(path, page));
    let is_large = page.bounds().area() > LARGEST_OFFICE_AREA;
    if outlines().any(is_of_pattern) || is_large && has_outline {
        Kind::Pattern
    } else if share_of_pictures > 0.6 && !has_outline && !has_prose {
        Kind::Scan
    } else if !is_large && (has_prose || share_of_pictures > 0.05) {
        let is_box = |path: &Path| {
            let size = path.bounds.size();
            path.is_stroked
                && path.is_closed()
                && size.x.min(size.y) >= 20.0
                && path.reach() >= 110.0
                && page.pictures == 0
        };
        if has_outline || page.paths.iter().any(is_box) { Kind::Illustrated } else { Kind::Instructions }
    } else if !page.paths.is_empty() {
        Kind::Pattern
    } else if page.letters.is_empty() {
        Kind::Blank
    } else {
        Kind::Instructions
    }
}

fn runs_off(path: &Path, page: &Page) -> bool {
    !super::page::holds(page.bounds().grown(10.0), path.bounds)
}
