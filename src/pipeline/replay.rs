//! The frames that show how Opus Incertum's marker came about.

use super::run::Run;
use super::{Frame, Stage};
use crate::kernel::{Position, Snapshot};
use crate::opus::{self, Candidate, LayoutSearch, NoFits};

/// The replay shows the packing of this many distinct clusters, and this many relocation scenes.
const MOST_CLUSTERS_SHOWN: usize = 6;
const MOST_RELOCATION_SCENES: usize = 120;

/// Repeats the steps that led to the winning layout, this time recording them.
pub(super) fn replay(
    run: &Run,
    no_fits: Option<&NoFits>,
    search: &LayoutSearch,
    candidate: &Candidate,
    last: &[Position],
) -> Vec<Frame> {
    let problem = search.problem;
    let mut clusters: Vec<_> = search.partitions.all[candidate.partition()].clusters.iter().collect();
    clusters.dedup_by_key(|cluster| cluster.kind);
    clusters.retain(|cluster| cluster.copies.len() > 1);
    let orbiting = clusters.into_iter().take(MOST_CLUSTERS_SHOWN).filter_map(|cluster| {
        let (no_fits, packing) = (no_fits?, search.packings.of_kind[cluster.kind].as_ref()?);
        let stride = (no_fits.angles * (cluster.copies.len() - 1)).div_ceil(72);
        Some(opus::orbit_snapshots(no_fits, packing, &cluster.copies, stride))
    });

    let stop = run.stop.after_share(0.05);
    let (dropping, sliding) = search.snapshots(candidate, &stop);
    let mut relocating = Vec::new();
    let grid = search.parameters.relocation_grid;
    opus::relocate(problem, candidate.layout.clone(), grid, search.step, &stop, |layout, copy| {
        if relocating.len() < MOST_RELOCATION_SCENES {
            relocating.push(Snapshot { active: Some(copy), ..Snapshot::of_layout(layout, problem.length(layout)) });
        }
    });
    relocating.push(Snapshot::of_layout(last, problem.length(last)));

    let stages = [
        (Stage::GreedyPacking, orbiting.flatten().collect()),
        (Stage::RectanglePacking, dropping),
        (Stage::LocalOptimisation, sliding),
        (Stage::Relocation, relocating),
    ];
    let frames = |(stage, snapshots): (Stage, Vec<Snapshot>)| {
        snapshots.into_iter().map(move |snapshot| run.compiled.frame_of(problem, stage, snapshot))
    };
    stages.into_iter().flat_map(frames).collect()
}
