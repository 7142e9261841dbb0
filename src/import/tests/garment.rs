use encoding_rs::{GBK, WINDOWS_1250, WINDOWS_1251};

use super::writing::*;
use super::*;
use crate::import::unfold::{fold_edges, unfold_along};
use crate::model::{Segment, Unit};

const METRIC: &str = "Units: METRIC|Sample Size: M";

fn piece_of(body: String) -> Piece {
    only_piece(garment(METRIC, &[body]))
}

fn half() -> String {
    labels("Piece Name: BACK") + &polyline("1", true, &[(0., 0.), (400., 0.), (300., 200.), (0., 200.)])
}

#[test]
fn the_sample_shirt_is_read_without_a_warning() {
    let job = sample(0);
    assert_eq!((job.pieces.len(), job.copies().unwrap().len(), job.warnings()), (36, 18, Vec::new()));
    assert!(job.pieces.iter().all(|piece| (job.copies_of(piece) > 0) == (piece.size.as_deref() == Some("M"))));
    let counts: Vec<usize> = (1..SAMPLES.len()).map(|index| sample(index).pieces.len()).collect();
    assert_eq!(counts, [6, 7, 12]);
}

#[test]
fn open_polylines_are_chained_in_any_order_and_direction() {
    let runs = [[(0., 0.), (400., 0.)], [(0., 200.), (400., 200.)], [(400., 200.), (400., 0.)], [(0., 0.), (0., 200.)]];
    let piece = piece_of(labels("Piece Name: A") + &runs.map(|run| polyline("1", false, &run)).concat());
    assert_eq!((piece.area(), piece.outline.points().len()), (80_000.0, 4));
}

#[test]
fn a_gap_is_reported_with_its_place_and_size_and_costs_only_its_piece() {
    let gapped =
        |gap: f64| labels("Piece Name: A") + &lines("1", &[(gap, 0.), (400., 0.), (400., 200.), (0., 200.), (0., 0.)]);
    assert_warns(&read(garment(METRIC, &[gapped(1.0)])), "a gap of 1 mm at (0.5, 0), which was closed");
    let file = garment(METRIC, &[gapped(12.0), panel("Piece Name: B")]);
    let job = read(&file);
    assert_warns(&job, "a gap of 12 mm at (6, 0). Close it in the drawing, or use the option `join_mm` set to 12.1");
    assert_eq!((lost_pieces(&job), job.pieces.len()), (vec!["A"], 1));
    assert_eq!(areas(&read_with(&file, |options| options.join_mm = Some(12.1)).job), [80_000.0; 2]);
}

#[test]
fn the_sample_size_lends_its_quantity_material_and_notches() {
    let large = labels("Piece Name: A|SIZE: L") + &rectangle("1", (0., 0.), (440., 220.));
    let sample = panel("Piece Name: A|SIZE: M|Quantity: 1,1|Fabric: 2") + &dot("4", (100., 200.));
    let job = read(garment(METRIC, &[large, sample]));
    let large = &job.pieces[0];
    assert_eq!((quantity(large), large.material(), notches(large)), ([1, 1], Some("2"), vec![(110.0, 220.0)]));
    assert_eq!(job.pieces.iter().map(|piece| job.copies_of(piece)).collect::<Vec<_>>(), [0, 2]);
}

#[test]
fn a_notch_is_carried_between_corners_where_sizes_have_different_points() {
    let sample = panel("Piece Name: A|Size: M") + &dot("4", (400., 50.));
    let outline = [(0., 0.), (250., 0.), (480., 0.), (470., 200.), (0., 200.)];
    let job = read(garment(METRIC, &[sample, labels("Piece Name: A|Size: L") + &polyline("1", true, &outline)]));
    assert_eq!(notches(&job.pieces[1]), [(477.5, 50.0)]);
}

