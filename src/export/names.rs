//! File names for the markers of several lays, and for their sheets.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::Format;
use crate::model::{Job, Marker, Warning, WarningKind};

/// For each job a word made from its material and its lay that is safe in a file's name and unlike the others.
pub(crate) fn lay_tags<'a>(jobs: impl IntoIterator<Item = &'a Job>) -> Vec<String> {
    let mut taken = HashSet::new();
    let tag = |job: &Job| {
        let letters = job.fabric.name.as_deref().unwrap_or(job.fabric.material.word()).chars().take(40);
        let mut word: String = letters.map(|c| if c.is_alphanumeric() { c } else { '_' }).collect();
        if let Some(lay) = job.lay_number {
            word += &format!("-lay-{}", lay.0);
        }
        let mut candidates = std::iter::once(word.clone()).chain((2..).map(|number| format!("{word}-{number}")));
        // Many file systems ignore letter case.
        candidates.find(|candidate| taken.insert(candidate.to_lowercase())).unwrap_or_default()
    };
    jobs.into_iter().map(tag).collect()
}

/// The path itself, or one for each sheet if there are several and the format has no pages.
pub(crate) fn paths_for(job: &Job, marker: &Marker, format: Format, path: &Path) -> Vec<PathBuf> {
    let sheets = marker.used_sheets(job).len();
    if sheets < 2 || format == Format::Json || format.extension().ends_with("pdf") {
        return vec![path.to_owned()];
    }
    (1..=sheets).map(|number| of_sheet(path, number)).collect()
}

/// Says so if an earlier export under this path has left files that could be cut with the ones just written.
pub(crate) fn stale_sheets(path: &Path, written: usize) -> Option<Warning> {
    let name = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let first = if written > 1 { written + 1 } else { 1 };
    let sheets = Vec::from_iter((first..).map(|number| of_sheet(path, number)).take_while(|sheet| sheet.is_file()));
    let mut names = Vec::from_iter((written > 1 && path.is_file()).then(|| name(path)));
    match sheets.as_slice() {
        [] => {}
        [only] => names.push(name(only)),
        [first, .., last] => names.push(format!("{} to {}", name(first), name(last))),
    }
    let text = format!("left from an earlier export, and no part of this marker: {}", names.join(", "));
    (!names.is_empty()).then(|| WarningKind::Doubtful.warning(text))
}

fn of_sheet(path: &Path, number: usize) -> PathBuf {
    tagged(path, &format!("sheet-{number}"))
}

/// `polo.a4.pdf` with the tag `Lining` is `polo-Lining.a4.pdf`.
pub(crate) fn tagged(path: &Path, tag: &str) -> PathBuf {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let ending =
        Format::with_ending(path).map_or(path.extension().unwrap_or_default().len(), |(_, ending)| ending.len());
    let (stem, ending) = name.split_at_checked(name.len().saturating_sub(ending + 1)).unwrap_or((&name, ""));
    path.with_file_name(format!("{stem}-{tag}{ending}"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Material;

    #[test]
    fn all_the_sheets_of_an_earlier_export_are_named() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("m.svg");
        (1..=5).for_each(|number| std::fs::write(of_sheet(&path, number), "").unwrap());
        assert!(stale_sheets(&path, 2).unwrap().to_string().ends_with(": m-sheet-3.svg to m-sheet-5.svg"));
        assert_eq!(stale_sheets(&path, 5), None);
    }

    #[test]
    fn a_material_cannot_leave_the_folder_or_take_anothers_file() {
        let job = |material: &str| {
            let mut job = Job::default();
            job.fabric.material = Material::Named(material.into());
            job
        };
        let tags = lay_tags(&["../a", "a/b", "A:B", "里料"].map(job));
        assert_eq!(tags, ["___a", "a_b", "A_B-2", "里料"]);
        assert_eq!(tagged(Path::new("out/polo.A4.pdf"), "x"), Path::new("out/polo-x.A4.pdf"));
        assert_eq!(tagged(Path::new("polo.v2.ron"), "x"), Path::new("polo.v2-x.ron"));
    }
}
