//! The tables against an independent judge: `geo`'s boolean operations and distances.

use geo::{Area, BooleanOps, Distance, Euclidean, LineString, Polygon};
use proptest::prelude::*;

use super::*;
use crate::geometry::testing::{concave_outline, outline, seeded};
use crate::geometry::{Outline, Pose, norm, point};

/// An outline, then its holes.
type Rings = Vec<Outline>;

fn concave_piece() -> impl Strategy<Value = Rings> {
    concave_outline().prop_map(|outline| vec![outline])
}

fn rectangle(length: f64, width: f64) -> Rings {
    vec![outline(&[(0.0, 0.0), (length, 0.0), (length, width), (0.0, width)])]
}

fn problem_of(pieces: &[Rings], orientations: &[Pose], gap: f64, cells: u32) -> Problem {
    let shape = |rings: &Rings| {
        let to_origin = Pose::default().shifted(-rings[0].bounds().min);
        let mut shape = Shape::new(rings.iter().map(|ring| ring.posed(to_origin)).collect());
        shape.orientations = orientations.to_vec();
        shape
    };
    Problem::new(
        pieces.iter().map(shape).collect(),
        (0..pieces.len()).collect(),
        Strip { gap, ..Strip::plain(200.0, cells) },
    )
    .unwrap()
}

fn polygon(problem: &Problem, position: Position) -> Polygon {
    let rings = &problem.shapes[problem.variant(position.variant).shape].rings;
    let mut rings = rings.iter().map(|ring| LineString::from(problem.pose(position).apply_all(ring)));
    Polygon::new(rings.next().unwrap(), rings.collect())
}

/// Both ends of every colliding stretch on one row, and the cells beside them.
fn edges_of_collision(detector: &CollisionDetector, fixed: Position, moving: Position) -> Vec<Position> {
    let at = |x| Position { x, ..moving };
    let changes = (-2000..2000).filter(|&x| detector.collide(fixed, at(x)) != detector.collide(fixed, at(x + 1)));
    changes.flat_map(|x| [at(x), at(x + 1)]).chain([moving]).collect()
}

fn orientations() -> Vec<Pose> {
    let orientations =
        [(false, 0.0), (false, 180.0), (false, 90.0), (false, 270.0), (true, 0.0), (false, 37.0), (false, 217.0)];
    orientations.map(|(reflected, angle)| Pose::turned(reflected, angle)).into()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn tables_find_every_overlap_and_no_other(
        pieces in [concave_piece(), concave_piece()],
        offsets in prop::collection::vec((0..14u32, 0..14u32, -16..16i32, -16..16i32, prop::bool::ANY), 12),
    ) {
        let problem = problem_of(&pieces, &orientations(), 0.0, 200);
        let detector = problem.detector();
        for (fixed, moving, x, y, on_lattice) in offsets {
            let (fixed, scale) = (Position { variant: fixed, x: 0, y: 0 }, if on_lattice { 5 } else { 3 });
            let moving = Position { variant: moving, x: x * scale, y: y * scale };
            for moving in edges_of_collision(&detector, fixed, moving) {
                let (first, second) = (polygon(&problem, fixed), polygon(&problem, moving));
                let shared = first.intersection(&second).unsigned_area();
                if detector.collide(fixed, moving) {
                    prop_assert!(shared > 0.0, "a collision with no overlap at {moving:?}");
                } else {
                    prop_assert!(shared < 1e-4, "missed an overlap of {shared} at {moving:?}");
                }
                prop_assert_eq!(detector.collide(fixed, moving), detector.collide(moving, fixed));
            }
        }
    }

    #[test]
    fn tables_keep_the_gap_and_little_more(
        pieces in [concave_piece(), concave_piece()],
        gap in 0.01..12.0f64,
        offsets in prop::collection::vec((0..14u32, 0..14u32, -200..200i32, -200..200i32), 6),
    ) {
        let problem = problem_of(&pieces, &orientations(), gap, 600);
        let detector = problem.detector();
        for (fixed, moving, x, y) in offsets {
            let fixed = Position { variant: fixed, x: 0, y: 0 };
            for moving in edges_of_collision(&detector, fixed, Position { variant: moving, x, y }) {
                let distance = Euclidean.distance(&polygon(&problem, fixed), &polygon(&problem, moving));
                if detector.collide(fixed, moving) {
                    prop_assert!(distance < gap * 1.02 + 0.2 * problem.cell, "{distance} for a gap of {gap}");
                    let spaced = GridRect::around(&problem, fixed, problem.spacing);
                    prop_assert!(spaced.meets(GridRect::around(&problem, moving, 0)));
                } else {
                    prop_assert!(distance >= gap, "{distance} for a gap of {gap}");
                }
            }
        }
    }

    #[test]
    fn a_batch_finds_the_cheapest_of_its_open_samples(
        pieces in [concave_piece(), concave_piece()],
        others in prop::collection::vec((0..14u32, -50..50i32, -50..50i32, 1..40u16), 0..5),
        (moving, open_columns, open_rows) in (0..14u32, any::<u8>(), any::<u8>()),
    ) {
        let problem = problem_of(&pieces, &orientations(), 0.0, 200);
        let detector = problem.detector();
        let cost_at = |sample: i32| {
            let (x, y) = (sample % 8, sample / 8);
            let cost = |&(variant, at_x, at_y, scale): &(u32, i32, i32, u16)| {
                let depth = detector.no_fit_polygon(variant, moving).penetration_depth(x - at_x, y - at_y);
                if depth > 0 { (depth + 9) as u16 * scale } else { 0 }
            };
            let is_open = open_columns >> x & open_rows >> y & 1 == 1;
            if is_open { others.iter().map(cost).fold(0, u16::saturating_add) } else { u16::MAX }
        };
        let least = (0..64).map(cost_at).min().unwrap();
        let samples = (0..64).map(|sample| u64::from(cost_at(sample) == least) << sample).sum();
        let neighbour = |&(variant, x, y, scale): &(u32, i32, i32, u16)| {
            Neighbour::new(detector.no_fit_polygon(variant, moving), (x, y), scale.into(), 9)
        };
        let neighbours: Vec<_> = others.iter().map(neighbour).collect();
        let sample_batch = SampleBatch { x: 0, y: 0, level: 0, open_columns, open_rows };
        prop_assert_eq!(sample_batch.cheapest(&neighbours), (least, samples));
    }

    #[test]
    fn a_cost_map_finds_the_lowest_sum_of_its_terms(
        pieces in [concave_piece(), concave_piece()],
        others in prop::collection::vec((0..14u32, -10..50i32, -10..20i32, 1..3u8), 1..30),
        (moving, columns, rows, random_bits) in (0..14u32, 1..40i32, 1..10i32, any::<u32>()),
    ) {
        let problem = problem_of(&pieces, &orientations(), 0.0, 200);
        let detector = problem.detector();
        let step = if problem.variant(moving).is_half_turn() { -3 } else { 3 };
        let cost_of = |depth: i32| (depth.max(0) / 8).min(100) as u8;
        let cost_at = |column: i32, row: i32| {
            let cost = |&(variant, x, y, weight): &(u32, i32, i32, u8)| {
                let polygon = detector.no_fit_polygon(variant, moving);
                cost_of(polygon.penetration_depth((column - x) * step, (row - y) * step)) * weight
            };
            others.iter().map(cost).fold(0, u8::saturating_add)
        };
        let term = |&(variant, column, row, weight): &(u32, i32, i32, u8)| {
            CostMapTerm { pair_cost_map: detector.pair_cost_map(variant, moving, 3, || cost_of), column, row, weight }
        };
        let mut cost_map = CostMap::new();
        cost_map.sum(columns as usize, rows as usize, &others.iter().map(term).collect::<Vec<_>>());
        let least = (0..columns * rows).map(|at| cost_at(at % columns, at / columns)).min().unwrap();
        let found = cost_map.lowest(random_bits).map(|(column, row, cost)| (cost, cost_at(column, row)));
        prop_assert_eq!(found, (least < u8::MAX).then_some((least, least)));
    }

    #[test]
    fn the_index_finds_each_neighbour_once(
        moves in prop::collection::vec((0..40usize, 0..2u32, -100..4000i32, 0..200i32), 120),
        margin in 0..400i32,
    ) {
        let mut problem = problem_of(&[rectangle(30.0, 20.0), rectangle(90.0, 50.0)], &[Pose::default()], 3.0, 200);
        problem.shape_of_copy = vec![0; 40];
        let in_a_row = (0..40).map(|x| Position { variant: 0, x: x * 80, y: 0 }).collect();
        let mut layout = IndexedLayout::new(&problem, in_a_row);
        for (copy, variant, x, y) in moves {
            layout.place(copy, Position { variant, x, y });
            prop_assert!(layout.index_matches_positions());
            let rect = GridRect::around(&problem, Position { variant, x: x + 37, y }, margin);
            let mut found = Vec::new();
            layout.for_each_near(rect, |other| found.push(other));
            found.sort_unstable();
            let spaced = |copy: usize| GridRect::around(&problem, layout.positions()[copy], problem.spacing);
            let meets = |&other: &usize| spaced(other).meets(rect);
            prop_assert_eq!(found, (0..40).filter(meets).collect::<Vec<_>>());
        }
    }
}

