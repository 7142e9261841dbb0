use egui::vec2;

use super::tuning::sweep;
use super::*;
use crate::gui::apply::edit;
use crate::model::{Edit, FabricRule, Sheet};

const PANELS: &str = r#"{"units": "mm", "width": 900, "pieces": [
    {"name": "Front", "points": [[0, 0], [700, 0], [700, 500], [0, 500]]},
    {"name": "Back", "points": [[0, 0], [690, 0], [690, 500], [0, 500]]},
    {"name": "Cuff", "points": [[0, 0], [200, 0], [200, 100], [0, 100]]}]}"#;

/// With two sheets of 1200 x 900, which take one large panel each.
fn with_two_sheets(folder: &Path) -> Window {
    let mut window = Window::open(folder, &["panels.json"]);
    window.click_all(&["Allowed turns", "Two ways", "Stock…", "Rectangle", "Rectangle", "Done"]);
    window
}

fn sheet_of(window: &Window, name: &str) -> usize {
    let (job, marker) = (window.job(), window.harness.state().workspace.marker().unwrap().marker());
    let has_it =
        |used: &crate::model::UsedSheet| used.placements.iter().any(|it| job.piece(it.copy.piece).name == name);
    marker.used_sheets(job).iter().position(has_it).unwrap()
}

#[test]
fn a_piece_is_dragged_to_another_sheet_and_each_sheet_is_exported() {
    let folder = folder_with(&[("panels.json", PANELS)]);
    let mut window = with_two_sheets(folder.path());
    let marker = window.nest();
    assert!(window.shows("2 sheets") && window.shows("Verified, 3 pieces"));

    let other = 1 - sheet_of(&window, "Cuff");
    let used = marker.used_sheets(window.job()).remove(other);
    let panel = window.job().bounds_of(&used.placements[0]);
    let x = if panel.min.x - used.sheet.bounds.min.x > 250.0 { panel.min.x - 125.0 } else { panel.max.x + 125.0 };
    let (from, to) = (window.middle_of(2), window.on_screen((x, 450.0)));
    window.drag(from, to);
    assert!(sheet_of(&window, "Cuff") == other && window.marker().is_some());

    window.click_all(&["Export", "SVG…"]);
    window.choose_file("cut.svg");
    let files =
        ["cut-sheet-1.svg", "cut-sheet-2.svg"].map(|name| std::fs::read_to_string(folder.path().join(name)).unwrap());
    assert!(files[other].contains("Cuff") && !files[1 - other].contains("Cuff"));
}

#[test]
fn pieces_stay_on_their_sheet_when_the_stock_changes_and_is_saved() {
    let folder = folder_with(&[("panels.json", PANELS)]);
    let mut window = with_two_sheets(folder.path());
    window.nest();
    window.click_all(&["Stock…", "1 × stock 1, 1200 × 900 mm"]);
    window.enter("Length value", "2m");
    window.click("1 × stock 2, 1200 × 900 mm");
    window.enter("Length value", "130cm");
    window.click("Done");
    let marker = window.marker().expect("the pieces have not moved with their sheets");

    window.press(Modifiers::COMMAND, Key::S);
    window.choose_file("panels.ron");
    let mut opened = Window::open(folder.path(), &["panels.ron"]);
    assert_eq!((opened.marker(), &opened.job().fabric), (Some(marker.clone()), &window.job().fabric));
    opened.click_all(&["Stock…", "Remove this sheet", "Done"]);
    assert!(opened.shows("in the tray") && opened.workspace().marker().unwrap().breach_on_fabric().is_none());
    opened.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(opened.marker(), Some(marker));
}

#[test]
fn the_garments_that_fit_are_counted_and_the_offcuts_serve_another_project() {
    let folder = folder_with(&[("panels.json", PANELS)]);
    let mut window = with_two_sheets(folder.path());
    window.click("Stock…");
    window.enter("Count value", "4");
    window.click("Done");
    window.set_work(0.1);
    window.click("How many fit?");
    window.wait_until("the count ended", |app| !app.workspace.is_solving());
    assert!(window.shows("The cloth gives 2 garments."));
    window.click("Order these");
    assert_eq!(window.marker().unwrap().placements.len(), 6);

    window.click_all(&["Export", "Keep the offcuts as stock…"]);
    window.choose_file("left.json");
    let mut other = Window::open(folder.path(), &["panels.json"]);
    other.click_all(&["Stock…", "File…"]);
    other.choose_file("left.json");
    let left: f64 = other.job().fabric.stock.iter().map(|sheet| sheet.area() * f64::from(sheet.count)).sum();
    let uncut = 5.0 * 1200.0 * 900.0 - 2.0 * (1390.0 * 500.0 + 200.0 * 100.0);
    assert!((0.9 * uncut..uncut).contains(&left), "{left} of {uncut}");
}

