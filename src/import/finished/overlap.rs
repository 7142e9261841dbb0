//! How far the pieces of a finished marker reach into one another, and over the fabric's edges.

use crate::geometry::{Bounds, Point, point, ring_contains, ring_edges};
use crate::import::limits::Budget;
use crate::import::lines;
use crate::model::{Error, Length, Marker, Piece, Placement, Warning, WarningKind, message};

/// Anything shallower is the arithmetic's own rounding.
const SHALLOWEST_MM: f64 = 1e-5;
/// Of an outline's corners and middles of edges, no more than this many are tried against one neighbour.
const MOST_PROBES: usize = 1000;
/// The tests of a point against an edge that measuring may take, for each corner of the marker and on top.
const WORK_A_CORNER: usize = 2000;
const WORK: usize = 20_000_000;

/// A copy where it lies.
struct Laid {
    /// The outline, and then the holes.
    rings: Vec<Vec<Point>>,
    bounds: Bounds,
}

/// The pieces must be numbered from 0.
pub(super) fn notes(pieces: &[Piece], marker: &Marker, width: f64, budget: &Budget) -> Result<Vec<Warning>, Error> {
    let mut laid: Vec<Laid> = marker.placements.iter().map(|placed| Laid::new(pieces, placed)).collect();
    laid.sort_by(|a, b| a.bounds.min.x.total_cmp(&b.bounds.min.x));
    let mut work_left = WORK + WORK_A_CORNER * laid.iter().map(Laid::corners).sum::<usize>();
    let (mut deepest, mut pairs) = (0.0_f64, 0);
    for (rank, one) in laid.iter().enumerate() {
        let later = laid[rank + 1..].iter().take_while(|other| other.bounds.min.x <= one.bounds.max.x);
        budget.compare(later.clone().count())?;
        for other in later.filter(|other| other.bounds.meets(one.bounds)) {
            let depth = one.depth_in(other, &mut work_left).max(other.depth_in(one, &mut work_left));
            pairs += usize::from(depth > SHALLOWEST_MM);
            deepest = deepest.max(depth);
        }
    }
    let extent = laid.iter().fold(Bounds::EMPTY, |extent, it| extent.union(it.bounds));
    let beyond = extent.max - point(marker.length, width);
    let overhang = [-extent.min.x, -extent.min.y, beyond.x, beyond.y].into_iter().fold(0.0, f64::max);

    let rounded_up = |mm: f64| Length::mm(((mm - SHALLOWEST_MM) * 100.0).ceil() / 100.0);
    let extent = if work_left == 0 { "at least" } else { "up to" };
    let overlaps = (pairs > 0).then(|| {
        let places = if pairs == 1 { "1 pair".to_owned() } else { format!("{pairs} pairs") };
        message![format!("its pieces overlap by {extent} "), rounded_up(deepest), format!(" ({places})")]
    });
    let overhangs = (overhang > SHALLOWEST_MM)
        .then(|| message!["its pieces stand over the fabric's edge by up to ", rounded_up(overhang)]);
    let noted = |text| WarningKind::Noted.warning(message![text, ", so it is not valid until it is continued"]);
    Ok(overlaps.into_iter().chain(overhangs).map(noted).collect())
}

impl Laid {
    fn new(pieces: &[Piece], Placement { copy, pose }: &Placement) -> Self {
        let piece = &pieces[copy.piece.0 as usize];
        let rings: Vec<_> = std::iter::once(&piece.outline).chain(&piece.holes).map(|ring| ring.posed(*pose)).collect();
        Self { bounds: lines::bounds(&rings[0]), rings }
    }

    fn corners(&self) -> usize {
        self.rings.iter().map(Vec::len).sum()
    }

    /// How far from the other's edge the deepest of this outline's corners and middles of edges lies inside it.
    fn depth_in(&self, other: &Self, work_left: &mut usize) -> f64 {
        if *work_left == 0 {
            return 0.0;
        }
        let probes = ring_edges(&self.rings[0]).flat_map(|(from, to)| [from, (from + to) / 2.0]);
        let near: Vec<Point> = probes.filter(|&at| other.bounds.contains(at)).collect();
        *work_left = work_left.saturating_sub(self.corners() + near.len().min(MOST_PROBES) * other.corners());
        let tried = near.iter().step_by(near.len().div_ceil(MOST_PROBES).max(1));
        let inside = tried.filter(|&&at| other.rings.iter().filter(|ring| ring_contains(ring, at)).count() == 1);
        let depth = |&at: &Point| lines::foot(other.rings.iter().flat_map(|ring| ring_edges(ring)), at).distance;
        inside.map(depth).fold(0.0, f64::max)
    }
}
