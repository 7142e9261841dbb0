//! The marker over many sheets of an office printer, after a cover with a test square and a map.

use super::canvas::{Canvas, Picture};
use super::document::Document;
use crate::export::drawing::{Drawing, Label};
use crate::export::layers::Line;
use crate::geometry::{Bounds, Point, point};
use crate::model::{Error, ErrorKind};

/// Left blank around each tile, where printers cannot print.
const MARGIN_MM: f64 = 12.0;
const TEST_SQUARE_MM: f64 = 100.0;
/// Half the diagonal of an alignment mark.
const MARK_MM: f64 = 5.0;
const MOST_SHEETS: usize = 5000;
const GREY: [u8; 3] = [0x70; 3];

/// The tiles that cover the header and the marker, in the marker's coordinates.
struct Tiling {
    paper: (f64, f64),
    first: Bounds,
    columns: usize,
    rows: usize,
}

impl Tiling {
    fn new(drawing: &Drawing, paper: (f64, f64)) -> Self {
        let (size, min) = (point(paper.0, paper.1) - point(MARGIN_MM, MARGIN_MM) * 2.0, point(-drawing.leader, 0.0));
        let [columns, rows] =
            [(drawing.leader + drawing.length) / size.x, drawing.width / size.y].map(|count| count.ceil() as usize);
        Self { paper, first: Bounds { min, max: min + size }, columns, rows }
    }

    fn sheets(&self) -> usize {
        self.columns.saturating_mul(self.rows)
    }

    /// Each tile with its name, "row-column" from the lower left.
    fn tiles(&self) -> impl Iterator<Item = (String, Bounds)> {
        (0..self.sheets()).map(|index| {
            let (row, column, size) = (index / self.columns, index % self.columns, self.first.size());
            (
                format!("{}-{}", row + 1, column + 1),
                self.first.shifted(point(column as f64 * size.x, row as f64 * size.y)),
            )
        })
    }
}

/// `paper` is upright; a drawing's tiles lie on their side if that takes fewer sheets. There must be one drawing at least.
pub(in crate::export) fn tiles(drawings: &[Drawing], paper: (f64, f64)) -> Result<Vec<u8>, Error> {
    let tiling = |drawing: &Drawing| {
        let (upright, sideways) = (Tiling::new(drawing, paper), Tiling::new(drawing, (paper.1, paper.0)));
        if sideways.sheets() < upright.sheets() { sideways } else { upright }
    };
    let tilings = Vec::from_iter(drawings.iter().map(tiling));
    let sheets = tilings.iter().map(Tiling::sheets).fold(0, usize::saturating_add);
    if sheets > MOST_SHEETS {
        let cause = format!("the marker would take {sheets} sheets, and at most {MOST_SHEETS} are written");
        return Err(ErrorKind::TooLarge.error(cause, "Write one sheet for a plotter, or check the job's units"));
    }
    let mut document = Document::new(&drawings[0].header);
    for (drawing, tiling) in drawings.iter().zip(tilings) {
        let marker = document.add_marker(drawing, drawing.pen, true);
        let cover = cover(&mut document, drawing, &tiling, paper);
        document.add_page(paper, cover);
        for (name, tile) in tiling.tiles() {
            let caption = format!("Sheet {name} of {}-{}    {}", tiling.rows, tiling.columns, drawing.header);
            let page = sheet(&mut document, &marker, tile, &caption);
            document.add_page(tiling.paper, page);
        }
    }
    Ok(document.finish())
}

fn sheet(document: &mut Document, marker: &Picture, tile: Bounds, caption: &str) -> Canvas {
    let page_from_marker = point(MARGIN_MM, MARGIN_MM) - tile.min;
    let frame = tile.shifted(page_from_marker);
    let mut page = Canvas::new();
    // A little beyond the frame, so that a line along it is whole and trimming need not be exact.
    page.within(frame.grown(1.0), |page| page.show(marker, page_from_marker, 1.0));
    page.set_pen(GREY, 0.15, None);
    let border = Line::rectangle(frame.min, frame.max);
    page.stroke(&border);
    for (from, to) in crate::geometry::ring_edges(&border.points) {
        for centre in [0.25, 0.75].map(|share| from + (to - from) * share) {
            page.stroke(&Line::ring(
                [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)].map(|way| centre + Point::from(way) * MARK_MM),
            ));
        }
    }
    document.text.line(&mut page, caption, point(frame.min.x, frame.max.y + MARK_MM + 0.5), 2.6, frame.size().x);
    page
}

fn cover(document: &mut Document, drawing: &Drawing, tiling: &Tiling, paper: (f64, f64)) -> Canvas {
    let (mut page, left, room) = (Canvas::new(), 18.0, paper.0 - 36.0);
    let sheets = format!(
        "{} sheets: {} rows of {}, numbered row-column from the lower left.",
        tiling.sheets(),
        tiling.rows,
        tiling.columns
    );
    let lines = [
        (drawing.header.as_str(), 5.0),
        (sheets.as_str(), 3.8),
        ("Print at actual size (100%), and measure the square below before you print the rest.", 3.8),
        ("Trim each sheet along its grey frame, and join the sheets so that the diamonds close.", 3.8),
    ];
    let mut y = paper.1 - 22.0;
    for (text, height) in lines {
        document.text.line(&mut page, text, point(left, y), height, room);
        y -= 1.7 * height;
    }

    let square = Bounds { min: point(left, y - TEST_SQUARE_MM), max: point(left + TEST_SQUARE_MM, y) };
    page.set_pen([0; 3], 0.2, None);
    page.stroke(&Line::rectangle(square.min, square.max));
    let label = |text: String, centre, height| Label { text, centre, height, upright: false };
    document.text.label(&mut page, &label("100 mm x 100 mm (3 15/16 in)".to_owned(), square.centre(), 4.5));

    let whole = tiling.tiles().fold(Bounds::EMPTY, |whole, (_, tile)| whole.union(tile));
    let scale = (room / whole.size().x).min((square.min.y - 28.0) / whole.size().y);
    let origin = point(left - whole.min.x * scale, square.min.y - 10.0 - whole.max.y * scale);
    let map = document.add_marker(drawing, 0.12 / scale, false);
    page.show(&map, origin, scale);
    page.set_pen(GREY, 0.1, None);
    for (name, tile) in tiling.tiles() {
        page.stroke(&Line::rectangle(origin + tile.min * scale, origin + tile.max * scale));
        document
            .text
            .label(&mut page, &label(name, origin + tile.centre() * scale, (tile.size().x * scale / 3.6).min(5.0)));
    }
    page
}