#[test]
fn an_outline_is_typed_or_traced_over_a_photograph() {
    let folder = folder_with(&[("panels.json", PANELS)]);
    image::RgbImage::new(400, 300).save(folder.path().join("hide.jpg")).unwrap();
    let mut window = Window::open(folder.path(), &["panels.json"]);
    window.click_all(&["Stock…", "Rectangle", "Type its corners"]);
    window.type_into("Corners", "0 : 0\n1m; 0\n0, 50cm");
    window.click("Use these corners");
    assert_eq!(window.job().fabric.stock[0].area(), 250_000.0);

    window.click("Photo…");
    window.choose_file("hide.jpg");
    let middle = window.rect_of("The sheet").center();
    let square = [(-60.0, 60.0), (60.0, 60.0), (60.0, -60.0), (-60.0, -60.0)].map(|(x, y)| middle + vec2(x, y));
    square.into_iter().for_each(|corner| window.click_at(corner));
    window.enter("From corner 1 to 2", "40cm");
    window.enter("From corner 2 to 3", "40cm");
    window.click("Straighten");
    // The photograph was taken straight on, so it lies as before.
    [0, 1, 2, 0].into_iter().for_each(|corner| window.click_at(middle + (square[corner] - middle) * 2.0));
    let traced = &window.job().fabric.stock[1];
    assert!((traced.area() / 320_000.0 - 1.0).abs() < 0.01, "{}", traced.area());
}

#[test]
fn a_lay_on_stock_is_no_cut_plan_and_lists_the_sheets_that_it_takes() {
    let folder = folder_with(&[("panels.json", PANELS)]);
    let mut window = with_two_sheets(folder.path());
    window.nest();
    let lay = window.workspace().shown().id;
    edit(window.workspace(), vec![Edit::SetPlies(lay, 1)]);
    window.click("Cut plan");
    assert!(window.shows("needs a plain roll") && !window.shows("Plan verified"));
    assert!(!window.is_enabled("Export the plan"));
    window.click("Output");
    assert!(window.shows("The fabric is cut from stock: 1 × stock 1, 1 × stock 2"));
}

#[test]
fn the_file_dialog_opens_in_front_of_the_stock_every_time() {
    let folder = folder_with(&[("panels.json", PANELS)]);
    let mut window = Window::open(folder.path(), &["panels.json"]);
    for _ in 0..2 {
        window.click_all(&["Stock…", "File…"]);
        assert!(window.harness.get_by_label("File name").is_focused());
        window.click_at(window.rect_of("Cancel").center());
        assert!(!window.shows("File name"));
        window.click("Done");
    }
}

#[test]
fn a_file_of_stock_is_read_in_the_unit_that_is_chosen() {
    let bed = r#"[{"name": "Bed", "points": [[0, 0], [120, 0], [120, 90], [0, 90]]}]"#;
    let folder = folder_with(&[("panels.json", PANELS), ("bed.json", bed)]);
    let mut window = Window::open(folder.path(), &["panels.json"]);
    window.click_all(&["Stock…", "cm", "File…"]);
    window.choose_file("bed.json");
    assert_eq!(window.job().fabric.stock[0].area(), 1200.0 * 900.0);
    window.click("File…");
    window.choose_file("bed.json");
    assert_eq!(window.job().fabric.stock[1].area(), 120.0 * 90.0, "the choice holds for one file");
}

fn set_stock(window: &mut Window, stock: Vec<Sheet>) {
    let fabric = window.job().fabric.id;
    edit(window.workspace(), vec![Edit::SetFabricRule(fabric, FabricRule::Stock(stock))]);
    window.settle();
}

#[test]
fn going_back_to_a_run_leaves_the_cloth_as_it_is_now() {
    let folder = folder_with(&[("panels.json", PANELS)]);
    let mut window = with_two_sheets(folder.path());
    window.nest();
    let longer = |sheet: &Sheet| Sheet { id: sheet.id, ..Sheet::rectangle(2000.0, 900.0).unwrap() };
    let mut stock = Vec::from_iter(window.job().fabric.stock.iter().map(longer));
    set_stock(&mut window, stock.clone());
    window.click("Restore run 1");
    assert!(window.job().fabric.stock == stock && window.marker().is_some());

    stock[0] = stock[0].clone().with_flaw(&[[560.0, 0.0], [640.0, 0.0], [640.0, 900.0], [560.0, 900.0]]).unwrap();
    set_stock(&mut window, stock.clone());
    window.click("Restore run 1");
    assert!(window.job().fabric.stock == stock && window.marker().is_none());
}

#[test]
fn a_sweep_on_stock_offers_no_width_and_no_marker_that_lacks_pieces() {
    let folder = folder_with(&[("panels.json", PANELS)]);
    let mut window = with_two_sheets(folder.path());
    window.set_work(0.05);
    sweep(&mut window, "Garments on the marker");
    assert!(window.shows("Take 1") && window.shows("does not fit") && !window.shows("Take 2"));
    window.click("What to sweep");
    assert!(window.shows("Tilt") && !window.shows("Fabric width"));
}

#[test]
fn lays_that_take_just_the_stock_get_no_warning() {
    let folder = folder_with(&[("panels.json", PANELS)]);
    let mut window = Window::open(folder.path(), &["panels.json"]);
    set_stock(&mut window, vec![Sheet::rectangle(2000.0, 900.0).unwrap().with_count(3)]);
    let (lay, material) = (window.workspace().shown().id, window.job().fabric.material.clone());
    edit(window.workspace(), vec![Edit::SetPlies(lay, 3)]);
    window.nest();
    edit(window.workspace(), vec![Edit::AddLay(material)]);
    window.settle();
    assert!(window.workspace().shown().id == lay && !window.shows("lays together take"));
}

#[test]
fn going_back_to_a_run_on_a_roll_does_not_lose_the_stock() {
    let folder = folder_with(&[("panels.json", PANELS)]);
    let mut window = Window::open(folder.path(), &["panels.json"]);
    window.nest();
    window.click_all(&["Stock…", "Rectangle", "Done", "Restore run 1"]);
    assert!(window.shows("Run 1 was on a roll") && window.job().fabric.stock.len() == 1);
}
