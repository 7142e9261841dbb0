//! The import's questions, and what the user tells it by pointing at the drawing.

use egui::vec2;

use super::*;

const CONTROL: Modifiers = Modifiers::COMMAND;

fn svg(contents: &str) -> String {
    format!(
        r#"<svg width="1000mm" height="1000mm" viewBox="0 0 1000 1000" fill="none" stroke="black">{contents}</svg>"#
    )
}

fn half_with_no_grain() -> String {
    svg(r#"<path d="M0 0H200L150 500H0Z"/><text x="20" y="200" stroke="none" fill="black">Cut 1 on fold</text>"#)
}

#[test]
fn a_marker_says_check_until_each_question_is_answered_and_the_answers_outlast_a_reload() {
    let folder = folder_with(&[("back.svg", &half_with_no_grain())]);
    let mut window = Window::open(folder.path(), &["back.svg"]);
    assert!(window.shows("No piece has a grain line"));
    window.click_all(&["Import", "Assumed"]);
    window.nest();
    assert!(window.shows("CHECK: 2 questions") && !window.shows("Verified"));
    window.press(CONTROL, Key::E);
    assert!(std::fs::read_to_string(window.choose_file("open.svg")).unwrap().contains("CHECK: questions"));

    window.click_all(&["Cut them as they are drawn", "The grain runs upright"]);
    assert_eq!(window.job().pieces[0].grain_deg(), Some(90.0));
    window.nest();
    assert!(window.shows("Verified"));
    window.press(CONTROL, Key::S);
    window.choose_file("back.ron");
    let mut window = Window::open(folder.path(), &["back.ron"]);
    window.press(CONTROL, Key::R);
    assert!(window.shows("Verified") && window.shows("has not changed"));
}

#[test]
fn the_preview_and_the_editor_answer_questions_too() {
    let folder = folder_with(&[("back.svg", &half_with_no_grain())]);
    let mut window = Window::open(folder.path(), &["back.svg"]);
    window.click_all(&["Unfold each along its likeliest edge", "Import", "Edit pieces…", "Bias", "Done"]);
    assert_eq!((window.job().questions.len(), window.job().pieces[0].area().round()), (0, 175_000.0));
}

#[test]
fn two_clicks_and_a_known_length_set_the_scale() {
    let folder = folder_with(&[("square.svg", &svg(r#"<rect x="100" y="100" width="300" height="300"/>"#))]);
    let mut window = Window::open(folder.path(), &["square.svg"]);
    window.click("Measure a length");
    let drawing = window.rect_of("The drawing");
    let half_side = drawing.height() / 2.0 - 42.0;
    for y in [-half_side, half_side] {
        window.click_at(drawing.center() + vec2(half_side + 2.0, y - 2.0));
    }
    window.enter("The known length", "20 in");
    window.click("Import");
    assert_eq!(window.job().pieces[0].area().round(), 508.0 * 508.0);
}

#[test]
fn a_click_in_a_drawing_with_no_outline_makes_a_piece_of_that_region() {
    let crossing = r#"<path d="M0 350H1000"/><path d="M0 650H1000"/><path d="M300 0V1000"/><path d="M700 0V1000"/>"#;
    let folder = folder_with(&[("lines.svg", &svg(crossing))]);
    let mut window = Window::open(folder.path(), &["lines.svg"]);
    assert!(window.shows("No piece was found") && !window.is_enabled("Import"));
    window.click("Make a region a piece");
    window.click_at(window.rect_of("The drawing").center());
    window.click("Import");
    window.press(CONTROL, Key::R);
    assert_eq!(window.project().pieces().map(|piece| piece.area().round()).collect::<Vec<_>>(), [120_000.0]);
}
