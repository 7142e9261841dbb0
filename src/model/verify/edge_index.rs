//! Finds the edges of a ring that come near a place, so that judging two outlines does not take every pair of edges.

use std::iter::successors;

use crate::geometry::{Bounds, Point, ring_edges};

/// Each box holds this many consecutive edges, or boxes of the level below.
const BRANCHES: usize = 8;

pub(super) struct EdgeIndex {
    /// From the boxes around edges up to at most [`BRANCHES`] boxes.
    levels: Vec<Vec<Bounds>>,
}

impl EdgeIndex {
    pub fn new(ring: &[Point]) -> Self {
        let mut lowest = vec![Bounds::EMPTY; ring.len().div_ceil(BRANCHES)];
        for (index, (from, to)) in ring_edges(ring).enumerate() {
            lowest[index / BRANCHES] = lowest[index / BRANCHES].union(Bounds::of([from, to]));
        }
        let around = |boxes: &[Bounds]| boxes.iter().copied().fold(Bounds::EMPTY, Bounds::union);
        let above =
            |boxes: &Vec<Bounds>| (boxes.len() > BRANCHES).then(|| boxes.chunks(BRANCHES).map(around).collect());
        Self { levels: successors(Some(lowest), above).collect() }
    }

    /// Visits, in the ring's order, each edge whose box meets the window.
    pub fn for_each_near(&self, ring: &[Point], window: Bounds, visit: &mut impl FnMut(Point, Point)) {
        descend(&self.levels, 0, ring, window, visit);
    }
}

/// Looks at one group of the top level, or of the edges if no level is left.
fn descend(levels: &[Vec<Bounds>], group: usize, ring: &[Point], window: Bounds, visit: &mut impl FnMut(Point, Point)) {
    let members = |count: usize| group * BRANCHES..count.min((group + 1) * BRANCHES);
    if let Some((boxes, below)) = levels.split_last() {
        for member in members(boxes.len()).filter(|&member| boxes[member].meets(window)) {
            descend(below, member, ring, window, visit);
        }
        return;
    }
    for edge in members(ring.len()) {
        let (from, to) = (ring[edge], *ring.get(edge + 1).unwrap_or(&ring[0]));
        if Bounds::of([from, to]).meets(window) {
            visit(from, to);
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::geometry::point;
    use crate::model::testing::seeded;

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn finds_just_the_edges_that_a_look_at_each_would(
            steps in prop::collection::vec((-3..4i8, -3..4i8), 3..700),
            corners in [(-30..30i8, -30..30i8), (-30..30i8, -30..30i8)],
        ) {
            let whole = |(x, y): (i8, i8)| point(x.into(), y.into());
            let walk = |at: &mut Point, step| {
                *at = *at + whole(step);
                Some(*at)
            };
            let ring: Vec<Point> = steps.into_iter().scan(Point::zero(), walk).collect();
            let (window, mut found) = (Bounds::of(corners.map(whole)), Vec::new());
            EdgeIndex::new(&ring).for_each_near(&ring, window, &mut |from, to| found.push((from, to)));
            let near = ring_edges(&ring).filter(|&(from, to)| Bounds::of([from, to]).meets(window));
            prop_assert_eq!(found, near.collect::<Vec<_>>());
        }
    }
}
