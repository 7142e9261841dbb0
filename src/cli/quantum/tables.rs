//! `incertum quantum tables`: the paper's Tables 1 and 2, in Markdown.

use std::time::Instant;

use clap::builder::RangedU64ValueParser;
use clap::{Args, ValueEnum};
use rayon::prelude::*;

use super::output::print;
use super::training::TrainingArguments;
use crate::model::{ErrorKind, Stop};
use crate::tsp::{self, CircuitKind, Extremes, Failure, Matrix, Optimiser, Settings, Solver};

/// Each baseline is averaged over this many draws for each matrix.
const BASELINE_DRAWS: u64 = 100;

#[derive(Args)]
#[command(after_help = "--tsp, --optimiser and --depth each narrow the tables to that one value.")]
pub(crate) struct Arguments {
    /// How many random matrices each row is the mean of
    #[arg(long, default_value_t = 30, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=10_000))]
    matrices: u64,

    /// The size of each matrix
    #[arg(long, default_value_t = 4, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(2..=8))]
    nodes: usize,

    /// Chooses the matrices, the starting angles and the shots
    #[arg(long, default_value_t = 0, value_name = "N")]
    seed: u32,

    #[command(flatten)]
    training: TrainingArguments,
}

struct Case {
    distances: Matrix,
    extremes: Extremes,
    /// Not the matrix's own seed, whose random numbers are the distances.
    seed: u64,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let flags = &arguments.training;
    let solvers = flags.solver.tsp.map_or(vec![Solver::Qaoa, Solver::Ansatz], |solver| vec![solver]);
    let optimisers = flags.solver.optimiser.as_ref().map_or(Optimiser::value_variants(), std::slice::from_ref);
    let mut tables = Vec::new();
    for solver in solvers {
        let settings = flags.settings_for(solver, flags.solver.circuit);
        settings.check(arguments.nodes)?;
        let classical =
            || ErrorKind::BadValue.error("the tables compare quantum solvers", "Give --tsp qaoa, ansatz or external");
        tables.push((settings.circuit_kind().ok_or_else(classical)?, settings));
    }
    let case = |index| {
        let seed = u64::from(arguments.seed) << 32 | index << 16;
        let distances = Matrix::random(arguments.nodes, seed);
        Ok(Case { extremes: Extremes::of(&distances, &Stop::default())?, distances, seed: seed + 1 })
    };
    let cases: Vec<Case> = (0..arguments.matrices).map(case).collect::<Result<_, Failure>>()?;

    print_baselines(&cases, flags.settings().shots)?;
    for (kind, settings) in tables {
        print(match kind {
            CircuitKind::Qaoa => "\nTable 1: qaoa\n",
            CircuitKind::Ansatz => "\nTable 2: ansatz\n",
        })?;
        print(
            "| Optimiser | p | Optimality | Paper | Optimal shots | Energies | Seconds |\n|---|--:|--:|--:|--:|--:|--:|",
        )?;
        for &optimiser in optimisers {
            for layers in flags.solver.depth.map_or(1..=5, |layers| layers..=layers) {
                let settings = Settings { optimiser, layers: Some(layers), ..settings.clone() };
                let [optimality, optimal_shots, energies, seconds] = measure(&cases, &settings)?;
                let (name, papers) = in_the_paper(kind, optimiser);
                let paper = papers.get(layers - 1).filter(|_| arguments.nodes == 4);
                let paper = paper.map_or(String::new(), |optimality| format!("{optimality:.1}%"));
                print(format_args!(
                    "| {name} | {layers} | {optimality:.1}% | {paper} | {optimal_shots:.2}% | {energies:.0} | {seconds:.4} |"
                ))?;
            }
        }
    }
    Ok(())
}

fn print_baselines(cases: &[Case], shots: usize) -> Result<(), Failure> {
    // One repaired bit string favours no path, so it is a uniformly random one.
    for (name, shots) in
        [("A random path".into(), 1), (format!("{shots} random bit strings, by the paper's rule"), shots)]
    {
        let rate = |case: &Case| {
            let paths = (0..BASELINE_DRAWS).map(|draw| tsp::coin_toss_path(&case.distances, shots, case.seed + draw));
            paths.map(|path| case.extremes.optimality(case.distances.path_length(&path))).sum::<f64>()
        };
        let mean = cases.par_iter().map(rate).sum::<f64>() / (cases.len() as u64 * BASELINE_DRAWS) as f64;
        print(format_args!("{name}: {:.1}%", 100.0 * mean))?;
    }
    Ok(())
}

/// The means of: optimality, shots that are a shortest path as measured (both in percent), energies and seconds.
fn measure(cases: &[Case], settings: &Settings) -> Result<[f64; 4], Failure> {
    let measure = |case: &Case| {
        let started = Instant::now();
        let solution = tsp::solve(&case.distances, settings, case.seed, &Stop::default())?;
        let seconds = started.elapsed().as_secs_f64();
        let samples = || solution.report.iter().flat_map(|report| &report.samples);
        let optimal = samples().filter(|sample| sample.valid && case.extremes.optimality(sample.length) == 1.0);
        let optimal_shots: usize = optimal.map(|sample| sample.count).sum();
        let shots: usize = samples().map(|sample| sample.count).sum();
        let energies = solution.report.as_ref().map_or(0, |report| report.energies.len());
        let optimality = case.extremes.optimality(solution.length);
        Ok([100.0 * optimality, 100.0 * optimal_shots as f64 / shots as f64, energies as f64, seconds])
    };
    let rows: Vec<[f64; 4]> = cases.par_iter().map(measure).collect::<Result<_, Failure>>()?;
    Ok(std::array::from_fn(|column| rows.iter().map(|row| row[column]).sum::<f64>() / rows.len() as f64))
}

/// The optimiser's name, and its optimality in percent for p = 1 to 5 as Matt and Roth report it.
fn in_the_paper(kind: CircuitKind, optimiser: Optimiser) -> (&'static str, [f64; 5]) {
    let (name, qaoa, ansatz) = match optimiser {
        Optimiser::Cobyla => ("COBYLA", [78.2, 76.6, 79.3, 77.1, 85.9], [66.9, 70.9, 72.6, 84.6, 74.5]),
        Optimiser::Bfgs => ("BFGS", [68.7, 71.0, 73.6, 70.3, 73.1], [61.6, 54.1, 61.3, 63.1, 63.5]),
        Optimiser::LBfgsB => ("L-BFGS-B", [68.7, 70.4, 73.6, 67.9, 73.1], [62.9, 61.7, 61.3, 60.8, 62.9]),
        Optimiser::Slsqp => ("SLSQP", [70.9, 83.1, 72.1, 82.8, 84.3], [64.2, 60.4, 61.8, 60.9, 66.1]),
        Optimiser::Spsa => ("SPSA", [85.4, 81.6, 79.1, 74.0, 77.7], [67.2, 76.1, 80.0, 72.9, 72.9]),
    };
    (name, if kind == CircuitKind::Qaoa { qaoa } else { ansatz })
}
