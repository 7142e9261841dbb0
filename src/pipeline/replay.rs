//! The frames that show how Opus Incertum's marker came about.

use super::run::Run;
use super::{Frame, Stage, staging};
use crate::kernel::{Position, Snapshot};
use crate::opus::{self, Candidate, LayoutSearch, NoFits};

const MOST_RELOCATION_SCENES: usize = 120;

/// Repeats the steps that led to the winning layout, this time recording them. If hardly any of its pieces are
/// clustered, the orbits are those of the `pictured` partition, which lost.
pub(super) fn replay(
    run: &Run,
    no_fits: Option<&NoFits>,
    search: &LayoutSearch,
    pictured: usize,
    candidate: &Candidate,
    last: &[Position],
) -> Vec<Frame> {
    let problem = search.problem;
    let [winning, pictured] = [candidate.partition(), pictured].map(|index| &search.partitions.all[index].clusters);
    let clusters = if winning.len() * 8 <= problem.copies() * 7 { winning } else { pictured };
    let orbiting = no_fits.filter(|_| clusters.iter().any(|cluster| cluster.copies.len() > 1));
    let orbiting = orbiting.map(|no_fits| staging::orbiting(no_fits, clusters, search.packings));

    let stop = run.stop.after_share(0.05);
    let boxes = search.boxes_of(candidate, &stop);
    let (dropping, sliding) = match boxes.is_empty() {
        true => Default::default(),
        false => (staging::dropping(problem, &boxes), search.sliding_snapshots(&boxes, &stop)),
    };
    let mut relocating = Vec::new();
    let grid = search.parameters.relocation_grid;
    opus::relocate(problem, candidate.layout.clone(), grid, search.step, &stop, |layout, copy| {
        if relocating.len() < MOST_RELOCATION_SCENES {
            relocating.push(Snapshot { active: Some(copy), ..Snapshot::of_layout(layout, problem.length(layout)) });
        }
    });
    relocating.push(Snapshot::of_layout(last, problem.length(last)));

    let stages = [
        (Stage::GreedyPacking, orbiting.unwrap_or_default()),
        (Stage::RectanglePacking, dropping),
        (Stage::LocalOptimisation, sliding),
        (Stage::Relocation, relocating),
    ];
    let frames = |(stage, snapshots): (Stage, Vec<Snapshot>)| {
        snapshots.into_iter().map(move |snapshot| run.compiled.frame_of(stage, snapshot))
    };
    stages.into_iter().flat_map(frames).collect()
}
