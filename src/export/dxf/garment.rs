//! AAMA and ASTM D6673 files as garment CAD writes them: an empty header, no tables, numbered layers, and a block for
//! each copy under a name and size of its own.

use std::collections::{HashMap, HashSet};

use super::groups::{Groups, escaped};
use crate::export::date::Date;
use crate::export::drawing::{Drawing, DrawnPiece};
use crate::export::layers::{Layer, Line};
use crate::export::notch::DrawnNotch;
use crate::geometry::{Point, add_corner, cross, dot, norm, point};
use crate::model::{NotchKind, distinct};

/// Garment CAD draws a smooth curve through curve points. A corner is one only if that curve then stays this near.
const CURVE_TOLERANCE_MM: f64 = 0.25;
const SHARPEST_CURVE_POINT_DEG: f64 = 20.0;
/// A notch this near to an edge lies on it.
const ON_EDGE_MM: f64 = 0.01;
/// Readers file every block under a size.
const NO_SIZE: &str = "ONE";
const LINE_PITCH_MM: f64 = 4.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::export) enum Standard {
    Aama,
    Astm,
}

pub(in crate::export) fn write(drawing: &Drawing, standard: Standard) -> String {
    let mut file = Groups::default();
    file.put(0, "SECTION").put(2, "HEADER").put(0, "ENDSEC").put(0, "SECTION").put(2, "BLOCKS");
    let block_name = |copy: usize| format!("{}_{}", block_word(&drawing.pieces[copy].piece.title()), copy + 1);
    for (copy, (piece, name)) in drawing.pieces.iter().zip(piece_names(&drawing.pieces)).enumerate() {
        file.entity("BLOCK", "0").put(2, block_name(copy)).put(70, 64).place(10, Point::zero());
        write_piece(&mut file, piece, &name, standard);
        file.put(0, "ENDBLK");
    }
    file.put(0, "ENDSEC").put(0, "SECTION").put(2, "ENTITIES");
    for (line, text) in style_text(drawing, standard).iter().enumerate() {
        write_text(&mut file, "1", point(0.0, LINE_PITCH_MM * line as f64), text);
    }
    for label in &drawing.header_labels {
        write_text(&mut file, "15", label.centre, &label.text);
    }
    for copy in 0..drawing.pieces.len() {
        file.entity("INSERT", "1").put(2, block_name(copy)).place(10, Point::zero());
    }
    file.put(0, "ENDSEC").put(0, "EOF");
    file.0
}

fn size_of<'a>(drawn: &DrawnPiece<'a>) -> &'a str {
    drawn.piece.size.as_deref().unwrap_or(NO_SIZE)
}

/// Readers keep one block for each name and size, in any letter case, so further copies are numbered.
fn piece_names(pieces: &[DrawnPiece]) -> Vec<String> {
    let key = |name: &str, drawn: &DrawnPiece| (name.to_uppercase(), size_of(drawn).to_uppercase());
    let (mut taken, mut counts) = (HashSet::new(), HashMap::new());
    let name = |drawn: &DrawnPiece| {
        // A text is cut off at its end, where the number is.
        let own = String::from_iter(drawn.piece.name.chars().take(32));
        let count = counts.entry(key(&own, drawn)).or_insert(0);
        loop {
            *count += 1;
            let name = if *count == 1 { own.clone() } else { format!("{own}-{count}") };
            if taken.insert(key(&name, drawn)) {
                return name;
            }
        }
    };
    pieces.iter().map(name).collect()
}

fn block_word(title: &str) -> String {
    title.chars().take(24).map(|it| if it.is_ascii_alphanumeric() { it.to_ascii_uppercase() } else { '-' }).collect()
}

