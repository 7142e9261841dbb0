//! Shows what an import finds before it becomes the job, and lets the user choose how the files are read.

use egui::{Align, DragValue, Layout, ScrollArea, Ui, vec2};

use super::findings::{drawing_ui, findings_ui};
use super::opening::Use;
use super::{Dialog, Files};
use crate::gui::draw::{Camera, Sprites};
use crate::gui::theme::{RADIUS, palette};
use crate::gui::widgets::{
    buttons_ui, callout_ui, dialog_ui, is_entered, placeholder_ui, primary_button, section_ui, segments_ui, small,
};
use crate::gui::wording::{Units, counted, explained, file_name};
use crate::gui::workspace::Workspace;
use crate::import::{Layer, Loaded};
use crate::model::{Error, Unit};
use crate::project::{Origin, Source};

const SIDE_WIDTH: f32 = 310.0;

pub(super) struct Preview {
    usage: Use,
    origin: Origin,
    /// `None` while the files are being read.
    outcome: Option<Result<Loaded, Error>>,
    /// From the last read that gave any, so that a bad choice of layers can be taken back.
    layers: Vec<Layer>,
    /// Whether the pieces lie as in the file or in rows; `None` until the user chooses.
    as_drawn: Option<bool>,
    camera: Camera,
    sprites: Sprites,
}

impl Files {
    pub(super) fn preview(&mut self, usage: Use, origin: Origin) {
        self.read_for_preview(origin.clone());
        self.dialogs.push(Dialog::Preview(Box::new(Preview::new(usage, origin, None))));
    }

    fn read_for_preview(&mut self, origin: Origin) {
        let to_read = origin.clone();
        self.tasks.spawn(
            "",
            move || to_read.read(),
            move |outcome, files, _| {
                for dialog in &mut files.dialogs {
                    if let Dialog::Preview(preview) = dialog
                        && preview.origin == origin
                        && preview.outcome.is_none()
                    {
                        return preview.show(outcome);
                    }
                }
            },
        );
    }

    pub(super) fn preview_ui(
        &mut self,
        ui: &Ui,
        mut preview: Box<Preview>,
        workspace: &mut Workspace,
    ) -> Option<Dialog> {
        let (options, size) = (preview.origin.options.clone(), ui.content_rect().size() - vec2(140.0, 190.0));
        let (mut chosen, mut cancelled) = (None, false);
        cancelled |= dialog_ui(ui, &preview.title(), size.x.min(1400.0), |ui| {
            preview.contents_ui(ui, size.y.min(800.0), workspace.preferences.unit);
            buttons_ui(ui, |ui| {
                let can_add = preview.usage == Use::NewJob && !workspace.document.job().pieces.is_empty();
                let is_read = matches!(preview.outcome, Some(Ok(_)));
                let title = if preview.usage == Use::Addition { "Add to this job" } else { "Import" };
                let entered = is_entered(ui);
                if ui.add_enabled(is_read, primary_button(title)).clicked() || (is_read && entered) {
                    chosen = Some(preview.usage);
                }
                if can_add && ui.add_enabled(is_read, egui::Button::new("Add to this job")).clicked() {
                    chosen = Some(Use::Addition);
                }
                cancelled = ui.button("Cancel").clicked();
            });
        });
        if preview.origin.options != options {
            preview.outcome = None;
            self.read_for_preview(preview.origin.clone());
        }
        match (chosen, preview.outcome.take()) {
            (Some(usage), Some(Ok(loaded))) => self.accept(usage, preview.origin, loaded, workspace),
            (_, outcome) if !cancelled => return Some(Dialog::Preview(Box::new(Preview { outcome, ..*preview }))),
            _ => {}
        }
        None
    }
}

impl Preview {
    pub fn new(usage: Use, origin: Origin, outcome: Option<Result<Loaded, Error>>) -> Self {
        let (camera, sprites) = Default::default();
        let mut preview = Self { usage, origin, outcome: None, layers: Vec::new(), as_drawn: None, camera, sprites };
        outcome.into_iter().for_each(|outcome| preview.show(outcome));
        preview
    }

    fn show(&mut self, outcome: Result<Loaded, Error>) {
        if let Ok(loaded) = &outcome {
            self.layers.clone_from(&loaded.layers);
        }
        (self.camera, self.sprites) = Default::default();
        self.outcome = Some(outcome);
    }

