//! Reads a style's file again, and takes the user's corrections on the new reading.

use std::collections::HashSet;

use super::correcting::replayed;
use crate::geometry::angle_between;
use crate::import::{Loaded, read_source};
use crate::model::{
    Choice, Correction, Error, ImportOptions, Piece, Provenance, Question, QuestionKind, Reading, Source, Style, Unit,
    WarningKind, message, models_for_new_sizes, predecessors,
};

/// The style, whose lengths are in `unit`, as `source` gives it now. The edit that takes this reading carries over all
/// but the corrections.
pub(crate) fn read_again(style: &Style, unit: Unit, source: &Source) -> Result<Loaded, Error> {
    let has_fold_step = |piece: &&Piece| piece.corrections.steps.iter().any(Correction::is_of_fold);
    let mut source = source.clone();
    source.options.settled_folds =
        style.pieces.iter().filter(has_fold_step).map(|it| it.as_read().name.clone()).collect();
    let mut loaded = read_source(&source)?;
    ask_of_what_is_new(style, &source.options, &mut loaded.reading.style);
    correct_like(style, unit, &mut loaded.reading)?;
    Ok(loaded)
}

/// An earlier answer is still read by, but its question is open again for pieces or words that it was not asked about.
fn ask_of_what_is_new(earlier: &Style, options: &ImportOptions, style: &mut Style) {
    for mut question in std::mem::take(&mut style.answered) {
        let asked: Vec<&Question> = earlier.answered.iter().filter(|asked| asked.kind == question.kind).collect();
        let known: HashSet<&String> = asked.iter().flat_map(|asked| &asked.pieces).collect();
        let tells_its_case = question.pieces.is_empty() || question.kind == QuestionKind::Instruction;
        let has_new_words = tells_its_case && asked.iter().all(|asked| asked.text != question.text);
        let has_new_pieces = question.pieces.iter().any(|name| !known.contains(name));
        if !(has_new_words || has_new_pieces) || options.fresh_answers.iter().any(|kind| kind == question.kind.word()) {
            style.answered.push(question);
            continue;
        }
        style.answered.extend(asked.iter().copied().cloned());
        question.pieces.retain(|name| has_new_words || !known.contains(name));
        let given = options.answer_to(question.kind).map(|word| Choice::Word(word.to_owned()));
        question.answers.sort_by_key(|answer| Some(&answer.choice) != given.as_ref());
        style.questions.push(question);
    }
}

pub(super) fn correct_like(style: &Style, unit: Unit, reading: &mut Reading) -> Result<(), Error> {
    let all_former = || style.pieces.iter().chain(&style.retired);
    if all_former().all(|piece| piece.corrections.steps.is_empty()) {
        return Ok(());
    }
    let of_provenance = |wanted| all_former().filter(move |piece: &&Piece| piece.corrections.provenance == wanted);
    let former: Vec<&Piece> = of_provenance(Provenance::Read).collect();
    let mut comparable = reading.clone();
    comparable.convert_to(unit)?;
    let same = predecessors(&comparable.style.pieces, &former);
    let other_sizes = models_for_new_sizes(&comparable.style.pieces, &same, &former);

    let text = "some pieces have changed so much that your corrections may not fit them; check these in the editor";
    let mut doubt =
        Question::new(QuestionKind::Corrections, text).answered("checked", "They are right as they are now");
    let mut duplicates = Vec::new();
    for ((piece, same), other_size) in reading.style.pieces.iter_mut().zip(same).zip(other_sizes) {
        let Some(model) = same.or(other_size) else { continue };
        let is_of_model = |twin: &&Piece| {
            (twin.as_read().title(), &twin.as_read().outline) == (model.as_read().title(), &model.as_read().outline)
        };
        for twin in of_provenance(Provenance::Duplicate).filter(is_of_model) {
            duplicates.push(Piece { json_id: None, ..like(twin, piece, same.is_some(), reading.unit, &mut doubt) });
        }
        *piece = like(model, piece, same.is_some(), reading.unit, &mut doubt);
    }
    reading.add_pieces(duplicates);
    reading.style.questions.extend(Some(doubt).filter(|doubt| !doubt.pieces.is_empty()));
    Ok(())
}

/// The piece is added to `doubt` if a step fails, or may have gone to another edge.
fn like(model: &Piece, as_read: &Piece, is_same_size: bool, unit: Unit, doubt: &mut Question) -> Piece {
    const TURNED_DEG: f64 = 5.0;
    let mut steps = model.corrections.steps.clone();
    steps.retain(|step| is_same_size || !matches!(step, Correction::Size(_)));
    // The file may since have got the mirror line that it lacked.
    let is_unfolded_now = as_read.unfolded && !model.as_read().unfolded;
    if let Some(index) = steps.iter().position(|step| is_unfolded_now && matches!(step, Correction::Unfold(_))) {
        steps.remove(index);
    }
    let (mut piece, faults) = replayed(as_read, &steps, unit);
    piece.corrections.provenance = model.corrections.provenance;

    let grains = as_read.grain_deg().zip(model.as_read().grain_deg());
    let is_turned = grains.is_some_and(|(now, before)| angle_between(now, before) > TURNED_DEG);
    let may_have_moved = (is_turned || !as_read.resembles(model.as_read())) && steps.iter().any(Correction::has_place);
    if (may_have_moved || !faults.is_empty()) && !model.corrections.is_deleted {
        doubt.pieces.push(as_read.name.clone());
    }
    for fault in faults {
        let text = message!["one of your corrections could not be made again, as ", fault.cause_message()];
        piece.warnings.push(WarningKind::Doubtful.warning(text));
    }
    piece
}
