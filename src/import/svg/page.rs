//! The size of an SVG's user unit.

use geo::AffineTransform;
use roxmltree::Node;

use crate::geometry::{Point, point};
use crate::import::scale::Scale;
use crate::import::text::excerpt;
use crate::model::{Error, ErrorKind, ImportOptions};

const MM_PER_UNIT: [(&str, f64); 5] =
    [("mm", 1.0), ("cm", 10.0), ("in", 25.4), ("pt", 25.4 / 72.0), ("pc", 25.4 / 6.0)];

/// Pixels to the inch. Inkscape has followed CSS since version 0.92.
const CSS: f64 = 96.0;
const ILLUSTRATOR: f64 = 72.0;
const OLD_INKSCAPE: f64 = 90.0;

pub(super) struct Page {
    pub scale: Scale,
    /// In user units, where the file gives it.
    pub size: Option<Point>,
    pub size_mm: Option<Point>,
    /// Turns y up, with (0, 0) at the page's lower left corner.
    pub mm_from_user: AffineTransform,
}

/// The page's width or height.
#[derive(Clone, Copy)]
enum Side {
    Mm(f64),
    Pixels(f64),
}

impl Page {
    pub fn of(root: Node, options: &ImportOptions) -> Result<Self, Error> {
        let (view, sides) = (view_box(root)?, [side(root, "width")?, side(root, "height")?]);
        let resolution = pixels_per_inch(root);
        let pixel_mm = 25.4 / resolution.unwrap_or(CSS);
        let mm = sides.map(|side| {
            side.map(|side| match side {
                Side::Mm(mm) => mm,
                Side::Pixels(pixels) => pixels * pixel_mm,
            })
        });
        let is_stated = sides.iter().any(|side| matches!(side, Some(Side::Mm(_))));
        // With no view box a user unit is a CSS pixel, or an old Inkscape's.
        let user_mm = if is_stated && resolution != Some(OLD_INKSCAPE) { 25.4 / CSS } else { pixel_mm };
        let stretches = root.attribute("preserveAspectRatio").is_some_and(|rule| rule.trim() == "none");
        let per_unit = match view.map(|(_, size)| (mm[0].map(|mm| mm / size.x), mm[1].map(|mm| mm / size.y))) {
            Some((Some(x), Some(y))) if stretches => point(x, y),
            Some((Some(x), Some(y))) => point(x.min(y), x.min(y)),
            Some((Some(only), None) | (None, Some(only))) => point(only, only),
            _ => point(user_mm, user_mm),
        };
        let size = view.map(|view| view.1).or(mm[0].zip(mm[1]).map(|(x, y)| point(x, y) / user_mm));

        let scale = Scale::known(is_stated.then_some(per_unit.x), options).unwrap_or_else(|| {
            let used = resolution.unwrap_or(CSS);
            let others = [CSS, ILLUSTRATOR, OLD_INKSCAPE].into_iter().filter(|_| resolution.is_none());
            let rivals = others.map(|other| (per_unit.x * used / other, format!("It has {other} pixels to the inch")));
            Scale::assumed(per_unit.x, &format!("a pixel of 1/{used} inch")).rivalled_by(rivals.collect())
        });
        let per_unit = per_unit * (scale.mm_per_unit / per_unit.x);
        let size_mm = size.map(|size| point(size.x * per_unit.x, size.y * per_unit.y));
        let corner = view.map_or(Point::zero(), |view| view.0);
        let top = size_mm.map_or(0.0, |size| size.y) + corner.y * per_unit.y;
        let mm_from_user = AffineTransform::new(per_unit.x, 0.0, -corner.x * per_unit.x, 0.0, -per_unit.y, top);
        Ok(Self { scale, size, size_mm, mm_from_user })
    }
}

/// That of the program that wrote the file, if it can be told.
fn pixels_per_inch(root: Node) -> Option<f64> {
    let mut comments = root.document().root().children().chain(root.children()).filter(Node::is_comment);
    let inkscape = root.attributes().find(|it| it.name() == "version" && it.namespace().is_some()).map(|it| it.value());
    // Illustrator's "Export As" leaves no comment, but has its own way of naming layers and classes.
    let is_exported =
        root.has_attribute("data-name") || root.descendants().any(|it| it.attribute("class") == Some("cls-1"));
    if is_exported || comments.any(|comment| comment.text().is_some_and(|text| text.contains("Adobe Illustrator"))) {
        return Some(ILLUSTRATOR);
    }
    inkscape.map(|version| if version.starts_with("0.4") || version.starts_with("0.91") { OLD_INKSCAPE } else { CSS })
}

fn side(root: Node, name: &str) -> Result<Option<Side>, Error> {
    let Some(text) = root.attribute(name).map(|text| text.trim().to_lowercase()) else { return Ok(None) };
    if text.ends_with('%') || text == "auto" || text.is_empty() {
        return Ok(None);
    }
    let number = text.trim_end_matches(char::is_alphabetic);
    let value = number.trim().replace(',', ".").parse::<f64>().ok().filter(|value| (1e-6..1e9).contains(value));
    let side = match &text[number.len()..] {
        "" | "px" => value.map(Side::Pixels),
        unit => {
            MM_PER_UNIT.iter().find(|known| known.0 == unit).zip(value).map(|(known, value)| Side::Mm(known.1 * value))
        }
    };
    let refusal =
        || ErrorKind::BadInput.error(format!("its {name} is {}", excerpt(&text)), "Give the page's size like 210mm");
    side.map(Some).ok_or_else(refusal)
}

/// Its corner and its size.
fn view_box(root: Node) -> Result<Option<(Point, Point)>, Error> {
    let Some(text) = root.attributes().find(|it| it.name().eq_ignore_ascii_case("viewBox")).map(|it| it.value()) else {
        return Ok(None);
    };
    let words = text.split(|c: char| c == ',' || c.is_whitespace()).filter(|word| !word.is_empty());
    let numbers: Option<Vec<f64>> = words.map(|word| word.parse().ok().filter(|it: &f64| it.abs() < 1e9)).collect();
    match numbers.as_deref() {
        Some(&[x, y, width, height]) if width.min(height) >= 1e-6 => Ok(Some((point(x, y), point(width, height)))),
        _ => Err(ErrorKind::BadInput
            .error(format!("its viewBox is {}", excerpt(text)), "Give four numbers, the last two above zero")),
    }
}
