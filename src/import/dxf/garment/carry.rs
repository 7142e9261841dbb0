//! Carries marks that only the sample size has to a piece's other sizes.

use std::collections::HashMap;

use super::block::PieceBlock;
use crate::geometry::{Bounds, Point, cross, dot, norm, point};
use crate::import::limits::Budget;
use crate::import::lines;
use crate::model::{DrillHole, Error, Notch, Warning, WarningKind};

/// An outline that turns by more than this has a corner there in every size.
const CORNER_DEG: f64 = 35.0;
/// A match along the outline is distrusted if it lands this share of the piece's size from where scaling would.
const LARGEST_DRIFT: f64 = 0.05;

pub(super) fn to_other_sizes(
    blocks: &mut [PieceBlock],
    sample_size: Option<&str>,
    budget: &Budget,
) -> Result<Option<Warning>, Error> {
    let Some(sample_size) = sample_size else { return Ok(None) };
    let is_sample =
        |block: &PieceBlock| block.draft.label.size.as_ref().is_some_and(|it| it.eq_ignore_ascii_case(sample_size));
    let samples: HashMap<String, PieceBlock> =
        blocks.iter().filter(|block| is_sample(block)).map(|block| (block.draft.name.clone(), block.clone())).collect();
    let mut carried = false;
    for block in blocks.iter_mut().filter(|block| !is_sample(block)) {
        let Some(sample) = samples.get(&block.draft.name) else { continue };
        let given = &sample.draft.marks;
        block.unmirrored.inherit(&block.draft.marks, &sample.unmirrored, given);
        let lacks_notches = block.draft.marks.notches.is_empty() && !given.notches.is_empty();
        let lacks_drill_holes = block.draft.marks.drill_holes.is_empty() && !given.drill_holes.is_empty();
        if !lacks_notches && !lacks_drill_holes {
            continue;
        }
        budget.draw(given.notches.len() + given.drill_holes.len())?;
        budget.compare(3 * (1 + given.notches.len()) * (sample.draft.ring.len() + block.draft.ring.len()))?;
        let matching = Matching::new(sample, block);
        let marks = &mut block.draft.marks;
        if lacks_notches {
            marks.notches =
                given.notches.iter().map(|notch| Notch { at: matching.on_edge(notch.at), ..*notch }).collect();
        }
        if lacks_drill_holes {
            marks.drill_holes =
                given.drill_holes.iter().map(|hole| DrillHole { at: matching.scaled(hole.at), ..*hole }).collect();
        }
        block.unmirrored.inherit(marks, &sample.unmirrored, given);
        carried = true;
    }
    Ok(carried.then(|| {
        WarningKind::Assumed.warning(format!(
            "marks that only size {sample_size} has were carried to the matching places of the other sizes"
        ))
    }))
}

/// Takes places on one size to another.
struct Matching {
    from: Bounds,
    to: Bounds,
    /// Stretches of the two outlines that answer to each other; none if the outlines are drawn too differently.
    stretches: Vec<(Vec<Point>, Vec<Point>)>,
}

impl Matching {
    fn new(sample: &PieceBlock, other: &PieceBlock) -> Self {
        let paired = |first: Vec<Vec<Point>>, second: Vec<Vec<Point>>| -> Option<Vec<_>> {
            (first.len() == second.len()).then(|| first.into_iter().zip(second).collect())
        };
        let runs = paired(sample.runs.clone(), other.runs.clone()).unwrap_or_default();
        let refined = runs.into_iter().flat_map(|(first, second)| {
            let by_corners =
                (first.len() != second.len()).then(|| paired(between_corners(&first), between_corners(&second)));
            by_corners.flatten().unwrap_or_else(|| vec![(first, second)])
        });
        Self {
            from: lines::bounds(&sample.draft.ring),
            to: lines::bounds(&other.draft.ring),
            stretches: refined.collect(),
        }
    }

    fn scaled(&self, at: Point) -> Point {
        let (offset, from, to) = (at - self.from.min, self.from.size(), self.to.size());
        self.to.min + point(offset.x * to.x / from.x.max(1e-9), offset.y * to.y / from.y.max(1e-9))
    }

    /// The same corner and share of an edge if the stretches have as many; else the same share of the stretch.
    fn on_edge(&self, at: Point) -> Point {
        let feet = self.stretches.iter().map(|pair| (pair, lines::foot(lines::edges(&pair.0), at)));
        let matched = feet.min_by(|a, b| a.1.distance.total_cmp(&b.1.distance)).and_then(|((from, to), foot)| {
            let into_edge = norm(foot.at - from[foot.edge]);
            let (before, from, to) = match from.len() == to.len() {
                true => (0.0, &from[foot.edge..foot.edge + 2], &to[foot.edge..foot.edge + 2]),
                false => (lines::length(&from[..=foot.edge]), &from[..], &to[..]),
            };
            let share = (before + into_edge) / lines::length(from);
            Some(lines::point_along(to, share * lines::length(to))? + (at - foot.at))
        });
        let scaled = self.scaled(at);
        matched.filter(|&matched| norm(matched - scaled) <= LARGEST_DRIFT * norm(self.to.size())).unwrap_or(scaled)
    }
}

fn between_corners(run: &[Point]) -> Vec<Vec<Point>> {
    let is_corner = |&index: &usize| {
        let (before, after) = (run[index] - run[index - 1], run[index + 1] - run[index]);
        cross(before, after).atan2(dot(before, after)).abs() > CORNER_DEG.to_radians()
    };
    let last = run.len() - 1;
    let cuts: Vec<usize> = [0].into_iter().chain((1..last).filter(is_corner)).chain([last]).collect();
    cuts.array_windows().map(|&[from, to]| run[from..=to].to_vec()).collect()
}
