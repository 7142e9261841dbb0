//! Nesting on stock, and on a roll that is split.

use super::rules::{ruled_fabric, ruled_piece};
use super::*;
use crate::geometry::{norm, ring_contains};
use crate::model::{Breach, Direction, Fabric, FabricRule, Repeat, Sheet, Spreading, stock_left, verify_as_laid};

fn on_stock(job: Job, stock: Vec<Sheet>) -> Job {
    let mut fabric = job.fabric.clone();
    fabric.set(FabricRule::Stock(stock)).unwrap();
    Job { fabric: fabric.as_spread(1), ..job }
}

fn sheet(length: f64, width: f64, name: &str) -> Sheet {
    Sheet::rectangle(length, width).unwrap().named(name)
}

/// Each garment has a 60 x 40 and a 30 x 40 panel.
fn garments(count: u32) -> Job {
    let mut job = job_of(vec![rectangle("back", 60.0, 40.0), rectangle("side", 30.0, 40.0)], 100.0);
    (job.order.lines[0].garments, job.fabric.turns.direction) = (count, Some(Direction::TwoWay));
    job
}

fn laid(job: &Job) -> Marker {
    let (marker, _) = watch(&mut Pipeline::default(), job, &brief().with_work(1.0), None, None);
    assert_eq!(verify_as_laid(job, &marker), Ok(()));
    marker
}

fn titles(job: &Job, marker: &Marker) -> Vec<String> {
    let mut titles = Vec::from_iter(marker.used_sheets(job).into_iter().map(|used| used.sheet.title));
    titles.sort();
    titles
}

#[test]
fn the_cheapest_stock_is_taken_and_with_no_costs_the_least() {
    let stock =
        vec![sheet(300.0, 100.0, "large"), sheet(95.0, 85.0, "small").with_count(3), sheet(20.0, 20.0, "scrap")];
    let job = on_stock(garments(4), stock.clone());
    assert_eq!(titles(&job, &laid(&job)), ["small", "small"]);
    let job = on_stock(garments(4), vec![sheet(900.0, 100.0, "bolt"), sheet(100.0, 45.0, "strip").with_count(6)]);
    assert_eq!(titles(&job, &laid(&job)), ["strip"; 4]);
    let priced = stock.into_iter().zip([5.0, 3.0, 0.0]).map(|(sheet, cost)| sheet.with_cost(cost));
    let job = on_stock(garments(4), priced.collect());
    assert_eq!(titles(&job, &laid(&job)), ["large"]);
}

#[test]
fn the_search_empties_a_sheet_that_first_fit_needs() {
    // Largest first, 5 and 4 share a sheet, and a 2 is left over. But 5, 3, 2 and 4, 4, 2 fill two.
    let strips = [50.0, 40.0, 40.0, 30.0, 20.0, 20.0].map(|length| rectangle(&format!("{length}"), length, 30.0));
    let mut job = on_stock(job_of(strips.into(), 1.0), vec![sheet(101.0, 31.0, "bed").with_count(9)]);
    job.fabric.turns.direction = Some(Direction::TwoWay);
    assert_eq!(laid(&job).used_sheets(&job).len(), 2);
}

#[test]
fn a_roll_is_split_into_the_fewest_markers_and_the_last_is_short() {
    let mut job = garments(5);
    (job.fabric.greatest_length, job.fabric.splits) = (Some(92.0), true);
    let marker = laid(&job);
    let lengths = Vec::from_iter(marker.used_sheets(&job).iter().map(|used| used.length()));
    assert!(
        lengths.len() == 3 && lengths.iter().all(|&length| length <= 92.0 + 1e-9) && lengths[2] < 61.0,
        "{lengths:?}"
    );
    assert_eq!(verify(&job, &marker), Ok(()));
}

