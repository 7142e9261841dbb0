//! The keys and buttons that act on the selected pieces of the marker.

use egui::{Button, Context, Key, Modifiers, Ui};

use super::command::{Command, Commands, Handling};
use super::tab::Tab;
use super::workspace::Workspace;
use crate::geometry::point;

/// These keys come before the shortcuts, so the arrows step the replay only while nothing is selected.
pub(super) fn take_keys(context: &Context, workspace: &Workspace, commands: &mut Commands) {
    let has_focus = context.memory(|memory| memory.focused().is_some());
    if has_focus || workspace.tab != Tab::Marker || workspace.selected_placements().is_empty() {
        return;
    }
    let arrows =
        [(Key::ArrowLeft, -1., 0.), (Key::ArrowRight, 1., 0.), (Key::ArrowUp, 0., 1.), (Key::ArrowDown, 0., -1.)];
    let moves = arrows.into_iter().flat_map(|(key, x, y)| {
        [(Modifiers::SHIFT, key, Handling::Slide(point(x, y))), (Modifiers::NONE, key, Handling::Nudge(point(x, y)))]
    });
    let letters = [
        (Modifiers::NONE, Key::R, Handling::Turn),
        (Modifiers::SHIFT, Key::T, Handling::Tilt(-1.0)),
        (Modifiers::NONE, Key::T, Handling::Tilt(1.0)),
        (Modifiers::NONE, Key::X, Handling::Flip),
        (Modifiers::NONE, Key::P, Handling::Pin),
    ];
    for (modifiers, key, handling) in moves.chain(letters) {
        if context.input_mut(|input| input.consume_key(modifiers, key)) {
            commands.push(Command::Handle(handling));
        }
    }
}

/// From right to left.
pub(super) fn handling_ui(ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
    let has_selection = !workspace.selected_placements().is_empty();
    for (title, tip, handling) in [
        (
            if workspace.is_selection_pinned() { "Unpin" } else { "Pin" },
            "Nest lays the rest around pinned pieces (P)",
            Handling::Pin,
        ),
        ("Slide", "Slide left until contact (Shift and an arrow key for any way)", Handling::Slide(point(-1.0, 0.0))),
        ("Flip", "Turn over, if the rules allow (X)", Handling::Flip),
        ("Turn", "Turn to the next allowed direction (R); T and Shift+T tilt", Handling::Turn),
    ] {
        let button = ui.add_enabled(has_selection, Button::new(title));
        if button.on_hover_text(tip).on_disabled_hover_text("Select pieces on the marker first").clicked() {
            commands.push(Command::Handle(handling));
        }
    }
}
