//! One fabric's plan: its verdict, the other plans on offer, its lays, and what they cut against the order.

use egui::{Button, Checkbox, DragValue, RichText, Sense, Ui, vec2};

use crate::export::plan::tables;
use crate::gui::command::{Command, Commands};
use crate::gui::draw::{fabric_bounds, paint_marker};
use crate::gui::icons::Icon;
use crate::gui::panel::controls::count_field;
use crate::gui::panel::page::table_ui;
use crate::gui::tab::Tab;
use crate::gui::theme::palette;
use crate::gui::widgets::{callout_ui, section_ui, small};
use crate::gui::wording::fabric_title;
use crate::gui::workspace::Workspace;
use crate::model::{Columns, CutPlan, Edit, Fabric, LayId, PlannedLay, Ratio, plan_breaches};

const PICTURE_HEIGHT: f32 = 54.0;
const PICTURE_LENGTH: f32 = 300.0;
const MOST_BREACHES_SHOWN: usize = 4;

pub(super) fn fabric_plan_ui(
    ui: &mut Ui,
    fabric: &Fabric,
    is_one_of_several: bool,
    workspace: &Workspace,
    commands: &mut Commands,
) {
    ui.separator();
    let title = fabric_title(fabric);
    section_ui(ui, &if is_one_of_several { format!("Lays of {title}") } else { "Lays".to_owned() }, |ui| {
        let button = |ui: &mut Ui| ui.add_enabled(!workspace.planner.is_running(), Button::new("Plan only this"));
        if is_one_of_several && button(ui).accessible_name(format!("Plan only {title}")).clicked() {
            commands.push(Command::Plan(Some(fabric.id)));
        }
    });
    if let Err(error) = fabric.check_plain_roll() {
        return callout_ui(ui, palette(ui).warning, &workspace.wording().error(&error), |_| ());
    }
    let Some(plan) = workspace.state().cut_plan(fabric) else {
        ui.weak("Not planned yet. Give the order above, and press Plan.");
        return;
    };
    verdict_ui(ui, &plan, fabric, workspace);
    offers_ui(ui, &plan, fabric, workspace, commands);
    let columns = workspace.project().columns_of(fabric);
    table_ui(ui, "lays", |ui| {
        let sizes = plan.sizes.iter().cloned();
        let colours = (0..plan.colours.len()).map(|colour| format!("{}\nplies", plan.colour_title(colour)));
        for heading in
            ["Lay", "Lock"].map(str::to_owned).into_iter().chain(sizes).chain(colours).chain(["Marker".into()])
        {
            ui.label(small(ui, heading));
        }
        ui.end_row();
        for lay in &plan.lays {
            lay_ui(ui, &plan, lay, &columns, workspace, commands);
            ui.end_row();
        }
    });
    comparison_ui(ui, &plan, workspace);
}

fn verdict_ui(ui: &mut Ui, plan: &CutPlan, fabric: &Fabric, workspace: &Workspace) {
    let (breaches, doubts, cloth) = (plan_breaches(plan), tables::doubts(plan), workspace.cloth());
    let is_under_way = workspace.planner.is_running() && !plan.is_measured();
    let (icon, colour, verdict) = match (breaches.is_empty(), doubts.first()) {
        _ if is_under_way => (Icon::Play, palette(ui).accent, "Nesting its markers"),
        (false, _) => (Icon::Warning, palette(ui).bad, "The plan does not hold"),
        (true, Some(&doubt)) => (Icon::Warning, palette(ui).warning, doubt),
        (true, None) => (Icon::Tick, palette(ui).good, "Plan verified"),
    };
    ui.horizontal(|ui| {
        icon.ui(ui, colour);
        ui.colored_label(colour, verdict);
        if plan.is_measured() {
            ui.label(RichText::new(tables::outcome(plan, cloth)).strong());
        }
    });
    if breaches.is_empty() {
        let bound =
            workspace.planner.result(fabric.id, workspace.project()).map(|it| tables::bound(plan, &it.prospects));
        let remarks: Vec<String> = bound.into_iter().chain(tables::assumed_price(plan, cloth)).collect();
        if !remarks.is_empty() {
            ui.label(small(ui, remarks.join(" ")));
        }
    } else if !is_under_way {
        let mut lines: Vec<String> =
            breaches.iter().take(MOST_BREACHES_SHOWN).map(|it| workspace.wording().sentence(it)).collect();
        lines.extend((breaches.len() > lines.len()).then(|| format!("And {} more.", breaches.len() - lines.len())));
        lines.push(
            "Plan works the rest out around the locked lays. If one of those is at fault, change or unlock it first."
                .to_owned(),
        );
        callout_ui(ui, palette(ui).bad, &lines.join("\n"), |_| ());
    }
}

