//! Shows what an import finds before it is used, and lets the user choose how the files are read.

use egui::{Align, DragValue, Layout, ScrollArea, Ui, vec2};

use super::findings::{Drawing, findings_ui};
use super::import::{Found, Import, Origin, Usage};
use super::pointing::{Pointing, picked_regions_ui};
use crate::gui::question::question_ui;
use crate::gui::theme::{RADIUS, palette};
use crate::gui::widgets::{
    buttons_ui, callout_ui, dialog_ui, is_entered, placeholder_ui, primary_button, section_ui, segments_ui, small,
};
use crate::gui::wording::{DRAWING_UNITS, counted};
use crate::gui::workspace::Workspace;
use crate::import::{Layer, layers_of};
use crate::model::{Error, Location, QuestionKind, StyleId, trimmed};

const SIDE_WIDTH: f32 = 310.0;

pub(super) struct Preview {
    pub import: Import,
    usage: Usage,
    /// `None` while the files are being read.
    outcome: Option<Result<Found, Error>>,
    /// From the last read that gave any, so that a bad choice of layers can be taken back.
    layers: Vec<Layer>,
    drawing: Drawing,
    pointing: Pointing,
}

pub(super) enum Decision {
    /// The options have changed.
    ReadAgain,
    Accept(Usage, Box<Found>),
    /// Another file is to stand for this style.
    ChooseFile(StyleId),
    Cancel,
}

impl Preview {
    pub fn new(import: Import, usage: Usage) -> Self {
        Self { import, usage, outcome: None, layers: Vec::new(), drawing: Drawing::default(), pointing: Pointing::Idle }
    }

    pub fn waits_for(&self, import: &Import) -> bool {
        self.outcome.is_none() && self.import == *import
    }

    pub fn show(&mut self, outcome: Result<Found, Error>) {
        if let Ok(found) = &outcome {
            self.layers = layers_of(&found.files);
        }
        if !self.pointing.is_active() {
            self.drawing.reset_view();
        }
        self.outcome = Some(outcome);
    }

    pub fn ui(&mut self, ui: &Ui, workspace: &Workspace) -> Option<Decision> {
        let (options, size) = (self.import.options.clone(), ui.content_rect().size() - vec2(140.0, 190.0));
        let mut decision = None;
        let escaped = dialog_ui(ui, &self.import.title(), size.x.min(1400.0), |ui| {
            self.contents_ui(ui, size.y.min(800.0), workspace);
            if self.import.options != options {
                if let Some(Ok(found)) = &self.outcome {
                    self.import.options.move_picks_from(found.mm_per_unit());
                }
                if self.import.options.chosen_mm_per_unit() != options.chosen_mm_per_unit() {
                    // That the size was right was said of another unit.
                    self.import.options.answers.retain(|(kind, _)| kind != QuestionKind::Scale.word());
                }
                (self.outcome, decision) = (None, Some(Decision::ReadAgain));
            }
            buttons_ui(ui, |ui| decision = self.decision_ui(ui, workspace).or(decision.take()));
        });
        if escaped { Some(Decision::Cancel) } else { decision }
    }

