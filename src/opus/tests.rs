use std::sync::Arc;

use proptest::prelude::*;

use super::*;
use crate::geometry::{Pose, same_orientation};
use crate::kernel::{Position, Problem, Shape, Strip};
use crate::model::testing::{concave_piece, piece, rectangle, seeded};
use crate::model::{Piece, Stop};
use crate::tsp::{self, Matrix};

/// One copy of each piece on fabric 200 wide, with cells of 0.1.
fn problem_of(pieces: &[Piece], orientations: &[(bool, f64)]) -> Arc<Problem> {
    let shape = |piece: &Piece| {
        let mut shape = Shape::new(vec![piece.outline.posed(piece.cut_from_drawn(false))]);
        shape.orientations = orientations.iter().map(|&(reflected, angle)| Pose::turned(reflected, angle)).collect();
        shape
    };
    Arc::new(
        Problem::new(pieces.iter().map(shape).collect(), (0..pieces.len()).collect(), Strip::plain(200.0, 2000))
            .unwrap(),
    )
}

fn no_fits(problem: &Arc<Problem>, step: f64) -> NoFits {
    NoFits::compute(problem, 8, step, &Stop::default()).unwrap()
}

fn triangle() -> Piece {
    piece("triangle", &[(0.0, 0.0), (60.0, 0.0), (0.0, 60.0)])
}

#[test]
fn the_no_fit_function_of_two_squares() {
    let all = no_fits(&problem_of(&[rectangle("a", 20.0, 20.0), rectangle("b", 40.0, 40.0)], &[(false, 0.0)]), 1.0);
    let fits = &all.between(0, 1).orbits[0].fits;
    for side in [0, 2, 4, 6] {
        // Side by side, the hull adds two triangles of 20 x 10 to the squares.
        assert_eq!((fits[side].radius, fits[side].hull_area), (30.0, 2200.0));
        // Corner to corner they touch at 30 x sqrt(2) = 42.4, and the next step is 43.
        assert_eq!(fits[side + 1].radius, 43.0);
    }
}

#[test]
fn distances_are_the_hulls_waste_at_the_best_fit() {
    let all = no_fits(&problem_of(&[rectangle("a", 20.0, 20.0), rectangle("b", 40.0, 40.0)], &[(false, 0.0)]), 1.0);
    let Distances { waste, incompatibility } = Distances::new(&all);
    assert_eq!([waste.get(0, 0), waste.get(0, 1), waste.get(1, 0), waste.get(1, 1)], [0.0, 200.0, 200.0, 0.0]);
    assert_eq!(incompatibility.get(0, 1), 200.0 / 2200.0);
}

#[test]
fn two_triangles_make_a_square_only_if_one_may_turn() {
    // Their centroids are then 20 x sqrt(2) apart.
    let step = 800f64.sqrt() / 10.0;
    let two_way = no_fits(&problem_of(&[triangle()], &[(false, 0.0), (false, 180.0)]), step);
    let function = two_way.between(0, 0);
    assert_eq!(function.best_at(1).orientation.rotation_deg, 180.0);
    assert!((function.best_at(1).fits[1].hull_area - 3600.0).abs() < 1e-6);
    assert!(Distances::new(&two_way).waste.get(0, 0) < 1e-6);
    assert!(Distances::new(&no_fits(&problem_of(&[triangle()], &[(false, 0.0)]), step)).waste.get(0, 0) > 800.0);
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn a_swapped_function_is_what_computing_it_gives(a in concave_piece(), b in concave_piece()) {
        let orientations = [(false, 0.0), (false, 90.0), (false, 225.0), (true, 0.0), (true, 90.0)];
        let derived = no_fits(&problem_of(&[a.clone(), b.clone()], &orientations), 0.5);
        let computed = no_fits(&problem_of(&[b, a], &orientations), 0.5);
        let (derived, computed) = (derived.between(1, 0), computed.between(0, 1));
        prop_assert_eq!(derived.orbits.len(), computed.orbits.len());
        let differences: Vec<f64> = (derived.orbits.iter())
            .flat_map(|orbit| {
                let mut twins = computed.orbits.iter();
                let twin = twins.find(|twin| same_orientation(twin.orientation, orbit.orientation)).unwrap();
                orbit.fits.iter().zip(&twin.fits).map(|(one, other)| (one.radius - other.radius).abs())
            })
            .collect();
        // A ray that grazes an edge may meet it elsewhere once rounded to the grid.
        let unlike = differences.iter().filter(|&&difference| difference > 0.51).count();
        prop_assert!(unlike * 20 <= differences.len(), "{unlike} of {}", differences.len());
    }
}

