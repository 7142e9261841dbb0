use super::*;
use crate::gui::show::caption;
use crate::pipeline::Stage;

fn running() -> (tempfile::TempDir, Window) {
    let folder = folder_with(&[]);
    let mut window = Window::open(folder.path(), &[]);
    window.set_work(1e9);
    let mut settings = window.settings().clone();
    settings.opus.chosen_partition = Some(crate::opus::PartitionChoice { threshold: 1.0, size_limit: 3 });
    window.set_settings(settings);
    window.click("Nest");
    (folder, window)
}

#[test]
fn a_run_is_played_stage_by_stage_while_its_marker_is_there_already() {
    let (_folder, mut window) = running();
    for stage in [Stage::GreedyPacking, Stage::RectanglePacking, Stage::LocalOptimisation, Stage::Refining] {
        window.wait_until(stage.title(), |App { workspace, .. }| {
            workspace.show.frame(&workspace.runs.record.recording).is_some_and(|frame| frame.stage == stage)
        });
        assert!(window.shows(caption(stage)) && window.shows("Searching") && !window.shows("Verified"), "{stage:?}");
        assert!(window.marker().is_some() && window.is_enabled("Export"));
    }
}

#[test]
fn the_show_ends_at_a_click_or_with_the_run_and_can_be_switched_off() {
    let (_folder, mut window) = running();
    window.wait_until("there was a marker", |app| app.workspace.marker().is_some());
    let view = window.rect_of("The marker");
    window.click_at(view.center());
    assert!(
        window.shows("Verified") && window.workspace().runs.is_running() && window.workspace().selection.is_empty()
    );

    window.click("Stop");
    window.finish_run();
    window.click("Nest");
    assert!(window.shows("Skip"));
    window.click("Stop");
    window.finish_run();
    assert!(window.shows("Verified") && !window.shows("Skip"));

    window.click_all(&["Watch it pack", "Nest"]);
    assert!(window.shows("Verified") && !window.shows("Skip") && window.workspace().runs.is_running());
}
