//! Garment rules, alone and in random mixes.

use super::*;
use crate::geometry::Bounds;
use crate::geometry::testing::outline;
use crate::model::testing::on_fold;
use crate::model::{Direction, Error, Fabric, JoinEnd, Matching, PieceRules, Repeat, Spreading, TurnRules};

fn sometimes<T: Clone + std::fmt::Debug>(value: impl Strategy<Value = T>) -> impl Strategy<Value = Option<T>> {
    prop::option::weighted(0.35, value)
}

fn allowance(most: f64) -> impl Strategy<Value = f64> {
    sometimes(0.0..most).prop_map(Option::unwrap_or_default)
}

fn turn_rules() -> impl Strategy<Value = TurnRules> {
    use Direction::*;
    let direction = prop::sample::select(vec![OneWay, TwoWay, PerGarment, PerGarment, FourWay, Free]);
    (sometimes(direction), sometimes(prop::bool::ANY), sometimes(0.0..6.0f64))
        .prop_map(|(direction, flip, tilt_deg)| TurnRules { direction, flip, tilt_deg })
}

/// A symmetric piece with a fold line, drawn at any angle.
fn foldable_piece() -> impl Strategy<Value = Piece> {
    (prop::collection::vec(5.0..45.0f64, 3..6), 0.0..360.0f64).prop_map(|(heights, angle)| {
        let half: Vec<_> = heights.iter().enumerate().map(|(index, &y)| (index as f64 * 17.0, y)).collect();
        let mut whole =
            piece("back", &half.iter().copied().chain(half.iter().rev().map(|&(x, y)| (x, -y))).collect::<Vec<_>>());
        whole.marks.fold = Some(Segment { from: point(0.0, 0.0), to: point(30.0, 0.0) });
        whole.marks.grain = Some(Segment { from: point(20.0, 2.0), to: point(3.0, 2.1) });
        whole.mapped(|at| Pose::turned(false, angle).apply(at) + point(500.0, -70.0)).unwrap()
    })
}

pub(super) fn ruled_piece() -> impl Strategy<Value = Piece> {
    let matching = (prop::bool::ANY, prop::bool::ANY, prop::option::of(Just("seam".to_owned())));
    let parts = (
        prop_oneof![concave_piece(), foldable_piece()],
        0..2u32,
        turn_rules(),
        allowance(5.0),
        prop::option::of(matching),
        prop::collection::vec((1..4u32, prop::bool::ANY, prop::bool::ANY), 0..3),
    );
    parts.prop_map(|(piece, mirrored, turns, buffer, matching, joins)| {
        let point = piece.outline.points()[0];
        let matching = matching.map(|(along, across, mates)| Matching { point, along, across, mates });
        let end = |((join, mirrored, across), &point)| JoinEnd { join, point, mirrored, along: true, across };
        let joins = joins.into_iter().zip(&piece.outline.points()[1..]).map(end).collect();
        let rules = PieceRules { turns, buffer, matching, joins, on_fold: None };
        Piece { rules, ..piece }.cut_from(None, Quantity { as_drawn: 1, mirrored })
    })
}

pub(super) fn ruled_fabric() -> impl Strategy<Value = Fabric> {
    let repeat =
        || prop::option::of((8.0..45.0f64, -50.0..50.0f64).prop_map(|(period, offset)| Repeat { period, offset }));
    let flaw = (concave_piece(), 0.0..300.0f64, 0.0..200.0f64)
        .prop_map(|(piece, x, y)| piece.outline.mapped(|at| at * 0.5 + point(x, y)).unwrap());
    let lengths = (170.0..260.0f64, allowance(4.0), allowance(9.0), allowance(9.0), allowance(0.1), allowance(0.1));
    let cloth = (prop::sample::select(Spreading::ALL.to_vec()), prop::bool::ANY);
    (lengths, turn_rules(), repeat(), repeat(), prop::collection::vec(flaw, 0..3), cloth).prop_map(
        |((width, gap, selvedge, end_allowance, along, across), turns, repeat_along, repeat_across, flaws, cloth)| {
            let (spreading, is_repeat_even) = cloth;
            Fabric {
                width: if spreading == Spreading::Folded { 2.0 * width } else { width },
                gap,
                selvedge,
                end_allowance,
                turns,
                shrinkage: point(along, across),
                repeat_along,
                repeat_across,
                flaws,
                spreading,
                is_repeat_even,
                ..Fabric::default()
            }
        },
    )
}

