//! Follows the commands of a plot.

use std::f64::consts::TAU;

use geo::AffineTransform;

use super::commands::{Command, Encoded, decoded};
use crate::geometry::{Point, cross, dot, norm, point};
use crate::import::curves::Curve;
use crate::import::limits::Budget;
use crate::import::loaded::skip;
use crate::import::plot::trace::{Tool, Trace};
use crate::import::text::excerpt;
use crate::model::{Error, ErrorKind, WarningKind};

pub(super) struct Plotter<'a> {
    pub trace: Trace,
    mm_per_step: f64,
    /// In the plot's own units, as are the points of its commands.
    at: Point,
    pen: u16,
    pen_down: bool,
    is_relative: bool,
    /// Where the polygon that is being drawn began.
    polygon_start: Option<Point>,
    /// The two corners in steps that `IP` sets, and the numbers that `SC` gives them.
    corners: Option<[Point; 2]>,
    user_scale: Option<Vec<f64>>,
    /// How far along the roll this page starts, and how far anything is drawn, in millimetres.
    page_start: f64,
    drawn_to: f64,
    budget: &'a Budget,
}

impl<'a> Plotter<'a> {
    pub fn new(mm_per_step: f64, budget: &'a Budget) -> Self {
        Self {
            trace: Trace::default(),
            mm_per_step,
            at: Point::zero(),
            pen: 1,
            pen_down: false,
            is_relative: false,
            polygon_start: None,
            corners: None,
            user_scale: None,
            page_start: 0.0,
            drawn_to: 0.0,
            budget,
        }
    }

    /// Where the pen is, in millimetres.
    pub fn place(&self) -> Point {
        self.mm_from_own().apply(self.at)
    }

    /// Commands for line types, fonts, speeds and the like change no shape, and are passed over.
    pub fn obey(&mut self, command: &Command) -> Result<(), Error> {
        let name = &command.name;
        match name {
            b"IN" => (self.pen_down, self.is_relative, self.corners, self.user_scale) = (false, false, None, None),
            b"DF" => (self.is_relative, self.user_scale) = (false, None),
            b"PG" | b"AF" | b"FR" => self.page_start = self.drawn_to,
            b"PE" => decoded(command.body).try_for_each(|step| self.take_encoded(step))?,
            b"WG" | b"EW" => skip(&mut self.trace.skipped, "wedge", None),
            b"PU" | b"PD" | b"PA" | b"PR" => {
                self.pen_down = name == b"PD" || self.pen_down && name != b"PU";
                self.is_relative = name == b"PR" || self.is_relative && name != b"PA";
                for &[x, y] in numbers(command)?.as_chunks().0 {
                    self.move_to(self.target(x, y, self.is_relative), self.pen_down)?;
                }
            }
            b"SP" | b"IP" | b"SC" | b"PM" => self.set(name, numbers(command)?)?,
            b"CI" | b"AA" | b"AR" | b"AT" | b"RT" | b"BZ" | b"BR" | b"EA" | b"ER" | b"RA" | b"RR" => {
                self.shape(name, &numbers(command)?)?;
            }
            _ => {}
        }
        Ok(())
    }

    fn set(&mut self, name: &[u8; 2], numbers: Vec<f64>) -> Result<(), Error> {
        match (name, &numbers[..]) {
            (b"SP", _) => self.pen = numbers.first().map_or(0, |&pen| pen as u16),
            (b"IP", &[left, bottom, right, top]) => self.corners = Some([point(left, bottom), point(right, top)]),
            (b"SC", [_, _, _, _, kind @ ..]) => {
                if self.corners.is_none() && kind.first() != Some(&2.0) && self.user_scale.is_none() {
                    let text = "it is scaled to the plotter's paper, whose size it does not state, so its numbers were read as plotter steps";
                    self.trace.notices.warnings.push(WarningKind::Doubtful.warning(text));
                }
                self.user_scale = Some(numbers);
            }
            (b"SC", _) => self.user_scale = None,
            (b"PM", [] | [0.0, ..]) => self.polygon_start = Some(self.at),
            (b"PM", [mode, ..]) => {
                if let Some(start) = self.polygon_start {
                    self.move_to(start, true)?;
                }
                self.polygon_start = self.polygon_start.filter(|_| *mode == 1.0);
            }
            _ => {}
        }
        Ok(())
    }