/// Five shapes on a line; the incompatibility of two is their distance.
fn on_a_line() -> Matrix {
    let places: [f64; 5] = [0.0, 0.125, 0.375, 0.6875, 0.75];
    Matrix::from_fn(5, |a, b| (places[a] - places[b]).abs())
}

fn sorted(mut clusters: Vec<Vec<usize>>) -> Vec<Vec<usize>> {
    for cluster in &mut clusters {
        cluster.sort_unstable();
    }
    clusters.sort();
    clusters
}

#[test]
fn single_linkage_merges_by_the_nearest_members() {
    let tree = Dendrogram::grow(&on_a_line(), &[0, 1, 2, 3, 4], usize::MAX, Oversize::Stop, |_| true, &Stop::default())
        .unwrap();
    let merges: Vec<_> = tree.merges.iter().map(|merge| (merge.nodes, merge.incompatibility)).collect();
    assert_eq!(merges, [([3, 4], 0.0625), ([0, 1], 0.125), ([6, 2], 0.25), ([7, 5], 0.3125)]);
    assert_eq!(sorted(tree.clusters_after(3)), [vec![0, 1, 2], vec![3, 4]]);
}

#[test]
fn an_oversize_merge_ends_the_clustering_or_is_skipped() {
    // Three copies of shape 0 and two of shape 1. The first two pair up, and the third would make three.
    let incompatibility = Matrix::from_fn(2, |a, b| [[0.1, 0.9], [0.9, 0.2]][a][b]);
    let clusters = |oversize| {
        let tree =
            Dendrogram::grow(&incompatibility, &[0, 0, 0, 1, 1], 2, oversize, |_| true, &Stop::default()).unwrap();
        sorted(tree.clusters_after(tree.merges.len()))
    };
    assert_eq!(clusters(Oversize::Stop), [vec![0, 1], vec![2], vec![3], vec![4]]);
    assert_eq!(clusters(Oversize::Skip), [vec![0, 1], vec![2], vec![3, 4]]);
}

#[test]
fn every_threshold_and_size_gives_a_partition_and_equal_ones_are_kept_once() {
    let partitions =
        Partitions::compute(&on_a_line(), &[0, 1, 2, 3, 4], 3, Oversize::Stop, |_| false, &Stop::default()).unwrap();
    let counts: Vec<_> = partitions.all.iter().map(|partition| partition.clusters.len()).collect();
    assert_eq!(counts, [5, 4, 3, 2]);
    let at = |threshold, size_limit| partitions.at(PartitionChoice { threshold, size_limit });
    assert_eq!([at(0.01, 3), at(0.1, 3), at(1.0, 1), at(1.0, 2), at(0.25, 3), at(1.0, 9)], [0, 1, 0, 2, 3, 3]);
}

#[test]
fn greedy_packing_closes_two_triangles_and_filtering_prefers_that() {
    let problem = problem_of(&[triangle(), triangle()], &[(false, 0.0), (false, 180.0)]);
    let all = no_fits(&problem, 800f64.sqrt() / 10.0);
    let (distances, stop) = (Distances::new(&all), Stop::default());
    let partitions =
        Partitions::compute(&distances.incompatibility, &[0, 1], 2, Oversize::Stop, |_| false, &stop).unwrap();
    let fits = Some((&all, &distances));
    let packings =
        Packings::compute(&problem, &partitions.kinds, fits, &tsp::Settings::default(), 1, &stop, |_, _, _| ())
            .unwrap();
    let ranked: Vec<_> =
        rank(&problem, &partitions, &packings).iter().map(|r| (r.partition, r.penalty.round())).collect();
    assert_eq!(ranked, [(1, 3600.0), (0, 7200.0)]);
}

#[test]
fn relocation_moves_the_rightmost_piece_into_a_gap_and_slides_the_rest() {
    let problem = problem_of(&[rectangle("a", 100.0, 120.0), rectangle("b", 60.0, 60.0)], &[(false, 0.0)]);
    let apart = vec![Position { variant: 0, x: 700, y: 600 }, Position { variant: 1, x: 1500, y: 300 }];
    let layout = relocate(&problem, apart, 100, 1, &Stop::default(), |_, _| ());
    assert_eq!(layout, [Position { variant: 0, x: 500, y: 600 }, Position { variant: 1, x: 300, y: 1500 }]);
}
