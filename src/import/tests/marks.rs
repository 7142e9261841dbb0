//! The kinds of mark in a garment file, and how its parts are unfolded.

use super::round_trip::in_a_row;
use super::writing::*;
use super::*;
use crate::export::{Format, export};
use crate::model::{NotchKind, QuestionKind};

/// A notch of each kind, 6 deep and 5 wide, a drill hole of 8 and an open cut.
pub(super) fn marked_panel() -> String {
    let notch = |(index, (layer, width)): (usize, (&str, i32))| {
        entity("POINT", layer, &format!("10={} 20=200 30=6 39={width} 50=270", 50 * (index + 1)))
    };
    let kinds = [("4", 0), ("4", 5), ("80", 5), ("81", 5), ("82", 5), ("82", -5), ("83", 5)];
    let notches: String = kinds.into_iter().enumerate().map(notch).collect();
    panel("Piece Name: A")
        + &notches
        + &entity("POINT", "13", "10=90 20=50 30=8")
        + &line("11", (200., 50.), (300., 50.))
}

fn kinds(piece: &Piece) -> Vec<NotchKind> {
    piece.marks.notches.iter().map(|notch| notch.kind).collect()
}

#[test]
fn notch_kinds_drill_diameters_and_open_cuts_survive_every_export() {
    use NotchKind::*;
    let job = read(garment("Units: METRIC", &[marked_panel()]));
    let read_back = |format| only_piece(export(&job, &in_a_row(&job), format).unwrap());
    for piece in [job.pieces[0].clone()].into_iter().chain([Format::Dxf, Format::Svg, Format::Hpgl].map(read_back)) {
        assert_eq!(kinds(&piece), [Slit, V, T, Castle, CheckLeft, CheckRight, U]);
        for notch in &piece.marks.notches {
            assert_near(notch.depth.unwrap(), 6.0, 0.03);
            assert_near(notch.width.unwrap_or(0.0), if notch.kind == Slit { 0.0 } else { 5.0 }, 0.03);
        }
        assert_near(piece.marks.drill_holes[0].diameter.unwrap(), 8.0, 0.03);
        assert_eq!(
            (
                places(piece.marks.open_cuts.concat().iter().map(|&at| at - piece.outline.bounds().min)),
                piece.marks.inner_lines.len()
            ),
            (vec![(200.0, 50.0), (300.0, 50.0)], 0)
        );
    }
}

#[test]
fn unfolding_mirrors_the_hand_of_a_check_notch_and_the_open_cuts() {
    use NotchKind::*;
    let whole = only_piece(garment("Units: METRIC", &[marked_panel() + &line("6", (0., 0.), (400., 0.))]));
    assert_eq!(kinds(&whole)[7..], [Slit, V, T, Castle, CheckRight, CheckLeft, U]);
    assert_eq!((whole.marks.open_cuts.len(), whole.marks.drill_holes[1].diameter), (2, Some(8.0)));
}

#[test]
fn nm_keeps_any_mark_on_its_own_side() {
    let kept = |layer, mark: String| mark + &text(layer, (0., 0.), "NM");
    let marks = [
        line("6", (0., 0.), (400., 0.)),
        kept("11", rectangle("11", (50., 50.), (20., 20.))),
        rectangle("11", (150., 50.), (20., 20.)),
        kept("11", line("11", (200., 50.), (300., 50.))),
        dot("13", (30., 30.)),
        kept("13", dot("13", (40., 40.))),
        kept("4", dot("4", (100., 200.))),
    ];
    let whole = only_piece(garment("Units: METRIC", &[panel("Piece Name: A") + &marks.concat()]));
    let marks = &whole.marks;
    assert_eq!((marks.cut_outs.len(), marks.open_cuts.len(), notches(&whole)), (3, 1, vec![(100.0, 200.0)]));
    assert_eq!(places(marks.drill_holes.iter().map(|hole| hole.at)), [(30.0, -30.0), (30.0, 30.0), (40.0, 40.0)]);
}

#[test]
fn a_quarter_is_unfolded_twice_and_keeps_its_opening() {
    let quarter = polyline("1", true, &[(100., 0.), (400., 0.), (0., 300.), (0., 100.)]);
    let folds = line("6", (100., 0.), (400., 0.)) + &line("6", (0., 100.), (0., 300.));
    let job = read(garment(
        "Units: METRIC",
        &[labels("Piece Name: Skirt") + &quarter + &folds + &line("7", (99., 99.), (199., 99.))],
    ));
    let whole = &job.pieces[0];
    assert_eq!((whole.area().round(), whole.holes.len(), job.questions.len()), (220_000.0, 1, 0));
    assert_eq!(whole.marks.fold.map(|fold| places([fold.from, fold.to])), Some(vec![(-400.0, 0.0), (400.0, 0.0)]));
}

#[test]
fn two_mirror_lines_that_make_no_quarter_are_asked_about() {
    let file = garment(
        "Units: METRIC",
        &[labels("Piece Name: A")
            + &polyline("1", true, &[(0., 0.), (400., 0.), (300., 200.), (0., 200.)])
            + &line("7", (99., 99.), (199., 99.))
            + &line("6", (0., 0.), (400., 0.))
            + &line("6", (0., 200.), (300., 200.))],
    );
    let open = read(&file);
    assert_eq!(
        (extent(&open.pieces[0])[0].1, open.project.styles[0].questions[0].kind),
        (-200.0, QuestionKind::MirrorLines)
    );
    let answered = read_with(&file, |options| options.answers.push(("mirror-lines".into(), "shorter".into()))).job;
    assert_eq!((extent(&answered.pieces[0])[1].1, answered.questions.len()), (400.0, 0));
}

#[test]
fn a_facet_of_a_curve_is_not_taken_for_the_fold_unasked() {
    let curve = [(0., 0.), (100., -8.), (200., -12.), (300., -12.), (400., -8.), (500., 0.)];
    let outline = polyline("1", true, &[&curve[..], &[(500., 200.), (0., 250.)]].concat());
    let file = garment(
        "Units: METRIC",
        &[labels("Piece Name: A|Cut 1 on fold") + &outline + &line("7", (99., 99.), (199., 99.))],
    );
    let with = |word: &str| {
        let answers = vec![("curved-fold".to_owned(), word.to_owned())];
        read_with(&file, |options| (options.unfold, options.answers) = (true, answers)).job
    };
    let asks = |job: &Pattern| job.project.styles[0].questions.iter().any(|it| it.kind == QuestionKind::CurvedFold);
    assert!(asks(&with("")) && !with("").pieces[0].unfolded && !asks(&with("half")));
    let fold = |word| with(word).pieces[0].marks.fold.map(|fold| places([fold.from, fold.to])).unwrap();
    assert_eq!(fold("straight"), [(0.0, 250.0), (500.0, 200.0)]);
    assert_eq!(fold("curve"), [(200.0, -12.0), (300.0, -12.0)]);
}
