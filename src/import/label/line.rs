//! What one line of free text says, such as "Fabric, Cut 2 on fold" or "2x Stoff, 1x Einlage".

use std::ops::Range;

use super::table;
use super::tokens::{Kind, Token, tokens};
use super::vocabulary::Sense;
use crate::import::text::words;
use crate::model::Quantity;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::import) enum Count {
    /// A number that does not say whether its copies are mirrored.
    Bare(u32),
    Handed(Quantity),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::import) enum Fold {
    Required,
    /// As in "Cut 2 or 1 on fold".
    Optional,
}

/// So many copies from one material.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::import) struct Instruction {
    pub count: Count,
    pub material: Option<String>,
    pub(super) on_fold: bool,
    /// It is for the left or the right one alone.
    pub(super) one_hand: bool,
    /// That of its word for "cut", if it has one.
    pub language: Option<usize>,
}

#[derive(Debug, Default)]
pub(super) struct Line {
    pub instructions: Vec<Instruction>,
    pub fold: Option<Fold>,
    /// The line is nothing but the word for lining or interfacing.
    pub material: Option<String>,
    /// The words before an instruction, which may name the piece.
    pub heading: Option<String>,
    /// The heading stands where Valentina writes a material.
    pub heading_may_be_material: bool,
    /// It looks like an instruction, and not all of it was understood.
    pub is_doubtful: bool,
    /// It may be a quantity, as "2X" may.
    pub may_be_count: bool,
}

/// A number of copies, with the words that make it one.
struct Anchor {
    count: u32,
    tokens: Range<usize>,
}

impl Count {
    pub fn total(self) -> u64 {
        match self {
            Self::Bare(count) => count.into(),
            Self::Handed(quantity) => quantity.total(),
        }
    }
}

impl Line {
    pub fn read(text: &str) -> Self {
        let tokens = without_denials(tokens(text));
        let has = |sense| tokens.iter().any(|token| token.is(sense));
        let anchors = anchors(text, &tokens);
        // The first of two ways to cut it is the one that is read.
        let offers_choice = !tokens.iter().take_while(|it| !it.is(Sense::Or)).any(|it| it.is(Sense::OnFold));
        let fold = has(Sense::OnFold).then_some(if offers_choice { Fold::Optional } else { Fold::Required });
        let mut line = Self { fold, ..Self::default() };
        if line.take_table(text, &tokens) {
            return line;
        }
        let Some(first) = anchors.first() else {
            let counts = || (0..tokens.len()).filter(|&at| count(&tokens[at]).is_some() && !is_measure(&tokens, at));
            let has_digits = counts().any(|at| matches!(tokens[at].kind, Kind::Number(_)));
            let names_material = tokens.iter().any(|token| token.is(Sense::Lining) || token.is(Sense::Interfacing));
            line.is_doubtful = (has(Sense::Cut) || has(Sense::ForeignCut)) && (has_digits || has(Sense::Pair));
            line.may_be_count = has(Sense::Cut) && fold.is_none() && (tokens.len() == 1 || counts().next().is_some())
                || counts().any(|at| beside(&tokens, at).any(|it| it.is(Sense::Times) || it.is(Sense::Pair)))
                || table::is_cut_or_size(text, &tokens);
            let is_bare =
                |it: &Token| it.kind != Kind::Word && !matches!(it.kind, Kind::Number(_)) && !it.is(Sense::And);
            if names_material && tokens.iter().all(is_bare) {
                line.material =
                    material_runs(text, &tokens).first().and_then(|run| spelling(text, &tokens[run.clone()]));
            }
            return line;
        };

        let before = &tokens[..first.tokens.start];
        if before.iter().any(|token| token.kind == Kind::Word) {
            let heading = &text[..tokens[first.tokens.start].span.start];
            line.heading = words(heading.trim_end_matches(|c: char| c.is_whitespace() || ",.;:-–(".contains(c)));
            line.heading_may_be_material = heading.trim_end().ends_with(',');
        }
        // In "Body x2 lining x1" the last number has no material but the one before it.
        let ends_on_count = anchors[1..].last().is_some_and(|last| {
            let (before, rest) = tokens.split_at(last.tokens.start);
            before.last().is_some_and(|it| it.material().is_some())
                && rest[0].is(Sense::Times)
                && rest.iter().all(|it| it.material().is_none())
        });
        let material_leads = ends_on_count || before.iter().any(|token| token.material().is_some());
        let mut start = 0;
        for (rank, anchor) in anchors.iter().enumerate() {
            let end = anchors.get(rank + 1).map_or(tokens.len(), |next| {
                let mut between = anchor.tokens.end..next.tokens.start;
                let stop = between.clone().rfind(|&at| tokens[at].kind == Kind::Stop || tokens[at].is(Sense::And));
                let material = between.find(|&at| material_leads && tokens[at].material().is_some());
                stop.map(|at| at + 1).or(material).unwrap_or(next.tokens.start)
            });
            let own = anchor.tokens.start - start..anchor.tokens.end - start;
            line.take_clause(text, &tokens[start..end], Anchor { count: anchor.count, tokens: own });
            start = end;
        }
        // "Cut 4 (2 fabric + 2 interfacing)" gives a sum and then its parts.
        if let [sum, parts @ ..] = &line.instructions[..]
            && sum.material.is_none()
            && parts.len() > 1
            && sum.count.total() == parts.iter().map(|part| part.count.total()).sum::<u64>()
        {
            line.instructions.remove(0);
        }
        line
    }

