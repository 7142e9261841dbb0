//! Everything that a menu, a button or a shortcut can ask for.

use std::path::PathBuf;

use egui::{Context, Key, KeyboardShortcut, Modifiers};

use super::app::App;
use super::files::Purpose;
use super::run::Goal;
use super::tabs::Tab;
use super::workspace::Workspace;
use crate::export::Format;
use crate::import::Sample;
use crate::model::Unit;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Command {
    Open,
    Add,
    OpenRecent(PathBuf),
    OpenSample(Sample),
    ReviewImport,
    ReadInUnit(Unit),
    Save,
    SaveAs,
    Export(Format),
    ExportEveryMaterial(Format),
    /// With the circuit as OpenQASM.
    ExportCircuit(String),
    Quit,
    Undo,
    Redo,
    NestOrStop,
    NestAllMaterials,
    Continue,
    Show(Tab),
    Fit,
    PlayOrPause,
    Step(i8),
    Live,
    Help,
}

const CONTROL: Modifiers = Modifiers::COMMAND;
const CONTROL_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

/// One with Shift comes before its twin without, which would match too.
const SHORTCUTS: [(Modifiers, Key, Command); 24] = [
    (CONTROL_SHIFT, Key::O, Command::Add),
    (CONTROL, Key::O, Command::Open),
    (CONTROL_SHIFT, Key::S, Command::SaveAs),
    (CONTROL, Key::S, Command::Save),
    (CONTROL_SHIFT, Key::E, Command::Export(Format::Png)),
    (CONTROL, Key::E, Command::Export(Format::Svg)),
    (CONTROL, Key::Q, Command::Quit),
    (CONTROL_SHIFT, Key::Z, Command::Redo),
    (CONTROL, Key::Y, Command::Redo),
    (CONTROL, Key::Z, Command::Undo),
    (CONTROL_SHIFT, Key::Enter, Command::Continue),
    (CONTROL, Key::Enter, Command::NestOrStop),
    (CONTROL, Key::Num1, Command::Show(Tab::Marker)),
    (CONTROL, Key::Num2, Command::Show(Tab::NoFit)),
    (CONTROL, Key::Num3, Command::Show(Tab::Distances)),
    (CONTROL, Key::Num4, Command::Show(Tab::Dendrogram)),
    (CONTROL, Key::Num5, Command::Show(Tab::Clusters)),
    (CONTROL, Key::Num6, Command::Show(Tab::Solver)),
    (CONTROL, Key::Num7, Command::Show(Tab::Compare)),
    (Modifiers::NONE, Key::F, Command::Fit),
    (Modifiers::NONE, Key::Space, Command::PlayOrPause),
    (Modifiers::NONE, Key::ArrowLeft, Command::Step(-1)),
    (Modifiers::NONE, Key::ArrowRight, Command::Step(1)),
    (Modifiers::NONE, Key::L, Command::Live),
];

/// None fires while the user types, and bare keys belong to whichever control has the focus.
pub(super) fn pressed_shortcut(context: &Context) -> Option<Command> {
    if context.text_edit_focused() {
        return None;
    }
    let has_focus = context.memory(|memory| memory.focused().is_some());
    let mut live = SHORTCUTS.into_iter().filter(|(modifiers, ..)| modifiers.any() || !has_focus);
    live.find(|&(modifiers, key, _)| context.input_mut(|input| input.consume_key(modifiers, key))).map(|found| found.2)
}

impl Command {
    /// As the user's system writes it; empty if there is none.
    pub fn shortcut_text(&self, context: &Context) -> String {
        let found = SHORTCUTS.into_iter().find(|(.., command)| command == self);
        let shortcut = found.map(|(modifiers, key, _)| KeyboardShortcut::new(modifiers, key));
        shortcut.map(|shortcut| context.format_shortcut(&shortcut)).unwrap_or_default()
    }

    pub fn is_possible(&self, workspace: &Workspace) -> bool {
        let (document, runs) = (&workspace.document, &workspace.runs);
        match self {
            Self::Export(_) => document.state().marker().is_some(),
            Self::Continue => document.state().marker().is_some() && !runs.is_running(),
            Self::ReviewImport | Self::ReadInUnit(_) => document.state().origin.is_some(),
            Self::Add | Self::Save | Self::SaveAs | Self::NestOrStop => !document.job().pieces.is_empty(),
            Self::Undo => document.can_undo(),
            Self::Redo => document.can_redo(),
            Self::PlayOrPause | Self::Step(_) => !workspace.frames().is_empty(),
            _ => true,
        }
    }

    pub fn carry_out(self, app: &mut App, context: &Context) {
        let App { workspace, files, tabs, .. } = app;
        if !self.is_possible(workspace) {
            return;
        }
        match self {
            Self::Open => files.ask_for_path(Purpose::Open, workspace),
            Self::Add => files.ask_for_path(Purpose::Add, workspace),
            Self::OpenRecent(path) => files.open(vec![path], workspace),
            Self::OpenSample(sample) => files.open_sample(sample),
            Self::ReviewImport => files.import_again(None, workspace),
            Self::ReadInUnit(unit) => files.import_again(Some(unit), workspace),
            Self::Save => files.save(None, workspace),
            Self::SaveAs => files.ask_for_path(Purpose::Save(None), workspace),
            Self::Export(format) => files.export(format, vec![workspace.document.state().marker().cloned()], workspace),
            Self::ExportEveryMaterial(format) => {
                files.export(format, workspace.document.state().markers_by_material(), workspace)
            }
            Self::NestAllMaterials => workspace.nest_all_materials(),
            Self::ExportCircuit(qasm) => files.ask_for_path(Purpose::Circuit(qasm), workspace),
            Self::Quit => files.quit(context, workspace),
            Self::Help => files.show_help(),
            Self::Undo => {
                workspace.turn_to_document();
                workspace.document.undo();
            }
            Self::Redo => {
                workspace.turn_to_document();
                workspace.document.redo();
            }
            Self::NestOrStop if workspace.runs.is_running() => workspace.stop(),
            Self::NestOrStop => {
                // That view says what stands in the way.
                workspace.tab = if workspace.document.copies().is_ok() { workspace.tab } else { Tab::Marker };
                workspace.start(Goal::Afresh);
            }
            Self::Continue => workspace.start(Goal::Continue),
            Self::Show(tab) => workspace.tab = tab,
            Self::Fit => tabs.marker.camera.fit(),
            Self::PlayOrPause => {
                workspace.tab = Tab::Marker;
                workspace.playback.play_or_pause(&workspace.runs.record.recording);
            }
            Self::Step(by) => {
                workspace.tab = Tab::Marker;
                workspace.playback.step(by, &workspace.runs.record.recording);
            }
            Self::Live => workspace.playback.go_live(),
        }
    }
}
