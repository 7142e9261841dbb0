//! What the import asks, what it assumed or left out, and the hands that a lay gets wrong.

use egui::{CollapsingHeader, RichText, Ui};

use crate::gui::command::{Commands, FileCommand};
use crate::gui::question::question_ui;
use crate::gui::theme::palette;
use crate::gui::widgets::{callout_ui, small, warning_ui};
use crate::gui::wording::counted;
use crate::gui::workspace::Workspace;
use crate::model::{Choice, Edit, Question, QuestionKind, Style, Unit, Warning, WarningKind};

/// Further questions wait for these to be answered, and further warnings are folded away.
const MOST_SHOWN: usize = 2;

pub(super) fn warnings_ui(ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
    let (styles, questions) = (&workspace.project().styles, Vec::from_iter(workspace.project().questions()));
    for (style, question) in questions.iter().take(MOST_SHOWN) {
        answers_ui(ui, style, question, workspace, commands);
    }
    if questions.len() > MOST_SHOWN {
        ui.label(small(ui, format!("Further questions after these: {}", questions.len() - MOST_SHOWN)));
    }
    if let Some([first, rest @ ..]) = workspace.marker().map(|checked| checked.wrong_hands()) {
        let others = if rest.is_empty() {
            String::new()
        } else {
            format!(" So it is with {}.", counted(rest.len(), "other piece"))
        };
        warning_ui(ui, first.kind, &(workspace.wording().warning(first, false) + &others));
    }
    let asks_scale = |style: &Style| style.open_questions().any(|question| question.kind == QuestionKind::Scale);
    for style in styles.iter().filter(|style| style.unit_assumed && !asks_scale(style)) {
        unit_ui(ui, style, styles.len() > 1, commands);
    }
    let all = styles.iter().flat_map(|style| style.file_warnings());
    let (notes, mut warnings): (Vec<Warning>, _) = all.partition(|warning| warning.kind == WarningKind::Noted);
    warnings.sort_by_key(|warning| (!workspace.job().lost.contains(warning), warning.kind != WarningKind::PieceLost));
    let (shown, folded) = warnings.split_at(warnings.len().min(MOST_SHOWN));
    list_ui(ui, shown, workspace, commands);
    for (title, colour, list) in
        [("Further warnings", palette(ui).warning, folded), ("Notes on the import", palette(ui).weak, &notes)]
    {
        if !list.is_empty() {
            let header = CollapsingHeader::new(RichText::new(format!("{title} ({})", list.len())).color(colour));
            header.id_salt(title).show_unindented(ui, |ui| list_ui(ui, list, workspace, commands));
        }
    }
}

fn answers_ui(ui: &mut Ui, style: &Style, question: &Question, workspace: &Workspace, commands: &mut Commands) {
    let file = (workspace.project().styles.len() > 1).then_some(style.file.as_str());
    let clicked = question_ui(ui, question, file, workspace.wording(), |ui| {
        if ui.link(RichText::new("Show it on the drawing…").small()).clicked() {
            commands.push(FileCommand::ReviewImport(style.id).into());
        }
    });
    commands.extend(clicked.map(|index| match index {
        0 => Edit::KeepAsRead(style.id, question.kind).into(),
        _ => FileCommand::Answer(style.id, question.kind, question.answers[index].choice.clone()).into(),
    }));
}

fn list_ui(ui: &mut Ui, warnings: &[Warning], workspace: &Workspace, commands: &mut Commands) {
    let styles = &workspace.project().styles;
    for warning in warnings {
        let text = workspace.wording().warning(warning, styles.len() > 1);
        let mut all_lost = styles.iter().flat_map(|style| style.lost.iter().map(move |lost| (style, lost)));
        match all_lost.find(|(style, lost)| !lost.is_done_without && style.warning_of(lost) == *warning) {
            Some((style, lost)) => callout_ui(ui, palette(ui).bad, &text, |ui| {
                let button = ui.button("Do without it").on_hover_text("It is no piece, or you have made up for it");
                if button.accessible_name(format!("Do without {}", lost.title())).clicked() {
                    commands.push(Edit::DoWithout(style.id, lost.name.clone()).into());
                }
            }),
            None => warning_ui(ui, warning.kind, &text),
        }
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
                        commands.push(
                            FileCommand::Answer(style.id, QuestionKind::Scale, Choice::MmPerUnit(unit.in_mm())).into(),
                        );
                    }
                }
            });
        },
    );
}
