//! Algorithm 1 as a chain of cached stages, thinned out to fit its share of the time.

use std::sync::Arc;

use rayon::prelude::*;

use super::cache::{Computed, Slot};
use super::replay::replay;
use super::run::Run;
use super::{Event, Frame, OpusMarker, Stage, Value, staging};
use crate::kernel::Position;
use crate::model::{Error, Stop, WarningKind};
use crate::opus::{self, Candidate, Distances, LayoutSearch, NoFits, Oversize, Packings, Partitions, Ranking};
use crate::tsp;

/// Each key holds the version of the stage before and the parameters that the stage reads.
#[derive(Default)]
pub(super) struct Stages {
    no_fits: Slot<(u32, f64), Option<Arc<NoFits>>>,
    distances: Slot<u64, Option<Arc<Distances>>>,
    partitions: Slot<(u64, u32, Oversize), Arc<Partitions>>,
    packings: Slot<(u64, tsp::Settings, u64), Arc<Packings>>,
    ranking: Slot<u64, Arc<Ranking>>,
    candidates: Slot<LayoutKey, Vec<Candidate>>,
    relocated: Slot<(u64, u32), Option<Relocated>>,
}

/// The winning candidate, and its layout after relocation.
type Relocated = (Candidate, Vec<Position>);

#[derive(PartialEq)]
struct LayoutKey {
    version: u64,
    kept: Vec<usize>,
    bins: u32,
    bin_relaxation: f64,
    finalists: u32,
}

impl Stages {
    /// Returns the layout to refine: the shortest of the run so far.
    pub fn run(&mut self, run: &mut Run, last_stage: Stage) -> Result<Vec<Position>, Error> {
        let (compiled, settings, sink) = (run.compiled, run.settings, run.sink);
        let (problem, parameters) = (&compiled.problem, &settings.opus);
        let stop = run.stop.after_share(run.opus_share());
        let step = parameters.step_share * compiled.job.fabric.width;
        let show = |value: Value| sink.emit(Event::Value(value));

        let key = (parameters.orbit_angles, step);
        let no_fits =
            self.no_fits.get(run, Stage::NoFit, key, |run| Ok(no_fits(run, step, &stop.after_share(0.55))))?;
        if let Some(no_fits) = &no_fits {
            show(Value::NoFits(Arc::clone(no_fits)));
        }
        if stop.cancel.is_cancelled() {
            return Ok(run.best_layout.clone());
        }

        let distances = self.distances.get(run, Stage::Distances, self.no_fits.version, |_| {
            Ok(Computed::whole(no_fits.as_deref().map(Distances::new).map(Arc::new)))
        })?;
        if let Some(distances) = &distances {
            show(Value::Distances(Arc::clone(distances)));
        }

        let key = (self.distances.version, parameters.cluster_size, parameters.oversize);
        let partitions = self.partitions.get(run, Stage::Clustering, key, |run| {
            Ok(partitions(run, distances.as_deref(), &stop.after_share(0.3)))
        })?;
        show(Value::Partitions(Arc::clone(&partitions)));

        let key = (self.partitions.version, settings.tsp.clone(), settings.seed);
        let packings = self.packings.get(run, Stage::GreedyPacking, key, |_| {
            let (fits, kinds) = (no_fits.as_deref().zip(distances.as_deref()), &partitions.kinds);
            let on_energy = |kind, index, energy| sink.emit(Event::Energy { kind, index, energy });
            let packings = Packings::compute(
                problem,
                kinds,
                fits,
                &settings.tsp,
                settings.seed,
                &stop.after_share(0.6),
                on_energy,
            )?;
            let shortfall = (packings.skipped > 0).then(|| {
                format!(
                    "there was no time to order and pack {} of the {} distinct clusters",
                    packings.skipped,
                    kinds.len()
                )
            });
            Ok(Computed { value: Arc::new(packings), shortfall })
        })?;
        show(Value::Packings(Arc::clone(&packings)));

        let ranking = self.ranking.get(run, Stage::Filtering, self.packings.version, |_| {
            Ok(Computed::whole(Arc::new(opus::rank(problem, &partitions, &packings))))
        })?;
        show(Value::Ranking(Arc::clone(&ranking)));

        let kept = kept_partitions(run, &partitions, &ranking);
        // The best ranked partition often has hardly a cluster, and would not show what the parameters do.
        let pictured =
            if parameters.chosen_partition.is_some() { kept[0] } else { opus::fullest(&partitions, &ranking) };
        if sink.wants_frames() {
            let clusters = staging::packed_clusters(problem, &partitions.all[pictured].clusters, &packings);
            run.show(compiled.frame_of(Stage::GreedyPacking, clusters));
        }
        if last_stage < Stage::RectanglePacking {
            return Ok(run.best_layout.clone());
        }

        let step = ((step / problem.cell).round() as i32).max(1);
        let search = LayoutSearch {
            problem,
            partitions: &partitions,
            packings: &packings,
            parameters,
            step,
            seed: settings.seed,
        };
        let (bins, bin_relaxation, finalists) = (parameters.bins, parameters.bin_relaxation, parameters.finalists);
        let key = LayoutKey { version: self.ranking.version, kept: kept.clone(), bins, bin_relaxation, finalists };
        let candidates = self.candidates.get(run, Stage::RectanglePacking, key, |run| {
            Ok(candidates(run, &search, &kept, &stop.after_share(0.8)))
        })?;

        if let Some(best) = candidates.first().filter(|_| sink.wants_frames()) {
            offer_and_show(run, &search, best);
        }
        if last_stage < Stage::Relocation {
            return Ok(run.best_layout.clone());
        }

        let key = (self.candidates.version, parameters.relocation_grid);
        let relocated = self.relocated.get(run, Stage::Relocation, key, |_| {
            let relocate = |candidate: &Candidate| {
                let layout = opus::relocate(
                    problem,
                    candidate.layout.clone(),
                    parameters.relocation_grid,
                    step,
                    &stop,
                    |_, _| (),
                );
                (candidate.clone(), layout)
            };
            let value = candidates.par_iter().map(relocate).min_by_key(|(_, layout)| problem.length(layout));
            Ok(Computed {
                value,
                shortfall: stop.is_due().then(|| "relocation was cut short for lack of time".to_owned()),
            })
        })?;

        if let Some((candidate, layout)) = relocated
            && let Some(marker) = run.offer(&layout, Stage::Relocation)
        {
            if sink.wants_frames() {
                run.show(Frame::of_marker(Stage::Relocation, &marker, &compiled.job));
            }
            show(Value::OpusMarker(Arc::new(OpusMarker { marker, partition: candidate.partition() })));
            if sink.wants_frames() && !run.stop.is_due() {
                sink.emit(Event::Replay(replay(run, no_fits.as_deref(), &search, pictured, &candidate, &layout)));
            }
        }
        Ok(run.best_layout.clone())
    }
}

