//! Sets a sweep up, and shows what it found.

use egui::{ComboBox, DragValue, Grid, Label, ProgressBar, RichText, ScrollArea, Ui};

use super::sweep_plot::sweep_plot_ui;
use crate::gui::command::{Command, Commands};
use crate::gui::fields::{length_ui, number_ui};
use crate::gui::sweep::{Measure, Plan, Scale, Series, Subject, Sweep};
use crate::gui::theme::palette;
use crate::gui::widgets::{placeholder_ui, primary_button, scroll_to_focus, small};
use crate::gui::wording::Units;
use crate::gui::workspace::Workspace;
use crate::model::length_breach;
use crate::pipeline::Budget;

const SEEDS_TIP: &str = "Each value is nested this often, with other random choices, to tell an effect from chance";

pub(super) struct SweepView {
    subject: Subject,
    /// `None` until the user types one.
    range: Option<[f64; 2]>,
    seconds: f64,
    seeds: u32,
}

impl Default for SweepView {
    fn default() -> Self {
        Self { subject: Subject::Width, range: None, seconds: 1.0, seeds: 3 }
    }
}

impl SweepView {
    pub fn ui(&mut self, ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
        egui::Frame::new().inner_margin(10).show(ui, |ui| {
            self.plan_ui(ui, workspace, commands);
            match workspace.sweeps.latest().filter(|sweep| sweep.lay == workspace.shown().id) {
                Some(sweep) => results_ui(ui, sweep, workspace, commands),
                None => placeholder_ui(
                    ui,
                    "A sweep nests this lay with several values of one setting, and shows what each gives. \
                     It changes nothing until you take a value.",
                    |_| (),
                ),
            }
        });
    }

    fn plan_ui(&mut self, ui: &mut Ui, workspace: &Workspace, commands: &mut Commands) {
        let units = workspace.units_of(workspace.job());
        ui.horizontal_wrapped(|ui| {
            self.subject_ui(ui, workspace);
            let usual = self.subject.usual_range(workspace.job().fabric.width, units);
            let mut range = self.range.unwrap_or(usual);
            range_ui(ui, self.subject.scale(), &mut range, units);
            self.range = Some(range).filter(|range| *range != usual);
            ui.add_space(8.0);
            ui.add(DragValue::new(&mut self.seeds).range(2..=20).speed(0.05).suffix(" seeds"))
                .accessible_name("Seeds")
                .on_hover_text(SEEDS_TIP);
            if !self.subject.is_time() && matches!(workspace.settings().budget, Budget::Seconds(_)) {
                let field = number_ui(ui, &mut self.seconds, 1.0, 0.1..=600.0, " s each");
                field.accessible_name("Seconds of each trial").on_hover_text("How long each marker is refined");
            }
            let plan = Plan { subject: self.subject, range, seconds: self.seconds, seeds: self.seeds };
            let (title, command) = match workspace.sweeps.is_running() {
                true => ("Stop the sweep", Command::StopSweep),
                false => ("Start the sweep", Command::StartSweep(plan)),
            };
            let button = ui.add_enabled(workspace.is_possible(&command), primary_button(title));
            commands.extend(button.clicked().then_some(command));
        });
    }

    fn subject_ui(&mut self, ui: &mut Ui, workspace: &Workspace) {
        let (before, parameters) = (self.subject, Vec::from_iter(Subject::parameters(workspace.settings())));
        let of_fabric = Vec::from_iter(Subject::of_fabric(&workspace.job().fabric));
        if !parameters.contains(&before) && !of_fabric.contains(&before) {
            self.subject = of_fabric[0];
        }
        let list = ComboBox::from_id_salt("subject").width(170.0).height(520.0).selected_text(self.subject.name());
        let list = list.show_ui(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for (heading, subjects) in [("What costs fabric", &of_fabric), ("The search", &parameters)] {
                ui.label(small(ui, heading));
                for &subject in subjects {
                    ui.selectable_value(&mut self.subject, subject, subject.name());
                }
            }
        });
        list.response.accessible_name("What to sweep");
        self.range.take_if(|_| self.subject != before);
    }
}

fn range_ui(ui: &mut Ui, scale: Scale, range: &mut [f64; 2], units: Units) {
    for (word, end) in ["from", "to"].into_iter().zip(range) {
        if !matches!(scale, Scale::None) {
            ui.weak(word);
        }
        let field = match &scale {
            Scale::None => return,
            Scale::Length => length_ui(ui, end, units),
            Scale::Number(range, factor, suffix) => {
                number_ui(ui, end, *factor, range.start() * factor..=range.end() * factor, suffix)
            }
        };
        field.accessible_name(format!("Sweep {word}"));
    }
}

