//! Rows for a spreadsheet, in which users' text stays text.

/// With an apostrophe before what a spreadsheet would take for a formula or a quotation.
pub(crate) fn as_text(text: &str) -> String {
    let text = text.replace(char::is_control, " ");
    let starts = ['=', '+', '-', '@', '"', '＝', '＋', '－', '＠'];
    if text.trim_start().starts_with(starts) { format!("'{text}") } else { text }
}

/// A field of a CSV file. It is always quoted, since a reader may split at semicolons or spaces too.
pub(super) fn csv_text(text: &str) -> String {
    if text.is_empty() { String::new() } else { format!("\"{}\"", as_text(text).replace('"', "\"\"")) }
}
