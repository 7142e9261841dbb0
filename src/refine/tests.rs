use rand::SeedableRng;

use super::compaction::compact;
use super::dealing::{deal, deal_symmetric};
use super::fillers::sort_fillers_last;
use super::phase::{Freedom, Phase};
use super::sections::Sections;
use super::symmetry::{Occupants, folded, image};
use super::track::Track;
use super::*;
use crate::geometry::{Bounds, Point, nearest_on_segment, norm, point, ring_contains, ring_edges};
use crate::kernel::{Position, PositionConstraints, Problem, Restatement, Shape, Snapshot, Strip, in_columns};
use crate::model::Stop;

fn shape(corners: &[(f64, f64)], angles: &[f64]) -> Shape {
    let mut shape = Shape::new(vec![corners.iter().map(|&(x, y)| point(x, y)).collect()]);
    shape.orientations = angles.iter().map(|&angle| Pose::turned(false, angle)).collect();
    shape.uprights = shape.orientations.clone();
    shape
}

fn rectangle(length: f64, width: f64) -> Shape {
    shape(&[(0.0, 0.0), (length, 0.0), (length, width), (0.0, width)], &[0.0])
}

fn wedge(length: f64, width: f64) -> Shape {
    shape(&[(0.0, 0.0), (length, 0.0), (0.0, width)], &[0.0, 180.0])
}

fn problem_on(ordered: Vec<(Shape, usize)>, strip: Strip) -> Problem {
    let copies = ordered.iter().enumerate().flat_map(|(index, (_, quantity))| vec![index; *quantity]).collect();
    Problem::new(ordered.into_iter().map(|(shape, _)| shape).collect(), copies, strip).unwrap()
}

fn problem_of(ordered: Vec<(Shape, usize)>, width: f64, gap: f64, cells: u32) -> Problem {
    problem_on(ordered, Strip { gap, ..Strip::plain(width, cells) })
}

fn square_at(x: f64, y: f64, side: f64) -> Vec<Point> {
    vec![point(x, y), point(x + side, y), point(x + side, y + side), point(x, y + side)]
}

fn assert_feasible(problem: &Problem, layout: &[Position]) {
    let detector = problem.detector();
    let shapes: Vec<usize> = layout.iter().map(|position| problem.variant(position.variant).shape).collect();
    assert_eq!(shapes, problem.shape_of_copy);
    for (copy, &position) in layout.iter().enumerate() {
        assert_eq!(problem.clamped(position, Problem::ANY_LENGTH), position);
        assert!(layout[..copy].iter().all(|&other| !detector.collide(other, position)), "copy {copy} collides");
    }
}

/// Negative if a corner of one lies inside the other.
fn distance(first: &[Point], second: &[Point]) -> f64 {
    let from_corner = |corner: Point, ring: &[Point]| {
        let to_edges = ring_edges(ring).map(|(a, b)| norm(nearest_on_segment(corner, a, b) - corner));
        to_edges.fold(f64::INFINITY, f64::min) * if ring_contains(ring, corner) { -1.0 } else { 1.0 }
    };
    let both_ways =
        first.iter().map(|&at| from_corner(at, second)).chain(second.iter().map(|&at| from_corner(at, first)));
    both_ways.fold(f64::INFINITY, f64::min)
}

fn is_valid(problem: &Problem, Arrangement { poses, length }: &Arrangement) -> bool {
    let outline = |(pose, &shape): (&Pose, &usize)| pose.apply_all(&problem.shapes[shape].rings[0]);
    let outlines: Vec<Vec<Point>> = poses.iter().zip(&problem.shape_of_copy).map(outline).collect();
    let strip = Bounds { min: Point::zero(), max: point(*length, problem.width()) }.grown(1e-7);
    outlines.iter().enumerate().all(|(copy, outline)| {
        strip.encloses(Bounds::of(outline.iter().copied()))
            && outlines[..copy].iter().all(|other| distance(outline, other) > problem.gap() - 1e-7)
            && problem.obstacle_shapes.iter().all(|flaw| distance(outline, &flaw.rings[0]) > -1e-7)
    })
}

