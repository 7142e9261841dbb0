//! A PDF's layers, which it calls optional content groups, and the sizes that their names stand for.

use std::collections::HashSet;
use std::rc::Rc;

use hayro_syntax::object::{self, Array, Dict, Name};

use crate::model::printable;

pub(super) const NO_LAYER: &str = "no layer";
const SIZE_WORDS: [&str; 14] = [
    "size",
    "größe",
    "grösse",
    "groesse",
    "taille",
    "talla",
    "tamanho",
    "taglia",
    "размер",
    "尺码",
    "maat",
    "tam",
    "gr",
    "sz",
];

/// The layer of what is drawn in `group`, inside the layer `outer`. A size keeps the layers within it.
pub(super) fn inner(outer: &Rc<str>, group: &Dict) -> Rc<str> {
    name_of(group).filter(|name| size_of(outer).is_none() || size_of(name).is_some()).unwrap_or_else(|| outer.clone())
}

/// Of a layer, or of the first in a set of layers. Illustrator names its layers even where they cannot be switched.
fn name_of(group: &Dict) -> Option<Rc<str>> {
    let first_of_set = group.get::<Dict>("OCGs").or_else(|| group.get::<Array>("OCGs")?.iter().next());
    let group = first_of_set.as_ref().unwrap_or(group);
    let name = group.get::<object::String>("Name").or_else(|| group.get("Title"))?;
    let bytes = &name[..name.len().min(200)];
    // A byte-order mark overrides the encoding.
    let encoding = if str::from_utf8(bytes).is_ok() { encoding_rs::UTF_8 } else { encoding_rs::WINDOWS_1252 };
    let name = printable(encoding.decode(bytes).0.trim_matches(['\0', ' ']));
    (!name.is_empty()).then(|| name.into())
}

/// Those that are switched off when the file is opened.
pub(super) fn hidden(catalogue: &Dict) -> HashSet<Rc<str>> {
    let properties = catalogue.get::<Dict>("OCProperties").unwrap_or_default();
    let view = properties.get::<Dict>("D").unwrap_or_default();
    let names = |dict: &Dict, key: &str| -> HashSet<Rc<str>> {
        dict.get::<Array>(key).unwrap_or_default().iter::<Dict>().filter_map(|group| name_of(&group)).collect()
    };
    match view.get::<Name>("BaseState").is_some_and(|state| &*state == b"OFF") {
        true => &names(&properties, "OCGs") - &names(&view, "ON"),
        false => names(&view, "OFF"),
    }
}

/// "36" for "Size 36", "Gr. 36" or "36", and "XL" for "XL".
pub(super) fn size_of(layer: &str) -> Option<String> {
    let is_mark = |letter: char| letter.is_whitespace() || ".:_-".contains(letter);
    let after = |word: &&str| {
        let (start, rest) = layer.split_at_checked(word.len())?;
        let is_apart = !word.is_ascii() || !rest.starts_with(char::is_alphabetic);
        (start.to_lowercase() == *word && is_apart).then(|| rest.trim_matches(is_mark))
    };
    let is_size = |name: &&str| name.split(|letter| is_mark(letter) || letter == '/').any(is_size_code);
    let bare = || Some(layer.trim()).filter(|name| name.split([' ', '-', '/']).all(is_size_code));
    let is_short = |name: &&str| (1..=2).contains(&name.chars().count());
    SIZE_WORDS.iter().find_map(after).filter(|name| is_size(name) || is_short(name)).or_else(bare).map(str::to_owned)
}

/// Such as 36, 2T, 18m, XS, 3XL or "small".
fn is_size_code(word: &str) -> bool {
    const AFTER_NUMBER: [&str; 9] = ["", "t", "y", "m", "w", "yr", "yrs", "mo", "cm"];
    const WORDS: [&str; 11] = ["s", "m", "l", "small", "medium", "large", "eu", "us", "uk", "years", "months"];
    let word = word.to_lowercase();
    let letters = word.trim_start_matches(|letter: char| letter.is_ascii_digit());
    let has_number = letters.len() < word.len();
    let unextended = letters.trim_start_matches('x');
    has_number && AFTER_NUMBER.contains(&unextended) || WORDS.contains(&unextended)
}
