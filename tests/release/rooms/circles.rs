//! Finds the groups of files that all depend on each other: the strongly connected components.

use std::collections::{BTreeMap, BTreeSet};

/// For a file and another, the items of the second that the first names.
pub type Dependencies<'a> = BTreeMap<(&'a str, &'a str), BTreeSet<&'a str>>;

/// A text for each circle, with a line for each dependency within it.
pub fn describe(dependencies: &Dependencies) -> Vec<String> {
    let files: BTreeSet<&str> = dependencies.keys().map(|&(from, _)| from).collect();
    let reach: BTreeMap<&str, _> = files.iter().map(|&file| (file, reached_from(file, dependencies))).collect();
    let circle_of = |file: &str| -> BTreeSet<&str> {
        files.iter().copied().filter(|other| reach[file].contains(other) && reach[other].contains(file)).collect()
    };
    let circles: BTreeSet<_> = files.iter().map(|file| circle_of(file)).filter(|circle| !circle.is_empty()).collect();
    circles.iter().map(|circle| describe_one(circle, dependencies)).collect()
}

fn reached_from<'a>(start: &'a str, dependencies: &Dependencies<'a>) -> BTreeSet<&'a str> {
    let (mut reached, mut waiting) = (BTreeSet::new(), vec![start]);
    while let Some(file) = waiting.pop() {
        for &(from, to) in dependencies.keys() {
            if from == file && reached.insert(to) {
                waiting.push(to);
            }
        }
    }
    reached
}

fn describe_one(circle: &BTreeSet<&str>, dependencies: &Dependencies) -> String {
    let mut text = format!("A circle of {} files:\n", circle.len());
    for ((from, to), names) in dependencies {
        if circle.contains(from) && circle.contains(to) {
            text += &format!("  {from} -> {to}: {}\n", Vec::from_iter(names.iter().copied()).join(", "));
        }
    }
    text
}
