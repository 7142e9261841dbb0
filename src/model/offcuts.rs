//! The cloth that a marker leaves, as stock for another.

use geo::algorithm::buffer::{BufferStyle, LineJoin};
use geo::{Area, BooleanOps, Buffer, LineString, MultiPolygon, Polygon, unary_union};

use super::stock::with_distinct_ids;
use super::{
    Error, ErrorKind, Fabric, Job, LaidSheet, Lay, Marker, Placement, Project, Repeat, Sheet, Spreading, Unit,
    UsedSheet, Warning, WarningKind, message, sheets_taken, verify_as_laid,
};
use crate::geometry::{Bounds, Outline, Point, Pose, point};

/// Strips narrower than this are waste, or than this share of the width if that is less.
const NARROWEST_MM: f64 = 40.0;
const NARROWEST_SHARE: f64 = 0.05;
/// An offcut is worth keeping if it has the area of a square whose side is so many times that.
const LEAST_SIDE: f64 = 3.0;
/// An offcut is drawn in by this share of the width, which is more than the rounding of its outline.
const INSET: f64 = 1e-6;

impl Project {
    /// What the lay leaves of its roll, or what all the lays of its fabric together leave of their stock.
    pub fn stock_left(&self, lay: &Lay) -> Result<Vec<Sheet>, Error> {
        let fabric = self.fabric_of(lay);
        let cut =
            self.markers_of(self.lays_of(&fabric.material).filter(|it| it.id == lay.id || !fabric.stock.is_empty()));
        for (job, marker) in &cut {
            verify_as_laid(job, marker).map_err(|breach| {
                let cause = message!["a marker on this cloth does not hold: ", breach.message()];
                ErrorKind::InvalidMarker.error(cause, "Nest that lay again, so that its offcuts are known")
            })?;
        }
        if let Some(overdrawn) = self.overdrawn_stock(fabric) {
            return Err(ErrorKind::Impossible.error(overdrawn.text, "Add to the stock, or remove a lay"));
        }
        let left = stock_left(&fabric.stock, &Vec::from_iter(cut.iter().map(|(job, marker)| (job, marker))));
        if left.is_empty() {
            return Err(ErrorKind::Impossible.error("no cloth is left that is worth keeping", "Keep no offcuts"));
        }
        Ok(left)
    }

    /// For the offcuts, if a lay that is not nested yet will cut into the same stock.
    pub fn unnested_on_stock(&self, lay: &Lay) -> Option<Warning> {
        let fabric = self.fabric_of(lay);
        let is_unnested = |lay: &&Lay| {
            let job = self.job(lay);
            job.copy_count() > 0 && lay.marker.as_ref().is_none_or(|it| job.ordered_part_of(it).placements.is_empty())
        };
        let unnested = self.lays_of(&fabric.material).filter(|_| !fabric.stock.is_empty()).find(is_unnested)?;
        let text = format!("lay {} is not nested, so the cloth that it will take counts as left", unnested.id.0);
        Some(WarningKind::Doubtful.warning(text))
    }
}

/// The sheets of the stock that none of the markers cuts into, and then their offcuts, the largest first.
pub(crate) fn stock_left(stock: &[Sheet], markers: &[(&Job, &Marker)]) -> Vec<Sheet> {
    let less = |(kind, taken): (&Sheet, u32)| (taken < kind.count).then(|| kind.clone().with_count(kind.count - taken));
    let uncut = stock.iter().zip(sheets_taken(stock, markers.iter().copied())).filter_map(less);
    let mut offcuts = Vec::new();
    for &(job, marker) in markers {
        let on_roll =
            (!job.fabric.is_in_sheets()).then(|| Job { fabric: job.fabric.as_one_sheet(marker.length), ..job.clone() });
        let job = on_roll.as_ref().unwrap_or(job);
        for used in marker.used_sheets(job) {
            offcuts.extend(offcuts_of(job, &used).into_iter().map(|offcut| offcut.named(&job.name)));
        }
    }
    offcuts.sort_by(|a, b| b.area().total_cmp(&a.area()));
    for (number, offcut) in (1..).zip(&mut offcuts) {
        offcut.name += &format!(" offcut {number}");
    }
    with_distinct_ids(uncut.chain(offcuts).take(Sheet::MOST_KINDS).collect())
}

impl Fabric {
    /// So much of the roll as its only stock. A marker on that lies alike on the roll.
    pub(crate) fn as_one_sheet(&self, length: f64) -> Self {
        let on_it = |flaw: &&Outline| flaw.bounds().meets(Bounds::of([Point::zero(), point(length, self.width)]));
        // A roll's flaws are given as it lies on the table, so each may be in either half, or in a ply of either face.
        let places = match self.spreading {
            Spreading::Folded => &[(self.width / 2.0, 1.0), (self.width / 2.0, -1.0)][..],
            Spreading::FaceToFace => &[(0.0, 1.0), (self.width, -1.0)],
            Spreading::FaceUp | Spreading::Tubular => &[(0.0, 1.0)],
        };
        let placed = |flaw: &Outline, (edge, side): (f64, f64)| flaw.mapped(|at| point(at.x, edge + side * at.y)).ok();
        let flaws = self.flaws.iter().filter(on_it);
        let flaws = flaws.flat_map(|flaw| places.iter().filter_map(move |&place| placed(flaw, place))).collect();
        let sheet = Sheet::rectangle(length, self.width).map(|sheet| Sheet { flaws, ..sheet });
        Self { stock: Vec::from_iter(sheet), flaws: Vec::new(), ..self.clone() }
    }
}