#[test]
fn quantities_are_right_and_left_pairs_or_nothing() {
    let counts = ["1,0", "0,1", "2,2", "2", "3", "0"];
    let file = garment(METRIC, &counts.map(|count| panel(&format!("Piece Name: P{count}|Quantity: {count}"))));
    let job = read(&file);
    assert_eq!(job.pieces.iter().map(quantity).collect::<Vec<_>>(), [[1, 0], [0, 1], [2, 2], [1, 1], [3, 0], [0, 0]]);
    assert_warns(&job, "\"P2\": its quantity of 2 was read as 1 as drawn and 1 mirrored");
    assert_warns(&job, "\"P0\": its quantity is 0");
    assert_eq!(quantity(&read_with(&file, |options| options.no_pairs = true).job.pieces[3]), [2, 0]);

    let job = read(garment(METRIC, &[panel("Piece Name: A|Quantity: 0,0"), panel("Piece Name: B|Quantity: lots")]));
    assert_eq!((quantity(&job.pieces[0]), lost_pieces(&job)), ([1, 0], vec!["B"]));
    assert_warns(&job, "every quantity in it is 0");
}

#[test]
fn layer_84_is_used_only_where_it_is_finer() {
    let with_copy = |copy: &[_]| piece_of(panel("Piece Name: A") + &polyline("84", true, copy)).area();
    assert_eq!(with_copy(&[(0., 0.), (200., -3.), (400., 0.), (400., 200.), (0., 200.)]), 80_600.0);
    assert_eq!(with_copy(&[(0., 0.), (420., 0.), (0., 380.)]), 80_000.0);
}

#[test]
fn coarse_curves_with_no_finer_copy_are_pointed_out() {
    let outline = polyline("1", true, &[(0., 0.), (200., -20.), (400., 0.), (400., 200.), (0., 200.)]);
    let job = read(garment(METRIC, &[labels("Piece Name: A") + &outline + &dot("3", (200., -20.))]));
    assert_warns(&job, "about 5 mm off");
}

#[test]
fn a_half_is_unfolded_with_its_marks_but_for_those_marked_nm() {
    let marks = [
        line("6", (0., 0.), (400., 0.)),
        dot("4", (100., 200.)),
        dot("4", (0., 0.)),
        dot("13", (50., 50.)),
        line("8", (10., 10.), (10., 90.)),
        line("8", (20., 10.), (20., 90.)) + &text("8", (20., 10.), "NM"),
        polyline("14", true, &[(10., 0.), (380., 0.), (290., 190.), (10., 190.)]),
        rectangle("11", (100., 50.), (20., 20.)),
    ];
    let piece = piece_of(half() + &marks.concat());
    assert_eq!((piece.unfolded, piece.area(), piece.outline.points().len()), (true, 140_000.0, 6));
    assert_eq!(notches(&piece), [(0.0, 0.0), (100.0, -200.0), (100.0, 200.0)]);
    assert_eq!(places(piece.marks.drill_holes.iter().map(|hole| hole.at)), [(50.0, -50.0), (50.0, 50.0)]);
    assert_eq!(places(piece.marks.inner_lines.iter().map(|line| line[1])), [(10.0, -90.0), (10.0, 90.0), (20.0, 90.0)]);
    assert_eq!((piece.marks.sew_lines.len(), piece.marks.cut_outs.len()), (1, 2));
}

#[test]
fn a_half_may_be_open_along_a_slanted_fold_and_a_whole_piece_is_not_doubled() {
    let open = labels("Piece Name: A") + &lines("1", &[(0., 0.), (300., 0.), (300., 300.)]);
    assert_near(piece_of(open + &line("6", (50., 50.), (90., 90.))).area(), 90_000.0, 1e-6);
    let whole = piece_of(panel("Piece Name: A") + &line("6", (0., 100.), (400., 100.)));
    assert_eq!((whole.unfolded, whole.area()), (false, 80_000.0));
}

