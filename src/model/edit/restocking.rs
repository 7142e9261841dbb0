//! Sets a fabric's rule. Where that moves the sheets in their row, the pieces on them go along.

use std::sync::Arc;

use crate::model::{
    Error, FabricId, FabricRule, Job, LaidSheet, Lay, Marker, Placement, Project, SheetId, Warning, WarningKind,
    sheet_at,
};

pub(super) fn set_rule(project: &mut Project, id: FabricId, rule: FabricRule) -> Result<Vec<Warning>, Error> {
    let before = project.fabric_mut(id)?.clone();
    project.fabric_mut(id)?.set(rule)?;
    let now = project.fabric_mut(id)?.clone();
    // Between a roll and sheets the pieces stay where they are, so that going back restores the marker.
    if !before.is_in_sheets() || now.sheet_kinds().is_empty() || before.is_split_roll() != now.is_split_roll() {
        return Ok(Vec::new());
    }
    let (job, mut stranded) = (Job { fabric: before, ..project.job_for_drawing() }, 0);
    for Lay { pins, marker, .. } in project.lays.iter_mut().filter(|lay| lay.fabric == id) {
        let (named, length) = marker.as_ref().map_or((Vec::new(), 0.0), |it| (it.sheets.clone(), it.length));
        let middle = |placed: &Placement| job.find_piece(placed.copy.piece).map(|_| job.taken_by(placed).centre().x);
        let old_row = job.fabric.sheets_to(&named, pins.iter().filter_map(middle).fold(length, f64::max), 0);
        let ids: Vec<SheetId> = old_row.iter().map(|sheet| sheet.id).collect();
        let new_row = successors(&old_row, now.sheet_row(&ids));
        // A piece may have been dragged onto a spare sheet, whose place in the row the new stock could change.
        let stays =
            |(old, new): (&LaidSheet, &Option<LaidSheet>)| new.as_ref().is_some_and(|new| new.shift == old.shift);
        if named.len() >= old_row.len() && old_row.iter().zip(&new_row).all(stays) {
            continue;
        }
        let carried = |placed: &Placement| {
            let Some(index) = middle(placed).map(|x| sheet_at(&old_row, x)) else { return Some(*placed) };
            let by = new_row[index].as_ref()?.shift - old_row[index].shift;
            Some(Placement { pose: placed.pose.shifted(by), ..*placed })
        };
        *pins = pins.iter().filter_map(carried).collect();
        if let Some(marker) = marker {
            let sheets = new_row.iter().flatten().map(|sheet| sheet.id).collect();
            let mut moved =
                Marker { sheets, ..marker.with_placements(marker.placements.iter().filter_map(carried).collect()) };
            let known = moved.placements.iter().filter(|placed| middle(placed).is_some());
            moved.length = known.map(|placed| job.taken_by(placed).max.x + now.end_allowance).fold(1e-6, f64::max);
            stranded += marker.placements.len() - moved.placements.len();
            *marker = Arc::new(moved);
        }
    }
    let text = format!("the pieces of a sheet that is no longer in stock wait in the tray ({stranded})");
    Ok(Vec::from_iter((stranded > 0).then(|| WarningKind::Changed.warning(text))))
}

/// For each old sheet, the same in the new row, which begins with those that are still in stock.
fn successors(old_row: &[LaidSheet], new_row: impl Iterator<Item = LaidSheet>) -> Vec<Option<LaidSheet>> {
    let mut new_row = new_row.peekable();
    old_row.iter().map(|old| new_row.next_if(|new| new.id == old.id)).collect()
}
