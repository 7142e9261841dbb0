//! The colours of the pieces on the marker, their legend, and what a piece tells when it is pointed at.

use egui::{Color32, RichText, Ui, UiBuilder, vec2};

use super::scene::Scene;
use crate::export::drawing::label_text;
use crate::gui::draw::{Colouring, Fills, Look};
use crate::gui::theme::{COLLIDING, NEUTRAL, palette};
use crate::gui::widgets::small;
use crate::gui::workspace::Workspace;
use crate::model::{Job, Placement, trimmed};

pub(super) struct Looks<'a> {
    fills: Fills,
    scene: &'a Scene,
    selected: std::collections::HashSet<usize>,
    hovered: Option<usize>,
    highlight: Color32,
    accent: Color32,
}

impl<'a> Looks<'a> {
    pub fn new(ui: &Ui, job: &Job, scene: &'a Scene, hovered: Option<usize>, workspace: &Workspace) -> Self {
        let fills = match workspace.preferences.colouring {
            Colouring::Piece => Fills::by_piece(job),
            Colouring::Size => Fills::by_size(job),
            Colouring::Cluster => Fills::by_cluster(job, clusters(workspace).unwrap_or_default()),
        };
        let selected = workspace.selection.iter().copied().filter(|_| !workspace.is_watching()).collect();
        Self { fills, scene, selected, hovered, highlight: palette(ui).strong, accent: palette(ui).accent }
    }

    pub fn of(&self, copy: usize, placement: &Placement) -> Look {
        let mut fill = self.fills.of_copy(copy, placement.copy.piece);
        if self.scene.colliding.contains(&copy) {
            // Outlined too, since the red alone is close to one of the fills.
            return Look { fill: COLLIDING.gamma_multiply(0.8), highlight: Some(self.highlight) };
        }
        if !self.selected.is_empty() && !self.selected.contains(&copy) {
            fill = fill.lerp_to_gamma(NEUTRAL, 0.45);
        }
        let is_marked = self.hovered == Some(copy) || self.scene.active == Some(copy);
        let highlight =
            if self.selected.contains(&copy) { Some(self.accent) } else { is_marked.then_some(self.highlight) };
        Look { fill, highlight }
    }
}

fn clusters(workspace: &Workspace) -> Option<Vec<Option<usize>>> {
    let values = workspace.runs.is_of(workspace.job()).then_some(&workspace.runs.record.values)?;
    Some(values.cluster_of_copy(values.shown_partition(workspace.settings().opus.chosen_partition)?))
}

pub(super) fn legend_ui(ui: &mut Ui, workspace: &Workspace) {
    let job = workspace.job();
    ui.shrink_clip_rect(ui.available_rect_before_wrap());
    let ui = &mut ui.new_child(UiBuilder::new().max_rect(ui.available_rect_before_wrap().translate(vec2(6.0, 0.0))));
    match workspace.preferences.colouring {
        Colouring::Size => {
            let (fills, mut seen) = (Fills::by_size(job), std::collections::HashSet::new());
            for copy in workspace.copies().unwrap_or_default() {
                if let Some(size) = job.piece(copy.piece).size.as_ref().filter(|size| seen.insert(*size)) {
                    let (_, swatch) = ui.allocate_space(vec2(10.0, 10.0));
                    ui.painter().rect_filled(swatch, 2, fills.of_piece(copy.piece));
                    ui.label(small(ui, size));
                }
            }
        }
        Colouring::Cluster => {
            let has_clusters = clusters(workspace).is_some();
            ui.label(small(ui, if has_clusters { "Grey pieces are in no cluster" } else { "Nest to form clusters" }));
        }
        Colouring::Piece => {}
    }
}

pub(super) fn details_ui(ui: &mut Ui, job: &Job, placement: &Placement, workspace: &Workspace) {
    let (piece, units) = (job.piece(placement.copy.piece), workspace.units_of(job));
    let turn = job.turn_from_grain(placement);
    ui.label(RichText::new(label_text(job, placement)).strong());
    ui.spacing_mut().interact_size.y = 14.0;
    egui::Grid::new("details").spacing([12.0, 2.0]).show(ui, |ui| {
        let flipped = if turn.reflected { ", flipped" } else { "" };
        let facts = [
            ("Material", job.fabric.name.as_deref().or(piece.material()).map(str::to_owned)),
            ("Hand", placement.copy.mirrored.then(|| "mirrored".to_owned())),
            ("Box", Some(units.size(workspace.sprites.bounds(job, placement).size()))),
            ("Area", Some(units.area(job.cut_area(piece)))),
            ("Turned", Some(format!("{}°{flipped}", trimmed(turn.rotation_deg, 1)))),
            ("Notches", Some(piece.marks.notches.len()).filter(|&count| count > 0).map(|count| count.to_string())),
        ];
        for (name, value) in facts.into_iter().filter_map(|(name, value)| Some((name, value?))) {
            ui.weak(name);
            ui.label(value);
            ui.end_row();
        }
    });
}
