//! Makes every size of a pattern that is drawn in one, from its grade rule table.

use std::collections::{BTreeSet, HashMap};

use super::block::{PieceBlock, RuleNumber};
use super::layer;
use super::rules::RuleTable;
use crate::geometry::{Point, norm};
use crate::import::draft::Draft;
use crate::import::dxf::FindRules;
use crate::import::label::Label;
use crate::import::limits::{self, Budget};
use crate::import::lines::{self, cell, cells_around};
use crate::import::scale::Scale;
use crate::model::{DrillHole, Error, Segment, Warning, WarningKind};

/// A rule number this near to a point is on it.
const ON_POINT_MM: f64 = 0.1;

pub(super) struct Grading<'a> {
    pub style: &'a Label,
    pub scale: &'a Scale,
    pub sample_size: Option<&'a str>,
    pub find_rules: FindRules<'a>,
    pub budget: &'a Budget,
}

impl Grading<'_> {
    /// The drafts in all sizes, and the sample size. A table that cannot be used costs only the other sizes.
    pub fn drafts(
        &self,
        blocks: Vec<PieceBlock>,
        warnings: &mut Vec<Warning>,
    ) -> Result<(Vec<Draft>, Option<String>), Error> {
        let table = self.table(&blocks).unwrap_or_else(|cause| {
            warnings.push(WarningKind::Skipped.warning(format!("only the size that is drawn was read, as {cause}")));
            None
        });
        let Some((table, drawn)) = table else {
            return Ok((blocks.into_iter().map(PieceBlock::into_draft).collect(), self.sample_size.map(str::to_owned)));
        };
        limits::check_pieces(blocks.len() * table.sizes.len())?;
        let drawn_unit = self.style.mm_per_unit().unwrap_or(self.scale.mm_per_unit);
        let drawn_per_unit = table.header.mm_per_unit().map_or(1.0, |unit| unit / drawn_unit);

        let mut drafts = Vec::new();
        for block in &blocks {
            let warning = shortfall(block, &table);
            for (index, size) in table.sizes.iter().enumerate() {
                let offset = |number: &RuleNumber| {
                    let offsets = table.offsets.get(&number.rule)?;
                    let step = (offsets[index] - offsets[drawn]) * drawn_per_unit;
                    let alternate = number.along.and_then(|line| block.alternate_axes.get(&line));
                    let [x_axis, y_axis] = *alternate.unwrap_or(&block.grade_axes);
                    Some(x_axis * step.x + y_axis * step.y)
                };
                let mut draft = block.split_marks(Mover::new(block, offset).draft(self.budget)?);
                draft.label.size = Some(size.clone());
                draft.warnings.extend(warning.clone().filter(|_| index != drawn));
                drafts.push(draft);
            }
        }
        Ok((drafts, Some(table.sizes[drawn].clone())))
    }

    /// The table, and the index in it of the size that is drawn; none for a file that needs no table.
    fn table(&self, blocks: &[PieceBlock]) -> Result<Option<(RuleTable, usize)>, String> {
        let sizes: BTreeSet<&str> = blocks.iter().filter_map(|block| block.draft.label.size.as_deref()).collect();
        if sizes.len() > 1 || blocks.iter().all(|block| block.rules.is_empty()) {
            return Ok(None);
        }
        let file =
            (self.find_rules)(self.style.rule_table.as_deref()).ok_or("its .rul grade rule table is not beside it")?;
        let table = file.bytes.and_then(|bytes| RuleTable::parse(&bytes));
        let table = table.map_err(|fault| format!("in {}, {}", file.name, fault.cause()))?;
        let drawn =
            sizes.first().copied().or(self.sample_size).or(table.header.sample_size.as_deref()).unwrap_or_default();
        let index = table.sizes.iter().position(|size| size.to_lowercase() == drawn.to_lowercase());
        let index = index.ok_or_else(|| format!("{} has no size {drawn:?}", file.name))?;
        Ok(Some((table, index)))
    }
}

