//! All that a drawing holds is a piece, a mark, a skipped thing or a question.

use super::writing::*;
use super::*;
use crate::model::QuestionKind;

const GRAIN: &str = "grain";

pub(super) fn boxed(corner: (f64, f64), size: (f64, f64)) -> String {
    rectangle("0", corner, size)
}

pub(super) fn wedge(x: f64) -> String {
    polyline("0", true, &[(x, 50.), (x + 300., 50.), (x + 300., 650.), (x + 100., 650.)])
}

fn with_answer(entities: &str, kind: &str, word: &str) -> Pattern {
    read_with(drawing("", entities), |options| options.answers = vec![(kind.into(), word.into())]).job
}

fn plain(entities: &str) -> Pattern {
    read(drawing("", entities))
}

fn cuts(piece: &Piece) -> Vec<(&str, u64)> {
    piece.cuts.iter().map(|cut| (cut.material.word(), cut.quantity.total())).collect()
}

/// Checks too that every answer settles its question.
#[track_caller]
pub(super) fn assert_asks(file: &str, kinds: &[&str]) {
    let job = read(file);
    assert_eq!(asked(&job).into_iter().filter(|&kind| kind != GRAIN).collect::<Vec<_>>(), kinds);
    for question in &job.project.styles[0].questions {
        for answer in &question.answers {
            let mut options = ImportOptions { allows_no_piece: true, ..ImportOptions::default() };
            options.choose(question.kind, &answer.choice);
            let style = read_bytes("file", file.as_bytes(), &options).unwrap().reading.style;
            assert!(style.questions.iter().all(|open| open.kind != question.kind), "{}", answer.text);
        }
    }
}

#[test]
fn a_plain_label_gives_a_name_and_every_cut_even_from_beside_its_piece() {
    let label = |at| text("0", at, "Collar") + &text("0", at, "Cut 2") + &text("0", at, "Cut 1 interfacing");
    for at in [(200., 300.), (5., 640.)] {
        let piece = only_piece(drawing("", &(wedge(0.) + &label(at))));
        assert_eq!((piece.name.as_str(), cuts(&piece)), ("Collar", vec![("none", 2), ("interfacing", 1)]));
    }
    assert_asks(&drawing("", &(wedge(0.) + &label((900., 0.)))), &["instruction"]);
    assert_asks(&drawing("", &(wedge(0.) + &text("0", (200., 300.), "2 keer knippen"))), &["instruction"]);
}

#[test]
fn one_material_in_several_spellings_or_unsaid_is_one() {
    let labelled = |x, words| wedge(x) + &text("0", (x + 200., 300.), words);
    let job = plain(&(labelled(0., "Cut 1 Fabric") + &labelled(400., "CUT 1 FABRIC") + &labelled(800., "Cut 1")));
    assert_eq!(job.pieces.iter().map(Piece::material).collect::<Vec<_>>(), [Some("Fabric"); 3]);
}

#[test]
fn lining_in_an_annotation_is_the_material_and_in_a_name_is_a_question() {
    let file = garment("Units: METRIC", &[panel("Piece Name: A|ANNOTATION: LINING"), panel("Piece Name: Back lining")]);
    assert_eq!(read(&file).pieces.iter().map(Piece::material).collect::<Vec<_>>(), [Some("LINING"), None]);
    assert_asks(&file, &["material"]);
    let job = read_with(&file, |options| options.answers = vec![("material".into(), "named".into())]).job;
    assert_eq!(job.pieces[1].material(), Some("LINING"));
}

#[test]
fn a_fold_that_is_not_drawn_is_asked_for_unless_a_layer_has_it() {
    let half = boxed((0., 0.), (200., 500.)) + &text("0", (50., 50.), "Cortar 1 al doblez");
    assert_asks(&drawing("", &half), &["fold"]);
    assert!(plain(&half).pieces[0].fold_missing && !with_answer(&half, "fold", "as-drawn").pieces[0].fold_missing);
    assert_eq!(areas(&with_answer(&half, "fold", "unfold")), [200_000.0]);
    let drawn = only_piece(drawing("", &(half + &line("DOBLEZ", (0., 10.), (0., 490.)))));
    assert_eq!(extent(&drawn), [(-200.0, 0.0), (200.0, 500.0)]);
}

