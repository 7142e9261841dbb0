//! `incertum nest` on projects of several materials and lays.

use std::process::Command;

use serde_json::Value;

const COAT: &str = r#"{"units": "mm", "pieces": [
    {"name": "Front", "material": "Shell", "grain": 0, "quantity": 3, "points": [[0, 0], [600, 0], [0, 400]]},
    {"name": "Panel", "material": "Lining", "grain": 0, "quantity": 2, "points": [[0, 0], [500, 0], [0, 300]]}]}"#;

/// A temporary folder that holds `coat.json`.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("coat.json", COAT);
        folder
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::write(self.0.path().join(name), text).unwrap();
    }

    /// Gives stdout and then stderr, as an error if the exit code is 1.
    fn run(&self, arguments: &str) -> Result<String, String> {
        let mut command = Command::new(env!("CARGO_BIN_EXE_incertum"));
        let output = command.current_dir(self.0.path()).args(arguments.split(' ')).output().unwrap();
        let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        match output.status.code() {
            Some(0) => Ok(said),
            Some(1) => Err(said),
            _ => panic!("{said}"),
        }
    }

    fn nest(&self, arguments: &str) -> String {
        self.run(&format!("nest {arguments} --work 0.1")).unwrap()
    }

    fn placed(&self, name: &str) -> Vec<Value> {
        let result: Value = serde_json::from_slice(&std::fs::read(self.0.path().join(name)).unwrap()).unwrap();
        result["solution"]["layout"]["placed_items"].as_array().unwrap().clone()
    }

    fn turns(&self, name: &str) -> Vec<f64> {
        let turn = |placed: &Value| placed["transformation"]["rotation"].as_f64().unwrap().rem_euclid(360.0);
        self.placed(name).iter().map(turn).collect()
    }
}

#[test]
fn rotations_for_one_material_leave_the_direction_of_another_alone() {
    let folder = Folder::new();
    folder.nest("coat.json --material Shell --direction one-way -o a.ron");
    folder.nest("a.ron --material Lining --rotations 90,270 -o b.ron");
    folder.nest("b.ron --material each --fresh -o out.json");
    assert_eq!(folder.turns("out-Shell.json"), [0.0; 3]);
    assert!(folder.turns("out-Lining.json").iter().all(|turn| turn % 180.0 == 90.0));
}

#[test]
fn flags_that_spoil_the_marker_of_another_lay_say_so() {
    let folder = Folder::new();
    folder.nest("coat.json --material each -o a.ron");
    assert!(!folder.nest("a-Lining.ron --gap 30").contains("no longer holds"));
    assert!(folder.nest("a-Lining.ron --piece Front:buffer=30").contains("material Shell: its marker no longer holds"));
}

#[test]
fn a_material_that_was_never_set_takes_no_width_from_another() {
    let folder = Folder::new();
    folder.nest("coat.json --material Shell --width 900 -o a.ron");
    let said = folder.nest("a.ron --material Lining");
    assert!(said.contains("on 1500 mm") && said.contains("material Lining: no width is given"), "{said}");
}

#[test]
fn a_lay_is_chosen_by_the_number_that_inspect_lists() {
    let folder = Folder::new();
    folder.nest("coat.json --material each -o a.ron");
    let report: Value = serde_json::from_str(&folder.run("inspect a-Shell.ron --json").unwrap()).unwrap();
    assert_eq!((&report["lays"][1]["number"], &report["lays"][1]["material"]), (&2.into(), &"Lining".into()));
    assert!(folder.nest("a-Lining.ron --lay 1").contains("material Shell: 3 pieces"));
    assert!(folder.run("nest a-Shell.ron --lay 7").unwrap_err().contains("Choose among 1, 2"));
}

