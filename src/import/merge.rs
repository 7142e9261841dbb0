//! Several files as one job.

use std::collections::HashSet;

use super::Loaded;
use crate::model::{Error, Job, MaterialChoice, Notice, Unit};

/// One file stays as it is. Several lose any marker, and are converted to millimetres if their units differ.
pub(crate) fn merge(mut files: Vec<Loaded>) -> Result<Loaded, Error> {
    if files.windows(2).any(|pair| pair[0].job.unit != pair[1].job.unit) {
        files.iter_mut().try_for_each(|file| convert(&mut file.job, Unit::Mm))?;
    }
    let mut names = HashSet::new();
    files.iter_mut().for_each(|file| rename_apart(&mut file.job, &mut names));

    let mut files = files.into_iter();
    let mut whole = files.next().ok_or_else(|| Error::new("no file was given", "Name at least one pattern file"))?;
    for file in files {
        whole.marker = None;
        absorb(&mut whole.job, file.job);
        whole.skipped.extend(file.skipped);
        for layer in file.layers {
            match whole.layers.iter_mut().find(|known| known.name == layer.name) {
                Some(known) => known.lines += layer.lines,
                None => whole.layers.push(layer),
            }
        }
    }
    let mut ids = HashSet::new();
    if !whole.job.pieces.iter().filter_map(|piece| piece.json_id).all(|id| ids.insert(id)) {
        whole.job.pieces.iter_mut().for_each(|piece| piece.json_id = None);
    }
    Ok(whole)
}

fn convert(job: &mut Job, unit: Unit) -> Result<(), Error> {
    if job.unit == unit {
        return Ok(());
    }
    let factor = job.unit.convert(1.0, unit);
    for piece in &mut job.pieces {
        *piece = piece.scaled(factor).map_err(|fault| piece.error(fault, "Check the file's unit"))?;
    }
    for fabric in std::iter::once(&mut job.fabric).chain(job.other_fabrics.values_mut()) {
        *fabric = fabric.scaled(factor)?;
    }
    job.pins.iter_mut().for_each(|pin| pin.pose.translation = pin.pose.translation * factor);
    job.unit = unit;
    Ok(())
}

/// The order counts garments by file name, so two files of one name must be told apart.
fn rename_apart(job: &mut Job, taken: &mut HashSet<String>) {
    let Some(name) = job.pieces.first().map(|piece| piece.file.clone()) else { return };
    let numbered = (2..).map(|number| format!("{name} ({number})"));
    let free = std::iter::once(name.clone()).chain(numbered).find(|name| !taken.contains(name)).unwrap_or_default();
    let of_pieces = job.pieces.iter_mut().map(|piece| &mut piece.file);
    let of_lines = job.order.lines.iter_mut().map(|line| &mut line.file);
    let of_notices = job.notices.iter_mut().filter_map(|notice| notice.file.as_mut());
    of_pieces.chain(of_lines).chain(of_notices).filter(|file| **file == name).for_each(|file| file.clone_from(&free));
    taken.extend(job.pieces.iter().map(|piece| piece.file.clone()));
}

fn absorb(whole: &mut Job, part: Job) {
    let unit = whole.unit;
    let differs = |first: f64, second: f64| (first - second).abs() > 1e-9 * first.max(second);
    let file = part.pieces.first().map(|piece| piece.file.clone());
    let mut conflict = |what: &str, own: f64, other: f64, used: f64| {
        let (own, other, used) = (unit.show(own), unit.show(other), unit.show(used));
        let text = format!("its {what} is {own}, but an earlier file's is {other}; {used} is used unless you set one");
        whole.notices.push(Notice { file: file.clone(), ..Notice::new(text) });
    };
    let fabric = &mut whole.fabric;
    if fabric.width_assumed {
        (fabric.width, fabric.width_assumed) = (part.fabric.width, part.fabric.width_assumed);
    } else if !part.fabric.width_assumed && differs(fabric.width, part.fabric.width) {
        conflict("fabric width", part.fabric.width, fabric.width, fabric.width);
    }
    if differs(fabric.gap, part.fabric.gap) {
        conflict("gap", part.fabric.gap, fabric.gap, fabric.gap.max(part.fabric.gap));
    }
    fabric.gap = fabric.gap.max(part.fabric.gap);

    if whole.order.material != part.order.material {
        whole.order.material = MaterialChoice::Unchosen;
    }
    whole.name = format!("{} + {}", whole.name, part.name);
    whole.unit_assumed |= part.unit_assumed;
    whole.pieces.extend(part.pieces);
    whole.order.lines.extend(part.order.lines);
    whole.notices.extend(part.notices);
}
