//! The solver flags and `incertum quantum`, as a user runs them.

use std::process::Command;

use serde_json::{Value, json};

/// Runs in a folder that holds `line.json`, `ragged.json` and `puzzle.json`. Gives stdout, or on exit code 1 stderr.
fn incertum(arguments: &str) -> Result<String, String> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("line.json", "[[0, 5, 2], [5, 0, 3], [2, 3, 0]]"),
        ("ragged.json", "[[0, 5], [5]]"),
        ("puzzle.json", include_str!("../../assets/puzzle1.json")),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_incertum"));
    let output = command.args(arguments.split(' ')).current_dir(&folder).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    match output.status.code() {
        Some(0) => Ok(text(output.stdout)),
        Some(1) => Err(text(output.stderr)),
        _ => panic!("{output:?}"),
    }
}

#[test]
fn solve_finds_the_way_along_a_line() {
    for solver in ["exact", "heuristic", "qaoa", "ansatz"] {
        let answer = incertum(&format!("quantum solve line.json --tuned --tsp {solver}")).unwrap();
        let answer: Value = serde_json::from_str(&answer).unwrap();
        assert_eq!([&answer["path"][1], &answer["length"]], [&json!(2), &json!(5.0)], "{solver}");
    }
}

#[test]
fn flags_override_the_tuned_options() {
    let answer = incertum("quantum solve line.json --tsp qaoa --tuned --optimiser cobyla --evaluations 7 --depth 2");
    let answer: Value = serde_json::from_str(&answer.unwrap()).unwrap();
    assert_eq!(["energies", "angles"].map(|key| answer[key].as_array().unwrap().len()), [7, 4]);
}

#[test]
fn tables_have_a_row_for_each_optimiser_and_depth() {
    let tables = incertum("quantum tables --nodes 3 --matrices 2 --evaluations 5 --shots 20").unwrap();
    assert!(tables.starts_with("A random path: "));
    assert_eq!(tables.lines().filter(|line| line.contains("% |")).count(), 2 * 5 * 5);
}

#[test]
fn figures_set_our_waste_beside_the_papers() {
    let figures = incertum("quantum figures puzzle.json --cluster-size 3 --tsp qaoa").unwrap();
    assert!(figures.contains("| Instance | qaoa |") && figures.contains("% (14.77), "), "{figures}");
}

#[test]
fn bad_requests_are_explained() {
    for (arguments, complaint) in [
        ("quantum solve ragged.json", "ragged.json: it is not a square matrix"),
        ("quantum solve puzzle.json", "puzzle.json: it is not a matrix"),
        ("quantum solve line.json --qasm out.qasm", "no circuit to export"),
        ("quantum solve line.json --tsp qaoa --cvar 2", "from 0.001 to 1"),
        ("quantum solve line.json --tsp qaoa --probabilities line.json", "overwrite an input"),
        ("quantum tables --tsp exact", "compare quantum solvers"),
        ("nest puzzle.json --tsp qaoa --cluster-size 5", "at most 4 pieces; 5 would need 25 qubits and 536.9 MB"),
        ("nest puzzle.json --tsp external", "no sampler command"),
        ("nest puzzle.json --preset paper --cluster-size 2 --tsp external --sampler ./missing", "did not start"),
    ] {
        let error = incertum(arguments).unwrap_err();
        assert!(error.contains(complaint), "{arguments}: {error}");
    }
}
