//! The fabric's further rules.

use egui::{CollapsingHeader, Id, Ui};

use super::controls::{flip_and_tilt_ui, one_of_ui, optional_ui, rule_ui};
use crate::gui::command::{Command, Commands};
use crate::gui::fields::{length_ui, number_ui, price_ui};
use crate::gui::wording::{Units, counted};
use crate::gui::workspace::Workspace;
use crate::model::{Edit, Fabric, FabricRule, Price, Repeat, Spreading, Unit};

const USUAL_REPEAT_MM: f64 = 50.0;
const USUAL_TABLE_MM: f64 = 6000.0;
const USUAL_SPLICE_SPACING_MM: f64 = 1500.0;
const SPREADINGS: [(Spreading, &str); 4] = [
    (Spreading::FaceUp, "Face up"),
    (Spreading::FaceToFace, "Face to face"),
    (Spreading::Folded, "Folded"),
    (Spreading::Tubular, "Tubular"),
];

pub(super) fn rules_ui(ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
    let (job, pins) = (workspace.job(), workspace.lay().map_or(0, |lay| lay.pins.len()));
    let before = job.fabric.rules();
    let is_above = |rule: &&FabricRule| {
        matches!(
            rule,
            FabricRule::Width(_)
                | FabricRule::Gap(_)
                | FabricRule::Direction(_)
                | FabricRule::Rotations(_)
                | FabricRule::Stock(_)
        )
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
    fabric_ui(ui, &mut fabric, workspace.units_of(workspace.job()), commands);
    if !fabric.flaws.is_empty() && ui.button(format!("Remove {}", counted(fabric.flaws.len(), "flaw"))).clicked() {
        fabric.flaws.clear();
    }
    let changed = fabric.rules().into_iter().filter(|rule| !before.contains(rule));
    commands.extend(changed.map(|rule| Edit::SetFabricRule(fabric.id, rule).into()));
}

fn fabric_ui(ui: &mut Ui, fabric: &mut Fabric, units: Units, commands: &mut Commands) {
    let tip = "Face to face, two plies give both hands. Folded or tubular, halves lie on a fold and a pair is cut once; \
        give a tube's width as it lies flat.";
    rule_ui(ui, "Spreading", tip, |ui| one_of_ui(ui, &mut fabric.spreading, &SPREADINGS));
    flip_and_tilt_ui(
        ui,
        &mut fabric.turns,
        if fabric.spreading.gives_both_hands() { "As it is spread" } else { "As in the file" },
    );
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
        let tip = "Stripes or plaid: the repeat, and the offset of its first line";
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
        ui.horizontal(|ui| {
            ui.checkbox(&mut fabric.is_repeat_even, "Even repeat").on_hover_text(
                "The pattern is its own mirror image about the repeat's lines, so mates may point opposite ways",
            );
            if ui.button("Match pieces…").on_hover_text("Click a point of one piece, and its mate on another").clicked()
            {
                commands.push(Command::OpenMatches(fabric.id));
            }
        });
    }
    let tip = "About how far apart they are marked, each where a new roll wastes least";
    let spacing = Unit::Mm.convert(USUAL_SPLICE_SPACING_MM, units.job).clamp(fabric.width / 2.0, 4.0 * fabric.width);
    if fabric.stock.is_empty() {
        optional_ui(ui, "Splices", tip, &mut fabric.splice_spacing, spacing, |ui, spacing| {
            length_ui(ui, spacing, units).accessible_name("Splices value");
        });
    }
    let (tip, table) = ("The table, or the cloth in hand", Unit::Mm.convert(USUAL_TABLE_MM, units.job));
    optional_ui(ui, "Greatest length", tip, &mut fabric.greatest_length, table, |ui, length| {
        length_ui(ui, length, units).accessible_name("Greatest length value");
    });
    if fabric.greatest_length.is_some() && fabric.stock.is_empty() {
        ui.checkbox(&mut fabric.splits, "Split to fit").on_hover_text("A longer order is laid as several markers");
    }
    if fabric.is_in_sheets() {
        let title = if fabric.stock.is_empty() { "Each garment on one marker" } else { "Each garment on one sheet" };
        ui.checkbox(&mut fabric.keeps_garments_together, title).on_hover_text("So that all its pieces have one shade");
    }
    if !fabric.stock.is_empty() {
        let tip = "If not all fits, the most area is laid, and not the most whole garments";
        ui.checkbox(&mut fabric.fills_by_area, "Fill by area").on_hover_text(tip);
        return;
    }
    let usual = if units.shown == Unit::Inch { Price::PerYard(10.0) } else { Price::PerMetre(10.0) };
    optional_ui(ui, "Price", "For the cost under Output, and in the report", &mut fabric.price, usual, |ui, price| {
        price_ui(ui, price).accessible_name("Price value").on_hover_text("Type 12.50/m or 11/yd");
    });
}
