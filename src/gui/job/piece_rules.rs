//! The rules that one piece has of its own, in all its sizes.

use egui::{Role, Sense, TextEdit, Ui, WidgetInfo, vec2};

use super::fold::{least_of, lying};
use super::rules::{DIRECTIONS, choice_ui, flip_and_tilt_ui, length_ui, optional_ui, rule_ui};
use crate::geometry::{Point, norm, point};
use crate::gui::draw::{Detail, Fills, PiecePainter, View};
use crate::gui::theme::{INK, RADIUS, palette};
use crate::gui::widgets::{buttons_ui, dialog_ui, primary_button, small};
use crate::gui::wording::Units;
use crate::gui::workspace::Workspace;
use crate::model::{Job, Matching, Piece, PieceRules};

/// A click within this many points of a mark picks that mark.
const SNAP: f64 = 12.0;
const UNSET: &str = "As for the fabric";

/// Changes take effect at once. Returns whether the dialog is to close.
pub(super) fn is_done_ui(ui: &Ui, index: usize, workspace: &mut Workspace) -> bool {
    let job = workspace.job();
    let Some(piece) = job.pieces.get(index) else { return true };
    let (mut rules, mut is_done) = (piece.rules.clone(), false);
    is_done |= dialog_ui(ui, &format!("Rules of {}, in every size", piece.name), 680.0, |ui| {
        ui.horizontal_top(|ui| {
            picture_ui(ui, &job, index, &mut rules, workspace);
            ui.vertical(|ui| controls_ui(ui, &job, piece, &mut rules, workspace.units_of(&job)));
        });
        buttons_ui(ui, |ui| is_done = ui.add(primary_button("Done")).clicked());
    });
    if rules != piece.rules {
        workspace.edit_job(|job| {
            for size in job.pieces.iter_mut().filter(|other| (&other.name, &other.file) == (&piece.name, &piece.file)) {
                let matching = rules.matching.clone();
                let matching =
                    matching.map(|matching| Matching { point: graded(matching.point, piece, size), ..matching });
                size.rules = PieceRules { matching, ..rules.clone() };
            }
        });
    }
    is_done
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
    let words = ("Match point", "A point that must meet the stripes. Click the piece to move it.");
    optional_ui(ui, words, &mut rules.matching, matching_at(piece.outline.bounds().centre()), |ui, matching| {
        ui.checkbox(&mut matching.along, "Along");
        ui.checkbox(&mut matching.across, "Across");
    });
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

fn picture_ui(ui: &mut Ui, job: &Job, index: usize, rules: &mut PieceRules, workspace: &Workspace) {
    let (canvas, painter) = ui.allocate_painter(vec2(340.0, 260.0), Sense::click());
    canvas.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "The piece, to pick its match point on"));
    painter.rect_filled(canvas.rect, RADIUS, palette(ui).canvas);
    // Whole and unshrunk, since the match point is kept as drawn.
    let plain = Job { fabric: Default::default(), ..job.clone() };
    let (pieces, placement) =
        (PiecePainter { painter: &painter, sprites: &workspace.sprites, job: &plain }, lying(workspace, &plain, index));
    let view = View::fitting(pieces.bounds([&placement]), canvas.rect.shrink(18.0));
    pieces.paint(view, Detail::Marks, [(placement, Fills::by_piece(job).of_piece(index).into())]);
    if let Some(pointer) = canvas.interact_pointer_pos().filter(|_| canvas.clicked()) {
        let (at, marks) =
            (placement.pose.inverse().apply(view.fabric_from_screen(pointer)), landmarks(&job.pieces[index]));
        let nearest = least_of(&marks, |&mark| norm(mark - at)).map(|nearest| marks[nearest]);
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

fn landmarks(piece: &Piece) -> Vec<Point> {
    let (marks, centre) = (&piece.marks, piece.outline.bounds().centre());
    marks.notches.iter().map(|notch| notch.at).chain(marks.drill_holes.iter().copied()).chain([centre]).collect()
}

/// The same place in another size's box, moved onto the nearest mark there if it was on a mark.
fn graded(at: Point, model: &Piece, size: &Piece) -> Point {
    let (from, to, marks) = (model.outline.bounds(), size.outline.bounds(), landmarks(size));
    let (offset, ratio) = (at - from.min, point(to.size().x / from.size().x, to.size().y / from.size().y));
    let moved = if from == to { at } else { to.min + point(offset.x * ratio.x, offset.y * ratio.y) };
    let nearest = least_of(&marks, |&mark| norm(mark - moved)).filter(|_| landmarks(model).contains(&at));
    nearest.map_or(moved, |nearest| marks[nearest])
}
