//! What is exported comes back at its size.

use super::writing::*;
use super::*;
use crate::export::{Format, export};
use crate::geometry::{Bounds, Pose, point};
use crate::model::{Edit, FabricRule, Marker, Placement, verify};

/// The formats that can be read as well as written.
fn readable() -> impl Iterator<Item = Format> {
    Format::ALL.into_iter().filter(|format| crate::import::EXTENSIONS.contains(&format.extension()))
}

/// The copies in one row, every other one turned about.
pub(super) fn in_a_row(job: &Job) -> Marker {
    let (mut placements, mut length) = (Vec::new(), 0.0);
    for (index, copy) in job.copies().unwrap().into_iter().enumerate() {
        let piece = job.piece(copy.piece);
        let turn = piece.on_grain(copy.mirrored).then(Pose::turned(false, 180.0 * (index % 2) as f64));
        let bounds = Bounds::of(piece.outline.posed(turn));
        placements.push(Placement { copy, pose: turn.shifted(point(length, 0.0) - bounds.min) });
        length += bounds.size().x + job.fabric.gap;
    }
    Marker::new(placements, length)
}

pub(super) fn exported_svg(job: &Job) -> String {
    String::from_utf8(export(job, &in_a_row(job), Format::Svg).unwrap()).unwrap()
}

#[test]
fn a_square_of_100_mm_in_any_unit_measures_100_mm_after_import_and_every_export() {
    let mut files = Vec::new();
    for (unit, code, side) in [("mm", 4, 100.0), ("cm", 5, 10.0), ("in", 1, 100.0 / 25.4)] {
        let (square, page) = (rectangle("1", (0.0, 0.0), (side, side)), 2.0 * side);
        files.extend([
            file(&format!("9\n$INSUNITS\n70\n{code}\n"), "", &square),
            garment(&format!("Units: {}", unit.replace("mm", "METRIC").replace("in", "ENGLISH")), &[labels("Piece Name: A") + &square]),
            format!(r#"<svg width="{page}{unit}" height="{page}{unit}" viewBox="0 0 {page} {page}"><path d="M0 0H{side}V{side}H0z"/></svg>"#),
            format!(r#"{{"units": "{unit}", "pieces": [{{"points": [[0, 0], [{side}, 0], [{side}, {side}], [0, {side}]]}}]}}"#),
        ]);
    }
    let assert_square = |job: &Job| {
        let [square] = &job.pieces[..] else { panic!("{} pieces", job.pieces.len()) };
        let size = square.outline.bounds().size() * job.unit.in_mm();
        assert!((size.x - 100.0).abs() < 1e-6 && (size.y - 100.0).abs() < 1e-6 && !job.unit_assumed, "{size:?}");
    };
    for job in files.iter().map(read) {
        assert_square(&job);
        readable().for_each(|format| assert_square(&read(export(&job, &in_a_row(&job), format).unwrap())));
    }
}

#[test]
fn our_svg_comes_back_as_the_same_pieces() {
    let mut project = sample(0).project;
    let sizes = project.order.lines_for(&[("S".into(), 1), ("XL".into(), 1)]).unwrap();
    project.apply_all(sizes.into_iter().map(Edit::SetGarments).collect()).unwrap();
    project.apply(Edit::SetFabricRule(project.lays[0].fabric, FabricRule::Width(1420.0))).unwrap();
    let job = project.job(&project.lays[0]);
    let back = read(exported_svg(&job));
    let ordered: Vec<&Piece> = job.pieces.iter().filter(|piece| job.copies_of(piece) > 0).collect();
    assert_eq!((back.pieces.len(), back.copies().unwrap().len(), back.fabric.width), (ordered.len(), 36, 1420.0));
    for (before, after) in ordered.into_iter().zip(&back.pieces) {
        let facts = |piece: &Piece| {
            let marks = [piece.marks.notches.len(), piece.marks.drill_holes.len(), piece.marks.sew_lines.len()];
            (piece.title(), piece.cuts.clone(), marks)
        };
        assert_eq!(facts(after), facts(before));
        let size = |piece: &Piece| places([Bounds::of(piece.outline.posed(piece.on_grain(false))).size()]);
        assert_eq!(size(after), size(before));
        assert_near(after.area() / before.area(), 1.0, 1e-5);
    }
}

#[test]
fn our_json_opens_as_the_same_marker() {
    let job = sample(0);
    let marker = in_a_row(&job);
    let back = read_with(export(&job, &marker, Format::Json).unwrap(), |_| {});
    let opened = back.marker.unwrap();
    assert_eq!((verify(&back.job, &opened), opened.length, back.job.warnings().len()), (Ok(()), marker.length, 0));
    assert_near(opened.efficiency(&back.job), marker.efficiency(&job), 1e-12);
    assert_eq!(back.job.pieces[0].title(), "Front M");
}
