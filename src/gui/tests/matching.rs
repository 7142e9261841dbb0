use egui::vec2;

use super::*;

const PAIR: &str = r#"{"units": "mm", "width": 900, "pieces": [
    {"name": "Front", "points": [[0, 0], [400, 0], [400, 300], [0, 300]]},
    {"name": "Back", "points": [[0, 0], [400, 0], [400, 300], [0, 300]]}]}"#;

#[test]
fn two_clicks_match_two_pieces_and_the_match_is_kept_in_the_project() {
    let folder = folder_with(&[("pair.json", PAIR)]);
    let mut window = Window::open(folder.path(), &["pair.json"]);
    window.click_all(&["Rules", "Repeat along"]);
    window.nest();
    assert!(window.shows("Verified, but nothing is matched"));

    window.click("Match pieces…");
    let sheet = window.rect_of("The pieces to match");
    let [left, right] = [-0.3, 0.17].map(|share| sheet.center() + vec2(share * sheet.width(), 40.0));
    window.click_at(left);
    window.click_at(left + vec2(30.0, 0.0));
    assert!(window.shows("cannot be matched to itself"));
    window.click_at(left);
    window.click_at(right);
    assert!(window.shows("1. Front to Back") && window.shows("as the marker on view cuts it"));
    window.click("Done");
    window.nest();
    assert!(window.shows("Verified, 2 pieces"));

    window.press(Modifiers::COMMAND, Key::S);
    window.choose_file("pair.ron");
    let mut opened = Window::open(folder.path(), &["pair.ron"]);
    assert_eq!(opened.job().pieces, window.job().pieces);
    opened.click_all(&["Rules (1 set)", "Match pieces…", "Remove match 1", "Done"]);
    assert!(opened.shows("nothing is matched"));
}
