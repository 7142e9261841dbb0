use rand::{RngExt, SeedableRng};

use super::*;
use crate::model::{Aim, Stop};

fn problem(ordered: &[&[i64]], over: i64) -> Problem {
    let demand = |&ordered: &i64| Demand { least: ordered, ordered, most: ordered + over };
    Problem {
        demand: ordered.iter().map(|row| row.iter().map(demand).collect()).collect(),
        lengths: Lengths { per_garment: vec![1.0; ordered[0].len()], ..Lengths::default() },
        end_loss: 0.04,
        longest_marker: 6.0,
        most_garments: 8,
        least_plies: 1,
        most_plies: 60,
        prices: Prices { length: 8.0, lay: 40.0, extra_garment: 0.0 },
    }
}

fn planned(problem: &Problem, steps: u64) -> Option<Offers> {
    plan(problem, Aim::LeastCost, &[], &Effort { stop: Stop::default(), steps, threads: 2, seed: 1 })
}

/// Counts by itself, and panics if a limit is broken.
fn cost_of(problem: &Problem, lays: &[Lay]) -> f64 {
    let mut cost = 0.0;
    for lay in lays {
        let length = problem.lengths.of(&lay.ratio);
        assert!((problem.least_plies..=problem.most_plies).contains(&lay.all_plies()), "{lay:?}");
        assert!(length <= problem.longest_marker + 1e-9 && (1..=problem.most_garments).contains(&lay.garments()));
        cost += problem.prices.lay + problem.prices.length * f64::from(lay.all_plies()) * (length + problem.end_loss);
    }
    for (colour, row) in problem.demand.iter().enumerate() {
        for (size, cell) in row.iter().enumerate() {
            let cut: i64 = lays.iter().map(|lay| i64::from(lay.ratio[size] * lay.plies[colour])).sum();
            assert!((cell.least..=cell.most).contains(&cut), "{cut} for {cell:?}");
            cost += problem.prices.extra_garment * (cut - cell.ordered).max(0) as f64;
        }
    }
    cost
}

#[test]
fn colours_in_one_proportion_share_a_lay() {
    let problem = problem(&[&[40, 80, 80], &[20, 40, 40]], 0);
    let offers = planned(&problem, 100_000).unwrap();
    assert_eq!(offers.of(Aim::LeastCost).lays, [Lay { ratio: vec![1, 2, 2], plies: vec![40, 20] }]);
}

#[test]
fn each_aim_gets_the_plan_that_is_best_in_it() {
    let offers = planned(&problem(&[&[30, 29, 20]], 10), 3_000_000).unwrap();
    let figures = |aim| (offers.of(aim).tally.lays, offers.of(aim).tally.extra);
    assert_eq!((figures(Aim::FewestLays).0, figures(Aim::NoExtra), figures(Aim::LeastFabric).1), (1, (2, 0), 0));
}

#[test]
fn a_nested_length_overrules_the_estimate() {
    let mut problem = Problem { longest_marker: 2.2, ..problem(&[&[60, 60]], 0) };
    assert_eq!(planned(&problem, 100_000).unwrap().of(Aim::LeastCost).lays.len(), 1);
    problem.lengths.nested = [(vec![1, 1], 2.3), (vec![2, 0], 1.9), (vec![0, 2], 1.9)].into();
    for allows_only_nested in [false, true] {
        problem.lengths.allows_only_nested = allows_only_nested;
        let offers = planned(&problem, 300_000).unwrap();
        assert_eq!(Vec::from_iter(offers.of(Aim::LeastCost).lays.iter().map(|lay| &lay.ratio[..])), [[2, 0], [0, 2]]);
    }
}

#[test]
fn limits_that_cannot_be_met_together_are_found() {
    let base = problem(&[&[3, 61], &[4, 0]], 0);
    let cases = [
        (Problem { least_plies: 61, ..base.clone() }, Conflict::LeastPliesAboveMost),
        (Problem { least_plies: 8, ..base.clone() }, Conflict::Plies { size: 0, least: 7, most: 7 }),
        (Problem { longest_marker: 0.9, ..base.clone() }, Conflict::TooLong { size: 0, length: 1.0 }),
        (problem(&[&[3, 2], &[4, -1]], 0), Conflict::Overcut { colour: 1, size: 1 }),
    ];
    for (problem, expected) in cases {
        assert_eq!(conflict(&problem), Some(expected));
    }
    assert_eq!(conflict(&Problem { least_plies: 7, ..base }), None);
}

#[test]
fn any_order_with_no_conflict_gets_valid_plans_above_the_bound() {
    let (mut random, mut planned_orders) = (Random::seed_from_u64(17), 0);
    for _ in 0..300 {
        let (sizes, most) = (random.random_range(1..7), [4, 60, 900][random.random_range(0..3)]);
        let rows: Vec<Vec<i64>> = (0..random.random_range(1..4))
            .map(|_| (0..sizes).map(|_| random.random_range(0..most)).collect())
            .collect();
        let mut problem =
            problem(&Vec::from_iter(rows.iter().map(Vec::as_slice)), [0, 3, 1000][random.random_range(0..3)]);
        problem.lengths.per_garment = (0..sizes).map(|_| random.random_range(0.3..2.0)).collect();
        (problem.least_plies, problem.most_plies) = (random.random_range(1..12), random.random_range(8..90));
        (problem.longest_marker, problem.most_garments) = (random.random_range(1.5..12.0), random.random_range(1..14));
        problem.prices = Prices { length: 8.0, lay: random.random_range(0.0..60.0), extra_garment: random.random() };
        if conflict(&problem).is_none() {
            let offers = planned(&problem, 30_000).unwrap_or_else(|| panic!("{problem:?}"));
            let costs = Aim::ALL.map(|aim| cost_of(&problem, &offers.of(aim).lays));
            assert!(costs.iter().all(|&cost| cost >= costs[0] - 1e-6) && costs[0] >= lower_bound(&problem) - 1e-6);
            planned_orders += 1;
        }
    }
    assert!(planned_orders > 200, "{planned_orders}");
}

#[test]
fn the_same_seed_and_steps_give_the_same_plan() {
    let problem = problem(&[&[41, 93, 77, 12], &[23, 45, 38, 9]], 2);
    let [one, other] = [(); 2].map(|()| planned(&problem, 200_000).unwrap().of(Aim::LeastCost).lays.clone());
    assert_eq!(one, other);
}
