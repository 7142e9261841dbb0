//! Exports of earlier releases that can be opened again. Projects and preferences are tested in their rooms.

use serde_json::Value;

use super::*;

#[test]
fn the_markers_that_release_1_0_exported_open_with_their_pieces() {
    let folder = Folder::new();
    for name in ["marker.svg", "marker.dxf", "marker.json"] {
        std::fs::copy(source("tests/fixtures/release-1.0").join(name), folder.path(name)).unwrap();
        let report: Value = serde_json::from_str(&folder.run(&format!("inspect {name} --json")).unwrap()).unwrap();
        let pieces = report["pieces"].as_array().unwrap();
        let copies = |piece: &Value| piece["quantity"][0].as_f64().unwrap() + piece["quantity"][1].as_f64().unwrap();
        let area_of = |wanted: &str| -> f64 {
            let named = pieces.iter().filter(|piece| piece["name"].as_str().unwrap().starts_with(wanted));
            named.map(|piece| copies(piece) * piece["area_mm2"].as_f64().unwrap()).sum()
        };
        // As cut: larger by the apron's shrinkage of 2% and 1%.
        for (piece, drawn) in [("Body", 240_000.0), ("Pocket", 2.0 * 34_700.0)] {
            assert!((area_of(piece) * 0.98 * 0.99 / drawn - 1.0).abs() < 1e-5, "{name}: {piece} {report}");
        }
        assert!(folder.run(&format!("nest {name} --time 0")).unwrap().contains("3 pieces on 900 mm"), "{name}");
    }
}

#[test]
fn the_projects_that_release_1_0_wrote_give_the_markers_that_it_exported() {
    let folder = Folder::new();
    let fixture = |name: String| std::fs::read_to_string(source("tests/fixtures/release-1.0").join(name)).unwrap();
    for (project, materials) in [("jacket-1", "Shell Lining Fusing"), ("rotations-1", "Shell Fusing")] {
        folder.write("old.ron", &fixture(format!("{project}.ron")));
        folder.run("nest old.ron --time 0 -o new.ron").unwrap();
        for (file, material) in materials.split(' ').flat_map(|material| [("old", material), ("new", material)]) {
            folder.run(&format!("nest {file}.ron --material {material} --time 0 -o marker.json")).unwrap();
            let [now, then] = [folder.read("marker.json"), fixture(format!("{project}-{material}.json"))].map(|text| {
                let result: Value = serde_json::from_str(&text).unwrap();
                let items = result["items"].as_array().unwrap().iter();
                let items: Vec<_> = items.map(|item| ["name", "size", "shape"].map(|key| item[key].clone())).collect();
                (items, result["solution"]["layout"].clone(), result["solution"]["strip_width"].clone())
            });
            assert_eq!(now, then, "{project} as {file}.ron, {material}");
        }
    }
}