#[test]
fn free_labels_give_quantity_and_material_and_a_fold_to_pick() {
    let body = polyline("1", true, &[(0., 0.), (400., 0.), (300., 200.), (0., 200.)])
        + &line("7", (50., 20.), (50., 180.))
        + &labels("A|Lining, Cut 1 on fold");
    let file = garment("", &[body]);
    let job = read(&file);
    let piece = &job.pieces[0];
    assert_eq!((piece.name.as_str(), piece.material(), piece.fold_missing), ("B0", Some("Lining"), true));
    assert!(job.unit_assumed);
    assert_eq!(asked(&job), ["fold"]);

    let edges = fold_edges(piece);
    assert_eq!((edges.len(), places([edges[0].from, edges[0].to])), (4, vec![(0.0, 0.0), (0.0, 200.0)]));
    let whole = unfold_along(piece, edges[0]).unwrap();
    assert_eq!(
        (extent(&whole), whole.fold_missing, whole.warnings.len()),
        (vec![(-400.0, 0.0), (400.0, 200.0)], false, 0)
    );
    assert_eq!(read_with(&file, |options| options.unfold = true).job.pieces[0].outline, whole.outline);
    let across = Segment { from: (100.0, 0.0).into(), to: (100.0, 200.0).into() };
    assert_says(unfold_along(piece, across).unwrap_err().cause(), "runs through the piece");
}

#[test]
fn grain_may_be_oblique_or_missing() {
    let job =
        read(garment(METRIC, &[half() + &line("7", (10., 10.), (110., 110.)), labels("Piece Name: B") + &half()]));
    assert_eq!((job.pieces[0].grain_deg(), job.pieces[1].grain_deg()), (Some(45.0), None));
    assert_eq!(asked(&job), ["grain"]);
}

#[test]
fn a_grain_line_that_runs_off_its_piece_is_laid_across_it() {
    let band = labels("Piece Name: A") + &rectangle("1", (0., 0.), (400., 20.)) + &line("7", (50., 100.), (50., -80.));
    let grain = piece_of(band).marks.grain.unwrap();
    assert_eq!((grain.from.x_y(), grain.to.x_y()), ((50.0, 18.0), (50.0, 2.0)));
}

#[test]
fn notches_of_every_layer_end_up_on_the_cut_line_once() {
    let kinds = ["4", "80", "81", "82", "83"].iter().zip(1..).map(|(layer, n)| dot(layer, (f64::from(n) * 50.0, 0.0)));
    let doubled_and_on_sew_line = dot("4", (50., 0.)) + &dot("4", (100., 10.)) + &dot("4", (300., 190.));
    let drawn = line("4", (394., 80.), (400., 80.)) + &entity("POINT", "4", "10=0 20=60 30=-4 50=0");
    let piece = piece_of(panel("Piece Name: A") + &kinds.collect::<String>() + &doubled_and_on_sew_line + &drawn);
    let along_hem = [50.0, 100.0, 150.0, 200.0, 250.0].map(|x| (x, 0.0));
    assert_eq!(notches(&piece), [&[(0.0, 60.0)], &along_hem[..], &[(300.0, 200.0), (400.0, 80.0)]].concat());
    assert_eq!(piece.marks.notches.iter().filter_map(|notch| notch.depth).collect::<Vec<_>>(), [4.0, 6.0]);
}

#[test]
fn a_cut_out_is_a_hole_only_on_request() {
    let file = garment(METRIC, &[panel("Piece Name: A") + &rectangle("11", (50., 50.), (100., 100.))]);
    assert_eq!((only_piece(&file).area(), only_piece(&file).marks.cut_outs.len()), (80_000.0, 1));
    assert_eq!(read_with(&file, |options| options.holes = true).job.pieces[0].area(), 70_000.0);
}

#[test]
fn an_insert_of_a_missing_block_is_a_lost_piece() {
    let job = read(file("", &block("A", &panel("Piece Name: A")), &(insert("a", "10=5") + &insert("SLEEVE_2", ""))));
    assert_eq!((lost_pieces(&job), extent(&job.pieces[0])[0]), (vec!["SLEEVE_2"], (5.0, 0.0)));
}

