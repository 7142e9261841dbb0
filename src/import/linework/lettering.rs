//! Small outlines that are no pieces: letters, logos and boxes.

use std::collections::HashMap;

use super::figure::{is_rectangle, is_round, span};
use super::regions::{Region, Standing};
use super::sketch::Sketch;
use crate::geometry::{Point, norm};
use crate::import::asking::ask;
use crate::import::cuts::unfollowed;
use crate::import::draft::Draft;
use crate::import::lines;
use crate::model::{ImportOptions, Question, QuestionKind};

/// In a drawing of smaller things, or one at a wrong scale, size tells nothing.
const SMALLEST_GARMENT_MM: f64 = 150.0;
/// The spans of outlines that are too small to be pieces, that hardly can be, and that may be letters if in a row.
const SPECK_MM: f64 = 12.0;
const TINY_MM: f64 = 25.0;
const LETTER_MM: f64 = 80.0;
const FEWEST_LETTERS_OF_A_LABEL: usize = 12;

pub(super) type Candidate = (Region, Draft);

impl Sketch {
    pub(super) fn drop_lettering(&mut self, found: &mut Vec<Candidate>, options: &ImportOptions) {
        let largest = found.iter().map(|(region, _)| size(region)).fold(0.0, f64::max);
        if largest < SMALLEST_GARMENT_MM {
            return;
        }
        self.ask_about_outlined_labels(found, options);
        let is_below = |found: &Candidate, limit: f64| size(&found.0) <= limit.min(largest / 8.0) && is_bare(found);
        let in_rows = in_rows(found);
        let is_letter: Vec<bool> = found
            .iter()
            .zip(in_rows)
            .map(|(it, in_row)| is_below(it, if in_row { LETTER_MM } else { TINY_MM }))
            .collect();
        let mut index = 0..;
        let small = found.extract_if(.., |_| index.next().is_some_and(|index| is_letter[index]));
        let (mut specks, mut letters): (Vec<_>, Vec<_>) = small.partition(|it| is_below(it, SPECK_MM));
        // Where larger ones are in doubt, the smallest go the same way.
        if !letters.is_empty() || options.answer_to(QuestionKind::Lettering) == Some("pieces") {
            letters.append(&mut specks);
        }
        if !specks.is_empty() {
            self.inform(format!("letters and other outlines too small to be pieces were skipped ({})", specks.len()));
            self.skip_all("letter or speck", outlines(&specks));
        }
        let question = Question::new(QuestionKind::Lettering, "some small outlines look like letters or a logo")
            .answered("skip", "They are no pieces")
            .answered("pieces", "They are pieces");
        self.keep_or_skip(question, letters, found, options);

        self.ask_about_unlabelled(found, largest, options);
    }

    fn ask_about_unlabelled(&mut self, found: &mut Vec<Candidate>, largest: f64, options: &ImportOptions) {
        let is_labelled = |(_, draft): &Candidate| draft.label.count() != Ok(None);
        let is_small = |found: &Candidate| size(&found.0) <= largest / 4.0 && is_bare(found);
        let is_text_box =
            |it: &Candidate| is_rectangle(&it.0.ring.points) && !it.1.label.lines.is_empty() && is_bare(it);
        let others = || found.iter().filter(|it| !is_small(it) && !is_text_box(it));
        let doubts_small = others().next().is_some() && others().all(is_labelled);
        let marked = others().filter(|it| is_labelled(it) || it.1.marks.grain.is_some());
        let doubts_boxes = 2 * marked.count() > others().count();
        let doubted =
            found.extract_if(.., |it| doubts_small && is_small(it) || doubts_boxes && is_text_box(it)).collect();
        let text = "some outlines have no quantity or grain, unlike the others, and may be a title block, a logo, a legend or a test square";
        let question = Question::new(QuestionKind::Unlabelled, text)
            .answered("pieces", "They are pieces")
            .answered("skip", "They are no pieces");
        self.keep_or_skip(question, doubted, found, options);
    }

    fn keep_or_skip(
        &mut self,
        question: Question,
        doubted: Vec<Candidate>,
        found: &mut Vec<Candidate>,
        options: &ImportOptions,
    ) {
        if doubted.is_empty() {
            return;
        }
        match ask(&mut self.notices.questions, Question { lines: outlines(&doubted), ..question }, options).as_str() {
            "skip" => self.skip_all("letter, logo or box", outlines(&doubted)),
            _ => found.extend(doubted),
        }
    }

    /// Text that was turned into outlines cannot be read, and may have held the quantities.
    fn ask_about_outlined_labels(&mut self, found: &[Candidate], options: &ImportOptions) {
        let rings = found.iter().flat_map(|(region, _)| [&region.ring].into_iter().chain(&region.inner_rings));
        let is_letter = |ring: &[_]| ring.len() > 8 && span(ring) <= TINY_MM && !is_round(ring);
        let letters: Vec<_> = rings.filter(|ring| is_letter(&ring.points)).collect();
        if letters.len() >= FEWEST_LETTERS_OF_A_LABEL && found.iter().all(|(_, draft)| draft.label.count() == Ok(None))
        {
            let text = "its text is drawn as outlines, which are not read, so any quantities and materials in it were not used";
            let mut question = unfollowed(text);
            question.lines = letters.iter().take(500).map(|ring| lines::closed(ring.points.clone())).collect();
            ask(&mut self.notices.questions, question, options);
        }
    }
}

fn size(region: &Region) -> f64 {
    norm(region.bounds.size())
}

/// Nothing says that it is a piece.
fn is_bare((region, draft): &Candidate) -> bool {
    let has_label = draft.label.name.is_some() || draft.label.count() != Ok(None);
    region.standing != Standing::Picked && !has_label && draft.marks.grain.is_none()
}

fn outlines(found: &[Candidate]) -> Vec<Vec<Point>> {
    found.iter().map(|(region, _)| lines::closed(region.ring.points.clone())).collect()
}

/// For each outline, whether at least two others of about its size stand close by, not all as plain or alike as loops
/// and tabs are.
fn in_rows(found: &[Candidate]) -> Vec<bool> {
    const MOST_IN_CELL: usize = 50;
    let mut cells: HashMap<_, Vec<&Region>> = HashMap::new();
    for (region, _) in found.iter().filter(|(region, _)| (SPECK_MM..=LETTER_MM).contains(&size(region))) {
        let listed = cells.entry(lines::cell(region.bounds.centre(), 2.0 * LETTER_MM)).or_default();
        listed.extend((listed.len() < MOST_IN_CELL).then_some(region));
    }
    let is_in_row = |(own, _): &Candidate| {
        let near =
            lines::cells_around(own.bounds.centre(), 2.0 * LETTER_MM).filter_map(|cell| cells.get(&cell)).flatten();
        let is_beside = |other: &&&Region| {
            own.bounds.grown(1.5 * size(own)).meets(other.bounds) && (0.4..2.5).contains(&(size(other) / size(own)))
        };
        let row: Vec<&&Region> = near.filter(is_beside).collect();
        let is_shaped = |other: &&&Region| !is_rectangle(&other.ring.points) && !is_round(&other.ring.points);
        row.len() >= 3
            && row.iter().any(is_shaped)
            && row.iter().any(|other| (other.area / own.area - 1.0).abs() > 0.01)
    };
    found.iter().map(|it| size(&it.0) <= LETTER_MM && is_in_row(it)).collect()
}
