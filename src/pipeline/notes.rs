//! What a user should know of a job's rules before it is nested.

use crate::geometry::{Bounds, Outline, Point, point};
use crate::kernel::Problem;
use crate::model::{Job, Mates, PieceCopy, Spreading, Warning, WarningKind, distinct, message};

pub(super) fn notes_on(job: &Job, copies: &[PieceCopy]) -> Vec<Warning> {
    let notes = [
        spares_note(job),
        matching_note(job, copies),
        lone_mate_note(job, copies),
        selvedge_note(job),
        flaws_note(job),
        split_repeat_note(job),
    ];
    notes.into_iter().flatten().collect()
}

fn spares_note(job: &Job) -> Option<Warning> {
    let titles: Vec<String> = job.pieces_with_spares().map(|piece| piece.title()).collect();
    let text = format!("the {} lay gives each garment a spare of: {}", job.fabric.spreading.word(), titles.join(", "));
    (!titles.is_empty()).then(|| WarningKind::Doubtful.warning(text))
}

/// A repeat and a match point each do nothing without the other.
fn matching_note(job: &Job, copies: &[PieceCopy]) -> Option<Warning> {
    let mut all_rules = job.pieces.iter().filter(|piece| job.copies_of(piece) > 0).map(|piece| &piece.rules);
    let is_meant = job.has_repeat() || all_rules.any(|rules| rules.matching.is_some() || !rules.joins.is_empty());
    if job.is_any_matched(copies.iter().copied()) {
        let text = if job.fabric.spreading == Spreading::FaceToFace && !job.fabric.stock.is_empty() {
            "only the sheets that lie face up are matched; turned over, their stripes across may fall elsewhere"
        } else {
            "only the top layer is matched; those below follow it as well as the cloth is spread stripe on stripe"
        };
        return job.fabric.spreading.gives_both_hands().then(|| WarningKind::Noted.warning(text));
    }
    let text = "nothing is matched: that takes a repeat on the fabric, a point that is matched in that repeat's direction, \
        and a match tolerance of less than half the repeat";
    is_meant.then(|| WarningKind::Doubtful.warning(text))
}

/// Mates are matched only to one another, so a point that one copy of a garment has alone matches nothing.
fn lone_mate_note(job: &Job, copies: &[PieceCopy]) -> Option<Warning> {
    let (number, point) = job.mate_groups(copies.iter().copied()).into_iter().find(|group| group.len() == 1)?[0];
    let lacking = match point.mates? {
        Mates::Word(word) => format!("the mates' word {word:?}"),
        Mates::Join(join) => format!("the other end of match {join} on this fabric"),
    };
    let title = job.piece(copies[number].piece).title();
    Some(
        WarningKind::Doubtful
            .warning(format!("{title:?} is matched to nothing, as no other piece of its garment has {lacking}")),
    )
}

fn selvedge_note(job: &Job) -> Option<Warning> {
    (job.fabric.spreading == Spreading::Tubular && job.fabric.selvedge > 0.0)
        .then(|| WarningKind::Noted.warning("a tube has no selvedge, so none is kept clear"))
}

fn split_repeat_note(job: &Job) -> Option<Warning> {
    let text = "start each marker at the same place of the repeat; the length includes the cloth between them";
    job.fabric.repeat_between_markers().map(|_| WarningKind::Noted.warning(text))
}

/// Such a flaw protects nothing, and its two coordinates were likely swapped.
fn flaws_note(job: &Job) -> Option<Warning> {
    let cloth = Bounds { min: Point::zero(), max: point(f64::INFINITY, job.fabric.marker_width()) };
    let stray = job.fabric.flaws.iter().map(Outline::bounds).find(|flaw| !flaw.meets(cloth))?.min;
    let (along, across) = (job.length(stray.x), job.length(stray.y));
    Some(WarningKind::Doubtful.warning(message![
        "the flaw at ",
        along,
        " along and ",
        across,
        " across lies off the fabric"
    ]))
}

/// Names the pieces whose boxes exceed every sheet.
pub(super) fn misfit_note(
    job: &Job,
    copies: &[PieceCopy],
    problem: &Problem,
    copy_of_shape: &[usize],
) -> Option<Warning> {
    const MOST_NAMED: usize = 5;
    let misfits = copy_of_shape.iter().filter(|&&copy| job.fabric.is_in_sheets() && !problem.may_lie_on_a_sheet(copy));
    let titles = Vec::from_iter(misfits.map(|&copy| format!("{:?}", job.piece(copies[copy].piece).title())));
    let titles = distinct(titles.iter().map(String::as_str));
    let (named, others) = titles.split_at(titles.len().min(MOST_NAMED));
    let more = if others.is_empty() { String::new() } else { format!(" and {} more", others.len()) };
    (!named.is_empty())
        .then(|| WarningKind::Doubtful.warning(format!("no sheet is large enough for {}{more}", named.join(", "))))
}
