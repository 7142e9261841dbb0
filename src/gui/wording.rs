//! Numbers and errors as the window words them.

use std::path::Path;
use std::time::Duration;

use crate::geometry::Point;
use crate::import::printable;
use crate::model::{Error, Job, Notice, Unit, trimmed};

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

    /// In the unit by which fabric is sold.
    pub fn yardage(self, length: f64) -> String {
        let mm = length * self.job.in_mm();
        if self.shown == Unit::Inch { format!("{:.3} yd", mm / 914.4) } else { format!("{:.3} m", mm / 1000.0) }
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

/// The clause with a capital and a full stop.
pub(super) fn sentence(clause: &str) -> String {
    let mut letters = clause.trim_end_matches('.').chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
}

pub(super) fn explained(error: &Error) -> String {
    if error.file().is_some() { error.to_string() } else { sentence(&error.to_string()) }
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
        Some(_) if has_several_files => notice.to_string(),
        _ => sentence(&Notice { file: None, ..notice.clone() }.to_string()),
    }
}
