//! A table with the sizes across one row, and a row for each colour.

use super::entries::{Entries, Remark, Sum};
use super::headings::{Heading, heading, heading_or_name};
use super::table::Cell;
use crate::import::text::excerpt;
use crate::model::{Error, distinct};

/// What each column holds.
struct Columns {
    sizes: Vec<usize>,
    colour: Option<usize>,
    style: Option<usize>,
    total: Option<usize>,
}

/// `top` is the index of the row of sizes.
pub(super) fn read(entries: &mut Entries, top: usize) -> Result<(), Error> {
    let (table, sizes) = (entries.table, entries.sizes);
    let header = &table.rows[top];
    let known: Vec<usize> = (0..header.len()).filter(|&column| sizes.has(&header[column].text)).collect();
    let rows = rows_with_counts(entries, top, &known);
    let columns = columns(entries, header, &rows, known)?;
    let label = |row: &[Cell]| {
        let labels = row[..columns.sizes[0]].iter().chain(columns.colour.map(|column| &row[column]));
        labels.filter_map(|cell| heading_or_name(&cell.text)).find(|it| matches!(it, Heading::Total | Heading::Other))
    };
    let (counted, mut sums) = (rows.iter().filter(|row| label(row).is_none()), vec![Sum::default(); header.len()]);
    let styles = columns.style.map(|column| entries.styles(&Vec::from_iter(counted.map(|row| &row[column]))));
    let mut styles = styles.transpose()?.into_iter().flatten();

    for (index, &row) in rows.iter().enumerate() {
        let colour = columns.colour.map(|column| row[column].text.as_str());
        let colour = colour.filter(|name| !name.is_empty());
        let is_last = index + 1 == rows.len();
        let is_sum = |&column: &usize| entries.count(&row[column]).is_ok_and(|count| sums[column].is(count));
        let ends_with_sums = index > 1 && is_last && columns.sizes.iter().all(is_sum);
        let is_name = |name: &&str| heading_or_name(name).is_none();
        let is_one_of_several = rows.iter().filter(|other| label(other).is_none()).nth(1).is_some();
        if label(row) == Some(Heading::Other) || (ends_with_sums && colour.is_none_or(|name| heading(name).is_some())) {
            continue;
        } else if label(row) == Some(Heading::Total) && index > 0 {
            columns.sizes.iter().try_for_each(|&column| entries.check_total(&row[column], &mut sums[column]))?;
            continue;
        }
        let cell = &row[columns.colour.unwrap_or(columns.sizes[0])];
        match colour.filter(is_name) {
            None if columns.style.is_none() && is_one_of_several => {
                return Err(table.fault_in(cell, "is among counts that have no colour", "Name the colour beside them"));
            }
            Some(name) if ends_with_sums || heading(name).is_some_and(|it| it != Heading::Colour) => {
                let text = format!("holds {}, which is read as a colour; if it is none, take it out", excerpt(name));
                entries.remark(Remark::LikeTotal, cell, &text);
            }
            _ => {}
        }
        let (colour, style) = (colour.filter(is_name), styles.next().flatten());
        let mut in_row = Sum::default();
        for &column in &columns.sizes {
            let count = entries.add(colour.unwrap_or_default(), style, &header[column], &row[column])?;
            in_row.add(count);
            sums[column].add(count);
        }
        if let Some(column) = columns.total {
            entries.check_total(&row[column], &mut in_row)?;
        }
    }
    Ok(())
}

