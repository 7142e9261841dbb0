use super::*;
use crate::gui::run::{Runs, Status};
use crate::pipeline::{Stage, Supervisor};

const CONTROL: Modifiers = Modifiers::COMMAND;

#[test]
fn a_garment_goes_from_dxf_to_exports_and_a_saved_project() {
    let folder = folder_with(&[("my shirt.DXF", SHIRT)]);
    let mut window = Window::open(folder.path(), &[]);
    assert!(!window.job().pieces.is_empty() && !window.is_enabled("Export"));

    window.click("Open…");
    window.choose_file("my shirt.DXF");
    assert!(window.shows("9 PIECES FOUND") && window.shows("in 4 sizes"));
    window.click("Import");
    assert_eq!(window.job().pieces[0].file, "my shirt.DXF");
    window.enter("Fabric width", "160cm");
    window.enter("Gap between pieces", "2");
    window.enter("Garments of size L", "1");
    window.enter("Copies of Back M", "2");
    let marker = window.nest();
    assert_eq!((window.job().fabric.width, window.job().fabric.gap, marker.placements.len()), (1600.0, 2.0, 38));
    assert!(window.shows("Verified, 38 pieces") && !window.shows("Assumed"));
    assert!(window.shows(&format!("{:.2}%", 100.0 * marker.efficiency(window.job()))));

    window.click("Export");
    window.click("SVG…");
    let svg = std::fs::read_to_string(window.choose_file("marker").with_extension("svg")).unwrap();
    assert!(svg.contains(r#"height="1600mm""#) && svg.matches("data-name=").count() == 38);
    window.press(CONTROL | Modifiers::SHIFT, Key::E);
    let png = image::open(window.choose_file("marker.png")).unwrap().into_rgb8();
    let aspect = f64::from(png.width()) / f64::from(png.height());
    let tinted = png.pixels().filter(|pixel| pixel.0 == [0xdc, 0xe8, 0xf6]).count() as f64 / png.pixels().len() as f64;
    assert!((aspect / ((marker.length + 40.0) / 1600.0) - 1.0).abs() < 0.01, "{aspect}");
    assert!((tinted - marker.efficiency(window.job())).abs() < 0.08, "{tinted}");

    window.press(CONTROL, Key::S);
    window.choose_file("work.ron");
    assert!(!window.workspace().document.has_unsaved_work());
    let reopened = Window::open(folder.path(), &["work.ron"]);
    assert_eq!(
        (reopened.job(), reopened.settings(), reopened.marker()),
        (window.job(), window.settings(), Some(marker))
    );
}

#[test]
fn stop_keeps_the_best_marker_and_continue_never_loses_it() {
    let folder = folder_with(&[]);
    let mut window = Window::open(folder.path(), &[]);
    window.set_work(1e9);
    window.click("Nest");
    window.wait_until("refining began", |app| app.workspace.runs.record.stages.contains_key(&Stage::Refining));
    let on_the_way = window.marker().unwrap();
    window.click("Stop");
    window.finish_run();
    let stopped = window.marker().unwrap();
    assert!(stopped.length <= on_the_way.length);

    window.set_work(0.2);
    window.click("Continue");
    window.finish_run();
    assert!(window.marker().unwrap().length <= stopped.length);
    assert!(window.shows("Stopped") && window.shows("Continued"));
}

#[test]
fn a_marker_that_an_edit_breaks_is_not_valid_until_the_edit_is_undone() {
    let folder = folder_with(&[]);
    let mut window = Window::open(folder.path(), &[]);
    let marker = window.nest();
    window.click("Assumed");
    assert_eq!(window.marker().as_ref(), Some(&marker), "confirming the width changes nothing");

    window.enter("Gap between pieces", "3");
    assert!(window.marker().is_none() && window.shows("Not valid") && window.is_enabled("Continue"));
    window.press(CONTROL, Key::E);
    assert!(!window.shows("File name") && window.shows("closer than the gap"));
    window.click("Cancel");

    window.press(CONTROL, Key::Z);
    assert_eq!((window.job().fabric.gap, window.marker()), (0.0, Some(marker)));
    window.press(CONTROL | Modifiers::SHIFT, Key::Z);
    assert_eq!((window.job().fabric.gap, window.marker()), (3.0, None));
    (0..3).for_each(|_| window.press(CONTROL, Key::Z));
    assert!(window.workspace().marker().is_none(), "a whole run is one step");
}

#[test]
fn an_edit_during_a_run_ends_it_without_a_marker_for_the_new_job() {
    let folder = folder_with(&[]);
    let mut window = Window::open(folder.path(), &[]);
    window.set_work(1e9);
    window.click("Nest");
    window.wait_until("there was a marker", |app| app.workspace.marker().is_some());
    window.enter("Fabric width", "1400");
    assert!(!window.workspace().runs.is_running() && window.marker().is_none());
    window.nest();
    assert_eq!(window.workspace().runs.past.all.len(), 1);
}

#[test]
fn a_parameter_reruns_only_the_later_stages_and_both_runs_are_kept() {
    let folder = folder_with(&[]);
    let mut window = Window::open(folder.path(), &[]);
    let first = window.nest();
    window.click("Nest after every change");
    window.click("Advanced");
    window.enter("Cluster size value", "2");
    window.finish_run();
    let stages = window.workspace().runs.record.stages.clone();
    assert_eq!([stages[&Stage::NoFit], stages[&Stage::Distances]], [Status::Reused; 2]);
    assert!(matches!(stages[&Stage::Clustering], Status::Took(_)));

    window.click("Nest after every change");
    window.click("Reset Cluster size to 4");
    assert_eq!(window.settings().opus.cluster_size, 4);
    window.press(CONTROL, Key::Z);
    assert_eq!(window.settings().opus.cluster_size, 2);

    window.click("Advanced");
    window.harness.run_steps(6);
    assert!(window.shows("Cluster size 2"));
    window.click("Compare run 1");
    assert!(window.shows("They differ in Cluster size (4 against 2)."));
    window.click("Restore run 1");
    assert_eq!((window.settings().opus.cluster_size, window.marker()), (4, Some(first)));
}

#[test]
fn looking_at_the_parameters_changes_none() {
    let folder = folder_with(&[]);
    let mut window = Window::open(folder.path(), &[]);
    window.click("Advanced");
    window.click("Paper");
    assert_eq!(*window.settings(), crate::pipeline::Preset::Paper.settings());
    let mut unusual = window.settings().clone().with_seed(u64::MAX).with_seconds(0.0123456789);
    (unusual.opus.step_share, unusual.tsp.solver) = (0.000_012_345_6, crate::tsp::Solver::External);
    window.set_settings(unusual.clone());
    window.settle();
    assert_eq!(*window.settings(), unusual);
}

#[test]
fn shortcuts_do_not_fire_while_typing_and_bad_lengths_are_refused() {
    let folder = folder_with(&[]);
    let mut window = Window::open(folder.path(), &[]);
    window.enter("Gap between pieces", "4");
    window.type_into("Fabric width", "wide");
    for key in [Key::S, Key::O, Key::Num3] {
        window.press(CONTROL, key);
    }
    assert!(!window.shows("File name") && window.workspace().tab == crate::gui::tab::Tab::Marker);
    window.press(Modifiers::NONE, Key::Enter);
    assert!(window.shows("is not a length"));
    assert_eq!((window.job().fabric.width, window.job().fabric.gap), (1500.0, 4.0));

    window.click("in");
    window.enter("Fabric width", "59,5");
    assert!((window.job().fabric.width - 1511.3).abs() < 1e-9);
}

#[test]
fn a_failure_in_the_solver_becomes_a_message_and_the_job_survives() {
    let folder = folder_with(&[]);
    let mut window = Window::open(folder.path(), &[]);
    window.workspace().runs = Runs::with_supervisor(Supervisor::with_engine(|pipeline, request, sink| {
        assert!(request.settings.seed != 13, "unlucky seed");
        pipeline.run(request, sink)
    }));
    let (marker, job) = (window.nest(), window.job().clone());
    window.click("Advanced");
    window.enter("Seed value", "13");
    window.click("Nest");
    window.finish_run();
    assert!(window.shows("The search failed: unlucky seed"));
    assert_eq!((window.job(), window.marker()), (&job, Some(marker)));

    window.enter("Seed value", "2");
    window.enter("Fabric width", "10cm");
    window.click("Nest");
    window.finish_run();
    assert!(window.shows("it needs a width of") && window.marker().is_none());
    window.press(CONTROL, Key::Z);
    window.nest();
    assert_eq!(window.workspace().runs.past.all.len(), 2);
}

#[test]
fn an_idle_window_asks_for_no_repaint_in_any_view() {
    let folder = folder_with(&[]);
    let mut window = Window::open(folder.path(), &[]);
    window.nest();
    window.nest();
    window.harness.remove_cursor();
    // Long enough, on the harness's clock, for the last autosave.
    window.harness.run_steps(70);
    for key in [Key::Num2, Key::Num3, Key::Num4, Key::Num5, Key::Num6, Key::Num7, Key::Num1] {
        window.press(CONTROL, key);
        let started = Instant::now();
        while window.harness.output().viewport_output[&egui::ViewportId::ROOT].repaint_delay != Duration::MAX {
            assert!(started.elapsed() < PATIENCE / 10, "{key:?}: {:?}", window.harness.ctx.repaint_causes());
            window.harness.step();
        }
    }
}
