//! `incertum nest`: files in, marker out.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::Args;

use super::input::JobArguments;
use super::progress::{Progress, say};
use super::search::SearchArguments;
use super::solver::SolverArguments;
use crate::export::{Format, check_no_input, check_writable, export_file};
use crate::import::printable;
use crate::model::{Cancel, Error, Job, Marker, verify};
use crate::pipeline::{Pipeline, Request, Settings};
use crate::project::{Project, is_project, project_among};

#[derive(Args, Debug)]
pub(super) struct Arguments {
    /// Write the marker to this file, in the format of its extension (.ron for a project); may be given several times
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
    let started = Instant::now();
    let cancel = cancel_on_interrupt();
    for output in &arguments.output {
        check_output(output, &arguments.job.files)?;
    }
    let loaded = load(&arguments.job)?;
    let job = &loaded.job;
    warn(job);
    let lost = job.notices.iter().find(|notice| notice.piece_lost);
    if let Some(notice) = lost.filter(|_| !arguments.allow_missing) {
        let remedy = "Mend the file, or pass --allow-missing to nest the rest";
        return Err(Error::new(format!("the marker would lack a piece ({notice})"), remedy));
    }

    let mut settings = arguments.search.settings(loaded.settings.clone(), job);
    arguments.solver.apply(&mut settings.tsp);
    let start =
        loaded.marker.as_ref().filter(|marker| settings.refine && !arguments.fresh && continues_from(job, marker));
    let request = Request { job, settings: &settings, start, cancel: &cancel, started };
    let marker = Pipeline::default().run(request, &Progress::new(job, arguments.quiet))?;
    if cancel.is_cancelled() {
        say("note: Interrupted; this is the best marker so far.");
    }

    // One file that cannot be written must not cost the others.
    let project = || Project { job: job.clone(), settings: settings.clone(), marker: Some(marker.clone()) };
    let write =
        |output: &PathBuf| if is_project(output) { project().write(output) } else { export_file(job, &marker, output) };
    let written: Vec<_> = arguments.output.iter().map(write).collect();
    writeln!(std::io::stdout(), "{}", printable(&summary(job, &marker, started))).ok();
    written.into_iter().collect()
}

/// A project, or pattern files with the default settings. A marker is dropped if the flags change its job.
fn load(arguments: &JobArguments) -> Result<Project, Error> {
    let Some(path) = project_among(&arguments.files)? else {
        let loaded = arguments.load()?;
        return Ok(Project { job: loaded.job, settings: Settings::default(), marker: loaded.marker });
    };
    let mut project = Project::read(path)?;
    let as_saved = project.job.clone();
    arguments.apply(&mut project.job)?;
    project.marker.take_if(|_| project.job != as_saved);
    Ok(project)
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

fn check_output(output: &Path, inputs: &[PathBuf]) -> Result<(), Error> {
    if !is_project(output) {
        Format::of_path(output)?;
    }
    check_no_input(output, inputs)?;
    check_writable(output)
}

fn warn(job: &Job) {
    for warning in job.warnings_for(|piece| job.copies_of(piece) > 0) {
        say(&format!("warning: {warning}"));
    }
    if job.fabric.width_assumed {
        say(&format!(
            "warning: no width is given, so {} is assumed; set it with --width",
            job.unit.show(job.fabric.width)
        ));
    }
}

fn continues_from(job: &Job, marker: &Marker) -> bool {
    let verdict = verify(job, marker);
    match &verdict {
        Ok(()) => say("note: Continuing from the file's marker; pass --fresh to start anew."),
        Err(breach) => say(&format!("warning: the file's marker is set aside: {breach}")),
    }
    verdict.is_ok()
}

fn summary(job: &Job, marker: &Marker, started: Instant) -> String {
    let (efficiency, copies) = (100.0 * marker.efficiency(job), marker.placements.len());
    format!(
        "{}: {copies} {} on {}, length {}, efficiency {efficiency:.2}%, waste {:.2}%, in {:.1} s",
        job.name,
        if copies == 1 { "piece" } else { "pieces" },
        job.unit.show(job.fabric.width),
        job.unit.show(marker.length),
        (100.0 - efficiency).max(0.0),
        started.elapsed().as_secs_f64(),
    )
}
