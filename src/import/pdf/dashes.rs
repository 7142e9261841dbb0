//! Mends dashed lines that are drawn dash by dash. A dash pattern needs no mending, since its path is whole.

use std::collections::HashMap;

use super::page::Path;
use crate::geometry::{Point, cross, dot, norm, point};
use crate::import::lines::{self, cell, cells_around};

const LONGEST_DASH_MM: f64 = 30.0;
const WIDEST_GAP_MM: f64 = 10.0;
/// A narrower gap is closed like any other.
const NARROWEST_GAP_MM: f64 = 0.3;
/// Of a dash that is drawn as a filled shape.
const THICKEST_DASH_MM: f64 = 2.0;
const FEWEST_DASHES: usize = 3;
/// The cosine of the greatest turn between a dash and the gap after it, other than at a corner.
const STRAIGHT_ON: f64 = 0.9;
const MOST_ENDS_IN_CELL: usize = 48;

/// End `2 i` is the start of dash `i`, and `2 i + 1` its end.
struct Dashes {
    lines: Vec<Vec<Point>>,
    partner: Vec<Option<usize>>,
}

/// The paths, with each run of dashes as one line, and the number of those.
pub(super) fn mended(paths: Vec<Path>) -> (Vec<Path>, usize) {
    let mut by_pen: HashMap<_, Vec<(usize, Vec<Point>)>> = HashMap::new();
    for (index, path) in paths.iter().enumerate() {
        if let Some(line) = as_dash(path) {
            by_pen.entry((path.layer.clone(), path.ink)).or_default().push((index, line));
        }
    }
    let (mut paths, mut count): (Vec<Option<Path>>, _) = (paths.into_iter().map(Some).collect(), 0);
    for dashes in by_pen.into_values() {
        let (indices, lines): (Vec<usize>, Vec<_>) = dashes.into_iter().unzip();
        let mut dashes = Dashes { partner: vec![None; 2 * lines.len()], lines };
        for run in dashes.runs_round_corners() {
            let mut taken: Vec<_> = run.iter().map(|end| indices[end / 2]).collect();
            taken.sort_unstable();
            let line = paths[taken[0]].as_ref().map(|first| first.with_points(dashes.line(&run)));
            taken.iter().for_each(|&index| paths[index] = None);
            paths[taken[0]] = line;
            count += 1;
        }
    }
    (paths.into_iter().flatten().collect(), count)
}

fn as_dash(path: &Path) -> Option<Vec<Point>> {
    if path.reach() > LONGEST_DASH_MM {
        return None;
    }
    if path.is_stroked {
        return (!path.is_closed() && lines::length(&path.points) <= LONGEST_DASH_MM).then(|| path.points.clone());
    }
    let edge = lines::longest_edge(std::slice::from_ref(&path.points))?;
    let along = (edge.to - edge.from) / norm(edge.to - edge.from);
    let across = point(-along.y, along.x);
    let turned = crate::geometry::Bounds::of(path.points.iter().map(|&at| point(dot(at, along), dot(at, across))));
    let is_thin = turned.size().y <= THICKEST_DASH_MM && turned.size().x >= 2.0 * turned.size().y;
    is_thin.then(|| [turned.min.x, turned.max.x].map(|x| along * x + across * turned.centre().y).to_vec())
}

impl Dashes {
    /// The place of an end, and the direction in which the dash would go on.
    fn end(&self, end: usize) -> (Point, Point) {
        let line = &self.lines[end / 2];
        let (at, before) =
            if end.is_multiple_of(2) { (line[0], line[1]) } else { (line[line.len() - 1], line[line.len() - 2]) };
        (at, (at - before) / norm(at - before))
    }

    fn gap(&self, end: usize) -> Option<f64> {
        self.partner[end].map(|other| norm(self.end(other).0 - self.end(end).0))
    }

