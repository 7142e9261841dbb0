use super::*;
use crate::geometry::point;
use crate::model::testing::{job_of, laid_at, on_fold, rectangle};
use crate::model::{DrillHole, Job, Notch, NotchKind, Piece, Quantity, Spreading};

fn path(job: &Job, places: &[(f64, f64)], machine: &Machine) -> Vec<Step> {
    knife_path(&Drawing::new(job, &laid_at(job, places), None), machine)
}

fn cut_length(steps: &[Step]) -> f64 {
    (cut_and_travel(&moves(steps, &Machine::default()))[0] * 1e6).round() / 1e6
}

fn order(steps: &[Step]) -> Vec<usize> {
    steps.iter().filter_map(|step| if let Step::Piece(piece) = step { Some(*piece) } else { None }).collect()
}

fn notched(mut piece: Piece, notches: &[(NotchKind, f64, f64)]) -> Piece {
    let notch =
        |&(kind, x, y): &(_, f64, f64)| Notch { kind, depth: Some(4.0), width: Some(6.0), ..Notch::new(point(x, y)) };
    piece.marks.notches = notches.iter().map(notch).collect();
    piece
}

#[test]
fn the_knife_sweeps_along_and_takes_a_piece_before_what_holds_it() {
    let mut frame = rectangle("frame", 100.0, 100.0);
    frame.holes.push(rectangle("", 80.0, 80.0).outline.mapped(|at| at + point(10.0, 10.0)).unwrap());
    let square = |side| rectangle("square", side, side);
    let job = job_of(vec![square(400.0), square(50.0), square(400.0), square(50.0), frame, square(70.0)], 1000.0);
    let places = [(0.0, 0.0), (400.0, 350.0), (3000.0, 0.0), (3400.0, 0.0), (0.0, 500.0), (15.0, 515.0)];
    let order = order(&path(&job, &places, &Machine::default()));
    let rank = |piece| order.iter().position(|&it| it == piece).unwrap();
    assert!(rank(1) < rank(0) && rank(5) < rank(4) && order[4..] == [3, 2], "{order:?}");
}

#[test]
fn the_start_points_keep_the_travel_along_a_row_to_its_length() {
    let job = job_of(vec![rectangle("a", 100.0, 800.0).cut_from(None, Quantity::plain(30))], 1000.0);
    let places = Vec::from_iter((0..30).map(|rank| (100.0 * f64::from(rank * 7 % 30), 0.0)));
    let machine = Machine { labels: LabelDialect::None, ..Machine::default() };
    let [_, travel] = cut_and_travel(&moves(&path(&job, &places, &machine), &machine));
    assert!(travel < 3100.0, "{travel}");
}

#[test]
fn a_piece_is_labelled_drilled_and_cut_inside_before_its_outline() {
    let mut piece = notched(rectangle("a", 200.0, 100.0), &[(NotchKind::Slit, 50.0, 0.0), (NotchKind::V, 90.0, 100.0)]);
    piece.marks.drill_holes.push(DrillHole { at: point(150.0, 50.0), diameter: None });
    piece.marks.open_cuts.push(vec![point(20.0, 50.0), point(40.0, 50.0)]);
    let steps = path(&job_of(vec![piece], 500.0), &[(0.0, 0.0)], &Machine::default());
    assert!(matches!(steps[..5], [Step::Piece(0), Step::Label(_), Step::Drill(..), Step::Travel(_), Step::Cut(_)]));
    assert!(steps.windows(2).any(|pair| pair == [Step::Cut(point(50.0, 0.0)), Step::Slit(point(50.0, 4.0))]));
    let vee = [(93.0, 100.0), (90.0, 96.0), (87.0, 100.0)].map(Point::from);
    let cuts_to = |(step, at): (&Step, Point)| matches!(step, Step::Cut(to) if norm(*to - at) < 1e-9);
    assert!(steps.windows(3).any(|three| three.iter().zip(vee).all(cuts_to)), "{steps:?}");
    assert_eq!(cut_length(&steps), 600.0 + 20.0 + 4.0 + (10.0 - 6.0));
}

#[test]
fn notches_that_meet_or_lie_on_a_corner_are_all_cut_and_the_outline_stays_closed() {
    let (vee, slit) = (NotchKind::V, NotchKind::Slit);
    let notches = [(vee, 0.0, 0.0), (vee, 50.0, 0.0), (vee, 50.0, 0.0), (vee, 52.0, 0.0), (slit, 49.0, 0.0)];
    let job = job_of(vec![notched(rectangle("a", 200.0, 100.0), &notches)], 500.0);
    let (drawing, steps) =
        (Drawing::new(&job, &laid_at(&job, &[(0.0, 0.0)]), None), path(&job, &[(0.0, 0.0)], &Machine::default()));
    let cuts = moves(&steps, &Machine::default()).into_iter().filter(|it| it.cuts).collect::<Vec<_>>();
    for notch in &drawing.pieces[0].notches {
        assert!(cuts.iter().any(|cut| cut.from == notch.slit[1] || cut.to == notch.slit[1]), "{notch:?}");
    }
    let outline = steps.iter().rposition(|step| matches!(step, Step::Travel(_))).unwrap();
    assert!(matches!((steps[outline], steps[steps.len() - 1]), (Step::Travel(start), Step::Cut(end)) if start == end));
}

#[test]
fn a_shared_line_is_cut_once_with_the_slits_on_it() {
    let tile = notched(rectangle("tile", 100.0, 50.0), &[(NotchKind::Slit, 70.0, 0.0), (NotchKind::Slit, 60.0, 50.0)]);
    let job = job_of(vec![tile.cut_from(None, Quantity::plain(3))], 500.0);
    let places = [(0.0, 0.0), (100.0, 0.0), (50.0, 50.0)];
    let once = Machine { cuts_shared_lines_once: true, ..Machine::default() };
    assert_eq!(cut_length(&path(&job, &places, &Machine::default())), 924.0);
    assert_eq!(cut_length(&path(&job, &places, &once)), 924.0 - 50.0 - 100.0);
}

#[test]
fn neither_fold_of_a_tube_is_cut() {
    let mut job = job_of(vec![on_fold("back", 60.0, 20.0).cut_from(None, Quantity::plain(2))], 50.0);
    job.fabric.spreading = Spreading::Tubular;
    let mut marker = laid_at(&job, &[(0.0, 0.0), (0.0, 50.0)]);
    marker.placements[1].pose.reflected = true;
    assert_eq!(cut_length(&knife_path(&Drawing::new(&job, &marker, None), &Machine::default())), 200.0);
}
