use super::*;
use crate::gui::run::Status;
use crate::gui::wording::percent;
use crate::pipeline::Stage;

fn efficiency_after(window: &mut Window, stage: Stage) -> f64 {
    window.workspace().runs.record.pictures[&stage].efficiency
}

fn tune(window: &mut Window, stage: Stage) {
    let name = format!("Tune {}: {}", stage.title(), percent(efficiency_after(window, stage)));
    window.click(&name);
    window.finish_run();
}

pub(super) fn sweep(window: &mut Window, subject: &str) {
    window.click_all(&["Sweep", "What to sweep"]);
    window.harness.get_all_by_label(subject).next_back().unwrap().click();
    window.settle();
    window.enter("Seeds", "2");
    window.click("Start the sweep");
    window.wait_until("the sweep ended", |app| !app.workspace.sweeps.is_running());
}

#[test]
fn a_stage_is_tuned_without_the_later_ones_and_without_touching_the_marker() {
    let folder = folder_with(&[]);
    let mut window = Window::open(folder.path(), &[]);
    let marker = window.nest();
    window.click("Stages");
    let figures = [Stage::RectanglePacking, Stage::LocalOptimisation, Stage::Relocation, Stage::Refining]
        .map(|stage| efficiency_after(&mut window, stage));
    assert!(figures.is_sorted() && figures[3] == marker.efficiency(window.job()), "{figures:?}");

    tune(&mut window, Stage::GreedyPacking);
    assert!(!window.shows("Bins value"));
    window.enter("Cluster size value", "1");
    window.finish_run();
    let record = &window.workspace().runs.record;
    assert_eq!(
        (record.pictures[&Stage::GreedyPacking].frame.boxes.len(), record.stages[&Stage::NoFit]),
        (18, Status::Reused)
    );
    assert!(!record.stages.contains_key(&Stage::RectanglePacking) && record.pictures[&Stage::Refining].is_outdated);
    assert_eq!((window.marker().as_ref(), window.workspace().runs.past.all.len()), (Some(&marker), 1));

    tune(&mut window, Stage::LocalOptimisation);
    let slider = window.rect_of("Bins slider");
    window.drag(slider.center(), slider.left_center());
    window.finish_run();
    assert!(
        window.settings().opus.bins == 1 && !window.workspace().runs.record.stages.contains_key(&Stage::Relocation)
    );
    window.click("Use this marker");
    assert_eq!(
        window.marker().unwrap().efficiency(window.job()),
        efficiency_after(&mut window, Stage::LocalOptimisation)
    );

    window.click("Run on");
    window.finish_run();
    assert!(window.workspace().runs.record.pictures.values().all(|picture| !picture.is_outdated));
}

#[test]
fn a_sweep_of_a_parameter_changes_nothing_until_a_point_is_clicked() {
    let folder = folder_with(&[]);
    let mut window = Window::open(folder.path(), &[]);
    window.set_work(0.1);
    sweep(&mut window, "Cluster size");
    let swept = window.workspace().sweeps.latest().unwrap();
    assert_eq!(swept.labels(), ["1", "2", "4", "6", "12"]);
    assert!(swept.points.iter().all(|point| point.opus.len() == 2 && point.refined.len() == 2));
    let best = swept.points[0].best.clone().unwrap();
    assert!(window.shows("Refined: ") && window.shows("Opus Incertum: ") && window.shows("seeds give"));
    assert_eq!((window.settings().opus.cluster_size, window.marker()), (4, None));

    let plot = window.rect_of("The sweep's plot");
    window.click_at(plot.lerp_inside([0.08, 0.5]));
    assert_eq!((window.settings().opus.cluster_size, window.marker().as_ref()), (1, Some(&*best)));
    window.press(Modifiers::COMMAND, Key::Z);
    assert_eq!((window.settings().opus.cluster_size, window.marker()), (4, None));
}

#[test]
fn a_sweep_of_the_fabric_gives_fabric_per_garment_and_names_what_cannot_be_nested() {
    let job = r#"{"units": "mm", "width": 1000, "pieces": [
        {"name": "Panel", "grain": 0, "quantity": 2, "points": [[0, 0], [500, 0], [500, 850], [0, 850]]}]}"#;
    let folder = folder_with(&[("panels.json", job)]);
    let mut window = Window::open(folder.path(), &["panels.json"]);
    window.set_work(0.05);
    sweep(&mut window, "Fabric width");
    assert!(window.shows("Fabric per garment against fabric width") && window.shows("cannot be nested"));
    assert!(window.shows("Refined: all values give the same") && !window.shows("Take 800 mm"));
    window.click("Take 900 mm");
    assert!(window.job().fabric.width == 900.0 && window.marker().is_some());

    sweep(&mut window, "Garments on the marker");
    window.click("Take 3");
    assert_eq!(window.marker().unwrap().placements.len(), 6);
    window.click("Take 1");
    assert!(window.marker().unwrap().placements.len() == 2 && window.project().lays[0].ratio.is_none());
}

#[test]
fn kept_runs_are_saved_with_their_own_rules_and_order() {
    let folder = folder_with(&[]);
    let mut window = Window::open(folder.path(), &[]);
    let (first, job) = (window.nest(), window.job().clone());
    window.enter("Gap between pieces", "4");
    window.enter("Garments of size L", "1");
    window.enter("Copies of Back M", "2");
    window.nest();
    window.press(Modifiers::COMMAND, Key::S);
    window.choose_file("work.ron");

    let mut window = Window::open(folder.path(), &["work.ron"]);
    assert!(window.shows("Gap 4 mm") && !window.shows("Outdated"));
    window.click("Restore run 1");
    assert!(window.job().is_same_search(&job) && window.marker() == Some(first));
    window.nest();
    assert!(window.shows("Run 3"));
}

#[test]
fn going_back_to_a_run_says_what_else_it_changed_and_keeps_a_marker_made_by_hand() {
    let folder = folder_with(&[]);
    let mut window = Window::open(folder.path(), &[]);
    window.nest();
    window.enter("Fabric width", "1600");
    window.enter("Garments of size L", "1");
    window.nest();
    window.press(Modifiers::NONE, Key::C);
    let by_hand = window.marker().unwrap();
    window.click_all(&["in", "Restore run 1"]);
    assert!(window.shows("Width 59.06 in (was 62.99 in); Order 1 × M (was 1 × M + 1 × L)"));
    window.click_all(&["Compare run 2", "Use run 1", "Restore run 3"]);
    assert_eq!(window.marker(), Some(by_hand));
}
