mod rules;
mod sheets;

use std::sync::{Arc, Mutex};

use proptest::prelude::*;

use super::*;
use crate::geometry::{Pose, point};
use crate::model::testing::{concave_piece, job_of, piece, rectangle, seeded};
use crate::model::{Cancel, ErrorKind, Job, Marker};
use crate::model::{Piece, Quantity, Rotations, Segment, verify};
use crate::opus::PartitionChoice;

fn brief() -> Settings {
    let mut settings = Settings::default().with_work(0.15).with_threads(2);
    (settings.opus.orbit_angles, settings.opus.partitions, settings.opus.bins) = (24, 4, 6);
    (settings.opus.relocation_grid, settings.grid_cells) = (30, 500);
    settings
}

struct Recorder<'a> {
    events: Mutex<Vec<Event>>,
    /// Cancels when this stage starts.
    cancels: Option<(Stage, &'a Cancel)>,
}

impl Sink for Recorder<'_> {
    fn emit(&self, event: Event) {
        if let (Event::Started(stage), Some((last, cancel))) = (&event, self.cancels)
            && *stage == last
        {
            cancel.cancel();
        }
        self.events.lock().unwrap().push(event);
    }

    fn wants_frames(&self) -> bool {
        true
    }
}

fn watch(
    pipeline: &mut Pipeline,
    job: &Job,
    settings: &Settings,
    start: Option<&Marker>,
    cancel_at: Option<Stage>,
) -> (Marker, Vec<Event>) {
    let cancel = Cancel::default();
    let recorder = Recorder { events: Mutex::default(), cancels: cancel_at.map(|stage| (stage, &cancel)) };
    let marker = pipeline.run(Request { start, ..Request::new(job, settings, &cancel) }, &recorder).unwrap();
    (marker, recorder.events.into_inner().unwrap())
}

fn computed_stages(events: &[Event]) -> Vec<Stage> {
    let computed = |event: &Event| match *event {
        Event::Finished { stage, reused: false, .. } if stage != Stage::FirstMarker => Some(stage),
        _ => None,
    };
    events.iter().filter_map(computed).collect()
}

fn assorted() -> Job {
    let hook = piece("hook", &[(0., 0.), (50., 3.), (47., 41.), (33., 38.), (31., 14.), (2., 17.)]);
    let wedge = piece("wedge", &[(0., 0.), (61., 7.), (12., 33.)]);
    job_of([hook, wedge].map(|piece| piece.cut_from(None, Quantity { as_drawn: 3, mirrored: 2 })).into(), 100.0)
}

fn random_job() -> impl Strategy<Value = Job> {
    let ordered =
        (concave_piece(), 1..4u32, 0..2u32, prop::option::of(0.0..360.0f64), prop::bool::ANY, prop::bool::ANY);
    let ordered = ordered.prop_map(|(mut piece, as_drawn, mirrored, grain, flips, far)| {
        let away = Pose::turned(far, 0.0).shifted(point(3e6, -7e6) * f64::from(u8::from(far)));
        piece.outline = crate::geometry::Outline::new(away.apply_all(piece.outline.points())).unwrap();
        piece.cuts[0].quantity = Quantity { as_drawn, mirrored };
        piece.marks.grain =
            grain.map(|angle| Segment { from: point(0.0, 0.0), to: Pose::turned(false, angle).apply(point(9.0, 0.0)) });
        piece.turning.reflection_axes_deg = if flips { vec![90.0] } else { vec![] };
        piece
    });
    let rotations = prop::sample::select(vec!["0", "0,180", "step:90", "step:45", "10,200,33.3", "free"]);
    let gap = prop_oneof![Just(0.0), 0.0..6.0f64];
    (prop::collection::vec(ordered, 1..5), 100.0..300.0f64, gap, rotations).prop_map(
        |(pieces, width, gap, rotations)| {
            let mut job = job_of(pieces, width);
            job.fabric.gap = gap;
            job.fabric.rotations = Some(rotations.parse().unwrap());
            job
        },
    )
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn every_stages_marker_verifies(job in random_job()) {
        let (best, events) = watch(&mut Pipeline::default(), &job, &brief(), None, None);
        prop_assert_eq!(verify(&job, &best), Ok(()));
        let mut markers = Vec::new();
        for event in events {
            match event {
                Event::Best { marker, .. } => markers.push((*marker).clone()),
                Event::Value(Value::OpusMarker(opus)) => markers.push(opus.marker.clone()),
                Event::Note(note) => prop_assert!(!note.to_string().contains("discarded"), "{note}"),
                // The winner's boxes, its sliding and its relocation, judged as if the fabric had no far edges.
                Event::Replay(frames) => {
                    let mut wide = job.clone();
                    wide.fabric.width *= 1.0 + brief().opus.bin_relaxation;
                    let all_boxes = frames.iter().rfind(|frame| frame.stage == Stage::RectanglePacking);
                    for frame in all_boxes.into_iter().chain(frames.iter().filter(|frame| frame.stage > Stage::RectanglePacking)) {
                        let placements = frame.placements.iter().map(|&(_, placement)| placement).collect();
                        let marker = Marker::new(placements, frame.length.unwrap());
                        prop_assert_eq!(verify(&wide, &marker), Ok(()), "{:?}", frame.stage);
                    }
                }
                _ => {}
            }
        }
        prop_assert!(markers.len() >= 2);
        for marker in markers {
            prop_assert_eq!(verify(&job, &marker), Ok(()));
            prop_assert!(marker.length >= best.length);
        }
    }
}

