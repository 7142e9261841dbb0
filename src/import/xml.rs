//! What SVG, ESICUP and xlsx files share: decoding, and parsing within limits.

use encoding_rs::Encoding;
use roxmltree::{Document, ParsingOptions};

use super::limits::{DEEPEST_ELEMENT, LARGEST_FILE, MOST_XML_NODES};
use super::text::{self, excerpt};
use super::{Loaded, esicup, svg};
use crate::model::{Error, ErrorKind, ImportOptions, printable};

pub(super) fn read(bytes: &[u8], options: &ImportOptions) -> Result<Loaded, Error> {
    let decoded = text::decode(bytes, declared_encoding(bytes));
    let document = parse(decoded.text.trim_start().trim_end_matches(['\0', '\u{1a}']))?;
    let root = document.root_element();
    let mut loaded = match root.tag_name().name().to_lowercase().as_str() {
        "svg" => svg::read(root, options)?,
        "nesting" => esicup::read(root, options)?,
        other => {
            let cause = format!("its root element is {}, so it is neither SVG nor ESICUP XML", excerpt(other));
            return Err(ErrorKind::BadInput.error(cause, "Export the pattern as DXF (AAMA or ASTM) or SVG"));
        }
    };
    loaded.reading.style.warnings.extend(decoded.warning);
    Ok(loaded)
}

/// A declaration of UTF-8 or UTF-16 says nothing here: text that is either has been recognised without it.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let declaration = start.trim_start().strip_prefix("<?xml")?.split("?>").next()?;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label_no_replacement(label.as_bytes()).filter(|encoding| !encoding.name().starts_with("UTF"))
}

pub(super) fn parse(text: &str) -> Result<Document<'_>, Error> {
    check_shape(text)?;
    let options = ParsingOptions { allow_dtd: true, nodes_limit: MOST_XML_NODES, ..ParsingOptions::default() };
    Document::parse_with_options(text, options).map_err(|fault| match fault {
        roxmltree::Error::UnexpectedEndOfStream | roxmltree::Error::UnclosedRootNode => {
            ErrorKind::BadInput.error("it is cut short", "Export or copy the whole file again")
        }
        roxmltree::Error::NodesLimitReached => ErrorKind::TooLarge.error(
            format!("it has more than {MOST_XML_NODES} XML nodes, the most that is read"),
            "Export fewer sizes or pieces to each file",
        ),
        other => ErrorKind::BadInput
            .error(format!("its XML cannot be read: {}", printable(&other.to_string())), "Export it again"),
    })
}

/// The parser recurses into elements and expands entities, so both are bounded before it starts.
fn check_shape(text: &str) -> Result<(), Error> {
    let references = text.matches('&').count() as u64;
    let (mut rest, mut depth) = (text, 0_usize);
    while let Some((_, tag)) = rest.split_once('<') {
        let closer = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")].into_iter().find(|it| tag.starts_with(it.0));
        let length = closer.map_or_else(|| tag_length(tag), |(_, end)| tag.find(end).unwrap_or(tag.len()));
        let inside;
        (inside, rest) = tag.split_at(length);
        // Illustrator declares a few plain ones, for namespaces and styles.
        if inside.starts_with("!ENTITY")
            && (inside.len() as u64 * references > LARGEST_FILE || inside.contains(['&', '<']))
        {
            return Err(ErrorKind::TooLarge.error(
                "its XML entities are nested, or expand beyond the largest file that is read",
                "Save it as plain SVG or XML",
            ));
        } else if inside.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !inside.starts_with(['!', '?']) && !inside.ends_with('/') {
            depth += 1;
        }
        if depth > DEEPEST_ELEMENT {
            return Err(ErrorKind::TooLarge
                .error(format!("its elements are nested more than {DEEPEST_ELEMENT} deep"), "Ungroup them"));
        }
    }
    Ok(())
}

/// Up to the first bracket outside quotes.
fn tag_length(tag: &str) -> usize {
    let mut quote = None;
    let ends = |byte: u8| {
        match (quote, byte) {
            (None, b'"' | b'\'') => quote = Some(byte),
            (Some(open), _) if open == byte => quote = None,
            _ => {}
        }
        quote.is_none() && matches!(byte, b'>' | b'<')
    };
    tag.bytes().position(ends).unwrap_or(tag.len())
}
