//! Text that can be searched and copied: ASCII in Helvetica, which every reader has, and all other characters in
//! embedded fonts that are built from the system's glyphs.

use std::collections::HashMap;

use pdf_writer::types::{FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Name, Pdf, Rect, Ref, Str};

use super::canvas::{Canvas, trace};
use crate::export::drawing::Label;
use crate::export::fonts::Glyph;
use crate::export::layers::Line;
use crate::geometry::{Point, point};

/// Helvetica's advances from the space to the tilde, in thousandths of an em.
const HELVETICA: [u16; 95] = [
    278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556, 556, 556, 556, 556,
    556, 556, 556, 278, 278, 584, 584, 584, 556, 1015, 667, 667, 722, 722, 667, 611, 778, 722, 278, 500, 667, 556, 833,
    722, 778, 667, 778, 722, 667, 611, 722, 667, 944, 667, 667, 611, 278, 278, 278, 469, 556, 333, 556, 556, 500, 556,
    556, 278, 556, 556, 222, 222, 500, 222, 833, 556, 556, 556, 556, 333, 500, 278, 556, 500, 722, 500, 500, 500, 334,
    260, 334, 584,
];
/// An embedded font holds this many characters, with codes from 1.
const FONT_CAPACITY: usize = 255;
const GLYPH_UNITS_IN_AN_EM: f64 = 1000.0;

#[derive(Default)]
pub(super) struct Typesetter {
    embedded: Vec<(char, Glyph)>,
    index_of: HashMap<char, usize>,
}

/// A character's font (0 for Helvetica), its code there, and its advance in ems.
#[derive(Clone, Copy)]
struct Sort {
    font: usize,
    code: u8,
    advance: f64,
}

impl Typesetter {
    pub fn label(&mut self, canvas: &mut Canvas, label: &Label) {
        let start = label.place(-self.width(&label.text, 1.0) / 2.0, 0.0);
        let along = if label.upright { point(0.0, label.height) } else { point(label.height, 0.0) };
        self.set(canvas, &label.text, start, along);
    }

    /// One level line from `start`, made smaller than `height` if it would be wider than `room`.
    pub fn line(&mut self, canvas: &mut Canvas, text: &str, start: Point, height: f64, room: f64) {
        let height = height.min(room / self.width(text, 1.0));
        self.set(canvas, text, start, point(height, 0.0));
    }

    pub fn width(&mut self, text: &str, height: f64) -> f64 {
        text.chars().map(|character| self.sort(character).advance).sum::<f64>() * height
    }

    /// Writes the dictionary of all fonts that were used.
    pub fn write_fonts(&self, pdf: &mut Pdf, dictionary: Ref, next_id: &mut Ref) {
        let mut fonts = vec![write_helvetica(pdf, next_id)];
        fonts.extend(self.embedded.chunks(FONT_CAPACITY).map(|glyphs| write_embedded(pdf, glyphs, next_id)));
        let mut dictionary = pdf.indirect(dictionary).dict();
        for (index, id) in fonts.into_iter().enumerate() {
            dictionary.pair(Name(font_name(index).as_bytes()), id);
        }
    }

    /// `along` is one em in the direction of reading.
    fn set(&mut self, canvas: &mut Canvas, text: &str, start: Point, along: Point) {
        let sorts: Vec<Sort> = text.chars().map(|character| self.sort(character)).collect();
        let matrix = [along.x, along.y, -along.y, along.x, start.x, start.y].map(|value| value as f32);
        canvas.content.begin_text().set_text_matrix(matrix);
        for run in sorts.chunk_by(|first, second| first.font == second.font) {
            let codes: Vec<u8> = run.iter().map(|sort| sort.code).collect();
            canvas.content.set_font(Name(font_name(run[0].font).as_bytes()), 1.0).show(Str(&codes));
        }
        canvas.content.end_text();
    }

    fn sort(&mut self, character: char) -> Sort {
        let character = if character.is_control() { ' ' } else { character };
        if let Some(&advance) = HELVETICA.get(character as usize - ' ' as usize) {
            return Sort { font: 0, code: character as u8, advance: f64::from(advance) / 1000.0 };
        }
        let index = *self.index_of.entry(character).or_insert_with(|| {
            self.embedded.push((character, Glyph::of(character)));
            self.embedded.len() - 1
        });
        Sort {
            font: 1 + index / FONT_CAPACITY,
            code: (1 + index % FONT_CAPACITY) as u8,
            advance: self.embedded[index].1.advance,
        }
    }
}

fn font_name(index: usize) -> String {
    format!("F{index}")
}

/// PDF 2.0 requires the widths and the descriptor even of a font that every reader has.
fn write_helvetica(pdf: &mut Pdf, next_id: &mut Ref) -> Ref {
    let (id, descriptor, name) = (next_id.bump(), next_id.bump(), Name(b"Helvetica"));
    pdf.type1_font(id)
        .base_font(name)
        .encoding_predefined(Name(b"WinAnsiEncoding"))
        .first_char(b' ')
        .last_char(b'~')
        .widths(HELVETICA.map(f32::from))
        .font_descriptor(descriptor);
    pdf.font_descriptor(descriptor)
        .name(name)
        .flags(FontFlags::NON_SYMBOLIC)
        .bbox(Rect::new(-166.0, -225.0, 1000.0, 931.0))
        .italic_angle(0.0)
        .ascent(718.0)
        .descent(-207.0)
        .cap_height(718.0)
        .stem_v(84.0);
    id
}

/// A Type 3 font, whose glyphs are ordinary paths.
fn write_embedded(pdf: &mut Pdf, glyphs: &[(char, Glyph)], next_id: &mut Ref) -> Ref {
    let units = |ems: f64| (ems * GLYPH_UNITS_IN_AN_EM).round() as f32;
    let system = SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };
    let mut characters = UnicodeCmap::<u8>::new(Name(b"Custom"), system);
    let mut procedures = Vec::new();
    for (code, (character, glyph)) in (1..=u8::MAX).zip(glyphs) {
        characters.pair(code, *character);
        let mut content = Content::new();
        content.start_color_glyph(units(glyph.advance));
        for ring in &glyph.rings {
            trace(&mut content, &Line::ring(ring.iter().map(|&at| at * GLYPH_UNITS_IN_AN_EM).collect::<Vec<_>>()));
        }
        if !glyph.rings.is_empty() {
            content.fill_nonzero();
        }
        let id = next_id.bump();
        pdf.stream(id, &content.finish());
        procedures.push((format!("g{code}"), id));
    }

    let (id, to_unicode) = (next_id.bump(), next_id.bump());
    pdf.stream(to_unicode, &characters.finish());
    let mut font = pdf.type3_font(id);
    let em = (1.0 / GLYPH_UNITS_IN_AN_EM) as f32;
    font.bbox(Rect::new(units(-0.5), units(-0.5), units(1.5), units(1.2)))
        .matrix([em, 0.0, 0.0, em, 0.0, 0.0])
        .to_unicode(to_unicode);
    font.first_char(1).last_char(glyphs.len() as u8).widths(glyphs.iter().map(|(_, glyph)| units(glyph.advance)));
    font.char_procs().pairs(procedures.iter().map(|(name, id)| (Name(name.as_bytes()), *id)));
    font.encoding_custom().differences().consecutive(1, procedures.iter().map(|(name, _)| Name(name.as_bytes())));
    id
}
