//! The dialog in which a fabric's stock is listed, and each sheet of it typed, drawn or traced.

mod board;
mod corners;
mod form;
mod photo;

use egui::{Align, Button, Layout, ScrollArea, Ui, vec2};

use crate::geometry::{Outline, Point};
use crate::gui::command::{Command, Commands, FileCommand};
use crate::gui::shortcuts::pressed_shortcut;
use crate::gui::theme::palette;
use crate::gui::widgets::{
    buttons_ui, callout_ui, column_ui, dialog_ui, primary_button, section_ui, segments_ui, small, warning_ui,
};
use crate::gui::wording::{DRAWING_UNITS, Units, fabric_as_subject, sentence};
use crate::gui::workspace::Workspace;
use crate::model::{Edit, Fabric, FabricId, FabricRule, Sheet, SheetId, Unit};
use board::{Board, Figure};
use form::Form;

const HEIGHT: f32 = 520.0;
const LIST_WIDTH: f32 = 290.0;
const USUAL_SHEET_MM: [f64; 2] = [1200.0, 900.0];

pub(super) struct StockDialog {
    fabric: FabricId,
    /// With none, it is the newest.
    chosen: Option<SheetId>,
    /// For the next file, in place of the unit that it states.
    drawn_in: Option<Unit>,
    board: Board,
    form: Form,
    refusal: Option<String>,
}

impl StockDialog {
    pub fn new(fabric: FabricId) -> Self {
        Self { fabric, chosen: None, drawn_in: None, board: Board::default(), form: Form::default(), refusal: None }
    }

