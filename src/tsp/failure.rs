use crate::model::{Error, Stopped};

/// Why a solver gave no path.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Failure {
    Stopped,
    Failed(Error),
}

impl From<Stopped> for Failure {
    fn from(_: Stopped) -> Self {
        Self::Stopped
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}
