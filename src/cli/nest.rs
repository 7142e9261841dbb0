//! `incertum nest`: files in, marker out.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use clap::Args;

use super::corrections::CorrectionArguments;
use super::input::ImportArguments;
use super::lays::LayArguments;
use super::machine::MachineArguments;
use super::outputs::{Outputs, rescue};
use super::pins::PinArguments;
use super::progress::Progress;
use super::rules::RuleArguments;
use super::running::{cancel_on_interrupt, end_with, warn_of};
use super::search::SearchArguments;
use super::solver::SolverArguments;
use super::stock::StockArguments;
use super::terminal::{print, say};
use super::wording::{in_words, warn, word_lengths_in};
use crate::export::Machine;
use crate::export::summary::style;
use crate::model::{
    Breach, Edit, Error, ErrorKind, HowMany, Job, Lay, LayId, Marker, Project, distinct, findings, message, printable,
};
use crate::pipeline::{Schedule, Settings, Supervisor, Task, check_fit};
use crate::project::{Inputs, Saved, State};

const EXAMPLES: &str = "\
Examples, on the files that `incertum samples` writes:
  incertum nest shirt.dxf --sizes S=1,M=2 --width 150cm --gap 2 -o marker.svg -o marker.plt
  incertum nest shirt.dxf --width 60in --direction one-way --selvedge 1cm --time 5 -o job.ron
  incertum nest shirt.dxf --sheet 120cmx90cm,count=6 --offcuts left.json -o sheets.pdf
  incertum nest job.ron --time 0 -o marker.a4.pdf
  incertum nest puzzle1.json --preset paper --tsp qaoa -o puzzle.png

Ctrl-C writes the best marker so far. --help also lists the flags of Opus Incertum and its path solver.";

#[derive(Args, Debug)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// DXF, SVG, PDF, HP-GL, cutter, JSON, ESICUP XML or zip files, which together make one job; or one .ron project
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Write the marker to this file, in the format that its name ends in: .svg, .cut.svg, .dxf, .aama.dxf, .astm.dxf,
    /// .plt, .cut, .pdf, .a4.pdf, .letter.pdf, .report.pdf, .projector.pdf, .projector.svg, .png,
    /// .json, or .ron for a project. May be given several times
    #[arg(short, long, value_name = "OUT")]
    output: Vec<PathBuf>,

    /// Nest the pieces that could be read even if others could not
    #[arg(long)]
    allow_missing: bool,

    /// Fail while a question of the import is open
    #[arg(long)]
    strict: bool,

    /// Start afresh even if the file holds a marker
    #[arg(long)]
    fresh: bool,

    /// Show warnings but no progress
    #[arg(short, long)]
    quiet: bool,

    #[command(flatten)]
    lays: LayArguments,

    #[command(flatten)]
    rules: RuleArguments,

    #[command(flatten)]
    stock: StockArguments,

    #[command(flatten)]
    pins: PinArguments,

    #[command(flatten)]
    machine: MachineArguments,

    #[command(flatten)]
    import: ImportArguments,

    #[command(flatten)]
    corrections: CorrectionArguments,

    #[command(flatten)]
    search: SearchArguments,

    #[command(flatten)]
    solver: SolverArguments,
}

/// A lay that is to be nested.
struct Work {
    lay: Lay,
    job: Arc<Job>,
    settings: Settings,
    outputs: Outputs,
}

/// What nesting a lay has come to.
struct Nested {
    /// They set its marker.
    edits: Vec<Edit>,
    /// Why any of its exports could not be written.
    unwritten: Vec<Error>,
    /// That the stock does not hold the whole order.
    shortfall: Option<Error>,
}