/// Every marker of the run verifies, or the rules are refused before any stage starts.
fn nested_or_refused(job: &Job, start: Option<&Marker>) -> Option<Marker> {
    let settings = brief();
    let (cancel, recorder) = (Cancel::default(), Recorder { events: Mutex::default(), cancels: None });
    let request = Request { start, ..Request::new(job, &settings, &cancel) };
    let outcome = Pipeline::default().run(request, &recorder);
    let events = recorder.events.into_inner().unwrap();
    if let Err(error) = &outcome {
        let conflicts = ["on the fold its match point", "its matches cannot all be met"];
        assert!(events.is_empty() && conflicts.iter().any(|cause| error.cause().starts_with(cause)), "{error}");
        return None;
    }
    let has_opus_marker = events.iter().any(|event| matches!(event, Event::Value(Value::OpusMarker(_))));
    assert_eq!(has_opus_marker, start.is_none());
    for event in events {
        match event {
            Event::Best { marker, .. } => assert_eq!(verify(job, &marker), Ok(())),
            Event::Value(Value::OpusMarker(opus)) => assert_eq!(verify(job, &opus.marker), Ok(())),
            Event::Note(note) => assert!(!note.to_string().contains("discarded"), "{note}"),
            _ => {}
        }
    }
    outcome.ok().inspect(|marker| assert_eq!(verify(job, marker), Ok(())))
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 0, ..seeded(100) })]

    #[test]
    fn any_mix_of_rules_gives_only_markers_that_verify(
        pieces in prop::collection::vec(ruled_piece(), 1..4),
        fabric in ruled_fabric(),
        garments in 1..4u32,
        pinned in prop::collection::vec(prop::bool::weighted(0.3), 18),
    ) {
        let mut job = Job { fabric, ..job_of(pieces, 1.0) };
        job.order.lines[0].garments = garments;
        let first = nested_or_refused(&job, None);
        prop_assume!(first.is_some());
        let first = first.unwrap();
        job.pins = first.placements.iter().zip(pinned).filter_map(|(placed, is_pinned)| is_pinned.then_some(*placed)).collect();
        prop_assert!(nested_or_refused(&job, None).is_some());
        prop_assert!(nested_or_refused(&job, Some(&first)).unwrap().length <= first.length);
        // A further garment waits in the tray, and is placed by continuing.
        job.order.lines[0].garments += 1;
        prop_assert!(nested_or_refused(&job, Some(&first)).is_some());
    }
}

fn outlines(job: &Job, marker: &Marker) -> Vec<Bounds> {
    let laid = |placed: &crate::model::Placement| {
        job.as_cut(job.piece(placed.copy.piece), placed.pose).unwrap().outline.posed(placed.pose)
    };
    marker.placements.iter().map(laid).map(Bounds::of).collect()
}

fn nested(job: &Job) -> Result<Marker, Error> {
    nest(job, &brief(), &Cancel::default())
}

#[test]
fn allowances_and_shrinkage_add_up() {
    let mut job = job_of(vec![rectangle("a", 80.0, 45.0)], 64.0);
    (job.fabric.selvedge, job.fabric.end_allowance, job.fabric.shrinkage) = (7.0, 3.0, point(0.2, 0.1));
    let marker = nested(&job).unwrap();
    let laid = outlines(&job, &marker)[0];
    for (found, expected) in [(marker.length, 106.0), (laid.min.x, 3.0), (laid.min.y, 7.0), (laid.max.y, 57.0)] {
        assert!((found - expected).abs() < 1e-9, "{found} for {expected}");
    }
}

#[test]
fn pieces_are_nested_before_and_around_a_flaw_and_a_pin() {
    let mut job = job_of(vec![rectangle("a", 50.0, 50.0).cut_from(None, Quantity::plain(5))], 100.0);
    job.fabric.flaws = vec![outline(&[(60.0, 10.0), (90.0, 10.0), (75.0, 40.0)])];
    job.pins = vec![crate::model::Placement {
        copy: job.copies().unwrap()[0],
        pose: Pose::default().shifted(point(0.0, 50.0)),
    }];
    let marker = nest(&job, &brief().with_work(1.0), &Cancel::default()).unwrap();
    assert!(marker.length < 152.0, "{}", marker.length);
    assert!(marker.placements.contains(&job.pins[0]));
}

#[test]
fn a_marker_with_overlaps_from_hand_editing_is_mended_by_continuing() {
    let job = assorted();
    let good = nested(&job).unwrap();
    let mut edited = good.clone();
    edited.placements[0].pose = edited.placements[1].pose.shifted(point(0.37, 0.0));
    assert!(verify(&job, &edited).is_err());
    let (mended, _) = watch(&mut Pipeline::default(), &job, &brief().with_work(1.0), Some(&edited), None);
    assert!(verify(&job, &mended).is_ok() && mended.length < 1.05 * good.length);
}

