//! A question of the import with its answers, as the left panel and the preview both show it.

use egui::{Button, Ui};

use super::theme::palette;
use super::widgets::callout_ui;
use super::wording::WindowWording;
use crate::model::Question;

/// Returns the index of the answer that was clicked. `file` is named where there are several.
pub(super) fn question_ui(
    ui: &mut Ui,
    question: &Question,
    file: Option<&str>,
    wording: WindowWording,
    further_ui: impl FnOnce(&mut Ui),
) -> Option<usize> {
    let (warning, mut clicked) = (question.warning().in_file(file.unwrap_or_default()), None);
    callout_ui(ui, palette(ui).warning, &wording.warning(&warning, true), |ui| {
        for (index, answer) in question.answers.iter().enumerate() {
            let mut button = ui.add(Button::new(answer.text.worded(&wording)).wrap());
            if index == 0 {
                button = button.on_hover_text("This is how it is read now");
            }
            clicked = clicked.or(button.clicked().then_some(index));
        }
        further_ui(ui);
    });
    clicked
}
