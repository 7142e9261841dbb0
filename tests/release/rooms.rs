use super::*;

/// A room may import from the rows before its own.
const ROWS: [&[&str]; 9] = [
    &["geometry"],
    &["model", "kernel"],
    &["import", "export"],
    &["tsp"],
    &["opus"],
    &["refine"],
    &["pipeline"],
    &["project"],
    &["cli", "gui", "library"],
];

fn files_in(path: &Path) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| files_in(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

#[test]
fn imports_point_only_upward() {
    let row_of = |room: &str| ROWS.iter().position(|row| row.contains(&room));
    let (mut imports, mut wrong) = (0, Vec::new());
    for file in files_in(&source("src")) {
        let path = file.strip_prefix(source("src")).unwrap().to_string_lossy().replace('\\', "/");
        let room = path.split(['/', '.']).next().unwrap();
        if ["lib", "main"].contains(&room) {
            continue;
        }
        let row = row_of(room).unwrap_or_else(|| panic!("{path} is in no room"));
        let text = std::fs::read_to_string(&file).unwrap();
        let names_after =
            |prefix| text.split(prefix).skip(1).map(|rest| rest.split(|c: char| !c.is_alphanumeric()).next().unwrap());
        for target in names_after("crate::").chain(names_after("super::").filter(|name| row_of(name).is_some())) {
            // The importers' tests read back what the exporters write.
            let reads_back = path.starts_with("import/tests/") && target == "export";
            imports += 1;
            if target != room && !reads_back && row_of(target).is_none_or(|target| target >= row) {
                wrong.push(format!("{path} imports {target:?}"));
            }
        }
    }
    assert!(imports > 0 && wrong.is_empty(), "{wrong:#?}");
}
