//! The order as a grid of colours by sizes, to type or paste into.

use egui::{DragValue, Event, Id, Key, RichText, TextEdit, Ui, ViewportCommand, vec2};

use crate::gui::command::{Command, Commands, FileCommand};
use crate::gui::icons::Icon;
use crate::gui::panel::page::table_ui;
use crate::gui::widgets::{section_ui, select_all, small};
use crate::gui::workspace::Workspace;
use crate::model::{Colourway, Edit, OrderLine, same_word};

#[derive(Default)]
pub(super) struct OrderGrid {
    /// The colour that is being renamed, and what has been typed.
    renaming: Option<(String, String)>,
    /// The row, the column and the field of the count that has the keyboard.
    focused: Option<(usize, usize, Id)>,
}

impl OrderGrid {
    pub fn ui(&mut self, ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
        let project = workspace.project();
        let (lines, before) = (project.garment_lines(), project.order_by_colour());
        let mut colours = before.clone();
        if let Some(cells) = take_pasted_cells(ui) {
            commands.extend(self.paste(ui, cells, &lines, &mut colours));
        }
        section_ui(ui, "Order", |ui| {
            if ui
                .button("Read a file…")
                .on_hover_text("CSV or xlsx, with sizes across, down, or on each line")
                .clicked()
            {
                commands.push(FileCommand::ReadOrder.into());
            }
            if ui.button("Paste").on_hover_text("Copy the table in a spreadsheet first, with its headings").clicked() {
                ui.ctx().send_viewport_cmd(ViewportCommand::RequestPaste);
            }
            if ui.button("Add a colour").clicked() {
                let mut names = (colours.len() + 1..).map(|number| format!("Colour {number}"));
                let name = names.find(|name| !colours.iter().any(|colour| same_word(&colour.name, name)));
                colours.push(Colourway { name: name.unwrap_or_default(), ..Colourway::default() });
            }
        });
        self.focused = None;
        table_ui(ui, "order", |ui| {
            let sizes: Vec<String> = lines.iter().map(|line| project.size_title(line)).collect();
            for heading in ["Colour"].into_iter().chain(sizes.iter().map(String::as_str)).chain(["Total"]) {
                ui.label(small(ui, heading));
            }
            ui.end_row();
            let mut removed = None;
            for (row, colour) in colours.iter_mut().enumerate().take(before.len()) {
                commands.extend(
                    self.name_ui(ui, row, &colour.name).map(|to| Edit::RenameColour(colour.name.clone(), to).into()),
                );
                self.counts_ui(ui, row, colour, &lines, &sizes);
                if before.len() > 1 && Icon::Close.button_ui(ui, &format!("Remove {}", title(colour))).clicked() {
                    removed = Some(row);
                }
                ui.end_row();
            }
            if let Some(row) = removed {
                colours.remove(row);
            }
            if before.len() > 1 {
                ui.label(small(ui, "Total"));
                let counts = || lines.iter().map(|line| u64::from(line.garments));
                for total in counts().chain([counts().sum()]) {
                    ui.label(RichText::new(total.to_string()).strong());
                }
                ui.end_row();
            }
        });
        if colours != before {
            // Before any renaming, which names a colour as it was.
            commands.insert(0, Edit::SetOrder(colours).into());
        }
    }

    /// Returns a new name once the user has entered it.
    fn name_ui(&mut self, ui: &mut Ui, row: usize, name: &str) -> Option<String> {
        let mut typed = self.renaming.take_if(|(colour, _)| colour == name).map_or(name.to_owned(), |(_, typed)| typed);
        let field = TextEdit::singleline(&mut typed).id_salt(("colour", row)).hint_text("No colour").char_limit(60);
        let field = ui.add_sized(vec2(130.0, 22.0), field.margin(vec2(6.0, 3.0)));
        let field = field.accessible_name(format!("Name of colour {}", row + 1));
        if field.gained_focus() {
            select_all(ui, &field, &typed);
        }
        if field.has_focus() {
            self.renaming = Some((name.to_owned(), typed));
            return None;
        }
        Some(typed).filter(|typed| typed != name && !ui.input(|input| input.key_pressed(Key::Escape)))
    }

    fn counts_ui(&mut self, ui: &mut Ui, row: usize, colour: &mut Colourway, lines: &[OrderLine], sizes: &[String]) {
        for (column, (line, size)) in lines.iter().zip(sizes).enumerate() {
            let mut garments = colour.garments.garments_like(line);
            let field = DragValue::new(&mut garments).range(0..=OrderLine::MOST_GARMENTS).update_while_editing(false);
            let field = ui.add_sized(vec2(48.0, 22.0), field.speed(0.2));
            let field = field.accessible_name(format!("Size {size} in {}", title(colour)));
            if field.has_focus() {
                self.focused = Some((row, column, field.id));
            }
            if garments != colour.garments.garments_like(line) {
                colour.garments.set(OrderLine { garments, ..line.clone() });
            }
        }
        ui.label(lines.iter().map(|line| u64::from(colour.garments.garments_like(line))).sum::<u64>().to_string());
    }

    /// Bare counts go into the grid from the field that has the keyboard. Anything else is a whole order.
    fn paste(&self, ui: &Ui, cells: String, lines: &[OrderLine], colours: &mut [Colourway]) -> Option<Command> {
        if let Some((.., field)) = self.focused {
            // The field would put its own text back as it loses the keyboard.
            ui.data_mut(|data| data.remove::<String>(field));
            ui.memory_mut(|memory| memory.surrender_focus(field));
        }
        let count = |cell: &str| if cell.trim().is_empty() { Some(0) } else { cell.trim().parse().ok() };
        let counts: Option<Vec<Vec<u32>>> = cells.lines().map(|row| row.split('\t').map(count).collect()).collect();
        let Some(((top, left, _), counts)) = self.focused.zip(counts) else { return Some(Command::PasteOrder(cells)) };
        if top + counts.len() > colours.len() || counts.iter().any(|row| left + row.len() > lines.len()) {
            let reason = "Those counts do not fit the grid from that field. Add colours, or copy the headings too.";
            return Some(Command::Refuse(reason.to_owned()));
        }
        for (colour, row) in colours[top..].iter_mut().zip(counts) {
            for (line, garments) in lines[left..].iter().zip(row) {
                colour.garments.set(OrderLine { garments, ..line.clone() });
            }
        }
        None
    }
}

fn title(colour: &Colourway) -> &str {
    if colour.name.is_empty() { "no colour" } else { &colour.name }
}

/// A single value is left to the field that is being typed into, and all that is pasted into a dialog to that.
fn take_pasted_cells(ui: &Ui) -> Option<String> {
    let (is_typing, has_dialog) = (ui.text_edit_focused(), ui.memory(|memory| memory.top_modal_layer().is_some()));
    let is_table = |text: &str| !has_dialog && (!is_typing || text.trim().contains(['\t', '\n']));
    ui.input_mut(|input| {
        let mut tables = input.events.extract_if(.., |event| matches!(event, Event::Paste(text) if is_table(text)));
        if let Some(Event::Paste(text)) = tables.next() { Some(text) } else { None }
    })
}