#[test]
fn each_sheet_lies_on_its_own_grain() {
    let mut job = job_of(vec![rectangle("leg", 100.0, 20.0)], 1.0);
    job.fabric.turns.direction = Some(Direction::OneWay);
    let across = sheet(25.0, 105.0, "upright");
    let refusal = nest(&on_stock(job.clone(), vec![across.clone()]), &brief(), &Cancel::default()).unwrap_err();
    assert_eq!(refusal.cause(), "no piece fits on any sheet");
    let job = on_stock(job, vec![across.with_grain(90.0)]);
    assert_eq!(verify(&job, &laid(&job)), Ok(()));
}

#[test]
fn what_does_not_fit_waits_in_the_tray_by_garments_or_by_area() {
    let mut job = on_stock(garments(3), vec![sheet(152.0, 41.0, "remnant")]);
    let marker = laid(&job);
    assert_eq!(verify(&job, &marker), Err(Breach::Unplaced(4)));
    let cause = check_fit(&job, &marker).unwrap_err().cause().to_owned();
    assert_eq!(cause, "the order does not fit: 2 of 6 pieces are laid, and 1 of 3 garments are whole");
    job.fabric.fills_by_area = true;
    assert_eq!(laid(&job).piece_area(&job), 150.0 * 40.0);
}

#[test]
fn garments_stay_on_one_sheet_when_asked() {
    let mut job = on_stock(garments(3), vec![sheet(152.0, 41.0, "length").with_count(5)]);
    assert_eq!(laid(&job).used_sheets(&job).len(), 2);
    job.fabric.keeps_garments_together = true;
    assert_eq!(laid(&job).used_sheets(&job).len(), 3);
}

#[test]
fn how_many_is_answered_for_stock_and_for_a_length_of_roll() {
    let mut on_roll = garments(1);
    on_roll.fabric.greatest_length = Some(185.0);
    for (job, count) in [(on_stock(garments(2), vec![sheet(95.0, 125.0, "remnant").with_count(2)]), 6), (on_roll, 4)] {
        let ample = job.with_ample_order().unwrap();
        let answer = ample.answer_of(&laid(&ample)).unwrap();
        assert_eq!(answer.order.in_words(), format!("{count} garments"));
        assert_eq!(verify(&Job { order: answer.order, ..job }, &answer.marker), Ok(()));
    }
}

#[test]
fn an_offcut_has_the_true_outline_of_what_is_left() {
    let flawed = sheet(1000.0, 800.0, "remnant").with_flaw(&[[900.0, 700.0], [950.0, 700.0], [950.0, 750.0]]).unwrap();
    let job = on_stock(job_of(vec![rectangle("panel", 400.0, 300.0)], 1.0), vec![flawed.with_count(3)]);
    let marker = one_piece_at(&job, (0.0, 20.0));
    let [uncut, offcut] = <[Sheet; 2]>::try_from(stock_left(&job.fabric.stock, &[(&job, &marker)])).unwrap();
    assert_eq!((uncut.count, offcut.count, offcut.flaws.len()), (2, 1, 1));
    // The strip of 20 below the panel is too narrow to keep.
    assert!((offcut.area() / (800_000.0 - 400.0 * 320.0) - 1.0).abs() < 1e-4, "{}", offcut.area());
    assert!(uncut.id != offcut.id);
}

#[test]
fn a_folded_sheet_leaves_one_offcut_across_its_fold() {
    let stain = [[900.0, 700.0], [950.0, 700.0], [950.0, 750.0]];
    let mut job = job_of(vec![rectangle("panel", 400.0, 300.0)], 1.0);
    job.fabric.spreading = Spreading::Folded;
    let job = on_stock(job, vec![sheet(1000.0, 800.0, "remnant").with_flaw(&stain).unwrap()]);
    let marker = one_piece_at(&job, (0.0, 100.0));
    let [offcut] = <[Sheet; 1]>::try_from(stock_left(&job.fabric.stock, &[(&job, &marker)])).unwrap();
    assert!((offcut.area() / (800_000.0 - 2.0 * 400.0 * 300.0) - 1.0).abs() < 1e-4, "{}", offcut.area());
    assert!(offcut.flaws.len() == 1 && (offcut.flaws[0].bounds().min.y - 700.0).abs() < 0.01);
}