    /// Changes take effect at once. Returns whether the dialog is to close.
    pub fn is_done_ui(&mut self, ui: &Ui, workspace: &Workspace, commands: &mut Commands) -> bool {
        let Some(fabric) = workspace.project().fabric(self.fabric) else { return true };
        let (units, mut stock) = (workspace.units_of(workspace.job()), fabric.stock.clone());
        if !self.board.is_drawing() {
            commands.extend(pressed_shortcut(ui).filter(|command| matches!(command, Command::Undo | Command::Redo)));
        }
        self.board.take_photo(ui, workspace.stocktaking.photo.as_ref(), units);

        let (mut is_done, was_drawing) = (false, self.board.is_drawing());
        let board_width = (ui.content_rect().width() - LIST_WIDTH - 110.0).clamp(420.0, 900.0);
        let is_escaped = dialog_ui(ui, "Stock", board_width + LIST_WIDTH + 12.0, |ui| {
            ui.horizontal_top(|ui| {
                column_ui(ui, vec2(LIST_WIDTH, HEIGHT), |ui| {
                    ui.add_enabled_ui(!was_drawing, |ui| self.side_ui(ui, &mut stock, fabric, units, commands));
                });
                column_ui(ui, vec2(board_width, HEIGHT), |ui| {
                    self.remarks_ui(ui, fabric, workspace);
                    let chosen = self.index_in(&stock);
                    if let Some((figure, points)) = self.board.ui(ui, chosen.map(|index| &mut stock[index]), units) {
                        self.refusal = self.add_figure(&mut stock, figure, points).err();
                    }
                });
            });
            buttons_ui(ui, |ui| {
                is_done = ui.add_enabled(!self.board.has_corners(), primary_button("Done")).clicked();
                if ui.add_enabled(workspace.is_possible(&Command::Undo) && !was_drawing, Button::new("Undo")).clicked()
                {
                    commands.push(Command::Undo);
                }
                let cloth = if stock.is_empty() { "a roll until a sheet is added" } else { "these sheets" };
                let hint =
                    format!("{} is cut from {cloth}. Scroll to zoom, and drag to pan.", fabric_as_subject(fabric));
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.label(small(ui, hint)));
            });
        });
        if stock != fabric.stock {
            let fault = stock.iter().find_map(|sheet| sheet.check(units.job).err());
            self.refusal = fault.map(|error| format!("Not changed. {}", workspace.wording().error(&error)));
            commands.extend(
                self.refusal.is_none().then(|| Edit::SetFabricRule(fabric.id, FabricRule::Stock(stock)).into()),
            );
        }
        if is_escaped {
            self.board.let_go();
        }
        is_done || (is_escaped && !was_drawing)
    }

    fn index_in(&self, stock: &[Sheet]) -> Option<usize> {
        stock.iter().position(|sheet| Some(sheet.id) == self.chosen).or(stock.len().checked_sub(1))
    }

    fn side_ui(&mut self, ui: &mut Ui, stock: &mut Vec<Sheet>, fabric: &Fabric, units: Units, commands: &mut Commands) {
        section_ui(ui, "Add a sheet", |_| ());
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            if ui.button("Rectangle").on_hover_text("Then type its size, or its corners").clicked() {
                let [length, width] = USUAL_SHEET_MM.map(|side| Unit::Mm.convert(side, units.job));
                Sheet::rectangle(length, width).into_iter().for_each(|sheet| self.add(stock, sheet));
            }
            if ui.button("Draw").on_hover_text("Click its corners on a grid").clicked() {
                self.board.draw_on_grid();
            }
            if ui.button("File…").on_hover_text("Each outline of a DXF or SVG, or offcuts that were kept").clicked() {
                commands.push(FileCommand::ReadStock(fabric.id, self.drawn_in.take()).into());
                (self.chosen, self.refusal) = (None, None);
            }
            if ui
                .button("Photo…")
                .on_hover_text("Trace it over a photograph that shows a rectangle of known size")
                .clicked()
            {
                commands.push(FileCommand::ReadPhoto.into());
            }
        });
        ui.horizontal(|ui| {
            ui.label(small(ui, "Drawn in")).on_hover_text("The unit of the next file");
            self.drawn_in = segments_ui(ui, Some(self.drawn_in), &DRAWING_UNITS).unwrap_or(self.drawn_in);
        });
        let chosen = self.index_in(stock);
        ScrollArea::vertical().id_salt("sheets").max_height(130.0).auto_shrink(false).show(ui, |ui| {
            for (index, sheet) in stock.iter().enumerate() {
                let title =
                    format!("{} × {}, {}", sheet.count, sheet.title(), units.size(sheet.outline.bounds().size()));
                if ui.add(Button::selectable(chosen == Some(index), title).truncate()).clicked() {
                    self.choose(sheet.id);
                }
            }
        });
        let Some(index) = chosen.filter(|&index| self.index_in(stock) == Some(index)) else { return };
        ui.separator();
        let is_removed =
            ui.push_id(stock[index].id, |ui| self.form.is_removed_ui(ui, &mut stock[index], fabric, units)).inner;
        if is_removed {
            stock.remove(index);
        }
    }

    fn remarks_ui(&self, ui: &mut Ui, fabric: &Fabric, workspace: &Workspace) {
        ScrollArea::vertical().id_salt("remarks").max_height(110.0).show(ui, |ui| {
            workspace.stocktaking.remarks.iter().for_each(|(kind, text)| warning_ui(ui, *kind, text));
            if let Some(warning) = fabric.unused_flaws() {
                warning_ui(ui, warning.kind, &workspace.wording().warning(&warning, false));
            }
            if let Some(refusal) = &self.refusal {
                callout_ui(ui, palette(ui).bad, refusal, |_| ());
            }
        });
    }

    /// A figure that is refused stays on the board, to be mended.
    fn add_figure(&mut self, stock: &mut Vec<Sheet>, figure: Figure, points: Vec<Point>) -> Result<(), String> {
        let ring =
            || Outline::new(points.clone()).map_err(|fault| sentence(&format!("{fault}. Take back its last corners")));
        match (figure, self.index_in(stock)) {
            (Figure::Outline, _) => {
                let sheet = Sheet::of(ring()?);
                self.board.keep_photo_for(SheetId::after(stock));
                self.add(stock, sheet);
            }
            (Figure::Hole, Some(index)) => stock[index].holes.push(ring()?),
            (Figure::Flaw, Some(index)) => stock[index].flaws.push(ring()?),
            (Figure::Grain, Some(index)) => {
                let way = points[1] - points[0];
                stock[index].grain_deg = (way.y.atan2(way.x).to_degrees() * 10.0).round() / 10.0;
            }
            _ => {}
        }
        self.board.let_go();
        Ok(())
    }

    fn add(&mut self, stock: &mut Vec<Sheet>, sheet: Sheet) {
        self.choose(SheetId::after(stock));
        stock.push(Sheet { id: SheetId::after(stock), ..sheet });
    }

    fn choose(&mut self, sheet: SheetId) {
        (self.chosen, self.form, self.refusal) = (Some(sheet), Form::default(), None);
        self.board.camera.fit();
    }
}
