//! Words over the marker's view.

use egui::{Label, Rect, Ui, UiBuilder, vec2};

use super::replay::Moment;
use crate::gui::draw::RULER;
use crate::gui::theme::{BODY, card_frame, palette};
use crate::gui::widgets::{placeholder_ui, small};
use crate::gui::wording::{counted, material_title, sentence};
use crate::gui::workspace::Workspace;
use crate::model::{Breach, Error, Job, MaterialChoice, Order};

/// Says what is on view whenever that is not a verified marker.
pub(super) fn banner_ui(ui: &mut Ui, rect: Rect, moment: &Moment, is_stale: bool, workspace: &mut Workspace) {
    let job = workspace.job();
    let breach = workspace.document.state().marker().and_then(|judged| judged.breach());
    let units = workspace.units_of(&job);
    let spare = job.fabric.greatest_length.zip(moment.length).map(|(limit, length)| (limit - length).max(0.0));
    let fit = spare.map(|spare| format!("The order fits, with {} to spare.", units.length(spare)));
    let (colour, text) = match (workspace.document.copies(), moment.stage) {
        (Err(error), _) => return obstacle_ui(ui, rect, &error.clone(), workspace),
        (_, Some(stage)) => {
            (palette(ui).warning, format!("Replay of {}. This is not a valid marker.", stage.title().to_lowercase()))
        }
        _ if is_stale => {
            (palette(ui).warning, "The job has changed, and this marker is out of date. Press Nest.".to_owned())
        }
        (Ok(copies), _) if moment.length.is_none() => {
            (palette(ui).text, format!("{} to cut. Press Nest to lay the marker.", counted(copies.len(), "piece")))
        }
        _ if let Some(breach @ Breach::TooLong { .. }) = breach => {
            (palette(ui).bad, format!("The order does not fit: {breach}."))
        }
        _ if let Some(breach) = breach => (palette(ui).bad, sentence(&breach.to_string())),
        _ if job.fabric.width_assumed => {
            let (width, fit) = (units.length(job.fabric.width), fit.unwrap_or_default());
            (
                palette(ui).warning,
                format!("The width of {width} is assumed. Set yours under Fabric. {fit}").trim_end().to_owned(),
            )
        }
        _ if let Some(fit) = fit => (palette(ui).good, fit),
        _ => return,
    };
    let top = rect.top() + if moment.length.is_some() { RULER + 6.0 } else { 12.0 };
    let galley = ui.painter().layout(text.clone(), BODY, colour, rect.width() - 80.0);
    let plate = Rect::from_center_size(egui::pos2(rect.center().x, top + 13.0), galley.size() + vec2(22.0, 10.0));
    ui.painter().add(card_frame(ui).inner_margin(0).corner_radius(12).paint(plate));
    ui.place(plate, Label::new(galley));
}

/// Why the job cannot be nested as it stands.
fn obstacle_ui(ui: &mut Ui, rect: Rect, error: &Error, workspace: &mut Workspace) {
    let job = workspace.job();
    let materials = job.materials();
    let with_all = Job { order: Order { material: MaterialChoice::All, ..job.order.clone() }, ..Job::clone(&job) };
    let ui = &mut ui.new_child(UiBuilder::new().max_rect(rect));
    if job.order.material != MaterialChoice::Unchosen || with_all.copies().is_err() {
        return placeholder_ui(ui, &format!("{} {}", sentence(error.cause()), sentence(error.remedy())), |_| ());
    }
    placeholder_ui(ui, "These pieces are cut from several materials. Which is this marker for?", |ui| {
        for material in materials {
            let pieces = job.pieces.iter().filter(|piece| piece.material.as_deref() == Some(material));
            let names: Vec<_> =
                pieces.filter(|piece| job.copies_of(piece) > 0).map(|piece| piece.name.as_str()).collect();
            let button = egui::Button::new(material_title(material))
                .fill(palette(ui).card)
                .stroke((1.0, palette(ui).accent))
                .right_text(small(ui, counted(names.len(), "piece")));
            let button =
                ui.add(button.min_size(vec2(260.0, 28.0))).accessible_name(format!("Choose material {material}"));
            if button.on_hover_text(names.join(", ")).clicked() {
                workspace.edit_job(|job| job.choose_material(MaterialChoice::Only(material.to_owned())));
            }
        }
    });
}
