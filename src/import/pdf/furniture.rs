//! What is printed on tiles to help join them: frames, marks and captions.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use super::page::{Letter, Page, Path};
use crate::geometry::Bounds;
use crate::import::lines::cell;

const LARGEST_MARK_MM: f64 = 40.0;
/// A mark reaches at least this near to the edge of its tile.
const NEAR_EDGE_MM: f64 = 1.0;

/// Takes from the pages what most of them have in the same place, and returns its lines with their pages' places in
/// the list.
pub(super) fn take_repeated(pages: &mut [Page]) -> Vec<(usize, Path)> {
    let of_path = |path: &Path| (path.shape(), cell(path.bounds.centre(), 0.73));
    let of_letter = |letter: &Letter| (letter.text.clone(), cell(letter.at, 0.37));
    let paths = pages_with(pages.iter().map(|page| page.paths.iter().map(of_path)));
    let letters = pages_with(pages.iter().map(|page| page.letters.iter().map(of_letter)));
    let total = pages.len();
    let on_most = |count: usize| count > 1 && count == total || count > 2 && 2 * count > total;
    // The sides of a long strip are the same on all of its tiles but the last.
    let is_repeated = |path: &mut Path| match paths[&of_path(path)] {
        count if path.is_closed() || path.reach() <= LARGEST_MARK_MM => on_most(count),
        count => count > 1 && count == total,
    };
    let mut taken = Vec::new();
    for (index, page) in pages.iter_mut().enumerate() {
        taken.extend(page.paths.extract_if(.., is_repeated).map(|path| (index, path)));
        page.letters.retain(|letter| !on_most(letters[&of_letter(letter)]));
    }
    taken
}

/// Takes the small closed shapes that recur on the edges of tiles and nowhere else. `cell` is what each page adds.
pub(super) fn take_marks(pages: &mut [Page], cell: Bounds) -> Vec<(usize, Path)> {
    let is_small = |path: &&Path| path.is_closed() && path.reach() <= LARGEST_MARK_MM;
    let is_on_edge = |path: &&Path| !cell.grown(-NEAR_EDGE_MM).encloses(path.bounds);
    let shapes = pages.iter().map(|page| page.paths.iter().filter(is_small));
    let on_edges = pages_with(shapes.clone().map(|paths| paths.filter(is_on_edge).map(Path::shape)));
    let inside: HashSet<u64> = shapes.flatten().filter(|path| !is_on_edge(path)).map(Path::shape).collect();
    let is_mark = |path: &mut Path| {
        is_small(&&*path) && !inside.contains(&path.shape()) && on_edges.get(&path.shape()).is_some_and(|&on| on > 2)
    };
    let mut taken = Vec::new();
    for (index, page) in pages.iter_mut().enumerate() {
        taken.extend(page.paths.extract_if(.., is_mark).map(|path| (index, path)));
    }
    taken
}

/// On how many pages each key is found.
fn pages_with<Key: Hash + Eq>(pages: impl Iterator<Item = impl Iterator<Item = Key>>) -> HashMap<Key, usize> {
    let mut counts = HashMap::new();
    for key in pages.flat_map(HashSet::<Key>::from_iter) {
        *counts.entry(key).or_default() += 1;
    }
    counts
}