/// A 400 x 300 panel on a pair of 1000 x 800 sheets, each with a hole near its upper left corner.
fn face_to_face() -> Job {
    let hole = [[100.0, 700.0], [150.0, 700.0], [150.0, 750.0], [100.0, 750.0]];
    let mut job = job_of(vec![rectangle("panel", 400.0, 300.0)], 1.0);
    job.fabric.spreading = Spreading::FaceToFace;
    on_stock(job, vec![sheet(1000.0, 800.0, "remnant").with_hole(&hole).unwrap().with_count(2)])
}

fn one_piece_at(job: &Job, place: (f64, f64)) -> Marker {
    let mut marker = crate::model::testing::laid_at(job, &[place]);
    marker.fit_length(job);
    marker
}

#[test]
fn face_to_face_keeps_clear_of_the_holes_of_the_sheet_that_is_turned_over() {
    let job = face_to_face();
    assert!(matches!(verify(&job, &one_piece_at(&job, (0.0, 0.0))), Err(Breach::OnFlaw { .. })));
    assert_eq!(verify(&job, &one_piece_at(&job, (0.0, 110.0))), Ok(()));
    laid(&job);

    let corners = [[0.0, 0.0], [2000.0, 0.0], [2000.0, 600.0], [0.0, 1200.0]];
    let irregular = on_stock(job, vec![Sheet::outlined(&corners).unwrap().named("hide").with_count(2)]);
    let cause = "\"hide\" cannot be laid face to face, as it is no rectangle on grain";
    assert_eq!(irregular.copies().unwrap_err().cause(), cause);
}

#[test]
fn with_no_time_a_marker_on_sheets_stays_as_it_lies() {
    let job = on_stock(garments(2), vec![sheet(300.0, 100.0, "bed")]);
    let mut start = crate::model::testing::laid_at(&job, &[(0.3, 0.3), (70.3, 0.3), (0.3, 50.3), (70.3, 50.3)]);
    for nudge in 0..8 {
        start.placements[3].pose.translation.x += 0.013 * f64::from(nudge);
        start.fit_length(&job);
        let (marker, _) = watch(&mut Pipeline::default(), &job, &brief().with_work(0.0), Some(&start), None);
        assert_eq!(marker.placements, start.placements);
    }
}

#[test]
fn each_face_leaves_an_offcut_of_its_own() {
    let job = Job { plies: 3, ..face_to_face() };
    let left = stock_left(&[], &[(&job, &one_piece_at(&job, (600.0, 0.0)))]);
    let has_lower_right = |offcut: &Sheet| ring_contains(offcut.outline.points(), point(900.0, 100.0));
    let mut faces = Vec::from_iter(left.iter().map(|offcut| (offcut.count, has_lower_right(offcut))));
    faces.sort();
    assert_eq!(faces, [(1, true), (2, false)]);
    for offcut in left {
        assert!(offcut.flaws.is_empty() && (offcut.holes[0].bounds().min.y - 700.0).abs() < 0.01);
    }
}

#[test]
fn an_offcut_keeps_the_origin_of_its_stripes_with_or_without_a_repeat() {
    let striped = Sheet { repeat_origin: point(13.0, 27.0), ..sheet(1000.0, 300.0, "plaid") };
    let mut job = on_stock(job_of(vec![rectangle("panel", 400.0, 300.0)], 1.0), vec![striped]);
    let origin = |job: &Job, start| stock_left(&[], &[(job, &one_piece_at(job, (start, 0.0)))])[0].repeat_origin;
    assert!(norm(origin(&job, 0.0) - point(13.0 - 400.0, 27.0)) < 0.01);
    job.fabric.repeat_along = Some(Repeat { period: 90.0, offset: 0.0 });
    assert!(norm(origin(&job, 90.0 - 13.0) - point(13.0 - 400.0 + 5.0 * 90.0, 27.0)) < 0.01);
}

