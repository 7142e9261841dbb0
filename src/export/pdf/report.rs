//! One page for the office: the marker's picture, its figures, the order, and what it costs.

use super::A4_MM;
use super::canvas::Canvas;
use super::document::Document;
use crate::export::drawing::Drawing;
use crate::export::layers::Line;
use crate::export::summary::{Row, figures, order, rules};
use crate::geometry::{Bounds, point};
use crate::model::{Job, Marker};

const MARGIN_MM: f64 = 16.0;
const ROW_MM: f64 = 6.0;

pub(in crate::export) fn report(job: &Job, marker: &Marker, drawing: &Drawing) -> Vec<u8> {
    let paper = (A4_MM.1, A4_MM.0);
    let (mut document, mut page) = (Document::new(&drawing.header), Canvas::new());
    let (room, top) = (paper.0 - 2.0 * MARGIN_MM, paper.1 - MARGIN_MM);
    document.text.line(&mut page, &drawing.header, point(MARGIN_MM, top - 5.0), 5.5, room);

    let scale = (room / drawing.length).min(88.0 / drawing.width);
    let picture = document.add_marker(drawing, 0.15 / scale, false);
    let below_picture = top - 11.0 - drawing.width * scale;
    page.show(&picture, point(MARGIN_MM, below_picture), scale);

    let tables = [("Marker", figures(job, marker)), ("Order", order(job)), ("Rules", rules(job))];
    let (gutter, pitch) = (10.0, (room + 10.0) / tables.len() as f64);
    for (index, (title, rows)) in tables.into_iter().enumerate() {
        let left = MARGIN_MM + index as f64 * pitch;
        let frame = Bounds { min: point(left, MARGIN_MM), max: point(left + pitch - gutter, below_picture - 7.0) };
        table(&mut document, &mut page, title, &rows, frame);
    }
    document.add_page(paper, page);
    document.finish()
}

/// Rows are set smaller where there are too many for the frame, so that none is left out.
fn table(document: &mut Document, page: &mut Canvas, title: &str, rows: &[Row], frame: Bounds) {
    let (left, width, rule) = (frame.min.x, frame.size().x, frame.max.y - 6.0);
    document.text.line(page, title, point(left, rule + 1.8), 4.4, width);
    page.set_pen([0; 3], 0.2, None);
    page.stroke(&Line::open([point(left, rule), point(frame.max.x, rule)]));
    let pitch = ROW_MM.min((rule - frame.min.y) / rows.len() as f64);
    for (index, (name, value)) in rows.iter().enumerate() {
        let (y, wanted) = (rule - pitch * (index + 1) as f64, 0.6 * pitch);
        let height = wanted.min((width - 3.0) / (document.text.width(name, 1.0) + document.text.width(value, 1.0)));
        document.text.line(page, name, point(left, y), height, width);
        let value_width = document.text.width(value, height);
        document.text.line(page, value, point(frame.max.x - value_width, y), height, width);
    }
}
