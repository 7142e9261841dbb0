//! Proposes the grid in which a PDF's pages make one sheet.

use std::collections::{BTreeMap, HashSet};

use super::furniture;
use super::links::{self, Link};
use super::page::Page;
use crate::geometry::{Point, point};
use crate::import::limits::Budget;
use crate::model::{Error, Tiles};

/// A link may differ by this much from the usual step between neighbours.
const OFF_PITCH_MM: f64 = 2.0;

/// A row, counted downward, and a column.
pub(super) type Place = (i64, i64);
/// Pages that hang together, by their places in the list that was searched.
type Block = BTreeMap<Place, usize>;

pub(super) struct Proposal {
    pub tiles: Tiles,
    /// The pages' lines bear it out. Otherwise they only look like tiles.
    pub is_proven: bool,
}

/// `is_pattern` tells the pages that belong in the grid even if no line leads to them.
pub(super) fn propose(
    pages: &[Page],
    is_pattern: impl Fn(&Page) -> bool,
    budget: &Budget,
) -> Result<Option<Proposal>, Error> {
    let mut by_paper: BTreeMap<_, Vec<&Page>> = BTreeMap::new();
    for page in pages {
        by_paper.entry(crate::import::lines::cell(page.size, 1.37)).or_default().push(page);
    }
    let mut proposals = Vec::new();
    for alike in by_paper.into_values().filter(|alike| alike.len() > 1) {
        proposals.extend(proposal_among(&alike, &is_pattern, budget)?);
    }
    Ok(proposals.into_iter().max_by_key(|proposal| (proposal.is_proven, proposal.tiles.pages.len())))
}

fn proposal_among(
    alike: &[&Page],
    is_pattern: impl Fn(&Page) -> bool,
    budget: &Budget,
) -> Result<Option<Proposal>, Error> {
    let (Some(first), Some(last)) =
        (alike.iter().position(|page| is_pattern(page)), alike.iter().rposition(|page| is_pattern(page)))
    else {
        return Ok(None);
    };
    let mut pages: Vec<Page> = alike[first..=last].iter().map(|&page| page.clone()).collect();
    let furniture = furniture::take_repeated(&mut pages);
    let (window, paper) = (links::window(&pages, &furniture), pages[0].size);
    let mut links = links::by_shared_lines(&pages);
    if links.is_empty() {
        links = links::by_meeting_lines(&pages, window, budget)?;
    }
    let overlap = |pitch: Point| [paper.x - pitch.x, paper.y - pitch.y].map(|mm| (mm * 1e3).round() / 1e3 + 0.0);
    if links.is_empty() {
        let cut = pages.iter().filter(|page| links::has_cut_line(page, window)).count();
        let (numbers, columns) = (pages.iter().map(|page| page.number).collect(), pages.len().isqrt().max(2) as u32);
        let tiles = Tiles { pages: numbers, columns, overlap_mm: [0.0; 2] };
        return Ok((cut > 1).then_some(Proposal { tiles, is_proven: false }));
    }
    let pitch = point(usual(&links, |at| at.x).unwrap_or(paper.x), usual(&links, |at| at.y).unwrap_or(paper.y));
    let mut blocks = blocks(links, pitch, pages.len());
    let mut placed: HashSet<usize> = blocks.iter().flat_map(Block::values).copied().collect();
    blocks.iter_mut().for_each(|block| fill(block, &mut placed, pages.len()));
    let is_left = |index: &usize| !placed.contains(index) && !pages[*index].paths.is_empty();
    let left = (0..pages.len()).filter(is_left).filter(|&index| is_pattern(alike[first + index]));
    blocks.extend(left.map(|index| Block::from([((0, 0), index)])));

    let (places, columns) = stacked(&blocks);
    let numbers: Vec<u32> = places.into_iter().map(|index| index.map_or(0, |index| pages[index].number)).collect();
    let is_whole = numbers.len() < Tiles::MOST;
    let tiles = Tiles { pages: numbers, columns: columns as u32, overlap_mm: overlap(pitch) };
    Ok(is_whole.then_some(Proposal { tiles, is_proven: true }))
}

