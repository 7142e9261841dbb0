//! The judge of markers. It works on the original outlines in f64 and shares no code with the no-fit tables.

mod breach;
mod edge_index;
mod inspection;
mod laid_shape;

use std::collections::BTreeMap;

pub(crate) use breach::{Breach, Finding};
use inspection::Inspection;
pub(crate) use laid_shape::LaidShape;

use super::{Job, Marker, PieceCopy, Placement};

/// Rounding that is forgiven, as a share of the fabric's width: 0.00015 mm on 1500 mm.
const TOLERANCE: f64 = 1e-7;

/// Checks that every ordered copy is placed once, inside the fabric, lying an allowed way, with no
/// overlap, and that the gap and every other rule of the job is kept.
pub(crate) fn verify(job: &Job, marker: &Marker) -> Result<(), Breach> {
    findings(job, marker, 1).pop().map_or(Ok(()), |finding| Err(finding.breach))
}

/// As [`verify`], but lets a marker be longer than the greatest length, as it is while a search goes on.
pub(crate) fn verify_but_for_length(job: &Job, marker: &Marker) -> Result<(), Breach> {
    // The length is judged last, so nothing else is wrong if it is the first breach.
    verify(job, marker).or_else(|breach| if matches!(breach, Breach::TooLong { .. }) { Ok(()) } else { Err(breach) })
}

/// The first `most` breaches.
pub(crate) fn findings(job: &Job, marker: &Marker, most: usize) -> Vec<Finding> {
    let of_the_whole = |breach| Finding { breach, placements: Vec::new() };
    if let Err(breach) = check_counts(job, marker) {
        return vec![of_the_whole(breach)];
    }
    let tolerance = job.fabric.width * TOLERANCE;
    let mut found = findings_among(job, &marker.placements, marker.length, most);
    found.extend(moved_pins(job, marker, tolerance).map(of_the_whole));
    found.extend(length_breach(job, marker).map(of_the_whole));
    found.truncate(most);
    found
}

/// What [`verify_but_for_length`] leaves out.
pub(crate) fn length_breach(job: &Job, marker: &Marker) -> Option<Breach> {
    let exceeded = job.fabric.greatest_length.filter(|limit| marker.length > limit + job.fabric.width * TOLERANCE);
    exceeded.map(|limit| Breach::TooLong { length: marker.length, limit, unit: job.unit })
}

/// The first `most` breaches among some copies of the job's pieces, whatever others there are.
pub(crate) fn findings_among(job: &Job, placements: &[Placement], length: f64, most: usize) -> Vec<Finding> {
    match Inspection::new(job, placements, job.fabric.width * TOLERANCE) {
        Ok(inspection) => inspection.findings(length).take(most).collect(),
        Err(error) => vec![Finding { breach: Breach::BadJob(error), placements: Vec::new() }],
    }
}

fn check_counts(job: &Job, marker: &Marker) -> Result<(), Breach> {
    let mut counts: BTreeMap<PieceCopy, (usize, usize)> = BTreeMap::new();
    for copy in job.copies().map_err(Breach::BadJob)? {
        counts.entry(copy).or_default().1 += 1;
    }
    for placement in &marker.placements {
        counts.entry(placement.copy).or_default().0 += 1;
    }
    match counts.into_iter().find(|(_, (placed, ordered))| placed != ordered) {
        None => Ok(()),
        Some((copy, (placed, ordered))) => {
            let hand = if copy.mirrored { ", mirrored," } else { "" };
            let piece = format!("{}{hand} of garment {}", title(job, copy), u64::from(copy.bundle) + 1);
            Err(Breach::WrongCount { piece, placed, ordered })
        }
    }
}

fn moved_pins(job: &Job, marker: &Marker, tolerance: f64) -> impl Iterator<Item = Breach> {
    let is_held = move |pin: &Placement| marker.placements.iter().any(|placed| placed.lies_as(pin, tolerance));
    job.active_pins().filter(move |pin| !is_held(pin)).map(|pin| Breach::PinMoved { piece: title(job, pin.copy) })
}

fn title(job: &Job, copy: PieceCopy) -> String {
    job.pieces.get(copy.piece).map_or_else(|| format!("unknown piece {}", copy.piece), |piece| piece.title())
}

#[cfg(test)]
mod tests;
