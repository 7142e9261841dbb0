//! From the fabric, where y points up, to the screen.

use egui::{Pos2, Rect, Response, Ui, pos2};

use crate::geometry::{Bounds, Point, point};

/// How far the user may zoom, as multiples of the scale at which everything fits.
const ZOOM_RANGE: (f64, f64) = (0.2, 2000.0);
const ZOOM_A_SCROLLED_POINT: f32 = 0.004;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::gui) struct View {
    /// Points on the screen for one of the job's units.
    pub scale: f64,
    /// Where the fabric's (0, 0) lies on the screen.
    origin: Point,
}

impl View {
    pub fn fitting(bounds: Bounds, rect: Rect) -> Self {
        let size = bounds.size();
        let scale = (f64::from(rect.width().max(1.0)) / size.x).min(f64::from(rect.height().max(1.0)) / size.y);
        if scale.is_normal() && scale > 0.0 {
            Self::pinning(bounds.centre(), rect.center(), scale)
        } else {
            Self::pinning(Point::zero(), rect.center(), 1.0)
        }
    }

    /// The view of this scale in which `on_fabric` lies at `on_screen`.
    pub fn pinning(on_fabric: Point, on_screen: Pos2, scale: f64) -> Self {
        Self { scale, origin: point(on_screen.x.into(), on_screen.y.into()) - point(on_fabric.x, -on_fabric.y) * scale }
    }

    pub fn screen_from_fabric(self, at: Point) -> Pos2 {
        pos2((self.origin.x + at.x * self.scale) as f32, (self.origin.y - at.y * self.scale) as f32)
    }

    pub fn fabric_from_screen(self, at: Pos2) -> Point {
        point(f64::from(at.x) - self.origin.x, self.origin.y - f64::from(at.y)) / self.scale
    }

    pub fn rect(self, bounds: Bounds) -> Rect {
        Rect::from_two_pos(self.screen_from_fabric(bounds.min), self.screen_from_fabric(bounds.max))
    }

    pub fn line(self, points: &[Point]) -> Vec<Pos2> {
        points.iter().map(|&at| self.screen_from_fabric(at)).collect()
    }
}

/// Fits what is shown until the user pans or zooms.
#[derive(Default)]
pub(in crate::gui) struct Camera {
    moved: Option<View>,
}

impl Camera {
    pub fn fit(&mut self) {
        self.moved = None;
    }

    pub fn is_fitting(&self) -> bool {
        self.moved.is_none()
    }

    /// Dragging pans, the wheel or a pinch zooms about the pointer, and a double click fits.
    pub fn steer(&mut self, ui: &Ui, canvas: &Response, fitted: View) -> View {
        if canvas.double_clicked() {
            self.fit();
        }
        self.steer_without_refitting(ui, canvas, fitted)
    }

    /// For a canvas on which quick clicks mean something else.
    pub fn steer_without_refitting(&mut self, ui: &Ui, canvas: &Response, fitted: View) -> View {
        let Some(pointer) = canvas.hover_pos().or(canvas.interact_pointer_pos()) else {
            return self.moved.unwrap_or(fitted);
        };
        let (scroll, pinch) = ui.input(|input| (input.smooth_scroll_delta(), input.zoom_delta()));
        let zoom = pinch * (scroll.y * ZOOM_A_SCROLLED_POINT).exp();
        let pan = canvas.drag_delta() + egui::vec2(scroll.x, 0.0);
        if zoom != 1.0 || pan != egui::Vec2::ZERO {
            let view = self.moved.unwrap_or(fitted);
            let scale = (view.scale * f64::from(zoom)).clamp(fitted.scale * ZOOM_RANGE.0, fitted.scale * ZOOM_RANGE.1);
            self.moved = Some(View::pinning(view.fabric_from_screen(pointer), pointer + pan, scale));
        }
        self.moved.unwrap_or(fitted)
    }
}
