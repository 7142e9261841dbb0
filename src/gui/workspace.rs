//! What every panel reads.

use std::path::PathBuf;
use std::sync::Arc;

use super::command::{Command, FileCommand};
use super::draw::Sprites;
use super::grip::Grip;
use super::messages::Messages;
use super::planner::Planner;
use super::playback::Playback;
use super::preferences::Preferences;
use super::run::Runs;
use super::show::Show;
use super::stocktaking::{Count, Stocktaking};
use super::sweep::Sweeps;
use super::tab::{Tab, Tool};
use super::wording::{Units, WindowWording};
use crate::export::Machine;
use crate::model::{Cloth, Error, Job, Lay, LayId, PieceCopy, Placement, Project, Unit};
use crate::pipeline::{Frame, Settings, Stage};
use crate::project::{CheckedMarker, Document, LayState, Machines, State};

pub(super) struct Workspace {
    pub document: Document,
    /// The lay on view. If the project has no such lay, as after an undo, its first is shown.
    pub chosen_lay: Option<LayId>,
    pub runs: Runs,
    /// The numbers of the selected copies. The first two are the pair whose no-fit function is shown.
    pub selection: Vec<usize>,
    pub grip: Option<Grip>,
    /// Where the pieces that the user has put in the tray lay.
    pub taken_off: Vec<Placement>,
    pub tool: Tool,
    pub tab: Tab,
    /// Where runs end while the stages are on view.
    pub stop_at: Option<Stage>,
    pub sweeps: Sweeps,
    pub planner: Planner,
    pub stocktaking: Stocktaking,
    /// The orders and stock that have been read, which no export may replace.
    pub side_files: Vec<PathBuf>,
    pub show: Show,
    pub shows_parameters: bool,
    pub shows_timeline: bool,
    pub playback: Playback,
    pub preferences: Preferences,
    pub machines: Machines,
    pub messages: Messages,
    pub sprites: Sprites,
    /// Stands in for the lay on view while nothing is open.
    no_lay: LayState,
}

impl Workspace {
    pub fn new(preferences: Preferences) -> Self {
        Self {
            document: Document::new(State::default()),
            chosen_lay: None,
            runs: Runs::default(),
            selection: Vec::new(),
            grip: None,
            taken_off: Vec::new(),
            tool: Tool::Move,
            tab: Tab::Marker,
            stop_at: None,
            sweeps: Sweeps::default(),
            planner: Planner::default(),
            stocktaking: Stocktaking::default(),
            side_files: Vec::new(),
            show: Show::default(),
            shows_parameters: true,
            shows_timeline: true,
            playback: Playback::default(),
            preferences,
            machines: Machines::default(),
            messages: Messages::default(),
            sprites: Sprites::default(),
            no_lay: LayState { id: LayId::default(), job: Arc::default(), copies: Ok(Arc::default()), marker: None },
        }
    }

    pub fn state(&self) -> &State {
        self.document.state()
    }

    pub fn project(&self) -> &Project {
        self.state().project()
    }

    pub fn has_pattern(&self) -> bool {
        !self.project().styles.is_empty()
    }

    pub fn settings(&self) -> &Settings {
        &self.state().settings
    }

    /// What follows from the project for the lay on view.
    pub fn shown(&self) -> &LayState {
        let chosen = self.chosen_lay.and_then(|lay| self.state().lay(lay));
        chosen.or(self.state().lays().first()).unwrap_or(&self.no_lay)
    }

    /// The lay on view, as the project holds it.
    pub fn lay(&self) -> Option<&Lay> {
        self.project().lay(self.shown().id)
    }

    pub fn job(&self) -> &Arc<Job> {
        &self.shown().job
    }

    /// Or why the lay on view cannot be nested.
    pub fn copies(&self) -> Result<&[PieceCopy], &Error> {
        self.shown().copies.as_deref()
    }

    /// Of the lay on view, valid or not.
    pub fn marker(&self) -> Option<&CheckedMarker> {
        self.shown().marker.as_ref()
    }

    /// The marker, unless a run is changing it or a replay hides it.
    pub fn editable_marker(&self) -> Option<&CheckedMarker> {
        self.marker().filter(|_| self.allows_handling())
    }

    pub fn allows_handling(&self) -> bool {
        self.copies().is_ok() && !self.is_nesting_shown_lay() && !self.is_replaying() && !self.planner.is_running()
    }

