//! The fabric's further rules.

use egui::{CollapsingHeader, Id, Ui};

use super::controls::{flip_and_tilt_ui, optional_ui, rule_ui};
use crate::gui::command::Commands;
use crate::gui::fields::{length_ui, number_ui, price_ui};
use crate::gui::wording::{Units, counted};
use crate::gui::workspace::Workspace;
use crate::model::{Edit, Fabric, FabricRule, Price, Repeat, Unit};

const USUAL_REPEAT_MM: f64 = 50.0;
const USUAL_TABLE_MM: f64 = 6000.0;

pub(super) fn rules_ui(ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
    let (job, pins) = (workspace.job(), workspace.lay().map_or(0, |lay| lay.pins.len()));
    let before = job.fabric.rules();
    let is_above = |rule: &&FabricRule| {
        matches!(rule, FabricRule::Width(_) | FabricRule::Gap(_) | FabricRule::Direction(_) | FabricRule::Rotations(_))
    };
    let on = before.iter().filter(|rule| !is_above(rule) && rule.described(job.unit).1.is_some());
    let title = match on.count() + usize::from(pins > 0) {
        0 => "Rules".to_owned(),
        set => format!("Rules ({set} set)"),
    };
    // It stays open or closed from lay to lay, though all within it is the lay's own.
    let own_scope = ui.scope_id();
    ui.scope_builder(egui::UiBuilder::new().scope_id(Id::unique("fabric rules")), |ui| {
        CollapsingHeader::new(title).id_salt("rules").show_unindented(ui, |ui| {
            let controls = egui::UiBuilder::new().scope_id(own_scope.with("rules"));
            ui.scope_builder(controls, |ui| fabric_rules_ui(ui, &job.fabric, workspace, commands));
            if pins > 0 && ui.button(format!("Remove {}", counted(pins, "pin"))).clicked() {
                commands.push(Edit::SetPins(workspace.shown().id, Vec::new()).into());
            }
        });
    });
}

pub(super) fn fabric_rules_ui(ui: &mut Ui, fabric: &Fabric, workspace: &Workspace, commands: &mut Commands) {
    let (mut fabric, before) = (fabric.clone(), fabric.rules());
    ui.spacing_mut().item_spacing.y = 3.0;
    fabric_ui(ui, &mut fabric, workspace.units_of(workspace.job()));
    if !fabric.flaws.is_empty() && ui.button(format!("Remove {}", counted(fabric.flaws.len(), "flaw"))).clicked() {
        fabric.flaws.clear();
    }
    let changed = fabric.rules().into_iter().filter(|rule| !before.contains(rule));
    commands.extend(changed.map(|rule| Edit::SetFabricRule(fabric.id, rule).into()));
}

fn fabric_ui(ui: &mut Ui, fabric: &mut Fabric, units: Units) {
    flip_and_tilt_ui(ui, &mut fabric.turns, "As in the file");
    rule_ui(ui, "Selvedge", "Kept clear along each edge", |ui| length_ui(ui, &mut fabric.selvedge, units));
    rule_ui(ui, "End allowance", "Kept clear at each end", |ui| length_ui(ui, &mut fabric.end_allowance, units));
    for (name, share) in [("Shrinks in length", &mut fabric.shrinkage.x), ("Shrinks in width", &mut fabric.shrinkage.y)]
    {
        rule_ui(ui, name, "Pieces are cut larger to make up for it", |ui| {
            number_ui(ui, share, 100.0, -50.0..=50.0, "%")
        });
    }
    for (name, repeat) in [("Repeat along", &mut fabric.repeat_along), ("Repeat across", &mut fabric.repeat_across)] {
        let usual = Repeat { period: Unit::Mm.convert(USUAL_REPEAT_MM, units.job), offset: 0.0 };
        let tip =
            "Stripes or plaid: the repeat, and the offset of its first line. Set match points in a piece's rules.";
        optional_ui(ui, name, tip, repeat, usual, |ui, repeat| {
            ui.spacing_mut().button_padding.x = 3.0;
            length_ui(ui, &mut repeat.period, units).accessible_name(format!("{name}, period"));
            length_ui(ui, &mut repeat.offset, units).accessible_name(format!("{name}, offset"));
        });
    }
    if fabric.repeat_along.or(fabric.repeat_across).is_some() {
        let (tip, usual) =
            ("How far a match point may miss; otherwise a millimetre", fabric.match_tolerance(units.job));
        optional_ui(ui, "Match tolerance", tip, &mut fabric.match_tolerance, usual, |ui, tolerance| {
            length_ui(ui, tolerance, units).accessible_name("Match tolerance value");
        });
    }
    ui.checkbox(&mut fabric.folded, "Folded lay")
        .on_hover_text("Doubled lengthwise: halves lie on the fold, and a pair is cut once");
    let (tip, table) = ("The table, or the cloth in hand", Unit::Mm.convert(USUAL_TABLE_MM, units.job));
    optional_ui(ui, "Greatest length", tip, &mut fabric.greatest_length, table, |ui, length| {
        length_ui(ui, length, units).accessible_name("Greatest length value");
    });
    let usual = if units.shown == Unit::Inch { Price::PerYard(10.0) } else { Price::PerMetre(10.0) };
    optional_ui(ui, "Price", "For the cost under Output, and in the report", &mut fabric.price, usual, |ui, price| {
        price_ui(ui, price).accessible_name("Price value").on_hover_text("Type 12.50/m or 11/yd");
    });
}
