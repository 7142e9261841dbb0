//! A DXF whose layers have no fixed meaning: every outermost closed line is a piece.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;

use super::document::Document;
use super::entity::Shape;
use super::expand::{Expander, Figure, Item, uniform};
use crate::geometry::{Point, ring_edges, signed_area};
use crate::import::draft::{self, Draft};
use crate::import::label::{Label, Sense, says};
use crate::import::limits::{self, Budget};
use crate::import::linework::{Meaning, Note, Origin, Sketch, Stroke};
use crate::import::loaded::skip;
use crate::import::scale::{Scale, ScaleCheck};
use crate::import::{Loaded, finished, lines, notches, plot};
use crate::model::{Error, ImportOptions, Segment, Unit, WarningKind};

pub(super) fn read(
    document: &Document,
    known: Option<Scale>,
    options: &ImportOptions,
) -> Result<(Loaded, Scale), Error> {
    let scale = known.unwrap_or_else(|| Scale::assumed(1.0, "mm"));
    match read_at(document, &scale, options)? {
        (_, _, Some(unit)) if scale.assumed && unit != Unit::Mm => {
            let scale = Scale::assumed(unit.in_mm(), &format!("{unit}, which agrees with its Area labels,"));
            let (loaded, square, _) = read_at(document, &scale, options)?;
            Ok((loaded, scale.checked_by(square)))
        }
        (loaded, square, _) => Ok((loaded, scale.checked_by(square))),
    }
}

/// The pieces, the test square, and the unit that their labelled areas point to if they were read as millimetres.
fn read_at(
    document: &Document,
    scale: &Scale,
    options: &ImportOptions,
) -> Result<(Loaded, Option<ScaleCheck>, Option<Unit>), Error> {
    let budget = Budget::default();
    let mut sketch = sketch(document, scale, &budget)?;
    let hidden = |layer: &str| document.hidden_layers.contains(&layer.to_uppercase());
    let size_layers = size_layers(&sketch);
    let unread_labels = labels_by_name(&sketch, &size_layers);
    let layers = sketch.choose_layers(&options.layers, hidden)?;

    if size_layers.len() < 2
        && let Some(marker) = plot::framed_marker(&sketch, options)?
    {
        return Ok((Loaded { layers, ..marker }, None, None));
    }
    let mut drafts = match size_layers.len() {
        0 | 1 => sketch.drafts(options, &budget)?,
        _ => drafts_by_size(&mut sketch, &size_layers, options, &budget)?,
    };
    for draft in &mut drafts {
        if draft.label.name.is_some() {
            read_straight_lines(draft, &budget)?;
        }
        if let Some(label) = unread_labels.get(&draft.name) {
            draft.label.inherit(label);
        }
    }
    let unit = drafts.iter().find_map(unit_by_area);
    let sample = drafts.iter().find_map(|Draft { label, .. }| match label.sample_size.as_deref()? {
        "" => label.size.clone(),
        size => Some(size.to_owned()),
    });
    let reading = match finished::cloth_under(&drafts) {
        Some(cloth) => finished::reading(drafts, cloth, finished::FINE_ROUNDING_MM, sketch.notices, options, &budget)?,
        None => draft::reading(drafts, sample.as_deref(), sketch.notices, options, &budget)?,
    };
    Ok((Loaded { reading, layers, skipped: sketch.skipped }, sketch.scale_check, unit))
}

fn sketch(document: &Document, scale: &Scale, budget: &Budget) -> Result<Sketch, Error> {
    let mut expander = Expander::new(document, budget);
    let (mut sketch, mut items) = (Sketch::default(), Vec::new());
    let mut is_grain = HashMap::new();
    for (index, entity) in document.entities.iter().enumerate() {
        expander.expand(std::slice::from_ref(entity), &uniform(scale.mm_per_unit), None, &mut items)?;
        let (group, name) = match &entity.shape {
            Shape::Insert(insert) => (index + 1, Some(insert.block.clone()).filter(|name| !name.starts_with('*'))),
            _ => (0, None),
        };
        for Item { layer, figure } in items.drain(..) {
            let note = |at, meaning| Note { at, layer: layer.clone(), meaning };
            match figure {
                Figure::Line(points) => match points[..] {
                    [from, to] if *is_grain.entry(layer.clone()).or_insert_with(|| names_grain(&layer)) => {
                        sketch.notes.push(note((from + to) / 2.0, Meaning::Grain(Segment { from, to })));
                    }
                    _ => {
                        let origin = Origin { layer, name: name.clone(), group, rank: sketch.strokes.len() };
                        sketch.strokes.push(Stroke { points, origin });
                    }
                },
                Figure::Text { at, text } => {
                    sketch.notes.extend(text.lines().map(|line| note(at, Meaning::Keys(line.into()))))
                }
                Figure::Dot { .. } => skip(&mut expander.skipped, "POINT", None),
            }
        }
    }
    Ok(Sketch { notices: expander.notices, skipped: expander.skipped, ..sketch })
}

