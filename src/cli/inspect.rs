//! `incertum inspect`: what a file holds, and what was assumed in reading it.

use std::path::PathBuf;

use clap::Args;
use serde_json::{Value, json};

use super::corrections::CorrectionArguments;
use super::input::ImportArguments;
use super::questions;
use super::table::table;
use super::terminal::print;
use super::wording::{headed, worded};
use crate::geometry::{Bounds, Outline, cross};
use crate::import::{Layer, Skipped, layers_of, read_files};
use crate::model::{Cut, Error, LayId, Piece, Project, Unit, Warning, trimmed};
use crate::project::{LayState, Saved, State, project_among};

const EXAMPLES: &str = "\
Examples:
  incertum inspect shirt.dxf
  incertum inspect shirt.dxf --json";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// DXF, SVG, PDF, HP-GL, cutter, JSON, ESICUP XML or zip files, or one .ron project
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Print JSON instead of a table
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    import: ImportArguments,

    #[command(flatten)]
    corrections: CorrectionArguments,
}

/// A project, with what only a fresh reading of its files tells.
struct Contents {
    state: State,
    last_lay: Option<LayId>,
    layers: Vec<Layer>,
    skipped: Vec<Skipped>,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Error> {
    let (mut layers, mut skipped) = (Vec::new(), Vec::new());
    let mut saved = if project_among(&arguments.files)?.is_some() {
        let mut saved = Saved::open(&arguments.files, &arguments.import.options())?;
        arguments.import.reload(&mut saved, &arguments.files)?;
        saved
    } else {
        let files = read_files(&arguments.files, &arguments.import.options())?;
        layers = layers_of(&files);
        skipped = files.iter().flat_map(|file| file.skipped.clone()).collect();
        Saved { project: Project::of(files.into_iter().map(|file| file.reading).collect())?, ..Saved::default() }
    };
    arguments.corrections.apply(&mut saved.project)?;
    let state = State::new(saved.project, saved.settings);
    let contents = Contents { state, last_lay: saved.last_lay, layers, skipped };
    let report = if arguments.json { format!("{:#}", as_json(&contents)) } else { as_text(&contents) };
    print(report).map(drop)
}

fn as_json(Contents { state, layers, skipped, .. }: &Contents) -> Value {
    let project = state.project();
    let rounded = |value: f64| (value * 1e4).round() / 1e4 + 0.0;
    let in_mm = |length: f64| rounded(project.unit.convert(length, Unit::Mm));
    let describe = |(piece, cut): (&Piece, &Cut)| {
        json!({
            "name": piece.name,
            "size": piece.size,
            "material": cut.material.name(),
            "quantity": [cut.quantity.as_drawn, cut.quantity.mirrored],
            "area_mm2": rounded(area_mm2(project.unit, piece)),
            "grain_deg": piece.grain_deg().map(rounded),
            "unfolded": piece.unfolded,
            "notches": piece.marks.notches.len(),
            "holes": piece.holes.len() + piece.marks.cut_outs.len(),
        })
    };
    let describe_lay = |lay: &LayState| {
        json!({
            "number": lay.id.0,
            "material": lay.job.fabric.material.word(),
            "width_mm": in_mm(lay.job.fabric.width),
            "width_assumed": lay.job.fabric.width_assumed,
            "plies": lay.job.plies,
            "copies": lay.job.copy_count(),
            "length_mm": lay.marker.as_ref().map(|checked| in_mm(checked.marker().roll_length(&lay.job))),
            "sheets": lay.marker.as_ref().filter(|_| lay.job.fabric.is_in_sheets()).map(|checked| checked.marker().used_sheets(&lay.job).len()),
            "valid": lay.marker.as_ref().map(|checked| checked.breach().is_none()),
        })
    };
    json!({
        "units": project.unit.symbol(),
        "units_assumed": is_unit_assumed(project),
        "warnings": warnings(project).iter().map(worded).collect::<Value>(),
        "questions": project.questions().map(|(style, question)| questions::as_json(style, &question)).collect::<Value>(),
        "pieces": cuts(project).map(describe).collect::<Value>(),
        "lays": state.lays().iter().map(describe_lay).collect::<Value>(),
        "layers": layers.iter().map(|it| json!({"name": it.name, "lines": it.lines, "chosen": it.chosen})).collect::<Value>(),
        "skipped": skipped.iter().map(|it| json!({"what": it.what, "count": it.count})).collect::<Value>(),
    })
}

fn cuts(project: &Project) -> impl Iterator<Item = (&Piece, &Cut)> {
    project.pieces().flat_map(|piece| piece.cuts.iter().map(move |cut| (piece, cut)))
}

fn is_unit_assumed(project: &Project) -> bool {
    project.styles.iter().any(|style| style.unit_assumed)
}

fn warnings(project: &Project) -> Vec<Warning> {
    let of_fabrics = project.fabrics.iter().filter_map(|fabric| fabric.overridden_direction());
    project.warnings_for(|_| true).into_iter().chain(of_fabrics).chain(project.miscount_warnings()).collect()
}

/// An opening that the fold runs through is part of the half's cut line, so its area is not inside that.
fn area_mm2(unit: Unit, piece: &Piece) -> f64 {
    let is_on_fold = |hole: &&Outline| {
        piece.marks.fold.is_some_and(|fold| {
            let sides = || hole.points().iter().map(|&at| cross(fold.to - fold.from, at - fold.from));
            sides().any(|side| side > 0.0) && sides().any(|side| side < 0.0)
        })
    };
    let openings: f64 = piece.holes.iter().filter(is_on_fold).map(Outline::area).sum();
    (piece.outline.area() - openings) * unit.in_mm().powi(2)
}

fn as_text(Contents { state, last_lay, layers, skipped }: &Contents) -> String {
    let (project, unit) = (state.project(), state.project().unit);
    let assumed = if is_unit_assumed(project) { " (the file's unit was assumed)" } else { "" };
    let mut lines = vec![format!("{}: lengths in {unit}{assumed}", project.name()), String::new()];
    let heading = ["Piece", "Size", "Material", "Quantity", "Length x width", "Area cm2", "Grain", "Marks"];
    lines.extend(table(heading, cuts(project).map(|(piece, cut)| row(unit, piece, cut))));
    lines.push(String::new());
    if state.lays().len() > 1 {
        lines
            .extend(table(["Lay", "Material", "Width", "Pieces", "Plies", "Marker"], state.lays().iter().map(lay_row)));
        lines.push(String::new());
    }

    let mut list = |title: &str, entries: Vec<String>| {
        lines.extend((!entries.is_empty()).then(|| format!("{title}: {}", entries.join(", "))));
    };
    let order = project.current_order().lines;
    for style in &project.styles {
        let own = order.iter().filter(|line| line.style == style.id);
        let of_file = if project.styles.len() > 1 { format!(" of {}", style.file) } else { String::new() };
        let sizes = own.filter_map(|line| Some(format!("{}={}", line.size.as_ref()?, line.garments)));
        list(&format!("Default order{of_file}"), sizes.collect());
    }
    list("Materials", project.materials().iter().filter_map(|material| material.name().map(str::to_owned)).collect());
    let only_lay = if let [only] = state.lays() { Some(only) } else { None };
    if let Some(lay) = only_lay.or_else(|| state.lay((*last_lay)?)) {
        let fabric = &lay.job.fabric;
        list("Last lay", Vec::from_iter(only_lay.is_none().then(|| lay.id.0.to_string())));
        list("Fabric width", Vec::from_iter((!fabric.width_assumed).then(|| unit.show(fabric.width))));
        list("Gap", Vec::from_iter((fabric.gap > 0.0).then(|| unit.show(fabric.gap))));
        list("Marker length", Vec::from_iter(marker_words(lay)));
    }
    let chosen = |chosen| if chosen { "" } else { ", not read" };
    list("Layers", layers.iter().map(|it| format!("{} ({}{})", it.name, it.lines, chosen(it.chosen))).collect());
    list("Skipped", skipped.iter().map(|it| format!("{} ({})", it.what, it.count)).collect());
    lines.extend(warnings(project).iter().map(headed));
    lines.extend(project.questions().flat_map(|(style, question)| questions::as_lines(style, &question)));
    lines.join("\n").trim_end().to_owned()
}

fn lay_row(lay: &LayState) -> [String; 6] {
    let (job, fabric) = (&lay.job, &lay.job.fabric);
    [
        lay.id.0.to_string(),
        fabric.material.word().to_owned(),
        job.unit.show(fabric.width) + if fabric.width_assumed { " (assumed)" } else { "" },
        job.copy_count().to_string(),
        job.plies.to_string(),
        marker_words(lay).unwrap_or_else(|| "-".to_owned()),
    ]
}

fn marker_words(lay: &LayState) -> Option<String> {
    let checked = lay.marker.as_ref()?;
    let fault = checked.breach().map_or(String::new(), |breach| format!(" (not valid: {breach})"));
    Some(checked.marker().extent(&lay.job, |length| lay.job.unit.show(length)) + &fault)
}

fn row(unit: Unit, piece: &Piece, cut: &Cut) -> [String; 8] {
    let or_dash = |text: Option<String>| text.unwrap_or_else(|| "-".to_owned());
    let quantity = match (cut.quantity.as_drawn, cut.quantity.mirrored) {
        (as_drawn, 0) => as_drawn.to_string(),
        (as_drawn, mirrored) => format!("{as_drawn} + {mirrored} mirrored"),
    };
    let size = Bounds::of(piece.outline.posed(piece.on_grain(false))).size();
    let counts = [
        ("notches", piece.marks.notches.len()),
        ("drill holes", piece.marks.drill_holes.len()),
        ("inner lines", piece.marks.inner_lines.len()),
        ("cut-outs", piece.marks.cut_outs.len()),
        ("open cuts", piece.marks.open_cuts.len()),
        ("holes", piece.holes.len()),
    ];
    let counts = counts.iter().filter(|(_, count)| *count > 0).map(|(what, count)| format!("{what} {count}"));
    let marks: Vec<String> = piece.unfolded.then(|| "unfolded".to_owned()).into_iter().chain(counts).collect();
    [
        piece.name.clone(),
        or_dash(piece.size.clone()),
        or_dash(cut.material.name().map(str::to_owned)),
        quantity,
        format!("{} x {}", trimmed(size.x, 1), trimmed(size.y, 1)),
        trimmed(area_mm2(unit, piece) / 100.0, 2),
        or_dash(piece.grain_deg().map(|angle| trimmed(angle, 1))),
        marks.join(", "),
    ]
}
