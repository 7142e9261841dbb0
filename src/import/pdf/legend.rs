//! The key that shows each size's kind of line. Its samples would pass for a broken outline, and in a file with no
//! layer for each size they tell the sizes apart.

use std::rc::Rc;

use super::layers::size_of;
use super::page::Path;
use super::words::Words;
use crate::geometry::Bounds;
use crate::import::limits::Budget;
use crate::model::Error;

const SAMPLE_MM: std::ops::RangeInclusive<f64> = 8.0..=80.0;
/// From the middle of a size's name to its sample, in heights of the name.
const REACH: f64 = 5.0;
const SIZES: std::ops::RangeInclusive<usize> = 3..=100;
/// Each size has a line this long, if the key is true to the drawing.
const SHORTEST_OUTLINE_MM: f64 = 80.0;

pub(super) struct Entry {
    /// Such as "Size 36".
    name: Rc<str>,
    pub sample: Path,
}

/// Takes the level lines that stand beside a column of sizes' names, and those names.
pub(super) fn take(paths: &mut Vec<Path>, lines: &mut Vec<Words>, budget: &Budget) -> Result<Vec<Entry>, Error> {
    let is_beside = |path: &Path, name: &Words| {
        path.bounds.size().y < 1.0
            && SAMPLE_MM.contains(&path.bounds.size().x)
            && (path.bounds.centre().y - name.centre.y).abs() <= name.height
            && path.bounds.meets(around(name))
            && path.layer == name.layer
    };
    let mut names: Vec<Words> = lines.iter().filter(|line| size_of(&line.text).is_some()).cloned().collect();
    budget.compare(names.len() * (paths.len() + names.len()) / 4)?;
    names.retain(|name| paths.iter().any(|path| is_beside(path, name)));
    // A size that is written along its own outline is in no column.
    let in_column = |name: &&Words| {
        let column = || names.iter().filter(|other| (other.centre.x - name.centre.x).abs() <= 2.0 * name.height);
        SIZES.contains(&column().count()) && column().filter(|other| around(name).meets(at(other))).count() > 1
    };
    let key: Vec<&Words> = names.iter().filter(in_column).collect();
    lines.retain(|line| key.iter().all(|name| name.centre != line.centre));
    let name_of = |path: &Path| {
        let off_level = |name: &&&Words| (path.bounds.centre().y - name.centre.y).abs();
        key.iter().filter(|name| is_beside(path, name)).min_by(|a, b| off_level(a).total_cmp(&off_level(b)))
    };
    let samples = paths.extract_if(.., |path| name_of(path).is_some());
    Ok(samples.filter_map(|sample| Some(Entry { name: name_of(&sample)?.text.as_str().into(), sample })).collect())
}

fn at(name: &Words) -> Bounds {
    Bounds::of([name.centre])
}

fn around(name: &Words) -> Bounds {
    at(name).grown(REACH * name.height)
}

/// For each path, the size whose sample it is drawn like. `None` unless that tells every size from the others.
pub(super) fn sizes_by_pen(paths: &[Path], key: &[Entry]) -> Option<Vec<Option<Rc<str>>>> {
    if !SIZES.contains(&key.len()) || paths.iter().any(|path| size_of(&path.layer).is_some()) {
        return None;
    }
    // Programs stretch a dash pattern a little to fit it to its line.
    let is_near = |a: f64, b: f64| (a - b).abs() <= 0.1 * a.max(b);
    let size = |path: &Path| {
        let is_like = |Entry { sample, .. }: &&Entry| {
            path.is_stroked
                && path.ink == sample.ink
                && is_near(path.pen, sample.pen)
                && is_near(path.dash, sample.dash)
        };
        let mut like = key.iter().filter(is_like);
        like.next().filter(|first| like.all(|other| other.name == first.name)).map(|entry| entry.name.clone())
    };
    let sizes: Vec<_> = paths.iter().map(size).collect();
    let is_drawn = |entry: &Entry| {
        let mut own = paths.iter().zip(&sizes).filter(|(_, size)| size.as_ref() == Some(&entry.name));
        own.any(|(path, _)| path.reach() >= SHORTEST_OUTLINE_MM)
    };
    key.iter().all(is_drawn).then_some(sizes)
}
