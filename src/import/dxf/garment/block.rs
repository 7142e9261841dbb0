//! One block of a garment file, sorted by the meanings of its layers.

use std::collections::BTreeMap;

use geo::AffineTransform;

use super::{boundary, layer};
use crate::geometry::{Point, cross, norm, point};
use crate::import::draft::{Draft, lost};
use crate::import::dxf::expand::{Expander, Figure, Item, vector};
use crate::import::linework::{Stroke, join};
use crate::import::loaded::skip;
use crate::import::{lines, notches};
use crate::model::{DrillHole, Error, ErrorKind, ImportOptions, LostPiece, Notch, NotchKind, Segment};

type Lines = Vec<Vec<Point>>;

#[derive(Clone, Debug, Default)]
pub(super) struct PieceBlock {
    /// Its inner lines include those that are not to be mirrored.
    pub draft: Draft,
    /// The lines of the cut layer as drawn, by which sizes are matched.
    pub runs: Lines,
    /// Indices of the inner lines marked `NM`.
    pub unmirrored: Vec<usize>,
    /// The grade rule numbers, with their points and layers.
    pub rules: Vec<(Point, u32, u32)>,
    /// The points that the file marks as lying on a smooth curve.
    curve_points: Vec<Point>,
    /// Where a grade rule's unit steps along x and y lead.
    pub grade_axes: [Point; 2],
}

impl PieceBlock {
    /// `None` for a block whose piece is lost, which the expander is told of.
    pub fn read(
        name: &str,
        items: Vec<Item>,
        mm_from_drawn: &AffineTransform,
        options: &ImportOptions,
        expander: &mut Expander,
    ) -> Result<Option<Self>, Error> {
        let mut block = Self::default();
        let mut by_layer = block.sort(items, expander);
        let draft = &mut block.draft;
        let label = &mut draft.label;
        label.size = label.size.take().or(label.sample_size.clone().filter(|size| !size.is_empty()));
        draft.name = label.name.clone().unwrap_or_else(|| name.to_owned());

        let mut take = |layer| by_layer.remove(&layer).unwrap_or_default();
        draft.marks.grain = lines::longest_edge(&take(layer::GRAIN));
        draft.marks.fold = lines::longest_edge(&take(layer::MIRROR));
        block.grade_axes = grade_axes(lines::longest_edge(&take(layer::GRADE_REFERENCE)), mm_from_drawn);
        block.runs = take(layer::CUT);
        let tolerance = options.join_tolerance();
        let copy = take(layer::FINE_CUT);
        let outline = match boundary::outline(&block.runs, &copy, draft.marks.fold, tolerance) {
            Ok(outline) => outline,
            Err(fault) => {
                expander.notices.lost.push(lost(&draft.name, &draft.label, &fault));
                block
                    .runs
                    .into_iter()
                    .for_each(|run| skip(&mut expander.skipped, "line of a piece with a gap", Some(run)));
                return Ok(None);
            }
        };
        draft.ring = outline.ring;
        draft.warnings.extend(outline.warning);
        if copy.is_empty() {
            draft.warnings.extend(boundary::coarseness(&draft.ring, &block.curve_points));
        }

        let marks = &mut draft.marks;
        marks.inner_lines = finer(take(layer::INNER), take(layer::FINE_INNER));
        marks.sew_lines = finer(take(layer::SEW), take(layer::FINE_SEW));
        marks.sew_lines.extend(take(layer::DEFAULT));
        let cut_outs = finer(take(layer::CUT_OUT), take(layer::FINE_CUT_OUT));
        let (rings, slits) =
            join(cut_outs.into_iter().map(|points| Stroke { points, origin: () }).collect(), tolerance);
        marks.cut_outs = rings.into_iter().map(|ring| ring.points).collect();
        marks.open_cuts = slits.into_iter().map(|slit| slit.points).collect();
        marks.drill_holes.extend(take(layer::DRILL_HOLE).iter().map(|symbol| notches::drilled(symbol)));
        let drawn_notches: Lines = layer::NOTCHES.into_iter().flat_map(&mut take).collect();
        expander.budget.compare(2 * (drawn_notches.len() + outline.others.len()) * draft.ring.len())?;
        marks.notches.extend(drawn_notches.iter().map(|line| notches::drawn(line, &draft.ring)));
        take(layer::ANNOTATION).into_iter().for_each(|line| skip(&mut expander.skipped, "annotation line", Some(line)));
        marks.inner_lines.extend(by_layer.into_values().flatten());

        for line in outline.others {
            if boundary::is_second_outline(&line, &draft.ring) {
                let cause = format!("its block holds a second outline, at {}", lines::place(line[0]));
                let fault = ErrorKind::BadInput.error(cause, "Give each piece a block of its own");
                let second = LostPiece::new(&format!("{} (second outline)", draft.name), &fault);
                expander.notices.lost.push(LostPiece { size: draft.label.size.clone(), ..second });
                skip(&mut expander.skipped, "second outline in a block", Some(line));
            } else {
                marks.inner_lines.push(line);
            }
        }
        Ok(Some(block))
    }