#[test]
fn a_peg_fits_its_hole_exactly_and_nowhere_beside() {
    let hole = outline(&[(10.0, 10.0), (30.0, 10.0), (30.0, 30.0), (10.0, 30.0)]);
    let frame = [rectangle(40.0, 40.0), vec![hole]].concat();
    let problem = problem_of(&[frame, rectangle(20.0, 20.0)], &[Pose::default()], 0.0, 200);
    let detector = problem.detector();
    for (dx, dy) in [(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1)] {
        assert_eq!(detector.no_fit_polygon(0, 1).collides(dx, dy), (dx, dy) != (0, 0));
    }
}

#[test]
fn depth_against_a_slanted_edge_is_about_the_distance_to_it() {
    let ramp = vec![outline(&[(0.0, 0.0), (120.0, 0.0), (0.0, 90.0)])];
    let problem = problem_of(&[ramp, rectangle(10.0, 10.0)], &[Pose::default()], 0.0, 200);
    assert_eq!(problem.cell, 1.0);
    // The box's corner lies 20 inside the slope along x and 15 along y, so 12 square to it: 36 thirds.
    assert_eq!(problem.detector().no_fit_polygon(0, 1).penetration_depth(-15, 5), 35);
}

#[test]
fn an_outline_of_thousands_of_corners_is_covered_after_simplifying() {
    let corner = |k: i32| {
        let (angle, radius) = (f64::from(k) * std::f64::consts::TAU / 5000.0, 40.0 + 0.01 * f64::from(k % 3));
        (radius * angle.cos(), radius * angle.sin())
    };
    let problem =
        problem_of(&[vec![outline(&(0..5000).map(corner).collect::<Vec<_>>())]], &[Pose::default()], 0.0, 2000);
    let detector = problem.detector();
    for y in [0, 300, 700] {
        let first_free = (0..).find(|&x| !detector.no_fit_polygon(0, 0).collides(x, y)).unwrap();
        let apart = norm(point(first_free.into(), y.into())) * problem.cell;
        assert!((80.039..80.3).contains(&apart), "{apart}");
    }
}
