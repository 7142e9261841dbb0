//! What checks the scale of a drawing.

use super::accounting::{assert_asks, boxed, wedge};
use super::writing::*;
use super::*;
use crate::model::{Question, QuestionKind};

fn beside_a_piece(entities: &str) -> String {
    drawing("", &(wedge(0.) + &text("0", (200., 300.), "Cut 1") + entities))
}

fn captioned(size: (f64, f64), caption: &str) -> String {
    beside_a_piece(&(boxed((400., 0.), size) + &text("0", (405., 9.), caption)))
}

fn question(file: &str, options: &ImportOptions) -> Option<Question> {
    let style = read_bytes("file", file.as_bytes(), options).unwrap().reading.style;
    style.questions.into_iter().find(|question| question.kind == QuestionKind::Scale)
}

/// The areas after the first answer that changes the scale.
#[track_caller]
fn mended(file: &str) -> Vec<f64> {
    assert_asks(file, &["scale"]);
    let choice = &question(file, &ImportOptions::default()).unwrap().answers[1].choice;
    areas(&read_with(file, |options| options.choose(QuestionKind::Scale, choice)).job)
}

#[test]
fn a_chosen_unit_is_doubted_by_a_test_square_or_an_impossible_size() {
    for (file, mm) in [(captioned((100., 100.), "Test square 10 cm"), 1.06), (beside_a_piece(""), 25.4)] {
        let mut options = ImportOptions::default();
        options.set_mm_per_unit(mm);
        for answer in question(&file, &options).unwrap().answers {
            let mut options = options.clone();
            options.choose(QuestionKind::Scale, &answer.choice);
            assert_eq!(question(&file, &options), None, "{}", answer.text);
        }
    }
}

#[test]
fn a_test_box_need_not_be_square() {
    for (height, caption) in [(50., "Test box 10 x 5 cm"), (30., "Test box 3cm x 10cm")] {
        assert_asks(&captioned((100., height), caption), &[]);
        assert_eq!(mended(&captioned((80., 0.8 * height), caption)), [234_375.0]);
    }
}

#[test]
fn a_square_with_only_its_measures_checks_the_scale_but_a_labelled_one_is_a_piece() {
    for (side, caption) in [(100., "10 cm x 10 cm"), (50.8, "2\" x 2\"")] {
        assert_eq!(areas(&read(captioned((side, side), caption))), [150_000.0]);
        assert_eq!(mended(&captioned((0.8 * side, 0.8 * side), caption)), [234_375.0]);
    }
    let pocket = boxed((400., 0.), (120., 120.)) + &text("0", (405., 9.), "10 x 10 cm");
    let file = beside_a_piece(&(pocket + &text("0", (405., 90.), "Pocket, cut 2")));
    assert_eq!((areas(&read(&file)), question(&file, &ImportOptions::default())), (vec![150_000.0, 14_400.0], None));
}

#[test]
fn a_test_line_or_a_stated_ratio_checks_the_scale() {
    let ruled = |length: f64| {
        beside_a_piece(
            &(line("0", (400., 0.), (400. + length, 0.)) + &text("0", (400., 5.), "This line must measure 10 cm")),
        )
    };
    assert_asks(&ruled(100.), &[]);
    assert_eq!(mended(&ruled(80.)), [234_375.0]);
    assert_eq!(mended(&beside_a_piece(&text("0", (900., 0.), "Scale 1:2"))), [600_000.0]);
    assert_asks(&beside_a_piece(&text("0", (900., 0.), "Scale 1:1")), &[]);
}

#[test]
fn large_pieces_are_doubted_only_if_they_are_named_as_a_garments() {
    let file = |names: [&str; 2]| {
        let piece = |x: f64, name| boxed((x, 0.), (720., 1800.)) + &text("0", (x + 99., 99.), name);
        drawing("", &(piece(0., names[0]) + &piece(900., names[1])))
    };
    assert_eq!(mended(&file(["Front", "Sleeve"])), [161_290.0; 2]);
    assert_asks(&file(["Roof", "Wall"]), &[]);
}

#[test]
fn inches_are_named_in_full() {
    let answers = question(&drawing("", &boxed((0., 0.), (10., 20.))), &ImportOptions::default()).unwrap().answers;
    assert_eq!(answers[2].text.to_string(), "It is drawn in inches, so that piece is 508 mm");
}