    /// Each run lists the end by which it enters each dash.
    fn runs_round_corners(&mut self) -> Vec<Vec<usize>> {
        let ends: Vec<usize> = (0..self.partner.len()).collect();
        self.pair(&ends, |(from, onward), (to, back), _| match norm(to - from) {
            gap if gap < NARROWEST_GAP_MM => dot(onward, back) < -STRAIGHT_ON,
            gap => dot(onward, to - from) > STRAIGHT_ON * gap && dot(back, from - to) > STRAIGHT_ON * gap,
        });
        // A corner is turned only from a run that is surely dashed, and over no more than two of its gaps.
        let mut reach = vec![0.0; self.partner.len()];
        let runs = self.runs();
        for run in runs.iter().filter(|run| self.is_dashed(run)) {
            let widest = run.iter().filter_map(|&end| self.gap(end)).fold(0.0, f64::max);
            (reach[run[0]], reach[run[run.len() - 1] ^ 1]) = (2.0 * widest, 2.0 * widest);
        }
        let free: Vec<usize> = ends.into_iter().filter(|&end| self.partner[end].is_none()).collect();
        self.pair(&free, |(from, onward), (to, back), [first, second]| {
            let is_ahead = dot(onward, to - from).min(dot(back, from - to)) > -NARROWEST_GAP_MM;
            is_ahead && norm(to - from) <= f64::max(reach[first], reach[second])
        });
        self.runs().into_iter().filter(|run| self.is_dashed(run)).collect()
    }

    fn is_dashed(&self, run: &[usize]) -> bool {
        run.iter().filter(|&&end| self.gap(end).is_some_and(|gap| gap >= NARROWEST_GAP_MM)).count() + 1 >= FEWEST_DASHES
    }

    /// Pairs the ends that fit, the nearest first.
    fn pair(&mut self, ends: &[usize], fit: impl Fn((Point, Point), (Point, Point), [usize; 2]) -> bool) {
        let mut grid: HashMap<_, Vec<usize>> = HashMap::new();
        ends.iter().for_each(|&end| grid.entry(cell(self.end(end).0, WIDEST_GAP_MM)).or_default().push(end));
        let mut pairs = Vec::new();
        for &end in ends {
            let own = self.end(end);
            let cells = cells_around(own.0, WIDEST_GAP_MM).filter_map(|cell| grid.get(&cell));
            let near = cells.flat_map(|ends| ends.iter().copied().take(MOST_ENDS_IN_CELL));
            let fitting = near.filter(|&other| other / 2 != end / 2 && fit(own, self.end(other), [end, other]));
            let gaps = fitting.map(|other| (norm(self.end(other).0 - own.0), end, other));
            pairs.extend(gaps.filter(|pair| pair.0 <= WIDEST_GAP_MM).min_by(|a, b| a.0.total_cmp(&b.0)));
        }
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, end, other) in pairs {
            if self.partner[end].is_none() && self.partner[other].is_none() {
                (self.partner[end], self.partner[other]) = (Some(other), Some(end));
            }
        }
    }

    fn runs(&self) -> Vec<Vec<usize>> {
        let (mut used, count) = (vec![false; self.lines.len()], self.partner.len());
        let mut runs = Vec::new();
        for first in (0..count).filter(|&end| self.partner[end].is_none()).chain(0..count) {
            let walk = std::iter::successors(Some(first), |end| self.partner[end ^ 1]);
            let run: Vec<usize> = walk.take_while(|end| !std::mem::replace(&mut used[end / 2], true)).collect();
            runs.extend((!run.is_empty()).then_some(run));
        }
        runs
    }

    fn line(&self, run: &[usize]) -> Vec<Point> {
        let mut line = Vec::new();
        for &end in run {
            let dash = self.lines[end / 2].iter().copied();
            if end.is_multiple_of(2) {
                line.extend(dash)
            } else {
                line.extend(dash.rev())
            }
            line.extend(self.partner[end ^ 1].and_then(|next| corner(self.end(end ^ 1), self.end(next))));
        }
        line.extend(self.partner[run[0]].map(|_| line[0]));
        line.dedup_by(|a, b| norm(*a - *b) < 1e-6);
        line
    }
}

/// Where two dashes would meet, if a corner falls in the gap between them.
fn corner((from, onward): (Point, Point), (to, back): (Point, Point)) -> Option<Point> {
    let turn = cross(onward, back);
    let (ahead, behind) = (cross(to - from, back) / turn, cross(to - from, onward) / turn);
    let is_near = |distance: f64| (0.0..=WIDEST_GAP_MM).contains(&distance);
    (turn.abs() > 0.3 && is_near(ahead) && is_near(behind)).then(|| from + onward * ahead)
}
