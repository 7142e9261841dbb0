//! Every parameter, described once: for its control, its reset, its sweep, and for telling two runs apart.

use std::ops::RangeInclusive;

use egui::emath::Numeric;

use crate::model::trimmed;
use crate::opus::Oversize;
use crate::pipeline::{Budget, Settings, Stage};
use crate::tsp::{self, CircuitKind, Optimiser, Solver, Start};

/// Millions of steps: a few seconds on a small job.
pub(super) const USUAL_WORK: f64 = 100.0;

const BOXES: &[Stage] = &[Stage::RectanglePacking];
const REFINING: &[Stage] = &[Stage::Refining];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Group {
    Main,
    Search,
    Opus,
    Solver,
}

pub(super) struct Parameter {
    pub group: Group,
    pub name: &'static str,
    pub tip: &'static str,
    pub control: Control,
    pub get: Box<dyn Fn(&Settings) -> f64 + Send + Sync>,
    pub set: Setter,
    /// Whether it has any effect under these settings.
    pub applies: fn(&Settings) -> bool,
    /// The stages whose pictures it is tuned by.
    pub stages: &'static [Stage],
    pub can_be_swept: bool,
}

type Setter = Box<dyn Fn(&mut Settings, f64) + Send + Sync>;

pub(super) enum Control {
    Number {
        /// What may be typed.
        range: RangeInclusive<f64>,
        /// The useful part of that, which the slider covers.
        slider: RangeInclusive<f64>,
        is_whole: bool,
        /// A value in "%" is a share, shown times 100.
        unit: &'static str,
    },
    Switch,
    /// The value is the option's index.
    Choice(Vec<&'static str>),
}

/// The functions that read and write one field of the settings.
macro_rules! field {
    ($($name:ident).+) => {
        (|settings| settings.$($name).+, |settings, value| settings.$($name).+ = value)
    };
}

type Field<T> = (fn(&Settings) -> T, fn(&mut Settings, T));

/// The name and the tooltip.
type Words = (&'static str, &'static str);

pub(super) static PARAMETERS: std::sync::LazyLock<Vec<Parameter>> = std::sync::LazyLock::new(|| {
    let groups = [(Group::Main, main()), (Group::Search, search()), (Group::Opus, opus()), (Group::Solver, solver())];
    groups.into_iter().flat_map(|(group, all)| all.into_iter().map(move |one| Parameter { group, ..one })).collect()
});

#[rustfmt::skip]
fn main() -> Vec<Parameter> {
    let amount = |settings: &Settings| match settings.budget {
        Budget::Seconds(amount) | Budget::Work(amount) => amount,
    };
    vec![
        number(("Time", "How long a run may take. A longer search finds a shorter marker."),
            (amount, |settings, seconds| settings.budget = Budget::Seconds(seconds)), Settings::SECONDS, 1.0..=600.0, " s")
            .when(|settings| !counts_work(settings)).tunes(REFINING),
        number(("Work", "How many million steps the refining search takes."),
            (amount, |settings, millions| settings.budget = Budget::Work(millions)), Settings::WORK, 1.0..=10_000.0, " M")
            .when(|settings| counts_work(settings) && settings.refine).tunes(REFINING),
        choice(("TSP solver", "How the pieces of each cluster are put in order. The quantum solvers are simulated."),
            field!(tsp.solver),
            &[(Solver::Exact, "Exact"), (Solver::Heuristic, "Heuristic"), (Solver::Qaoa, "QAOA"),
                (Solver::Ansatz, "Ansatz"), (Solver::External, "External sampler")]),
    ]
}

#[rustfmt::skip]
fn search() -> Vec<Parameter> {
    let set_counting = |settings: &mut Settings, counts: bool| {
        settings.budget = if counts { Budget::Work(USUAL_WORK) } else { Settings::default().budget };
    };
    vec![
        switch(("Refine", "Follow Opus Incertum with the refining search, which gives most of the efficiency."),
            field!(refine)).tunes(REFINING).never_swept(),
        switch(("Repeatable", "Count work instead of time, so that the same seed and threads give the same marker."),
            (counts_work, set_counting)).tunes(REFINING).never_swept(),
        number(("Opus share", "The most of the time that Opus Incertum may take before refining begins."),
            field!(opus_share), Settings::SHARE, 0.0..=1.0, "%")
            .when(|settings| settings.refine && !counts_work(settings)).tunes(REFINING),
        number(("Seed", "Where the random choices start. Another seed gives another marker."),
            field!(seed), 0..=u64::from(u32::MAX), 1.0..=20.0, "")
            .tunes(&[Stage::RectanglePacking, Stage::Refining]).never_swept(),
        number(("Threads", "How many cores search. Zero uses them all."),
            field!(threads), Settings::THREADS, 0.0..=16.0, "").tunes(REFINING).never_swept(),
        number(("Grid cells", "About how many positions lie across the fabric until the finish, which has up to four times as many."),
            field!(grid_cells), Settings::GRID_CELLS, 200.0..=8000.0, "").tunes(REFINING),
    ]
}

#[rustfmt::skip]
fn opus() -> Vec<Parameter> {
    vec![
        number(("Orbit angles", "From how many directions one piece approaches another."),
            field!(opus.orbit_angles), Settings::ORBIT_ANGLES, 8.0..=360.0, ""),
        number(("Step", "How far a piece moves at a time when it orbits or slides, as a share of the width."),
            field!(opus.step_share), Settings::SHARE, 0.0005..=0.02, "%")
            .tunes(&[Stage::GreedyPacking, Stage::LocalOptimisation]),
        number(("Cluster size", "The most pieces in a cluster."),
            field!(opus.cluster_size), Settings::CLUSTER_SIZE, 1.0..=12.0, ""),
        choice(("Large merge", "What clustering does at a merge that would exceed the cluster size. The paper stops."),
            field!(opus.oversize), &[(Oversize::Skip, "Skip it"), (Oversize::Stop, "Stop there")]),
        number(("Partitions", "How many of the best ways of grouping the pieces are packed."),
            field!(opus.partitions), Settings::COUNT, 1.0..=200.0, "").tunes(BOXES),
        number(("Bins", "How many bins and packing rules are tried for each partition."),
            field!(opus.bins), Settings::COUNT, 1.0..=1000.0, "").tunes(BOXES),
        number(("Bin relaxation", "How much wider than the fabric a bin may be, in the hope that sliding mends it."),
            field!(opus.bin_relaxation), Settings::SHARE, 0.0..=0.5, "%")
            .tunes(&[Stage::RectanglePacking, Stage::LocalOptimisation]),
        number(("Relocation grid", "On how many lines along and across the marker the rightmost piece seeks a gap."),
            field!(opus.relocation_grid), Settings::COUNT, 10.0..=400.0, "").tunes(&[Stage::Relocation]),
        number(("Finalists", "How many of the shortest layouts have their rightmost pieces relocated."),
            field!(opus.finalists), Settings::COUNT, 1.0..=64.0, "").tunes(&[Stage::Relocation]),
    ]
}

#[rustfmt::skip]
fn solver() -> Vec<Parameter> {
    let layers = |settings: &Settings| settings.tsp.layers_of(settings.tsp.circuit_kind().unwrap_or_default());
    let is_external = |settings: &Settings| settings.tsp.solver == Solver::External;
    let of_every_circuit = [
        number(("Layers", "The circuit's depth p. A deeper circuit can do better, and is harder to train."),
            (layers, |settings, layers| settings.tsp.layers = Some(layers)), tsp::Settings::LAYERS, 1.0..=10.0, ""),
        number(("Shots", "How many times the trained circuit is measured."),
            field!(tsp.shots), tsp::Settings::SHOTS, 10.0..=10_000.0, ""),
        choice(("Optimiser", "The method that tunes the circuit's angles."),
            field!(tsp.optimiser),
            &[(Optimiser::Cobyla, "COBYLA"), (Optimiser::Bfgs, "BFGS"), (Optimiser::LBfgsB, "L-BFGS-B"),
                (Optimiser::Slsqp, "SLSQP"), (Optimiser::Spsa, "SPSA")]),
        number(("Evaluations", "The most energies that the optimiser may compute from each start."),
            field!(tsp.evaluations), tsp::Settings::EVALUATIONS, 10.0..=2000.0, ""),
        choice(("First angles", "Where training starts: at random, or on an annealing schedule."),
            field!(tsp.start), &[(Start::Random, "Random"), (Start::Ramp, "Ramp")]),
        number(("Starts", "How many times to train, each from other angles. The lowest energy wins."),
            field!(tsp.starts), tsp::Settings::STARTS, 1.0..=10.0, ""),
        number(("CVaR share", "Train on only this share of the outcomes, the cheapest. 100% is the plain mean."),
            field!(tsp.cvar), tsp::Settings::CVAR, 0.01..=1.0, "%"),
        switch(("Scale distances", "Map the distances onto 0 to 1 before training, which smooths the energy."),
            field!(tsp.scale_distances)),
    ];
    let of_some = [
        number(("Penalty", "The cost of a bit string that is no path, as a multiple of the longest distance."),
            field!(tsp.penalty), tsp::Settings::PENALTY, 1.001..=5.0, "")
            .when(|settings| settings.tsp.circuit_kind() == Some(CircuitKind::Qaoa)),
        switch(("Superpose", "Start from all paths at once instead of from one."),
            field!(tsp.superpose))
            .when(|settings| settings.tsp.circuit_kind() == Some(CircuitKind::Ansatz)),
        choice(("Circuit", "The circuit that the external sampler runs."),
            field!(tsp.external_circuit), &[(CircuitKind::Qaoa, "QAOA"), (CircuitKind::Ansatz, "Ansatz")])
            .when(is_external),
        number(("Time-out", "How long to wait for the sampler, for each circuit."),
            field!(tsp.sampler_timeout), tsp::Settings::SAMPLER_TIMEOUT, 1.0..=3600.0, " s")
            .when(is_external).never_swept(),
    ];
    let quantum = of_every_circuit.map(|one| one.when(|settings| settings.tsp.circuit_kind().is_some()));
    quantum.into_iter().chain(of_some).collect()
}

fn counts_work(settings: &Settings) -> bool {
    matches!(settings.budget, Budget::Work(_))
}

fn number<T: Numeric>(
    words: Words,
    (get, set): Field<T>,
    range: RangeInclusive<T>,
    slider: RangeInclusive<f64>,
    unit: &'static str,
) -> Parameter {
    let range = range.start().to_f64()..=range.end().to_f64();
    let control = Control::Number { range, slider, is_whole: T::INTEGRAL, unit };
    Parameter::new(words, control, move |all| get(all).to_f64(), move |all, value| set(all, T::from_f64(value)))
}

fn switch(words: Words, (get, set): Field<bool>) -> Parameter {
    Parameter::new(words, Control::Switch, move |all| get(all).into(), move |all, value| set(all, value != 0.0))
}

fn choice<T: Copy + PartialEq + Sync>(words: Words, (get, set): Field<T>, options: &'static [(T, &str)]) -> Parameter {
    let index = move |all: &Settings| options.iter().position(|(option, _)| *option == get(all)).unwrap_or(0) as f64;
    let control = Control::Choice(options.iter().map(|(_, title)| *title).collect());
    Parameter::new(words, control, index, move |all, index| set(all, options[index as usize].0))
}

impl Parameter {
    fn new(
        (name, tip): Words,
        control: Control,
        get: impl Fn(&Settings) -> f64 + Send + Sync + 'static,
        set: impl Fn(&mut Settings, f64) + Send + Sync + 'static,
    ) -> Self {
        let (get, set, stages) = (Box::new(get), Box::new(set), &[Stage::GreedyPacking]);
        Self { group: Group::Main, name, tip, control, get, set, applies: |_| true, stages, can_be_swept: true }
    }

    fn when(self, applies: fn(&Settings) -> bool) -> Self {
        Self { applies, ..self }
    }

    fn tunes(self, stages: &'static [Stage]) -> Self {
        Self { stages, ..self }
    }

    fn never_swept(self) -> Self {
        Self { can_be_swept: false, ..self }
    }

    pub fn text_of(&self, value: f64) -> String {
        match &self.control {
            Control::Number { unit: "%", .. } => format!("{}%", trimmed(100.0 * value, 3)),
            Control::Number { unit, .. } => format!("{}{unit}", trimmed(value, 3)),
            Control::Switch => if value == 0.0 { "off" } else { "on" }.to_owned(),
            Control::Choice(titles) => titles[value as usize].to_owned(),
        }
    }
}
