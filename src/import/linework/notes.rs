//! Gives each text, arrow and symbol to the piece that it tells of.

use std::rc::Rc;

use super::figure::{distance_to_box, samples};
use super::regions::Regions;
use super::sketch::{Meaning, Note, Sketch};
use crate::geometry::{Point, nearest_on_segment, norm};
use crate::import::asking::ask;
use crate::import::cuts::unused_text;
use crate::import::draft::Draft;
use crate::import::grain::is_parallel;
use crate::import::label::{Fold, Label, Said, Sense, denies_allowance, is_instruction, lengths_mm, names_fold, says};
use crate::import::limits::Budget;
use crate::import::lines;
use crate::import::loaded::skip;
use crate::model::{Error, ImportOptions, Notch, Segment};

/// A label or an arrow that lies on no piece may belong to one whose box is this near.
const BESIDE_MM: f64 = 10.0;
/// A caption stands this near its line.
pub(super) const CAPTION_MM: f64 = 20.0;
const ON_EDGE_MM: f64 = 1.0;

/// The notes on one piece.
#[derive(Default)]
struct Found {
    texts: Vec<(Point, Rc<str>)>,
    arrows: Vec<(Segment, bool)>,
}

impl Sketch {
    pub(super) fn read_notes(
        &mut self,
        regions: &Regions,
        drafts: &mut [Draft],
        options: &ImportOptions,
        budget: &Budget,
    ) -> Result<(), Error> {
        let mut found: Vec<Found> = drafts.iter().map(|_| Found::default()).collect();
        let notes = std::mem::take(&mut self.notes);
        let are_net = notes.iter().filter_map(Note::text).any(denies_allowance);
        drafts.iter_mut().for_each(|draft| draft.is_said_to_be_net = are_net);
        let mut outside = Vec::new();
        for (holder, note) in holders(&notes, regions)?.into_iter().zip(notes) {
            match holder {
                Some(index) => take(note, &mut drafts[index], &mut found[index]),
                None => outside.push(note),
            }
        }

        let lacks: Vec<[bool; 2]> = drafts
            .iter()
            .zip(&found)
            .map(|(draft, found)| {
                [draft.label.count() == Ok(None), draft.marks.grain.is_none() && found.arrows.is_empty()]
            })
            .collect();
        for note in outside {
            // The word for a fold is often written along the outside of its edge.
            let is_of_fold =
                note.text().is_some_and(|it| names_fold(it) || says(it, Sense::OnFold) && !is_instruction(it));
            let wants = |index: &usize| is_of_fold || lacks[*index][usize::from(note.text().is_none())];
            let reach = if is_of_fold { CAPTION_MM } else { BESIDE_MM };
            let near = regions.near(lines::bounds(&[note.at]).grown(reach))?.into_iter().filter(wants);
            // Of boxes that hold it, the smallest comes last.
            let distance = |index: &usize| distance_to_box(regions.all[*index].bounds, note.at);
            match near.rev().min_by(|a, b| distance(a).total_cmp(&distance(b))) {
                Some(index) => take(note, &mut drafts[index], &mut found[index]),
                None => self.pass_over(&note, options),
            }
        }
        for ((draft, found), region) in drafts.iter_mut().zip(found).zip(&regions.all) {
            let lines = found.arrows.len() + draft.marks.inner_lines.len();
            budget.compare(lines * found.texts.len() + 2 * found.arrows.len() * region.ring.points.len())?;
            found.choose_grain(draft, &region.ring.points);
        }
        Ok(())
    }

    fn pass_over(&mut self, note: &Note, options: &ImportOptions) {
        if let Some(text) = note.text().filter(|text| is_instruction(text)) {
            let cross = [(-1.0, -1.0), (1.0, 1.0), (0.0, 0.0), (-1.0, 1.0), (1.0, -1.0)];
            let mark = cross.map(|corner| note.at + Point::from(corner) * BESIDE_MM).to_vec();
            ask(&mut self.notices.questions, unused_text(text).showing(mark), options);
        }
        match note.meaning {
            Meaning::Arrow { shaft, .. } => skip(&mut self.skipped, "arrow", Some(vec![shaft.from, shaft.to])),
            _ => skip(&mut self.skipped, "text", None),
        }
    }
}

