use std::sync::Arc;

use proptest::prelude::*;

use super::*;
use crate::geometry::{Outline, norm};
use crate::model::Direction;
use crate::model::testing::{concave_piece, job_of, laid_at, on_fold, rectangle, seeded};
use crate::model::{Matching, Repeat, findings_among, verify};

fn squares() -> Job {
    job_of(vec![rectangle("a", 10.0, 10.0), rectangle("b", 10.0, 10.0)], 50.0)
}

fn corner(job: &Job, marker: &Marker, index: usize) -> (f64, f64) {
    let min = job.bounds_of(&marker.placements[index]).min;
    ((min.x * 1e4).round() / 1e4, (min.y * 1e4).round() / 1e4)
}

#[test]
fn a_slide_ends_at_contact_at_the_gap_or_at_the_edge() {
    for (gap, from, to) in [
        (0.0, (60.0, 5.0), 30.0),
        (0.0, (60.0, 0.0), 30.0),
        (0.0, (60.0, 10.0), 0.0),
        (5.0, (60.0, 5.0), 35.0),
        (5.0, (60.0, 13.0), 34.0),
        (5.0, (60.0, 15.0), 0.0),
    ] {
        let mut job = squares();
        job.fabric.gap = gap;
        let mut marker = laid_at(&job, &[(20.0, 0.0), from]);
        assert!(marker.slide(&job, &[1], point(-1.0, 0.0), f64::INFINITY));
        assert_eq!(corner(&job, &marker, 1), (to, from.1), "gap {gap} from {from:?}");
        assert!((marker.length - (to + 10.0).max(30.0)).abs() < 1e-5);
        assert!(!marker.slide(&job, &[1], point(-1.0, 0.0), f64::INFINITY));
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn slides_keep_a_marker_valid_and_end_at_contact(
        pieces in prop::collection::vec(concave_piece(), 4),
        gap in prop_oneof![Just(0.0), Just(10.0), 0.0..9.0f64],
        slides in prop::collection::vec((0..4usize, prop::sample::select(vec![(-1., 0.), (0., -1.), (-1., 0.), (0., 1.)])), 12),
    ) {
        let mut job = job_of(pieces, 220.0);
        job.fabric.gap = gap;
        let mut marker = laid_at(&job, &[(50.0, 50.0), (210.0, 130.0), (370.0, 50.0), (530.0, 90.0)]);
        marker.length = 700.0;
        for (index, direction) in slides {
            marker.slide(&job, &[index], direction.into(), f64::INFINITY);
            prop_assert_eq!(verify(&job, &marker), Ok(()));
            let mut further = marker.clone();
            further.shift(&job, &[index], Point::from(direction) * 0.1);
            // Two corners that barely graze stop a slide, though a step would carry it past them.
            let mut stricter = job.clone();
            stricter.fabric.gap = gap + 1e-3;
            let pair = |other: usize| [marker.placements[index], marker.placements[other]];
            let touches = |other| other != index && !findings_among(&stricter, &pair(other), 700.0, &[], 1).is_empty();
            prop_assert!(verify(&job, &further).is_err() || (0..4).any(touches), "{index} along {direction:?}");
        }
    }
}

#[test]
fn turns_flips_and_tilts_keep_to_the_rules_and_the_place() {
    let mut job = squares();
    let mut marker = laid_at(&job, &[(0.0, 0.0), (30.0, 20.0)]);
    let turn_of = |marker: &Marker, index: usize| {
        (marker.placements[index].pose.reflected, marker.placements[index].pose.rotation_deg)
    };
    assert!(!marker.flip(&job, &[1]) && !marker.tilt(&job, &[1], 1.0));
    assert!(marker.turn(&job, &[1], 1.0));
    assert_eq!((turn_of(&marker, 1), corner(&job, &marker, 1)), ((false, 180.0), (30.0, 20.0)));

    (job.fabric.turns.direction, job.fabric.turns.flip, job.fabric.turns.tilt_deg) =
        (Some(Direction::FourWay), Some(true), Some(0.5));
    assert!(marker.turn(&job, &[1], -1.0) && marker.flip(&job, &[1]) && marker.tilt(&job, &[1], 1.0));
    assert!(!marker.tilt(&job, &[1], 1.0));
    assert_eq!((turn_of(&marker, 1), verify(&job, &marker)), ((true, 90.5), Ok(())));

    let mut marker = laid_at(&job, &[(5.0, 5.0), (30.0, 20.0)]);
    job.fabric.turns.direction = Some(Direction::OneWay);
    assert!(!marker.turn(&job, &[1], 1.0));
    job.fabric.turns.direction = Some(Direction::PerGarment);
    assert!(marker.turn(&job, &[1], 1.0));
    assert_eq!((turn_of(&marker, 0), verify(&job, &marker)), ((false, 180.0), Ok(())));
}

#[test]
fn a_dragged_piece_keeps_to_its_fold_and_its_stripes() {
    let mut job = job_of(vec![on_fold("back", 10.0, 5.0), rectangle("pocket", 10.0, 10.0)], 100.0);
    (job.fabric.spreading, job.fabric.repeat_along) = (Spreading::Folded, Some(Repeat { period: 20.0, offset: 3.0 }));
    job.pieces[1].rules.matching = Some(Matching { point: point(0.0, 0.0), along: true, across: true, mates: None });
    let mut marker = laid_at(&job, &[(0.0, 0.0), (23.0, 20.0)]);
    marker.shift(&job, &[0, 1], point(33.0, 7.0));
    assert!(marker.turn(&job, &[0], 1.0));
    assert_eq!([corner(&job, &marker, 0), corner(&job, &marker, 1)], [(33.0, 0.0), (63.0, 27.0)]);
    assert!(
        marker.slide(&job, &[1], point(-1.0, 0.0), f64::INFINITY)
            && !marker.slide(&job, &[0], point(0.0, 1.0), f64::INFINITY)
    );
    assert_eq!((corner(&job, &marker, 1), verify(&job, &marker)), ((3.0, 27.0), Ok(())));
}

fn dragged(job: &Job, marker: &Marker, index: usize, by: (f64, f64), lifts: bool) -> Marker {
    let mut drag = Drag::new(Arc::new(job.clone()), marker.clone(), vec![index]);
    drag.move_by(by.into(), lifts);
    drag.release(3.0)
}

#[test]
fn a_drag_stops_at_the_gap_and_slides_along_pieces_flaws_and_edges() {
    let mut job = squares();
    job.fabric.gap = 2.0;
    job.fabric.flaws =
        vec![Outline::new([(0., 30.), (5., 30.), (5., 50.), (0., 50.)].map(Point::from).into()).unwrap()];
    let marker = laid_at(&job, &[(20.0, 0.0), (60.0, 5.0)]);
    for (by, to) in [
        ((-35.0, 0.0), (32.0, 5.0)),
        ((-50.0, -3.0), (32.0, 2.0)),
        ((-35.0, -40.0), (32.0, 0.0)),
        ((-50.0, 8.0), (10.0, 13.0)),
        ((-90.0, 90.0), (5.0, 40.0)),
    ] {
        let moved = dragged(&job, &marker, 1, by, false);
        assert_eq!((corner(&job, &moved, 1), verify(&job, &moved)), (to, Ok(())), "{by:?}");
    }
}

#[test]
fn a_lifted_piece_passes_over_others_and_settles_into_a_slot_that_just_fits() {
    for gap in [0.0, 2.0] {
        let mut job = job_of(["a", "b", "c"].map(|name| rectangle(name, 10.0, 10.0)).into(), 10.0);
        job.fabric.gap = gap;
        let marker = laid_at(&job, &[(0.0, 0.0), (20.0 + 2.0 * gap, 0.0), (60.0, 0.0)]);
        assert_eq!(corner(&job, &dragged(&job, &marker, 2, (-48.0, 0.0), false), 2), (30.0 + 3.0 * gap, 0.0));
        let settled = dragged(&job, &marker, 2, (gap - 48.5, 4.0), true);
        assert_eq!((corner(&job, &settled, 2), verify(&job, &settled)), ((10.0 + gap, 0.0), Ok(())));
        let over = dragged(&job, &marker, 2, (-58.0, 0.0), true);
        assert!(corner(&job, &over, 2) == (2.0, 0.0) && verify(&job, &over).is_err());
    }
}

#[test]
fn closing_up_leaves_pins_and_keeps_stripes() {
    let mut job = job_of(["a", "b", "c"].map(|name| rectangle(name, 10.0, 10.0)).into(), 10.0);
    job.fabric.repeat_along = Some(Repeat { period: 7.0, offset: 0.0 });
    job.pieces[2].rules.matching = Some(Matching { point: point(0.0, 0.0), along: true, across: false, mates: None });
    let mut marker = laid_at(&job, &[(5.0, 0.0), (30.0, 0.0), (70.0, 0.0)]);
    job.pins = vec![marker.placements[0]];
    assert!(marker.close_up(&job, &[0, 1, 2]) && !marker.close_up(&job, &[0, 1, 2]));
    assert_eq!([0, 1, 2].map(|index| corner(&job, &marker, index).0), [5.0, 15.0, 28.0]);
    assert_eq!((marker.length, verify(&job, &marker)), (38.0, Ok(())));
}

#[test]
fn a_piece_from_the_tray_points_as_its_garment_does() {
    let mut job = squares();
    job.fabric.turns.direction = Some(Direction::PerGarment);
    let mut marker = laid_at(&job, &[(0.0, 0.0), (30.0, 20.0)]);
    marker.turn(&job, &[0], 1.0);
    let copy = marker.placements[1].copy;
    assert_eq!(job.usual_placement(copy, &[]).pose.rotation_deg, 0.0);
    assert_eq!(job.usual_placement(copy, &marker.placements[..1]).pose.rotation_deg, 180.0);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn drags_and_closing_up_keep_a_marker_valid_and_a_piece_settles_back_into_its_place(
        pieces in prop::collection::vec(concave_piece(), 4),
        gap in prop_oneof![Just(0.0), 0.0..9.0f64],
        shrinks in any::<bool>(),
        drags in prop::collection::vec((0..4usize, -400.0..100.0f64, -150.0..150.0f64), 12),
    ) {
        let mut job = job_of(pieces, 220.0);
        (job.fabric.gap, job.fabric.shrinkage.x) = (gap, if shrinks { 0.03 } else { 0.0 });
        job.pieces[1].rules.buffer = gap / 2.0;
        let mut marker = laid_at(&job, &[(50.0, 50.0), (210.0, 110.0), (370.0, 50.0), (530.0, 90.0)]);
        for (index, x, y) in drags {
            let before = marker.placements[index].pose.translation;
            marker = dragged(&job, &marker, index, (x, y), false);
            prop_assert_eq!(verify(&job, &marker), Ok(()));
            prop_assert!(norm(before + point(x, y) - marker.placements[index].pose.translation) <= norm(point(x, y)) + 1e-6);
            prop_assert_eq!(verify(&job, &dragged(&job, &marker, index, (x / 300.0, y / 300.0), true)), Ok(()));
        }
        let length = marker.length;
        marker.close_up(&job, &[0, 1, 2, 3]);
        prop_assert!(marker.length <= length && verify(&job, &marker).is_ok());
    }
}
