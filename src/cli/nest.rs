//! `incertum nest`: files in, marker out.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::Args;

use super::input::JobArguments;
use super::progress::{Progress, say};
use super::search::SearchArguments;
use super::solver::SolverArguments;
use crate::export::summary::style;
use crate::export::{Format, check_no_input, check_writable, export_file, material_tags, tagged};
use crate::import::{self, printable};
use crate::model::{Cancel, Error, Job, Marker, verify};
use crate::pipeline::{Pipeline, Request, Settings, check_fit};
use crate::project::{Project, is_project, project_among};

#[derive(Args, Debug)]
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
    let check_outputs =
        |outputs: &[PathBuf]| outputs.iter().try_for_each(|output| check_output(output, &arguments.job.files));
    check_outputs(&arguments.output)?;
    let loaded = load(&arguments.job)?;
    let jobs = arguments.job.apply(loaded.job.clone())?;
    warn(&jobs);
    let lost = loaded.job.notices.iter().find(|notice| notice.piece_lost);
    if let Some(notice) = lost.filter(|_| !arguments.allow_missing) {
        let remedy = "Mend the file, or pass --allow-missing to nest the rest";
        return Err(Error::new(format!("the marker would lack a piece ({notice})"), remedy));
    }
    let outputs = outputs_by_material(&jobs, &arguments.output);
    outputs.iter().try_for_each(|outputs| check_outputs(outputs))?;
    let copies = jobs.iter().map(|job| Ok(job.copies()?.len())).collect::<Result<Vec<_>, Error>>()?;

    // One material that fails must not cost the others.
    let mut outcomes = Vec::new();
    for ((job, outputs), own_copies) in jobs.iter().zip(&outputs).zip(&copies) {
        let mut settings = arguments.search.settings(loaded.settings.clone(), job);
        arguments.solver.apply(&mut settings.tsp);
        let share = settings.with_share_of_budget(*own_copies as f64 / copies.iter().sum::<usize>() as f64);
        let wanted =
            |marker: &&Marker| *job == loaded.job && settings.refine && !arguments.fresh && continues_from(job, marker);
        let request =
            Request { job, settings: &share, start: loaded.marker.as_ref().filter(wanted), cancel: &cancel, started };
        let marker = Pipeline::default().run(request, &Progress::new(job, arguments.quiet));
        outcomes.push(marker.and_then(|marker| deliver(request, &settings, marker, outputs)));
        started = Instant::now();
    }
    let mut failures = outcomes.into_iter().filter_map(Result::err);
    let last = failures.next_back();
    failures.for_each(|error| say(&format!("error: {error}")));
    last.map_or(Ok(()), Err)
}

/// Prints the summary, and writes the marker if the order fits.
fn deliver(
    Request { job, cancel, started, .. }: Request,
    settings: &Settings,
    marker: Marker,
    outputs: &[PathBuf],
) -> Result<(), Error> {
    if cancel.is_cancelled() {
        say("note: Interrupted; this is the best marker so far.");
    }
    let project = || Project::new(job.clone(), settings.clone(), Some(marker.clone()));
    let write =
        |output: &PathBuf| if is_project(output) { project().write(output) } else { export_file(job, &marker, output) };
    // One file that cannot be written must not cost the others.
    let written = check_fit(job, &marker).map(|()| outputs.iter().map(write).collect::<Vec<_>>());
    writeln!(std::io::stdout(), "{}", printable(&summary(job, &marker, started))).ok();
    written?.into_iter().collect()
}

/// A project, or pattern files with the default settings.
fn load(arguments: &JobArguments) -> Result<Project, Error> {
    if let Some(path) = project_among(&arguments.files)? {
        return Project::read(path);
    }
    let loaded = import::read_files(&arguments.files, &arguments.import_options())?;
    Ok(Project::new(loaded.job, Settings::default(), loaded.marker))
}

/// Each job's files: the names as given for one job, else with the material added.
fn outputs_by_material(jobs: &[Job], outputs: &[PathBuf]) -> Vec<Vec<PathBuf>> {
    if let [_] = jobs {
        return vec![outputs.to_vec()];
    }
    material_tags(jobs).iter().map(|tag| outputs.iter().map(|output| tagged(output, tag)).collect()).collect()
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

fn warn(jobs: &[Job]) {
    let Some(job) = jobs.first() else { return };
    for warning in job.warnings_for(|piece| jobs.iter().any(|job| job.copies_of(piece) > 0)) {
        say(&format!("warning: {warning}"));
    }
    if let Some(job) = jobs.iter().find(|job| job.fabric.width_assumed) {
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
