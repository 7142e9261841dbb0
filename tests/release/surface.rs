//! The commands and flags: none that was released may go, and none may be missing from the manual.

use super::*;

/// A line for each flag, such as `nest --width`.
const RELEASED: &str =
    concat!(include_str!("../fixtures/release-1.0/flags.txt"), include_str!("../fixtures/release-1.1/flags.txt"));

fn flags_of(folder: &Folder, command: &str) -> Vec<String> {
    let help = folder.run(&format!("{command} --help")).unwrap();
    let section = |title: &str| help.split("\n\n").filter(|part| part.starts_with(title)).collect::<String>();
    let commands = section("Commands:");
    let names = commands.lines().filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let below = names
        .filter(|name| !["", "help"].contains(name))
        .flat_map(|name| flags_of(folder, &format!("{command} {name}")));
    let declarations = help.lines().filter(|line| line.starts_with("      --") || line.starts_with("  -"));
    let words = declarations.flat_map(|line| {
        line.split([' ', ',', '[', '.']).filter(|word| !word.is_empty()).take_while(|word| word.starts_with('-'))
    });
    words.map(|flag| format!("{command} {flag}").trim().to_owned()).chain(below).collect()
}

#[test]
fn every_released_flag_is_there_and_every_flag_is_documented() {
    let flags = flags_of(&Folder::new(), "");
    let gone: Vec<_> = RELEASED.lines().filter(|released| !flags.iter().any(|flag| flag == released)).collect();
    assert!(RELEASED.lines().count() > 100 && gone.is_empty(), "{gone:?}");

    let pages = source("docs").read_dir().unwrap().map(|page| std::fs::read_to_string(page.unwrap().path()).unwrap());
    let manual: String = pages.collect();
    let is_documented = |flag: &str| [' ', '`'].iter().any(|after| manual.contains(&format!("`{flag}{after}")));
    let missing: Vec<_> = flags.iter().filter(|flag| !is_documented(flag.rsplit(' ').next().unwrap())).collect();
    assert!(missing.is_empty(), "{missing:?}");
}