#[test]
fn garments_that_nest_only_one_way_are_turned_to_agree_and_follow_a_pin() {
    let corners = [(0.0, 0.0), (4.0, 0.0), (14.0, 10.0), (4.0, 20.0), (0.0, 20.0), (10.0, 10.0)];
    let mut job = job_of(vec![piece("chevron", &corners).cut_from(None, Quantity::plain(2))], 20.0);
    (job.order.lines[0].garments, job.fabric.turns.direction) = (2, Some(Direction::PerGarment));
    let nested = |job: &Job| nest(job, &brief().with_work(5.0), &Cancel::default()).unwrap();
    let free = nested(&job);
    assert!((free.length - 26.0).abs() < 1e-3, "{}", free.length);

    let backward = Pose::turned(false, 180.0).shifted(point(14.0, 20.0));
    job.pins = vec![crate::model::Placement { copy: job.copies().unwrap()[0], pose: backward }];
    let pinned = nested(&job);
    assert!(pinned.placements.iter().all(|placed| !placed.pose.points_forward()));
    assert!(pinned.length < 26.1, "{}", pinned.length);
}

#[test]
fn says_plainly_whether_the_order_fits() {
    let mut job = assorted();
    let length = nested(&job).unwrap().length;
    job.fabric.greatest_length = Some(length);
    assert!(nested(&job).is_ok());
    job.fabric.greatest_length = Some(length - 1.0);
    assert!(nested(&job).unwrap_err().cause().starts_with("the order does not fit: the marker is"));
    job.fabric.greatest_length = Some(70.0);
    assert!(nested(&job).unwrap_err().cause().starts_with("the order does not fit: even with no waste"));
}