#[test]
fn a_reloaded_pattern_keeps_the_rules_and_the_markers_of_what_did_not_change() {
    let folder = Folder::new();
    folder.nest("coat.json --material each --width 900 -o a.ron -o before.json");
    folder.write("coat.json", &COAT.replace(r#""quantity": 3"#, r#""quantity": 4"#));
    assert!(folder.nest("a-Shell.ron").contains("3 pieces on 900 mm"));
    let said = folder.nest("a-Shell.ron --reload -o b.ron");
    assert!(said.contains("4 pieces on 900 mm") && said.contains("adding what it lacks (1)"), "{said}");
    folder.run("nest b.ron --material Lining --time 0 -o after.json").unwrap();
    assert_eq!(folder.placed("after.json"), folder.placed("before-Lining.json"));

    folder.write("coat.json", "{");
    assert!(folder.run("nest b.ron --reload").unwrap_err().contains("coat.json: "));
}

#[test]
fn a_piece_that_cannot_be_read_holds_up_only_its_own_material() {
    let folder = Folder::new();
    let flat = r#""pieces": [{"name": "Flat", "material": "Lining", "points": [[0, 0], [5, 0], [9, 0]]},"#;
    folder.write("coat.json", &COAT.replace(r#""pieces": ["#, flat));
    let said = folder.run("nest coat.json --material each --work 0.1 -o out.json").unwrap_err();
    assert!(said.contains("would lack a piece") && said.contains("--allow-missing"), "{said}");
    assert_eq!((folder.placed("out-Shell.json").len(), folder.0.path().join("out-Lining.json").exists()), (3, false));
}

#[test]
fn the_log_is_shown_only_on_request() {
    let folder = Folder::new();
    assert!(folder.nest("coat.json --material Shell -v").contains("reading coat.json"));
    assert!(!folder.nest("coat.json --material Shell").contains("reading coat.json"));
}

#[test]
fn pins_are_set_by_flag_kept_in_the_project_and_refused_with_a_reason() {
    let folder = Folder::new();
    let translations = |name: &str| -> Vec<Value> {
        folder.placed(name).iter().map(|placed| placed["transformation"]["translation"].clone()).collect()
    };
    let pinned = [serde_json::json!([254.0, 200.0]), serde_json::json!([1514.4, 1400.0])];
    folder.nest("coat.json --material Shell --pin front:10in:20cm --pin Front:1yd:1m:180 -o a.ron -o a.json");
    assert_eq!(translations("a.json")[..2].iter().filter(|at| pinned.contains(at)).count(), 2);
    folder.nest("a.ron --pin Front -o b.ron");
    folder.nest("b.ron --fresh --seed 5 -o b.json");
    assert!(translations("b.json").iter().all(|at| translations("a.json").contains(at)));

    for (flags, said) in [
        ("b.ron --pin Front:0:0", "no copy of it is left to pin"),
        ("coat.json --material Shell --pin Panel:0:0", "no copy of it is left to pin"),
        ("coat.json --material Shell --pin Front", "it lies on no marker yet"),
        ("coat.json --material Shell --pin Front:0:0 --pin Front:1:1", "the pinned pieces break a rule"),
        ("coat.json --material Shell --pin Front:0:0:45", "lies in a way that is not allowed"),
        ("coat.json --material Shell --pin Hood:0:0", "there is no piece"),
    ] {
        let error = folder.run(&format!("nest {flags} --work 0.1")).unwrap_err();
        assert!(error.contains(said), "{flags}: {error}");
    }
}

#[test]
fn a_fabric_is_chosen_by_the_name_that_it_was_given() {
    let folder = Folder::new();
    folder.nest("coat.json --material Lining --fabric-name Cupro -o a.ron");
    assert!(folder.nest("a.ron --material cupro").contains("material Cupro: 2 pieces"));
    assert!(
        folder.run("nest a.ron --material Shell --fabric-name CUPRO").unwrap_err().contains("another fabric is called")
    );
}

#[test]
fn messages_give_lengths_in_the_unit_of_the_width() {
    let error = Folder::new().run("nest coat.json --material Shell --width 1/4yd").unwrap_err();
    assert!(error.contains("it needs a width of 15.75 in") && error.contains("the fabric is 9 in wide"), "{error}");
    let error = Folder::new().run("nest coat.json --material Shell --width 60in --gap 2yd").unwrap_err();
    assert!(error.contains("the gap cannot be 72 in. Give a value from 0 in to 60 in"), "{error}");
}

#[test]
fn a_piece_with_no_mate_is_said_to_match_nothing() {
    let folder = Folder::new();
    folder.write("one.json", &COAT.replace("\"quantity\": 3", "\"quantity\": 1"));
    let said =
        |file| folder.nest(&format!("{file} --material Shell --repeat-along 80 --piece Front:match=centre,mates=Back"));
    assert!(
        said("one.json").contains("\"Front\" is matched to nothing")
            && !said("coat.json").contains("matched to nothing")
    );
}
