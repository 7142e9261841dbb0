use egui::vec2;

use super::*;

const CONTROL: Modifiers = Modifiers::COMMAND;
const PANELS: &str = r#"{"units": "mm", "width": 500, "gap": 5, "pieces": [
    {"name": "Panel", "grain": 0, "quantity": 3, "points": [[0, 0], [200, 0], [200, 200], [0, 200]]},
    {"name": "Tab", "grain": 0, "points": [[0, 0], [100, 0], [100, 50], [0, 50]]}]}"#;

fn panels() -> (tempfile::TempDir, Window) {
    let folder = folder_with(&[("panels.json", PANELS)]);
    let window = Window::open(folder.path(), &["panels.json"]);
    (folder, window)
}

/// With the three panels and the tab at these corners.
fn panels_at(corners: &[(f64, f64)]) -> (tempfile::TempDir, Window) {
    let (folder, mut window) = panels();
    let (lay, context) = (window.workspace().shown().id, window.harness.ctx.clone());
    let mut marker = crate::model::testing::laid_at(window.job(), corners);
    marker.fit_length(window.job());
    window.harness.state_mut().carry_out(crate::model::Edit::SetMarker(lay, marker.into()).into(), &context);
    window.settle();
    (folder, window)
}

fn corner(window: &Window, placement: usize) -> (f64, f64) {
    let (x, y) = window.bounds_of(placement).min.x_y();
    ((x * 100.0).round() / 100.0, (y * 100.0).round() / 100.0)
}

#[test]
fn a_dragged_piece_stops_at_the_gap_slides_along_and_undoes_as_one_step() {
    let (_folder, mut window) = panels_at(&[(0.0, 0.0), (0.0, 300.0), (700.0, 300.0), (500.0, 100.0)]);
    let before = window.marker().unwrap();
    let (from, to) = (window.middle_of(3), window.on_screen((60.0, -80.0)));
    window.hold(from, to);
    window.settle();
    assert!(window.shows("to lift it over") && window.shows("Moving by hand") && !window.shows("Verified"));
    window.press(CONTROL, Key::Z);
    window.set_button(PointerButton::Primary, to, false);
    window.settle();
    assert_eq!(window.marker().as_ref(), Some(&before));

    window.drag(from, to);
    assert_eq!(corner(&window, 3), (205.0, 0.0));
    assert!(window.marker().is_some() && window.shows("Verified"));
    window.press(Modifiers::NONE, Key::ArrowLeft);
    assert!(corner(&window, 3) == (205.0, 0.0) && window.shows("no further"));
    window.press(CONTROL, Key::Z);
    assert_eq!(window.marker(), Some(before));
}

#[test]
fn a_lifted_piece_settles_into_a_near_fit_or_has_room_made_for_it() {
    let (_folder, mut window) = panels_at(&[(0.0, 0.0), (0.0, 260.0), (205.0, 130.0), (600.0, 100.0)]);
    let (from, slot) = (window.middle_of(3), window.on_screen((90.0, 238.0)));
    window.lift(from, slot);
    assert!(window.marker().is_some() && corner(&window, 3).1 == 205.0, "{:?}", corner(&window, 3));

    let (from, over) = (window.middle_of(3), window.middle_of(0));
    window.lift(from, over);
    assert!(window.marker().is_none() && window.shows("overlap"));
    let dropped = corner(&window, 3);
    window.set_work(0.5);
    window.click("Make room");
    window.finish_run();
    assert!(window.marker().is_some() && corner(&window, 3) == dropped && window.job().pins.len() == 1);
}

