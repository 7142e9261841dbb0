//! SVG. `usvg` resolves its styles, transforms and shapes; the source tells names, layers and labels.

mod element;
mod figures;
mod marker;
mod page;
mod prepare;

use std::collections::HashSet;
use std::rc::Rc;

use roxmltree::Node;

use super::limits::Budget;
use super::linework::{Meaning, Note, Origin, Sketch, Stroke};
use super::loaded::skip;
use super::scale::ScaleCheck;
use super::{Loaded, draft, lines};
use crate::geometry::{Point, norm, signed_area};
use crate::model::{Error, ImportOptions, Segment, WarningKind};
use element::Role;
use figures::Figure;
use page::Page;

pub(super) fn read(root: Node, options: &ImportOptions) -> Result<Loaded, Error> {
    let (page, budget) = (Page::of(root, options)?, Budget::default());
    let mut sketch = Sketch::default();
    let figures = figures::of(root, &page, &budget, &mut sketch)?;
    let (mut loaded, scale_check) = if marker::is_ours(root, &figures) {
        (marker::read(figures, sketch, page.size_mm, options, &budget)?, None)
    } else {
        pattern(figures, sketch, &page, options, &budget)?
    };
    page.scale.checked_by(scale_check).report(&mut loaded.reading.style);
    Ok(loaded)
}

fn pattern(
    figures: Vec<Figure>,
    mut sketch: Sketch,
    page: &Page,
    options: &ImportOptions,
    budget: &Budget,
) -> Result<(Loaded, Option<ScaleCheck>), Error> {
    let mut hidden_layers = HashSet::new();
    let has_other_shapes = figures.iter().filter(|figure| figure.lines.iter().any(|line| line.len() > 3)).count() > 1;
    for Figure { element, instance, lines, is_stroked } in figures {
        let (layer, hidden) = element::layer(instance.map_or(element, |it| it.placed_by));
        hidden_layers.extend(hidden.then(|| layer.clone()));
        let Some(first) = lines.first().filter(|line| !line.is_empty()) else { continue };
        let mut note = |at, meaning| sketch.notes.push(Note { at, layer: layer.clone(), meaning });
        let (from, to) = (first[0], first[first.len() - 1]);
        let may_be_backdrop = has_other_shapes && lines.len() == 1 && !(options.is_stock && is_stroked);
        match element::role(element) {
            Role::Text => {
                budget.draw(element.range().len() / 16)?;
                element::text_lines(element).for_each(|line| note(from, Meaning::Words(line.into())));
            }
            Role::Notch => note(from, Meaning::Notch),
            Role::Grain if let Some(grain) = lines::longest_edge(&lines) => note(middle(grain), Meaning::Grain(grain)),
            Role::Fold { with_grain } if let Some(beside) = lines::longest_edge(&lines) => {
                note(middle(beside), Meaning::Fold(Segment { from, to }));
                if with_grain {
                    note(middle(beside), Meaning::Grain(beside));
                }
            }
            Role::Line if let Some(arrow) = arrow(element, &lines) => note((from + to) / 2.0, arrow),
            Role::Decoration => skip(&mut sketch.skipped, "logo or scale box", None),
            _ if may_be_backdrop && is_backdrop(first, page) => {
                sketch
                    .notices
                    .warnings
                    .push(WarningKind::Noted.warning("a rectangle that fills the page was skipped, as its background"));
                skip(&mut sketch.skipped, "page background", lines.into_iter().next());
            }
            _ => {
                let parent = element.parent().map_or(0, |parent| parent.id().get_usize());
                // Clones are counted down from the top, where no element's number lies.
                let group = instance.map_or(parent, |it| usize::MAX - it.number);
                let is_whole = norm(to - from) <= options.join_tolerance();
                let name = instance
                    .and_then(|it| element::name(it.placed_by, is_whole))
                    .or_else(|| element::name(element, is_whole));
                let origin = Origin { layer, name: name.map(Rc::from), group, rank: sketch.strokes.len() };
                sketch.strokes.extend(lines.into_iter().map(|points| Stroke { points, origin: origin.clone() }));
            }
        }
    }
    let layers = sketch.choose_layers(&options.layers, |layer| hidden_layers.contains(layer))?;
    let drafts = sketch.drafts(options, budget)?;
    let reading = draft::reading(drafts, None, sketch.notices, options, budget)?;
    Ok((Loaded { reading, layers, skipped: sketch.skipped }, sketch.scale_check))
}

fn arrow(element: Node, lines: &[Vec<Point>]) -> Option<Meaning> {
    let [line] = lines else { return None };
    match (&line[..], element::arrow_heads(element)) {
        (&[from, to], [both_ends, true]) => Some(Meaning::Arrow { shaft: Segment { from, to }, both_ends }),
        (&[to, from], [true, false]) => Some(Meaning::Arrow { shaft: Segment { from, to }, both_ends: false }),
        _ => None,
    }
}

fn middle(segment: Segment) -> Point {
    (segment.from + segment.to) / 2.0
}

fn is_backdrop(line: &[Point], page: &Page) -> bool {
    let bounds = lines::bounds(line);
    let fills = |size: Point| {
        let reach = bounds.grown(0.01 * size.x.min(size.y));
        reach.min.x <= 0.0 && reach.min.y <= 0.0 && reach.max.x >= size.x && reach.max.y >= size.y
    };
    signed_area(line).abs() >= 0.999 * bounds.area() && page.size_mm.is_some_and(fills)
}
