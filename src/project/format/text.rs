//! A saved project to and from RON.

use std::path::Path;

use serde::de::DeserializeOwned;

use super::migration::migrate;
use super::runs::Run;
use super::stored::Stored;
use super::two::{Contents, VERSION};
use crate::model::{Error, ErrorKind, Project, printable};
use crate::project::check::check;
use crate::project::saved::{DAMAGE_REMEDY, Saved};

/// Patterns inside `folder`, where the file will lie, are named from there, so that the folder can be moved whole.
pub(in crate::project) fn to_text(saved: &Saved, folder: &Path) -> Result<String, Error> {
    let Project { unit, styles, fabrics, order, colours, lays } = &saved.project;
    let mut contents = Contents {
        incertum_project: VERSION,
        unit: Stored::store(unit),
        styles: Stored::store(styles),
        fabrics: Stored::store(fabrics),
        order: Stored::store(order),
        colours: Stored::store(colours),
        lays: Stored::store(lays),
        settings: Stored::store(&saved.settings),
        last_lay: Stored::store(&saved.last_lay),
        runs: saved.runs.iter().filter_map(|run| Run::store(run, &saved.project)).collect(),
    };
    for path in contents.paths_mut() {
        if let Ok(inside) = Path::new(path).strip_prefix(folder) {
            *path = inside.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/");
        }
    }
    // Deeper than this are only lists of points, which would take a line each.
    let layout = ron::ser::PrettyConfig::new().depth_limit(5).indentor("  ").new_line("\n");
    let text = ron::ser::to_string_pretty(&contents, layout);
    let failure =
        |cause: ron::Error| ErrorKind::Internal.error(cause.to_string(), "Undo the last change and save again");
    text.map(|text| text + "\n").map_err(failure)
}

/// `folder` is where the file lies.
pub(in crate::project) fn from_text(text: &str, folder: &Path) -> Result<Saved, Error> {
    let contents = match stated_version(text) {
        Some(1) => parse(text).and_then(migrate),
        Some(VERSION) => parse(text),
        Some(later) if later > VERSION => {
            let cause = format!("it is a project of format {later}, and this release reads up to format {VERSION}");
            return Err(ErrorKind::BadInput.error(cause, "Open it with a later release of Incertum"));
        }
        _ => {
            return Err(ErrorKind::BadInput.error("it is not an Incertum project", "Choose a file that Incertum saved"));
        }
    };
    contents.and_then(|contents| load(contents, folder)).map_err(|cause| {
        ErrorKind::BadInput.error(format!("the project is damaged: {}", printable(&cause)), DAMAGE_REMEDY)
    })
}

pub(in crate::project) fn needs_migration(text: &str) -> bool {
    stated_version(text).is_some_and(|version| version < VERSION)
}

fn parse<T: DeserializeOwned>(text: &str) -> Result<T, String> {
    ron::from_str(text).map_err(|fault| format!("{} (line {})", fault.code, fault.span.start.line))
}

fn load(mut contents: Contents, folder: &Path) -> Result<Saved, String> {
    for path in contents.paths_mut() {
        *path = folder.join(&path).to_string_lossy().into_owned();
    }
    let Contents { unit, styles, fabrics, order, colours, lays, settings, last_lay, runs, .. } = contents;
    let mut project = Project {
        unit: unit.load()?,
        styles: styles.load()?,
        fabrics: fabrics.load()?,
        order: order.load()?,
        colours: colours.load()?,
        lays: lays.load()?,
    };
    for style in project.styles.iter_mut().map(std::sync::Arc::make_mut) {
        for piece in style.pieces.iter_mut().chain(&mut style.retired) {
            (piece.style, piece.file) = (style.id, style.file.clone());
        }
    }
    let runs = runs.into_iter().map(|run| run.load(&project)).collect::<Result<_, _>>()?;
    let saved = Saved { project, settings: settings.load()?, last_lay: last_lay.load()?, runs };
    check(&saved).map(|()| saved)
}

/// Found without parsing the rest, which a later format may write in another way.
fn stated_version(text: &str) -> Option<u32> {
    let value = text.split_once("incertum_project")?.1.trim_start().strip_prefix(':')?.trim_start();
    value.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
}
