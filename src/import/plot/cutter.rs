//! Gerber cutter files, also called ISO: blocks of codes, each ended by a star.

use super::read;
use super::trace::{Path, Tool, Trace};
use crate::geometry::{Point, point};
use crate::import::limits::{self, Budget};
use crate::import::scale::Scale;
use crate::import::{Loaded, text};
use crate::model::{Error, ErrorKind, ImportOptions};

/// The unit of a file that names none: a hundredth of an inch.
const USUAL_STEP_MM: f64 = 0.254;

/// A letter, and the number after it if there is one.
type Code = (u8, Option<f64>);

pub(in crate::import) fn recognises(bytes: &[u8]) -> bool {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let first = start.split_once('*').and_then(|(block, _)| codes(block)).unwrap_or_default();
    // A circuit board's Gerber file starts with G04, a comment, or with a percent sign.
    matches!(
        first[..],
        [(b'H' | b'N' | b'M' | b'D' | b'X', Some(_)), ..] | [(b'G', Some(70.0 | 71.0 | 90.0 | 91.0)), ..]
    ) && !start.contains("%FS")
}

pub(in crate::import) fn read(bytes: &[u8], options: &ImportOptions) -> Result<Loaded, Error> {
    let (decoded, budget) = (text::decode(bytes, None), Budget::default());
    let mut cutter = Cutter::new(options, &budget);
    cutter.trace.notices.warnings.extend(decoded.warning);
    let mut blocks = decoded.text.split('*').map(str::trim).enumerate().peekable();
    let (mut has_ended, mut follows_label) = (false, false);
    while let Some((number, block)) = blocks.next() {
        let Some(block) = codes(block) else {
            if has_ended || blocks.peek().is_none() {
                break;
            }
            let cause = format!("its block {} is {}, which is no cutter's code", number + 1, text::excerpt(block));
            return Err(ErrorKind::BadInput.error(cause, "Export the marker again as a Gerber or ISO cut file"));
        };
        let has = |number: f64| block.contains(&(b'M', Some(number)));
        let next_codes = blocks.peek().and_then(|(_, next)| codes(next));
        if has(31.0) && std::mem::take(&mut follows_label) && next_codes.is_some() {
            // It only gives the angle of the label before it.
            continue;
        }
        has_ended = has(0.0) || has_ended && !block.iter().any(|code| matches!(code.0, b'X' | b'Y'));
        follows_label = has(31.0);
        if has(31.0) {
            let place_follows = next_codes.filter(|next| is_move(next) && !block.iter().any(|code| code.0 == b'X'));
            let at = cutter.target(place_follows.as_ref().unwrap_or(&block));
            let words = blocks.nth(usize::from(place_follows.is_some())).map_or("", |(_, words)| words);
            cutter.trace.write(Some(at), words, &budget)?;
        } else if has(20.0) {
            cutter.trace.write(None, blocks.next().map_or("", |(_, words)| words), &budget)?;
        } else {
            cutter.obey(&block)?;
        }
    }
    if !has_ended {
        return Err(
            ErrorKind::BadInput.error("it is cut short before its end code M0", "Export or copy the whole file again")
        );
    }
    let Cutter { mut trace, slits, stated_step_mm, .. } = cutter;
    trace.paths.extend(slits);
    let scale = Scale::known(Some(stated_step_mm), options).unwrap_or_else(|| Scale::assumed(USUAL_STEP_MM, "0.01 in"));
    let mut loaded = read::read(trace, 2.0 * scale.mm_per_unit, options, &budget)?;
    scale.report(&mut loaded.reading.style);
    Ok(loaded)
}

/// `None` for a block that is text.
fn codes(block: &str) -> Option<Vec<Code>> {
    /// Real blocks hold a few.
    const MOST_CODES: usize = 32;
    let (mut codes, mut rest) = (Vec::new(), block.trim_start());
    while let Some(&letter) = rest.as_bytes().first() {
        if !(letter.is_ascii_uppercase() || letter == b'/') || codes.len() == MOST_CODES {
            return None;
        }
        let end = rest[1..].find(|c: char| !c.is_ascii_digit() && !"+-.".contains(c)).map_or(rest.len(), |end| end + 1);
        let number = if end == 1 { None } else { Some(rest[1..end].parse().ok()?) };
        if number.is_none() && b"XYNMGH".contains(&letter) {
            return None;
        }
        codes.push((letter, number));
        rest = rest[end..].trim_start();
    }
    Some(codes)
}

fn is_move(block: &[Code]) -> bool {
    matches!(block, [(b'X', _), (b'Y', _)])
}

struct Cutter<'a> {
    trace: Trace,
    /// Kept apart, so that the outline that they interrupt stays one path.
    slits: Vec<Path>,
    at: Point,
    stated_step_mm: f64,
    chosen_step_mm: Option<f64>,
    knife_down: bool,
    pen_down: bool,
    /// The next move cuts a notch.
    notching: bool,
    budget: &'a Budget,
}

impl<'a> Cutter<'a> {
    fn new(options: &ImportOptions, budget: &'a Budget) -> Self {
        Self {
            trace: Trace::default(),
            slits: Vec::new(),
            at: Point::zero(),
            stated_step_mm: USUAL_STEP_MM,
            chosen_step_mm: options.chosen_mm_per_unit(),
            knife_down: false,
            pen_down: false,
            notching: false,
            budget,
        }
    }

    /// Where the block's coordinates lead. One that is left out stays as it is.
    fn target(&self, block: &[Code]) -> Point {
        let step = self.chosen_step_mm.unwrap_or(self.stated_step_mm);
        let given = |axis| block.iter().find(|code| code.0 == axis).and_then(|code| code.1).map(|steps| steps * step);
        point(given(b'X').unwrap_or(self.at.x), given(b'Y').unwrap_or(self.at.y))
    }

    /// Codes for speeds, bites and the like change no shape, and are passed over.
    fn obey(&mut self, block: &[Code]) -> Result<(), Error> {
        let move_at = block.iter().position(|code| matches!(code.0, b'X' | b'Y'));
        for (index, &code) in block.iter().enumerate() {
            match code {
                _ if Some(index) == move_at => self.move_to(self.target(block))?,
                (b'G', Some(70.0)) => self.stated_step_mm = USUAL_STEP_MM / 10.0,
                (b'G', Some(71.0)) => self.stated_step_mm = 0.1,
                (b'G', Some(91.0)) => self.stated_step_mm = USUAL_STEP_MM,
                (b'N', _) => self.trace.group += 1,
                (b'M', Some(14.0)) | (b'B', None) => self.knife_down = true,
                (b'M', Some(15.0)) | (b'A', None) => (self.knife_down, self.notching) = (false, false),
                (b'M', Some(19.0)) => self.notching = true,
                (b'D', Some(1.0)) => self.pen_down = true,
                (b'D', Some(2.0)) => self.pen_down = false,
                (b'M', Some(43.0 | 44.0)) | (b'R', None) => {
                    self.budget.draw(1)?;
                    self.trace.drill_holes.push(self.at);
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn move_to(&mut self, to: Point) -> Result<(), Error> {
        let line = [std::mem::replace(&mut self.at, to), to];
        limits::check_reach(&line)?;
        if std::mem::take(&mut self.notching) {
            self.slits.push(Path { points: line.to_vec(), tool: Tool::Knife, group: self.trace.group });
            self.budget.draw(2)
        } else if self.knife_down || self.pen_down {
            self.trace.draw(if self.knife_down { Tool::Knife } else { Tool::Pen(1) }, &line, self.budget)
        } else {
            Ok(())
        }
    }
}
