//! Like outlines that lie over one another, as the sizes of a piece do.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::figure::{area, samples};
use super::join::{Ring, Stroke};
use super::lettering::Candidate;
use super::origin::Origin;
use super::ranks;
use super::regions::{Region, Regions, Standing};
use super::sketch::Sketch;
use crate::geometry::ring_contains;
use crate::import::asking::ask;
use crate::import::draft::Draft;
use crate::import::label::{Sense, says};
use crate::import::limits::{Budget, check_pieces};
use crate::import::lines;
use crate::model::{Choice, Error, ImportOptions, Question, QuestionKind};

const SAMPLES: usize = 60;
const MOST_RANKS_OFFERED: usize = 30;
const MOST_LAYERS_OFFERED: usize = 20;

impl Sketch {
    /// A closed mark, such as a fly's stitch line, may be drawn a little over the edge of its piece.
    pub(super) fn ask_about_jutting(
        &mut self,
        regions: &mut Regions,
        options: &ImportOptions,
    ) -> Result<Vec<Stroke<Origin>>, Error> {
        let juts: Vec<bool> = regions.all.iter().map(|region| region.juts_out).collect();
        let mut question = Question::new(
            QuestionKind::Overlap,
            "some outlines lie nearly all on a larger piece, and may be marks on it",
        )
        .answered("pieces", "They are pieces")
        .answered("marks", "They are marks");
        let jutting = regions.all.iter().filter(|region| region.juts_out);
        question.lines = jutting.map(|region| lines::closed(region.ring.points.clone())).collect();
        if question.lines.is_empty() || ask(&mut self.notices.questions, question, options) == "pieces" {
            return Ok(Vec::new());
        }
        let rings =
            regions.take(|index| juts[index]).into_iter().flat_map(|it| [it.ring].into_iter().chain(it.inner_rings));
        let marks = rings.map(|ring| Stroke { points: lines::closed(ring.points), origin: ring.origin }).collect();
        regions.sort_again(Vec::new())?;
        Ok(marks)
    }

    /// `layers` are all that are being read.
    pub(super) fn ask_about_stacks(
        &mut self,
        found: &mut Vec<Candidate>,
        layers: &BTreeSet<Rc<str>>,
        options: &ImportOptions,
        budget: &Budget,
    ) -> Result<(), Error> {
        let mut question = Question::new(QuestionKind::Sizes, "like outlines lie over one another, and may be sizes")
            .answered("outer", "Only outlines that lie in no other are pieces")
            .answered("each", "Each outline is a piece, all of one garment");
        let (mut stacked_layers, mut counts) = (BTreeSet::new(), Vec::new());
        for (region, _) in found.iter() {
            let inner = inner_sizes(region, budget)?;
            counts.push(inner.len());
            if !inner.is_empty() || region.stacked_with.is_some() {
                let rings = || [&region.ring].into_iter().chain(inner);
                stacked_layers
                    .extend(rings().map(|ring| &ring.origin).chain(&region.stacked_with).map(|it| it.layer.clone()));
                question.lines.extend(rings().map(|ring| lines::closed(ring.points.clone())));
            }
        }
        if question.lines.is_empty() {
            return Ok(());
        }
        let mut heights = vec![0; found.len()];
        for (top, count) in ranks::tops(found).into_iter().zip(&counts) {
            heights[top] += 1 + count;
        }
        let ranks = 0..heights.into_iter().max().unwrap_or(1).min(MOST_RANKS_OFFERED);
        // Where layers tell the sizes apart, they are the better answers.
        let overlaps = found.iter().any(|(region, _)| region.stacked_with.is_some());
        let offered = ranks.clone().filter(|&rank| stacked_layers.len() < 2 || rank == 0 && overlaps);
        for (word, text) in offered.map(ranks::answer) {
            question = question.answered(&word, text);
        }
        for layer in stacked_layers.iter().filter(|_| stacked_layers.len() > 1).take(MOST_LAYERS_OFFERED) {
            let kept = layers.iter().filter(|&other| other == layer || !stacked_layers.contains(other));
            question = question.answered_by(
                Choice::Layers(kept.map(ToString::to_string).collect()),
                format!("Read the size on layer {layer}"),
            );
        }
        match ask(&mut self.notices.questions, question, options).as_str() {
            "each" => {
                check_pieces(found.len() + counts.iter().sum::<usize>())?;
                for (index, count) in counts.into_iter().enumerate() {
                    let (region, draft) = &mut found[index];
                    budget.draw(
                        count * (draft.label.lines.len() + draft.marks.inner_lines.iter().map(Vec::len).sum::<usize>()),
                    )?;
                    let sizes: Vec<_> = region.inner_rings.drain(..count).map(|ring| size_of(ring, draft)).collect();
                    found.extend(sizes);
                }
            }
            word => {
                if let Some(rank) = ranks.into_iter().find(|&rank| ranks::answer(rank).0 == word) {
                    self.keep_rank(found, &counts, rank, budget)?;
                }
            }
        }
        Ok(())
    }
}

/// An inner outline as a piece, with the label and those marks of the outer one that lie on it.
fn size_of(ring: Ring<Origin>, outer: &Draft) -> Candidate {
    let mut draft = outer.clone();
    draft.marks.inner_lines.retain(|line| samples(line, 3).all(|at| ring_contains(&ring.points, at)));
    (Region::new(ring, Standing::Whole), draft)
}

/// The closed lines inside that are nearly as large as the outline, unless they are its sew line. They come first.
fn inner_sizes<'a>(region: &'a Region, budget: &Budget) -> Result<&'a [Ring<Origin>], Error> {
    let count = region.inner_rings.iter().take_while(|ring| 2.0 * area(&ring.points) > region.area).count();
    let like = &region.inner_rings[..count];
    let (Some(first), Some(last)) = (like.first(), like.last()) else { return Ok(like) };
    budget.compare(SAMPLES * (region.ring.points.len() + first.points.len()))?;
    let is_single = area(&last.points) > 0.999 * area(&first.points);
    Ok(if is_single && is_sew_line(first, &region.ring) { &[] } else { like })
}

/// A sew line keeps one distance from the cut line for much of its length, and a smaller size does not.
fn is_sew_line(inner: &Ring<Origin>, outer: &Ring<Origin>) -> bool {
    let names = [Some(&inner.origin.layer), inner.origin.name.as_ref()];
    if names.into_iter().flatten().any(|name| says(name, Sense::SewLine)) {
        return true;
    }
    let stem = |name: &str| name.trim_end_matches(|c: char| c.is_ascii_digit() || "XSML".contains(c)).to_owned();
    let are_numbered_alike = |a: &str, b: &str| {
        a != b && stem(a) == stem(b) && !stem(a).to_lowercase().starts_with("layer") && !stem(a).is_empty()
    };
    let names = inner.origin.name.as_ref().zip(outer.origin.name.as_ref());
    if are_numbered_alike(&inner.origin.layer, &outer.origin.layer)
        || names.is_some_and(|(a, b)| are_numbered_alike(a, b))
    {
        return false;
    }
    let line = lines::closed(inner.points.clone());
    let distances = samples(&line, SAMPLES).map(|at| lines::foot_on_ring(&outer.points, at).distance);
    let apart: Vec<f64> = distances.filter(|&distance| distance > 0.2).collect();
    let sharing = |width: f64| apart.iter().filter(|&&other| (other - width).abs() <= 0.04 * width).count();
    apart.iter().any(|&width| 3 * sharing(width) >= SAMPLES)
}