pub(super) fn run(arguments: &Arguments, home: Option<&Path>) -> Result<(), Error> {
    let started = Instant::now();
    let (cancel, machine) = (cancel_on_interrupt(), arguments.machine.machine(home)?);
    let mut saved = Saved::open(&arguments.files, &arguments.import.options())?;
    word_lengths_in(arguments.rules.unit_of_width().unwrap_or(saved.project.unit));
    let as_opened = saved.project.clone();
    arguments.import.reload(&mut saved, &arguments.files)?;
    arguments.corrections.apply(&mut saved.project)?;
    saved.last_lay = saved.last_lay.filter(|&lay| saved.project.lay(lay).is_some());
    let lays = arguments.lays.apply(&mut saved)?;
    arguments.rules.apply(&mut saved.project, &lays)?;
    arguments.stock.apply(&mut saved.project, &lays)?;
    arguments.stock.idle_flags(&saved.project, &lays, arguments.rules.has_width()).iter().for_each(warn);
    if arguments.stock.how_many && lays.len() > 1 {
        return Err(ErrorKind::BadValue.error("--how-many asks about one cloth", "Name it with --material or --lay"));
    }
    arguments.pins.apply(&mut saved.project, &lays)?;
    warn_of_other_lays(as_opened, &saved.project, &lays);
    let mut all_work = work_on(&saved, &lays, arguments)?;
    if arguments.output.is_empty() && arguments.stock.offcuts.is_none() && !arguments.quiet {
        say("note: No file is written; name one with -o.");
    }

    // One lay or file that fails must not cost the others.
    let mut failures = Vec::new();
    if !arguments.allow_missing {
        all_work.retain(|work| work.job.check_nothing_lost().map_err(|error| failures.push(error)).is_ok());
    }
    if arguments.strict {
        all_work.retain(|work| work.job.check_nothing_asked().map_err(|error| failures.push(error)).is_ok());
    }
    let (mut supervisor, mut nested) = (Supervisor::default(), Vec::new());
    let budget = all_work.first().map_or(saved.settings.budget, |work| work.settings.budget);
    for slot in Schedule::new(all_work.iter().map(|work| (work, &*work.job)), budget, started) {
        let work = slot.lay;
        let task = slot.task(Task::new(Arc::clone(&work.job), work.settings.clone(), cancel.clone()));
        match nest(work, &saved.project, task, &mut supervisor, arguments, &machine) {
            Ok(Nested { edits, unwritten, shortfall }) => {
                saved.project.apply_all(edits)?;
                nested.push((work, unwritten, shortfall.is_none() || arguments.stock.partial));
                failures.extend(shortfall);
            }
            Err(error) => failures.push(error),
        }
    }
    // Offcuts and projects come last, since each depends on the markers of all the lays.
    for (work, mut unwritten, is_exported) in nested {
        if is_exported {
            unwritten.extend(work.outputs.write_offcuts(&saved.project, work.lay.id).err());
        }
        (saved.settings, saved.last_lay) = (work.settings.clone(), Some(work.lay.id));
        unwritten.extend(work.outputs.write_projects(&saved));
        if !unwritten.is_empty()
            && let Some(path) = rescue(&saved)
        {
            say(&format!(
                "note: The marker is kept; write it with: incertum nest \"{}\" --time 0 -o OUT",
                path.display()
            ));
        }
        failures.extend(unwritten);
    }
    end_with(failures)
}

/// Prints the warnings that concern these lays, and refuses outputs that cannot be written.
fn work_on(Saved { project, settings, .. }: &Saved, lays: &[LayId], arguments: &Arguments) -> Result<Vec<Work>, Error> {
    let lays: Vec<&Lay> = lays.iter().filter_map(|&lay| project.lay(lay)).collect();
    let jobs: Vec<Job> = lays.iter().map(|lay| project.job(lay)).collect();
    warn_of(project, &jobs);
    project.miscount_warnings().iter().for_each(warn);
    arguments.rules.too_wide_warning(project.unit).iter().for_each(warn);
    let inputs = Inputs::new(project, &[&arguments.files[..], &arguments.stock.stock].concat());
    let outputs = Outputs::of_each(&jobs, &arguments.output, arguments.stock.offcuts.as_ref(), &inputs)?;
    let work = |((lay, job), outputs): ((&Lay, Job), Outputs)| {
        let mut settings = arguments.search.settings(settings.clone(), &job);
        arguments.solver.apply(&mut settings.tsp);
        Work { lay: lay.clone(), job: Arc::new(job), settings, outputs }
    };
    Ok(lays.into_iter().zip(jobs).zip(outputs).map(work).collect())
}

