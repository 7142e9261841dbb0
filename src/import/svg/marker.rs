//! A marker that Incertum wrote, back as the pieces that it was made of.

use std::collections::{BTreeMap, HashMap};

use roxmltree::Node;

use super::figures::Figure;
use crate::geometry::{Point, Pose, norm, signed_area};
use crate::import::draft::{self, Draft};
use crate::import::label::Count;
use crate::import::limits::Budget;
use crate::import::linework::Sketch;
use crate::import::loaded::skip;
use crate::import::text::words;
use crate::import::{Loaded, lines, shapes};
use crate::model::{Error, ImportOptions, Notch, Quantity, Segment, WarningKind};

/// Copies of one piece agree to this, after rounding and single precision.
const SAME_SHAPE_MM: f64 = 0.05;

/// A file that was edited so that an outline was copied, split or added is read like any other drawing.
pub(super) fn is_ours(root: Node, figures: &[Figure]) -> bool {
    let mut seen = std::collections::HashSet::new();
    let is_whole = |figure: &Figure| {
        let is_closed = |line: &Vec<Point>| line.len() > 3 && line.first() == line.last();
        copy(figure).is_some_and(|copy| seen.insert(copy))
            && !figure.lines.is_empty()
            && figure.lines.iter().skip(is_on_fold(figure.element).into()).all(is_closed)
    };
    root.attribute("data-generator") == Some("incertum") && figures.iter().filter(|it| layer(it) == "cut").all(is_whole)
}

fn layer<'a>(figure: &Figure<'a, '_>) -> &'a str {
    let group = figure.element.ancestors().find(|ancestor| super::element::is_layer(*ancestor));
    group.and_then(|group| group.attribute("id")).unwrap_or_default()
}

/// Such a piece is a half, whose outline is left open along the fold.
fn is_on_fold(element: Node) -> bool {
    element.has_attribute("data-on-fold")
}

fn copy(figure: &Figure) -> Option<usize> {
    figure.element.attribute("data-copy")?.parse().ok()
}

pub(super) fn read(
    figures: Vec<Figure>,
    mut sketch: Sketch,
    options: &ImportOptions,
    budget: &Budget,
) -> Result<Loaded, Error> {
    let (mut copies, mut width, mut added): (BTreeMap<usize, Draft>, _, _) = (BTreeMap::new(), None, 0);
    for figure in figures {
        match (layer(&figure), copy(&figure)) {
            ("fabric", _) => width = width.or(figure.lines.first().map(|line| lines::bounds(line).size().y)),
            ("repeat" | "margins" | "flaws", None) => {}
            _ if super::element::is(figure.element, "text") => {}
            (layer, Some(copy)) => add(copies.entry(copy).or_default(), layer, figure),
            (_, None) => {
                added += 1;
                figure.lines.into_iter().for_each(|line| skip(&mut sketch.skipped, "line of no piece", Some(line)));
            }
        }
    }
    if added > 0 {
        let text = format!(
            "shapes that belong to none of the marker's pieces were skipped ({added}); move pieces to the layer Cut lines"
        );
        sketch.notices.warnings.push(WarningKind::Skipped.warning(text));
    }
    let drafts = merged(copies.into_values().filter(|copy| !copy.ring.is_empty()), budget)?;
    let mut reading = draft::reading(drafts, None, sketch.notices, options, budget)?;
    match width {
        Some(width) => shapes::order_as_laid(&mut reading, width),
        None => reading.order_every_size(),
    }
    Ok(Loaded { skipped: sketch.skipped, ..reading.into() })
}

fn add(draft: &mut Draft, layer: &str, Figure { element, mut lines, .. }: Figure) {
    let rings = |lines: Vec<Vec<Point>>| {
        lines.into_iter().map(|mut line| {
            line.pop();
            line
        })
    };
    let marks = &mut draft.marks;
    match layer {
        "cut" => {
            let fact = |name| element.attribute(name).and_then(words);
            draft.name = fact("data-name").unwrap_or_else(|| "piece".to_owned());
            (draft.label.size, draft.label.material) = (fact("data-size"), fact("data-material"));
            if let Some(half) = lines.first_mut().filter(|_| is_on_fold(element)) {
                marks.fold = Some(Segment { from: half[half.len() - 1], to: half[0] });
                half.push(half[0]);
            }
            let mut rings = rings(lines);
            draft.ring = rings.next().unwrap_or_default();
            draft.holes = rings.collect();
        }
        "cut-outs" => marks.cut_outs.extend(rings(lines)),
        "notches" => marks.notches.extend(lines.iter().map(|slit| {
            let along = slit[1] - slit[0];
            Notch { at: slit[0], depth: Some(norm(along)), direction_deg: Some(along.y.atan2(along.x).to_degrees()) }
        })),
        "drill-holes" => marks.drill_holes.extend(lines.iter().map(|circle| lines::bounds(circle).centre())),
        "sew-lines" => marks.sew_lines.extend(lines),
        "grain" => marks.grain = lines.first().map(|arrow| Segment { from: arrow[0], to: arrow[1] }),
        _ => marks.inner_lines.extend(lines),
    }
}

/// One draft for the copies of each piece, with their number as its quantity.
fn merged(copies: impl Iterator<Item = Draft>, budget: &Budget) -> Result<Vec<Draft>, Error> {
    let (mut pieces, mut by_title): (Vec<(Draft, Quantity)>, HashMap<_, Vec<usize>>) = (Vec::new(), HashMap::new());
    for copy in copies {
        let key = (copy.name.clone(), copy.label.size.clone(), copy.label.material.clone(), copy.ring.len());
        let namesakes = by_title.entry(key).or_default();
        budget.compare(4 * namesakes.len() * copy.ring.len())?;
        // A mirrored copy is written backwards, to keep it counter-clockwise.
        let image: Vec<Point> = copy.ring.iter().rev().map(|&at| Pose::turned(true, 0.0).apply(at)).collect();
        let twin = |ring: &[Point]| namesakes.iter().copied().find(|&index| is_congruent(&pieces[index].0.ring, ring));
        match (twin(&copy.ring), twin(&image)) {
            (Some(index), _) => pieces[index].1.as_drawn += 1,
            (None, Some(index)) => pieces[index].1.mirrored += 1,
            (None, None) => {
                namesakes.push(pieces.len());
                pieces.push((copy, Quantity::plain(1)));
            }
        }
    }
    let counted = |(mut draft, quantity): (Draft, Quantity)| {
        draft.label.cut = Some(Count::Handed(quantity));
        draft
    };
    Ok(pieces.into_iter().map(counted).collect())
}

/// Whether the rings are the same corner for corner, but for a turn and a shift.
fn is_congruent(first: &[Point], second: &[Point]) -> bool {
    let agree = |anchor: usize| {
        let differs =
            |(&a, &b): (&Point, &Point)| (norm(a - first[anchor]) - norm(b - second[anchor])).abs() > SAME_SHAPE_MM;
        !first.iter().zip(second).any(differs)
    };
    signed_area(first) * signed_area(second) > 0.0 && (0..3).all(|third| agree(third * first.len() / 3))
}
