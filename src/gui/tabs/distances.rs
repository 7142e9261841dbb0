//! The distance and incompatibility matrices as a heat map.

use std::sync::{Arc, Weak};

use egui::{
    Align2, Color32, ColorImage, Frame, Label, Panel, Rect, Role, Sense, StrokeKind, TextureHandle, TextureOptions, Ui,
    Vec2, WidgetInfo, vec2,
};

use super::pair::Contact;
use super::shapes::Shapes;
use crate::geometry::Bounds;
use crate::gui::command::{Command, Commands};
use crate::gui::draw::View;
use crate::gui::tab::Tab;
use crate::gui::theme::{INK, SMALL, heat, palette};
use crate::gui::widgets::{segments_ui, small, toolbar_ui};
use crate::gui::wording::percent;
use crate::gui::workspace::Workspace;
use crate::opus::{Distances, Partitions};

/// Room for the thumbnails along the top and the left.
const MARGIN: f32 = 28.0;
/// Unlike any colour of the map.
const SELECTED_CELL: Color32 = Color32::from_rgb(0xff, 0x30, 0x60);
/// With more shapes than this, every so many are sampled; no screen would show the rest.
const MOST_TEXELS: usize = 1024;

#[derive(Default)]
pub(super) struct DistancesView {
    options: Options,
    map: Option<HeatMap>,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Options {
    shows_waste: bool,
    in_piece_order: bool,
}

struct HeatMap {
    subject: (Weak<Distances>, Weak<Partitions>, Options),
    /// The shape of each row and column.
    order: Vec<usize>,
    range: (f64, f64),
    texture: TextureHandle,
}

impl DistancesView {
    pub fn ui(&mut self, ui: &mut Ui, shapes: &Shapes, workspace: &Workspace, commands: &mut Commands) -> Option<()> {
        let (distances, no_fits) = (shapes.values.distances.as_ref()?, shapes.values.no_fits.as_ref()?);
        let options = &mut self.options;
        toolbar_ui(ui, |ui| {
            let kinds = [(false, "Incompatibility (GI)"), (true, "Distance (D)")];
            options.shows_waste = segments_ui(ui, Some(options.shows_waste), &kinds).unwrap_or(options.shows_waste);
            let orders = [(false, "Dendrogram order"), (true, "Piece order")];
            options.in_piece_order =
                segments_ui(ui, Some(options.in_piece_order), &orders).unwrap_or(options.in_piece_order);
        });
        let partitions = shapes.values.partitions.as_ref().map(Arc::downgrade).unwrap_or_default();
        let is_current = |map: &HeatMap| {
            map.subject.0.as_ptr() == Arc::as_ptr(distances)
                && map.subject.1.ptr_eq(&partitions)
                && map.subject.2 == *options
        };
        self.map.take_if(|map| !is_current(map));
        let map = self.map.get_or_insert_with(|| HeatMap::new(ui, shapes, distances, (partitions, *options)));

        let whole = ui.available_rect_before_wrap().shrink2(vec2(10.0, 4.0));
        let side = (whole.height() - 6.0).min(whole.width() * 0.64) - MARGIN;
        let square = Rect::from_min_size(whole.min + Vec2::splat(MARGIN), Vec2::splat(side));
        let pair = map
            .ui(ui, square, shapes, distances, workspace, commands)
            .unwrap_or_else(|| shapes.selected_pair(workspace));

        let width = ui.max_rect().right() - square.right();
        let panel = Panel::right("pair").frame(Frame::new().inner_margin(vec2(14.0, 10.0))).show_separator_line(false);
        panel.resizable(false).exact_size(width).show(ui, |ui| {
            map.legend_ui(ui, shapes);
            ui.add_space(10.0);
            let (contacts, best) = Contact::all_around(no_fits, [pair[0].min(pair[1]), pair[0].max(pair[1])]);
            best_fit_ui(ui, shapes, contacts[best]);
        });
        Some(())
    }
}

impl HeatMap {
    fn new(
        ui: &Ui,
        shapes: &Shapes,
        distances: &Arc<Distances>,
        (partitions, options): (Weak<Partitions>, Options),
    ) -> Self {
        let (count, mut seen) = (shapes.count(), std::collections::HashSet::new());
        let tree =
            shapes.values.partitions.as_ref().and_then(|all| all.tree.as_ref()).filter(|_| !options.in_piece_order);
        let leaves = tree.map(|tree| tree.clusters_after(tree.merges.len()).concat()).unwrap_or_default();
        let order: Vec<usize> = leaves
            .into_iter()
            .filter_map(|copy| shapes.of_copy(copy))
            .chain(0..count)
            .filter(|&shape| seen.insert(shape))
            .collect();

        let (matrix, texels) = (options.matrix(distances), count.min(MOST_TEXELS));
        let all = (0..count * count).map(|cell| matrix.get(cell / count, cell % count));
        let range = all.fold((f64::INFINITY, 0.0), |(low, high), value| (value.min(low), value.max(high)));
        let shape = |texel: usize| order[texel * count / texels];
        let pixels =
            (0..texels * texels).map(|texel| colour(matrix.get(shape(texel / texels), shape(texel % texels)), range));
        let texture =
            ui.load_texture("heat map", ColorImage::new([texels; 2], pixels.collect()), TextureOptions::NEAREST);
        Self { subject: (Arc::downgrade(distances), partitions, options), order, range, texture }
    }

