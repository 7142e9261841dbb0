//! Reads a style's file again, and takes the user's corrections on the new reading.

use super::correcting::replayed;
use crate::import::{Loaded, read_source};
use crate::model::{
    Correction, Error, Piece, Provenance, Reading, Source, Style, Unit, WarningKind, message, models_for_new_sizes,
    predecessors,
};

/// The style, whose lengths are in `unit`, as `source` gives it now. The edit that takes this reading carries over all
/// but the corrections.
pub(crate) fn read_again(style: &Style, unit: Unit, source: &Source) -> Result<Loaded, Error> {
    let mut loaded = read_source(source)?;
    correct_like(style, unit, &mut loaded.reading)?;
    Ok(loaded)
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

    let mut duplicates = Vec::new();
    for ((piece, same), other_size) in reading.style.pieces.iter_mut().zip(same).zip(other_sizes) {
        let Some(model) = same.or(other_size) else { continue };
        let is_of_model = |twin: &&Piece| {
            (twin.as_read().title(), &twin.as_read().outline) == (model.as_read().title(), &model.as_read().outline)
        };
        for twin in of_provenance(Provenance::Duplicate).filter(is_of_model) {
            duplicates.push(Piece { json_id: None, ..like(twin, piece, same.is_some(), reading.unit) });
        }
        *piece = like(model, piece, same.is_some(), reading.unit);
    }
    reading.add_pieces(duplicates);
    Ok(())
}

fn like(model: &Piece, as_read: &Piece, is_same_size: bool, unit: Unit) -> Piece {
    let steps = model.corrections.steps.iter().filter(|step| is_same_size || !matches!(step, Correction::Size(_)));
    let (mut piece, faults) = replayed(as_read, steps, unit);
    piece.corrections.provenance = model.corrections.provenance;
    for fault in faults {
        let text = message!["one of your corrections could not be made again, as ", fault.cause_message()];
        piece.warnings.push(WarningKind::Doubtful.warning(text));
    }
    piece
}
