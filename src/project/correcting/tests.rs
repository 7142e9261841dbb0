use proptest::prelude::*;

use super::*;
use crate::geometry::{Point, nearest_on_segment, norm, point, ring_contains, ring_edges};
use crate::model::testing::{concave_piece, on_fold, piece, reading_of, rectangle, seeded};
use crate::model::{
    Allowance, Correction, Cut, Edit, Matching, Material, Notch, Piece, PieceId, Project, Quantity, Question,
    QuestionKind, StyleId,
};
use crate::project::importing::correct_like;

const TOP: Point = point(0.5, 1.0);
const FIRST: &[PieceId] = &[PieceId(0)];

fn panel(size: &str, length: f64) -> Piece {
    Piece { size: Some(size.to_owned()), ..rectangle("panel", length, 200.0) }
}

fn graded() -> Vec<Piece> {
    vec![panel("S", 400.0), panel("M", 440.0), Piece { size: Some("S".into()), ..rectangle("tab", 50.0, 30.0) }]
}

fn project_of(pieces: Vec<Piece>) -> Project {
    Project::of(vec![reading_of("file", pieces)]).unwrap()
}

fn correct(project: &mut Project, step: Correction) {
    project.apply_all(edits_to_correct(project, FIRST, &step).unwrap()).unwrap();
}

fn corrected(piece: Piece, steps: &[Correction]) -> Piece {
    let mut project = project_of(vec![piece]);
    steps.iter().for_each(|step| correct(&mut project, step.clone()));
    project.piece(FIRST[0]).unwrap().clone()
}

fn allowance(width_mm: f64, edge: Option<Point>) -> Correction {
    Correction::Allowance(Allowance { width_mm, edge })
}

fn reload(project: &mut Project, pieces: Vec<Piece>) -> String {
    let mut reading = reading_of("file", pieces);
    correct_like(&project.styles[0], project.unit, &mut reading).unwrap();
    let warnings = project.apply(Edit::ReloadStyle(StyleId(0), Box::new(reading))).unwrap();
    warnings.iter().map(ToString::to_string).collect()
}

/// Each piece's title and the sides of its box, sorted.
fn boxes(project: &Project) -> Vec<String> {
    let words = |piece: &Piece| {
        let size = piece.outline.bounds().size();
        format!("{} {:.2} x {:.2}", piece.title(), size.x, size.y)
    };
    let mut all: Vec<_> = project.pieces().map(words).collect();
    all.sort();
    all
}

#[test]
fn seam_allowance_on_all_edges_keeps_the_corners_and_moves_the_notches_out() {
    let mut notched = rectangle("panel", 400.0, 200.0);
    notched.marks.notches.push(Notch::new(point(100.0, 0.0)));
    let grown = corrected(notched, &[allowance(10.0, None)]);
    assert!((grown.area() - 420.0 * 220.0).abs() < 0.01 && grown.outline.points().len() == 4, "{grown:?}");
    assert!(norm(grown.marks.notches[0].at - point(100.0, -10.0)) < 1e-4);
    assert_eq!(grown.marks.sew_lines[0].len(), 5);
}

#[test]
fn seam_allowance_on_one_edge_follows_a_curve_to_its_corners_and_is_mirrored_in_a_fold() {
    assert!(
        (corrected(rectangle("a", 400.0, 200.0), &[allowance(30.0, Some(TOP))]).area() - 400.0 * 230.0).abs() < 0.01
    );
    let arc: Vec<_> =
        (0..=60).map(|step| f64::from(3 * step).to_radians()).map(|at| (100.0 * at.cos(), 100.0 * at.sin())).collect();
    let dome = corrected(piece("dome", &arc), &[allowance(10.0, Some(TOP))]).outline.bounds();
    assert!(norm(dome.min - point(-110.0, 0.0)) < 0.05 && norm(dome.max - point(110.0, 110.0)) < 0.05, "{dome:?}");
    let back = corrected(on_fold("back", 400.0, 100.0), &[allowance(10.0, Some(TOP)), Correction::AddNotch(TOP)]);
    assert!((back.area() - 400.0 * 220.0).abs() < 0.01 && back.marks.notches.len() == 2);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_cut_line_is_nowhere_nearer_to_the_seam_than_the_allowance(seam in concave_piece(), width in 0.5..20.0f64) {
        let grown = corrected(seam.clone(), &[allowance(width, None)]);
        let (inner, outer) = (seam.outline.points(), grown.outline.points());
        let distance = |at: Point, ring| ring_edges(ring).map(|(a, b)| norm(nearest_on_segment(at, a, b) - at)).fold(f64::MAX, f64::min);
        prop_assert!(inner.iter().all(|&at| ring_contains(outer, at) && distance(at, outer) >= 0.999 * width));
        prop_assert!(outer.iter().all(|&at| (0.999 * width..=2.001 * width).contains(&distance(at, inner))));
    }
}

