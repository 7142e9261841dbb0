use super::*;
use crate::geometry::{Pose, point};
use crate::model::testing::{job_of, laid_at, on_fold, piece, rectangle};
use crate::model::{Direction, Length, Matching, Piece, PieceId, Repeat, Segment};
use crate::model::{JoinEnd, Sheet, Spreading};

fn judge(pieces: Vec<Piece>, gap: f64, places: &[(f64, f64)]) -> Result<(), Breach> {
    let mut job = job_of(pieces, 50.0);
    job.fabric.gap = gap;
    verify(&job, &laid_at(&job, places))
}

fn squares() -> Vec<Piece> {
    vec![rectangle("a", 10.0, 10.0), rectangle("b", 10.0, 10.0)]
}

#[test]
fn touching_is_allowed() {
    for second in [(10.0, 0.0), (10.0, 10.0), (3.0, 10.0), (90.0, 40.0)] {
        assert_eq!(judge(squares(), 0.0, &[(0.0, 0.0), second]), Ok(()));
    }
}

#[test]
fn rejects_every_kind_of_overlap() {
    let overlaps = |pieces, second| matches!(judge(pieces, 0.0, &[(20.0, 20.0), second]), Err(Breach::Overlap { .. }));
    assert!(overlaps(squares(), (20.0, 20.0)), "coincident");
    assert!(overlaps(squares(), (25.0, 20.0)), "edges in line");
    assert!(overlaps(squares(), (29.9999, 29.9999)), "a corner, barely");
    assert!(overlaps(squares(), (29.9999, 23.0)), "a sliver");
    assert!(overlaps(vec![rectangle("a", 10.0, 10.0), rectangle("b", 2.0, 2.0)], (24.0, 24.0)), "contained");
    assert!(overlaps(vec![rectangle("a", 20.0, 1.0), rectangle("b", 1.0, 20.0)], (23.0, 15.0)), "a cross");
    let diamond = piece("b", &[(5.0, 0.0), (10.0, 5.0), (5.0, 10.0), (0.0, 5.0)]);
    assert!(overlaps(vec![rectangle("a", 10.0, 10.0), diamond], (20.0, 20.0)), "inscribed");
}

#[test]
fn a_piece_may_lie_in_a_hole_but_not_across_its_rim() {
    let hole = piece("", &[(5.0, 5.0), (15.0, 5.0), (15.0, 15.0), (5.0, 15.0)]).outline;
    let pieces = vec![Piece { holes: vec![hole], ..rectangle("frame", 20.0, 20.0) }, rectangle("b", 10.0, 10.0)];
    assert_eq!(judge(pieces.clone(), 0.0, &[(0.0, 0.0), (5.0, 5.0)]), Ok(()));
    assert!(matches!(judge(pieces, 0.0, &[(0.0, 0.0), (5.1, 5.0)]), Err(Breach::Overlap { .. })));
}

#[test]
fn the_gap_is_a_true_distance() {
    assert_eq!(judge(squares(), 5.0, &[(0.0, 0.0), (13.0, 14.0)]), Ok(()));
    let breach = judge(squares(), 5.0, &[(0.0, 0.0), (14.0, 2.0)]);
    assert!(matches!(breach, Err(Breach::TooClose { by: Length { value: 1.0, .. }, .. })));
}

#[test]
fn rejects_a_piece_past_any_edge() {
    for second in [(-0.001, 20.0), (20.0, -0.001), (20.0, 40.001), (90.001, 0.0), (f64::NAN, 20.0)] {
        let breach = judge(squares(), 0.0, &[(0.0, 0.0), second]);
        assert_eq!(breach, Err(Breach::OffFabric { piece: "b".into() }));
    }
}

#[test]
fn rejects_missing_doubled_and_unknown_copies() {
    let job = job_of(squares(), 50.0);
    let good = laid_at(&job, &[(0.0, 0.0), (20.0, 0.0)]);
    assert_eq!(verify(&job, &laid_at(&job, &[(0.0, 0.0)])), Err(Breach::Unplaced(1)));
    let changes: [fn(&mut Marker); 3] = [
        |marker| marker.placements[1].copy.piece = PieceId(0),
        |marker| marker.placements[1].copy.piece = PieceId(7),
        |marker| marker.placements[1].copy.mirrored = true,
    ];
    for change in changes {
        let mut marker = good.clone();
        change(&mut marker);
        assert!(matches!(verify(&job, &marker), Err(Breach::Surplus { .. })));
    }
}

