//! One block of a garment file, sorted by the meanings of its layers.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use geo::AffineTransform;

use super::unmirrored::Unmirrored;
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
    /// Its marks include those that are not to be mirrored.
    pub draft: Draft,
    /// The lines of the cut layer as drawn, by which sizes are matched.
    pub runs: Lines,
    pub unmirrored: Unmirrored,
    /// The lines marked `NM`, each by its layer and its index there.
    unmirrored_lines: BTreeSet<(u32, usize)>,
    pub rules: Vec<RuleNumber>,
    /// The points that the file marks as lying on a smooth curve.
    curve_points: Vec<Point>,
    /// Where a grade rule's unit steps along x and y lead.
    pub grade_axes: [Point; 2],
    /// The same for each alternate grade line, by its number.
    pub alternate_axes: BTreeMap<u32, [Point; 2]>,
    /// The numbers of the alternate grade lines, with their places.
    line_numbers: Vec<(Point, u32)>,
}

/// The text `# 12` on a point, or `# 12, 3` with the number of an alternate line to grade along.
#[derive(Clone, Copy, Debug)]
pub(super) struct RuleNumber {
    pub at: Point,
    pub layer: u32,
    pub rule: u32,
    pub along: Option<u32>,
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
        let references = by_layer.remove(&layer::GRADE_REFERENCE).unwrap_or_default();
        expander.budget.compare(references.len() * block.line_numbers.len())?;
        block.read_grade_lines(&references, mm_from_drawn);
        let draft = &mut block.draft;
        let label = &mut draft.label;
        label.size = label.size.take().or(label.sample_size.clone().filter(|size| !size.is_empty()));
        draft.name = label.name.clone().unwrap_or_else(|| name.to_owned());

