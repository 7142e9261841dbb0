//! Collects the counts of a table into an order, whatever its layout.

use super::sizes::Sizes;
use super::table::{Cell, Table};
use crate::import::text::excerpt;
use crate::model::{Colourway, Error, OrderLine, StyleId, Warning, WarningKind, distinct, same_word};

pub(super) struct Entries<'a> {
    pub table: &'a Table,
    pub sizes: &'a Sizes,
    pub colours: Vec<Colourway>,
    /// The first of each [`Remark`], and how many there are of it.
    remarks: [Option<(String, usize)>; 5],
}

#[derive(Clone, Copy)]
pub(super) enum Remark {
    Grouped,
    Repeated,
    InSeveralStyles,
    Unread,
    LikeTotal,
}

/// The counts of one row or column, to check its totals against.
#[derive(Clone, Copy, Default)]
pub(super) struct Sum {
    all: u64,
    since_total: u64,
}

impl Sum {
    pub fn add(&mut self, count: u32) {
        (self.all, self.since_total) = (self.all + u64::from(count), self.since_total + u64::from(count));
    }

    pub fn is(self, count: u64) -> bool {
        count == self.all || count == self.since_total
    }
}

impl<'a> Entries<'a> {
    pub fn new(table: &'a Table, sizes: &'a Sizes) -> Self {
        Self { table, sizes, colours: Vec::new(), remarks: Default::default() }
    }

    /// Returns the count that it added.
    pub fn add(&mut self, colour: &str, style: Option<StyleId>, size: &Cell, cell: &Cell) -> Result<u32, Error> {
        let (count, lines) = (self.count(cell)?, self.sizes.lines_called(&size.text, style));
        if count == 0 {
            return Ok(0);
        } else if size.text.is_empty() {
            return Err(self.table.fault_in(cell, "has a count but no size", "Name its size, or take it out"));
        } else if lines.is_empty() {
            return Err(self.sizes.lack(&self.table.name_of(size), &size.text));
        } else if lines.len() > 1 {
            self.remark(
                Remark::InSeveralStyles,
                size,
                "names no style, so its garments are cut in each that has the size",
            );
        }
        let known = self.colours.iter().position(|known| same_word(&known.name, colour));
        let index = known.unwrap_or(self.colours.len());
        if index == Colourway::MOST {
            let fault = format!("brings the number of colours above {}", Colourway::MOST);
            return Err(self.table.fault_in(cell, &fault, "Split the order"));
        }
        self.colours.extend(known.is_none().then(|| Colourway { name: colour.to_owned(), ..Colourway::default() }));
        for line in lines {
            let earlier = self.colours[index].garments.garments_like(line);
            let garments = u32::try_from(u64::from(earlier) + count).ok().filter(|&it| it <= OrderLine::MOST_GARMENTS);
            let fault = || format!("orders more than {} garments of one size and colour", OrderLine::MOST_GARMENTS);
            let garments =
                garments.ok_or_else(|| self.table.fault_in(cell, &fault(), "Correct it, or split the order"))?;
            self.colours[index].garments.set(OrderLine { garments, ..line.clone() });
            if earlier > 0 {
                self.remark(Remark::Repeated, cell, "is for a size and colour that came before, and is added to it");
            }
        }
        Ok(count as u32)
    }

    /// A total that is not the sum shows that a row or a column was misread, or lost on the way.
    pub fn check_total(&mut self, cell: &Cell, sum: &mut Sum) -> Result<(), Error> {
        if cell.is_number() && !sum.is(self.count(cell)?) {
            let fault = format!("gives a total of {}, but its counts add up to {}", cell.text, sum.all);
            return Err(self.table.fault_in(cell, &fault, "Correct the counts or the total, or take the totals out"));
        }
        sum.since_total = 0;
        Ok(())
    }

