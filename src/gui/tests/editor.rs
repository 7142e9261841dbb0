//! The piece editor.

use egui::vec2;

use super::*;
use crate::model::Piece;

const CONTROL: Modifiers = Modifiers::COMMAND;

const VEST: &str = r#"{"name": "Vest", "units": "mm", "width": 1400, "pieces": [
    {"name": "Back", "size": "S", "points": [[0, 0], [200, 0], [200, 500], [0, 500]]},
    {"name": "Back", "size": "M", "points": [[0, 0], [220, 0], [220, 520], [0, 520]]},
    {"name": "Logo", "size": "S", "points": [[0, 0], [90, 0], [0, 90]]},
    {"name": "Logo", "size": "M", "points": [[0, 0], [95, 0], [0, 95]]}]}"#;

fn sides(window: &Window) -> Vec<(String, f64, f64)> {
    let sides = |piece: &Piece| {
        let size = piece.outline.bounds().size();
        (piece.title(), size.x.round(), size.y.round())
    };
    window.project().pieces().map(sides).collect()
}

#[test]
fn a_piece_is_put_right_in_every_size_and_stays_so_after_a_save_and_a_reload() {
    let folder = folder_with(&[("vest.json", VEST)]);
    let mut window = Window::open(folder.path(), &["vest.json"]);
    window.nest();
    window.click("Edit pieces…");
    window.enter("Name of the piece", "Rücken");
    let picture = window.rect_of("The piece that is edited");
    window.click("Draw it");
    window.drag(picture.center(), picture.center() + vec2(2.0, -90.0));
    window.click("Unfold on an edge");
    window.click_at(picture.center() - vec2(80.0, 0.0));
    window.click("All edges");
    window.click("Add or remove");
    window.click_at(picture.center_top() + vec2(40.0, 30.0));
    window.click_all(&[
        "Show size M",
        "Mirror",
        "Undo",
        "Edit Logo",
        "Delete",
        "New rectangle…",
        "Add the rectangle",
        "Done",
    ]);
    let expected = [
        ("Rücken S", 420.0, 520.0),
        ("Rücken M", 460.0, 540.0),
        ("Binding S", 800.0, 40.0),
        ("Binding M", 800.0, 40.0),
    ];
    assert_eq!(sides(&window), expected.map(|(title, x, y)| (title.to_owned(), x, y)));
    for back in window.project().pieces().take(2) {
        assert_eq!((back.grain_deg(), back.marks.notches.len(), back.corrections.steps.len()), (Some(90.0), 2, 5));
    }
    let marker = window.nest();

    window.press(CONTROL, Key::S);
    window.choose_file("vest.ron");
    let mut reopened = Window::open(folder.path(), &["vest.ron"]);
    assert_eq!(reopened.project(), window.project());
    reopened.press(CONTROL, Key::R);
    assert_eq!((sides(&reopened), reopened.marker()), (sides(&window), Some(marker)));
}

#[test]
fn many_pieces_are_edited_at_once_and_a_refusal_is_shown_in_the_editor() {
    let folder = folder_with(&[("vest.json", VEST)]);
    let mut window = Window::open(folder.path(), &["vest.json"]);
    window.click_all(&["Edit pieces…", "Also edit Logo", "Bias", "Materials and rules"]);
    window.enter("Name of a new material", "Fusing");
    for piece in window.project().pieces() {
        assert_eq!((piece.grain_deg().map(f64::round), piece.material()), (Some(45.0), Some("Fusing")));
    }
    window.click_all(&["Name and shape", "Delete"]);
    assert!(window.shows("the project's last piece") && window.project().pieces().count() == 4);
    window.click_all(&["Edit Logo", "Delete", "Bring back Logo", "Edit Back", "Duplicate"]);
    window.enter("Name of the piece", "Facing");
    assert_eq!(window.project().pieces().filter(|piece| piece.name == "Facing").count(), 2);
}
