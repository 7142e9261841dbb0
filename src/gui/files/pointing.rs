//! What the user tells the import by pointing at the drawing: a known length, or a region that is a piece.

use egui::{Painter, TextEdit, Ui};

use super::import::Found;
use crate::geometry::{Point, norm};
use crate::gui::draw::View;
use crate::gui::theme::palette;
use crate::gui::widgets::small;
use crate::gui::wording::{Units, counted};
use crate::model::{DrawingUnit, ImportOptions, TypedLength, Unit};

/// A click within this many points of a corner is on it.
const SNAP: f64 = 8.0;

#[derive(Default)]
pub(super) enum Pointing {
    #[default]
    Idle,
    /// With the ends that have been clicked, and the length as it is typed.
    Measuring(Vec<Point>, String),
    PickingRegion,
}

impl Pointing {
    pub fn is_active(&self) -> bool {
        !matches!(self, Self::Idle)
    }

    pub fn controls_ui(&mut self, ui: &mut Ui, found: &Found, units: Units, options: &mut ImportOptions) {
        ui.horizontal(|ui| {
            let is_measuring = matches!(self, Self::Measuring(..));
            let tip = "Set the scale from two points whose distance you know, such as a test square's corners";
            if ui.add(egui::Button::new("Measure a length").selected(is_measuring)).on_hover_text(tip).clicked() {
                *self = if is_measuring { Self::Idle } else { Self::Measuring(Vec::new(), String::new()) };
            }
            let (is_picking, tip) = (matches!(self, Self::PickingRegion), "Where no outline was found");
            // Only a plain drawing has layers to choose among, and regions.
            let (has_regions, button) =
                (found.files.iter().any(|file| !file.layers.is_empty()), egui::Button::new("Make a region a piece"));
            if has_regions && ui.add(button.selected(is_picking)).on_hover_text(tip).clicked() {
                *self = if is_picking { Self::Idle } else { Self::PickingRegion };
            }
        });
        let hint_ui = |ui: &mut Ui, hint: &str| {
            ui.label(small(ui, hint).color(palette(ui).accent));
        };
        match self {
            Self::Idle => {}
            Self::PickingRegion => hint_ui(ui, "Click inside the region. Shift-click joins a further one to it."),
            Self::Measuring(ends, typed) => {
                if let [from, to] = ends[..] {
                    if set_scale_ui(ui, norm(to - from), typed, found, units, options) {
                        *self = Self::Idle;
                    }
                } else {
                    hint_ui(ui, "Click both ends of a length that you know.");
                }
            }
        }
    }

    /// `click` is in the unit of the project that was found.
    pub fn take_click(
        &mut self,
        click: Point,
        has_shift: bool,
        view: View,
        found: &Found,
        options: &mut ImportOptions,
    ) {
        match self {
            Self::Idle => {}
            Self::PickingRegion => {
                let place = [click.x, click.y].map(|length| found.project.unit.convert(length, Unit::Mm));
                match options.pieces_at.last_mut().filter(|_| has_shift) {
                    Some(places) => places.push(place),
                    None => options.pieces_at.push(vec![place]),
                }
            }
            Self::Measuring(ends, _) => {
                let nearest = corners(found).min_by(|&a, &b| norm(a - click).total_cmp(&norm(b - click)));
                if ends.len() == 2 {
                    ends.clear();
                }
                ends.push(nearest.filter(|&corner| norm(corner - click) * view.scale <= SNAP).unwrap_or(click));
            }
        }
    }

    pub fn paint(&self, painter: &Painter, view: View, colour: egui::Color32) {
        if let Self::Measuring(ends, _) = self {
            painter.line(view.line(ends), (2.0, colour));
            for end in view.line(ends) {
                painter.circle_filled(end, 4.0, colour);
            }
        }
    }
}

/// Also when the last pick made the reading fail.
pub(super) fn picked_regions_ui(ui: &mut Ui, options: &mut ImportOptions) {
    if !options.pieces_at.is_empty() {
        ui.horizontal(|ui| {
            ui.label(small(ui, format!("{} picked", counted(options.pieces_at.iter().flatten().count(), "region"))));
            if ui.link(small(ui, "Take back the last")).clicked() {
                options.pieces_at.last_mut().and_then(Vec::pop);
                options.pieces_at.pop_if(|places| places.is_empty());
            }
        });
    }
}

/// Returns whether the scale was set.
fn set_scale_ui(
    ui: &mut Ui,
    measured: f64,
    typed: &mut String,
    found: &Found,
    units: Units,
    options: &mut ImportOptions,
) -> bool {
    ui.label(format!("It measures {} now.", units.length(measured)));
    let row = ui.horizontal(|ui| {
        ui.label("It should be");
        let field = ui.add(TextEdit::singleline(typed).hint_text("10 cm").desired_width(70.0).margin(4));
        let field = field.accessible_name("The known length");
        let known = typed.parse::<TypedLength>().ok().map(|it| units.shown.convert(it.in_unit(units.shown), units.job));
        let scale = known.zip(found.mm_per_unit()).map(|(known, now)| now * known / measured);
        let scale = scale.filter(|new| DrawingUnit::RANGE_MM.contains(new));
        let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
        let is_asked = ui.add_enabled(scale.is_some(), egui::Button::new("Set the scale")).clicked() || is_entered;
        scale.filter(|_| is_asked)
    });
    row.inner.inspect(|&new| options.set_mm_per_unit(new)).is_some()
}

fn corners(found: &Found) -> impl Iterator<Item = Point> {
    let of_pieces = found.pattern.pieces.iter().flat_map(|piece| {
        piece.outline.points().iter().chain(piece.marks.inner_lines.iter().chain(&piece.marks.cut_outs).flatten())
    });
    of_pieces.chain(found.skipped_lines().flatten()).copied()
}
