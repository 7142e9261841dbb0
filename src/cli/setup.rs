//! What an installed binary brings along: its samples, its menu entry and its completions.

use std::path::{Path, PathBuf};

use clap_complete::Shell;

use super::terminal::print;
use crate::export::write_atomically;
use crate::import::{SAMPLE_ORDER, SAMPLE_STOCK, SAMPLES};
use crate::model::{Error, ErrorKind};

const DESKTOP_ENTRY: &str = include_str!("../../assets/incertum.desktop");
const ICON: &[u8] = include_bytes!("../../assets/incertum.svg");

/// Refuses to replace a file of the user's that has a sample's name.
pub(super) fn write_samples(folder: &Path) -> Result<(), Error> {
    let samples = SAMPLES.iter().chain([&SAMPLE_ORDER, &SAMPLE_STOCK]);
    let files: Vec<_> = samples.map(|sample| (folder.join(sample.file_name), sample.bytes)).collect();
    let holds = |path: &Path, bytes: &[u8]| path.is_file() && std::fs::read(path).is_ok_and(|found| found == bytes);
    if let Some((path, _)) = files.iter().find(|(path, bytes)| path.exists() && !holds(path, bytes)) {
        return Err(ErrorKind::Unwritable
            .error("it exists, and is not the sample", "Name another folder")
            .in_file(path.display()));
    }
    files.iter().try_for_each(|(path, bytes)| install(path, bytes))
}

pub(super) fn add_to_desktop() -> Result<(), Error> {
    if cfg!(any(windows, target_os = "macos")) {
        return Err(
            ErrorKind::System.error("this system has no desktop entries", "Make a shortcut to the program instead")
        );
    }
    let chosen = std::env::var_os("XDG_DATA_HOME").map(PathBuf::from).filter(|folder| folder.is_absolute());
    let data = chosen.or_else(|| Some(std::env::home_dir()?.join(".local/share")));
    let data = data.ok_or_else(|| ErrorKind::System.error("this user has no home folder", "Set XDG_DATA_HOME"))?;
    // The desktop's search path seldom has Cargo's folder, so the entry names the program in full.
    let program = std::env::current_exe().ok().and_then(|path| as_exec_word(path.to_str()?));
    let program = program.ok_or_else(|| {
        ErrorKind::System.error("a menu entry cannot name the program's folder", "Move it to a plainer one")
    })?;
    install(&data.join("icons/hicolor/scalable/apps/incertum.svg"), ICON)?;
    let entry = DESKTOP_ENTRY.replace("Exec=incertum", &format!("Exec={program}"));
    install(&data.join("applications/incertum.desktop"), entry.as_bytes())
}

pub(super) fn print_completions(shell: Shell, mut command: clap::Command) -> Result<(), Error> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "incertum", &mut script);
    print(String::from_utf8_lossy(&script).trim_end()).map(drop)
}

fn install(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    // If this fails, so does the write, which says why.
    if let Some(folder) = path.parent() {
        std::fs::create_dir_all(folder).ok();
    }
    write_atomically(path, bytes)?;
    print(path.display()).map(drop)
}

/// Quoted for the `Exec` key, where a backslash is read twice: once as text and once as a quoted word.
fn as_exec_word(path: &str) -> Option<String> {
    let escaped = |letter: char| match letter {
        '"' | '`' | '$' => Some(format!(r"\\{letter}")),
        '\\' => Some(r"\\\\".to_owned()),
        '%' => Some("%%".to_owned()),
        _ => (!letter.is_control()).then(|| letter.to_string()),
    };
    Some(format!("\"{}\"", path.chars().map(escaped).collect::<Option<String>>()?))
}

#[cfg(test)]
mod tests {
    use super::as_exec_word;

    #[test]
    fn a_folders_name_stays_one_word_of_the_menu_entry() {
        assert_eq!(as_exec_word(r#"/my "$5" 1%\/x"#).unwrap(), r#""/my \\"\\$5\\" 1%%\\\\/x""#);
        assert_eq!(as_exec_word("/a\nExec=b"), None);
    }
}
