//! What sets two runs apart.

use super::table::PARAMETERS;
use crate::gui::run::PastRun;
use crate::gui::wording::counted;
use crate::model::trimmed;

/// Each as its name, and its value in the first run and in the second.
pub(in crate::gui) fn differences(runs: [&PastRun; 2]) -> Vec<(&'static str, [String; 2])> {
    let jobs = runs.map(|run| run.checked.job());
    let [first, second] = jobs.map(|job| job.fabric.rules().into_iter().map(|rule| rule.described(job.unit)));
    let or_off = |value: Option<String>| value.unwrap_or_else(|| "off".to_owned());
    let mut all: Vec<_> = first.zip(second).map(|((name, one), (_, other))| (name, [one, other].map(or_off))).collect();
    all.push(("Order", runs.map(|run| counted(run.checked.marker().placements.len(), "piece"))));
    all.retain(|(_, [first, second])| first != second);
    if all.is_empty() && !jobs[0].is_same_search(jobs[1]) {
        all.push(("Pins or pieces", ["earlier", "edited"].map(str::to_owned)));
    }

    let shared = PARAMETERS.iter().filter(|parameter| runs.iter().all(|run| (parameter.applies)(&run.settings)));
    all.extend(shared.map(|one| (one.name, runs.map(|run| one.text_of((one.get)(&run.settings))))));
    let partition = |run: &PastRun| match run.settings.opus.chosen_partition {
        Some(choice) => format!("{} (up to {})", trimmed(choice.threshold, 3), choice.size_limit),
        None => "all".to_owned(),
    };
    all.push(("Threshold", runs.map(partition)));
    all.retain(|(_, [first, second])| first != second);
    all
}
