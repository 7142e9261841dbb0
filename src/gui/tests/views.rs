use egui::vec2;

use super::*;
use crate::gui::run::Status;
use crate::gui::tab::Tab;
use crate::gui::wording::percent;
use crate::pipeline::Stage;

fn puzzle() -> (tempfile::TempDir, Window) {
    let folder = folder_with(&[("puzzle.json", PUZZLE)]);
    let window = Window::open(folder.path(), &["puzzle.json"]);
    (folder, window)
}

#[test]
fn a_cell_of_the_heat_map_opens_that_pairs_no_fit_function() {
    let (_folder, mut window) = puzzle();
    window.click("Distances");
    assert!(window.shows("Nest now"));
    window.nest();
    let distances = window.workspace().runs.record.values.distances.clone().unwrap();
    window.click("Piece order");
    let (map, shapes) = (window.rect_of("Heat map"), distances.waste.size() as f32);
    window.click_at(map.min + map.size() * vec2(1.5, 4.5) / shapes);

    assert_eq!(window.workspace().tab, Tab::NoFit);
    let compiled = window.workspace().runs.record.values.compiled.clone().unwrap();
    let selected: Vec<_> =
        window.workspace().selection.iter().map(|&copy| compiled.problem.shape_of_copy[copy]).collect();
    assert_eq!(selected, [4, 1]);
    window.wait_until("the orbit came", |app| !app.tabs.no_fit.is_fetching());
    let at_best = percent(distances.incompatibility.get(4, 1));
    assert!(window.shows(&at_best));
    window.click("Play the orbit");
    window.harness.run_steps(20);
    window.click("Pause the orbit");
    assert!(!window.shows(&at_best));
    window.click("Best fit");
    assert!(window.shows(&at_best));
}

#[test]
fn dragging_the_threshold_packs_that_partition_and_undoes_as_one_step() {
    let (_folder, mut window) = puzzle();
    let refined = window.nest();
    window.click("Dendrogram");
    let plot = window.rect_of("Threshold line");
    let mut clusters_at = |share: f32| {
        window.drag(plot.center(), plot.center_bottom() - vec2(0.0, plot.height() * share));
        window.finish_run();
        let (choice, record) = (window.settings().opus.chosen_partition.unwrap(), &window.workspace().runs.record);
        let (partitions, (opus, packed)) =
            (record.values.partitions.clone().unwrap(), record.values.opus.clone().unwrap());
        assert_eq!((packed, record.stages[&Stage::GreedyPacking]), (partitions.at(choice), Status::Reused));
        assert!(!record.stages.contains_key(&Stage::Refining));
        assert!(window.shows(&format!("Opus Incertum: {}", crate::model::Unit::Mm.show(opus.marker().length))));
        partitions.all[packed].clusters.len()
    };
    assert!(clusters_at(0.0) > clusters_at(0.9));
    (0..2).for_each(|_| window.press(Modifiers::COMMAND, Key::Z));
    assert_eq!((window.settings().opus.chosen_partition, window.marker()), (None, Some(refined)));

    window.click("Partition 2");
    window.finish_run();
    window.click("Nest from this");
    window.finish_run();
    let record = &window.workspace().runs.record;
    assert_eq!(record.values.opus.as_ref().unwrap().1, record.values.ranking.as_ref().unwrap()[1].partition);
    assert!(record.stages.contains_key(&Stage::Refining));
}

#[test]
fn the_solver_view_shows_the_selected_clusters_circuit_and_exports_it() {
    let (_folder, mut window) = puzzle();
    let mut settings = window.settings().clone();
    (settings.tsp.evaluations, settings.tsp.shots) = (20, 64);
    settings.opus.chosen_partition = Some(crate::opus::PartitionChoice { threshold: 1.0, size_limit: 3 });
    window.set_settings(settings);
    window.click("TSP solver value");
    window.click("Ansatz");
    window.nest();
    window.click("Clusters");
    window.click("Cluster 1");
    assert_eq!(window.workspace().selection.len(), 3);

    window.click("Solver");
    assert!(window.shows("64 shots: 64 valid") && window.shows("9 × 4") && window.shows("Optimality"));
    window.click("Export circuit…");
    let qasm = std::fs::read_to_string(window.choose_file("cluster.qasm")).unwrap();
    assert!(qasm.contains("OPENQASM 3") && qasm.contains("qubit[9]"));
}

