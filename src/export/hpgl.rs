//! HP-GL for plotters: 40 steps to the millimetre, the length along x, and the header first.

use std::collections::{BTreeMap, HashMap};

use super::Machine;
use super::date::Date;
use super::drawing::{Drawing, DrawnPiece, Label};
use super::fonts::Glyph;
use super::layers::{Layer, Line};
use crate::geometry::{Point, point, ring_edges};
use crate::model::trimmed;

const STEPS_IN_A_MM: f64 = 40.0;
/// The pitch and the capitals' height that the plotter's own font is set to, in ems.
const PITCH: f64 = 0.66;
const CAPITALS: f64 = 0.7;
/// Ends a label.
const END_OF_TEXT: char = '\u{3}';
/// Ends a plot of ASTM D6959.
const FILE_SEPARATOR: char = '\u{1c}';
/// The plot goes along the roll in stretches of this length, so that the paper is not wound out and back.
const STRETCH_MM: f64 = 500.0;

pub(super) fn write(drawing: &Drawing, machine: &Machine) -> String {
    let (commands, pens) =
        if machine.plots_astm { (astm_header(), [1; 4]) } else { ("IN;DF;PA;\n".to_owned(), machine.pens) };
    let mut plot = Plot { commands, shift: point(drawing.leader, 0.0), pens, pen: 0, glyphs: HashMap::new() };
    drawing.header_labels.iter().for_each(|label| plot.label(label));

    let mut stretches: BTreeMap<i64, (Vec<_>, Vec<_>)> = BTreeMap::new();
    for (layer, line) in &drawing.guides {
        for (stretch, part) in parts_by_stretch(line) {
            stretches.entry(stretch).or_default().0.push((*layer, part));
        }
    }
    for piece in &drawing.pieces {
        stretches.entry(stretch_of(piece.label.centre.x)).or_default().1.push(piece);
    }
    for (guides, mut pieces) in stretches.into_values() {
        for layer in Layer::ALL {
            plot.layer(layer, &Vec::from_iter(guides.iter().filter(|it| it.0 == layer).map(|it| it.1.clone())));
        }
        pieces.sort_by(|a, b| a.label.centre.x.total_cmp(&b.label.centre.x));
        pieces.into_iter().for_each(|piece| plot.piece(piece));
    }
    let ending = if machine.plots_astm { FILE_SEPARATOR.to_string() } else { "SP0;PG;\n".to_owned() };
    format!("{}PU{};{ending}", plot.commands, plot.steps(point(drawing.length, 0.0)))
}

fn astm_header() -> String {
    let Date { day, hour, minute } = Date::now();
    let facts =
        format!("CO\"Author: Incertum\";\nCO\"Creation Date: {day}\";\nCO\"Creation Time: {hour:02}-{minute:02}\";");
    format!("IN;CO\"ASTMD6959-03\";\n{facts}\nPA;DT{END_OF_TEXT},1;LM0;\n")
}

fn stretch_of(x: f64) -> i64 {
    (x / STRETCH_MM).floor() as i64
}

/// The line, parted where it passes from one stretch to the next.
fn parts_by_stretch(line: &Line) -> Vec<(i64, Line)> {
    let mut corners = Vec::from_iter(line.points.first().copied());
    for (from, to) in ring_edges(&line.points).take(line.points.len() - usize::from(!line.closed)) {
        let borders = stretch_of(from.x.min(to.x)) + 1..=stretch_of(from.x.max(to.x));
        let mut shares = Vec::from_iter(borders.map(|border| (border as f64 * STRETCH_MM - from.x) / (to.x - from.x)));
        shares.sort_by(f64::total_cmp);
        corners.extend(shares.into_iter().map(|share| from + (to - from) * share).chain([to]));
    }
    let mut parts = Vec::<(i64, Line)>::new();
    for &[from, to] in corners.array_windows().filter(|[from, to]| from != to) {
        let stretch = stretch_of((from.x + to.x) / 2.0);
        match parts.last_mut().filter(|(last, _)| *last == stretch) {
            Some((_, part)) => part.points.push(to),
            None => parts.push((stretch, Line::open([from, to]))),
        }
    }
    parts
}

struct Plot {
    commands: String,
    /// Plotters draw nothing left of zero, where the header lies.
    shift: Point,
    /// For what is cut, the other marks, text, and the fabric's own lines.
    pens: [u8; 4],
    pen: u8,
    glyphs: HashMap<char, Glyph>,
}

impl Plot {
    fn pen_for(&self, layer: Layer) -> u8 {
        let [cut, marks, _, fabric] = self.pens;
        match layer {
            _ if layer.is_cut() => cut,
            Layer::DrillHoles | Layer::SewLines | Layer::InnerLines | Layer::Grain | Layer::MatchPoints => marks,
            _ => fabric,
        }
    }

    fn piece(&mut self, drawn: &DrawnPiece) {
        let piece = drawn.piece;
        for (key, text) in [('N', Some(&*piece.name)), ('S', piece.size.as_deref()), ('M', piece.material())] {
            if let Some(text) = text {
                self.comment(key, text);
            }
        }
        for layer in Layer::ALL {
            self.layer(layer, &drawn.lines(layer));
        }
        self.comment('L', "labels");
        self.label(&drawn.label);
    }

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
        lines.iter().for_each(|line| self.line(self.pen_for(layer), line));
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
                rings.iter().for_each(|ring| self.line(self.pens[2], ring));
                along += advance;
            } else {
                self.move_to(self.pens[2], label.place(along, 0.0));
                // Sizes are in centimetres, and a character is two thirds as wide as its pitch.
                let [width, height] = [PITCH / 1.5, CAPITALS].map(|ems| trimmed(ems * label.height / 10.0, 4));
                let (direction, text) = (if label.upright { "0,1" } else { "1,0" }, String::from_iter(run));
                self.commands += &format!("DI{direction};SI{width},{height};LB{text}{END_OF_TEXT};\n");
                along += PITCH * run.len() as f64;
            }
        }
    }
}
