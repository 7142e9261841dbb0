//! Sets headings, lines and tables down pages of A4 on its side, and starts a new page when one is full.

use super::A4_MM;
use super::canvas::Canvas;
use super::document::Document;
use crate::export::drawing::Drawing;
use crate::export::layers::Line;
use crate::geometry::{Bounds, point};

const PAPER_MM: (f64, f64) = (A4_MM.1, A4_MM.0);
const MARGIN_MM: f64 = 14.0;
const WIDTH_MM: f64 = PAPER_MM.0 - 2.0 * MARGIN_MM;
const TEXT_MM: f64 = 3.4;
const ROW_MM: f64 = 5.6;
const PADDING_MM: f64 = 2.0;
const WIDEST_COLUMN_MM: f64 = 85.0;
const GREY: [u8; 3] = [0xb0; 3];

pub(super) struct Flow {
    document: Document,
    pages: Vec<Canvas>,
    /// Of the room that is left on the last page.
    top: f64,
    /// Of the last page, and of those that continue it.
    title: String,
}

pub(super) struct Table {
    /// The first is the heading.
    pub rows: Vec<Vec<String>>,
    /// So many columns name the rows. They are set to the left, and repeated if the others do not fit one page's width.
    pub labels: usize,
    /// Of a column and a row, where they are to be filled in by hand.
    pub least_cell_mm: (f64, f64),
}

impl Table {
    pub fn new(labels: usize, rows: Vec<Vec<String>>) -> Self {
        Self { rows, labels, least_cell_mm: (12.0, ROW_MM) }
    }
}

impl Flow {
    pub fn new(title: &str) -> Self {
        Self { document: Document::new(title), pages: Vec::new(), top: 0.0, title: String::new() }
    }

    pub fn begin_page(&mut self, title: &str) {
        title.clone_into(&mut self.title);
        self.turn_page(title);
    }

    fn turn_page(&mut self, title: &str) {
        self.pages.push(Canvas::new());
        self.top = PAPER_MM.1 - MARGIN_MM;
        self.text_line(title, 6.0);
        self.top -= 2.0;
    }

    /// Turns the page unless this much is left on it, and says whether it did.
    fn make_room(&mut self, height: f64) -> bool {
        let is_full = self.top - height < MARGIN_MM;
        if is_full {
            self.turn_page(&format!("{} (continued)", self.title));
        }
        is_full
    }

    /// A heading never ends a page.
    pub fn heading(&mut self, text: &str) {
        self.make_room(5.0 * ROW_MM);
        self.top -= 2.5;
        self.text_line(text, 4.2);
    }

    pub fn line(&mut self, text: &str) {
        self.make_room(ROW_MM);
        self.text_line(text, TEXT_MM);
    }

    fn text_line(&mut self, text: &str, height: f64) {
        self.write(text, MARGIN_MM, self.top - height, height, WIDTH_MM);
        self.top -= 1.5 * height;
    }

    pub fn write(&mut self, text: &str, left: f64, baseline: f64, height: f64, room: f64) {
        if let Some(page) = self.pages.last_mut().filter(|_| !text.is_empty()) {
            self.document.text.line(page, text, point(left, baseline), height, room);
        }
    }

    fn stroke(&mut self, line: &Line, colour: [u8; 3], dash: Option<f64>) {
        if let Some(page) = self.pages.last_mut() {
            page.set_pen(colour, 0.15, dash);
            page.stroke(line);
        }
    }

    pub fn picture(&mut self, drawing: &Drawing, tallest_mm: f64) {
        let scale = (WIDTH_MM / drawing.length).min(tallest_mm / drawing.width);
        self.make_room(drawing.width * scale + 2.0);
        let picture = self.document.add_marker(drawing, 0.12 / scale, false);
        self.top -= drawing.width * scale + 1.0;
        if let Some(page) = self.pages.last_mut() {
            page.show(&picture, point(MARGIN_MM, self.top), scale);
        }
        self.top -= 2.0;
    }

    pub fn table(&mut self, table: &Table) {
        let Some(heading) = table.rows.first() else { return };
        let mut widths = vec![table.least_cell_mm.0; heading.len()];
        for row in &table.rows {
            for (width, text) in widths.iter_mut().zip(row) {
                *width = width.max(self.document.text.width(text, TEXT_MM) + 2.0 * PADDING_MM).min(WIDEST_COLUMN_MM);
            }
        }
        let mut figures = (table.labels..widths.len()).peekable();
        while figures.peek().is_some() {
            let mut columns: Vec<usize> = (0..table.labels).chain(figures.next()).collect();
            let width_of = |columns: &[usize]| columns.iter().map(|&column| widths[column]).sum::<f64>();
            while let Some(column) = figures.next_if(|&column| width_of(&columns) + widths[column] <= WIDTH_MM) {
                columns.push(column);
            }
            let squeeze = (WIDTH_MM / width_of(&columns)).min(1.0);
            self.columns(table, &Vec::from_iter(columns.iter().map(|&column| (column, squeeze * widths[column]))));
        }
    }

    /// These columns of the table, each with its width.
    fn columns(&mut self, table: &Table, columns: &[(usize, f64)]) {
        self.make_room(ROW_MM + table.least_cell_mm.1);
        self.row(table, 0, columns);
        for index in 1..table.rows.len() {
            if self.make_room(table.least_cell_mm.1) {
                self.row(table, 0, columns);
            }
            self.row(table, index, columns);
        }
        self.top -= 2.0;
    }

    fn row(&mut self, table: &Table, index: usize, columns: &[(usize, f64)]) {
        let (mut left, bottom) = (MARGIN_MM, self.top - if index == 0 { ROW_MM } else { table.least_cell_mm.1 });
        for &(column, width) in columns {
            let frame = Line::rectangle(point(left, bottom), point(left + width, self.top));
            if let Some(page) = self.pages.last_mut().filter(|_| index == 0) {
                page.tint(std::slice::from_ref(&frame));
            }
            self.stroke(&frame, GREY, None);
            let (text, room) = (table.rows[index].get(column).map_or("", String::as_str), width - 2.0 * PADDING_MM);
            let spare =
                if column < table.labels { 0.0 } else { (room - self.document.text.width(text, TEXT_MM)).max(0.0) };
            self.write(text, left + PADDING_MM + spare, bottom + 1.7, TEXT_MM, room);
            left += width;
        }
        self.top = bottom;
    }

    /// A row of frames to cut out, of which `count` are drawn.
    pub fn tickets(&mut self, count: usize, in_a_row: usize, height: f64) -> Vec<Bounds> {
        self.make_room(height);
        let (width, top) = (WIDTH_MM / in_a_row as f64, self.top);
        let left = |place: usize| MARGIN_MM + width * place as f64;
        let frames: Vec<Bounds> = (0..count)
            .map(|place| Bounds { min: point(left(place), top - height), max: point(left(place + 1), top) })
            .collect();
        for frame in &frames {
            self.stroke(&Line::rectangle(frame.min, frame.max), [0x60; 3], Some(1.5));
        }
        self.top -= height;
        frames
    }

    /// With this at the foot of each page, before its number.
    pub fn finish(mut self, footer: &str) -> Vec<u8> {
        let count = self.pages.len();
        for (index, mut page) in self.pages.into_iter().enumerate() {
            let text = format!("{footer}, page {} of {count}", index + 1);
            self.document.text.line(&mut page, &text, point(MARGIN_MM, MARGIN_MM - 6.0), 2.6, WIDTH_MM);
            self.document.add_page(PAPER_MM, page);
        }
        self.document.finish()
    }
}
