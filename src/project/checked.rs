//! A marker together with the verifier's word on it. The window holds no marker in any other form.

use std::sync::Arc;

use crate::model::{Breach, Finding, Job, Marker, PieceCopy, Warning, findings, length_breach, placement_of_each};

/// More breaches than this are not looked for.
const MOST_FINDINGS: usize = 200;

#[derive(Clone)]
pub(crate) struct CheckedMarker {
    job: Arc<Job>,
    /// As the lay holds it, perhaps with copies that are not ordered now.
    stored: Arc<Marker>,
    /// The ordered part of that, in the order of the job's copies.
    marker: Arc<Marker>,
    /// For each placement, its copy's number among the job's copies.
    numbers: Arc<[usize]>,
    tray: Arc<[PieceCopy]>,
    findings: Arc<[Finding]>,
    efficiency: f64,
    wrong_hands: Arc<[Warning]>,
    is_repeat_unmatched: bool,
}

impl CheckedMarker {
    /// `None` if it places none of the job's copies.
    pub(super) fn new(job: &Arc<Job>, copies: &[PieceCopy], stored: &Arc<Marker>) -> Option<Self> {
        let ordered = job.ordered_part_of(stored);
        let (mut placements, mut numbers, mut tray) = (Vec::new(), Vec::new(), Vec::new());
        for (number, placement) in placement_of_each(copies, &ordered.placements).into_iter().enumerate() {
            match placement {
                Some(placement) => {
                    placements.push(placement);
                    numbers.push(number);
                }
                None => tray.push(copies[number]),
            }
        }
        let marker = Marker { placements, ..ordered };
        (!numbers.is_empty()).then(|| Self {
            job: Arc::clone(job),
            stored: Arc::clone(stored),
            numbers: numbers.into(),
            tray: tray.into(),
            findings: findings(job, &marker, MOST_FINDINGS).into(),
            efficiency: marker.efficiency(job),
            wrong_hands: job.wrong_hands(&marker).into(),
            is_repeat_unmatched: is_repeat_unmatched(job, &marker),
            marker: Arc::new(marker),
        })
    }

    /// Only for a marker that a run on this job gave, which is in order, and verified but for its length and its tray.
    pub fn of_run(job: &Arc<Job>, marker: Arc<Marker>) -> Self {
        if (marker.placements.len() as u64) < job.copy_count()
            && let Some(checked) = Self::new(job, &job.copies().unwrap_or_default(), &marker)
        {
            return checked;
        }
        let too_long = length_breach(job, &marker).map(|breach| Finding { breach, placements: Vec::new() });
        Self {
            job: Arc::clone(job),
            stored: Arc::clone(&marker),
            numbers: (0..marker.placements.len()).collect(),
            tray: Arc::default(),
            findings: too_long.into_iter().collect(),
            efficiency: marker.efficiency(job),
            wrong_hands: job.wrong_hands(&marker).into(),
            is_repeat_unmatched: is_repeat_unmatched(job, &marker),
            marker,
        }
    }

    /// As a marker of a job that [is the same search](Job::is_same_search), where the verdict cannot differ.
    pub(super) fn for_same_search(&self, job: &Arc<Job>) -> Self {
        // The hands depend on the plies too.
        Self { job: Arc::clone(job), wrong_hands: job.wrong_hands(&self.marker).into(), ..self.clone() }
    }

    pub fn job(&self) -> &Arc<Job> {
        &self.job
    }

    pub fn marker(&self) -> &Arc<Marker> {
        &self.marker
    }

    pub fn stored(&self) -> &Arc<Marker> {
        &self.stored
    }

    /// For each placement, its copy's number among the job's copies. They ascend.
    pub fn numbers(&self) -> &[usize] {
        &self.numbers
    }

    /// The ordered copies that it does not place.
    pub fn tray(&self) -> &[PieceCopy] {
        &self.tray
    }

    /// From 0 to 1.
    pub fn efficiency(&self) -> f64 {
        self.efficiency
    }

    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    pub fn wrong_hands(&self) -> &[Warning] {
        &self.wrong_hands
    }

    /// Whether the fabric has stripes that bind no piece.
    pub fn is_repeat_unmatched(&self) -> bool {
        self.is_repeat_unmatched
    }

    /// `None` for a valid marker.
    pub fn breach(&self) -> Option<&Breach> {
        self.findings.first().map(|finding| &finding.breach)
    }

    /// The first breach but for the copies that wait in the tray.
    pub fn breach_on_fabric(&self) -> Option<&Breach> {
        self.findings.iter().map(|finding| &finding.breach).find(|breach| !matches!(breach, Breach::Unplaced(_)))
    }
}

fn is_repeat_unmatched(job: &Job, marker: &Marker) -> bool {
    job.has_repeat() && !job.is_any_matched(marker.placements.iter().map(|placed| placed.copy))
}
