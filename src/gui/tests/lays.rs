//! Several materials and lays, whose edits must not reach each other.

use super::*;
use crate::model::{Direction, Material};
use crate::project::Saved;

const CONTROL: Modifiers = Modifiers::COMMAND;

const POLO: &str = r#"{"name": "Polo", "units": "mm", "pieces": [
    {"name": "Front", "size": "M", "material": "1", "grain": 0, "points": [[0, 0], [600, 0], [560, 420], [0, 400]]},
    {"name": "Front", "size": "L", "material": "1", "grain": 0, "points": [[0, 0], [630, 0], [590, 450], [0, 430]]},
    {"name": "Sleeve", "size": "M", "material": "1", "grain": 0, "mirrored": 1, "points": [[0, 0], [240, 0], [90, 330]]},
    {"name": "Sleeve", "size": "L", "material": "1", "grain": 0, "mirrored": 1, "points": [[0, 0], [250, 0], [90, 350]]},
    {"name": "Collar", "size": "M", "material": "2", "grain": 0, "points": [[0, 0], [80, 0], [80, 400], [0, 380]]},
    {"name": "Collar", "size": "L", "material": "2", "grain": 0, "points": [[0, 0], [80, 0], [80, 420], [0, 400]]},
    {"name": "Placket", "size": "M", "material": "3", "grain": 0, "points": [[0, 0], [160, 0], [150, 40], [0, 40]]},
    {"name": "Placket", "size": "L", "material": "3", "grain": 0, "points": [[0, 0], [170, 0], [160, 40], [0, 40]]}]}"#;
const LABEL: &str = r#"{"units": "mm", "pieces": [{"name": "Label", "points": [[0, 0], [50, 0], [0, 30]]}]}"#;

fn polo() -> (tempfile::TempDir, Window) {
    let folder = folder_with(&[("polo.json", POLO), ("label.json", LABEL)]);
    let mut window = Window::open(folder.path(), &["polo.json"]);
    window.set_work(0.1);
    (folder, window)
}

impl Window {
    fn nest_all(&mut self) -> [Marker; 3] {
        self.click("Nest all");
        self.finish_run();
        self.markers().map(Option::unwrap)
    }

    /// The valid marker of each material. The last material is left on view.
    fn markers(&mut self) -> [Option<Marker>; 3] {
        ["1", "2", "3"].map(|material| {
            self.click(&format!("Show Material {material}"));
            self.marker()
        })
    }

    fn save_and_reopen(&mut self) -> Self {
        self.press(CONTROL, Key::S);
        self.choose_file("polo.ron");
        Self::open(&self.folder, &["polo.ron"])
    }
}

#[test]
fn the_turns_of_one_material_leave_those_of_another_alone() {
    let (_folder, mut window) = polo();
    window.click_all(&["Allowed turns", "One way (nap)", "Show Material 3", "Allowed turns"]);
    window.click("Across the grain (90°, 270°)");
    let [shell, _, fusing] = window.nest_all();
    let turn = |placement: &crate::model::Placement| placement.pose.rotation_deg.rem_euclid(360.0).round();
    assert!(shell.placements.iter().all(|placement| turn(placement) == 0.0), "{shell:?}");
    assert!(fusing.placements.iter().all(|placement| turn(placement) % 180.0 == 90.0), "{fusing:?}");
    let has_times = |window: &Window| window.harness.query_by_label("Stage No-fit functions: ").is_none();
    assert!(has_times(&window));
    window.click("Show Material 1");
    assert!(!has_times(&window), "the timeline tells of another lay's run");
    assert_eq!((window.job().fabric.turns.direction, &window.job().fabric.rotations), (Some(Direction::OneWay), &None));
}

#[test]
fn a_buffer_on_one_material_costs_no_marker_of_another_when_saved() {
    let (_folder, mut window) = polo();
    let [first, second, _] = window.nest_all();
    window.click_all(&["Select Placket M", "Materials and rules of this piece…"]);
    window.enter("Buffer value", "5");
    window.click("Done");
    let third = window.nest();
    assert_eq!(window.save_and_reopen().markers(), [first, second, third].map(Some));
}

#[test]
fn a_marker_edited_by_hand_stays_verified_and_saved_when_a_rule_is_eased() {
    let (_folder, mut window) = polo();
    window.click_all(&["Assumed", "Show Material 3", "Assumed"]);
    let nested = window.nest();
    let (from, middle) = (window.middle_of(0), window.rect_of("The marker").center());
    window.drag(from, egui::pos2(from.x, middle.y));
    let edited = window.marker().unwrap();
    assert_ne!(edited, nested);
    window.click_all(&["Rules", "Tilt"]);
    assert!(window.job().fabric.turns.tilt_deg.is_some() && window.shows("Verified"));
    assert_eq!(window.save_and_reopen().marker(), Some(edited));
}

