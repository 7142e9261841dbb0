//! Text in columns.

pub(super) fn table<const COLUMNS: usize>(
    heading: [&str; COLUMNS],
    rows: impl Iterator<Item = [String; COLUMNS]>,
) -> Vec<String> {
    /// One very long name must not pad every other row.
    const WIDEST_COLUMN: usize = 48;
    let rows: Vec<_> = std::iter::once(heading.map(str::to_owned)).chain(rows).collect();
    let widths: [usize; COLUMNS] =
        std::array::from_fn(|column| rows.iter().map(|row| cells(&row[column])).max().unwrap_or(0).min(WIDEST_COLUMN));
    let padded =
        |(text, width): (&String, usize)| format!("{text}{}", " ".repeat(width.saturating_sub(cells(text)) + 2));
    rows.iter().map(|row| row.iter().zip(widths).map(padded).collect::<String>().trim_end().to_owned()).collect()
}

/// The width of text on a terminal, where East Asian characters take two cells.
fn cells(text: &str) -> usize {
    let wide = |c: char| matches!(c, '\u{2e80}'..='\u{d7a3}' | '\u{ff01}'..='\u{ff60}');
    text.chars().map(|c| 1 + usize::from(wide(c))).sum()
}