fn names_grain(layer: &str) -> bool {
    layer.to_lowercase().contains("grain") || says(layer, Sense::Grain)
}

fn keys(sketch: &Sketch) -> impl Iterator<Item = (&Rc<str>, Label)> {
    sketch.notes.iter().filter_map(|note| {
        let mut label = Label::default();
        matches!(&note.meaning, Meaning::Keys(line) if label.read_key(line)).then_some((&note.layer, label))
    })
}

/// The layers that each hold lines and one size's labels, with that size, in the file's order.
fn size_layers(sketch: &Sketch) -> Vec<(Rc<str>, String)> {
    let drawn: HashSet<&Rc<str>> = sketch.strokes.iter().map(|stroke| &stroke.origin.layer).collect();
    let mut seen = HashSet::new();
    let sizes = keys(sketch).filter_map(|(layer, label)| Some((layer.clone(), label.size?)));
    let pairs: Vec<_> = sizes.filter(|pair| drawn.contains(&pair.0) && seen.insert(pair.clone())).collect();
    let one_each = pairs.iter().map(|(layer, _)| layer).collect::<HashSet<_>>().len() == pairs.len();
    if one_each { pairs } else { Vec::new() }
}

/// What follows each piece's name in the file. The one size that states a quantity may be on a layer not chosen.
fn labels_by_name(sketch: &Sketch, size_layers: &[(Rc<str>, String)]) -> BTreeMap<String, Label> {
    let (mut labels, mut name): (BTreeMap<String, Label>, _) = (BTreeMap::new(), None);
    for (_, label) in keys(sketch).filter(|_| size_layers.len() > 1) {
        name = label.name.clone().or(name);
        name.iter().for_each(|name| labels.entry(name.clone()).or_default().inherit(&label));
    }
    labels
}

/// Sizes are drawn over one another, so each layer is a drawing of its own.
fn drafts_by_size(
    sketch: &mut Sketch,
    size_layers: &[(Rc<str>, String)],
    options: &ImportOptions,
    budget: &Budget,
) -> Result<Vec<Draft>, Error> {
    let (mut strokes, mut notes) = (std::mem::take(&mut sketch.strokes), std::mem::take(&mut sketch.notes));
    let mut drafts = Vec::new();
    for (layer, size) in size_layers {
        budget.compare(strokes.len() + notes.len())?;
        sketch.strokes = strokes.extract_if(.., |stroke| stroke.origin.layer == *layer).collect();
        sketch.notes = notes.extract_if(.., |note| note.layer == *layer).collect();
        for mut draft in sketch.drafts_of_part(options, budget)? {
            draft.label.size = Some(size.clone());
            drafts.push(draft);
        }
        limits::check_pieces(drafts.len())?;
    }
    (sketch.strokes, sketch.notes) = (strokes, notes);
    drafts.extend(sketch.drafts(options, budget)?);
    let listed: Vec<String> = size_layers.iter().take(40).map(|(layer, size)| format!("{layer} is {size}")).collect();
    sketch.notices.warnings.push(
        WarningKind::Noted.warning(format!("its layers were read as sizes, by their labels: {}", listed.join(", "))),
    );
    Ok(drafts)
}

/// A labelled piece comes from a pattern program. Its short lines from an edge are notches, and if just one
/// straight line remains, that is its grain.
fn read_straight_lines(draft: &mut Draft, budget: &Budget) -> Result<(), Error> {
    const DEEPEST_NOTCH_MM: f64 = 10.0;
    const ON_EDGE_MM: f64 = 0.5;
    let marks = &mut draft.marks;
    let straight: Vec<Vec<Point>> = marks.inner_lines.extract_if(.., |line| line.len() == 2).collect();
    let edges: Vec<_> =
        ring_edges(&draft.ring).chain(marks.inner_lines.iter().flat_map(|line| lines::edges(line))).collect();
    budget.compare(2 * straight.len() * (edges.len() + draft.ring.len()))?;
    let on_edge = |&at: &Point| lines::foot(edges.iter().copied(), at).distance <= ON_EDGE_MM;
    let is_notch = |line: &Vec<Point>| lines::length(line) <= DEEPEST_NOTCH_MM && line.iter().any(on_edge);
    let (slits, others): (Vec<_>, Vec<_>) = straight.into_iter().partition(is_notch);
    marks.notches.extend(slits.iter().map(|slit| notches::drawn(slit, &draft.ring)));
    if let ([line], None) = (&others[..], marks.grain) {
        marks.grain = Some(Segment { from: line[0], to: line[1] });
        draft.warnings.push(WarningKind::Noted.warning("its one straight inner line was taken as the grain"));
    } else {
        marks.inner_lines.extend(others);
    }
    Ok(())
}

/// A labelled area may be that inside the sew line, so it can be well under the drawn one.
fn unit_by_area(draft: &Draft) -> Option<Unit> {
    let ratio = draft.label.area_mm2()? / signed_area(&draft.ring).abs();
    Unit::ALL.into_iter().find(|unit| (0.5..1.1).contains(&(ratio / unit.in_mm().powi(2))))
}
