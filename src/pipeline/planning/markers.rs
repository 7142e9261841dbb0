//! The markers that have been nested for one fabric, and what they say of the ratios that have not.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::purse::Purse;
use crate::model::{
    Backing, Columns, Error, Fabric, Job, Lay, LayId, Marker, Project, Ratio, Warning, WarningKind,
    verify_but_for_length,
};
use crate::pipeline::{Event, Supervisor, Task};
use crate::plan::Lengths;

/// Until a marker has been nested.
const ASSUMED_EFFICIENCY: f64 = 0.82;

pub(super) struct Markers<'a> {
    project: &'a Project,
    fabric: &'a Fabric,
    columns: Columns,
    /// By size, the length in millimetres that a garment would take with no waste, and its number of copies.
    net_mm: Vec<f64>,
    copies: Vec<f64>,
    by_ratio: BTreeMap<Vec<u32>, Nested>,
    /// The ratios whose markers came with the project. They may have been nested for other rules, and so be loose.
    inherited: BTreeSet<Vec<u32>>,
}

/// The marker is valid, but perhaps for the greatest length.
#[derive(Clone)]
pub(super) struct Nested {
    pub job: Arc<Job>,
    pub marker: Arc<Marker>,
    pub notes: Vec<Warning>,
}

impl Nested {
    /// The lay's marker, if it is valid, and neither lacks a copy nor has holes where some are no longer ordered.
    pub fn of(project: &Project, lay: &Lay) -> Option<Self> {
        let (marker, job) = (Arc::clone(lay.marker.as_ref()?), project.job(lay));
        verify_but_for_length(&job, &marker).is_ok().then(|| Self { job: Arc::new(job), marker, notes: Vec::new() })
    }

    /// Goes on from `start`, if there is one.
    pub fn search(job: Arc<Job>, start: Option<Arc<Marker>>, amount: f64, purse: &mut Purse) -> Result<Self, Error> {
        let ((settings, cancel), mut notes) = (purse.for_nesting(amount), Vec::new());
        // Only the length is wanted of these markers, and Opus Incertum adds nothing to that.
        let task = Task { start, skips_opus: true, ..Task::new(Arc::clone(&job), settings, cancel) };
        let marker = Supervisor::default().run(&task, &mut |event| {
            if let Event::Note(note) = event
                && note.kind != WarningKind::Curtailed
            {
                notes.push(note);
            }
        })?;
        Ok(Self { job, marker: Arc::new(marker), notes })
    }

    pub fn length_mm(&self) -> f64 {
        self.marker.length * self.job.unit.in_mm()
    }

    pub fn backing(&self) -> Backing {
        Backing::Marker(Arc::clone(&self.job), Arc::clone(&self.marker))
    }
}

impl<'a> Markers<'a> {
    /// It begins with those of the fabric's lays that have no pins.
    pub fn new(project: &'a Project, fabric: &'a Fabric) -> Result<Self, Error> {
        let (columns, (net_mm, copies, by_ratio, inherited)) = (project.columns_of(fabric), Default::default());
        let mut markers = Self { project, fabric, columns, net_mm, copies, by_ratio, inherited };
        let sizes = markers.columns.lines.len();
        for size in 0..sizes {
            let job = markers.job_of(&Vec::from_iter((0..sizes).map(|other| u32::from(other == size))));
            let area: f64 = job.copies()?.iter().map(|copy| job.cut_area(job.piece(copy.piece))).sum();
            markers.net_mm.push(area / fabric.usable(0.0).size().y * project.unit.in_mm());
            markers.copies.push(job.copy_count() as f64);
        }
        for lay in project.lays_of(&fabric.material) {
            let ratio = markers.columns.counts_in(&project.garments_on(lay));
            if let Some(nested) = Nested::of(project, lay).filter(|it| it.job.is_same_search(&markers.job_of(&ratio))) {
                markers.inherited.insert(ratio.clone());
                markers.keep(ratio, nested);
            }
        }
        Ok(markers)
    }

    fn job_of(&self, ratio: &[u32]) -> Job {
        let ratio =
            Ratio { garments: self.columns.garments_of(ratio), plies: 1, colours: Vec::new(), is_locked: false };
        self.project.job(&Lay { ratio: Some(ratio), ..Lay::new(LayId(0), self.fabric.id) })
    }

    pub fn get(&self, ratio: &[u32]) -> Option<&Nested> {
        self.by_ratio.get(ratio)
    }