/// Words in the sizes' columns are a remark above the first count or below the last, and a slip between them.
fn rows_with_counts<'a>(entries: &mut Entries<'a>, top: usize, sizes: &[usize]) -> Vec<&'a [Cell]> {
    let (header, below) = (&entries.table.rows[top], &entries.table.rows[top + 1..]);
    let repeats_header = |row: &[Cell]| row.iter().zip(header).all(|(own, above)| own.text == above.text);
    let rows: Vec<&[Cell]> =
        below.iter().map(Vec::as_slice).filter(|row| !row[0].is_words() || !repeats_header(row)).collect();
    let has_number = |row: &&[Cell]| row[sizes[0].min(1)..].iter().any(Cell::is_number);
    let span = rows.iter().position(has_number).zip(rows.iter().rposition(has_number));
    let mut with_counts = Vec::new();
    for (index, row) in rows.into_iter().enumerate() {
        let words = sizes.iter().map(|&column| &row[column]).find(|cell| cell.is_words());
        let is_formula = words.is_some_and(|cell| cell.text.starts_with('='));
        if has_number(&row)
            || is_formula
            || (words.is_some() && span.is_none_or(|(first, last)| (first..last).contains(&index)))
        {
            with_counts.push(row);
        } else if let Some(cell) = words {
            entries.remark(Remark::Unread, cell, &format!("holds {}, which is not read", excerpt(&cell.text)));
        }
    }
    with_counts
}

fn columns(entries: &mut Entries, header: &[Cell], rows: &[&[Cell]], mut sizes: Vec<usize>) -> Result<Columns, Error> {
    let heading_of = |column: usize| heading(&header[column].text).filter(|_| !entries.sizes.has(&header[column].text));
    let headed = |wanted| (0..header.len()).find(|&column| heading_of(column) == Some(wanted));
    let (first, style) = (sizes[0], headed(Heading::Style));
    let colour = match headed(Heading::Colour) {
        Some(column) => Some(column),
        None => unheaded_colours(entries, header, rows, first)?,
    };
    // Where there are prices, a total may be money.
    let is_total = |column: &usize| matches!(heading_of(*column), Some(Heading::Total | Heading::Quantity));
    let has_prices = (first..header.len()).any(|column| heading_of(column) == Some(Heading::Other));
    let mut total = (first..header.len()).find(is_total).filter(|_| !has_prices);

    // Counts under any other heading are read as a size, so that they are refused and never dropped.
    let after_labels = colour.filter(|&column| column < first).map_or(0, |column| column + 1);
    let others = (after_labels..header.len()).filter(|column| heading_of(*column).is_none() && !sizes.contains(column));
    for column in Vec::from_iter(others.filter(|&column| rows.iter().any(|row| row[column].is_above_zero()))) {
        if header[column].text.is_empty() && column + 1 == header.len() && total.is_none() {
            total = Some(column);
        } else {
            sizes.push(column);
        }
    }
    sizes.sort_unstable();
    Ok(Columns { sizes, colour, style, total })
}

/// The column before the sizes that names the colours, where none is headed so.
fn unheaded_colours(
    entries: &Entries,
    header: &[Cell],
    rows: &[&[Cell]],
    first: usize,
) -> Result<Option<usize>, Error> {
    let names = |column: usize| distinct(rows.iter().map(|row| row[column].text.as_str()).filter(|it| !it.is_empty()));
    let mut columns: Vec<usize> = (0..first).filter(|&column| !names(column).is_empty()).collect();
    if let Some(&corner) = columns.iter().rfind(|&&column| heading(&header[column].text) == Some(Heading::Size)) {
        return Ok(Some(corner));
    }
    let has_words = |column: usize| rows.iter().any(|row| row[column].is_words());
    columns
        .retain(|&column| heading(&header[column].text).is_none() && (has_words(column) || header[column].is_blank()));
    let is_full =
        |column: &&usize| rows.len() > 1 && names(**column).len() + 1 >= rows.len() && names(**column).len() > 1;
    match columns.iter().filter(is_full).collect::<Vec<_>>().as_slice() {
        [] => Ok(columns.last().copied()),
        [only] => Ok(Some(**only)),
        [one, other, ..] => {
            let fault = format!("or {} could name the colour", entries.table.name_of(&rows[0][**other]));
            Err(entries.table.fault_in(&rows[0][**one], &fault, "Head the right one with the word Colour"))
        }
    }
}
