//! Where a sheet is shown, and its outline, holes, flaws and grain are clicked.

use std::sync::Arc;

use egui::{Button, Color32, ColorImage, Key, Painter, Pos2, Rect, Response, Role, Sense, Ui, WidgetInfo, vec2};

use super::photo::Photo;
use crate::geometry::{Bounds, Outline, Perspective, Point, Pose, norm, point, ring_contains};
use crate::gui::draw::{Camera, RULER, View, paint_area, paint_flaw, paint_rulers, round_step};
use crate::gui::fields::length_ui;
use crate::gui::theme::{RADIUS, SMALL, palette};
use crate::gui::widgets::{primary_button, small};
use crate::gui::wording::Units;
use crate::model::{Sheet, SheetId, Unit};

/// The grid that a new outline is drawn on at first, and the rectangle that a photograph is taken to show: A4.
const GRID_MM: Point = point(2000.0, 1500.0);
const USUAL_REFERENCE_MM: Point = point(297.0, 210.0);
/// A click within so many points of the first corner closes the figure.
const CLOSING_REACH: f32 = 8.0;
/// On the grid, corners snap to the roundest step that is at least so many points, and its lines lie ten steps apart.
const LEAST_POINTS_IN_A_STEP: f64 = 3.0;
const TRACE: Color32 = Color32::from_rgb(0xff, 0x30, 0xa0);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Figure {
    Outline,
    Hole,
    Flaw,
    Grain,
    /// The rectangle of known size on a photograph.
    Reference,
}

#[derive(Default)]
pub(super) struct Board {
    pub camera: Camera,
    /// What is being clicked, and its points so far.
    figure: Option<Figure>,
    points: Vec<Point>,
    photo: Option<Photo>,
    /// Whether the new outline is traced over that.
    traces: bool,
    is_reference_refused: bool,
}

impl Board {
    pub fn is_drawing(&self) -> bool {
        self.figure.is_some()
    }

    pub fn has_corners(&self) -> bool {
        !self.points.is_empty()
    }

    pub fn draw_on_grid(&mut self) {
        self.begin(Figure::Outline, false);
    }

    pub fn let_go(&mut self) {
        (self.figure, self.traces, self.is_reference_refused) = (None, false, false);
        self.points.clear();
    }

    /// Begins on a photograph that is new.
    pub fn take_photo(&mut self, ui: &Ui, image: Option<&Arc<ColorImage>>, units: Units) {
        if let Some(image) = image.filter(|image| self.photo.as_ref().is_none_or(|own| !Arc::ptr_eq(&own.image, image)))
        {
            let usual = USUAL_REFERENCE_MM * Unit::Mm.convert(1.0, units.job);
            self.photo = Some(Photo::new(ui, image, self.photo.as_ref().map_or(usual, |earlier| earlier.reference)));
            self.begin(Figure::Reference, true);
        }
    }

    /// The outline that was just finished becomes this sheet.
    pub fn keep_photo_for(&mut self, sheet: SheetId) {
        if let Some(photo) = &mut self.photo {
            photo.traced.retain(|&earlier| earlier != sheet);
            photo.traced.extend(self.traces.then_some(sheet));
        }
    }

    fn begin(&mut self, figure: Figure, traces: bool) {
        self.let_go();
        (self.figure, self.traces) = (Some(figure), traces);
        if matches!(figure, Figure::Outline | Figure::Reference) {
            self.camera.fit();
        }
    }