#[test]
fn a_half_gets_no_allowance_before_its_fold_is_picked() {
    let mut project = project_of(vec![Piece { fold_missing: true, ..rectangle("back", 400.0, 100.0) }]);
    assert!(edits_to_correct(&project, FIRST, &allowance(10.0, None)).unwrap_err().cause().contains("still a half"));
    correct(&mut project, Correction::Unfold(TOP));
    correct(&mut project, allowance(10.0, None));
    assert_eq!(boxes(&project), ["back 420.00 x 220.00"]);
}

#[test]
fn the_grain_takes_an_angle_or_an_edge_and_a_mirror_image_keeps_it() {
    let wedge = || piece("wedge", &[(0.0, 0.0), (300.0, 0.0), (300.0, 300.0)]);
    let along_slope = corrected(wedge(), &[Correction::Grain(90.0), Correction::GrainAlong(point(0.4, 0.5))]);
    assert!((along_slope.grain_deg().unwrap() - 45.0).abs() < 1e-9 && along_slope.corrections.steps.len() == 1);
    let mirrored = corrected(wedge(), &[Correction::Grain(90.0), Correction::Mirror]);
    assert!((mirrored.grain_deg().unwrap() - 90.0).abs() < 1e-9);
    assert!(mirrored.outline.points().iter().any(|&at| norm(at - point(0.0, 300.0)) < 1e-9));
}

#[test]
fn the_steps_that_are_kept_give_the_same_piece_again() {
    let wedge = piece("wedge", &[(0.0, 0.0), (300.0, 0.0), (300.0, 300.0)]);
    let steps =
        [Correction::Grain(90.0), Correction::Mirror, Correction::Grain(0.0), allowance(9.0, Some(point(0.5, 0.0)))];
    let edited = corrected(wedge.clone(), &steps);
    assert_eq!(corrected(wedge, &edited.corrections.steps), edited);
}

#[test]
fn a_step_reaches_every_size_and_can_be_taken_back_alone() {
    let mut project = project_of(graded());
    for step in [allowance(10.0, None), Correction::Name("front".into()), allowance(20.0, Some(TOP))] {
        correct(&mut project, step);
    }
    assert_eq!(boxes(&project), ["front M 460.00 x 240.00", "front S 420.00 x 240.00", "tab S 50.00 x 30.00"]);
    project.apply_all(edits_to_take_back(&project, FIRST[0], &allowance(10.0, None)).unwrap()).unwrap();
    assert_eq!(boxes(&project), ["front M 440.00 x 220.00", "front S 400.00 x 220.00", "tab S 50.00 x 30.00"]);
}

#[test]
fn a_piece_that_is_given_a_new_size_is_still_cut() {
    let mut project = project_of(graded());
    correct(&mut project, Correction::Size(Some("XS".into())));
    let titles: Vec<_> = project.job(&project.lays[0]).pieces.iter().map(Piece::title).collect();
    assert_eq!(titles, ["panel XS", "tab S"]);
    reload(&mut project, graded());
    assert_eq!(project.job(&project.lays[0]).copy_count(), 2);
}

#[test]
fn corrections_duplicates_rectangles_and_deletions_outlast_a_new_reading_and_reach_its_new_sizes() {
    let mut project = project_of(graded());
    correct(&mut project, Correction::Name("front".into()));
    project.apply_all(edits_to_duplicate(&project, FIRST, Some("facing")).unwrap()).unwrap();
    correct(&mut project, allowance(10.0, None));
    project.apply_all(edits_to_delete(&project, &[PieceId(2)])).unwrap();
    let cut = Cut { material: Material::Unnamed, quantity: Quantity::plain(1) };
    let band = NewRectangle { style: StyleId(0), name: "band".into(), size: None, length: 700.0, width: 40.0, cut };
    project.apply_all(edits_to_add(&project, &band).unwrap()).unwrap();
    let before = project.clone();
    assert_eq!(reload(&mut project, graded()), "file: these pieces stay deleted: tab");
    assert_eq!(project.job(&project.lays[0]), before.job(&before.lays[0]));

    let mut later = graded();
    later[1] = panel("M", 450.0);
    later.push(panel("L", 480.0));
    reload(&mut project, later);
    let expected = [
        "band L 700.00 x 40.00",
        "band M 700.00 x 40.00",
        "band S 700.00 x 40.00",
        "facing L 480.00 x 200.00",
        "facing M 450.00 x 200.00",
        "facing S 400.00 x 200.00",
        "front L 500.00 x 220.00",
        "front M 470.00 x 220.00",
        "front S 420.00 x 220.00",
    ];
    assert_eq!(boxes(&project), expected);
}