#[test]
fn a_seed_and_a_work_budget_repeat_exactly() {
    let nested =
        |seed| nest(&assorted(), &brief().with_work(1.0).with_threads(3).with_seed(seed), &Cancel::default()).unwrap();
    assert_eq!(nested(7), nested(7));
    assert_ne!(nested(7), nested(8));
}

#[test]
fn refining_shortens_the_opus_marker_and_continuing_never_lengthens_it() {
    let (job, mut pipeline) = (assorted(), Pipeline::default());
    let (opus, _) = watch(&mut pipeline, &job, &Settings { refine: false, ..brief() }, None, None);
    let (refined, events) = watch(&mut pipeline, &job, &brief().with_work(1.0), Some(&opus), None);
    assert!(refined.length < 0.98 * opus.length, "{} against {}", refined.length, opus.length);
    assert_eq!(computed_stages(&events), [Stage::Refining]);
    // Another grid puts the pieces between cells.
    let (again, _) = watch(&mut pipeline, &job, &Settings { grid_cells: 333, ..brief() }, Some(&refined), None);
    assert!(again.length <= refined.length && verify(&job, &again).is_ok());
}

#[test]
fn a_change_recomputes_only_the_stages_after_it() {
    let (job, mut pipeline, mut settings) = (assorted(), Pipeline::default(), Settings { refine: false, ..brief() });
    let mut first_computed = |settings: &Settings, job: &Job| {
        computed_stages(&watch(&mut pipeline, job, settings, None, None).1).first().copied()
    };
    assert_eq!(first_computed(&settings, &job), Some(Stage::NoFit));
    assert_eq!(first_computed(&settings, &job), None);
    settings.opus.relocation_grid += 1;
    assert_eq!(first_computed(&settings, &job), Some(Stage::Relocation));
    settings.opus.chosen_partition = Some(PartitionChoice { threshold: 1.0, size_limit: 2 });
    assert_eq!(first_computed(&settings, &job), Some(Stage::RectanglePacking));
    settings.opus.cluster_size = 3;
    assert_eq!(first_computed(&settings, &job), Some(Stage::Clustering));
    let mut wider = job;
    wider.fabric.width = 120.0;
    assert_eq!(first_computed(&settings, &wider), Some(Stage::NoFit));
}

#[test]
fn a_cancel_in_any_stage_gives_a_valid_marker_and_spoils_no_later_run() {
    let job = assorted();
    let undisturbed = nest(&job, &brief(), &Cancel::default()).unwrap();
    use Stage::*;
    for stage in
        [FirstMarker, NoFit, Distances, Clustering, GreedyPacking, Filtering, RectanglePacking, Relocation, Refining]
    {
        let mut pipeline = Pipeline::default();
        let (marker, _) = watch(&mut pipeline, &job, &brief().with_work(1e9), None, Some(stage));
        assert_eq!(verify(&job, &marker), Ok(()), "{stage:?}");
        assert_eq!(watch(&mut pipeline, &job, &brief(), None, None).0, undisturbed, "{stage:?}");
    }
}

#[test]
fn with_no_time_there_is_still_a_valid_marker() {
    let marker = nest(&assorted(), &Settings::default().with_seconds(0.0), &Cancel::default()).unwrap();
    assert_eq!(verify(&assorted(), &marker), Ok(()));
}

#[test]
fn a_piece_exactly_as_wide_as_the_fabric_fits_even_with_a_gap() {
    for (width, gap) in [(100.0, 0.0), (1523.7, 0.0), (0.3, 0.0), (1523.7, 2.0)] {
        let mut job = job_of(vec![rectangle("banner", width * 0.37, width)], width);
        job.fabric.gap = gap;
        let alone = nest(&job, &brief().with_work(1e9), &Cancel::default()).unwrap();
        assert!((alone.efficiency(&job) - 1.0).abs() < 1e-9);
        job.pieces[0].cuts[0].quantity = Quantity::plain(3);
        let three = nest(&job, &brief(), &Cancel::default()).unwrap();
        assert!(three.length < 3.0 * alone.length + 2.0 * gap + 0.01 * width, "{}", three.length);
    }
}

#[test]
fn a_piece_too_wide_is_refused_by_name_with_the_width_it_needs() {
    let slanted = piece("banner", &[(0.0, 0.0), (400.0, 300.0), (340.0, 380.0), (-60.0, 80.0)]);
    let mut job = job_of(vec![rectangle("small", 5.0, 5.0), slanted], 99.0);
    for (rotations, needed) in [(Rotations::two_way(), "380 mm"), (Rotations::Free, "100 mm")] {
        job.fabric.rotations = Some(rotations);
        let error = nest(&job, &brief(), &Cancel::default()).unwrap_err();
        assert_eq!(error.piece(), Some("banner"));
        assert!(error.cause().contains(needed), "{error}");
    }
    job.fabric.width = 100.0;
    assert_eq!(verify(&job, &nest(&job, &brief(), &Cancel::default()).unwrap()), Ok(()));
}

