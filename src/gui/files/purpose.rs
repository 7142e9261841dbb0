//! Why the user is asked for a path.

use std::path::{Path, PathBuf};

use crate::export::Format;
use crate::export::plan::{Paperwork, PlanFormat};
use crate::gui::opened::Opened;
use crate::gui::workspace::Workspace;
use crate::import;
use crate::model::{FabricId, LayId, StyleId, Unit};
use crate::project::{self, CheckedMarker};

pub(super) enum Purpose {
    Open,
    Add,
    /// Another file for this style.
    Replace(StyleId),
    /// With what to do once the project is saved.
    Save(Option<Departure>),
    Export(Format, Vec<CheckedMarker>),
    Order,
    Stock(FabricId, Option<Unit>),
    Photo,
    Offcuts(LayId),
    Plan(PlanFormat, Box<Paperwork>),
    Circuit(String),
    /// The version, the system and the log, for a user to send with a complaint.
    Report,
}

/// What would lose the open document.
pub(super) enum Departure {
    Open(Box<Opened>),
    Quit,
}

impl Purpose {
    pub fn title(&self) -> String {
        match self {
            Self::Open => "Open a pattern or a project".to_owned(),
            Self::Add => "Add patterns to this project".to_owned(),
            Self::Replace(_) => "Choose the pattern file to read in its place".to_owned(),
            Self::Save(_) => "Save the project".to_owned(),
            Self::Export(format, _) => format!("Export as {}", format.title()),
            Self::Order => "Read an order".to_owned(),
            Self::Stock(..) => "Add the outlines of a file to the stock".to_owned(),
            Self::Photo => "Open a photograph of the cloth".to_owned(),
            Self::Offcuts(_) => "Keep the stock that is left".to_owned(),
            Self::Plan(..) => "Export the cut plan".to_owned(),
            Self::Circuit(_) => "Export the circuit as OpenQASM 3".to_owned(),
            Self::Report => "Save a report".to_owned(),
        }
    }

    pub fn extensions(&self) -> Vec<&'static str> {
        match self {
            Self::Open => [import::EXTENSIONS, &[project::EXTENSION]].concat(),
            Self::Add | Self::Replace(_) => import::EXTENSIONS.to_vec(),
            Self::Save(_) => vec![project::EXTENSION],
            Self::Export(format, _) => format.endings().iter().filter_map(|ending| ending.rsplit('.').next()).collect(),
            Self::Order => import::ORDER_EXTENSIONS.to_vec(),
            Self::Stock(..) => import::STOCK_EXTENSIONS.to_vec(),
            Self::Photo => vec!["jpg", "jpeg", "png"],
            Self::Offcuts(_) => vec!["json"],
            Self::Plan(format, _) => vec![format.extension()],
            Self::Circuit(_) => vec!["qasm"],
            Self::Report => vec!["txt"],
        }
    }

    pub fn writes(&self) -> bool {
        !matches!(self, Self::Open | Self::Add | Self::Replace(_) | Self::Order | Self::Stock(..) | Self::Photo)
    }

    pub fn takes(&self, path: &Path) -> bool {
        let extension = path.extension().unwrap_or_default();
        self.extensions().iter().any(|known| extension.eq_ignore_ascii_case(known))
    }

    /// A file to write gets its format's extension after any other that its name seems to have.
    pub fn completed(&self, mut path: PathBuf) -> PathBuf {
        if self.writes() && !self.takes(&path) {
            path.add_extension(self.extensions()[0]);
        }
        path
    }

    pub fn suggested_name(&self, workspace: &Workspace) -> String {
        let saved_as = workspace.document.path.as_deref().and_then(Path::file_stem);
        let stem = saved_as.map_or_else(|| workspace.project().name(), |stem| stem.to_string_lossy().into_owned());
        let name = match self {
            Self::Open | Self::Add | Self::Replace(_) | Self::Order | Self::Stock(..) | Self::Photo => {
                return String::new();
            }
            Self::Offcuts(_) => format!("{stem} offcuts"),
            Self::Save(_) => stem,
            Self::Export(_, markers) if markers.len() == 1 && workspace.project().lays.len() > 1 => {
                format!("{stem} {} marker", crate::gui::wording::lay_title(markers[0].job()))
            }
            Self::Export(..) => format!("{stem} marker"),
            Self::Plan(..) => format!("{stem} cut plan"),
            Self::Circuit(_) => format!("{stem} circuit"),
            Self::Report => "Incertum report".to_owned(),
        };
        let is_forbidden = |letter: char| letter.is_control() || r#"/\:*?"<>|"#.contains(letter);
        let ending = if let Self::Export(format, _) = self { format.extension() } else { self.extensions()[0] };
        format!("{}.{ending}", name.replace(is_forbidden, "_"))
    }
}
