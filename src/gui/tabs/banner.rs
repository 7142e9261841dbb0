//! Words over the marker's view.

use egui::{Color32, Label, Rect, Ui, UiBuilder, pos2, vec2};

use super::scene::Scene;
use crate::geometry::norm;
use crate::gui::command::{Command, Commands, Handling};
use crate::gui::draw::{RULER, View};
use crate::gui::grip::Grip;
use crate::gui::show::caption;
use crate::gui::tab::Tool;
use crate::gui::theme::{BODY, card_frame, palette};
use crate::gui::widgets::placeholder_ui;
use crate::gui::wording::counted;
use crate::gui::workspace::Workspace;
use crate::model::{Breach, Edit, FabricRule, Finding, message};
use crate::pipeline::Stage;
use crate::project::CheckedMarker;

const BUTTON: egui::Vec2 = vec2(84.0, 20.0);
/// A piece that lags this many points behind the pointer is being held back.
const HELD_BACK: f64 = 12.0;

struct Banner {
    colour: Color32,
    text: String,
    /// Its title, its tooltip and what it does.
    button: Option<(&'static str, &'static str, Commands)>,
}

/// Says what is on view whenever that is not a verified marker.
pub(super) fn banner_ui(
    ui: &mut Ui,
    rect: Rect,
    scene: &Scene,
    view: View,
    workspace: &Workspace,
    commands: &mut Commands,
) {
    if let Err(error) = workspace.copies() {
        let [cause, remedy] =
            [error.cause_message(), error.remedy_message()].map(|it| workspace.wording().sentence(it));
        let piece = error.piece().map_or(String::new(), |piece| format!("{piece}: "));
        let kept = if workspace.lay().is_some_and(|lay| lay.marker.is_some()) { " The marker is kept." } else { "" };
        let ui = &mut ui.new_child(UiBuilder::new().max_rect(rect));
        return placeholder_ui(ui, &format!("{piece}{cause} {remedy}{kept}"), |_| ());
    }
    let Some(Banner { colour, text, button }) =
        about_doing(ui, scene, view, workspace).or_else(|| about_marker(ui, workspace))
    else {
        return;
    };
    let button_room = if button.is_some() { BUTTON.x + 4.0 } else { 0.0 };
    let galley = ui.painter().layout(text, BODY, colour, rect.width() - 70.0 - button_room);
    let size = galley.size() + vec2(22.0 + button_room, 12.0);
    let plate = Rect::from_min_size(pos2(rect.center().x + (RULER - size.x) / 2.0, rect.top() + RULER + 5.0), size);
    ui.painter().add(card_frame(ui).inner_margin(0).corner_radius(12).paint(plate));
    ui.place(plate.with_max_x(plate.right() - button_room), Label::new(galley));
    if let Some((title, tip, asked)) = button {
        let place = Rect::from_center_size(plate.right_center() - vec2(BUTTON.x / 2.0 + 8.0, 0.0), BUTTON);
        if ui.place(place, egui::Button::new(title).small()).on_hover_text(tip).clicked() {
            commands.extend(asked);
        }
    }
}

fn plain(colour: Color32, text: impl Into<String>) -> Banner {
    Banner { colour, text: text.into(), button: None }
}

/// The run, the replay, the drag or the tool.
fn about_doing(ui: &Ui, scene: &Scene, view: View, workspace: &Workspace) -> Option<Banner> {
    let palette = palette(ui);
    if workspace.is_watching() {
        let button = Some(("Skip", "Show the best marker so far (a click on the view, or Esc)", vec![Command::Live]));
        let stage = scene.stage.unwrap_or(if workspace.show.is_opening() { Stage::NoFit } else { Stage::Refining });
        return Some(Banner { button, ..plain(palette.strong, format!("{}: {}", stage.title(), caption(stage))) });
    }
    if let Some(stage) = scene.stage {
        return Some(plain(
            palette.warning,
            format!("Replay of {}. This is not a valid marker.", stage.title().to_lowercase()),
        ));
    }
    let text = match (&workspace.grip, workspace.tool) {
        (Some(grip), _) => about_grip(ui, grip, view),
        (None, Tool::Measure) => "Drag from one place to another to measure. Esc ends it.".to_owned(),
        (None, Tool::Flaws) if workspace.marker().is_none_or(|checked| checked.breach_on_fabric().is_none()) => {
            "Drag over each flaw on the fabric; a click removes one. Esc ends it.".to_owned()
        }
        (None, _) => return None,
    };
    Some(plain(palette.text, text))
}

