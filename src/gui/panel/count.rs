//! "How many fit?", and its answer.

use egui::{Button, Ui};

use crate::gui::command::{Command, Commands};
use crate::gui::theme::palette;
use crate::gui::widgets::{callout_ui, primary_button, warning_ui};
use crate::gui::workspace::Workspace;
use crate::model::HowMany;

pub(super) fn count_ui(ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
    let fabric = &workspace.job().fabric;
    if fabric.stock.is_empty() && fabric.greatest_length.is_none() {
        return;
    }
    let Some(count) = workspace.stocktaking.count.as_ref().filter(|count| count.lay == workspace.shown().id) else {
        let tip = "Finds how many garments this cloth gives, in the ratio of the sizes above";
        if ui.add_enabled(workspace.copies().is_ok(), Button::new("How many fit?")).on_hover_text(tip).clicked() {
            commands.push(Command::CountGarments);
        }
        return;
    };
    match (&count.answer, count.is_running()) {
        (Some(Err(error)), _) => callout_ui(ui, palette(ui).warning, &workspace.wording().error(error), |_| ()),
        (Some(Ok(answer)), true) => drop(ui.label(format!("So far {}.", answer.in_words()))),
        (Some(Ok(answer)), false) => drop(ui.strong(format!("The cloth gives {}.", answer.in_words()))),
        (None, _) => drop(ui.weak("Counting…")),
    }
    if let Some(warning) = workspace.project().lay(count.lay).and_then(HowMany::pins_warning) {
        warning_ui(ui, warning.kind, &workspace.wording().warning(&warning, false));
    }
    ui.horizontal(|ui| {
        if count.is_running() {
            ui.spinner();
            commands.extend(ui.button("Stop counting").clicked().then_some(Command::StopCounting));
            return;
        }
        let tip = "Makes that the order, and puts its marker on this lay";
        if matches!(count.answer, Some(Ok(_))) && ui.add(primary_button("Order these")).on_hover_text(tip).clicked() {
            commands.push(Command::UseCount);
        }
        commands.extend(ui.button("Count again").clicked().then_some(Command::CountGarments));
    });
}
