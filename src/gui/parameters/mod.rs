//! The right panel: presets, parameters and earlier runs.

mod differences;
mod past_runs;
mod row;

use egui::{CollapsingHeader, TextEdit, Ui};

use super::command::{Command, Commands};
use super::parameter::{Group, PARAMETERS};
use super::preferences::Preferences;
use super::theme::palette;
use super::widgets::{callout_ui, section_ui, segments_ui, side_scroll_ui, small};
use super::workspace::Workspace;
use crate::model::trimmed;
use crate::pipeline::{Preset, Settings, Stage};
use crate::tsp::Solver;
pub(super) use differences::{differences, differences_of_jobs};

const PRESETS: [(Preset, &str); 3] =
    [(Preset::Quick, "Quick"), (Preset::Thorough, "Thorough"), (Preset::Paper, "Paper")];

pub(super) fn parameters_ui(ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
    let (mut settings, mut preferences) = (workspace.settings().clone(), workspace.preferences.clone());
    section_ui(ui, "Search", |ui| presets_ui(ui, &mut settings));
    ui.separator();
    side_scroll_ui(ui, |ui| {
        match workspace.tuned_stage() {
            Some(stage) => stage_ui(ui, stage, &mut settings),
            None => whole_run_ui(ui, &mut settings, &mut preferences),
        }
        if preferences != workspace.preferences {
            commands.push(Command::SetPreferences(preferences));
        }
        if settings != *workspace.settings() {
            commands.push(Command::SetSettings(Box::new(settings)));
        }

        for note in workspace.runs.record.notes.iter().filter(|_| workspace.runs.is_of(workspace.job())) {
            ui.label(small(ui, workspace.wording().sentence(&note.text)));
        }
        ui.separator();
        past_runs::past_runs_ui(ui, workspace, commands);
    });
}

fn whole_run_ui(ui: &mut Ui, settings: &mut Settings, preferences: &mut Preferences) {
    group_ui(ui, Group::Main, settings);
    if settings.tsp.solver == Solver::External {
        sampler_ui(ui, &mut preferences.sampler);
    }
    let mut watches = !preferences.skips_show;
    ui.checkbox(&mut watches, "Watch it pack").on_hover_text("Plays the stages while the search goes ahead");
    preferences.skips_show = !watches;
    ui.checkbox(&mut preferences.auto_run, "Nest after every change")
        .on_hover_text("Runs as a slider moves. Only the stages after the change are computed again.");
    chosen_partition_ui(ui, settings);
    CollapsingHeader::new("Advanced").show_unindented(ui, |ui| advanced_ui(ui, settings));
}

/// The stage's own parameters, and then those of the stages before it.
fn stage_ui(ui: &mut Ui, stage: Stage, settings: &mut Settings) {
    ui.spacing_mut().item_spacing.y = 3.0;
    let applying = PARAMETERS.iter().filter(|parameter| (parameter.applies)(settings) && parameter.stages[0] <= stage);
    let (own, earlier): (Vec<_>, Vec<_>) = applying.partition(|parameter| parameter.stages.contains(&stage));
    for (title, parameters) in [(stage.title(), own), ("Earlier stages", earlier)] {
        if !parameters.is_empty() {
            section_ui(ui, title, |_| ());
        }
        for parameter in parameters {
            ui.push_id(parameter.name, |ui| row::row_ui(ui, parameter, settings));
        }
    }
    chosen_partition_ui(ui, settings);
}

/// A preset leaves the choice of solver alone.
fn presets_ui(ui: &mut Ui, settings: &mut Settings) {
    let with_solver = |preset: Preset| Settings { tsp: settings.tsp.clone(), ..preset.settings() };
    let mut unchosen = settings.clone();
    unchosen.opus.chosen_partition = None;
    let current = PRESETS.into_iter().map(|(preset, _)| preset).find(|&preset| with_solver(preset) == unchosen);
    if let Some(preset) = segments_ui(ui, current, &PRESETS) {
        *settings = with_solver(preset);
    }
}

fn group_ui(ui: &mut Ui, group: Group, settings: &mut Settings) {
    for parameter in PARAMETERS.iter().filter(|parameter| parameter.group == group) {
        if (parameter.applies)(settings) {
            ui.push_id(parameter.name, |ui| row::row_ui(ui, parameter, settings));
        }
    }
}

fn advanced_ui(ui: &mut Ui, settings: &mut Settings) {
    ui.spacing_mut().item_spacing.y = 3.0;
    group_ui(ui, Group::Search, settings);
    section_ui(ui, "Opus Incertum", |_| ());
    group_ui(ui, Group::Opus, settings);
    if settings.tsp.circuit_kind().is_some() {
        section_ui(ui, "Quantum solver", |ui| {
            let tip = "The paper's choices are the defaults. This switches on the options that measured best.";
            if ui.button("Best options").on_hover_text(tip).clicked() {
                settings.tsp.tune();
            }
        });
        group_ui(ui, Group::Solver, settings);
    }
}

fn sampler_ui(ui: &mut Ui, command: &mut String) {
    let field = TextEdit::singleline(command).hint_text("The sampler's command").desired_width(f32::INFINITY);
    ui.add(field.margin(4)).accessible_name("Sampler command");
    ui.label(small(ui, "It reads OpenQASM 3 and prints counts. It is kept in your own settings, never in a project."));
}

fn chosen_partition_ui(ui: &mut Ui, settings: &mut Settings) {
    let Some(choice) = settings.opus.chosen_partition else { return };
    let text = format!("Only the partition at threshold {} is packed.", trimmed(choice.threshold, 3));
    callout_ui(ui, palette(ui).accent, &text, |ui| {
        if ui.button("Try all partitions").clicked() {
            settings.opus.chosen_partition = None;
        }
    });
}
