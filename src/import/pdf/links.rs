//! Finds which pages lie side by side, from the lines that run from one to the other.

use std::collections::{BTreeMap, HashMap};

use super::page::{Page, Path, common};
use crate::geometry::{Bounds, Point, norm, point};
use crate::import::limits::Budget;
use crate::import::lines;
use crate::model::Error;

/// Marks for joining tiles are smaller, and lie differently on each page.
const SMALLEST_SHARED_MM: f64 = 45.0;
const MEETING_MM: f64 = 0.15;
/// How far apart in the file two neighbours may be.
const LONGEST_ROW: usize = 40;
const WIDEST_OVERLAP_MM: u32 = 50;
/// Lines that end on the edge of a tile are looked for this far inside it.
const INSIDE_MM: f64 = 0.02;

/// Pages are counted by their place in the list that was searched.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub from: usize,
    pub to: usize,
    /// Where the corner of `to` lies on `from`.
    pub offset: Point,
    pub weight: f64,
}

/// The part of the pages that shows the drawing: their frame if they have one.
pub(super) fn window(pages: &[Page], furniture: &[(usize, Path)]) -> Bounds {
    let paper = pages.first().map_or(Bounds::EMPTY, Page::bounds);
    let is_frame = |path: &&Path| path.is_rectangle() && (0.5..0.99).contains(&(path.bounds.area() / paper.area()));
    let frames = furniture.iter().map(|(_, path)| path).filter(is_frame).map(|path| path.bounds);
    let shown = pages.iter().flat_map(|page| &page.paths).map(|path| common(path.bounds, path.clip));
    frames.min_by(|a, b| a.area().total_cmp(&b.area())).unwrap_or_else(|| shown.fold(Bounds::EMPTY, Bounds::union))
}

/// Most programs put a whole line on each page that shows part of it, which gives the offset exactly.
pub(super) fn by_shared_lines(pages: &[Page]) -> Vec<Link> {
    let mut copies: BTreeMap<u64, Vec<(usize, &Path)>> = BTreeMap::new();
    for (index, page) in pages.iter().enumerate() {
        for path in page.paths.iter().filter(|path| path.reach() >= SMALLEST_SHARED_MM && path.is_clipped()) {
            copies.entry(path.shape()).or_default().push((index, path));
        }
    }
    let mut votes: BTreeMap<_, Link> = BTreeMap::new();
    for copies in copies.values() {
        let by_page: Vec<_> = copies.chunk_by(|a, b| a.0 == b.0).collect();
        // A piece may be drawn several times, so every pairing gets a vote, and the true one gets most.
        for (rank, later) in by_page.iter().enumerate() {
            let earlier = by_page[rank.saturating_sub(LONGEST_ROW)..rank].iter().flat_map(|on| on.iter().take(3));
            for (&(from, first), &(to, second)) in earlier.flat_map(|a| later.iter().take(3).map(move |b| (a, b))) {
                let offset = first.points[0] - second.points[0];
                if are_neighbours(offset, pages[from].size) && runs_across(first, second.clip.shifted(offset)) {
                    let link = Link { from, to, offset, weight: 0.0 };
                    votes.entry((from, to, lines::cell(offset, 0.73))).or_insert(link).weight += first.reach();
                }
            }
        }
    }
    votes.into_values().collect()
}

fn are_neighbours(offset: Point, paper: Point) -> bool {
    let is_step = |along: f64, across: f64, side: f64| across.abs() < 1.0 && (0.5..1.2).contains(&(along.abs() / side));
    is_step(offset.x, offset.y, paper.x) || is_step(offset.y, offset.x, paper.y)
}

fn runs_across(path: &Path, other_clip: Bounds) -> bool {
    path.bounds.meets(path.clip) && path.bounds.meets(other_clip)
}

/// Others cut the lines at the edge of each tile. Neighbours are then those whose lines meet.
pub(super) fn by_meeting_lines(pages: &[Page], window: Bounds, budget: &Budget) -> Result<Vec<Link>, Error> {
    let across = meeting(pages, window, |at| at, budget)?;
    let upward = meeting(pages, window, |at| point(at.y, at.x), budget)?;
    Ok([across, upward].concat())
}

