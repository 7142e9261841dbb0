//! Reads a style's file again.

use crate::import::{Loaded, read_source, unfold_at};
use crate::model::{Error, Source, Style, WarningKind, message};

/// The style as `source` gives it now, with its halves unfolded where the user had picked their folds. The edit that
/// takes this reading carries over all else.
pub(crate) fn read_again(style: &Style, source: &Source) -> Result<Loaded, Error> {
    let mut loaded = read_source(source)?;
    for half in loaded.reading.style.pieces.iter_mut().filter(|piece| piece.fold_missing) {
        let mut namesakes = style.pieces.iter().chain(&style.retired).filter(|earlier| earlier.name == half.name);
        let Some(place) = namesakes.find_map(|earlier| earlier.corrections.fold_in_box) else { continue };
        match unfold_at(half, place) {
            Ok(whole) => *half = whole,
            Err(fault) => {
                let text = message!["it was unfolded before, but now ", fault.cause_message()];
                half.warnings.push(WarningKind::FoldNotDrawn.warning(text));
            }
        }
    }
    Ok(loaded)
}
