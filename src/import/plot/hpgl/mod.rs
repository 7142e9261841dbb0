//! HP-GL and HP-GL/2 plots.

mod commands;
mod own;
mod plotter;

use super::read;
use crate::import::finished::FINE_ROUNDING_MM;
use crate::import::limits::Budget;
use crate::import::scale::Scale;
use crate::import::{Loaded, text};
use crate::model::{Error, ErrorKind, ImportOptions};
use commands::Commands;
use own::Fact;
use plotter::Plotter;

const STEP_MM: f64 = 0.025;
/// Commands that a plot may start with.
const OPENINGS: &str =
    "IN DF BP CO SP PA PR PU PD PE IP IW SC RO PS LT LA PW WU NP PC VS FS DT LM TR MC QL MT EC CS SS SD SI DI LO PG CR";

pub(in crate::import) fn recognises(bytes: &[u8]) -> bool {
    let start = &bytes[..bytes.len().min(4096)];
    let is_known = |name: &[u8; 2]| OPENINGS.split(' ').any(|known| known.as_bytes() == name);
    let first: Vec<_> = Commands::new(start).take(12).collect();
    let opens_well = start
        .trim_ascii_start()
        .first()
        .is_some_and(|&byte| byte.is_ascii_alphabetic() || b"\x1b\x03;@".contains(&byte));
    let known = first.iter().filter(|command| is_known(&command.name)).count();
    opens_well && first.first().is_some_and(|command| is_known(&command.name)) && known >= 2 && 2 * known > first.len()
}

pub(in crate::import) fn read(bytes: &[u8], options: &ImportOptions) -> Result<Loaded, Error> {
    let scale = Scale::known(Some(STEP_MM), options).unwrap_or_else(|| Scale::assumed(STEP_MM, "a plotter's step"));
    let budget = Budget::default();
    let (mut plotter, mut facts) = (Plotter::new(scale.mm_per_unit, &budget), Vec::new());
    let labels = || Commands::new(bytes).filter(|command| &command.name == b"LB").map(|command| command.body);
    let encoding = labels().any(|label| str::from_utf8(label).is_err()).then(|| text::guess(labels()));
    plotter.trace.notices.warnings.extend(encoding.map(text::guessed));
    for command in Commands::new(bytes) {
        match &command.name {
            b"CO" if let Some(fact) = Fact::of(command.body) => {
                budget.draw(1)?;
                facts.push(fact);
                plotter.trace.group = facts.len();
            }
            b"LB" | b"CO" => {
                let words = encoding.unwrap_or(encoding_rs::UTF_8).decode_without_bom_handling(command.body).0;
                let at = (&command.name == b"LB").then(|| plotter.place());
                plotter.trace.write(at, &words, &budget)?;
            }
            _ => plotter.obey(&command)?,
        }
    }
    // Incertum ends each plot by putting the pen away, or with ASTM's file separator.
    let has_ended = bytes.contains(&0x1c) || bytes.windows(3).any(|command| command == b"SP0");
    if !facts.is_empty() && !has_ended {
        return Err(ErrorKind::BadInput.error("it is cut short", "Export or copy the whole file again"));
    }
    let mut loaded = match own::read(&facts, &plotter.trace, options, &budget)? {
        Some(loaded) => loaded,
        None => read::read(plotter.trace, FINE_ROUNDING_MM, options, &budget)?,
    };
    scale.report(&mut loaded.reading.style);
    Ok(loaded)
}