struct Latest<'a>(&'a Problem, Option<Arrangement>);

impl Watcher for Latest<'_> {
    fn accepts(&mut self, arrangement: &Arrangement) -> bool {
        assert!(is_valid(self.0, arrangement), "{arrangement:?}");
        self.1 = Some(arrangement.clone());
        true
    }

    fn show(&mut self, _: f64, _: &dyn Fn() -> View) {}
}

fn refined_from(problem: &Problem, start: InitialSolution, work: u64) -> Arrangement {
    let mut latest = Latest(problem, Some(problem.arrangement(start.poses.clone())));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    pool.install(|| refine(problem, start, 1, Terminator::new(&Stop::default(), Some(work)), &mut latest));
    latest.1.unwrap()
}

fn refined(problem: &Problem, work: u64) -> Arrangement {
    let poses = problem.arrangement_of(&in_columns(problem, &problem.shape_of_copy)).poses;
    refined_from(problem, InitialSolution { poses, origin: Origin::Fresh }, work)
}

/// The copies at these places, compacted.
fn compacted(problem: &Problem, places: &[(f64, f64)], depth: f64) -> Arrangement {
    let poses: Vec<Pose> = places.iter().map(|&(x, y)| Pose::default().shifted(point(x, y))).collect();
    let arrangement = problem.arrangement(compact(problem, &poses, depth, tuning::LEAST_TRUST, &mut |_| true).unwrap());
    assert!(is_valid(problem, &arrangement), "{arrangement:?}");
    arrangement
}

fn joined(problem: &Problem, sections: &Sections) -> Vec<Position> {
    let starts: Vec<_> = sections.distinct.iter().map(|it| Snapshot::of_layout(&it.layout, it.length)).collect();
    sections.joined(problem, &starts).positions.into_iter().map(|(_, position)| position).collect()
}

fn two_kinds_of_wedge(times: usize, odd: usize) -> Vec<(Shape, usize)> {
    vec![(wedge(31.3, 19.1), 40 * times + odd), (wedge(17.7, 12.9), 30 * times)]
}

#[test]
fn wedges_are_paired_into_boxes_and_the_search_ends_there() {
    let problem = problem_of(vec![(wedge(30.0, 20.0), 4)], 20.0, 0.0, 40);
    assert!((refined(&problem, u64::MAX).length - 60.0).abs() < 1e-6);
}

#[test]
fn compaction_wins_back_what_the_grid_loses() {
    let problem = problem_of(vec![(rectangle(10.2137, 99.9), 6)], 100.0, 0.3, 100);
    assert!((refined(&problem, 1_000_000).length - (6.0 * 10.2137 + 5.0 * 0.3)).abs() < 1e-5);
}

#[test]
fn compaction_clears_a_shallow_overlap() {
    let problem = problem_of(vec![(rectangle(10.0, 12.0), 3)], 20.0, 0.5, 100);
    assert!((compacted(&problem, &[(0.0, 0.0), (9.9, 4.0), (21.0, 8.0)], 0.6).length - 31.0).abs() < 1e-5);
}

#[test]
fn compaction_stops_at_a_flaw_and_leaves_a_pinned_copy_where_it_is() {
    let pin = PositionConstraints { pinned_at: Some(point(1.0, 0.0)), ..PositionConstraints::default() };
    let ordered = vec![(rectangle(10.0, 20.0).with_rules(0.0, pin), 1), (rectangle(10.0, 20.0), 1)];
    let strip = Strip { gap: 0.5, obstacles: vec![square_at(12.0, 8.0, 2.0)], ..Strip::plain(20.0, 100) };
    let Arrangement { poses, length } = compacted(&problem_on(ordered, strip), &[(1.0, 0.0), (15.0, 0.0)], 0.0);
    assert_eq!(poses[0].translation, point(1.0, 0.0));
    assert!((length - 24.0).abs() < 1e-5, "{length}");
}

