use egui::{Align, Button, Layout, ScrollArea, Ui, vec2};

use super::cuts::{CutsEditor, shared_cuts_ui};
use super::list::list_ui;
use super::picture::{Picture, Tool};
use super::rectangle::RectangleForm;
use super::rules::rules_ui;
use super::shape::ShapeForm;
use crate::gui::command::{Command, Commands, PieceCommand};
use crate::gui::shortcuts::pressed_shortcut;
use crate::gui::theme::palette;
use crate::gui::widgets::{
    buttons_ui, callout_ui, column_ui, dialog_ui, placeholder_ui, primary_button, section_ui, segments_ui, small,
};
use crate::gui::wording::counted;
use crate::gui::workspace::Workspace;
use crate::model::{Edit, Piece, PieceId, PieceRules};

const HEIGHT: f32 = 440.0;
const LIST_WIDTH: f32 = 180.0;
const PICTURE_WIDTH: f32 = 440.0;
const CONTROLS_WIDTH: f32 = 350.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::gui::panel) enum Page {
    Shape,
    Rules,
}

pub(in crate::gui::panel) struct PieceEditor {
    /// One size of each piece that is being edited.
    chosen: Vec<PieceId>,
    page: Page,
    picture: Picture,
    shape: ShapeForm,
    cuts: CutsEditor,
    rectangle: Option<RectangleForm>,
    /// Why the last thing asked for was not done.
    refusal: Option<String>,
    /// The highest id before a piece was added, so that the new one can be chosen once it is there.
    newest_before: Option<PieceId>,
}

impl PieceEditor {
    pub fn new(chosen: Vec<PieceId>, page: Page) -> Self {
        let (picture, shape, cuts) = Default::default();
        Self { chosen, page, picture, shape, cuts, rectangle: None, refusal: None, newest_before: None }
    }

