//! The record of what a machine has drawn and cut, in millimetres.

use crate::geometry::Point;
use crate::import::Skipped;
use crate::import::limits::{self, Budget};
use crate::import::loaded::Notices;
use crate::model::{Error, Segment};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Tool {
    Knife,
    Pen(u16),
}

#[derive(Clone, Debug)]
pub(super) struct Path {
    /// At least two.
    pub points: Vec<Point>,
    pub tool: Tool,
    /// The piece that the file says it is part of, from 1; or 0.
    pub group: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Text {
    /// A message to the operator, or a comment, has no place.
    pub at: Option<Point>,
    pub words: String,
    pub group: usize,
}

#[derive(Debug, Default)]
pub(super) struct Trace {
    pub paths: Vec<Path>,
    pub texts: Vec<Text>,
    pub drill_holes: Vec<Point>,
    /// Lines that the file itself calls the grain.
    pub grains: Vec<Segment>,
    pub notices: Notices,
    pub skipped: Vec<Skipped>,
    /// That of what is drawn next.
    pub group: usize,
}

impl Trace {
    /// Draws from the first point through the others. A tool that is lifted and lowered in one place draws on.
    pub fn draw(&mut self, tool: Tool, points: &[Point], budget: &Budget) -> Result<(), Error> {
        let [start, rest @ ..] = points else { return Ok(()) };
        budget.draw(rest.len())?;
        limits::check_reach(points)?;
        if rest.iter().all(|at| at == start) {
            return Ok(());
        }
        let group = self.group;
        match self.paths.last_mut() {
            Some(last) if (last.tool, last.group, last.points.last()) == (tool, group, Some(start)) => {
                last.points.extend(rest);
            }
            _ => self.paths.push(Path { points: points.to_vec(), tool, group }),
        }
        Ok(())
    }

    pub fn write(&mut self, at: Option<Point>, words: &str, budget: &Budget) -> Result<(), Error> {
        limits::check_reach(at.as_slice())?;
        for words in words.split(['\r', '\n']).filter_map(crate::import::text::words) {
            budget.draw(1 + words.len() / 16)?;
            self.texts.push(Text { at, words, group: self.group });
        }
        Ok(())
    }
}
