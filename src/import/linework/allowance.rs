//! Seam allowances drawn as open lines that leave a piece's seam line and come back to it.

use super::figure::samples;
use super::regions::Regions;
use crate::geometry::{Point, norm, ring_contains, signed_area};
use crate::import::limits::Budget;
use crate::import::lines::{self, foot_on_ring};
use crate::model::{Error, ImportOptions};

/// A line that would add more than this share of the area is something else.
const LARGEST_GROWTH: f64 = 1.0;
/// A line that goes farther out than any hem outlines a neighbour.
const WIDEST_MM: f64 = 100.0;
const SAMPLES: usize = 9;

/// The region that this line is an allowance of, and its outline with it.
pub(super) fn of_region(
    regions: &Regions,
    line: &[Point],
    options: &ImportOptions,
    budget: &Budget,
) -> Result<Option<(usize, Vec<Point>)>, Error> {
    for index in if line.len() > 2 { regions.near(lines::bounds(&line[..1]))? } else { Vec::new() } {
        let ring = &regions.all[index].ring.points;
        budget.compare((4 + SAMPLES) * ring.len())?;
        if let Some(extended) = extended(ring, line, options.join_tolerance()) {
            return Ok(Some((index, extended)));
        }
    }
    Ok(None)
}

/// The ring with the line in place of the stretch that it runs outside of, if it is such a line.
fn extended(ring: &[Point], line: &[Point], tolerance: f64) -> Option<Vec<Point>> {
    let [first, between @ .., last] = line else { return None };
    let (start, end) = (foot_on_ring(ring, *first), foot_on_ring(ring, *last));
    let middle = lines::point_along(line, lines::length(line) / 2.0)?;
    if start.distance.max(end.distance) > tolerance
        || ring_contains(ring, middle)
        || foot_on_ring(ring, middle).distance <= tolerance
    {
        return None;
    }
    let widest = WIDEST_MM.min(0.5 * signed_area(ring).abs().sqrt());
    if samples(line, SAMPLES).any(|at| foot_on_ring(ring, at).distance > widest) {
        return None;
    }
    // The corners passed in going forward round the ring from one foot to the other.
    let corners = |from: lines::Foot, to: lines::Foot| {
        let behind = norm(to.at - ring[to.edge]) < norm(from.at - ring[from.edge]);
        let count = (to.edge + ring.len() - from.edge) % ring.len();
        let count = if count == 0 && behind { ring.len() } else { count };
        (1..=count).map(move |step| ring[(from.edge + step) % ring.len()])
    };
    let detour = || [start.at].into_iter().chain(between.iter().copied()).chain([end.at]);
    let choices: [Vec<Point>; 2] =
        [detour().chain(corners(end, start)).collect(), detour().rev().chain(corners(start, end)).collect()];
    let area = |ring: &[Point]| signed_area(ring).abs();
    let mut larger = choices.into_iter().max_by(|a, b| area(a).total_cmp(&area(b)))?;
    larger.dedup_by(|a, b| norm(*a - *b) < 1e-6);
    if larger.len() > 1 && norm(larger[0] - larger[larger.len() - 1]) < 1e-6 {
        larger.pop();
    }
    (0.0..=LARGEST_GROWTH).contains(&(area(&larger) / area(ring) - 1.0)).then_some(larger)
}
