//! CSV with any of the usual separators, and cells that were copied from a spreadsheet.

use super::table::{Cell, Table, check_cells};
use crate::model::{Error, ErrorKind};

/// A comma is last, since it may stand in the numbers and names between any of the others.
const SEPARATORS: [char; 4] = ['\t', ';', '|', ','];

pub(super) fn read(text: &str) -> Result<Table, Error> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    // Excel's own way to state the separator. It does not show that line as a row.
    let (first_line, rest) = text.split_once('\n').unwrap_or((&text, ""));
    let stated = first_line.trim_matches('"').to_lowercase().strip_prefix("sep=").and_then(|it| it.chars().next());
    let (separator, text) = stated.map_or_else(|| (likeliest_separator(&text), text.as_str()), |stated| (stated, rest));
    let decimal_mark = match separator {
        ',' => Some('.'),
        ';' => Some(','),
        _ => None,
    };
    Table::new(cells(text, separator)?, decimal_mark)
}

/// The one that is on the most lines, outside quotes. A table with none may be set out with spaces.
fn likeliest_separator(text: &str) -> char {
    let unquoted: String = text.split('"').step_by(2).collect();
    let lines_with = |separator: char| unquoted.lines().filter(|line| line.contains(separator)).count();
    let most = SEPARATORS.map(lines_with).into_iter().max().unwrap_or(0);
    // A title may have a comma and nothing else.
    SEPARATORS.into_iter().find(|&separator| 2 * lines_with(separator) > most).unwrap_or(' ')
}

fn cells(text: &str, separator: char) -> Result<Vec<Cell>, Error> {
    let (mut cells, mut cell, mut letters) = (Vec::new(), Cell::default(), text.chars().chain(['\n']).peekable());
    let mut is_quoted = false;
    while let Some(letter) = letters.next() {
        let (row, column) = (cell.row, cell.column);
        let next = match letter {
            '"' if is_quoted && letters.next_if_eq(&'"').is_some() => None,
            '"' if is_quoted || (cell.text.len() < 8 && cell.text.trim().is_empty()) => {
                is_quoted = !is_quoted;
                continue;
            }
            _ if is_quoted => None,
            ' ' if separator == ' ' && cell.text.is_empty() && column > 0 => continue,
            '\n' => Some((row + 1, 0)),
            _ => (letter == separator).then_some((row, column + 1)),
        };
        match next {
            None => cell.text.push(letter),
            Some((row, column)) => {
                let finished = std::mem::replace(&mut cell, Cell { text: String::new(), row, column });
                cells.extend(Some(finished).filter(|cell| !cell.text.is_empty()));
                check_cells(cells.len())?;
            }
        }
    }
    if is_quoted {
        let cause = format!("the quotation mark that opens {} is never closed", Table::default().name_of(&cell));
        return Err(ErrorKind::BadInput.error(cause, "Close it, or save the file again"));
    }
    Ok(cells)
}
