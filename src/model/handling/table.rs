//! Moves some pieces as one among all that stays: up to contact and along it, or out of a slight overlap.

use std::f64::consts::FRAC_PI_4;

use super::body::{Body, inset_for};
use super::half_planes::{HalfPlane, nearest_within};
use crate::geometry::{Bounds, Point, norm, point};
use crate::model::{Job, LaidSheet, Marker, sheet_at};

/// How far pieces move between two looks at their neighbours, as a share of the fabric's width.
const STRIDE: f64 = 0.01;
/// Cores are kept this many insets further apart than the gap: just under what two square corners lose by them.
const INSETS_APART: f64 = 1.4;
/// The thickness of the frame around an irregular sheet, as a share of the width. It stays short of the next sheet.
const SURROUND: f64 = 0.02;
const MOST_STEPS_OUT: usize = 24;
/// Shares of the deepest overlap that a step may leave, where none can clear it all.
const EASINGS: [f64; 4] = [0.01, 0.1, 0.4, 0.8];
/// So many boxes are compared in the time that one corner is held against one edge.
const BOXES_FOR_A_LIMIT: usize = 16;

/// Whether a move along x, and one along y, is ruled out.
pub(super) type Locks = [bool; 2];

pub(super) struct Table {
    /// One for each placement, unless it has been picked up, and then the flaws.
    bodies: Vec<Option<Body>>,
    /// Of a roll. It is open at the far end.
    room: Bounds,
    /// If there are any, each piece is kept on the one that it lies on.
    sheets: Vec<LaidSheet>,
    gap: f64,
    stride: f64,
    inset: f64,
}

impl Table {
    pub fn new(job: &Job, marker: &Marker) -> Self {
        let sheets = job.fabric.sheets_to(&marker.sheets, marker.length, LaidSheet::SPARES_IN_VIEW);
        let pieces = marker.placements.iter().map(|placed| Body::of_piece(job, placed));
        let on_sheets = sheets.iter().flat_map(|sheet| sheet.holes.iter().chain(&sheet.flaws)).cloned();
        let flaws = job.fabric.flaws.iter().map(|flaw| flaw.points().to_vec()).chain(on_sheets);
        let irregular = sheets.iter().filter(|sheet| !sheet.is_rectangle);
        let surrounds = irregular.map(|it| Body::of_zone(job, it.surround(SURROUND * job.fabric.width), it.margin));
        let bodies =
            pieces.chain(flaws.map(|ring| Body::of_zone(job, vec![ring], 0.0))).chain(surrounds).map(Some).collect();
        let (room, stride) = (job.fabric.usable(f64::INFINITY), STRIDE * job.fabric.width);
        Self { bodies, room, sheets, gap: job.fabric.gap, stride, inset: inset_for(job) }
    }

    pub fn pick_up(&mut self, selection: &[usize]) -> Vec<Body> {
        selection.iter().filter_map(|&index| self.bodies[index].take()).collect()
    }

    pub fn put_down(&mut self, index: usize, body: Body) {
        self.bodies[index] = Some(body);
    }

    /// Whether a held piece lies on another sheet at the one offset than at the other.
    pub fn changes_sheet(&self, held: &[Body], from: Point, to: Point) -> bool {
        let sheet = |body: &Body, offset: Point| sheet_at(&self.sheets, body.bounds.centre().x + offset.x);
        !self.sheets.is_empty() && held.iter().any(|body| sheet(body, from) != sheet(body, to))
    }

    /// Whether the held pieces lie on the fabric and keep their distance from all else.
    pub fn is_clear(&self, held: &[Body]) -> bool {
        let keeps_from = |(body, fixed, clearance): (&Body, &Body, f64)| body.keeps_from(fixed, clearance, self.inset);
        self.edges(held, Point::zero()).iter().all(|edge| edge.least <= 2.0 * self.inset)
            && self.pairs_near(held, Point::zero(), 0.0).all(keeps_from)
    }

    /// Where the held pieces get to on their way from `offset` to `target`, sliding along whatever they meet.
    /// It gives up after holding about `effort` corners against edges, and can then be asked again.
    pub fn pull(&self, held: &[Body], mut offset: Point, target: Point, locks: Locks, mut effort: usize) -> Point {
        let (tiny, mut limits) = (self.inset / 100.0, Vec::new());
        while effort > 0 {
            let wanted = target - offset;
            let reach = norm(wanted).min(self.stride);
            limits.clear();
            limits.extend(held_still(locks).chain(self.edges(held, offset)));
            for (body, fixed, clearance) in self.pairs_near(held, offset, reach) {
                body.add_limits(offset, fixed, clearance + INSETS_APART * self.inset, reach, &mut limits);
            }
            effort = effort.saturating_sub(limits.len() + held.len() * self.bodies.len() / BOXES_FOR_A_LIMIT + 1);
            // What is too near already may stay so. The nearest limits come first, as they settle most of the others.
            limits.iter_mut().for_each(|limit| limit.least = limit.least.min(0.0));
            limits.retain(|limit| limit.least >= -reach);
            limits.sort_unstable_by(|a, b| b.least.total_cmp(&a.least));
            let step = unlocked(nearest_within(wanted, &limits, tiny / 100.0).unwrap_or_default(), locks);
            if norm(step) <= tiny {
                break;
            }
            offset = offset + step * (reach / norm(step)).min(1.0);
        }
        offset
    }