    fn decision_ui(&mut self, ui: &mut Ui, workspace: &Workspace) -> Option<Decision> {
        const ADD: &str = "Add to this project";
        let (is_read, mut usage) = (matches!(&self.outcome, Some(Ok(found)) if found.has_pieces()), None);
        let again =
            if let Origin::Again(style, location) = &self.import.origin { Some((style, location)) } else { None };
        let title = if self.usage == Usage::Addition { ADD } else { "Import" };
        if ui.add_enabled(is_read, primary_button(title)).clicked()
            || (is_read && !self.pointing.is_active() && is_entered(ui))
        {
            usage = Some(self.usage);
        }
        let can_add = again.is_none() && self.usage == Usage::NewProject && workspace.has_pattern();
        if can_add && ui.add_enabled(is_read, egui::Button::new(ADD)).clicked() {
            usage = Some(Usage::Addition);
        }
        if ui.button("Cancel").clicked() {
            return Some(Decision::Cancel);
        }
        if let Some((style, location)) = again {
            if ui.button("Choose another file…").clicked() {
                return Some(Decision::ChooseFile(style.id));
            }
            let path =
                if let Location::File { path, .. } = location { path.display().to_string() } else { String::new() };
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(
                    egui::Label::new(small(ui, format!("The order, rules, pins and markers are kept. {path}")))
                        .truncate(),
                );
            });
        }
        Some(Decision::Accept(usage?, Box::new(self.outcome.take()?.ok()?)))
    }

    fn contents_ui(&mut self, ui: &mut Ui, height: f32, workspace: &Workspace) {
        ui.horizontal_top(|ui| {
            let size = vec2(ui.available_width() - SIDE_WIDTH - 12.0, height);
            ui.allocate_ui_with_layout(size, Layout::top_down(Align::Min), |ui| {
                ui.set_min_size(size);
                ui.painter().rect_filled(ui.max_rect(), RADIUS, palette(ui).canvas);
                match &self.outcome {
                    None => placeholder_ui(ui, "Reading…", |ui| {
                        ui.spinner();
                    }),
                    Some(Err(error)) => placeholder_ui(ui, "Nothing can be imported.", |ui| {
                        callout_ui(ui, palette(ui).bad, &workspace.wording().error(error), |_| ());
                    }),
                    Some(Ok(found)) => {
                        let click = self.drawing.ui(ui, found, &self.pointing, workspace.units_of(&found.pattern));
                        if let Some((at, view)) = click {
                            self.pointing.take_click(
                                at,
                                ui.input(|input| input.modifiers.shift),
                                view,
                                found,
                                &mut self.import.options,
                            );
                        }
                    }
                }
            });
            ui.add_space(6.0);
            ui.allocate_ui_with_layout(vec2(SIDE_WIDTH, height), Layout::top_down(Align::Min), |ui| {
                ScrollArea::vertical().auto_shrink(false).max_height(height).show(ui, |ui| {
                    ui.set_max_width(SIDE_WIDTH - 10.0);
                    self.questions_ui(ui, workspace);
                    super::tiles::tiles_ui(ui, &mut self.import, self.outcome.as_ref().and_then(|it| it.as_ref().ok()));
                    self.scale_ui(ui, workspace);
                    self.options_ui(ui);
                    if let Some(Ok(found)) = &self.outcome {
                        findings_ui(ui, found, workspace);
                    }
                });
            });
        });
    }

    fn questions_ui(&mut self, ui: &mut Ui, workspace: &Workspace) {
        let options = &mut self.import.options;
        if let Some(Ok(found)) = &self.outcome {
            if !found.has_pieces() {
                let text = "No piece was found. Choose other layers, join wider gaps, or make a region a piece.";
                callout_ui(ui, palette(ui).bad, text, |_| ());
            }
            for (style, question) in found.project.questions() {
                let file = (found.files.len() > 1).then_some(style.file.as_str());
                if let Some(index) = question_ui(ui, &question, file, workspace.wording(), |_| ()) {
                    options.choose(question.kind, &question.answers[index].choice);
                }
            }
        }
        if !options.answers.is_empty() {
            ui.horizontal(|ui| {
                ui.label(small(ui, format!("{} answered", counted(options.answers.len(), "question"))));
                if ui.link(small(ui, "Ask again")).clicked() {
                    options.answers.clear();
                }
            });
        }
    }

    fn scale_ui(&mut self, ui: &mut Ui, workspace: &Workspace) {
        let options = &mut self.import.options;
        section_ui(ui, "Drawn in", |ui| {
            if let Some(unit) = segments_ui(ui, options.mm_per_unit.is_none().then_some(options.unit), &DRAWING_UNITS) {
                (options.unit, options.mm_per_unit) = (unit, None);
            }
        });
        if let Some(mm) = options.mm_per_unit {
            ui.label(small(ui, format!("One unit of the drawing is {} mm", trimmed(mm, 6))));
        }
        if let Some(Ok(found)) = &self.outcome
            && found.mm_per_unit().is_some()
        {
            self.pointing.controls_ui(ui, found, workspace.units_of(&found.pattern), options);
        }
        picked_regions_ui(ui, options);
    }

    fn options_ui(&mut self, ui: &mut Ui) {
        let options = &mut self.import.options;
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
