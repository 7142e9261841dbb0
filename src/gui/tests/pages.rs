use super::*;
use crate::gui::tab::Tab;

/// Each piece is as wide as its fabric, so the markers' lengths are known.
const COAT: &str = r#"{"units": "mm", "width": 1000, "pieces": [
    {"name": "Front", "material": "1", "grain": 0, "quantity": 2, "points": [[0, 0], [601, 0], [601, 900], [0, 900]]},
    {"name": "Panel", "material": "2", "grain": 0, "points": [[0, 0], [455, 0], [455, 900], [0, 900]]}]}"#;

fn copied_table(window: &mut Window) -> Vec<Vec<String>> {
    window.harness.get_by_label("Copy").click_accesskit();
    window.harness.step();
    let copied = window.harness.output().platform_output.commands.iter().find_map(|command| match command {
        egui::OutputCommand::CopyText(text) => Some(text.clone()),
        _ => None,
    });
    copied.unwrap().lines().skip(1).map(|line| line.split('\t').map(str::to_owned).collect()).collect()
}

#[test]
fn the_steps_lead_from_the_pieces_to_a_table_of_what_to_buy() {
    let folder = folder_with(&[("coat.json", COAT)]);
    let mut window = Window::open(folder.path(), &["coat.json"]);
    window.set_work(0.05);
    window.click_all(&["Pieces", "Edit Panel", "Done", "Output"]);
    assert!(window.shows("Not nested"));
    window.click("Marker");
    window.enter("Fabric name", "=Wool");
    window.click_all(&["This lay has garments of its own"]);
    window.enter("Plies of this lay", "10");
    window.click_all(&["Fabric and order", "Next: nest all"]);
    window.finish_run();
    assert_eq!(window.workspace().tab, Tab::Marker);

    window.click("Output");
    window.enter("Price of =Wool", "20");
    assert!(!window.shows("All fabrics"), "a total that lacks a fabric would mislead");
    window.enter("Price of Material 2", "8");
    let table = copied_table(&mut window);
    assert_eq!(table[0][..3], ["'=Wool", "1000 mm", "10"]);
    // Each of the ten plies has 4 cm of end loss.
    let metres: f64 = table[0][3].trim_end_matches(" m").parse().unwrap();
    assert!((12.42..12.46).contains(&metres) && table[0][6] == format!("{:.2}", 20.0 * metres), "{table:?}");
    assert_eq!(table[1], ["Material 2", "1000 mm", "1", "0.46 m", "0.455 m", "8.00 a metre", "3.68", "3.68"]);
    assert!(window.shows(&format!("{:.2}", 20.0 * metres + 3.68)) && window.shows("cut 10 sets (1 ordered)"));
    window.enter("Price of Material 2", "cheap");
    assert!(window.shows("Not changed. \"cheap\" is not a number."));
    window.enter("Price of Material 2", "$3/yd");
    assert_eq!(window.project().fabrics[1].price, Some(crate::model::Price::PerYard(3.0)));
    window.click("Yards");
    assert!(window.shows("0.50 yd") && window.shows("0.498 yd"));

    window.click_all(&["Export Material 2", "SVG…"]);
    assert!(std::fs::read_to_string(window.choose_file("lining.svg")).unwrap().contains("Panel"));
    window.click("Marker");
    window.enter("Fabric width", "7/8yd");
    window.click("Output");
    assert_eq!(copied_table(&mut window)[1][1..5], ["800.1 mm", "1", "–", "–"]);
    assert!(window.shows("Not valid"));
}

#[test]
fn a_fabrics_name_is_its_own_keeps_its_marker_and_is_saved() {
    let folder = folder_with(&[("coat.json", COAT)]);
    let mut window = Window::open(folder.path(), &["coat.json"]);
    let marker = window.nest();
    window.enter("Fabric name", "2");
    assert!(window.shows("Another fabric is called"));
    window.enter("Fabric name", " Loden ");
    window.press(Modifiers::COMMAND, Key::R);
    window.press(Modifiers::COMMAND, Key::S);
    window.choose_file("coat.ron");
    let window = Window::open(folder.path(), &["coat.ron"]);
    assert!(window.shows("Show Loden") && window.marker() == Some(marker));
}

#[test]
fn messages_give_lengths_in_the_unit_on_view() {
    let folder = folder_with(&[("coat.json", COAT)]);
    let mut window = Window::open(folder.path(), &["coat.json"]);
    window.click("in");
    window.enter("Fabric width", "1/2yd");
    window.click("Nest");
    window.finish_run();
    assert!(window.shows("it needs a width of 35.44 in however it may lie, and the fabric is 18 in wide"));
}
