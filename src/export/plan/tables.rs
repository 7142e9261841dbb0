//! A cut plan's figures in words, as the paper, the terminal and the window all give them.

use crate::export::summary;
use crate::model::{Cloth, CutPlan, Limits, PlannedLay, Prospects, distinct};

/// Such as "S×1, M×2".
pub(crate) fn ratio(plan: &CutPlan, lay: &PlannedLay) -> String {
    let on_marker = plan.sizes.iter().zip(&lay.ratio).filter(|(_, garments)| **garments > 0);
    Vec::from_iter(on_marker.map(|(size, garments)| format!("{size}×{garments}"))).join(", ")
}

/// Such as "navy 40, red 20".
pub(crate) fn plies(plan: &CutPlan, lay: &PlannedLay) -> String {
    let of_colour = |(colour, plies): (usize, &u32)| match plan.colours.as_slice() {
        [only] if only.is_empty() => plies.to_string(),
        _ => format!("{} {plies}", plan.colour_title(colour)),
    };
    Vec::from_iter(lay.plies.iter().enumerate().filter(|(_, plies)| **plies > 0).map(of_colour)).join(", ")
}

/// Such as "+2", and nothing for none.
pub(crate) fn surplus(garments: i64) -> String {
    if garments == 0 { String::new() } else { format!("{garments:+}") }
}

pub(crate) fn efficiency(lay: &PlannedLay) -> String {
    lay.marker().map_or(String::new(), |(job, marker)| format!("{:.2}%", 100.0 * marker.efficiency(job)))
}

/// Of each colour rounded up, so that a table of them adds up.
pub(crate) fn mm_to_buy(plan: &CutPlan, cloth: Cloth) -> f64 {
    (0..plan.colours.len()).map(|colour| cloth.to_buy(plan.fabric_mm_of(colour))).sum()
}

/// Such as "3 lays, 412.30 m, 2 extra garments, cost 3373.40".
pub(crate) fn outcome(plan: &CutPlan, cloth: Cloth) -> String {
    let counted = |count: u64, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let (lays, extra) = (counted(plan.lays.len() as u64, "lay"), counted(plan.extra(), "extra garment"));
    let missing = if plan.missing() > 0 { format!(", {} under the order", plan.missing()) } else { String::new() };
    format!("{lays}, {}, {extra}{missing}, cost {:.2}", cloth.show(mm_to_buy(plan, cloth), 2), plan.cost())
}

/// A sentence on how much could still be saved.
pub(crate) fn bound(plan: &CutPlan, prospects: &Prospects) -> String {
    let saving = 100.0 * (1.0 - prospects.lower_bound / plan.cost()).max(0.0);
    let unless = match plan.lays.iter().any(|lay| lay.marker().is_some()) {
        true => ", unless its markers are tighter than any found",
        false => "",
    };
    let less = if saving < 0.005 { String::new() } else { format!(" ({saving:.2}% less)") };
    let locked = if prospects.has_locked_lays { " with these locked lays" } else { "" };
    format!("No plan for the whole order{locked} costs less than {:.2}{less}{unless}.", prospects.lower_bound)
}

/// A sentence on the price, if the cost rests on one that nobody gave.
pub(crate) fn assumed_price(plan: &CutPlan, cloth: Cloth) -> Option<String> {
    let amount = Limits::ASSUMED_PRICE.of(cloth.in_mm());
    plan.price
        .is_none()
        .then(|| format!("The fabric has no price, so the cost takes {amount:.2} for each {}.", cloth.symbol()))
}

/// What whoever cuts by it must know, though it is valid.
pub(crate) fn doubts(plan: &CutPlan) -> Vec<&'static str> {
    let jobs = || plan.lays.iter().filter_map(|lay| Some(lay.marker()?.0));
    let width = jobs().any(|job| job.fabric.width_assumed).then_some("CHECK: the fabric's width is assumed");
    let has_spares = jobs().any(|job| job.pieces_with_spares().next().is_some());
    let spares = has_spares.then_some("CHECK: the fold doubles pieces that are needed once, so spares are cut");
    let of_markers =
        plan.lays.iter().filter_map(PlannedLay::marker).flat_map(|(job, marker)| summary::doubts(job, marker));
    distinct(of_markers.chain(width).chain(spares))
}
