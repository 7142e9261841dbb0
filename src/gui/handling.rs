//! The keys, buttons and menu items that act on the pieces of the marker.

use egui::{Button, Context, Key, KeyboardShortcut, Modifiers, Ui};

use super::command::{Command, Commands, Handling};
use super::shortcuts::take_key;
use super::tab::{Tab, Tool};
use super::widgets::menu_item_ui;
use super::workspace::Workspace;
use crate::geometry::point;

/// With less, in points, the buttons that the menu repeats are left out.
const ROOM_FOR_BUTTONS: f32 = 150.0;
const NONE: Modifiers = Modifiers::NONE;

/// One with Shift comes before its twin without, which would match too.
const KEYS: [(Modifiers, Key, Command); 20] = [
    (Modifiers::SHIFT, Key::ArrowLeft, Command::Handle(Handling::Slide(point(-1.0, 0.0)))),
    (Modifiers::SHIFT, Key::ArrowRight, Command::Handle(Handling::Slide(point(1.0, 0.0)))),
    (Modifiers::SHIFT, Key::ArrowUp, Command::Handle(Handling::Slide(point(0.0, 1.0)))),
    (Modifiers::SHIFT, Key::ArrowDown, Command::Handle(Handling::Slide(point(0.0, -1.0)))),
    (NONE, Key::ArrowLeft, Command::Handle(Handling::Nudge(point(-1.0, 0.0)))),
    (NONE, Key::ArrowRight, Command::Handle(Handling::Nudge(point(1.0, 0.0)))),
    (NONE, Key::ArrowUp, Command::Handle(Handling::Nudge(point(0.0, 1.0)))),
    (NONE, Key::ArrowDown, Command::Handle(Handling::Nudge(point(0.0, -1.0)))),
    (NONE, Key::R, Command::Handle(Handling::Turn)),
    (Modifiers::SHIFT, Key::T, Command::Handle(Handling::Tilt(-1.0))),
    (NONE, Key::T, Command::Handle(Handling::Tilt(1.0))),
    (NONE, Key::X, Command::Handle(Handling::Flip)),
    (NONE, Key::P, Command::Handle(Handling::Pin)),
    (NONE, Key::Delete, Command::Handle(Handling::ToTray)),
    (NONE, Key::Backspace, Command::Handle(Handling::ToTray)),
    (NONE, Key::G, Command::SelectGarments),
    (Modifiers::COMMAND, Key::A, Command::SelectAll),
    (NONE, Key::C, Command::CloseUp),
    (NONE, Key::N, Command::NestSelection),
    (NONE, Key::M, Command::UseTool(Tool::Measure)),
];

/// These keys come before the shortcuts, so the arrows step the replay only while nothing is selected.
pub(super) fn take_keys(context: &Context, workspace: &Workspace, commands: &mut Commands) {
    let (has_focus, is_menu_open) =
        (context.memory(|memory| memory.focused().is_some()), egui::Popup::is_any_open(context));
    if workspace.tab != Tab::Marker || context.text_edit_focused() || is_menu_open {
        return;
    }
    // The key that lifts a piece may be down while it is turned.
    let held = if workspace.grip.is_some() { context.input(|input| input.modifiers) } else { NONE };
    let held = Modifiers { shift: false, ..held };
    for (modifiers, key, command) in KEYS {
        let is_arrow = matches!(command, Command::Handle(Handling::Slide(_) | Handling::Nudge(_)));
        let is_live = workspace.is_possible(&command) && !(is_arrow && has_focus);
        if is_live && take_key(context, modifiers | held, key) {
            commands.push(command);
        }
    }
}

/// From right to left.
pub(super) fn handling_ui(ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
    for (tool, title, tip) in [
        (Tool::Flaws, "Flaws", "Drag on the fabric to mark a flaw, before or after nesting"),
        (Tool::Measure, "Measure", "Drag on the fabric to measure (M)"),
    ] {
        let (is_on, command) = (workspace.tool == tool, Command::UseTool(tool));
        if ui
            .add_enabled(workspace.is_possible(&command), Button::new(title).selected(is_on))
            .on_hover_text(tip)
            .clicked()
        {
            commands.push(if is_on { Command::UseTool(Tool::Move) } else { command });
        }
    }
    ui.add_space(6.0);
    let more = ui.menu_button("More", |ui| handling_menu_ui(ui, workspace, commands));
    more.response.on_hover_text("Also with a right click on the marker");
    if ui.available_width() < ROOM_FOR_BUTTONS {
        return;
    }
    for (title, tip, handling) in [
        (pin_title(workspace), "Nest lays the rest around pinned pieces (P)", Handling::Pin),
        ("Flip", "Turn over, if the rules allow (X)", Handling::Flip),
        ("Turn", "Turn to the next allowed direction (R); T and Shift+T tilt", Handling::Turn),
    ] {
        let command = Command::Handle(handling);
        let button = ui.add_enabled(workspace.is_possible(&command), Button::new(title));
        if button.on_hover_text(tip).on_disabled_hover_text("Select pieces on the marker first").clicked() {
            commands.push(command);
        }
    }
}

pub(super) fn handling_menu_ui(ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
    let close_up = if workspace.selected_placements().is_empty() { "Close up all" } else { "Close up these" };
    let groups = [
        vec![
            ("Turn", Command::Handle(Handling::Turn)),
            ("Tilt left", Command::Handle(Handling::Tilt(1.0))),
            ("Tilt right", Command::Handle(Handling::Tilt(-1.0))),
            ("Flip", Command::Handle(Handling::Flip)),
            ("Slide to the start", Command::Handle(Handling::Slide(point(-1.0, 0.0)))),
            (pin_title(workspace), Command::Handle(Handling::Pin)),
            ("Put in the tray", Command::Handle(Handling::ToTray)),
        ],
        vec![
            ("Select the whole garment", Command::SelectGarments),
            ("Select every copy", Command::SelectAlike),
            ("Select all", Command::SelectAll),
        ],
        vec![(close_up, Command::CloseUp), ("Nest only these", Command::NestSelection)],
        vec![("Measure", Command::UseTool(Tool::Measure)), ("Mark flaws", Command::UseTool(Tool::Flaws))],
    ];
    for (place, group) in groups.into_iter().enumerate() {
        if place > 0 {
            ui.separator();
        }
        for (title, command) in group {
            let key = KEYS.into_iter().find(|(.., known)| *known == command);
            let keys = key.map(|(modifiers, key, _)| ui.ctx().format_shortcut(&KeyboardShortcut::new(modifiers, key)));
            if menu_item_ui(ui, title, &keys.unwrap_or_default(), workspace.is_possible(&command)) {
                commands.push(command);
            }
        }
    }
}

fn pin_title(workspace: &Workspace) -> &'static str {
    if workspace.is_selection_pinned() { "Unpin" } else { "Pin" }
}
