//! The marker on its fabric, or the pieces that wait for one.

use egui::{Align, Color32, Id, Layout, Rect, RichText, Role, Sense, Ui, UiBuilder, WidgetInfo, vec2};

use super::banner::banner_ui;
use super::hand::Hand;
use super::replay::{Scene, paint_boxes};
use super::tray::tray_ui;
use crate::export::drawing::label_text;
use crate::gui::command::{Command, Commands};
use crate::gui::draw::{
    Camera, Colouring, Detail, Fills, Look, PiecePainter, RULER, View, fabric_bounds, in_rows, paint_fabric,
    paint_guides, paint_rulers, paint_scale_bar,
};
use crate::gui::handling::handling_ui;
use crate::gui::preferences::Preferences;
use crate::gui::theme::{COLLIDING, INK, NEUTRAL, palette, panel_frame};
use crate::gui::widgets::{placeholder_ui, segments_ui, small};
use crate::gui::workspace::Workspace;
use crate::model::{Job, LayId, Placement, trimmed};

/// While the marker shortens the view holds still, so that the gain shows, until this share of it is left.
const SHARE_FOR_REFITTING: f64 = 0.8;
const SCALE_BAR_ROOM: f32 = 14.0;
const MOST_PIECES_WAITING_SHOWN: usize = 600;

#[derive(Default)]
pub(in crate::gui) struct MarkerView {
    pub camera: Camera,
    /// As last drawn.
    pub view: Option<View>,
    hand: Hand,
    fitted_length: f64,
    /// The lay, and its fabric's width or zero off the fabric. When they change, the view is fitted anew.
    subject: (LayId, f64),
}

