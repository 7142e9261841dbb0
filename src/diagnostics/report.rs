//! A text file with the version, the system and the latest log. It is only ever written, never sent.

use std::any::Any;
use std::backtrace::Backtrace;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::time::SystemTime;

use super::logger::latest_lines;
use crate::model::{Error, ErrorKind};

/// Beside the reports, this file names one that the window has not told the user of.
const UNSEEN: &str = "unseen";

/// Only a process's first panic gets a report, since one fault can panic on every thread.
static CRASH_REPORT: OnceLock<Option<PathBuf>> = OnceLock::new();

/// `home` is the folder that also holds the preferences.
pub(crate) fn crash_folder(home: &Path) -> PathBuf {
    home.join("crashes")
}

/// From now on a panic writes a report into `folder`, or failing that into the temporary folder.
pub(crate) fn report_crashes_to(folder: PathBuf) {
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        usual(panic);
        CRASH_REPORT.get_or_init(|| {
            let text = report_text(&format!("{panic}\n\n{}", Backtrace::force_capture()));
            let path = write_report(&folder, &text).or_else(|_| write_report(&std::env::temp_dir(), &text)).ok()?;
            if let Some(name) = path.file_name().filter(|_| path.starts_with(&folder)) {
                std::fs::write(folder.join(UNSEEN), name.as_encoded_bytes()).ok();
            }
            let advice = "This is a fault in Incertum. Please send the report in";
            writeln!(std::io::stderr(), "{advice} {}", path.display()).ok();
            Some(path)
        });
    }));
}

fn write_report(folder: &Path, text: &str) -> std::io::Result<PathBuf> {
    let seconds = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs();
    let path = folder.join(format!("incertum-crash-{seconds}-{}.txt", std::process::id()));
    std::fs::create_dir_all(folder)?;
    std::fs::File::create_new(&path)?.write_all(text.as_bytes())?;
    Ok(path)
}

/// The report of a crash that happened since this was last asked.
pub(crate) fn take_unseen_crash(folder: &Path) -> Option<PathBuf> {
    let name = std::fs::read_to_string(folder.join(UNSEEN)).ok()?;
    std::fs::remove_file(folder.join(UNSEEN)).ok()?;
    Some(folder.join(name)).filter(|path| path.is_file())
}

pub(crate) fn report_text(what_happened: &str) -> String {
    let (system, processor) = (std::env::consts::OS, std::env::consts::ARCH);
    let cores = std::thread::available_parallelism().map_or(0, usize::from);
    let command: Vec<_> = std::env::args_os().map(|word| word.to_string_lossy().into_owned()).collect();
    format!(
        "Incertum {} on {system} ({processor}, {cores} cores)\n\
         This report holds names of files and pieces, but no outlines.\n\n\
         Command: {command:?}\n\n{what_happened}\n\nLog:\n{}\n",
        env!("CARGO_PKG_VERSION"),
        latest_lines().join("\n"),
    )
}

pub(crate) fn panic_text(panic: &(dyn Any + Send)) -> &str {
    let formatted = panic.downcast_ref::<String>().map(String::as_str);
    formatted.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no reason was given")
}

/// A panic that was caught, as an error that names the crash report if there is one.
pub(crate) fn error_of_panic(what_failed: &str, panic: &(dyn Any + Send), remedy: &str) -> Error {
    let report = CRASH_REPORT.get().and_then(Option::as_ref);
    let request = report.map_or(String::new(), |path| format!(". Please send the report in {}", path.display()));
    ErrorKind::Internal.error(format!("{what_failed}: {}", panic_text(panic)), format!("{remedy}{request}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    const FOLDER: &str = "INCERTUM_TEST_CRASH_FOLDER";

    /// The hook and the logger belong to the whole process, so the test runs itself again to crash.
    #[test]
    fn a_panic_leaves_a_report_with_its_cause_and_the_log() {
        if let Some(folder) = std::env::var_os(FOLDER) {
            crate::diagnostics::start_logging(0);
            report_crashes_to(folder.into());
            log::info!("the last thing done");
            panic!("the cause");
        }
        let folder = tempfile::tempdir().unwrap();
        let mut again = std::process::Command::new(std::env::current_exe().unwrap());
        let output = again.arg("a_panic_leaves_a_report").env(FOLDER, folder.path()).output().unwrap();
        let path = take_unseen_crash(folder.path()).unwrap();
        assert!(String::from_utf8_lossy(&output.stderr).contains(path.to_str().unwrap()), "{output:?}");
        let report = std::fs::read_to_string(path).unwrap();
        for part in [env!("CARGO_PKG_VERSION"), "the cause", "report.rs", "the last thing done"] {
            assert!(report.contains(part), "{part} is not in {report}");
        }
        assert_eq!(take_unseen_crash(folder.path()), None);
    }
}
