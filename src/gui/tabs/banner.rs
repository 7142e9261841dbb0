//! Words over the marker's view.

use egui::{Color32, Label, Rect, Ui, UiBuilder, vec2};

use super::replay::Scene;
use crate::gui::draw::RULER;
use crate::gui::theme::{BODY, card_frame, palette};
use crate::gui::widgets::placeholder_ui;
use crate::gui::wording::counted;
use crate::gui::workspace::Workspace;
use crate::model::{Breach, message};

/// Says what is on view whenever that is not a verified marker.
pub(super) fn banner_ui(ui: &mut Ui, rect: Rect, scene: &Scene, workspace: &Workspace) {
    if let Err(error) = workspace.copies() {
        let [cause, remedy] =
            [error.cause_message(), error.remedy_message()].map(|it| workspace.wording().sentence(it));
        let piece = error.piece().map_or(String::new(), |piece| format!("{piece}: "));
        let kept = if workspace.lay().is_some_and(|lay| lay.marker.is_some()) { " The marker is kept." } else { "" };
        let ui = &mut ui.new_child(UiBuilder::new().max_rect(rect));
        return placeholder_ui(ui, &format!("{piece}{cause} {remedy}{kept}"), |_| ());
    }
    let Some((colour, text)) = words(ui, scene, workspace) else { return };
    let top = rect.top() + if scene.length.is_some() { RULER + 6.0 } else { 12.0 };
    let galley = ui.painter().layout(text.clone(), BODY, colour, rect.width() - 80.0);
    let plate = Rect::from_center_size(egui::pos2(rect.center().x, top + 13.0), galley.size() + vec2(22.0, 10.0));
    ui.painter().add(card_frame(ui).inner_margin(0).corner_radius(12).paint(plate));
    ui.place(plate, Label::new(galley));
}

fn words(ui: &Ui, scene: &Scene, workspace: &Workspace) -> Option<(Color32, String)> {
    let (job, palette, wording) = (workspace.job(), palette(ui), workspace.wording());
    if let Some(stage) = scene.stage {
        return Some((
            palette.warning,
            format!("Replay of {}. This is not a valid marker.", stage.title().to_lowercase()),
        ));
    }
    let Some(checked) = workspace.marker() else {
        let pieces = counted(job.copy_count() as usize, "piece");
        return Some((palette.text, format!("{pieces} to cut. Press Nest to lay the marker.")));
    };
    if let Some(breach) = checked.breach_on_fabric() {
        let heading = if matches!(breach, Breach::TooLong { .. }) { "the order does not fit: " } else { "" };
        return Some((palette.bad, wording.sentence(&message![heading, breach.message()])));
    }
    let units = workspace.units_of(job);
    let limit = job.fabric.greatest_length.filter(|_| checked.tray().is_empty());
    let spare = limit.map(|limit| units.length((limit - checked.marker().length).max(0.0)));
    let fit = spare.map(|spare| format!("The order fits, with {spare} to spare."));
    if job.fabric.width_assumed {
        let assumed = format!("The width of {} is assumed. Set yours under Fabric.", units.length(job.fabric.width));
        return Some((palette.warning, fit.map_or(assumed.clone(), |fit| format!("{assumed} {fit}"))));
    }
    fit.map(|fit| (palette.good, fit))
}
