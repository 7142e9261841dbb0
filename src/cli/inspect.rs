//! `incertum inspect`: what a file holds, and what was assumed in reading it.

use std::path::PathBuf;

use clap::Args;
use serde_json::{Value, json};

use super::input::ImportArguments;
use super::terminal::print;
use crate::geometry::Bounds;
use crate::import::{self, Loaded};
use crate::model::{Error, Job, Piece, trimmed};
use crate::project::{Project, project_among};

const EXAMPLES: &str = "\
Examples:
  incertum inspect shirt.dxf
  incertum inspect shirt.dxf --json";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// DXF, SVG, JSON or ESICUP XML files, or one .ron project
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Print JSON instead of a table
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    import: ImportArguments,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Error> {
    let loaded = match project_among(&arguments.files)? {
        Some(path) => Project::read(path).map(|project| Loaded { marker: project.marker, ..project.job.into() })?,
        None => import::read_files(&arguments.files, &arguments.import.options())?,
    };
    let report = if arguments.json { format!("{:#}", as_json(&loaded)) } else { as_text(&loaded) };
    print(report).map(drop)
}

fn as_json(Loaded { job, layers, skipped, .. }: &Loaded) -> Value {
    let rounded = |value: f64| (value * 1e4).round() / 1e4 + 0.0;
    let describe = |piece: &Piece| {
        json!({
            "name": piece.name,
            "size": piece.size,
            "material": piece.material,
            "quantity": [piece.quantity.as_drawn, piece.quantity.mirrored],
            "area_mm2": rounded(area_mm2(job, piece)),
            "grain_deg": piece.grain_deg().map(rounded),
            "unfolded": piece.unfolded,
            "notches": piece.marks.notches.len(),
            "holes": piece.holes.len() + piece.marks.cut_outs.len(),
        })
    };
    json!({
        "units": job.unit.symbol(),
        "units_assumed": job.unit_assumed,
        "warnings": job.warnings(),
        "pieces": job.pieces.iter().map(describe).collect::<Value>(),
        "layers": layers.iter().map(|it| json!({"name": it.name, "lines": it.lines, "chosen": it.chosen})).collect::<Value>(),
        "skipped": skipped.iter().map(|it| json!({"what": it.what, "count": it.count})).collect::<Value>(),
    })
}

fn area_mm2(job: &Job, piece: &Piece) -> f64 {
    piece.outline.area() * job.unit.in_mm().powi(2)
}

fn as_text(Loaded { job, layers, skipped, marker }: &Loaded) -> String {
    let assumed = if job.unit_assumed { " (the file's unit was assumed)" } else { "" };
    let mut lines = vec![format!("{}: lengths in {}{assumed}", job.name, job.unit), String::new()];
    let heading = ["Piece", "Size", "Material", "Quantity", "Length x width", "Area cm2", "Grain", "Marks"];
    let rows = job.pieces.iter().map(|piece| row(job, piece));
    lines.extend(table(&std::iter::once(heading.map(str::to_owned)).chain(rows).collect::<Vec<_>>()));
    lines.push(String::new());

    let mut list = |title: &str, entries: Vec<String>| {
        lines.extend((!entries.is_empty()).then(|| format!("{title}: {}", entries.join(", "))));
    };
    let sizes = job.order.lines.iter().filter_map(|line| Some(format!("{}={}", line.size.as_ref()?, line.garments)));
    list("Default order", sizes.collect());
    list("Materials", job.materials().into_iter().map(str::to_owned).collect());
    list("Fabric width", Vec::from_iter((!job.fabric.width_assumed).then(|| job.unit.show(job.fabric.width))));
    list("Gap", Vec::from_iter((job.fabric.gap > 0.0).then(|| job.unit.show(job.fabric.gap))));
    list("Marker length", marker.iter().map(|marker| job.unit.show(marker.length)).collect());
    let chosen = |chosen| if chosen { "" } else { ", not read" };
    list("Layers", layers.iter().map(|it| format!("{} ({}{})", it.name, it.lines, chosen(it.chosen))).collect());
    list("Skipped", skipped.iter().map(|it| format!("{} ({})", it.what, it.count)).collect());
    lines.extend(job.warnings().iter().map(|warning| format!("warning: {warning}")));
    lines.join("\n").trim_end().to_owned()
}

fn row(job: &Job, piece: &Piece) -> [String; 8] {
    let or_dash = |text: Option<String>| text.unwrap_or_else(|| "-".to_owned());
    let quantity = match (piece.quantity.as_drawn, piece.quantity.mirrored) {
        (as_drawn, 0) => as_drawn.to_string(),
        (as_drawn, mirrored) => format!("{as_drawn} + {mirrored} mirrored"),
    };
    let size = Bounds::of(piece.outline.posed(piece.on_grain(false))).size();
    let counts = [
        ("notches", piece.marks.notches.len()),
        ("drill holes", piece.marks.drill_holes.len()),
        ("inner lines", piece.marks.inner_lines.len()),
        ("cut-outs", piece.marks.cut_outs.len()),
        ("holes", piece.holes.len()),
    ];
    let counts = counts.iter().filter(|(_, count)| *count > 0).map(|(what, count)| format!("{what} {count}"));
    let marks: Vec<String> = piece.unfolded.then(|| "unfolded".to_owned()).into_iter().chain(counts).collect();
    [
        piece.name.clone(),
        or_dash(piece.size.clone()),
        or_dash(piece.material.clone()),
        quantity,
        format!("{} x {}", trimmed(size.x, 1), trimmed(size.y, 1)),
        trimmed(area_mm2(job, piece) / 100.0, 2),
        or_dash(piece.grain_deg().map(|angle| trimmed(angle, 1))),
        marks.join(", "),
    ]
}

fn table<const COLUMNS: usize>(rows: &[[String; COLUMNS]]) -> Vec<String> {
    /// One very long name must not pad every other row.
    const WIDEST_COLUMN: usize = 48;
    let widths: [usize; COLUMNS] =
        std::array::from_fn(|column| rows.iter().map(|row| cells(&row[column])).max().unwrap_or(0).min(WIDEST_COLUMN));
    let padded =
        |(text, width): (&String, usize)| format!("{text}{}", " ".repeat(width.saturating_sub(cells(text)) + 2));
    rows.iter().map(|row| row.iter().zip(widths).map(padded).collect::<String>().trim_end().to_owned()).collect()
}

/// The width of text on a terminal, where East Asian characters take two cells.
fn cells(text: &str) -> usize {
    let wide = |c: char| matches!(c, '\u{2e80}'..='\u{d7a3}' | '\u{ff01}'..='\u{ff60}');
    text.chars().map(|c| 1 + usize::from(wide(c))).sum()
}
