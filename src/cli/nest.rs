//! `incertum nest`: files in, marker out.

use std::path::PathBuf;
use std::time::Instant;

use clap::Args;

use super::input::JobArguments;
use super::outputs::Outputs;
use super::progress::Progress;
use super::search::SearchArguments;
use super::solver::SolverArguments;
use super::terminal::{print, say};
use crate::export::summary::style;
use crate::model::{Cancel, Error, Job, Marker, printable, verify_but_for_length};
use crate::pipeline::{Request, check_fit, run_punctually};
use crate::project::{Inputs, Project};

const EXAMPLES: &str = "\
Examples, on the files that `incertum samples` writes:
  incertum nest shirt.dxf --sizes S=1,M=2 --width 150cm --gap 2 -o marker.svg -o marker.plt
  incertum nest shirt.dxf --width 60in --direction one-way --selvedge 1cm --time 5 -o job.ron
  incertum nest job.ron --time 0 -o marker.a4.pdf
  incertum nest puzzle1.json --preset paper --tsp qaoa -o puzzle.png

Ctrl-C writes the best marker so far. --help also lists the flags of Opus Incertum and its path solver.";

#[derive(Args, Debug)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// Write the marker to this file, in the format that its name ends in: .svg, .cut.svg, .dxf, .plt, .pdf,
    /// .a4.pdf, .letter.pdf, .report.pdf, .png, .json, or .ron for a project. May be given several times
    #[arg(short, long, value_name = "OUT")]
    output: Vec<PathBuf>,

    /// Nest the pieces that could be read even if others could not
    #[arg(long)]
    allow_missing: bool,

    /// Start afresh even if the file holds a marker
    #[arg(long)]
    fresh: bool,

    /// Show warnings but no progress
    #[arg(short, long)]
    quiet: bool,

    #[command(flatten)]
    job: JobArguments,

    #[command(flatten)]
    search: SearchArguments,

    #[command(flatten)]
    solver: SolverArguments,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Error> {
    let mut started = Instant::now();
    let cancel = cancel_on_interrupt();
    let loaded = Project::open(&arguments.job.files, &arguments.job.import_options())?;
    let jobs = arguments.job.apply(loaded.job.clone())?;
    warn(&jobs, &arguments.job);
    if !arguments.allow_missing {
        loaded.job.check_nothing_lost("Mend the file, or pass --allow-missing to nest the rest")?;
    }
    let outputs = Outputs::of_each(&jobs, &arguments.output, &Inputs::new(&loaded.job, &arguments.job.files))?;
    let copies = jobs.iter().map(|job| Ok(job.copies()?.len())).collect::<Result<Vec<_>, Error>>()?;
    if arguments.output.is_empty() && !arguments.quiet {
        say("note: No file is written; name one with -o.");
    }

    // One material or file that fails must not cost the others.
    let mut failures = Vec::new();
    for ((job, outputs), own_copies) in jobs.iter().zip(&outputs).zip(&copies) {
        let mut settings = arguments.search.settings(loaded.settings.clone(), job);
        arguments.solver.apply(&mut settings.tsp);
        let share = settings.with_share_of_budget(*own_copies as f64 / copies.iter().sum::<usize>() as f64);
        let mut nest_and_write = || {
            let start = start_for(job, &loaded, arguments)?;
            let request = Request { job, settings: &share, start, cancel: &cancel, started };
            let marker = run_punctually(request, &Progress::new(job, arguments.quiet))?;
            if cancel.is_cancelled() {
                say("note: Interrupted; this is the best marker so far.");
            }
            failures.extend(match check_fit(job, &marker) {
                Ok(()) => outputs.write(job, &marker, || loaded.after_run(job, &settings, &marker)),
                Err(error) => vec![error],
            });
            print(printable(&summary(job, &marker, started)))
        };
        let failure = nest_and_write().err();
        failures.extend(failure);
        started = Instant::now();
    }
    let last = failures.pop();
    failures.iter().for_each(|error| say(&format!("error: {error}")));
    last.map_or(Ok(()), Err)
}

/// The first Ctrl-C ends the search and keeps its result; a second one ends the program.
fn cancel_on_interrupt() -> Cancel {
    let cancel = Cancel::default();
    let handler = {
        let cancel = cancel.clone();
        move || if cancel.is_cancelled() { std::process::exit(130) } else { cancel.cancel() }
    };
    if let Err(cause) = ctrlc::set_handler(handler) {
        say(&format!("warning: Ctrl-C will not save the marker: {cause}"));
    }
    cancel
}

fn warn(jobs: &[Job], arguments: &JobArguments) {
    let Some(job) = jobs.first() else { return };
    for warning in job.warnings_for(|piece| jobs.iter().any(|job| job.copies_of(piece) > 0)) {
        say(&format!("warning: {warning}"));
    }
    if let Some(warning) = jobs.iter().find_map(Job::width_warning) {
        say(&format!("warning: {warning}; set it with --width"));
    }
    if let Some(warning) = jobs.iter().find_map(|job| arguments.too_wide_warning(job)) {
        say(&format!("warning: {warning}"));
    }
}

/// The file's marker, if it is wanted and holds for the job as the flags leave it.
fn start_for<'a>(job: &Job, loaded: &'a Project, arguments: &Arguments) -> Result<Option<&'a Marker>, Error> {
    let Some(marker) = loaded.marker_of(&job.order.material).filter(|_| !arguments.fresh) else { return Ok(None) };
    if arguments.search.asks_for_opus_alone() {
        say("note: The file's marker is not used, as Opus Incertum's was asked for.");
        return Ok(None);
    }
    let Err(breach) = verify_but_for_length(job, marker) else {
        say("note: Continuing from the file's marker; pass --fresh to start anew.");
        return Ok(Some(marker));
    };
    // With no time the user means to export that very marker.
    if arguments.search.allows_no_time() {
        let remedy = "Allow time to make a new one, or pass --fresh";
        return Err(job.error(format!("the file's marker does not hold: {breach}"), remedy));
    }
    say(&format!("warning: the file's marker is set aside: {breach}"));
    Ok(None)
}

fn summary(job: &Job, marker: &Marker, started: Instant) -> String {
    let (efficiency, copies) = (100.0 * marker.efficiency(job), marker.placements.len());
    let fit = job.fabric.greatest_length.map_or_else(String::new, |limit| match limit - marker.length {
        spare if spare >= 0.0 => format!("; it fits, with {} to spare", job.unit.show(spare)),
        spare => format!("; it does not fit, by {}", job.unit.show(-spare)),
    });
    format!(
        "{}: {copies} {} on {}, length {}, efficiency {efficiency:.2}%, waste {:.2}%, in {:.1} s{fit}",
        style(job),
        if copies == 1 { "piece" } else { "pieces" },
        job.unit.show(job.fabric.width),
        job.unit.show(marker.length),
        (100.0 - efficiency).max(0.0),
        started.elapsed().as_secs_f64(),
    )
}