#[test]
fn a_review_that_changes_the_pieces_keeps_the_order_and_the_widths_also_after_a_save() {
    let (folder, mut window) = polo();
    window.enter("Garments of size L", "2");
    window.enter("Fabric width", "160cm");
    window.click("Show Material 2");
    window.enter("Fabric width", "90cm");
    let markers = window.nest_all();
    let mut window = window.save_and_reopen();
    let before = window.project().clone();

    let pocket = r#"{"name": "Pocket", "size": "M", "material": "1", "points": [[0, 0], [99, 0], [0, 99]]},"#;
    std::fs::write(folder.path().join("polo.json"), POLO.replace(r#""pieces": ["#, &format!(r#""pieces": [{pocket}"#)))
        .unwrap();
    window.click_all(&["File", "Review the import…", "Import"]);
    assert_eq!(window.project().pieces().count(), before.pieces().count() + 1);
    assert_eq!((&window.project().order, &window.project().fabrics), (&before.order, &before.fabrics));
    let [_, second, third] = markers.map(Some);
    assert!(window.shows("1 in the tray"));
    assert_eq!(window.markers(), [None, second, third]);
}

#[test]
fn an_added_file_leaves_the_widths_alone_and_its_unnamed_pieces_are_cut_once() {
    let (_folder, mut window) = polo();
    window.enter("Fabric width", "160cm");
    let markers = window.nest_all();
    let before = window.project().fabrics.clone();
    window.click("Add…");
    window.choose_file("label.json");
    window.click("Add to this project");
    assert_eq!(window.project().fabrics[..3], before);
    assert_eq!(window.markers(), markers.map(Some));
    let labels = |project: &Project| -> Vec<_> {
        let jobs = project.lays.iter().map(|lay| project.job(lay));
        jobs.filter(|job| job.pieces.iter().any(|piece| piece.name == "Label")).map(|job| job.fabric.material).collect()
    };
    assert_eq!(labels(window.project()), [Material::Unnamed]);
    window.click_all(&["Show No material", "Cut them from Material 2"]);
    assert_eq!((labels(window.project()), window.project().lays.len()), (vec![Material::Named("2".into())], 3));
}

#[test]
fn a_material_that_was_never_set_has_an_assumed_width_and_no_rule_of_another() {
    let (_folder, mut window) = polo();
    window.enter("Fabric width", "90cm");
    window.enter("Gap between pieces", "4");
    assert!(!window.shows("Assumed"));
    window.click("Show Material 2");
    assert_eq!((window.job().fabric.width, window.job().fabric.gap, window.shows("Assumed")), (1500.0, 0.0, true));
}

#[test]
fn what_is_typed_for_one_lay_never_reaches_the_next() {
    let (_folder, mut window) = polo();
    window.type_into("Fabric width", "90cm");
    window.click("Show Material 2");
    let widths: Vec<f64> = window.project().fabrics.iter().map(|fabric| fabric.width).collect();
    assert_eq!(widths, [900.0, 1500.0, 1500.0]);
}

#[test]
fn a_larger_order_waits_in_the_tray_until_continue_places_it_around_the_pins() {
    let (_folder, mut window) = polo();
    window.click("Assumed");
    let nested = window.nest();
    window.click_all(&["Select Front M", "Pin"]);
    window.enter("Garments of size L", "2");
    assert!(window.shows("3 in the tray") && !window.shows("Verified"));
    window.press(CONTROL, Key::E);
    assert!(window.shows("Press Continue first") && !window.shows("File name"));

    let mut window = window.save_and_reopen();
    window.click("Place them");
    window.finish_run();
    let whole = window.marker().unwrap();
    assert_eq!(whole.placements.len(), 9);
    assert!(whole.placements[0].lies_as(&nested.placements[0], 1e-4));
}

#[test]
fn a_further_lay_of_a_fabric_has_its_own_garments_marker_and_export() {
    let (folder, mut window) = polo();
    let first = window.nest();
    window.click_all(&["New lay", "Of Material 1"]);
    window.enter("Garments of size L on this lay", "2");
    window.enter("Garments of size M on this lay", "0");
    window.enter("Plies of this lay", "12");
    assert!(window.shows("25 of size L (1 ordered)"));
    assert_eq!(window.nest().placements.len(), 6);
    assert_eq!(window.markers()[0], Some(first));

    window.click_all(&["Export", "Every lay", "HP-GL for a plotter…"]);
    assert!(window.shows("Material 2 has no marker"));
    window.click("Export the others");
    window.choose_file("polo.plt");
    window.nest_all();
    window.click_all(&["Export", "Every lay", "HP-GL for a plotter…"]);
    window.choose_file("polo.plt");
    assert!(window.shows("polo-1.plt") && !folder.path().join("polo-2.plt").exists());
    window.click("Replace");
    let plot = std::fs::read_to_string(folder.path().join("polo-1-lay-4.plt")).unwrap();
    assert!(plot.contains("1500 mm (assumed)") && plot.contains("12 plies"));
    for name in ["polo-1.plt", "polo-2.plt", "polo-3.plt", "polo-1-lay-4.plt"] {
        assert!(folder.path().join(name).exists(), "{name}");
    }
    window.click("Show Material 1");
    window.enter("Gap between pieces", "90");
    assert!(window.shows("Now not valid: Material 1, lay 4"));
    window.save_and_reopen();
    let saved = Saved::read(&folder.path().join("polo.ron")).unwrap().project;
    assert_eq!((&saved, saved.lays[1].plies()), (window.project(), 12));
}

#[test]
fn a_project_of_release_1_0_says_so_and_asks_which_turns_hold() {
    let folder = folder_with(&[("old.ron", include_str!("../../../tests/fixtures/release-1.0/rotations-1.ron"))]);
    let mut window = Window::open(folder.path(), &["old.ron"]);
    assert!(window.shows("An earlier release saved") && window.shows("Check the turns") && !window.shows("Verified"));
    window.click("Use: One way (nap)");
    assert!(window.shows("Not valid"));
    window.set_work(0.2);
    window.click("Continue");
    window.finish_run();
    assert!(window.marker().is_some() && window.shows("Verified"));
}
