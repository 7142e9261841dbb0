//! Cuts lines wherever they cross or touch, and bridges the gaps at their ends.

use std::collections::HashMap;

use crate::geometry::{Bounds, Point, cross, dot, nearest_on_segment, norm};
use crate::import::limits::Budget;
use crate::import::lines;
use crate::model::Error;

/// Points this close are one.
pub(super) const TOUCHING_MM: f64 = 2e-3;

/// A straight stretch of a line.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch {
    pub from: Point,
    pub to: Point,
    /// The index of its line.
    pub line: usize,
}

/// Stretches that meet only at their ends, in the lines' order and then the bridges.
pub(super) fn cut_apart(lines: &[&[Point]], widest_gap: f64, budget: &Budget) -> Result<Vec<Stretch>, Error> {
    let of_line = |(line, points): (usize, &&[Point])| -> Vec<Stretch> {
        lines::edges(points).filter(|(from, to)| from != to).map(|(from, to)| Stretch { from, to, line }).collect()
    };
    let mut stretches: Vec<Stretch> = lines.iter().enumerate().flat_map(of_line).collect();
    stretches.extend(bridges(lines, &stretches, widest_gap, budget)?);

    let mut cuts: Vec<Vec<Point>> = vec![Vec::new(); stretches.len()];
    for listed in Squares::new(&stretches, 0.0, budget)?.listed.values() {
        budget.compare(2 * listed.len() * listed.len())?;
        for (rank, &first) in listed.iter().enumerate() {
            for &second in &listed[..rank] {
                for at in meetings(stretches[first], stretches[second]) {
                    cuts[first].push(at);
                    cuts[second].push(at);
                }
            }
        }
    }
    let mut parts = Vec::new();
    for (stretch, mut cuts) in stretches.into_iter().zip(cuts) {
        let progress = |at: &Point| dot(*at - stretch.from, stretch.to - stretch.from);
        cuts.extend([stretch.from, stretch.to]);
        cuts.sort_by(|a, b| progress(a).total_cmp(&progress(b)).then(a.x.total_cmp(&b.x)));
        cuts.dedup();
        budget.compare(20 * cuts.len())?;
        parts.extend(lines::edges(&cuts).map(|(from, to)| Stretch { from, to, ..stretch }));
    }
    Ok(parts)
}

fn meetings(first: Stretch, second: Stretch) -> Vec<Point> {
    if !Bounds::of([first.from, first.to]).grown(TOUCHING_MM).meets(Bounds::of([second.from, second.to])) {
        return Vec::new();
    }
    let ends = [(first.from, second), (first.to, second), (second.from, first), (second.to, first)];
    let touches =
        |&(at, other): &(Point, Stretch)| norm(nearest_on_segment(at, other.from, other.to) - at) <= TOUCHING_MM;
    let mut meetings: Vec<Point> = ends.into_iter().filter(touches).map(|(at, _)| at).collect();
    let (along, other, offset) = (first.to - first.from, second.to - second.from, second.from - first.from);
    let shares = [cross(offset, other), cross(offset, along)].map(|share| share / cross(along, other));
    if meetings.is_empty() && shares.iter().all(|share| (0.0..=1.0).contains(share)) {
        meetings.push(first.from + along * shares[0]);
    }
    meetings
}

/// From each loose end to the nearest other end within reach, or else to the nearest other line.
fn bridges(lines: &[&[Point]], stretches: &[Stretch], reach: f64, budget: &Budget) -> Result<Vec<Stretch>, Error> {
    let squares = Squares::new(stretches, reach, budget)?;
    let ends_of = |line: usize| [lines[line][0], lines[line][lines[line].len() - 1]];
    let mut bridges = Vec::new();
    for line in (0..lines.len()).filter(|&line| lines[line].len() > 1) {
        let [first, last] = ends_of(line);
        let may_loop = lines::length(lines[line]) > 3.0 * norm(last - first);
        for (end, other_end) in [(first, last), (last, first)].into_iter().filter(|_| first != last) {
            let near: Vec<Stretch> = squares.around(end).map(|index| stretches[index]).collect();
            budget.compare(4 * near.len())?;
            let others = || near.iter().filter(|stretch| stretch.line != line);
            let distance = |at: &Point| norm(*at - end);
            let nearest = |places: Vec<Point>| {
                places.into_iter().filter(|at| distance(at) <= reach).min_by(|a, b| distance(a).total_cmp(&distance(b)))
            };
            let loose = others().map(|stretch| ends_of(stretch.line)).filter(|[first, last]| first != last).flatten();
            let feet = || others().map(|stretch| nearest_on_segment(end, stretch.from, stretch.to)).collect();
            let target = nearest(loose.chain(may_loop.then_some(other_end)).collect()).or_else(|| nearest(feet()));
            bridges.extend(target.filter(|at| distance(at) > TOUCHING_MM).map(|to| Stretch { from: end, to, line }));
        }
    }
    Ok(bridges)
}

/// The stretches that pass through each square of a grid.
struct Squares {
    side: f64,
    listed: HashMap<(i64, i64), Vec<usize>>,
}

impl Squares {
    fn new(stretches: &[Stretch], least_side: f64, budget: &Budget) -> Result<Self, Error> {
        let length: f64 = stretches.iter().map(|stretch| norm(stretch.to - stretch.from)).sum();
        let side = (length / stretches.len().max(1) as f64).max(least_side).max(10.0 * TOUCHING_MM);
        let mut listed: HashMap<_, Vec<usize>> = HashMap::new();
        for (index, Stretch { from, to, .. }) in stretches.iter().enumerate() {
            let steps = (norm(*to - *from) / side).ceil().max(1.0) as usize;
            budget.compare(10 * steps)?;
            for step in 0..steps {
                let part =
                    Bounds::of([step, step + 1].map(|step| *from + (*to - *from) * (step as f64 / steps as f64)));
                let part = part.grown(TOUCHING_MM);
                let ((left, bottom), (right, top)) = (lines::cell(part.min, side), lines::cell(part.max, side));
                for square in (left..=right).flat_map(|x| (bottom..=top).map(move |y| (x, y))) {
                    let list = listed.entry(square).or_default();
                    list.extend((list.last() != Some(&index)).then_some(index));
                }
            }
        }
        Ok(Self { side, listed })
    }

    fn around(&self, at: Point) -> impl Iterator<Item = usize> {
        lines::cells_around(at, self.side).filter_map(|square| self.listed.get(&square)).flatten().copied()
    }
}