/// The links along the x axis of the pages as `turned` shows them, at the pitch and the step between page numbers
/// at which most lines meet.
fn meeting(pages: &[Page], window: Bounds, turned: fn(Point) -> Point, budget: &Budget) -> Result<Vec<Link>, Error> {
    let (side, middle) = (turned(window.size()).x, turned(window.centre()).x);
    let inches = (1..8).map(|quarters| f64::from(quarters) * 6.35);
    let overlaps = (0..=WIDEST_OVERLAP_MM).map(f64::from).chain(inches);
    let paper = pages.first().map_or(side, |page| turned(page.size).x);
    let pitches = overlaps.clone().map(|overlap| side - overlap).chain(overlaps.map(|overlap| paper - overlap));
    let near_sides = |page: &Page| -> Vec<(Point, Point)> {
        let edges = page.paths.iter().flat_map(|path| lines::edges(&path.points)).map(|(a, b)| (turned(a), turned(b)));
        edges.filter(|(a, b)| (a.x - middle).abs().max((b.x - middle).abs()) > paper / 4.0).collect()
    };
    let edges: Vec<_> = pages.iter().map(near_sides).collect();
    let ends: Vec<Bounds> = pages.iter().map(|page| Bounds::of(loose_ends(page).into_iter().map(turned))).collect();
    let mut best: (f64, Vec<Link>) = (0.0, Vec::new());
    for pitch in pitches.filter(|&pitch| pitch >= paper / 2.0 && pitch <= side + INSIDE_MM) {
        let reach = pitch / 2.0 - INSIDE_MM;
        // Whole pieces on two pages may cross a side at the same heights too, but they do not stop there.
        let sides = |(edges, ends): (&Vec<_>, &Bounds)| {
            [(middle - reach, ends.min.x <= middle - reach), (middle + reach, ends.max.x >= middle + reach)]
                .map(|(x, is_cut)| if is_cut { crossings(edges, x) } else { Vec::new() })
        };
        budget.compare(edges.iter().map(Vec::len).sum::<usize>() / 8)?;
        let crossed: Vec<[Vec<f64>; 2]> = edges.iter().zip(&ends).map(sides).collect();
        let mut by_step: HashMap<isize, Vec<Link>> = HashMap::new();
        for (from, [_, leaving]) in crossed.iter().enumerate().filter(|(_, [_, leaving])| !leaving.is_empty()) {
            for to in (from.saturating_sub(LONGEST_ROW)..pages.len().min(from + LONGEST_ROW)).filter(|&to| to != from) {
                budget.compare(leaving.len() / 4)?;
                if let Some(weight) = agreement(leaving, &crossed[to][0]) {
                    let link = Link { from, to, offset: turned(point(pitch, 0.0)), weight };
                    by_step.entry(to as isize - from as isize).or_default().push(link);
                }
            }
        }
        let mut steps: Vec<_> = by_step.into_iter().collect();
        steps.sort_by_key(|(step, _)| (step.abs(), -step));
        for (_, links) in steps {
            let score: f64 = links.iter().map(|link| link.weight).sum();
            if score > best.0 + 0.05 {
                best = (score, links);
            }
        }
    }
    Ok(best.1)
}

/// The ends of lines that no other line goes on from, and the corners of the boxes of clipped lines.
fn loose_ends(page: &Page) -> Vec<Point> {
    let open = page.paths.iter().filter(|path| !path.is_closed());
    let ends = open.flat_map(|path| [path.points[0], path.points[path.points.len() - 1]]);
    let mut counts: HashMap<_, usize> = HashMap::new();
    ends.clone().for_each(|at| *counts.entry(lines::cell(at, 0.01)).or_default() += 1);
    let clipped = page.paths.iter().filter(|path| path.is_clipped()).flat_map(|it| [it.bounds.min, it.bounds.max]);
    ends.filter(|&at| counts[&lines::cell(at, 0.01)] == 1).chain(clipped).collect()
}

/// The heights at which the edges cross an upright line, sorted.
fn crossings(edges: &[(Point, Point)], x: f64) -> Vec<f64> {
    let crossing = edges.iter().filter(|(a, b)| (a.x < x) != (b.x < x));
    let mut heights: Vec<f64> = crossing.map(|(a, b)| a.y + (b.y - a.y) * (x - a.x) / (b.x - a.x)).collect();
    heights.sort_by(f64::total_cmp);
    heights
}

/// About the number of lines that meet, if most do.
fn agreement(leaving: &[f64], entering: &[f64]) -> Option<f64> {
    let closeness = |height: &f64| {
        let next = entering.get(entering.partition_point(|other| *other < height - MEETING_MM))?;
        ((next - height).abs() <= MEETING_MM).then(|| 1.0 - (next - height).abs())
    };
    let met: f64 = leaving.iter().filter_map(closeness).sum();
    (met > 0.6 * leaving.len().max(entering.len()) as f64).then_some(met)
}

/// Whether a large line runs off the page or stops at the edge of the window, as on a tile.
pub(super) fn has_cut_line(page: &Page, window: Bounds) -> bool {
    let is_at_edge = |at: Point| !window.grown(-0.5).contains(at);
    let is_cut = |path: &Path| {
        let (first, last) = (path.points[0], path.points[path.points.len() - 1]);
        path.is_clipped() || norm(last - first) > SMALLEST_SHARED_MM && is_at_edge(first) && is_at_edge(last)
    };
    page.paths.iter().any(|path| path.is_stroked && path.reach() >= SMALLEST_SHARED_MM && is_cut(path))
}