    /// Changes take effect at once. Returns whether the dialog is to close.
    pub fn is_done_ui(&mut self, ui: &Ui, workspace: &Workspace, commands: &mut Commands) -> bool {
        let project = workspace.project();
        if let Some(newest) = self.newest_before.take() {
            let added = || project.pieces().filter(|piece| piece.id > newest);
            let on_lay = added().find(|piece| workspace.job().find_piece(piece.id).is_some());
            self.chosen = on_lay.or(added().next()).map(|piece| piece.id).into_iter().collect();
        }
        self.chosen.retain(|&id| project.piece(id).is_some());
        commands.extend(pressed_shortcut(ui).filter(|command| matches!(command, Command::Undo | Command::Redo)));

        let (mut asked, mut is_done) = (Vec::new(), false);
        is_done |= dialog_ui(ui, "Edit pieces", LIST_WIDTH + PICTURE_WIDTH + CONTROLS_WIDTH + 24.0, |ui| {
            ui.horizontal_top(|ui| self.columns_ui(ui, workspace, &mut asked, commands));
            buttons_ui(ui, |ui| {
                is_done = ui.add(primary_button("Done")).clicked();
                for (title, command) in [("Redo", Command::Redo), ("Undo", Command::Undo)] {
                    if ui.add_enabled(workspace.is_possible(&command), Button::new(title)).clicked() {
                        commands.push(command);
                    }
                }
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    if ui.button("New rectangle…").on_hover_text("For a binding or a waistband").clicked() {
                        self.rectangle = Some(RectangleForm::new(workspace, self.chosen.first().copied()));
                    }
                    ui.label(small(ui, "Changes reach every size, and outlast a reload of the pattern."));
                });
            });
        });
        for command in asked {
            self.ask(command, workspace, commands);
        }
        is_done
    }

    /// It is tried first, since the dialog would hide a message in the window.
    fn ask(&mut self, command: PieceCommand, workspace: &Workspace, commands: &mut Commands) {
        let mut trial = workspace.project().clone();
        let outcome = command.edits(&trial).and_then(|edits| trial.apply_all(edits));
        self.refusal = outcome.err().map(|error| workspace.wording().error(&error));
        if self.refusal.is_none() {
            if matches!(command, PieceCommand::Add(_) | PieceCommand::Duplicate(_)) {
                let all = workspace.project().styles.iter().flat_map(|style| style.pieces.iter().chain(&style.retired));
                (self.newest_before, self.rectangle) = (all.map(|piece| piece.id).max(), None);
            }
            commands.push(Command::Pieces(command));
        }
    }

    fn columns_ui(
        &mut self,
        ui: &mut Ui,
        workspace: &Workspace,
        asked: &mut Vec<PieceCommand>,
        commands: &mut Commands,
    ) {
        let before = self.chosen.clone();
        column_ui(ui, vec2(LIST_WIDTH, HEIGHT), |ui| list_ui(ui, &mut self.chosen, workspace, commands));
        if self.chosen != before {
            (self.rectangle, self.refusal, self.picture.tool) = (None, None, Tool::None);
        }
        let pieces: Vec<&Piece> = self.chosen.iter().filter_map(|&id| workspace.project().piece(id)).collect();
        let mut rules = if let [only] = pieces[..] { Some(only.rules.clone()) } else { None };
        column_ui(ui, vec2(PICTURE_WIDTH, HEIGHT), |ui| {
            if let [only] = pieces[..] {
                self.sizes_ui(ui, only, workspace);
            }
            let match_point_of = rules.as_mut().filter(|_| self.page == Page::Rules);
            let step = self.picture.ui(ui, &pieces, match_point_of, workspace);
            asked.extend(step.map(|step| PieceCommand::Correct(self.chosen.clone(), step)));
        });
        column_ui(ui, vec2(CONTROLS_WIDTH, HEIGHT), |ui| {
            ScrollArea::vertical().id_salt("controls").auto_shrink(false).show(ui, |ui| {
                ui.set_max_width(CONTROLS_WIDTH - 12.0);
                if let Some(refusal) = &self.refusal {
                    callout_ui(ui, palette(ui).bad, refusal, |_| ());
                }
                self.controls_ui(ui, &pieces, rules.as_mut(), workspace, asked);
            });
        });
        if let (Some(rules), &[piece]) = (rules, &pieces[..])
            && rules != piece.rules
        {
            let sizes = workspace.project().pieces().filter(|other| other.is_size_of(piece));
            let edits = sizes.map(|size| Edit::SetPieceRules(size.id, size.rules_like(piece, &rules)));
            commands.push(Command::Edits(edits.collect()));
        }
    }

    fn sizes_ui(&mut self, ui: &mut Ui, piece: &Piece, workspace: &Workspace) {
        let sizes: Vec<&Piece> = workspace.project().pieces().filter(|other| other.is_size_of(piece)).collect();
        if sizes.len() < 2 {
            return;
        }
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing = vec2(2.0, 2.0);
            for size in sizes {
                let title = size.size.as_deref().unwrap_or("No size");
                if ui
                    .selectable_label(size.id == piece.id, title)
                    .accessible_name(format!("Show size {title}"))
                    .clicked()
                {
                    self.chosen = vec![size.id];
                }
            }
        });
    }

    fn controls_ui(
        &mut self,
        ui: &mut Ui,
        pieces: &[&Piece],
        rules: Option<&mut PieceRules>,
        workspace: &Workspace,
        asked: &mut Vec<PieceCommand>,
    ) {
        if let Some(form) = &mut self.rectangle {
            let is_cancelled = form.is_cancelled_ui(ui, workspace, asked);
            self.rectangle.take_if(|_| is_cancelled);
            return;
        }
        let Some(&first) = pieces.first() else { return placeholder_ui(ui, "Choose a piece on the left.", |_| ()) };
        let pages = [(Page::Shape, "Name and shape"), (Page::Rules, "Materials and rules")];
        if let Some(page) = segments_ui(ui, Some(self.page), &pages) {
            (self.page, self.picture.tool) = (page, Tool::None);
        }
        ui.separator();
        match (self.page, rules) {
            (Page::Shape, _) => self.shape.ui(ui, pieces, &mut self.picture, workspace, asked),
            (Page::Rules, Some(rules)) => {
                let mut cuts = first.cuts.clone();
                self.cuts.ui(ui, &mut cuts, workspace.project());
                asked.extend((cuts != first.cuts).then(|| PieceCommand::Cut(vec![(first.id, cuts)])));
                ui.separator();
                section_ui(ui, "Rules, on every fabric", |_| ());
                rules_ui(ui, workspace.job(), first, rules, workspace.units_of(workspace.job()));
            }
            (Page::Rules, None) => {
                section_ui(ui, &format!("Cut these {} from", counted(pieces.len(), "piece")), |_| ());
                asked.extend(shared_cuts_ui(ui, &mut self.cuts, pieces, workspace.project()).map(PieceCommand::Cut));
                ui.label(small(ui, "Rules are set for one piece at a time."));
            }
        }
    }
}