fn about_grip(ui: &Ui, Grip { drag, is_from_tray, .. }: &Grip, view: View) -> String {
    let key = ui.ctx().format_modifiers(egui::Modifiers::COMMAND);
    if *is_from_tray || !drag.is_clear() {
        "Let go near a gap, and it settles there. R turns it.".to_owned()
    } else if norm(drag.lag()) * view.scale > HELD_BACK {
        format!("It is against a neighbour or the edge. Hold {key} to lift it over other pieces.")
    } else {
        format!("It slides along its neighbours. {key} lifts it, R turns it, Esc puts it back.")
    }
}

fn about_marker(ui: &Ui, workspace: &Workspace) -> Option<Banner> {
    let (job, palette) = (workspace.job(), palette(ui));
    let Some(checked) = workspace.marker() else {
        let pieces = counted(job.copy_count() as usize, "piece");
        return Some(plain(palette.text, format!("{pieces} to cut. Press Nest, or drag them onto the fabric.")));
    };
    if let Some(breach) = checked.breach_on_fabric() {
        let heading = if matches!(breach, Breach::TooLong { .. }) { "the order does not fit: " } else { "" };
        let has_more = checked.findings().iter().filter(|finding| !finding.placements.is_empty()).count() > 1;
        let more = if has_more { ", among other faults" } else { "" };
        let text = workspace.wording().sentence(&message![heading, breach.message(), more]);
        let split = matches!(breach, Breach::TooLong { .. }).then(|| {
            let edit = Edit::SetFabricRule(job.fabric.id, FabricRule::Split(true));
            (
                "Split to fit",
                "Lays the order as several markers, none longer than that",
                vec![edit.into(), Command::NestOrStop],
            )
        });
        let split = split.filter(|_| !workspace.runs.is_running() && !workspace.preferences.auto_run);
        return Some(Banner { button: split.or_else(|| making_room(checked, workspace)), ..plain(palette.bad, text) });
    }
    if let Some(shortfall) = job.shortfall(checked.marker()).filter(|_| job.fabric.is_in_sheets()) {
        let has_failed = workspace.runs.past.on_lay(workspace.shown()).is_some();
        let heading = if has_failed { "The order does not fit" } else { "Incomplete" };
        return Some(plain(palette.warning, format!("{heading}: {shortfall}. The rest is in the tray.")));
    }
    if let Some(miscount) = workspace.project().miscount_warning(job.fabric.id) {
        return Some(plain(palette.warning, workspace.wording().sentence(&miscount.text)));
    }
    let units = workspace.units_of(job);
    let limit = job.fabric.greatest_length.filter(|_| checked.tray().is_empty() && !job.fabric.is_in_sheets());
    let spare = limit.map(|limit| units.length((limit - checked.marker().length).max(0.0)));
    let fit = spare.map(|spare| format!("The order fits, with {spare} to spare."));
    if job.fabric.width_assumed {
        let assumed = format!("The width of {} is assumed. Set yours under Fabric.", units.length(job.fabric.width));
        return Some(plain(palette.warning, fit.map_or(assumed.clone(), |fit| format!("{assumed} {fit}"))));
    }
    fit.map(|fit| plain(palette.good, fit))
}

/// Holds the selected pieces where they are, if they are the ones that lie over others.
fn making_room(checked: &CheckedMarker, workspace: &Workspace) -> Option<(&'static str, &'static str, Commands)> {
    let is_crowded = |finding: &&Finding| matches!(finding.breach, Breach::Overlap { .. } | Breach::TooClose { .. });
    let crowded: Vec<usize> =
        checked.findings().iter().filter(is_crowded).flat_map(|it| it.placements.clone()).collect();
    if crowded.is_empty() || !workspace.is_possible(&Command::Continue) {
        return None;
    }
    if !workspace.selected_placements().iter().any(|index| crowded.contains(index)) {
        return Some((
            "Mend",
            "The search parts the pieces. Any that is not pinned may move.",
            vec![Command::Continue],
        ));
    }
    let pin = (!workspace.is_selection_pinned()).then_some(Command::Handle(Handling::Pin));
    let tip = "Pins the selected pieces here, and the search lays all the others around them anew";
    Some(("Make room", tip, pin.into_iter().chain([Command::Continue]).collect()))
}
