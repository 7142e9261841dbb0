//! An outline of loose lines that another line divides: one piece with a mark, or two that share a cut.

use super::arrangement::Arrangement;
use super::figure::area;
use super::join::{Ring, Stroke};
use super::origin::Origin;
use super::regions::{Region, Regions};
use super::sketch::Sketch;
use crate::geometry::{Point, ring_contains};
use crate::import::asking::ask;
use crate::import::label::is_instruction;
use crate::import::limits::Budget;
use crate::import::lines;
use crate::model::{Error, ImportOptions, Question, QuestionKind};

/// A smaller part, as a share of the whole, is a dart or the like.
const SMALLEST_PART: f64 = 0.02;

impl Sketch {
    pub(super) fn split_divided(
        &mut self,
        regions: &mut Regions,
        open: &[Stroke<Origin>],
        options: &ImportOptions,
        budget: &Budget,
    ) -> Result<(), Error> {
        let (mut doubted, mut parts, mut all_labelled) = (Vec::new(), Vec::new(), true);
        for (index, region) in regions.all.iter().enumerate().filter(|(_, region)| region.ring.divided) {
            budget.compare(open.len() + self.notes.len())?;
            let faces = parts_of(region, open, options, budget)?;
            let near = self.notes.iter().filter(|note| region.bounds.contains(note.at));
            let texts: Vec<(Point, &str)> = near.filter_map(|note| Some((note.at, note.text()?))).collect();
            budget.compare(texts.len() * faces.iter().map(|face| face.points.len()).sum::<usize>())?;
            let count = |is_telling: fn(&str) -> bool| {
                let holds = |face: &&Ring<Origin>| {
                    texts.iter().any(|&(at, text)| ring_contains(&face.points, at) && is_telling(text))
                };
                faces.iter().filter(holds).count()
            };
            // One label shows it to be one piece.
            if faces.len() > 1 && count(is_instruction) != 1 && count(|_| true) != 1 {
                all_labelled &= count(is_instruction) == faces.len();
                doubted.push(index);
                parts.extend(faces);
            }
        }
        let mut question = Question::new(
            QuestionKind::Divided,
            "a line crosses an outline from edge to edge, and may be a cut that two pieces share",
        )
        .answered("mark", "It is a mark on one piece")
        .answered("cut", "It is a cut between pieces");
        if all_labelled {
            question.answers.reverse();
        }
        question.lines = parts.iter().map(|ring| lines::closed(ring.points.clone())).collect();
        if !doubted.is_empty() && ask(&mut self.notices.questions, question, options) == "cut" {
            let wholes = regions.take(|index| doubted.binary_search(&index).is_ok());
            parts.extend(wholes.into_iter().flat_map(|whole| whole.inner_rings));
            regions.sort_again(parts)?;
        }
        Ok(())
    }
}

fn parts_of(
    region: &Region,
    open: &[Stroke<Origin>],
    options: &ImportOptions,
    budget: &Budget,
) -> Result<Vec<Ring<Origin>>, Error> {
    let (outline, origin) = (lines::closed(region.ring.points.clone()), &region.ring.origin);
    let reach = region.bounds.grown(options.join_tolerance());
    let is_own = |stroke: &&Stroke<Origin>| reach.contains(stroke.points[0]) && stroke.origin.layer == origin.layer;
    let all: Vec<&[Point]> =
        [&outline].into_iter().chain(open.iter().filter(is_own).map(|it| &it.points)).map(Vec::as_slice).collect();
    let arrangement = Arrangement::new(&all, options.join_tolerance(), budget)?;
    let faces: Vec<_> =
        arrangement.faces.iter().filter(|face| area(&face.points) >= SMALLEST_PART * region.area).collect();
    let covered: f64 = faces.iter().map(|face| area(&face.points)).sum();
    let fills_it = (covered / region.area - 1.0).abs() < 1e-3;
    Ok(faces.into_iter().filter(|_| fills_it).map(|face| face.ring(origin.clone())).collect())
}
