//! The key that shows each size's kind of line. Its samples lie close together, and would pass for a broken outline.

use super::layers::size_of;
use super::page::Path;
use super::words::Words;
use crate::geometry::Bounds;
use crate::import::limits::Budget;
use crate::model::Error;

const SAMPLE_MM: std::ops::RangeInclusive<f64> = 8.0..=80.0;
/// From the middle of a size's name to its sample, in heights of the name.
const REACH: f64 = 5.0;
const FEWEST_SIZES: usize = 3;

/// Takes the level lines that stand beside the names of sizes, and those names.
pub(super) fn take(paths: &mut Vec<Path>, lines: &mut Vec<Words>, budget: &Budget) -> Result<Vec<Path>, Error> {
    let is_sample = |path: &Path| path.bounds.size().y < 1.0 && SAMPLE_MM.contains(&path.bounds.size().x);
    let is_beside = |path: &Path, name: &Words| {
        (path.bounds.centre().y - name.centre.y).abs() <= name.height
            && path.bounds.meets(Bounds::of([name.centre]).grown(REACH * name.height))
    };
    let samples: Vec<&Path> = paths.iter().filter(|path| is_sample(path)).collect();
    let mut names: Vec<Words> = lines.iter().filter(|line| size_of(&line.text).is_some()).cloned().collect();
    budget.compare(names.len() * (2 * samples.len() + names.len() + lines.len()))?;
    names.retain(|name| samples.iter().any(|sample| is_beside(sample, name)));
    // A key is a column. A size that is written along its own outline is not in one.
    let in_column = |name: &&Words| {
        let near = Bounds::of([name.centre]).grown(REACH * name.height);
        let is_in_line = |other: &&Words| (other.centre.x - name.centre.x).abs() <= 2.0 * name.height;
        let column = || names.iter().filter(is_in_line);
        column().count() >= FEWEST_SIZES && column().filter(|other| near.meets(Bounds::of([other.centre]))).count() > 1
    };
    let key: Vec<&Words> = names.iter().filter(in_column).collect();
    lines.retain(|line| key.iter().all(|name| name.centre != line.centre));
    let is_in_key = |path: &mut Path| {
        is_sample(path) && !path.is_closed() && key.iter().any(|name| is_beside(path, name) && name.layer == path.layer)
    };
    Ok(paths.extract_if(.., is_in_key).collect())
}
