//! The layout of the code: rooms import only from the rows above, and a room's files form no circle.
//!
//! It needs nothing but the standard library, so it also runs without building the crate:
//! `CARGO_MANIFEST_DIR=$PWD rustc --edition 2024 --test tests/release/rooms.rs -o target/rooms && target/rooms`

// With these paths the helpers are found whether this file is a module or a crate's root.
#[path = "rooms/circles.rs"]
mod circles;
#[path = "rooms/modules.rs"]
mod modules;
#[path = "rooms/tokens.rs"]
mod tokens;

use std::path::Path;

use modules::{Sources, Tree, paths_in};

/// A room may import from the rows before its own.
const ROWS: [&[&str]; 9] = [
    &["geometry"],
    &["model", "kernel"],
    &["diagnostics"],
    &["import", "export"],
    &["tsp", "plan"],
    &["opus", "refine"],
    &["pipeline"],
    &["project"],
    &["cli", "gui", "library"],
];

fn sources() -> Sources {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (mut sources, mut unread) = (Sources::new(), vec![root.clone()]);
    while let Some(path) = unread.pop() {
        if path.is_dir() {
            unread.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let name = path.strip_prefix(&root).unwrap().to_string_lossy().replace('\\', "/");
            sources.insert(name, std::fs::read_to_string(&path).unwrap());
        }
    }
    sources
}

fn room_of(file: &str) -> &str {
    file.split(['/', '.']).next().unwrap()
}

fn circles_within_rooms(sources: &Sources) -> Vec<String> {
    let mut dependencies = Tree::new(sources).dependencies();
    dependencies.retain(|(from, to), _| room_of(from) == room_of(to));
    circles::describe(&dependencies)
}

#[test]
fn imports_point_only_upward() {
    let row_of = |room: &str| ROWS.iter().position(|row| row.contains(&room));
    let (mut imports, mut wrong) = (0, Vec::new());
    for (file, text) in &sources() {
        let room = room_of(file);
        if ["bin", "lib", "main"].contains(&room) {
            continue;
        }
        let row = row_of(room).unwrap_or_else(|| panic!("{file} is in no room"));
        for path in paths_in(text) {
            let target = match path[..] {
                ["crate", target, ..] => target,
                ["super", ..] => match path.iter().find(|&&name| name != "super") {
                    Some(&target) if row_of(target).is_some() => target,
                    _ => continue,
                },
                _ => continue,
            };
            // The importers' tests read back what the exporters write.
            let reads_back = file.starts_with("import/tests/") && target == "export";
            imports += 1;
            if target != room && !reads_back && row_of(target).is_none_or(|target| target >= row) {
                wrong.push(format!("{file} imports {}", path.join("::")));
            }
        }
    }
    assert!(imports > 0 && wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn the_files_of_a_room_form_no_circle() {
    let circles = circles_within_rooms(&sources());
    assert!(circles.is_empty(), "\n{}", circles.join("\n"));
}

/// The circles in a room of three files.
fn circles_of(parent: &str, hen: &str, egg: &str) -> Vec<String> {
    let parent = format!("mod egg; mod hen; #[cfg(test)] mod tests; {parent}");
    let files = [("lib.rs", "mod coop;"), ("coop/mod.rs", &parent), ("coop/hen.rs", hen), ("coop/egg.rs", egg)];
    circles_within_rooms(&files.map(|(file, text)| (file.to_owned(), text.to_owned())).into())
}

#[test]
fn a_circle_is_found_through_re_exports_and_globs() {
    let hen = "use super::{egg::{self, Egg as Laid}}; pub struct Hen(Laid); fn lay() { egg::crack() }";
    let circle = "A circle of 2 files:\n  coop/egg.rs -> coop/hen.rs: Hen\n  coop/hen.rs -> coop/egg.rs: Egg, crack\n";
    for (parent, egg) in [
        ("pub(crate) use hen::Hen;", "use super::Hen;"),
        ("pub use hen::Hen as Bird;", "fn hatch() { crate::coop::Bird::new() }"),
        ("pub use self::hen::*;", "use super::*; fn hatch() -> Hen {}"),
    ] {
        assert_eq!(circles_of(parent, hen, &format!("{egg} pub struct Egg; pub const fn crack() {{}}")), [circle]);
    }
}

#[test]
fn a_parent_is_in_a_circle_only_if_its_own_code_uses_the_child() {
    let (parent, hen) = ("pub use hen::hen; pub struct Grain;", "pub fn hen(food: super::Grain) {}");
    assert!(circles_of(parent, hen, "").is_empty());
    assert_eq!(circles_of(&format!("{parent} fn feed() {{ hen(Grain) }}"), hen, "").len(), 1);
}

#[test]
fn tests_comments_and_literals_make_no_circle() {
    let egg = r##"
        /// Laid by a [`super::hen::Hen`].
        pub struct Egg<'a>(&'a str); /* super::hen::Hen */
        const SIGNS: (char, &str, &str) = ('"', "\" super::hen::Hen", r#"" super::hen::Hen"#);
        #[cfg(test)]
        mod tests { fn lay() {} use crate::coop::hen::Hen; }"##;
    let hen = "pub struct Hen(super::egg::Egg);";
    assert!(circles_of("", hen, egg).is_empty());
    assert_eq!(circles_of("", hen, &format!("{egg} use super::hen::Hen;")).len(), 1);
}
