//! What a marker looks like, in no format. Every export, and the window, draws from this.

use rayon::prelude::*;

use super::Machine;
use super::guides::{guides, match_point_mark, match_points, ruling, sheet_guides, splice_marks};
use super::headline::{headline, sheet_headline, warning_lines};
pub(crate) use super::label::Label;
use super::label::width_in_ems;
use super::layers::{Layer, Line};
use super::notch::DrawnNotch;
use crate::geometry::{Bounds, Point, Pose, norm, point};
use crate::model::{Breach, DrillHole, Job, Marker, Piece, Placement, Repeat, Unit, UsedSheet, trimmed};

const TALLEST_HEADER_MM: f64 = 20.0;
const TALLEST_PROJECTED_LABEL_MM: f64 = 50.0;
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
    /// Whether the cloth fills that length and width.
    pub is_rectangle: bool,
    /// The cut line's thickness. It thins out on a marker too small for ordinary pens.
    pub pen: f64,
    pub pieces: Vec<DrawnPiece<'a>>,
}

/// One copy with its marks. Rings do not repeat their first point.
pub(crate) struct DrawnPiece<'a> {
    pub piece: &'a Piece,
    /// If it is a half, the y of the fabric's fold that it lies against.
    pub fold: Option<f64>,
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
    /// The whole marker, which must be of this job. `breach` is why it is not valid, if it is not.
    pub fn new(job: &'a Job, marker: &Marker, breach: Option<&Breach>) -> Self {
        let used = marker.used_sheets(job);
        let guides = match job.fabric.is_in_sheets() {
            true => used.iter().flat_map(|it| sheet_guides(&job.fabric, &it.as_taken(job))).collect(),
            false => guides(&job.fabric, marker.length),
        };
        let length = used.last().map_or(marker.length, |last| last.as_taken(job).bounds.max.x);
        let cloth = Bounds::of([Point::zero(), point(length, job.fabric.marker_width())]);
        let lines = Vec::from_iter(warning_lines(job, marker, breach).into_iter().chain([headline(job, marker)]));
        Self { is_rectangle: used.is_empty(), ..Self::of_cloth(job, cloth, guides, &marker.placements, &lines) }
    }

    /// One for each sheet that is cut into, from the lower left corner of its box; else the whole marker.
    pub fn of_each_sheet(job: &'a Job, marker: &Marker, breach: Option<&Breach>) -> Vec<Self> {
        let (used, warnings) = (marker.used_sheets(job), warning_lines(job, marker, breach));
        if used.is_empty() {
            return vec![Self::new(job, marker, breach)];
        }
        let of_sheet = |(index, it): (usize, &UsedSheet)| {
            let (sheet, lines) =
                (it.as_taken(job), [&warnings[..], &[sheet_headline(job, it, index, used.len())]].concat());
            let drawing = Self::of_cloth(job, sheet.bounds, sheet_guides(&job.fabric, &sheet), &it.placements, &lines);
            Self { is_rectangle: sheet.is_rectangle, ..drawing }
        };
        used.iter().enumerate().map(of_sheet).collect()
    }

    /// The box of the cloth, its guides and the placements are in the marker's coordinates.
    fn of_cloth(
        job: &'a Job,
        cloth: Bounds,
        mut guides: Vec<(Layer, Line)>,
        placements: &[Placement],
        lines: &[String],
    ) -> Self {
        let (mm, size) = (job.unit.in_mm(), cloth.size());
        let lines: Vec<String> = lines.iter().map(|line| line.replace(char::is_control, " ")).collect();
        let (leader, header_labels) = header(&lines, size.y * mm);
        guides.iter_mut().flat_map(|(_, line)| &mut line.points).for_each(|at| *at = *at - cloth.min);
        let moved = placements.iter().map(|placed| Placement { pose: placed.pose.shifted(-cloth.min), ..*placed });
        let marker = Marker::new(moved.collect(), size.x);
        let splices = marker.splices(job).into_iter().flat_map(|splice| splice_marks(splice, job));
        guides.extend(splices.map(|line| (Layer::Splices, line)));
        let points = marker.placements.iter().flat_map(|placed| match_points(job, placed));
        guides.extend(points.flat_map(|at| match_point_mark(at, job.unit)).map(|line| (Layer::MatchPoints, line)));
        guides.iter_mut().flat_map(|(_, line)| &mut line.points).for_each(|at| *at = *at * mm);
        Self {
            style: super::summary::style(job),
            header: lines.join(". "),
            leader,
            header_labels,
            guides,
            length: size.x * mm,
            width: size.y * mm,
            is_rectangle: true,
            pen: (size.y * mm / 1000.0).min(0.5),
            pieces: marker.placements.par_iter().map(|placement| DrawnPiece::placed(job, placement)).collect(),
        }
    }

    /// With thick lines, large labels, and a grid by which to check the projector's scale on the table.
    pub(super) fn for_projector(mut self, machine: &Machine) -> Self {
        let grid = Some(Repeat { period: machine.projector_grid_mm, offset: 0.0 });
        self.guides.extend(ruling([grid; 2], point(self.length, self.width)).map(|line| (Layer::Grid, line)));
        let mut lines = Vec::from_iter(self.header_labels.iter().map(|label| label.text.clone()));
        let [mm, inches] = [1.0, Unit::Inch.in_mm()].map(|unit| trimmed(machine.projector_grid_mm / unit, 2));
        lines.push(format!("The grid's squares are {mm} mm ({inches} in)"));
        (self.leader, self.header_labels) = header(&lines, self.width);
        self.pieces.par_iter_mut().for_each(|piece| {
            let (text, grain) = (piece.label.text.clone(), piece.grain_arrow.map(|[from, to, ..]| [from, to]));
            piece.label = Label::fitted_up_to(TALLEST_PROJECTED_LABEL_MM, text, &piece.outline, &piece.holes, grain);
        });
        Self { pen: machine.projector_line_mm, ..self }
    }
}

/// The length of the strip before the marker, and the lines across it.
fn header(lines: &[String], width: f64) -> (f64, Vec<Label>) {
    let tallest = TALLEST_HEADER_MM.min(width / 25.0);
    let leader = tallest * (1.5 * lines.len() as f64 + 0.5);
    let label = |(index, text): (usize, &String)| Label {
        centre: point(tallest * (1.5 * index as f64 + 1.0) - leader, width / 2.0),
        height: tallest.min(width / width_in_ems(text)),
        text: text.clone(),
        upright: true,
    };
    (leader, lines.iter().enumerate().map(label).collect())
}

impl<'a> DrawnPiece<'a> {
    /// The copy as it is cut: halved on a fold, and enlarged for shrinkage.
    pub fn placed(job: &'a Job, placement: &Placement) -> Self {
        let piece = job.piece(placement.copy.piece);
        let mut cut = job.as_cut_or_drawn(piece, placement.pose);
        let fold = job.fold_of(placement).map(|y| y * job.unit.in_mm());
        if fold.is_some() {
            // Its fold line is the fabric's edge.
            cut.to_mut().marks.fold = None;
        }
        Self { fold, ..Self::of_form(piece, &cut, placement.pose, label_text(job, placement), job.unit) }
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
            fold: None,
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
        text += if job.fabric.spreading.gives_both_hands() {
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
