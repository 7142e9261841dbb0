//! The pattern's sizes, and what an order may call them.

use std::collections::HashMap;

use super::headings::{Heading, heading};
use crate::import::text::excerpt;
use crate::model::{Colourway, Error, ErrorKind, OrderLine, Project, StyleId, distinct, same_word};

pub(super) struct Sizes {
    lines: Vec<OrderLine>,
    /// Indices into the lines, by [`key`].
    by_name: HashMap<String, Vec<usize>>,
    styles: Vec<(String, StyleId)>,
}

impl Sizes {
    pub fn of(project: &Project) -> Self {
        let (lines, mut by_name) = (project.garment_lines(), HashMap::<String, Vec<usize>>::new());
        for (index, line) in lines.iter().enumerate() {
            let names = [Some(project.size_title(line)), line.size.clone()].into_iter().flatten();
            let keys: Vec<String> = names.map(|name| key(&name)).collect();
            for key in distinct(keys.iter().map(String::as_str)) {
                by_name.entry(key.to_owned()).or_default().push(index);
            }
        }
        let names = project.styles.iter().flat_map(|style| {
            let stem = style.file.rsplit_once('.').map_or(style.file.as_str(), |(stem, _)| stem);
            [style.name.as_str(), &style.file, stem].map(|name| (name.to_owned(), style.id))
        });
        Self { lines, by_name, styles: names.collect() }
    }

    /// In the given style, or else in every style that has the size.
    pub fn lines_called(&self, text: &str, style: Option<StyleId>) -> Vec<&OrderLine> {
        let after_heading = || {
            let (first, rest) = text.split_once([' ', '.', ':'])?;
            self.by_name.get(&key(rest)).filter(|_| heading(first) == Some(Heading::Size))
        };
        let mut lines: Vec<&OrderLine> = match self.by_name.get(&key(text)).or_else(after_heading) {
            Some(indices) => indices.iter().map(|&index| &self.lines[index]).collect(),
            None if self.are_absent() && heading(text) == Some(Heading::Quantity) => self.lines.iter().collect(),
            None => Vec::new(),
        };
        lines.retain(|line| style.is_none_or(|style| line.style == style));
        lines
    }

    pub fn has(&self, text: &str) -> bool {
        !text.is_empty() && !self.lines_called(text, None).is_empty()
    }

    pub fn are_absent(&self) -> bool {
        self.lines.iter().all(|line| line.size.is_none())
    }

    pub fn style_called(&self, text: &str) -> Option<StyleId> {
        self.styles.iter().find(|(name, _)| same_word(name, text)).map(|(_, style)| *style)
    }

    /// The names of those of which no garment is ordered.
    pub fn styles_not_in(&self, colours: &[Colourway]) -> Vec<&str> {
        let ordered = || colours.iter().flat_map(|colour| &colour.garments.lines);
        let mut lacking: Vec<_> =
            self.styles.iter().filter(|(_, id)| !ordered().any(|line| line.style == *id)).collect();
        lacking.dedup_by_key(|(_, id)| *id);
        lacking.into_iter().map(|(name, _)| name.as_str()).collect()
    }

    pub fn listed(&self) -> String {
        distinct(self.lines.iter().filter_map(|line| line.size.as_deref())).join(", ")
    }

    /// `place` says where the order has this size.
    pub fn lack(&self, place: &str, size: &str) -> Error {
        let remedy = match self.are_absent() {
            true => "The pattern has no sizes, so give one column headed Quantity".to_owned(),
            false => format!("Correct it or take it out; the pattern has {}", self.listed()),
        };
        ErrorKind::BadValue.error(format!("{place} names the size {}, which the pattern lacks", excerpt(size)), remedy)
    }
}

/// A spreadsheet turns size 08 into 8, and may write 48 as 48.0.
fn key(size: &str) -> String {
    let size = size.to_lowercase().replace(char::is_whitespace, "");
    let is_number = size.chars().all(|letter| letter.is_ascii_digit() || ".,".contains(letter));
    // Size 00 is not size 0.
    let number = size.replace(',', ".").parse().ok().filter(|number: &f64| is_number && *number > 0.0);
    number.map_or(size, |number| number.to_string())
}
