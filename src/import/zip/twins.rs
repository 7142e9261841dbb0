//! Files of one archive that hold the same pattern.

use super::archive::Member;
use crate::import::Loaded;
use crate::import::loaded::skip;
use crate::model::{Choice, ImportOptions, Question, QuestionKind};

/// The formats that tell most of a piece come first.
const BEST_FORMATS: [&str; 5] = ["dxf", "json", "xml", "svg", "pdf"];
const SAME_AREA: f64 = 0.005;
/// Of one file's area, the share that the other must have too. Formats differ in their small parts.
const SHARED_AREA: f64 = 0.95;

pub(super) struct Pattern<'a> {
    member: &'a Member,
    loaded: Loaded,
    /// Of its pieces in square millimetres, sorted.
    areas: Vec<f64>,
}

impl<'a> Pattern<'a> {
    pub fn new(member: &'a Member, loaded: Loaded) -> Self {
        let per_unit = loaded.reading.unit.in_mm().powi(2);
        let mut areas: Vec<f64> = loaded.reading.style.pieces.iter().map(|it| it.outline.area() * per_unit).collect();
        areas.sort_by(f64::total_cmp);
        Self { member, loaded, areas }
    }

    fn is_twin_of(&self, other: &Self) -> bool {
        let is_namesake =
            self.member.stem() == other.member.stem() && self.member.extension() != other.member.extension();
        // One file may hold a single size of the other. A lone piece could match one of many by chance.
        let is_part = |part: &Self, whole: &Self| part.lies_in(whole) && (part.areas.len() > 1 || whole.lies_in(part));
        is_namesake || is_part(self, other) || is_part(other, self)
    }

    fn lies_in(&self, other: &Self) -> bool {
        let is_shared = |area: &&f64| {
            let next = other.areas.partition_point(|found| *found < **area * (1.0 - SAME_AREA));
            other.areas.get(next).is_some_and(|found| *found <= **area * (1.0 + SAME_AREA))
        };
        self.areas.iter().filter(is_shared).sum::<f64>() >= SHARED_AREA * self.areas.iter().sum::<f64>()
    }

    fn rank(&self) -> impl Ord + use<> {
        let format = BEST_FORMATS.iter().position(|format| *format == self.member.extension());
        let style = &self.loaded.reading.style;
        (format.unwrap_or(BEST_FORMATS.len()), style.lost.len(), style.questions.len())
    }
}

/// One reading of each pattern, with the paths of all the files that hold it, the one read first.
pub(super) fn once_each(patterns: Vec<Pattern>, options: &ImportOptions) -> Vec<(Loaded, Vec<String>)> {
    let mut groups: Vec<Vec<Pattern>> = Vec::new();
    for pattern in patterns {
        match groups.iter_mut().find(|group| group.iter().any(|known| known.is_twin_of(&pattern))) {
            Some(group) => group.push(pattern),
            None => groups.push(vec![pattern]),
        }
    }
    groups.into_iter().map(|group| chosen(group, options)).collect()
}

fn chosen(mut twins: Vec<Pattern>, options: &ImportOptions) -> (Loaded, Vec<String>) {
    twins.sort_by_key(Pattern::rank);
    let mut paths: Vec<String> = twins.iter().map(|twin| twin.member.path.clone()).collect();
    // An archive may hold several sets of twins, each with an answer of its own.
    let answers = options.answers.iter().rev().filter(|(kind, _)| kind == QuestionKind::Twins.word());
    let answered = answers.into_iter().find_map(|(_, word)| paths.iter().position(|path| path == word));
    let mut loaded = twins.swap_remove(answered.unwrap_or(0)).loaded;
    paths.swap(0, answered.unwrap_or(0));
    paths[1..].iter().for_each(|path| skip_file(&mut loaded, path));
    if answered.is_none() && paths.len() > 1 {
        let text = format!("{} seem to hold the same pattern, so only one of them is cut", paths.join(", "));
        let answer =
            |question: Question, path: &String| question.answered_by(Choice::Word(path.clone()), format!("Cut {path}"));
        loaded.reading.style.questions.push(paths.iter().fold(Question::new(QuestionKind::Twins, text), answer));
    }
    (loaded, paths)
}

pub(super) fn skip_file(loaded: &mut Loaded, path: &str) {
    skip(&mut loaded.skipped, &format!("file {path}"), None);
}