impl MarkerView {
    pub(super) fn ui(&mut self, ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
        if !workspace.has_pattern() {
            return placeholder_ui(ui, "Open a pattern, drop one on this window, or choose a sample.", |_| ());
        }
        let footer = egui::Panel::bottom("marker footer").frame(panel_frame(ui).inner_margin(vec2(10.0, 4.0)));
        footer.resizable(false).show(ui, |ui| self.footer_ui(ui, workspace, commands));
        tray_ui(ui, workspace, commands);
        let (rect, canvas) = ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
        canvas.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "The marker"));

        if let Some(view) = self.view.filter(|_| self.subject.1 > 0.0) {
            self.hand.drag(ui, &canvas, view, workspace, commands);
        }
        let job = &**workspace.job();
        let scene = Scene::replayed(workspace).or_else(|| workspace.marker().map(Scene::of_marker));
        let scene = scene.unwrap_or_else(|| waiting(workspace, rect));

        let painter = ui.painter_at(rect);
        let sprites = workspace.sprites.clone();
        let room = rect.with_min_x(rect.left() + RULER).with_min_y(rect.top() + RULER + 26.0).shrink(18.0);
        let bounds = match scene.length {
            Some(length) => fabric_bounds(self.length_to_fit(ui, length, workspace), job.fabric.marker_width()),
            None => scene.bounds(PiecePainter { painter: &painter, sprites: &sprites, job }),
        };
        let subject = (workspace.shown().id, scene.length.map_or(0.0, |_| job.fabric.marker_width()));
        if std::mem::replace(&mut self.subject, subject) != subject {
            self.camera.fit();
        }
        let room = if scene.length.is_some() { room } else { room.with_max_y(room.bottom() - SCALE_BAR_ROOM) };
        let view = match self.view.filter(|_| self.hand.is_busy()) {
            Some(held) => {
                self.camera.hold(held);
                held
            }
            None => self.camera.steer(ui, &canvas, View::fitting(bounds, room)),
        };
        self.view = Some(view);
        if let Some(length) = scene.length {
            paint_fabric(ui, &painter, view, fabric_bounds(length, job.fabric.marker_width()));
        }

        let hovered = canvas.hover_pos().filter(|_| !canvas.dragged()).and_then(|pointer| {
            let at = view.fabric_from_screen(pointer);
            scene.placements.iter().rfind(|(_, one)| sprites.covers(job, one, at)).copied()
        });
        let looks = Looks::new(ui, job, &scene, hovered.map(|(copy, _)| copy), workspace);
        let pieces = scene.placements.iter().map(|&(copy, placement)| (placement, looks.of(copy, &placement)));
        PiecePainter { painter: &painter, sprites: &sprites, job }.paint(view, Detail::Labelled, pieces);
        paint_boxes(ui, &painter, view, &scene);
        if let Some(length) = scene.length {
            paint_guides(ui, &painter, view, &job.fabric, length);
            for (_, pinned) in scene.placements.iter().filter(|(_, placement)| job.is_pinned(placement)) {
                let head = view.rect(sprites.bounds(job, pinned)).center() - vec2(0.0, 20.0);
                painter.line_segment([head, head + vec2(0.0, 12.0)], (1.5, INK));
                painter.circle(head, 5.0, Color32::WHITE, (2.0, INK));
            }
            self.hand.paint(ui, &painter, view);
        }

        let units = workspace.units_of(job);
        if scene.length.is_some() {
            paint_rulers(ui, rect, view, units);
        } else if !scene.placements.is_empty() {
            paint_scale_bar(ui, rect, view, units);
        }
        banner_ui(ui, rect, &scene, workspace);
        if let Some(pointer) = canvas.interact_pointer_pos().filter(|_| canvas.clicked()) {
            self.hand.click(ui, view.fabric_from_screen(pointer), hovered.map(|(copy, _)| copy), workspace, commands);
        }
        if let Some((_, placement)) = hovered {
            canvas.on_hover_ui_at_pointer(|ui| details_ui(ui, job, &placement, workspace));
        }
    }

    fn length_to_fit(&mut self, ui: &Ui, length: f64, workspace: &Workspace) -> f64 {
        let is_changing = workspace.is_nesting_shown_lay() || workspace.is_replaying();
        if !is_changing || !(SHARE_FOR_REFITTING * self.fitted_length..=self.fitted_length).contains(&length) {
            self.fitted_length = length;
        }
        let eased = ui.animate_value_with_time(Id::unique("fitted length"), self.fitted_length as f32, 0.25);
        f64::from(eased).clamp(length / 2.0, length * 2.0)
    }

    fn footer_ui(&mut self, ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
        ui.horizontal(|ui| {
            ui.label(small(ui, "Colour by"));
            let options = [(Colouring::Piece, "Piece"), (Colouring::Size, "Size"), (Colouring::Cluster, "Cluster")];
            if let Some(colouring) = segments_ui(ui, Some(workspace.preferences.colouring), &options) {
                commands.push(Command::SetPreferences(Preferences { colouring, ..workspace.preferences.clone() }));
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let fit = ui.add_enabled(!self.camera.is_fitting(), egui::Button::new("Fit"));
                if fit.on_hover_text("Show the whole marker (F)").clicked() {
                    self.camera.fit();
                }
                self.hand.draws_flaws &= self.subject.1 > 0.0;
                let flaws =
                    ui.add_enabled(self.subject.1 > 0.0, egui::Button::new("Flaws").selected(self.hand.draws_flaws));
                self.hand.draws_flaws ^=
                    flaws.on_hover_text("Drag on the fabric to mark a flaw; click one to remove it").clicked();
                handling_ui(ui, workspace, commands);
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| legend_ui(ui, workspace));
            });
        });
    }
}

struct Looks<'a> {
    fills: Fills,
    scene: &'a Scene,
    selected: std::collections::HashSet<usize>,
    hovered: Option<usize>,
    highlight: Color32,
    accent: Color32,
}

impl<'a> Looks<'a> {
    fn new(ui: &Ui, job: &Job, scene: &'a Scene, hovered: Option<usize>, workspace: &Workspace) -> Self {
        let fills = match workspace.preferences.colouring {
            Colouring::Piece => Fills::by_piece(job),
            Colouring::Size => Fills::by_size(job),
            Colouring::Cluster => Fills::by_cluster(job, clusters(workspace).unwrap_or_default()),
        };
        let selected = workspace.selection.iter().copied().collect();
        Self { fills, scene, selected, hovered, highlight: palette(ui).strong, accent: palette(ui).accent }
    }

