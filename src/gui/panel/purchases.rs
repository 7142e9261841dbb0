//! The table of what to buy, and what is taken from stock.

use egui::{Grid, RichText, Ui};

use crate::export::cells;
use crate::gui::command::{Command, Commands};
use crate::gui::fields::price_ui;
use crate::gui::preferences::Preferences;
use crate::gui::theme::palette;
use crate::gui::verdict::Verdict;
use crate::gui::widgets::{section_ui, segments_ui, small};
use crate::gui::wording::{fabric_as_subject, fabric_title};
use crate::gui::workspace::Workspace;
use crate::model::{Cloth, Edit, FabricRule, sheets_taken};
use crate::project::{LayState, Purchase};

const HEADINGS: [&str; 9] =
    ["Fabric", "Width", "Garments", "Length", "Per garment", "Price", "Cost", "Cost per garment", ""];
const COST_COLUMN: usize = 6;
const UNKNOWN: &str = "–";

type Row = [String; HEADINGS.len()];

pub(super) fn purchases_ui(ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
    let (purchases, cloth) = (workspace.state().purchases(), workspace.cloth());
    let rows: Vec<Row> = purchases.iter().map(|purchase| row(purchase, workspace)).collect();
    let total = total_row(&purchases, cloth);
    section_ui(ui, "What to buy", |ui| {
        if ui.button("Copy").on_hover_text("Copy the table, to paste it into a spreadsheet").clicked() {
            ui.ctx().copy_text(as_text(rows.iter().chain(&total)));
        }
        if let Some(cloth) = segments_ui(ui, Some(cloth), &[(Cloth::Metres, "Metres"), (Cloth::Yards, "Yards")]) {
            let buys_yards = Some(cloth == Cloth::Yards);
            commands.push(Command::SetPreferences(Preferences { buys_yards, ..workspace.preferences.clone() }));
        }
    });
    Grid::new("purchases").spacing([20.0, 6.0]).max_col_width(220.0).striped(true).show(ui, |ui| {
        for heading in HEADINGS {
            ui.label(small(ui, heading));
        }
        ui.end_row();
        for (purchase, row) in purchases.iter().zip(rows) {
            for (column, cell) in row.into_iter().enumerate() {
                let text = match HEADINGS[column] {
                    "Price" => {
                        commands.extend(own_price_ui(ui, purchase, cloth));
                        continue;
                    }
                    "Fabric" | "Length" => RichText::new(cell).strong(),
                    "" => RichText::new(cell).color(palette(ui).warning),
                    _ => RichText::new(cell),
                };
                ui.label(text);
            }
            ui.end_row();
        }
        for cell in total.into_iter().flatten() {
            ui.label(RichText::new(cell).strong());
        }
    });
    ui.label(small(
        ui,
        "The markers' lengths times their plies, with the cut plan's end loss. Add a margin for flaws.",
    ));
}

pub(super) fn stock_taken_ui(ui: &mut Ui, workspace: &Workspace) {
    for fabric in workspace.project().fabrics.iter().filter(|fabric| !fabric.stock.is_empty()) {
        let lays = workspace.state().lays().iter().filter(|lay| lay.job.fabric.id == fabric.id);
        let markers = lays.filter_map(|lay| lay.marker.as_ref()).map(|it| (&**it.job(), &**it.marker()));
        let taken = fabric.stock.iter().zip(sheets_taken(&fabric.stock, markers)).filter(|(_, count)| *count > 0);
        let taken = Vec::from_iter(taken.map(|(sheet, count)| format!("{count} × {}", sheet.title())));
        let list = if taken.is_empty() { String::new() } else { format!(": {}", taken.join(", ")) };
        ui.label(format!("{} is cut from stock{list}.", fabric_as_subject(fabric)));
    }
}

fn row(purchase: &Purchase, workspace: &Workspace) -> Row {
    let (fabric, cloth) = (purchase.fabric, workspace.cloth());
    let or_unknown = |figure: Option<String>| figure.unwrap_or_else(|| UNKNOWN.to_owned());
    let (to_buy, cost) = (purchase.mm_to_buy(cloth), purchase.cost(cloth));
    let money = |amount: Option<f64>| or_unknown(amount.map(|amount| format!("{amount:.2}")));
    [
        fabric_title(fabric),
        workspace.units_of(workspace.job()).length(fabric.width),
        purchase.garments.to_string(),
        or_unknown(to_buy.map(|mm| cloth.show(mm, 2))),
        or_unknown(purchase.mm_per_garment().map(|mm| cloth.show(mm, 3))),
        or_unknown(FabricRule::Price(fabric.price).described(workspace.project().unit).1),
        money(cost),
        money(cost.map(|cost| cost / purchase.garments as f64)),
        remark(purchase),
    ]
}

/// Why the figures are missing, or should not be trusted yet.
fn remark(purchase: &Purchase) -> String {
    let fault = |lay: &&LayState| match lay.marker.as_ref().map(Verdict::of) {
        None => Some("Not nested".to_owned()),
        Some(Verdict::Verified(_)) => None,
        Some(other) => Some(other.title()),
    };
    let assumed = purchase.fabric.width_assumed.then(|| "Width assumed".to_owned());
    purchase.lays.iter().find_map(fault).or(assumed).unwrap_or_default()
}

/// For several fabrics, once each has its cost.
fn total_row(purchases: &[Purchase], cloth: Cloth) -> Option<Row> {
    let cost = purchases.iter().map(|it| it.cost(cloth)).sum::<Option<f64>>().filter(|_| purchases.len() > 1)?;
    let mut row = Row::default();
    (row[0], row[COST_COLUMN]) = ("All fabrics".to_owned(), format!("{cost:.2}"));
    if purchases.iter().all(|purchase| purchase.garments == purchases[0].garments) {
        row[COST_COLUMN + 1] = format!("{:.2}", cost / purchases[0].garments as f64);
    }
    Some(row)
}

/// Zero is none.
fn own_price_ui(ui: &mut Ui, Purchase { fabric, .. }: &Purchase, cloth: Cloth) -> Option<Command> {
    let before = fabric.price.unwrap_or(cloth.price(0.0));
    let mut price = before;
    price_ui(ui, &mut price).accessible_name(format!("Price of {}", fabric_title(fabric)));
    (price != before)
        .then(|| Edit::SetFabricRule(fabric.id, FabricRule::Price((price.of(1.0) > 0.0).then_some(price))).into())
}

/// With tabs between the cells.
fn as_text<'a>(rows: impl Iterator<Item = &'a Row>) -> String {
    let cell = |text: &String| cells::as_text(text);
    let line = |row: &Row| row.iter().map(cell).collect::<Vec<_>>().join("\t").trim_end().to_owned() + "\n";
    line(&HEADINGS.map(str::to_owned)) + &rows.map(line).collect::<String>()
}