    /// Says whether the line is materials with numbers. One alone, with no colon, may as well be a name.
    fn take_table(&mut self, text: &str, tokens: &[Token]) -> bool {
        let rows = table::rows(tokens);
        let Some((first, _)) = rows.first() else { return false };
        let is_short_form = tokens[first.start].language == 7;
        if rows.len() == 1 && (first.start > 0 || !text.contains([':', '：']) && !is_short_form) {
            self.may_be_count = first.start == 0;
            self.is_doubtful = self.may_be_count && !tokens[0].is(Sense::Main);
            self.heading = words(text);
            return true;
        }
        self.heading = spelling(text, &tokens[..first.start]);
        for (run, count) in rows {
            let (count, material) = (Count::Bare(count), spelling(text, &tokens[run]));
            self.instructions.push(Instruction { count, material, on_fold: false, one_hand: false, language: None });
        }
        true
    }

    fn take_clause(&mut self, text: &str, clause: &[Token], anchor: Anchor) {
        let has = |sense| clause.iter().any(|token| token.is(sense));
        let (number, half) = (anchor.count, anchor.count / 2);
        let after = &clause[anchor.tokens.end..];
        let counts_pairs = after.iter().find(|it| !it.is(Sense::Mirrored)).is_some_and(|it| it.is(Sense::Pair));
        let hands = clause.iter().filter(|token| token.is(Sense::Hand)).count();
        let count = match () {
            () if counts_pairs || has(Sense::Pair) && number == 1 => {
                Count::Handed(Quantity { as_drawn: number, mirrored: number })
            }
            () if has(Sense::Alike) => Count::Handed(Quantity::plain(number)),
            () if has(Sense::Mirrored) || has(Sense::Pair) || hands > 1 => {
                Count::Handed(Quantity { as_drawn: number - half, mirrored: half })
            }
            () => Count::Bare(number),
        };
        let language = clause.iter().find(|token| token.is(Sense::Cut)).map(|token| token.language);
        let one_hand = after.first().is_some_and(|token| token.is(Sense::Hand)) && hands == 1;
        let on_fold = has(Sense::OnFold) && self.fold == Some(Fold::Required);
        for material in self.materials(text, clause, &anchor) {
            self.instructions.push(Instruction { count, material, on_fold, one_hand, language });
        }
    }

