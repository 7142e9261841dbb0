//! The marker on its fabric, or the pieces that wait for one.

use std::collections::HashMap;

use egui::{Align, Button, Color32, Layout, Painter, Rect, Response, Role, Sense, StrokeKind, Ui, WidgetInfo, vec2};

use super::banner::banner_ui;
use super::glide::{Attitude, Glide, ORBIT_LAG, USUAL_LAG};
use super::hand::Hand;
use super::looks::{Looks, details_ui, legend_ui};
use super::scene::Scene;
use super::tray::tray_ui;
use crate::geometry::{Bounds, Point};
use crate::gui::command::{Command, Commands};
use crate::gui::draw::{
    Camera, Cloth, Colouring, Detail, PiecePainter, RULER, View, fabric_bounds, paint_guides, paint_marks, paint_rulers,
};
use crate::gui::handling::{handling_menu_ui, handling_ui};
use crate::gui::pace::{request_next_frame, seconds_of_frame};
use crate::gui::preferences::Preferences;
use crate::gui::theme::{INK, palette, panel_frame};
use crate::gui::widgets::{placeholder_ui, segments_ui, small};
use crate::gui::workspace::Workspace;
use crate::model::{LaidSheet, LayId, Placement, sheet_at};
use crate::pipeline::Stage;

/// While the marker shortens the view holds still, so that the gain shows, until this share of it is left.
const SHARE_FOR_REFITTING: f64 = 0.8;
/// Before there is a marker, the view takes in so many sheets after the first.
const BARE_SHEETS_FITTED: usize = 3;
const BANNER_ROOM: f32 = 26.0;

#[derive(Default)]
pub(in crate::gui) struct MarkerView {
    pub camera: Camera,
    /// As last drawn.
    pub view: Option<View>,
    hand: Hand,
    glide: Glide,
    fitted_length: f64,
    /// The lay, its fabric's width and its number of copies. When they change, the view starts anew.
    subject: (LayId, f64, usize),
}

impl MarkerView {
    #[cfg(test)]
    pub fn is_gliding(&self) -> bool {
        self.glide.is_moving()
    }

    pub(super) fn ui(&mut self, ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
        if !workspace.has_pattern() {
            return placeholder_ui(ui, "Open a pattern, drop one on this window, or choose a sample.", |_| ());
        }
        let footer = egui::Panel::bottom("marker footer").frame(panel_frame(ui).inner_margin(vec2(10.0, 4.0)));
        footer.resizable(false).show(ui, |ui| self.footer_ui(ui, workspace, commands));
        let tray = tray_ui(ui, workspace, commands);
        let (rect, canvas) = ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
        canvas.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "The marker"));

        let (job, scene) = (&**workspace.job(), Scene::of(workspace));
        let subject = (workspace.shown().id, job.fabric.marker_width(), workspace.copies().map_or(0, <[_]>::len));
        if std::mem::replace(&mut self.subject, subject) != subject {
            (self.camera, self.glide, self.hand) = Default::default();
        }
        if workspace.is_watching() && canvas.clicked() {
            commands.push(Command::Live);
        } else if let Some(view) = self.view.filter(|_| scene.length.is_some() || self.hand.is_busy()) {
            commands.extend(self.hand.act(ui, &canvas, &tray, view, &scene, workspace));
        }
        let share = self.share_to_glide(ui, &scene, workspace);
        let view = self.steer(ui, &canvas, &scene, share, workspace);
        let pointed_at = canvas.hover_pos().filter(|_| !self.hand.is_busy() && !workspace.is_watching());
        let hovered = pointed_at.and_then(|pointer| scene.piece_at(view.fabric_from_screen(pointer), workspace));
        let mut lags = self.glide.follow(&attitudes(&scene, workspace), share);
        if matches!(scene.stage, Some(Stage::GreedyPacking | Stage::Refining)) {
            // These try one turn after another, and no angle between them.
            lags.iter_mut().for_each(|lag| lag.degrees = 0.0);
        }
        let looks = Looks::new(ui, job, &scene, hovered.map(|(copy, _)| copy), workspace);
        paint_scene(ui, &ui.painter_at(rect), view, &scene, &lags, &looks, workspace);
        if scene.length.is_some() {
            self.hand.overlay_ui(ui, rect, view, workspace);
            paint_rulers(ui, rect, view, workspace.units_of(job));
        }
        banner_ui(ui, rect, &scene, view, workspace, commands);

        canvas.context_menu(|ui| handling_menu_ui(ui, workspace, commands));
        if let Some((_, placement)) = hovered.filter(|_| !canvas.context_menu_opened()) {
            canvas.on_hover_ui_at_pointer(|ui| details_ui(ui, job, &placement, workspace));
        }
        if self.glide.is_moving() {
            request_next_frame(ui);
        }
    }

    /// How much of its way each thing covers in this frame. What is in the hand must not lag.
    fn share_to_glide(&self, ui: &Ui, scene: &Scene, workspace: &Workspace) -> f64 {
        if workspace.grip.is_some() || (workspace.preferences.skips_show && !workspace.is_replaying()) {
            return 1.0;
        }
        let is_orbiting = scene.stage == Some(Stage::GreedyPacking) && !self.glide.is_view_moving();
        // The time since the last frame says nothing if the window has rested.
        let seconds = if self.glide.is_moving() || scene.stage.is_some() { seconds_of_frame(ui) } else { 0.02 };
        1.0 - (-seconds / if is_orbiting { ORBIT_LAG } else { USUAL_LAG }).exp()
    }

    fn steer(&mut self, ui: &Ui, canvas: &Response, scene: &Scene, share: f64, workspace: &Workspace) -> View {
        if let Some(held) = self.view.filter(|_| self.hand.is_busy()) {
            self.glide.hold_bounds();
            return held;
        }
        let is_changing =
            workspace.is_nesting_shown_lay() || workspace.is_replaying() || !workspace.selection.is_empty();
        let length = scene.length.unwrap_or(0.0);
        if !is_changing || !(SHARE_FOR_REFITTING * self.fitted_length..=self.fitted_length).contains(&length) {
            self.fitted_length = length;
        }
        let spares =
            if scene.is_bare() { BARE_SHEETS_FITTED } else { usize::from(!workspace.job().fabric.is_split_roll()) };
        let fitted = |cloth: Cloth| match cloth.row.is_empty() {
            true => fabric_bounds(self.fitted_length, workspace.job().fabric.marker_width()),
            false => cloth.bounds(),
        };
        let fabric = scene.cloth(workspace.job(), spares).map(fitted);
        let bounds = fabric.into_iter().chain(scene.reach).reduce(Bounds::union).unwrap_or(Bounds::of([Point::zero()]));
        let bounds = self.glide.follow_bounds(bounds, share);
        let room = Rect::from_min_max(canvas.rect.min + vec2(RULER, RULER + BANNER_ROOM), canvas.rect.max).shrink(18.0);
        *self.view.insert(self.camera.steer(ui, canvas, View::fitting(bounds, room)))
    }

    fn footer_ui(&mut self, ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
        ui.horizontal(|ui| {
            ui.label(small(ui, "Colour by"));
            let options = [(Colouring::Piece, "Piece"), (Colouring::Size, "Size"), (Colouring::Cluster, "Cluster")];
            if let Some(colouring) = segments_ui(ui, Some(workspace.preferences.colouring), &options) {
                commands.push(Command::SetPreferences(Preferences { colouring, ..workspace.preferences.clone() }));
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.spacing_mut().item_spacing.x = 4.0;
                let fit = ui.add_enabled(!self.camera.is_fitting(), Button::new("Fit"));
                if fit.on_hover_text("Show the whole marker (F)").clicked() {
                    self.camera.fit();
                }
                handling_ui(ui, workspace, commands);
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| legend_ui(ui, workspace));
            });
        });
    }
}

