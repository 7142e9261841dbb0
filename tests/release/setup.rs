use super::*;

#[test]
fn the_examples_in_the_help_work_on_the_samples() {
    let folder = Folder::new();
    let helps =
        ["--help", "inspect --help", "nest --help", "plan --help"].map(|arguments| folder.run(arguments).unwrap());
    let examples = helps.iter().flat_map(|help| help.lines()).filter_map(|line| line.strip_prefix("  incertum "));
    // Two spaces start an example's explanation. The one with no arguments opens the window.
    let examples: Vec<_> =
        examples.filter_map(|line| line.split("  ").next()).filter(|line| !line.is_empty()).collect();
    assert!(examples.len() >= 9, "{examples:?}");
    for example in examples {
        let haste = match example {
            _ if example.contains("qaoa") => "--cluster-size 2 --bins 2",
            _ if example.contains("--time") => "",
            _ if example.starts_with("nest") || example.starts_with("plan") => "--time 0",
            _ => "",
        };
        folder.run(&format!("{} {haste}", example.replace("--time 5", "--time 0"))).unwrap();
    }
    assert!(folder.read("marker.plt").starts_with("IN;") && folder.path("marker.a4.pdf").exists());
}

#[test]
fn the_samples_replace_no_file_of_the_users() {
    let folder = Folder::new();
    folder.write("puzzle2.json", "mine");
    assert!(folder.run("samples").unwrap_err().contains("puzzle2.json: it exists"));
    assert!(folder.read("puzzle2.json") == "mine" && !folder.path("shirt.dxf").exists());
    for _ in 0..2 {
        assert_eq!(folder.run("samples new/folder").unwrap().lines().count(), 6);
    }
}

#[test]
fn the_version_and_the_completions_are_printed() {
    let folder = Folder::new();
    assert_eq!(folder.run("--version").unwrap().trim(), concat!("incertum ", env!("CARGO_PKG_VERSION")));
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(folder.run(&format!("completions {shell}")).unwrap().contains("selvedge"), "{shell}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn the_desktop_entry_names_this_program_and_its_icon() {
    let folder = Folder::new();
    folder.run("desktop").unwrap();
    let (entry, program) =
        (folder.read("data/applications/incertum.desktop"), Path::new(PROGRAM).canonicalize().unwrap());
    assert!(entry.contains(&format!("Exec=\"{}\" %F\nIcon=incertum\n", program.display())), "{entry}");
    assert!(folder.read("data/icons/hicolor/scalable/apps/incertum.svg").starts_with("<svg"));
}