    /// The style of each of these cells of one column. An empty cell continues the one above. A column that names just
    /// one style may call it what it likes.
    pub fn styles(&self, cells: &[&Cell]) -> Result<Vec<Option<StyleId>>, Error> {
        let names = distinct(cells.iter().map(|cell| cell.text.as_str()).filter(|text| !text.is_empty()));
        let (is_one, mut style) = (names.iter().all(|name| same_word(name, names[0])), None);
        let style_of = |cell: &&Cell| {
            if !cell.text.is_empty() {
                style = self.sizes.style_called(&cell.text);
            }
            if style.is_none() && !is_one {
                let fault = format!("names the style {}, which is not among the patterns", excerpt(&cell.text));
                return Err(self.table.fault_in(
                    cell,
                    &fault,
                    "Name it as its file is named, or keep the rows of one style",
                ));
            }
            Ok(style)
        };
        cells.iter().map(style_of).collect()
    }

    pub fn count(&mut self, cell: &Cell) -> Result<u64, Error> {
        if cell.is_blank() {
            return Ok(0);
        }
        let text = cell.text.replace([' ', '\'', '’'], ",");
        let marks: Vec<char> = cell.text.chars().filter(|letter| !letter.is_ascii_digit()).collect();
        let mut groups: Vec<&str> = text.split([',', '.']).collect();
        let is_decimal = |mark: char| ".,".contains(mark) && self.table.decimal_mark.is_none_or(|it| it == mark);
        if let ([.., mark], [_, .., last]) = (marks.as_slice(), groups.as_slice())
            && last.chars().all(|digit| digit == '0')
            && (last.len() != 3 || is_decimal(*mark))
            && ".,".contains(*mark)
        {
            if last.len() == 3 && self.table.decimal_mark.is_none() && !self.has_plain_numbers() {
                let fault = format!("holds {0}, which could mean {1} or {1}000", cell.text, groups[0]);
                return Err(self.table.fault_in(cell, &fault, "Write it with digits alone"));
            } else if last.len() != 3 || self.table.decimal_mark.is_some() {
                groups.pop();
            }
        }
        let is_grouped = groups.len() > 1;
        let is_whole = groups.iter().all(|group| group.chars().all(|digit| digit.is_ascii_digit()))
            && (!is_grouped || ((1..=3).contains(&groups[0].len()) && !groups[0].starts_with('0')))
            && groups[1..].iter().all(|group| group.len() == 3)
            && !marks.iter().take(groups.len() - 1).any(|&mark| Some(mark) == self.table.decimal_mark);
        let Some(count) = groups.concat().parse::<u32>().ok().filter(|_| is_whole) else {
            let remedy = match cell.text.starts_with('=') {
                true => "Open the file in a spreadsheet and save it again, so that it holds the formula's value",
                false => "Write a whole number, or leave it empty",
            };
            let fault = format!("holds {}, which is no number of garments", excerpt(&cell.text));
            return Err(self.table.fault_in(cell, &fault, remedy));
        };
        if is_grouped && ".,".contains(marks[0]) {
            self.remark(Remark::Grouped, cell, &format!("holds {}, which is read as {count}", cell.text));
        }
        Ok(count.into())
    }

    /// A table that writes 40 as such does not write 1 as 1.000.
    fn has_plain_numbers(&self) -> bool {
        let is_plain = |cell: &Cell| cell.is_number() && !cell.text.contains(['.', ',']) && !self.sizes.has(&cell.text);
        self.table.rows.iter().flatten().any(is_plain)
    }

    /// `text` completes "cell B7 ...".
    pub fn remark(&mut self, remark: Remark, cell: &Cell, text: &str) {
        let table = self.table;
        self.remarks[remark as usize].get_or_insert_with(|| (format!("{} {text}", table.name_of(cell)), 0)).1 += 1;
    }

    pub fn has_unread(&self) -> bool {
        self.remarks[Remark::Unread as usize].is_some()
    }

    pub fn warnings(&self) -> Vec<Warning> {
        let warning = |(text, count): &(String, usize)| match count - 1 {
            0 => WarningKind::Assumed.warning(text.as_str()),
            more => WarningKind::Assumed.warning(format!("{text}; so it is with {more} more")),
        };
        self.remarks.iter().flatten().map(warning).collect()
    }
}
