//! The lines that are written before a marker's start.

use super::summary::{doubts, style};
use crate::model::{Breach, Job, Marker, Spreading, UsedSheet};

/// What whoever cuts from it must know. `breach` is why it is not valid, if it is not.
pub(super) fn warning_lines(job: &Job, marker: &Marker, breach: Option<&Breach>) -> Vec<String> {
    let invalid = breach.filter(|breach| !matches!(breach, Breach::Unplaced(_))).map(|it| format!("NOT VALID: {it}"));
    let shortfall = job.shortfall(marker).filter(|_| breach.is_some()).map(|words| format!("INCOMPLETE: {words}"));
    invalid.into_iter().chain(shortfall).chain(doubts(job, marker).into_iter().map(str::to_owned)).collect()
}

pub(super) fn headline(job: &Job, marker: &Marker) -> String {
    let extent = marker.extent(job, |length| job.unit.show(length));
    let ending = format!("efficiency {:.2}%{}", 100.0 * marker.efficiency(job), plies(job));
    match job.fabric.stock.is_empty() {
        true => format!("{}: {}, length {extent}, {ending}", style(job), width(job)),
        false => format!("{}: {extent}{}, {ending}", style(job), spread(job)),
    }
}

/// For the sheet at this index among so many.
pub(super) fn sheet_headline(job: &Job, used: &UsedSheet, index: usize, count: usize) -> String {
    let (sheet, unit, number) = (used.as_taken(job), job.unit, format!("{} of {count}", index + 1));
    let share = Marker::new(used.placements.clone(), 0.0).piece_area(job) / sheet.area;
    let ending = format!("{:.2}% of it used{}", 100.0 * share, plies(job));
    let [length, across] = [sheet.bounds.size().x, sheet.bounds.size().y].map(|side| unit.show(side));
    match job.fabric.stock.is_empty() {
        true => {
            let is_aligned = count > 1 && job.fabric.repeat_between_markers().is_some();
            let start = if is_aligned { "; start each marker at the same place of the repeat" } else { "" };
            format!("{}, marker {number}: {}, length {length}, {ending}{start}", style(job), width(job))
        }
        false => {
            format!("{}, sheet {number} ({}): {length} by {across}{}, {ending}", style(job), sheet.title, spread(job))
        }
    }
}

fn width(job: &Job) -> String {
    let assumed = if job.fabric.width_assumed { " (assumed)" } else { "" };
    format!("width {}{assumed}{}", job.unit.show(job.fabric.width), spread(job))
}

fn spread(job: &Job) -> String {
    match job.fabric.spreading {
        Spreading::FaceUp => String::new(),
        Spreading::FaceToFace if !job.fabric.stock.is_empty() => {
            " face to face, every second sheet turned over about its grain".to_owned()
        }
        Spreading::FaceToFace => " face to face in pairs of plies".to_owned(),
        doubled => format!(" {}", doubled.word()),
    }
}

fn plies(job: &Job) -> String {
    if job.plies > 1 { format!(", {} plies", job.plies) } else { String::new() }
}