#[test]
fn turns_count_from_the_grain_and_the_hand_is_kept() {
    let mut upright = rectangle("a", 10.0, 10.0);
    upright.marks.grain = Some(Segment { from: point(5.0, 1.0), to: point(5.0, 9.0) });
    let job = job_of(vec![upright], 50.0);
    for (reflected, angle, allowed) in
        [(false, 90.0, true), (false, 270.0, true), (false, 0.0, false), (false, 90.1, false), (true, 90.0, false)]
    {
        let mut marker = laid_at(&job, &[(0.0, 0.0)]);
        marker.placements[0].pose = Pose::turned(reflected, angle).shifted(point(25.0, 25.0));
        let expected = if allowed { Ok(()) } else { Err(Breach::ForbiddenTurn { piece: "a".into() }) };
        assert_eq!(verify(&job, &marker), expected, "{reflected} {angle}");
    }
}

/// Shows that the places are valid without the rule, and with it those `kept` but not those `broken`.
fn breach_of(mut job: Job, rule: impl Fn(&mut Job), kept: &[(f64, f64)], broken: &[(f64, f64)]) -> Breach {
    assert_eq!(verify(&job, &laid_at(&job, broken)), Ok(()));
    rule(&mut job);
    assert_eq!(verify(&job, &laid_at(&job, kept)), Ok(()));
    verify(&job, &laid_at(&job, broken)).unwrap_err()
}

fn two_squares() -> Job {
    job_of(squares(), 50.0)
}

#[test]
fn selvedge_end_allowance_and_buffer_each_keep_their_room() {
    let off = |rule: fn(&mut Job), kept, broken| {
        matches!(breach_of(two_squares(), rule, &[(40., 20.), kept], &[(40., 20.), broken]), Breach::OffFabric { .. })
    };
    assert!(off(|job| job.fabric.selvedge = 3.0, (0.0, 3.0), (0.0, 2.9)));
    assert!(off(|job| job.fabric.selvedge = 3.0, (0.0, 37.0), (0.0, 37.1)));
    assert!(off(|job| job.fabric.end_allowance = 4.0, (4.0, 0.0), (3.9, 0.0)));
    assert!(off(|job| job.fabric.end_allowance = 4.0, (86.0, 0.0), (86.1, 0.0)));
    assert!(off(|job| job.pieces[1].rules.buffer = 2.0, (2.0, 2.0), (2.0, 1.9)));
    let both =
        |job: &mut Job| (job.fabric.gap, job.pieces[0].rules.buffer, job.pieces[1].rules.buffer) = (1.0, 2.0, 3.0);
    let breach = breach_of(two_squares(), both, &[(20., 20.), (36., 20.)], &[(20., 20.), (35.9, 20.)]);
    assert!(matches!(breach, Breach::TooClose { .. }));
}

#[test]
fn shrinkage_flaws_pins_and_the_greatest_length_are_checked() {
    let breach =
        |rule: fn(&mut Job), kept, broken| breach_of(two_squares(), rule, &[(0., 0.), kept], &[(0., 0.), broken]);
    assert!(matches!(breach(|job| job.fabric.shrinkage.x = 0.2, (12.5, 0.0), (12.4, 0.0)), Breach::Overlap { .. }));
    let flaw = |job: &mut Job| job.fabric.flaws = vec![piece("", &[(30., 5.), (32., 5.), (31., 7.)]).outline];
    assert!(matches!(breach(flaw, (20.0, 0.0), (26.0, 0.0)), Breach::OnFlaw { .. }));
    let pin = |job: &mut Job| job.pins = vec![laid_at(job, &[(0.0, 0.0), (20.0, 0.0)]).placements[1]];
    assert!(matches!(breach(pin, (20.0, 0.0), (20.01, 0.0)), Breach::PinMoved { .. }));

    let mut job = two_squares();
    let marker = laid_at(&job, &[(0.0, 0.0), (20.0, 0.0)]);
    job.fabric.greatest_length = Some(100.0);
    assert_eq!(verify(&job, &marker), Ok(()));
    job.fabric.greatest_length = Some(99.0);
    assert_eq!(
        verify(&job, &marker).unwrap_err().to_string(),
        "the marker is 100 mm long, 1 mm more than the 99 mm allowed"
    );
    assert_eq!(verify_but_for_length(&job, &marker), Ok(()));
}