#[test]
fn compaction_tilts_a_copy_as_far_as_it_may_and_no_further() {
    let corners = Pose::turned(false, 6.0).apply_all(&rectangle(10.0, 90.0).rings[0]);
    let rotation = |tilt_deg: f64| {
        let mut slat = shape(&corners.iter().map(|at| at.x_y()).collect::<Vec<_>>(), &[0.0]);
        slat.tilt_deg = tilt_deg;
        compacted(&problem_of(vec![(slat, 1)], 95.0, 0.0, 400), &[(10.0, 1.0)], 0.0).poses[0].rotation_deg
    };
    assert_eq!(rotation(0.0), 0.0);
    assert!((358.0..358.001).contains(&(rotation(2.0) + 1e-9)), "{}", rotation(2.0));
    assert!((rotation(8.0) - 354.0).abs() < 0.1, "{}", rotation(8.0));
}

#[test]
fn free_rotation_finds_an_angle_between_its_steps() {
    let slanted = Pose::turned(false, 6.0).apply_all(&rectangle(10.0, 90.0).rings[0]);
    let corners: Vec<(f64, f64)> = slanted.iter().map(|at| at.x_y()).collect();
    let angles: Vec<f64> = (0..24).map(|step| 15.0 * f64::from(step)).collect();
    let mut slat = shape(&corners, &angles);
    (slat.rotates_freely, slat.uprights) = (true, Vec::new());
    // Leaning by six degrees they need 39.5, and upright 30.
    let length = refined(&problem_of(vec![(slat, 3)], 95.0, 0.0, 400), 3_000_000).length;
    assert!(length < 30.2, "{length}");
}

#[test]
fn each_freedom_that_allows_more_is_raced_if_there_is_time_for_its_tables() {
    let ladder = |angles: &[f64], thread_seconds: f64| {
        let wedge = shape(&[(0.0, 0.0), (30.0, 0.0), (0.0, 20.0)], angles);
        Freedom::ladder(&problem_of(vec![(wedge, 2)], 60.0, 0.0, 200), thread_seconds)
    };
    assert_eq!(ladder(&[0.0, 180.0], 1.0), [Freedom::HalfTurns]);
    assert_eq!(ladder(&[30.0, 60.0], 0.0), [Freedom::HalfTurns]);
    assert_eq!(ladder(&[0.0, 45.0, 90.0], 1.0), [Freedom::HalfTurns, Freedom::QuarterTurns, Freedom::Steps]);
    assert_eq!(ladder(&[0.0, 45.0, 90.0], 0.0), [Freedom::HalfTurns, Freedom::QuarterTurns]);
}

#[test]
fn twins_share_a_shape_and_come_back_as_themselves() {
    let turned_twin = shape(&[(0.0, 0.0), (-30.01, 0.0), (0.0, -19.99)], &[0.0, 180.0]);
    let ordered = vec![(wedge(30.0, 20.0), 2), (turned_twin, 2), (wedge(31.0, 20.0), 2)];
    let problem = problem_of(ordered, 41.0, 0.0, 200);
    assert_eq!(Restatement::new(&problem).problem().shapes.len(), 2);
    assert!(refined(&problem, 1_000_000).length < 61.5);
}

#[test]
fn a_garment_is_turned_round_as_a_whole_if_that_is_shorter() {
    // Chevrons nest only if they point the same way.
    let chevron =
        |angle| shape(&[(0.0, 0.0), (4.0, 0.0), (14.0, 10.0), (4.0, 20.0), (0.0, 20.0), (10.0, 10.0)], &[angle]);
    let mut problem = problem_of(vec![(chevron(0.0), 2), (chevron(180.0), 2)], 20.0, 0.0, 40);
    assert!(refined(&problem, 500_000).length > 35.9);
    problem.garments = vec![vec![0, 1], vec![2, 3]];
    let Arrangement { poses, length } = refined(&problem, 2_000_000);
    assert!(poses.iter().all(|pose| pose.rotation_deg == poses[0].rotation_deg));
    assert!((length - 26.0).abs() < 1e-4, "{length}");
}

