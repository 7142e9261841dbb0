//! The lines on a marker that belong to the fabric, not to a piece.

use super::layers::{Layer, Line};
use crate::geometry::{Bounds, Point, cross, dot, point, ring_edges};
use crate::model::{Fabric, Job, LaidSheet, Placement, Repeat, Splice, Unit};

/// A repeat with more lines than this would be a grey wash, so only every so many are drawn.
const MOST_REPEAT_LINES: f64 = 2000.0;

const MATCH_POINT_MM: f64 = 5.0;
/// How far a splice mark reaches in from the fabric's edge.
const SPLICE_MARK_MM: f64 = 16.0;

/// The repeat, the fabric's edges, the usable area and the flaws on a marker of this length, in the job's unit.
pub(crate) fn guides(fabric: &Fabric, length: f64) -> Vec<(Layer, Line)> {
    let whole = Bounds { min: Point::zero(), max: point(length, fabric.marker_width()) };
    let repeat = ruling([fabric.repeat_along, fabric.repeat_across], whole.max);
    let mut lines: Vec<_> = repeat.map(|line| (Layer::Repeat, line)).collect();
    lines.push((Layer::Fabric, Line::rectangle(whole.min, whole.max)));
    let usable = fabric.usable(length);
    if usable != whole {
        lines.push((Layer::Margins, Line::rectangle(usable.min, usable.max)));
    }
    let on_marker = |at: &Point| point(at.x.clamp(0.0, length), at.y.clamp(0.0, whole.max.y));
    for flaw in fabric.flaws.iter().filter(|flaw| flaw.bounds().meets(whole)) {
        lines.push((Layer::Flaws, Line::ring(flaw.points().iter().map(on_marker).collect::<Vec<_>>())));
    }
    lines
}

/// The same for one sheet, whose holes count as flaws, in the marker's coordinates.
pub(crate) fn sheet_guides(fabric: &Fabric, sheet: &LaidSheet) -> Vec<(Layer, Line)> {
    let Bounds { min, max } = sheet.bounds;
    let from = |repeat: Option<Repeat>, start: f64| repeat.map(|it| Repeat { offset: it.offset - start, ..it });
    let repeat = ruling([from(fabric.repeat_along, min.x), from(fabric.repeat_across, min.y)], max - min);
    let on_cloth = repeat.flat_map(|line| chords(&sheet.outline, line.points[0] + min, line.points[1] + min));
    let mut lines: Vec<_> = on_cloth.map(|line| (Layer::Repeat, line)).collect();
    lines.push((Layer::Fabric, Line::ring(sheet.outline.clone())));
    if sheet.is_rectangle && sheet.usable != sheet.bounds {
        lines.push((Layer::Margins, Line::rectangle(sheet.usable.min, sheet.usable.max)));
    }
    let on_sheet = |at: &Point| point(at.x.clamp(min.x, max.x), at.y.clamp(min.y, max.y));
    let zones = sheet.holes.iter().chain(&sheet.flaws);
    lines.extend(zones.map(|zone| (Layer::Flaws, Line::ring(Vec::from_iter(zone.iter().map(on_sheet))))));
    lines
}

/// The parts of the straight line through two points that lie inside the ring.
fn chords(ring: &[Point], from: Point, to: Point) -> Vec<Line> {
    let crossing = |(a, b): (Point, Point)| {
        let [side_a, side_b] = [a, b].map(|at| cross(to - from, at - from));
        ((side_a > 0.0) != (side_b > 0.0)).then(|| a + (b - a) * (side_a / (side_a - side_b)))
    };
    let mut crossings = Vec::from_iter(ring_edges(ring).filter_map(crossing));
    crossings.sort_by(|a, b| dot(*a, to - from).total_cmp(&dot(*b, to - from)));
    crossings.chunks_exact(2).map(|ends| Line::open([ends[0], ends[1]])).collect()
}

/// The lines of repeats along x and y, on a marker with this far corner.
pub(super) fn ruling([along, across]: [Option<Repeat>; 2], corner: Point) -> impl Iterator<Item = Line> {
    let along = places(along, corner.x).map(move |x| [point(x, 0.0), point(x, corner.y)]);
    let across = places(across, corner.y).map(move |y| [point(0.0, y), point(corner.x, y)]);
    along.chain(across).map(Line::open)
}

/// Where the copy's match points lie on the marker. Those of a half's other side lie under it, in the lower layer.
pub(crate) fn match_points(job: &Job, placed: &Placement) -> impl Iterator<Item = Point> {
    let folded_over = |at: Point| match job.fold_of(placed) {
        Some(0.0) => point(at.x, at.y.abs()),
        Some(far_fold) => point(at.x, far_fold - (far_fold - at.y).abs()),
        None => at,
    };
    job.match_points_of(placed.copy).map(move |it| folded_over(job.fabric.laid(placed.pose, it.point)))
}

/// A ring with a cross, which is not taken for a drill hole.
pub(super) fn match_point_mark(at: Point, unit: Unit) -> [Line; 3] {
    let radius = Unit::Mm.convert(MATCH_POINT_MM, unit);
    let arm = |way: Point| Line::open([at - way * (1.6 * radius), at + way * (1.6 * radius)]);
    [Line::circle(at, radius), arm(point(1.0, 0.0)), arm(point(0.0, 1.0))]
}

/// A bracket along each edge of the fabric.
pub(crate) fn splice_marks(Splice { start, end }: Splice, job: &Job) -> [Line; 2] {
    let width = job.fabric.marker_width();
    let reach = Unit::Mm.convert(SPLICE_MARK_MM, job.unit).min(width / 10.0);
    [(0.0, reach), (width, -reach)].map(|(edge, inward)| {
        let (tip, bar) = (edge + inward, edge + inward / 4.0);
        Line::open([point(start, tip), point(start, bar), point(end, bar), point(end, tip)])
    })
}

/// Where the repeat's lines fall from 0 to `extent`.
fn places(repeat: Option<Repeat>, extent: f64) -> impl Iterator<Item = f64> {
    repeat.into_iter().flat_map(move |Repeat { period, offset }| {
        let step = period * (extent / period / MOST_REPEAT_LINES).ceil().max(1.0);
        (0..)
            .map(move |index| offset.rem_euclid(period) + f64::from(index) * step)
            .take_while(move |&place| place <= extent)
    })
}