    /// Takes the text and the points, and returns the lines by layer.
    fn sort(&mut self, items: Vec<Item>, expander: &mut Expander) -> BTreeMap<u32, Lines> {
        let mut by_layer: BTreeMap<u32, Lines> = BTreeMap::new();
        for Item { layer, figure } in items {
            let layer = layer.parse().unwrap_or(u32::MAX);
            let marks = &mut self.draft.marks;
            match figure {
                Figure::Line(points) => by_layer.entry(layer).or_default().push(points),
                Figure::Dot { at, depth, width, direction_deg } => match layer {
                    _ if layer::NOTCHES.contains(&layer) => {
                        let kind = notch_kind(layer, width);
                        marks.notches.push(Notch { at, kind, depth, width: width.map(f64::abs), direction_deg });
                    }
                    layer::DRILL_HOLE => marks.drill_holes.push(DrillHole { at, diameter: depth }),
                    layer::CURVE_POINTS => self.curve_points.push(at),
                    layer::CUT | layer::CORNERS => {}
                    _ => skip(&mut expander.skipped, "POINT", None),
                },
                Figure::Text { at, text } => match text.strip_prefix('#').and_then(rule_number) {
                    Some(rule) => self.rules.push((at, layer, rule)),
                    // It follows the line that it marks.
                    None if text.eq_ignore_ascii_case("NM") => {
                        let inner = by_layer.get(&layer::INNER).filter(|_| layer == layer::INNER);
                        self.unmirrored.extend(inner.and_then(|lines| lines.len().checked_sub(1)));
                    }
                    None => text.lines().for_each(|line| self.draft.label.read(line)),
                },
            }
        }
        by_layer
    }

    /// Where the file names no sample size, the size that states a quantity is it.
    pub fn size_if_sample(&self) -> Option<String> {
        let label = &self.draft.label;
        label.size.clone().filter(|_| label.quantity.is_some() || label.sample_size.is_some())
    }

    /// Sets the lines that are not mirrored apart.
    pub fn split_lines(&self, mut draft: Draft) -> Draft {
        for (index, line) in std::mem::take(&mut draft.marks.inner_lines).into_iter().enumerate() {
            let stays = self.unmirrored.binary_search(&index).is_ok();
            if stays { &mut draft.unmirrored_lines } else { &mut draft.marks.inner_lines }.push(line);
        }
        draft
    }
}

fn notch_kind(layer: u32, width: Option<f64>) -> NotchKind {
    match (layer, width) {
        (layer::T_NOTCH, _) => NotchKind::T,
        (layer::CASTLE_NOTCH, _) => NotchKind::Castle,
        (layer::CHECK_NOTCH, Some(..0.0)) => NotchKind::CheckRight,
        (layer::CHECK_NOTCH, _) => NotchKind::CheckLeft,
        (layer::U_NOTCH, _) => NotchKind::U,
        (_, Some(_)) => NotchKind::V,
        (_, None) => NotchKind::Slit,
    }
}

/// `# 12`, or `# 12, 3` with the number of a line to grade along.
fn rule_number(text: &str) -> Option<u32> {
    text.split(',').next()?.trim().parse().ok()
}

fn finer(own: Lines, copies: Lines) -> Lines {
    let points = |lines: &Lines| lines.iter().map(Vec::len).sum::<usize>();
    if own.is_empty() || copies.len() == own.len() && points(&copies) > points(&own) { copies } else { own }
}

/// Rules count along the grade reference line, or without one along the block's x axis.
fn grade_axes(reference: Option<Segment>, mm_from_drawn: &AffineTransform) -> [Point; 2] {
    let [x_axis, y_axis] = [point(1.0, 0.0), point(0.0, 1.0)].map(|axis| vector(mm_from_drawn, axis));
    let Some(along) = reference.map(|line| line.to - line.from) else { return [x_axis, y_axis] };
    let along = along * (norm(x_axis) / norm(along));
    [along, point(-along.y, along.x) * cross(x_axis, y_axis).signum()]
}
