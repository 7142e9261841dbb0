//! The grain of pieces that have no grain line, and of lines that run off their piece.

use super::asking::ask;
use super::{cuts, lines};
use crate::geometry::{Outline, Point, cross, dot, norm, point, ring_contains};
use crate::model::{ImportOptions, Piece, Question, QuestionKind, Segment};

/// The sine of an angle by which grain lines may differ and still be parallel.
const PARALLEL: f64 = 0.02;

pub(super) fn ask_for_missing(pieces: &mut [Piece], questions: &mut Vec<Question>, options: &ImportOptions) {
    let drawn: Vec<Segment> = pieces.iter().filter_map(|piece| piece.marks.grain).collect();
    let shared = drawn.first().copied().filter(|&first| drawn.iter().all(|&other| is_parallel(first, other)));
    let text = if drawn.is_empty() { "no piece has a grain line" } else { "some pieces have no grain line" };
    let mut question = Question::new(QuestionKind::Grain, text)
        .answered("along-x", "The grain runs from left to right")
        .answered("upright", "The grain runs upright")
        .answered("lengthwise", "The grain runs along each piece's length");
    if shared.is_some() {
        question = question.answered("like-others", "The grain runs as on the other pieces");
    }
    for piece in pieces.iter_mut().filter(|piece| piece.marks.grain.is_none()) {
        let bounds = piece.outline.bounds();
        let word = ask(questions, question.clone().about(&piece.name).showing(cuts::outline(piece)), options);
        let along = match (word.as_str(), shared) {
            ("lengthwise", _) if bounds.size().x >= bounds.size().y => point(1.0, 0.0),
            ("upright" | "lengthwise", _) => point(0.0, 1.0),
            ("like-others", Some(line)) => direction(line),
            _ => continue,
        };
        let line = Segment { from: bounds.centre(), to: bounds.centre() + along * norm(bounds.size()) };
        piece.marks.grain = Some(within(line, &piece.outline));
    }
}

/// A piece that is to be cut on the bias has an arrow at a slant to the page or to its longest edge.
pub(super) fn ask_about_bias(piece: &mut Piece, questions: &mut Vec<Question>, options: &ImportOptions) {
    let (bounds, outline) = (piece.outline.bounds(), cuts::outline(piece));
    let is_slanted = |degrees: f64| (30.0..=60.0).contains(&degrees.rem_euclid(90.0));
    let edge = lines::longest_edge(std::slice::from_ref(&outline));
    let is_on_bias = |grain: Segment| {
        is_slanted(grain.direction_deg())
            || edge.is_some_and(|edge| is_slanted(grain.direction_deg() - edge.direction_deg()))
    };
    if piece.marks.grain.is_some_and(is_on_bias) {
        return;
    }
    let text = "some pieces are labelled to be cut on the bias, but have no slanting grain line";
    let question = Question::new(QuestionKind::Bias, text)
        .answered("as-drawn", "Keep their grain as it is")
        .answered("turn", "Turn their grain by 45°");
    if ask(questions, question.about(&piece.name).showing(outline), options) == "turn" {
        let along = piece.marks.grain.or(edge).map_or(point(1.0, 0.0), direction);
        let turned = point(along.x - along.y, along.x + along.y);
        let line = Segment { from: bounds.centre(), to: bounds.centre() + turned * norm(bounds.size()) };
        piece.marks.grain = Some(within(line, &piece.outline));
    }
}

fn direction(line: Segment) -> Point {
    (line.to - line.from) / norm(line.to - line.from)
}

pub(super) fn is_parallel(first: Segment, second: Segment) -> bool {
    cross(direction(first), direction(second)).abs() <= PARALLEL
}

/// A grain line that runs off a narrow piece would be drawn over its neighbours, so it is laid across the piece instead.
pub(super) fn within(grain: Segment, outline: &Outline) -> Segment {
    const ON_EDGE_MM: f64 = 1.0;
    let ring = outline.points();
    let is_on_piece = |at| ring_contains(ring, at) || lines::foot_on_ring(ring, at).distance <= ON_EDGE_MM;
    if is_on_piece(grain.from) && is_on_piece(grain.to) {
        return grain;
    }
    let along = direction(grain);
    let widest_stretch = |through: Point| {
        let mut offsets: Vec<f64> = lines::crossings(ring, through, along).map(|at| dot(at - through, along)).collect();
        offsets.sort_by(f64::total_cmp);
        let &[from, to] = offsets.as_chunks().0.iter().max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])))?;
        let margin = (to - from) / 10.0;
        (margin > 0.1).then(|| Segment { from: through + along * (from + margin), to: through + along * (to - margin) })
    };
    widest_stretch(grain.from).or_else(|| widest_stretch(outline.bounds().centre())).unwrap_or(grain)
}
