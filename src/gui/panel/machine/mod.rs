//! The dialog for the machines' choices, with the path that the cutter would take over the marker on view.

mod choices;
mod player;

use egui::{Align, Button, ComboBox, Layout, ScrollArea, TextEdit, Ui, vec2};

use crate::export::{Format, Machine};
use crate::gui::command::{Command, Commands, FileCommand};
use crate::gui::preferences::Preferences;
use crate::gui::theme::palette;
use crate::gui::widgets::{buttons_ui, column_ui, dialog_ui, primary_button, small};
use crate::gui::wording::machine_title;
use crate::gui::workspace::Workspace;
use crate::model::{printable, same_word};
use player::Player;

const HEIGHT: f32 = 500.0;
const CHOICES_WIDTH: f32 = 290.0;

pub(super) struct MachineDialog {
    /// As it is kept, or the usual choices with no name.
    kept: Machine,
    draft: Machine,
    player: Player,
}

impl MachineDialog {
    pub fn new(machine: Machine) -> Self {
        Self { kept: machine.clone(), draft: machine, player: Player::default() }
    }

    /// Changes are kept when it closes or another machine is chosen. Returns whether it is to close.
    pub fn is_done_ui(&mut self, ui: &Ui, workspace: &Workspace, commands: &mut Commands) -> bool {
        let (mut is_done, mut exports) = (false, false);
        let player_width = (ui.content_rect().width() - CHOICES_WIDTH - 110.0).clamp(420.0, 1100.0);
        is_done |= dialog_ui(ui, "Machines and the cutter's path", CHOICES_WIDTH + player_width + 12.0, |ui| {
            ui.horizontal_top(|ui| {
                column_ui(ui, vec2(CHOICES_WIDTH, HEIGHT), |ui| {
                    self.profiles_ui(ui, workspace, commands);
                    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                        ui.set_max_width(CHOICES_WIDTH - 12.0);
                        choices::choices_ui(ui, &mut self.draft, workspace);
                    });
                });
                column_ui(ui, vec2(player_width, HEIGHT), |ui| self.player.ui(ui, &self.draft, workspace));
            });
            buttons_ui(ui, |ui| {
                is_done = ui.add(primary_button("Done")).clicked();
                exports =
                    ui.add_enabled(workspace.marker().is_some(), Button::new("Export the cutter file…")).clicked();
                let hint = "Every export uses the machine that is chosen here.";
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.label(small(ui, hint)));
            });
        });
        // The usual choices stay as they are, so a change to them makes a machine of its own.
        if self.kept.name.is_empty() && self.draft.name.is_empty() && self.draft != self.kept && !ui.text_edit_focused()
        {
            self.draft.name = unused_name(workspace);
        }
        if is_done || exports {
            self.keep(workspace, commands);
        }
        commands.extend(exports.then_some(FileCommand::Export(Format::Cutter).into()));
        is_done || exports
    }

    fn profiles_ui(&mut self, ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
        let (mut chosen, usual) = (None, Machine::default());
        ui.horizontal(|ui| {
            let list =
                ComboBox::from_id_salt("machine").width(160.0).truncate().selected_text(machine_title(&self.draft));
            let list = list.show_ui(ui, |ui| {
                for machine in [&usual].into_iter().chain(&workspace.machines.0) {
                    if ui.selectable_label(machine.name == self.draft.name, machine_title(machine)).clicked() {
                        chosen = Some(machine.clone());
                    }
                }
            });
            list.response.accessible_name("Machine");
            if ui.button("New").on_hover_text("Another machine, which begins as this one").clicked() {
                self.keep(workspace, commands);
                let name = unused_name_beside(workspace, &self.draft.name);
                (self.kept, self.draft) = (usual.clone(), Machine { name, ..self.draft.clone() });
            }
            if ui.add_enabled(!self.draft.name.is_empty(), Button::new("Remove")).clicked() {
                commands.push(FileCommand::ReplaceMachine(self.kept.name.clone(), None).into());
                (self.kept, self.draft) = (usual.clone(), usual.clone());
            }
        });
        if let Some(machine) = chosen.filter(|machine| machine.name != self.kept.name || machine.name.is_empty()) {
            self.keep(workspace, commands);
            commands.push(Command::SetPreferences(Preferences {
                machine: machine.name.clone(),
                ..workspace.preferences.clone()
            }));
            (self.kept, self.draft) = (machine.clone(), machine);
        }
        let name = TextEdit::singleline(&mut self.draft.name).hint_text("Name it").char_limit(40).margin(4);
        ui.add(name.desired_width(CHOICES_WIDTH - 20.0)).accessible_name("Machine name");
        if self.is_name_taken(workspace) {
            ui.label(small(ui, "Another machine has that name, so it is not taken.").color(palette(ui).bad));
        }
    }

    fn is_name_taken(&self, workspace: &Workspace) -> bool {
        workspace.machines.find(self.draft.name.trim()).is_some_and(|other| other.name != self.kept.name)
    }

    fn keep(&self, workspace: &Workspace, commands: &mut Commands) {
        if self.draft == self.kept {
            return;
        }
        let typed = Some(printable(self.draft.name.trim())).filter(|_| !self.is_name_taken(workspace));
        let name = typed.into_iter().chain([self.kept.name.clone()]).find(|name| !name.is_empty());
        let machine = Machine { name: name.unwrap_or_else(|| unused_name(workspace)), ..self.draft.clone() };
        commands.push(FileCommand::ReplaceMachine(self.kept.name.clone(), Some(machine)).into());
    }
}

fn unused_name(workspace: &Workspace) -> String {
    unused_name_beside(workspace, "")
}

fn unused_name_beside(workspace: &Workspace, other: &str) -> String {
    let mut names = (1..).map(|number| format!("Machine {number}"));
    names.find(|name| workspace.machines.find(name).is_none() && !same_word(name, other)).unwrap_or_default()
}