#[test]
fn blocks_may_share_a_name_lack_inserts_or_sit_in_a_wrapper() {
    let blocks = block("A", &panel("Piece Name: A|Size: S")) + &block("A", &panel("Piece Name: A|Size: M"));
    for inserts in [insert("A", "").repeat(2), insert("A", ""), String::new()] {
        let sizes: Vec<_> =
            read(file("", &blocks, &inserts)).job.pieces.into_iter().filter_map(|piece| piece.size).collect();
        assert_eq!(sizes, ["S", "M"]);
    }
    let wrapped = block("A", &panel("Piece Name: A")) + &block("ALL", &insert("A", "10=7"));
    assert_eq!(extent(&only_piece(file("", &wrapped, &insert("ALL", "20=3"))))[0], (7.0, 3.0));
}

#[test]
fn a_marker_with_its_fabric_frame_is_ordered_whole() {
    let blocks = block("A", &panel("Piece Name: A|Size: S|Material: X"))
        + &block("B", &panel("Piece Name: A|Size: M|Material: Y"));
    let job = read(drawing(
        &blocks,
        &(insert("A", "") + &insert("B", "20=200") + &rectangle("FABRIC", (0., 0.), (400., 900.))),
    ));
    assert_eq!((job.fabric.width, job.copies().unwrap().len()), (900.0, 2));
}

#[test]
fn a_piece_missing_from_a_size_or_sharing_a_block_is_reported() {
    let pieces = ["Piece Name: A|Size: M", "Piece Name: A|Size: L", "Piece Name: POCKET|Size: M"].map(panel);
    assert_warns(&read(garment(METRIC, &pieces)), "\"POCKET\": it is not drawn in size L");
    let job = read(garment(METRIC, &[panel("Piece Name: A") + &rectangle("1", (500., 0.), (50., 50.))]));
    assert_eq!(lost_pieces(&job), ["A (second outline)"]);
}

#[test]
fn a_category_is_the_material_only_if_pieces_share_it() {
    let materials = |categories: [&str; 3]| {
        let bodies = [0, 1, 2].map(|index| panel(&format!("Piece Name: P{index}|Category: {}", categories[index])));
        let materials = read(garment(METRIC, &bodies)).project.materials();
        materials.iter().filter_map(|material| material.name()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(materials(["Jersey", "Jersey", "Rib"]), "Jersey Rib");
    assert_eq!(materials(["FRONT", "BACK", "SLEEVE"]), "");
}

#[test]
fn code_pages_are_read_whether_declared_undeclared_or_misdeclared() {
    let cases = [
        (GBK, "", "前片左侧口袋"),
        (GBK, "ANSI_1252", "前片左侧口袋"),
        (WINDOWS_1251, "", "Спинка подкладки"),
        (WINDOWS_1250, "ansi_1250", "Přední díl"),
    ];
    for (encoding, declared, name) in cases {
        let header = format!("9\n$DWGCODEPAGE\n3\n{declared}\n");
        let text = file(&header, &block("A", &panel(&format!("Piece Name:{name}"))), &insert("A", ""));
        let job = read(encoding.encode(&text).0);
        assert_eq!(job.pieces[0].name, name);
        assert_eq!(job.warnings().concat().contains(encoding.name()), encoding != WINDOWS_1250);
    }
    assert_eq!(piece_of(panel("Piece Name: C\\U+00F4t\\U+00E9 \\M+5C7B0\u{1b}[2J")).name, "Côté 前 [2J");
}

#[test]
fn the_users_unit_overrides_the_files_with_a_note() {
    let job = read_with(garment(METRIC, &[panel("Piece Name: A")]), |options| options.unit = Some(Unit::Inch)).job;
    assert_eq!(extent(&job.pieces[0])[1], (10_160.0, 5080.0));
    assert_warns(&job, "it states a unit of 1 mm, but was read with the option `unit` set to in");
    assert_says(
        &job.project.styles[0].questions[0].warning().to_string(),
        "is 10160 mm, which is very large for a pattern",
    );
}