    /// Whether a run, a sweep, a planning or a count is at work.
    pub fn is_solving(&self) -> bool {
        self.stocktaking.count.as_ref().is_some_and(Count::is_running)
            || self.runs.is_running()
            || self.sweeps.is_running()
            || self.planner.is_running()
    }

    /// The stage that is being tuned.
    pub fn tuned_stage(&self) -> Option<Stage> {
        self.stop_at.filter(|_| self.tab == Tab::Stages)
    }

    /// Whether the marker's view shows the run at work, in place of a marker.
    pub fn is_watching(&self) -> bool {
        self.show.is_on() && self.is_nesting_shown_lay() && !self.is_replaying()
    }

    /// The one that exports are written for.
    pub fn machine(&self) -> Machine {
        self.machines.find(&self.preferences.machine).cloned().unwrap_or_default()
    }

    pub fn cloth(&self) -> Cloth {
        let buys_yards = self.preferences.buys_yards.unwrap_or(self.units_of(self.job()).shown == Unit::Inch);
        if buys_yards { Cloth::Yards } else { Cloth::Metres }
    }

    /// The indices of the selected copies among the placements of [`Self::editable_marker`].
    pub fn selected_placements(&self) -> Vec<usize> {
        let numbers = self.editable_marker().map_or(&[][..], CheckedMarker::numbers);
        self.selection.iter().filter_map(|copy| numbers.binary_search(copy).ok()).collect()
    }

    pub fn is_selection_pinned(&self) -> bool {
        let (selected, placements) = (self.selected_placements(), self.marker().map(|it| &it.marker().placements));
        !selected.is_empty() && placements.is_some_and(|all| selected.iter().all(|&at| self.job().is_pinned(&all[at])))
    }

    pub fn is_nesting_shown_lay(&self) -> bool {
        self.runs.running_lay() == Some(self.shown().id)
    }

    /// What the timeline can play: the latest run's frames, while the job on view is that run's.
    pub fn frames(&self) -> &[Frame] {
        if self.runs.is_of(self.job()) { self.runs.record.recording.frames() } else { &[] }
    }

    pub fn is_replaying(&self) -> bool {
        self.playback.position(self.frames().len()).is_some()
    }

    pub fn units_of(&self, job: &Job) -> Units {
        Units { job: job.unit, shown: self.preferences.unit.unwrap_or(job.unit) }
    }

    pub fn wording(&self) -> WindowWording {
        WindowWording { unit: self.preferences.unit.or(self.has_pattern().then(|| self.project().unit)) }
    }

    pub fn is_possible(&self, command: &Command) -> bool {
        match command {
            Command::File(FileCommand::Export(_)) => self.marker().is_some(),
            Command::File(FileCommand::KeepOffcuts) => self.marker().is_some_and(|it| it.breach_on_fabric().is_none()),
            Command::File(FileCommand::Add | FileCommand::Reload | FileCommand::Save | FileCommand::SaveAs)
            | Command::File(FileCommand::ReadOrder)
            | Command::UseSampleOrder
            | Command::NestOrStop => self.has_pattern(),
            Command::File(FileCommand::ExportPlan(_)) => self
                .project()
                .lays
                .iter()
                .any(|lay| lay.ratio.is_some() && !self.project().fabric_of(lay).is_in_sheets()),
            Command::Continue => self.marker().is_some() && !self.runs.is_nesting() && !self.planner.is_running(),
            Command::Undo => self.document.can_undo(),
            Command::Redo => self.document.can_redo(),
            Command::Handle(_) => !self.selected_placements().is_empty() || self.grip.is_some(),
            Command::NestSelection => !self.selected_placements().is_empty(),
            Command::PlaceTray => self.editable_marker().is_some_and(|checked| checked.breach_on_fabric().is_none()),
            Command::SelectGarments | Command::SelectAlike => !self.selection.is_empty(),
            Command::CloseUp => self.editable_marker().is_some(),
            Command::SelectAll | Command::StartSweep(_) | Command::UseTool(_) => self.copies().is_ok(),
            Command::Drag(_) | Command::PlaceFromTray(_) => self.allows_handling(),
            Command::PlayOrPause | Command::Step(_) => !self.frames().is_empty(),
            _ => true,
        }
    }
}