fn shortfall(block: &PieceBlock, table: &RuleTable) -> Option<Warning> {
    let absent: BTreeSet<u32> =
        block.rules.iter().map(|number| number.rule).filter(|it| !table.offsets.contains_key(it)).collect();
    let listed: Vec<String> = absent.iter().take(10).map(u32::to_string).collect();
    let text = if block.rules.is_empty() {
        "it has no grade rules, so it is the same in every size".to_owned()
    } else if absent.is_empty() {
        return None;
    } else {
        format!("the grade rule table lacks rule {}, so those points follow their neighbours", listed.join(", "))
    };
    Some(WarningKind::Assumed.warning(text))
}

struct RuledPoint {
    at: Point,
    layer: u32,
    offset: Point,
}

/// Moves one block into one size.
struct Mover<'a> {
    block: &'a PieceBlock,
    /// By grid cell.
    ruled: HashMap<(i64, i64), Vec<RuledPoint>>,
    /// The offset of each corner of the outline.
    outline: Vec<Point>,
}

impl<'a> Mover<'a> {
    fn new(block: &'a PieceBlock, offset: impl Fn(&RuleNumber) -> Option<Point>) -> Self {
        /// Bounds the search among numbers heaped on one point.
        const MOST_IN_CELL: usize = 16;
        let mut ruled: HashMap<_, Vec<_>> = HashMap::new();
        for number @ &RuleNumber { at, layer, .. } in &block.rules {
            let listed = ruled.entry(cell(at, ON_POINT_MM)).or_default();
            listed.extend(offset(number).filter(|_| listed.len() < MOST_IN_CELL).map(|offset| RuledPoint {
                at,
                layer,
                offset,
            }));
        }
        let mut mover = Self { block, ruled, outline: Vec::new() };
        let ring = lines::closed(block.draft.ring.clone());
        let offsets = mover.along(&ring, &[layer::CUT, layer::FINE_CUT]);
        mover.outline = offsets.unwrap_or_else(|| vec![Point::zero(); ring.len()]);
        mover
    }

    fn draft(&self, budget: &Budget) -> Result<Draft, Error> {
        let mut draft = self.block.draft.clone();
        let marks = &mut draft.marks;
        let lines = marks.inner_lines.iter().chain(&marks.sew_lines).chain(&marks.cut_outs).chain(&marks.open_cuts);
        let points = lines.map(Vec::len).sum::<usize>() + marks.notches.len() + marks.drill_holes.len();
        budget.draw(points + draft.ring.len() + self.block.rules.len())?;
        budget.compare((marks.notches.len() + marks.drill_holes.len()) * draft.ring.len())?;

        draft.ring.iter_mut().zip(&self.outline).for_each(|(at, &offset)| *at = *at + offset);
        for (lines, layers) in [
            (&mut marks.inner_lines, [layer::INNER, layer::FINE_INNER]),
            (&mut marks.sew_lines, [layer::SEW, layer::FINE_SEW]),
            (&mut marks.cut_outs, [layer::CUT_OUT, layer::FINE_CUT_OUT]),
            (&mut marks.open_cuts, [layer::CUT_OUT, layer::FINE_CUT_OUT]),
        ] {
            lines.iter_mut().try_for_each(|line| self.move_line(line, &layers, budget))?;
        }
        for notch in &mut marks.notches {
            notch.at = notch.at + self.rule_at(notch.at, &layer::NOTCHES).unwrap_or_else(|| self.with_edge(notch.at));
        }
        for DrillHole { at, .. } in &mut marks.drill_holes {
            *at = *at + self.rule_at(*at, &[layer::DRILL_HOLE]).unwrap_or_else(|| self.with_outline(*at));
        }
        let moved = |at: Point| at + self.rule_at(at, &[layer::MIRROR]).unwrap_or_else(|| self.with_edge(at));
        for fold in marks.fold.iter_mut().chain(&mut draft.second_fold) {
            *fold = Segment { from: moved(fold.from), to: moved(fold.to) };
        }
        // The grain keeps its direction.
        marks.grain = marks.grain.map(|Segment { from, to }| {
            let offset = self.rule_at(from, &[layer::GRAIN]).unwrap_or_else(|| self.with_outline((from + to) / 2.0));
            Segment { from: from + offset, to: to + offset }
        });
        Ok(draft)
    }