    /// The least move that brings the held pieces within the fabric's edges, if they fit between them.
    pub fn way_onto_fabric(&self, held: &[Body], locks: Locks) -> Point {
        let limits: Vec<HalfPlane> = held_still(locks).chain(self.edges(held, Point::zero())).collect();
        nearest_within(Point::zero(), &limits, self.inset).unwrap_or_default()
    }

    /// The shortest move found, of at most `reach`, after which the held pieces are clear.
    pub fn way_out(&self, held: &[Body], locks: Locks, reach: f64) -> Option<Point> {
        let around = (0..8).map(|turn| f64::from(turn) * FRAC_PI_4).map(|angle| point(angle.cos(), angle.sin()));
        let starts = around.map(|way| unlocked(way * (reach / 2.0), locks)).chain([Point::zero()]);
        let found = starts.filter_map(|start| self.push_out(held, start, locks, reach));
        found.filter(|&by| norm(by) <= reach).min_by(|&a, &b| norm(a).total_cmp(&norm(b)))
    }

    fn push_out(&self, held: &[Body], mut offset: Point, locks: Locks, reach: f64) -> Option<Point> {
        let mut earlier: Vec<HalfPlane> = Vec::new();
        for _ in 0..MOST_STEPS_OUT {
            let mut limits: Vec<HalfPlane> = held_still(locks).chain(self.edges(held, offset)).collect();
            for (body, fixed, clearance) in self.pairs_near(held, offset, reach) {
                let clearance = clearance + INSETS_APART * self.inset;
                body.add_ways_out(offset, fixed, clearance, reach, &mut limits).then_some(())?;
            }
            limits.sort_unstable_by(|a, b| b.least.total_cmp(&a.least));
            let broken = &limits[..limits.partition_point(|limit| limit.least > self.inset)];
            if broken.is_empty() {
                let moved: Vec<Body> = held.iter().map(|body| body.shifted(offset)).collect();
                return self.is_clear(&moved).then_some(offset);
            }
            let within = |limits: &[HalfPlane]| {
                nearest_within(Point::zero(), limits, self.inset / 100.0).filter(|&step| norm(step) <= reach)
            };
            // With the last step's limits too, or a corner in a wedge would go from one side to the other and back.
            let step = within(&[&earlier, &limits[..]].concat()).or_else(|| within(&limits));
            // In a throat, the limits of two corners overstate them until the move is nearly right.
            let eased = |share: f64| {
                limits.iter().map(move |it| HalfPlane { least: it.least - share * broken[0].least, ..*it })
            };
            let step = step.or_else(|| EASINGS.into_iter().find_map(|share| within(&Vec::from_iter(eased(share)))));
            // Deep in an overlap the limits contradict one another, and their mean still leads outward.
            let mean = broken.iter().fold(Point::zero(), |sum, it| sum + it.normal * it.least) / broken.len() as f64;
            let step = unlocked(step.unwrap_or(mean), locks);
            earlier = broken.iter().map(|&limit| HalfPlane { least: limit.shortfall(step), ..limit }).collect();
            offset = offset + step;
        }
        None
    }

    /// Each held piece with each body within `reach` of its clearance, and that clearance.
    fn pairs_near<'a>(
        &'a self,
        held: &'a [Body],
        offset: Point,
        reach: f64,
    ) -> impl Iterator<Item = (&'a Body, &'a Body, f64)> {
        held.iter().flat_map(move |body| {
            self.bodies.iter().flatten().filter_map(move |fixed| {
                let clearance = body.buffer + fixed.buffer + if fixed.is_piece { self.gap } else { 0.0 };
                let is_near = body.bounds.shifted(offset).grown(clearance + reach).meets(fixed.bounds);
                is_near.then_some((body, fixed, clearance))
            })
        })
    }

    fn edges(&self, held: &[Body], offset: Point) -> Vec<HalfPlane> {
        let within = |taken: Bounds, room: Bounds| {
            let sides = [
                HalfPlane { normal: point(1.0, 0.0), least: room.min.x - taken.min.x },
                HalfPlane { normal: point(0.0, 1.0), least: room.min.y - taken.min.y },
                HalfPlane { normal: point(0.0, -1.0), least: taken.max.y - room.max.y },
                HalfPlane { normal: point(-1.0, 0.0), least: taken.max.x - room.max.x },
            ];
            sides.into_iter().filter(|side| side.least.is_finite())
        };
        let boxes = held.iter().map(|body| body.bounds.shifted(offset));
        if self.sheets.is_empty() {
            return within(boxes.fold(Bounds::EMPTY, Bounds::union), self.room).collect();
        }
        boxes.flat_map(|taken| within(taken, self.sheets[sheet_at(&self.sheets, taken.centre().x)].usable)).collect()
    }
}

fn held_still(locks: Locks) -> impl Iterator<Item = HalfPlane> {
    let axes = [point(1.0, 0.0), point(0.0, 1.0)].into_iter().zip(locks).filter(|(_, is_locked)| *is_locked);
    axes.flat_map(|(axis, _)| [axis, -axis]).map(|normal| HalfPlane { normal, least: 0.0 })
}

pub(super) fn unlocked(by: Point, [along, across]: Locks) -> Point {
    point(if along { 0.0 } else { by.x }, if across { 0.0 } else { by.y })
}