    pub fn copies_of(&self, ratio: &[u32]) -> f64 {
        weighted(ratio, &self.copies)
    }

    pub fn most_copies_a_garment(&self) -> f64 {
        self.copies.iter().copied().fold(1.0, f64::max)
    }

    /// Whether it has been nested in this planning.
    pub fn has_tried(&self, ratio: &[u32]) -> bool {
        self.by_ratio.contains_key(ratio) && !self.inherited.contains(ratio)
    }

    /// Goes on from the ratio's marker, if it [has been tried](Self::has_tried).
    pub fn nest(&mut self, ratio: &[u32], amount: f64, purse: &mut Purse) -> Result<(), Error> {
        let start = self.get(ratio).filter(|_| self.has_tried(ratio)).map(|earlier| Arc::clone(&earlier.marker));
        let nested = Nested::search(Arc::new(self.job_of(ratio)), start, amount, purse)?;
        log::debug!(
            "the ratio {ratio:?} is {:.2}% efficient after {amount:.2}",
            100.0 * nested.marker.efficiency(&nested.job)
        );
        self.inherited.remove(ratio);
        self.keep(ratio.to_vec(), nested);
        Ok(())
    }

    fn keep(&mut self, ratio: Vec<u32>, nested: Nested) {
        match self.by_ratio.get_mut(&ratio).filter(|earlier| earlier.length_mm() <= nested.length_mm()) {
            Some(earlier) => earlier.notes = nested.notes,
            None => {
                self.by_ratio.insert(ratio, nested);
            }
        }
    }

    /// Each marker is taken to lose a share of its length between its pieces, and a fixed length at its ragged end. One
    /// that is not nested must fit even if it comes out longer by the share `doubt`.
    pub fn lengths(&self, doubt: f64) -> Lengths {
        let has_tried_any = self.by_ratio.len() > self.inherited.len();
        let known = self.by_ratio.iter().filter(|(ratio, _)| !has_tried_any || self.has_tried(ratio));
        let points = Vec::from_iter(known.map(|(ratio, nested)| (weighted(ratio, &self.net_mm), nested.length_mm())));
        let ends = 2.0 * self.fabric.end_allowance * self.project.unit.in_mm();
        let (slope, per_marker) = line_through(&points).unwrap_or((1.0 / ASSUMED_EFFICIENCY, ends));
        Lengths {
            per_garment: self.net_mm.iter().map(|net| net * slope).collect(),
            per_marker,
            doubt,
            nested: self.by_ratio.iter().map(|(ratio, nested)| (ratio.clone(), nested.length_mm())).collect(),
            allows_only_nested: false,
        }
    }

    /// As if every marker were as tight as the tightest so far.
    pub fn least_lengths(&self) -> Lengths {
        let shares = self.by_ratio.iter().map(|(ratio, nested)| nested.length_mm() / weighted(ratio, &self.net_mm));
        let share = shares.reduce(f64::min).unwrap_or(1.0);
        Lengths { per_garment: self.net_mm.iter().map(|net| net * share).collect(), ..Lengths::default() }
    }
}

fn weighted(ratio: &[u32], by_size: &[f64]) -> f64 {
    ratio.iter().zip(by_size).map(|(&garments, each)| f64::from(garments) * each).sum()
}

/// The slope and the intercept by least squares. Points that lie close together would give any slope, so the line is
/// drawn a little toward the origin. No marker is shorter than its net length, so the slope is at least one.
fn line_through(points: &[(f64, f64)]) -> Option<(f64, f64)> {
    const WEIGHT_OF_ORIGIN: f64 = 0.02;
    let count = Some(points.len() as f64).filter(|&count| count > 0.0)?;
    let (mean_x, mean_y) = points.iter().fold((0.0, 0.0), |sum, (x, y)| (sum.0 + x / count, sum.1 + y / count));
    let moments =
        |(xx, xy): (f64, f64), (x, y): &(f64, f64)| (xx + (x - mean_x).powi(2), xy + (x - mean_x) * (y - mean_y));
    let (xx, xy) =
        points.iter().fold((WEIGHT_OF_ORIGIN * mean_x * mean_x, WEIGHT_OF_ORIGIN * mean_x * mean_y), moments);
    let slope = (xy / xx).max(1.0).min(mean_y / mean_x);
    Some((slope, mean_y - slope * mean_x))
}
