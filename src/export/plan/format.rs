use std::path::Path;

use crate::export::Format;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PlanFormat {
    Pdf,
    Csv,
    Json,
}

impl PlanFormat {
    pub const ALL: [Self; 3] = [Self::Pdf, Self::Csv, Self::Json];

    pub fn extension(self) -> &'static str {
        match self {
            Self::Pdf => "pdf",
            Self::Csv => "csv",
            Self::Json => "json",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Pdf => "Cut ticket, lay sheets and bundle tickets (PDF)",
            Self::Csv => "CSV for a spreadsheet",
            Self::Json => "JSON",
        }
    }

    /// `None` also for an ending such as `.a4.pdf`, which is a marker's.
    pub fn of_path(path: &Path) -> Option<Self> {
        let ending = Format::with_ending(path).map(|(_, ending)| ending).or(path.extension()?.to_str())?;
        Self::ALL.into_iter().find(|format| format.extension().eq_ignore_ascii_case(ending))
    }
}