    /// The offset of the rule on this point. Where lines meet, the rule on one of the point's own layers wins.
    fn rule_at(&self, at: Point, layers: &[u32]) -> Option<Point> {
        let near = cells_around(at, ON_POINT_MM).filter_map(|cell| self.ruled.get(&cell)).flatten();
        let rank = |layer: &u32| match *layer {
            _ if layers.contains(layer) => 0,
            layer::CORNERS | layer::CURVE_POINTS => 1,
            _ => 2,
        };
        let is_outline = layers.contains(&layer::CUT);
        let on_point = near.filter(|rule| norm(rule.at - at) <= ON_POINT_MM);
        // A mark that ends on the outline does not steer it, but a notch does.
        let counted =
            on_point.filter(|rule| !is_outline || rank(&rule.layer) < 2 || layer::NOTCHES.contains(&rule.layer));
        counted.min_by_key(|rule| rank(&rule.layer)).map(|rule| rule.offset)
    }

    /// Offsets for a line with ruled points; those between them blend by length along it.
    fn along(&self, line: &[Point], layers: &[u32]) -> Option<Vec<Point>> {
        let steps = lines::edges(line).scan(0.0, |sum, (from, to)| {
            *sum += norm(to - from);
            Some(*sum)
        });
        let distances: Vec<f64> = [0.0].into_iter().chain(steps).collect();
        let ruled =
            line.iter().zip(&distances).filter_map(|(&at, &distance)| Some((distance, self.rule_at(at, layers)?)));
        let mut ruled: Vec<(f64, Point)> = ruled.collect();
        let (first, last, length) = (*ruled.first()?, *ruled.last()?, *distances.last()?);
        let is_closed = line.first() == line.last();
        ruled.insert(0, if is_closed { (last.0 - length, last.1) } else { first });
        ruled.push(if is_closed { (first.0 + length, first.1) } else { last });
        let blend = |&distance: &f64| {
            let next = ruled.partition_point(|rule| rule.0 < distance).clamp(1, ruled.len() - 1);
            let ((from, before), (to, after)) = (ruled[next - 1], ruled[next]);
            if to > from { before + (after - before) * ((distance - from) / (to - from)) } else { after }
        };
        Some(distances.iter().map(blend).collect())
    }

    fn move_line(&self, line: &mut [Point], layers: &[u32], budget: &Budget) -> Result<(), Error> {
        let ruled = self.along(line, layers);
        budget.compare(if ruled.is_some() { 0 } else { line.len() * self.outline.len() })?;
        let offsets = ruled.unwrap_or_else(|| line.iter().map(|&at| self.with_outline(at)).collect());
        line.iter_mut().zip(offsets).for_each(|(at, offset)| *at = *at + offset);
        Ok(())
    }

    /// The offset of the nearest point of the outline.
    fn with_edge(&self, at: Point) -> Point {
        let ring = &self.block.draft.ring;
        let foot = lines::foot_on_ring(ring, at);
        let (from, to) = (ring[foot.edge], ring[(foot.edge + 1) % ring.len()]);
        let (before, after) = (self.outline[foot.edge], self.outline[foot.edge + 1]);
        before + (after - before) * (norm(foot.at - from) / norm(to - from).max(1e-9))
    }

    /// The offsets of the outline's corners, weighted by inverse squared distance.
    fn with_outline(&self, at: Point) -> Point {
        let weighted = self.block.draft.ring.iter().zip(&self.outline).map(|(&corner, &offset)| {
            let weight = norm(corner - at).max(1e-3).powi(-2);
            (offset * weight, weight)
        });
        let (sum, weights) = weighted.fold((Point::zero(), 0.0), |sum, next| (sum.0 + next.0, sum.1 + next.1));
        sum / weights
    }
}
