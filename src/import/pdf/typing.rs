//! The operators that set text, and where they put each letter.

use std::rc::Rc;

use geo::AffineTransform;

use super::font::Font;
use super::page::{Letter, Page};
use super::tokens::Operand;
use crate::geometry::{Bounds, norm, point};

/// The part of the graphics state that is about text.
#[derive(Clone, Default)]
pub(super) struct Lettering {
    pub font: Rc<Font>,
    pub size: f64,
    letter_spacing: f64,
    word_spacing: f64,
    /// Added to a horizontal scale of 1.
    stretch: f64,
    leading: f64,
}

#[derive(Default)]
pub(super) struct Cursor {
    line: AffineTransform,
    /// From the start of the line.
    advance: f64,
}

/// Where letters go.
pub(super) struct Paper<'a> {
    pub page: &'a mut Page,
    pub mm_from_user: &'a AffineTransform,
    pub clip: Bounds,
    pub layer: &'a Rc<str>,
}

/// From the order in which a PDF lists a matrix.
pub(super) fn matrix([a, b, c, d, e, f]: [f64; 6]) -> AffineTransform {
    AffineTransform::new(a, c, e, b, d, f)
}

impl Cursor {
    /// Carries out the operator if it moves the cursor or sets spacing, and tells whether it shows text.
    pub fn follow(&mut self, operator: &[u8], numbers: &[f64], lettering: &mut Lettering) -> bool {
        match (operator, numbers) {
            (b"BT", _) => *self = Self::default(),
            (b"Tm", &[a, b, c, d, e, f]) => *self = Self { line: matrix([a, b, c, d, e, f]), advance: 0.0 },
            (b"Td", &[x, y]) => self.new_line(x, y),
            (b"TD", &[x, y]) => {
                lettering.leading = -y;
                self.new_line(x, y);
            }
            (b"T*" | b"'", _) => self.new_line(0.0, -lettering.leading),
            (b"\"", &[words, letters]) => {
                (lettering.word_spacing, lettering.letter_spacing) = (words, letters);
                self.new_line(0.0, -lettering.leading);
            }
            (b"Tc", &[spacing]) => lettering.letter_spacing = spacing,
            (b"Tw", &[spacing]) => lettering.word_spacing = spacing,
            (b"Tz", &[percent]) => lettering.stretch = percent / 100.0 - 1.0,
            (b"TL", &[leading]) => lettering.leading = leading,
            _ => {}
        }
        matches!(operator, b"Tj" | b"TJ" | b"'" | b"\"")
    }

    fn new_line(&mut self, x: f64, y: f64) {
        *self = Self { line: AffineTransform::translate(x, y).compose(&self.line), advance: 0.0 };
    }

    pub fn show(&mut self, operands: &[Operand], lettering: &Lettering, paper: Paper) {
        let (mm_from_text, stretch) = (self.line.compose(paper.mm_from_user), 1.0 + lettering.stretch);
        let step = |x, y| mm_from_text.apply(point(x, y)) - mm_from_text.apply(point(0.0, 0.0));
        let (em, height) = (step(lettering.size * stretch, 0.0), norm(step(0.0, lettering.size)));
        let is_legible = [norm(em), height].iter().all(|mm| (0.01..1e4).contains(mm));
        let is_kerned = operands.first() == Some(&Operand::Open);
        for operand in operands {
            let text = match operand {
                Operand::Text(text) => text,
                Operand::Number(back) if is_kerned => {
                    self.advance -= back / 1000.0 * lettering.size * stretch;
                    continue;
                }
                _ => continue,
            };
            for glyph in lettering.font.glyphs(text) {
                let at = mm_from_text.apply(point(self.advance, 0.0));
                let spacing = lettering.letter_spacing + if glyph.is_space { lettering.word_spacing } else { 0.0 };
                self.advance += (glyph.width * lettering.size + spacing) * stretch;
                if !is_legible || !paper.clip.grown(height).contains(at) {
                    continue;
                }
                let (along, width, layer) = (em / norm(em), glyph.width * norm(em), paper.layer.clone());
                match glyph.text {
                    Some(text) => paper.page.letters.push(Letter { text, at, along, width, height, layer }),
                    None => paper.page.unknown_letters += 1,
                }
            }
        }
    }
}
