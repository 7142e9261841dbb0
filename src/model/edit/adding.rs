//! Brings the styles of further files into a project.

use std::sync::Arc;

use super::fabrics::{add_lay, provide_for_materials, take_stated};
use super::pieces::next_piece_id;
use crate::model::ids::next_number;
use crate::model::{
    Error, ErrorKind, Fabric, Material, PieceId, Project, Reading, StyleId, Unit, Warning, WarningKind,
};

/// The fabrics that are there keep their rules, and the lays their markers.
pub(super) fn add_styles(project: &mut Project, readings: Vec<Reading>) -> Result<Vec<Warning>, Error> {
    let Some(first) = readings.first() else {
        return Err(ErrorKind::BadValue.error("no file was given", "Name at least one pattern file"));
    };
    let is_new_project = project.styles.is_empty();
    if is_new_project {
        project.unit = if readings.iter().all(|reading| reading.unit == first.unit) { first.unit } else { Unit::Mm };
    }
    let is_one_lay = is_new_project && readings.iter().all(|reading| reading.is_one_lay);
    let keeps_marker = is_new_project && readings.len() == 1;

    let (mut added, mut marker) = (Vec::new(), None);
    for mut reading in readings {
        let id = StyleId(next_number(project.styles.iter().map(|style| style.id.0), 0));
        let first_piece = next_piece_id(project);
        reading.convert_to(project.unit)?;
        reading.renumber(id, |number| PieceId(first_piece.0 + number.0));
        reading.name_file(&free_file_name(project, &reading.style.file));
        marker = reading.marker.filter(|_| keeps_marker);
        project.order.lines.extend(reading.order.lines);
        project.styles.push(Arc::new(reading.style));
        added.push(id);
    }
    if is_one_lay && project.materials().len() > 1 {
        add_lay(project, &Material::All);
    }
    provide_for_materials(project);
    if let Some(marker) = marker
        && let Some(lay) = project.lays.first_mut()
    {
        lay.marker = Some(Arc::new(marker));
    }

    let unit = project.unit;
    let is_untouched = |fabric: &Fabric| *fabric == Fabric::assumed(fabric.id, fabric.material.clone(), unit);
    let warnings = take_stated(project, &added, is_untouched);
    keep_with_styles(project, &warnings);
    Ok(warnings.into_iter().chain(unnamed_warning(project, &added)).collect())
}

/// Messages name a style by its file, so two files of one name must be told apart.
pub(super) fn free_file_name(project: &Project, name: &str) -> String {
    let numbered = (2..).map(|number| format!("{name} ({number})"));
    let is_free = |candidate: &String| project.styles.iter().all(|style| style.file != *candidate);
    std::iter::once(name.to_owned()).chain(numbered).find(is_free).unwrap_or_default()
}

fn keep_with_styles(project: &mut Project, warnings: &[Warning]) {
    for warning in warnings {
        if let Some(style) = project.styles.iter_mut().find(|style| Some(&style.file) == warning.file.as_ref()) {
            Arc::make_mut(style).warnings.push(Warning { file: None, ..warning.clone() });
        }
    }
}

fn unnamed_warning(project: &Project, added: &[StyleId]) -> Option<Warning> {
    let mut styles = project.styles.iter().filter(|style| added.contains(&style.id));
    let style = styles.find(|style| style.materials().contains(&Material::Unnamed))?;
    let is_apart = project.materials().len() > 1 && project.lays_of(&Material::Unnamed).next().is_some();
    let text = "its pieces that name no material are on a lay of their own, until you give them one";
    is_apart.then(|| WarningKind::Changed.warning(text).in_file(&style.file))
}
