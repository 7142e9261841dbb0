//! SVG at true scale: one user unit is a millimetre. The marker starts at x = 0, with the header before it.

use super::drawing::{Drawing, DrawnPiece, Label, drill_radius};
use super::layers::{Layer, Line, Style};
use crate::geometry::Point;
use crate::model::{DrillHole, push_trimmed, trimmed};

const DECIMALS: usize = 4;

/// With `cut_only`, the page is the marker and holds only what a knife follows.
pub(super) fn write(drawing: &Drawing, cut_only: bool) -> String {
    let page = Page { width: drawing.width };
    let leader = if cut_only { 0.0 } else { drawing.leader };
    let (left, length, width) = (number(-leader), number(leader + drawing.length), number(drawing.width));
    let mut svg = format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" data-generator="incertum" width="{length}mm" height="{width}mm" viewBox="{left} 0 {length} {width}" stroke-linejoin="round" font-family="sans-serif" text-anchor="middle">
<title>{}</title>
"#,
        escaped(&drawing.header)
    );
    svg += &if cut_only { operations(drawing, &page) } else { all_layers(drawing, &page) };
    svg + "</svg>\n"
}

fn all_layers(drawing: &Drawing, page: &Page) -> String {
    let (mut svg, pieces) = (String::new(), || drawing.pieces.iter().enumerate());
    for layer in Layer::ALL {
        let mut body = match layer {
            Layer::Fabric if drawing.is_rectangle => {
                format!("<rect width=\"{}\" height=\"{}\"/>\n", number(drawing.length), number(drawing.width))
            }
            _ => page.path("", &drawing.own_lines(layer).collect::<Vec<_>>()),
        };
        body.extend(pieces().map(|(copy, piece)| page.piece(layer, copy, piece, &piece.lines(layer))));
        if layer == Layer::Header {
            body.extend(drawing.header_labels.iter().map(|label| page.text(r##" fill="#000" stroke="none""##, label)));
        }
        svg += &stroked_group(&layer.style(), drawing.pen, &body);
    }
    let label = |(copy, piece): (usize, &DrawnPiece)| page.text(&format!(r#" data-copy="{copy}""#), &piece.label);
    svg + &group("labels", "Labels", "", &pieces().map(label).collect::<String>())
}

/// Lasers tell operations apart by colour, and some take them in the file's order, so the outlines come last.
fn operations(drawing: &Drawing, page: &Page) -> String {
    let operation = |layer: Layer, style: Style, lines: &dyn Fn(&DrawnPiece) -> Vec<Line>| {
        let pieces =
            drawing.pieces.iter().enumerate().map(|(copy, piece)| page.piece(layer, copy, piece, &lines(piece)));
        stroked_group(&style, drawing.pen, &pieces.collect::<String>())
    };
    let cut_outs = Style { colour: [0, 0, 0xff], ..Layer::CutOuts.style() };
    let holes = Style { id: "holes", title: "Holes", colour: [0, 0xa0, 0], ..Layer::CutOuts.style() };
    [
        operation(Layer::Notches, Layer::Notches.style(), &|piece| piece.lines(Layer::Notches)),
        operation(Layer::CutOuts, cut_outs, &|piece| piece.lines(Layer::CutOuts)),
        operation(Layer::CutOuts, holes, &|piece| piece.holes.iter().cloned().map(Line::ring).collect()),
        operation(Layer::Cut, Layer::Cut.style(), &|piece| vec![piece.cut_line()]),
    ]
    .concat()
}

fn stroked_group(
    &Style { id, title, colour: [red, green, blue], weight, dashed }: &Style,
    pen: f64,
    body: &str,
) -> String {
    let dashes = if dashed {
        format!(r#" stroke-dasharray="{} {}""#, number(pen * 10.0), number(pen * 6.0))
    } else {
        String::new()
    };
    let stroke = format!(
        r##" fill="none" fill-rule="evenodd" stroke="#{red:02x}{green:02x}{blue:02x}" stroke-width="{}"{dashes}"##,
        number(pen * weight)
    );
    group(id, title, &stroke, body)
}

/// A layer that Inkscape lists, unless it would be empty.
fn group(id: &str, title: &str, style: &str, body: &str) -> String {
    if body.is_empty() {
        return String::new();
    }
    format!("<g id=\"{id}\" inkscape:groupmode=\"layer\" inkscape:label=\"{title}\"{style}>\n{body}</g>\n")
}

/// SVG's y points down, so it is measured from the far edge; otherwise every piece would be mirrored.
struct Page {
    width: f64,
}

impl Page {
    fn numbers(&self, at: Point) -> (String, String) {
        (number(at.x), number(self.width - at.y))
    }

    fn piece(&self, layer: Layer, copy: usize, drawn: &DrawnPiece, lines: &[Line]) -> String {
        let mut attributes = format!(r#" data-copy="{copy}""#);
        if layer == Layer::DrillHoles {
            let circle = |hole: &DrillHole| {
                let ((x, y), radius) = (self.numbers(hole.at), number(drill_radius(hole)));
                format!("<circle{attributes} cx=\"{x}\" cy=\"{y}\" r=\"{radius}\"/>\n")
            };
            return drawn.drill_holes.iter().map(circle).collect();
        }
        if layer == Layer::Cut {
            let (piece, on_fold) = (drawn.piece, drawn.fold.map(|_| "true"));
            let facts = [
                ("name", Some(&*piece.name)),
                ("size", piece.size.as_deref()),
                ("material", piece.material()),
                ("on-fold", on_fold),
            ];
            attributes.extend(
                facts.into_iter().filter_map(|(key, value)| Some(format!(r#" data-{key}="{}""#, escaped(value?)))),
            );
        }
        self.path(&attributes, lines)
    }

    /// One element for all the lines, if there are any.
    fn path(&self, attributes: &str, lines: &[Line]) -> String {
        let mut data = String::new();
        for line in lines {
            for (index, &at) in line.points.iter().enumerate() {
                for (before, value) in [(if index == 0 { 'M' } else { 'L' }, at.x), (' ', self.width - at.y)] {
                    data.push(before);
                    push_trimmed(&mut data, value, DECIMALS);
                }
            }
            data += if line.closed { "Z" } else { "" };
        }
        if data.is_empty() { data } else { format!("<path{attributes} d=\"{data}\"/>\n") }
    }

    fn text(&self, attributes: &str, label: &Label) -> String {
        let (x, y) = self.numbers(label.place(0.0, 0.0));
        let turn = if label.upright { format!(r#" transform="rotate(-90 {x} {y})""#) } else { String::new() };
        let (size, text) = (number(label.height), escaped(&label.text));
        format!("<text{attributes} x=\"{x}\" y=\"{y}\" font-size=\"{size}\"{turn}>{text}</text>\n")
    }
}

fn number(millimetres: f64) -> String {
    trimmed(millimetres, DECIMALS)
}

/// Text for an element or a quoted attribute. Characters that XML cannot hold become spaces.
fn escaped(text: &str) -> String {
    let plain = text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ");
    plain.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
