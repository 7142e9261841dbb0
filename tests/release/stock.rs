//! Cutting from stock, on the command line and through the library.

use incertum::{Cancel, FabricRule, Format, Settings, Sheet};
use serde_json::{Value, json};

use super::*;

const PANELS: &str = r#"{"units": "mm", "width": 900, "pieces": [
    {"name": "Front", "quantity": 3, "points": [[0, 0], [700, 0], [700, 500], [0, 500]]}]}"#;
const REMNANT: &str = r#"<svg xmlns="http://www.w3.org/2000/svg" width="3000mm" height="1200mm" viewBox="0 0 3000 1200">
    <path fill="none" stroke="black" d="M10 10 L2900 40 L2800 700 L20 720 Z M900 300 L1000 300 L950 380 Z"/></svg>"#;

fn with_panels() -> Folder {
    let folder = Folder::new();
    folder.write("panels.json", PANELS);
    folder
}

fn json_of(folder: &Folder, name: &str) -> Value {
    serde_json::from_str(&folder.read(name)).unwrap()
}

#[test]
fn bins_are_read_and_their_layouts_written_in_their_own_coordinates() {
    let square = |x: i32, y: i32, side: i32| json!({"type": "rectangle", "data": {"x_min": x, "y_min": y, "width": side, "height": side}});
    let items = json!([{"id": 4, "demand": 2, "allowed_orientations": [0], "shape": square(0, 0, 10)}]);
    let bins = json!([{"id": 7, "cost": 3, "stock": 5, "shape": square(100, -50, 10)}, {"id": 2, "cost": 9, "stock": 1, "shape": square(0, 0, 20)}]);
    let folder = Folder::new();
    folder.write("bins.json", &json!({"name": "bins", "items": items, "bins": bins}).to_string());
    folder.run("nest bins.json --work 0.2 -o out.json").unwrap();
    let solution = &json_of(&folder, "out.json")["solution"];
    assert_eq!((&solution["cost"], &solution["density"]), (&json!(6), &json!(1.0)));
    for layout in [&solution["layouts"][0], &solution["layouts"][1]] {
        let place = &layout["placed_items"][0]["transformation"]["translation"];
        let [x, y] = [0, 1].map(|axis| place[axis].as_f64().unwrap());
        assert!(layout["container_id"] == 7 && (x - 100.0).abs() < 1e-9 && (y + 50.0).abs() < 1e-9, "{layout}");
    }
    assert!(folder.run("nest out.json --time 0").unwrap().contains("2 pieces on 2 sheets (stock 7)"));
}

#[test]
fn each_sheet_gets_a_file_or_a_page() {
    let folder = with_panels();
    folder.run("nest panels.json --sheet 80cmx60cm,count=9,name=Bed --work 0.1 -o m.svg -o m.pdf -o m.ron").unwrap();
    assert!(
        folder.read("m-sheet-3.svg").contains("sheet 3 of 3 (Bed): 800 mm by 600 mm") && !folder.path("m.svg").exists()
    );
    let pdf = String::from_utf8_lossy(&std::fs::read(folder.path("m.pdf")).unwrap()).into_owned();
    assert!(pdf.contains("/Count 3"));
    folder.run("nest m.ron --time 0 -o again.svg").unwrap();
    assert_eq!(folder.read("again-sheet-2.svg"), folder.read("m-sheet-2.svg"));
}

#[test]
fn an_order_that_does_not_fit_is_never_written_as_complete() {
    let folder = with_panels();
    let command = "nest panels.json --sheet 800x600,count=2 --work 0.1 -o m.json -o m.svg -o m.ron";
    assert!(folder.run(command).unwrap_err().contains("the order does not fit: 2 of 3 pieces are laid"));
    assert!(folder.path("m.ron").exists() && !folder.path("m.json").exists());
    assert!(folder.run(&format!("{command} --partial")).is_err());
    assert!(folder.read("m-sheet-1.svg").contains("INCOMPLETE: 2 of 3 pieces are laid"));
    let result = json_of(&folder, "m.json");
    assert_eq!(
        (&result["items"][0]["demand"], &result["not_valid"]),
        (&json!(3), &json!("1 ordered piece is not placed"))
    );
    assert!(!folder.run("inspect m.json").unwrap().contains("not_valid"));
    assert!(folder.run("nest m.ron --sheet 800x600,count=3 --work 0.1").unwrap().contains("3 pieces on 3 sheets"));
}

#[test]
fn a_greatest_length_refuses_unless_the_roll_is_split() {
    let folder = with_panels();
    let command = "nest panels.json --direction two-way --greatest-length 1.5m --work 0.1";
    assert!(folder.run(command).unwrap_err().contains("--split"));
    assert!(folder.run(&format!("{command} --split")).unwrap().contains("in 2 markers"));
}

#[test]
fn a_drawn_remnant_keeps_its_hole_and_its_offcuts_are_stock() {
    let folder = with_panels();
    folder.write("remnant.svg", REMNANT);
    let said =
        folder.run("nest panels.json --stock remnant.svg --how-many --work 0.3 -o m.json --offcuts left.json").unwrap();
    assert!(said.contains("the cloth gives 1 garment"), "{said}");
    assert_eq!(json_of(&folder, "m.json")["bins"][0]["shape"]["data"]["inner"].as_array().unwrap().len(), 1);
    folder.write(
        "cuffs.json",
        r#"{"units": "cm", "pieces": [{"name": "Cuff", "points": [[0, 0], [20, 0], [20, 8], [0, 8]]}]}"#,
    );
    folder.write("left.json", &format!("// From the shelf\n{}", folder.read("left.json")));
    assert!(folder.run("nest cuffs.json --stock left.json --work 0.1").unwrap().contains("1 piece on 1 sheet"));
}

