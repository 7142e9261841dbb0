//! `incertum plan`: an order in, its lays and their papers out.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use clap::Args;

use super::corrections::CorrectionArguments;
use super::input::ImportArguments;
use super::lays::lays_of_each_material;
use super::limits::LimitArguments;
use super::machine::MachineArguments;
use super::outputs::rescue;
use super::plan_outputs::PlanOutputs;
use super::plan_report::{PlanProgress, print_plans};
use super::rules::RuleArguments;
use super::running::{cancel_on_interrupt, end_with, warn_of};
use super::terminal::say;
use super::values::{in_range, set};
use super::wording::{warn, word_lengths_in};
use crate::export::Machine;
use crate::export::plan::Paperwork;
use crate::import::{read_order, read_stated_order};
use crate::model::{
    Cancel, Cloth, Edit, Error, ErrorKind, Fabric, FabricId, Job, Lay, LayId, Project, Unit, verify_plan,
};
use crate::pipeline::{Budget, Planned, Planning, Settings, edits_to_adopt, plan_stated};
use crate::project::{Inputs, Saved, State, include_unnamed, lays_for, project_among};

const EXAMPLES: &str = "\
Examples, on the files that `incertum samples` writes:
  incertum plan shirt.dxf --order shirt-order.csv --width 150cm -o plan.pdf --markers lay.plt
  incertum plan shirt.dxf --order shirt-order.csv --width 60in --table 6yd -o plan.ron
  incertum plan plan.ron --time 0 -o plan.csv

The limits and rules hold for every material that is planned. Ctrl-C writes the best plan so far.";
const SECONDS_WITH_A_PATTERN: f64 = 60.0;
const SECONDS_WITHOUT: f64 = 5.0;

#[derive(Args, Debug)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// Pattern files or one .ron project, as for `nest`. With none, the order must state the garments' lengths
    #[arg(value_name = "FILE", required_unless_present = "order")]
    files: Vec<PathBuf>,

    /// Garments by size and colour, as CSV, xlsx or JSON [default: the project's order]
    #[arg(long, value_name = "FILE")]
    order: Option<PathBuf>,

    /// Write the plan to this file: .pdf for the cutting room's papers, .csv, .json, or .ron for a project. May be
    /// given several times
    #[arg(short, long, value_name = "OUT")]
    output: Vec<PathBuf>,

    /// Write each lay's marker under this name with the lay's added, in any format of `nest`. May be given several times
    #[arg(long, value_name = "OUT", requires = "files")]
    markers: Vec<PathBuf>,

    /// Plan only this material, or "all" on one fabric [default: each]
    #[arg(long, value_name = "NAME", requires = "files")]
    material: Option<String>,

    /// Plan for the pieces that could be read even if others could not
    #[arg(long)]
    allow_missing: bool,

    /// Fail while a question of the import is open
    #[arg(long)]
    strict: bool,

    /// Show warnings but no progress
    #[arg(short, long)]
    quiet: bool,

    #[command(flatten)]
    limits: LimitArguments,

    #[command(flatten)]
    effort: EffortArguments,

    #[command(flatten)]
    rules: RuleArguments,

    #[command(flatten)]
    machine: MachineArguments,

    #[command(flatten)]
    import: ImportArguments,

    #[command(flatten)]
    corrections: CorrectionArguments,
}

#[derive(Args, Debug)]
#[command(next_help_heading = "Search")]
struct EffortArguments {
    /// Seconds for the whole run. With 0, a project's plan is written as it stands [default: 60, or 5 with no pattern]
    #[arg(long, value_name = "SECONDS", value_parser = in_range(Settings::SECONDS))]
    time: Option<f64>,

    /// Instead of a time, take this many million steps; the run then repeats exactly
    #[arg(long, value_name = "MILLIONS", conflicts_with = "time", value_parser = in_range(Settings::WORK))]
    work: Option<f64>,

    /// Where the random choices start [default: 1]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,

    /// How many threads search [default: one on each core]
    #[arg(long, value_name = "N", value_parser = in_range(Settings::THREADS))]
    threads: Option<u32>,

    /// Plan once on the pieces' areas and only then nest, to compare with planning on real lengths
    #[arg(long, hide_short_help = true)]
    by_area: bool,
}

impl EffortArguments {
    fn settings(&self, mut settings: Settings, usual_seconds: f64) -> Settings {
        settings.budget = self.work.map_or(Budget::Seconds(self.time.unwrap_or(usual_seconds)), Budget::Work);
        set(&mut settings.seed, self.seed);
        set(&mut settings.threads, self.threads);
        settings
    }
}

