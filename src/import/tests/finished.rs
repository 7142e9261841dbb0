//! Finished markers, in whichever format.

use super::round_trip::in_a_row;
use super::writing::*;
use super::*;
use crate::export::{Format, export};
use crate::geometry::Pose;
use crate::model::{Breach, Rotations, verify};

const READ_BACK: [Format; 3] = [Format::Dxf, Format::Svg, Format::Hpgl];

/// Pairs of triangles that fill boxes of 400 by 300. Each second one is turned about, and lies `push` too far left.
fn triangles(pairs: u32, push: f64) -> Vec<[(f64, f64); 3]> {
    let pair = |x: f64| {
        [[(x, 0.), (x + 400., 0.), (x, 300.)], [(x + 400. - push, 300.), (x - push, 300.), (x + 400. - push, 0.)]]
    };
    (0..pairs).flat_map(|index| pair(400.0 * f64::from(index))).collect()
}

fn as_cut(rings: &[[(f64, f64); 3]]) -> String {
    let at = |(x, y): (f64, f64)| format!("X{}Y{}*", x * 10.0, y * 10.0);
    let piece = |&[a, b, c]: &[_; 3]| format!("N1*{}M14*{}{}{}M15*", at(a), at(b), at(c), at(a));
    format!("H1*G71*{}M0*", rings.iter().map(piece).collect::<String>())
}

pub(super) fn own_plot() -> String {
    let job = read(garment("Units: METRIC", &[super::marks::marked_panel()]));
    String::from_utf8(export(&job, &in_a_row(&job), Format::Hpgl).unwrap()).unwrap()
}

#[test]
fn copies_become_one_piece_that_may_turn_by_a_half_turn() {
    let mut rings = triangles(2, 0.0);
    rings.push([(1200., 0.), (1200., 300.), (800., 0.)]);
    // A quarter turn changes the grain, so this is another piece.
    rings.push([(1500., 0.), (1500., 400.), (1200., 0.)]);
    let Opened { job, marker, .. } = read_with(as_cut(&rings), |_| {});
    let marker = marker.unwrap();
    assert_eq!(job.pieces.iter().map(quantity).collect::<Vec<_>>(), [[4, 1], [1, 0]]);
    assert_eq!((verify(&job, &marker), &job.pieces[0].turning.rotations), (Ok(()), &Rotations::two_way()));
    for (placed, ring) in marker.placements.iter().zip(&rings) {
        assert_eq!(places(job.piece(placed.copy.piece).outline.posed(placed.pose)), places(ring.map(Point::from)));
    }
}

#[test]
fn copies_with_different_marks_stay_apart() {
    let file = as_cut(&triangles(1, 0.0)).replace("M0*", "X500Y500*M43*M0*");
    assert_eq!(read(file).pieces.iter().map(|piece| piece.marks.drill_holes.len()).collect::<Vec<_>>(), [1, 0]);
}

#[test]
fn the_depth_of_its_overlaps_is_told() {
    let Opened { job, marker, .. } = read_with(as_cut(&triangles(1, 0.5)), |_| {});
    assert!(matches!(verify(&job, &marker.unwrap()), Err(Breach::Overlap { .. })));
    // The slanted edges are pushed together by 0.5 mm along x.
    assert_warns(&job, "overlap by up to 0.3 mm (1 pair)");
    assert!(!read(as_cut(&triangles(1, 0.0))).warnings().concat().contains("overlap"));
}

#[test]
fn another_programs_dxf_is_a_marker_by_its_frame_or_its_packing() {
    let rings = triangles(3, 0.0);
    let plain: String = rings.iter().map(|ring| polyline("cut", true, ring)).collect();
    let bodies = rings.iter().map(|ring| labels("Piece Name: Gore|Quantity: 3,3") + &polyline("1", true, ring));
    let blocks: String = bodies.enumerate().map(|(index, body)| block(&format!("B{index}"), &body)).collect();
    let inserts: String = (0..rings.len()).map(|index| insert(&format!("B{index}"), "")).collect();
    for (frame, width) in
        [(lines("9", &[(0., 0.), (1200., 0.), (1200., 350.), (0., 350.), (0., 0.)]), 350.0), (String::new(), 300.0)]
    {
        for file in [drawing("", &(plain.clone() + &frame)), drawing(&blocks, &(inserts.clone() + &frame))] {
            let Opened { job, marker, .. } = read_with(file, |_| {});
            assert_eq!((job.pieces.iter().map(quantity).collect::<Vec<_>>(), job.fabric.width), (vec![[6, 0]], width));
            assert_eq!(verify(&job, &marker.unwrap()), Ok(()));
        }
    }
}

