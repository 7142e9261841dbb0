//! How far a file's blocks would unfold if they were inserted.

use super::document::{Block, Document};
use super::entity::{Entity, Shape};
use crate::import::limits::{self, DEEPEST_INSERT};
use crate::model::{Error, ErrorKind};

/// Refuses, before any work is done, blocks that insert themselves, nest too deep or multiply beyond the limits.
pub(super) fn check_inserts(document: &Document) -> Result<(), Error> {
    let mut weigher = Weigher { document, known: vec![None; document.blocks.len()], open: Vec::new() };
    limits::check_points(weigher.entities(&document.entities)?.points)?;
    // A garment file may be read from its blocks alone.
    (0..document.blocks.len()).try_for_each(|index| limits::check_points(weigher.block(index)?.points))
}

#[derive(Clone, Copy, Default)]
struct Weight {
    points: usize,
    depth: usize,
}

struct Weigher<'a> {
    document: &'a Document,
    known: Vec<Option<Weight>>,
    /// The blocks being weighed, outermost first.
    open: Vec<usize>,
}

impl Weigher<'_> {
    fn entities(&mut self, entities: &[Entity]) -> Result<Weight, Error> {
        let mut sum = Weight::default();
        for entity in entities {
            let points = match &entity.shape {
                Shape::Curve(curve) => curve.least_points().max(1),
                Shape::Insert(insert) => {
                    let named = self.document.blocks_named(&insert.block);
                    // Only an outermost insert can mean a later block of the name, and each is weighed by itself too.
                    let inner = named.first().map_or(Ok(Weight::default()), |&index| self.block(index))?;
                    sum.depth = sum.depth.max(inner.depth);
                    inner.points.saturating_add(1).saturating_mul(insert.rows).saturating_mul(insert.columns)
                }
                _ => 1,
            };
            sum.points = sum.points.saturating_add(points);
        }
        Ok(sum)
    }

    fn block(&mut self, index: usize) -> Result<Weight, Error> {
        let Block { name, entities, .. } = &self.document.blocks[index];
        let too_deep = || {
            let cause = format!("blocks are nested more than {DEEPEST_INSERT} deep, at block {name:?}");
            ErrorKind::TooLarge.error(cause, "Explode the blocks")
        };
        if let Some(weight) = self.known[index] {
            return Ok(weight);
        }
        if self.open.contains(&index) {
            return Err(ErrorKind::BadInput
                .error(format!("block {name:?} inserts itself"), "Remove that insert from the block"));
        }
        if self.open.len() == DEEPEST_INSERT {
            return Err(too_deep());
        }
        self.open.push(index);
        let inner = self.entities(entities)?;
        self.open.pop();
        if inner.depth == DEEPEST_INSERT {
            return Err(too_deep());
        }
        Ok(*self.known[index].insert(Weight { depth: inner.depth + 1, ..inner }))
    }
}
