//! A marker's figures, order and rules in words.

use crate::model::{FabricRule, Job, MM_IN_A_YARD, Marker, OrderLine, Spreading, StyleId, UsedSheet};

/// A name and its value.
pub(crate) type Row = (String, String);

/// The names of the job's styles, with its material if that has a name, and its lay if the fabric has an earlier one.
pub(crate) fn style(job: &Job) -> String {
    let material = job.fabric.title().map(|name| format!(", material {name}"));
    let lay = job.lay_number.map(|lay| format!(", lay {}", lay.0));
    format!("{}{}{}", job.name, material.unwrap_or_default(), lay.unwrap_or_default())
}

/// What whoever cuts from it must know, though its marker is valid.
pub(crate) fn doubts(job: &Job, marker: &Marker) -> Vec<&'static str> {
    let has_half = job.pieces.iter().any(|piece| piece.fold_missing && job.copies_of(piece) > 0);
    let doubts = [
        (!job.lost.is_empty(), "INCOMPLETE: pieces of the pattern are missing"),
        (has_half, "CHECK: pieces labelled on fold are laid as halves"),
        (job.fabric.overridden_direction().is_some(), "CHECK: rotations override the fabric's direction"),
        (!job.wrong_hands(marker).is_empty(), "CHECK: the lay does not cut the left and right pieces that are ordered"),
        (!job.questions.is_empty(), "CHECK: questions about the pattern are open"),
    ];
    doubts.into_iter().filter_map(|(holds, doubt)| holds.then_some(doubt)).collect()
}

/// The sizes, the efficiency, and the fabric and its cost in all and for each garment.
pub(crate) fn figures(job: &Job, marker: &Marker) -> Vec<Row> {
    if !job.fabric.stock.is_empty() {
        return stock_figures(job, marker);
    }
    let (efficiency, length_mm) = (100.0 * marker.efficiency(job), marker.roll_length(job) * job.unit.in_mm());
    let garments = garments(job);
    let cloth = |mm: f64| format!("{:.3} m ({:.3} yd)", mm / 1000.0, mm / MM_IN_A_YARD);
    let assumed = if job.fabric.width_assumed { " (assumed)" } else { "" };
    let spreading = job.fabric.spreading;
    let spread = if spreading == Spreading::FaceUp { String::new() } else { format!(", {}", spreading.in_words()) };
    let mut rows = vec![
        ("Width", job.unit.show(job.fabric.width) + assumed + &spread),
        ("Length", cloth(length_mm)),
        ("Efficiency", format!("{efficiency:.2}%")),
        ("Waste", format!("{:.2}%", (100.0 - efficiency).max(0.0))),
        ("Pieces", marker.placements.len().to_string()),
        ("Garments", garments.to_string()),
        ("Fabric per garment", cloth(length_mm / garments as f64)),
    ];
    rows.extend(job.fabric.is_split_roll().then(|| ("Markers", marker.used_sheets(job).len().to_string())));
    if job.plies > 1 {
        let plies = f64::from(job.plies);
        rows.extend([("Plies", job.plies.to_string()), ("Fabric for all plies", cloth(length_mm * plies))]);
    }
    if let Some(price) = job.fabric.price {
        let (name, rate) = FabricRule::Price(Some(price)).described(job.unit);
        let cost = price.of(length_mm);
        rows.extend([
            (name, rate.unwrap_or_default()),
            ("Cost of one ply", format!("{cost:.2}")),
            ("Cost per garment", format!("{:.2}", cost / garments as f64)),
        ]);
    }
    named(rows)
}

