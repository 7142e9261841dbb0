//! The import's questions as the command line words them, each answer with its flags.

use serde_json::{Value, json};

use super::wording::worded;
use crate::model::{Answer, Choice, DrawingUnit, Question, Style};

/// `KIND=WORD`.
pub(super) fn parse_answer(text: &str) -> Result<(String, String), String> {
    let (kind, word) = text.split_once('=').ok_or("write it as a question offers it, like grain=upright")?;
    Ok((kind.trim().to_lowercase(), word.trim().to_owned()))
}

fn flags(question: &Question, answer: &Answer) -> [String; 2] {
    let (flag, value) = match &answer.choice {
        Choice::Word(word) => ("--answer", format!("{}={word}", question.kind.word())),
        Choice::MmPerUnit(mm) => ("--units", DrawingUnit { mm: *mm }.to_string()),
        Choice::Layers(layers) => ("--layers", layers.join(",")),
        Choice::Join(mm) => ("--join", mm.to_string()),
        Choice::Tiles(tiles) => ("--tiles", tiles.to_string()),
    };
    [flag.to_owned(), value]
}

pub(super) fn as_json(style: &Style, question: &Question) -> Value {
    let answer = |answer: &Answer| json!({"text": answer.text.to_string(), "flags": flags(question, answer)});
    json!({
        "kind": question.kind.word(),
        "file": style.file,
        "text": worded(&question.warning()),
        "pieces": question.pieces,
        "answers": question.answers.iter().map(answer).collect::<Value>(),
    })
}

pub(super) fn as_lines(style: &Style, question: &Question) -> Vec<String> {
    let answer = |(index, answer): (usize, &Answer)| {
        let [flag, value] = flags(question, answer);
        let is_plain = value.chars().all(|letter| letter.is_alphanumeric() || "=,._-/:@".contains(letter));
        let value = if is_plain { value } else { format!("{value:?}") };
        format!("CHECK:   {flag} {value}: {}{}", answer.text, if index == 0 { " (as read now)" } else { "" })
    };
    let heading = format!("CHECK: {}", worded(&question.warning().in_file(&style.file)));
    std::iter::once(heading).chain(question.answers.iter().enumerate().map(answer)).collect()
}
