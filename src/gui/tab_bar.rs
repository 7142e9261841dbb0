//! The bar below the header: the steps of the work, and the views for tuning and of the algorithm.

use egui::{Align, Color32, Layout, Role, Sense, Ui, WidgetInfo, vec2};

use super::command::{Command, Commands};
use super::shortcuts::shortcut_text;
use super::tab::{ALGORITHM_VIEWS, STEPS, TUNING_VIEWS, Tab};
use super::theme::{BODY, palette};
use super::widgets::small;

pub(super) fn tab_bar_ui(ui: &mut Ui, open: Tab, commands: &mut Commands) {
    ui.horizontal_centered(|ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        for (place, step) in STEPS.into_iter().enumerate() {
            if place > 0 {
                ui.weak("›");
            }
            tab_ui(ui, step, open, commands);
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            for (heading, views) in [("ALGORITHM", &ALGORITHM_VIEWS[..]), ("TUNE", &TUNING_VIEWS)] {
                for &view in views.iter().rev() {
                    tab_ui(ui, view, open, commands);
                }
                ui.add_space(4.0);
                ui.label(small(ui, heading).size(9.5).extra_letter_spacing(0.8));
                ui.add_space(20.0);
            }
        });
    });
}

fn tab_ui(ui: &mut Ui, (tab, title): (Tab, &str), open: Tab, commands: &mut Commands) {
    let (palette, is_step) = (palette(ui), STEPS.iter().any(|(step, _)| *step == tab));
    let font = if is_step { egui::FontId::proportional(14.5) } else { BODY };
    let galley = ui.painter().layout_no_wrap(title.to_owned(), font, Color32::PLACEHOLDER);
    let size = vec2(galley.size().x + if is_step { 24.0 } else { 16.0 }, ui.available_height());
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Tab, true, open == tab, title));
    let resting = if is_step { palette.text } else { palette.weak };
    let ink = if open == tab || response.hovered() { palette.strong } else { resting };
    ui.painter().galley(rect.center() - galley.size() / 2.0, galley, ink);
    if open == tab {
        ui.painter().hline(rect.shrink(6.0).x_range(), rect.bottom() - 1.0, (2.0, palette.accent));
    }
    if response.on_hover_text(shortcut_text(&Command::Show(tab), ui.ctx())).clicked() {
        commands.push(Command::Show(tab));
    }
}
