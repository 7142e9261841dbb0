//! A program that builds its job from polygons, sets the rules, follows the progress and reads the placements.

use incertum::{
    Cancel, Direction, ErrorKind, FabricRule, Job, Piece, Price, Repeat, Rotations, Settings, nest, nest_all,
    nest_with_progress, verify,
};

const WEDGE: [[f64; 2]; 4] = [[0.0, 0.0], [200.0, 0.0], [160.0, 90.0], [0.0, 60.0]];

fn brief() -> Settings {
    Settings::default().with_work(0.1).with_threads(2)
}

#[test]
fn placements_take_the_drawn_outline_to_where_it_is_cut() {
    let wedge = Piece::new("Wedge", &WEDGE).with_grain([0.0, 0.0], [0.0, 10.0]).with_quantity(2, 1);
    let mut job = Job::from_pieces("Wedges", &[wedge]).unwrap();
    for rule in [FabricRule::Width(450.0), FabricRule::Selvedge(10.0), FabricRule::ShrinkageInLength(0.2)] {
        job.set_rule(rule).unwrap();
    }
    let marker = nest(&job, &brief(), &Cancel::default()).unwrap();
    let placements = marker.placements();
    assert_eq!(placements.iter().map(|placed| placed.mirrored).collect::<Vec<_>>(), [false, false, true]);
    for placed in placements {
        let (sin, cos) = placed.rotation_deg.to_radians().sin_cos();
        for [x, y] in WEDGE {
            let y = if placed.reflected { -y } else { y };
            let [x, y] =
                [(x * cos - y * sin) / 0.8 + placed.translation_mm[0], x * sin + y * cos + placed.translation_mm[1]];
            assert!(placed.outline_mm.iter().any(|at| (at[0] - x).hypot(at[1] - y) < 1e-6), "{placed:?}");
            assert!((-1e-4..marker.length_mm() + 1e-4).contains(&x) && (9.9999..440.0001).contains(&y));
        }
        assert_eq!(
            (placed.piece.as_str(), placed.piece_index, placed.rotation_deg.rem_euclid(180.0)),
            ("Wedge", 0, 90.0)
        );
    }
}

#[test]
fn every_rule_can_be_set_and_read_back() {
    let repeat = Some(Repeat { period: 40.0, offset: 5.0 });
    let rules = [
        FabricRule::Width(900.0),
        FabricRule::Gap(2.0),
        FabricRule::Direction(None),
        FabricRule::Rotations(Some(Rotations::Step(90.0))),
        FabricRule::Flip(Some(true)),
        FabricRule::Tilt(Some(1.0)),
        FabricRule::Selvedge(5.0),
        FabricRule::EndAllowance(6.0),
        FabricRule::ShrinkageInLength(0.02),
        FabricRule::ShrinkageInWidth(0.01),
        FabricRule::RepeatAlong(repeat),
        FabricRule::RepeatAcross(repeat),
        FabricRule::MatchTolerance(Some(2.0)),
        FabricRule::Flaws(vec![vec![[50.0, 50.0], [80.0, 50.0], [60.0, 70.0]]]),
        FabricRule::Spreading(incertum::Spreading::Folded),
        FabricRule::GreatestLength(Some(2000.0)),
        FabricRule::Price(Some(Price::PerMetre(9.0))),
    ];
    let wedge = Piece::new("Wedge", &WEDGE).with_quantity(2, 2).with_match_point([50.0, 30.0]);
    let mut job = Job::from_pieces("Wedges", &[wedge]).unwrap();
    for rule in &rules {
        job.set_rule(rule.clone()).unwrap();
    }
    assert!(rules.iter().all(|rule| job.rules().contains(rule)), "{:?}", job.rules());
    let marker = nest(&job, &brief(), &Cancel::default()).unwrap();
    assert_eq!((marker.placements().len(), verify(&job, &marker)), (2, Ok(())));
    job.set_rule(FabricRule::Selvedge(400.0)).unwrap();
    assert_eq!(verify(&job, &marker).unwrap_err().kind(), ErrorKind::InvalidMarker);
}