#[test]
fn rules_that_conflict_are_named() {
    let refusal = |change: &dyn Fn(&mut Job)| {
        let mut job = job_of(vec![on_fold("back", 60.0, 20.0), rectangle("band", 30.0, 45.0)], 100.0);
        job.fabric.spreading = Spreading::Folded;
        assert!(nested(&job).is_ok());
        change(&mut job);
        nested(&job).unwrap_err().to_string()
    };
    let matched = |piece: usize, offset: f64| {
        move |job: &mut Job| {
            job.fabric.repeat_across = Some(Repeat { period: 40.0, offset });
            job.pieces[piece].rules.matching =
                Some(Matching { point: point(0.0, 0.0), along: false, across: true, mates: None });
            job.fabric.turns.direction = Some(Direction::OneWay);
        }
    };
    let pin_at = |x, y| {
        move |job: &mut Job| {
            job.pins.push(crate::model::Placement {
                copy: job.copies().unwrap()[1],
                pose: Pose::default().shifted(point(x, y)),
            });
        }
    };
    type Change<'a> = &'a dyn Fn(&mut Job);
    let cases: [(Change, &str); 7] = [
        (&|job| job.fabric.selvedge = 6.0, r#""band": it needs a width of 102 mm (counting the fold, the selvedge)"#),
        (&|job| job.fabric.selvedge = 50.0, "the selvedge leaves none"),
        (&|job| job.pieces[1].rules.on_fold = Some(true), r#""band": it is to lie on the fold, but has no fold line"#),
        (
            &|job| {
                job.pieces[0].marks.grain = Some(Segment { from: point(5.0, 0.0), to: point(5.0, 9.0) });
                job.pieces[0].rules.on_fold = Some(true);
            },
            r#""back": on the fold its grain would lie"#,
        ),
        (&matched(0, 7.0), r#""back": on the fold its match point misses the repeat across the width by 7 mm"#),
        (&matched(1, 20.0), r#""band": wherever its match point meets the repeat"#),
        (&pin_at(0.0, 9.0), r#"the pinned pieces break a rule: "band" leaves"#),
    ];
    for (change, message) in cases {
        assert!(refusal(change).contains(message), "{}", refusal(change));
    }
}

fn join(job: &mut Job, join: u32, ends: [(usize, f64, f64); 2]) {
    for (piece, x, y) in ends {
        job.pieces[piece].rules.joins.push(JoinEnd {
            join,
            point: point(x, y),
            mirrored: false,
            along: true,
            across: true,
        });
    }
}

#[test]
fn the_search_chooses_the_phase_of_mates() {
    let mut job = job_of(vec![rectangle("a", 100.0, 50.0), rectangle("b", 100.0, 50.0)], 120.0);
    job.fabric.repeat_along = Some(Repeat { period: 60.0, offset: 0.0 });
    // On the repeat's lines, both would begin 30 from the marker's start whichever way they point.
    job.fabric.turns.direction = Some(Direction::OneWay);
    job.order.lines[0].garments = 3;
    join(&mut job, 1, [(0, 30.0, 0.0), (1, 30.0, 50.0)]);
    let marker = nest(&job, &brief().with_work(2.0), &Cancel::default()).unwrap();
    assert!(marker.length < 302.0, "{}", marker.length);
}

#[test]
fn mates_that_fit_only_off_the_repeats_lines_are_laid_on_a_short_table_and_on_a_sheet() {
    let mut job = job_of(vec![rectangle("a", 100.0, 50.0), rectangle("b", 100.0, 50.0)], 120.0);
    (job.fabric.repeat_along, job.fabric.greatest_length) = (Some(Repeat { period: 60.0, offset: 7.0 }), Some(110.0));
    join(&mut job, 1, [(0, 30.0, 0.0), (1, 30.0, 50.0)]);
    job.fabric.turns.direction = Some(Direction::OneWay);
    for splits in [false, true] {
        job.fabric.splits = splits;
        let marker = nest(&job, &brief().with_work(2.0), &Cancel::default()).unwrap();
        assert_eq!(verify(&job, &marker), Ok(()), "{splits}");
        assert!(!splits || marker.length < 102.0, "{}", marker.length);
    }
}

#[test]
fn a_chain_of_joins_is_met_and_a_circle_that_cannot_be_is_named() {
    let mut job = job_of(["a", "b", "c"].map(|name| rectangle(name, 50.0, 30.0)).into(), 120.0);
    job.fabric.repeat_along = Some(Repeat { period: 17.0, offset: 3.0 });
    job.fabric.repeat_across = Some(Repeat { period: 11.0, offset: 0.0 });
    join(&mut job, 1, [(0, 10.0, 0.0), (1, 12.0, 30.0)]);
    join(&mut job, 2, [(1, 40.0, 5.0), (2, 0.0, 0.0)]);
    assert_eq!(verify(&job, &nested(&job).unwrap()), Ok(()));
    join(&mut job, 3, [(0, 38.0, 8.0), (2, 4.0, 0.0)]);
    let cause = nested(&job).unwrap_err().cause().to_owned();
    assert!(cause.starts_with("its matches cannot all be met") && cause.ends_with("4 mm along the length"), "{cause}");
}

#[test]
fn a_tube_takes_halves_on_both_its_folds() {
    let mut job = job_of(vec![on_fold("back", 60.0, 24.0).cut_from(None, Quantity::plain(4))], 50.3);
    (job.fabric.spreading, job.fabric.selvedge) = (Spreading::Tubular, 5.0);
    let marker = nest(&job, &brief().with_work(1.0), &Cancel::default()).unwrap();
    let on_far_fold = outlines(&job, &marker).iter().filter(|laid| (laid.max.y - 50.3).abs() < 1e-9).count();
    assert!(on_far_fold == 2 && marker.length < 120.5, "{on_far_fold} in {}", marker.length);
}

#[test]
fn mated_halves_take_both_folds_of_a_tube_and_their_points_are_drawn_on_it() {
    let mut job = job_of(vec![on_fold("front", 60.0, 24.0), on_fold("back", 60.0, 24.0)], 50.3);
    job.fabric.spreading = Spreading::Tubular;
    job.fabric.repeat_along = Some(Repeat { period: 20.0, offset: 0.0 });
    join(&mut job, 1, [(0, 30.0, -24.0), (1, 30.0, 24.0)]);
    let marker = nest(&job, &brief().with_work(1.0), &Cancel::default()).unwrap();
    assert!(marker.length < 61.0, "{}", marker.length);
    let points = marker.placements.iter().flat_map(|placed| crate::export::guides::match_points(&job, placed));
    assert_eq!(points.filter(|at| (at.y - 25.15).abs() < 1.16).count(), 2);
}

#[test]
fn a_tolerance_of_half_the_repeat_matches_nothing() {
    let mut job = job_of(vec![rectangle("a", 100.0, 50.0), rectangle("b", 100.0, 50.0)], 120.0);
    job.fabric.repeat_along = Some(Repeat { period: 60.0, offset: 0.0 });
    join(&mut job, 1, [(0, 30.0, 0.0), (1, 30.0, 50.0)]);
    let copies = nested(&job).unwrap().placements.into_iter().map(|placed| placed.copy);
    for (tolerance, is_matched) in [(29.0, true), (30.0, false)] {
        job.fabric.match_tolerance = Some(tolerance);
        assert_eq!(job.is_any_matched(copies.clone()), is_matched);
    }
}
