//! What a marker looks like, in no format. Every export, and the window, draws from this.

use rayon::prelude::*;

use super::guides::guides;
pub(crate) use super::label::Label;
use super::label::width_in_ems;
use super::layers::{Layer, Line};
use super::notch::DrawnNotch;
use crate::geometry::{Point, Pose, norm, point};
use crate::model::{Breach, DrillHole, Job, Marker, Piece, Placement, Unit};

const TALLEST_HEADER_MM: f64 = 20.0;
const GRAIN_ARROW_HEAD_MM: f64 = 12.0;
const DEFAULT_DRILL_MM: f64 = 3.0;

/// A marker in millimetres, with y up.
pub(crate) struct Drawing<'a> {
    pub style: String,
    /// The style, the fabric's width, the length and the efficiency, after any warning.
    pub header: String,
    /// The header is written across a strip of this length, which ends where the marker starts.
    pub leader: f64,
    pub header_labels: Vec<Label>,
    pub guides: Vec<(Layer, Line)>,
    pub length: f64,
    pub width: f64,
    pub pieces: Vec<DrawnPiece<'a>>,
}

/// One copy with its marks. Rings do not repeat their first point.
pub(crate) struct DrawnPiece<'a> {
    pub piece: &'a Piece,
    /// It is a half that lies against the fabric's fold.
    pub on_fold: bool,
    pub outline: Vec<Point>,
    pub holes: Vec<Vec<Point>>,
    pub cut_outs: Vec<Vec<Point>>,
    pub open_cuts: Vec<Vec<Point>>,
    pub notches: Vec<DrawnNotch>,
    pub drill_holes: Vec<DrillHole>,
    /// One line: the grain line from its start, then back and forth over its arrow head.
    pub grain_arrow: Option<[Point; 5]>,
    /// With the fold line of an unfolded piece.
    pub inner_lines: Vec<Vec<Point>>,
    pub sew_lines: Vec<Vec<Point>>,
    pub label: Label,
}

impl<'a> Drawing<'a> {
    /// The marker must be of this job. `breach` is why it is not valid, if it is not.
    pub fn new(job: &'a Job, marker: &Marker, breach: Option<&Breach>) -> Self {
        let (unit, mm, efficiency) = (job.unit, job.unit.in_mm(), 100.0 * marker.efficiency(job));
        let (style, width) = (super::summary::style(job), job.fabric.marker_width() * mm);
        let folded = if job.fabric.folded { " folded" } else { "" };
        let assumed = if job.fabric.width_assumed { " (assumed)" } else { "" };
        let plies = if job.plies > 1 { format!(", {} plies", job.plies) } else { String::new() };
        let (fabric_width, length) = (unit.show(job.fabric.width), unit.show(marker.length));
        let figures = format!(
            "{style}: width {fabric_width}{assumed}{folded}, length {length}, efficiency {efficiency:.2}%{plies}"
        );
        let doubts = super::summary::doubts(job).into_iter().map(str::to_owned);
        let lines = breach.map(|breach| format!("NOT VALID: {breach}")).into_iter().chain(doubts).chain([figures]);
        let lines: Vec<String> = lines.map(|line| line.replace(char::is_control, " ")).collect();

        let tallest = TALLEST_HEADER_MM.min(width / 25.0);
        let leader = tallest * (1.5 * lines.len() as f64 + 0.5);
        let label = |(index, text): (usize, &String)| Label {
            centre: point(tallest * (1.5 * index as f64 + 1.0) - leader, width / 2.0),
            height: tallest.min(width / width_in_ems(text)),
            text: text.clone(),
            upright: true,
        };
        let mut guides = guides(&job.fabric, marker.length);
        guides.iter_mut().flat_map(|(_, line)| &mut line.points).for_each(|at| *at = *at * mm);
        Self {
            style,
            header: lines.join(". "),
            leader,
            header_labels: lines.iter().enumerate().map(label).collect(),
            guides,
            length: marker.length * mm,
            width,
            pieces: marker.placements.par_iter().map(|placement| DrawnPiece::placed(job, placement)).collect(),
        }
    }

