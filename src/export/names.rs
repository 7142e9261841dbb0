//! File names for the markers of several materials.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::Format;
use crate::model::{Job, MaterialChoice};

/// For each job a word made from its material that is safe in a file's name and unlike the others.
pub(crate) fn material_tags(jobs: &[Job]) -> Vec<String> {
    let mut taken = HashSet::new();
    let tag = |job: &Job| {
        let material = if let MaterialChoice::Only(material) = &job.order.material { material } else { "all" };
        let word: String = material.chars().take(40).map(|c| if c.is_alphanumeric() { c } else { '_' }).collect();
        let mut candidates = std::iter::once(word.clone()).chain((2..).map(|number| format!("{word}-{number}")));
        // Many file systems ignore letter case.
        candidates.find(|candidate| taken.insert(candidate.to_lowercase())).unwrap_or_default()
    };
    jobs.iter().map(tag).collect()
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
    use crate::model::testing::job_of;

    #[test]
    fn a_material_cannot_leave_the_folder_or_take_anothers_file() {
        let job = |material: &str| {
            let mut job = job_of(Vec::new(), 1.0);
            job.order.material = MaterialChoice::Only(material.into());
            job
        };
        let tags = material_tags(&["../a", "a/b", "A:B", "里料"].map(job));
        assert_eq!(tags, ["___a", "a_b", "A_B-2", "里料"]);
        assert_eq!(tagged(Path::new("out/polo.A4.pdf"), "x"), Path::new("out/polo-x.A4.pdf"));
        assert_eq!(tagged(Path::new("polo.v2.ron"), "x"), Path::new("polo.v2-x.ron"));
    }
}