fn offers_ui(ui: &mut Ui, plan: &CutPlan, fabric: &Fabric, workspace: &Workspace, commands: &mut Commands) {
    let offers = workspace.planner.offers(fabric.id, workspace.project());
    if offers.len() < 2 || workspace.planner.is_running() {
        return;
    }
    let sorted_lays = |plan: &CutPlan| {
        let mut lays: Vec<_> = plan.lays.iter().map(|lay| (lay.ratio.clone(), lay.plies.clone())).collect();
        lays.sort();
        lays
    };
    for (aim, offer) in offers {
        let is_in_use = sorted_lays(offer) == sorted_lays(plan);
        let outcome = tables::outcome(if is_in_use { plan } else { offer }, workspace.cloth());
        if ui.radio(is_in_use, format!("{}: {outcome}", aim.title())).clicked() && !is_in_use {
            commands.push(Command::UseOffer(fabric.id, aim));
        }
    }
}

fn lay_ui(
    ui: &mut Ui,
    plan: &CutPlan,
    lay: &PlannedLay,
    columns: &Columns,
    workspace: &Workspace,
    commands: &mut Commands,
) {
    let (id, number) = (LayId(lay.number), lay.number);
    let (Some(stored), Some(state)) = (workspace.project().lay(id), workspace.state().lay(id)) else { return };
    let open = [Command::ShowLay(id), Command::Show(Tab::Marker)];
    let button = ui.button(number.to_string()).accessible_name(format!("Open lay {number}"));
    if button.on_hover_text("Open its marker, to edit it or nest it further").clicked() {
        commands.extend(open.clone());
    }
    let mut is_locked = stored.is_kept();
    let lock = ui.add_enabled(stored.pins.is_empty(), Checkbox::without_text(&mut is_locked));
    let lock =
        lock.accessible_name(format!("Lock lay {number}")).on_disabled_hover_text("A lay with pins always stays");
    if lock.on_hover_text("Planning leaves a locked lay as it is. Changing a lay locks it").changed() {
        commands.push(Edit::Lock(id, is_locked).into());
    }

    let mut ratio = lay.ratio.clone();
    for (garments, size) in ratio.iter_mut().zip(&plan.sizes) {
        ui.scope(|ui| {
            if *garments > 0 {
                ui.visuals_mut().widgets.inactive.weak_bg_fill = palette(ui).selected;
            }
            ui.add(count_field(garments).update_while_editing(false))
                .accessible_name(format!("Size {size} on lay {number}"));
        });
    }
    if ratio != lay.ratio {
        let lines = columns.garments_of(&ratio).lines.into_iter();
        commands.push(Command::Edits(lines.map(|line| Edit::SetGarmentsOnLay(id, line)).collect()));
    }
    for (colour, &before) in lay.plies.iter().enumerate() {
        let mut plies = before;
        let field = DragValue::new(&mut plies).range(0..=Ratio::MOST_PLIES).speed(0.1).update_while_editing(false);
        ui.add(field).accessible_name(format!("Plies of {} on lay {number}", plan.colour_title(colour)));
        if plies != before {
            let in_colour = Edit::SetPliesIn(id, plan.colours[colour].clone(), plies);
            commands.push(if plan.limits.is_one_colour { Edit::SetPlies(id, plies) } else { in_colour }.into());
        }
    }

    match lay.marker() {
        Some(_) => ui.label(format!("{}\n{}", workspace.cloth().show(lay.length_mm, 3), tables::efficiency(lay))),
        None => ui.weak(if state.marker.is_some() { "To be nested\nagain" } else { "Not nested" }),
    };
    let (rect, picture) = ui.allocate_exact_size(vec2(PICTURE_LENGTH, PICTURE_HEIGHT), Sense::CLICK);
    if let Some(checked) = state.marker.as_ref().filter(|_| lay.marker().is_some() && ui.is_rect_visible(rect)) {
        // All of the fabric's markers are drawn to one scale.
        let longest = plan.lays.iter().filter_map(PlannedLay::marker).map(|(_, it)| it.length).fold(0.0, f64::max);
        paint_marker(ui, rect, fabric_bounds(longest, state.job.fabric.marker_width()), checked, &workspace.sprites);
    }
    if picture.clicked() {
        commands.extend(open);
    }
}

fn comparison_ui(ui: &mut Ui, plan: &CutPlan, workspace: &Workspace) {
    let cloth = workspace.cloth();
    table_ui(ui, "comparison", |ui| {
        for heading in ["Planned of ordered"].into_iter().chain(plan.sizes.iter().map(String::as_str)).chain(["To buy"])
        {
            ui.label(small(ui, heading));
        }
        ui.end_row();
        for (colour, ordered) in plan.ordered.iter().enumerate() {
            ui.label(plan.colour_title(colour));
            for (size, &ordered) in ordered.iter().enumerate() {
                let (planned, (least, most)) =
                    (plan.planned(colour, size), plan.limits.allowed(ordered, plan.spreading));
                let ink = match plan.surplus(colour, size) {
                    0 => palette(ui).text,
                    _ if (least..=most.unwrap_or(u64::MAX)).contains(&planned) => palette(ui).warning,
                    _ => palette(ui).bad,
                };
                ui.horizontal(|ui| {
                    ui.colored_label(ink, format!("{planned} of {ordered}"));
                    ui.add_space(8.0);
                });
            }
            let to_buy = plan.is_measured().then(|| cloth.show(cloth.to_buy(plan.fabric_mm_of(colour)), 2));
            ui.label(RichText::new(to_buy.as_deref().unwrap_or("–")).strong());
            ui.end_row();
        }
    });
}