#[test]
fn grain_is_an_arrow_that_is_no_dimension_or_else_an_answer() {
    let grain = |marks: &str| only_piece(drawing("", &(boxed((0., 0.), (400., 600.)) + marks))).grain_deg();
    let loose = line("0", (200., 100.), (200., 400.)) + &lines("0", &[(195., 390.), (200., 400.), (205., 390.)]);
    let solid =
        line("0", (100., 100.), (300., 300.)) + &polyline("0", true, &[(310., 310.), (297., 303.), (303., 297.)]);
    let dart = line("0", (200., 0.), (200., 200.)) + &lines("0", &[(180., 0.), (200., 200.), (220., 0.)]);
    assert_eq!([grain(&loose), grain(&solid), grain(&dart)], [Some(90.0), Some(45.0), None]);
    assert_eq!(grain(&(loose.clone() + &solid)), None);
    assert_eq!(grain(&(loose.clone() + &text("0", (205., 250.), "30 cm"))), None);
    assert_eq!(grain(&(line("0", (9., 9.), (9., 99.)) + &text("0", (12., 50.), "Fadenlauf"))), Some(90.0));

    let two = boxed((0., 0.), (400., 600.)) + &solid + &boxed((500., 0.), (200., 300.));
    let second = |word| with_answer(&two, GRAIN, word).pieces[1].grain_deg().map(f64::round);
    let wanted = [None, Some(90.0), Some(90.0), Some(45.0)];
    assert_eq!(["along-x", "upright", "lengthwise", "like-others"].map(second), wanted);
    assert_eq!(asked(&plain(&two)), [GRAIN]);
}

#[test]
fn an_unlikely_size_is_asked_about_even_in_a_stated_unit() {
    let file = drawing("", &boxed((0., 0.), (50., 70.)));
    assert_asks(&file, &["scale"]);
    let question = read(&file).project.styles[0].questions[0].clone();
    let job = read_with(&file, |options| options.choose(QuestionKind::Scale, &question.answers[1].choice)).job;
    assert_eq!(areas(&job), [350_000.0]);
}

#[test]
fn a_test_square_is_no_piece_and_checks_the_scale() {
    let file = |side| {
        drawing("", &(wedge(0.) + &boxed((400., 0.), (side, side)) + &text("0", (410., 9.), "Test square 10 cm")))
    };
    assert_eq!(areas(&read(file(100.))), [150_000.0]);
    assert_asks(&file(100.), &[]);
    assert_asks(&file(80.), &["scale"]);
    let question = read(file(80.)).project.styles[0].questions[0].clone();
    let job = read_with(file(80.), |options| options.choose(QuestionKind::Scale, &question.answers[1].choice)).job;
    assert_eq!(areas(&job), [234_375.0]);
}

#[test]
fn a_frame_and_its_grid_are_no_pieces_but_a_pocket_on_a_panel_is_a_mark() {
    let rule = |at: f64| line("0", (at, 0.), (at, 800.)) + &line("0", (0., at), (800., at));
    let grid: String = (1..8).map(|step| rule(f64::from(step) * 100.)).collect();
    let framed = boxed((0., 0.), (800., 800.)) + &wedge(20.) + &wedge(420.);
    for entities in [framed.clone(), framed.clone() + &grid] {
        let job = plain(&entities);
        assert_eq!((areas(&job), job.pieces[0].marks.inner_lines.len()), (vec![150_000.0; 2], 0));
        assert_asks(&drawing("", &entities), &["frame"]);
    }
    assert_eq!(areas(&with_answer(&framed, "frame", "piece")), [640_000.0]);
    assert_asks(&drawing("", &(boxed((0., 0.), (800., 800.)) + &boxed((99., 99.), (150., 150.)))), &[]);
}

#[test]
fn letters_and_boxes_beside_the_pieces_are_skipped_or_asked_about() {
    let letter = |x: f64, height: f64| polyline("0", true, &[(x, 0.), (x + height / 2., 0.), (x, height)]);
    let word = |height: f64| -> String {
        (0..4).map(f64::from).map(|n| letter(400. + n * height * 0.7, height + n / 2.)).collect()
    };
    assert_asks(&drawing("", &(wedge(0.) + &word(5.))), &[]);
    assert_asks(&drawing("", &(wedge(0.) + &word(40.))), &["lettering"]);
    assert_eq!([5., 40.].map(|height| plain(&(wedge(0.) + &word(height))).pieces.len()), [1, 1]);
    assert_eq!(with_answer(&(wedge(0.) + &word(40.)), "lettering", "pieces").pieces.len(), 5);

    let with_box = wedge(0.) + &text("0", (200., 300.), "Cut 1") + &boxed((400., 0.), (50., 50.));
    assert_asks(&drawing("", &with_box), &["unlabelled"]);
    assert_eq!(areas(&with_answer(&with_box, "unlabelled", "skip")), [150_000.0]);
}

