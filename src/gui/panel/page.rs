//! The frame that the pages share.

use egui::{Align, Grid, Label, Layout, Margin, ScrollArea, Ui};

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
    let toolbar = |ui: &mut Ui, asked: &mut Commands| {
        if let Some((title, commands)) = onward
            && ui.add(primary_button(title)).clicked()
        {
            *asked = commands;
        }
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(Label::new(small(ui, hint)).truncate()));
    };
    page_with_toolbar_ui(ui, hint, toolbar, commands, contents_ui)
}

/// The toolbar is laid out from right to left.
pub(super) fn page_with_toolbar_ui<R>(
    ui: &mut Ui,
    name: &str,
    controls_ui: impl FnOnce(&mut Ui, &mut Commands),
    commands: &mut Commands,
    contents_ui: impl FnOnce(&mut Ui, &mut Commands) -> R,
) -> R {
    let mut asked = Commands::new();
    toolbar_ui(ui, |ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| controls_ui(ui, &mut asked));
    });
    let scroll = ScrollArea::vertical().id_salt(name).auto_shrink(false).content_margin(Margin::symmetric(10, 4));
    let shown = scroll.show(ui, |ui| {
        let outcome = contents_ui(ui, commands);
        scroll_to_focus(ui);
        outcome
    });
    // Last, so that a value that is still being typed is set before the button acts on it.
    commands.append(&mut asked);
    shown.inner
}

/// A table that scrolls sideways if it is wider than the page.
pub(super) fn table_ui(ui: &mut Ui, name: &str, rows_ui: impl FnOnce(&mut Ui)) {
    ScrollArea::horizontal().id_salt(name).auto_shrink([false, true]).show(ui, |ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        Grid::new(name).spacing([8.0, 4.0]).min_col_width(0.0).show(ui, rows_ui);
        scroll_to_focus(ui);
        // The bar floats over the foot of the table.
        ui.add_space(4.0);
    });
}
