//! The tables against an independent judge: `geo`'s boolean operations and distances.

use geo::{Area, BooleanOps, Distance, Euclidean, LineString, Polygon};
use proptest::prelude::*;

use super::*;
use crate::model::Piece;
use crate::model::testing::{concave_piece, piece, rectangle, seeded};

fn problem_of(pieces: &[Piece], turns: &[Pose], gap: f64, cells: u32) -> Problem {
    let shape = |piece: &Piece| {
        let rings =
            std::iter::once(&piece.outline).chain(&piece.holes).map(|ring| ring.posed(piece.cut_from_drawn(false)));
        let mut shape = Shape::new(rings.collect());
        shape.turns = turns.to_vec();
        shape
    };
    Problem::new(
        pieces.iter().map(shape).collect(),
        (0..pieces.len()).collect(),
        Strip { gap, ..Strip::plain(200.0, cells) },
    )
    .unwrap()
}

fn polygon(problem: &Problem, spot: Spot) -> Polygon {
    let rings = &problem.shapes[problem.variant(spot.variant).shape].rings;
    let mut rings = rings.iter().map(|ring| LineString::from(problem.pose(spot).apply_all(ring)));
    Polygon::new(rings.next().unwrap(), rings.collect())
}

/// Both ends of every colliding stretch on one row, and the cells beside them.
fn edges_of_collision(collider: &Collider, fixed: Spot, moving: Spot) -> Vec<Spot> {
    let at = |x| Spot { x, ..moving };
    let changes = (-2000..2000).filter(|&x| collider.collide(fixed, at(x)) != collider.collide(fixed, at(x + 1)));
    changes.flat_map(|x| [at(x), at(x + 1)]).chain([moving]).collect()
}

fn turns() -> Vec<Pose> {
    let turns =
        [(false, 0.0), (false, 180.0), (false, 90.0), (false, 270.0), (true, 0.0), (false, 37.0), (false, 217.0)];
    turns.map(|(reflected, angle)| Pose::turned(reflected, angle)).into()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn tables_find_every_overlap_and_no_other(
        pieces in [concave_piece(), concave_piece()],
        probes in prop::collection::vec((0..14u32, 0..14u32, -16..16i32, -16..16i32, prop::bool::ANY), 12),
    ) {
        let problem = problem_of(&pieces, &turns(), 0.0, 200);
        let collider = problem.collider();
        for (fixed, moving, x, y, on_lattice) in probes {
            let (fixed, scale) = (Spot { variant: fixed, x: 0, y: 0 }, if on_lattice { 5 } else { 3 });
            for moving in edges_of_collision(&collider, fixed, Spot { variant: moving, x: x * scale, y: y * scale }) {
                let (first, second) = (polygon(&problem, fixed), polygon(&problem, moving));
                let shared = first.intersection(&second).unsigned_area();
                if collider.collide(fixed, moving) {
                    prop_assert!(shared > 0.0, "a collision with no overlap at {moving:?}");
                } else {
                    prop_assert!(shared < 1e-4, "missed an overlap of {shared} at {moving:?}");
                }
                prop_assert_eq!(collider.collide(fixed, moving), collider.collide(moving, fixed));
            }
        }
    }

    #[test]
    fn tables_keep_the_gap_and_little_more(
        pieces in [concave_piece(), concave_piece()],
        gap in 0.01..12.0f64,
        probes in prop::collection::vec((0..14u32, 0..14u32, -200..200i32, -200..200i32), 6),
    ) {
        let problem = problem_of(&pieces, &turns(), gap, 600);
        let collider = problem.collider();
        for (fixed, moving, x, y) in probes {
            let fixed = Spot { variant: fixed, x: 0, y: 0 };
            for moving in edges_of_collision(&collider, fixed, Spot { variant: moving, x, y }) {
                let distance = Euclidean.distance(&polygon(&problem, fixed), &polygon(&problem, moving));
                if collider.collide(fixed, moving) {
                    prop_assert!(distance < gap * 1.02 + 0.2 * problem.cell, "{distance} for a gap of {gap}");
                    prop_assert!(Window::around(&problem, fixed, problem.spacing).meets(Window::around(&problem, moving, 0)));
                } else {
                    prop_assert!(distance >= gap, "{distance} for a gap of {gap}");
                }
            }
        }
    }

    #[test]
    fn the_board_finds_each_neighbour_once(
        moves in prop::collection::vec((0..40usize, 0..2u32, -100..4000i32, 0..200i32), 120),
        margin in 0..400i32,
    ) {
        let mut problem = problem_of(&[rectangle("a", 30.0, 20.0), rectangle("b", 90.0, 50.0)], &[Pose::default()], 3.0, 200);
        problem.shape_of_copy = vec![0; 40];
        let mut board = Board::new(&problem, (0..40).map(|x| Spot { variant: 0, x: x * 80, y: 0 }).collect());
        for (copy, variant, x, y) in moves {
            board.place(copy, Spot { variant, x, y });
            let window = Window::around(&problem, Spot { variant, x: x + 37, y }, margin);
            let mut found = Vec::new();
            board.for_each_near(window, |other| found.push(other));
            found.sort_unstable();
            let meets = |&other: &usize| Window::around(&problem, board.spots()[other], problem.spacing).meets(window);
            prop_assert_eq!(found, (0..40).filter(meets).collect::<Vec<_>>());
        }
    }
}

#[test]
fn a_peg_fits_its_hole_exactly_and_nowhere_beside() {
    let hole = piece("", &[(10.0, 10.0), (30.0, 10.0), (30.0, 30.0), (10.0, 30.0)]).outline;
    let frame = Piece { holes: vec![hole], ..rectangle("frame", 40.0, 40.0) };
    let problem = problem_of(&[frame, rectangle("peg", 20.0, 20.0)], &[Pose::default()], 0.0, 200);
    let collider = problem.collider();
    for (dx, dy) in [(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1)] {
        assert_eq!(collider.pair(0, 1).collides(dx, dy), (dx, dy) != (0, 0));
    }
}

#[test]
fn depth_against_a_slanted_edge_is_the_distance_to_it() {
    let ramp = piece("ramp", &[(0.0, 0.0), (120.0, 0.0), (0.0, 90.0)]);
    let problem = problem_of(&[ramp, rectangle("box", 10.0, 10.0)], &[Pose::default()], 0.0, 200);
    assert_eq!(problem.cell, 1.0);
    // The box's corner lies 20 inside the slope along x and 15 along y, so 12 square to it.
    assert_eq!(problem.collider().pair(0, 1).depth(-15, 5), Some(12.0));
}

#[test]
fn an_outline_of_thousands_of_corners_is_covered_after_simplifying() {
    let corner = |k: i32| {
        let (angle, radius) = (f64::from(k) * std::f64::consts::TAU / 5000.0, 40.0 + 0.01 * f64::from(k % 3));
        (radius * angle.cos(), radius * angle.sin())
    };
    let problem =
        problem_of(&[piece("disc", &(0..5000).map(corner).collect::<Vec<_>>())], &[Pose::default()], 0.0, 2000);
    let collider = problem.collider();
    for y in [0, 300, 700] {
        let first_free = (0..).find(|&x| !collider.pair(0, 0).collides(x, y)).unwrap();
        let apart = norm(point(first_free.into(), y.into())) * problem.cell;
        assert!((80.039..80.3).contains(&apart), "{apart}");
    }
}
