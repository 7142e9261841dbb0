//! What sets two runs apart.

use crate::gui::parameter::PARAMETERS;
use crate::gui::run::PastRun;
use crate::gui::wording::counted;
use crate::model::{FabricRule, Job, OrderLine, Unit, trimmed};

/// Each as its name, and its value in the first run and in the second.
pub(in crate::gui) fn differences(runs: [&PastRun; 2], unit: Unit) -> Vec<(&'static str, [String; 2])> {
    let mut all = differences_of_jobs(runs.map(|run| &**run.checked.job()), unit);
    let shared = PARAMETERS.iter().filter(|parameter| runs.iter().all(|run| (parameter.applies)(&run.kept.settings)));
    all.extend(shared.map(|one| (one.name, runs.map(|run| one.text_of((one.get)(&run.kept.settings))))));
    let partition = |run: &PastRun| match run.kept.settings.opus.chosen_partition {
        Some(choice) => format!("{} (up to {})", trimmed(choice.threshold, 3), choice.size_limit),
        None => "all".to_owned(),
    };
    all.push(("Threshold", runs.map(partition)));
    all.retain(|(_, [first, second])| first != second);
    all
}

/// The same for the rules, the order and the pieces alone.
pub(in crate::gui) fn differences_of_jobs(jobs: [&Job; 2], unit: Unit) -> Vec<(&'static str, [String; 2])> {
    let described = |job: &Job, rule: FabricRule| rule.converted(job.unit, unit).described(unit);
    let [first, second] = jobs.map(|job| job.fabric.rules().into_iter().map(move |rule| described(job, rule)));
    let or_off = |value: Option<String>| value.unwrap_or_else(|| "off".to_owned());
    let mut all: Vec<_> = first.zip(second).map(|((name, one), (_, other))| (name, [one, other].map(or_off))).collect();
    all.push(("Order", jobs.map(garments_by_size)));
    all.push(("Plies", jobs.map(|job| job.plies.to_string())));
    // The width of stock only follows from its sheets.
    let has_stock = jobs.iter().any(|job| !job.fabric.stock.is_empty());
    all.retain(|(name, [first, second])| first != second && !(has_stock && *name == "Width"));
    if all.is_empty() && !jobs[0].is_same_search(jobs[1]) {
        let edited = if jobs[0].fabric.stock == jobs[1].fabric.stock { "Pins or pieces" } else { "Stock" };
        all.push((edited, ["as earlier", "edited"].map(str::to_owned)));
    }
    all
}

/// Such as "1 × S + 2 × M".
fn garments_by_size(job: &Job) -> String {
    let line = |line: &OrderLine| match &line.size {
        Some(size) => format!("{} × {size}", line.garments),
        None => counted(line.garments as usize, "set"),
    };
    job.order.lines.iter().map(line).collect::<Vec<_>>().join(" + ")
}
