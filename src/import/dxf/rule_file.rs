//! How the reader gets at a pattern's grade rule table without knowing of files.

use crate::model::Error;

/// A grade rule table on disk.
pub(in crate::import) struct RuleFile {
    pub name: String,
    pub bytes: Result<Vec<u8>, Error>,
}

/// Looks for a pattern's grade rule table, given the name that the pattern has for it.
pub(in crate::import) type FindRules<'a> = &'a dyn Fn(Option<&str>) -> Option<RuleFile>;
