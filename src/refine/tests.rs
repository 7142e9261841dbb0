use super::*;
use crate::geometry::{Pose, point};
use crate::kernel::{Shape, Strip, in_columns};
use crate::model::Stop;

fn shape(corners: &[(f64, f64)], angles: &[f64]) -> Shape {
    let mut shape = Shape::new(vec![corners.iter().map(|&(x, y)| point(x, y)).collect()]);
    shape.orientations = angles.iter().map(|&angle| Pose::turned(false, angle)).collect();
    shape
}

fn wedge(length: f64, width: f64) -> Shape {
    shape(&[(0.0, 0.0), (length, 0.0), (0.0, width)], &[0.0, 180.0])
}

fn problem_of(ordered: Vec<(Shape, usize)>, width: f64, gap: f64, cells: u32) -> Problem {
    let copies = ordered.iter().enumerate().flat_map(|(index, (_, quantity))| vec![index; *quantity]).collect();
    let shapes = ordered.into_iter().map(|(shape, _)| shape).collect();
    Problem::new(shapes, copies, Strip { gap, ..Strip::plain(width, cells) }).unwrap()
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

/// The length at the end of each phase, in the job's unit.
fn lengths_by_phase(problem: &Problem, work: u64) -> Vec<f64> {
    let (layout, mut lengths) = (in_columns(problem, &problem.shape_of_copy), Vec::new());
    let mut watch = |progress: Progress| {
        if let Some(best) = progress.best.filter(|_| progress.ends_phase) {
            assert_feasible(progress.problem, best);
            lengths.push(f64::from(progress.problem.length(best)) * progress.problem.cell);
        }
    };
    let (start, terminator) =
        (InitialSolution { layout: &layout, may_be_replaced: true }, Terminator::new(&Stop::default(), Some(work)));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    pool.install(|| refine(problem, start, 1, terminator, &mut |progress| watch(progress)));
    lengths
}

#[test]
fn wedges_are_paired_into_boxes_and_the_search_ends_there() {
    let problem = problem_of(vec![(wedge(30.0, 20.0), 4)], 20.0, 0.0, 40);
    assert_eq!(lengths_by_phase(&problem, u64::MAX), [60.0]);
}

#[test]
fn the_fine_grid_wins_back_what_a_coarse_one_loses() {
    // Each box takes eleven cells of the first grid, and 10.25 of the finer one.
    let boxes = shape(&[(0.0, 0.0), (10.2137, 0.0), (10.2137, 99.9), (0.0, 99.9)], &[0.0]);
    let lengths = lengths_by_phase(&problem_of(vec![(boxes, 6)], 100.0, 0.0, 100), 1_000_000);
    assert_eq!(lengths, [67.0, 67.0, 61.75]);
}

#[test]
fn free_rotation_finds_an_angle_between_the_first_steps() {
    let slanted =
        Pose::turned(false, 6.0).apply_all(&[point(0.0, 0.0), point(10.0, 0.0), point(10.0, 90.0), point(0.0, 90.0)]);
    let corners: Vec<(f64, f64)> = slanted.iter().map(|at| at.x_y()).collect();
    let angles: Vec<f64> = (0..24).map(|step| 15.0 * f64::from(step)).collect();
    let mut slat = shape(&corners, &angles);
    slat.rotates_freely = true;
    let lengths = lengths_by_phase(&problem_of(vec![(slat, 3)], 95.0, 0.0, 400), 3_000_000);
    // Leaning by six degrees they need 39.5, and upright 30.
    assert!(lengths[0] > 39.0 && lengths[lengths.len() - 1] < 31.5, "{lengths:?}");
}

#[test]
fn a_large_order_is_split_into_sections_and_equal_ones_are_searched_once() {
    let sections = |large: usize, small: usize| {
        let problem = problem_of(vec![(wedge(30.0, 20.0), large), (wedge(11.0, 7.0), small)], 60.0, 1.0, 200);
        let sections = Sections::split(&problem)?;
        let starts: Vec<&[Position]> = sections.starts().iter().map(Vec::as_slice).collect();
        assert_feasible(&problem, &sections.joined(&problem, &starts));
        Some(starts.iter().map(|start| start.len()).collect::<Vec<_>>())
    };
    assert_eq!(sections(60, 40), None);
    assert_eq!(sections(150, 120), Some(vec![90]));
    assert_eq!(sections(151, 120), Some(vec![68, 67]));
}

#[test]
fn a_large_order_comes_out_about_as_tight_as_a_small_one() {
    let length = |times: usize, odd: usize| {
        let ordered = vec![(wedge(31.3, 19.1), 40 * times + odd), (wedge(17.7, 12.9), 30 * times)];
        let lengths = lengths_by_phase(&problem_of(ordered, 60.0, 0.5, 200), 500_000 * times as u64);
        lengths[lengths.len() - 1]
    };
    let (small, large) = (length(1, 0), length(4, 1));
    assert!(large < 4.15 * small, "{large} against {small}");
}
