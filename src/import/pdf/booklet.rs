//! What pages of instructions tell of the pattern: its scale, and how often to cut its pieces.

use super::kinds::PROSE_LINE;
use super::page::Page;
use super::sheet::Sheet;
use super::{sketching, words};
use crate::import::draft::Draft;
use crate::import::label::{Sense, is_instruction, says};
use crate::import::limits::Budget;
use crate::import::loaded::Notices;
use crate::import::scale::TestSquare;
use crate::import::text::excerpt;
use crate::import::{cuts, lines};
use crate::model::{Error, ImportOptions, Question, distinct};

const MOST_QUOTED: usize = 6;

pub(super) fn test_square(pages: &[&Page], factor: f64, budget: &Budget) -> Result<Option<TestSquare>, Error> {
    let names_one = |page: &&&Page| words::lines_of(&page.letters).iter().any(|it| says(&it.text, Sense::TestSquare));
    for &page in pages.iter().filter(names_one) {
        let (mut sheet, options) = (Sheet::default(), ImportOptions::default());
        sheet.add_beside(page.clone());
        sheet.paths.retain(|path| path.points.len() <= 5);
        let mut sketch = sketching::sketch(sheet, factor, Notices::default(), &options, budget)?;
        sketch.drafts(&options, budget)?;
        if let Some(square) = sketch.test_square {
            // Its page is no part of the drawing.
            return Ok(Some(TestSquare { line: Vec::new(), ..square }));
        }
    }
    Ok(None)
}

/// Asks if the instructions have a cutting list while some pieces state no quantity.
pub(super) fn cutting_list(pages: &[&Page], drafts: &[Draft]) -> Option<Question> {
    let is_entry = |text: &String| {
        text.len() < PROSE_LINE
            && text.split_whitespace().any(|word| word.trim_matches(['x', ',', ')']).parse::<u8>().is_ok())
            && (is_instruction(text) || says(text, Sense::Copies))
    };
    let texts = pages.iter().flat_map(|page| words::lines_of(&page.letters)).map(|line| line.text);
    let entries: Vec<String> = texts.filter(is_entry).take(MOST_QUOTED).collect();
    let list = distinct(entries.iter().map(String::as_str));
    let uncounted: Vec<&Draft> = drafts.iter().filter(|draft| draft.label.count() == Ok(None)).collect();
    if list.is_empty() || uncounted.is_empty() {
        return None;
    }
    let quoted: Vec<String> = list.into_iter().map(excerpt).collect();
    let question =
        cuts::unfollowed(&format!("its instructions say {}, but some pieces state no quantity", quoted.join(", ")));
    let shown =
        |question: Question, draft: &Draft| question.about(&draft.name).showing(lines::closed(draft.ring.clone()));
    Some(uncounted.into_iter().fold(question, shown))
}
