//! The dialog in which points of a garment's pieces are matched to their mates.

mod join;
mod preview;
mod sheet;

use egui::{Align, Button, Layout, ScrollArea, Ui, vec2};

use crate::gui::command::{Command, Commands};
use crate::gui::shortcuts::pressed_shortcut;
use crate::gui::theme::palette;
use crate::gui::widgets::{
    buttons_ui, callout_ui, column_ui, dialog_ui, placeholder_ui, primary_button, section_ui, small,
};
use crate::gui::workspace::Workspace;
use crate::model::{Edit, FabricId, Job, Lay, LayId, Order, OrderLine, PiecePoint, Ratio};
use join::{Join, hand_title, joins_of};
use preview::Preview;
use sheet::Sheet;

const HEIGHT: f32 = 500.0;
const LIST_WIDTH: f32 = 330.0;
const PREVIEW_HEIGHT: f32 = 270.0;

pub(super) struct MatchDialog {
    fabric: FabricId,
    /// The size on view.
    line: Option<OrderLine>,
    sheet: Sheet,
    preview: Preview,
    /// The number of the join that is previewed. With none, it is the newest.
    chosen: Option<u32>,
    refusal: Option<String>,
}

impl MatchDialog {
    pub fn new(fabric: FabricId) -> Self {
        Self { fabric, line: None, sheet: Sheet::default(), preview: Preview::default(), chosen: None, refusal: None }
    }

    /// Changes take effect at once. Returns whether the dialog is to close.
    pub fn is_done_ui(&mut self, ui: &Ui, workspace: &Workspace, commands: &mut Commands) -> bool {
        let project = workspace.project();
        let lines = project.garment_lines();
        let line = self.line.clone().or_else(|| lines.iter().find(|line| line.garments > 0).or(lines.first()).cloned());
        let Some(line) = line.filter(|_| project.fabric(self.fabric).is_some()) else { return true };
        let garments = Order { lines: vec![OrderLine { garments: 1, ..line.clone() }] };
        let ratio = Ratio { garments, plies: 1, colours: Vec::new(), is_locked: false };
        let garment = project.job(&Lay { ratio: Some(ratio), ..Lay::new(LayId::default(), self.fabric) });
        let joins = joins_of(&garment);
        commands.extend(pressed_shortcut(ui).filter(|command| matches!(command, Command::Undo | Command::Redo)));

        let (mut is_done, was_pointing) = (false, self.sheet.is_pointing());
        let sheet_width = (ui.content_rect().width() - LIST_WIDTH - 110.0).clamp(420.0, 1100.0);
        let is_escaped = dialog_ui(ui, "Match stripes and plaids", sheet_width + LIST_WIDTH + 12.0, |ui| {
            ui.horizontal_top(|ui| {
                column_ui(ui, vec2(sheet_width, HEIGHT), |ui| {
                    self.sizes_ui(ui, &lines, &line, workspace);
                    if let Some(ends) = self.sheet.ui(ui, &garment, &joins, workspace) {
                        self.ask(ends, workspace, commands);
                    }
                });
                column_ui(ui, vec2(LIST_WIDTH, HEIGHT), |ui| self.joins_ui(ui, &garment, &joins, workspace, commands));
            });
            buttons_ui(ui, |ui| {
                is_done = ui.add(primary_button("Done")).clicked();
                if ui.add_enabled(workspace.is_possible(&Command::Undo), Button::new("Undo")).clicked() {
                    commands.push(Command::Undo);
                }
                let hint = "A match reaches every size. Scroll to zoom, and drag to pan.";
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.label(small(ui, hint)));
            });
        });
        if is_escaped {
            self.sheet.let_go();
        }
        is_done || (is_escaped && !was_pointing)
    }

    /// It is tried first, since the dialog would hide a message in the window.
    fn ask(&mut self, ends: [PiecePoint; 2], workspace: &Workspace, commands: &mut Commands) {
        let edit = Edit::Join(ends, [true; 2]);
        self.refusal =
            workspace.project().clone().apply(edit.clone()).err().map(|error| workspace.wording().error(&error));
        if self.refusal.is_none() {
            self.chosen = None;
            commands.push(edit.into());
        }
    }

    fn sizes_ui(&mut self, ui: &mut Ui, lines: &[OrderLine], shown: &OrderLine, workspace: &Workspace) {
        ui.horizontal_wrapped(|ui| {
            for line in lines.iter().filter(|_| lines.len() > 1) {
                let (title, is_shown) =
                    (workspace.project().size_title(line), (line.style, &line.size) == (shown.style, &shown.size));
                if ui.selectable_label(is_shown, &title).accessible_name(format!("Show size {title}")).clicked() {
                    (self.line, self.sheet) = (Some(line.clone()), Sheet::default());
                }
            }
        });
    }

    fn joins_ui(&mut self, ui: &mut Ui, garment: &Job, joins: &[Join], workspace: &Workspace, commands: &mut Commands) {
        let previewed = joins.iter().find(|join| Some(join.number) == self.chosen).or(joins.last());
        section_ui(ui, "Matches", |_| ());
        let list =
            ScrollArea::vertical().max_height(HEIGHT - PREVIEW_HEIGHT - 50.0).auto_shrink(false).stick_to_bottom(true);
        list.show(ui, |ui| {
            for join in joins {
                let is_previewed = previewed.is_some_and(|it| it.number == join.number);
                ui.push_id(join.number, |ui| self.join_ui(ui, join, is_previewed, garment, commands));
            }
            if let Some(refusal) = &self.refusal {
                callout_ui(ui, palette(ui).bad, refusal, |_| ());
            }
        });
        match previewed {
            Some(join) => self.preview.ui(ui, garment, join, workspace),
            None => placeholder_ui(ui, "Each match is previewed here on the cloth's pattern.", |_| ()),
        }
    }

    fn join_ui(&mut self, ui: &mut Ui, join: &Join, is_previewed: bool, garment: &Job, commands: &mut Commands) {
        let (number, first) = (join.number, join.ends[0].1);
        let names = Vec::from_iter(join.ends.iter().map(|(piece, end)| hand_title(garment, piece, end.mirrored)));
        let title = format!("{number}. {}{}", names.join(" to "), if names.len() < 2 { " to nothing" } else { "" });
        if ui.add(Button::selectable(is_previewed, title).truncate()).clicked() {
            self.chosen = Some(number);
        }
        ui.horizontal(|ui| {
            ui.add_space(16.0);
            let (mut axes, fabric) = ([first.along, first.across], &garment.fabric);
            let ways = [("Along", fabric.repeat_along), ("Across", fabric.repeat_across)];
            for ((name, repeat), is_bound) in ways.into_iter().zip(&mut axes) {
                let tick = ui.add_enabled(repeat.is_some(), egui::Checkbox::new(is_bound, name));
                tick.accessible_name(format!("Match {number} {}", name.to_lowercase()));
            }
            if ui.button("Remove").accessible_name(format!("Remove match {number}")).clicked() {
                commands.push(Edit::SetJoin(number, None).into());
            } else if axes != [first.along, first.across] {
                commands.push(Edit::SetJoin(number, Some(axes)).into());
            }
        });
    }
}