fn nest(
    work: &Work,
    project: &Project,
    mut task: Task,
    supervisor: &mut Supervisor,
    arguments: &Arguments,
    machine: &Machine,
) -> Result<Nested, Error> {
    if arguments.stock.how_many {
        task.job = Arc::new(work.job.with_ample_order()?);
    } else {
        task.start = start_for(work, arguments)?.map(Arc::new);
    }
    let mut marker = {
        let mut progress = Progress::new(&task.job, arguments.quiet);
        supervisor.run(&task, &mut |event| progress.show(event))?
    };
    if task.cancel.is_cancelled() {
        say("note: Interrupted; this is the best marker so far.");
    }
    let (mut job, mut edits) = (Arc::clone(&work.job), Vec::new());
    if arguments.stock.how_many {
        let answer = task.job.answer_of(&marker)?;
        print(printable(&format!("{}: the cloth gives {}", style(&job), answer.in_words())))?;
        HowMany::pins_warning(&work.lay).iter().for_each(warn);
        let mut ordered = project.clone();
        edits = answer.edits(&work.lay);
        ordered.apply_all(edits.clone())?;
        (job, marker) = (Arc::new(ordered.job(ordered.lay(work.lay.id).unwrap_or(&work.lay))), answer.marker);
    }
    job.wrong_hands(&marker).iter().for_each(warn);
    let (misfit, is_partial) = (check_fit(&job, &marker).err(), job.shortfall(&marker).is_some());
    let writes = misfit.is_none() || is_partial && arguments.stock.partial;
    let mut unwritten = if writes { work.outputs.write_exports(&job, &marker, machine) } else { Vec::new() };
    unwritten.extend(print(printable(&summary(&job, &marker, task.started))).err());
    if is_partial && !writes {
        say("note: Only a .ron project is written, with the rest in its tray; --partial writes the exports too.");
    }
    edits.push(Edit::SetMarker(work.lay.id, Arc::new(marker)));
    match misfit {
        Some(too_long) if !is_partial => Err(too_long),
        shortfall => Ok(Nested { edits, unwritten, shortfall }),
    }
}

/// The order, a piece and a fabric may each be shared with lays that are not nested now.
fn warn_of_other_lays(before: Project, now: &Project, nested: &[LayId]) {
    if before == *now || now.lays.iter().all(|lay| lay.marker.is_none() || nested.contains(&lay.id)) {
        return;
    }
    let [before, now] = [before, now.clone()].map(|project| State::new(project, Settings::default()));
    for lay in now.lays().iter().filter(|lay| !nested.contains(&lay.id)) {
        let was_valid = before.lay(lay.id).and_then(|it| it.marker.as_ref()).is_some_and(|it| it.breach().is_none());
        if let Some(breach) = lay.marker.as_ref().and_then(|checked| checked.breach()).filter(|_| was_valid) {
            say(&format!("warning: {}: its marker no longer holds: {}", style(&lay.job), in_words(&breach.message())));
        }
    }
}

