//! The cloth that a marker leaves, as stock for another.

use geo::algorithm::buffer::{BufferStyle, LineJoin};
use geo::{Area, BooleanOps, Buffer, LineString, MultiPolygon, Polygon, unary_union};

use super::stock::with_distinct_ids;
use super::{Fabric, Job, Marker, Placement, Repeat, Sheet, Unit, UsedSheet};
use crate::geometry::{Bounds, Outline, Point, Pose, point};

/// Strips narrower than this are waste, or than this share of the width if that is less.
const NARROWEST_MM: f64 = 40.0;
const NARROWEST_SHARE: f64 = 0.05;
/// An offcut is worth keeping if it has the area of a square whose side is so many times that.
const LEAST_SIDE: f64 = 3.0;
/// An offcut is drawn in by this share of the width, which is more than the rounding of its outline.
const INSET: f64 = 1e-6;

impl Marker {
    /// The sheets that it does not cut into, and then its offcuts, the largest first.
    pub(crate) fn stock_left(&self, job: &Job) -> Vec<Sheet> {
        if !job.fabric.is_in_sheets() {
            let on_sheet = Job { fabric: job.fabric.as_one_sheet(self.length), ..job.clone() };
            return if on_sheet.fabric.stock.is_empty() { Vec::new() } else { self.stock_left(&on_sheet) };
        }
        let used = self.used_sheets(job);
        let uncut = |kind: &Sheet| {
            let left = kind.count - used.iter().filter(|it| it.sheet.id == kind.id).count() as u32;
            (left > 0).then(|| kind.clone().with_count(left.saturating_mul(job.plies.max(1))))
        };
        let mut offcuts = Vec::from_iter(used.iter().flat_map(|used| offcuts_of(job, used)));
        offcuts.sort_by(|a, b| b.area().total_cmp(&a.area()));
        let named =
            offcuts.into_iter().enumerate().map(|(rank, it)| it.named(&format!("{} offcut {}", job.name, rank + 1)));
        with_distinct_ids(job.fabric.stock.iter().filter_map(uncut).chain(named).take(Sheet::MOST_KINDS).collect())
    }
}

impl Fabric {
    /// So much of the roll as its only stock. A marker on the one lies alike on the other.
    pub(crate) fn as_one_sheet(&self, length: f64) -> Self {
        // A roll's flaws are given as it lies folded, and a sheet's as it lies open.
        let lift = point(0.0, self.width - self.marker_width());
        let on_it = |flaw: &&Outline| flaw.bounds().meets(Bounds::of([Point::zero(), point(length, self.width)]));
        let flaws = self.flaws.iter().filter(on_it).filter_map(|flaw| flaw.mapped(|at| at + lift).ok()).collect();
        let sheet = Sheet::rectangle(length, self.width).map(|sheet| Sheet { flaws, ..sheet });
        Self { stock: Vec::from_iter(sheet), flaws: Vec::new(), ..self.clone() }
    }
}

fn offcuts_of(job: &Job, used @ UsedSheet { sheet, placements, .. }: &UsedSheet) -> Vec<Sheet> {
    let cut_out = |placed: &Placement| {
        let cut = job.as_cut_or_drawn(job.piece(placed.copy.piece), placed.pose);
        polygon(&cut.outline.posed(placed.pose), &Vec::from_iter(cut.holes.iter().map(|hole| hole.posed(placed.pose))))
    };
    let gone = Vec::from_iter(placements.iter().map(cut_out).chain(sheet.holes.iter().map(|hole| polygon(hole, &[]))));
    // Beyond its last piece, a split roll's cloth is the next marker's.
    let taken = Bounds { max: point(sheet.bounds.min.x + used.length(), sheet.bounds.max.y), ..sheet.bounds }.corners();
    let left =
        polygon(if job.fabric.is_split_roll() { &taken } else { &sheet.outline }, &[]).difference(&unary_union(&gone));

    let narrowest = Unit::Mm.convert(NARROWEST_MM, job.unit).min(NARROWEST_SHARE * job.fabric.width);
    let grown =
        |cloth: &MultiPolygon, by: f64| cloth.buffer_with_style(BufferStyle::new(by).line_join(LineJoin::Miter(0.5)));
    // Each core is grown back alone, so that two which a thin strip joined stay apart.
    let (cores, mut parts) = (grown(&left, -narrowest / 2.0), Vec::new());
    let mut left = grown(&left, -INSET * job.fabric.width);
    for core in cores.into_iter().filter(|core| core.unsigned_area() >= ((LEAST_SIDE - 1.0) * narrowest).powi(2)) {
        let reach = grown(&core.into(), narrowest / 2.0);
        parts.extend(grown(&left.intersection(&reach), -INSET * job.fabric.width));
        left = left.difference(&reach);
    }
    parts.retain(|part| part.unsigned_area() >= (LEAST_SIDE * narrowest).powi(2));
    // The lower layer of a doubled lay leaves the mirror image.
    let layers =
        [Pose::default(), Pose::turned(true, 0.0)].into_iter().take(job.fabric.spreading.layers_in_a_ply() as usize);
    layers.flat_map(|layer| parts.iter().filter_map(move |part| as_sheet(job, part, &sheet.flaws, layer))).collect()
}

/// With the lower left corner of its box at the origin.
fn as_sheet(job: &Job, part: &Polygon, flaws: &[Vec<Point>], layer: Pose) -> Option<Sheet> {
    let corner = Bounds::of(layer.apply_all(&part.exterior().0)).min;
    let ring = |ring: &LineString| Outline::new(layer.shifted(-corner).apply_all(&ring.0)).ok();
    let around = polygon(&Bounds::of(part.exterior().0.iter().copied()).corners(), &[]);
    let on_it = flaws.iter().flat_map(|flaw| polygon(flaw, &[]).intersection(&around));
    let phase = |repeat: Option<Repeat>, place: f64| repeat.map_or(0.0, |it| (-place).rem_euclid(it.period));
    Some(Sheet {
        holes: part.interiors().iter().map(ring).collect::<Option<_>>()?,
        flaws: on_it.map(|flaw| ring(flaw.exterior())).collect::<Option<_>>()?,
        count: job.plies.max(1),
        repeat_origin: point(phase(job.fabric.repeat_along, corner.x), phase(job.fabric.repeat_across, corner.y)),
        ..Sheet::of(ring(part.exterior())?)
    })
}

fn polygon(outline: &[Point], holes: &[Vec<Point>]) -> Polygon {
    let reversed = |hole: &Vec<Point>| hole.iter().rev().copied().collect();
    Polygon::new(outline.iter().copied().collect(), holes.iter().map(reversed).collect())
}
