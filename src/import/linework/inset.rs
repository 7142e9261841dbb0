//! Outlines that lie inside a piece and have a label of their own, as a pocket drawn in its place has.

use super::figure::area;
use super::notes::CAPTION_MM;
use super::regions::{Region, Regions, Standing};
use super::sketch::{Note, Sketch};
use crate::geometry::{Point, norm, ring_contains};
use crate::import::asking::ask;
use crate::import::label::{Label, is_instruction};
use crate::import::limits::Budget;
use crate::import::lines;
use crate::import::loaded::skip;
use crate::model::{Error, ImportOptions, Question, QuestionKind};

/// Anything smaller is a button or a symbol.
const SMALLEST_MM2: f64 = 400.0;

impl Sketch {
    /// Makes them pieces. If they are marks, their labels go, so as not to pass for the large piece's.
    pub(super) fn ask_about_insets(
        &mut self,
        regions: &mut Regions,
        options: &ImportOptions,
        budget: &Budget,
    ) -> Result<(), Error> {
        let mut texts: Vec<Vec<&Note>> = vec![Vec::new(); regions.all.len()];
        for note in self.notes.iter().filter(|note| note.text().is_some()) {
            if let Some(index) = regions.holding(&[note.at])? {
                texts[index].push(note);
            }
        }
        let mut insets = Vec::new();
        for (index, (region, texts)) in regions.all.iter().zip(texts).enumerate() {
            insets.extend(labelled_rings(region, &texts, budget)?.into_iter().map(|rank| (index, rank)));
        }
        let text = "some outlines lie inside a piece, and have a label of their own";
        let mut question = Question::new(QuestionKind::Inset, text)
            .answered("pieces", "They are pieces")
            .answered("marks", "They are marks, and are not cut");
        let ring = |&(index, rank): &(usize, usize)| &regions.all[index].inner_rings[rank].points;
        question.lines = insets.iter().map(|inset| lines::closed(ring(inset).clone())).collect();
        if insets.is_empty() {
            return Ok(());
        }
        if ask(&mut self.notices.questions, question, options) == "pieces" {
            let rings = insets.iter().rev().map(|&(index, rank)| regions.all[index].inner_rings.remove(rank)).collect();
            regions.admit(rings, Standing::Picked)?;
            return Ok(());
        }
        for ring in insets.iter().map(ring) {
            budget.compare(self.notes.len() * ring.len())?;
            for _ in self.notes.extract_if(.., |note| note.text().is_some() && ring_contains(ring, note.at)) {
                skip(&mut self.skipped, "text", None);
            }
        }
        Ok(())
    }
}

/// The ranks of the inner rings that hold a quantity, while the piece has another outside them.
fn labelled_rings(region: &Region, texts: &[&Note], budget: &Budget) -> Result<Vec<usize>, Error> {
    let is_candidate = |ring: &[Point]| (SMALLEST_MM2..region.area / 2.0).contains(&area(ring));
    let mut rings = region.inner_rings.iter().enumerate().filter(|(_, ring)| is_candidate(&ring.points)).peekable();
    if rings.peek().is_none() {
        return Ok(Vec::new());
    }
    let is_count = |text: &str| {
        let mut label = Label::default();
        is_instruction(text) || label.read_key(text) && label.quantity.is_some()
    };
    let counts: Vec<Point> = texts.iter().filter(|it| it.text().is_some_and(is_count)).map(|it| it.at).collect();
    let mut ranks = Vec::new();
    for (rank, ring) in rings.filter(|_| counts.len() > 1) {
        budget.compare(counts.len() * ring.points.len())?;
        let (inner, outer): (Vec<Point>, Vec<Point>) = counts.iter().partition(|&&at| ring_contains(&ring.points, at));
        if inner.is_empty() || outer.is_empty() {
            continue;
        }
        budget.compare(inner.len() * outer.len() + texts.len() * (ring.points.len() + 100))?;
        // One label may run over a dart or the like.
        let stands_apart = inner.iter().all(|&own| outer.iter().all(|&other| norm(own - other) > CAPTION_MM));
        let mut label = Label::default();
        let held = texts.iter().filter(|note| ring_contains(&ring.points, note.at));
        held.filter_map(|note| note.text()).for_each(|text| label.read(text));
        if stands_apart || label.name.is_some() || label.said().title.is_some() {
            ranks.push(rank);
        }
    }
    Ok(ranks)
}