#[test]
fn the_library_nests_on_stock() {
    let folder = with_panels();
    let mut job = incertum::load(&[folder.path("panels.json")], &Default::default()).unwrap();
    job.set_rule(FabricRule::Stock(vec![Sheet::rectangle(800.0, 600.0).unwrap().named("Bed").with_count(4)])).unwrap();
    let marker = incertum::nest(&job, &Settings::default().with_work(0.1), &Cancel::default()).unwrap();
    assert_eq!(marker.sheets(), ["Bed"; 3]);
    let mut sheets = Vec::from_iter(marker.placements().iter().map(|placed| placed.sheet));
    sheets.sort();
    assert_eq!(sheets, [Some(0), Some(1), Some(2)]);
    assert!(
        marker.placements().iter().flat_map(|placed| &placed.outline_mm).all(|[x, _]| (-1e-6..800.001).contains(x))
    );
    assert!(incertum::export(&job, &marker, Format::Svg).unwrap_err().cause().contains("lies on 3 sheets"));
    incertum::export_file(&job, &marker, folder.path("m.dxf")).unwrap();
    assert!(folder.path("m-sheet-3.dxf").exists());
}

#[test]
fn the_library_describes_sheets_and_gives_back_what_is_left() {
    let square = |x: f64, side: f64| [[x, x], [x + side, x], [x + side, x + side], [x, x + side]];
    let hide = Sheet::outlined(&square(0.0, 1000.0)).unwrap().with_cost(40.0).with_grain(90.0).with_count(4);
    let hide = hide.with_hole(&square(10.0, 20.0)).unwrap().with_flaw(&square(50.0, 20.0)).unwrap().named("Hide");
    assert_eq!((hide.title(), hide.area(), hide.corners()), ("Hide".to_owned(), 999_600.0, square(0.0, 1000.0).into()));

    let mut job = incertum::load(&[with_panels().path("panels.json")], &Default::default()).unwrap();
    let spreading = FabricRule::Spreading(incertum::Spreading::FaceUp);
    let on_stock = [FabricRule::Stock(vec![hide]), FabricRule::GarmentsTogether(false), FabricRule::FillByArea(true)];
    for rule in [spreading, FabricRule::Split(false), FabricRule::SpliceSpacing(None)].into_iter().chain(on_stock) {
        job.set_rule(rule).unwrap();
    }
    let marker = incertum::nest(&job, &Settings::default().with_work(0.1), &Cancel::default()).unwrap();
    let left = marker.stock_left();
    assert_eq!((left[0].title(), left[0].count() as usize), ("Hide".to_owned(), 4 - marker.sheets().len()));
    assert!(left.len() > 1 && marker.wrong_hands().is_empty());
}

#[test]
fn a_sheet_may_fill_its_page_and_an_outline_across_its_edge_is_a_flaw() {
    let folder = with_panels();
    folder.write(
        "page.svg",
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="3000mm" height="900mm" viewBox="0 0 3000 900">
        <g fill="none" stroke="black"><rect width="3000" height="900"/><circle cx="2500" cy="400" r="40"/>
        <rect x="100" y="-150" width="200" height="200"/></g></svg>"#,
    );
    folder.run("nest panels.json --stock page.svg --work 0.1 -o m.json").unwrap();
    let bins = &json_of(&folder, "m.json")["bins"];
    let count = |list: &Value| list.as_array().unwrap().len();
    assert_eq!([bins, &bins[0]["shape"]["data"]["inner"], &bins[0]["zones"]].map(count), [1, 1, 1]);
}

#[test]
fn what_does_not_apply_to_stock_is_said() {
    let folder = with_panels();
    std::fs::write(folder.path("hide.jpg"), b"\xFF\xD8\xFF\xE0").unwrap();
    assert!(folder.run("nest panels.json --stock hide.jpg").unwrap_err().contains("Photo…"));
    folder.write("tiny.svg", r#"<svg xmlns="http://www.w3.org/2000/svg"><path d="M0 0 H800 V600 Z"/></svg>"#);
    assert!(folder.run("nest panels.json --stock tiny.svg --work 0.1").unwrap_err().contains("--stock-units"));
    let said = folder.run("nest panels.json --sheet 800x600 --flaw 0:0:9:9 --work 0.1").unwrap_err();
    assert!(said.contains("the roll's flaws are not kept clear on the stock"), "{said}");
}

#[test]
fn a_result_keeps_the_origin_of_each_sheets_stripes() {
    let folder = with_panels();
    let shape = json!({"type": "rectangle", "data": {"x_min": 5, "y_min": 5, "width": 700, "height": 2400}});
    let bin = json!({"stock": 1, "grain": 90, "repeat_origin": [13, 27], "shape": shape});
    folder.write("plaid.json", &json!({"units": "mm", "bins": [bin]}).to_string());
    folder.run("nest panels.json --stock plaid.json --repeat-along 90 --work 0.1 -o m.json").unwrap();
    assert_eq!(json_of(&folder, "m.json")["bins"][0]["repeat_origin"], json!([13.0, 27.0]));
}

#[test]
fn sheets_that_lie_face_to_face_are_counted_in_pairs() {
    let command = "nest panels.json --sheet 800x600,count=7 --spread face-to-face --work 0.1 --how-many";
    let output = with_panels().command(PROGRAM).args(command.split(' ')).output().unwrap();
    let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert!(said.contains("the cloth gives 1 garment on each of 2 plies, 2 in all"), "{said}");
    assert!(said.contains("each garment on the marker is cut twice"), "{said}");
}