#[test]
fn a_tidy_row_of_loose_pieces_is_no_marker() {
    let row: String = (0..8).map(|index| rectangle("0", (f64::from(index) * 210.0, 0.), (200., 300.))).collect();
    assert_eq!(read_with(drawing("", &row), |_| {}).marker, None);
}

#[test]
fn our_markers_open_as_the_same_marker() {
    let mut job = sample(0).job;
    job.fabric.gap = 1.0;
    let marker = in_a_row(&job);
    for format in READ_BACK {
        let back = read_with(export(&job, &marker, format).unwrap(), |_| {});
        let opened = back.marker.unwrap();
        assert_eq!(
            back.job.pieces.len(),
            job.pieces.iter().filter(|piece| job.copies_of(piece) > 0).count(),
            "{format:?}"
        );
        assert_eq!(opened.placements.len(), marker.placements.len());
        assert_near(opened.efficiency(&back.job), marker.efficiency(&job), 1e-4);
        assert!(opened.placements.iter().all(|placed| back.job.allows_turn_of(placed)));
    }
}

#[test]
fn our_files_for_garment_cad_open_as_markers_however_loose() {
    let job = sample(0).job;
    let marker = in_a_row(&job);
    for format in [Format::DxfAama, Format::DxfAstm] {
        let back = read_with(export(&job, &marker, format).unwrap(), |_| {});
        let opened = back.marker.unwrap();
        assert_eq!((opened.placements.len(), verify(&back.job, &opened)), (marker.placements.len(), Ok(())));
    }
}

#[test]
fn a_copy_that_lies_across_its_grain_may_go_on_lying_so() {
    let job = read(garment("Units: METRIC", &[panel("Piece Name: A")]));
    let mut marker = in_a_row(&job);
    marker.placements[0].pose = Pose::turned(false, 90.0).shifted(Point::from((200.0, 0.0)));
    let mut free = job.job.clone();
    free.pieces[0].turning = Rotations::Free.into();
    let back = read_with(export(&free, &marker, Format::Dxf).unwrap(), |_| {});
    assert_eq!(back.job.pieces[0].turning.rotations, Rotations::Listed(vec![90.0, 270.0]));
    assert_eq!(verify(&back.job, &back.marker.unwrap()), Ok(()));
}

#[test]
fn names_in_our_exports_come_back_as_names() {
    let names = [
        "Yoke cut 2 of silk",
        "Back cut on fold",
        "Size: XL",
        "# 12",
        "NM",
        "x PU;y;z",
        "a<b>&\"c'",
        "50%%d ^J \\P",
        "Ärmel 袖 𠮷",
    ];
    let pieces: Vec<_> = (400..)
        .zip(names)
        .map(|(x, name)| serde_json::json!({"name": name, "points": [[0, 0], [x, 0], [0, 200]]}))
        .collect();
    let job = read(serde_json::json!(pieces).to_string());
    for format in READ_BACK {
        let back = read(export(&job, &in_a_row(&job), format).unwrap());
        assert_eq!(back.pieces.iter().map(Piece::title).collect::<Vec<_>>(), names, "{format:?}");
        assert!(
            back.pieces.iter().zip(&job.pieces).all(|(after, before)| after.cuts == before.cuts && !after.fold_missing)
        );
        assert!(back.questions.is_empty(), "{format:?}");
    }
}

#[test]
fn a_piece_that_we_nested_in_a_hole_comes_back_in_it() {
    let job = read(
        r#"[{"points": [[0, 0], [400, 0], [400, 400], [0, 400]], "holes": [[[99, 99], [300, 99], [300, 300], [99, 300]]]},
        {"points": [[150, 150], [250, 150], [150, 250]]}]"#,
    );
    let mut marker = in_a_row(&job);
    marker.placements[1].pose = Pose::default();
    for format in READ_BACK {
        let back = read_with(export(&job, &marker, format).unwrap(), |_| {});
        assert_eq!(verify(&back.job, &back.marker.unwrap()), Ok(()), "{format:?}");
    }
}

#[test]
fn our_plot_is_refused_if_it_is_cut_short() {
    let plot = own_plot();
    assert_says(&refusal(&plot[..plot.len() / 2]), "cut short");
}
