//! The judge of markers. It works on the original outlines in f64 and shares no code with the no-fit tables.

mod cloth;
mod edge_index;
mod inspection;
mod laid_shape;
mod plan;

use std::collections::BTreeMap;

use inspection::Inspection;
pub(crate) use inspection::{Breach, Finding};
pub(crate) use laid_shape::LaidShape;
pub(crate) use plan::{check_plan, lay_breaches, plan_breaches, verify_plan};

use super::{Job, Marker, PieceCopy, Placement, SheetId};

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

/// As [`verify_but_for_length`], but on sheets it lets copies wait in the tray too, as they do if not all fit.
pub(crate) fn verify_as_laid(job: &Job, marker: &Marker) -> Result<(), Breach> {
    if !job.fabric.is_in_sheets() {
        return verify_but_for_length(job, marker);
    }
    let mut breaches = findings(job, marker, 2).into_iter().map(|finding| finding.breach);
    breaches.find(|breach| !matches!(breach, Breach::Unplaced(_))).map_or(Ok(()), Err)
}

/// The first `most` breaches.
pub(crate) fn findings(job: &Job, marker: &Marker, most: usize) -> Vec<Finding> {
    let of_the_whole = |breach| Finding { breach, placements: Vec::new() };
    let unplaced = match count_unplaced(job, marker) {
        Ok(unplaced) => unplaced,
        Err(breach) => return vec![of_the_whole(breach)],
    };
    let mut found = Vec::from_iter((unplaced > 0).then(|| of_the_whole(Breach::Unplaced(unplaced))));
    found.extend(findings_among(
        job,
        &marker.placements,
        marker.length,
        &marker.sheets,
        most.saturating_sub(found.len()),
    ));
    found.extend(moved_pins(job, marker).map(of_the_whole));
    found.extend(length_breach(job, marker).map(of_the_whole));
    found.truncate(most);
    found
}

/// What [`verify_but_for_length`] leaves out.
pub(crate) fn length_breach(job: &Job, marker: &Marker) -> Option<Breach> {
    // On sheets it bounds the usable part of each.
    let exceeded = job
        .fabric
        .greatest_length
        .filter(|limit| !job.fabric.is_in_sheets() && marker.length > limit + job.tolerance());
    exceeded.map(|limit| Breach::TooLong { length: job.length(marker.length), limit: job.length(limit) })
}

/// The first `most` breaches among some copies of the job's pieces, whatever others there are.
pub(crate) fn findings_among(
    job: &Job,
    placements: &[Placement],
    length: f64,
    sheets: &[SheetId],
    most: usize,
) -> Vec<Finding> {
    match Inspection::new(job, placements, length, sheets) {
        Ok(inspection) => inspection.findings().take(most).collect(),
        Err(error) => vec![Finding { breach: Breach::BadJob(error), placements: Vec::new() }],
    }
}

/// Fails if the job has no copies, or the marker has one that the job has not.
fn count_unplaced(job: &Job, marker: &Marker) -> Result<usize, Breach> {
    let copies = job.copies().map_err(Breach::BadJob)?;
    let mut counts: BTreeMap<PieceCopy, (usize, usize)> = BTreeMap::new();
    for &copy in &copies {
        counts.entry(copy).or_default().1 += 1;
    }
    for placement in &marker.placements {
        counts.entry(placement.copy).or_default().0 += 1;
    }
    match counts.into_iter().find(|(_, (placed, ordered))| placed > ordered) {
        None => Ok(copies.len() - marker.placements.len()),
        Some((copy, (placed, ordered))) => {
            let hand = if copy.mirrored { ", mirrored," } else { "" };
            let piece = format!("{}{hand} of garment {}", title(job, copy), u64::from(copy.garment) + 1);
            Err(Breach::Surplus { piece, placed, ordered })
        }
    }
}

fn moved_pins(job: &Job, marker: &Marker) -> impl Iterator<Item = Breach> {
    let is_held = |pin: &Placement| marker.placements.iter().any(|placed| placed.lies_as(pin, job.tolerance()));
    job.pins.iter().filter(move |pin| !is_held(pin)).map(|pin| Breach::PinMoved { piece: title(job, pin.copy) })
}

fn title(job: &Job, copy: PieceCopy) -> String {
    job.find_piece(copy.piece).map_or_else(|| "a piece that is not ordered".to_owned(), |piece| piece.title())
}

#[cfg(test)]
mod tests;