fn style_text(drawing: &Drawing, standard: Standard) -> Vec<String> {
    let (Date { day, hour, minute }, version) = (Date::now(), env!("CARGO_PKG_VERSION"));
    let sizes = || drawing.pieces.iter().map(size_of);
    // The size with the most copies has a block under the most names.
    let sample = distinct(sizes()).into_iter().max_by_key(|&size| sizes().filter(|&own| own == size).count());
    let mut lines = vec![
        format!("Style Name: {}", drawing.style),
        format!("Creation Date: {day}"),
        format!("Creation Time: {hour:02}:{minute:02}"),
        format!("Sample Size: {}", sample.unwrap_or(NO_SIZE)),
        "Units: METRIC".to_owned(),
    ];
    lines.extend(match standard {
        Standard::Aama => vec![
            "Author: INCERTUM".to_owned(),
            "PRODUCT: INCERTUM".to_owned(),
            format!("VERSION: {version}"),
            format!("TOLERANCE: {CURVE_TOLERANCE_MM}"),
        ],
        Standard::Astm => vec![
            format!("Author: INCERTUM ; INCERTUM ; {version}"),
            format!("Curve Tolerance: {CURVE_TOLERANCE_MM}"),
            "ASTM/D13Proposal 1 Version: D 6673-04".to_owned(),
        ],
    });
    lines
}

fn write_piece(file: &mut Groups, drawn: &DrawnPiece, name: &str, standard: Standard) {
    let (middle, quantity) = (drawn.label.centre, if standard == Standard::Astm { "1,0" } else { "1" });
    let facts = [("Piece Name", name), ("Size", size_of(drawn)), ("Quantity", quantity)];
    for (key, value) in facts.into_iter().chain(drawn.piece.material().map(|material| ("Material", material))) {
        write_text(file, "1", middle, &format!("{key}: {value}"));
    }
    let mut outline = drawn.outline.clone();
    for notch in &drawn.notches {
        // A notch belongs to a point of the boundary.
        add_corner(&mut outline, notch.slit[0], ON_EDGE_MM);
    }
    write_line(file, ["1", "84"], &Line::ring(outline), standard);
    for notch in &drawn.notches {
        // AAMA has only slits and Vs.
        let kind = match notch.kind {
            kind if standard == Standard::Astm => kind,
            NotchKind::Slit | NotchKind::T => NotchKind::Slit,
            _ => NotchKind::V,
        };
        file.notch(&DrawnNotch { kind, ..*notch });
    }
    file.mirror_line(drawn);
    // Every block needs a grain line. A piece with none gets the way that the fabric runs under it.
    let along = point(drawn.label.height, 0.0);
    let (from, to) = drawn.grain_arrow.map_or((middle - along, middle + along), |arrow| (arrow[0], arrow[1]));
    file.entity("LINE", "7").place(10, from).place(11, to);
    file.drill_holes(drawn);
    let cuts = drawn.holes.iter().cloned().map(Line::ring).chain(drawn.lines(Layer::CutOuts)).collect();
    let inner = [
        (["11", "86"], cuts),
        (["8", "85"], drawn.lines(Layer::InnerLines)),
        (["14", "87"], drawn.lines(Layer::SewLines)),
    ];
    for (layers, lines) in inner {
        for line in &lines {
            write_line(file, layers, line, standard);
        }
    }
    write_text(file, "15", middle, &drawn.label.text);
}

/// On the first layer with a turn or a curve point at each corner, and for ASTM on the second too, to check curves by.
fn write_line(file: &mut Groups, layers: [&str; 2], line: &Line, standard: Standard) {
    let (points, count) = (&line.points, line.points.len());
    for layer in &layers[..if standard == Standard::Astm { 2 } else { 1 }] {
        file.entity("POLYLINE", layer).put(66, 1).put(70, u8::from(line.closed));
        for &at in points {
            file.entity("VERTEX", layer).place(10, at);
        }
        file.entity("SEQEND", layer);
    }
    for (index, &at) in points.iter().enumerate() {
        let (arriving, leaving) = (at - points[(index + count - 1) % count], points[(index + 1) % count] - at);
        let bend = cross(arriving, leaving).atan2(dot(arriving, leaving)).abs();
        let bulge = norm(arriving).max(norm(leaving)) * bend / 8.0;
        let is_end = !line.closed && (index == 0 || index + 1 == count);
        let is_on_curve = !is_end && bend.to_degrees() <= SHARPEST_CURVE_POINT_DEG && bulge <= CURVE_TOLERANCE_MM;
        file.entity("POINT", if is_on_curve { "3" } else { "2" }).place(10, at);
    }
}

fn write_text(file: &mut Groups, layer: &str, at: Point, text: &str) {
    file.entity("TEXT", layer).place(10, at).number(40, 2.5).number(50, 0.0).put(1, escaped(text)).put(7, "STANDARD");
}
