//! Each stage with its progress and its time.

use egui::{Align2, Rect, Role, Sense, Ui, WidgetInfo, vec2};

use crate::gui::command::{Command, Commands};
use crate::gui::run::{Record, Status};
use crate::gui::tab::Tab;
use crate::gui::theme::{SMALL, palette};
use crate::gui::wording::duration;
use crate::pipeline::Stage;

const IN_A_ROW: usize = 5;
const STAGES: [(Stage, Tab, &str); 10] = [
    (Stage::FirstMarker, Tab::Marker, "Lays the pieces' boxes in columns, so that there is a valid marker at once."),
    (Stage::NoFit, Tab::NoFit, "Finds how near each piece can come to each other one, from every direction."),
    (Stage::Distances, Tab::Distances, "Measures the waste between each two pieces at their best fit."),
    (Stage::Clustering, Tab::Dendrogram, "Groups the pieces that fit each other well."),
    (Stage::GreedyPacking, Tab::Clusters, "Orders each cluster by a shortest path, and packs it into a small box."),
    (Stage::Filtering, Tab::Dendrogram, "Ranks the ways of grouping by the area of their boxes."),
    (Stage::RectanglePacking, Tab::Marker, "Drops the boxes onto the fabric."),
    (Stage::LocalOptimisation, Tab::Marker, "Slides the pieces left and down until none can move."),
    (Stage::Relocation, Tab::Marker, "Moves the rightmost piece into a gap, for as long as there is one."),
    (Stage::Refining, Tab::Marker, "Shortens the fabric, and pushes the overlapping pieces apart, again and again."),
];

pub(super) fn stages_ui(ui: &mut Ui, record: &Record, commands: &mut Commands) {
    let (area, palette) = (ui.available_rect_before_wrap(), palette(ui));
    let cell = vec2((area.width() + 12.0) / IN_A_ROW as f32, area.height() / 2.0);
    for (place, (stage, tab, tip)) in STAGES.into_iter().enumerate() {
        let corner = area.min + cell * vec2((place % IN_A_ROW) as f32, (place / IN_A_ROW) as f32);
        let rect = Rect::from_min_size(corner, cell - vec2(12.0, 8.0));
        let status = record.stages.get(&stage).copied();
        let (share, colour, time) = match status {
            None => (0.0, palette.weak, String::new()),
            Some(Status::Running(share)) => (share.max(0.04), palette.accent, format!("{:.0}%", 100.0 * share)),
            Some(Status::Took(took)) => (1.0, palette.good.gamma_multiply(0.8), duration(took)),
            Some(Status::Reused) => (1.0, palette.weak.gamma_multiply(0.6), "reused".to_owned()),
        };
        let response = ui.interact(rect, ui.scope_id().with(place), Sense::click());
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Stage {}: {time}", stage.title())));

        let bar = rect.with_min_y(rect.bottom() - 3.0);
        ui.painter().rect_filled(bar, 1.5, palette.control);
        ui.painter().rect_filled(bar.with_max_x(bar.left() + bar.width() * share), 1.5, colour);
        let time = ui.painter().text(rect.right_top(), Align2::RIGHT_TOP, time, SMALL, palette.weak);
        let ink = if status.is_some() || response.hovered() { palette.text } else { palette.weak };
        let mut title = egui::text::LayoutJob::simple_singleline(stage.title().to_owned(), SMALL, ink);
        title.wrap = egui::text::TextWrapping::truncate_at_width(time.left() - rect.left() - 2.0);
        ui.painter().galley(rect.min, ui.painter().layout_job(title), ink);

        if response.on_hover_text(tip).clicked() {
            commands.push(Command::Show(tab));
            let stages = record.recording.stages();
            if let Some((_, frames)) = stages.iter().find(|(recorded, _)| *recorded == stage && tab == Tab::Marker) {
                commands.push(Command::Seek(frames.start));
            }
        }
    }
}
