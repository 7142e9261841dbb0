//! What all the free text on a piece says together.

use super::line::{Count, Fold, Instruction, Line};
use super::remarks::{names_fold, size_in};
use super::tokens::{Kind, Token, says, tokens};
use super::vocabulary::Sense;
use crate::model::{Quantity, same_word};

#[derive(Clone, Debug, Default, PartialEq)]
pub(in crate::import) struct Said {
    /// Each is for another material.
    pub instructions: Vec<Instruction>,
    pub fold: Option<Fold>,
    /// A bare word for a fold, which may mean that the piece is a half.
    pub names_fold: bool,
    pub on_bias: bool,
    /// Named on a line of its own.
    pub material: Option<String>,
    /// The likeliest name for the piece.
    pub title: Option<String>,
    /// Lines that look like instructions, and were not used or only in part.
    pub unused: Vec<String>,
    /// Lines that may be a quantity, and were not used.
    pub possible_counts: Vec<String>,
}

impl Said {
    pub(super) fn of(lines: &[String], is_named: bool) -> Self {
        let (mut said, mut titles) = (Self::default(), Vec::new());
        let lines = rejoined(lines);
        for (rank, text) in lines.iter().enumerate() {
            let mut line = Line::read(text);
            said.fold = said.fold.or(line.fold);
            said.names_fold |= names_fold(text);
            said.on_bias |= says(text, Sense::Bias);
            match &mut line.instructions[..] {
                [] if line.fold.is_none() && line.material.is_none() && !line.is_doubtful => titles.push(text.clone()),
                [only]
                    if only.material.is_none() && line.heading_may_be_material && (is_named || !titles.is_empty()) =>
                {
                    only.material = line.heading.take();
                }
                _ => {}
            }
            titles.extend(line.heading);
            said.material = said.material.or(line.material);
            said.possible_counts.extend(line.may_be_count.then(|| text.clone()));
            let repeats = rank > 0 && lines[rank - 1] == *text;
            let mut is_used = !line.is_doubtful;
            for instruction in line.instructions {
                is_used &= said.add(instruction, repeats);
            }
            said.unused.extend((!is_used).then(|| text.clone()));
        }
        let is_cut = |material: &String| {
            said.instructions.iter().any(|it| is_same_material(&it.material, &Some(material.clone())))
        };
        let has_own_materials = said.instructions.iter().any(|it| it.material.is_some());
        let passed_over = said.material.clone().filter(|material| has_own_materials && !is_cut(material));
        said.unused.extend(passed_over);
        let is_interfacing = |material: &Option<String>| family(material) == Some(Sense::Interfacing);
        if !is_interfacing(&said.material) && !said.instructions.iter().any(|it| is_interfacing(&it.material)) {
            said.unused.extend(lines.iter().find(|text| says(text, Sense::Fuse)).cloned());
        }
        titles.retain(|title| title.chars().any(char::is_alphabetic) && !title.contains('='));
        let is_telling = |title: &&String| {
            let is_caption = |it: &Token| it.is(Sense::Grain) || it.is(Sense::Fold) || it.is(Sense::Stretch);
            let is_size = size_in(title).is_some_and(|(_, span)| span.len() == title.len());
            !is_size && title.len() > 2 && !title.contains(':') && !tokens(title).iter().any(is_caption)
        };
        said.title = titles.iter().find(is_telling).or(titles.first()).map(|title| title.chars().take(40).collect());
        said
    }

    /// Says whether the instruction agrees with those before it.
    fn add(&mut self, new: Instruction, repeats_line: bool) -> bool {
        let language = self.instructions.iter().find_map(|known| known.language);
        let is_translation = language.zip(new.language).is_some_and(|(first, own)| first != own);
        if is_translation && self.instructions.iter().any(|known| known.count.total() == new.count.total()) {
            let is_known = |known: &Instruction| is_same_material(&known.material, &new.material);
            return self.instructions.iter().any(is_known) || family(&new.material).is_none();
        }
        let Some(known) = self.instructions.iter_mut().find(|it| is_same_material(&it.material, &new.material)) else {
            // One outline cannot be both a half and a whole.
            let agrees = self.instructions.iter().all(|known| known.on_fold == new.on_fold);
            self.instructions.push(new);
            return agrees;
        };
        let counts = [known.count, new.count].map(|count| u32::try_from(count.total()).unwrap_or(u32::MAX));
        if known.one_hand && new.one_hand {
            known.count = Count::Handed(Quantity { as_drawn: counts[0], mirrored: counts[1] });
            known.one_hand = false;
        } else if repeats_line && new.material.is_some() {
            // A list of cuts has a line for each part that the outline serves, such as collar and undercollar.
            let handed =
                |count, total| if let Count::Handed(quantity) = count { quantity } else { Quantity::plain(total) };
            known.count = Count::Handed(handed(known.count, counts[0]).plus(handed(new.count, counts[1])));
        } else {
            known.material = known.material.take().or(new.material);
            return counts[0] == counts[1];
        }
        true
    }
}

/// Joins each line that breaks off in mid-instruction to the next.
fn rejoined(lines: &[String]) -> Vec<String> {
    const LONGEST_JOINED: usize = 200;
    let mut joined: Vec<String> = Vec::new();
    for line in lines {
        match joined.last_mut() {
            Some(last) if last.len() < LONGEST_JOINED && runs_on(last, line) => *last = format!("{last} {line}"),
            _ => joined.push(line.clone()),
        }
    }
    joined
}

fn runs_on(first: &str, second: &str) -> bool {
    let both = tokens(&format!("{first} {second}"));
    let Some(next) = both.iter().position(|token| token.span.end > first.len()) else { return false };
    let Some(last) = both[..next].last() else { return false };
    let says_cut = both[..next].iter().any(|token| token.is(Sense::Cut));
    both[next].span.start < first.len()
        || last.is(Sense::Cut) && next == 1 && matches!(both[next].kind, Kind::Number(_))
        || says_cut && (last.is(Sense::From) || both[next].is(Sense::From) || both[next].is(Sense::Or))
}

/// Main fabric, lining or interfacing, if the name says no more than that. No name means the main fabric.
pub(in crate::import) fn family(material: &Option<String>) -> Option<Sense> {
    let senses: Option<Vec<Sense>> =
        tokens(material.as_deref().unwrap_or_default()).iter().map(Token::material).collect();
    let particular = senses?.into_iter().find(|&sense| sense != Sense::Main);
    Some(particular.unwrap_or(Sense::Main)).filter(|&sense| sense != Sense::OtherMaterial)
}

pub(in crate::import) fn is_same_material(first: &Option<String>, second: &Option<String>) -> bool {
    first.as_ref().zip(second.as_ref()).is_some_and(|(first, second)| same_word(first, second))
        || family(first).is_some_and(|known| Some(known) == family(second))
}

/// The word for lining or interfacing in a name.
pub(in crate::import) fn inner_material_in(name: &str) -> Option<String> {
    let token = tokens(name).into_iter().find(|token| token.is(Sense::Lining) || token.is(Sense::Interfacing))?;
    Some(name[token.span].to_owned())
}