fn offcuts_of(job: &Job, used: &UsedSheet) -> Vec<Sheet> {
    let (sheet, plies) = (face_up(&job.fabric, &used.sheet), job.fabric.stack_height(job.plies));
    let own = job.fabric.sheet_in_stock(sheet.id);
    let repeat_origin = used.sheet.bounds.min + own.map_or(Point::zero(), |own| own.repeat_origin);
    let (top, under) = (Pose::default(), Pose::turned(true, 0.0));
    let left_by = |cut_layers: &[Pose]| parts_left(job, used, &sheet, cut_layers);
    let kept = |parts: &[Polygon], layer: Pose, count: u32| -> Vec<Sheet> {
        let offcut = |part: &Polygon| Some(as_sheet(job, part, &sheet.flaws, repeat_origin, layer)?.with_count(count));
        parts.iter().filter_map(offcut).collect()
    };
    // A folded sheet is opened out, with both layers' pieces cut from it. A tube's lower layer is a sheet of its own.
    match job.fabric.spreading {
        Spreading::FaceUp => kept(&left_by(&[top]), top, plies),
        Spreading::FaceToFace => {
            let (up, down) = (left_by(&[top]), left_by(&[sheet.turning_over()]));
            [kept(&up, top, plies.div_ceil(2)), kept(&down, top, plies / 2)].concat()
        }
        Spreading::Folded => kept(&left_by(&[top, under]), top, plies),
        Spreading::Tubular => {
            let parts = left_by(&[top]);
            [kept(&parts, top, plies), kept(&parts, under, plies)].concat()
        }
    }
}

/// What is worth keeping of the sheet, once the pieces are cut from it in each of these layers.
fn parts_left(job: &Job, used: &UsedSheet, sheet: &LaidSheet, cut_layers: &[Pose]) -> Vec<Polygon> {
    let mut gone = Vec::from_iter(sheet.holes.iter().map(|hole| polygon(hole, &[])));
    for Placement { copy, pose } in &used.placements {
        let cut = job.as_cut_or_drawn(job.piece(copy.piece), *pose);
        for pose in cut_layers.iter().map(|&layer| pose.then(layer)) {
            gone.push(polygon(
                &cut.outline.posed(pose),
                &Vec::from_iter(cut.holes.iter().map(|hole| hole.posed(pose))),
            ));
        }
    }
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
    parts
}

/// One sheet of the stack, open and face up. A folded one has its lower half opened out below the fold.
fn face_up(fabric: &Fabric, laid: &LaidSheet) -> LaidSheet {
    let stock = Vec::from_iter(fabric.sheet_in_stock(laid.id).cloned());
    let open = Fabric { spreading: Spreading::FaceUp, stock, ..fabric.clone() };
    let opened_out = if fabric.spreading == Spreading::Folded { laid.bounds.size().y } else { 0.0 };
    open.sheet_kinds()[0].moved(point(laid.advance, -opened_out))
}

/// With the lower left corner of its box at the origin.
fn as_sheet(job: &Job, part: &Polygon, flaws: &[Vec<Point>], repeat_origin: Point, layer: Pose) -> Option<Sheet> {
    let corner = Bounds::of(layer.apply_all(&part.exterior().0)).min;
    let ring = |ring: &LineString| Outline::new(layer.shifted(-corner).apply_all(&ring.0)).ok();
    let around = polygon(&Bounds::of(part.exterior().0.iter().copied()).corners(), &[]);
    let on_it = flaws.iter().flat_map(|flaw| polygon(flaw, &[]).intersection(&around));
    // The origin is kept with no repeat too, since a later project may set one.
    let origin = layer.apply(repeat_origin) - corner;
    let phase = |repeat: Option<Repeat>, place: f64| repeat.map_or(place, |it| place.rem_euclid(it.period));
    Some(Sheet {
        holes: part.interiors().iter().map(ring).collect::<Option<_>>()?,
        flaws: on_it.map(|flaw| ring(flaw.exterior())).collect::<Option<_>>()?,
        repeat_origin: point(phase(job.fabric.repeat_along, origin.x), phase(job.fabric.repeat_across, origin.y)),
        ..Sheet::of(ring(part.exterior())?)
    })
}

fn polygon(outline: &[Point], holes: &[Vec<Point>]) -> Polygon {
    let reversed = |hole: &Vec<Point>| hole.iter().rev().copied().collect();
    Polygon::new(outline.iter().copied().collect(), holes.iter().map(reversed).collect())
}