#[test]
fn match_points_land_on_the_repeat_or_at_their_mates_phase() {
    let plaid = |mates: Option<&'static str>| {
        move |job: &mut Job| {
            job.fabric.repeat_along = Some(Repeat { period: 20.0, offset: 5.0 });
            job.fabric.repeat_across = Some(Repeat { period: 15.0, offset: 2.0 });
            let matching = Matching { point: point(5.0, 2.0), along: true, across: true, mates: mates.map(Into::into) };
            job.pieces.iter_mut().for_each(|piece| piece.rules.matching = Some(matching.clone()));
        }
    };
    for broken in [(41.1, 15.0), (40.0, 13.9)] {
        let breach = breach_of(two_squares(), plaid(None), &[(0., 0.), (40.9, 14.1)], &[(0., 0.), broken]);
        assert!(matches!(breach, Breach::OffRepeat { .. }));
    }
    for broken in [(48.1, 18.0), (47.0, 16.9)] {
        let breach = breach_of(two_squares(), plaid(Some("side")), &[(7., 3.), (47., 18.)], &[(7., 3.), broken]);
        assert!(matches!(breach, Breach::OutOfPhase { .. }));
    }
}

#[test]
fn a_half_must_lie_against_the_fold_and_all_within_half_the_width() {
    let job = || job_of(vec![on_fold("back", 10.0, 5.0), rectangle("b", 10.0, 10.0)], 50.0);
    let fold = |job: &mut Job| job.fabric.spreading = Spreading::Folded;
    let kept = [(0.0, 0.0), (20.0, 15.0)];
    assert!(matches!(breach_of(job(), fold, &kept, &[(0.0, 5.0), (20.0, 15.0)]), Breach::OffFold { .. }));
    let mut folded = job();
    fold(&mut folded);
    assert!(matches!(verify(&folded, &laid_at(&folded, &[(0.0, 0.0), (20.0, 15.1)])), Err(Breach::OffFabric { .. })));
}

#[test]
fn direction_flip_and_tilt_bind_and_a_piece_may_override_them() {
    let allows = |rule: &dyn Fn(&mut Job), reflected, angle| {
        let mut job = two_squares();
        rule(&mut job);
        let mut marker = laid_at(&job, &[(0.0, 0.0), (0.0, 0.0)]);
        marker.placements[1].pose = Pose::turned(reflected, angle).shifted(point(50.0, 25.0));
        verify(&job, &marker)
    };
    let direction = |direction| move |job: &mut Job| job.fabric.turns.direction = Some(direction);
    assert!(allows(&direction(Direction::OneWay), false, 180.0).is_err());
    assert!(
        allows(&direction(Direction::TwoWay), false, 180.0).is_ok()
            && allows(&direction(Direction::TwoWay), false, 90.0).is_err()
    );
    assert!(
        allows(&direction(Direction::FourWay), false, 90.0).is_ok()
            && allows(&direction(Direction::FourWay), false, 45.0).is_err()
    );
    assert!(
        allows(&direction(Direction::Free), false, 45.0).is_ok()
            && allows(&direction(Direction::Free), true, 45.0).is_err()
    );
    assert!(matches!(allows(&direction(Direction::PerGarment), false, 180.0), Err(Breach::MixedDirections { .. })));
    let tilt = |job: &mut Job| job.fabric.turns.tilt_deg = Some(3.0);
    assert!(allows(&tilt, false, 177.0).is_ok() && allows(&tilt, false, 176.9).is_err());
    assert!(allows(&|job| job.fabric.turns.flip = Some(true), true, 0.0).is_ok());
    let overridden = |job: &mut Job| {
        (job.fabric.turns.direction, job.fabric.turns.flip) = (Some(Direction::PerGarment), Some(true));
        (job.pieces[1].rules.turns.direction, job.pieces[1].rules.turns.flip) = (Some(Direction::TwoWay), Some(false));
    };
    assert!(allows(&overridden, false, 180.0).is_ok() && allows(&overridden, true, 180.0).is_err());
}

