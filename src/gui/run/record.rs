//! All that the latest run has told the window.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use super::{Picture, Recording};
use crate::model::{Job, LayId, Warning};
use crate::opus::{Distances, NoFits, Packings, PartitionChoice, Partitions, Ranking};
use crate::pipeline::{Compiled, Event, Stage, Value};
use crate::project::CheckedMarker;

#[derive(Default)]
pub(in crate::gui) struct Record {
    pub lay: LayId,
    pub(super) job: Option<Arc<Job>>,
    pub values: Values,
    pub stages: BTreeMap<Stage, Status>,
    /// Seconds and efficiency in percent, for each marker that was the shortest so far.
    pub curve: Vec<[f64; 2]>,
    /// How long the search has run, counting the runs that it continues.
    pub seconds: f64,
    pub notes: Vec<Warning>,
    pub recording: Recording,
    pub pictures: BTreeMap<Stage, Picture>,
    /// For each kind of cluster that a quantum solver is training on: the evaluation's number and its energy.
    pub energies: BTreeMap<usize, Vec<[f64; 2]>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::gui) enum Status {
    /// The share that is done.
    Running(f32),
    Took(Duration),
    Reused,
}

/// The stages' values. Those present belong together: a new one clears all that follow from it.
#[derive(Clone, Default)]
pub(in crate::gui) struct Values {
    pub compiled: Option<Arc<Compiled>>,
    pub no_fits: Option<Arc<NoFits>>,
    pub distances: Option<Arc<Distances>>,
    pub partitions: Option<Arc<Partitions>>,
    pub packings: Option<Arc<Packings>>,
    pub ranking: Option<Arc<Ranking>>,
    /// Opus Incertum's marker, and the index of the partition that gave it.
    pub opus: Option<(CheckedMarker, usize)>,
}

impl Record {
    pub(super) fn take(&mut self, event: Event, job: &Arc<Job>) {
        match event {
            Event::Started(stage) => {
                self.stages.insert(stage, Status::Running(0.0));
            }
            Event::Progress(stage, share) => {
                self.stages.insert(stage, Status::Running(share));
            }
            Event::Finished { stage, took, reused } => {
                self.stages.insert(stage, if reused { Status::Reused } else { Status::Took(took) });
            }
            Event::Energy { kind, index, energy } => {
                self.energies.entry(kind).or_default().push([index as f64, energy])
            }
            Event::Value(value) => {
                // The packings hold the whole curves.
                self.energies.clear();
                self.values.take(value, job);
            }
            Event::Picture(frame) => {
                self.pictures.insert(frame.stage, Picture::new(job, frame));
            }
            Event::Replay(frames) => self.recording = Recording::of_replay(frames),
            Event::Live(frame) => self.recording.add_live(frame),
            Event::Note(note) if !self.notes.contains(&note) => self.notes.push(note),
            Event::Note(_) | Event::Best { .. } => {}
        }
    }
}

impl Values {
    fn take(&mut self, value: Value, job: &Arc<Job>) {
        let place = match value {
            Value::Compiled(new) => renew(&mut self.compiled, new).then_some(0),
            Value::NoFits(new) => renew(&mut self.no_fits, new).then_some(1),
            Value::Distances(new) => renew(&mut self.distances, new).then_some(2),
            Value::Partitions(new) => renew(&mut self.partitions, new).then_some(3),
            Value::Packings(new) => renew(&mut self.packings, new).then_some(4),
            Value::Ranking(new) => renew(&mut self.ranking, new).then_some(5),
            Value::OpusMarker(opus) => {
                self.opus = Some((CheckedMarker::of_run(job, Arc::new(opus.marker.clone())), opus.partition));
                None
            }
        };
        let Some(place) = place else { return };
        self.no_fits.take_if(|_| place < 1);
        self.distances.take_if(|_| place < 2);
        self.partitions.take_if(|_| place < 3);
        self.packings.take_if(|_| place < 4);
        self.ranking.take_if(|_| place < 5);
        self.opus = None;
    }

    /// The partition that the views show: the chosen one, else the one that won, else the best ranked.
    pub fn shown_partition(&self, chosen: Option<PartitionChoice>) -> Option<usize> {
        let partitions = self.partitions.as_ref()?;
        let best_ranked = || Some(self.ranking.as_ref()?.first()?.partition);
        let won = self.opus.as_ref().map(|(_, partition)| *partition);
        let index = chosen.map(|choice| partitions.at(choice)).or(won).or_else(best_ranked);
        Some(index.unwrap_or(partitions.all.len() - 1))
    }

    /// For each copy, the number of its cluster among those of several pieces.
    pub fn cluster_of_copy(&self, partition: usize) -> Vec<Option<usize>> {
        let (Some(compiled), Some(partitions)) = (&self.compiled, &self.partitions) else { return Vec::new() };
        let mut numbers = vec![None; compiled.copies.len()];
        let clusters = partitions.all[partition].clusters.iter().filter(|cluster| cluster.copies.len() > 1);
        for (number, cluster) in clusters.enumerate() {
            cluster.copies.iter().for_each(|&copy| numbers[copy] = Some(number));
        }
        numbers
    }
}

/// Whether the value is another than the one held.
fn renew<T>(held: &mut Option<Arc<T>>, new: Arc<T>) -> bool {
    let is_new = !held.as_ref().is_some_and(|held| Arc::ptr_eq(held, &new));
    *held = Some(new);
    is_new
}