    /// Returns the pair under the pointer.
    fn ui(
        &self,
        ui: &Ui,
        square: Rect,
        shapes: &Shapes,
        distances: &Distances,
        workspace: &Workspace,
        commands: &mut Commands,
    ) -> Option<[usize; 2]> {
        let response = ui.interact(square, ui.scope_id().with("heat map"), Sense::click());
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Heat map"));
        egui::Image::new(&self.texture).paint_at(ui, square);
        let (count, painter, options) = (self.order.len(), ui.painter(), self.subject.2);
        let size = square.width() / count as f32;
        let cell = |row: usize, column: usize| {
            Rect::from_min_size(square.min + vec2(column as f32, row as f32) * size, Vec2::splat(size))
        };
        for (place, &shape) in self.order.iter().enumerate().filter(|_| size >= 7.0) {
            let (near, outward) = (Vec2::splat((size - 2.0).min(MARGIN - 6.0)), (size + MARGIN) / 2.0);
            for centre in [cell(0, place).center() - vec2(0.0, outward), cell(place, 0).center() - vec2(outward, 0.0)] {
                shapes.paint_thumbnail(painter, Rect::from_center_size(centre, near), shape);
            }
            for (column, &other) in self.order.iter().enumerate().filter(|_| size >= 29.0) {
                let value = options.matrix(distances).get(shape, other);
                let ink = if colour(value, self.range).intensity() > 0.5 { INK } else { Color32::WHITE };
                painter.text(
                    cell(place, column).center(),
                    Align2::CENTER_CENTER,
                    self.number(value, shapes),
                    SMALL,
                    ink,
                );
            }
        }
        let place_of = |shape| self.order.iter().position(|&other| other == shape).unwrap_or(0);
        let outline = |[row, column]: [usize; 2], colour| {
            painter.rect_stroke(cell(row, column), 0, (2.0, colour), StrokeKind::Outside)
        };
        outline(shapes.selected_pair(workspace).map(place_of), SELECTED_CELL);

        let offset = (response.hover_pos()? - square.min) / size;
        let hovered = [offset.y, offset.x].map(|along| (along as usize).min(count - 1));
        outline(hovered, Color32::WHITE);
        let pair = hovered.map(|place| self.order[place]);
        if response.clicked() {
            commands.push(Command::Select(shapes.copies_of_pair(pair)));
            commands.push(Command::Show(Tab::NoFit));
        }
        Some(pair)
    }

    fn number(&self, value: f64, shapes: &Shapes) -> String {
        if self.subject.2.shows_waste {
            let factor = shapes.units.job.convert(1.0, shapes.units.unit_for_area(self.range.1)).powi(2);
            crate::model::trimmed(value * factor, usize::from(self.range.1 * factor < 100.0))
        } else {
            format!("{value:.2}")
        }
    }

    fn legend_ui(&self, ui: &mut Ui, shapes: &Shapes) {
        let area_unit = shapes.units.unit_for_area(self.range.1);
        let meaning =
            if self.subject.2.shows_waste { format!("in {area_unit}²") } else { "as a share of it".to_owned() };
        ui.label(small(ui, format!("Waste in a pair's hull at its best fit, {meaning}. Bright pairs fit well.")));
        let (_, rect) = ui.allocate_space(vec2(ui.available_width().min(320.0), 26.0));
        let (mut bar, (low, high)) = (egui::Mesh::default(), self.range);
        for step in 0..64 {
            let [left, right] = [step, step + 1].map(|step| rect.left() + rect.width() * step as f32 / 64.0);
            let part = Rect::from_x_y_ranges(left..=right, rect.top()..=rect.top() + 10.0);
            bar.add_colored_rect(part, colour(f64::from(step), (0.0, 63.0)));
        }
        ui.painter().add(bar);
        for (align, value) in
            [(Align2::LEFT_BOTTOM, low), (Align2::CENTER_BOTTOM, low.midpoint(high)), (Align2::RIGHT_BOTTOM, high)]
        {
            ui.painter().text(align.pos_in_rect(&rect), align, self.number(value, shapes), SMALL, palette(ui).text);
        }
    }
}

impl Options {
    fn matrix(self, distances: &Distances) -> &crate::tsp::Matrix {
        if self.shows_waste { &distances.waste } else { &distances.incompatibility }
    }
}

fn colour(value: f64, (low, high): (f64, f64)) -> Color32 {
    heat(1.0 - (value - low) / (high - low).max(f64::MIN_POSITIVE))
}

fn best_fit_ui(ui: &mut Ui, shapes: &Shapes, contact: Contact) {
    let waste = contact.waste(shapes);
    ui.spacing_mut().item_spacing.y = 2.0;
    for shape in contact.pair {
        ui.add(Label::new(shapes.title(shape)).truncate());
    }
    ui.label(small(
        ui,
        format!("Waste {}, {} of the hull", shapes.units.area(waste), percent(waste / contact.hull_area)),
    ));
    let (canvas, painter) = ui.allocate_painter(ui.available_size() - vec2(0.0, 18.0), Sense::hover());
    contact.paint(
        ui,
        &painter,
        View::fitting(Bounds::of(contact.hull(shapes)), canvas.rect.shrink2(vec2(2.0, 10.0))),
        shapes,
    );
    ui.label(small(ui, "Click a cell to see the pair orbit."));
}
