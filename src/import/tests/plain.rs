use std::f64::consts::PI;

use super::writing::*;
use super::*;
use crate::geometry::{norm, ring_edges};
use crate::model::{Choice, Unit};

fn piece_of(entities: &str) -> Piece {
    only_piece(drawing("", entities))
}

/// One of each kind of curve, in blocks and out.
pub(super) fn assortment() -> String {
    let slot = entity("LWPOLYLINE", "0", "90=4 70=1 10=0 20=0 10=200 20=0 42=1 10=200 20=100 10=0 20=100");
    let spline = entity("SPLINE", "0", "71=2 40=0 40=0 40=0 40=1 40=1 40=1 10=0 20=-300 10=150 20=0 10=300 20=-300");
    let fitted = entity("SPLINE", "0", "70=1 11=-400 21=0 11=-300 21=100 11=-200 21=0 11=-300 21=-100");
    let curves = spline
        + &line("0", (0., -300.), (300., -300.))
        + &fitted
        + &entity("ELLIPSE", "0", "10=900 20=0 11=80 21=0 40=0.5");
    let blocks = block("SLOT", &(slot + &entity("CIRCLE", "0", "10=50 20=50 40=9 230=1")));
    drawing(&blocks, &(curves + &insert("SLOT", "20=200 70=2 44=300") + &text("0", (9., 209.), "Piece Name: Côté")))
}

#[test]
fn a_circle_is_flattened_within_the_stated_tolerance() {
    for radius in [2.0, 1000.0] {
        let circle = piece_of(&entity("CIRCLE", "0", &format!("40={radius}")));
        assert_near(circle.area() / (PI * radius * radius), 1.0, 0.002);
        assert!(ring_edges(circle.outline.points()).all(|(a, b)| radius - norm((a + b) / 2.0) <= 0.05));
    }
}

#[test]
fn each_kind_of_curve_has_its_true_area() {
    let job = read(assortment());
    let slot = 20_000.0 + PI * 1250.0;
    for (index, area) in [(0, 30_000.0), (2, PI * 80.0 * 40.0), (3, slot), (4, slot)] {
        assert_near(job.pieces[index].area() / area, 1.0, 0.002);
    }
    // A spline through four points of a circle stays near that circle.
    assert_near(job.pieces[1].area() / (PI * 1e4), 1.0, 0.05);
    assert_eq!([&job.pieces[3].name, &job.pieces[4].name], ["Côté", "SLOT"]);
}

#[test]
fn a_rational_spline_draws_a_true_arc() {
    let knots = "71=2 40=0 40=0 40=0 40=1 40=1 40=1";
    let arc =
        entity("SPLINE", "0", &format!("{knots} 10=200 20=0 10=200 20=200 10=0 20=200 41=1 41={} 41=1", 0.5f64.sqrt()));
    assert_near(piece_of(&(arc + &lines("0", &[(0., 200.), (0., 0.), (200., 0.)]))).area(), PI * 1e4, 15.0);
}

#[test]
fn binary_files_of_both_generations_give_the_same_pieces_as_text() {
    for wide_codes in [false, true] {
        assert_eq!(read(binary(&assortment(), wide_codes)), read(assortment()));
    }
}

#[test]
fn loose_segments_are_joined_past_doubles_spurs_and_crossing_lines() {
    let sides = lines("0", &[(0., 0.), (100., 0.), (200., 0.003)])
        + &lines("0", &[(0.02, 0.), (0., 100.), (100., 100.), (200., 100.), (200., 0.)]);
    let clutter =
        line("0", (100., 0.), (0., 0.)) + &line("0", (100., 0.), (100., 100.)) + &line("0", (0., 100.), (30., 70.));
    let piece = piece_of(&(clutter + &sides));
    assert_near(piece.area(), 20_000.0, 2.0);
    assert_eq!(piece.marks.inner_lines.len(), 2);
}

#[test]
fn outlines_of_loose_lines_may_touch_at_a_corner() {
    let triangle = |side: f64| lines("0", &[(0., 0.), (side, 0.), (side, side), (0., 0.)]);
    assert_eq!(areas(&read(drawing("", &(triangle(200.0) + &triangle(-100.0))))), [20_000.0, 5000.0]);
}

