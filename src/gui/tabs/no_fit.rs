//! The no-fit function: one piece orbiting another, and its curves by angle.

use std::sync::Arc;
use std::thread::JoinHandle;

use egui::{Align2, ComboBox, Frame, Panel, Sense, Shape, Slider, Ui};
use egui_plot::{Points, VLine};

use super::pair::Contact;
use super::shapes::Shapes;
use crate::geometry::{Bounds, Point};
use crate::gui::command::{Command, Commands};
use crate::gui::draw::View;
use crate::gui::icons::Icon;
use crate::gui::plots::{curve, marks_every, still_plot};
use crate::gui::theme::{INK, SMALL, palette};
use crate::gui::widgets::{cell_ui, small, toolbar_ui};
use crate::gui::wording::percent;
use crate::gui::workspace::Workspace;
use crate::model::trimmed;
use crate::opus::NoFits;

const DEGREES_A_SECOND: f64 = 45.0;

type Measure<'a> = &'a dyn Fn(&Contact) -> f64;

#[derive(Default)]
pub(in crate::gui) struct NoFitView {
    /// The functions and the pair that `contacts` belong to, or will once `pending` is done.
    subject: Option<(std::sync::Weak<NoFits>, [usize; 2])>,
    pending: Option<JoinHandle<(Vec<Contact>, usize)>>,
    contacts: Vec<Contact>,
    /// The angle with the least hull.
    best: usize,
    degrees: f64,
    is_playing: bool,
}

impl NoFitView {
    #[cfg(test)]
    pub fn is_fetching(&self) -> bool {
        self.pending.is_some()
    }

    pub(super) fn ui(
        &mut self,
        ui: &mut Ui,
        shapes: &Shapes,
        workspace: &Workspace,
        commands: &mut Commands,
    ) -> Option<()> {
        let no_fits = shapes.values.no_fits.as_ref()?;
        let mut pair = shapes.selected_pair(workspace);
        self.follow(ui, no_fits, pair);
        if self.is_playing {
            self.degrees =
                (self.degrees + DEGREES_A_SECOND * f64::from(ui.input(|input| input.stable_dt.min(0.1)))) % 360.0;
            ui.request_repaint();
        }
        toolbar_ui(ui, |ui| self.controls_ui(ui, shapes, &mut pair));
        if pair != shapes.selected_pair(workspace) {
            commands.push(Command::Select(shapes.copies_of_pair(pair)));
            ui.request_repaint();
        }
        if !self.contacts.is_empty() {
            let plots = Panel::right("no-fit plots").frame(Frame::new().inner_margin(10)).show_separator_line(false);
            plots.resizable(false).exact_size(ui.available_width() * 0.38).show(ui, |ui| self.plots_ui(ui, shapes));
            self.orbit_ui(ui, shapes);
        }
        Some(())
    }

    /// A swapped pair may need the solver's tables, whose lock the window must not take, so a thread fetches it.
    fn follow(&mut self, ui: &Ui, no_fits: &Arc<NoFits>, pair: [usize; 2]) {
        let (functions, shown) = self.subject.replace((Arc::downgrade(no_fits), pair)).unzip();
        let has_same_functions = functions.is_some_and(|functions| functions.as_ptr() == Arc::as_ptr(no_fits));
        if !has_same_functions {
            self.contacts.clear();
        }
        if !has_same_functions || shown != Some(pair) {
            let no_fits = Arc::clone(no_fits);
            self.pending = Some(std::thread::spawn(move || Contact::all_around(&no_fits, pair)));
        }
        if let Some(done) = self.pending.take_if(|pending| pending.is_finished()) {
            (self.contacts, self.best) = done.join().unwrap_or_default();
            self.degrees = self.degrees_of(self.best);
        } else if self.pending.is_some() {
            ui.request_repaint();
        }
    }

    fn degrees_of(&self, angle: usize) -> f64 {
        360.0 * angle as f64 / self.contacts.len().max(1) as f64
    }

    fn angle(&self) -> usize {
        (self.degrees / self.degrees_of(1)).round() as usize % self.contacts.len()
    }

    fn controls_ui(&mut self, ui: &mut Ui, shapes: &Shapes, [first, second]: &mut [usize; 2]) {
        let width = (ui.available_width() * 0.22).min(220.0);
        let shape_ui = |ui: &mut Ui, name: &str, shape: &mut usize| {
            let list = ComboBox::from_id_salt(name).width(width).height(400.0).truncate();
            let list = cell_ui(ui, width, |ui| list.show_index(ui, shape, shapes.count(), |shape| shapes.title(shape)));
            list.accessible_name(name);
        };
        shape_ui(ui, "Orbiting piece", second);
        ui.weak("orbits");
        shape_ui(ui, "Fixed piece", first);
        let (icon, name) =
            if self.is_playing { (Icon::Pause, "Pause the orbit") } else { (Icon::Play, "Play the orbit") };
        self.is_playing ^= icon.button_ui(ui, name).clicked();
        ui.spacing_mut().slider_width = (ui.available_width() - 130.0).clamp(40.0, 320.0);
        let slider = Slider::new(&mut self.degrees, 0.0..=360.0).suffix("°").fixed_decimals(0);
        ui.name_inputs("Orbit angle", |ui| ui.add(slider.clamping(egui::SliderClamping::Edits)));
        if ui.button("Best fit").on_hover_text("The angle with the least hull").clicked() {
            (self.degrees, self.is_playing) = (self.degrees_of(self.best), false);
        }
    }

