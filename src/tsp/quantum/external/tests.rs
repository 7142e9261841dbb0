use super::*;

#[test]
fn commands_split_at_spaces_outside_quotes() {
    let (program, arguments) = split_command(r#" "C:\My Tools\python.exe"  a.py --name='b "c' '' "#).unwrap();
    assert_eq!(program, r"C:\My Tools\python.exe");
    assert_eq!(arguments, ["a.py", "--name=b \"c", ""]);
    assert!(split_command("python 'a.py").unwrap_err().cause().contains("unclosed"));
    assert!(split_command("  ").unwrap_err().cause().contains("no sampler command"));
}

#[test]
fn counts_have_qubit_0_last() {
    assert_eq!(parse_counts(r#"{"0001": 3, "1100": 2, "1111": 0}"#, 4).unwrap(), Counts::from([(1, 3), (12, 2)]));
}

#[test]
fn malformed_counts_are_named() {
    for (text, complaint) in [
        ("", "not counts"),
        ("Job queued\n{}", "Job queued"),
        (r#"{"0001": -1}"#, "not counts"),
        (r#"{"0001": 0.5}"#, "not counts"),
        (r#"{"001": 1}"#, "4 bits"),
        (r#"{"0x1f": 1}"#, "4 bits"),
        (r#"{"0001": 0}"#, "no shots"),
    ] {
        assert!(parse_counts(text, 4).unwrap_err().cause().contains(complaint), "{text}");
    }
}

#[cfg(unix)]
mod with_a_shell {
    use super::*;
    use crate::tsp::{Matrix, Settings, Solution, Solver, solve};

    fn solve_with(script: &str, sampler_timeout: f64, stop: &Stop) -> Result<Solution, Failure> {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("my sampler.sh");
        std::fs::write(&file, script).unwrap();
        let sampler = format!("sh '{}'", file.display());
        let settings =
            Settings { solver: Solver::External, evaluations: 5, sampler, sampler_timeout, ..Settings::default() };
        solve(&Matrix::random(3, 0), &settings, 0, stop)
    }

    fn complaint(script: &str, timeout: f64) -> String {
        match solve_with(script, timeout, &Stop::default()) {
            Err(Failure::Failed(error)) => error.to_string(),
            other => panic!("{other:?}"),
        }
    }

    #[test]
    fn the_samplers_most_frequent_string_is_the_path() {
        let script = r#"grep -q 'qubit\[9\] q' && [ "$1 $2 $3" = "--shots 1000 --seed" ] &&
                        echo '{"001100010": 900, "000000000": 100}'"#;
        let solution = solve_with(script, 60.0, &Stop::default()).unwrap();
        assert_eq!(solution.path, [2, 0, 1]);
        assert!(solution.report.unwrap().samples.iter().map(|sample| sample.valid).eq([true, false]));
    }

    #[test]
    fn failures_are_explained() {
        assert!(complaint("echo trace >&2; echo no such back end >&2; exit 3", 60.0).contains("3): no such back end"));
        assert!(complaint("exec sleep 60", 0.1).contains("no answer within 0.1 s"));
        assert!(complaint("head -c 33000000 /dev/zero", 60.0).contains("over 32 MB"));
        let settings =
            Settings { solver: Solver::External, sampler: "./no-such-sampler".into(), ..Settings::default() };
        let missing = solve(&Matrix::random(2, 0), &settings, 0, &Stop::default());
        assert!(matches!(missing, Err(Failure::Failed(error)) if error.cause().contains("did not start")));
    }

    #[test]
    fn cancel_kills_the_sampler() {
        let (folder, stop) = (tempfile::tempdir().unwrap(), Stop::default());
        let file = folder.path().join("id");
        let script = format!("echo $$ > '{}'; exec sleep 60", file.display());
        let id = std::thread::scope(|scope| {
            let solving = scope.spawn(|| solve_with(&script, 30.0, &stop));
            let id = || std::fs::read_to_string(&file).unwrap_or_default();
            while !id().ends_with('\n') && !solving.is_finished() {
                std::thread::sleep(POLL);
            }
            stop.cancel.cancel();
            assert_eq!(solving.join().unwrap(), Err(Failure::Stopped));
            id()
        });
        let alive = Command::new("sh").args(["-c", &format!("kill -0 {id}")]).output().unwrap();
        assert!(!alive.status.success());
    }
}
