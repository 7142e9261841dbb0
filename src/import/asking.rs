//! How a reader asks what it cannot decide.

use crate::model::{Error, ErrorKind, ImportOptions, Question, QuestionKind, Style, distinct};

/// Any more would only hide the drawing.
const MOST_LINES_SHOWN: usize = 2000;

/// Notes the question, joined with any earlier one of its kind, and returns the word to read the file by: the user's,
/// or else that of the first answer.
pub(super) fn ask(questions: &mut Vec<Question>, question: Question, options: &ImportOptions) -> String {
    let given = options.answer_to(question.kind).filter(|given| question.words().any(|word| word == *given));
    let word = given.or(question.words().next()).unwrap_or_default().to_owned();
    match questions.iter_mut().find(|earlier| earlier.kind == question.kind) {
        Some(earlier) => {
            earlier.pieces.extend(question.pieces);
            earlier.lines.extend(question.lines.into_iter().take(MOST_LINES_SHOWN.saturating_sub(earlier.lines.len())));
            for answer in question.answers {
                if earlier.answers.iter().all(|known| known.choice != answer.choice) {
                    earlier.answers.push(answer);
                }
            }
        }
        None => questions.push(question),
    }
    word
}

/// Leaves the style only the questions that the options do not answer.
pub(super) fn drop_answered(style: &mut Style, options: &ImportOptions) {
    let is_answered = |question: &Question| question.words().any(|word| options.answer_to(question.kind) == Some(word));
    style.questions.retain(|question| !is_answered(question));
    for question in &mut style.questions {
        question.pieces = distinct(question.pieces.iter().map(String::as_str)).into_iter().map(Into::into).collect();
    }
}

pub(super) fn check_answers(options: &ImportOptions) -> Result<(), Error> {
    let known: Vec<&str> = QuestionKind::ALL.iter().map(|kind| kind.word()).collect();
    match options.answers.iter().find(|(kind, _)| !known.contains(&kind.as_str())) {
        Some((kind, _)) => Err(ErrorKind::BadValue
            .error(format!("there is no question {kind:?}"), format!("Choose among {}", known.join(", ")))),
        None => Ok(()),
    }
}