    /// At least one, which is `None` if the clause names none.
    fn materials(&mut self, text: &str, clause: &[Token], anchor: &Anchor) -> Vec<Option<String>> {
        let mut runs = material_runs(text, clause);
        if let Some(free) = free_material(clause, anchor.tokens.end) {
            runs.retain(|run| run.end <= free.start || run.start >= free.end);
            runs.push(free);
            runs.sort_by_key(|run| run.start);
        }
        let (mut materials, mut last_end) = (Vec::new(), anchor.tokens.end);
        for run in runs {
            let between = clause.get(last_end..run.start).unwrap_or_default();
            let is_added = between.iter().any(|token| token.is(Sense::And));
            let is_in_prose =
                between.iter().rev().take_while(|it| it.kind != Kind::Stop).any(|it| it.kind == Kind::Word);
            if is_in_prose || !materials.is_empty() && !is_added {
                self.is_doubtful |= !clause[run].iter().all(|token| token.is(Sense::Main));
                continue;
            }
            if is_added && materials.is_empty() {
                materials.push(None);
            }
            last_end = last_end.max(run.end);
            materials.push(spelling(text, &clause[run]));
        }
        if materials.is_empty() { vec![None] } else { materials }
    }
}

/// Leaves out each "not" with the rest of its clause.
fn without_denials(mut tokens: Vec<Token>) -> Vec<Token> {
    // Portuguese "no tecido" and English "No 2" deny nothing.
    for at in 1..tokens.len() {
        let is_no = tokens[at - 1].is(Sense::Not) && tokens[at - 1].language == 0 && tokens[at - 1].span.len() == 2;
        if is_no && (tokens[at].material().is_some() && tokens[at].language > 0 || count(&tokens[at]).is_some()) {
            tokens[at - 1].kind = Kind::Known(Sense::Filler);
        }
    }
    let mut is_denied = false;
    tokens.retain(|token| {
        is_denied = token.is(Sense::Not) || is_denied && token.kind != Kind::Stop;
        !is_denied
    });
    tokens
}

fn count(token: &Token) -> Option<u32> {
    match token.kind {
        Kind::Number(number) if number.fract() == 0.0 && number <= f64::from(u32::MAX) => Some(number as u32),
        Kind::Known(Sense::Spelt(number)) => Some(number),
        _ => None,
    }
}

fn beside(tokens: &[Token], at: usize) -> impl Iterator<Item = &Token> {
    [at.wrapping_sub(1), at + 1].into_iter().filter_map(|at| tokens.get(at))
}

/// As in "5 cm" and "20 x 30".
fn is_measure(tokens: &[Token], at: usize) -> bool {
    let is_number = |at: usize| tokens.get(at).is_some_and(|token| matches!(token.kind, Kind::Number(_)));
    let is_times = |at: usize| tokens.get(at).is_some_and(|token| token.is(Sense::Times));
    let is_unit = |at: usize| tokens.get(at).is_some_and(|token| token.unit_mm().is_some());
    is_unit(at + 1)
        || is_times(at + 1) && is_number(at + 2)
        || is_times(at.wrapping_sub(1)) && (is_number(at.wrapping_sub(2)) || is_unit(at.wrapping_sub(2)))
}