#[test]
fn inserts_are_nested_scaled_mirrored_turned_and_arrayed() {
    let wedge = "10\n10\n20\n0\n".to_owned() + &polyline("0", true, &[(10., 0.), (110., 0.), (10., 50.)]);
    let blocks = block("WEDGE", &wedge) + &block("ROW", &insert("WEDGE", "41=-2 42=2 70=2 44=300"));
    let job = read(drawing(&blocks, &insert("ROW", "10=1000 50=90")));
    let extents: Vec<_> = job.pieces.iter().map(extent).collect();
    assert_eq!(extents, [[(900.0, -200.0), (1000.0, 0.0)], [(900.0, 100.0), (1000.0, 300.0)]]);
}

#[test]
fn a_negative_extrusion_mirrors_arcs_and_inserts_but_not_lines() {
    let arc = entity("ARC", "0", "10=-100 20=0 40=50 50=270 51=90 230=-1");
    let chord = entity("LINE", "0", "10=100 20=-50 11=100 21=50 230=-1");
    assert_eq!(extent(&piece_of(&(arc + &chord))), [(50.0, -50.0), (100.0, 50.0)]);
    let flipped = drawing(&block("A", &rectangle("0", (0., 0.), (30., 20.))), &insert("A", "10=5 230=-1"));
    assert_eq!(extent(&only_piece(flipped)), [(-35.0, 0.0), (-5.0, 20.0)]);
}

#[test]
fn dimensions_text_and_stray_lines_are_listed_as_skipped() {
    let clutter =
        entity("DIMENSION", "0", "2=*D1") + &text("0", (905., 5.), "Draft") + &line("0", (9., 9.), (9., -291.));
    let on_paper = entity("CIRCLE", "0", "67=1 40=900");
    let loaded = read_with(drawing("", &(rectangle("0", (0., 0.), (300., 200.)) + &clutter + &on_paper)), |_| {});
    let skipped: Vec<_> = loaded.skipped.iter().map(|it| (it.what.as_str(), it.lines.len())).collect();
    assert_eq!(
        skipped,
        [("DIMENSION", 0), ("entity on a paper layout", 0), ("open line outside every piece", 1), ("text", 0)]
    );
    assert_eq!(loaded.job.copies().unwrap().len(), 1);
    assert_warns(&loaded.job, "the longest is 300 mm and runs from (9, 9) to (9, -291)");
}

#[test]
fn a_closed_line_inside_is_a_mark_unless_called_a_hole() {
    let rings = [300.0, 100.0, 20.0].map(|side| rectangle("0", (-side / 2.0, -side / 2.0), (side, side))).concat();
    let piece = piece_of(&rings);
    assert_eq!((piece.area(), piece.marks.inner_lines.len()), (90_000.0, 2));
    let job = read_with(drawing("", &rings), |options| options.holes = true).job;
    assert_eq!(job.pieces.iter().map(Piece::area).collect::<Vec<_>>(), [80_000.0, 400.0]);
}

#[test]
fn the_inner_lines_of_a_broken_outline_do_not_pass_for_pieces() {
    let broken = lines("0", &[(5., 0.), (300., 0.), (300., 198.)]) + &lines("0", &[(300., 200.), (0., 200.), (0., 0.)]);
    let sew_line = rectangle("0", (10., 10.), (280., 180.));
    let job = read(drawing("", &(broken.clone() + &sew_line + &rectangle("0", (400., 0.), (100., 100.)))));
    assert_eq!((areas(&job), lost_pieces(&job)), (vec![10_000.0], vec!["piece 1"]));
    assert_says(&refusal(drawing("", &broken)), "piece \"piece 1\": its outline has a gap of 5 mm at (2.5, 0)");
}

#[test]
fn doubled_outlines_and_frames_are_pointed_out() {
    let pieces = rectangle("CUT", (10., 10.), (200., 200.)).repeat(2) + &rectangle("CUT", (300., 10.), (200., 100.));
    let job = read(drawing("", &pieces));
    assert_eq!(areas(&job), [40_000.0, 20_000.0]);
    assert_warns(&job, "were read once (1)");
    let framed = read(drawing("", &(pieces + &rectangle("FRAME", (0., 0.), (600., 300.)))));
    assert_eq!((areas(&framed), asked(&framed)), (areas(&job), vec!["frame", "grain"]));
}

