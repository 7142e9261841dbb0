//! JSON and ESICUP files, which are whole jobs, and several files as one.

use super::*;
use crate::model::{Rotations, Unit, verify};

const TRIANGLE: &str = "[[0, 0], [40, 0], [0, 30]]";

#[test]
fn a_typed_job_is_read_in_its_own_unit() {
    let job = read(TYPED);
    assert_eq!((job.unit, job.fabric.width, job.fabric.gap, job.warnings().len()), (Unit::Cm, 140.0, 0.2, 0));
    let [front, strap] = &job.pieces[..] else { panic!("two pieces") };
    assert_eq!((front.title().as_str(), quantity(front), front.grain_deg()), ("Vorderstück 48", [1, 1], Some(90.0)));
    assert_eq!(
        (&front.turning.rotations, &strap.turning.rotations),
        (&Rotations::two_way(), &Rotations::Listed(vec![0.0]))
    );
    assert_eq!(job.copies().unwrap().len(), 4);
}

#[test]
fn slips_in_typing_are_named() {
    for (piece, words) in [
        (format!(r#""points": {TRIANGLE}, "quantiy": 2"#), "piece \"A\": the key \"quantiy\" is unknown"),
        (format!(r#""points": {TRIANGLE}, "quantity": 1.5"#), "\"quantity\" is 1.5. Write a whole number"),
        (format!(r#""points": {TRIANGLE}, "Name": "B""#), "the key \"Name\" is given twice at line 1"),
        (format!(r#""points": {TRIANGLE}, "quantity": 99999"#), "at most 20000 copies"),
        (format!(r#""points": {TRIANGLE}, "holes": [[[1, 1], [90, 1], [1, 9]]]"#), "in hole 1, the outline leaves"),
        (r#""points": [[0, 0], [1], [2, 2]]"#.to_owned(), "point 2 of \"points\" is [1]"),
        (r#""points": [[0, 0], [1, 1], [2, 2]]"#.to_owned(), "piece \"A\": the outline encloses no area"),
        (r#""size": "M""#.to_owned(), "\"points\" is missing"),
    ] {
        assert_says(&refusal(format!(r#"{{"pieces": [{{"name": "A", {piece}}}]}}"#)), words);
    }
}

#[test]
fn one_bad_outline_costs_only_its_piece() {
    let job = read(format!(r#"[{{"points": [[0, 0], [9, 9], [9, 0], [0, 9]]}}, {{"points": {TRIANGLE}}}]"#));
    assert_eq!((lost_pieces(&job), areas(&job)), (vec!["piece 1"], vec![600.0]));
}

#[test]
fn the_older_dialect_turns_freely_unless_it_lists_angles() {
    let item = |id, rule| {
        format!(r#"{{"id": {id}, "demand": 1, {rule} "shape": {{"type": "simple_polygon", "data": {TRIANGLE}}}}}"#)
    };
    let items = [item(4, ""), item(5, r#""allowed_orientations": [],"#), item(6, r#""allowed_orientations": [90],"#)];
    let file = format!(r#"{{"strip_height": 50, "items": [{}]}}"#, items.join(","));
    let job = read(&file);
    let angles: Vec<_> = job.pieces.iter().map(|piece| (piece.json_id, piece.turning.rotations.angles())).collect();
    assert_eq!(angles, [(Some(4), None), (Some(5), Some(vec![0.0])), (Some(6), Some(vec![90.0]))]);
    assert_eq!((job.unit_assumed, job.warnings().len()), (true, 0));

    let relabelled = read_with(&file, |options| options.unit = Some(Unit::Inch)).job;
    assert_eq!((relabelled.unit, relabelled.fabric.width, &relabelled.pieces), (Unit::Inch, 50.0, &job.pieces));
}

#[test]
fn the_newer_dialect_opens_with_its_solution() {
    let Opened { job, marker, .. } = read_with(SOLVED, |_| {});
    let marker = marker.unwrap();
    assert_eq!((job.pieces[0].area(), job.fabric.gap, marker.length, marker.search_seconds), (2000.0, 1.0, 60.0, 4.0));
    assert_eq!(verify(&job, &marker), Ok(()));
    let stale = read_with(SOLVED.replace("\"item_id\": 3", "\"item_id\": 9"), |_| {});
    assert!(stale.marker.is_none());
    assert_warns(&stale.job, "its solution was not opened, as it places item 9");
}

#[test]
fn esicup_gives_the_width_the_lot_and_the_angles() {
    let job = read(STRIP);
    let wedge = &job.pieces[0];
    assert_eq!((job.name.as_str(), job.fabric.width, quantity(wedge)), ("Équerres", 70.0, [3, 0]));
    assert_eq!(
        (extent(wedge), wedge.turning.rotations.angles()),
        (vec![(5.0, 0.0), (35.5, 20.0)], Some(vec![0.0, 90.0]))
    );
    assert_says(
        &refusal(STRIP.replace("id=\"triangle\"", "id=\"t\"")),
        "piece \"wedge\": the polygon \"triangle\" is not",
    );
    assert_says(&refusal(STRIP.replace("x1=\"30.5\"", "x1=\"28\"")), "a gap of 2.5 at (28, 0)");
}

#[test]
fn several_files_make_one_job_in_one_unit() {
    let reading = |file: &str| read_bytes("file", file.as_bytes(), &ImportOptions::default()).unwrap().reading;
    let job = Pattern::of([TYPED, SOLVED, TYPED].map(reading).into());
    assert_eq!((job.unit, job.fabric.width, job.fabric.gap), (Unit::Mm, 1400.0, 2.0));
    assert_eq!(areas(&job), [101_000.0, 30_000.0, 3600.0, 200.0, 101_000.0, 30_000.0]);
    assert_eq!((job.copies().unwrap().len(), job.pieces[4].file.as_str()), (10, "file (3)"));
    assert!(job.project.job(&job.project.lays[0]).pieces.iter().all(|piece| piece.json_id.is_none()));
    assert_warns(&job, "file (2): its fabric width is 100 mm, but 1400 mm is used");
}
