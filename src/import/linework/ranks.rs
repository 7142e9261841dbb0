//! Takes one size from stacked outlines, by its rank in area.

use std::collections::HashMap;

use super::figure::samples;
use super::lettering::Candidate;
use super::regions::{Region, Standing};
use super::sketch::Sketch;
use crate::geometry::{Point, ring_contains};
use crate::import::draft::Draft;
use crate::import::limits::Budget;
use crate::import::lines;
use crate::model::{Error, WarningKind};

const ORDINALS: [&str; 11] =
    ["second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth", "eleventh", "twelfth"];
/// A notch further from an outline is that of another size.
const ON_EDGE_MM: f64 = 1.0;

/// The word and the text of the answer for a rank. The largest has rank 0.
pub(super) fn answer(rank: usize) -> (String, String) {
    let Some(below) = rank.checked_sub(1) else {
        return ("largest".into(), "Read the largest of each stack".into());
    };
    let text = match ORDINALS.get(below) {
        Some(ordinal) => format!("Read the {ordinal} largest of each stack"),
        None => format!("Read number {} of each stack, counted from the largest", rank + 1),
    };
    (format!("largest-{}", rank + 1), text)
}

/// For each outline, the index of the largest in its stack. The outlines come largest first.
pub(super) fn tops(found: &[Candidate]) -> Vec<usize> {
    let (mut tops, mut by_origin) = (Vec::new(), HashMap::<usize, Vec<usize>>::new());
    for (index, (region, _)) in found.iter().enumerate() {
        let larger = region.stacked_with.as_ref().and_then(|origin| by_origin.get(&origin.rank));
        let over = larger.and_then(|all| all.iter().rfind(|&&other| found[other].0.bounds.meets(region.bounds)));
        tops.push(over.map_or(index, |&other| tops[other]));
        by_origin.entry(region.ring.origin.rank).or_default().push(index);
    }
    tops
}

impl Sketch {
    /// `counts` tells how many of each outline's inner rings are sizes.
    pub(super) fn keep_rank(
        &mut self,
        found: &mut Vec<Candidate>,
        counts: &[usize],
        rank: usize,
        budget: &Budget,
    ) -> Result<(), Error> {
        let tops = tops(found);
        let mut stacks: Vec<Vec<Candidate>> = found.iter().map(|_| Vec::new()).collect();
        for (((mut region, draft), &count), top) in found.drain(..).zip(counts).zip(tops) {
            let inner: Vec<_> = region.inner_rings.drain(..count).collect();
            stacks[top].push((region, draft));
            stacks[top].extend(inner.into_iter().map(|ring| (Region::new(ring, Standing::Whole), Draft::default())));
        }
        for mut stack in stacks {
            if stack.len() < 2 {
                found.append(&mut stack);
                continue;
            }
            stack.sort_by(|a, b| b.0.area.total_cmp(&a.0.area));
            let count = stack.len();
            let mut kept = stack.remove(rank.min(count - 1));
            if rank >= count {
                let text = format!("its stack has only {count} outlines, so the smallest was read");
                kept.1.warnings.push(WarningKind::Doubtful.warning(text));
            }
            for (mut region, draft) in stack {
                let marks = region.inner_rings.len() + draft.marks.inner_lines.len() + draft.marks.notches.len();
                budget.compare(3 * marks * kept.0.ring.points.len())?;
                take_over(&mut kept, &mut region, draft);
                self.skip_all("other size", [lines::closed(region.ring.points)]);
            }
            found.push(kept);
        }
        Ok(())
    }
}

/// A stack's label and marks have each gone to just one of its outlines.
fn take_over((region, draft): &mut Candidate, other: &mut Region, theirs: Draft) {
    let ring = &region.ring.points;
    let lies_on = |line: &[Point]| samples(line, 3).all(|at| ring_contains(ring, at));
    region.inner_rings.extend(other.inner_rings.drain(..).filter(|inner| lies_on(&inner.points)));
    draft.label.name = draft.label.name.take().or(theirs.label.name.clone());
    draft.label.inherit(&theirs.label);
    let (marks, theirs) = (&mut draft.marks, theirs.marks);
    (marks.grain, marks.fold) = (marks.grain.or(theirs.grain), marks.fold.or(theirs.fold));
    marks.inner_lines.extend(theirs.inner_lines.into_iter().filter(|line| lies_on(line)));
    marks
        .notches
        .extend(theirs.notches.into_iter().filter(|it| lines::foot_on_ring(ring, it.at).distance <= ON_EDGE_MM));
}
