//! Finds arrows by their shape: a straight shaft with two like barbs at an end.

use std::collections::{HashMap, HashSet};

use geo::Simplify;

use super::figure::span;
use super::sketch::{Meaning, Note, Sketch};
use crate::geometry::{Point, cross, dot, norm};
use crate::import::limits::Budget;
use crate::import::lines;
use crate::model::{Error, Segment};

const SHORTEST_SHAFT_MM: f64 = 10.0;
const LONGEST_BARB_MM: f64 = 30.0;
/// A shaft with two closed heads, drawn without lifting the pen, has no more.
const MOST_POINTS: usize = 12;
/// Bounds the search in a heap of short lines.
const MOST_BARBS_IN_CELL: usize = 200;

#[derive(Clone, Copy)]
struct Barb {
    tip: Point,
    tail: Point,
    stroke: usize,
}

type Barbs = HashMap<(i64, i64), Vec<Barb>>;

impl Sketch {
    /// Turns the strokes of each arrow into a note.
    pub(super) fn take_arrows(&mut self, budget: &Budget) -> Result<(), Error> {
        let simple = || self.strokes.iter().enumerate().filter(|(_, stroke)| stroke.points.len() <= MOST_POINTS);
        let mut barbs = Barbs::new();
        for (stroke, line) in self.strokes.iter().enumerate() {
            let dart = corners_of_dart(&line.points);
            let Some(points) = dart.as_ref().or((line.points.len() <= MOST_POINTS).then_some(&line.points)) else {
                continue;
            };
            for (from, to) in lines::edges(points).filter(|&(from, to)| norm(to - from) <= LONGEST_BARB_MM) {
                for (tip, tail) in [(from, to), (to, from)] {
                    let listed = barbs.entry(lines::cell(tip, LONGEST_BARB_MM)).or_default();
                    listed.extend((listed.len() < MOST_BARBS_IN_CELL).then_some(Barb { tip, tail, stroke }));
                }
            }
        }
        let mut taken = HashSet::new();
        for (index, stroke) in simple() {
            let Some(Segment { from, to }) = lines::longest_edge(std::slice::from_ref(&stroke.points)) else {
                continue;
            };
            let length = norm(to - from);
            let is_by_an_end = |at: &Point| norm(*at - from).min(norm(*at - to)) <= LONGEST_BARB_MM.min(0.4 * length);
            if length < SHORTEST_SHAFT_MM || !stroke.points.iter().all(is_by_an_end) {
                continue;
            }
            let is_part = |barb: &Barb| barb.stroke == index || span(&self.strokes[barb.stroke].points) < 0.6 * length;
            let heads = [head(from, to, &barbs, is_part, budget)?, head(to, from, &barbs, is_part, budget)?];
            let shaft = match heads {
                [None, None] => continue,
                [None, Some(_)] => Segment { from: to, to: from },
                _ => Segment { from, to },
            };
            taken.extend(heads.into_iter().flatten().flatten().chain([index]));
            let meaning = Meaning::Arrow { shaft, both_ends: heads.iter().all(Option::is_some) };
            self.notes.push(Note { at: (from + to) / 2.0, layer: stroke.origin.layer.clone(), meaning });
        }
        let mut index = 0..;
        self.strokes.retain(|_| index.next().is_some_and(|index| !taken.contains(&index)));
        Ok(())
    }
}

/// The three or four corners of a small closed head whose sides are slightly curved.
fn corners_of_dart(line: &[Point]) -> Option<Vec<Point>> {
    let may_be_one = (6..=200).contains(&line.len()) && line.first() == line.last() && span(line) <= LONGEST_BARB_MM;
    let corners = may_be_one.then(|| geo::LineString::from(line.to_vec()).simplify(0.07 * span(line)).0)?;
    (4..=5).contains(&corners.len()).then_some(corners)
}

/// The strokes of two barbs that meet on the shaft's line near `end`, and lean back alike on either side of it.
fn head(
    start: Point,
    end: Point,
    barbs: &Barbs,
    is_part: impl Fn(&Barb) -> bool,
    budget: &Budget,
) -> Result<Option<[usize; 2]>, Error> {
    let length = norm(end - start);
    let along = (end - start) / length;
    let mut leaning: Vec<(Barb, f64, f64)> = Vec::new();
    for listed in lines::cells_around(end, LONGEST_BARB_MM).filter_map(|cell| barbs.get(&cell)) {
        budget.compare(listed.len() / 8)?;
        for &barb in listed {
            let (back, aside) = (dot(barb.tip - barb.tail, along), cross(along, barb.tail - barb.tip));
            let is_on_shaft =
                cross(along, barb.tip - end).abs() <= 0.2 * aside.abs() && norm(barb.tip - end) <= 1.2 * back;
            if is_on_shaft && back <= 0.4 * length && (0.12..=1.8).contains(&(aside.abs() / back)) && is_part(&barb) {
                leaning.push((barb, back, aside));
            }
        }
    }
    budget.compare(leaning.len() * leaning.len())?;
    Ok(leaning.iter().find_map(|&(left, back, aside)| {
        let mirrors = |(right, other_back, other_aside): &&(Barb, f64, f64)| {
            norm(left.tip - right.tip).max((back - other_back).abs()) <= 0.2 * back
                && (aside + other_aside).abs() <= 0.3 * aside.abs()
        };
        leaning.iter().find(mirrors).map(|(right, ..)| [left.stroke, right.stroke])
    }))
}
