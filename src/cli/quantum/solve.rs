//! `incertum quantum solve`: one matrix, one solver, the answer as JSON.

use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::Args;
use serde_json::{Map, Value, json};

use super::output::print;
use super::training::TrainingArguments;
use crate::export::{check_no_input, check_writable, write_atomically};
use crate::import::read_whole;
use crate::model::{Error, ErrorKind, Stop};
use crate::tsp::{self, Failure, Matrix, Report};

const LARGEST_FILE: u64 = 100_000_000;

#[derive(Args)]
pub(crate) struct Arguments {
    /// A JSON file with the rows of a square matrix, such as [[0, 2, 5], [2, 0, 1], [5, 1, 0]]
    matrix: PathBuf,

    /// Write the trained circuit here, as OpenQASM 3
    #[arg(long, value_name = "FILE")]
    qasm: Option<PathBuf>,

    /// Write the simulated probability of each bit string here, as JSON with qubit 0 last
    #[arg(long, value_name = "FILE")]
    probabilities: Option<PathBuf>,

    /// The same seed gives the same answer
    #[arg(long, default_value_t = 0, value_name = "N")]
    seed: u64,

    #[command(flatten)]
    training: TrainingArguments,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let distances = read_matrix(&arguments.matrix).map_err(|error| error.in_file(arguments.matrix.display()))?;
    let (settings, stop) = (arguments.training.settings(), Stop::default());
    for path in arguments.qasm.iter().chain(&arguments.probabilities) {
        if settings.circuit_kind().is_none() {
            return Err(ErrorKind::BadValue
                .error("a classical solver has no circuit to export", "Add --tsp qaoa or --tsp ansatz")
                .into());
        }
        check_no_input(path, std::slice::from_ref(&arguments.matrix))?;
        check_writable(path)?;
    }
    let started = Instant::now();
    let solution = tsp::solve(&distances, &settings, arguments.seed, &stop)?;
    let mut answer = json!({
        "path": solution.path,
        "length": solution.length,
        "optimality": solution.optimality,
        "seconds": started.elapsed().as_secs_f64(),
    });
    if let Some(Report { energies, samples, circuit }) = solution.report {
        if let Some(path) = &arguments.qasm {
            write_atomically(path, circuit.qasm().as_bytes())?;
        }
        if let Some(path) = &arguments.probabilities {
            let entry = |(bits, chance)| (format!("{bits:0width$b}", width = circuit.qubits()), json!(chance));
            let table: Map<String, Value> = circuit.outcomes(&stop)?.into_iter().map(entry).collect();
            write_atomically(path, Value::from(table).to_string().as_bytes())?;
        }
        answer["angles"] = json!(circuit.angles);
        answer["energies"] = json!(energies);
        answer["samples"] = samples
            .iter()
            .map(|it| json!({"bits": it.bit_string(), "count": it.count, "valid": it.valid, "path": it.path}))
            .collect();
    }
    print(answer)
}

fn read_matrix(path: &Path) -> Result<Matrix, Error> {
    const REMEDY: &str = "Give n rows of n distances as JSON, such as [[0, 2], [2, 0]]";
    let bytes = read_whole(path, LARGEST_FILE, "Give a smaller matrix")?;
    let rows: Vec<Vec<f64>> = serde_json::from_slice(&bytes)
        .map_err(|fault| ErrorKind::BadInput.error(format!("it is not a matrix: {fault}"), REMEDY))?;
    if rows.len() < 2 || rows.iter().any(|row| row.len() != rows.len()) {
        return Err(ErrorKind::BadInput.error("it is not a square matrix of at least two rows", REMEDY));
    }
    Ok(Matrix::from_fn(rows.len(), |from, to| rows[from][to]))
}