fn anchors(text: &str, tokens: &[Token]) -> Vec<Anchor> {
    let is = |at: usize, sense| tokens.get(at).is_some_and(|token| token.is(sense));
    let is_material = |token: &Token| token.material().is_some();
    let says_cut = tokens.iter().any(|token| token.is(Sense::Cut));
    let is_about_cutting =
        says_cut || tokens.iter().any(|it| is_material(it) || it.is(Sense::OnFold) || it.is(Sense::Mirrored));
    let is_terse = tokens.iter().all(|token| token.kind != Kind::Word);
    let mut anchors: Vec<Anchor> = Vec::new();
    for at in 0..tokens.len() {
        let Some(number) = count(&tokens[at]).filter(|_| !is_measure(tokens, at)) else { continue };
        let taken = anchors.last().map_or(0, |anchor| anchor.tokens.end);
        let mut start = at - usize::from(at > taken && is(at - 1, Sense::Times));
        let end = at + 1 + usize::from(is(at + 1, Sense::Times) || is(at + 1, Sense::Copies));
        let has_sign = end - start > 1;
        let follows_verb = start > taken && (is(start - 1, Sense::Cut) || is(start - 1, Sense::Quantity));
        start -= usize::from(follows_verb);
        let is_alternative = is(start.wrapping_sub(1), Sense::Or);
        // A size can be written "2X".
        let may_be_size = tokens.len() == 2 && text.trim_end().ends_with('X');
        let counts_copies = is(at + 1, Sense::Copies) && (tokens[at + 1].language > 5 || is_terse);
        let next_word = tokens[end..].iter().find(|it| !it.is(Sense::From) && !it.is(Sense::Filler));
        let before_material = next_word.is_some_and(is_material) && (says_cut || is_terse && anchors.len() + at > 0);
        let is_count = follows_verb
            || counts_copies
            || has_sign && (is_about_cutting || is_terse && !may_be_size)
            || is(end, Sense::Pair) && (is_about_cutting || is_terse || tokens[end].language > 5)
            || before_material
            || !anchors.is_empty() && is(end, Sense::Hand) && is(taken, Sense::Hand);
        // "Cut 2 (on fold x2)" says one thing twice.
        let is_echo = !follows_verb
            && !before_material
            && !is(end, Sense::Hand)
            && !anchors.is_empty()
            && !tokens[taken..start].iter().any(is_material)
            && !tokens[end..].first().is_some_and(|it| is_material(it) || it.is(Sense::From) || it.is(Sense::Mirrored));
        if is_count && !is_alternative && !is_echo {
            anchors.push(Anchor { count: number, tokens: start..end });
        }
    }
    // "Cut a pair" has no number.
    let lone_pair = (0..tokens.len()).find(|&at| is(at, Sense::Pair) && says_cut && is_terse && anchors.is_empty());
    anchors.extend(lone_pair.map(|at| Anchor { count: 1, tokens: at..at }));
    anchors
}

/// Runs of words for materials, each with a letter that tells it from others, as in "Fabric B".
fn material_runs(text: &str, tokens: &[Token]) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        let is_tag = token.span.len() == 1
            && !token.is(Sense::Times)
            && text[token.span.clone()].starts_with(|c: char| c.is_ascii_uppercase() || c.is_ascii_digit())
            && tokens.get(at + 1).is_none_or(|next| next.kind == Kind::Stop);
        match runs.last_mut() {
            Some(run) if run.end == at && (token.material().is_some() || is_tag) => run.end += 1,
            _ if token.material().is_some() => runs.push(at..at + 1),
            _ => {}
        }
    }
    runs
}

/// The words after "from", whether or not they are known.
fn free_material(clause: &[Token], after: usize) -> Option<Range<usize>> {
    let from =
        (after..clause.len()).take_while(|&at| clause[at].kind != Kind::Word).find(|&at| clause[at].is(Sense::From))?;
    let start = (from + 1..clause.len()).find(|&at| !clause[at].is(Sense::Filler))?;
    let ends = [Sense::OnFold, Sense::And, Sense::Or, Sense::Cut, Sense::Mirrored, Sense::Alike, Sense::Pair];
    let belongs = |token: &&Token| token.kind != Kind::Stop && !ends.iter().any(|&sense| token.is(sense));
    let run = start..start + clause[start..].iter().take_while(belongs).count();
    clause[run.clone()].iter().any(|token| token.kind == Kind::Word || token.material().is_some()).then_some(run)
}

fn spelling(text: &str, run: &[Token]) -> Option<String> {
    words(&text[run.first()?.span.start..run.last()?.span.end])
}
