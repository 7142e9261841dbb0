//! The table of each fabric's limits and costs.

use egui::{Checkbox, ComboBox, DragValue, RichText, Ui};

use crate::gui::command::Commands;
use crate::gui::fields::{length_ui, limit_ui, number, number_ui, price_ui};
use crate::gui::panel::page::table_ui;
use crate::gui::theme::palette;
use crate::gui::widgets::{section_ui, small};
use crate::gui::wording::{Units, fabric_as_subject, fabric_title};
use crate::gui::workspace::Workspace;
use crate::model::{Aim, Cloth, Edit, Fabric, FabricRule, Limits, Ratio, TypedLength, Unit};

const HEADINGS: [(&str, &str); 14] = [
    ("Fabric", "Its other rules are under Fabric and order"),
    ("Width", "From edge to edge"),
    ("Least\nplies", "In a lay, in all its colours together. A folded or tubular ply counts twice"),
    ("Most\nplies", "In a lay, in all its colours together. A folded or tubular ply counts twice"),
    ("Table", "The longest ply, with its end loss. Type none for no limit"),
    ("Garments\non a marker", "The most. Type none for no limit"),
    ("End\nloss", "On each ply, at both ends together"),
    ("Over", "How many more than are ordered may be cut of a size in a colour. Type none for no limit"),
    ("Under", "How many fewer may be cut"),
    ("Price", "Of the fabric"),
    ("Cost of\na lay", "Of spreading and cutting one more"),
    ("Cost of\nan extra", "Of a garment over the order, beside its fabric"),
    ("One\ncolour", "This fabric serves garments of every colour, as a fusing does"),
    ("Aim", "What makes one plan better than another"),
];

pub(super) fn limits_ui(ui: &mut Ui, fabrics: &[&Fabric], workspace: &Workspace, commands: &mut Commands) {
    section_ui(ui, "Limits and costs", |ui| {
        if fabrics.len() > 1 && ui.button("Use the first row's limits for all").clicked() {
            for fabric in &fabrics[1..] {
                let limits = Limits { is_one_colour: fabric.limits.is_one_colour, ..fabrics[0].limits.clone() };
                commands.push(Edit::SetLimits(fabric.id, limits).into());
            }
        }
    });
    table_ui(ui, "limits", |ui| {
        ui.spacing_mut().button_padding.x = 5.0;
        for (heading, tip) in HEADINGS {
            ui.label(small(ui, heading)).on_hover_text(tip);
        }
        ui.end_row();
        for fabric in fabrics {
            row_ui(ui, fabric, workspace, commands);
            ui.end_row();
        }
    });
    for fabric in fabrics.iter().filter(|fabric| fabric.width_assumed) {
        ui.horizontal(|ui| {
            let text = format!("{} has an assumed width. Type yours above, or", fabric_as_subject(fabric));
            ui.label(small(ui, text).color(palette(ui).warning));
            if ui.link(RichText::new("confirm it").small()).clicked() {
                commands.push(Edit::SetFabricRule(fabric.id, FabricRule::Width(fabric.width)).into());
            }
        });
    }
}

fn row_ui(ui: &mut Ui, fabric: &Fabric, workspace: &Workspace, commands: &mut Commands) {
    let (title, cloth, units) = (fabric_title(fabric), workspace.cloth(), workspace.units_of(workspace.job()));
    let named = |what: &str| format!("{what} of {title}");
    let (mut limits, mut width) = (fabric.limits.clone(), fabric.width);
    ui.label(RichText::new(&title).strong());
    length_ui(ui, &mut width, units).accessible_name(named("Width"));
    for (plies, what) in [(&mut limits.least_plies, "Least plies"), (&mut limits.most_plies, "Most plies")] {
        let field = DragValue::new(plies).range(1..=Ratio::MOST_PLIES).speed(0.2).update_while_editing(false);
        ui.add(field).accessible_name(named(what));
    }
    let suffix = format!(" {}", cloth.symbol());
    limit_ui(ui, &mut limits.table_mm, cloth.of_mm(1.0), 1000.0, &suffix, |text| in_cloth(text, cloth))
        .accessible_name(named("Table"));
    let mut garments = limits.most_garments.map(f64::from);
    limit_ui(ui, &mut garments, 1.0, Limits::MOST_GARMENTS.into(), "", number).accessible_name(named("Most garments"));
    limits.most_garments = garments.map(|garments| garments.round().max(1.0) as u32);
    length_ui(ui, &mut limits.end_loss_mm, Units { job: Unit::Mm, ..units }).accessible_name(named("End loss"));
    limit_ui(ui, &mut limits.over, 100.0, 1000.0, "%", |text| number(text.trim_end_matches('%')))
        .accessible_name(named("Tolerance over"));
    number_ui(ui, &mut limits.under, 100.0, 0.0..=50.0, "%").accessible_name(named("Tolerance under"));
    let shown_price = fabric.price.unwrap_or(cloth.price(Limits::ASSUMED_PRICE.of(cloth.in_mm())));
    let mut price = shown_price;
    ui.scope(|ui| {
        ui.visuals_mut().override_text_color = fabric.price.is_none().then_some(palette(ui).warning);
        price_ui(ui, &mut price).accessible_name(named("Price"));
    });
    for (cost, what) in [(&mut limits.lay_cost, "Cost of a lay"), (&mut limits.extra_garment_cost, "Cost of an extra")]
    {
        number_ui(ui, cost, 1.0, 0.0..=Limits::MOST_COST, "").accessible_name(named(what));
    }
    ui.add(Checkbox::without_text(&mut limits.is_one_colour)).accessible_name(named("One colour"));
    let list = ComboBox::from_id_salt(("aim", fabric.id)).width(90.0).selected_text(limits.aim.title());
    let list = list.show_ui(ui, |ui| {
        for aim in Aim::ALL {
            ui.selectable_value(&mut limits.aim, aim, aim.title());
        }
    });
    list.response.accessible_name(named("Aim"));

    let rules =
        [(width != fabric.width, FabricRule::Width(width)), (price != shown_price, FabricRule::Price(Some(price)))];
    for (_, rule) in rules.into_iter().filter(|(is_changed, _)| *is_changed) {
        commands.push(Edit::SetFabricRule(fabric.id, rule).into());
    }
    if limits != fabric.limits {
        commands.push(Edit::SetLimits(fabric.id, limits).into());
    }
}

/// A bare number is in what the fabric is bought by.
fn in_cloth(text: &str, cloth: Cloth) -> Result<f64, String> {
    let typed: TypedLength = text.parse()?;
    Ok(if typed.unit().is_some() { cloth.of_mm(typed.in_unit(Unit::Mm)) } else { typed.in_unit(Unit::Mm) })
}
