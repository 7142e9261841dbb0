//! Weighs loose remarks about sizes, folds and allowances against the pieces that are drawn.

use std::collections::HashSet;

use super::asking::ask;
use super::label::{Label, size_in};
use super::{cuts, lines};
use crate::geometry::{Point, cross, dot, nearest_on_segment, norm, point, signed_area};
use crate::model::{ImportOptions, Piece, Question, QuestionKind};

/// They bound the search for a line of symmetry.
pub(super) const MOST_AXES: usize = 12;
pub(super) const PROBES: usize = 40;
const SYMMETRIC_MM: f64 = 2.0;

/// Gives sizes to pieces whose free words name them, if they name several. Each piece is its name and its label.
pub(super) fn read_sizes(pieces: Vec<(&mut String, &mut Label)>) {
    let only_size = |label: &Label| {
        // Without another quantity, "Taglia 2" may be one.
        let may_be_count = |line: &&String| label.count() == Ok(None) && label.said().possible_counts.contains(line);
        let mut stated = label.lines.iter().filter_map(|line| Some((line, size_in(line)?.0.to_uppercase())));
        let (line, first) = stated.next()?;
        (stated.all(|(_, other)| other == first) && !may_be_count(&line)).then_some(first)
    };
    if pieces.iter().any(|(_, label)| label.size.is_some()) {
        return;
    }
    let sizes: Vec<Option<String>> = pieces.iter().map(|(_, label)| only_size(label)).collect();
    if sizes.iter().flatten().collect::<HashSet<_>>().len() < 2 {
        return;
    }
    for ((name, label), size) in pieces.into_iter().zip(sizes).filter(|(_, size)| size.is_some()) {
        if let Some((_, span)) = size_in(name) {
            let rest = format!("{}{}", &name[..span.start], &name[span.end..]);
            let rest = rest.trim_matches([' ', ',', '-', '–', '(', ')']);
            if !rest.is_empty() {
                *name = rest.to_owned();
            }
        }
        label.size = size;
    }
}

/// Whether the piece has lines that come in from its edge across the grain and stop, as a casing's fold does, and
/// each word for a fold stands by one.
pub(super) fn are_turnings(piece: &Piece, captions: &[Point]) -> bool {
    const NEAR_MM: f64 = 40.0;
    const SHORTEST_MM: f64 = 25.0;
    const AT_EDGE_MM: f64 = 8.0;
    let Some(grain) = piece.marks.grain.map(|line| line.to - line.from) else { return false };
    let is_at_edge = |end: Point| lines::foot_on_ring(piece.outline.points(), end).distance <= AT_EDGE_MM;
    let across = piece.marks.inner_lines.iter().filter_map(|line| {
        let [from, to] = line[..] else { return None };
        (norm(to - from) >= SHORTEST_MM && cross(to - from, grain).abs() > dot(to - from, grain).abs())
            .then_some((from, to))
    });
    let turnings: Vec<_> = across.take(PROBES).filter(|&(from, to)| is_at_edge(from) != is_at_edge(to)).collect();
    let is_by_one =
        |&at: &Point| turnings.iter().any(|&(from, to)| norm(nearest_on_segment(at, from, to) - at) <= NEAR_MM);
    !turnings.is_empty() && captions.iter().all(is_by_one)
}

/// Whether the piece is symmetric about a line that its words for a fold, at these places, may stand for.
pub(super) fn is_drawn_whole(piece: &Piece, captions: &[Point]) -> bool {
    let (ring, bounds, outline) = (piece.outline.points(), piece.outline.bounds(), cuts::outline(piece));
    let ends = piece.marks.inner_lines.iter().filter_map(|line| Some((*line.first()?, *line.last()? - line[0])));
    let mut axes: Vec<(Point, Point)> = ends.filter(|(_, along)| norm(*along) > SYMMETRIC_MM).collect();
    axes.sort_by(|a, b| norm(b.1).total_cmp(&norm(a.1)));
    axes.truncate(MOST_AXES - 3);
    // Half of a rectangle is as symmetric as the whole, so only a drawn line tells them apart.
    if piece.outline.area() < 0.98 * bounds.area() {
        axes.extend([point(1.0, 0.0), point(0.0, 1.0)].map(|along| (bounds.centre(), along)));
        axes.extend(piece.marks.grain.map(|line| (line.from, line.to - line.from)));
    }
    let step = lines::length(&outline) / PROBES as f64;
    let probes: Vec<Point> = (0..PROBES).filter_map(|rank| lines::point_along(&outline, rank as f64 * step)).collect();
    axes.into_iter().any(|(through, along)| {
        let along = along / norm(along);
        let to_edge = |at: Point| lines::foot_on_ring(ring, at).distance;
        let mirrored = |at: Point| (through + along * dot(at - through, along)) * 2.0 - at;
        probes.iter().all(|&at| to_edge(mirrored(at)) <= SYMMETRIC_MM)
            && captions.iter().take(PROBES).all(|&at| cross(along, at - through).abs() <= to_edge(at))
    })
}

/// For a drawing that says it has no seam allowances. Where most pieces have two lines, it speaks of the inner one.
pub(super) fn ask_about_allowance(pieces: &[Piece], questions: &mut Vec<Question>, options: &ImportOptions) {
    let has_sew_line = |piece: &Piece| {
        let runs_round = |line: &Vec<Point>| {
            line.len() > 3 && line.first() == line.last() && 2.0 * signed_area(line).abs() > piece.outline.area()
        };
        !piece.marks.sew_lines.is_empty() || piece.marks.inner_lines.iter().any(runs_round)
    };
    let net: Vec<&Piece> = pieces.iter().filter(|piece| !has_sew_line(piece)).collect();
    if 2 * net.len() < pieces.len() {
        return;
    }
    for piece in net {
        let text = "its text says that seam allowances are not included, so the pieces may be cut too small; \
            add allowance in the piece editor";
        let question =
            Question::new(QuestionKind::Allowance, text).answered("as-drawn", "Leave the pieces as they are");
        ask(questions, question.about(&piece.name).showing(cuts::outline(piece)), options);
    }
}
