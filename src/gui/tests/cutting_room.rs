use egui::vec2;

use super::*;

const CONTROL: Modifiers = Modifiers::COMMAND;

/// The steps of docs/guide.md.
#[test]
fn the_guide_leads_from_the_sample_to_a_plotted_marker() {
    let folder = folder_with(&[("shirt.dxf", SHIRT)]);
    let mut window = Window::open(folder.path(), &[]);
    window.click("Open…");
    window.choose_file("shirt.dxf");
    window.click("Import");
    window.enter("Fabric width", "150cm");
    window.enter("Gap between pieces", "2");
    window.click("Rules");
    window.click("Allowed turns");
    window.click("Each garment one way");
    window.enter("Selvedge value", "1cm");
    let nested = window.nest();
    assert_eq!(window.job().fabric.selvedge, 10.0);

    let back = nested.placements.iter().position(|one| window.job().piece(one.copy.piece).name == "Back").unwrap();
    let (from, middle) = (window.middle_of(back), window.rect_of("The marker").center());
    window.lift(from, from + (middle - from).normalized() * 60.0);
    assert!(window.marker().is_none() && window.shows("Not valid") && !window.shows("Verified"));
    window.press(Modifiers::NONE, Key::P);
    let pin = window.job().pins[0];
    assert_ne!(pin.pose, nested.placements[back].pose);

    let around = window.nest();
    assert!(around.placements[back].lies_as(&pin, 1e-4));
    window.click("Export");
    window.click("HP-GL for a plotter…");
    let plot = std::fs::read_to_string(window.choose_file("shirt.plt")).unwrap();
    assert!(plot.contains("IN;") && plot.matches("PD").count() >= 18 && !plot.contains("NOT VALID"));

    (0..3).for_each(|_| window.press(CONTROL, Key::Z));
    assert_eq!((window.job().pins.len(), window.marker()), (0, Some(nested)));
}

#[test]
fn an_invalid_marker_stays_invalid_in_a_project_and_says_so_in_an_export() {
    let folder = folder_with(&[]);
    let mut window = Window::open(folder.path(), &[]);
    window.nest();
    let at = window.middle_of(2);
    window.click("Flaws");
    window.drag(at, at + vec2(15.0, 15.0));
    assert!(window.marker().is_none() && window.shows("lies on a flaw"));
    window.press(CONTROL, Key::E);
    window.click("Export anyway");
    assert!(std::fs::read_to_string(window.choose_file("bad.svg")).unwrap().contains("NOT VALID"));
    window.press(CONTROL, Key::S);
    window.choose_file("bad.ron");
    assert!(Window::open(folder.path(), &["bad.ron"]).shows("Not valid"));

    window.click_at(at + vec2(7.0, 7.0));
    assert!(window.job().fabric.flaws.is_empty() && window.marker().is_some());
}

#[test]
fn the_window_says_whether_the_order_fits() {
    let folder = folder_with(&[]);
    let mut window = Window::open(folder.path(), &[]);
    ["Assumed", "Rules", "Greatest length"].into_iter().for_each(|name| window.click(name));
    window.nest();
    assert!(window.shows("The order fits, with"));
    window.enter("Greatest length value", "1.15m");
    window.click("Nest");
    window.finish_run();
    assert!(window.shows("does not fit") && window.marker().is_none() && !window.shows("Verified"));
}

#[test]
fn a_pieces_rules_reach_every_size_and_a_pin_outlasts_a_gap_in_the_order() {
    let folder = folder_with(&[]);
    let mut window = Window::open(folder.path(), &[]);
    window.nest();
    window.click("Select Back M");
    window.click("Pin");
    assert!(window.job().pins.len() == 1 && window.marker().is_some());
    window.click("Materials and rules of this piece…");
    window.enter("Buffer value", "5");
    window.click("The piece that is edited");
    window.click("Done");
    for back in window.project().pieces().filter(|piece| piece.name == "Back") {
        assert_eq!(
            (back.rules.buffer, back.rules.matching.as_ref().map(|one| one.point)),
            (5.0, Some(back.outline.bounds().centre()))
        );
    }
    window.enter("Copies of Back M", "0");
    assert!(window.job().pins.is_empty());
    assert!(window.project().pieces().filter(|piece| piece.name == "Back").all(|back| back.quantity().total() == 0));
    window.enter("Copies of Back M", "1");
    assert_eq!(window.job().pins.len(), 1);
}
