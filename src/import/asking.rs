//! How a reader asks what it cannot decide.

use super::text::excerpt;
use crate::model::{Error, ErrorKind, ImportOptions, Question, QuestionKind, Style, WarningKind, distinct};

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

/// Leaves open only the questions that the options do not answer.
pub(super) fn set_answered_aside(style: &mut Style, options: &ImportOptions) {
    for mut question in std::mem::take(&mut style.questions) {
        question.pieces = distinct(question.pieces.iter().map(String::as_str)).into_iter().map(Into::into).collect();
        let given = options.answer_to(question.kind);
        if question.words().any(|word| given == Some(word)) {
            style.answered.push(question);
            continue;
        }
        if let Some(given) = given {
            let text = format!("{} is no answer to its question of kind {}", excerpt(given), question.kind.word());
            style.warnings.push(WarningKind::Skipped.warning(text));
        }
        style.questions.push(question);
    }
}

/// A marker that was exported with a warning must not lose it by being opened again.
pub(super) fn ask_of_stamp(style: &mut Style, file: &[u8], options: &ImportOptions) {
    let after = |stamp: &str| Some(&file[file.windows(stamp.len()).position(|text| text == stamp.as_bytes())?..]);
    if let Some(header) = ["INCOMPLETE: ", "CHECK: "].into_iter().find_map(after) {
        let is_of_phrase = |letter: &&u8| letter.is_ascii_alphabetic() || b": ".contains(letter);
        let phrase: String =
            header.iter().take_while(is_of_phrase).take(80).map(|&letter| char::from(letter)).collect();
        let question = Question::new(QuestionKind::Stamp, format!("its header says {:?}", phrase.trim()));
        ask(&mut style.questions, question.answered("checked", "I have checked its pieces"), options);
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
