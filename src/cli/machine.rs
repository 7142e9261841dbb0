//! The flags for cutters, plotters and projectors, and `incertum machine`, which keeps them under a name.

use std::path::Path;

use clap::Args;

use super::choices::word_of;
use super::terminal::print;
use super::values::{in_range, set, yes_or_no};
use crate::export::{CutterUnit, LabelDialect, Machine};
use crate::model::{Error, ErrorKind, TypedLength, Unit, printable};
use crate::project::Machines;

const EXAMPLES: &str = "\
Examples:
  incertum machine Cutter --cutter-unit 0.01in --labels none --shared-lines
  incertum machine
  incertum nest shirt.dxf --width 150cm --machine Cutter -o marker.cut";

#[derive(Args, Debug)]
#[command(next_help_heading = "Machine")]
pub(super) struct MachineArguments {
    /// Write with the choices that `incertum machine` or the window keeps under this name; further flags override them
    #[arg(long, value_name = "NAME")]
    machine: Option<String>,

    #[command(flatten)]
    choices: Choices,
}

#[derive(Args, Debug)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The machine to add or change [default: list them all]
    name: Option<String>,

    /// Forget it
    #[arg(long, requires = "name")]
    remove: bool,

    #[command(flatten)]
    choices: Choices,
}

#[derive(Args, Debug, Default, PartialEq)]
struct Choices {
    /// The step of a cutter file's coordinates [default: 0.1mm]
    #[arg(long, value_name = "STEP")]
    cutter_unit: Option<CutterUnit>,

    /// How a cutter file gives its labels [default: place-first]
    #[arg(long, value_name = "DIALECT")]
    labels: Option<LabelDialect>,

    /// How far inside its piece a label's middle lies [default: 20mm]
    #[arg(long, value_name = "LEN")]
    label_inset: Option<TypedLength>,

    /// Cut a line that two pieces share only once
    #[arg(long, value_name = "yes|no", value_parser = yes_or_no)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "yes")]
    shared_lines: Option<bool>,

    /// Holes of this diameter or more take the cutter's second drill; 0 for none
    #[arg(long, value_name = "LEN")]
    second_drill: Option<TypedLength>,

    /// The plotter's pens for what is cut, the other marks, text and the fabric's lines [default: 1,2,3,4]
    #[arg(long, value_name = "N,N,N,N", value_parser = pens)]
    pens: Option<[u8; 4]>,

    /// Keep HP-GL to the subset of ASTM D6959, which has one pen
    #[arg(long, value_name = "yes|no", value_parser = yes_or_no)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "yes")]
    astm_plot: Option<bool>,

    /// The thickness of a projector's lines [default: 2mm]
    #[arg(long, value_name = "LEN")]
    projector_line: Option<TypedLength>,

    /// The side of its grid's squares [default: 100mm]
    #[arg(long, value_name = "LEN")]
    projector_grid: Option<TypedLength>,
}

impl Choices {
    fn over(&self, mut machine: Machine) -> Result<Machine, Error> {
        let mm = |typed: Option<TypedLength>| typed.map(|length| length.in_unit(Unit::Mm));
        set(&mut machine.cutter_unit, self.cutter_unit);
        set(&mut machine.labels, self.labels);
        set(&mut machine.label_inset_mm, mm(self.label_inset));
        set(&mut machine.cuts_shared_lines_once, self.shared_lines);
        set(&mut machine.second_drill_mm, mm(self.second_drill).map(|mm| (mm > 0.0).then_some(mm)));
        set(&mut machine.pens, self.pens);
        set(&mut machine.plots_astm, self.astm_plot.or(self.pens.map(|_| false)));
        set(&mut machine.projector_line_mm, mm(self.projector_line));
        set(&mut machine.projector_grid_mm, mm(self.projector_grid));
        machine.check().map(|()| machine)
    }
}

impl MachineArguments {
    pub fn machine(&self, home: Option<&Path>) -> Result<Machine, Error> {
        let named = self.machine.as_ref().map(|name| called(&Machines::read(home.ok_or_else(no_home)?)?, name));
        self.choices.over(named.transpose()?.unwrap_or_default())
    }
}

pub(super) fn run(Arguments { name, remove, choices }: &Arguments, home: Option<&Path>) -> Result<(), Error> {
    let home = home.ok_or_else(no_home)?;
    let all = Machines::read(home)?;
    match name.as_deref().map(|name| printable(name.trim())).filter(|name| !name.is_empty()) {
        None if *remove || *choices != Choices::default() => {
            Err(ErrorKind::BadValue.error("the machine has no name", "Give one, like: incertum machine Cutter"))
        }
        None if all.0.is_empty() => print("There is no machine yet; `incertum machine NAME` adds one.").map(drop),
        None => all.0.iter().try_for_each(|machine| print(as_flags(machine)).map(drop)),
        Some(name) if *remove => called(&all, &name).and_then(|_| Machines::replace_in(home, &name, None)),
        Some(name) => {
            let machine = choices
                .over(all.find(&name).cloned().unwrap_or(Machine { name: name.clone(), ..Machine::default() }))?;
            Machines::replace_in(home, &name, Some(machine.clone()))?;
            print(as_flags(&machine)).map(drop)
        }
    }
}

fn as_flags(machine: &Machine) -> String {
    let word = |is_on| if is_on { "yes" } else { "no" };
    format!(
        "{}: --cutter-unit {} --labels {} --label-inset {} --shared-lines={} --second-drill {} --pens {} --astm-plot={} \
         --projector-line {} --projector-grid {}",
        printable(&machine.name),
        word_of(&machine.cutter_unit),
        word_of(&machine.labels),
        machine.label_inset_mm,
        word(machine.cuts_shared_lines_once),
        machine.second_drill_mm.unwrap_or_default(),
        machine.pens.map(|pen| pen.to_string()).join(","),
        word(machine.plots_astm),
        machine.projector_line_mm,
        machine.projector_grid_mm,
    )
}

fn called(all: &Machines, name: &str) -> Result<Machine, Error> {
    let remedy = "`incertum machine` lists them, and `incertum machine NAME` adds one";
    all.find(name).cloned().ok_or_else(|| ErrorKind::BadValue.error(format!("there is no machine {name:?}"), remedy))
}

fn no_home() -> Error {
    ErrorKind::System.error("there is no folder in which to keep machines", "Name one in INCERTUM_HOME")
}

fn pens(text: &str) -> Result<[u8; 4], String> {
    let pens: Vec<u8> = text.split(',').map(in_range(Machine::PENS)).collect::<Result<_, _>>()?;
    pens.try_into().map_err(|_| "give four pens with commas between them, like 1,2,2,2".to_owned())
}
