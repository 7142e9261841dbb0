//! For each fabric two tables, one below the other: its lays, and the order against what is cut.

use super::{Paperwork, tables};
use crate::export::cells::csv_text;
use crate::model::{Cloth, CutPlan, trimmed};

pub(in crate::export) fn write(paperwork: &Paperwork) -> String {
    let of_plan = |(plan, _): &(CutPlan, _)| {
        let doubts = tables::doubts(plan).into_iter().map(|doubt| vec![csv_text(doubt)]).collect();
        [doubts, lays(plan, paperwork.cloth), order(plan, paperwork.cloth)]
    };
    let as_text = |rows: Vec<Vec<String>>| String::from_iter(rows.iter().map(|row| row.join(",") + "\r\n"));
    let lack = paperwork.lack().map(|lack| vec![vec![csv_text(&lack)]]);
    let tables = lack.into_iter().chain(paperwork.plans.iter().flat_map(of_plan)).filter(|rows| !rows.is_empty());
    // Without the byte-order mark, Excel reads it in the system's code page.
    format!("\u{feff}{}", Vec::from_iter(tables.map(as_text)).join("\r\n"))
}

fn heading(plan: &CutPlan, before: &[&str], after: impl IntoIterator<Item = String>) -> Vec<String> {
    let sizes = plan.sizes.iter().map(|size| csv_text(size));
    before.iter().map(|word| csv_text(word)).chain(sizes).chain(after.into_iter().map(|it| csv_text(&it))).collect()
}

fn lays(plan: &CutPlan, cloth: Cloth) -> Vec<Vec<String>> {
    let lengths = ["Marker", "Ply", "Fabric"].map(|name| format!("{name} ({})", cloth.symbol()));
    let mut rows = vec![heading(plan, &["Material", "Lay", "Colour", "Plies"], lengths)];
    for lay in &plan.lays {
        for (colour, &plies) in lay.plies.iter().enumerate().filter(|(_, plies)| **plies > 0) {
            let mut row =
                vec![material(plan), lay.number.to_string(), csv_text(&plan.colours[colour]), plies.to_string()];
            row.extend(lay.ratio.iter().map(u32::to_string));
            let lengths = [lay.length_mm, plan.ply_mm(lay), plan.ply_mm(lay) * f64::from(plies)];
            row.extend(lengths.map(|mm| trimmed(cloth.of_mm(mm), 4)));
            rows.push(row);
        }
    }
    rows
}

fn order(plan: &CutPlan, cloth: Cloth) -> Vec<Vec<String>> {
    let after = ["Total".to_owned(), format!("To buy ({})", cloth.symbol())];
    let mut rows = vec![heading(plan, &["Material", "", "Colour", "Garments"], after)];
    for (colour, name) in plan.colours.iter().enumerate() {
        for (title, counts) in plan.comparison(colour) {
            let mut row = vec![material(plan), String::new(), csv_text(name), csv_text(title)];
            row.extend(counts.iter().chain([&counts.iter().sum()]).map(i64::to_string));
            let to_buy = trimmed(cloth.of_mm(cloth.to_buy(plan.fabric_mm_of(colour))), 2);
            row.push(if title == "Planned" { to_buy } else { String::new() });
            rows.push(row);
        }
    }
    rows
}

fn material(plan: &CutPlan) -> String {
    csv_text(plan.fabric.as_deref().unwrap_or_default())
}
