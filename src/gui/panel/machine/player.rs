//! Plays the cutter's path over the marker on view.

use std::sync::Arc;
use std::thread::JoinHandle;

use egui::{Color32, Painter, Pos2, Role, Sense, Shape, Slider, Ui, WidgetInfo};

use crate::export::Machine;
use crate::export::drawing::Drawing;
use crate::export::knife::{Move, cut_and_travel, knife_path, moves};
use crate::geometry::Point;
use crate::gui::draw::{Camera, Cloth, Detail, Look, PiecePainter, View};
use crate::gui::pace::{request_next_frame, seconds_of_frame};
use crate::gui::theme::{RADIUS, palette};
use crate::gui::widgets::{figure_ui, placeholder_ui, segments_ui};
use crate::gui::workspace::Workspace;
use crate::model::Marker;
use crate::project::CheckedMarker;

const CUT: Color32 = Color32::from_rgb(0xd0, 0x30, 0x20);
const CLOTH: Color32 = Color32::from_gray(0xd8);
const SPEEDS: [(f64, &str); 3] = [(1.0, "1×"), (10.0, "10×"), (50.0, "50×")];

pub(super) struct Player {
    /// What the path is for, or is being planned for.
    subject: Option<(Arc<Marker>, Machine)>,
    planning: Option<JoinHandle<Vec<Move>>>,
    moves: Vec<Move>,
    /// Infinite once the whole path is shown.
    seconds: f64,
    is_playing: bool,
    speed: f64,
    camera: Camera,
}

impl Default for Player {
    fn default() -> Self {
        let (subject, planning, moves, camera) = Default::default();
        Self { subject, planning, moves, seconds: f64::INFINITY, is_playing: false, speed: 10.0, camera }
    }
}

impl Player {
    pub fn ui(&mut self, ui: &mut Ui, machine: &Machine, workspace: &Workspace) {
        let Some(checked) = workspace.marker().filter(|checked| checked.breach().is_none()) else {
            return placeholder_ui(ui, "The cutter's path is shown here once the lay has a valid marker.", |_| ());
        };
        self.plan(ui, checked, machine);
        let whole = self.moves.last().map_or(0.0, |last| last.ends_at_seconds);
        if self.is_playing {
            self.seconds += self.speed * seconds_of_frame(ui);
            self.is_playing = self.seconds < whole;
            request_next_frame(ui);
        }
        ui.horizontal(|ui| {
            let [cut, travel] = cut_and_travel(&self.moves).map(|mm| workspace.cloth().show(mm, 1));
            figure_ui(ui, "Cut", &cut, 110.0).on_hover_text("With the knife down, in red");
            figure_ui(ui, "Travel", &travel, 110.0).on_hover_text("With the knife raised, in blue");
            figure_ui(ui, "Estimated time", &clock(whole), 110.0).on_hover_text("By the speeds on the left");
        });
        self.controls_ui(ui, whole);

        let (canvas, painter) = ui.allocate_painter(ui.available_size(), Sense::click_and_drag());
        canvas.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "The cutter's path"));
        painter.rect_filled(canvas.rect, RADIUS, palette(ui).canvas);
        let (job, marker) = (checked.job(), checked.marker());
        let cloth = Cloth::under(marker, job);
        let view = self.camera.steer(ui, &canvas, View::fitting(cloth.bounds(), canvas.rect.shrink(14.0)));
        cloth.paint(ui, &painter, view);
        let pieces = marker.placements.iter().map(|placed| (*placed, Look::from(CLOTH)));
        PiecePainter { painter: &painter, sprites: &workspace.sprites, job }.paint(view, Detail::Marks, pieces);
        self.paint_path(&painter, |mm| view.screen_from_fabric(mm / job.unit.in_mm()), palette(ui).accent);
    }

    /// On another thread, and one path at a time.
    fn plan(&mut self, ui: &Ui, checked: &CheckedMarker, machine: &Machine) {
        if let Some(done) = self.planning.take_if(|thread| thread.is_finished()) {
            self.moves = done.join().unwrap_or_default();
        }
        let is_current =
            self.subject.as_ref().is_some_and(|it| Arc::ptr_eq(&it.0, checked.marker()) && it.1 == *machine);
        if !is_current && self.planning.is_none() {
            let (checked, machine) = (checked.clone(), machine.clone());
            self.subject = Some((Arc::clone(checked.marker()), machine.clone()));
            self.planning = Some(std::thread::spawn(move || {
                moves(&knife_path(&Drawing::new(checked.job(), checked.marker(), None), &machine), &machine)
            }));
        }
        if self.planning.is_some() {
            request_next_frame(ui);
        }
    }

    fn controls_ui(&mut self, ui: &mut Ui, whole: f64) {
        ui.horizontal(|ui| {
            let title = if self.is_playing { "Pause the path" } else { "Play the path" };
            if ui.add(egui::Button::new(title).min_size(egui::vec2(110.0, 0.0))).clicked() {
                self.is_playing = !self.is_playing;
                self.seconds = if self.seconds < whole { self.seconds } else { 0.0 };
            }
            self.speed = segments_ui(ui, Some(self.speed), &SPEEDS).unwrap_or(self.speed);
            let mut seconds = self.seconds.min(whole);
            ui.spacing_mut().slider_width = ui.available_width() - 90.0;
            if ui
                .add(Slider::new(&mut seconds, 0.0..=whole).show_value(false))
                .accessible_name("Time along the path")
                .changed()
            {
                self.seconds = seconds;
            }
            ui.label(clock(seconds));
        });
    }

    fn paint_path(&self, painter: &Painter, on_screen: impl Fn(Point) -> Pos2, travel: Color32) {
        let done = self.moves.partition_point(|it| it.ends_at_seconds <= self.seconds);
        let under_way = self.moves.get(done).map(|&next| {
            let began = done.checked_sub(1).map_or(0.0, |last| self.moves[last].ends_at_seconds);
            let share = (self.seconds - began) / (next.ends_at_seconds - began);
            Move { to: next.from + (next.to - next.from) * share, ..next }
        });
        for run in self.moves[..done].chunk_by(|a, b| a.cuts == b.cuts).chain([under_way.as_slice()]) {
            let Some(first) = run.first() else { continue };
            let mut line = Vec::from_iter([first.from].into_iter().chain(run.iter().map(|it| it.to)).map(&on_screen));
            line.dedup_by(|next, kept| next.distance(*kept) < 0.7);
            painter.add(Shape::line(line, (1.5, if first.cuts { CUT } else { travel })));
        }
        if let Some(head) = under_way {
            painter.circle(on_screen(head.to), 5.0, if head.cuts { CUT } else { travel }, (1.5, Color32::WHITE));
        }
    }
}

fn clock(seconds: f64) -> String {
    let seconds = seconds.round() as u64;
    format!("{} min {:02} s", seconds / 60, seconds % 60)
}
