//! What pages of instructions tell of the pattern: its scale, and how often to cut its pieces.

use std::collections::BTreeSet;

use super::kinds::PROSE_LINE;
use super::page::Page;
use super::sheet::Sheet;
use super::{sketching, words};
use crate::import::draft::Draft;
use crate::import::label::{Label, Sense, family, is_instruction, is_same_material, says};
use crate::import::limits::Budget;
use crate::import::linework::names_a_test_line;
use crate::import::loaded::Notices;
use crate::import::scale::ScaleCheck;
use crate::import::text::excerpt;
use crate::import::{cuts, lines};
use crate::model::{Error, ImportOptions, Question, distinct};

const MOST_QUOTED: usize = 6;
/// Bounds the comparing of materials.
const MOST_ENTRIES: usize = 200;

pub(super) fn scale_check(pages: &[&Page], factor: f64, budget: &Budget) -> Result<Option<ScaleCheck>, Error> {
    let names_one = |page: &&&Page| {
        words::lines_of(&page.letters).iter().any(|it| says(&it.text, Sense::TestSquare) || names_a_test_line(&it.text))
    };
    for &page in pages.iter().filter(names_one) {
        let (mut sheet, options) = (Sheet::default(), ImportOptions::default());
        sheet.add_beside(page.clone());
        sheet.paths.retain(|path| path.points.len() <= 5);
        let mut sketch = sketching::sketch(sheet, factor, Notices::default(), &options, budget)?;
        sketch.drafts(&options, budget)?;
        if let Some(ScaleCheck::Measure { figure, stated_mm, drawn_mm, .. }) = sketch.scale_check {
            // Its page is no part of the drawing.
            return Ok(Some(ScaleCheck::Measure { figure, stated_mm, drawn_mm, line: Vec::new() }));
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

/// Asks if the instructions have something cut from a material that no piece is cut from.
pub(super) fn uncut_material(pages: &[&Page], drafts: &[Draft]) -> Option<Question> {
    let texts = pages.iter().flat_map(|page| words::lines_of(&page.letters)).map(|line| line.text);
    let entries: Vec<String> = texts.filter(|text| is_instruction(text)).take(MOST_ENTRIES).collect();
    let labels = drafts.iter().filter(|_| !entries.is_empty()).map(|draft| &draft.label);
    let cut: BTreeSet<Option<String>> = labels.flat_map(materials).collect();
    let is_cut = |material: &String| {
        let named = Some(material.clone());
        family(&named) == Some(Sense::Main) || cut.iter().take(MOST_ENTRIES).any(|it| is_same_material(it, &named))
    };
    entries.iter().find_map(|entry| {
        let mut label = Label::default();
        label.read(entry);
        let material = materials(&label).into_iter().flatten().find(|material| !is_cut(material))?;
        let text = format!("its instructions say {}, but no piece is cut from {}", excerpt(entry), excerpt(&material));
        Some(Question { text: text.into(), ..cuts::unused_text(entry) })
    })
}

fn materials(label: &Label) -> Vec<Option<String>> {
    let said = label.said();
    said.instructions.into_iter().map(|it| it.material).chain([label.material.clone(), said.material]).collect()
}