/// The step between neighbours along one axis: the median, by the links' weight.
fn usual(links: &[Link], along: fn(Point) -> f64) -> Option<f64> {
    let steps = links.iter().map(|link| (along(link.offset).abs(), link.weight));
    let mut steps: Vec<(f64, f64)> = steps.filter(|(step, _)| *step > OFF_PITCH_MM).collect();
    steps.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut half = steps.iter().map(|(_, weight)| weight).sum::<f64>() / 2.0;
    let is_past_half = |(_, weight): &(f64, f64)| {
        half -= weight;
        half <= 0.0
    };
    steps.into_iter().find(is_past_half).map(|(step, _)| step)
}

/// Joins pages by the strongest links first, passing over any that would put two in one place.
fn blocks(mut links: Vec<Link>, pitch: Point, count: usize) -> Vec<Block> {
    links.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    let mut blocks: Vec<Block> = (0..count).map(|index| Block::from([((0, 0), index)])).collect();
    let mut homes: Vec<(usize, Place)> = (0..count).map(|index| (index, (0, 0))).collect();
    for Link { from, to, offset, .. } in links {
        let (right, up) = ((offset.x / pitch.x).round(), (offset.y / pitch.y).round());
        let is_on_pitch = (offset.x - right * pitch.x).hypot(offset.y - up * pitch.y) <= OFF_PITCH_MM;
        let (mut stay, mut go, mut step) = (homes[from], homes[to], (-up as i64, right as i64));
        if blocks[stay.0].len() < blocks[go.0].len() {
            (stay, go, step) = (go, stay, (-step.0, -step.1));
        }
        let moved = |(row, column): Place| (row - go.1.0 + stay.1.0 + step.0, column - go.1.1 + stay.1.1 + step.1);
        if !is_on_pitch || stay.0 == go.0 || blocks[go.0].keys().any(|&it| blocks[stay.0].contains_key(&moved(it))) {
            continue;
        }
        for (place, index) in std::mem::take(&mut blocks[go.0]) {
            blocks[stay.0].insert(moved(place), index);
            homes[index] = (stay.0, moved(place));
        }
    }
    blocks.retain(|block| block.len() > 1);
    blocks.sort_by_key(|block| block.values().copied().min());
    blocks
}

/// The first and last row and column.
fn extent(block: &Block) -> (Place, Place) {
    let widened = |(low, high): (Place, Place), &(row, column): &Place| {
        ((low.0.min(row), low.1.min(column)), (high.0.max(row), high.1.max(column)))
    };
    block.keys().fold(((i64::MAX, i64::MAX), (i64::MIN, i64::MIN)), widened)
}

/// If the block's pages are numbered evenly, puts those that no line leads to where their numbers say.
fn fill(block: &mut Block, placed: &mut HashSet<usize>, count: usize) {
    let step = |(down, right): Place| {
        let next = |(&(row, column), &index): (&Place, &usize)| {
            Some(*block.get(&(row + down, column + right))? as i64 - index as i64)
        };
        block.iter().find_map(next).unwrap_or(0)
    };
    let (down, right) = (step((1, 0)), step((0, 1)));
    let Some((&origin, &first)) = block.first_key_value() else { return };
    let expected = |(row, column): Place| first as i64 + (row - origin.0) * down + (column - origin.1) * right;
    if block.iter().any(|(&place, &index)| expected(place) != index as i64) {
        return;
    }
    let (low, high) = extent(block);
    for place in (low.0..=high.0).flat_map(|row| (low.1..=high.1).map(move |column| (row, column))) {
        if let Some(index) = usize::try_from(expected(place)).ok().filter(|&index| index < count)
            && placed.insert(index)
        {
            block.insert(place, index);
        }
    }
}

/// The blocks one below the other, row by row, and the number of columns.
fn stacked(blocks: &[Block]) -> (Vec<Option<usize>>, i64) {
    let columns = blocks.iter().map(extent).map(|(low, high)| high.1 - low.1 + 1).max().unwrap_or(1);
    let mut places = Vec::new();
    for (block, (low, high)) in blocks.iter().map(|block| (block, extent(block))) {
        let grid = (low.0..=high.0).flat_map(|row| (low.1..low.1 + columns).map(move |column| (row, column)));
        places.extend(grid.take(Tiles::MOST.saturating_sub(places.len())).map(|place| block.get(&place).copied()));
    }
    (places, columns)
}