#[test]
fn the_timeline_replays_every_moving_stage_and_never_calls_a_frame_valid() {
    let (_folder, mut window) = puzzle();
    let mut settings = window.settings().clone();
    settings.opus.chosen_partition = Some(crate::opus::PartitionChoice { threshold: 1.0, size_limit: 2 });
    window.set_settings(settings);
    let marker = window.nest();
    let track = window.rect_of("Replay position");
    let stages = ["greedy packing", "rectangle packing", "local optimisation", "relocation", "refining"];
    for (place, stage) in stages.into_iter().enumerate() {
        window.click_at(track.left_center() + vec2(track.width() * (place as f32 + 0.5) / 5.0, 0.0));
        assert!(window.shows(&format!("Replay of {stage}. This is not a valid marker.")), "{stage}");
        assert_eq!((window.marker().as_ref(), window.shows("Verified")), (Some(&marker), false));
    }
    window.click("Live");
    assert!(!window.shows("Replay of"));

    let position = |window: &mut Window| window.workspace().playback.position(usize::MAX);
    (0..3).for_each(|_| window.click("Step forward"));
    window.click("Step back");
    assert_eq!(position(&mut window), Some(1.0));
    window.click("Play");
    assert!(position(&mut window) > Some(1.0));
    window.workspace().playback.speed = 8.0;
    window.wait_until("the replay ended", |app| !app.workspace.playback.is_playing());
    assert_eq!(position(&mut window), None);
}

#[test]
fn a_piece_stays_under_the_pointer_through_a_zoom_and_is_selected_in_the_list_too() {
    let square = r#"{"name": "NAME", "points": [[0, 0], [100, 0], [100, 100], [0, 100]]}"#;
    let pieces = ["前片", "Спинка", "c"].map(|name| square.replace("NAME", name)).join(",");
    let folder = folder_with(&[("three.json", &format!(r#"{{"units": "mm", "width": 100, "pieces": [{pieces}]}}"#))]);
    let mut window = Window::open(folder.path(), &["three.json"]);
    let marker = window.nest();
    let leftmost = (0..3).min_by(|&a, &b| {
        marker.placements[a]
            .pose
            .apply((50., 50.).into())
            .x
            .total_cmp(&marker.placements[b].pose.apply((50., 50.).into()).x)
    });
    window.harness.run_steps(10);
    let pointer = window.rect_of("The marker").lerp_inside(vec2(0.2, 0.55));
    window.harness.hover_at(pointer);
    window.harness.event(Event::Zoom(20.0));
    window.click_at(pointer);
    assert_eq!(window.workspace().selection, Vec::from_iter(leftmost));
    let row = format!("Select {}", window.job().pieces[leftmost.unwrap()].name);
    assert_eq!(window.harness.get_by_label(&row).accesskit_node().toggled(), Some(egui::accesskit::Toggled::True));

    assert!(window.is_enabled("Fit"));
    window.press(Modifiers::NONE, Key::F);
    assert!(!window.is_enabled("Fit"));
}

#[test]
fn every_view_copes_with_a_job_of_one_piece() {
    let job = r#"{"units": "mm", "width": 100, "pieces": [{"name": "only", "points": [[0, 0], [80, 0], [0, 100]]}]}"#;
    let folder = folder_with(&[("one.json", job)]);
    let mut window = Window::open(folder.path(), &["one.json"]);
    window.nest();
    for tab in ["No-fit", "Distances", "Dendrogram", "Clusters", "Solver", "Compare", "Marker"] {
        window.click(tab);
        assert!(window.shows("50.00%") && !window.shows("Nest now"), "{tab}");
    }
}
