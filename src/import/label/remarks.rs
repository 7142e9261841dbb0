//! Text that is no cutting instruction, and still changes what is cut: a fold's caption, a size, a word on allowances.

use std::ops::Range;

use super::tokens::{Kind, split, tokens};
use super::vocabulary::Sense;

/// Whether it has the bare word for a fold, and is neither a sentence nor about a hem or the like.
pub(in crate::import) fn names_fold(text: &str) -> bool {
    const MOST_OTHER_WORDS: usize = 4;
    let tokens = tokens(text);
    let Some(at) = tokens.iter().position(|token| token.is(Sense::Fold)) else { return false };
    let is_denied = tokens[..at].iter().rev().take_while(|it| it.kind != Kind::Stop).any(|it| it.is(Sense::Not));
    !is_denied
        && !tokens.iter().any(|token| token.is(Sense::Turning))
        && tokens.iter().filter(|token| token.kind == Kind::Word).count() <= MOST_OTHER_WORDS
}

/// The size in text such as "Front, size 36", and the bytes that state it.
pub(in crate::import) fn size_in(text: &str) -> Option<(&str, Range<usize>)> {
    let tokens = tokens(text);
    let at = tokens.iter().position(|token| token.is(Sense::Size))?;
    let rest = text[tokens[at].span.end..].trim_start_matches([' ', '.', ':', '：']);
    let size = rest.split([' ', ',', ';', ')']).next()?.trim_end_matches('.');
    let end = text.len() - rest.len() + size.len();
    let is_size = (1..=7).contains(&size.len())
        && size.starts_with(char::is_alphanumeric)
        && size.chars().all(|c| c.is_ascii_digit() || "XSMLxsml/-".contains(c));
    // A measure or a list of sizes goes on.
    let next = tokens.iter().find(|token| token.span.start >= end && token.kind != Kind::Stop);
    let goes_on =
        next.is_some_and(|it| it.unit_mm().is_some() || it.is(Sense::Times) || matches!(it.kind, Kind::Number(_)));
    let goes_on =
        goes_on && !tokens.iter().any(|it| it.span.start >= end && (it.is(Sense::Cut) || it.is(Sense::Copies)));
    (is_size && !goes_on && !size.ends_with('m') || size == "m").then_some((size, tokens[at].span.start..end))
}

// Phrases as `split` gives them, with bars between. They are kept out of the vocabulary, where "seam allowance" would
// hide "seam".
const ALLOWANCE: &str = "allowance|allowances|nahtzugabe|nahtzugaben|nzg|marge de couture|marges de couture|\
    valeur de couture|valeurs de couture|surplus de couture|coutures non comprises|margen de costura|\
    margenes de costura|margem de costura|margens de costura|margine di cucitura|margini di cucitura|\
    припуск|припуски|припусков|припуска|缝 份|縫 份|缝 头";
const DENIAL: &str = "not|no|without|excluded|excludes|excluding|t|nicht|kein|keine|ohne|pas|non|sans|sin|nao|sem|\
    senza|esclusi|не|без|不|无|無|未";
const ADDING: &str = "add|adding|hinzufugen|zugeben|ajouter|ajoutez|anadir|anade|agregar|adicionar|adicione|\
    acrescentar|acrescente|aggiungere|aggiungi|добавьте|добавить|прибавить|另 加";
const EXEMPTION: &str = "needed|necessary|required|fold|here|edge|bruch|stoffbruch|notig|pli|doblez";

/// Whether it says that seam allowances are not included, or are to be added. "Do not add" says neither.
pub(in crate::import) fn denies_allowance(text: &str) -> bool {
    text.split([',', ';', '，', '。', '(']).flat_map(|clause| clause.split(". ")).any(|clause| {
        let words: Vec<String> = split(clause).into_iter().map(|(word, _)| word).collect();
        let spaced = format!(" {} ", words.join(" "));
        let has = |phrases: &str| {
            let is_whole =
                |(at, found): (usize, &str)| spaced[..at].ends_with(' ') && spaced[at + found.len()..].starts_with(' ');
            phrases.split('|').any(|phrase| spaced.match_indices(phrase).any(is_whole))
        };
        has(ALLOWANCE) && has(DENIAL) != has(ADDING) && !has(EXEMPTION)
    })
}
