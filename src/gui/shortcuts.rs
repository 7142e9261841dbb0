//! The keys that stand for commands.

use egui::{Context, Event, Key, KeyboardShortcut, Modifiers};

use super::command::{Command, FileCommand};
use super::tab::Tab;
use crate::export::Format;

const CONTROL: Modifiers = Modifiers::COMMAND;
const CONTROL_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

/// One with Shift comes before its twin without, which would match too.
const SHORTCUTS: [(Modifiers, Key, Command); 34] = [
    (CONTROL_SHIFT, Key::O, Command::File(FileCommand::Add)),
    (CONTROL, Key::O, Command::File(FileCommand::Open)),
    (CONTROL_SHIFT, Key::S, Command::File(FileCommand::SaveAs)),
    (CONTROL, Key::S, Command::File(FileCommand::Save)),
    (CONTROL_SHIFT, Key::E, Command::File(FileCommand::Export(Format::Png))),
    (CONTROL, Key::E, Command::File(FileCommand::Export(Format::Svg))),
    (CONTROL, Key::Q, Command::File(FileCommand::Quit)),
    (CONTROL, Key::R, Command::File(FileCommand::Reload)),
    (CONTROL_SHIFT, Key::Z, Command::Redo),
    (CONTROL, Key::Y, Command::Redo),
    (CONTROL, Key::Z, Command::Undo),
    (CONTROL_SHIFT, Key::Enter, Command::Continue),
    (CONTROL, Key::Enter, Command::NestOrStop),
    (Modifiers::NONE, Key::F5, Command::Show(Tab::Pieces)),
    (Modifiers::NONE, Key::F6, Command::Show(Tab::Fabrics)),
    (Modifiers::NONE, Key::F7, Command::Show(Tab::Marker)),
    (Modifiers::NONE, Key::F8, Command::Show(Tab::Output)),
    (Modifiers::NONE, Key::F9, Command::Show(Tab::Plan)),
    (CONTROL, Key::Num1, Command::Show(Tab::Marker)),
    (CONTROL, Key::Num2, Command::Show(Tab::NoFit)),
    (CONTROL, Key::Num3, Command::Show(Tab::Distances)),
    (CONTROL, Key::Num4, Command::Show(Tab::Dendrogram)),
    (CONTROL, Key::Num5, Command::Show(Tab::Clusters)),
    (CONTROL, Key::Num6, Command::Show(Tab::Solver)),
    (CONTROL, Key::Num7, Command::Show(Tab::Compare)),
    (CONTROL, Key::Num8, Command::Show(Tab::Stages)),
    (CONTROL, Key::Num9, Command::Show(Tab::Sweep)),
    (Modifiers::NONE, Key::F1, Command::File(FileCommand::Help)),
    (Modifiers::ALT, Key::H, Command::File(FileCommand::Help)),
    (Modifiers::NONE, Key::F, Command::Fit),
    (Modifiers::NONE, Key::Space, Command::PlayOrPause),
    (Modifiers::NONE, Key::ArrowLeft, Command::Step(-1)),
    (Modifiers::NONE, Key::ArrowRight, Command::Step(1)),
    (Modifiers::NONE, Key::L, Command::Live),
];

/// None fires while the user types, and bare letters and arrows belong to whichever control has the focus.
pub(super) fn pressed_shortcut(context: &Context) -> Option<Command> {
    if context.text_edit_focused() {
        return None;
    }
    let has_focus = context.memory(|memory| memory.focused().is_some());
    let mut live = SHORTCUTS
        .into_iter()
        .filter(|(modifiers, key, _)| modifiers.any() || (Key::F1..=Key::F9).contains(key) || !has_focus);
    live.find(|&(modifiers, key, _)| take_key(context, modifiers, key)).map(|found| found.2)
}

/// Whether the key was pressed. egui would overlook Alt, which belongs to the menus.
pub(super) fn take_key(context: &Context, modifiers: Modifiers, key: Key) -> bool {
    let has_alt =
        |event: &Event| matches!(event, Event::Key { key: pressed, modifiers, .. } if *pressed == key && modifiers.alt);
    context.input_mut(|input| (modifiers.alt || !input.events.iter().any(has_alt)) && input.consume_key(modifiers, key))
}

/// As the user's system writes it; empty if the command has none.
pub(super) fn shortcut_text(command: &Command, context: &Context) -> String {
    let found = SHORTCUTS.into_iter().find(|(.., known)| known == command);
    let shortcut = found.map(|(modifiers, key, _)| KeyboardShortcut::new(modifiers, key));
    shortcut.map(|shortcut| context.format_shortcut(&shortcut)).unwrap_or_default()
}
