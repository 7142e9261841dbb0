use super::*;

fn focused(window: &Window) -> String {
    let node = window.harness.query_all_by(|node| node.is_focused()).next().map(|node| node.accesskit_node());
    node.and_then(|node| node.label().or(node.value())).unwrap_or_default()
}

#[test]
fn tab_goes_through_the_window_in_reading_order_and_back() {
    let folder = folder_with(&[]);
    let mut window = Window::open(folder.path(), &[]);
    let mut visited = Vec::new();
    while visited.last().is_none_or(|name| name != "Replay position") {
        window.press(Modifiers::NONE, Key::Tab);
        visited.push(focused(&window));
        assert!(visited.len() < 150, "{visited:?}");
    }
    let expected = [
        "File",
        "Help",
        "Nest",
        "Pieces",
        "Output",
        "Stages",
        "Solver",
        "Open…",
        "Add…",
        "Fabric name",
        "mm",
        "in",
        "Fabric width",
        "Gap between pieces",
        "Garments of size S",
        "Copies of Front M",
        "Mirrored copies of Front M",
        "Select Placket M",
        "Measure",
        "Flaws",
        "Quick",
        "Paper",
        "Time slider",
    ];
    let places = expected
        .map(|name| visited.iter().position(|seen| seen == name).unwrap_or_else(|| panic!("{name}: {visited:?}")));
    assert!(places.is_sorted(), "{visited:?}");
    window.press(Modifiers::SHIFT, Key::Tab);
    assert_eq!(focused(&window), visited[visited.len() - 2]);
}

#[test]
fn tab_goes_on_from_a_field_that_was_just_filled_in() {
    let folder = folder_with(&[]);
    let mut window = Window::open(folder.path(), &[]);
    window.type_into("Fabric width", "1400");
    window.press(Modifiers::NONE, Key::Tab);
    assert_eq!((focused(&window).as_str(), window.job().fabric.width), ("Gap between pieces", 1400.0));
    window.enter("Garments of size S", "1");
    window.press(Modifiers::NONE, Key::Tab);
    assert_eq!(focused(&window), "Garments of size M");
}

#[test]
fn menus_and_lists_are_worked_by_key() {
    let folder = folder_with(&[]);
    let mut window = Window::open(folder.path(), &[]);
    window.press(Modifiers::ALT, Key::F);
    for key in [Key::ArrowDown, Key::ArrowDown, Key::Enter] {
        window.press(Modifiers::NONE, key);
    }
    assert!(window.shows("Nothing yet"));
    window.press(Modifiers::ALT, Key::V);
    assert_eq!(focused(&window), "Fit the marker");
    window.press(Modifiers::NONE, Key::ArrowDown);
    window.press(Modifiers::NONE, Key::Enter);
    assert!(!window.workspace().shows_parameters && !window.shows("Fit the marker"));

    window.harness.get_by_label("Allowed turns").focus();
    window.settle();
    for key in [Key::Enter, Key::ArrowDown, Key::Enter] {
        window.press(Modifiers::NONE, key);
    }
    assert_eq!(window.job().fabric.turns.direction, Some(crate::model::Direction::OneWay));
    assert!(focused(&window) == "Allowed turns" && !window.shows("Four ways"));
}

#[test]
fn every_turn_is_on_view_in_a_small_window() {
    let folder = folder_with(&[]);
    let mut window = Window::open(folder.path(), &[]);
    window.click_all(&["Allowed turns", "Every 45°"]);
    assert_eq!(window.job().fabric.rotations, Some(crate::model::Rotations::Step(45.0)));
}
