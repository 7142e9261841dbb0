//! Finds grids: evenly spaced lines of one length, crossed by others.

use std::collections::{BTreeMap, HashSet};

use super::join::Stroke;
use super::origin::Origin;
use crate::geometry::{Bounds, Point};
use crate::import::lines;

const FEWEST_LINES: usize = 4;
/// Bounds the pairing of rows with columns.
const MOST_FAMILIES: usize = 500;

pub(super) struct Grid {
    pub bounds: Bounds,
    pub strokes: Vec<Stroke<Origin>>,
}

/// Parallel lines, by their indices.
struct Family {
    bounds: Bounds,
    members: Vec<usize>,
}

pub(super) fn take(strokes: &mut Vec<Stroke<Origin>>) -> Vec<Grid> {
    let rows = families(strokes, |at| (at.x, at.y));
    let columns = families(strokes, |at| (at.y, at.x));
    let (mut grids, mut taken) = (Vec::new(), HashSet::new());
    for row in &rows {
        let crosses = |column: &&Family| {
            let both = row.bounds.union(column.bounds);
            row.bounds.area().min(column.bounds.area()) >= 0.5 * both.area()
        };
        let crossing: Vec<&Family> = columns.iter().filter(crosses).collect();
        if let Some(column) = crossing.first() {
            let members = crossing.iter().flat_map(|column| &column.members).chain(&row.members);
            let own = members.filter(|&&index| taken.insert(index)).map(|&index| strokes[index].clone());
            grids.push(Grid { bounds: row.bounds.union(column.bounds), strokes: own.collect() });
        }
    }
    let mut index = 0..;
    strokes.retain(|_| index.next().is_some_and(|index| !taken.contains(&index)));
    grids
}

/// `split` gives a point's places along the lines and across them.
fn families(strokes: &[Stroke<Origin>], split: fn(Point) -> (f64, f64)) -> Vec<Family> {
    let mut by_reach: BTreeMap<(i64, i64), Vec<(f64, usize)>> = BTreeMap::new();
    for (index, stroke) in strokes.iter().enumerate() {
        let [from, to] = stroke.points[..] else { continue };
        let ((start, across), (end, other_across)) = (split(from), split(to));
        if (across - other_across).abs() <= 0.01 {
            let reach = (start.min(end).round() as i64, start.max(end).round() as i64);
            by_reach.entry(reach).or_default().push((across, index));
        }
    }
    let family = |mut members: Vec<(f64, usize)>| {
        members.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut gaps: Vec<f64> = members.array_windows().map(|[a, b]| b.0 - a.0).filter(|&gap| gap > 0.05).collect();
        gaps.sort_by(f64::total_cmp);
        let usual = *gaps.get(gaps.len() / 2)?;
        let even = gaps.iter().filter(|&&gap| (gap - usual).abs() <= 0.05 * usual).count();
        let members: Vec<usize> = members.into_iter().map(|(_, index)| index).collect();
        let bounds = members.iter().fold(Bounds::EMPTY, |all, &index| all.union(lines::bounds(&strokes[index].points)));
        (even + 1 >= FEWEST_LINES && 4 * even >= 3 * gaps.len()).then_some(Family { bounds, members })
    };
    by_reach.into_values().filter_map(family).take(MOST_FAMILIES).collect()
}
