//! The preview's controls for the pages of a PDF that make one sheet.

use egui::{DragValue, Grid, TextEdit, Ui};

use super::import::{Found, Import, Origin};
use crate::gui::theme::palette;
use crate::gui::widgets::{section_ui, small};
use crate::model::{Choice, ImportOptions, Location, QuestionKind, Tiles};

pub(super) fn tiles_ui(ui: &mut Ui, import: &mut Import, found: Option<&Found>) {
    let styles = || found.into_iter().flat_map(|found| &found.files).map(|file| &file.reading.style);
    let questions = styles().flat_map(|style| &style.questions);
    let proposed = questions.filter_map(|question| question.answers.first()).find_map(|answer| match &answer.choice {
        Choice::Tiles(tiles) => Some(tiles.clone()),
        _ => None,
    });
    let used = import.options.tiles.clone().or(proposed);
    if used.is_none() && !names_pdf(&import.origin) && !styles().any(|style| is_pdf(&style.file)) {
        return;
    }
    section_ui(ui, "Pages", |_| ());
    let mut is_tiled = used.is_some();
    let toggle = ui.checkbox(&mut is_tiled, "Join pages as tiles");
    if toggle.on_hover_text("Otherwise each page is a sheet of its own.").changed() {
        let put_aside = ui.scope_id().with("tiles put aside");
        let earlier = ui.data(|data| data.get_temp(put_aside));
        ui.data_mut(|data| used.clone().map(|tiles| data.insert_temp(put_aside, tiles)));
        let first_page = || Tiles { pages: vec![1], columns: 1, overlap_mm: [0.0; 2] };
        return set_tiles(&mut import.options, is_tiled.then(|| earlier.unwrap_or_else(first_page)));
    }
    let Some(used) = used else { return };
    let mut tiles = used.clone();
    Grid::new("tiles").num_columns(2).show(ui, |ui| fields_ui(ui, &mut tiles));
    ui.label(small(ui, "Row by row from the top left; 0 leaves a place empty."));
    if tiles != used {
        set_tiles(&mut import.options, Some(tiles));
    }
}

fn set_tiles(options: &mut ImportOptions, tiles: Option<Tiles>) {
    if tiles.is_none() {
        options.choose(QuestionKind::Tiles, &Choice::Word(Tiles::SEPARATE.to_owned()));
    }
    options.tiles = tiles;
}

fn fields_ui(ui: &mut Ui, tiles: &mut Tiles) {
    ui.label("Pages");
    pages_ui(ui, &mut tiles.pages);
    ui.end_row();
    ui.label("Columns");
    let columns = DragValue::new(&mut tiles.columns).range(1..=Tiles::MOST).speed(0.05).update_while_editing(false);
    ui.add(columns).accessible_name("Columns of tiles");
    ui.end_row();
    for (title, overlap) in ["Overlap across", "Overlap down"].into_iter().zip(&mut tiles.overlap_mm) {
        ui.label(title).on_hover_text("How far a page lies over the next, margins included");
        let field = DragValue::new(overlap).speed(0.1).max_decimals(3).suffix(" mm").update_while_editing(false);
        ui.add(field).accessible_name(format!("{title} tiles"));
        ui.end_row();
    }
}

/// The list is taken when the field is left, so that half of one is not read.
fn pages_ui(ui: &mut Ui, pages: &mut Vec<u32>) {
    let id = ui.scope_id().with("typed pages");
    let mut text = ui.data(|data| data.get_temp(id)).unwrap_or_else(|| Tiles::pages_text(pages));
    let colour = Tiles::pages_from(&text).is_err().then(|| palette(ui).bad);
    let field = TextEdit::singleline(&mut text).desired_width(160.0).text_color_opt(colour);
    let field = ui.add(field).accessible_name("Pages that are tiles");
    if field.lost_focus()
        && let Ok(typed) = Tiles::pages_from(&text)
    {
        *pages = typed;
    }
    let is_typing = field.has_focus();
    ui.data_mut(|data| match is_typing {
        true => drop(data.insert_temp(id, text)),
        false => data.remove::<String>(id),
    });
}

fn names_pdf(origin: &Origin) -> bool {
    match origin {
        Origin::Files(paths) => paths.iter().any(|path| is_pdf(&path.to_string_lossy())),
        Origin::Again(_, Location::File { path, .. }) => is_pdf(&path.to_string_lossy()),
        _ => false,
    }
}

fn is_pdf(file_name: &str) -> bool {
    file_name.to_lowercase().ends_with(".pdf")
}
