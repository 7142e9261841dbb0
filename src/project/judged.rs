//! A marker together with the verifier's word on it. The window holds no marker in any other form.

use std::sync::Arc;

use crate::model::{Breach, Fabric, Finding, Job, Marker, findings};

/// More breaches than this are not looked for.
const MOST_FINDINGS: usize = 200;

/// Its placements are in the order of the job's copies.
#[derive(Clone)]
pub(crate) struct Judged {
    job: Arc<Job>,
    marker: Arc<Marker>,
    findings: Arc<[Finding]>,
    efficiency: f64,
}

impl Judged {
    pub fn new(job: &Arc<Job>, marker: impl Into<Arc<Marker>>) -> Self {
        let marker = marker.into();
        let findings = findings(job, &marker, MOST_FINDINGS).into();
        Self { job: Arc::clone(job), efficiency: marker.efficiency(job), findings, marker }
    }

    /// Only for a run's best, Opus Incertum's marker or a run's result, which are verified but for their length.
    pub fn of_run(job: &Arc<Job>, marker: Arc<Marker>) -> Self {
        if job.fabric.greatest_length.is_some_and(|limit| marker.length > limit) {
            return Self::new(job, marker);
        }
        Self { job: Arc::clone(job), efficiency: marker.efficiency(job), findings: Arc::default(), marker }
    }

    pub fn job(&self) -> &Arc<Job> {
        &self.job
    }

    pub fn marker(&self) -> &Marker {
        &self.marker
    }

    /// From 0 to 1.
    pub fn efficiency(&self) -> f64 {
        self.efficiency
    }

    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// `None` for a valid marker.
    pub fn breach(&self) -> Option<&Breach> {
        self.findings.first().map(|finding| &finding.breach)
    }

    /// Whether it places the ordered copies somewhere, however badly.
    pub(super) fn can_be_shown(&self) -> bool {
        let poses = self.marker.placements.iter().map(|placement| placement.pose);
        let mut numbers = poses.flat_map(|pose| [pose.rotation_deg, pose.translation.x, pose.translation.y]);
        !matches!(self.breach(), Some(Breach::BadJob(_) | Breach::WrongCount { .. }))
            && (1e-9..1e12).contains(&self.marker.length)
            && numbers.all(|number| number.abs() < 1e12)
    }

    /// As a marker of `job`, judged anew if pins, flaws or the greatest length differ. `None` if more does.
    pub(super) fn carried_to(&self, job: &Arc<Job>) -> Option<Self> {
        if same_search(&self.job, job) {
            return Some(Self { job: Arc::clone(job), ..self.clone() });
        }
        same_pieces_and_cloth(&self.job, job).then(|| Self::new(job, Arc::clone(&self.marker)))
    }
}

/// Whether a run on one job is a run on the other. Confirming a width or naming a price changes nothing.
pub(crate) fn same_search(first: &Job, second: &Job) -> bool {
    let (own, other) = (&first.fabric, &second.fabric);
    std::ptr::eq(first, second)
        || ((&own.flaws, own.greatest_length) == (&other.flaws, other.greatest_length)
            && first.active_pins().eq(second.active_pins())
            && same_pieces_and_cloth(first, second))
}

fn same_pieces_and_cloth(first: &Job, second: &Job) -> bool {
    let cloth = |job: &Job| Fabric {
        width_assumed: false,
        flaws: Vec::new(),
        greatest_length: None,
        price: None,
        ..job.fabric.clone()
    };
    // Spelt out, so that a new field of the job cannot be forgotten here.
    let Job { name, unit, unit_assumed: _, pieces, order, fabric: _, other_fabrics: _, pins: _, rotations, notices } =
        first;
    (name, unit, order, rotations, notices)
        == (&second.name, &second.unit, &second.order, &second.rotations, &second.notices)
        && cloth(first) == cloth(second)
        && *pieces == second.pieces
}
