use super::KeptRun;
use crate::model::{LayId, Project};
use crate::pipeline::Settings;

pub(super) const DAMAGE_REMEDY: &str = "Open an earlier copy of the project, or import the pattern again";

/// All that a project file holds. Its markers have not been verified.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Saved {
    pub project: Project,
    pub settings: Settings,
    /// The lay that was on view or was nested last. A front starts with it unless told of another.
    pub last_lay: Option<LayId>,
    /// The oldest first.
    pub runs: Vec<KeptRun>,
}
