//! Lays pages together into one sheet: as tiles, or side by side.

use std::collections::{HashMap, HashSet};

use super::grid::Place;
use super::page::{Letter, Page, Path, SAME_MM, common};
use super::{furniture, links};
use crate::geometry::{Bounds, Point, norm, point};
use crate::import::Skipped;
use crate::import::lines::{cell, cells_around};
use crate::import::loaded::skip;
use crate::model::{Control, Error, ErrorKind, Tiles, message};

const BETWEEN_PAGES_MM: f64 = 30.0;
/// Copies of a line on two tiles are one line if they come to lie this near each other.
const SHARED_MM: f64 = 2.0;
const MOST_COMPARED: usize = 16;

#[derive(Default)]
pub(super) struct Sheet {
    pub paths: Vec<Path>,
    pub letters: Vec<Letter>,
    pub skipped: Vec<Skipped>,
    /// What each tile adds to the sheet.
    pub tiles: Vec<Bounds>,
    /// Where the next page starts.
    right_edge: f64,
}

impl Sheet {
    pub fn of_tiles(all: &[Page], tiles: &Tiles) -> Result<Self, Error> {
        let (mut pages, places) = chosen(all, tiles)?;
        let paper = pages[0].size;
        let pitch = paper - Point::from(tiles.overlap_mm);
        if !(pitch.x >= 1.0 && pitch.y >= 1.0 && pitch.x <= 2.0 * paper.x && pitch.y <= 2.0 * paper.y) {
            return Err(bad_tiles("the overlap of its tiles is as large as a page".to_owned()));
        }
        let mut furniture = furniture::take_repeated(&mut pages);
        let window = Some(links::window(&pages, &furniture)).filter(|window| *window != Bounds::EMPTY);
        let middle = window.unwrap_or(pages[0].bounds()).centre();
        let own = Bounds { min: middle - pitch / 2.0, max: middle + pitch / 2.0 };
        furniture.extend(furniture::take_marks(&mut pages, own));

        let last_row = places.last().map_or(0, |place| place.0);
        let corner = |(row, column): Place| point(column as f64 * pitch.x, (last_row - row) as f64 * pitch.y);
        let taken: HashSet<Place> = places.iter().copied().collect();
        let (mut sheet, mut paths) = (Self::default(), Vec::new());
        for (index, path) in furniture {
            let line = path.points.iter().map(|&at| at + corner(places[index])).collect();
            skip(&mut sheet.skipped, "frame or mark of a tile", Some(line));
        }
        let mut shares = Vec::new();
        for (index, (mut page, &(row, column))) in pages.into_iter().zip(&places).enumerate() {
            let corner = corner((row, column));
            page.shift(corner);
            // With no neighbour to take over, a tile keeps its margin.
            let margin = |down, right| if taken.contains(&(row + down, column + right)) { 0.0 } else { norm(paper) };
            let Bounds { min, max } = own.shifted(corner);
            let (before, after) = (point(margin(0, -1), margin(1, 0)), point(margin(0, 1), margin(-1, 0)));
            shares.push(Bounds { min: min - before, max: max + after });
            sheet.tiles.push(Bounds { min, max });
            sheet.right_edge = sheet.right_edge.max(corner.x + paper.x + BETWEEN_PAGES_MM);
            sheet.letters.append(&mut page.letters);
            paths.extend(page.paths.into_iter().map(|path| (index, path)));
        }
        for (index, path, is_shared) in once_each(paths, SHARED_MM) {
            match is_shared {
                true => sheet.paths.push(path),
                false => sheet.paths.extend(path.cut_to(common(shares[index], path.clip.grown(SAME_MM)))),
            }
        }
        Ok(sheet)
    }

    pub fn add_beside(&mut self, mut page: Page) {
        let paper = page.bounds().shifted(point(self.right_edge, 0.0));
        page.shift(paper.min);
        self.right_edge = paper.max.x + BETWEEN_PAGES_MM;
        let has_other_shapes = page.paths.iter().filter(|path| path.points.len() > 3).count() > 1;
        for (_, path, _) in once_each(page.paths.into_iter().map(|path| (0, path)).collect(), SAME_MM) {
            if has_other_shapes && path.is_rectangle() && common(path.bounds, paper).area() >= 0.98 * paper.area() {
                skip(&mut self.skipped, "page background", Some(path.points));
            } else if path.is_closed() {
                self.paths.push(path);
            } else {
                self.paths.extend(path.cut_to(path.clip.grown(SAME_MM)));
            }
        }
        self.letters.append(&mut page.letters);
    }
}

/// The grid's pages, and the row and column of each.
fn chosen(all: &[Page], tiles: &Tiles) -> Result<(Vec<Page>, Vec<Place>), Error> {
    let (mut pages, mut places, mut seen) = (Vec::<Page>::new(), Vec::new(), HashSet::new());
    let columns = i64::from(tiles.columns.max(1));
    for (place, &number) in (0..).zip(&tiles.pages).filter(|(_, number)| **number > 0) {
        let absent = || bad_tiles(format!("it has no page {number}, only {}", all.len()));
        let page = all.get(number as usize - 1).ok_or_else(absent)?;
        if !seen.insert(number) {
            return Err(bad_tiles(format!("page {number} is named twice among its tiles")));
        }
        if let Some(first) = pages.first().filter(|first| !first.has_size_of(page)) {
            return Err(bad_tiles(format!("its pages {} and {number} differ in size", first.number)));
        }
        pages.push(page.clone());
        places.push((place / columns, place % columns));
    }
    if pages.is_empty() { Err(bad_tiles("no page is named among its tiles".to_owned())) } else { Ok((pages, places)) }
}

fn bad_tiles(cause: String) -> Error {
    ErrorKind::BadValue.error(cause, message!["Correct the grid with ", Control::Tiles])
}

/// Each line once, with its page and whether another page has it too. A shape is often filled and then stroked.
fn once_each(paths: Vec<(usize, Path)>, between_pages: f64) -> Vec<(usize, Path, bool)> {
    let mut kept: Vec<(usize, Path, bool)> = Vec::new();
    let mut near: HashMap<_, Vec<usize>> = HashMap::new();
    for (page, path) in paths {
        let (start, size) = (path.points[0], path.bounds.size());
        let is_copy = |&index: &usize| {
            let (other_page, other, _) = &kept[index];
            let shift = other.points[0] - start;
            let is_alike = |(a, b): (&Point, &Point)| norm(*a - *b - shift) <= 4.0 * SAME_MM;
            let reach = if *other_page == page { SAME_MM } else { between_pages.min(norm(size) / 10.0).max(SAME_MM) };
            // Rounding can flatten one curve into a different number of points.
            let has_same_course = match other.points.len() == path.points.len() {
                true => other.points.iter().zip(&path.points).all(is_alike),
                false => other.shape() == path.shape(),
            };
            norm(shift) <= reach && other.layer == path.layer && has_same_course
        };
        let cells = cells_around(start, between_pages).filter_map(|cell| near.get(&(cell, path.layer.clone())));
        match cells.flat_map(|found| found.iter().copied().take(MOST_COMPARED)).find(is_copy) {
            Some(index) => {
                let (first_page, first, is_shared) = &mut kept[index];
                first.is_stroked |= path.is_stroked;
                *is_shared |= *first_page != page;
            }
            None => {
                near.entry((cell(start, between_pages), path.layer.clone())).or_default().push(kept.len());
                kept.push((page, path, false));
            }
        }
    }
    kept
}
