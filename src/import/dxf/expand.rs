//! Entities as flat lines, points and text in millimetres, with every block inserted.

use std::rc::Rc;

use geo::AffineTransform;

use super::document::{Block, Document};
use super::entity::{Entity, Insert, Shape};
use super::unread::EXTERNAL_REFERENCE;
use crate::geometry::{Point, Pose, norm, point};
use crate::import::limits::{self, Budget, FARTHEST_MM};
use crate::import::loaded::{Notices, skip};
use crate::import::{Skipped, lines};
use crate::model::{Error, ErrorKind, LostPiece};

#[derive(Clone, Debug)]
pub(super) struct Item {
    pub layer: Rc<str>,
    pub figure: Figure,
}

#[derive(Clone, Debug)]
pub(super) enum Figure {
    /// At least two points. A closed line repeats its first.
    Line(Vec<Point>),
    Dot {
        at: Point,
        depth: Option<f64>,
        /// Its sign tells the hand of a check notch.
        width: Option<f64>,
        direction_deg: Option<f64>,
    },
    Text {
        at: Point,
        text: Rc<str>,
    },
}

pub(super) struct Expander<'a> {
    pub document: &'a Document,
    pub budget: &'a Budget,
    pub notices: Notices,
    pub skipped: Vec<Skipped>,
}

impl<'a> Expander<'a> {
    pub fn new(document: &'a Document, budget: &'a Budget) -> Self {
        Self { document, budget, notices: Notices::default(), skipped: Vec::new() }
    }

    /// Adds what the entities draw. Those on layer 0 of a block take the layer of its insert.
    pub fn expand(
        &mut self,
        entities: &[Entity],
        mm_from_drawn: &AffineTransform,
        insert_layer: Option<&Rc<str>>,
        items: &mut Vec<Item>,
    ) -> Result<(), Error> {
        for entity in entities {
            let layer = insert_layer.filter(|_| &*entity.layer == "0").unwrap_or(&entity.layer);
            let mm_from_own = entity.in_drawing(mm_from_drawn);
            let figure = match &entity.shape {
                Shape::Curve(curve) => Figure::Line(curve.flattened(&mm_from_own)),
                Shape::Point { at, z, thickness, angle_deg } => {
                    let turned = |angle| vector(&mm_from_own, Pose::turned(false, angle).apply(point(1.0, 0.0)));
                    let depth = Some(z.abs() * norm(turned(0.0))).filter(|depth| (1e-6..FARTHEST_MM).contains(depth));
                    let hand = (mm_from_own.a() * mm_from_own.e() - mm_from_own.b() * mm_from_own.d()).signum();
                    let width =
                        Some(thickness * hand * norm(turned(0.0))).filter(|it| (1e-6..FARTHEST_MM).contains(&it.abs()));
                    let direction_deg = angle_deg.map(turned).map(|along| along.y.atan2(along.x).to_degrees());
                    Figure::Dot { at: mm_from_own.apply(*at), depth, width, direction_deg }
                }
                Shape::Text { at, text } => Figure::Text { at: mm_from_own.apply(*at), text: text.clone() },
                Shape::Insert(insert) => {
                    if let Some(block) = self.block_of(insert, 0) {
                        for placed in insert.placements(block) {
                            self.expand(&block.entities, &placed.compose(&mm_from_own), Some(layer), items)?;
                        }
                    }
                    continue;
                }
                Shape::Other(kind) => {
                    skip(&mut self.skipped, kind, None);
                    continue;
                }
                Shape::Unread { .. } if self.document.hidden_layers.contains(&layer.to_uppercase()) => {
                    skip(&mut self.skipped, "shape on a hidden layer", None);
                    continue;
                }
                Shape::Unread { kind, corners } => {
                    let line: Vec<Point> = corners.iter().map(|&at| mm_from_own.apply(at)).collect();
                    self.budget.draw(1 + line.len())?;
                    limits::check_reach(&line)?;
                    skip(&mut self.skipped, kind, (line.len() > 1).then(|| lines::closed(line)));
                    continue;
                }
            };
            let (points, cost) = match &figure {
                Figure::Line(points) => (points.as_slice(), points.len()),
                Figure::Dot { at, .. } => (std::slice::from_ref(at), 1),
                Figure::Text { at, text } => (std::slice::from_ref(at), 1 + text.len() / 16),
            };
            self.budget.draw(cost)?;
            limits::check_reach(points)?;
            if !matches!(&figure, Figure::Line(points) if points.len() < 2) {
                items.push(Item { layer: layer.clone(), figure });
            }
        }
        Ok(())
    }

    /// The `nth` block of the insert's name, or else the last. A missing one is reported as a lost piece.
    pub fn block_of(&mut self, insert: &Insert, nth: usize) -> Option<&'a Block> {
        let named = self.document.blocks_named(&insert.block);
        let block = named.get(nth).or(named.last()).map(|&index| &self.document.blocks[index]);
        if block.is_none() && self.notices.lost.len() < limits::MOST_PIECES {
            let cause = "the file inserts a block of this name but does not hold it";
            let remedy = "Export the file again, or raise the quantity of the piece that it repeats";
            self.notices.lost.push(LostPiece::new(&insert.block, &ErrorKind::BadInput.error(cause, remedy)));
        }
        if block.is_some_and(|block| block.is_external && block.entities.is_empty()) {
            skip(&mut self.skipped, &format!("{EXTERNAL_REFERENCE} {}", insert.block), None);
        }
        block
    }
}

impl Entity {
    /// The transform for this entity's own coordinates, given that of the drawing it is in.
    pub fn in_drawing(&self, mm_from_drawn: &AffineTransform) -> AffineTransform {
        self.drawing_from_plane.as_ref().map_or(*mm_from_drawn, |plane| plane.compose(mm_from_drawn))
    }
}

impl Insert {
    /// For each cell of its array, the transform from the block's coordinates to the insert's own.
    pub fn placements(&self, block: &Block) -> impl Iterator<Item = AffineTransform> {
        let turn = Pose::turned(false, self.rotation_deg);
        let (x_axis, y_axis) = (turn.apply(point(self.scale.x, 0.0)), turn.apply(point(0.0, self.scale.y)));
        let origin = self.at - x_axis * block.base.x - y_axis * block.base.y;
        (0..self.rows).flat_map(move |row| {
            (0..self.columns).map(move |column| {
                let at = origin + turn.apply(point(column as f64 * self.spacing.x, row as f64 * self.spacing.y));
                AffineTransform::new(x_axis.x, y_axis.x, at.x, x_axis.y, y_axis.y, at.y)
            })
        })
    }
}

pub(super) fn uniform(scale: f64) -> AffineTransform {
    AffineTransform::new(scale, 0.0, 0.0, 0.0, scale, 0.0)
}

/// A direction under the transform, which moves no origin.
pub(super) fn vector(transform: &AffineTransform, along: Point) -> Point {
    point(transform.a() * along.x + transform.b() * along.y, transform.d() * along.x + transform.e() * along.y)
}