#[test]
fn fillers_are_the_smallest_copies_up_to_a_share_of_the_area() {
    let fillers = |tiny: usize| {
        let problem = problem_of(vec![(rectangle(2.0, 3.0), tiny), (rectangle(20.0, 25.0), 4)], 60.0, 0.0, 200);
        let mut copies: Vec<_> = (0..problem.copies()).map(Occupants::AtPosition).collect();
        let count = sort_fillers_last(&problem, &mut copies);
        assert!(copies[..4].iter().all(|occupants| occupants.copy() >= tiny));
        count
    };
    assert_eq!([0, 5, 20].map(fillers), [0, 5, 7]);
}

#[test]
fn fillers_for_which_the_waste_has_no_room_are_explored_with_the_rest() {
    // The wedges pair into boxes that leave no waste, so the squares need a length of their own.
    let problem = problem_of(vec![(wedge(30.0, 20.0), 6), (rectangle(2.0, 2.0), 8)], 20.0, 0.0, 100);
    let length = refined(&problem, 3_000_000).length;
    assert!(length < 92.01, "{length}");
}

#[test]
fn a_large_order_is_dealt_into_sections_and_equal_ones_are_searched_once() {
    let sections = |large: usize, small: usize| {
        let problem = problem_of(vec![(wedge(30.0, 20.0), large), (wedge(11.0, 7.0), small)], 60.0, 1.0, 200);
        let sections = deal(&problem, &Freedom::HalfTurns.variants_of_shapes(&problem))?;
        assert_feasible(&problem, &joined(&problem, &sections));
        Some(sections.distinct.iter().map(|section| section.layout.len()).collect::<Vec<_>>())
    };
    assert_eq!(sections(60, 40), None);
    assert_eq!(sections(150, 120), Some(vec![90]));
    assert_eq!(sections(151, 120), Some(vec![68, 67]));
}

#[test]
fn equal_copies_are_paired_and_similar_singles_take_opposite_sides() {
    let ordered = vec![(wedge(30.0, 20.0), 13), (wedge(9.0, 20.0), 1), (wedge(29.0, 19.0), 1), (wedge(8.0, 19.0), 1)];
    let groups = folded(&problem_of(ordered, 60.0, 0.0, 200)).unwrap();
    assert_eq!(groups[..6], [0, 2, 4, 6, 8, 10].map(|copy| [Occupants::Pair(copy, copy + 1)]));
    assert_eq!(groups[6], [Occupants::AtPosition(12), Occupants::AtImage(14)]);
    assert_eq!(groups[7], [Occupants::AtImage(13), Occupants::AtPosition(15)]);
}

#[test]
fn no_order_is_folded_that_is_mostly_single_or_may_not_turn_or_has_a_flaw() {
    let folds = |ordered, obstacles| folded(&problem_on(ordered, Strip { obstacles, ..Strip::plain(60.0, 200) }));
    assert!(folds(vec![(wedge(30.0, 20.0), 4)], vec![]).is_some());
    assert!(folds(vec![(wedge(30.0, 20.0), 3)], vec![]).is_none());
    assert!(folds(vec![(wedge(30.0, 20.0), 4), (rectangle(5.0, 5.0), 2)], vec![]).is_none());
    assert!(folds(vec![(wedge(30.0, 20.0), 4)], vec![square_at(9.0, 9.0, 1.0)]).is_none());
}