fn attitudes(scene: &Scene, workspace: &Workspace) -> Vec<(usize, Attitude)> {
    let attitude = |(copy, placed): &(usize, Placement)| {
        let centre = workspace.sprites.anchor(workspace.job(), placed);
        (*copy, Attitude { centre, degrees: placed.pose.rotation_deg })
    };
    scene.placements.iter().map(attitude).collect()
}

/// `lags` has one for each of the scene's pieces.
fn paint_scene(
    ui: &Ui,
    painter: &Painter,
    view: View,
    scene: &Scene,
    lags: &[Attitude],
    looks: &Looks,
    workspace: &Workspace,
) {
    let (job, sprites) = (&**workspace.job(), &workspace.sprites);
    let width = job.fabric.marker_width();
    // Bare fabric has no end, so it is drawn on past the view's edge.
    let beyond_view =
        view.fabric_from_screen(painter.clip_rect().right_top() + vec2(20.0, 0.0)).x.clamp(0.0, 400.0 * width);
    let length = scene.length.map(|length| if scene.is_bare() { beyond_view } else { length });
    let on_sheets = scene.cloth(job, LaidSheet::SPARES_IN_VIEW).filter(|cloth| !cloth.row.is_empty());
    let cloth = on_sheets.or_else(|| Some(Cloth::new(job, length?, None, 0)));
    if let Some(cloth) = &cloth {
        cloth.paint(ui, painter, view);
        let mut is_used = vec![false; cloth.row.len()];
        for (_, placed) in scene.placements.iter().filter(|_| !cloth.row.is_empty() && !scene.is_bare()) {
            is_used[sheet_at(&cloth.row, sprites.anchor(job, placed).x)] = true;
        }
        cloth.paint_names(ui, painter, view, job, &is_used);
    }
    let lagging = |(&(copy, placed), lag): (&(usize, Placement), &Attitude)| {
        (Placement { pose: placed.pose.shifted(lag.centre), ..placed }, looks.of(copy, &placed), lag.degrees)
    };
    PiecePainter { painter, sprites, job }.paint_spun(
        view,
        Detail::Labelled,
        scene.placements.iter().zip(lags).map(lagging),
    );

    if !scene.boxes.is_empty() {
        let lag_of: HashMap<usize, Point> =
            scene.placements.iter().zip(lags).map(|((copy, _), lag)| (*copy, lag.centre)).collect();
        for (copy, bounds) in &scene.boxes {
            let rect = view.rect(bounds.shifted(lag_of.get(copy).copied().unwrap_or_default()));
            painter.rect_stroke(rect, 0, (1.0, palette(ui).strong.gamma_multiply(0.7)), StrokeKind::Middle);
        }
    }
    let Some((length, cloth)) = length.zip(cloth) else { return };
    paint_guides(ui, painter, view, job, length, &cloth);
    if scene.stage.is_none() {
        let placed = scene
            .placements
            .iter()
            .zip(lags)
            .map(|((_, it), lag)| Placement { pose: it.pose.shifted(lag.centre), ..*it });
        paint_marks(painter, view, job, &Vec::from_iter(placed), length, sprites);
    }
    for (_, pinned) in scene.placements.iter().filter(|(_, placement)| job.is_pinned(placement)) {
        let head = view.rect(sprites.bounds(job, pinned)).center() - vec2(0.0, 20.0);
        painter.line_segment([head, head + vec2(0.0, 12.0)], (1.5, INK));
        painter.circle(head, 5.0, Color32::WHITE, (2.0, INK));
    }
}
