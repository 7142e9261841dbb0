//! HP-GL for plotters: 40 steps to the millimetre, the length along x, and the header first.

use std::collections::HashMap;

use super::drawing::{Drawing, Label};
use super::fonts::Glyph;
use super::layers::{Layer, Line};
use crate::geometry::{Point, point};
use crate::model::trimmed;

const STEPS_IN_A_MM: f64 = 40.0;
/// The pitch and the capitals' height that the plotter's own font is set to, in ems.
const PITCH: f64 = 0.66;
const CAPITALS: f64 = 0.7;
/// Ends a label.
const END_OF_TEXT: char = '\u{3}';
const TEXT_PEN: u8 = 3;

/// Pen 1 draws what is cut, 2 the other marks, 3 text and 4 the fabric's own lines.
fn pen(layer: Layer) -> u8 {
    match layer {
        _ if layer.is_cut() => 1,
        Layer::Repeat | Layer::Fabric | Layer::Margins | Layer::Flaws | Layer::Header => 4,
        _ => 2,
    }
}

pub(super) fn write(drawing: &Drawing) -> String {
    let mut plot =
        Plot { commands: "IN;DF;PA;\n".to_owned(), shift: point(drawing.leader, 0.0), pen: 0, glyphs: HashMap::new() };
    drawing.header_labels.iter().for_each(|label| plot.label(label));
    for layer in Layer::ALL {
        plot.layer(layer, &drawing.own_lines(layer).collect::<Vec<_>>());
    }
    // Piece by piece along the marker, so that the paper is not wound back and forth.
    let mut pieces: Vec<_> = drawing.pieces.iter().collect();
    pieces.sort_by(|a, b| a.label.centre.x.total_cmp(&b.label.centre.x));
    for piece in pieces {
        let facts =
            [('N', Some(&*piece.piece.name)), ('S', piece.piece.size.as_deref()), ('M', piece.piece.material())];
        for (key, text) in facts {
            if let Some(text) = text {
                plot.comment(key, text);
            }
        }
        for layer in Layer::ALL {
            plot.layer(layer, &piece.lines(layer));
        }
        plot.comment('L', "labels");
        plot.label(&piece.label);
    }
    format!("{}PU{};SP0;\n", plot.commands, plot.steps(point(drawing.length, 0.0)))
}

struct Plot {
    commands: String,
    /// Plotters draw nothing left of zero, where the header lies.
    shift: Point,
    pen: u8,
    glyphs: HashMap<char, Glyph>,
}

impl Plot {
    fn steps(&self, at: Point) -> String {
        let steps = (at + self.shift) * STEPS_IN_A_MM;
        format!("{},{}", steps.x.round() as i64, steps.y.round() as i64)
    }

    fn move_to(&mut self, pen: u8, at: Point) {
        if std::mem::replace(&mut self.pen, pen) != pen {
            self.commands += &format!("SP{pen};");
        }
        self.commands += &format!("PU{};", self.steps(at));
    }

    /// For reading the plot back. The text is spelt in numbers, so that a plotter that knows no comments finds no
    /// command in it.
    fn comment(&mut self, key: char, text: &str) {
        let numbers: Vec<String> = text.chars().map(|character| u32::from(character).to_string()).collect();
        self.commands += &format!("CO\"{key}={}\";", numbers.join(" "));
    }

    fn layer(&mut self, layer: Layer, lines: &[Line]) {
        if !lines.is_empty() {
            self.comment('L', layer.style().id);
        }
        lines.iter().for_each(|line| self.line(pen(layer), line));
    }

    fn line(&mut self, pen: u8, line: &Line) {
        let Some((&start, rest)) = line.points.split_first() else { return };
        self.move_to(pen, start);
        // One point to a command, which is all that some plotters read.
        for &at in rest.iter().chain(line.closed.then_some(&start)) {
            self.commands += &format!("PD{};", self.steps(at));
        }
        self.commands.push('\n');
    }

    /// The plotter writes what its font has. Other characters are drawn as outlines, and so is the semicolon,
    /// which many drivers take for the end of the command.
    fn label(&mut self, label: &Label) {
        let is_plain = |character: &char| matches!(character, ' '..='~') && *character != ';';
        let characters: Vec<char> = label.text.chars().collect();
        let mut advance = |character: &char| {
            if is_plain(character) {
                PITCH
            } else {
                self.glyphs.entry(*character).or_insert_with(|| Glyph::of(*character)).advance
            }
        };
        let mut along = -characters.iter().map(&mut advance).sum::<f64>() / 2.0;
        for run in characters.chunk_by(|first, second| is_plain(first) && is_plain(second)) {
            if let Some(glyph) = self.glyphs.get(&run[0]) {
                let placed = |ring: &Vec<Point>| {
                    Line::ring(ring.iter().map(|at| label.place(along + at.x, at.y)).collect::<Vec<_>>())
                };
                let (rings, advance) = (glyph.rings.iter().map(placed).collect::<Vec<_>>(), glyph.advance);
                rings.iter().for_each(|ring| self.line(TEXT_PEN, ring));
                along += advance;
            } else {
                self.move_to(TEXT_PEN, label.place(along, 0.0));
                // Sizes are in centimetres, and a character is two thirds as wide as its pitch.
                let [width, height] = [PITCH / 1.5, CAPITALS].map(|ems| trimmed(ems * label.height / 10.0, 4));
                let (direction, text) = (if label.upright { "0,1" } else { "1,0" }, String::from_iter(run));
                self.commands += &format!("DI{direction};SI{width},{height};LB{text}{END_OF_TEXT};\n");
                along += PITCH * run.len() as f64;
            }
        }
    }
}
