//! `incertum quantum figures`: the paper's Figures 5 and 6, in Markdown.

use std::path::PathBuf;
use std::time::Instant;

use clap::Args;

use super::output::print;
use super::training::TrainingArguments;
use crate::model::{Cancel, Error, ImportOptions, Job, Rotations, printable};
use crate::pipeline::{self, Preset, Settings};
use crate::project::{Saved, obvious_lay, several_lays};
use crate::tsp::{CircuitKind, Failure, Solver};

#[derive(Args)]
#[command(after_help = "--sampler adds the two external columns; --tsp narrows the columns to one solver.")]
pub(crate) struct Arguments {
    /// Instance files. The paper's eight are known by name, and get its settings and its figures in brackets
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// The most pieces in a cluster
    #[arg(long, default_value_t = 4, value_name = "N")]
    cluster_size: u32,

    /// Where the random choices start
    #[arg(long, default_value_t = 1, value_name = "N")]
    seed: u64,

    #[command(flatten)]
    training: TrainingArguments,
}

const COLUMNS: [(&str, Solver, CircuitKind); 6] = [
    ("exact", Solver::Exact, CircuitKind::Qaoa),
    ("qaoa", Solver::Qaoa, CircuitKind::Qaoa),
    ("external qaoa", Solver::External, CircuitKind::Qaoa),
    ("ansatz", Solver::Ansatz, CircuitKind::Ansatz),
    ("external ansatz", Solver::External, CircuitKind::Ansatz),
    ("heuristic", Solver::Heuristic, CircuitKind::Qaoa),
];

/// An experiment as Matt and Roth publish it.
struct Published {
    /// The paper's name, and any other that the instance goes by.
    names: &'static [&'static str],
    /// In the paper's units, in which its step is [`STEP`].
    width: f64,
    turn_degrees: f64,
    partitions: u32,
    /// In percent, in the order of [`COLUMNS`].
    waste: [f64; 5],
}

const STEP: f64 = 5.0;

/// The paper gives no number of partitions for the last five; they get the most that it uses elsewhere.
#[rustfmt::skip]
const PUBLISHED: [Published; 8] = [
    Published { names: &["puzzle1"], width: 750.0, turn_degrees: 90.0, partitions: 20, waste: [14.77; 5] },
    Published { names: &["puzzle2"], width: 420.0, turn_degrees: 90.0, partitions: 40, waste: [6.55, 6.55, 6.70, 6.55, 6.86] },
    Published { names: &["puzzle3"], width: 1200.0, turn_degrees: 90.0, partitions: 50, waste: [14.47, 18.76, 20.10, 17.36, 21.35] },
    Published { names: &["shapes1"], width: 400.0, turn_degrees: 45.0, partitions: 50, waste: [42.97, 42.97, 42.97, 37.22, 37.22] },
    Published { names: &["shapes2", "blaz1"], width: 150.0, turn_degrees: 45.0, partitions: 50, waste: [27.12; 5] },
    Published { names: &["shirts"], width: 400.0, turn_degrees: 45.0, partitions: 50, waste: [24.20, 22.33, 26.44, 24.20, 22.33] },
    Published { names: &["trousers"], width: 790.0, turn_degrees: 45.0, partitions: 50, waste: [16.77; 5] },
    Published { names: &["swim"], width: 5752.0, turn_degrees: 45.0, partitions: 50, waste: [44.42, 49.78, 41.31, 40.26, 41.31] },
];

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let flags = &arguments.training;
    let mut columns = Vec::new();
    for (index, (name, solver, circuit)) in COLUMNS.into_iter().enumerate() {
        let tsp = flags.settings_for(solver, Some(circuit));
        if flags.solver.tsp.map_or(solver != Solver::External || !tsp.sampler.is_empty(), |only| only == solver) {
            tsp.check(arguments.cluster_size as usize)?;
            columns.push((index, name, tsp));
        }
    }
    let jobs = arguments.files.iter().map(job_in);
    let jobs: Vec<Job> = jobs.collect::<Result<_, _>>()?;

    let names: Vec<&str> = columns.iter().map(|(_, name, _)| *name).collect();
    print("Waste (the paper's in brackets) and time\n")?;
    print(format_args!("| Instance | {} |\n|---|{}", names.join(" | "), "--:|".repeat(names.len())))?;
    for mut job in jobs {
        let mut settings = Settings { seed: arguments.seed, ..Preset::Paper.settings() };
        settings.opus.cluster_size = arguments.cluster_size;
        let name = job.name.to_lowercase().replace(' ', "");
        let published = PUBLISHED.iter().find(|published| published.names.contains(&name.as_str()));
        if let Some(published) = published {
            job.fabric.rotations = Some(Rotations::Step(published.turn_degrees));
            settings.opus.step_share = STEP / published.width;
            settings.opus.partitions = published.partitions;
        }
        let mut row = format!("| {} |", printable(&job.name));
        for (index, _, tsp) in &columns {
            settings.tsp.clone_from(tsp);
            let started = Instant::now();
            let waste = 100.0 * (1.0 - pipeline::nest(&job, &settings, &Cancel::default())?.efficiency(&job));
            let paper = published.and_then(|published| published.waste.get(*index));
            let paper = paper.map_or(String::new(), |waste| format!(" ({waste:.2})"));
            row += &format!(" {waste:.2}%{paper}, {:.1} s |", started.elapsed().as_secs_f64());
        }
        print(row)?;
    }
    Ok(())
}

fn job_in(file: &PathBuf) -> Result<Job, Error> {
    let mut project = Saved::open(std::slice::from_ref(file), &ImportOptions::default())?.project;
    let lay = obvious_lay(&mut project)?.and_then(|(lay, _)| project.lay(lay));
    Ok(project.job(lay.ok_or_else(|| several_lays(&project, "Give a file of one material"))?))
}
