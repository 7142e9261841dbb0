//! What `plan` prints: each better plan on the way, and the result.

use std::time::Instant;

use super::table::table;
use super::terminal::{print, say};
use crate::export::plan::{Paperwork, tables};
use crate::model::{Cloth, CutPlan, Error, Limits, PlannedLay, Prospects, printable, trimmed};
use crate::pipeline::Planned;

pub(super) struct PlanProgress {
    cloth: Cloth,
    started: Instant,
    is_quiet: bool,
    /// Those of the last report.
    lines: Vec<String>,
}

impl PlanProgress {
    pub fn new(cloth: Cloth, started: Instant, is_quiet: bool) -> Self {
        Self { cloth, started, is_quiet, lines: Vec::new() }
    }

    pub fn show(&mut self, planned: &Planned) {
        let line = |plan: &CutPlan| {
            let estimated = if plan.is_measured() { "" } else { " (estimated)" };
            format!("{}{}{estimated}", plan.subject(), tables::outcome(plan, self.cloth))
        };
        let lines: Vec<String> = planned.plans.iter().map(|it| line(&it.plan)).collect();
        for line in lines.iter().filter(|line| !self.is_quiet && !self.lines.contains(line)) {
            say(&format!("{:6.1} s  {line}", self.started.elapsed().as_secs_f64()));
        }
        self.lines = lines;
    }
}

pub(super) fn print_plans(Paperwork { name, cloth, plans, .. }: &Paperwork) -> Result<(), Error> {
    for (plan, prospects) in plans {
        let lines = lines_of(name, plan, prospects.as_ref(), *cloth);
        print(String::from_iter(lines.iter().map(|line| printable(line) + "\n")))?;
    }
    Ok(())
}

fn lines_of(name: &str, plan: &CutPlan, prospects: Option<&Prospects>, cloth: Cloth) -> Vec<String> {
    let material = plan.fabric.as_ref().map_or(String::new(), |fabric| format!(", material {fabric}"));
    let mut lines =
        vec![format!("{name}{material}: {} garments in {}", plan.all_ordered(), tables::outcome(plan, cloth))];
    let row = |lay: &PlannedLay| {
        let (ratio, plies) = (tables::ratio(plan, lay), tables::plies(plan, lay));
        [lay.number.to_string(), cloth.show(lay.length_mm, 3), tables::efficiency(lay), ratio, plies]
    };
    lines.extend(table(["Lay", "Marker", "Efficiency", "Garments", "Plies"], plan.lays.iter().map(row)));
    if plan.colours.len() > 1 {
        let to_buy = |colour| {
            format!("{} {}", plan.colour_title(colour), cloth.show(cloth.to_buy(plan.fabric_mm_of(colour)), 2))
        };
        lines.push(format!("To buy: {}.", Vec::from_iter((0..plan.colours.len()).map(to_buy)).join(", ")));
    }
    lines.push(limits(&plan.limits, cloth));
    lines.extend(tables::assumed_price(plan, cloth).map(|remark| remark + " Set it with --price."));
    lines.extend(prospects.map(|prospects| tables::bound(plan, prospects)));
    for (aim, other) in prospects.iter().flat_map(|prospects| &prospects.others) {
        lines.push(format!("{} (--aim {}): {}.", aim.title(), aim.word(), tables::outcome(other, cloth)));
    }
    lines
}

fn limits(limits: &Limits, cloth: Cloth) -> String {
    let percent = |share: f64| format!("{}%", trimmed(100.0 * share, 2));
    let parts = [
        Some(format!("{} to {} plies", limits.least_plies, limits.most_plies)),
        limits.table_mm.map(|table| format!("table {}", cloth.show(table, 2))),
        limits.most_garments.map(|most| format!("{most} garments on a marker")),
        Some(format!("end loss {}", cloth.show(limits.end_loss_mm, 3))),
        limits.over.map(|over| format!("{} over", percent(over))),
        Some(format!("{} under", percent(limits.under))),
        Some(format!("a lay costs {}", trimmed(limits.lay_cost, 2))),
        Some(format!("an extra garment {}", trimmed(limits.extra_garment_cost, 2))),
    ];
    format!("Limits: {}.", Vec::from_iter(parts.into_iter().flatten()).join(", "))
}
