//! Cut plans as papers for the cutting room, as CSV and as JSON.

mod csv;
mod json;
pub(crate) mod tables;

use std::path::Path;

use super::pdf;
use crate::model::{Cloth, CutPlan, Error, Prospects, verify_plan};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PlanFormat {
    Pdf,
    Csv,
    Json,
}

/// The plans of all the fabrics of one order.
#[derive(Clone, Debug)]
pub(crate) struct Paperwork {
    pub name: String,
    pub cloth: Cloth,
    pub plans: Vec<(CutPlan, Option<Prospects>)>,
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
        let ending = super::Format::with_ending(path).map(|(_, ending)| ending).or(path.extension()?.to_str())?;
        Self::ALL.into_iter().find(|format| format.extension().eq_ignore_ascii_case(ending))
    }
}

impl Paperwork {
    /// A plan that fails [`verify_plan`] is refused.
    pub fn export(&self, format: PlanFormat) -> Result<Vec<u8>, Error> {
        self.plans.iter().try_for_each(|(plan, _)| verify_plan(plan))?;
        Ok(match format {
            PlanFormat::Pdf => pdf::paperwork(self)?,
            PlanFormat::Csv => csv::write(self).into_bytes(),
            PlanFormat::Json => json::write(self).into_bytes(),
        })
    }
}
