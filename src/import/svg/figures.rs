//! An SVG's shapes as flat lines in millimetres, each with the element that drew it.

use std::collections::HashSet;

use geo::AffineTransform;
use resvg::usvg;
use resvg::usvg::tiny_skia_path::{self, PathSegment};
use roxmltree::Node;

use super::element::{self, Role, is};
use super::page::Page;
use super::prepare::{Drawn, Instance, Prepared, prepared};
use crate::geometry::{Point, point};
use crate::import::curves::Pen;
use crate::import::limits::{Budget, check_reach};
use crate::import::linework::Sketch;
use crate::import::loaded::skip;
use crate::model::{Error, ErrorKind, WarningKind, printable};

const SHAPES: &[&str] = &["path", "rect", "circle", "ellipse", "polygon", "polyline", "line", "use"];
/// What lies inside these is drawn only where something refers to it.
const STORES: &[&str] = &["defs", "symbol", "marker", "clipPath", "mask", "pattern", "metadata"];

pub(super) struct Figure<'a, 'input> {
    pub element: Node<'a, 'input>,
    pub instance: Option<Instance<'a, 'input>>,
    /// A closed line repeats its first point.
    pub lines: Vec<Vec<Point>>,
    pub is_stroked: bool,
}

/// The visible shapes, in the file's order. The sketch is told of all that is not among them.
pub(super) fn of<'a, 'input>(
    root: Node<'a, 'input>,
    page: &Page,
    budget: &Budget,
    sketch: &mut Sketch,
) -> Result<Vec<Figure<'a, 'input>>, Error> {
    let prepared = prepared(root, page)?;
    let tree = usvg::Tree::from_str(&prepared.text, &usvg::Options::default(), &usvg::Resolvers::default()).map_err(
        |fault| {
            ErrorKind::BadInput
                .error(format!("its SVG cannot be read: {}", printable(&fault.to_string())), "Export it again")
        },
    )?;
    let mut walk = Walk { prepared: &prepared, page, budget, figures: Vec::new() };
    walk.group(tree.root(), Drawn { element: root, instance: None })?;

    let clones = walk.figures.iter().filter_map(|figure| Some(figure.instance?.placed_by.id()));
    let drawn: HashSet<_> = walk.figures.iter().map(|figure| figure.element.id()).chain(clones).collect();
    let mut unseen = 0;
    for node in root.descendants().filter(|node| node.is_element() && !drawn.contains(&node.id())) {
        let is_stored = || node.ancestors().any(|ancestor| STORES.contains(&ancestor.tag_name().name()));
        if is(node, "image") {
            skip(&mut sketch.skipped, "picture", None);
        } else if SHAPES.contains(&node.tag_name().name()) && element::role(node) == Role::Line && !is_stored() {
            skip(&mut sketch.skipped, "hidden or empty shape", None);
            unseen += 1;
        }
    }
    if unseen > 0 {
        sketch.notices.warnings.push(
            WarningKind::Noted.warning(format!("shapes that are hidden, empty or malformed were skipped ({unseen})")),
        );
    }
    Ok(walk.figures)
}

struct Walk<'walk, 'a, 'input> {
    prepared: &'walk Prepared<'a, 'input>,
    page: &'walk Page,
    budget: &'walk Budget,
    figures: Vec<Figure<'a, 'input>>,
}

impl<'a, 'input> Walk<'_, 'a, 'input> {
    /// What a `use` that was not written out draws has no id, and belongs to the `use`.
    fn group(&mut self, group: &usvg::Group, owner: Drawn<'a, 'input>) -> Result<(), Error> {
        for child in group.children() {
            let drawn @ Drawn { element, instance } = self.prepared.elements.get(child.id()).copied().unwrap_or(owner);
            match child {
                usvg::Node::Group(group) => self.group(group, drawn)?,
                usvg::Node::Path(path)
                    if path.is_visible() || matches!(element::role(element), Role::Text | Role::Notch) =>
                {
                    let lines = self.lines(path)?;
                    self.figures.push(Figure { element, instance, lines, is_stroked: path.stroke().is_some() });
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn lines(&self, path: &usvg::Path) -> Result<Vec<Vec<Point>>, Error> {
        let usvg::Transform { sx, kx, tx, ky, sy, ty } = path.abs_transform();
        let mm_from_drawn =
            AffineTransform::from([sx, kx, tx, ky, sy, ty].map(f64::from)).compose(&self.page.mm_from_user);
        let wide = |at: tiny_skia_path::Point| point(at.x.into(), at.y.into());
        let (mut lines, mut pen) = (Vec::new(), Pen { points: Vec::new(), mm_from_drawn: &mm_from_drawn });
        let (mut start, mut last) = (Point::zero(), Point::zero());
        for segment in path.data().segments() {
            let before = pen.points.len();
            last = match segment {
                PathSegment::MoveTo(to) => {
                    lines.push(std::mem::take(&mut pen.points));
                    start = wide(to);
                    start
                }
                PathSegment::LineTo(to) => wide(to),
                PathSegment::QuadTo(control, to) => {
                    let (control, to) = (wide(control), wide(to));
                    pen.bezier([last, (last + control * 2.0) / 3.0, (to + control * 2.0) / 3.0, to]);
                    to
                }
                PathSegment::CubicTo(first, second, to) => {
                    pen.bezier([last, wide(first), wide(second), wide(to)]);
                    wide(to)
                }
                PathSegment::Close => start,
            };
            pen.line_to(last);
            self.budget.draw(pen.points.len().saturating_sub(before))?;
        }
        lines.push(pen.points);

        for line in &mut lines {
            check_reach(line)?;
            // A fill with no stroke shows as closed, whether or not the path says so.
            line.extend(line.first().copied().filter(|_| path.stroke().is_none() && line.len() > 2));
            // Single precision leaves noise below a thousandth of a millimetre.
            line.iter_mut().for_each(|at| *at = point((at.x * 1e3).round(), (at.y * 1e3).round()) / 1e3);
            line.dedup();
        }
        lines.retain(|line| line.len() > 1);
        Ok(lines)
    }
}