fn no_fits(run: &Run, step: f64, stop: &Stop) -> Computed<Option<Arc<NoFits>>> {
    let (problem, wanted) = (&run.compiled.problem, run.settings.opus.orbit_angles as usize);
    let angles = NoFits::affordable_angles(problem, wanted, step, stop);
    let value = angles.and_then(|angles| NoFits::compute(problem, angles, step, stop).ok()).map(Arc::new);
    let shortfall = match value.as_ref().map(|no_fits| no_fits.angles) {
        Some(angles) if angles == wanted => None,
        Some(angles) => {
            Some(format!("to fit the time and memory, the no-fit functions use {angles} orbit angles, not {wanted}"))
        }
        None => Some("the no-fit functions do not fit the time and memory, so no clusters are formed".to_owned()),
    };
    Computed { value, shortfall }
}

fn partitions(run: &Run, distances: Option<&Distances>, stop: &Stop) -> Computed<Arc<Partitions>> {
    let (shape_of_copy, parameters) = (&run.compiled.problem.shape_of_copy, &run.settings.opus);
    let clustered = distances.map(|distances| {
        Partitions::compute(
            &distances.incompatibility,
            shape_of_copy,
            parameters.cluster_size,
            parameters.oversize,
            |shape| run.compiled.problem.shapes[shape].is_constrained(),
            stop,
        )
    });
    let shortfall = matches!(clustered, Some(Err(_))).then(|| "there was no time for clustering".to_owned());
    let partitions = clustered.and_then(Result::ok).unwrap_or_else(|| Partitions::unclustered(shape_of_copy));
    Computed { value: Arc::new(partitions), shortfall }
}

/// The partition that the user chose, or else the best ranked.
fn kept_partitions(run: &Run, partitions: &Partitions, ranking: &Ranking) -> Vec<usize> {
    let ranked = ranking.iter().map(|ranked| ranked.partition);
    if let Some(chosen) = run.settings.opus.chosen_partition.map(|choice| partitions.at(choice)) {
        if ranked.clone().any(|partition| partition == chosen) {
            return vec![chosen];
        }
        let note = "the chosen partition has a cluster that could not be packed, so the best ranked ones are used";
        run.sink.emit(Event::Note(WarningKind::Skipped.warning(note)));
    }
    ranked.take(run.settings.opus.partitions as usize).collect()
}

fn candidates(run: &mut Run, search: &LayoutSearch, kept: &[usize], stop: &Stop) -> Computed<Vec<Candidate>> {
    let bins = search.parameters.bins;
    let mut offered_length = i32::MAX;
    let outcome = search.run(kept, stop, |round, best| {
        run.sink.emit(Event::Progress(Stage::RectanglePacking, (round + 1) as f32 / bins as f32));
        if best.length < std::mem::replace(&mut offered_length, best.length) {
            offer_and_show(run, search, best);
        }
    });
    run.sliding_share = outcome.sliding_share;
    let shortfall = (outcome.rounds < bins)
        .then(|| format!("there was time for {} of the {bins} bins for each partition", outcome.rounds));
    Computed { value: outcome.best, shortfall }
}

/// Shows the candidate both before and after its pieces slid.
fn offer_and_show(run: &mut Run, search: &LayoutSearch, candidate: &Candidate) {
    // Only the last layout is dealt onto sheets, since that takes time.
    let is_sound = run.compiled.demand.is_some() || run.offer(&candidate.layout, Stage::LocalOptimisation).is_some();
    if is_sound && run.sink.wants_frames() {
        let boxes = search.boxes_of(candidate, &run.stop);
        if !boxes.is_empty() {
            run.show(run.compiled.frame_of(Stage::RectanglePacking, staging::in_bin(boxes)));
        }
        run.show(run.compiled.frame_on_strip(Stage::LocalOptimisation, &candidate.layout));
    }
}