        let mut take = |layer| by_layer.remove(&layer).unwrap_or_default();
        draft.marks.grain = lines::longest_edge(&take(layer::GRAIN));
        (draft.marks.fold, draft.second_fold) = mirror_lines(&take(layer::MIRROR));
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
        let (unmirrored, stays) =
            (&mut block.unmirrored, |layer, index| block.unmirrored_lines.contains(&(layer, index)));
        unmirrored.inner_lines = (0..marks.inner_lines.len()).filter(|&index| stays(layer::INNER, index)).collect();
        let cuts = finer(take(layer::CUT_OUT), take(layer::FINE_CUT_OUT));
        let marked = cuts.iter().enumerate().filter(|(index, _)| stays(layer::CUT_OUT, *index));
        let marked: HashSet<_> = marked.map(|(_, line)| lines::cell(line[line.len() / 2], 1e-3)).collect();
        let (rings, slits) = join(cuts.into_iter().map(|points| Stroke { points, origin: () }).collect(), tolerance);
        marks.cut_outs = rings.into_iter().map(|ring| ring.points).collect();
        marks.open_cuts = slits.into_iter().map(|slit| slit.points).collect();
        // Joining changes the lines, so one that was marked is known by a point of it.
        let is_marked = |line: &[Point]| line.iter().any(|&at| marked.contains(&lines::cell(at, 1e-3)));
        [unmirrored.cut_outs, unmirrored.open_cuts] = [&marks.cut_outs, &marks.open_cuts]
            .map(|cuts| (0..cuts.len()).filter(|&index| is_marked(&cuts[index])).collect());
        for (index, symbol) in take(layer::DRILL_HOLE).iter().enumerate() {
            unmirrored.drill_holes.extend(stays(layer::DRILL_HOLE, index).then_some(marks.drill_holes.len()));
            marks.drill_holes.push(notches::drilled(symbol));
        }
        expander.budget.compare(2 * outline.others.len() * draft.ring.len())?;
        for layer in layer::NOTCHES {
            for (index, line) in take(layer).iter().enumerate() {
                expander.budget.compare(2 * draft.ring.len())?;
                unmirrored.notches.extend(stays(layer, index).then_some(marks.notches.len()));
                let notch = notches::drawn(line, &draft.ring);
                let is_plain_line = notch.kind == NotchKind::Slit;
                marks.notches.push(if is_plain_line {
                    Notch { kind: notch_kind(layer, None), ..notch }
                } else {
                    notch
                });
            }
        }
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
        // The layer of the last line or point, and whether it was a line.
        let mut last = None;
        for Item { layer, figure } in items {
            let layer = layer.parse().unwrap_or(u32::MAX);
            let marks = &mut self.draft.marks;
            if !matches!(figure, Figure::Text { .. }) && ![layer::CORNERS, layer::CURVE_POINTS].contains(&layer) {
                last = Some((layer, matches!(figure, Figure::Line(_))));
            }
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
                Figure::Text { at, text } if let Some((rule, along)) = text.strip_prefix('#').and_then(rule_number) => {
                    self.rules.push(RuleNumber { at, layer, rule, along });
                }
                Figure::Text { at, text }
                    if layer == layer::GRADE_REFERENCE
                        && let Ok(number) = text.trim().parse() =>
                {
                    self.line_numbers.push((at, number));
                }
                // It follows what it marks, on the same layer.
                Figure::Text { text, .. } if text.eq_ignore_ascii_case("NM") => {
                    let follows_point = last == Some((layer, false));
                    let last_of = |count: usize| count.checked_sub(1);
                    match layer {
                        layer::DRILL_HOLE if follows_point => {
                            self.unmirrored.drill_holes.extend(last_of(marks.drill_holes.len()))
                        }
                        _ if follows_point && layer::NOTCHES.contains(&layer) => {
                            self.unmirrored.notches.extend(last_of(marks.notches.len()))
                        }
                        _ => self
                            .unmirrored_lines
                            .extend(last_of(by_layer.get(&layer).map_or(0, Vec::len)).map(|index| (layer, index))),
                    }
                }
                Figure::Text { text, .. } => text.lines().for_each(|line| self.draft.label.read(line)),
            }
        }
        by_layer
    }

    /// A line with a number at one end is an alternate. Of the others, the longest is the reference.
    fn read_grade_lines(&mut self, references: &[Vec<Point>], mm_from_drawn: &AffineTransform) {
        let mut unnumbered = references.to_vec();
        for &(at, number) in &self.line_numbers {
            let distance = |line: &Vec<Point>| norm(line[0] - at).min(norm(line[line.len() - 1] - at));
            // Of two that start at the number, the alternate is the later.
            let nearest = unnumbered.iter().enumerate().rev().min_by(|a, b| distance(a.1).total_cmp(&distance(b.1)));
            let Some((index, _)) = nearest else { break };
            let line = lines::longest_edge(&[unnumbered.remove(index)]);
            self.alternate_axes.insert(number, grade_axes(line, mm_from_drawn));
        }
        self.grade_axes = grade_axes(lines::longest_edge(&unnumbered), mm_from_drawn);
    }

    /// Where the file names no sample size, the size that states a quantity is it.
    pub fn size_if_sample(&self) -> Option<String> {
        let label = &self.draft.label;
        label.size.clone().filter(|_| label.quantity.is_some() || label.sample_size.is_some())
    }

    /// Sets the marks that are not mirrored apart, in this or another size of the block's draft.
    pub fn split_marks(&self, mut draft: Draft) -> Draft {
        draft.unmirrored = self.unmirrored.take_from(&mut draft.marks);
        draft
    }

    pub fn into_draft(mut self) -> Draft {
        let draft = std::mem::take(&mut self.draft);
        self.split_marks(draft)
    }
}

/// The longest mirror line, and the longest that does not lie along it.
fn mirror_lines(drawn: &[Vec<Point>]) -> (Option<Segment>, Option<Segment>) {
    const IN_LINE_MM: f64 = 2.0;
    let Some(first) = lines::longest_edge(drawn) else { return (None, None) };
    let along = first.to - first.from;
    let leaves = |at: Point| cross(along, at - first.from).abs() > IN_LINE_MM * norm(along);
    let others = drawn.iter().flat_map(|line| lines::edges(line)).filter(|&(from, to)| leaves(from) || leaves(to));
    (Some(first), lines::longest_edge(&others.map(|(from, to)| vec![from, to]).collect::<Vec<_>>()))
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

fn rule_number(text: &str) -> Option<(u32, Option<u32>)> {
    let mut numbers = text.split(',').map(|number| number.trim().parse().ok());
    Some((numbers.next()??, numbers.next().flatten()))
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