#[test]
fn garments_may_oppose_each_other_but_not_swap_pieces() {
    let mut job = job_of(vec![rectangle("a", 10.0, 10.0)], 50.0);
    (job.order.lines[0].garments, job.fabric.turns.direction) = (2, Some(Direction::PerGarment));
    let mut marker = laid_at(&job, &[(0.0, 0.0), (0.0, 0.0)]);
    marker.placements[1].pose = Pose::turned(false, 180.0).shifted(point(50.0, 25.0));
    assert_eq!(verify(&job, &marker), Ok(()));
    marker.placements[1].copy.garment = 0;
    assert!(matches!(verify(&job, &marker), Err(Breach::Surplus { .. })));
}

#[test]
fn findings_name_every_placement_at_fault() {
    let job = job_of([squares(), squares()].concat(), 50.0);
    let found = findings(&job, &laid_at(&job, &[(50.0, 0.0), (20.0, 20.0), (0.0, 45.0), (55.0, 5.0)]), 10);
    assert_eq!(found.iter().map(|finding| finding.placements.clone()).collect::<Vec<_>>(), [vec![2], vec![0, 3]]);
}

#[test]
fn joined_points_are_in_phase_and_point_one_way_unless_the_repeat_is_even() {
    let mut job = two_squares();
    job.fabric.repeat_along = Some(Repeat { period: 20.0, offset: 5.0 });
    for (piece, x) in job.pieces.iter_mut().zip([1.0, 4.0]) {
        piece.rules.joins.push(JoinEnd { join: 1, point: point(x, 0.0), mirrored: false, along: true, across: true });
    }
    // The first point lies 3 past a line.
    let with_second = |job: &Job, reflected, angle, x| {
        let mut marker = laid_at(job, &[(7.0, 0.0), (0.0, 0.0)]);
        marker.placements[1].pose = Pose::turned(reflected, angle).shifted(point(x, 30.0));
        verify(job, &marker)
    };
    assert_eq!(with_second(&job, false, 0.0, 44.0), Ok(()));
    assert!(matches!(with_second(&job, false, 0.0, 47.0), Err(Breach::OutOfPhase { .. })));
    assert!(matches!(with_second(&job, false, 180.0, 52.0), Err(Breach::MatesOpposed { .. })));
    job.fabric.turns.flip = Some(true);
    assert!(matches!(with_second(&job, true, 0.0, 44.0), Err(Breach::ForbiddenTurn { .. })));
    job.fabric.is_repeat_even = true;
    assert_eq!(with_second(&job, false, 180.0, 46.0), Ok(()));
    assert!(matches!(with_second(&job, false, 180.0, 52.0), Err(Breach::OutOfPhase { .. })));
}

#[test]
fn a_half_lies_against_either_fold_of_a_tube_but_only_the_lower_of_a_folded_lay() {
    let with_half = |spreading, width, reflected, y| {
        let mut job = job_of(vec![on_fold("back", 10.0, 5.0)], width);
        (job.fabric.spreading, job.fabric.selvedge, job.pieces[0].rules.buffer) = (spreading, 2.0, 1.0);
        let mut marker = laid_at(&job, &[(0.0, 0.0)]);
        marker.placements[0].pose = Pose::turned(reflected, 0.0).shifted(point(5.0, y));
        verify(&job, &marker)
    };
    let tube = |reflected, y| with_half(Spreading::Tubular, 30.0, reflected, y);
    assert_eq!([tube(false, 0.0), tube(true, 30.0)], [Ok(()), Ok(())]);
    for breach in [tube(true, 29.9), tube(false, 30.0), with_half(Spreading::Folded, 60.0, true, 30.0)] {
        assert!(matches!(breach, Err(Breach::OffFold { .. })));
    }
}

#[test]
fn the_spreading_allows_flips_unless_a_rule_forbids_them() {
    let allows_flip = |spreading, flip| {
        let mut job = job_of(vec![rectangle("a", 10.0, 10.0)], 100.0);
        (job.fabric.spreading, job.fabric.turns.flip) = (spreading, flip);
        let mut marker = laid_at(&job, &[(0.0, 0.0)]);
        marker.placements[0].pose = Pose::turned(true, 0.0).shifted(point(0.0, 20.0));
        verify(&job, &marker).is_ok()
    };
    assert_eq!(Spreading::ALL.map(|spreading| allows_flip(spreading, None)), [false, true, true, true]);
    assert_eq!(Spreading::ALL.map(|spreading| allows_flip(spreading, Some(false))), [false; 4]);
}