#[test]
fn the_markers_of_a_split_roll_start_a_whole_number_of_repeats_apart() {
    let mut job = job_of(vec![rectangle("back", 60.0, 40.0)], 41.0);
    (job.order.lines[0].garments, job.fabric.greatest_length, job.fabric.splits) = (3, Some(100.0), true);
    job.fabric.repeat_along = Some(Repeat { period: 25.0, offset: 0.0 });
    let length = laid(&job).roll_length(&job);
    assert!((length - (75.0 + 75.0 + 60.0)).abs() < 0.1, "{length}");
}

fn stock_for(spreading: Spreading, width: f64, sheets: Vec<(Piece, f64, f64, bool)>) -> Vec<Sheet> {
    let sheet = |(form, length, grain, is_rectangle): (Piece, f64, f64, bool)| {
        let hole = [[0.4 * length, 90.0], [0.4 * length + 20.0, 90.0], [0.4 * length, 110.0]];
        if is_rectangle || spreading != Spreading::FaceUp {
            return Sheet::rectangle(length, width).unwrap().with_hole(&hole).unwrap().with_count(3);
        }
        let bounds = form.outline.bounds();
        let outline =
            form.outline.mapped(|at| (at - bounds.min) * (2.0 * length / bounds.size().x.max(bounds.size().y)));
        Sheet { repeat_origin: point(grain, length), ..Sheet::of(outline.unwrap()).with_grain(grain).with_count(2) }
    };
    sheets.into_iter().map(sheet).collect()
}

/// Every marker of the run verifies but for its tray.
fn checked_run(job: &Job, start: Option<&Marker>) -> Option<Marker> {
    let (settings, cancel, recorder) =
        (brief(), Cancel::default(), Recorder { events: Mutex::default(), cancels: None });
    let outcome = Pipeline::default().run(Request { start, ..Request::new(job, &settings, &cancel) }, &recorder);
    for event in recorder.events.into_inner().unwrap() {
        match event {
            Event::Best { marker, .. } => assert_eq!(verify_as_laid(job, &marker), Ok(())),
            Event::Value(Value::OpusMarker(opus)) => assert_eq!(verify_as_laid(job, &opus.marker), Ok(())),
            _ => {}
        }
    }
    let causes =
        ["on the fold its match", "its matches cannot", "no piece fits", "no garment fits", "wherever its match"];
    outcome.inspect_err(|error| assert!(causes.iter().any(|cause| error.cause().starts_with(cause)), "{error}")).ok()
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 0, ..seeded(60) })]

    #[test]
    fn any_mix_of_rules_and_stock_gives_only_markers_that_verify(
        pieces in prop::collection::vec(ruled_piece(), 1..4),
        fabric in ruled_fabric(),
        sheets in prop::collection::vec((concave_piece(), 130.0..330.0f64, 0.0..360.0f64, prop::bool::ANY), 0..4),
        (garments, keeps_garments_together, fills_by_area) in (1..7u32, prop::bool::weighted(0.3), prop::bool::ANY),
        pinned in prop::collection::vec(prop::bool::weighted(0.2), 36),
    ) {
        let stock = stock_for(fabric.spreading, fabric.width, sheets);
        let (splits, greatest_length) = (true, Some(280.0));
        let fabric = Fabric { keeps_garments_together, fills_by_area, splits, greatest_length, flaws: Vec::new(), ..fabric };
        let mut job = on_stock(Job { fabric, ..job_of(pieces, 1.0) }, stock);
        job.order.lines[0].garments = garments;
        let first = checked_run(&job, None);
        prop_assume!(first.is_some());
        let first = first.unwrap();
        let pins = first.placements.iter().zip(pinned).filter_map(|(placed, is_pinned)| is_pinned.then_some(*placed));
        let mut job = job.with_pins(pins.collect(), &first.sheets);
        checked_run(&job, None);
        prop_assert!(!first.beats(&checked_run(&job, Some(&first)).unwrap(), &job));
        job.order.lines[0].garments += 1;
        prop_assert!(!first.beats(&checked_run(&job, Some(&first)).unwrap(), &job));
    }
}
