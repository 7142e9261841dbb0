//! What an import found: drawn beside a scale bar, and listed.

use std::collections::{BTreeSet, HashMap, HashSet};

use egui::{Align, Layout, Role, Sense, Shape, Ui, WidgetInfo, vec2};

use super::import::Found;
use super::pointing::Pointing;
use crate::geometry::{Bounds, Point, Pose};
use crate::gui::draw::{Camera, Detail, Fills, Look, PiecePainter, Sprites, View, in_rows, paint_scale_bar};
use crate::gui::theme::palette;
use crate::gui::widgets::{section_ui, segments_ui, small, warning_ui};
use crate::gui::wording::{Units, counted};
use crate::gui::workspace::Workspace;
use crate::model::{Job, Piece, PieceCopy, Placement, WarningKind};

/// Longer lists are cut short, and say so.
const MOST_ROWS: usize = 200;

#[derive(Default)]
pub(super) struct Drawing {
    /// Whether the pieces lie as in the file or in rows; `None` until the user chooses.
    as_drawn: Option<bool>,
    camera: Camera,
    sprites: Sprites,
}

impl Drawing {
    pub fn reset_view(&mut self) {
        *self = Self { as_drawn: self.as_drawn, ..Self::default() };
    }

    /// Returns the place that was clicked, and the view.
    pub fn ui(&mut self, ui: &mut Ui, found: &Found, pointing: &Pointing, units: Units) -> Option<(Point, View)> {
        let (Self { as_drawn: choice, camera, sprites }, job) = (self, &found.pattern);
        let questions: Vec<_> = found.project.questions().map(|(_, question)| question).collect();
        let questioned_lines = || questions.iter().flat_map(|question| &question.lines);
        let has_lines = found.skipped_lines().chain(questioned_lines()).next().is_some();
        let as_drawn = pointing.is_active() || choice.unwrap_or(has_lines);
        let (canvas, painter) = ui.allocate_painter(ui.available_size(), Sense::click_and_drag());
        canvas.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "The drawing"));
        let inner = canvas.rect.shrink2(vec2(20.0, 42.0));

        // Side by side, the sizes that will be ordered stand for the rest.
        let is_shown =
            |piece: &&Piece| as_drawn || job.order.lines.iter().any(|line| line.garments > 0 && line.covers(piece));
        let copies: Vec<_> = job.pieces.iter().filter(is_shown).map(|piece| PieceCopy::first_of(piece.id)).collect();
        let placements = if as_drawn {
            copies.iter().map(|&copy| Placement { copy, pose: Pose::default() }).collect()
        } else {
            in_rows(sprites, job, &copies, inner.aspect_ratio())
        };
        let (pieces, fills) = (PiecePainter { painter: &painter, sprites, job }, Fills::by_piece(job));
        let lines = || found.skipped_lines().filter(|_| as_drawn);
        let questioned_lines = || questioned_lines().filter(|_| as_drawn);
        let bounds = pieces.bounds(&placements).union(Bounds::of(lines().chain(questioned_lines()).flatten().copied()));
        let view = camera.steer(ui, &canvas, View::fitting(bounds, inner));
        let questioned: HashSet<&String> = questions.iter().flat_map(|question| &question.pieces).collect();
        let look = |placement: &Placement| {
            let is_questioned = questioned.contains(&job.piece(placement.copy.piece).as_read().name);
            let highlight = is_questioned.then_some(palette(ui).warning);
            (*placement, Look { fill: fills.of_piece(placement.copy.piece), highlight })
        };
        pieces.paint(view, Detail::Titled, placements.iter().map(look));
        painter.extend(lines().map(|line| Shape::line(view.line(line), (1.2, palette(ui).bad))));
        painter.extend(questioned_lines().map(|line| Shape::line(view.line(line), (2.5, palette(ui).warning))));
        pointing.paint(&painter, view, palette(ui).accent);
        paint_scale_bar(ui, canvas.rect, view, units);

        ui.scope_builder(egui::UiBuilder::new().max_rect(canvas.rect.shrink(8.0)), |ui| {
            ui.horizontal(|ui| {
                if let Some(chosen) =
                    segments_ui(ui, Some(as_drawn), &[(false, "Side by side"), (true, "As in the file")])
                {
                    *choice = Some(chosen);
                    camera.fit();
                }
                if !questioned.is_empty() || questioned_lines().next().is_some() {
                    ui.label(small(ui, "Questions are about what is in amber").color(palette(ui).warning));
                }
                if lines().next().is_some() {
                    ui.label(small(ui, "Lines in red are skipped").color(palette(ui).bad));
                } else if copies.len() < job.pieces.len() {
                    ui.label(small(ui, "Only the sample size is drawn"));
                }
            });
        });
        canvas.interact_pointer_pos().filter(|_| canvas.clicked()).map(|at| (view.fabric_from_screen(at), view))
    }
}