    /// Returns a figure once it is finished.
    pub fn ui(&mut self, ui: &mut Ui, sheet: Option<&mut Sheet>, units: Units) -> Option<(Figure, Vec<Point>)> {
        let mut is_finished = self.tools_ui(ui, sheet.is_some(), units);
        let mut sheet = sheet.filter(|_| !matches!(self.figure, Some(Figure::Outline | Figure::Reference)));
        let (canvas, painter) = ui.allocate_painter(ui.available_size(), Sense::click_and_drag());
        canvas.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "The sheet"));
        let is_traced = |photo: &&Photo| self.traces || sheet.as_ref().is_some_and(|it| photo.traced.contains(&it.id));
        let photo = self.photo.as_ref().filter(is_traced);
        let grid = Bounds::of([Point::zero(), GRID_MM * Unit::Mm.convert(1.0, units.job)]);
        let bounds = sheet.as_ref().map(|sheet| sheet.outline.bounds()).or(photo.map(Photo::bounds)).unwrap_or(grid);
        let room = Rect::from_min_max(canvas.rect.min + vec2(RULER, RULER), canvas.rect.max).shrink(18.0);
        let view = self.camera.steer_without_refitting(ui, &canvas, View::fitting(bounds, room));
        let step =
            units.shown.convert(round_step(units.shown_from_job(LEAST_POINTS_IN_A_STEP / view.scale)), units.job);

        painter.rect_filled(canvas.rect, RADIUS, palette(ui).canvas);
        photo.inspect(|photo| photo.paint(&painter, view));
        sheet.as_deref().inspect(|sheet| paint_sheet(ui, &painter, view, sheet, photo.is_some()));
        let step = (photo.is_none() && self.is_drawing()).then_some(step);
        step.inspect(|step| paint_grid(ui, &painter, view, 10.0 * step));
        let pointed = |at: Pos2| {
            let at = view.fabric_from_screen(at);
            step.map_or(at, |step| point((at.x / step).round(), (at.y / step).round()) * step)
        };
        self.paint_figure(ui, &painter, view, canvas.hover_pos().map(pointed), units);
        if self.figure != Some(Figure::Reference) {
            paint_rulers(ui, canvas.rect, view, units);
        }

        if let Some(at) = canvas.interact_pointer_pos().filter(|_| canvas.clicked()) {
            is_finished |= self.is_finished_by_click(at, pointed(at), view);
        }
        if let Some(sheet) = sheet.as_mut().filter(|_| !self.is_drawing()) {
            removal_ui(&canvas, view, sheet);
        }
        self.figure.filter(|_| is_finished).map(|figure| (figure, self.points.clone()))
    }

    fn is_finished_by_click(&mut self, on_screen: Pos2, at: Point, view: View) -> bool {
        let is_near = |corner: &Point| view.screen_from_fabric(*corner).distance(on_screen) <= CLOSING_REACH;
        match self.figure {
            None => return false,
            Some(Figure::Reference) if self.points.len() == 4 => return false,
            Some(Figure::Reference | Figure::Grain) => {}
            Some(_) if self.points.len() >= 3 && is_near(&self.points[0]) => return true,
            Some(_) => {}
        }
        if self.points.last() != Some(&at) {
            self.points.push(at);
        }
        self.figure == Some(Figure::Grain) && self.points.len() == 2
    }

    /// Returns whether the user has finished the figure.
    fn tools_ui(&mut self, ui: &mut Ui, has_sheet: bool, units: Units) -> bool {
        ui.label(small(ui, self.hint(has_sheet)));
        let row = ui.horizontal(|ui| {
            let Some(figure) = self.figure else {
                for (figure, title) in
                    [(Figure::Hole, "Draw a hole"), (Figure::Flaw, "Draw a flaw"), (Figure::Grain, "Point the grain")]
                {
                    if ui.add_enabled(has_sheet, Button::new(title)).clicked() {
                        self.begin(figure, false);
                    }
                }
                let is_straight = self.photo.as_ref().is_some_and(|photo| photo.perspective.is_some());
                if is_straight && ui.button("Trace another from the photo").clicked() {
                    self.begin(Figure::Outline, true);
                }
                return false;
            };
            let is_pressed = |ui: &Ui, key| {
                ui.memory(|memory| memory.focused().is_none()) && ui.input(|input| input.key_pressed(key))
            };
            let mut is_finished = false;
            if figure == Figure::Reference {
                self.reference_ui(ui, units);
            } else if figure != Figure::Grain {
                let can_finish = self.points.len() >= 3;
                is_finished = ui.add_enabled(can_finish, primary_button("Finish")).clicked()
                    || can_finish && is_pressed(ui, Key::Enter);
            }
            if ui.add_enabled(self.has_corners(), Button::new("Take back a corner")).clicked()
                || is_pressed(ui, Key::Backspace)
            {
                self.points.pop();
                self.is_reference_refused = false;
            }
            if ui.button("Cancel").clicked() {
                self.let_go();
            }
            is_finished
        });
        row.inner
    }

    fn reference_ui(&mut self, ui: &mut Ui, units: Units) {
        let Some(photo) = &mut self.photo else { return };
        ui.label("From 1 to 2");
        length_ui(ui, &mut photo.reference.x, units).accessible_name("From corner 1 to 2");
        ui.label("2 to 3");
        length_ui(ui, &mut photo.reference.y, units).accessible_name("From corner 2 to 3");
        let corners = <[Point; 4]>::try_from(self.points.as_slice()).ok();
        if ui.add_enabled(corners.is_some(), primary_button("Straighten")).clicked() {
            photo.perspective = corners.and_then(|corners| Perspective::of_rectangle(corners, photo.reference));
            match photo.perspective {
                Some(_) => self.begin(Figure::Outline, true),
                None => self.is_reference_refused = true,
            }
        }
    }

    fn hint(&self, has_sheet: bool) -> &'static str {
        match self.figure {
            _ if self.is_reference_refused => {
                "Those corners cross or lie nearly in a line, or a side is zero. Take them back, and click round a rectangle."
            }
            None if has_sheet => "The arrow is the grain. Right-click a hole or a flaw to remove it.",
            None => "Add the cloth that you have in hand.",
            Some(Figure::Reference) => {
                "Click in order round the four corners of a rectangle that lies flat with the cloth, the larger the better, and type its sides."
            }
            Some(Figure::Grain) => "Click two points along the grain, the second in the direction of the nap.",
            Some(Figure::Outline) if self.traces => {
                "Click round the cloth, a little inside its edge, and then the first corner again."
            }
            Some(_) => "Click its corners in order, and then the first again.",
        }
    }

    fn paint_figure(&self, ui: &Ui, painter: &Painter, view: View, pointer: Option<Point>, units: Units) {
        let Some(figure) = self.figure else { return };
        let pointer = pointer.filter(|_| figure != Figure::Reference || self.points.len() < 4);
        painter.line(view.line(&Vec::from_iter(self.points.iter().copied().chain(pointer))), (1.5, TRACE));
        for (number, at) in (1..).zip(view.line(&self.points)) {
            painter.circle(at, if number == 1 { 5.0 } else { 3.0 }, Color32::WHITE, (1.5, TRACE));
            if figure == Figure::Reference {
                painter.text(
                    at + vec2(8.0, -6.0),
                    egui::Align2::LEFT_BOTTOM,
                    number,
                    egui::FontId::proportional(16.0),
                    TRACE,
                );
            }
        }
        if let Some(at) = pointer.filter(|_| figure != Figure::Reference) {
            let side =
                self.points.last().map_or(String::new(), |&last| format!(", side {}", units.length(norm(at - last))));
            let text = format!("{} along, {} across{side}", units.length(at.x), units.length(at.y));
            painter.text(
                painter.clip_rect().right_bottom() - vec2(8.0, 6.0),
                egui::Align2::RIGHT_BOTTOM,
                text,
                SMALL,
                palette(ui).strong,
            );
        }
    }
}

