//! What the text on a piece or a style says: `Key: value` lines, and free words such as "Fabric, Cut 2 on fold".

use super::text::words;
use crate::model::Quantity;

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
    /// From free words, which count only where the keys are silent.
    pub cut: Option<Count>,
    pub cut_from: Option<String>,
    pub fold: Option<Fold>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Count {
    /// A number that does not say whether its copies are mirrored.
    Bare(u32),
    Handed(Quantity),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fold {
    Required,
    /// As in "Cut 2 or 1 on fold".
    Optional,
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

    /// Takes a line that may be a key, or cutting instructions in English.
    pub fn read(&mut self, line: &str) {
        if self.read_key(line) {
            return;
        }
        let line =
            line.split_once(':').filter(|(key, _)| key.eq_ignore_ascii_case("annotation")).map_or(line, |it| it.1);
        let tokens: Vec<&str> = line.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let is = |index: usize, word: &str| tokens.get(index).is_some_and(|token| token.eq_ignore_ascii_case(word));
        let has = |word: &str| (0..tokens.len()).any(|index| is(index, word));
        let on_fold =
            |index| is(index, "on") && (is(index + 1, "fold") || is(index + 1, "the") && is(index + 2, "fold"));
        if (0..tokens.len()).any(on_fold) && !has("not") {
            self.fold = self.fold.or(Some(if has("or") { Fold::Optional } else { Fold::Required }));
        }

        let counted = |index: usize| {
            let number = index + 1 + usize::from(is(index + 1, "x"));
            Some((number, count_word(tokens.get(number).filter(|_| is(index, "cut"))?)?))
        };
        let Some((number, count)) = (0..tokens.len()).find_map(counted).filter(|_| self.cut.is_none()) else { return };
        // "Cut 5 cm from the edge" is no quantity.
        if ["mm", "cm", "inch", "inches"].iter().any(|unit| is(number + 1, unit)) {
            return;
        }
        self.cut = Some(match () {
            () if is(number + 1, "pair") || is(number + 1, "pairs") => {
                Count::Handed(Quantity { as_drawn: count, mirrored: count })
            }
            () if has("mirrored") => Count::Handed(Quantity { as_drawn: count.div_ceil(2), mirrored: count / 2 }),
            () => Count::Bare(count),
        });
        let says_cut = |part: &str| part.trim_start().get(..3).is_some_and(|word| word.eq_ignore_ascii_case("cut"));
        let before = line.split_once(',').filter(|(_, rest)| says_cut(rest)).map(|(material, _)| material);
        let lower = line.to_ascii_lowercase();
        let start = [" from ", " of "].iter().find_map(|word| Some(lower.find(word)? + word.len()));
        let after = start.map(|start| {
            let ends = [" on fold", " on the fold", ","].into_iter().filter_map(|end| lower[start..].find(end));
            &line[start..ends.min().map_or(line.len(), |length| start + length)]
        });
        self.cut_from = before.or(after).and_then(words);
    }

    /// The stated quantity; an error holds one that cannot be read.
    pub fn count(&self) -> Result<Option<Count>, &str> {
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
            (&mut self.cut_from, &other.cut_from),
        ] {
            *own = own.take().or_else(|| theirs.clone());
        }
        self.cut = self.cut.or(other.cut);
        self.fold = self.fold.or(other.fold);
    }
}

fn count_word(word: &str) -> Option<u32> {
    let spelt = ["one", "two", "three", "four"].iter().zip(1..).find(|(name, _)| word.eq_ignore_ascii_case(name));
    spelt.map(|(_, count)| count).or_else(|| word.trim_matches(['x', 'X']).parse().ok())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_cutting_instructions() {
        let pair = Some(Count::Handed(Quantity { as_drawn: 1, mirrored: 1 }));
        for (line, cut, material, fold) in [
            ("Fabric, Cut 2 on fold", Some(Count::Bare(2)), Some("Fabric"), Some(Fold::Required)),
            ("Lining, Cut 2 or 1 on fold", Some(Count::Bare(2)), Some("Lining"), Some(Fold::Optional)),
            ("CUT 1 PAIR", pair, None, None),
            ("Cut 2 mirrored from main fabric", pair, Some("main fabric"), None),
            ("cut one of interfacing on the fold", Some(Count::Bare(1)), Some("interfacing"), Some(Fold::Required)),
            ("Cut 1 from Poly-cotton 65/35, face up", Some(Count::Bare(1)), Some("Poly-cotton 65/35"), None),
            ("Annotation: cut x3", Some(Count::Bare(3)), None, None),
            ("Cut 5 cm from the edge", None, None, None),
            ("Shortcut 2, fold here", None, None, None),
        ] {
            let mut label = Label::default();
            label.read(line);
            assert_eq!((label.cut, label.cut_from.as_deref(), label.fold), (cut, material, fold), "{line}");
        }
    }
}
