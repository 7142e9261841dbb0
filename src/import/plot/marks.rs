//! What the open lines on a plotted piece mean.

use super::loops::DEEPEST_NOTCH_MM;
use crate::geometry::{Point, cross, dot, norm};
use crate::import::draft::Draft;
use crate::import::{lines, notches};
use crate::model::Segment;

const ON_EDGE_MM: f64 = 0.3;

/// Adds the line as a notch, an open cut or an inner line. One that only retraces the outline adds nothing.
pub(super) fn add_line(draft: &mut Draft, line: Vec<Point>, is_cut: bool) {
    let is_on_edge = |at: Point| lines::foot_on_ring(&draft.ring, at).distance <= ON_EDGE_MM;
    let ends_on_edge = [line[0], line[line.len() - 1]].map(is_on_edge);
    let is_small = norm(lines::bounds(&line).size()) <= DEEPEST_NOTCH_MM;
    let is_notch = match ends_on_edge {
        [true, true] if probes(&line).all(is_on_edge) => return,
        [true, true] => is_small && line.len() > 2,
        [false, false] => false,
        _ => is_small && line.len() == 2,
    };
    match (is_notch, is_cut) {
        (true, _) => draft.marks.notches.push(notches::drawn(&line, &draft.ring)),
        (false, true) => draft.marks.open_cuts.push(line),
        (false, false) => draft.marks.inner_lines.push(line),
    }
}

/// The most points that [`probes`] gives.
pub(super) const PROBES: usize = 8;

/// The middles of some edges, all along the line.
pub(super) fn probes(line: &[Point]) -> impl Iterator<Item = Point> {
    lines::edges(line).step_by(line.len().div_ceil(PROBES).max(1)).map(|(from, to)| (from + to) / 2.0)
}

/// Makes the longest arrow among the inner lines the grain.
pub(super) fn take_grain(draft: &mut Draft) {
    const SHAFTS_TRIED: usize = 4;
    let inner_lines = &mut draft.marks.inner_lines;
    let open = inner_lines.iter().filter(|line| line.len() <= 5 && line.first() != line.last());
    let mut edges: Vec<(Point, Point)> = open.flat_map(|line| lines::edges(line)).collect();
    edges.sort_by(|a, b| norm(b.1 - b.0).total_cmp(&norm(a.1 - a.0)));
    let meets = |a: Point, b: Point| norm(a - b) <= 0.1;
    let has_head = |&(tail, tip): &(Point, Point)| {
        let shaft = tail - tip;
        let barbs = edges.iter().flat_map(|&(a, b)| [(a, b), (b, a)]).filter(|&(from, _)| meets(from, tip));
        let barbs = barbs.map(|(from, to)| to - from).filter(|&barb| norm(barb) < 0.5 * norm(shaft));
        let sines =
            barbs.filter(|&barb| dot(barb, shaft) > 0.0).map(|barb| cross(shaft, barb) / norm(shaft) / norm(barb));
        [1.0, -1.0].iter().all(|side| sines.clone().any(|sine| (0.1..0.9).contains(&(side * sine))))
    };
    let mut shafts = edges.iter().take(SHAFTS_TRIED).flat_map(|&(a, b)| [(a, b), (b, a)]);
    let Some((from, to)) = shafts.find(has_head) else { return };
    let is_of_arrow = |(a, b): (Point, Point)| [a, b].iter().any(|&end| meets(end, from) || meets(end, to));
    inner_lines.retain(|line| !lines::edges(line).all(is_of_arrow));
    draft.marks.grain = Some(Segment { from, to });
}
