//! A table with one row for each line of the order: a colour, a size and a quantity, in any order.

use super::entries::{Entries, Remark, Sum};
use super::headings::{Heading, heading, heading_or_name};
use super::sizes::Sizes;
use super::table::{Cell, Table};
use crate::import::text::excerpt;
use crate::model::{Error, distinct};

pub(super) struct List {
    /// The index of its first row, below any headings.
    pub top: usize,
    size: usize,
    /// More than one leaves the table ambiguous.
    quantities: Vec<usize>,
    colours: Vec<usize>,
    style: Option<usize>,
}

impl List {
    /// `None` if the table is rather a grid, with a column for each colour beside this column of sizes.
    pub fn around(table: &Table, sizes: &Sizes, size: usize) -> Option<Self> {
        let first = table.rows.iter().position(|row| sizes.has(&row[size].text))?;
        if table.rows[first].iter().any(|cell| heading_or_name(&cell.text) == Some(Heading::Colour)) {
            return None;
        }
        let has_count = |row: &[Cell]| row.iter().enumerate().any(|(column, cell)| column != size && cell.is_number());
        let is_header = |row: &Vec<Cell>| !has_count(row) || heading(&row[size].text) == Some(Heading::Size);
        let header = table.rows[..first].iter().rposition(is_header);
        let lines = || table.rows.iter().filter(|row| sizes.has(&row[size].text));
        let heading_of = |column: usize| heading(&table.rows[header?][column].text);
        // The columns with this heading, or else those with none that hold such cells.
        let columns = |wanted: Heading, holds: fn(&Cell) -> bool| -> Vec<usize> {
            let others = || (0..table.columns()).filter(|&column| column != size);
            let is_full = |column: &usize| lines().next().is_some_and(|row| holds(&row[*column]));
            let headed: Vec<usize> = others().filter(|&column| heading_of(column) == Some(wanted)).collect();
            if headed.is_empty() {
                others().filter(|&it| heading_of(it).is_none()).filter(is_full).collect()
            } else {
                headed
            }
        };
        let mut quantities = columns(Heading::Quantity, Cell::is_number);
        if quantities.is_empty() {
            quantities = columns(Heading::Total, |_| false);
        }
        let mut colours = columns(Heading::Colour, Cell::is_words);
        // "Colour 2" over counts is the name of one.
        let is_name =
            |column: usize| header.is_some_and(|top| heading_or_name(&table.rows[top][column].text).is_none());
        colours.retain(|&column| !is_name(column) || lines().any(|row| row[column].is_words()));
        let varies = |column: &usize| distinct(lines().map(|row| row[*column].text.as_str())).len() > 1;
        if colours.iter().any(varies) {
            colours.retain(varies);
        } else {
            colours.drain(..colours.len().saturating_sub(1));
        }
        let style = columns(Heading::Style, |_| false).first().copied();
        let has_colours = colours.iter().any(|column| varies(column) || heading_of(*column).is_some());
        let is_list = match quantities.len() {
            0 => false,
            1 => !colours.is_empty() || (style.is_some() && !is_name(quantities[0])),
            _ => has_colours,
        };
        is_list.then_some(Self { top: header.map_or(0, |header| header + 1), size, quantities, colours, style })
    }

    pub fn read(&self, entries: &mut Entries) -> Result<(), Error> {
        let (table, rows) = (entries.table, &entries.table.rows[self.top..]);
        for (columns, what) in [(&self.quantities, "Quantity"), (&self.colours, "Colour")] {
            if let [one, other, ..] = columns.as_slice() {
                let fault = format!("or {} could give the {}", table.name_of(&rows[0][*other]), what.to_lowercase());
                return Err(table.fault_in(
                    &rows[0][*one],
                    &fault,
                    &format!("Head just one column with the word {what}"),
                ));
            }
        }
        let (quantity, sizes) = (self.quantities[0], entries.sizes);
        let is_line = |row: &&Vec<Cell>| sizes.has(&row[self.size].text);
        let styles = self
            .style
            .map(|column| entries.styles(&Vec::from_iter(rows.iter().filter(is_line).map(|row| &row[column]))));
        let (mut styles, mut colour, mut sum) = (styles.transpose()?.into_iter().flatten(), "", Sum::default());
        for row in rows {
            let (size, count) = (&row[self.size], &row[quantity]);
            // As in a pivot table, an empty cell continues the one above.
            let own_colour = self.colours.first().map(|&column| row[column].text.as_str()).filter(|it| !it.is_empty());
            let is_total = row.iter().any(|cell| heading(&cell.text) == Some(Heading::Total))
                || (size.is_blank() && own_colour.is_none() && entries.count(count).is_ok_and(|count| sum.is(count)));
            if is_line(&row) {
                colour = own_colour.unwrap_or(colour);
                sum.add(entries.add(colour, styles.next().flatten(), size, count)?);
            } else if is_total {
                entries.check_total(count, &mut sum)?;
            } else if count.is_number() {
                colour = own_colour.unwrap_or(colour);
                entries.add(colour, None, size, count)?;
            } else if count.is_words() && heading(&count.text).is_none() {
                entries.remark(Remark::Unread, count, &format!("holds {}, which is not read", excerpt(&count.text)));
            } else {
                colour = own_colour.filter(|_| count.is_blank()).unwrap_or(colour);
            }
        }
        Ok(())
    }
}
