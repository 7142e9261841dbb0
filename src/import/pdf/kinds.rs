//! Tells the pattern's pages from pages of instructions, and from scans.

use super::page::{Page, Path};
use super::{layers, words};

/// A line of this many bytes is prose, not a label.
pub(super) const PROSE_LINE: usize = 45;
const FEWEST_PROSE_LINES: usize = 3;
/// A larger page than A3 or tabloid is for a plotter.
const LARGEST_OFFICE_AREA: f64 = 300.0 * 435.0;
const SMALLEST_OUTLINE_MM: f64 = 50.0;
/// A test square is smaller.
const SMALLEST_BOX_MM: f64 = 110.0;
const LARGEST_BULLET_MM: f64 = 10.0;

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
    let prose_lines = words::lines_of(&page.letters).iter().filter(|line| line.text.len() >= PROSE_LINE).count();
    let has_prose = prose_lines >= FEWEST_PROSE_LINES;
    let is_large = page.bounds().area() > LARGEST_OFFICE_AREA;
    let has_outline = page.paths.iter().any(is_outline);
    let is_surely_pattern = |path: &Path| {
        let runs_off = !page.bounds().grown(LARGEST_BULLET_MM).encloses(path.bounds);
        is_outline(path) && (is_large || path.is_stroked && (runs_off || layers::size_of(&path.layer).is_some()))
    };
    let is_typeset = (page.pictures > 0 || prose_lines > 0) && page.paths.iter().all(is_typography);

    if page.paths.iter().any(is_surely_pattern) {
        Kind::Pattern
    } else if share_of_pictures > 0.6 && !has_outline && !has_prose {
        Kind::Scan
    } else if is_typeset || !is_large && (has_prose || share_of_pictures > 0.05) {
        // A box on a page with pictures is the border of one.
        let has_box = page.pictures == 0 && page.paths.iter().any(is_box);
        if has_outline || has_box { Kind::Illustrated } else { Kind::Instructions }
    } else if !page.paths.is_empty() {
        Kind::Pattern
    } else if page.letters.is_empty() {
        Kind::Blank
    } else {
        Kind::Instructions
    }
}

fn is_outline(path: &Path) -> bool {
    path.points.len() > 2 && !path.is_rectangle() && path.reach() >= SMALLEST_OUTLINE_MM
}

fn is_box(path: &Path) -> bool {
    path.is_stroked && path.is_rectangle() && path.reach() >= SMALLEST_BOX_MM
}

/// A rule, a bullet or a tinted panel.
fn is_typography(path: &Path) -> bool {
    path.bounds.size().y < 0.5 || path.reach() < LARGEST_BULLET_MM || !path.is_stroked && path.is_rectangle()
}
