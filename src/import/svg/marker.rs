//! A marker that Incertum wrote, back as its pieces and as that marker.

use std::collections::BTreeMap;

use roxmltree::Node;

use super::figures::Figure;
use crate::geometry::{Bounds, Point, point};
use crate::import::draft::Draft;
use crate::import::finished::{self, Cloth, FINE_ROUNDING_MM};
use crate::import::limits::Budget;
use crate::import::linework::Sketch;
use crate::import::loaded::skip;
use crate::import::text::words;
use crate::import::{Loaded, lines};
use crate::model::{Error, ImportOptions, WarningKind};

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
    page_mm: Option<Point>,
    options: &ImportOptions,
    budget: &Budget,
) -> Result<Loaded, Error> {
    let (mut copies, mut frame, mut added): (BTreeMap<usize, Draft>, _, _) = (BTreeMap::new(), None, 0);
    for figure in figures {
        match (layer(&figure), copy(&figure)) {
            ("fabric", _) => frame = frame.or(figure.lines.first().map(|line| lines::bounds(line))),
            (layer, None) if finished::is_guide_layer(layer) => {}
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
    let drafts: Vec<Draft> = copies.into_values().filter(|copy| !copy.ring.is_empty()).collect();
    // A file for cutting has no frame, as its page is the marker.
    let extent = Bounds::of(drafts.iter().flat_map(|draft| draft.ring.iter().copied()));
    let page =
        page_mm.map(|size| Bounds { min: point(0.0, 0.0), max: size }).filter(|page| page.grown(1.0).encloses(extent));
    let cloth = frame.or(page).map_or(Cloth::covered(extent), Cloth::framed);
    let reading = finished::reading(drafts, cloth, FINE_ROUNDING_MM, sketch.notices, options, budget)?;
    Ok(Loaded { skipped: sketch.skipped, ..reading.into() })
}

fn add(draft: &mut Draft, layer: &str, Figure { element, lines, .. }: Figure) {
    if layer == "cut" {
        let fact = |name| element.attribute(name).and_then(words);
        draft.name = fact("data-name").unwrap_or_else(|| "piece".to_owned());
        (draft.label.size, draft.label.material) = (fact("data-size"), fact("data-material"));
    }
    finished::add_own_lines(draft, layer, lines);
}
