//! Tells the user what a new reading of a file has changed.

use crate::model::{Warning, WarningKind, distinct};

/// Longer lists of pieces are cut short in a warning.
const MOST_NAMES: usize = 8;

/// The names of the pieces that the new reading did something to.
#[derive(Default)]
pub(super) struct Changes {
    pub new: Vec<String>,
    pub new_sizes: Vec<String>,
    pub gone: Vec<String>,
    pub deleted: Vec<String>,
    pub renamed: Vec<String>,
    pub recut: Vec<String>,
    pub redrawn: Vec<String>,
    pub overruled: Vec<String>,
}

impl Changes {
    pub fn warnings(&self) -> Vec<Warning> {
        let all = [
            listing("these pieces are new", &self.new),
            listing("these sizes are new, and have the rules of the others", &self.new_sizes),
            listing("these pieces stay deleted", &self.deleted),
            listing("these pieces have other names", &self.renamed),
            listing("these pieces have other materials or quantities", &self.recut),
            listing("these pieces are no longer read, and get their rules back if they return", &self.gone),
            listing("these pieces have changed, so check the markers and match points that hold them", &self.redrawn),
            listing("these pieces keep the materials and quantities that you set, not the file's", &self.overruled),
        ];
        all.into_iter().flatten().collect()
    }
}

pub(super) fn listing(heading: &str, names: &[String]) -> Option<Warning> {
    let names = distinct(names.iter().map(String::as_str));
    let (shown, rest) = names.split_at(names.len().min(MOST_NAMES));
    let more = if rest.is_empty() { String::new() } else { format!(" and {} more", rest.len()) };
    (!names.is_empty()).then(|| WarningKind::Changed.warning(format!("{heading}: {}{more}", shown.join(", "))))
}
