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

fn with_release_1_1() -> Folder {
    let folder = Folder::new();
    for file in source("tests/fixtures/release-1.1").read_dir().unwrap().map(Result::unwrap) {
        std::fs::copy(file.path(), folder.0.path().join(file.file_name())).unwrap();
    }
    std::fs::copy(source("tests/fixtures/project/format-2.ron"), folder.path("vest.ron")).unwrap();
    folder
}

#[test]
fn the_markers_that_release_1_1_exported_open_as_they_lay() {
    let folder = with_release_1_1();
    let on_the_roll = "8 pieces on 1100 mm, length 1022 mm, efficiency 84.04%";
    let drawings = ["svg", "dxf", "aama.dxf", "astm.dxf", "cut", "plt"].map(|ending| format!("marker.{ending}"));
    let results = [
        ("lay-1.json", on_the_roll),
        ("lay-2.json", "12 pieces on 2 sheets"),
        ("lay-3.json", "6 pieces on 5 sheets (Scrap, Hide), efficiency 49.61%"),
    ];
    for (name, summary) in drawings.iter().map(|name| (name.as_str(), on_the_roll)).chain(results) {
        let said = folder.run(&format!("nest {name} --time 0")).unwrap();
        assert!(said.contains(summary), "{name}: {said}");
    }
}

/// Later releases may add keys.
fn holds_all_of(now: &Value, then: &Value) -> bool {
    match (now, then) {
        (Value::Object(_), Value::Object(then)) => {
            then.iter().all(|(key, value)| key == "run_time_sec" || holds_all_of(&now[key], value))
        }
        (Value::Array(now), Value::Array(then)) => {
            now.len() == then.len() && now.iter().zip(then).all(|(now, then)| holds_all_of(now, then))
        }
        (Value::Number(_), Value::Number(_)) => (now.as_f64().unwrap() - then.as_f64().unwrap()).abs() < 1e-6,
        _ => now == then,
    }
}

#[test]
fn the_project_that_release_1_1_wrote_gives_the_markers_and_the_plan_that_it_exported() {
    let folder = with_release_1_1();
    let lays = (1..=4).map(|lay| (format!("nest vest.ron --lay {lay}"), format!("lay-{lay}.json")));
    for (command, name) in lays.chain([("plan vest.ron --material Shell".to_owned(), "plan.json".to_owned())]) {
        folder.run(&format!("{command} --time 0 -o now.json")).unwrap();
        let [now, then] = ["now.json", &name].map(|name| serde_json::from_str::<Value>(&folder.read(name)).unwrap());
        assert!(holds_all_of(&now, &then), "{name}: {now}");
    }
}

/// Those of a bin's outline, holes and flaws, whichever way round and from wherever each ring is listed.
fn corners_in(value: &Value) -> std::collections::BTreeSet<String> {
    match value {
        Value::Array(pair) if pair[0].is_number() => {
            [format!("{:.3} {:.3}", pair[0].as_f64().unwrap(), pair[1].as_f64().unwrap())].into()
        }
        Value::Array(parts) => parts.iter().flat_map(corners_in).collect(),
        Value::Object(parts) => {
            parts.iter().filter(|(key, _)| *key != "repeat_origin").flat_map(|(_, part)| corners_in(part)).collect()
        }
        _ => Default::default(),
    }
}

#[test]
fn the_offcuts_and_machines_of_release_1_1_are_kept() {
    let folder = with_release_1_1();
    folder.write("tab.json", r#"[{"name": "Tab", "points": [[0, 0], [30, 0], [30, 20], [0, 20]]}]"#);
    folder.run("nest tab.json --stock offcuts.json --work 0.1 -o tab-marker.json").unwrap();
    let [now, then] =
        ["tab-marker.json", "offcuts.json"].map(|name| serde_json::from_str::<Value>(&folder.read(name)).unwrap());
    let shapes = |file: &Value| Vec::from_iter(file["bins"].as_array().unwrap().iter().map(corners_in));
    assert_eq!((shapes(&now), shapes(&then).len()), (shapes(&then), 6));

    let listed = folder.command(PROGRAM).env("INCERTUM_HOME", folder.0.path()).arg("machine").output().unwrap();
    let choices = "Gerber: --cutter-unit 0.001in --labels code-first --label-inset 30 --shared-lines=yes \
        --second-drill 6 --pens 4,3,2,1 --astm-plot=yes --projector-line 3 --projector-grid 50";
    assert!(outcome(listed).unwrap().contains(choices));
}
