//! Where an edit moves a lay's sheets in their row, the pieces on them go along.

use std::sync::Arc;

use crate::model::{
    Error, Fabric, FabricId, Job, LaidSheet, Lay, Marker, Placement, Project, SheetId, Warning, WarningKind, sheet_at,
};

/// Makes a change to the fabric, or to the plies of one of its lays.
pub(super) fn keeping_to_sheets(
    project: &mut Project,
    fabric: FabricId,
    change: impl FnOnce(&mut Project) -> Result<(), Error>,
) -> Result<Vec<Warning>, Error> {
    let of_each_lay = |project: &Project| {
        let lays = project.lays.iter().filter(|lay| lay.fabric == fabric);
        Vec::from_iter(lays.map(|lay| project.fabric_of(lay).as_spread(lay.plies())))
    };
    if !project.fabric_mut(fabric)?.is_in_sheets() {
        return change(project).map(|()| Vec::new());
    }
    let before = of_each_lay(project);
    change(project)?;
    let (now, mut job, mut stranded) = (of_each_lay(project), project.job_for_drawing(), 0);
    for ((lay, before), now) in project.lays.iter_mut().filter(|lay| lay.fabric == fabric).zip(before).zip(now) {
        // Between a roll and sheets, and with no sheet left, the pieces stay, so that going back restores the marker.
        if now.sheet_row(&[]).next().is_some() && before.is_split_roll() == now.is_split_roll() {
            job.fabric = before;
            stranded += carry(lay, &job, &now);
        }
    }
    let text =
        format!("the stock has too few sheets for the marker as it lay, so pieces went to the tray ({stranded})");
    Ok(Vec::from_iter((stranded > 0).then(|| WarningKind::Changed.warning(text))))
}

/// From the row of the job's fabric to that of `now`. Returns how many pieces have lost their sheet.
fn carry(Lay { pins, marker, .. }: &mut Lay, job: &Job, now: &Fabric) -> usize {
    let (named, length) = marker.as_ref().map_or((Vec::new(), 0.0), |it| (it.sheets.clone(), it.length));
    let middle = |placed: &Placement| job.find_piece(placed.copy.piece).map(|_| job.taken_by(placed).centre().x);
    let old_row = job.fabric.sheets_to(&named, pins.iter().filter_map(middle).fold(length, f64::max), 0);
    let ids: Vec<SheetId> = old_row.iter().map(|sheet| sheet.id).collect();
    let new_row = successors(&old_row, now.sheet_row(&ids));
    // A piece may have been dragged onto a spare sheet, whose place in the row the new stock could change.
    let stays = |(old, new): (&LaidSheet, &Option<LaidSheet>)| new.as_ref().is_some_and(|new| new.shift == old.shift);
    if named.len() >= old_row.len() && old_row.iter().zip(&new_row).all(stays) {
        return 0;
    }
    let carried = |placed: &Placement| {
        let Some(index) = middle(placed).map(|x| sheet_at(&old_row, x)) else { return Some(*placed) };
        let by = new_row[index].as_ref()?.shift - old_row[index].shift;
        Some(Placement { pose: placed.pose.shifted(by), ..*placed })
    };
    *pins = pins.iter().filter_map(carried).collect();
    let Some(marker) = marker else { return 0 };
    let sheets = new_row.iter().flatten().map(|sheet| sheet.id).collect();
    let mut moved = Marker { sheets, ..marker.with_placements(marker.placements.iter().filter_map(carried).collect()) };
    let known = moved.placements.iter().filter(|placed| middle(placed).is_some());
    moved.length = known.map(|placed| job.taken_by(placed).max.x + now.end_allowance).fold(1e-6, f64::max);
    let stranded = marker.placements.len() - moved.placements.len();
    *marker = Arc::new(moved);
    stranded
}

/// For each old sheet, the same in the new row, which begins with those that are still in stock.
fn successors(old_row: &[LaidSheet], new_row: impl Iterator<Item = LaidSheet>) -> Vec<Option<LaidSheet>> {
    let mut new_row = new_row.peekable();
    old_row.iter().map(|old| new_row.next_if(|new| new.id == old.id)).collect()
}
