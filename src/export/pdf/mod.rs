//! PDF: one sheet for a plotter, tiles for an office printer, a one-page report, and a cut plan's papers.

mod canvas;
mod document;
mod flow;
mod paperwork;
mod report;
mod tiles;
mod typesetter;

pub(super) use paperwork::paperwork;
pub(super) use report::report;
pub(super) use tiles::tiles;

use super::drawing::Drawing;
use crate::geometry::point;
use canvas::Canvas;
use document::Document;

pub(super) const A4_MM: (f64, f64) = (210.0, 297.0);
pub(super) const LETTER_MM: (f64, f64) = (215.9, 279.4);

/// Each header and marker on one page of their own size. There must be one at least.
pub(super) fn sheets(drawings: &[Drawing]) -> Vec<u8> {
    let mut document = Document::new(&drawings[0].header);
    for drawing in drawings {
        let marker = document.add_marker(drawing, drawing.pen, true);
        let mut page = Canvas::new();
        page.show(&marker, point(drawing.leader, 0.0), 1.0);
        document.add_page((drawing.leader + drawing.length, drawing.width), page);
    }
    document.finish()
}