    fn orbit_ui(&mut self, ui: &mut Ui, shapes: &Shapes) {
        let (canvas, painter) = ui.allocate_painter(ui.available_size(), Sense::click_and_drag());
        let [first, second] = self.contacts[0].pair.map(|shape| &shapes.compiled.problem.shapes[shape]);
        let hulls = self.contacts.iter().flat_map(|contact| contact.pose.apply_all(&second.hull.ring()));
        let room = canvas.rect.with_max_y(canvas.rect.bottom() - 36.0).shrink(12.0);
        // In motion the view holds the whole orbit. At rest it closes in on the two pieces and the path.
        let whole = Bounds::of(hulls.chain(first.hull.ring()));
        let path = self.contacts.iter().map(|contact| contact.pose.apply(second.centroid));
        let close = Bounds::of(path.chain(self.contacts[self.angle()].hull(shapes)));
        let is_moving = self.is_playing || ui.dragged_id().is_some();
        let share = f64::from(ui.animate_bool_with_time(ui.scope_id().with("orbiting"), is_moving, 0.3));
        let blend = |close: Point, whole: Point| close * (1.0 - share) + whole * share;
        let view = View::fitting(Bounds { min: blend(close.min, whole.min), max: blend(close.max, whole.max) }, room);
        if let Some(pointer) = canvas.interact_pointer_pos() {
            let towards = view.fabric_from_screen(pointer) - first.centroid;
            (self.degrees, self.is_playing) = (towards.y.atan2(towards.x).to_degrees().rem_euclid(360.0), false);
        }

        let (contact, palette) = (self.contacts[self.angle()], palette(ui));
        contact.paint(ui, &painter, view, shapes);
        let centroid = |contact: &Contact| view.screen_from_fabric(contact.pose.apply(second.centroid));
        painter.add(Shape::closed_line(self.contacts.iter().map(centroid).collect(), (1.0, palette.accent)));
        painter.circle_filled(centroid(&self.contacts[self.best]), 5.0, palette.good);
        let ray = [view.screen_from_fabric(first.centroid), centroid(&contact)];
        painter.line_segment(ray, (1.2, INK));
        painter.extend(ray.map(|end| Shape::circle_filled(end, 2.5, INK)));

        let waste = contact.waste(shapes);
        let (area, share) = (shapes.units.area(waste), percent(waste / contact.hull_area));
        let foot = canvas.rect.center_bottom() - egui::vec2(0.0, 10.0);
        let hint =
            painter.text(foot, Align2::CENTER_BOTTOM, "Drag to orbit. Green marks the best fit.", SMALL, palette.weak);
        let text = format!("Waste in the hull: {area}, {share}");
        ui.place(
            hint.translate(egui::vec2(0.0, -19.0)).expand2(egui::vec2(60.0, 2.0)),
            egui::Label::new(text).extend(),
        );
    }

    fn plots_ui(&mut self, ui: &mut Ui, shapes: &Shapes) {
        let (units, now, best) = (shapes.units, self.angle(), self.best);
        let area_unit = units.unit_for_area(self.contacts[best].hull_area);
        let area_factor = units.job.convert(1.0, area_unit).powi(2);
        let curves: [(&str, String, Measure); 3] = [
            ("Radius", format!(" {}", units.shown), &|contact| units.shown_from_job(contact.radius)),
            ("Orientation", "°".to_owned(), &|contact| contact.pose.rotation_deg),
            ("Hull area", format!(" {area_unit}²"), &|contact| contact.hull_area * area_factor),
        ];
        let height = ui.available_height() / 3.0 - 24.0;
        for (name, unit, value) in curves {
            let points: Vec<[f64; 2]> = self
                .contacts
                .iter()
                .enumerate()
                .map(|(angle, contact)| [self.degrees_of(angle), value(contact)])
                .collect();
            ui.label(small(ui, format!("{name}: {}{unit}", trimmed(points[now][1], 1))).color(palette(ui).text));
            let (palette, is_turn) = (palette(ui), unit == "°");
            let mut plot = still_plot(ui, name, height, ["°", if is_turn { "°" } else { "" }]);
            plot = plot.x_grid_spacer(|input| marks_every(90.0, &input));
            if is_turn {
                plot = plot.y_grid_spacer(|input| marks_every(90.0, &input)).include_y(-20.0).include_y(200.0);
            }
            let shown = plot.show(ui, |plot| {
                plot.set_plot_bounds_x(-8.0..=380.0);
                plot.vline(VLine::new("", points[now][0]).color(palette.text).width(1.0));
                if is_turn {
                    plot.points(Points::new("", points.clone()).color(palette.accent).radius(1.8));
                } else {
                    plot.line(curve(points.clone(), palette.accent, 1.5));
                }
                plot.points(Points::new("", vec![points[best]]).color(palette.good).radius(4.0));
            });
            if let Some(pointer) = shown.response.interact_pointer_pos() {
                (self.degrees, self.is_playing) =
                    (shown.transform.value_from_position(pointer).x.clamp(0.0, 360.0), false);
            }
        }
    }
}