#[test]
fn lines_that_overshoot_are_trimmed() {
    let sides =
        [((-9., 0.), (409., 0.)), ((400., -9.), (400., 309.)), ((409., 300.), (-9., 300.)), ((0., 309.), (0., 0.3))];
    let crossed: String = sides.map(|(from, to)| line("0", from, to)).concat();
    let slit = polyline(
        "0",
        false,
        &[(400., 100.), (400., 0.), (0., 0.), (0., 300.), (450., 300.), (450., 100.), (250., 100.)],
    );
    let cut_out = boxed((50., 50.), (100., 100.));
    assert_eq!([crossed, slit + &cut_out].map(|entities| areas(&plain(&entities))), [[120_000.0], [130_000.0]]);
}

#[test]
fn pieces_may_share_a_cut_line() {
    let bracket = |layer, x| lines(layer, &[(x, 0.), (x + 400., 0.), (x + 400., 300.), (x, 300.)]);
    let row = boxed((0., 0.), (400., 300.)) + &bracket("B", 400.) + &bracket("C", 800.);
    assert_eq!(areas(&plain(&row)), [120_000.0; 3]);
    assert_asks(&drawing("", &row), &["neighbour"]);

    let loose = line("0", (0., 0.), (0., 300.)) + &bracket("0", 0.) + &bracket("0", 400.);
    assert_eq!(
        (areas(&plain(&loose)), areas(&with_answer(&loose, "divided", "cut"))),
        (vec![240_000.0], vec![120_000.0; 2])
    );
    assert_asks(&drawing("", &loose), &["divided"]);
    assert_asks(&drawing("", &(loose + &text("0", (50., 50.), "Cut 2"))), &[]);
}

#[test]
fn a_large_open_line_may_be_closed() {
    let open = polyline("0", false, &[(1000., 0.), (1000., 200.), (1600., 200.), (1600., 0.)]);
    let beside = wedge(0.) + &open;
    assert_asks(&drawing("", &beside), &["outline"]);
    assert_eq!((plain(&beside).pieces.len(), areas(&with_answer(&beside, "outline", "close"))[1]), (1, 120_000.0));
    assert_eq!(areas(&plain(&(open + &boxed((1100., 50.), (90., 90.))))), [120_000.0]);
}

#[test]
fn stacked_sizes_are_asked_about_but_a_sew_line_is_not() {
    let stack: String = [0., 20., 40.].map(|more| boxed((0., 0.), (400. + more, 200. + more / 2.))).concat();
    assert_asks(&drawing("", &stack), &["sizes"]);
    assert_eq!(areas(&with_answer(&stack, "sizes", "each")), [80_000.0, 88_200.0, 96_800.0]);
    assert_asks(&drawing("", &(wedge(0.) + &wedge(15.))), &["sizes"]);
    assert_eq!(with_answer(&(wedge(0.) + &wedge(15.)), "sizes", "largest").pieces.len(), 1);
    assert_asks(&drawing("", &(boxed((0., 0.), (400., 300.)) + &rectangle("8", (0., 30.), (390., 260.)))), &[]);
}

#[test]
fn a_hatch_or_reference_that_may_be_a_piece_is_asked_about() {
    let hatch =
        |x: f64| entity("HATCH", "0", &format!("10=0 20=0 91=1 10={x} 20=9 10={} 20=9 10={x} 20=99 75=0", x + 90.));
    let panel = boxed((0., 0.), (400., 300.));
    assert_asks(&drawing("", &(panel.clone() + &hatch(50.))), &[]);
    assert_asks(&drawing("", &(panel.clone() + &hatch(500.))), &["unread"]);
    assert_asks(&drawing(&block("ARM", "70\n4\n1\narm.dxf\n"), &(panel + &insert("ARM", ""))), &["unread"]);
}

#[test]
fn coded_and_broken_text_is_read() {
    let mtext = entity("MTEXT", "0", "10=5 20=5") + "1\nSize: 7\\S1/2;^JQuantity: 3\\NMaterial: 45%%d twill\n";
    let broken = text("0", (5., 5.), "%%uPiece Name: Yoke\nPress first");
    let piece = only_piece(drawing("", &(broken + &mtext + &boxed((0., 0.), (400., 300.)))));
    assert_eq!((piece.title().as_str(), cuts(&piece)), ("Yoke 7 1/2", vec![("45° twill", 3)]));
}

