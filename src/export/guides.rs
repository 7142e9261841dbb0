//! The lines on a marker that belong to the fabric, not to a piece.

use super::layers::{Layer, Line};
use crate::geometry::{Bounds, Point, point};
use crate::model::{Fabric, Repeat};

/// A repeat with more lines than this would be a grey wash, so only every so many are drawn.
const MOST_REPEAT_LINES: f64 = 2000.0;

/// The repeat, the fabric's edges, the usable area and the flaws on a marker of this length, in the job's unit.
pub(crate) fn guides(fabric: &Fabric, length: f64) -> Vec<(Layer, Line)> {
    let whole = Bounds { min: Point::zero(), max: point(length, fabric.marker_width()) };
    let along = places(fabric.repeat_along, length).map(|x| [point(x, 0.0), point(x, whole.max.y)]);
    let across = places(fabric.repeat_across, whole.max.y).map(|y| [point(0.0, y), point(length, y)]);
    let mut lines: Vec<_> = along.chain(across).map(|ends| (Layer::Repeat, Line::open(ends))).collect();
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

/// Where the repeat's lines fall from 0 to `extent`.
fn places(repeat: Option<Repeat>, extent: f64) -> impl Iterator<Item = f64> {
    repeat.into_iter().flat_map(move |Repeat { period, offset }| {
        let step = period * (extent / period / MOST_REPEAT_LINES).ceil().max(1.0);
        (0..)
            .map(move |index| offset.rem_euclid(period) + f64::from(index) * step)
            .take_while(move |&place| place <= extent)
    })
}
