//! SVG at true scale: one user unit is a millimetre, and the page is the marker.

use super::drawing::{DRILL_HOLE_RADIUS_MM, Drawing, DrawnPiece};
use crate::geometry::Point;
use crate::model::trimmed;

pub(super) fn write(drawing: &Drawing) -> String {
    let page = Page { width: drawing.width };
    let (length, width) = (number(drawing.length), number(drawing.width));
    // Lines thin out on a marker too small for ordinary pens.
    let pen = (drawing.width / 1000.0).min(0.5);
    let stroke =
        |colour: &str, share: f64| format!(r#"fill="none" stroke="{colour}" stroke-width="{}""#, number(pen * share));

    let mut svg = format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" data-generator="incertum" width="{length}mm" height="{width}mm" viewBox="0 0 {length} {width}" stroke-linejoin="round">
<title>{}</title>
"#,
        escaped(&drawing.header)
    );
    let fabric = format!("<rect width=\"{length}\" height=\"{width}\" fill=\"#fff\"/>\n");
    svg += &layer("fabric", "Fabric", &stroke("#999", 1.0), &fabric);

    let mut add_layer = |id: &str, name: &str, style: &str, element: &dyn Fn(&DrawnPiece, &str) -> Option<String>| {
        let pieces = drawing.pieces.iter().enumerate();
        let body: String =
            pieces.filter_map(|(copy, piece)| element(piece, &format!(r#"data-copy="{copy}""#))).collect();
        if !body.is_empty() {
            svg += &layer(id, name, style, &body);
        }
    };
    add_layer("cut", "Cut lines", &(stroke("#000", 1.0) + r#" fill-rule="evenodd""#), &|drawn, copy| {
        let piece = drawn.piece;
        let facts = [("name", Some(&piece.name)), ("size", piece.size.as_ref()), ("material", piece.material.as_ref())];
        let facts = facts.iter().filter_map(|(key, value)| Some(format!(r#" data-{key}="{}""#, escaped((*value)?))));
        let attributes = format!("{copy}{}", facts.collect::<String>());
        page.path(&attributes, std::iter::once(&drawn.outline).chain(&drawn.holes), true)
    });
    add_layer("cut-outs", "Cut-outs", &stroke("#000", 1.0), &|drawn, copy| page.path(copy, &drawn.cut_outs, true));
    add_layer("notches", "Notches", &stroke("#d00", 1.4), &|drawn, copy| page.path(copy, &drawn.notches, false));
    add_layer("drill-holes", "Drill holes", &stroke("#d00", 1.0), &|drawn, copy| {
        let circle = |&at: &Point| {
            let (x, y) = page.numbers(at);
            format!("<circle {copy} cx=\"{x}\" cy=\"{y}\" r=\"{DRILL_HOLE_RADIUS_MM}\"/>\n")
        };
        Some(drawn.drill_holes.iter().map(circle).collect())
    });
    let dashed = format!(r#"{} stroke-dasharray="{} {}""#, stroke("#888", 0.6), number(pen * 10.0), number(pen * 6.0));
    add_layer("sew-lines", "Sew lines", &dashed, &|drawn, copy| page.path(copy, &drawn.sew_lines, false));
    add_layer("inner-lines", "Inner lines", &stroke("#888", 0.6), &|drawn, copy| {
        page.path(copy, &drawn.inner_lines, false)
    });
    add_layer("grain", "Grain lines", &stroke("#05a", 1.0), &|drawn, copy| page.path(copy, drawn.grain_arrow, false));
    add_layer(
        "labels",
        "Labels",
        r#"font-family="sans-serif" text-anchor="middle""#,
        &|DrawnPiece { label, .. }, copy| {
            let (x, y) = page.numbers(label.centre);
            let turn = if label.upright { format!(r#" transform="rotate(-90 {x} {y})""#) } else { String::new() };
            let baseline = number(page.width - label.centre.y + 0.35 * label.height);
            let (size, text) = (number(label.height), escaped(&label.text));
            Some(format!("<text {copy} x=\"{x}\" y=\"{baseline}\" font-size=\"{size}\"{turn}>{text}</text>\n"))
        },
    );
    svg + "</svg>\n"
}

fn layer(id: &str, name: &str, style: &str, body: &str) -> String {
    format!("<g id=\"{id}\" inkscape:groupmode=\"layer\" inkscape:label=\"{name}\" {style}>\n{body}</g>\n")
}

/// SVG's y points down, so it is measured from the far edge; otherwise every piece would be mirrored.
struct Page {
    width: f64,
}

impl Page {
    fn numbers(&self, at: Point) -> (String, String) {
        (number(at.x), number(self.width - at.y))
    }

    /// One element for all the lines, if there are any.
    fn path(&self, attributes: &str, lines: impl IntoIterator<Item: AsRef<[Point]>>, closed: bool) -> Option<String> {
        let mut data = String::new();
        for line in lines {
            for (index, &at) in line.as_ref().iter().enumerate() {
                let (x, y) = self.numbers(at);
                data += &format!("{}{x} {y}", if index == 0 { "M" } else { "L" });
            }
            data += if closed { "Z" } else { "" };
        }
        (!data.is_empty()).then(|| format!("<path {attributes} d=\"{data}\"/>\n"))
    }
}

fn number(millimetres: f64) -> String {
    trimmed(millimetres, 4)
}

/// Text for an element or a quoted attribute. Characters that XML cannot hold become spaces.
fn escaped(text: &str) -> String {
    let plain = text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ");
    plain.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
