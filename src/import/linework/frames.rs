//! Rectangles that are drawn round the pieces, or round a grid.

use super::figure::{area, is_rectangle, is_round};
use super::grids::Grid;
use super::join::{Ring, Stroke};
use super::origin::Origin;
use super::regions::{Region, Regions};
use super::sketch::Sketch;
use crate::geometry::{Bounds, ring_contains};
use crate::import::asking::ask;
use crate::import::label::is_instruction;
use crate::import::limits::Budget;
use crate::import::lines;
use crate::model::{Error, ImportOptions, Question, QuestionKind};

/// Bounds the search in a frame full of letters. The largest come first.
const MOST_CONTENTS: usize = 200;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Suspicion {
    None,
    Possible,
    Likely,
}

impl Sketch {
    /// Takes the frames out of the regions, and returns their rings.
    pub(super) fn take_frames(
        &mut self,
        regions: &mut Regions,
        grids: &[Grid],
        options: &ImportOptions,
        budget: &Budget,
    ) -> Result<Vec<Ring<Origin>>, Error> {
        let suspicions = regions.all.iter().map(|region| self.suspicion(region, grids, options, budget));
        let suspicions = suspicions.collect::<Result<Vec<_>, _>>()?;
        let Some(gravest) = [Suspicion::Likely, Suspicion::Possible].into_iter().find(|it| suspicions.contains(it))
        else {
            return Ok(Vec::new());
        };
        let mut question = Question::new(QuestionKind::Frame, "a rectangle round other lines may be a frame")
            .answered("frame", "It is a frame, and no piece")
            .answered("piece", "It is a piece, with marks on it");
        if gravest == Suspicion::Possible {
            question.answers.reverse();
        }
        let suspects = regions.all.iter().zip(&suspicions).filter(|(_, suspicion)| **suspicion == gravest);
        question.lines = suspects.map(|(region, _)| lines::closed(region.ring.points.clone())).collect();
        if ask(&mut self.notices.questions, question, options) == "piece" {
            return Ok(Vec::new());
        }
        let (mut frames, mut freed) = (Vec::new(), Vec::new());
        for frame in regions.take(|index| suspicions[index] == gravest) {
            let (borders, contents): (Vec<_>, Vec<_>) =
                frame.inner_rings.into_iter().partition(|ring| is_border(ring, frame.bounds));
            frames.extend([frame.ring].into_iter().chain(borders));
            freed.extend(contents);
        }
        regions.sort_again(freed)?;
        self.skip_all("frame", frames.iter().map(|ring| lines::closed(ring.points.clone())));
        Ok(frames)
    }

    fn suspicion(
        &self,
        region: &Region,
        grids: &[Grid],
        options: &ImportOptions,
        budget: &Budget,
    ) -> Result<Suspicion, Error> {
        if !is_rectangle(&region.ring.points) {
            return Ok(Suspicion::None);
        }
        let mut contents: Vec<(&Ring<Origin>, Bounds)> = Vec::new();
        for ring in region.inner_rings.iter().filter(|ring| !is_border(ring, region.bounds)).take(MOST_CONTENTS) {
            let bounds = lines::bounds(&ring.points);
            let is_nested = |(outer, around): &(&Ring<Origin>, Bounds)| {
                around.grown(1.0).encloses(bounds) && ring_contains(&outer.points, bounds.centre())
            };
            if area(&ring.points) >= 0.002 * region.area && !is_round(&ring.points) && !contents.iter().any(is_nested) {
                contents.push((ring, bounds));
            }
        }
        let share = contents.iter().map(|(ring, _)| area(&ring.points)).sum::<f64>() / region.area;
        let holds_grid = grids
            .iter()
            .any(|grid| region.bounds.grown(1.0).encloses(grid.bounds) && grid.bounds.area() >= 0.8 * region.area);
        if !holds_grid && share < if contents.len() > 1 { 0.1 } else { 0.15 } {
            return Ok(Suspicion::None);
        }
        budget.compare(self.notes.len())?;
        let mut holds_label = false;
        for note in self.notes.iter().filter(|note| region.bounds.contains(note.at)) {
            if note.text().is_some_and(is_instruction) {
                if !contents.iter().any(|(_, bounds)| bounds.contains(note.at)) {
                    return Ok(if contents.len() > 1 { Suspicion::Possible } else { Suspicion::None });
                }
                holds_label = true;
            }
        }
        let stand_free = contents.iter().all(|(_, bounds)| region.bounds.grown(-1.0).encloses(*bounds));
        let are_shaped = contents.iter().any(|(ring, _)| !is_rectangle(&ring.points));
        let is_likely =
            holds_grid || contents.len() > 1 && (holds_label || !options.holes && (stand_free || are_shaped));
        Ok(if is_likely { Suspicion::Likely } else { Suspicion::Possible })
    }

    /// Returns the lines of the grids that lie on a piece, as quilting does, and skips the others.
    pub(super) fn sort_grids(&mut self, grids: Vec<Grid>, regions: &Regions) -> Result<Vec<Stroke<Origin>>, Error> {
        let mut marks = Vec::new();
        for Grid { bounds, strokes } in grids {
            if regions.near(bounds)?.into_iter().any(|index| regions.all[index].bounds.grown(1.0).encloses(bounds)) {
                marks.extend(strokes);
            } else {
                self.inform(format!("a grid at {} was skipped", lines::place(bounds.min)));
                self.skip_all("line of a grid", strokes.into_iter().map(|stroke| stroke.points));
            }
        }
        Ok(marks)
    }
}

/// A frame's second line, or a rectangular piece's sew line.
fn is_border(ring: &Ring<Origin>, outer: Bounds) -> bool {
    const WIDEST_MARGIN_MM: f64 = 50.0;
    let runs_alongside = lines::bounds(&ring.points).grown(WIDEST_MARGIN_MM).encloses(outer);
    runs_alongside && area(&ring.points) > 0.9 * lines::bounds(&ring.points).area()
}
