//! Finds out which way round a table is. Sizes may be numbers, and so look like counts, so each way is tried.

use super::entries::Entries;
use super::grid;
use super::headings::{Heading, heading, heading_or_name};
use super::list::List;
use super::read::ReadOrder;
use super::sizes::Sizes;
use super::table::{Cell, Table};
use crate::import::text::excerpt;
use crate::model::{Error, ErrorKind, WarningKind, distinct};

struct Attempt {
    /// The first size of its row or column, and how many differing sizes that has.
    first_size: Cell,
    sizes: usize,
    /// It leaves out nothing that looks like a part of the table.
    is_whole: bool,
    order: Result<ReadOrder, Error>,
}

/// The order on the first sheet that names a size.
pub(super) fn read_first(tables: &[Table], sizes: &Sizes) -> Result<ReadOrder, Error> {
    let mut with_sizes = tables.iter().filter(|table| table.rows.iter().flatten().any(|cell| sizes.has(&cell.text)));
    let first = with_sizes.next().ok_or_else(|| no_sizes(tables, sizes))?;
    let mut order = read(first, sizes)?;
    if let Some(cell) = &first.hidden {
        let text = format!("{} is hidden, but hidden rows and columns are read like any other", first.name_of(cell));
        order.warnings.push(WarningKind::Doubtful.warning(text));
    }
    let unordered = sizes.styles_not_in(&order.colours).into_iter();
    order.warnings.extend(unordered.map(|name| {
        WarningKind::Doubtful.warning(format!(
            "nothing of {name} is ordered; to order it, give its name as a style, or in place of a size"
        ))
    }));
    let others: Vec<String> = with_sizes.filter_map(|table| table.sheet.as_deref()).map(excerpt).collect();
    if let Some(own) = first.sheet.as_deref().filter(|_| !others.is_empty()) {
        let text = format!("only sheet {} is read, and not {}", excerpt(own), others.join(", "));
        order.warnings.push(WarningKind::Skipped.warning(text));
    }
    Ok(order)
}

fn read(table: &Table, sizes: &Sizes) -> Result<ReadOrder, Error> {
    let transposed = table.transposed();
    let across = attempt(table, table, sizes, |entries, top| (grid::read(entries, top), &table.rows[..top]));
    let down = match line_of_sizes(&transposed, sizes).and_then(|(column, _)| List::around(table, sizes, column)) {
        Some(list) => attempt(&transposed, table, sizes, |entries, _| {
            (list.read(entries), &table.rows[..list.top.saturating_sub(1)])
        }),
        None => {
            attempt(&transposed, &transposed, sizes, |entries, top| (grid::read(entries, top), &transposed.rows[..top]))
        }
    };
    let (Some(across), Some(down)) = (across, down) else { return Err(no_sizes(&[], sizes)) };
    match (&across.order, &down.order) {
        (Ok(one), Ok(other)) if across.is_whole && down.is_whole && one.colours != other.colours => {
            let fault = format!("could begin a row of sizes, or {} a column of them", table.name_of(&down.first_size));
            Err(table.fault_in(&across.first_size, &fault, "Write the word Size before each size"))
        }
        _ => {
            let rank =
                |attempt: &Attempt| (attempt.is_whole && attempt.order.is_ok(), attempt.sizes, attempt.order.is_ok());
            if rank(&down) > rank(&across) { down.order } else { across.order }
        }
    }
}

/// `read` gets the index of the row of `with_sizes` that has them, and returns the lines that it took for titles.
fn attempt<'a>(
    with_sizes: &Table,
    table: &Table,
    sizes: &Sizes,
    read: impl FnOnce(&mut Entries, usize) -> (Result<(), Error>, &'a [Vec<Cell>]),
) -> Option<Attempt> {
    let (top, count) = line_of_sizes(with_sizes, sizes)?;
    let first_size = with_sizes.rows[top].iter().find(|cell| sizes.has(&cell.text))?.clone();
    let mut entries = Entries::new(table, sizes);
    let (outcome, titles) = read(&mut entries, top);
    let is_of_table = |title: &Vec<Cell>| {
        let is_corner = |cell: &Cell| matches!(heading_or_name(&cell.text), Some(Heading::Colour | Heading::Size));
        title.iter().any(is_corner) || title.iter().filter(|cell| cell.is_number()).count() > 1
    };
    let is_whole = !entries.has_unread() && !titles.iter().any(is_of_table);
    let order = outcome.and_then(|()| match entries.colours.is_empty() {
        true => Err(table.fault_in(
            &first_size,
            "names a size, but no garment is ordered",
            "Write the counts beside the sizes",
        )),
        false => Ok(ReadOrder { warnings: entries.warnings(), colours: entries.colours, ..ReadOrder::default() }),
    });
    Some(Attempt { first_size, sizes: count, is_whole, order })
}

/// The index of the row that has the sizes, and how many it has. A title or a count may look like one by chance.
fn line_of_sizes(table: &Table, sizes: &Sizes) -> Option<(usize, usize)> {
    let count =
        |row: &Vec<Cell>| distinct(row.iter().map(|cell| cell.text.as_str()).filter(|text| sizes.has(text))).len();
    let counts: Vec<(usize, usize)> = table.rows.iter().map(count).enumerate().collect();
    let most = counts.iter().map(|(_, count)| *count).max()?;
    let is_headed = |row: usize| table.rows[row].iter().any(|cell| heading_or_name(&cell.text) == Some(Heading::Size));
    let headed = counts.iter().find(|&&(row, count)| count > 0 && is_headed(row));
    headed.or_else(|| counts.iter().find(|(_, count)| 2 * count > most)).copied()
}

/// Names the first cell that seems meant for a size, if one does.
fn no_sizes(tables: &[Table], sizes: &Sizes) -> Error {
    let meant = |table: &Table| {
        let is_label = |cell: &&Cell| heading(&cell.text).is_some();
        let headed = |wanted| {
            table.rows.iter().enumerate().find_map(|(row, cells)| {
                Some((row, cells.iter().position(|cell| heading(&cell.text) == Some(wanted))?))
            })
        };
        let below = headed(Heading::Size).and_then(|(row, column)| table.rows.get(row + 1)?.get(column));
        let beside = || headed(Heading::Colour).and_then(|(row, column)| table.rows[row].get(column + 1));
        let cell = below.or_else(beside).filter(|cell| !cell.is_blank() && !is_label(cell))?;
        Some(sizes.lack(&table.name_of(cell), &cell.text))
    };
    tables.iter().find_map(meant).unwrap_or_else(|| match sizes.are_absent() {
        true => ErrorKind::BadInput
            .error("no cell says Quantity", "Head the colours with Colour, and the counts with Quantity"),
        false => ErrorKind::BadInput.error(
            "no cell names a size of the pattern",
            format!("Put its sizes across a row or down a column: {}", sizes.listed()),
        ),
    })
}
