//! Takes one correction on one piece.

use std::sync::Arc;

use super::allowance::{outward, widened};
use super::edges::{edge_at, nearest_segment, segments_at};
use crate::geometry::{Outline, OutlineError, Point, Pose, cross, dot, nearest_on_segment, norm, point, ring_edges};
use crate::import::unfold_at;
use crate::model::{
    Allowance, Correction, Error, ErrorKind, Notch, Piece, Segment, Unit, WarningKind, length_within, printable, within,
};

const WIDEST_ALLOWANCE_MM: f64 = 500.0;
/// A notch this near the outline is on it, and two this near each other are one.
const SAME_PLACE_MM: f64 = 1.0;

/// The piece, whose lengths are in `unit`, with this further step taken and noted.
pub(super) fn corrected(piece: &Piece, step: &Correction, unit: Unit) -> Result<Piece, Error> {
    let mut corrections = piece.corrections.clone();
    corrections.as_read.get_or_insert_with(|| {
        let (id, style, file, corrections) = Default::default();
        Arc::new(Piece { id, style, file, corrections, ..piece.clone() })
    });
    step.append_to(&mut corrections.steps);
    // Mapping gives it an outline of its own, by which the window knows to draw it anew.
    let mut piece = piece.mapped(|at| at).map_err(|fault| refusal(piece, fault))?;
    take(&mut piece, step, Unit::Mm.convert(1.0, unit))?;
    Ok(Piece { corrections, ..piece })
}

/// The piece with these steps taken, and why any of them could not be.
pub(in crate::project) fn replayed<'a>(
    as_read: &Piece,
    steps: impl IntoIterator<Item = &'a Correction>,
    unit: Unit,
) -> (Piece, Vec<Error>) {
    let (mut piece, mut faults) = (as_read.clone(), Vec::new());
    for step in steps {
        match corrected(&piece, step, unit) {
            Ok(next) => piece = next,
            Err(fault) => faults.push(fault),
        }
    }
    (piece, faults)
}

/// `mm` is a millimetre in the piece's unit.
fn take(piece: &mut Piece, step: &Correction, mm: f64) -> Result<(), Error> {
    match step {
        Correction::Name(name) if printable(name).is_empty() => {
            return Err(piece.error(ErrorKind::BadValue, "it would have no name", "Type one"));
        }
        Correction::Name(name) => piece.name = printable(name),
        Correction::Size(size) => piece.size = size.as_deref().map(printable).filter(|size| !size.is_empty()),
        Correction::Grain(degrees) => {
            within("grain's angle", *degrees, -360.0..=360.0).map_err(|error| piece.blamed_for(error))?;
            set_grain(piece, Pose::turned(false, *degrees).apply(point(1.0, 0.0)));
        }
        Correction::GrainAlong(place) => {
            let edge = edge_at(piece.outline.points(), piece.point_in_box(*place));
            let chord = edge[edge.len() - 1] - edge[0];
            if norm(chord) < mm {
                return Err(piece.error(ErrorKind::BadValue, "it has no edge between two corners", "Give an angle"));
            }
            // Edges run round the piece, but the grains of two opposite ones should agree.
            let is_backward = if chord.y.abs() > chord.x.abs() { chord.y < 0.0 } else { chord.x < 0.0 };
            set_grain(piece, chord / norm(chord) * if is_backward { -1.0 } else { 1.0 });
        }
        Correction::Unfold(place) => unfold(piece, *place)?,
        Correction::NoFold => {
            (piece.fold_missing, piece.marks.fold) = (false, None);
            piece.warnings.retain(|warning| warning.kind != WarningKind::FoldNotDrawn);
        }
        Correction::Allowance(allowance) => add_allowance(piece, *allowance, mm)?,
        Correction::AddNotch(place) => {
            let at = nearest_segment(piece.outline.points(), piece.point_in_box(*place)).1;
            for at in on_both_halves(piece, at) {
                if piece.marks.notches.iter().all(|notch| norm(notch.at - at) > SAME_PLACE_MM * mm) {
                    piece.marks.notches.push(Notch::new(at));
                }
            }
        }
        Correction::RemoveNotch(place) => {
            let (target, places) = (piece.point_in_box(*place), piece.marks.notches.iter().map(|notch| notch.at));
            let nearest = places.min_by(|&a, &b| norm(a - target).total_cmp(&norm(b - target)));
            for at in nearest.map(|at| on_both_halves(piece, at)).unwrap_or_default() {
                piece.marks.notches.retain(|notch| norm(notch.at - at) > SAME_PLACE_MM * mm);
            }
        }
        Correction::Mirror => {
            let (centre, along) = (piece.outline.bounds().centre(), piece.grain_deg().unwrap_or(0.0));
            let mirror = mirror_in(centre, along);
            *piece = piece.mapped(|at| mirror.apply(at)).map_err(|fault| refusal(piece, fault))?;
            for direction in piece.marks.notches.iter_mut().flat_map(|notch| &mut notch.direction_deg) {
                *direction = (2.0 * along - *direction).rem_euclid(360.0);
            }
            piece.marks.notches.iter_mut().for_each(|notch| notch.kind = notch.kind.mirrored());
            piece.json_id = None;
        }
    }
    Ok(())
}

