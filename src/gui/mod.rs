//! The window: a thin front on the pipeline, which draws its values and events.

mod app;
mod apply;
#[cfg(feature = "bench")]
pub mod bench;
mod command;
mod draw;
mod fields;
mod files;
mod grip;
mod handling;
mod header;
mod icons;
mod keyboard;
mod menus;
mod messages;
mod opened;
mod pace;
mod panel;
mod parameter;
mod parameters;
mod planner;
mod playback;
mod plots;
mod preferences;
mod question;
mod run;
mod shortcuts;
mod show;
mod stocktaking;
mod sweep;
mod system;
mod tab;
mod tab_bar;
mod tabs;
#[cfg(test)]
mod tests;
mod theme;
mod timeline;
mod verdict;
mod widgets;
mod wording;
mod workspace;

use std::path::PathBuf;

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::Tree;

use crate::model::Error;
use app::App;

/// Opens the window with these files, or with a sample, and returns when it is closed.
/// Preferences and autosaves are kept in `home`.
pub(crate) fn open(files: Vec<PathBuf>, home: Option<PathBuf>) -> Result<(), Error> {
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("incertum")
        .with_icon(application_icon().unwrap_or_default())
        .with_inner_size([1280.0, 720.0])
        .with_min_inner_size([1100.0, 620.0])
        .with_drag_and_drop(true);
    let persistence_path = home.as_ref().map(|home| home.join("window.ron"));
    let options = eframe::NativeOptions { viewport, persistence_path, ..Default::default() };
    let create: eframe::AppCreator = Box::new(|context| Ok(Box::new(App::new(&context.egui_ctx, home, files))));
    system::explain_failure(|| eframe::run_native("Incertum", options, create))
        .inspect_err(system::tell_without_console)
}

/// Where this system keeps a program's own files.
pub(crate) fn usual_home() -> Option<PathBuf> {
    eframe::storage_dir("incertum")
}

fn application_icon() -> Option<egui::IconData> {
    const SIDE: u32 = 128;
    let tree =
        Tree::from_str(include_str!("../../assets/incertum.svg"), &Default::default(), &Default::default()).ok()?;
    let (mut pixmap, scale) = (Pixmap::new(SIDE, SIDE)?, SIDE as f32 / tree.size().width());
    resvg::render(&tree, Transform::from_scale(scale, scale), &mut pixmap.as_mut());
    Some(egui::IconData { rgba: pixmap.take_demultiplied(), width: SIDE, height: SIDE })
}
