use super::*;
use crate::project::Machines;

#[test]
fn a_machines_choices_outlast_the_window_and_shape_its_exports() {
    let folder = folder_with(&[]);
    let mut window = Window::open(folder.path(), &[]);
    window.nest();
    window.click_all(&["Export", "Machine: The usual choices…", "Labels value", "None", "Play the path"]);
    assert!(window.shows("Estimated time"));
    window.enter("Machine name", "Old cutter");
    window.click("Export the cutter file…");
    let file = std::fs::read_to_string(window.choose_file("shirt.nc")).unwrap();
    assert!(file.starts_with("H1*G71*") && file.contains("*N18*") && !file.contains("M31"));

    let mut again = Window::open(folder.path(), &[]);
    assert_eq!(again.workspace().machine().name, "Old cutter");
    again.nest();
    again.click_all(&["Export", "Machine: Old cutter…", "New", "ASTM D6959", "Done"]);
    let names =
        |folder: &Path| Vec::from_iter(Machines::read(&folder.join("home")).unwrap().0.into_iter().map(|it| it.name));
    assert_eq!(names(folder.path()), ["Machine 1", "Old cutter"]);
    again.click_all(&[
        "Export",
        "Machine: Machine 1…",
        "Machine",
        "Old cutter",
        "Machine",
        "Machine 1",
        "Remove",
        "Done",
    ]);
    assert_eq!(names(folder.path()), ["Old cutter"]);
}

#[test]
fn face_to_face_says_which_piece_comes_out_with_the_wrong_hand() {
    let job = r#"{"units": "mm", "width": 900, "pieces": [{"name": "Flap", "points": [[0, 0], [300, 0], [0, 200]]}]}"#;
    let folder = folder_with(&[("flap.json", job)]);
    let mut window = Window::open(folder.path(), &["flap.json"]);
    window.nest();
    assert!(window.shows("Verified, 1 piece"));
    window.click_all(&["Rules", "Spreading value", "Face to face"]);
    assert!(window.shows("CHECK: wrong hands") && window.shows("1 right and 1 left") && !window.shows("Verified"));
}
