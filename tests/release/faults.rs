use super::*;

/// With files limited to so many blocks, the system kills the program in the middle of a longer write.
#[cfg(unix)]
fn with_file_limit(folder: &Folder, prelude: &str, blocks: u32, arguments: &str) -> Output {
    let script = format!("{prelude} ulimit -c 0; ulimit -f {blocks}; exec \"$0\" {arguments}");
    folder.command("sh").args(["-c", &script, PROGRAM]).output().unwrap()
}

#[cfg(unix)]
#[test]
fn a_kill_in_the_middle_of_a_save_leaves_the_earlier_file_whole() {
    let folder = Folder::new();
    for name in ["work.ron", "marker.svg"] {
        folder.write(name, "earlier");
        let killed = with_file_limit(&folder, "", 1, &format!("nest apron.ron --time 0 -o {name}"));
        assert_eq!((killed.status.code(), folder.read(name).as_str()), (None, "earlier"), "{killed:?}");
        folder.run(&format!("nest apron.ron --time 0 -o {name}")).unwrap();
        assert!(folder.read(name).contains("Pocket"));
    }
}

#[cfg(unix)]
#[test]
fn a_write_that_runs_out_of_room_costs_neither_the_earlier_file_nor_the_others_nor_the_marker() {
    let folder = Folder::new();
    folder.write("large.png", "earlier");
    let limited = with_file_limit(&folder, "trap '' XFSZ;", 32, "nest apron.ron -o large.png -o small.json");
    let complaint = outcome(limited).unwrap_err();
    assert!(complaint.contains("large.png: it cannot be written"), "{complaint}");
    assert_eq!(folder.read("large.png"), "earlier");
    let names = std::fs::read_dir(folder.path("")).unwrap().map(|entry| entry.unwrap().file_name());
    assert_eq!(names.filter(|name| name.to_string_lossy().starts_with('.')).count(), 0);

    let rescued = Path::new(complaint.split_once("nest \"").unwrap().1.split('"').next().unwrap())
        .file_name()
        .unwrap()
        .to_str()
        .unwrap();
    folder.run(&format!("nest {rescued} --time 0 -o again.json")).unwrap();
    let layout =
        |name| serde_json::from_str::<serde_json::Value>(&folder.read(name)).unwrap()["solution"]["layout"].take();
    assert_eq!(layout("again.json"), layout("small.json"));
}

#[test]
fn a_damaged_or_later_project_is_refused_by_name_and_nothing_is_written() {
    let folder = Folder::new();
    let project = folder.read("apron.ron");
    folder.write("marker.svg", "earlier");
    for (text, cause) in [
        (project[..project.find("settings").unwrap()].to_owned(), "the project is damaged"),
        (project.replace("flaws:", "flows:"), "the project is damaged"),
        ("\0".repeat(4096), "it is not an Incertum project"),
        (project.replace("incertum_project: 1", "incertum_project: 99"), "it is a project of format 99"),
    ] {
        folder.write("bad.ron", &text);
        let complaint = folder.run("nest bad.ron -o marker.svg").unwrap_err();
        assert!(complaint.starts_with(&format!("error: bad.ron: {cause}")), "{complaint}");
        assert_eq!((folder.read("marker.svg").as_str(), folder.read("bad.ron")), ("earlier", text));
    }
}

#[test]
fn no_output_replaces_the_pattern_that_a_project_came_from() {
    let folder = Folder::new();
    folder.write("apron.dxf", "the pattern");
    std::fs::create_dir(folder.path("jobs")).unwrap();
    folder.run("nest apron.ron -o jobs/apron.ron").unwrap();
    assert!(folder.run("nest jobs/apron.ron -o apron.dxf").unwrap_err().contains("would overwrite an input"));
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("apron.ron", folder.path("link.svg")).unwrap();
        assert!(folder.run("nest apron.ron -o link.svg").unwrap_err().contains("would overwrite an input"));
    }
    assert_eq!(folder.read("apron.dxf"), "the pattern");
}

#[test]
fn nesting_one_material_keeps_the_markers_of_the_others() {
    let folder = Folder::new();
    folder.run("nest apron.ron --material Tape -o tape.ron").unwrap();
    folder.run("nest tape.ron --material Twill --gap 4 -o wider.ron").unwrap();
    let marker = |project: &str, material: &str| {
        folder.run(&format!("nest {project} --material {material} --time 0 -o marker.json")).unwrap();
        serde_json::from_str::<serde_json::Value>(&folder.read("marker.json")).unwrap()["solution"]["layout"].take()
    };
    assert_eq!(marker("tape.ron", "Twill"), marker("apron.ron", "Twill"));
    assert_eq!(marker("wider.ron", "Tape"), marker("tape.ron", "Tape"));
}

#[test]
fn a_mistyped_command_opens_no_window() {
    assert!(Folder::new().run("nets apron.ron").unwrap_err().contains("nets: it is neither a command nor a file"));
}

#[test]
fn with_no_time_a_projects_marker_is_exported_as_it_is_or_not_at_all() {
    let folder = Folder::new();
    folder.run("samples").unwrap();
    let length = |arguments: &str| {
        let summary = folder.run(&format!("nest {arguments}"))?;
        Ok::<_, String>(summary.split(", ").find(|part| part.starts_with("length")).unwrap().to_owned())
    };
    for search in ["--work 0.2", "--preset paper --bins 4"] {
        let saved = length(&format!("puzzle3.json {search} -o job.ron"));
        assert_ne!(length("job.ron --time 0 --fresh"), saved);
        for harmless in ["", "--price 12/m", "--greatest-length 9m"] {
            assert_eq!(length(&format!("job.ron --time 0 {harmless}")), saved, "{search} {harmless}");
        }
        assert!(
            length("job.ron --time 0 --gap 50 -o gap.svg").unwrap_err().contains("the file's marker does not hold")
        );
        assert!(!folder.path("gap.svg").exists());
    }
    assert_eq!(length("apron.ron --time 0 --material Tape").unwrap(), "length 683.91 mm");
    assert!(folder.run("inspect apron.ron").unwrap().contains("Marker length: 642.24 mm"));
}

#[test]
fn likely_slips_are_pointed_out() {
    let folder = Folder::new();
    folder.run("samples").unwrap();
    folder.run("nest shirt.dxf --time 0 --selvedge 20 -o marker.dxf -o marker.svg").unwrap();
    for (arguments, remark) in [
        ("shirt.dxf --width 1500cm", "the fabric is 15 m wide"),
        ("shirt.dxf --flaw 100:2000:50:50", "lies off the fabric"),
        ("shirt.dxf ./shirt.dxf", "it is named twice"),
        ("shirt.dxf -o job.rom", ".svg, .ron"),
        ("marker.dxf", "rules are not read"),
        ("marker.svg", "rules are not read"),
    ] {
        let output = folder.command(PROGRAM).args(["nest", "--time", "0"]).args(arguments.split(' ')).output().unwrap();
        let told = String::from_utf8(output.stderr).unwrap();
        assert!(told.contains(remark) && !told.contains("skipped"), "{arguments}: {told}");
    }
}