#[test]
fn pieces_go_from_beside_the_bare_fabric_and_from_the_tray_and_back() {
    let (_folder, mut window) = panels();
    let (waiting, bare) = (window.on_screen((60.0, 640.0)), window.on_screen((300.0, 250.0)));
    window.drag(waiting, bare);
    assert!(window.shows("Tray: 3 pieces") && window.shows("3 in the tray") && window.marker().is_none());

    let (tile, beside) = (window.rect_of("2 of Panel in the tray").center(), window.on_screen((700.0, 480.0)));
    window.drag(tile, tile + vec2(200.0, 0.0));
    assert!(window.shows("Tray: 3 pieces"), "a piece that is let go off the fabric stays in the tray");
    window.drag(tile, beside);
    assert!(window.shows("Tray: 2 pieces") && corner(&window, 1).1 == 300.0, "it is brought within the edge");
    window.click_all(&["1 of Panel in the tray", "1 of Tab in the tray"]);
    assert!(window.marker().is_some() && window.shows("Verified, 4 pieces"));

    let (whole, panel) = (window.marker().unwrap(), window.middle_of(0));
    window.click_at(panel);
    window.press(Modifiers::NONE, Key::Delete);
    window.click("1 of Panel in the tray");
    assert!(window.marker().unwrap().placements.iter().all(|placed| whole.placements.contains(placed)), "it goes back");

    window.click_all(&["Select Tab", "Pin"]);
    window.press(Modifiers::NONE, Key::Delete);
    assert!(window.shows("Tray: 1 piece") && window.job().pins.is_empty());
    let (panel, tray) = (window.middle_of(0), window.rect_of("1 of Tab in the tray").center());
    window.drag(panel, tray);
    assert!(window.shows("Tray: 2 pieces"));
    let laid = window.workspace().marker().unwrap().marker().placements.clone();
    window.set_work(0.1);
    window.click("Place them");
    window.finish_run();
    assert!(laid.iter().all(|placed| window.marker().unwrap().placements.contains(placed)));
}

#[test]
fn the_right_click_menu_closes_up_and_nests_only_the_selected_pieces() {
    let (_folder, mut window) = panels_at(&[(50.0, 0.0), (400.0, 0.0), (700.0, 0.0), (1000.0, 400.0)]);
    let choose = |window: &mut Window, at: Pos2, item: &str| {
        window.harness.event(Event::PointerMoved(at));
        [true, false].into_iter().for_each(|pressed| window.set_button(PointerButton::Secondary, at, pressed));
        window.settle();
        window.click(item);
    };
    let bare = window.on_screen((300.0, 400.0));
    choose(&mut window, bare, "Close up all");
    assert_eq!([0, 1, 2, 3].map(|index| corner(&window, index).0), [0.0, 205.0, 410.0, 0.0]);
    assert!(window.shows("mm shorter"));

    window.set_work(0.5);
    let (before, last) = (window.marker().unwrap(), window.middle_of(2));
    choose(&mut window, last, "Nest only these");
    window.finish_run();
    let after = window.marker().unwrap();
    assert!(after.length < 420.0 && window.job().pins.is_empty(), "{}", after.length);
    assert_eq!(before.placements.iter().filter(|placed| after.placements.contains(placed)).count(), 3);
}

#[test]
fn a_garment_is_selected_whole() {
    let folder = folder_with(&[]);
    let mut window = Window::open(folder.path(), &[]);
    window.enter("Garments of size M", "2");
    let marker = window.nest();
    let back = marker.placements.iter().rposition(|one| window.job().piece(one.copy.piece).name == "Back").unwrap();
    let at = window.middle_of(back);
    window.click_at(at);
    window.press(Modifiers::NONE, Key::G);
    assert_eq!(window.workspace().selection, Vec::from_iter(18..36));
}

#[test]
fn the_tape_snaps_to_corners_and_reads_in_the_users_unit() {
    let (_folder, mut window) = panels_at(&[(0.0, 0.0), (504.8, 0.0), (800.0, 0.0), (1000.0, 400.0)]);
    window.click_all(&["in", "Measure"]);
    let (from, to) = (window.on_screen((203.0, 198.0)), window.on_screen((502.0, 202.0)));
    window.drag(from, to);
    assert!(window.shows("12 in (12 in along, 0 in across)"));
    window.press(Modifiers::NONE, Key::Escape);
    assert!(!window.shows("12 in along"));
}

#[test]
fn a_flaw_is_marked_before_there_is_a_marker() {
    let (_folder, mut window) = panels();
    window.click("Flaws");
    let (from, to) = (window.on_screen((20.0, 20.0)), window.on_screen((150.0, 400.0)));
    window.drag(from, to);
    assert_eq!(window.job().fabric.flaws.len(), 1);
    window.nest();
    assert!((0..3).all(|panel| corner(&window, panel).0 > 140.0));
}