pub(super) fn run(arguments: &Arguments, home: Option<&Path>) -> Result<(), Error> {
    let (started, cancel) = (Instant::now(), cancel_on_interrupt());
    match &arguments.order {
        Some(order) if arguments.files.is_empty() => plan_on_stated_lengths(order, arguments, &cancel, started),
        _ => plan_on_markers(arguments, &arguments.machine.machine(home)?, cancel, started),
    }
}

fn plan_on_stated_lengths(path: &Path, arguments: &Arguments, cancel: &Cancel, started: Instant) -> Result<(), Error> {
    let (mut order, per_garment_mm) = read_stated_order(path)?;
    word_lengths_in(if order.cloth == Cloth::Yards { Unit::Inch } else { Unit::Cm });
    order.plan.limits = arguments.limits.over(order.plan.limits);
    order.plan.limits.check()?;
    order.plan.price = arguments.rules.price().or(order.plan.price);
    order.plan.spreading = arguments.rules.spreading().unwrap_or_default();
    if order.plan.limits.is_one_colour {
        order.plan.merge_colours();
    }
    let inputs = Inputs::new(&Project::default(), &[path.to_owned()]);
    let outputs = PlanOutputs::new(&arguments.output, &[], inputs, false)?;
    let settings = arguments.effort.settings(Settings::default(), SECONDS_WITHOUT);
    let planned = plan_stated(&order.plan, per_garment_mm, &settings, cancel, started);
    let (plan, prospects) = planned.map_err(|error| error.in_file(path.display()))?;
    verify_plan(&plan)?;
    let stem = || path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let name = Some(order.name).filter(|name| !name.is_empty()).unwrap_or_else(stem);
    let paperwork = Paperwork { name, cloth: order.cloth, plans: vec![(plan, Some(prospects))], left_out: Vec::new() };
    let mut failures = outputs.write_plans(&paperwork);
    failures.extend(print_plans(&paperwork).err());
    end_with(failures)
}

fn plan_on_markers(arguments: &Arguments, machine: &Machine, cancel: Cancel, started: Instant) -> Result<(), Error> {
    let mut saved = Saved::open(&arguments.files, &arguments.import.options())?;
    let unit = arguments.rules.unit_of_width().unwrap_or(saved.project.unit);
    word_lengths_in(unit);
    arguments.import.reload(&mut saved, &arguments.files)?;
    arguments.corrections.apply(&mut saved.project)?;
    let mut fabrics = prepare(&mut saved.project, arguments)?;
    let mut failures = warn_of_fabrics(&saved.project, &mut fabrics, arguments);
    let opened: Vec<PathBuf> = arguments.files.iter().chain(&arguments.order).cloned().collect();
    let outputs = PlanOutputs::new(&arguments.output, &arguments.markers, Inputs::new(&saved.project, &opened), true)?;
    if arguments.output.is_empty() && arguments.markers.is_empty() && !arguments.quiet {
        say("note: No file is written; name one with -o.");
    }

    let cloth = if unit == Unit::Inch { Cloth::Yards } else { Cloth::Metres };
    let has_plan =
        |fabric: &FabricId| saved.project.lays.iter().any(|lay| lay.fabric == *fabric && lay.ratio.is_some());
    let mut planned = Planned::default();
    if arguments.effort.time.or(arguments.effort.work) != Some(0.0) || !fabrics.iter().any(has_plan) {
        let settings = arguments.effort.settings(saved.settings.clone(), SECONDS_WITH_A_PATTERN);
        let (project, is_by_area) = (Arc::new(saved.project.clone()), arguments.effort.by_area);
        let planning = Planning { project, fabrics: fabrics.clone(), settings, is_by_area, cancel, started };
        let mut progress = PlanProgress::new(cloth, started, arguments.quiet);
        planned = planning.run(&mut |planned| progress.show(&planned));
        if planning.cancel.is_cancelled() {
            say("note: Interrupted; this is the best plan so far.");
        }
        planned.notes.iter().for_each(warn);
        failures.extend(planned.failures.drain(..).map(|error| saved.project.blamed_for(error)));
        fabrics = planned.plans.iter().map(|it| it.fabric).collect();
        let edits = edits_to_adopt(&saved.project, planned.plans.iter().map(|it| (it.fabric, &it.plan)));
        saved.project.apply_all(edits)?;
    }
    saved.last_lay = saved.last_lay.filter(|&lay| saved.project.lay(lay).is_some());

    // What is written is read back from the project, so that the verifier recounts the lays themselves.
    let state = State::new(saved.project.clone(), Settings::default());
    let mut paperwork = Paperwork::of(&saved.project, &fabrics, cloth);
    for fabric in fabrics.iter().filter_map(|&id| saved.project.fabric(id)) {
        let prospects = planned.plans.iter().find(|it| it.fabric == fabric.id).map(|it| it.prospects.clone());
        let unplanned = || {
            let cause = format!("material {} has no plan", fabric.title().unwrap_or(fabric.material.word()));
            ErrorKind::BadValue.error(cause, "Allow time to plan it")
        };
        match state.cut_plan(fabric).ok_or_else(unplanned).and_then(|plan| verify_plan(&plan).map(|()| plan)) {
            Ok(plan) => paperwork.plans.push((plan, prospects)),
            Err(error) => failures.push(saved.project.blamed_for(error)),
        }
    }
    let markers = paperwork.plans.iter().flat_map(|(plan, _)| &plan.lays).filter_map(|lay| lay.marker());
    markers.flat_map(|(job, marker)| job.wrong_hands(marker)).for_each(|warning| warn(&warning));
    if let Some(lack) = paperwork.lack().filter(|_| failures.is_empty()) {
        say(&format!("note: {lack}."));
    }
    // Papers that lack a fabric would pass for those of the whole order.
    let mut unwritten = if failures.is_empty() { outputs.write_plans(&paperwork) } else { Vec::new() };
    unwritten.extend(outputs.write_markers(&paperwork, machine));
    if !paperwork.plans.is_empty() {
        unwritten.extend(outputs.write_projects(&saved));
    }
    let is_lost = !unwritten.is_empty() || (!failures.is_empty() && !outputs.has_project());
    if let Some(path) = (is_lost && !paperwork.plans.is_empty()).then(|| rescue(&saved)).flatten() {
        say(&format!("note: What was planned is kept; go on with: incertum plan \"{}\" -o OUT", path.display()));
    }
    failures.extend(unwritten.into_iter().chain(print_plans(&paperwork).err()));
    end_with(failures)
}

