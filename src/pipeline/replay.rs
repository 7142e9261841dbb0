//! The frames that show how Opus Incertum's marker came about.

use super::run::Run;
use super::{Frame, Stage};
use crate::geometry::{Scene, Spot};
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
    last: &[Spot],
) -> Vec<Frame> {
    let problem = search.problem;
    let mut clusters: Vec<_> = search.partitions.all[candidate.partition()].clusters.iter().collect();
    clusters.dedup_by_key(|cluster| cluster.kind);
    clusters.retain(|cluster| cluster.copies.len() > 1);
    let orbiting = clusters.into_iter().take(MOST_CLUSTERS_SHOWN).filter_map(|cluster| {
        let (no_fits, packing) = (no_fits?, search.packings.of_kind[cluster.kind].as_ref()?);
        let stride = (no_fits.angles * (cluster.copies.len() - 1)).div_ceil(72);
        Some(opus::orbit_scenes(no_fits, packing, &cluster.copies, stride))
    });

    let stop = run.stop.after_share(0.05);
    let (dropping, sliding) = search.scenes(candidate, &stop);
    let mut relocating = Vec::new();
    let steps = (search.parameters.relocation_grid, search.step);
    opus::relocate(problem, candidate.layout.clone(), steps, &stop, |layout, copy| {
        if relocating.len() < MOST_RELOCATION_SCENES {
            relocating.push(Scene { active: Some(copy), ..Scene::of_layout(layout, problem.length(layout)) });
        }
    });
    relocating.push(Scene::of_layout(last, problem.length(last)));

    let stages = [
        (Stage::GreedyPacking, orbiting.flatten().collect()),
        (Stage::RectanglePacking, dropping),
        (Stage::LocalOptimisation, sliding),
        (Stage::Relocation, relocating),
    ];
    let frames = |(stage, scenes): (Stage, Vec<Scene>)| {
        scenes.into_iter().map(move |scene| run.compiled.frame_of(problem, stage, scene))
    };
    stages.into_iter().flat_map(frames).collect()
}