fn unfold(piece: &mut Piece, place: Point) -> Result<(), Error> {
    /// As a share of the piece's diagonal.
    const FARTHEST_FROM_FOLD: f64 = 0.02;
    let is_all_round = |step: &Correction| matches!(step, Correction::Allowance(Allowance { edge: None, .. }));
    if piece.corrections.steps.iter().any(is_all_round) {
        let remedy = "Take the allowance back, unfold it, and add the allowance again";
        return Err(piece.error(ErrorKind::BadValue, "its fold has been given seam allowance", remedy));
    }
    let (whole, named) =
        (unfold_at(piece, place)?, nearest_segment(piece.outline.points(), piece.point_in_box(place)).1);
    let reach = FARTHEST_FROM_FOLD * norm(piece.outline.bounds().size());
    if whole.marks.fold.is_none_or(|fold| norm(nearest_on_segment(named, fold.from, fold.to) - named) > reach) {
        let remedy = "Choose a straight edge that has the whole piece on one side";
        return Err(piece.error(ErrorKind::BadValue, "cloth cannot be folded on that edge", remedy));
    }
    *piece = whole;
    Ok(())
}

fn refusal(piece: &Piece, fault: OutlineError) -> Error {
    piece.error(ErrorKind::BadValue, fault, "Try another width or edge")
}

fn mirror_in(through: Point, direction_deg: f64) -> Pose {
    let flip = Pose::turned(true, 2.0 * direction_deg);
    flip.shifted(through - flip.apply(through))
}

/// A piece with a fold line must stay symmetric, since a folded lay cuts both halves at once.
fn on_both_halves(piece: &Piece, at: Point) -> Vec<Point> {
    let image = piece.marks.fold.map(|fold| mirror_in(fold.from, fold.direction_deg()).apply(at));
    std::iter::once(at).chain(image).collect()
}

/// Draws the grain line on the longest stretch of cloth that a line through the middle crosses.
fn set_grain(piece: &mut Piece, along: Point) {
    let centre = piece.outline.bounds().centre();
    let crossing = |(from, to): (Point, Point)| {
        let (before, after) = (cross(along, from - centre), cross(along, to - centre));
        ((before > 0.0) != (after > 0.0)).then(|| dot(from + (to - from) * (before / (before - after)) - centre, along))
    };
    let mut offsets: Vec<f64> = ring_edges(piece.outline.points()).filter_map(crossing).collect();
    offsets.sort_by(f64::total_cmp);
    let longest = offsets.as_chunks().0.iter().copied().max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
    let reach = piece.outline.area().sqrt() / 4.0;
    let [from, to] = longest.filter(|[from, to]| to > from).unwrap_or([-reach, reach]);
    let margin = (to - from) / 5.0;
    piece.marks.grain = Some(Segment { from: centre + along * (from + margin), to: centre + along * (to - margin) });
}

fn add_allowance(piece: &mut Piece, Allowance { width_mm, edge }: Allowance, mm: f64) -> Result<(), Error> {
    length_within("seam allowance", width_mm, 0.01..=WIDEST_ALLOWANCE_MM, Unit::Mm)
        .map_err(|error| piece.blamed_for(error))?;
    if piece.fold_missing {
        let cause = "it is still a half, and its fold must get no seam allowance";
        return Err(piece.error(ErrorKind::BadValue, cause, "Pick its fold first"));
    }
    let (ring, width) = (piece.outline.points().to_vec(), width_mm * mm);
    let mut is_widened = vec![edge.is_none(); ring.len()];
    for at in edge.map(|place| on_both_halves(piece, piece.point_in_box(place))).unwrap_or_default() {
        for segment in segments_at(&ring, at) {
            is_widened[segment] = true;
        }
    }
    piece.outline = Outline::new(widened(&ring, &is_widened, width)).map_err(|fault| refusal(piece, fault))?;
    for notch in &mut piece.marks.notches {
        let (segment, foot) = nearest_segment(&ring, notch.at);
        if is_widened[segment] && norm(foot - notch.at) <= SAME_PLACE_MM * mm {
            notch.at = nearest_segment(piece.outline.points(), foot + outward(&ring, segment) * width).1;
        }
    }
    if piece.marks.sew_lines.is_empty() {
        piece.marks.sew_lines.push(ring.iter().chain(ring.first()).copied().collect());
    }
    piece.json_id = None;
    Ok(())
}
