//! `incertum plan`, from an order to the files for the cutting room.

use std::process::Command;

use serde_json::{Value, json};

const COAT: &str = r#"{"units": "mm", "pieces": [
    {"name": "Front", "size": "S", "material": "Shell", "quantity": 2, "points": [[0, 0], [500, 0], [0, 400]]},
    {"name": "Front", "size": "=M", "material": "Shell", "quantity": 2, "points": [[0, 0], [600, 0], [0, 400]]},
    {"name": "Panel", "size": "S", "material": "Lining", "points": [[0, 0], [400, 0], [0, 300]]},
    {"name": "Panel", "size": "=M", "material": "Lining", "points": [[0, 0], [500, 0], [0, 300]]}]}"#;
const ORDER: &str = "Colour;s;=m\n@navy;40;80\n\"red, \"\"dark\"\"\";20;40\n";
const STATED: &str = r#"{"units": "m", "sizes": ["S", "M"], "demand": {"navy": [40, 80], "red": [20, 40]},
    "length_per_garment": [1.2, 1.3], "end_loss": 0.04, "max_plies": 60, "max_garments": 3,
    "cost": {"per_length": 10, "per_lay": 40}}"#;

struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, text) in [("coat.json", COAT), ("order.csv", ORDER), ("stated.json", STATED)] {
            std::fs::write(folder.0.path().join(name), text).unwrap();
        }
        folder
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

    fn text(&self, name: &str) -> String {
        String::from_utf8_lossy(&std::fs::read(self.0.path().join(name)).unwrap()).into_owned()
    }

    fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.text(name)).unwrap()
    }

    fn has(&self, name: &str) -> bool {
        self.0.path().join(name).exists()
    }
}

#[test]
fn an_order_with_its_lengths_needs_no_pattern() {
    let folder = Folder::new();
    folder.run("plan --order stated.json --work 0.1 -o plan.json -o plan.pdf").unwrap();
    let plan = folder.json("plan.json");
    let lay = json!({"number": 1, "material": null, "ratio": [1, 2], "plies": {"navy": 40, "red": 20}, "length": 3.8,
        "efficiency": null, "layers": 60});
    assert_eq!((&plan["sizes"], &plan["lays"]), (&json!(["S", "M"]), &json!([lay])));
    assert_eq!(plan["materials"][0]["fabric_by_colour"], json!({"navy": 153.6, "red": 76.8}));
    assert_eq!(plan["materials"][0]["cost"], 2344.0);
    assert_eq!(folder.text("plan.pdf").matches("Lay 1, bundle #").count(), 6);
}

#[test]
fn one_command_gives_papers_markers_and_a_project_that_gives_them_again() {
    let folder = Folder::new();
    let flags = "--width 100cm --max-garments 3 --max-plies 60 --work 0.3 --threads 2";
    let outputs = "-o plan.json -o plan.csv -o plan.pdf -o job.ron --markers lay.json";
    folder.run(&format!("plan coat.json --order order.csv {flags} {outputs}")).unwrap();
    let plan = folder.json("plan.json");
    for material in plan["materials"].as_array().unwrap() {
        assert_eq!(material["planned"], json!({"@navy": [40, 80], "red, \"dark\"": [20, 40]}));
    }
    for lay in plan["lays"].as_array().unwrap() {
        let marker = folder.json(&format!("lay-{}-lay-{}.json", lay["material"].as_str().unwrap(), lay["number"]));
        let length = marker["solution"]["strip_width"].as_f64().unwrap();
        assert!((length - 1000.0 * lay["length"].as_f64().unwrap()).abs() < 0.01);
        assert!(folder.text("plan.pdf").contains(&format!("Lay {}: coat, material", lay["number"])));
    }
    let csv = folder.text("plan.csv");
    assert!(csv.contains(r#""S","'=M""#) && csv.contains(r#""Shell",,"'@navy","Planned",40,80,120,"#), "{csv}");
    assert!(csv.contains(r#""red, ""dark""""#) && !csv.contains("\"="), "{csv}");

    folder.run("plan job.ron --time 0 -o again.csv").unwrap();
    assert_eq!(folder.text("again.csv"), csv);
    folder.run("nest job.ron --lay 1 --work 0.1 -o further.ron").unwrap();
    let refusal = folder.run("plan further.ron --time 0 --max-plies 2 -o never.csv").unwrap_err();
    assert!(refusal.contains("plies, and the most is 2") && !folder.has("never.csv"), "{refusal}");
}

#[test]
fn what_cannot_be_planned_is_said_and_not_written() {
    let folder = Folder::new();
    for (arguments, expected) in [
        ("coat.json", "there is no order"),
        ("--order order.csv", "order.csv: it states no lengths"),
        ("--order stated.json --min-plies 70", "the least number of plies, 70, is above the most, 60"),
        ("coat.json --order stated.json", r#""sizes" names the size "M", which the pattern lacks"#),
        ("coat.json --order order.csv -o order.csv", "would overwrite an input"),
        ("coat.json --order order.csv --table 55cm", "material Shell: one garment of size =M needs 600 mm"),
    ] {
        let said = folder.run(&format!("plan {arguments} --work 0.1 -o plan.pdf")).unwrap_err();
        assert!(said.contains(expected) && !folder.has("plan.pdf"), "{arguments}: {said}");
    }
    assert_eq!(folder.text("order.csv"), ORDER);
}