fn stock_figures(job: &Job, marker: &Marker) -> Vec<Row> {
    let used = marker.used_sheets(job);
    let area = |area: f64| format!("{:.3} m²", area * (job.unit.in_mm() / 1000.0).powi(2));
    let mut rows = vec![
        ("Sheets", used.len().to_string()),
        ("Their area", area(used.iter().map(|it| it.sheet.area).sum())),
        ("Largest offcut", area(used.iter().map(UsedSheet::offcut_area).fold(0.0, f64::max))),
        ("Efficiency without it", format!("{:.2}%", 100.0 * marker.efficiency(job))),
        ("Pieces", marker.placements.len().to_string()),
        ("Garments", job.whole_garments(&marker.placements).0.to_string()),
    ];
    let plies = job.fabric.stack_height(job.plies);
    if plies > 1 {
        let sheets = used.len() as u64 * u64::from(plies);
        rows.extend([("Plies", plies.to_string()), ("Sheets for all plies", sheets.to_string())]);
    }
    let cost: Option<f64> = used.iter().map(|it| job.fabric.sheet_in_stock(it.sheet.id)?.cost).sum();
    rows.extend(cost.map(|cost| ("Cost of one ply", format!("{cost:.2}"))));
    named(rows)
}

/// The garments of each size that have a piece on this marker.
pub(crate) fn order(job: &Job) -> Vec<Row> {
    let several_files = job.pieces.iter().any(|piece| piece.style != job.pieces[0].style);
    let row = |line: &OrderLine| {
        let own = || job.pieces.iter().filter(|piece| line.covers(piece));
        let file = own().next().filter(|_| several_files).map_or(String::new(), |piece| format!("{}: ", piece.file));
        let size = line.size.as_ref().map_or_else(|| "No size".to_owned(), |size| format!("Size {size}"));
        let pieces: u64 = own().map(|piece| job.quantity_of(piece).total()).sum();
        (file + &size, format!("{} x {pieces} pieces", line.garments))
    };
    ordered_lines(job).map(row).collect()
}

/// The gap, and each other rule that is set. The [`figures`] have the width, the price and the sheets.
pub(crate) fn rules(job: &Job) -> Vec<Row> {
    let is_figure =
        |rule: &FabricRule| matches!(rule, FabricRule::Width(_) | FabricRule::Price(_) | FabricRule::Stock(_));
    let of_fabric = job.fabric.rules().into_iter().filter(|rule| !is_figure(rule)).map(|rule| rule.described(job.unit));
    let ruled = job.pieces.iter().filter(|piece| job.copies_of(piece) > 0 && piece.rules != Default::default()).count();
    let of_pieces = ("Pieces with rules of their own", (ruled > 0).then(|| ruled.to_string()));
    named(of_fabric.chain([of_pieces]).filter_map(|(name, value)| Some((name, value?))))
}

/// A style's pieces with no size are part of its sized garments, if it has any.
pub(crate) fn garments(job: &Job) -> u64 {
    let is_graded = |style: StyleId| ordered_lines(job).any(|line| line.style == style && line.size.is_some());
    let counted = ordered_lines(job).filter(|line| line.size.is_some() || !is_graded(line.style));
    counted.map(|line| u64::from(line.garments)).sum()
}

/// Of each garment of a planned lay, as the labels on its marker number them.
pub(super) fn bundle_numbers(job: &Job) -> Vec<u64> {
    let is_graded = |style: StyleId| job.order.lines.iter().any(|line| line.style == style && line.size.is_some());
    let (mut numbers, mut earlier) = (Vec::new(), 0);
    for line in &job.order.lines {
        if line.size.is_some() || !is_graded(line.style) {
            numbers.extend(earlier + 1..=earlier + u64::from(line.garments));
        }
        earlier += u64::from(line.garments);
    }
    numbers
}

fn ordered_lines(job: &Job) -> impl Iterator<Item = &OrderLine> {
    job.order.lines.iter().filter(|line| job.pieces.iter().any(|piece| line.covers(piece) && job.copies_of(piece) > 0))
}

fn named(rows: impl IntoIterator<Item = (&'static str, String)>) -> Vec<Row> {
    rows.into_iter().map(|(name, value)| (name.to_owned(), value)).collect()
}
