//! A marker's figures, order and rules in words.

use clap::ValueEnum;

use crate::model::{Job, MM_IN_A_YARD, Marker, MaterialChoice, OrderLine, Price, trimmed};

/// A name and its value.
pub(crate) type Row = (String, String);

/// The job's name, and its material if one is chosen.
pub(crate) fn style(job: &Job) -> String {
    match &job.order.material {
        MaterialChoice::Only(material) => format!("{}, material {material}", job.name),
        _ => job.name.clone(),
    }
}

/// The sizes, the efficiency, and the fabric and its cost in all and for each garment.
pub(crate) fn figures(job: &Job, marker: &Marker) -> Vec<Row> {
    let (efficiency, length_mm) = (100.0 * marker.efficiency(job), marker.length * job.unit.in_mm());
    let garments = garments(job);
    let cloth = |mm: f64| format!("{:.3} m ({:.3} yd)", mm / 1000.0, mm / MM_IN_A_YARD);
    let mut rows = vec![
        ("Width", job.unit.show(job.fabric.width) + if job.fabric.folded { ", folded" } else { "" }),
        ("Length", cloth(length_mm)),
        ("Efficiency", format!("{efficiency:.2}%")),
        ("Waste", format!("{:.2}%", (100.0 - efficiency).max(0.0))),
        ("Pieces", marker.placements.len().to_string()),
        ("Garments", garments.to_string()),
        ("Fabric per garment", cloth(length_mm / garments as f64)),
    ];
    if let Some(price) = job.fabric.price {
        let rate = match price {
            Price::PerMetre(amount) => format!("{amount:.2} a metre"),
            Price::PerYard(amount) => format!("{amount:.2} a yard"),
        };
        let cost = price.of(length_mm);
        rows.extend([
            ("Price", rate),
            ("Cost of one ply", format!("{cost:.2}")),
            ("Cost per garment", format!("{:.2}", cost / garments as f64)),
        ]);
    }
    named(rows)
}

/// The garments of each size that have a piece on this marker.
pub(crate) fn order(job: &Job) -> Vec<Row> {
    let several_files = job.order.lines.iter().any(|line| line.file != job.order.lines[0].file);
    let row = |line: &OrderLine| {
        let size = line.size.as_ref().map_or_else(|| "No size".to_owned(), |size| format!("Size {size}"));
        let pieces: u64 = job.pieces.iter().filter(|piece| line.covers(piece)).map(|piece| job.copies_of(piece)).sum();
        let counts = format!("{} x {} pieces", line.garments, pieces / u64::from(line.garments));
        (if several_files { format!("{}: {size}", line.file) } else { size }, counts)
    };
    ordered_lines(job).map(row).collect()
}

/// The gap, and each other rule of the fabric that is set.
pub(crate) fn rules(job: &Job) -> Vec<Row> {
    let (fabric, show) = (&job.fabric, |length: f64| job.unit.show(length));
    let direction =
        fabric.turns.direction.and_then(|direction| Some(direction.to_possible_value()?.get_name().to_owned()));
    let direction = job.rotations.as_ref().map(ToString::to_string).or(direction);
    let repeat = |repeat: crate::model::Repeat| format!("{} from {}", show(repeat.period), show(repeat.offset));
    let percent = |share: f64| (share != 0.0).then(|| format!("{}%", trimmed(100.0 * share, 2)));
    let count = |count: usize| (count > 0).then(|| count.to_string());
    let own_rules = job.pieces.iter().filter(|piece| job.copies_of(piece) > 0 && piece.rules != Default::default());
    let rows = [
        ("Gap", Some(show(fabric.gap))),
        ("Direction", direction),
        ("Flipping", fabric.turns.flip.map(|flip| if flip { "allowed" } else { "not allowed" }.to_owned())),
        ("Tilt", fabric.turns.tilt_deg.map(|tilt| format!("{} degrees", trimmed(tilt, 2)))),
        ("Selvedge", (fabric.selvedge > 0.0).then(|| show(fabric.selvedge))),
        ("End allowance", (fabric.end_allowance > 0.0).then(|| show(fabric.end_allowance))),
        ("Shrinkage in length", percent(fabric.shrinkage.x)),
        ("Shrinkage in width", percent(fabric.shrinkage.y)),
        ("Repeat along", fabric.repeat_along.map(repeat)),
        ("Repeat across", fabric.repeat_across.map(repeat)),
        ("Flaws", count(fabric.flaws.len())),
        ("Greatest length", fabric.greatest_length.map(show)),
        ("Pieces with rules of their own", count(own_rules.count())),
    ];
    named(rows.into_iter().filter_map(|(name, value)| Some((name, value?))))
}

/// A file's pieces with no size are part of its sized garments, if it has any.
fn garments(job: &Job) -> u64 {
    let is_graded = |file: &str| ordered_lines(job).any(|line| line.file == file && line.size.is_some());
    let counted = ordered_lines(job).filter(|line| line.size.is_some() || !is_graded(&line.file));
    counted.map(|line| u64::from(line.garments)).sum()
}

fn ordered_lines(job: &Job) -> impl Iterator<Item = &OrderLine> {
    job.order.lines.iter().filter(|line| job.pieces.iter().any(|piece| line.covers(piece) && job.copies_of(piece) > 0))
}

fn named(rows: impl IntoIterator<Item = (&'static str, String)>) -> Vec<Row> {
    rows.into_iter().map(|(name, value)| (name.to_owned(), value)).collect()
}
