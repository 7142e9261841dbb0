//! The real binary: its window, and the project files that it shares with `nest`.

use std::path::Path;
use std::process::{Command, Output};

fn incertum(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_incertum"));
    command.current_dir(folder).env("INCERTUM_HOME", folder.join("home"));
    command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET");
    command
}

fn complaint(output: &Output) -> String {
    assert_eq!(output.status.code(), Some(1));
    String::from_utf8_lossy(&output.stderr).into_owned()
}

#[test]
fn nest_reads_and_writes_projects_and_flags_override_them() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    std::fs::write(path("apron.ron"), include_str!("fixtures/project/format-1.ron")).unwrap();
    let nest = |arguments: &str| incertum(folder.path()).arg("nest").args(arguments.split(' ')).output().unwrap();

    let continued = nest("apron.ron -o same.ron -o apron.png");
    assert!(continued.status.success() && String::from_utf8_lossy(&continued.stderr).contains("Continuing from"));
    assert!(std::fs::read(path("apron.png")).unwrap().starts_with(b"\x89PNG"));
    assert!(nest("same.ron --width 1m --seed 9 -o wider.ron").status.success());
    let wider = std::fs::read_to_string(path("wider.ron")).unwrap();
    for kept_or_set in ["width: 1000.0", "seed: 9", "cluster_size: 3", "solver: Heuristic", "marker: Some("] {
        assert!(wider.contains(kept_or_set), "{kept_or_set}");
    }
    assert!(complaint(&nest("apron.ron -o apron.ron")).contains("would overwrite an input"));
    assert!(complaint(&nest("apron.ron same.ron")).contains("together with other files"));
}

#[cfg(target_os = "linux")]
#[test]
fn with_no_display_the_program_points_to_nest() {
    let folder = tempfile::tempdir().unwrap();
    let complaint = complaint(&incertum(folder.path()).output().unwrap());
    let cause = if cfg!(feature = "gui") { "no display" } else { "no window" };
    assert!(complaint.contains(cause) && complaint.contains("incertum nest"), "{complaint}");
}

#[cfg(all(target_os = "linux", feature = "gui"))]
mod under_xvfb {
    use std::io::{BufRead, BufReader};
    use std::process::{Child, Stdio};
    use std::time::{Duration, Instant};

    use super::*;

    /// Ends the process even if the test fails.
    struct Running(Child);

    impl Drop for Running {
        fn drop(&mut self) {
            self.0.kill().ok();
            self.0.wait().ok();
        }
    }

    struct Screen {
        display: String,
        _server: Running,
    }

    impl Screen {
        fn new() -> Self {
            let arguments = ["-displayfd", "1", "-screen", "0", "1280x720x24", "-nolisten", "tcp", "-noreset"];
            let mut server = Running(Command::new("Xvfb").args(arguments).stdout(Stdio::piped()).spawn().unwrap());
            let number = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
            Self { display: format!(":{number}"), _server: server }
        }

        fn xdotool(&self, arguments: &str) -> bool {
            Command::new("xdotool")
                .args(arguments.split(' '))
                .env("DISPLAY", &self.display)
                .output()
                .unwrap()
                .status
                .success()
        }

        /// Waits for a window whose title matches, and gives it the keyboard.
        fn await_title(&self, title: &str) {
            wait_until(title, || self.xdotool(&format!("search --onlyvisible --name {title} windowfocus --sync")));
        }

        fn open(&self, folder: &Path) -> Running {
            Running(incertum(folder).arg("apron.ron").env("DISPLAY", &self.display).spawn().unwrap())
        }
    }

    fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
        let started = Instant::now();
        while !holds() {
            assert!(started.elapsed() < Duration::from_secs(120), "never happened: {what}");
            std::thread::sleep(Duration::from_millis(200));
        }
    }

    #[test]
    #[ignore = "needs Xvfb, xdotool and Mesa; .ci/run runs it"]
    fn a_missing_system_library_is_explained_with_the_packages_to_install() {
        let screen = Screen::new();
        for (libraries, cause) in [
            ("libxkbcommon-x11.so libxkbcommon-x11.so.0", "libxkbcommon"),
            ("libXcursor.so libXcursor.so.1", "a library of the window system"),
            ("libGL.so libGL.so.1 libEGL.so libEGL.so.1", "OpenGL"),
        ] {
            // The loader stops at the first file of a name, so an empty one hides the library.
            let folder = tempfile::tempdir().unwrap();
            libraries.split(' ').for_each(|name| std::fs::write(folder.path().join(name), "").unwrap());
            let mut command = incertum(folder.path());
            command.env("DISPLAY", &screen.display).env("LD_LIBRARY_PATH", folder.path());
            let mut window = Running(command.stderr(Stdio::piped()).spawn().unwrap());
            wait_until(cause, || window.0.try_wait().unwrap().is_some());
            let complaint = std::io::read_to_string(window.0.stderr.take().unwrap()).unwrap();
            let is_explained = complaint.starts_with("error: ") && complaint.contains("apt install");
            assert!(is_explained && complaint.contains(cause), "{complaint}");
        }
    }

    #[test]
    #[ignore = "needs Xvfb, xdotool, xclip and Mesa; .ci/run runs it"]
    fn an_order_is_pasted_from_another_program() {
        let (folder, screen) = (tempfile::tempdir().unwrap(), Screen::new());
        let cells = folder.path().join("cells.txt");
        std::fs::write(&cells, "\tS\tM\nnavy\t4\t9\n").unwrap();
        let mut xclip = Command::new("xclip");
        xclip.args(["-quiet", "-selection", "clipboard"]).arg(cells).env("DISPLAY", &screen.display);
        let _owner = Running(xclip.stderr(Stdio::null()).spawn().unwrap());
        let _window = Running(incertum(folder.path()).env("DISPLAY", &screen.display).spawn().unwrap());
        screen.await_title("^Shirt.-.Incertum");
        wait_until("the paste", || screen.xdotool("key F9 sleep 0.3 key ctrl+v sleep 0.5 search --name ^Shirt[*]"));
    }

    #[test]
    #[ignore = "needs Xvfb, xdotool and Mesa; .ci/run runs it"]
    fn the_window_nests_exports_and_recovers_from_a_kill() {
        let (folder, screen) = (tempfile::tempdir().unwrap(), Screen::new());
        let path = |name: &str| folder.path().join(name);
        let project = include_str!("fixtures/project/format-1.ron");
        std::fs::write(path("apron.ron"), format!("{})", &project[..project.find("marker: Some(").unwrap()])).unwrap();
        std::fs::create_dir(path("home")).unwrap();
        std::fs::write(path("home/preferences.ron"), "(built_in_file_dialog: true)").unwrap();
        // A key is pressed again until it takes, since nothing tells when a dialog is ready for it.
        let export = |name: &str| {
            wait_until(name, || path(name).exists() || !screen.xdotool("key ctrl+e sleep 1 key Return sleep 1"));
            assert_eq!(std::fs::read_to_string(path(name)).unwrap().matches("data-name=").count(), 3);
        };

        let window = screen.open(folder.path());
        screen.await_title("^apron.ron.-.Incertum");
        assert!(screen.xdotool("key ctrl+Return"));
        screen.await_title("^apron.ron[*]");
        export("apron Twill marker.svg");
        let autosaves = || std::fs::read_dir(path("home/autosave")).into_iter().flatten().flatten();
        wait_until("an autosave", || {
            autosaves().any(|file| file.path().extension().is_some_and(|ending| ending == "ron"))
        });
        drop(window);

        let _window = screen.open(folder.path());
        screen.await_title("^apron.ron.-.Incertum");
        wait_until("the recovery", || screen.xdotool("key Return sleep 0.5 search --name ^Apron.*[*]"));
        export("Apron _前_ Twill marker.svg");
    }
}
