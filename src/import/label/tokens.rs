//! A line of text as numbers, phrases of the vocabulary, other words and stops.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::LazyLock;

use super::vocabulary::{Sense, TABLE};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Number(f64),
    Known(Sense),
    Word,
    /// Ends a clause.
    Stop,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    /// Its bytes in the line.
    pub span: Range<usize>,
    /// The column of the table that a known phrase is in.
    pub language: usize,
}

struct Phrase {
    words: Vec<String>,
    sense: Sense,
    language: usize,
}

/// By their first word, the longest first.
static PHRASES: LazyLock<HashMap<String, Vec<Phrase>>> = LazyLock::new(|| {
    let mut phrases: HashMap<String, Vec<Phrase>> = HashMap::new();
    for &(sense, languages) in TABLE {
        for (language, list) in languages.iter().enumerate() {
            for phrase in list.split_terminator('|') {
                let words: Vec<String> = split(phrase).into_iter().map(|(word, _)| word).collect();
                phrases.entry(words[0].clone()).or_default().push(Phrase { words, sense, language });
            }
        }
    }
    phrases.values_mut().for_each(|list| list.sort_by_key(|phrase| std::cmp::Reverse(phrase.words.len())));
    phrases
});

impl Token {
    pub fn is(&self, sense: Sense) -> bool {
        self.kind == Kind::Known(sense)
    }

    pub fn material(&self) -> Option<Sense> {
        [Sense::Main, Sense::Lining, Sense::Interfacing, Sense::OtherMaterial].into_iter().find(|&it| self.is(it))
    }

    pub fn unit_mm(&self) -> Option<f64> {
        let units = [(Sense::Mm, 1.0), (Sense::Cm, 10.0), (Sense::Inch, 25.4)];
        units.into_iter().find(|&(sense, _)| self.is(sense)).map(|(_, mm)| mm)
    }
}

pub(super) fn tokens(line: &str) -> Vec<Token> {
    let (words, mut tokens, mut next) = (split(line), Vec::new(), 0);
    while let Some((word, span)) = words.get(next) {
        let follows = |phrase: &&Phrase| {
            phrase.words.iter().eq(words[next..].iter().take(phrase.words.len()).map(|(word, _)| word))
        };
        let phrase = PHRASES.get(word).and_then(|phrases| phrases.iter().find(follows));
        let phrase = phrase.filter(|phrase| phrase.words.len() > 1 || !is_part_of_name(&words, next));
        let kind = match phrase {
            Some(phrase) => Kind::Known(phrase.sense),
            None if word.starts_with(|c: char| c.is_ascii_digit()) => {
                word.replace(',', ".").parse().map_or(Kind::Word, Kind::Number)
            }
            None if word.starts_with(char::is_alphanumeric) => Kind::Word,
            None => Kind::Stop,
        };
        next += phrase.map_or(1, |phrase| phrase.words.len());
        let language = phrase.map_or(0, |phrase| phrase.language);
        tokens.push(Token { kind, span: span.start..words[next - 1].1.end, language });
    }
    tokens
}

/// The short Chinese words for shell and lining are in many names of pieces, so they count only alone or before a number.
fn is_part_of_name(words: &[(String, Range<usize>)], at: usize) -> bool {
    let (word, span) = &words[at];
    let is_joined = |(before, own): &(String, Range<usize>)| {
        own.end == span.start && before.starts_with(char::is_alphabetic) && before != "片"
    };
    let is_count = |(after, _): &(String, Range<usize>)| is_number(after) || after == "×" || after == "x";
    ["面", "里", "裡", "裏"].contains(&word.as_str())
        && (words[..at].last().is_some_and(is_joined) || !words.get(at + 1).is_none_or(is_count))
}

/// Whether the text holds a phrase of this sense.
pub(in crate::import) fn says(text: &str, sense: Sense) -> bool {
    tokens(text).iter().any(|token| token.is(sense))
}

/// The lengths that the text gives with a unit, in millimetres.
pub(in crate::import) fn lengths_mm(text: &str) -> Vec<f64> {
    let length = |[number, unit]: &[Token; 2]| match number.kind {
        Kind::Number(value) => Some(value * unit.unit_mm().or((&text[unit.span.clone()] == "in").then_some(25.4))?),
        _ => None,
    };
    tokens(text).array_windows().filter_map(length).filter(|length| length.is_finite() && *length > 0.0).collect()
}

/// Words in lower case without accents, numbers, signs, and each Chinese character by itself.
pub(super) fn split(line: &str) -> Vec<(String, Range<usize>)> {
    let is_letter = |c: char| c.is_alphabetic() && !('\u{3400}'..='\u{9fff}').contains(&c);
    let mut words: Vec<(String, Range<usize>)> = Vec::new();
    let mut previous = ' ';
    for (start, c) in line.char_indices() {
        let end = start + c.len_utf8();
        let c = plain(c);
        let before_digit = line[end..].starts_with(|c: char| c.is_ascii_digit());
        let in_number = previous.is_ascii_digit() && (c.is_ascii_digit() || ".,/".contains(c) && before_digit)
            || c.is_ascii_digit() && words.last().is_some_and(|(word, span)| span.end == start && is_number(word));
        // As in "2XFABRIC", but not "2XL".
        let after_times = matches!(&words[..], [.., (number, _), (times, _)] if times == "x" && is_number(number))
            && line[start..].chars().take(3).filter(|c| c.is_alphabetic()).count() == 3;
        match words.last_mut() {
            _ if ('\u{300}'..='\u{36f}').contains(&c) => continue,
            Some((word, span)) if in_number || is_letter(c) && is_letter(previous) && !after_times => {
                word.push_str(&lower(c));
                span.end = end;
            }
            _ if c.is_alphanumeric() || ",;./|()[]+&×\"″“”。、".contains(c) => {
                words.push((lower(c), start..end))
            }
            _ => {}
        }
        previous = c;
    }
    words
}

fn is_number(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_digit())
}

/// Full-width forms as ASCII, and a star as the sign of times.
fn plain(c: char) -> char {
    match c {
        '*' | '＊' => '×',
        '！'..='～' => char::from_u32(u32::from(c) - 0xFEE0).unwrap_or(c),
        _ => c,
    }
}

fn lower(c: char) -> String {
    const ACCENTED: [(&str, &str); 10] = [
        ("àáâãä", "a"),
        ("èéêë", "e"),
        ("ìíîï", "i"),
        ("òóôõö", "o"),
        ("ùúûü", "u"),
        ("çć", "c"),
        ("ñ", "n"),
        ("ß", "ss"),
        ("ё", "е"),
        ("й", "и"),
    ];
    let small = c.to_lowercase().next().unwrap_or(c);
    let bare = ACCENTED.iter().find(|(accented, _)| !small.is_ascii() && accented.contains(small));
    bare.map_or_else(|| small.to_string(), |(_, bare)| (*bare).to_owned())
}
