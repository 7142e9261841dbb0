//! The frame that the pages share.

use egui::{Align, Label, Layout, Margin, ScrollArea, Ui};

use crate::gui::command::{Command, Commands};
use crate::gui::widgets::{primary_button, scroll_to_focus, small, toolbar_ui};

/// A line on what to do here, the button that leads on, and the contents, which scroll.
pub(super) fn page_ui<R>(
    ui: &mut Ui,
    hint: &str,
    onward: Option<(&str, Vec<Command>)>,
    commands: &mut Commands,
    contents_ui: impl FnOnce(&mut Ui, &mut Commands) -> R,
) -> R {
    let mut asked = Commands::new();
    toolbar_ui(ui, |ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if let Some((title, commands)) = onward
                && ui.add(primary_button(title)).clicked()
            {
                asked = commands;
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(Label::new(small(ui, hint)).truncate()));
        });
    });
    let scroll = ScrollArea::vertical().id_salt(hint).auto_shrink(false).content_margin(Margin::symmetric(10, 4));
    let shown = scroll.show(ui, |ui| {
        let outcome = contents_ui(ui, commands);
        scroll_to_focus(ui);
        outcome
    });
    // Last, so that a value that is still being typed is set before the button acts on it.
    commands.append(&mut asked);
    shown.inner
}
