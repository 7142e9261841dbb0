//! Everything that a panel, a menu or a key can ask for. Panels only read the workspace; the application carries these
//! out at the end of the frame.

use std::path::PathBuf;

use super::preferences::Preferences;
use super::sweep::Plan;
use super::tab::{Tab, Tool};
use crate::export::plan::PlanFormat;
use crate::export::{Format, Machine};
use crate::geometry::Point;
use crate::import::Sample;
use crate::model::{
    Aim, Choice, Correction, Cut, Edit, Error, FabricId, LayId, Material, PieceCopy, PieceId, Project, QuestionKind,
    StyleId, Unit,
};
use crate::opus::PartitionChoice;
use crate::pipeline::{Settings, Stage};
use crate::project::{
    NewRectangle, edits_to_add, edits_to_correct, edits_to_cut, edits_to_delete, edits_to_duplicate, edits_to_take_back,
};
use crate::tsp::Solver;

/// What the panels have asked for so far in this frame.
pub(super) type Commands = Vec<Command>;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Command {
    File(FileCommand),
    Edit(Edit),
    /// All of these, or none.
    Edits(Vec<Edit>),
    Pieces(PieceCommand),
    /// And shows it.
    AddLay(Material),
    Undo,
    Redo,

    /// Cells that were copied from a spreadsheet, with their headings.
    PasteOrder(String),
    UseSampleOrder,
    /// Says why a panel has not done what the user asked.
    Refuse(String),
    /// Every fabric, or only this one.
    Plan(Option<FabricId>),
    /// The plan that the last planning found best in this aim.
    UseOffer(FabricId, Aim),

    /// How many the cloth of the lay on view gives.
    CountGarments,
    StopCounting,
    /// Orders those, and puts their marker on the lay.
    UseCount,

    NestOrStop,
    NestAllLays,
    Continue,
    /// Continues with all else held where it is.
    NestSelection,
    /// The same for what waits in the tray.
    PlaceTray,
    /// Ends runs at this stage while the stages are on view, so that it can be tuned.
    StopAt(Option<Stage>),
    /// Puts this stage's marker on the lay.
    UseStage(Stage),
    StartSweep(Plan),
    StopSweep,
    /// The sweep's point with this index.
    TakePoint(usize),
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
    SelectAll,
    /// Widens the selection to its garments, or to all copies of its pieces.
    SelectGarments,
    SelectAlike,
    Handle(Handling),
    /// Of the selected pieces, or of all if none is.
    CloseUp,
    Drag(Dragging),
    /// Lays it after the marker's last piece.
    PlaceFromTray(PieceCopy),
    UseTool(Tool),
    /// Ends the drag, the show, the tool or the selection: the first of these that there is.
    Escape,

    ShowLay(LayId),
    Show(Tab),
    OpenMatches(FabricId),
    OpenStock(FabricId),
    OpenMachines,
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
    /// Reads the style's file again with this answer to a question.
    Answer(StyleId, QuestionKind, Choice),
    /// Reads every style's file again, as it was read before.
    Reload,
    ReplaceFile(StyleId),
    Save,
    SaveAs,
    Export(Format),
    ExportEveryLay(Format),
    ReadOrder,
    /// With the unit that overrides the one which the files state.
    ReadStock(FabricId, Option<Unit>),
    ReadPhoto,
    /// Writes the stock that the marker on view leaves.
    KeepOffcuts,
    ExportPlan(PlanFormat),
    /// With the circuit as OpenQASM.
    ExportCircuit(String),
    /// Forgets the machine of this name, if there is one, and keeps and chooses the other.
    ReplaceMachine(String, Option<Machine>),
    Help,
    Quit,
}

/// What the piece editor asks for. Its edits are made from the project as it is by then.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum PieceCommand {
    Correct(Vec<PieceId>, Correction),
    TakeBack(PieceId, Correction),
    Cut(Vec<(PieceId, Vec<Cut>)>),
    Duplicate(Vec<PieceId>),
    Delete(Vec<PieceId>),
    Add(NewRectangle),
}

impl PieceCommand {
    pub fn edits(&self, project: &Project) -> Result<Vec<Edit>, Error> {
        match self {
            Self::Correct(pieces, step) => edits_to_correct(project, pieces, step),
            Self::TakeBack(piece, step) => edits_to_take_back(project, *piece, step),
            Self::Cut(all) => {
                Ok(all.iter().flat_map(|(piece, cuts)| edits_to_cut(project, &[*piece], |_| cuts.clone())).collect())
            }
            Self::Duplicate(pieces) => edits_to_duplicate(project, pieces, None),
            Self::Delete(pieces) => Ok(edits_to_delete(project, pieces)),
            Self::Add(rectangle) => edits_to_add(project, rectangle),
        }
    }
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
    ToTray,
}

/// Places and lengths are on the fabric.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Dragging {
    GrabSelection,
    /// With its middle at this place.
    GrabFromTray(PieceCopy, Point),
    /// From where the drag began.
    Move {
        by: Point,
        lifts: bool,
    },
    /// Lifted pieces settle into any room within this reach.
    Drop(f64),
    DropInTray,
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
