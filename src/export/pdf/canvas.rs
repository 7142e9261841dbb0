//! Draws in millimetres, with y up.

use pdf_writer::types::LineJoinStyle;
use pdf_writer::{Content, Name};

use crate::export::layers::Line;
use crate::geometry::{Bounds, Point};

/// Drawn once, and shown on any number of pages.
pub(super) struct Picture {
    pub name: String,
}

pub(super) struct Canvas {
    pub content: Content,
}

impl Canvas {
    pub fn new() -> Self {
        let mut content = Content::new();
        content.set_line_join(LineJoinStyle::RoundJoin);
        Self { content }
    }

    /// `dash` is the length of a dash, for a broken line.
    pub fn set_pen(&mut self, colour: [u8; 3], thickness: f64, dash: Option<f64>) {
        let [red, green, blue] = colour.map(|part| f32::from(part) / 255.0);
        let pattern = dash.into_iter().flat_map(|dash| [dash as f32, 0.6 * dash as f32]);
        self.content.set_stroke_rgb(red, green, blue).set_line_width(thickness as f32).set_dash_pattern(pattern, 0.0);
    }

    pub fn stroke(&mut self, line: &Line) {
        trace(&mut self.content, line);
        self.content.stroke();
    }

    /// Fills what the rings enclose with a light tint.
    pub fn tint(&mut self, rings: &[Line]) {
        self.content.save_state().set_fill_rgb(0.86, 0.91, 0.96);
        rings.iter().for_each(|ring| trace(&mut self.content, ring));
        self.content.fill_even_odd().restore_state();
    }

    /// Shows the picture with its (0, 0) at `origin`.
    pub fn show(&mut self, picture: &Picture, origin: Point, scale: f64) {
        let matrix = [scale, 0.0, 0.0, scale, origin.x, origin.y].map(|value| value as f32);
        self.content.save_state().transform(matrix).x_object(Name(picture.name.as_bytes())).restore_state();
    }

    /// Draws with all that lies outside `frame` hidden.
    pub fn within(&mut self, frame: Bounds, draw: impl FnOnce(&mut Self)) {
        self.content.save_state();
        trace(&mut self.content, &Line::rectangle(frame.min, frame.max));
        self.content.clip_nonzero().end_path();
        draw(self);
        self.content.restore_state();
    }
}

pub(super) fn trace(content: &mut Content, line: &Line) {
    for (index, at) in line.points.iter().enumerate() {
        let (x, y) = (at.x as f32, at.y as f32);
        if index == 0 {
            content.move_to(x, y)
        } else {
            content.line_to(x, y)
        };
    }
    if line.closed {
        content.close_path();
    }
}
