use egui::{ViewportCommand, ViewportEvent, ViewportId};

use super::*;
use crate::project::Saved;

const CONTROL: Modifiers = Modifiers::COMMAND;

#[test]
fn unsaved_work_is_not_lost_without_a_question() {
    let folder = folder_with(&[]);
    let mut window = Window::open(folder.path(), &[]);
    window.enter("Gap between pieces", "5");
    let open_sample = |window: &mut Window| ["Samples", "Puzzle 1"].into_iter().for_each(|name| window.click(name));
    open_sample(&mut window);
    window.click("Cancel");
    assert_eq!(window.job().fabric.gap, 5.0);

    open_sample(&mut window);
    window.click("Save");
    window.choose_file("no such folder/work.ron");
    assert!(window.shows("its folder does not exist") && window.job().fabric.gap == 5.0);

    open_sample(&mut window);
    window.click("Save");
    let path = window.choose_file("work.ron");
    assert_eq!((Saved::read(&path).unwrap().project.fabrics[0].gap, window.job().name.as_str()), (5.0, "Puzzle 1"));
    for name in ["File", "Open recent", "work.ron"] {
        window.click(name);
    }
    assert_eq!(window.job().fabric.gap, 5.0);
}

#[test]
fn closing_waits_for_an_answer_and_then_leaves_no_autosave() {
    let folder = folder_with(&[]);
    let mut window = Window::open(folder.path(), &[]);
    window.enter("Gap between pieces", "5");
    window.harness.input_mut().viewports.entry(ViewportId::ROOT).or_default().events.push(ViewportEvent::Close);
    window.harness.step();
    assert!(
        window.harness.output().viewport_output[&ViewportId::ROOT].commands.contains(&ViewportCommand::CancelClose)
    );
    window.settle();
    let autosaved = || std::fs::read_dir(folder.path().join("home/autosave")).unwrap().count();
    assert!(autosaved() > 0);
    window.click("Don't save");
    assert_eq!(autosaved(), 0);
}

#[test]
fn work_is_recovered_after_a_kill_but_not_taken_from_a_running_window() {
    let folder = folder_with(&[]);
    let mut window = Window::open(folder.path(), &[]);
    window.enter("Gap between pieces", "5");
    let marker = window.nest();
    window.harness.run_steps(70);
    window.settle();
    assert!(!Window::open(folder.path(), &[]).shows("Recover"));

    drop(window);
    Window::open(folder.path(), &[]).click("Ask next time");
    let mut window = Window::open(folder.path(), &[]);
    window.click("Recover");
    assert_eq!((window.job().fabric.gap, window.marker()), (5.0, Some(marker)));
    window.press(CONTROL, Key::S);
    window.choose_file("kept.ron");
    drop(window);
    assert!(!Window::open(folder.path(), &[]).shows("Recover"));
}

#[test]
fn an_export_replaces_a_file_only_if_told_to_and_never_its_input() {
    let folder = folder_with(&[("puzzle.json", PUZZLE), ("old.json", "old")]);
    let mut window = Window::open(folder.path(), &["puzzle.json"]);
    window.nest();
    for name in ["puzzle.json", "old.json"] {
        ["Export", "JSON (jagua-rs)…"].into_iter().for_each(|name| window.click(name));
        let path = window.choose_file(name);
        let before = std::fs::read_to_string(&path).unwrap();
        assert!(window.shows("exists already") && !before.contains("solution"));
        window.click("Replace");
        assert_eq!(std::fs::read_to_string(&path).unwrap() == before, name == "puzzle.json");
    }
    assert!(window.shows("would overwrite an input"));
    assert_eq!(Window::open(folder.path(), &["old.json"]).marker().map(|marker| marker.placements.len()), Some(12));
}

