//! Cuts Rust source into names and punctuation.

/// Each name, each `::` and each other sign. Comments, strings, characters and lifetimes are dropped.
pub fn tokens(mut text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        if let Some(length) = dropped_length(text) {
            text = &text[length..];
            continue;
        }
        let length = if text.starts_with("::") { 2 } else { name_length(text).max(first.len_utf8()) };
        if !first.is_whitespace() {
            tokens.push(&text[..length]);
        }
        text = &text[length..];
    }
    tokens
}

pub fn is_name(token: &str) -> bool {
    token.starts_with(|first: char| first.is_alphabetic() || first == '_')
}

/// The tokens without the items that are marked `#[cfg(test)]`.
pub fn without_tests<'a>(mut tokens: &[&'a str]) -> Vec<&'a str> {
    let mut kept = Vec::new();
    while let [first, rest @ ..] = tokens {
        if let ["#", "[", "cfg", "(", "test", ")", "]", item @ ..] = tokens {
            tokens = &item[item_length(item)..];
        } else {
            kept.push(*first);
            tokens = rest;
        }
    }
    kept
}

/// How many tokens the first item has: up to its semicolon, its closing brace, or the end of what encloses it.
pub fn item_length(tokens: &[&str]) -> usize {
    let mut depth = 0;
    for (index, &token) in tokens.iter().enumerate() {
        match (token, depth) {
            (";", 0) | ("}", 1) => return index + 1,
            (")" | "]" | "}", 0) => return index,
            ("(" | "[" | "{", _) => depth += 1,
            (")" | "]" | "}", _) => depth -= 1,
            _ => {}
        }
    }
    tokens.len()
}

fn name_length(text: &str) -> usize {
    text.find(|sign: char| !sign.is_alphanumeric() && sign != '_').unwrap_or(text.len())
}

/// The length of the comment, string, character or lifetime with which the text starts, if it does.
fn dropped_length(text: &str) -> Option<usize> {
    let through = |end: &str, from: usize| text[from..].find(end).map_or(text.len(), |at| from + at + end.len());
    if text.starts_with("//") {
        return Some(through("\n", 2));
    }
    if text.starts_with("/*") {
        return Some(through("*/", 2));
    }
    if let Some(raw) = text.strip_prefix("br").or(text.strip_prefix('r'))
        && let Some(content) = raw.trim_start_matches('#').strip_prefix('"')
    {
        let hashes = &raw[..raw.len() - content.len() - 1];
        return Some(through(&format!("\"{hashes}"), text.len() - content.len()));
    }
    let mut signs = text.char_indices();
    let quote = signs.next().map(|(_, first)| first).filter(|first| ['"', '\''].contains(first))?;
    let label = name_length(&text[1..]);
    if quote == '\'' && label > 0 && !text[1 + label..].starts_with('\'') {
        return Some(1 + label);
    }
    while let Some((at, sign)) = signs.next() {
        if sign == quote {
            return Some(at + 1);
        }
        if sign == '\\' {
            signs.next();
        }
    }
    Some(text.len())
}
