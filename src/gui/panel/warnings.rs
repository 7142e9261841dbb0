//! What the import assumed or left out.

use egui::{CollapsingHeader, RichText, Ui};

use crate::gui::command::{Commands, FileCommand};
use crate::gui::theme::palette;
use crate::gui::widgets::{callout_ui, warning_ui};
use crate::gui::workspace::Workspace;
use crate::model::{Style, Unit, Warning, WarningKind};

/// Further warnings about the files are folded away.
const MOST_SHOWN: usize = 2;

pub(super) fn warnings_ui(ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
    let styles = &workspace.project().styles;
    for style in styles.iter().filter(|style| style.unit_assumed) {
        unit_ui(ui, style, styles.len() > 1, commands);
    }
    let mut all: Vec<Warning> = styles.iter().flat_map(|style| style.file_warnings()).collect();
    all.sort_by_key(|warning| (!workspace.job().lost.contains(warning), warning.kind != WarningKind::PieceLost));
    let list_ui = |ui: &mut Ui, warnings: &[Warning]| {
        for warning in warnings {
            warning_ui(ui, warning.kind, &workspace.wording().warning(warning, styles.len() > 1));
        }
    };
    let (shown, folded) = all.split_at(all.len().min(MOST_SHOWN));
    list_ui(ui, shown);
    if !folded.is_empty() {
        let title = RichText::new(format!("Further warnings ({})", folded.len())).color(palette(ui).warning);
        CollapsingHeader::new(title).id_salt("warnings").show_unindented(ui, |ui| list_ui(ui, folded));
    }
}

fn unit_ui(ui: &mut Ui, style: &Style, names_file: bool, commands: &mut Commands) {
    let of_file = if names_file { format!(" of {}", style.file) } else { String::new() };
    callout_ui(
        ui,
        palette(ui).warning,
        &format!("The unit{of_file} is assumed. Check the pieces' sizes below."),
        |ui| {
            if style.source.is_none() {
                return;
            }
            ui.horizontal(|ui| {
                ui.label("Drawn in");
                for unit in Unit::ALL {
                    if ui.button(unit.symbol()).accessible_name(format!("Drawn in {unit}")).clicked() {
                        commands.push(FileCommand::ReadInUnit(style.id, unit).into());
                    }
                }
            });
        },
    );
}