#[test]
fn freely_turning_pieces_are_also_searched_aligned_with_the_fabric() {
    let slanted =
        Pose::turned(false, 37.0).apply_all(&[point(0.0, 0.0), point(90.0, 0.0), point(90.0, 10.0), point(0.0, 10.0)]);
    let corners: Vec<_> = slanted.iter().map(|at| at.x_y()).collect();
    let mut job = job_of(vec![piece("slat", &corners).cut_from(None, Quantity::plain(4))], 40.1);
    job.fabric.rotations = Some(Rotations::Free);
    let length = nest(&job, &brief(), &Cancel::default()).unwrap().length;
    assert!(length < 90.2, "{length}");
}

#[test]
fn equal_pieces_are_one_shape_wherever_they_are_drawn() {
    let moved = piece("moved", &[(110.0, 55.0), (100.0, 55.0), (100.0, 50.0), (110.0, 50.0)]);
    let pair = rectangle("pair", 10.0, 5.0).cut_from(None, Quantity { as_drawn: 1, mirrored: 1 });
    let job = job_of(vec![moved, pair, rectangle("other", 10.0, 6.0)], 50.0);
    let compiled = Compiled::new(Request::new(&job, &brief(), &Cancel::default())).unwrap();
    assert_eq!(compiled.problem.shape_of_copy, [0, 0, 0, 1]);
}

#[test]
fn a_small_piece_is_nested_in_a_hole() {
    let hole = piece("", &[(20.0, 20.0), (80.0, 20.0), (80.0, 80.0), (20.0, 80.0)]).outline;
    let job = job_of(
        vec![Piece { holes: vec![hole], ..rectangle("frame", 100.0, 100.0) }, rectangle("peg", 50.0, 50.0)],
        100.0,
    );
    assert_eq!(nest(&job, &brief(), &Cancel::default()).unwrap().length, 100.0);
}

#[test]
fn a_setting_out_of_range_is_refused() {
    for settings in
        [brief().with_seconds(f64::NAN), brief().with_threads(100_000), Settings { grid_cells: 0, ..brief() }]
    {
        assert!(
            nest(&assorted(), &settings, &Cancel::default()).unwrap_err().remedy().starts_with("Give a value from")
        );
    }
}

#[test]
fn a_search_that_is_stuck_still_gives_its_best_marker_when_the_time_is_up_or_on_cancel() {
    for settings in [brief().with_seconds(0.0), brief()] {
        let task = Task::new(Arc::new(assorted()), settings, Cancel::default());
        let mut supervisor = Supervisor::with_engine(|pipeline, request, sink| {
            pipeline.run(request, sink)?;
            if matches!(request.settings.budget, Budget::Work(_)) {
                request.cancel.cancel();
            }
            std::thread::sleep(std::time::Duration::from_secs(120));
            Err(ErrorKind::Internal.error("the caller waited for the stuck search", ""))
        });
        assert_eq!(verify(&task.job, &supervisor.run(&task, &mut |_| ()).unwrap()), Ok(()));
    }
}

#[test]
fn a_panic_in_the_search_is_an_error_and_spoils_no_later_run() {
    let mut supervisor = Supervisor::with_engine(|pipeline, request, sink| {
        assert!(request.settings.seed != 13, "unlucky seed");
        pipeline.run(request, sink)
    });
    let mut run = |seed| {
        supervisor.run(&Task::new(Arc::new(assorted()), brief().with_seed(seed), Cancel::default()), &mut |_| ())
    };
    let error = run(13).unwrap_err();
    assert_eq!((error.kind(), error.cause()), (ErrorKind::Internal, "the search failed: unlucky seed"));
    assert_eq!(verify(&assorted(), &run(1).unwrap()), Ok(()));
}

#[test]
fn rows_that_fill_the_width_exactly_are_found() {
    for (copies, [length, across], width, gap, selvedge, expected) in [
        (4, [700.0, 749.0], 1500.0, 2.0, 0.0, 1402.0),
        (20, [700.0, 148.0], 1500.0, 2.0, 0.0, 1402.0),
        (6, [600.0, 1370.0 / 3.0], 1370.0, 0.0, 0.0, 1200.0),
        (9, [20.0, 19.25], 60.0, 0.125, 1.0, 60.25),
    ] {
        let mut job = job_of(vec![rectangle("panel", length, across); copies], width);
        (job.fabric.gap, job.fabric.selvedge) = (gap, selvedge);
        let marker = nest(&job, &brief(), &Cancel::default()).unwrap();
        assert!((marker.length - expected).abs() < 1e-6, "{} against {expected}", marker.length);
        assert_eq!(verify(&job, &marker), Ok(()));
    }
}