/// The region that each note lies on. The label of a narrow piece spills over its edge, so a line of text also goes
/// with the one before or after it.
fn holders(notes: &[Note], regions: &Regions) -> Result<Vec<Option<usize>>, Error> {
    let mut holders = Vec::new();
    for note in notes {
        let may_stray = match &note.meaning {
            Meaning::Keys(text) => Label::default().read_key(text),
            Meaning::Words(_) | Meaning::Arrow { .. } => false,
            _ => true,
        };
        let holder = regions.holding(&[note.at])?;
        holders.push(if holder.is_none() && may_stray { regions.nearest(note.at)? } else { holder });
    }
    let steps = (1..notes.len()).map(|next| (next - 1, next));
    for (from, to) in steps.clone().chain(steps.rev().map(|(before, next)| (next, before))) {
        let (known, other) = (&notes[from], &notes[to]);
        if known.text().is_some() && other.text().is_some() && norm(known.at - other.at) <= CAPTION_MM {
            holders[to] = holders[to].or(holders[from]);
        }
    }
    Ok(holders)
}

fn take(Note { at, meaning, .. }: Note, draft: &mut Draft, found: &mut Found) {
    let marks = &mut draft.marks;
    match meaning {
        Meaning::Keys(text) | Meaning::Words(text) => {
            draft.label.read(&text);
            draft.fold_captions.extend(names_fold(&text).then_some(at));
            found.texts.push((at, text));
        }
        Meaning::Grain(line) => marks.grain = marks.grain.filter(|&known| length(known) >= length(line)).or(Some(line)),
        Meaning::Arrow { shaft, both_ends } => found.arrows.push((shaft, both_ends)),
        Meaning::Fold(line) => marks.fold = marks.fold.or(Some(line)),
        Meaning::Notch => marks.notches.push(Notch::new(at)),
    }
}

impl Found {
    /// An arrow that is captioned as the grain; else the arrows that nothing shows to be something else, if they are
    /// parallel; else a straight line with that caption. The other arrows stay as marks.
    fn choose_grain(self, draft: &mut Draft, ring: &[Point]) {
        let places = |is_meant: &dyn Fn(&str) -> bool| -> Vec<Point> {
            self.texts.iter().filter(|(_, text)| is_meant(text)).map(|(at, _)| *at).collect()
        };
        let is_by = |line: Segment, places: &[Point]| {
            places.iter().any(|&at| norm(nearest_on_segment(at, line.from, line.to) - at) <= CAPTION_MM)
        };
        let of_grain = places(&|text| says(text, Sense::Grain));
        let is_measure = |text: &str| {
            text.trim().parse::<f64>().is_ok_and(|it| it > 20.0) || text.len() < 10 && !lengths_mm(text).is_empty()
        };
        let of_others = places(&|text| says(text, Sense::Stretch) || is_measure(text));
        let points_at_edge = |&(shaft, both_ends): &(Segment, bool)| {
            let is_on_edge = |at| lines::foot_on_ring(ring, at).distance <= ON_EDGE_MM;
            is_on_edge(shaft.to) && (!both_ends || is_on_edge(shaft.from))
        };
        let shafts = || self.arrows.iter().map(|(shaft, _)| *shaft);
        let mut likely: Vec<Segment> = shafts().filter(|&shaft| is_by(shaft, &of_grain)).collect();
        if likely.is_empty() {
            let free = self.arrows.iter().filter(|arrow| !points_at_edge(arrow) && !is_by(arrow.0, &of_others));
            likely.extend(free.map(|(shaft, _)| *shaft));
        }
        if likely.is_empty() {
            let straight = draft.marks.inner_lines.iter().filter_map(|line| straight(line));
            likely.extend(straight.filter(|&line| length(line) > CAPTION_MM && is_by(line, &of_grain)));
        }
        let longest = likely.iter().copied().max_by(|&a, &b| length(a).total_cmp(&length(b)));
        let marks = &mut draft.marks;
        marks.grain = marks.grain.or(longest.filter(|&longest| likely.iter().all(|&it| is_parallel(it, longest))));
        marks.inner_lines.extend(shafts().map(|shaft| vec![shaft.from, shaft.to]));
        marks.inner_lines.retain(|line| marks.grain.is_none() || straight(line) != marks.grain);
    }
}

/// A line on a layer for folds is the mirror line if it runs along an edge of a piece that is cut on the fold.
pub(super) fn take_fold(draft: &mut Draft, line: &[Point], ring: &[Point]) {
    let is_on_edge = |at| lines::foot_on_ring(ring, at).distance <= 0.1;
    let is_half = |said: Said| said.fold.map_or(said.names_fold, |fold| fold == Fold::Required);
    if draft.marks.fold.is_none() && samples(line, 3).all(is_on_edge) && is_half(draft.label.said()) {
        draft.marks.fold = straight(line);
    }
}

fn straight(line: &[Point]) -> Option<Segment> {
    if let [from, to] = *line { Some(Segment { from, to }) } else { None }
}

fn length(line: Segment) -> f64 {
    norm(line.to - line.from)
}
