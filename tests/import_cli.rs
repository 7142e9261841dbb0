//! `incertum inspect`, and the flags for reading, as a user runs them.

use std::process::{Command, Output, Stdio};

use serde_json::{Value, json};

fn inspect(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_incertum"));
    command.current_dir(env!("CARGO_MANIFEST_DIR")).arg("inspect").args(arguments);
    command
}

fn report(arguments: &[&str]) -> Value {
    serde_json::from_slice(&inspect(arguments).arg("--json").output().unwrap().stdout).unwrap()
}

#[test]
fn json_describes_each_piece_in_square_millimetres() {
    let report = report(&["tests/fixtures/import/typed.json"]);
    assert_eq!(
        [&report["units"], &report["units_assumed"], &report["warnings"]],
        [&json!("cm"), &json!(false), &json!([])]
    );
    let front = json!({"name": "Vorderstück", "size": "48", "material": null, "quantity": [1, 1], "area_mm2": 101_000.0,
        "grain_deg": 90.0, "unfolded": false, "notches": 0, "holes": 0});
    assert_eq!(report["pieces"][0], front);
}

#[test]
fn flags_choose_the_unit_the_layers_and_holes() {
    let apron = "tests/fixtures/import/apron.svg";
    assert_eq!(report(&[apron, "--layers", "Child", "--units", "cm"])["pieces"][0]["area_mm2"], 1_600_000.0);
    assert_eq!(report(&[apron, "--holes"])["pieces"][1]["holes"], 1);
}

#[test]
fn the_table_lists_pieces_and_the_default_order() {
    let table = String::from_utf8(inspect(&["assets/shirt.dxf"]).output().unwrap().stdout).unwrap();
    assert!(table.lines().any(|line| line.starts_with("Sleeve") && line.contains("1 + 1 mirrored")), "{table}");
    assert!(table.contains("Default order: S=0, M=1, L=0, XL=0"), "{table}");
}

#[test]
fn a_missing_file_exits_1_with_its_name() {
    let Output { status, stderr, .. } = inspect(&["absent.dxf"]).output().unwrap();
    assert_eq!(status.code(), Some(1));
    assert!(String::from_utf8(stderr).unwrap().contains("absent.dxf: it cannot be read"));
}

#[test]
fn a_closed_pipe_is_no_error() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = inspect(&["assets/shirt.dxf"]).stdout(writer).stderr(Stdio::piped()).output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn a_finished_marker_that_overlaps_is_continued() {
    let folder = tempfile::tempdir().unwrap();
    let (marker, project) = (folder.path().join("marker.cut"), folder.path().join("continued.ron"));
    let triangles = "H1*G71*N1*X0Y0*B*X4000Y0*X0Y3000*X0Y0*A*N2*X3995Y3000*B*X-5Y3000*X3995Y0*X3995Y3000*A*M0*";
    std::fs::write(&marker, triangles).unwrap();
    let mut nest = Command::new(env!("CARGO_BIN_EXE_incertum"));
    let run = nest.arg("nest").arg(&marker).args(["--time", "1", "-o"]).arg(&project).output().unwrap();
    let said = String::from_utf8_lossy(&run.stderr);
    assert!(run.status.success() && project.exists(), "{said}");
    assert!(said.contains("Continuing from the file's marker, which is 400.5 mm long at 99.88%"), "{said}");
}