#[test]
fn the_region_round_a_place_becomes_a_piece() {
    let bars = line("0", (-500., 0.), (900., 0.)) + &line("0", (-500., 300.), (900., 300.));
    let posts = line("0", (0., -500.), (0., 900.)) + &line("0", (400., -500.), (400., 299.7));
    let file = drawing("", &(bars + &posts + &text("0", (50., 50.), "Yoke, cut 3") + &boxed((99., 99.), (20., 20.))));
    let at = |place| ImportOptions { pieces_at: vec![vec![place], vec![place]], ..ImportOptions::default() };
    let [piece] = read_with(&file, |options| *options = at([300., 200.])).job.job.pieces.try_into().unwrap();
    assert_eq!((piece.name.as_str(), piece.area().round(), quantity(&piece)), ("Yoke", 120_000.0, [3, 0]));
    assert_eq!(piece.marks.inner_lines.len(), 1);
    let fault = read_bytes("file", file.as_bytes(), &at([600., 200.])).unwrap_err().to_string();
    assert_says(&fault, "no lines close round the place (600, 200)");
}

#[test]
fn a_drawing_with_no_piece_can_be_read_for_its_lines() {
    let file = drawing("", &(line("0", (0., 0.), (400., 0.)) + &line("0", (0., 50.), (400., 90.))));
    assert_says(&refusal(&file), "it holds no piece");
    let options = ImportOptions { allows_no_piece: true, ..ImportOptions::default() };
    let loaded = read_bytes("file", file.as_bytes(), &options).unwrap();
    assert_eq!((loaded.reading.style.pieces.len(), loaded.skipped[0].lines.len()), (0, 2));
}

#[test]
fn a_closed_line_that_juts_over_an_edge_may_be_a_mark() {
    let fly = polyline("0", true, &[(-3., 50.), (30., 20.), (60., 20.), (60., 200.), (30., 200.)]);
    let entities = boxed((0., 0.), (400., 600.)) + &fly;
    assert_asks(&drawing("", &entities), &["overlap"]);
    let [piece] = with_answer(&entities, "overlap", "marks").job.pieces.try_into().unwrap();
    assert_eq!((piece.area(), piece.marks.inner_lines.len()), (240_000.0, 1));
}

#[test]
fn a_tangle_of_lines_beside_the_pieces_is_only_skipped() {
    let cross = |step: f64| line("0", (900. + step, 0.), (1300. - step * 0.9, 500. + step));
    let tangle: String = (0..400).map(f64::from).map(cross).collect();
    let loaded = read_with(drawing("", &(wedge(0.) + &tangle)), |_| {});
    assert_eq!(
        (areas(&loaded.job), loaded.skipped[0].what.as_str()),
        (vec![150_000.0], "open line outside every piece")
    );
}

#[test]
fn regions_that_are_picked_together_make_one_piece_if_they_touch() {
    let bars = [0., 200., 400., 600.].map(|x| line("0", (x, -150.), (x, 450.))).concat();
    let drawn = drawing("", &(bars + &line("0", (-150., 0.), (750., 0.)) + &line("0", (-150., 300.), (750., 300.))));
    let at = |places: &[[f64; 2]]| ImportOptions { pieces_at: vec![places.to_vec()], ..ImportOptions::default() };
    let joined = Opened::from(read_bytes("file", drawn.as_bytes(), &at(&[[100., 100.], [300., 100.]])).unwrap());
    assert!(areas(&joined.job).contains(&120_000.0), "{:?}", areas(&joined.job));
    let apart = read_bytes("file", drawn.as_bytes(), &at(&[[100., 100.], [500., 100.]])).unwrap_err();
    assert_says(apart.cause(), "do not all touch");
}

#[test]
fn a_title_block_is_asked_about() {
    let block = boxed((400., 0.), (270., 120.)) + &text("0", (410., 50.), "Acme patterns");
    let entities = wedge(0.) + &text("0", (200., 300.), "Cut 1") + &block;
    assert_asks(&drawing("", &entities), &["unlabelled"]);
    assert_eq!(areas(&with_answer(&entities, "unlabelled", "skip")), [150_000.0]);
    assert_asks(&drawing("", &(wedge(0.) + &block)), &[]);
}

#[test]
fn any_rank_of_a_stack_can_be_read_with_its_label() {
    for shift in [0., 30.] {
        let size = |step: f64| boxed((shift * step, 0.), (400. - 20. * step, 200. - 10. * step));
        let entities = [0., 1., 2.].map(size).concat() + &text("0", (200., 90.), "Yoke, cut 3");
        assert_asks(&drawing("", &entities), &["sizes"]);
        for (word, area) in [("largest", 80_000.0), ("largest-2", 72_200.0), ("largest-3", 64_800.0)] {
            let [piece] = with_answer(&entities, "sizes", word).job.pieces.try_into().unwrap();
            assert_eq!((piece.name.as_str(), piece.area().round(), quantity(&piece)), ("Yoke", area, [3, 0]));
        }
    }
}
