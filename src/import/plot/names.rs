//! The names and sizes of a marker's pieces, from the text on them.

use std::collections::{HashMap, HashSet};

use crate::import::draft::Draft;

const LONGEST_NAME: usize = 60;

/// `texts` holds the lines on each draft.
pub(super) fn name(drafts: &mut [Draft], mut texts: Vec<Vec<&str>>) {
    for (draft, lines) in drafts.iter_mut().zip(&mut texts) {
        lines.retain(|line| !read_short_keys(draft, line) && !draft.label.read_key(line));
    }
    // The style, the date and the customer are on every piece, and tell none from another.
    let mut pieces_with: HashMap<&str, usize> = HashMap::new();
    for &line in texts.iter().flat_map(|lines| lines.iter().collect::<HashSet<_>>()) {
        *pieces_with.entry(line).or_default() += 1;
    }
    let labelled = || texts.iter().filter(|lines| !lines.is_empty());
    let (count, all_have_sizes) = (labelled().count(), labelled().all(|lines| lines.iter().any(|line| is_size(line))));
    for (index, (draft, lines)) in drafts.iter_mut().zip(&texts).enumerate() {
        lines.iter().for_each(|line| draft.label.read(line));
        let size = lines.iter().find(|line| all_have_sizes && is_size(line));
        let worded = || {
            lines.iter().filter(|line| Some(*line) != size && line.chars().filter(|c| c.is_alphabetic()).count() > 1)
        };
        let own = worded().find(|line| pieces_with[**line] < count).or(worded().next());
        let name = draft.label.name.clone().or(own.map(|line| line.chars().take(LONGEST_NAME).collect()));
        draft.name = name.unwrap_or_else(|| format!("piece {}", index + 1));
        draft.label.size = draft.label.size.take().or(size.map(|&size| size.to_owned()));
    }
}

/// Takes a line such as `S:XL-A M:Model N:Back`, in which the letter after the size is the bundle.
fn read_short_keys(draft: &mut Draft, line: &str) -> bool {
    let mut fields: Vec<(char, String)> = Vec::new();
    for word in line.split_whitespace() {
        match (word.as_bytes(), fields.last_mut()) {
            ([key @ b'A'..=b'Z', b':', ..], _) => fields.push((char::from(*key), word[2..].to_owned())),
            (_, Some((_, value))) => *value += &format!(" {word}"),
            (_, None) => return false,
        }
    }
    let field =
        |wanted| fields.iter().find(|(key, _)| *key == wanted).map(|it| it.1.trim()).filter(|it| !it.is_empty());
    let Some(name) = field('N') else { return false };
    let is_bundle = |letter: &str| matches!(letter.as_bytes(), [b'A'..=b'Z']);
    let size = field('S')
        .map(|size| size.rsplit_once('-').filter(|it| !it.0.is_empty() && is_bundle(it.1)).map_or(size, |it| it.0));
    (draft.label.name, draft.label.size) = (Some(name.to_owned()), size.map(str::to_owned));
    true
}

/// Such as `42`, `M`, `XXL` or `3XL`.
fn is_size(line: &str) -> bool {
    let letters = line.trim_start_matches(|c: char| c.is_ascii_digit());
    line.len() <= 5
        && (letters.is_empty() && line.len() <= 3
            || line == "M"
            || matches!(letters.trim_start_matches('X'), "S" | "L"))
}
