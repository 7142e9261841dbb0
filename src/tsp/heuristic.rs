//! Iterated local search: 2-opt and Or-opt moves from a nearest-neighbour start, kicked by double bridges.

use rand::RngExt;

use super::{Matrix, Random};
use crate::model::{Stop, Stopped};

const MOST_KICKS: usize = 200;
/// Kicks times nodes squared stays below this, so that a large matrix gets fewer kicks.
const KICK_WORK: usize = 2_000_000;
/// Or-opt moves runs of up to this many nodes.
const LONGEST_RUN: usize = 3;

pub(super) fn short_path(distances: &Matrix, random: &mut Random, stop: &Stop) -> Result<Vec<usize>, Stopped> {
    let size = distances.size();
    let search = Search { distances, least_gain: 1e-12 * distances.longest_leg(), stop };
    let mut best = search.nearest_neighbours()?;
    search.descend(&mut best)?;
    for _ in 0..(KICK_WORK / (size * size)).min(MOST_KICKS).min(size * size) {
        let mut route = best.clone();
        let mut cuts = [(); 3].map(|()| random.random_range(1..=size + 1));
        cuts.sort_unstable();
        route[cuts[0]..cuts[2]].rotate_left(cuts[1] - cuts[0]);
        search.descend(&mut route)?;
        if search.length(&route) <= search.length(&best) {
            best = route;
        }
    }
    let forward = best[1..=size].to_vec();
    let backward: Vec<usize> = forward.iter().rev().copied().collect();
    Ok(if distances.path_length(&backward) < distances.path_length(&forward) { backward } else { forward })
}

/// Works on routes: paths with `OUTSIDE` at both ends, which spares the moves any special case there.
struct Search<'a> {
    distances: &'a Matrix,
    /// Smaller gains may be rounding, and could cycle.
    least_gain: f64,
    stop: &'a Stop,
}

const OUTSIDE: usize = usize::MAX;

impl Search<'_> {
    /// There and back, so that reversing part of a route leaves that part's length alone.
    fn leg(&self, a: usize, b: usize) -> f64 {
        if a == OUTSIDE || b == OUTSIDE { 0.0 } else { self.distances.get(a, b) + self.distances.get(b, a) }
    }

    fn length(&self, route: &[usize]) -> f64 {
        route.windows(2).map(|pair| self.leg(pair[0], pair[1])).sum()
    }

    fn nearest_neighbours(&self) -> Result<Vec<usize>, Stopped> {
        let size = self.distances.size();
        let mut route: Vec<usize> = [OUTSIDE].into_iter().chain(0..size).chain([OUTSIDE]).collect();
        for next in 2..size {
            self.stop.check()?;
            let leg = |place: usize| self.leg(route[next - 1], route[place]);
            let nearest = (next..=size).min_by(|&a, &b| leg(a).total_cmp(&leg(b))).unwrap_or(next);
            route.swap(next, nearest);
        }
        Ok(route)
    }

    fn descend(&self, route: &mut [usize]) -> Result<(), Stopped> {
        let mut improved = true;
        while std::mem::take(&mut improved) {
            for first in 1..route.len() - 1 {
                self.stop.check()?;
                improved |= self.reverse_from(route, first) || self.move_run_from(route, first);
            }
        }
        Ok(())
    }

    /// 2-opt: reverses a stretch that begins at `first`, if that shortens the route.
    fn reverse_from(&self, route: &mut [usize], first: usize) -> bool {
        let (before, head) = (route[first - 1], route[first]);
        let gain = |last: usize| {
            let (tail, after) = (route[last], route[last + 1]);
            self.leg(before, head) + self.leg(tail, after) - self.leg(before, tail) - self.leg(head, after)
        };
        let last = (first + 1..route.len() - 1).find(|&last| gain(last) > self.least_gain);
        last.map(|last| route[first..=last].reverse()).is_some()
    }

    /// Or-opt: moves a short run that begins at `first` elsewhere, either way round, if that shortens the route.
    fn move_run_from(&self, route: &mut [usize], first: usize) -> bool {
        for last in first..(first + LONGEST_RUN).min(route.len() - 1) {
            let (before, head, tail, after) = (route[first - 1], route[first], route[last], route[last + 1]);
            let saved = self.leg(before, head) + self.leg(tail, after) - self.leg(before, after);
            for gap in (0..first - 1).chain(last + 1..route.len() - 1) {
                let (left, right) = (route[gap], route[gap + 1]);
                let straight = self.leg(left, head) + self.leg(tail, right);
                let reversed = self.leg(left, tail) + self.leg(head, right);
                if saved + self.leg(left, right) - straight.min(reversed) <= self.least_gain {
                    continue;
                }
                if reversed < straight {
                    route[first..=last].reverse();
                }
                if gap < first {
                    route[gap + 1..=last].rotate_right(last + 1 - first);
                } else {
                    route[first..=gap].rotate_left(last + 1 - first);
                }
                return true;
            }
        }
        false
    }
}