#[test]
fn a_reopened_project_does_not_export_over_its_pattern() {
    let folder = folder_with(&[("puzzle.json", PUZZLE)]);
    let mut window = Window::open(folder.path(), &["puzzle.json"]);
    window.nest();
    std::fs::create_dir(folder.path().join("elsewhere")).unwrap();
    window.press(CONTROL, Key::S);
    window.choose_file("elsewhere/work.ron");
    drop(window);
    let mut window = Window::open(folder.path(), &["elsewhere/work.ron"]);
    ["Export", "JSON (jagua-rs)…"].into_iter().for_each(|name| window.click(name));
    let path = window.choose_file("puzzle.json");
    window.click("Replace");
    assert!(window.shows("would overwrite an input") && std::fs::read_to_string(path).unwrap() == PUZZLE);
}

#[test]
fn closing_during_a_run_stops_it_and_saves_its_marker_if_asked() {
    let folder = folder_with(&[]);
    let mut window = Window::open(folder.path(), &[]);
    window.set_work(1e9);
    window.click("Nest");
    window.wait_until("there was a marker", |app| app.workspace.marker().is_some());
    window.harness.input_mut().viewports.entry(ViewportId::ROOT).or_default().events.push(ViewportEvent::Close);
    window.finish_run();
    window.click("Save");
    let saved = Saved::read(&window.choose_file("work.ron")).unwrap();
    assert_eq!(saved.project.lays[0].marker.as_deref(), Some(&window.marker().unwrap()));
}

#[test]
fn a_projects_marker_is_verified_and_a_bad_project_costs_nothing() {
    let folder = folder_with(&[("later.ron", "(incertum_project: 3, anything: [])")]);
    let mut window = Window::open(folder.path(), &[]);
    let mut marker = window.nest();
    window.press(CONTROL, Key::O);
    window.choose_file("later.ron");
    assert!(window.shows("later.ron: it is a project of format 3") && window.marker().is_some());

    marker.placements[1].pose = marker.placements[0].pose;
    let mut saved = window.workspace().state().to_saved(None, Vec::new());
    saved.project.lays[0].marker = Some(marker.into());
    saved.write(&folder.path().join("bad.ron")).unwrap();
    let window = Window::open(folder.path(), &["bad.ron"]);
    assert!(window.shows("Not valid") && window.marker().is_none());
    assert_eq!(*window.project(), saved.project);
}

#[test]
fn a_crash_is_told_of_once_and_a_report_can_be_saved() {
    let folder = folder_with(&[]);
    let crashes = folder.path().join("home/crashes");
    std::fs::create_dir_all(&crashes).unwrap();
    std::fs::write(crashes.join("incertum-crash-1.txt"), "the report").unwrap();
    std::fs::write(crashes.join("unseen"), "incertum-crash-1.txt").unwrap();
    assert!(Window::open(folder.path(), &[]).shows("incertum-crash-1.txt"));

    let mut window = Window::open(folder.path(), &[]);
    assert!(!window.shows("incertum-crash-1.txt"));
    window.click("Help");
    window.click("Save a report of a problem…");
    let report = std::fs::read_to_string(window.choose_file("report.txt")).unwrap();
    assert!(report.starts_with(concat!("Incertum ", env!("CARGO_PKG_VERSION"))), "{report}");
}

#[test]
fn the_samplers_command_is_kept_in_the_preferences_and_out_of_the_project() {
    let folder = folder_with(&[]);
    let mut window = Window::open(folder.path(), &[]);
    window.click("TSP solver value");
    window.click("External sampler");
    window.enter("Sampler command", "./no-such-sampler --fast");
    window.press(CONTROL, Key::S);
    assert!(!std::fs::read_to_string(window.choose_file("work.ron")).unwrap().contains("no-such-sampler"));

    let mut window = Window::open(folder.path(), &["work.ron"]);
    let mut settings = window.settings().clone();
    (settings.tsp.evaluations, settings.opus.cluster_size) = (5, 2);
    window.set_settings(settings);
    window.set_work(0.1);
    window.click("Nest");
    window.finish_run();
    assert!(window.shows("no-such-sampler"), "the run should have tried the user's command");
}
