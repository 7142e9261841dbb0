//! `incertum nest`, run as a user runs it.

use std::path::Path;
use std::process::{Command, Output};

use serde_json::Value;

const SQUARES: &str = r#"{"units": "cm", "width": 20, "pieces": [
    {"name": "square", "quantity": 4, "points": [[0, 0], [10, 0], [10, 10], [0, 10]]}]}"#;

fn command(folder: &Path, arguments: &str) -> Command {
    std::fs::write(folder.join("squares.json"), SQUARES).unwrap();
    std::fs::copy(Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/shirt.dxf"), folder.join("shirt.dxf")).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_incertum"));
    command.current_dir(folder).arg("nest").args(arguments.split(' '));
    command
}

fn nest(folder: &Path, arguments: &str) -> Output {
    command(folder, arguments).output().unwrap()
}

fn text(bytes: &[u8]) -> &str {
    std::str::from_utf8(bytes).unwrap()
}

fn json(path: &Path) -> Value {
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

#[test]
fn writes_each_output_in_the_jobs_unit_and_at_true_scale() {
    let folder = tempfile::tempdir().unwrap();
    let run = nest(folder.path(), "squares.json --width 100mm -o out.svg -o out.json");
    assert!(text(&run.stdout).contains("4 pieces on 10 cm, length 40 cm, efficiency 100.00%"), "{run:?}");
    assert_eq!(json(&folder.path().join("out.json"))["solution"]["strip_width"], 40.0);
    let svg = std::fs::read_to_string(folder.path().join("out.svg")).unwrap();
    assert!(svg.contains(r#"<rect width="400" height="100""#) && svg.contains(r#"height="100mm""#));
}

#[test]
fn a_work_budget_gives_the_same_bytes_and_the_result_can_be_continued() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["first", "second"] {
        let run =
            nest(folder.path(), &format!("shirt.dxf --width 150cm --gap 2 --work 0.5 --threads 2 -o {name}.json"));
        assert!(run.status.success(), "{run:?}");
    }
    let read = |name: &str| std::fs::read(folder.path().join(name)).unwrap();
    assert!(read("first.json") == read("second.json"));

    let run = nest(folder.path(), "first.json --work 0.2 -o third.json");
    assert!(text(&run.stderr).contains("Continuing from"), "{run:?}");
    let length = |name: &str| json(&folder.path().join(name))["solution"]["strip_width"].as_f64().unwrap();
    assert!(length("third.json") <= length("first.json"));
}

#[test]
fn refusals_name_the_cause_and_write_nothing() {
    let folder = tempfile::tempdir().unwrap();
    for (arguments, code, message) in [
        ("squares.json --width 9.5 -o out.svg", 1, r#"squares.json: piece "square": it needs a width of 10 cm"#),
        ("squares.json --width 0 -o out.svg", 1, "width"),
        ("shirt.dxf --sizes XXXL=1 -o out.svg", 1, "Choose among"),
        ("absent.json -o out.svg", 1, "absent.json"),
        ("squares.json -o out.svg -o out.doc", 1, "out.doc: the extension"),
        ("squares.json -o out.svg -o absent/out.svg", 1, "folder does not exist"),
        ("squares.json -o ./squares.json", 1, "overwrite an input"),
        ("squares.json --piece sleeve:flip -o out.svg", 1, "Choose among square"),
        ("squares.json --piece square:match=notch1 -o out.svg", 1, "no notch 1"),
        ("squares.json --piece square:twirl -o out.svg", 2, "is no rule"),
        ("squares.json --width wide -o out.svg", 2, "not a length"),
        ("squares.json --time 1 --work 1 -o out.svg", 2, "cannot be used with"),
        ("squares.json --time NaN -o out.svg", 2, "time"),
        ("squares.json --cluster-size 0 -o out.svg", 2, "cluster-size"),
    ] {
        let run = nest(folder.path(), arguments);
        assert_eq!(run.status.code(), Some(code), "{arguments}: {run:?}");
        assert!(text(&run.stderr).contains(message), "{arguments}: {run:?}");
        assert!(!folder.path().join("out.svg").exists(), "{arguments}");
    }
}

#[test]
fn an_assumed_width_is_announced() {
    let folder = tempfile::tempdir().unwrap();
    let run = nest(folder.path(), "shirt.dxf --time 0 --quiet");
    assert!(run.status.success() && text(&run.stderr).contains("1500 mm is assumed"), "{run:?}");
}

#[cfg(unix)]
#[test]
fn an_interrupt_writes_the_best_marker_so_far() {
    use std::io::{BufRead, BufReader};

    let folder = tempfile::tempdir().unwrap();
    let mut command = command(folder.path(), "shirt.dxf --sizes M=3 --width 1500 --time 600 -o out.json");
    let mut child = command.stderr(std::process::Stdio::piped()).spawn().unwrap();
    let mut progress = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert!(progress.any(|line| line.starts_with("Relocation")));
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    assert!(progress.any(|line| line.contains("Interrupted")));
    assert!(child.wait().unwrap().success());
    assert!(json(&folder.path().join("out.json"))["solution"]["density"].as_f64().unwrap() > 0.5);
}

#[test]
fn each_material_gets_a_marker_and_a_file_of_its_own() {
    let folder = tempfile::tempdir().unwrap();
    let piece = |name, material| {
        format!(r#"{{"name": "{name}", "material": "{material}", "points": [[0, 0], [9, 0], [0, 9]]}}"#)
    };
    let job = format!(
        r#"{{"width": 9, "pieces": [{}, {}, {}]}}"#,
        piece("a", "Shell"),
        piece("b", "Shell"),
        piece("c", "Lining 2")
    );
    std::fs::write(folder.path().join("coat.json"), job).unwrap();
    assert!(text(&nest(folder.path(), "coat.json").stderr).contains("--material each"));
    let run = nest(folder.path(), "coat.json --material each --work 0.1 -o out.json");
    assert!(run.status.success(), "{run:?}");
    let items = |name: &str| json(&folder.path().join(name))["items"].as_array().unwrap().len();
    assert_eq!((items("out-Shell.json"), items("out-Lining_2.json")), (2, 1));
}

#[test]
fn rules_reach_the_marker_and_travel_in_a_project() {
    let folder = tempfile::tempdir().unwrap();
    let rules = "--selvedge 5mm --end-allowance 1 --repeat-along 12:2 --piece square:match=0/0,direction=one-way";
    let run = nest(folder.path(), &format!("squares.json {rules} --greatest-length 50 --work 0.1 -o job.ron"));
    assert!(text(&run.stdout).contains("length 49") && text(&run.stdout).contains("it fits, with"), "{run:?}");

    assert!(nest(folder.path(), "job.ron --fresh --work 0.1 -o out.json").status.success());
    for placed in json(&folder.path().join("out.json"))["solution"]["layout"]["placed_items"].as_array().unwrap() {
        let x = placed["transformation"]["translation"][0].as_f64().unwrap();
        assert!((x % 12.0 - 2.0).abs() <= 0.1, "{x}");
    }

    let run = nest(folder.path(), "job.ron --greatest-length 45 --work 0.1 -o short.svg");
    assert_eq!(run.status.code(), Some(1));
    assert!(text(&run.stderr).contains("does not fit") && !folder.path().join("short.svg").exists(), "{run:?}");
}