/// Sets the order, the rules and the limits, and returns the fabrics to plan.
fn prepare(project: &mut Project, arguments: &Arguments) -> Result<Vec<FabricId>, Error> {
    if arguments.order.is_none() && project_among(&arguments.files)?.is_none() {
        let error = ErrorKind::BadValue.error("there is no order", "Name a CSV, xlsx or JSON file with --order");
        return Err(project.blamed_for(error));
    }
    let order = arguments.order.as_ref().map(|path| read_order(path, project)).transpose()?;
    if let Some(order) = &order {
        order.warnings.iter().for_each(warn);
        project.apply_all(order.edits(&[]))?;
    }
    let lays: Vec<LayId> = match arguments.material.as_deref() {
        Some(word) if !word.eq_ignore_ascii_case("each") || project.material_called(word).is_ok() => {
            let material = project.material_called(word)?;
            include_unnamed(project, &material)?.iter().for_each(warn);
            lays_for(project, &material)?
        }
        _ => lays_of_each_material(project)?,
    };
    let is_named = |fabric: &&Fabric| project.lays_of(&fabric.material).any(|lay| lays.contains(&lay.id));
    let fabrics: Vec<&Fabric> = project.fabrics_to_plan().into_iter().filter(is_named).collect();
    let ids: Vec<FabricId> = fabrics.iter().map(|fabric| fabric.id).collect();
    project.apply_all(order.map(|order| order.edits(&fabrics)).unwrap_or_default())?;
    arguments.rules.apply(project, &lays)?;
    let limits = |fabric: &Fabric| Edit::SetLimits(fabric.id, arguments.limits.over(fabric.limits.clone()));
    project.apply_all(ids.iter().filter_map(|&id| project.fabric(id)).map(limits).collect())?;
    if ids.is_empty() {
        let error = ErrorKind::Impossible
            .error("nothing is ordered that is cut from this material", "Order some, or choose another");
        return Err(project.blamed_for(error));
    }
    Ok(ids)
}

/// Takes out the fabrics that must not be planned, and returns why.
fn warn_of_fabrics(project: &Project, fabrics: &mut Vec<FabricId>, arguments: &Arguments) -> Vec<Error> {
    let jobs: Vec<Job> = fabrics.iter().map(|&fabric| project.job(&Lay::new(LayId::default(), fabric))).collect();
    warn_of(project, &jobs);
    arguments.rules.too_wide_warning(project.unit).iter().for_each(warn);
    let mut failures = Vec::new();
    for job in &jobs {
        let lost = job.check_nothing_lost().err().filter(|_| !arguments.allow_missing);
        if let Some(error) = lost.or_else(|| job.check_nothing_asked().err().filter(|_| arguments.strict)) {
            fabrics.retain(|&fabric| fabric != job.fabric.id);
            failures.push(error);
        }
    }
    failures
}
