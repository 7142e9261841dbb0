//! What a marker looks like, in no format. Every export, and the window, draws from this.

pub(crate) use super::label::Label;
use crate::geometry::{Point, Pose, dot, nearest_on_segment, norm, point, ring_edges};
use crate::model::{Job, Marker, Notch, Piece, Placement, Unit};

const DEFAULT_NOTCH_DEPTH_MM: f64 = 5.0;
const GRAIN_ARROW_HEAD_MM: f64 = 12.0;
pub(crate) const DRILL_HOLE_RADIUS_MM: f64 = 1.5;

/// A marker in millimetres, with y up.
pub(crate) struct Drawing<'a> {
    /// The job's name, the fabric's width, the length and the efficiency.
    pub header: String,
    pub length: f64,
    pub width: f64,
    pub pieces: Vec<DrawnPiece<'a>>,
}

/// One copy with its marks. Rings do not repeat their first point.
pub(crate) struct DrawnPiece<'a> {
    pub piece: &'a Piece,
    pub outline: Vec<Point>,
    pub holes: Vec<Vec<Point>>,
    pub cut_outs: Vec<Vec<Point>>,
    /// From the edge inward.
    pub notches: Vec<[Point; 2]>,
    pub drill_holes: Vec<Point>,
    /// One line: the grain line from its start, then back and forth over its arrow head.
    pub grain_arrow: Option<[Point; 5]>,
    /// With the fold line of an unfolded piece.
    pub inner_lines: Vec<Vec<Point>>,
    pub sew_lines: Vec<Vec<Point>>,
    pub label: Label,
}

impl<'a> Drawing<'a> {
    /// The marker must be of this job.
    pub fn new(job: &'a Job, marker: &Marker) -> Self {
        let (unit, efficiency) = (job.unit, 100.0 * marker.efficiency(job));
        let draw = |placement: &Placement| DrawnPiece::placed(job, placement);
        Self {
            header: format!(
                "{}: width {}, length {}, efficiency {efficiency:.2}%",
                job.name,
                unit.show(job.fabric.width),
                unit.show(marker.length)
            ),
            length: marker.length * unit.in_mm(),
            width: job.fabric.marker_width() * unit.in_mm(),
            pieces: marker.placements.iter().map(draw).collect(),
        }
    }
}

impl<'a> DrawnPiece<'a> {
    /// The copy as it is cut: halved on a fold, and enlarged for shrinkage.
    pub fn placed(job: &'a Job, placement: &Placement) -> Self {
        let piece = &job.pieces[placement.copy.piece];
        // A piece that cannot be cut so fails the verifier, and is only ever shown as drawn.
        let cut = job.as_cut(piece, placement.pose).unwrap_or(std::borrow::Cow::Borrowed(piece));
        let DrawnPiece {
            outline,
            holes,
            cut_outs,
            notches,
            drill_holes,
            grain_arrow,
            inner_lines,
            sew_lines,
            label,
            ..
        } = DrawnPiece::new(&cut, placement.pose, label_text(job, placement), job.unit);
        Self { piece, outline, holes, cut_outs, notches, drill_holes, grain_arrow, inner_lines, sew_lines, label }
    }

    /// The piece, whose lengths are in `unit`, moved by `pose` and given in millimetres.
    pub fn new(piece: &'a Piece, pose: Pose, text: String, unit: Unit) -> Self {
        let mm = unit.in_mm();
        let place = |at: Point| pose.apply(at) * mm;
        let scaled = |points: Vec<Point>| -> Vec<Point> { points.into_iter().map(|at| at * mm).collect() };
        let lines =
            |lines: &[Vec<Point>]| -> Vec<_> { lines.iter().map(|line| scaled(pose.apply_all(line))).collect() };
        let marks = &piece.marks;

        let outline = scaled(piece.outline.posed(pose));
        let holes: Vec<_> = piece.holes.iter().map(|hole| scaled(hole.posed(pose))).collect();
        let grain = marks.grain.map(|grain| [place(grain.from), place(grain.to)]);
        let mut inner_lines = lines(&marks.inner_lines);
        inner_lines.extend(marks.fold.map(|fold| vec![place(fold.from), place(fold.to)]));
        let slit = |notch| slit(piece, notch, DEFAULT_NOTCH_DEPTH_MM / mm).map(place);
        Self {
            piece,
            label: Label::fitted(text, &outline, &holes, grain),
            outline,
            holes,
            cut_outs: lines(&marks.cut_outs),
            notches: marks.notches.iter().map(slit).collect(),
            drill_holes: scaled(pose.apply_all(&marks.drill_holes)),
            grain_arrow: grain.map(|[from, to]| arrow(from, to)),
            inner_lines,
            sew_lines: lines(&marks.sew_lines),
        }
    }
}

/// The piece's name and size; its bundle if several garments are ordered; its hand if it has a mirrored mate.
pub(crate) fn label_text(job: &Job, placement: &Placement) -> String {
    let piece = &job.pieces[placement.copy.piece];
    let mut text = piece.title();
    if job.order.lines.iter().map(|line| u64::from(line.garments)).sum::<u64>() > 1 {
        text += &format!(" #{}", placement.copy.bundle + 1);
    }
    if job.is_on_fold(piece) {
        text += " FOLD";
    } else if piece.quantity.mirrored > 0 {
        // The hand is the one that is cut, which a flip changes.
        text += if job.fabric.folded {
            " L+R"
        } else if placement.pose.reflected {
            " L"
        } else {
            " R"
        };
    }
    // No format can hold a control character inside a line of text.
    text.replace(char::is_control, " ")
}

/// A notch as a line into the piece, whichever way round the file gave its direction.
fn slit(piece: &Piece, notch: &Notch, default_depth: f64) -> [Point; 2] {
    let edges = ring_edges(piece.outline.points());
    let distances = edges.map(|(from, to)| (norm(nearest_on_segment(notch.at, from, to) - notch.at), to - from));
    let least = distances.clone().map(|(distance, _)| distance).fold(f64::INFINITY, f64::min);
    // At a corner both edges are nearest, and the slit bisects it.
    let nearest = distances.filter(|(distance, _)| *distance <= least + 1e-3 * default_depth);
    let inward = nearest.fold(Point::zero(), |sum, (_, along)| sum + point(-along.y, along.x) / norm(along));
    let inward = inward / norm(inward).max(f64::MIN_POSITIVE);
    let given = notch.direction_deg.map(|angle| Pose::turned(false, angle).apply(point(1.0, 0.0)));
    // A direction along the edge would cut nothing.
    let direction = given.filter(|given| dot(*given, inward).abs() > 0.2).unwrap_or(inward);
    [notch.at, notch.at + direction * notch.depth.unwrap_or(default_depth).copysign(dot(direction, inward))]
}

fn arrow(from: Point, to: Point) -> [Point; 5] {
    let back = (from - to) * (GRAIN_ARROW_HEAD_MM / norm(from - to)).min(0.2);
    let across = point(-back.y, back.x) * 0.35;
    [from, to, to + back + across, to, to + back - across]
}
