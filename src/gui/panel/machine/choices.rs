//! The controls for one machine's choices.

use std::ops::RangeInclusive;

use egui::{DragValue, Response, Ui};

use crate::export::{CutterUnit, LabelDialect, Machine};
use crate::gui::fields::{length_ui, number_ui};
use crate::gui::panel::controls::{one_of_ui, optional_ui, rule_ui};
use crate::gui::widgets::section_ui;
use crate::gui::wording::Units;
use crate::gui::workspace::Workspace;
use crate::model::Unit;

const UNITS: [(CutterUnit, &str); 3] = [
    (CutterUnit::TenthMm, "0.1 mm (G71)"),
    (CutterUnit::ThousandthInch, "0.001 in (G70)"),
    (CutterUnit::HundredthInch, "0.01 in"),
];
const DIALECTS: [(LabelDialect, &str); 4] = [
    (LabelDialect::None, "None"),
    (LabelDialect::PlaceFirst, "Place, M31, text"),
    (LabelDialect::CodeFirst, "M31, place, text"),
    (LabelDialect::WithAngle, "With its angle"),
];
const PENS: [(&str, &str); 4] = [
    ("Pen for cuts", "Outlines, notches and cut-outs"),
    ("Pen for marks", "Grain, drill holes, inner lines and match points"),
    ("Pen for text", "The header and the labels"),
    ("Pen for the fabric", "Its edges, selvedge, repeat, flaws and splices"),
];

pub(super) fn choices_ui(ui: &mut Ui, machine: &mut Machine, workspace: &Workspace) {
    let units = Units { job: Unit::Mm, ..workspace.units_of(workspace.job()) };
    let mm_ui = |ui: &mut Ui, mm: &mut f64, range: RangeInclusive<f64>| -> Response {
        let response = length_ui(ui, mm, units);
        *mm = mm.clamp(*range.start(), *range.end());
        response
    };
    ui.spacing_mut().item_spacing.y = 3.0;
    section_ui(ui, "Cutter", |_| ());
    rule_ui(ui, "Unit", "The step of the file's coordinates", |ui| one_of_ui(ui, &mut machine.cutter_unit, &UNITS));
    rule_ui(ui, "Labels", "How the file gives them", |ui| one_of_ui(ui, &mut machine.labels, &DIALECTS));
    rule_ui(
        ui,
        "Label inset",
        "How far inside its piece a label's middle lies; more makes the head travel more",
        |ui| mm_ui(ui, &mut machine.label_inset_mm, Machine::INSET_MM),
    );
    ui.checkbox(&mut machine.cuts_shared_lines_once, "Cut a shared line once")
        .on_hover_text("Where two pieces touch along an edge, which takes a gap of 0");
    let tip = "Holes of this diameter or more take the second drill";
    optional_ui(ui, "Second drill", tip, &mut machine.second_drill_mm, 6.0, |ui, mm| {
        mm_ui(ui, mm, Machine::DRILL_MM).accessible_name("Second drill value");
    });
    let tip = "Only for the estimated time";
    for (name, speed) in [("Cutting speed", &mut machine.cutting_speed), ("Travel speed", &mut machine.travel_speed)] {
        rule_ui(ui, name, tip, |ui| number_ui(ui, speed, 1.0, Machine::SPEEDS, " m/min"));
    }
    rule_ui(
        ui,
        "Each plunge",
        "To lower and raise the knife, to drill or to label; only for the estimated time",
        |ui| number_ui(ui, &mut machine.seconds_a_plunge, 1.0, Machine::SECONDS_A_PLUNGE, " s"),
    );

    section_ui(ui, "Plotter", |_| ());
    ui.checkbox(&mut machine.plots_astm, "ASTM D6959")
        .on_hover_text("The subset of HP-GL for garment plotters, with one pen");
    ui.add_enabled_ui(!machine.plots_astm, |ui| {
        for ((name, tip), pen) in PENS.into_iter().zip(&mut machine.pens) {
            rule_ui(ui, name, tip, |ui| ui.add(DragValue::new(pen).range(Machine::PENS).speed(0.05)));
        }
    });

    section_ui(ui, "Projector", |_| ());
    rule_ui(ui, "Lines", "Their thickness", |ui| mm_ui(ui, &mut machine.projector_line_mm, Machine::LINE_MM));
    rule_ui(ui, "Grid", "The side of its squares", |ui| mm_ui(ui, &mut machine.projector_grid_mm, Machine::GRID_MM));
}
