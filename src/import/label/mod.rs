//! What the text on a piece or a style says: `Key: value` lines, and free words such as "Fabric, Cut 2 on fold".

mod line;
mod remarks;
mod said;
mod table;
#[cfg(test)]
mod tests;
mod tokens;
mod vocabulary;

use std::collections::HashSet;

pub(super) use line::{Count, Fold, Instruction};
pub(super) use remarks::{denies_allowance, names_fold, size_in};
pub(super) use said::{Said, family, inner_material_in, is_same_material};
pub(super) use tokens::{lengths_mm, says};
pub(super) use vocabulary::Sense;

use super::text::words;
use crate::model::Quantity;
use line::Line;

/// Far more free text than any label has. They bound the time that one piece takes.
const MOST_LINES: usize = 1000;
const LONGEST_LINE: usize = 1000;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Label {
    pub name: Option<String>,
    pub size: Option<String>,
    /// Empty where the key stands alone, marking its own piece's size as the sample.
    pub sample_size: Option<String>,
    pub material: Option<String>,
    pub category: Option<String>,
    pub quantity: Option<String>,
    pub area: Option<String>,
    pub style: Option<String>,
    pub units: Option<String>,
    pub rule_table: Option<String>,
    /// A count that the reader has made itself.
    pub cut: Option<Count>,
    /// The text that is no key.
    pub lines: Vec<String>,
}

impl Label {
    /// Takes a `Key: value` line, and says whether it was one. The first value of a key stands.
    pub fn read_key(&mut self, line: &str) -> bool {
        let (key, value) = line.split_once([':', '：']).unwrap_or((line, ""));
        let letters: String = key.chars().filter(|c| !c.is_whitespace() && *c != '_').take(16).collect();
        let slot = match letters.to_ascii_lowercase().as_str() {
            "samplesize" => {
                self.sample_size.get_or_insert(words(value).unwrap_or_default());
                return true;
            }
            _ if key.len() == line.len() => return false,
            "piecename" => &mut self.name,
            "size" | "sizename" => &mut self.size,
            "material" | "fabric" => &mut self.material,
            "category" => &mut self.category,
            "quantity" | "qty" => &mut self.quantity,
            "area" => &mut self.area,
            "stylename" => &mut self.style,
            "units" | "unit" => &mut self.units,
            "graderuletable" => &mut self.rule_table,
            _ => return false,
        };
        *slot = slot.take().or_else(|| words(value));
        true
    }

    /// Takes a line that may be a key or free words.
    pub fn read(&mut self, line: &str) {
        let line: String = line.chars().take(LONGEST_LINE).collect();
        // Among keys, "Fabric: 2" is the number of a fabric.
        let counts_fabric = self.name.is_none() && self.quantity.is_none() && is_fabric_count(&line);
        if !counts_fabric && !is_instruction_with_colon(&line) && self.read_key(&line) || self.lines.len() >= MOST_LINES
        {
            return;
        }
        let annotation = line.split_once(':').filter(|(key, _)| key.eq_ignore_ascii_case("annotation"));
        self.lines.extend(words(annotation.map_or(&line, |(_, text)| text)));
    }

    /// What the free words say. A line that repeats the piece's name is no instruction, whatever words it has.
    pub fn said(&self) -> Said {
        let is_name = |line: &String| {
            let rest = self.name.as_ref().and_then(|name| line.strip_prefix(name.as_str())).map(str::trim);
            rest.is_some_and(|rest| rest.is_empty() || Some(rest) == self.size.as_deref())
        };
        let lines: Vec<String> = self.lines.iter().filter(|line| !is_name(line)).cloned().collect();
        Said::of(&lines, self.name.is_some())
    }

    /// The quantity of its first cut; an error holds one that cannot be read.
    pub fn count(&self) -> Result<Option<Count>, &str> {
        Ok(self.stated_count()?.or_else(|| Some(self.said().instructions.first()?.count)))
    }

    /// The material, if it is given and the piece has just one.
    pub fn only_material(&self) -> Option<String> {
        let said = self.said();
        match &said.instructions[..] {
            [] => self.material.clone().or(said.material),
            [only] => self.material.clone().or(only.material.clone()).or(said.material),
            _ => None,
        }
    }

    /// The quantity that overrules free words.
    pub fn stated_count(&self) -> Result<Option<Count>, &str> {
        let Some(text) = &self.quantity else { return Ok(self.cut) };
        let whole = |part: &str| {
            let number = part.trim().parse::<f64>().ok();
            number.filter(|n| n.fract() == 0.0 && (0.0..=f64::from(u32::MAX)).contains(n)).map(|n| n as u32)
        };
        let count = match text.split_once([',', ';']) {
            None => whole(text).map(Count::Bare),
            Some((right, left)) => {
                whole(right).zip(whole(left)).map(|(as_drawn, mirrored)| Count::Handed(Quantity { as_drawn, mirrored }))
            }
        };
        count.map(Some).ok_or(text)
    }

    /// Millimetres in the stated unit, if it is a known one.
    pub fn mm_per_unit(&self) -> Option<f64> {
        match self.units.as_ref()?.to_lowercase().as_str() {
            "metric" => Some(1.0),
            "english" | "imperial" => Some(25.4),
            other => other.parse().ok().map(crate::model::Unit::in_mm),
        }
    }

    /// An area given with its unit, such as "0.34 sq.m".
    pub fn area_mm2(&self) -> Option<f64> {
        let (number, unit) = self.area.as_ref()?.split_once(' ')?;
        let side = match unit.to_lowercase().replace("sq", "").trim_matches(['.', ' ', '2', '²']) {
            "m" => 1000.0,
            "yd" => 914.4,
            "ft" => 304.8,
            other => other.parse::<crate::model::Unit>().ok()?.in_mm(),
        };
        Some(number.replace(',', ".").parse::<f64>().ok()? * side * side)
    }

    /// Fills the gaps from the same piece in another size.
    pub fn inherit(&mut self, other: &Self) {
        for (own, theirs) in [
            (&mut self.material, &other.material),
            (&mut self.category, &other.category),
            (&mut self.quantity, &other.quantity),
        ] {
            *own = own.take().or_else(|| theirs.clone());
        }
        self.cut = self.cut.or(other.cut);
        if !other.lines.is_empty() && self.said().instructions.is_empty() {
            let theirs: HashSet<&String> = other.lines.iter().collect();
            let own = self.lines.iter().filter(|line| !theirs.contains(line));
            self.lines = other.lines.iter().chain(own).take(MOST_LINES).cloned().collect();
        }
    }
}

/// Whether the text gives a number of copies.
pub(super) fn is_instruction(text: &str) -> bool {
    !Line::read(&text.chars().take(LONGEST_LINE).collect::<String>()).instructions.is_empty()
}

fn is_fabric_count(line: &str) -> bool {
    line.split_once(':').is_some_and(|(key, _)| key.trim().eq_ignore_ascii_case("fabric"))
        && !table::rows(&tokens::tokens(line)).is_empty()
}

/// Such as "Fabric: cut 2" and "Quantity: 1 pair", which only look like keys.
fn is_instruction_with_colon(line: &str) -> bool {
    let Some((key, value)) = line.split_once(':') else { return false };
    let is_fabric =
        key.trim().eq_ignore_ascii_case("fabric") && [Sense::Cut, Sense::Times].iter().any(|&it| says(value, it));
    let is_quantity =
        says(key, Sense::Quantity) && [Sense::Pair, Sense::Times, Sense::Copies].iter().any(|&it| says(value, it));
    (is_fabric || is_quantity) && is_instruction(line)
}
