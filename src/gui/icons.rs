//! Icons, drawn as shapes so that they depend on no font.

use egui::{Color32, Painter, Pos2, Response, Role, Sense, Shape, Stroke, Ui, Vec2, WidgetInfo, vec2};

use super::theme::{RADIUS, palette};

#[derive(Clone, Copy)]
pub(super) enum Icon {
    Play,
    Pause,
    StepBack,
    StepForward,
    Reset,
    Close,
    Tick,
    Warning,
}

impl Icon {
    /// About 12 points across.
    pub fn paint(self, painter: &Painter, centre: Pos2, colour: Color32) {
        let points = |offsets: &[(f32, f32)]| offsets.iter().map(|&(x, y)| centre + vec2(x, y)).collect::<Vec<_>>();
        let solid = |offsets: &[(f32, f32)]| {
            painter.add(Shape::convex_polygon(points(offsets), colour, Stroke::NONE));
        };
        let line = |offsets: &[(f32, f32)], width: f32| {
            painter.line(points(offsets), Stroke::new(width, colour));
        };
        match self {
            Self::Play => solid(&[(-3.5, -5.0), (5.0, 0.0), (-3.5, 5.0)]),
            Self::Pause => [-2.5, 2.5].into_iter().for_each(|x| line(&[(x, -5.0), (x, 5.0)], 3.0)),
            Self::StepBack => {
                solid(&[(4.0, -4.5), (4.0, 4.5), (-2.5, 0.0)]);
                line(&[(-3.5, -4.5), (-3.5, 4.5)], 1.5);
            }
            Self::StepForward => {
                solid(&[(-4.0, -4.5), (2.5, 0.0), (-4.0, 4.5)]);
                line(&[(3.5, -4.5), (3.5, 4.5)], 1.5);
            }
            Self::Reset => {
                let on_arc = |step: u8| (Vec2::angled(0.4 * f32::from(step) - 2.4) * 4.5).into();
                line(&(0..14).map(on_arc).collect::<Vec<_>>(), 1.3);
                solid(&[(-5.5, -5.5), (-1.0, -1.0), (-5.5, -1.0)]);
            }
            Self::Close => [-3.5, 3.5].into_iter().for_each(|x| line(&[(x, -3.5), (-x, 3.5)], 1.3)),
            Self::Tick => line(&[(-4.5, 0.0), (-1.5, 3.2), (4.5, -3.5)], 1.7),
            Self::Warning => {
                let triangle = points(&[(0.0, -5.5), (6.0, 5.0), (-6.0, 5.0)]);
                painter.add(Shape::closed_line(triangle, Stroke::new(1.1, colour)));
                line(&[(0.0, -1.8), (0.0, 1.4)], 1.3);
                line(&[(0.0, 2.3), (0.0, 3.6)], 1.3);
            }
        }
    }

    pub fn ui(self, ui: &mut Ui, colour: Color32) {
        let (rect, _) = ui.allocate_exact_size(vec2(14.0, 15.0), Sense::hover());
        self.paint(ui.painter(), rect.center(), colour);
    }

    /// `name` is the tooltip, and what a screen reader says.
    pub fn button_ui(self, ui: &mut Ui, name: &str) -> Response {
        let (rect, response) = ui.allocate_exact_size(Vec2::splat(22.0), Sense::click());
        response.widget_info(|| WidgetInfo::labeled(Role::Button, ui.is_enabled(), name));
        if response.hovered() || response.has_focus() {
            ui.painter().rect_filled(rect, RADIUS, palette(ui).control_hovered);
        }
        self.paint(ui.painter(), rect.center(), palette(ui).text);
        response.on_hover_text(name)
    }
}
