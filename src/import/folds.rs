//! Decides, or asks, where a part of a piece is unfolded.

use super::asking::ask;
use super::{lines, unfold};
use crate::geometry::angle_between;
use crate::model::{Error, ImportOptions, Piece, Question, QuestionKind, Segment, WarningKind};

/// Two mirror lines this near to a right angle make a quarter.
const SQUARE_DEG: f64 = 1.0;

/// The whole of a half with one mirror line, or of a quarter with two.
pub(super) fn on_mirror_lines(
    part: &Piece,
    longer: Segment,
    shorter: Option<Segment>,
    questions: &mut Vec<Question>,
    options: &ImportOptions,
) -> Result<Piece, Error> {
    let mut whole = unfold::unfold_along(part, longer)?;
    let Some(shorter) = shorter else { return Ok(whole) };
    let Ok(other_whole) = unfold::unfold_along(part, shorter) else {
        whole
            .warnings
            .push(WarningKind::Skipped.warning("its second mirror line runs along no edge, and was not used"));
        return Ok(whole);
    };
    if angle_to(longer, shorter.direction_deg()) >= 90.0 - SQUARE_DEG {
        // The last fold is the one that a folded lay can use, so it is the one along the grain.
        let grain_deg = part.grain_deg().unwrap_or(0.0);
        return match angle_to(longer, grain_deg) < angle_to(shorter, grain_deg) {
            true => unfold::unfold_along(&other_whole, longer),
            false => unfold::unfold_along(&whole, shorter),
        };
    }
    let question =
        Question::new(QuestionKind::MirrorLines, "some pieces have two mirror lines that are not square to each other")
            .answered("longer", "Unfold on the longer line")
            .answered("shorter", "Unfold on the shorter line")
            .showing(vec![longer.from, longer.to])
            .showing(vec![shorter.from, shorter.to]);
    Ok(if ask(questions, question.about(&part.name), options) == "shorter" { other_whole } else { whole })
}

/// The edge to unfold a half on that has no mirror line. One that is part of a curve is taken only if the user says so.
pub(super) fn likeliest_edge(half: &Piece, questions: &mut Vec<Question>, options: &ImportOptions) -> Option<Segment> {
    let edges = unfold::edges_by_likelihood(half);
    let likeliest = *edges.first()?;
    if !unfold::is_facet(half, likeliest) {
        return Some(likeliest);
    }
    let straight = edges.iter().copied().find(|&edge| !unfold::is_facet(half, edge));
    let text = "the likeliest fold of some pieces is part of a curve, on which cloth cannot be folded";
    let question = Question::new(QuestionKind::CurvedFold, text)
        .answered("half", "Leave them as they are drawn")
        .answered("straight", "Unfold on their longest straight edge")
        .answered("curve", "Unfold on the curve all the same")
        .showing(lines::closed(half.outline.points().to_vec()));
    match ask(questions, question.about(&half.name), options).as_str() {
        "straight" => straight,
        "curve" => Some(likeliest),
        _ => None,
    }
}

/// From 0 to 90 degrees.
fn angle_to(line: Segment, direction_deg: f64) -> f64 {
    angle_between(2.0 * line.direction_deg(), 2.0 * direction_deg) / 2.0
}
