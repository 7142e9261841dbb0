//! The cells of a sheet, each of which knows its name.

use std::collections::BTreeSet;

use crate::import::text::excerpt;
use crate::model::{Error, ErrorKind, printable, trimmed};

/// Of the rectangle around all that is filled in.
const MOST_CELLS: usize = 1_000_000;

#[derive(Clone, Debug, Default)]
pub(super) struct Table {
    /// Its name, in a workbook of several.
    pub sheet: Option<String>,
    /// `None` where the format does not tell.
    pub decimal_mark: Option<char>,
    /// The first cell that is filled in but hidden in the spreadsheet.
    pub hidden: Option<Cell>,
    /// All of one length, with no row or column that is empty.
    pub rows: Vec<Vec<Cell>>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Cell {
    pub text: String,
    /// In the sheet, from 0.
    pub row: usize,
    pub column: usize,
}

impl Table {
    pub fn new(mut cells: Vec<Cell>, decimal_mark: Option<char>) -> Result<Self, Error> {
        for cell in &mut cells {
            cell.text = printable(cell.text.trim_matches(['\u{feff}', '\u{200b}']));
            if let Some(number) = plain_number(&cell.text) {
                cell.text = number;
            }
        }
        cells.retain(|cell| !cell.text.is_empty());
        let used = |place: fn(&Cell) -> usize| Vec::from_iter(cells.iter().map(place).collect::<BTreeSet<_>>());
        let (rows, columns) = (used(|cell| cell.row), used(|cell| cell.column));
        if rows.len().saturating_mul(columns.len()) > MOST_CELLS {
            return Err(too_many_cells());
        }
        let blank = |&row: &usize| columns.iter().map(|&column| Cell { text: String::new(), row, column }).collect();
        let mut table = Self { sheet: None, hidden: None, decimal_mark, rows: rows.iter().map(blank).collect() };
        for cell in cells {
            let [row, column] = [(&rows, cell.row), (&columns, cell.column)]
                .map(|(places, own)| places.partition_point(|&place| place < own));
            table.rows[row][column] = cell;
        }
        Ok(table)
    }

    pub fn columns(&self) -> usize {
        self.rows.first().map_or(0, Vec::len)
    }

    /// The cells keep their names.
    pub fn transposed(&self) -> Self {
        let column = |column: usize| self.rows.iter().map(|row| row[column].clone()).collect();
        Self {
            sheet: self.sheet.clone(),
            hidden: self.hidden.clone(),
            decimal_mark: self.decimal_mark,
            rows: (0..self.columns()).map(column).collect(),
        }
    }

    /// Such as `cell B7 of sheet "May"`.
    pub fn name_of(&self, cell: &Cell) -> String {
        let (mut letters, mut number) = (String::new(), cell.column + 1);
        while number > 0 {
            letters.insert(0, char::from(b'A' + ((number - 1) % 26) as u8));
            number = (number - 1) / 26;
        }
        let sheet = self.sheet.as_ref().map_or(String::new(), |name| format!(" of sheet {}", excerpt(name)));
        format!("cell {letters}{}{sheet}", cell.row + 1)
    }

    /// `fault` completes "cell B7 ...".
    pub fn fault_in(&self, cell: &Cell, fault: &str, remedy: &str) -> Error {
        ErrorKind::BadInput.error(format!("{} {fault}", self.name_of(cell)), remedy)
    }
}

impl Cell {
    /// Whether it begins as a number does, and has no letter.
    pub fn is_number(&self) -> bool {
        self.text.trim_start_matches(['-', '+']).starts_with(|first: char| first.is_ascii_digit())
            && !self.text.contains(char::is_alphabetic)
    }

    /// Empty, or a dash in place of a zero.
    pub fn is_blank(&self) -> bool {
        self.text.chars().all(|letter| "-–—".contains(letter))
    }

    pub fn is_words(&self) -> bool {
        !self.is_blank() && !self.is_number()
    }

    pub fn is_above_zero(&self) -> bool {
        self.is_number() && self.text.contains(|digit| ('1'..='9').contains(&digit))
    }
}

/// Of one that is written in full-width digits, or like `4.0E+01`.
fn plain_number(text: &str) -> Option<String> {
    if text.contains("E+") {
        let number = text.replace(',', ".").parse::<f64>().ok().filter(|number| number.abs() < 1e12)?;
        return Some(trimmed(number, 6));
    }
    text.chars().map(|digit| char::from_digit(u32::from(digit).wrapping_sub('０'.into()), 10)).collect()
}

pub(super) fn check_cells(count: usize) -> Result<(), Error> {
    if count > MOST_CELLS { Err(too_many_cells()) } else { Ok(()) }
}

fn too_many_cells() -> Error {
    ErrorKind::TooLarge.error(
        format!("it has more than {MOST_CELLS} cells, the most that is read"),
        "Save the order's table on its own",
    )
}