#[test]
fn progress_ends_with_the_marker_and_can_cancel_the_run() {
    let job = Job::from_pieces("Wedges", &[Piece::new("Wedge", &WEDGE).with_quantity(20, 20)]).unwrap();
    let (cancel, mut lengths) = (Cancel::default(), Vec::new());
    let marker = nest_with_progress(&job, &Settings::default().with_seconds(3600.0), &cancel, |progress| {
        lengths.extend(progress.length_mm);
        if lengths.first() > lengths.last() {
            cancel.cancel();
        }
    });
    assert!(lengths.is_sorted_by(|earlier, later| earlier >= later));
    assert_eq!(lengths.last(), Some(&marker.unwrap().length_mm()));
}

#[test]
fn each_material_keeps_its_rules_and_one_that_fails_costs_no_other() {
    let wedge = Piece::new("Wedge", &WEDGE).with_cut("Shell", 1, 1).with_cut("Tape", 1, 0).with_cut("Lining", 3, 0);
    let mut job = Job::from_pieces("Wedges", &[wedge]).unwrap();
    job.set_material("Tape").unwrap();
    job.set_width_mm(20.0);
    job.set_material("Shell").unwrap();
    job.set_rule(FabricRule::Direction(Some(Direction::OneWay))).unwrap();
    let lays = job.lays();
    let facts = |lay: &Job| (lay.width_mm(), lay.rules().contains(&FabricRule::Direction(Some(Direction::OneWay))));
    assert_eq!(lays.iter().map(facts).collect::<Vec<_>>(), [(1500.0, true), (20.0, false), (1500.0, false)]);
    let results = nest_all(&lays, &brief(), &Cancel::default(), |_| ());
    let counts: Vec<_> = results.into_iter().map(|result| result.map(|marker| marker.placements().len())).collect();
    assert_eq!((&counts[0], &counts[2]), (&Ok(2), &Ok(3)));
    assert_eq!(counts[1].as_ref().unwrap_err().kind(), ErrorKind::Impossible);
}

#[test]
fn a_polygon_that_is_no_outline_is_refused_by_name() {
    for outline in [&WEDGE[..2], &[[0.0, 0.0], [f64::NAN, 0.0], [0.0, 9.0]], &[[0.0, 0.0], [5.0, 5.0], [9.0, 9.0]]] {
        let error = Job::from_pieces("Wedges", &[Piece::new("Odd", outline)]).unwrap_err();
        assert_eq!((error.kind(), error.piece()), (ErrorKind::BadInput, Some("Odd")), "{error}");
    }
}

#[test]
fn joined_pieces_are_written_for_every_machine() {
    use incertum::Format::{Cutter, DxfAama, DxfAstm, PdfProjector, SvgProjector};
    let piece = |name| Piece::new(name, &WEDGE).with_size("M").with_join(1, [50.0, 30.0], false).with_buffer_mm(2.0);
    let mut job = Job::from_pieces("Wedges", &[piece("Front"), piece("Pocket")]).unwrap();
    job.set_rule(FabricRule::RepeatAlong(Some(Repeat { period: 70.0, offset: 0.0 }))).unwrap();
    job.set_rule(FabricRule::EvenRepeat(false)).unwrap();
    let marker = nest(&job, &brief(), &Cancel::default()).unwrap();
    let [front, pocket] = &marker.placements()[..] else { panic!() };
    let repeats = (front.translation_mm[0] - pocket.translation_mm[0]) / 70.0;
    assert!(front.rotation_deg == pocket.rotation_deg && 70.0 * (repeats - repeats.round()).abs() <= 1.0 + 1e-6);
    for format in [DxfAama, DxfAstm, Cutter, PdfProjector, SvgProjector] {
        assert!(!incertum::export(&job, &marker, format).unwrap().is_empty());
    }
}