#[test]
fn a_deleted_piece_returns_if_its_name_comes_to_stand_for_another_outline() {
    let mut project = project_of(graded());
    project.apply_all(edits_to_delete(&project, &[PieceId(2)])).unwrap();
    let mut later = graded();
    later[2].outline = rectangle("", 300.0, 300.0).outline;
    assert!(reload(&mut project, later).contains("these pieces are new: tab"));
    assert_eq!(project.pieces().count(), 3);
    assert!(project.apply_all(edits_to_delete(&project, &[0, 2].map(PieceId))).is_err());
}

#[test]
fn a_question_is_settled_once_each_of_its_pieces_is_put_right_or_deleted() {
    let mut reading = reading_of("file", graded());
    reading.style.questions.push(Question::new(QuestionKind::Grain, "no grain").about("panel").about("tab"));
    let mut project = Project::of(vec![reading]).unwrap();
    correct(&mut project, Correction::Name("front".into()));
    correct(&mut project, Correction::Grain(90.0));
    assert_eq!(project.questions().count(), 1);
    project.apply_all(edits_to_delete(&project, &[PieceId(2)])).unwrap();
    assert_eq!(project.questions().count(), 0);
    project.apply(Edit::BringBackPiece(PieceId(2))).unwrap();
    assert_eq!(project.job(&project.lays[0]).questions.len(), 1);
}

#[test]
fn a_deleted_piece_stays_deleted_in_all_sizes_when_one_is_redrawn_or_all_are_rescaled() {
    for factor in [1.0, 10.0] {
        let mut project = project_of(graded());
        project.apply_all(edits_to_delete(&project, FIRST)).unwrap();
        let mut later = graded();
        later[1] = panel("M", 443.0);
        later.push(panel("L", 480.0));
        reload(&mut project, later.iter().map(|piece| piece.scaled(factor).unwrap()).collect());
        assert_eq!(project.pieces().map(Piece::title).collect::<Vec<_>>(), ["tab S"]);
    }
}

#[test]
fn taking_back_a_mirroring_returns_the_match_point_and_moves_no_later_step() {
    let mut wedge = piece("wedge", &[(0.0, 0.0), (300.0, 0.0), (300.0, 300.0)]);
    wedge.rules.matching = Some(Matching { point: point(200.0, 50.0), along: true, across: true, mates: None });
    let mut project = project_of(vec![wedge]);
    correct(&mut project, Correction::Mirror);
    let edits = edits_to_take_back(&project, FIRST[0], &Correction::Mirror).unwrap();
    correct(&mut project, Correction::AddNotch(TOP));
    assert!(edits_to_take_back(&project, FIRST[0], &Correction::Mirror).unwrap_err().remedy().contains("back first"));
    project.apply_all(edits).unwrap();
    assert!(norm(project.piece(FIRST[0]).unwrap().rules.matching.as_ref().unwrap().point - point(200.0, 50.0)) < 1e-9);
}

#[test]
fn a_piece_that_is_turned_in_its_file_raises_a_question_and_one_that_is_unfolded_there_is_not_unfolded_again() {
    let mut project = project_of(vec![rectangle("back", 400.0, 200.0)]);
    correct(&mut project, Correction::Unfold(TOP));
    let mut turned = project.clone();
    reload(&mut turned, vec![rectangle("back", 200.0, 400.0)]);
    assert_eq!(turned.questions().map(|(_, question)| question.kind).collect::<Vec<_>>(), [QuestionKind::Corrections]);
    reload(&mut project, vec![Piece { unfolded: true, ..on_fold("back", 400.0, 200.0) }]);
    assert_eq!((boxes(&project), project.questions().count()), (vec!["back 400.00 x 400.00".to_owned()], 0));
}

#[test]
fn steps_that_would_give_a_wrong_piece_are_refused() {
    let refusal = |pieces: Vec<Piece>, steps: &[Correction]| {
        let mut project = project_of(pieces);
        let mut take = |step| project.apply_all(edits_to_correct(&project, FIRST, step)?).map(drop);
        steps.iter().try_for_each(&mut take).unwrap_err().cause().to_owned()
    };
    let notched = piece("vee", &[(0.0, 0.0), (400.0, 0.0), (400.0, 300.0), (200.0, 200.0), (0.0, 300.0)]);
    assert!(refusal(vec![notched], &[Correction::Unfold(point(0.5, 0.7))]).contains("cannot be folded"));
    assert!(refusal(graded(), &[allowance(10.0, None), Correction::Unfold(TOP)]).contains("given seam allowance"));
    assert!(refusal(graded(), &[Correction::Name("tab".into())]).contains("another piece has that name"));
    assert!(refusal(graded(), &[Correction::Size(Some("M".into()))]).contains("another piece has that name"));
}
