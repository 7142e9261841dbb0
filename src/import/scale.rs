//! The unit of a drawing, and whether its pieces come out at a believable size.

use super::ImportOptions;
use crate::model::{Job, Notice, Unit};

/// The longest piece of nearly any sewn product lies in this range. A stated unit is given more credit.
const LIKELY_MM: std::ops::RangeInclusive<f64> = 150.0..=4000.0;
const POSSIBLE_MM: std::ops::RangeInclusive<f64> = 20.0..=6000.0;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Scale {
    pub mm_per_unit: f64,
    pub assumed: bool,
    notice: Option<String>,
}

impl Scale {
    /// The user's unit, else the stated one; `None` if there is neither.
    pub fn known(stated_mm: Option<f64>, options: &ImportOptions) -> Option<Self> {
        let mm_per_unit = options.unit.map(Unit::in_mm).or(stated_mm)?;
        let overridden = stated_mm.filter(|stated| (stated / mm_per_unit - 1.0).abs() > 1e-4).zip(options.unit);
        let notice = overridden.map(|(stated, chosen)| {
            format!("it states a unit of {}, but was read with --units {chosen}", Unit::Mm.show(stated))
        });
        Some(Self { mm_per_unit, assumed: false, notice })
    }

    /// `guess` completes "so ... was assumed".
    pub fn assumed(mm_per_unit: f64, guess: &str) -> Self {
        let notice = format!("it states no unit, so {guess} was assumed; choose another with --units");
        Self { mm_per_unit, assumed: true, notice: Some(notice) }
    }

    /// Tells the job, which is in millimetres, what was assumed and what looks wrong.
    pub fn report(&self, job: &mut Job) {
        job.unit_assumed = self.assumed;
        let notices = self.notice.iter().cloned().chain(self.doubt(job)).map(Notice::new);
        job.notices.splice(0..0, notices.collect::<Vec<_>>());
    }

    fn doubt(&self, job: &Job) -> Option<String> {
        let sizes = job.pieces.iter().map(|piece| piece.outline.bounds().size());
        let longest = sizes.map(|size| size.x.max(size.y)).reduce(f64::max)?;
        if if self.assumed { LIKELY_MM } else { POSSIBLE_MM }.contains(&longest) {
            return None;
        }
        let others = Unit::ALL.into_iter().map(|unit| (unit, longest / self.mm_per_unit * unit.in_mm()));
        let likelier = others.filter(|(_, length)| LIKELY_MM.contains(length));
        let hints: String =
            likelier.map(|(unit, length)| format!("; with --units {unit} it is {}", Unit::Mm.show(length))).collect();
        let verdict = if longest < *LIKELY_MM.start() { "small" } else { "large" };
        Some(format!("its longest piece is {}, which is very {verdict} for a pattern{hints}", Unit::Mm.show(longest)))
    }
}
