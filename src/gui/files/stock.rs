//! Reads stock and photographs of it, and writes the stock that a marker leaves.

use std::io::Cursor;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::ColorImage;
use image::{DynamicImage, ImageDecoder, ImageError, ImageReader};

use super::desk::{Desk, Outcome, Taken};
use super::saving::export_to;
use crate::export::stock_file;
use crate::gui::apply::edit;
use crate::gui::wording::{counted, file_name};
use crate::gui::workspace::Workspace;
use crate::import::{read_stock, read_whole};
use crate::model::{Edit, Error, ErrorKind, FabricId, FabricRule, LayId, Sheet, SheetId, Unit, WarningKind};

const LARGEST_PHOTO_BYTES: u64 = 100_000_000;
/// A larger photograph is scaled down to this side, or to what the graphics card takes.
const MOST_PHOTO_PIXELS: usize = 4096;
const SHRINKING: &str = "Save it at a smaller size";
const READING_PHOTO: &str = "Reading the photograph…";

pub(super) fn read_sheets(
    desk: &mut Desk,
    fabric: FabricId,
    drawn_in: Option<Unit>,
    paths: Vec<PathBuf>,
    workspace: &mut Workspace,
) {
    let (unit, generation) = (workspace.project().unit, desk.generation);
    workspace.stocktaking.remarks.clear();
    for path in paths {
        desk.tasks.spawn("Reading…", move || {
            let taken =
                read_stock(&path, unit, drawn_in).map(|(sheets, notes)| Taken::Sheets(fabric, path, sheets, notes));
            Ok(Outcome::StockRead { taken: Box::new(taken), generation })
        });
    }
}

pub(super) fn read_photo(desk: &mut Desk, path: PathBuf, workspace: &mut Workspace) {
    let (side, generation) =
        (desk.context.input(|input| input.max_texture_side).min(MOST_PHOTO_PIXELS), desk.generation);
    workspace.stocktaking.remarks = vec![(WarningKind::Noted, READING_PHOTO.to_owned())];
    desk.tasks.spawn("Reading…", move || {
        Ok(Outcome::StockRead { taken: Box::new(photo(&path, side as u32).map(Taken::Photo)), generation })
    });
}

fn photo(path: &Path, longest_side: u32) -> Result<ColorImage, Error> {
    let bytes = read_whole(path, LARGEST_PHOTO_BYTES, SHRINKING)?;
    let decode = || -> Result<DynamicImage, ImageError> {
        let mut decoder = ImageReader::new(Cursor::new(&bytes)).with_guessed_format()?.into_decoder()?;
        image::Limits::default().reserve(decoder.total_bytes())?;
        // A camera that is held upright only notes that in the file.
        let orientation = decoder.orientation()?;
        let mut picture = DynamicImage::from_decoder(decoder)?;
        picture.apply_orientation(orientation);
        Ok(picture)
    };
    let mut picture = decode().map_err(|cause| {
        let error = match cause {
            ImageError::Limits(_) => ErrorKind::TooLarge.error("the picture has too many pixels", SHRINKING),
            _ => {
                ErrorKind::BadInput.error(format!("it cannot be read as a picture: {cause}"), "Save it as JPEG or PNG")
            }
        };
        error.in_file(file_name(path))
    })?;
    if picture.width().max(picture.height()) > longest_side {
        picture = picture.thumbnail(longest_side, longest_side);
    }
    let size = [picture.width(), picture.height()].map(|side| side as usize);
    Ok(ColorImage::from_rgba_unmultiplied(size, &picture.into_rgba8()))
}

pub(super) fn take(taken: Result<Taken, Error>, workspace: &mut Workspace) {
    let wording = workspace.wording();
    workspace.stocktaking.remarks.retain(|(_, text)| text != READING_PHOTO);
    match taken {
        Err(error) => workspace.stocktaking.remarks.push((WarningKind::PieceLost, wording.error(&error))),
        Ok(Taken::Photo(photo)) => workspace.stocktaking.photo = Some(Arc::new(photo)),
        Ok(Taken::Sheets(fabric, path, sheets, warnings)) => {
            let Some(mut stock) = workspace.project().fabric(fabric).map(|own| own.stock.clone()) else { return };
            let news = format!("{} gave {}. Check their sizes.", file_name(&path), counted(sheets.len(), "outline"));
            let remarks = warnings.iter().map(|warning| (warning.kind, wording.warning(warning, false)));
            workspace.stocktaking.remarks.extend([(WarningKind::Noted, news)].into_iter().chain(remarks));
            for sheet in sheets {
                stock.push(Sheet { id: SheetId::after(&stock), ..sheet });
            }
            workspace.side_files.push(path);
            edit(workspace, vec![Edit::SetFabricRule(fabric, FabricRule::Stock(stock))]);
        }
    }
}

pub(super) fn write_offcuts(desk: &mut Desk, path: PathBuf, lay: LayId, workspace: &mut Workspace) {
    let project = Arc::clone(workspace.state().project());
    let Some(lay) = project.lay(lay).cloned() else { return };
    workspace.messages.warn(project.unnested_on_stock(&lay).as_slice(), workspace.wording());
    export_to(desk, vec![path], workspace, move || Ok(vec![stock_file(&project.stock_left(&lay)?, project.unit)]));
}