    fn of(&self, copy: usize, placement: &Placement) -> Look {
        let mut fill = self.fills.of_copy(copy, placement.copy.piece);
        if self.scene.colliding.contains(&copy) {
            // Outlined too, since the red alone is close to one of the fills.
            return Look { fill: COLLIDING.gamma_multiply(0.8), highlight: Some(self.highlight) };
        }
        if !self.selected.is_empty() && !self.selected.contains(&copy) {
            fill = fill.lerp_to_gamma(NEUTRAL, 0.45);
        }
        let is_marked = self.hovered == Some(copy) || self.scene.active == Some(copy);
        let highlight =
            if self.selected.contains(&copy) { Some(self.accent) } else { is_marked.then_some(self.highlight) };
        Look { fill, highlight }
    }
}

fn clusters(workspace: &Workspace) -> Option<Vec<Option<usize>>> {
    let values = workspace.runs.is_of(workspace.job()).then_some(&workspace.runs.record.values)?;
    Some(values.cluster_of_copy(values.shown_partition(workspace.settings().opus.chosen_partition)?))
}

/// The ordered pieces in rows, until there is a marker.
fn waiting(workspace: &Workspace, rect: Rect) -> Scene {
    let copies = workspace.copies().unwrap_or_default();
    let copies = &copies[..copies.len().min(MOST_PIECES_WAITING_SHOWN)];
    let placements = in_rows(&workspace.sprites, workspace.job(), copies, rect.aspect_ratio());
    Scene { placements: placements.into_iter().enumerate().collect(), ..Scene::default() }
}

fn legend_ui(ui: &mut Ui, workspace: &Workspace) {
    let job = workspace.job();
    ui.shrink_clip_rect(ui.available_rect_before_wrap());
    let ui = &mut ui.new_child(UiBuilder::new().max_rect(ui.available_rect_before_wrap().translate(vec2(6.0, 0.0))));
    match workspace.preferences.colouring {
        Colouring::Size => {
            let (fills, mut seen) = (Fills::by_size(job), std::collections::HashSet::new());
            for copy in workspace.copies().unwrap_or_default() {
                if let Some(size) = job.piece(copy.piece).size.as_ref().filter(|size| seen.insert(*size)) {
                    let (_, swatch) = ui.allocate_space(vec2(10.0, 10.0));
                    ui.painter().rect_filled(swatch, 2, fills.of_piece(copy.piece));
                    ui.label(small(ui, size));
                }
            }
        }
        Colouring::Cluster => {
            let has_clusters = clusters(workspace).is_some();
            ui.label(small(ui, if has_clusters { "Grey pieces are in no cluster" } else { "Nest to form clusters" }));
        }
        Colouring::Piece => {}
    }
}

fn details_ui(ui: &mut Ui, job: &Job, placement: &Placement, workspace: &Workspace) {
    let (piece, units) = (job.piece(placement.copy.piece), workspace.units_of(job));
    let turn = job.turn_from_grain(placement);
    ui.label(RichText::new(label_text(job, placement)).strong());
    ui.spacing_mut().interact_size.y = 14.0;
    egui::Grid::new("details").spacing([12.0, 2.0]).show(ui, |ui| {
        let flipped = if turn.reflected { ", flipped" } else { "" };
        let facts = [
            ("Material", piece.material().map(str::to_owned)),
            ("Hand", placement.copy.mirrored.then(|| "mirrored".to_owned())),
            ("Box", Some(units.size(workspace.sprites.bounds(job, placement).size()))),
            ("Area", Some(units.area(job.cut_area(piece)))),
            ("Turned", Some(format!("{}°{flipped}", trimmed(turn.rotation_deg, 1)))),
            ("Notches", Some(piece.marks.notches.len()).filter(|&count| count > 0).map(|count| count.to_string())),
        ];
        for (name, value) in facts.into_iter().filter_map(|(name, value)| Some((name, value?))) {
            ui.weak(name);
            ui.label(value);
            ui.end_row();
        }
    });
}
