//! The layers of a marker that Incertum wrote as SVG or HP-GL.

use crate::geometry::Point;
use crate::import::draft::Draft;
use crate::import::notches;
use crate::model::Segment;

/// Whether the lines on the layer of this id belong to the fabric, and to no copy.
pub(in crate::import) fn is_guide_layer(layer: &str) -> bool {
    ["fabric", "repeat", "margins", "flaws", "splices", "match-points", "grid"].contains(&layer)
}

/// Gives a copy the lines that it has on the layer of this id.
pub(in crate::import) fn add_own_lines(draft: &mut Draft, layer: &str, mut lines: Vec<Vec<Point>>) {
    lines.retain(|line| line.len() > 1);
    let is_closed = |line: &Vec<Point>| line.len() > 3 && line.first() == line.last();
    let ring = |mut line: Vec<Point>| {
        line.truncate(line.len() - usize::from(is_closed(&line)));
        line
    };
    let marks = &mut draft.marks;
    match layer {
        "cut" => {
            // A half is left open along the fold.
            let half = lines.first().filter(|outline| !is_closed(outline));
            marks.fold = half.map(|half| Segment { from: half[half.len() - 1], to: half[0] });
            let mut rings = lines.into_iter().map(ring);
            draft.ring = rings.next().unwrap_or_default();
            draft.holes.extend(rings);
        }
        "holes" => draft.holes.extend(lines.into_iter().map(ring)),
        "cut-outs" => {
            let (closed, open): (Vec<_>, Vec<_>) = lines.into_iter().partition(is_closed);
            marks.cut_outs.extend(closed.into_iter().map(ring));
            marks.open_cuts.extend(open);
        }
        "notches" => marks.notches.extend(lines.iter().map(|line| notches::drawn(line, &[]))),
        "drill-holes" => marks.drill_holes.extend(lines.iter().map(|circle| notches::drilled(circle))),
        "sew-lines" => marks.sew_lines.extend(lines),
        "grain" => marks.grain = lines.first().map(|arrow| Segment { from: arrow[0], to: arrow[1] }),
        _ => marks.inner_lines.extend(lines),
    }
}
