//! Opens a PDF with `hayro_syntax`, and draws its pages.

use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use geo::AffineTransform;
use hayro_syntax::object::{Dict, Object};
use hayro_syntax::page::Rotation;
use hayro_syntax::{LoadPdfError, Pdf};

use super::content::{Painter, Resources, State};
use super::layers;
use super::page::Page;
use super::streams::Streams;
use super::tokens::damaged;
use crate::geometry::point;
use crate::import::limits::{self, Budget};
use crate::model::{Error, ErrorKind};

pub(super) const POINT_MM: f64 = 25.4 / 72.0;
/// Viewers allow this much before the header and after the end mark.
const SLACK: usize = 1024;

pub(super) struct Document {
    pub pages: Vec<Page>,
    pub hidden_layers: HashSet<Rc<str>>,
}

pub(in crate::import) fn recognises(bytes: &[u8]) -> bool {
    bytes[..bytes.len().min(SLACK)].split(|&byte| byte == b'\n').any(|line| line.trim_ascii().starts_with(b"%PDF"))
}

pub(super) fn open(bytes: &[u8], budget: &Budget) -> Result<Document, Error> {
    without_panic(|| drawn(bytes, budget))
}

/// The parser is not ours, so a file that makes it panic is taken to be damaged.
fn without_panic<T>(parse: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    catch_unwind(AssertUnwindSafe(parse)).unwrap_or_else(|_| Err(damaged("the PDF parser failed on it")))
}

fn drawn(bytes: &[u8], budget: &Budget) -> Result<Document, Error> {
    let end = bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
    if !bytes[end.saturating_sub(SLACK)..end].windows(5).any(|word| word == b"%%EOF") {
        return Err(ErrorKind::BadInput.error("it is cut short", "Download or export the PDF again"));
    }
    let mut painter = Painter::new(Streams::of(bytes)?, budget);
    let pdf = Pdf::new(bytes.to_vec()).map_err(|fault| match fault {
        LoadPdfError::Decryption(_) => ErrorKind::BadInput.error(
            "it is encrypted, and cannot be opened without a password",
            "Open it in a PDF viewer with its password and save a copy without one, or ask its seller for one",
        ),
        LoadPdfError::Invalid => damaged("its pages cannot be found"),
    })?;
    if pdf.pages().len() > limits::MOST_PAGES {
        let cause = format!("it has more than {} pages, the most that is read", limits::MOST_PAGES);
        return Err(ErrorKind::TooLarge.error(cause, limits::EXPORT_FEWER));
    }
    let catalogue = pdf.xref().get::<Dict>(pdf.xref().root_id()).unwrap_or_default();
    let stated = catalogue.get::<Dict>("Pages").and_then(|tree| tree.get::<usize>("Count")).unwrap_or(0);
    if pdf.pages().len() < stated.max(1) {
        return Err(damaged("some of its pages are missing"));
    }
    let pages = (1..).zip(pdf.pages().iter()).map(|(number, page)| drawn_page(number, page, &mut painter));
    Ok(Document { pages: pages.collect::<Result<_, _>>()?, hidden_layers: layers::hidden(&catalogue) })
}

fn drawn_page(number: u32, source: &hayro_syntax::page::Page, painter: &mut Painter) -> Result<Page, Error> {
    let unit = POINT_MM * source.raw().get::<f64>("UserUnit").filter(|unit| *unit > 0.0).unwrap_or(1.0);
    let paper = source.intersected_crop_box();
    let (width, height) = ((paper.x1 - paper.x0) * unit, (paper.y1 - paper.y0) * unit);
    // A page is turned clockwise for display.
    let (turn, size) = match source.rotation() {
        Rotation::None => ([1.0, 0.0, 0.0, 0.0, 1.0, 0.0], point(width, height)),
        Rotation::Horizontal => ([0.0, 1.0, 0.0, -1.0, 0.0, width], point(height, width)),
        Rotation::Flipped => ([-1.0, 0.0, width, 0.0, -1.0, height], point(width, height)),
        Rotation::FlippedHorizontal => ([0.0, -1.0, height, 1.0, 0.0, 0.0], point(height, width)),
    };
    limits::check_reach(&[size])?;
    let upright = AffineTransform::new(unit, 0.0, -paper.x0 * unit, 0.0, unit, -paper.y0 * unit);
    let mut page = Page { number, size, ..Page::default() };

    let missing = || damaged(&format!("part of page {number} is missing"));
    let streams = match source.raw().get::<Object>("Contents") {
        Some(Object::Stream(only)) => vec![only],
        Some(Object::Array(list)) => {
            let streams: Vec<_> = list.iter().collect();
            (streams.len() == list.raw_iter().count()).then_some(streams).ok_or_else(missing)?
        }
        _ if source.raw().get_ref("Contents").is_some() => return Err(missing()),
        _ => Vec::new(),
    };
    let mut content = Vec::new();
    for stream in &streams {
        let bytes = painter.streams.bytes(stream)?;
        painter.count_drawn(bytes.len())?;
        content.extend_from_slice(&bytes);
        content.push(b'\n');
    }
    let tree = std::iter::successors(Some(source.raw().clone()), |node| node.get("Parent"));
    let resources = tree.take(limits::DEEPEST_ELEMENT).find_map(|node| node.get("Resources")).unwrap_or_default();
    let state = State::new(upright.compose(&turn.into()), page.bounds());
    painter.draw(&content, &Resources::of(&resources), state, None, &mut page)?;
    Ok(page)
}

#[cfg(test)]
mod tests {
    use super::without_panic;

    #[test]
    fn a_panic_of_the_parser_is_an_error() {
        let fault = without_panic::<()>(|| panic!("index out of range")).unwrap_err();
        assert_eq!(fault.cause(), "it is damaged: the PDF parser failed on it");
    }
}