/// The lay's marker, if it is wanted and its pieces lie rightly for the job as the flags leave it.
fn start_for(Work { lay, job, settings, .. }: &Work, arguments: &Arguments) -> Result<Option<Marker>, Error> {
    let Some(stored) = lay.marker.as_ref().filter(|_| !arguments.fresh) else { return Ok(None) };
    if arguments.search.asks_for_opus_alone() {
        say("note: The file's marker is not used, as Opus Incertum's was asked for.");
        return Ok(None);
    }
    let (marker, has_time) = (job.ordered_part_of(stored), !arguments.search.allows_no_time());
    let can_mend = has_time && settings.refine && !marker.placements.is_empty();
    let mut note = "note: Continuing from the file's marker".to_owned();
    let is_on_fabric = lies_on_fabric(job, &marker);
    // Release 1.0 nests the pieces of these afresh, so their marker must not stop a run.
    let has_ending = |file: &PathBuf, ending| file.extension().is_some_and(|it| it.eq_ignore_ascii_case(ending));
    let is_drawing = arguments.files.iter().all(|file| has_ending(file, "dxf") || has_ending(file, "svg"));
    let mut is_rough = false;
    for finding in findings(job, &marker, 10 * marker.placements.len() + 2) {
        match finding.breach {
            Breach::BadJob(error) => return Err(error),
            Breach::TooLong { .. } => {}
            Breach::Unplaced(_) if !has_time && arguments.stock.partial && job.fabric.is_in_sheets() => {}
            Breach::Unplaced(count) if can_mend => note += &format!(", and adding what it lacks ({count})"),
            // The search parts the pieces of a marker that rounding has pushed into one another.
            Breach::Overlap { .. } if can_mend => is_rough = true,
            Breach::OffFabric { .. } if can_mend && is_on_fabric => is_rough = true,
            breach if has_time || is_drawing => {
                say(&format!(
                    "warning: {}: the file's marker is set aside: {}",
                    style(job),
                    in_words(&breach.message())
                ));
                return Ok(None);
            }
            // With no time the user means to export that very marker.
            breach => {
                let cause = message![style(job), ": the file's marker does not hold: ", breach.message()];
                return Err(job.error(
                    ErrorKind::InvalidMarker,
                    cause,
                    "Allow time to make a new one, or pass --fresh",
                ));
            }
        }
    }
    if is_rough {
        let (length, efficiency) = (in_words(&job.length(marker.length).into()), 100.0 * marker.efficiency(job));
        note += &format!(", which is {length} long at {efficiency:.2}% but has pieces that overlap or overhang");
    }
    say(&format!("{note}; pass --fresh to start anew."));
    Ok(Some(marker))
}

/// Whether no piece stands over the fabric's edge by more than rounding explains.
fn lies_on_fabric(job: &Job, marker: &Marker) -> bool {
    const SLIGHT_MM: f64 = 2.0;
    let room = job.fabric.usable(marker.length).grown(SLIGHT_MM / job.unit.in_mm());
    !job.fabric.is_in_sheets() && marker.placements.iter().all(|placed| room.encloses(job.bounds_of(placed)))
}

fn summary(job: &Job, marker: &Marker, started: Instant) -> String {
    let (efficiency, copies) = (100.0 * marker.efficiency(job), marker.placements.len());
    let fit = job.fabric.greatest_length.filter(|_| !job.fabric.is_in_sheets()).map_or_else(String::new, |limit| {
        match limit - marker.length {
            spare if spare >= 0.0 => format!("; it fits, with {} to spare", job.unit.show(spare)),
            spare => format!("; it does not fit, by {}", job.unit.show(-spare)),
        }
    });
    let mut cloth = marker.extent(job, |length| job.unit.show(length));
    if job.fabric.stock.is_empty() {
        cloth = format!("{}, length {cloth}", job.unit.show(job.fabric.width));
    } else {
        let used = marker.used_sheets(job);
        let titles = Vec::from_iter(used.iter().map(|it| it.sheet.title.as_str()));
        cloth += &if job.fabric.stock.len() > 1 {
            format!(" ({})", distinct(titles.into_iter()).join(", "))
        } else {
            String::new()
        };
    }
    format!(
        "{}: {copies} {} on {cloth}, efficiency {efficiency:.2}%, waste {:.2}%, in {:.1} s{fit}",
        style(job),
        if copies == 1 { "piece" } else { "pieces" },
        (100.0 - efficiency).max(0.0),
        started.elapsed().as_secs_f64(),
    )
}