fn removal_ui(canvas: &Response, view: View, sheet: &mut Sheet) {
    if let Some(at) = canvas.interact_pointer_pos().filter(|_| canvas.secondary_clicked()) {
        let is_missed = |ring: &Outline| !ring_contains(ring.points(), view.fabric_from_screen(at));
        sheet.holes.retain(is_missed);
        sheet.flaws.retain(is_missed);
    }
}

fn paint_sheet(ui: &Ui, painter: &Painter, view: View, sheet: &Sheet, is_over_photo: bool) {
    let (fill, edge) =
        if is_over_photo { (Color32::from_white_alpha(30), TRACE) } else { (palette(ui).fabric, palette(ui).weak) };
    let holes = Vec::from_iter(sheet.holes.iter().map(|hole| hole.points().to_vec()));
    paint_area(painter, view, sheet.outline.points(), &holes, fill, edge);
    sheet.flaws.iter().for_each(|flaw| paint_flaw(ui, painter, view, flaw.points()));
    let way = Pose::turned(false, sheet.grain_deg).apply(point(70.0, 0.0));
    let (middle, way) = (view.screen_from_fabric(sheet.outline.bounds().centre()), vec2(way.x as f32, -way.y as f32));
    painter.arrow(middle - way / 2.0, way, (2.0, palette(ui).accent));
}

fn paint_grid(ui: &Ui, painter: &Painter, view: View, step: f64) {
    let (rect, stroke) = (painter.clip_rect(), (1.0, palette(ui).weak.gamma_multiply(0.25)));
    let (low, high) = (view.fabric_from_screen(rect.left_bottom()), view.fabric_from_screen(rect.right_top()));
    let lines = |from: f64, to: f64| {
        ((from / step).ceil() as i64..=(to / step).floor() as i64).map(move |line| line as f64 * step)
    };
    for x in lines(low.x, high.x) {
        painter.vline(view.screen_from_fabric(point(x, 0.0)).x, rect.y_range(), stroke);
    }
    for y in lines(low.y, high.y) {
        painter.hline(rect.x_range(), view.screen_from_fabric(point(0.0, y)).y, stroke);
    }
}