    fn title(&self) -> String {
        match (&self.origin.source, self.origin.paths()) {
            (Source::Sample(sample), _) => format!("Import {}", sample.file_name),
            (_, [path]) => format!("Import {}", file_name(path)),
            (_, several) => format!("Import {}", counted(several.len(), "file")),
        }
    }

    fn contents_ui(&mut self, ui: &mut Ui, height: f32, shown_unit: Option<Unit>) {
        let units = |loaded: &Loaded| Units { job: loaded.job.unit, shown: shown_unit.unwrap_or(loaded.job.unit) };
        ui.horizontal_top(|ui| {
            let size = vec2(ui.available_width() - SIDE_WIDTH - 12.0, height);
            ui.allocate_ui_with_layout(size, Layout::top_down(Align::Min), |ui| {
                ui.set_min_size(size);
                ui.painter().rect_filled(ui.max_rect(), RADIUS, palette(ui).canvas);
                match &self.outcome {
                    None => placeholder_ui(ui, "Reading…", |ui| drop(ui.spinner())),
                    Some(Err(error)) => placeholder_ui(ui, "Nothing can be imported.", |ui| {
                        callout_ui(ui, palette(ui).bad, &explained(error), |_| ());
                    }),
                    Some(Ok(loaded)) => {
                        drawing_ui(ui, loaded, units(loaded), (&mut self.camera, &mut self.as_drawn), &self.sprites);
                    }
                }
            });
            ui.add_space(6.0);
            ui.allocate_ui_with_layout(vec2(SIDE_WIDTH, height), Layout::top_down(Align::Min), |ui| {
                ScrollArea::vertical().auto_shrink(false).max_height(height).show(ui, |ui| {
                    ui.set_max_width(SIDE_WIDTH - 10.0);
                    self.options_ui(ui);
                    if let Some(Ok(loaded)) = &self.outcome {
                        findings_ui(ui, loaded, units(loaded));
                    }
                });
            });
        });
    }

    fn options_ui(&mut self, ui: &mut Ui) {
        let options = &mut self.origin.options;
        section_ui(ui, "Drawn in", |ui| {
            let units = [(None, "As stated"), (Some(Unit::Mm), "mm"), (Some(Unit::Cm), "cm"), (Some(Unit::Inch), "in")];
            options.unit = segments_ui(ui, Some(options.unit), &units).unwrap_or(options.unit);
        });
        ui.checkbox(&mut options.holes, "Closed lines inside a piece are holes")
            .on_hover_text("Other pieces may then be nested inside them. Otherwise they are only marks.");
        ui.checkbox(&mut options.no_pairs, "Cut 2 means two alike")
            .on_hover_text("Otherwise a bare quantity of 2 is a left and a right piece.");
        ui.horizontal(|ui| {
            ui.label("Join ends up to").on_hover_text("The widest gap in an outline that is closed");
            let mut width = options.join_tolerance();
            let field =
                DragValue::new(&mut width).range(0.0..=100.0).speed(0.05).suffix(" mm").update_while_editing(false);
            if ui.add(field).accessible_name("Widest gap to join").changed() {
                options.join_mm = Some(width);
            }
        });
        if self.layers.len() < 2 {
            return;
        }
        section_ui(ui, "Layers", |_| ());
        let mut changed = false;
        let chosen = self.layers.iter().filter(|layer| layer.chosen).count();
        for layer in &mut self.layers {
            let (title, is_last) =
                (format!("{} ({})", layer.name, counted(layer.lines, "line")), layer.chosen && chosen == 1);
            ui.horizontal(|ui| {
                changed |= ui.add_enabled(!is_last, egui::Checkbox::new(&mut layer.chosen, title)).changed();
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    if ui.link(small(ui, "only")).accessible_name(format!("Only {}", layer.name)).clicked() {
                        options.layers = vec![layer.name.clone()];
                    }
                });
            });
        }
        if changed {
            options.layers = self.layers.iter().filter(|layer| layer.chosen).map(|layer| layer.name.clone()).collect();
        } else if !options.layers.is_empty() {
            self.layers.iter_mut().for_each(|layer| layer.chosen = options.layers.contains(&layer.name));
        }
    }
}
