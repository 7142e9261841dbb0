//! What sets two runs apart.

use super::table::PARAMETERS;
use crate::gui::run::PastRun;
use crate::gui::wording::counted;
use crate::model::{MaterialChoice, trimmed};
use crate::project::same_search;

/// Each as its name, and its value in the first run and in the second.
pub(in crate::gui) fn differences(runs: [&PastRun; 2]) -> Vec<(&'static str, [String; 2])> {
    let jobs = runs.map(|run| run.judged.job());
    let material = |choice: &MaterialChoice| match choice {
        MaterialChoice::Only(material) => material.clone(),
        MaterialChoice::All | MaterialChoice::Unchosen => "all".to_owned(),
    };
    let mut all = vec![
        ("Width", jobs.map(|job| job.unit.show(job.fabric.width))),
        ("Gap", jobs.map(|job| job.unit.show(job.fabric.gap))),
        ("Turns", jobs.map(|job| job.rotations.as_ref().map_or("as in the file".to_owned(), ToString::to_string))),
        ("Material", jobs.map(|job| material(&job.order.material))),
        ("Order", runs.map(|run| counted(run.judged.marker().placements.len(), "piece"))),
    ];
    all.retain(|(_, [first, second])| first != second);
    if all.is_empty() && !same_search(jobs[0], jobs[1]) {
        all.push(("Rules or pieces", ["earlier", "edited"].map(str::to_owned)));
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