#[test]
fn numbered_layers_are_offered_as_a_choice() {
    let file = drawing("", &(rectangle("1", (0., 0.), (300., 200.)) + &rectangle("2", (0., 0.), (320., 210.))));
    let answers = read(&file).project.styles[0].questions[0].answers.clone();
    assert_eq!(answers[2].choice, Choice::Layers(vec!["1".into()]));
    let loaded = read_with(&file, |options| options.layers = vec!["1".into()]);
    assert_eq!(areas(&loaded.job), [60_000.0]);
    assert_eq!(
        loaded.layers.iter().map(|it| (it.name.as_str(), it.chosen)).collect::<Vec<_>>(),
        [("1", true), ("2", false)]
    );
    let options = ImportOptions { layers: vec!["7".into()], ..ImportOptions::default() };
    assert_says(read_bytes("file", file.as_bytes(), &options).unwrap_err().remedy(), "Choose among 1, 2");
}

#[test]
fn a_frozen_layer_is_read_only_on_request() {
    let tables = section("TABLES", "0\nLAYER\n2\nOld\n70\n1\n");
    let file =
        tables + &drawing("", &(rectangle("0", (0., 0.), (300., 200.)) + &rectangle("OLD", (400., 0.), (50., 50.))));
    assert_warns(&read(&file), "hidden layers were not read: OLD");
    assert_eq!(areas(&read_with(&file, |options| options.layers = vec!["old".into()]).job), [2500.0]);
}

#[test]
fn labelled_layers_are_sizes_and_labelled_areas_tell_the_unit() {
    let size = |layer, length: f64, label: &str| {
        let texts: String = label.split('|').map(|words| text(layer, (5., 5.), words)).collect();
        texts
            + &rectangle(layer, (0., 0.), (length, 20.))
            + &line(layer, (10., 2.), (10., 18.))
            + &line(layer, (7., 0.), (7., 0.6))
    };
    let sample = "Piece Name: Cuff|Size: M|Sample Size|Quantity: 2|Material: Rib|Area: 0.06 sq.m";
    let drawn = file("", "", &(size("1", 30.0, "Piece Name: Cuff|Size: S") + &size("2", 32.0, sample)));
    let job = read(&drawn);
    assert_eq!((areas(&job), job.copies_of(&job.pieces[1]), job.unit_assumed), (vec![60_000.0, 64_000.0], 2, true));
    let small = read_with(&drawn, |options| (options.layers, options.unit) = (vec!["1".into()], Some(Unit::Cm))).job;
    let [small] = small.job.pieces.try_into().unwrap();
    assert_eq!((small.title().as_str(), quantity(&small), small.grain_deg()), ("Cuff S", [1, 1], Some(90.0)));
    assert_eq!(notches(&small), [(70.0, 0.0)]);
}

#[test]
fn an_unstated_unit_is_said_to_be_assumed_and_doubted_if_implausible() {
    let job = read(file("", "", &rectangle("0", (0., 0.), (30., 20.))));
    assert!(job.unit_assumed);
    assert_warns(&job, "it states no unit, so mm was assumed");
    let answers = &job.project.styles[0].questions[0].answers;
    assert_eq!(answers[1].text.to_string(), "It is drawn in cm, so that piece is 300 mm");
}

#[test]
fn formatted_text_is_read_for_its_keys() {
    let label = entity("MTEXT", "0", "10=5 20=5") + "3\n{\\fArial|b1;Piece Na\n1\nme: \\LYoke\\l}\\PQuantity: 3\n";
    let piece = piece_of(&(label + &rectangle("0", (0., 0.), (300., 200.)) + &line("Grainline", (9., 9.), (9., 99.))));
    assert_eq!((piece.name.as_str(), quantity(&piece), piece.grain_deg()), ("Yoke", [3, 0], Some(90.0)));
}
