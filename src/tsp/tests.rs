use std::sync::Mutex;

use super::*;

const BUILT_IN: [Solver; 4] = [Solver::Exact, Solver::Heuristic, Solver::Qaoa, Solver::Ansatz];

fn with(solver: Solver) -> Settings {
    Settings { solver, ..Settings::default() }
}

fn solved(distances: &Matrix, settings: &Settings, seed: u64) -> Solution {
    let solution = solve(distances, settings, seed, &Stop::default()).unwrap();
    let mut nodes = solution.path.clone();
    nodes.sort_unstable();
    assert!(nodes.into_iter().eq(0..distances.size()), "{settings:?} gave {:?}", solution.path);
    solution
}

fn mean_optimality(nodes: usize, settings: &Settings, matrices: u64) -> f64 {
    let optimality = |seed| solved(&Matrix::random(nodes, seed), settings, seed).optimality.unwrap();
    (0..matrices).map(optimality).sum::<f64>() / matrices as f64
}

#[test]
fn every_solver_and_optimiser_takes_tiny_tied_and_huge_distances() {
    for (solver, &optimiser) in BUILT_IN.iter().flat_map(|&s| Optimiser::ALL.iter().map(move |o| (s, o))) {
        for (nodes, scale_distances) in (0..=3).flat_map(|nodes| [(nodes, false), (nodes, true)]) {
            let settings = Settings { optimiser, scale_distances, evaluations: 30, shots: 50, ..with(solver) };
            for (base, spread) in [(0.0, 0.0), (5e6, 0.0), (0.0, 1e7), (0.0, 1e-300), (0.0, 1e29)] {
                let distances = Matrix::from_fn(nodes, |a, b| base + spread * (a + b) as f64);
                let solution = solved(&distances, &settings, 0);
                assert!(spread > 0.0 || solution.optimality == Some(1.0));
                assert!(solution.report.iter().flat_map(|report| &report.energies).all(|energy| energy.is_finite()));
            }
        }
    }
}

#[test]
fn optimality_runs_from_the_longest_path_to_the_shortest() {
    let extremes = Extremes::of(&Matrix::from_fn(3, |a, b| (a + b) as f64), &Stop::default()).unwrap();
    assert_eq!([3.0, 4.0, 5.0].map(|length| extremes.optimality(length)), [1.0, 0.5, 0.0]);
}

#[test]
fn exact_takes_16_nodes_and_the_heuristic_comes_close() {
    let distances = Matrix::random(16, 0);
    let [exact, heuristic] =
        [Solver::Exact, Solver::Heuristic].map(|solver| solved(&distances, &with(solver), 0).length);
    assert!((exact - 1e-12..exact * 1.02).contains(&heuristic), "{exact} {heuristic}");
    assert!(mean_optimality(10, &with(Solver::Heuristic), 20) > 0.999);
}

#[test]
fn the_heuristic_walks_a_long_shuffled_line_from_end_to_end() {
    let place = |node: usize| ((node + 100) * 7 % 300) as f64;
    let distances = Matrix::from_fn(300, |a, b| (place(a) - place(b)).abs());
    assert_eq!(solved(&distances, &with(Solver::Heuristic), 0).length, 299.0);
}

#[test]
fn tuned_circuits_find_short_paths() {
    for (solver, nodes) in [(Solver::Qaoa, 3), (Solver::Ansatz, 4), (Solver::Ansatz, 6)] {
        let mut settings = with(solver);
        settings.tune();
        let mean = mean_optimality(nodes, &settings, 10);
        assert!(mean > 0.95, "{solver:?} on {nodes}: {mean}");
    }
}

#[test]
fn the_largest_circuits_report_what_they_did() {
    for (solver, nodes) in [(Solver::Qaoa, 4), (Solver::Ansatz, 8)] {
        let settings = Settings { evaluations: 3, starts: 2, ..with(solver) };
        let watched = Mutex::new(Vec::new());
        let watch = |index, energy| watched.lock().unwrap().push((index, energy));
        let solution = solve_watched(&Matrix::random(nodes, 1), &settings, 1, &Stop::default(), &watch).unwrap();
        let report = solution.report.unwrap();
        assert_eq!(report.energies.len(), 6);
        assert!(report.energies.into_iter().enumerate().eq(watched.into_inner().unwrap()));
        assert_eq!(report.samples.iter().map(|sample| sample.count).sum::<usize>(), 1000);
        assert_eq!(report.samples.iter().all(|sample| sample.valid), solver == Solver::Ansatz);
        assert_eq!(report.samples[0].path, solution.path);
        assert!(report.circuit.qasm().contains(&format!("qubit[{}] q;", nodes * nodes)));
    }
}

#[test]
fn seeds_repeat() {
    for solver in [Solver::Qaoa, Solver::Ansatz] {
        let settings = Settings { optimiser: Optimiser::Spsa, evaluations: 40, ..with(solver) };
        let [first, again, other] = [1, 1, 2].map(|seed| solved(&Matrix::random(3, 0), &settings, seed));
        assert_eq!(first, again);
        assert_ne!(first, other);
    }
}

#[test]
fn cancel_ends_training_at_the_next_energy() {
    for optimiser in Optimiser::ALL {
        let stop = Stop::default();
        let cancel = |index, _| {
            assert_eq!(index, 0);
            stop.cancel.cancel();
        };
        let settings = Settings { optimiser, starts: 2, ..with(Solver::Qaoa) };
        assert_eq!(solve_watched(&Matrix::random(3, 0), &settings, 0, &stop, &cancel), Err(Failure::Stopped));
        assert_eq!(solve(&Matrix::random(50, 0), &with(Solver::Heuristic), 0, &stop), Err(Failure::Stopped));
    }
}

#[test]
fn a_cluster_too_large_is_refused_with_the_limit_and_the_memory() {
    for (solver, limit, memory) in [
        (Solver::Exact, 18, "79.7 MB"),
        (Solver::Qaoa, 4, "536.9 MB"),
        (Solver::External, 4, "536.9 MB"),
        (Solver::Ansatz, 8, "5.8 MB"),
    ] {
        let settings = Settings { sampler: "sampler".into(), ..with(solver) };
        assert_eq!(settings.check(limit), Ok(()));
        let refusal = settings.check(limit + 1).unwrap_err().to_string();
        assert!(refusal.contains(&format!("at most {limit} pieces")) && refusal.contains(memory), "{refusal}");
        assert!(settings.check(usize::MAX).unwrap_err().cause().contains("over 1000 EB"));
    }
    assert_eq!(with(Solver::Heuristic).check(usize::MAX), Ok(()));
}

#[test]
fn bad_settings_and_distances_are_refused() {
    let qaoa = || with(Solver::Qaoa);
    for settings in [
        Settings { layers: Some(0), ..qaoa() },
        Settings { shots: 0, ..qaoa() },
        Settings { evaluations: 0, ..qaoa() },
        Settings { starts: 0, ..qaoa() },
        Settings { cvar: f64::NAN, ..qaoa() },
        Settings { penalty: 1.0, ..qaoa() },
        with(Solver::External),
    ] {
        assert!(settings.check(2).is_err(), "{settings:?}");
    }
    for distance in [f64::NAN, f64::INFINITY, -1.0] {
        let refused = solve(&Matrix::from_fn(2, |_, _| distance), &qaoa(), 0, &Stop::default());
        assert!(matches!(refused, Err(Failure::Failed(_))));
    }
}
