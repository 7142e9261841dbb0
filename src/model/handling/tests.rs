use proptest::prelude::*;

use super::*;
use crate::model::testing::{concave_piece, job_of, laid_at, on_fold, rectangle, seeded};
use crate::model::{Matching, Repeat, findings_among, verify};

fn squares() -> Job {
    job_of(vec![rectangle("a", 10.0, 10.0), rectangle("b", 10.0, 10.0)], 50.0)
}

fn corner(job: &Job, marker: &Marker, index: usize) -> (f64, f64) {
    let min = laid_shape(job, &marker.placements[index]).bounds.min;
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
        assert!(marker.slide(&job, &[1], point(-1.0, 0.0)));
        assert_eq!(corner(&job, &marker, 1), (to, from.1), "gap {gap} from {from:?}");
        assert!((marker.length - (to + 10.0).max(30.0)).abs() < 1e-6);
        assert!(!marker.slide(&job, &[1], point(-1.0, 0.0)));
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
            marker.slide(&job, &[index], direction.into());
            prop_assert_eq!(verify(&job, &marker), Ok(()));
            let mut further = marker.clone();
            further.shift(&job, &[index], Point::from(direction) * 0.1);
            // Two corners that barely graze stop a slide, though a step would carry it past them.
            let mut stricter = job.clone();
            stricter.fabric.gap = gap + 1e-3;
            let pair = |other: usize| [marker.placements[index], marker.placements[other]];
            let touches = |other| other != index && !findings_among(&stricter, &pair(other), 700.0, 1).is_empty();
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
    (job.fabric.folded, job.fabric.repeat_along) = (true, Some(Repeat { period: 20.0, offset: 3.0 }));
    job.pieces[1].rules.matching = Some(Matching { point: point(0.0, 0.0), along: true, across: true, mates: None });
    let mut marker = laid_at(&job, &[(0.0, 0.0), (23.0, 20.0)]);
    marker.shift(&job, &[0, 1], point(33.0, 7.0));
    assert!(marker.turn(&job, &[0], 1.0));
    assert_eq!([corner(&job, &marker, 0), corner(&job, &marker, 1)], [(33.0, 0.0), (63.0, 27.0)]);
    assert!(marker.slide(&job, &[1], point(-1.0, 0.0)) && !marker.slide(&job, &[0], point(0.0, 1.0)));
    assert_eq!((corner(&job, &marker, 1), verify(&job, &marker)), ((3.0, 27.0), Ok(())));
}