    /// The cut line's thickness. It thins out on a marker too small for ordinary pens.
    pub fn pen(&self) -> f64 {
        (self.width / 1000.0).min(0.5)
    }
}

impl<'a> DrawnPiece<'a> {
    /// The copy as it is cut: halved on a fold, and enlarged for shrinkage.
    pub fn placed(job: &'a Job, placement: &Placement) -> Self {
        let piece = job.piece(placement.copy.piece);
        let mut cut = job.as_cut_or_drawn(piece, placement.pose);
        let on_fold = job.is_on_fold(piece);
        if on_fold {
            // Its fold line is the fabric's edge.
            cut.to_mut().marks.fold = None;
        }
        Self { on_fold, ..Self::of_form(piece, &cut, placement.pose, label_text(job, placement), job.unit) }
    }

    /// The piece, whose lengths are in `unit`, moved by `pose` and given in millimetres.
    pub fn new(piece: &'a Piece, pose: Pose, text: String, unit: Unit) -> Self {
        Self::of_form(piece, piece, pose, text, unit)
    }

    /// `form` gives the lines, and `piece` the name.
    fn of_form(piece: &'a Piece, form: &Piece, pose: Pose, text: String, unit: Unit) -> Self {
        let mm = unit.in_mm();
        let place = |at: Point| pose.apply(at) * mm;
        let scaled = |points: Vec<Point>| -> Vec<Point> { points.into_iter().map(|at| at * mm).collect() };
        let lines =
            |lines: &[Vec<Point>]| -> Vec<_> { lines.iter().map(|line| scaled(pose.apply_all(line))).collect() };
        let marks = &form.marks;

        let outline = scaled(form.outline.posed(pose));
        let holes: Vec<_> = form.holes.iter().map(|hole| scaled(hole.posed(pose))).collect();
        let grain = marks.grain.map(|grain| [place(grain.from), place(grain.to)]);
        let mut inner_lines = lines(&marks.inner_lines);
        inner_lines.extend(marks.fold.map(|fold| vec![place(fold.from), place(fold.to)]));
        let drilled =
            |hole: &DrillHole| DrillHole { at: place(hole.at), diameter: hole.diameter.map(|size| size * mm) };
        Self {
            piece,
            on_fold: false,
            label: Label::fitted(text, &outline, &holes, grain),
            outline,
            holes,
            cut_outs: lines(&marks.cut_outs),
            open_cuts: lines(&marks.open_cuts),
            notches: marks.notches.iter().map(|notch| DrawnNotch::new(form, notch, pose, mm)).collect(),
            drill_holes: marks.drill_holes.iter().map(drilled).collect(),
            grain_arrow: grain.map(|[from, to]| arrow(from, to)),
            inner_lines,
            sew_lines: lines(&marks.sew_lines),
        }
    }
}

/// The piece's name and size; its bundle if several garments are ordered; its hand if it has a mirrored mate.
pub(crate) fn label_text(job: &Job, placement: &Placement) -> String {
    let piece = job.piece(placement.copy.piece);
    let mut text = piece.title();
    if job.order.lines.iter().map(|line| u64::from(line.garments)).sum::<u64>() > 1 {
        text += &format!(" #{}", u64::from(job.bundle_of(placement.copy)) + 1);
    }
    if job.is_on_fold(piece) {
        text += " (fold)";
    } else if piece.quantity().mirrored > 0 {
        // The hand is the one that is cut, which a flip changes.
        text += if job.fabric.folded {
            " (L+R)"
        } else if placement.pose.reflected {
            " (L)"
        } else {
            " (R)"
        };
    }
    // No format can hold a control character inside a line of text.
    text.replace(char::is_control, " ")
}

/// The radius in millimetres at which a hole of a [`DrawnPiece`] is drawn.
pub(crate) fn drill_radius(hole: &DrillHole) -> f64 {
    hole.diameter.unwrap_or(DEFAULT_DRILL_MM) / 2.0
}

fn arrow(from: Point, to: Point) -> [Point; 5] {
    let back = (from - to) * (GRAIN_ARROW_HEAD_MM / norm(from - to)).min(0.2);
    let across = point(-back.y, back.x) * 0.35;
    [from, to, to + back + across, to, to + back - across]
}
