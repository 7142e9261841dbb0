//! Numbers and errors as the window words them.

use std::path::Path;
use std::time::Duration;

use crate::geometry::Point;
use crate::model::{Error, Job, Notice, Unit, printable, trimmed};

/// Shows a job's lengths in the unit that the user chose.
#[derive(Clone, Copy)]
pub(super) struct Units {
    pub job: Unit,
    pub shown: Unit,
}

impl Units {
    pub fn shown_from_job(self, length: f64) -> f64 {
        self.job.convert(length, self.shown)
    }

    pub fn length(self, length: f64) -> String {
        self.shown.show(self.shown_from_job(length))
    }

    /// Such as "712 × 540 mm".
    pub fn size(self, size: Point) -> String {
        let [along, across] = [size.x, size.y].map(|length| rough(self.shown_from_job(length)));
        format!("{along} × {across} {}", self.shown)
    }

    /// Square millimetres would give a garment piece six digits.
    pub fn unit_for_area(self, area: f64) -> Unit {
        if self.shown == Unit::Mm && area * self.job.in_mm().powi(2) >= 10_000.0 { Unit::Cm } else { self.shown }
    }

    pub fn area(self, area: f64) -> String {
        let unit = self.unit_for_area(area);
        format!("{} {unit}²", rough(area * self.job.convert(1.0, unit).powi(2)))
    }
}

/// At least three significant digits.
pub(super) fn rough(value: f64) -> String {
    trimmed(value, (2.0 - value.abs().log10().floor()).clamp(0.0, 6.0) as usize)
}

pub(super) fn percent(share: f64) -> String {
    format!("{:.2}%", 100.0 * share.max(0.0))
}

pub(super) fn duration(time: Duration) -> String {
    match time.as_secs_f64() {
        seconds if seconds < 0.001 => "<1 ms".to_owned(),
        seconds if seconds < 1.0 => format!("{:.0} ms", seconds * 1000.0),
        seconds => format!("{seconds:.1} s"),
    }
}

/// Such as "1 piece" or "3 pieces".
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Warnings name the command line's flags. These are the controls that do the same.
const CONTROLS_FOR_FLAGS: [(&str, &str); 9] = [
    (" in the window, or use --unfold", ""),
    ("--rotations 90,270", "“Turns: Across the grain”"),
    ("--rotations", "“Turns”"),
    ("--units", "“Drawn in”"),
    ("--layers", "“Layers” in the import"),
    ("--join", "“Join ends up to”"),
    ("--no-pairs", "“Cut 2 means two alike” in the import"),
    ("--sampler-timeout", "under Advanced"),
    ("--sampler", "the sampler's command"),
];
/// A shorter beginning is more likely a part of the pieces' own names.
const SHORTEST_STYLE_PREFIX: usize = 8;

fn without_flags(text: &str) -> String {
    let mut text = CONTROLS_FOR_FLAGS.iter().fold(text.to_owned(), |text, (flag, control)| text.replace(flag, control));
    while let Some((before, (_, after))) =
        text.split_once(" (--").and_then(|(before, rest)| Some((before, rest.split_once(')')?)))
    {
        text = format!("{before}{after}");
    }
    text
}

/// The words that begin every piece's name, such as a style number. Where room is short they are left off.
pub(super) fn style_prefix(job: &Job) -> &str {
    let Some(first) = job.pieces.first().map(|piece| piece.name.as_str()) else { return "" };
    let prefixes = first.rmatch_indices([' ', '_', '-']).map(|(at, _)| &first[..=at]);
    let is_shared = |prefix: &&str| {
        job.pieces
            .iter()
            .all(|piece| piece.name.strip_prefix(prefix).is_some_and(|rest| rest.starts_with(char::is_alphabetic)))
    };
    prefixes
        .take_while(|prefix| prefix.len() >= SHORTEST_STYLE_PREFIX)
        .find(is_shared)
        .filter(|_| job.pieces.iter().any(|piece| piece.name != first))
        .unwrap_or("")
}

/// The clause with a capital and a full stop.
pub(super) fn sentence(clause: &str) -> String {
    let clause = without_flags(clause);
    let mut letters = clause.trim_end_matches('.').chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
}

/// Pattern programs often number their materials, and a bare number would say nothing.
pub(super) fn material_title(material: &str) -> String {
    if material.chars().count() <= 2 { format!("Material {material}") } else { material.to_owned() }
}

pub(super) fn explained(error: &Error) -> String {
    if error.file().is_some() { without_flags(&error.to_string()) } else { sentence(&error.to_string()) }
}

pub(super) fn file_name(path: &Path) -> String {
    printable(&path.file_name().unwrap_or(path.as_os_str()).to_string_lossy())
}

pub(super) fn panic_text(panic: &(dyn std::any::Any + Send)) -> &str {
    let formatted = panic.downcast_ref::<String>().map(String::as_str);
    formatted.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no reason was given")
}

/// The file is named only where the job has several.
pub(super) fn notice(notice: &Notice, job: &Job) -> String {
    let has_several_files = job.order.lines.windows(2).any(|pair| pair[0].file != pair[1].file);
    match &notice.file {
        Some(_) if has_several_files => without_flags(&notice.to_string()),
        _ => sentence(&Notice { file: None, ..notice.clone() }.to_string()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::testing::{job_of, rectangle};

    #[test]
    fn warnings_name_controls_instead_of_flags() {
        assert_eq!(sentence("choose another with --units"), "Choose another with “Drawn in”.");
        assert_eq!(sentence("Choose one (--material NAME), or all (--material all)"), "Choose one, or all.");
    }

    #[test]
    fn only_a_long_beginning_that_all_names_share_is_left_off() {
        let prefix = |names: &[&str]| {
            style_prefix(&job_of(names.iter().map(|name| rectangle(name, 1.0, 1.0)).collect(), 9.0)).to_owned()
        };
        assert_eq!(prefix(&["FW26 前 COAT BACK", "FW26 前 COAT BACK YOKE"]), "FW26 前 COAT ");
        for names in [&["Top back", "Top front"][..], &["Long panel 1", "Long panel 2"], &["Winter coat back"]] {
            assert_eq!(prefix(names), "", "{names:?}");
        }
    }
}
