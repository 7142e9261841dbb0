//! How the pages of a PDF are laid together into one sheet.

use std::fmt;
use std::str::FromStr;

use super::{TypedLength, Unit, trimmed};

/// A grid of pages. As text it is `PAGES:COLUMNS:OVERLAP`, such as `18-37:4:10` or `2-4,0,5-8:4:12/20`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tiles {
    /// Page numbers from 1, row by row from the top left. 0 leaves a place empty.
    pub pages: Vec<u32>,
    /// The places in a row.
    pub columns: u32,
    /// How far a page lies over the next in its row, and over the next in its column, in millimetres.
    pub overlap_mm: [f64; 2],
}

impl Tiles {
    /// The most places in a grid.
    pub(crate) const MOST: usize = 20_000;

    /// The answer that reads each page as a sheet of its own.
    pub(crate) const SEPARATE: &str = "separate";

    /// Reads a list such as `2-4,0,9-5`.
    pub(crate) fn pages_from(text: &str) -> Result<Vec<u32>, String> {
        let number = |text: &str| text.trim().parse::<u32>().map_err(|_| "write the pages like 18-37 or 2-4,0,5-8");
        let mut pages = Vec::new();
        for run in text.split(',') {
            let (first, last) = run.split_once('-').unwrap_or((run, run));
            let (first, last) = (number(first)?, number(last)?);
            if pages.len() + first.abs_diff(last) as usize >= Self::MOST {
                return Err(format!("a grid has at most {} places", Self::MOST));
            }
            if first <= last { pages.extend(first..=last) } else { pages.extend((last..=first).rev()) }
        }
        Ok(pages)
    }

    /// The list that [`Self::pages_from`] reads.
    pub(crate) fn pages_text(pages: &[u32]) -> String {
        let run = |run: &[u32]| match run {
            [first, .., last] => format!("{first}-{last}"),
            _ => run[0].to_string(),
        };
        let follows = |&page: &u32, &next: &u32| page > 0 && page.checked_add(1) == Some(next);
        pages.chunk_by(follows).map(run).collect::<Vec<_>>().join(",")
    }
}

impl FromStr for Tiles {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let [pages, columns, overlap] = text.split(':').collect::<Vec<_>>()[..] else {
            return Err("write the pages, the columns and the overlap like 18-37:4:10mm".to_owned());
        };
        let columns = columns.trim().parse().ok().filter(|&columns| columns > 0);
        let mm = |text: &str| {
            let sign = if text.starts_with('-') { -1.0 } else { 1.0 };
            text.trim_start_matches('-').parse().map(|length: TypedLength| sign * length.in_unit(Unit::Mm))
        };
        let (across, down) = overlap.split_once('/').unwrap_or((overlap, overlap));
        Ok(Self {
            pages: Self::pages_from(pages)?,
            columns: columns.ok_or("the columns are a whole number from 1")?,
            overlap_mm: [mm(across)?, mm(down)?],
        })
    }
}

impl fmt::Display for Tiles {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [across, down] = self.overlap_mm.map(|mm| trimmed(mm, 3));
        let overlap = if across == down { across } else { format!("{across}/{down}") };
        write!(out, "{}:{}:{overlap}", Self::pages_text(&self.pages), self.columns)
    }
}