    fn shape(&mut self, name: &[u8; 2], numbers: &[f64]) -> Result<(), Error> {
        let is_relative = matches!(name, b"AR" | b"RT" | b"BR" | b"ER" | b"RR");
        let (from, draws) = (self.at, self.pen_down);
        match (name, numbers) {
            (b"CI", &[radius, ..]) => self.curve(&arc(from, from + point(radius, 0.0), TAU), true),
            (b"AA" | b"AR", &[x, y, degrees, ..]) => {
                let (centre, sweep) = (self.target(x, y, is_relative), degrees.to_radians().clamp(-TAU, TAU));
                let (radius, (sin, cos)) = (from - centre, sweep.sin_cos());
                self.at = centre + radius * cos + point(-radius.y, radius.x) * sin;
                self.curve(&arc(centre, from, sweep), draws)
            }
            (b"AT" | b"RT", &[x, y, end_x, end_y, ..]) => {
                let (through, to) = (self.target(x, y, is_relative), self.target(end_x, end_y, is_relative));
                // An arc's bulge is the tangent of half the turn between its two chords.
                let (first, second) = (through - from, to - through);
                let bulge = (cross(first, second).atan2(dot(first, second)) / 2.0).tan();
                let bulge = if norm(to - from) > 0.0 && bulge.abs() < 1e6 { bulge } else { 0.0 };
                self.at = to;
                self.curve(&Curve::Polyline { corners: vec![(from, bulge), (to, 0.0)], closed: false }, draws)
            }
            (b"BZ" | b"BR", _) => numbers.as_chunks::<6>().0.iter().try_for_each(|&[a, b, c, d, x, y]| {
                let handles = [(a, b), (c, d), (x, y)].map(|(x, y)| self.target(x, y, is_relative));
                let control = [self.at].into_iter().chain(handles).map(|at| (at, 1.0)).collect();
                self.at = handles[2];
                self.curve(&Curve::Spline { degree: 3, knots: [[0.0; 4], [1.0; 4]].concat(), control }, draws)
            }),
            (b"EA" | b"ER" | b"RA" | b"RR", &[x, y, ..]) => {
                let far = self.target(x, y, is_relative);
                let corners = [point(far.x, from.y), far, point(from.x, far.y), from];
                corners.into_iter().try_for_each(|corner| self.move_to(corner, true))
            }
            _ => Ok(()),
        }
    }

    fn take_encoded(&mut self, step: Encoded) -> Result<(), Error> {
        match step {
            Encoded::Pen(pen) => self.pen = pen,
            Encoded::Move { by, is_absolute, draws } => self.move_to(self.target(by.x, by.y, !is_absolute), draws)?,
        }
        Ok(())
    }

    fn target(&self, x: f64, y: f64, is_relative: bool) -> Point {
        point(x, y) + if is_relative { self.at } else { Point::zero() }
    }

    fn move_to(&mut self, to: Point, draws: bool) -> Result<(), Error> {
        let from = self.place();
        self.at = to;
        if draws {
            return self.draw(&[from, self.place()]);
        }
        self.polygon_start = self.polygon_start.map(|_| to);
        Ok(())
    }

    fn curve(&mut self, curve: &Curve, draws: bool) -> Result<(), Error> {
        if !draws {
            return Ok(());
        }
        self.budget.draw(curve.least_points())?;
        self.draw(&curve.flattened(&self.mm_from_own()))
    }

    fn draw(&mut self, line: &[Point]) -> Result<(), Error> {
        self.drawn_to = line.iter().fold(self.drawn_to, |farthest, at| farthest.max(at.x));
        self.trace.draw(Tool::Pen(self.pen), line, self.budget)
    }

    fn mm_from_own(&self) -> AffineTransform {
        let [low, high] = self.corners.unwrap_or_default();
        let (origin, steps) = match self.user_scale.as_deref() {
            Some(&[left, x_factor, bottom, y_factor, 2.0, ..]) => (point(left, bottom), point(x_factor, y_factor)),
            Some(&[left, right, bottom, top, ref kind @ ..]) if self.corners.is_some() => {
                let steps = point((high.x - low.x) / (right - left), (high.y - low.y) / (top - bottom));
                let even = steps.x.abs().min(steps.y.abs());
                let is_even = kind.first() == Some(&1.0);
                (
                    point(left, bottom),
                    if is_even { point(even.copysign(steps.x), even.copysign(steps.y)) } else { steps },
                )
            }
            _ => (low, point(1.0, 1.0)),
        };
        let (scale, start) = (steps * self.mm_per_step, low * self.mm_per_step + point(self.page_start, 0.0));
        AffineTransform::new(scale.x, 0.0, start.x - origin.x * scale.x, 0.0, scale.y, start.y - origin.y * scale.y)
    }
}

fn numbers(command: &Command) -> Result<Vec<f64>, Error> {
    command.numbers().ok_or_else(|| {
        let [name, body] = [&command.name[..], command.body].map(String::from_utf8_lossy);
        let cause = format!("a {name} command has {} in place of its numbers", excerpt(&body));
        ErrorKind::BadInput.error(cause, "Export the plot again")
    })
}

fn arc(centre: Point, from: Point, sweep: f64) -> Curve {
    let radius = from - centre;
    Curve::Arc {
        centre,
        major: radius,
        minor: point(-radius.y, radius.x) * sweep.signum(),
        start: 0.0,
        sweep: sweep.abs(),
    }
}
