//! The flags that put pieces right.

use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

const VEST: &str = r#"{"units": "cm", "pieces": [
    {"name": "Back", "material": "Shell", "points": [[0, 0], [20, 0], [20, 50], [0, 50]]},
    {"name": "Logo", "material": "Shell", "points": [[0, 0], [9, 0], [0, 9]]}]}"#;

fn run(folder: &Path, arguments: &str) -> Result<String, String> {
    let output =
        Command::new(env!("CARGO_BIN_EXE_incertum")).current_dir(folder).args(arguments.split(' ')).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    if output.status.success() { Ok(out) } else { Err(err) }
}

fn pieces(folder: &Path, arguments: &str) -> Value {
    let report: Value = serde_json::from_str(&run(folder, &format!("inspect --json {arguments}")).unwrap()).unwrap();
    let facts = |piece: &Value| {
        let area = piece["area_mm2"].as_f64().unwrap().round();
        json!([piece["name"], piece["material"], piece["quantity"], area, piece["grain_deg"], piece["notches"]])
    };
    report["pieces"].as_array().unwrap().iter().map(facts).collect()
}

#[test]
fn corrections_are_saved_and_made_again_on_a_changed_pattern() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("vest.json"), VEST).unwrap();
    let flags = "--correct Back:grain=upright,unfold=left,allowance=1,allowance=20mm@bottom,notch=top,name=Body \
        --correct Body:cut=shell/1,cut=Lining/0+1 --correct Logo:delete --rectangle Band:70:4";
    run(folder.path(), &format!("nest vest.json {flags} --material Shell --time 0 -o vest.ron")).unwrap();
    let expected = |area: f64| {
        json!([
            ["Body", "Shell", [1, 0], area, 90.0, 1],
            ["Body", "Lining", [0, 1], area, 90.0, 1],
            ["Band", "Shell", [1, 0], 28_000.0, 0.0, 0],
        ])
    };
    assert_eq!(pieces(folder.path(), "vest.ron"), expected(420.0 * 540.0));
    std::fs::write(folder.path().join("vest.json"), VEST.replace("50]", "60]")).unwrap();
    assert_eq!(pieces(folder.path(), "vest.ron --reload"), expected(420.0 * 640.0));
}

#[test]
fn a_bad_correction_names_the_piece_and_the_cause() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("vest.json"), VEST).unwrap();
    for (flags, words) in [
        ("--correct Sleeve:mirror", "Choose among Back, Logo"),
        ("--correct Back:twirl", "is no step"),
        ("--correct Back:notch=2/2", "is no place"),
        ("--correct Back:grain=NaN", r#"piece "Back": the grain's angle"#),
        ("--correct Back:allowance=9m", r#"piece "Back": the seam allowance"#),
        ("--correct Back:name=", "it would have no name"),
        ("--correct *:delete", "the project's last piece"),
        ("--rectangle Band:0:4", r#"piece "Band": the rectangle's side"#),
    ] {
        let complaint = run(folder.path(), &format!("inspect vest.json {flags}")).unwrap_err();
        assert!(complaint.contains(words), "{flags}: {complaint}");
    }
}

#[test]
fn units_may_be_points_pixels_or_a_factor() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("square.svg"), r#"<svg><rect width="720" height="720"/></svg>"#).unwrap();
    std::fs::write(folder.path().join("square.json"), r#"[{"points": [[0, 0], [720, 0], [720, 720], [0, 720]]}]"#)
        .unwrap();
    for file in ["square.svg", "square.json"] {
        for (unit, side) in [("pt", 254.0f64), ("px", 190.5), ("90dpi", 203.2), ("0.5", 360.0)] {
            assert_eq!(
                pieces(folder.path(), &format!("{file} --units {unit}"))[0][3],
                (side * side).round(),
                "{file} {unit}"
            );
        }
    }
}

#[test]
fn an_open_question_is_printed_with_its_answers_and_stops_only_a_strict_run() {
    let folder = tempfile::tempdir().unwrap();
    let square = r#"<svg width="500mm" height="500mm" viewBox="0 0 500 500"><rect width="400" height="300"/></svg>"#;
    std::fs::write(folder.path().join("panel.svg"), square).unwrap();
    run(folder.path(), "nest panel.svg --time 0 -o open.svg").unwrap();
    assert!(std::fs::read_to_string(folder.path().join("open.svg")).unwrap().contains("CHECK: questions"));
    let complaint = run(folder.path(), "nest panel.svg --time 0 --strict -o out.svg").unwrap_err();
    assert!(complaint.contains("--answer grain=upright") && !folder.path().join("out.svg").exists(), "{complaint}");
    for settling in ["--answer grain=upright", "--correct *:grain=0"] {
        run(folder.path(), &format!("nest panel.svg --time 0 --strict {settling} -o out.svg")).unwrap();
        assert!(!std::fs::read_to_string(folder.path().join("out.svg")).unwrap().contains("CHECK"));
    }
    assert!(run(folder.path(), "inspect panel.svg --answer grane=upright").unwrap_err().contains("Choose among"));
}

#[test]
fn a_half_that_the_user_has_unfolded_is_not_unfolded_again_by_an_answer() {
    let folder = tempfile::tempdir().unwrap();
    let half = r#"<svg width="900mm" height="900mm" viewBox="0 0 900 900"><path id="Back" d="M0 0H200L150 500H0Z"/>
        <text x="20" y="200">Cut 1 on fold</text></svg>"#;
    std::fs::write(folder.path().join("back.svg"), half).unwrap();
    run(folder.path(), "nest back.svg --correct Back:unfold=left,grain=upright --strict --time 0 -o back.ron").unwrap();
    assert_eq!(pieces(folder.path(), "back.ron --reload --answer fold=unfold")[0][3], 175_000.0);
}

#[test]
fn an_answer_does_not_hold_for_a_piece_that_a_reload_brings_and_a_marker_keeps_its_stamp() {
    let folder = tempfile::tempdir().unwrap();
    let write = |more: &str| {
        let svg = format!(
            r#"<svg width="2000mm" height="900mm" viewBox="0 0 2000 900"><path id="Yoke" d="M0 0H400L350 300H0Z"/>{more}</svg>"#
        );
        std::fs::write(folder.path().join("top.svg"), svg).unwrap();
    };
    let asked = |arguments: &str| {
        let report: Value =
            serde_json::from_str(&run(folder.path(), &format!("inspect --json {arguments}")).unwrap()).unwrap();
        let facts = |it: &Value| json!([it["kind"], it["pieces"], it["answers"][0]["flags"][1]]);
        report["questions"].as_array().unwrap().iter().map(facts).collect::<Value>()
    };
    write("");
    run(folder.path(), "nest top.svg --answer grain=upright --time 0 -o first.ron").unwrap();
    assert_eq!(asked("first.ron --reload"), json!([]));
    write(r#"<path id="Back" d="M900 0H1400L1350 600H900Z"/>"#);
    run(folder.path(), "nest first.ron --reload --fresh --time 0 -o second.ron -o marker.svg -o marker.plt").unwrap();
    assert_eq!(asked("second.ron --reload"), json!([["grain", ["Back"], "grain=upright"]]));
    assert_eq!(asked("second.ron --reload --answer grain=upright"), json!([]));
    for marker in ["marker.svg", "marker.plt"] {
        assert_eq!(asked(marker), json!([["stamp", [], "stamp=checked"]]), "{marker}");
    }
}