/// The shortest layout of the symmetric search alone, and its arrangement.
fn symmetric(problem: &Problem, work: u64) -> (Vec<Position>, Arrangement) {
    let restatement = Restatement::new(problem);
    let sections = deal_symmetric(problem, &Freedom::HalfTurns.variants_of_shapes(problem)).unwrap();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    pool.install(|| {
        let phase = Phase::exploring(Freedom::HalfTurns);
        let mut track = Track::new(&restatement, sections, phase, &mut Random::seed_from_u64(1));
        let mut terminator = Terminator::new(&Stop::default(), Some(work));
        while terminator.progress() < 1.0 && !track.is_at_lower_bound() {
            track.run_round(&mut terminator);
            track.layout.iter().for_each(|layout| assert!(is_valid(problem, &problem.arrangement_of(layout))));
        }
        let layout = track.layout.unwrap();
        let arrangement = problem.arrangement_of(&layout);
        (layout, arrangement)
    })
}

#[test]
fn copies_interlock_with_their_images_at_the_seam() {
    // Three wedges have no tight layout with a straight end, but three and their images fill a box.
    let problem = problem_of(vec![(wedge(30.0, 20.0), 6)], 20.0, 0.0, 40);
    let (layout, Arrangement { length, .. }) = symmetric(&problem, 2_000_000);
    assert!((length - 90.0).abs() < 1e-6, "{length}");
    let seam = problem.length(&layout) / 2;
    assert!(layout.iter().all(|&position| layout.contains(&image(&problem, position, seam))));
}

#[test]
fn singles_share_a_place_and_every_symmetric_layout_is_valid() {
    let ordered = vec![(wedge(30.0, 20.0), 8), (wedge(29.0, 20.0), 1), (wedge(28.0, 20.0), 1), (wedge(3.0, 2.0), 3)];
    let length = symmetric(&problem_of(ordered, 21.0, 0.5, 200), 2_000_000).1.length;
    assert!(length < 160.0, "{length}");
}

#[test]
fn a_large_order_is_dealt_into_symmetric_sections() {
    let problem = problem_of(vec![(wedge(30.0, 20.0), 161), (wedge(11.0, 7.0), 121)], 60.0, 1.0, 200);
    let sections = deal_symmetric(&problem, &Freedom::HalfTurns.variants_of_shapes(&problem)).unwrap();
    assert!(sections.parts.len() == 2 && sections.distinct.iter().all(|section| section.is_symmetric()));
    assert_feasible(&problem, &symmetric(&problem, 200_000).0);
}

#[test]
fn a_layout_that_is_cut_and_joined_is_the_same() {
    let problem = problem_of(two_kinds_of_wedge(3, 0), 60.0, 0.5, 200);
    let layout = in_columns(&problem, &problem.shape_of_copy);
    let sections = Sections::cut(&problem, &layout, &mut Random::seed_from_u64(1)).unwrap();
    assert_eq!(sections.distinct.len(), 3);
    assert!(sections.distinct.iter().any(|section| !section.borders.moving.is_empty()));
    assert_eq!(joined(&problem, &sections), layout);
}

#[test]
fn a_large_order_comes_out_about_as_tight_as_a_small_one_also_around_flaws_or_continued() {
    let strip = Strip { gap: 0.5, ..Strip::plain(60.0, 200) };
    let small = refined(&problem_on(two_kinds_of_wedge(1, 0), strip.clone()), 1_000_000).length;
    let large = problem_on(two_kinds_of_wedge(4, 1), strip.clone());
    let fresh = refined(&large, 4_000_000).length;
    assert!(fresh < 4.25 * small, "{fresh} against {small}");

    let obstacles = vec![square_at(200.0, 20.0, 2.0), square_at(700.0, 45.0, 2.0)];
    let flawed = refined(&problem_on(two_kinds_of_wedge(4, 1), Strip { obstacles, ..strip }), 8_000_000).length;
    assert!(flawed < 1.03 * fresh, "{flawed} against {fresh}");

    let poses = large.arrangement_of(&in_columns(&large, &large.shape_of_copy)).poses;
    let continued = refined_from(&large, InitialSolution { poses, origin: Origin::ValidMarker }, 8_000_000).length;
    assert!(continued < 1.05 * fresh, "{continued} against {fresh}");
}