fn results_ui(ui: &mut Ui, sweep: &Sweep, workspace: &Workspace, commands: &mut Commands) {
    let costs_fabric = Subject::COSTING_FABRIC.contains(&sweep.plan.subject);
    let [plotted, other] = match [Measure::PerGarment(workspace.cloth()), Measure::Efficiency] {
        both if costs_fabric => both,
        [per_garment, efficiency] => [efficiency, per_garment],
    };
    let lines = [Series::of_opus(sweep, plotted), Series::of_refined(sweep, plotted)];
    let (present, labels) = (sweep.present(workspace.job(), workspace.settings()), sweep.labels());
    ui.add_space(4.0);
    ui.horizontal(|ui| {
        let what = if costs_fabric { "Fabric per garment" } else { "Efficiency" };
        ui.label(RichText::new(format!("{what} against {}", sweep.plan.subject.name().to_lowercase())).strong());
        ui.label(match present {
            Some(_) => small(ui, "Click a point to take it."),
            None => small(ui, "The lay has changed since.").color(palette(ui).warning),
        });
        if workspace.sweeps.is_running() {
            let bar = ProgressBar::new(sweep.trials_done as f32 / sweep.trials() as f32).desired_height(14.0);
            ui.add(bar.text(small(ui, format!("{} of {} trials", sweep.trials_done, sweep.trials()))));
        }
    });
    let height = (ui.available_height() - 88.0 - 23.0 * (labels.len() + 1) as f32).max(130.0);
    commands.extend(sweep_plot_ui(ui, height, &labels, &lines, present).map(Command::TakePoint));
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        for (name, colour, line) in
            [("Refined", palette(ui).accent, &lines[1]), ("Opus Incertum", palette(ui).warning, &lines[0])]
        {
            ui.add(Label::new(RichText::new(format!("{name}: {}.", line.finding(&labels))).color(colour)).wrap());
        }
        let width = if sweep.plan.subject == Subject::Width {
            " A wider fabric is shorter but dearer, so compare efficiency too."
        } else {
            ""
        };
        ui.label(small(ui, format!("Opus Incertum lays a first marker, which the search then refines.{width}")));
        table_ui(ui, sweep, [&lines[0], &lines[1], &Series::of_refined(sweep, other)], present, workspace, commands);
        scroll_to_focus(ui);
    });
}

fn table_ui(
    ui: &mut Ui,
    sweep: &Sweep,
    columns: [&Series; 3],
    present: Option<usize>,
    workspace: &Workspace,
    commands: &mut Commands,
) {
    ui.spacing_mut().interact_size.y = 18.0;
    Grid::new("sweep").spacing([18.0, 3.0]).striped(true).show(ui, |ui| {
        let other = if columns[2].measure == Measure::Efficiency { "Its efficiency" } else { "Per garment" };
        for heading in [sweep.plan.subject.name(), "Opus Incertum", "Refined", other, "Against now"] {
            ui.label(small(ui, heading));
        }
        ui.end_row();
        for (index, point) in sweep.points.iter().enumerate() {
            ui.label(&point.variant.label);
            for series in columns {
                ui.label(series.mean(index).map_or("–".to_owned(), |mean| series.measure.text(mean)));
            }
            let is_too_long = point.best.as_ref().is_some_and(|best| length_breach(&point.job, best).is_some());
            if let Some(error) = &point.failure {
                ui.colored_label(palette(ui).bad, "cannot be nested").on_hover_text(workspace.wording().error(error));
            } else if point.has_shortfall {
                ui.colored_label(
                    palette(ui).bad,
                    if point.best.is_some() { "fits at some seeds" } else { "does not fit" },
                );
            } else if is_too_long {
                ui.colored_label(palette(ui).bad, "too long");
            } else if present == Some(index) {
                ui.strong("now");
            } else {
                ui.weak(present.and_then(|present| columns[1].against(index, present)).unwrap_or_default());
            }
            if point.best.is_some()
                && ui.link("Take").accessible_name(format!("Take {}", point.variant.label)).clicked()
            {
                commands.push(Command::TakePoint(index));
            }
            ui.end_row();
        }
    });
}
