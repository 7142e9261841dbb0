//! A plain file dialog, for systems that have none.

use std::path::{Path, PathBuf};

use egui::{Button, Context, Key, RichText, ScrollArea, TextEdit, Ui, vec2};

use super::purpose::Purpose;
use crate::gui::theme::{card_frame, palette};
use crate::gui::widgets::{buttons_ui, dialog_ui, primary_button, small};
use crate::gui::wording::file_name;

const LIST_HEIGHT: f32 = 260.0;

pub(super) struct Picker {
    pub purpose: Purpose,
    folder: PathBuf,
    /// The folders, marked true, and then the files that suit the purpose.
    entries: Result<Vec<(bool, PathBuf)>, String>,
    /// A name in the folder, or a whole path.
    typed: String,
    /// The files clicked, which stand in for `typed` until that is edited.
    clicked: Vec<PathBuf>,
    /// The file that exists already, once the user has been told so.
    replacing: Option<PathBuf>,
    wants_focus: bool,
}

pub(super) enum Choice {
    Paths(Vec<PathBuf>),
    Cancelled,
}

impl Picker {
    pub fn new(purpose: Purpose, folder: PathBuf, typed: String) -> Self {
        let entries = entries(&folder, &purpose);
        Self { purpose, folder, entries, typed, clicked: Vec::new(), replacing: None, wants_focus: true }
    }

    /// Opens at the question whether to replace this file.
    pub fn replacing(purpose: Purpose, path: &Path) -> Self {
        let picker = Self::new(purpose, path.parent().unwrap_or(path).to_owned(), file_name(path));
        Self { clicked: vec![path.to_owned()], replacing: Some(path.to_owned()), ..picker }
    }

    pub fn ui(&mut self, context: &Context) -> Option<Choice> {
        let (mut submitted, mut cancelled) = (false, false);
        cancelled |= dialog_ui(context, &self.purpose.title(), 560.0, |ui| {
            ui.horizontal(|ui| {
                let parent = self.folder.parent().map(Path::to_path_buf);
                if ui.add_enabled(parent.is_some(), Button::new("Up")).clicked()
                    && let Some(parent) = parent
                {
                    self.enter(parent);
                }
                ui.add(egui::Label::new(self.folder.display().to_string()).truncate());
            });
            card_frame(ui).inner_margin(4).show(ui, |ui| submitted |= self.list_ui(ui));
            submitted |= self.name_ui(ui);
            buttons_ui(ui, |ui| {
                let verb = if self.purpose.writes() { "Save" } else { "Open" };
                let verb = if self.replacing.is_some() { "Replace" } else { verb };
                submitted |= ui.add_enabled(!self.typed.trim().is_empty(), primary_button(verb)).clicked();
                cancelled = ui.button("Cancel").clicked();
                if let Some(path) = &self.replacing {
                    let question = RichText::new(format!("{} exists already.", file_name(path)));
                    ui.add(egui::Label::new(question.color(palette(ui).warning)).truncate());
                }
            });
        });
        if cancelled { Some(Choice::Cancelled) } else { submitted.then(|| self.submit()).flatten() }
    }

    /// Returns whether a file was double-clicked.
    fn list_ui(&mut self, ui: &mut Ui) -> bool {
        ui.set_min_size(vec2(ui.available_width(), LIST_HEIGHT));
        ui.spacing_mut().item_spacing.y = 0.0;
        let entries = match &self.entries {
            Ok(entries) if entries.is_empty() => Err("There is no folder here, and no file of this kind."),
            other => other.as_ref().map_err(String::as_str),
        };
        let entries = match entries {
            Ok(entries) => entries,
            Err(remark) => {
                ui.label(small(ui, remark));
                return false;
            }
        };
        let (mut hit, row_height) = (None, ui.spacing().interact_size.y);
        let list = ScrollArea::vertical().id_salt(&self.folder).max_height(LIST_HEIGHT).auto_shrink(false);
        list.show_rows(ui, row_height, entries.len(), |ui, rows| {
            for (is_folder, path) in &entries[rows] {
                let kind = small(ui, if *is_folder { "folder" } else { "" });
                let row = Button::selectable(self.clicked.contains(path), file_name(path)).right_text(kind).truncate();
                let response = ui.add(row.min_size(vec2(ui.available_width(), row_height)));
                if response.clicked() {
                    hit = Some((*is_folder, path.clone(), response.double_clicked()));
                }
            }
        });
        let Some((is_folder, path, twice)) = hit else { return false };
        if is_folder {
            self.enter(path);
            return false;
        }
        // The first click of a double click may have entered this folder.
        let twice = twice && self.clicked.contains(&path);
        let adds = !self.purpose.writes() && ui.input(|input| input.modifiers.command);
        self.clicked.retain(|other| adds && *other != path);
        self.clicked.push(path);
        self.typed = self.clicked.iter().map(|path| file_name(path)).collect::<Vec<_>>().join(", ");
        self.replacing = None;
        twice
    }

    /// Returns whether Enter was pressed.
    fn name_ui(&mut self, ui: &mut Ui) -> bool {
        let field = TextEdit::singleline(&mut self.typed).hint_text("A name, or a whole path").margin(vec2(6.0, 4.0));
        let response = ui.add(field.desired_width(f32::INFINITY)).accessible_name("File name");
        if response.changed() {
            (self.clicked, self.replacing) = (Vec::new(), None);
        }
        // A dialog that is still beneath another would lose the focus again.
        let is_in_front = ui.memory(|memory| memory.top_modal_layer()) == Some(ui.layer_id());
        if is_in_front && !ui.is_sizing_pass() && std::mem::take(&mut self.wants_focus) {
            response.request_focus();
            crate::gui::widgets::select_all(ui, &response, &self.typed);
        }
        response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter))
    }

    fn submit(&mut self) -> Option<Choice> {
        self.wants_focus = true;
        let path = self.clicked.first().cloned().unwrap_or_else(|| self.folder.join(self.typed.trim()));
        if path.is_dir() {
            self.typed.clear();
            self.enter(path);
            return None;
        }
        if self.clicked.len() > 1 {
            return Some(Choice::Paths(self.clicked.clone()));
        }
        let path = self.purpose.completed(path);
        if self.purpose.writes() && path.exists() && self.replacing.replace(path.clone()).is_none() {
            return None;
        }
        Some(Choice::Paths(vec![path]))
    }

    fn enter(&mut self, folder: PathBuf) {
        (self.entries, self.clicked, self.replacing) = (entries(&folder, &self.purpose), Vec::new(), None);
        self.folder = folder;
    }
}

fn entries(folder: &Path, purpose: &Purpose) -> Result<Vec<(bool, PathBuf)>, String> {
    let listing = std::fs::read_dir(folder).map_err(|cause| format!("This folder cannot be read: {cause}."))?;
    let visible = listing.flatten().map(|entry| entry.path()).filter(|path| !file_name(path).starts_with('.'));
    let mut entries: Vec<_> = visible.map(|path| (path.is_dir(), path)).collect();
    entries.retain(|(is_folder, path)| *is_folder || purpose.takes(path));
    entries.sort_by_cached_key(|(is_folder, path)| (!is_folder, file_name(path).to_lowercase()));
    Ok(entries)
}
