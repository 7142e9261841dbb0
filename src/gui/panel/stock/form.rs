//! What is typed about one sheet.

use egui::{DragValue, ScrollArea, TextEdit, Ui};

use super::corners;
use crate::geometry::{Bounds, Outline, point};
use crate::gui::fields::{length_ui, number_ui};
use crate::gui::panel::controls::{optional_ui, rule_ui};
use crate::gui::theme::palette;
use crate::gui::widgets::small;
use crate::gui::wording::{Units, sentence};
use crate::model::{Fabric, Sheet, SheetId, printable};

/// An outline with more corners than this is not offered as text.
const MOST_TYPED_CORNERS: usize = 500;

#[derive(Default)]
pub(super) struct Form {
    /// The one that the rest is about.
    sheet: SheetId,
    /// The corners, while they are being typed.
    corners: Option<String>,
    refusal: Option<String>,
}

impl Form {
    pub fn is_removed_ui(&mut self, ui: &mut Ui, sheet: &mut Sheet, fabric: &Fabric, units: Units) -> bool {
        ui.spacing_mut().item_spacing.y = 3.0;
        if self.sheet != sheet.id {
            *self = Self { sheet: sheet.id, ..Self::default() };
        }
        if self.corners.is_some() {
            self.corners_ui(ui, sheet, units);
            return false;
        }
        let unnamed = Sheet { name: String::new(), ..sheet.clone() }.title();
        rule_ui(ui, "Name", "On its marker", |ui| {
            ui.add(TextEdit::singleline(&mut sheet.name).hint_text(unnamed).char_limit(60))
        });
        sheet.name = printable(&sheet.name);
        size_ui(ui, sheet, units);
        rule_ui(ui, "Count", "How many of it you have", |ui| {
            ui.add(DragValue::new(&mut sheet.count).speed(0.05).update_while_editing(false))
        });
        let tip = "Of one. The search takes the cheapest stock; with no cost, that is the least area.";
        optional_ui(ui, "Cost", tip, &mut sheet.cost, 1.0, |ui, cost| {
            number_ui(ui, cost, 1.0, 0.0..=1e9, "").accessible_name("Cost value");
        });
        rule_ui(ui, "Grain", "Counter-clockwise from left to right, as the sheet is drawn here", |ui| {
            number_ui(ui, &mut sheet.grain_deg, 1.0, -360.0..=360.0, "°")
        });
        let repeats = [("Stripes along from", fabric.repeat_along), ("Stripes across from", fabric.repeat_across)];
        for ((name, _), place) in repeats
            .into_iter()
            .zip([&mut sheet.repeat_origin.x, &mut sheet.repeat_origin.y])
            .filter(|((_, repeat), _)| repeat.is_some())
        {
            let tip =
                "Where the repeat's offset counts from: measured from the lower left of its box, as it lies on grain";
            rule_ui(ui, name, tip, |ui| length_ui(ui, place, units));
        }
        ui.add_space(4.0);
        let buttons = ui.horizontal(|ui| {
            let can_type = sheet.outline.drawn().len() <= MOST_TYPED_CORNERS;
            if ui.add_enabled(can_type, egui::Button::new("Type its corners")).clicked() {
                self.corners = Some(corners::as_text(&sheet.outline, units));
            }
            ui.button("Remove this sheet").clicked()
        });
        buttons.inner
    }

    fn corners_ui(&mut self, ui: &mut Ui, sheet: &mut Sheet, units: Units) {
        let Some(text) = &mut self.corners else { return };
        ui.label(small(ui, format!("A corner on each line, in order round it: along : across, in {}", units.shown)));
        ScrollArea::vertical().id_salt("corners").max_height(170.0).show(ui, |ui| {
            ui.add(TextEdit::multiline(text).desired_rows(8).desired_width(f32::INFINITY)).accessible_name("Corners");
        });
        if let Some(refusal) = &self.refusal {
            ui.label(small(ui, format!("Not changed. {}", sentence(refusal))).color(palette(ui).bad));
        }
        let (is_used, is_dropped) =
            ui.horizontal(|ui| (ui.button("Use these corners").clicked(), ui.button("Cancel").clicked())).inner;
        // The text is rounded, so it must not replace the outline unless it was changed.
        if is_dropped || is_used && *text == corners::as_text(&sheet.outline, units) {
            *self = Self::default();
        } else if is_used {
            match corners::parse(text, units) {
                Ok(outline) => (sheet.outline, *self) = (outline, Self::default()),
                Err(refusal) => self.refusal = Some(refusal),
            }
        }
    }
}

/// Only a rectangle's is typed.
fn size_ui(ui: &mut Ui, sheet: &mut Sheet, units: Units) {
    let bounds = sheet.outline.bounds();
    if sheet.outline.area() < (1.0 - 1e-12) * bounds.area() {
        return rule_ui(ui, "Area", "Without its holes", |ui| ui.label(units.area(sheet.area())));
    }
    let (mut length, mut width) = bounds.size().x_y();
    rule_ui(ui, "Length", "From left to right, which is along the grain unless you turn that", |ui| {
        length_ui(ui, &mut length, units)
    });
    rule_ui(ui, "Width", "From edge to edge, also if it is laid folded", |ui| length_ui(ui, &mut width, units));
    if point(length, width) != bounds.size() {
        let corners = Bounds { min: bounds.min, max: bounds.min + point(length, width) }.corners();
        sheet.outline = Outline::new(corners.to_vec()).unwrap_or_else(|_| sheet.outline.clone());
    }
}
