//! Everything that a panel, a menu or a key can ask for. Panels only read the workspace; the application carries these
//! out at the end of the frame.

use std::path::PathBuf;
use std::sync::Arc;

use super::preferences::Preferences;
use super::tab::Tab;
use crate::export::Format;
use crate::geometry::Point;
use crate::import::Sample;
use crate::model::{Edit, LayId, Marker, Material, StyleId, Unit};
use crate::opus::PartitionChoice;
use crate::pipeline::Settings;
use crate::tsp::Solver;

/// What the panels have asked for so far in this frame.
pub(super) type Commands = Vec<Command>;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Command {
    File(FileCommand),
    Edit(Edit),
    /// All of these, or none.
    Edits(Vec<Edit>),
    /// And shows it.
    AddLay(Material),
    Undo,
    Redo,

    NestOrStop,
    NestAllLays,
    Continue,
    SetSettings(Box<Settings>),
    /// Packs this partition alone, and shows what Opus Incertum makes of it.
    ChoosePartition(PartitionChoice),
    /// The same, and refines the result.
    NestFromPartition(PartitionChoice),
    NestWithSolver(Solver),
    /// Goes back to the run of this number.
    RestoreRun(usize),
    CompareRun(usize),

    /// Copies, by their numbers among the job's.
    Select(Vec<usize>),
    Handle(Handling),

    ShowLay(LayId),
    Show(Tab),
    ShowParameters(bool),
    ShowTimeline(bool),
    SetPreferences(Preferences),
    Fit,
    PlayOrPause,
    Step(i8),
    /// To this frame of the replay.
    Seek(usize),
    SetPlaybackSpeed(f64),
    Live,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum FileCommand {
    Open,
    Add,
    OpenRecent(PathBuf),
    OpenSample(Sample),
    ReviewImport(StyleId),
    ReadInUnit(StyleId, Unit),
    /// Reads every style's file again, as it was read before.
    Reload,
    ReplaceFile(StyleId),
    Save,
    SaveAs,
    Export(Format),
    ExportEveryLay(Format),
    /// With the circuit as OpenQASM.
    ExportCircuit(String),
    Help,
    Quit,
}

/// What can be done by hand to the selected pieces.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Handling {
    Turn,
    /// Counter-clockwise for 1, clockwise for -1.
    Tilt(f64),
    Flip,
    /// Or unpins them, if all are pinned.
    Pin,
    Nudge(Point),
    Slide(Point),
    /// From the marker as it was when the drag began, so that snapping to a repeat does not add up.
    Drag {
        origin: Arc<Marker>,
        by: Point,
    },
}

impl From<FileCommand> for Command {
    fn from(command: FileCommand) -> Self {
        Self::File(command)
    }
}

impl From<Edit> for Command {
    fn from(edit: Edit) -> Self {
        Self::Edit(edit)
    }
}