/// Two L-shaped sheets of 50 x 50, which lack their upper right quarter and have a hole. The second begins at x = 54.
fn on_two_sheets() -> Job {
    let corners = [[0.0, 0.0], [50.0, 0.0], [50.0, 25.0], [25.0, 25.0], [25.0, 50.0], [0.0, 50.0]];
    let sheet = Sheet::outlined(&corners).unwrap().with_hole(&[[5.0, 40.0], [8.0, 40.0], [8.0, 43.0]]).unwrap();
    let mut job = job_of(squares(), 50.0);
    job.fabric.stock = vec![sheet.with_count(2)];
    job
}

#[test]
fn each_piece_is_held_against_the_true_outline_of_its_sheet() {
    let job = on_two_sheets();
    let judged = |job: &Job, place| verify(job, &Marker { length: 200.0, ..laid_at(job, &[(0.0, 0.0), place]) });
    for place in [(40.0, 15.0), (15.0, 40.0), (54.0, 0.0), (94.0, 15.0)] {
        assert_eq!(judged(&job, place), Ok(()), "{place:?}");
    }
    // Wholly in the missing quarter, over its corner, between the sheets, and on a third that is not in stock.
    for place in [(35.0, 35.0), (15.001, 15.001), (47.0, 0.0), (108.0, 0.0)] {
        assert!(matches!(judged(&job, place), Err(Breach::OffFabric { .. })), "{place:?}");
    }
    for place in [(2.0, 36.0), (54.0, 30.001)] {
        assert!(matches!(judged(&job, place), Err(Breach::OnFlaw { .. })), "{place:?}");
    }
}

#[test]
fn the_selvedge_follows_an_irregular_outline_and_the_greatest_length_ends_each_sheet() {
    let mut job = on_two_sheets();
    job.fabric.selvedge = 2.0;
    assert_eq!(verify(&job, &laid_at(&job, &[(2.0, 2.0), (30.0, 13.0)])), Ok(()));
    assert!(matches!(verify(&job, &laid_at(&job, &[(2.0, 2.0), (30.0, 13.1)])), Err(Breach::OffFabric { .. })));
    job.fabric.greatest_length = Some(39.0);
    assert_eq!(verify(&job, &laid_at(&job, &[(2.0, 2.0), (83.0, 13.0)])), Ok(()));
    assert!(matches!(verify(&job, &laid_at(&job, &[(2.0, 2.0), (84.0, 13.0)])), Err(Breach::OffFabric { .. })));
}

#[test]
fn a_garment_that_must_stay_together_is_refused_on_two_sheets() {
    let mut job = on_two_sheets();
    job.fabric.keeps_garments_together = true;
    assert_eq!(verify(&job, &laid_at(&job, &[(54.0, 0.0), (70.0, 0.0)])), Ok(()));
    assert!(matches!(verify(&job, &laid_at(&job, &[(0.0, 0.0), (70.0, 0.0)])), Err(Breach::Scattered { .. })));
}

#[test]
fn a_folded_sheet_has_the_flaws_of_both_its_halves() {
    let mut job = job_of(squares(), 60.0);
    let sheet = Sheet::rectangle(100.0, 60.0).unwrap().with_flaw(&[[41.0, 1.0], [45.0, 1.0], [45.0, 5.0]]).unwrap();
    (job.fabric.stock, job.fabric.spreading) = (vec![sheet], Spreading::Folded);
    assert_eq!(verify(&job, &laid_at(&job, &[(0.0, 20.0), (40.0, 0.0)])), Ok(()));
    assert!(matches!(verify(&job, &laid_at(&job, &[(0.0, 20.0), (40.0, 20.0)])), Err(Breach::OnFlaw { .. })));
    assert!(matches!(verify(&job, &laid_at(&job, &[(0.0, 21.0), (40.0, 0.0)])), Err(Breach::OffFabric { .. })));
}
