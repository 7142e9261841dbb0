//! Numbers and errors as the window words them.

use std::path::Path;
use std::time::Duration;

use crate::export::Machine;
use crate::geometry::Point;
use crate::model::{
    Control, Direction, Error, Fabric, FabricRule, Job, Length, Marker, Material, Message, Project, Rotations, Unit,
    Warning, Wording, printable, trimmed,
};

pub(super) const DIRECTIONS: [(Direction, &str); 5] = [
    (Direction::OneWay, "One way (nap)"),
    (Direction::PerGarment, "Each garment one way"),
    (Direction::TwoWay, "Two ways"),
    (Direction::FourWay, "Four ways"),
    (Direction::Free, "Any angle"),
];

pub(super) const DRAWING_UNITS: [(Option<Unit>, &str); 4] =
    [(None, "As stated"), (Some(Unit::Mm), "mm"), (Some(Unit::Cm), "cm"), (Some(Unit::Inch), "in")];

/// For pieces with no grain line that are drawn upright.
pub(super) const ACROSS: [f64; 2] = [90.0, 270.0];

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

    /// Its length, or how many sheets it takes.
    pub fn extent(self, marker: &Marker, job: &Job) -> String {
        marker.extent(job, |length| self.length(length))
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

/// Words errors and warnings with the window's own controls.
#[derive(Clone, Copy)]
pub(super) struct WindowWording {
    /// For lengths; `None` leaves each in its own.
    pub unit: Option<Unit>,
}

impl Wording for WindowWording {
    fn control(&self, control: Control) -> String {
        match control {
            Control::DrawnIn(None) => "“Drawn in”".to_owned(),
            Control::DrawnIn(Some(unit)) => format!("“Drawn in: {unit}”"),
            Control::Layers => "“Layers” in the import".to_owned(),
            Control::Join(mm) => format!("“Join ends up to {mm} mm” in the import"),
            Control::Tiles => "“Join pages as tiles” in the import".to_owned(),
            Control::NoPairs => "“Cut 2 means two alike” in the import".to_owned(),
            Control::Unfold => "“Pick the fold”".to_owned(),
            Control::Rotations => "“Turns”".to_owned(),
            Control::AcrossTheGrain => "“Turns: Across the grain”".to_owned(),
            Control::Split => "“Split to fit”".to_owned(),
            Control::AllowMissing => "“Export anyway”".to_owned(),
            Control::Sampler => "the field below the solver".to_owned(),
            Control::SamplerTimeout => "the time-out under Advanced".to_owned(),
        }
    }

    fn length(&self, length: Length) -> String {
        length.shown_in(self.unit.unwrap_or(length.unit))
    }
}

impl WindowWording {
    pub fn sentence(self, clause: &Message) -> String {
        sentence(&clause.worded(&self))
    }

    /// A file's name keeps its own first letter.
    pub fn error(self, error: &Error) -> String {
        if error.file().is_some() { error.worded(&self) } else { sentence(&error.worded(&self)) }
    }

    pub fn warning(self, warning: &Warning, names_file: bool) -> String {
        match warning.file {
            Some(_) if names_file => warning.worded(&self) + ".",
            _ => self.sentence(&Warning { file: None, ..warning.clone() }.message()),
        }
    }
}

/// A shorter beginning is more likely a part of the pieces' own names.
const SHORTEST_STYLE_PREFIX: usize = 8;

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
    let mut letters = clause.trim_end_matches('.').chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
}

pub(super) fn turns_title(rule: &FabricRule) -> String {
    match rule {
        FabricRule::Rotations(Some(Rotations::Listed(angles))) if angles == &ACROSS => {
            "Across the grain (90°, 270°)".to_owned()
        }
        FabricRule::Rotations(Some(Rotations::Step(step))) => format!("Every {step}°"),
        FabricRule::Rotations(Some(other)) => other.to_string(),
        _ => {
            let found = DIRECTIONS.iter().find(|(direction, _)| *rule == FabricRule::Direction(Some(*direction)));
            found.map_or("As in the file", |(_, title)| title).to_owned()
        }
    }
}

/// The name of its fabric, if the user has given one.
pub(super) fn material_title(project: &Project, material: &Material) -> String {
    project.fabric_for(material).map_or_else(|| title_in_pattern(material), fabric_title)
}

pub(super) fn fabric_title(fabric: &Fabric) -> String {
    fabric.name.clone().unwrap_or_else(|| title_in_pattern(&fabric.material))
}

/// To begin a sentence with, where "No material" would turn its sense round.
pub(super) fn fabric_as_subject(fabric: &Fabric) -> String {
    if fabric.title().is_some() { fabric_title(fabric) } else { "The fabric".to_owned() }
}

fn title_in_pattern(material: &Material) -> String {
    match material {
        // Pattern programs often number their materials, and a bare number would say nothing.
        Material::Named(name) if name.chars().count() <= 2 => format!("Material {name}"),
        Material::Named(name) => name.clone(),
        Material::Unnamed => "No material".to_owned(),
        Material::All => "All materials".to_owned(),
    }
}

pub(super) fn lay_title(job: &Job) -> String {
    let material = fabric_title(&job.fabric);
    job.lay_number.map_or(material.clone(), |lay| format!("{material}, lay {}", lay.0))
}

pub(super) fn machine_title(machine: &Machine) -> &str {
    if machine.name.is_empty() { "The usual choices" } else { &machine.name }
}

pub(super) fn file_name(path: &Path) -> String {
    printable(&path.file_name().unwrap_or(path.as_os_str()).to_string_lossy())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::testing::{job_of, rectangle};

    #[test]
    fn messages_name_the_windows_controls_and_unit_but_leave_the_users_words_alone() {
        let text = crate::model::message!["layer --units is ", Length::mm(254.0), " off; use ", Control::DrawnIn(None)];
        let wording = WindowWording { unit: Some(Unit::Inch) };
        assert_eq!(wording.sentence(&text), "Layer --units is 10 in off; use “Drawn in”.");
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