pub(super) fn findings_ui(ui: &mut Ui, Found { files, project, pattern }: &Found, workspace: &Workspace) {
    let warnings = project.warnings_for(|_| false);
    for warning in warnings.iter().take(MOST_ROWS) {
        warning_ui(ui, warning.kind, &workspace.wording().warning(warning, files.len() > 1));
    }
    if warnings.len() > MOST_ROWS {
        ui.label(small(ui, format!("and {} more warnings", warnings.len() - MOST_ROWS)));
    }
    if files.iter().any(|file| !file.skipped.is_empty()) {
        section_ui(ui, "Skipped", |_| ());
        for skipped in files.iter().flat_map(|file| &file.skipped) {
            ui.label(format!("{} × {}", skipped.count, skipped.what));
        }
    }
    if project.lays.iter().any(|lay| lay.marker.is_some()) {
        ui.label("The file holds a marker, which opens with it as a project of its own.");
    }
    pieces_ui(ui, pattern, workspace);
}

/// One row for all the sizes of a piece, with the measures of the size that is ordered.
fn pieces_ui(ui: &mut Ui, job: &Job, workspace: &Workspace) {
    let units = workspace.units_of(job);
    let (mut rows, mut row_of_name) = (Vec::<Vec<&Piece>>::new(), HashMap::new());
    for (index, piece) in job.pieces.iter().enumerate() {
        let name = (&piece.file, &piece.name, piece.size.is_none().then_some(index));
        let row = *row_of_name.entry(name).or_insert(rows.len());
        rows.resize_with(rows.len().max(row + 1), Vec::new);
        rows[row].push(piece);
    }
    section_ui(ui, &format!("{} found", counted(rows.len(), "piece")), |ui| {
        if let Some(sizes) = rows.iter().map(Vec::len).max().filter(|&sizes| sizes > 1) {
            ui.label(small(ui, format!("in {sizes} sizes")));
        }
    });
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.spacing_mut().interact_size.y = 16.0;
    for sizes in rows.iter().take(MOST_ROWS) {
        let piece = sizes.iter().find(|piece| job.copies_of(piece) > 0).unwrap_or(&sizes[0]);
        let size = units.size(Bounds::of(piece.outline.posed(piece.on_grain(false))).size());
        ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.label(small(ui, size));
                ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                    ui.add(egui::Label::new(piece.title()).truncate())
                });
            });
        });
        let worded = |is_note: bool| -> BTreeSet<String> {
            let own =
                sizes.iter().flat_map(|piece| &piece.warnings).filter(|it| (it.kind == WarningKind::Noted) == is_note);
            own.map(|warning| workspace.wording().sentence(&warning.text)).collect()
        };
        let (cuts, notes) =
            (ui.label(small(ui, format!("Cut {}", piece.cuts_in_words()))), Vec::from_iter(worded(true)));
        if !notes.is_empty() {
            cuts.on_hover_text(notes.join("\n"));
        }
        for text in worded(false) {
            ui.label(small(ui, text).color(palette(ui).warning));
        }
    }
    if rows.len() > MOST_ROWS {
        ui.label(small(ui, format!("and {} more", rows.len() - MOST_ROWS)));
    }
}
