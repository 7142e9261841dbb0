//! The controls for one piece's rules.

use egui::Ui;

use crate::geometry::Point;
use crate::gui::fields::length_ui;
use crate::gui::panel::controls::{choice_ui, flip_and_tilt_ui, optional_ui, rule_ui};
use crate::gui::theme::palette;
use crate::gui::widgets::small;
use crate::gui::wording::DIRECTIONS;
use crate::gui::wording::Units;
use crate::model::{Job, Matching, Piece, PieceRules};

const UNSET: &str = "As for the fabric";

pub(super) fn rules_ui(ui: &mut Ui, job: &Job, piece: &Piece, rules: &mut PieceRules, units: Units) {
    rule_ui(ui, "Direction", "Which ways its grain may point", |ui| {
        choice_ui(ui, &mut rules.turns.direction, UNSET, &DIRECTIONS)
    });
    ui.push_id("piece", |ui| flip_and_tilt_ui(ui, &mut rules.turns, UNSET));
    rule_ui(ui, "Buffer", "Cloth kept around it, on top of the gap", |ui| length_ui(ui, &mut rules.buffer, units));
    rule_ui(ui, "On a folded lay", "Whether it is cut as a half against the fold", |ui| {
        choice_ui(ui, &mut rules.on_fold, "By its fold line", &[(true, "On the fold"), (false, "Off the fold")])
    });
    let tip = "A point that must land on the repeat's lines. Click the piece to move it. Pieces are matched to one another \
        in the fabric's rules.";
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
    if let Some(word) = &matching.mates {
        ui.label(small(
            ui,
            format!("It meets the garment's other points with the word “{word}”, not the repeat's lines."),
        ));
    }
    if !job.has_repeat() {
        ui.label(small(ui, "The fabric has no repeat yet, so this binds nothing.").color(palette(ui).warning));
    }
}

pub(super) fn matching_at(point: Point) -> Matching {
    Matching { point, along: true, across: true, mates: None }
}
