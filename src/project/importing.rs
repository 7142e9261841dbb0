//! Brings pattern files into a job that the user has already worked on.

use crate::import::{self, Loaded};
use crate::model::{Error, Job, Notice, PieceRules};

/// The job with the pieces of further files.
pub(crate) fn joined(job: &Job, mut addition: Loaded) -> Result<Job, Error> {
    // A file that states no gap does not disagree with the user's.
    if addition.job.fabric.gap == 0.0 {
        addition.job.fabric.gap = job.unit.convert(job.fabric.gap, addition.job.unit);
    }
    import::merge(vec![job.clone().into(), addition]).map(|loaded| loaded.job)
}

/// The job as read again, with what the user had set in `earlier` wherever that still applies.
pub(crate) fn with_choices_of(earlier: &Job, mut job: Job) -> Job {
    // A width that the file states is in the file's unit, and changes with it.
    let keeps_fabric =
        job.fabric.width_assumed || (job.unit == earlier.unit && !job.unit_assumed && !earlier.unit_assumed);
    if let Some(fabric) = earlier.fabric.scaled(earlier.unit.convert(1.0, job.unit)).ok().filter(|_| keeps_fabric) {
        job.fabric = fabric;
    }
    job.rotations.clone_from(&earlier.rotations);
    let names = |job: &Job| -> Vec<_> {
        job.pieces.iter().map(|piece| (piece.file.clone(), piece.title(), piece.material.clone())).collect()
    };
    if names(&job) == names(earlier) {
        job.order.clone_from(&earlier.order);
        let mut is_redrawn = false;
        for (piece, before) in job.pieces.iter_mut().zip(&earlier.pieces) {
            let buffer = earlier.unit.convert(before.rules.buffer, job.unit);
            (piece.quantity, piece.rules) = (before.quantity, PieceRules { buffer, ..before.rules.clone() });
            if before.unfolded && piece.fold_missing {
                piece.warnings.push("it was unfolded before, and is a half again".to_owned());
            }
            if piece.outline != before.outline {
                is_redrawn = true;
                let lost = piece.rules.matching.take();
                piece.warnings.extend(lost.map(|_| "its match point was removed, as its outline changed".to_owned()));
            }
        }
        if !is_redrawn && job.unit == earlier.unit {
            job.pins.clone_from(&earlier.pins);
        }
        if keeps_fabric && job.unit == earlier.unit {
            job.other_fabrics.clone_from(&earlier.other_fabrics);
        }
    } else if earlier.pieces.iter().any(|piece| piece.rules != PieceRules::default()) {
        job.notices.push(Notice::new("the pieces' own rules were reset, as other pieces were read"));
    }
    if job.pins.len() < earlier.pins.len() {
        job.notices.push(Notice::new("the pins were removed, as the pieces changed"));
    }
    job
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::point;
    use crate::model::Matching;
    use crate::model::testing::{job_of, laid_at, rectangle};

    #[test]
    fn rules_and_pins_outlast_a_new_reading_or_their_loss_is_told() {
        let read = |name, length| job_of(vec![rectangle(name, length, 10.0)], 100.0);
        let mut earlier = read("cuff", 20.0);
        earlier.pins = laid_at(&earlier, &[(5.0, 5.0)]).placements;
        let matching = Some(Matching { point: point(1.0, 2.0), along: true, across: true, mates: None });
        earlier.pieces[0].rules = PieceRules { buffer: 3.0, matching, ..PieceRules::default() };
        assert_eq!(with_choices_of(&earlier, read("cuff", 20.0)), earlier);

        let redrawn = with_choices_of(&earlier, read("cuff", 200.0));
        assert_eq!(redrawn.pieces[0].rules, PieceRules { buffer: 3.0, ..PieceRules::default() });
        assert!(redrawn.pins.is_empty());
        let told = redrawn.warnings().join("\n");
        assert!(told.contains("pins were removed") && told.contains("match point was removed"), "{told}");
        assert!(with_choices_of(&earlier, read("collar", 20.0)).warnings()[0].contains("rules were reset"));
    }
}
