//! The materials and rules that one piece has, in all its sizes.

use egui::{Role, Sense, TextEdit, Ui, WidgetInfo, vec2};

use super::controls::{DIRECTIONS, choice_ui, flip_and_tilt_ui, length_ui, optional_ui, rule_ui};
use super::cuts::CutsEditor;
use crate::geometry::{Point, norm};
use crate::gui::command::{Command, Commands};
use crate::gui::draw::{Detail, Fills, PiecePainter, View, as_cut};
use crate::gui::theme::{INK, RADIUS, palette};
use crate::gui::widgets::{buttons_ui, dialog_ui, primary_button, section_ui, small};
use crate::gui::wording::Units;
use crate::gui::workspace::Workspace;
use crate::model::{Edit, Job, Matching, Piece, PieceCopy, PieceId, PieceRules};

/// A click within this many points of a mark picks that mark.
const SNAP: f64 = 12.0;
const UNSET: &str = "As for the fabric";

pub(super) struct PieceDialog {
    piece: PieceId,
    cuts: CutsEditor,
}

impl PieceDialog {
    pub fn new(piece: PieceId) -> Self {
        Self { piece, cuts: CutsEditor::default() }
    }

    /// Changes take effect at once. Returns whether the dialog is to close.
    pub fn is_done_ui(&mut self, ui: &Ui, workspace: &Workspace, commands: &mut Commands) -> bool {
        let (project, job) = (workspace.project(), workspace.job());
        let Some(piece) = project.piece(self.piece) else { return true };
        let (mut rules, mut cuts, mut is_done) = (piece.rules.clone(), piece.cuts.clone(), false);
        is_done |= dialog_ui(ui, &format!("{}, in every size", piece.name), 680.0, |ui| {
            ui.horizontal_top(|ui| {
                picture_ui(ui, piece, &mut rules, workspace);
                ui.vertical(|ui| {
                    self.cuts.ui(ui, &mut cuts, project);
                    ui.separator();
                    section_ui(ui, "Rules, on every fabric", |_| ());
                    controls_ui(ui, job, piece, &mut rules, workspace.units_of(job));
                });
            });
            buttons_ui(ui, |ui| is_done = ui.add(primary_button("Done")).clicked());
        });
        let sizes = || project.pieces().filter(|other| other.is_size_of(piece));
        if rules != piece.rules {
            let edit = |size: &Piece| Edit::SetPieceRules(size.id, size.rules_like(piece, &rules));
            commands.push(Command::Edits(sizes().map(edit).collect()));
        }
        if cuts != piece.cuts {
            commands.push(Command::Edits(sizes().map(|size| Edit::SetCuts(size.id, cuts.clone())).collect()));
        }
        is_done
    }
}

fn controls_ui(ui: &mut Ui, job: &Job, piece: &Piece, rules: &mut PieceRules, units: Units) {
    rule_ui(ui, "Direction", "Which ways its grain may point", |ui| {
        choice_ui(ui, &mut rules.turns.direction, UNSET, &DIRECTIONS)
    });
    ui.push_id("piece", |ui| flip_and_tilt_ui(ui, &mut rules.turns, UNSET));
    rule_ui(ui, "Buffer", "Cloth kept around it, on top of the gap", |ui| length_ui(ui, &mut rules.buffer, units));
    rule_ui(ui, "On a folded lay", "Whether it is cut as a half against the fold", |ui| {
        choice_ui(ui, &mut rules.on_fold, "By its fold line", &[(true, "On the fold"), (false, "Off the fold")])
    });
    let tip = "A point that must meet the stripes. Click the piece to move it.";
    optional_ui(
        ui,
        "Match point",
        tip,
        &mut rules.matching,
        matching_at(piece.outline.bounds().centre()),
        |ui, matching| {
            ui.checkbox(&mut matching.along, "Along");
            ui.checkbox(&mut matching.across, "Across");
        },
    );
    let Some(matching) = &mut rules.matching else { return };
    let mut mates = matching.mates.clone().unwrap_or_default();
    rule_ui(
        ui,
        "Mates",
        "Pieces of a garment with the same word here match each other, not the repeat's lines",
        |ui| ui.add(TextEdit::singleline(&mut mates).hint_text("None: on the repeat").margin(4)),
    );
    matching.mates = (!mates.is_empty()).then_some(mates);
    if job.fabric.repeat_along.or(job.fabric.repeat_across).is_none() {
        ui.label(small(ui, "The fabric has no repeat yet, so this binds nothing.").color(palette(ui).warning));
    }
}

fn picture_ui(ui: &mut Ui, piece: &Piece, rules: &mut PieceRules, workspace: &Workspace) {
    let (canvas, painter) = ui.allocate_painter(vec2(340.0, 260.0), Sense::click());
    canvas.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "The piece, to pick its match point on"));
    painter.rect_filled(canvas.rect, RADIUS, palette(ui).canvas);
    // Whole and unshrunk, since the match point is kept as drawn.
    let (job, sprites) = (workspace.state().pattern(), &workspace.sprites);
    let (pieces, placement) =
        (PiecePainter { painter: &painter, sprites, job }, as_cut(sprites, job, PieceCopy::first_of(piece.id)));
    let view = View::fitting(pieces.bounds([&placement]), canvas.rect.shrink(18.0));
    pieces.paint(view, Detail::Marks, [(placement, Fills::by_piece(workspace.job()).of_piece(piece.id).into())]);
    if let Some(pointer) = canvas.interact_pointer_pos().filter(|_| canvas.clicked()) {
        let at = placement.pose.inverse().apply(view.fabric_from_screen(pointer));
        let nearest = piece.landmarks().into_iter().min_by(|&a, &b| norm(a - at).total_cmp(&norm(b - at)));
        let at = nearest.filter(|&mark| norm(mark - at) * view.scale <= SNAP).unwrap_or(at);
        rules.matching.get_or_insert_with(|| matching_at(at)).point = at;
    }
    if let Some(matching) = &rules.matching {
        painter.circle(
            view.screen_from_fabric(placement.pose.apply(matching.point)),
            5.0,
            egui::Color32::WHITE,
            (2.0, INK),
        );
    }
}

fn matching_at(point: Point) -> Matching {
    Matching { point, along: true, across: true, mates: None }
}
