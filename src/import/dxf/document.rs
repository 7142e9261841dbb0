//! The sections of a DXF: its unit, its hidden layers, its blocks and its entities.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::entity::{Entity, EntityReader, Record};
use super::pairs::{Pair, Pairs};
use super::strings::Strings;
use crate::geometry::Point;
use crate::model::{Error, ErrorKind, Warning};

/// Among the flags of a block.
const EXTERNAL: u32 = 4;

#[derive(Debug, Default)]
pub(super) struct Document {
    /// From `$INSUNITS`.
    pub mm_per_unit: Option<f64>,
    /// In upper case: those that are switched off or frozen.
    pub hidden_layers: HashSet<String>,
    pub blocks: Vec<Block>,
    pub entities: Vec<Entity>,
    pub warnings: Vec<Warning>,
    /// By name in upper case. Some exporters give several blocks one name.
    block_indices: HashMap<String, Vec<usize>>,
}

#[derive(Debug)]
pub(super) struct Block {
    pub name: Rc<str>,
    pub base: Point,
    /// It stands for another file.
    pub is_external: bool,
    pub entities: Vec<Entity>,
}

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Between,
    Tables,
    Blocks,
    InBlock,
    Entities,
    Other,
}

impl Document {
    pub fn parse(bytes: &[u8]) -> Result<Self, Error> {
        let (strings, warning) = Strings::of(bytes);
        let mut document = Self { warnings: Vec::from_iter(warning), ..Self::default() };
        let mut reader = EntityReader::new(strings);
        let (mut pairs, mut fields) = (Pairs::new(bytes), Vec::new());
        let (mut section, mut has_entities) = (Section::Between, false);
        let mut next = pairs.next()?;
        // Some editors leave a control character after the last word.
        while let Some(kind) = next.filter(|kind| !kind.bytes().trim_ascii().to_ascii_uppercase().starts_with(b"EOF")) {
            fields.clear();
            next = loop {
                match pairs.next()? {
                    Some(pair) if pair.code != 0 => fields.push(pair),
                    other => break other,
                }
            };
            if next.is_none() && !kind.is("ENDSEC") {
                section = Section::Other;
                break;
            }
            section = document.take(Record { kind, fields: &fields }, section, &mut reader)?;
            has_entities |= section == Section::Entities;
        }
        // With no end mark, only a finished ENTITIES section shows that nothing is missing.
        if next.is_none() && !(has_entities && section == Section::Between) {
            let cause = format!("it is cut short at {}", pairs.place());
            return Err(ErrorKind::BadInput.error(cause, "Export or copy the whole file again"));
        }
        document.entities.extend(reader.finish());
        Ok(document)
    }

    /// The blocks of this name, by index.
    pub fn blocks_named(&self, name: &str) -> &[usize] {
        self.block_indices.get(&name.to_uppercase()).map_or(&[], Vec::as_slice)
    }

    /// Takes one record, and gives the section that the next one is in.
    fn take<'a>(
        &mut self,
        record: Record<'a, '_>,
        section: Section,
        reader: &mut EntityReader<'a>,
    ) -> Result<Section, Error> {
        let kind = record.kind;
        let is_boundary = ["SECTION", "ENDSEC", "BLOCK", "ENDBLK"].iter().any(|word| kind.is(word));
        let entities = match (section, self.blocks.last_mut()) {
            (Section::InBlock, Some(block)) => &mut block.entities,
            _ => &mut self.entities,
        };
        if is_boundary {
            entities.extend(reader.finish());
        } else if matches!(section, Section::InBlock | Section::Entities) {
            reader.read(record, entities)?;
        } else if section == Section::Tables && kind.is("LAYER") && is_hidden(record)? {
            self.hidden_layers.insert(reader.strings.name(record.bytes(2)).to_uppercase());
        }

        if kind.is("SECTION") {
            let named = |name| record.field(2).is_some_and(|field| field.is(name));
            if named("HEADER") {
                self.mm_per_unit = stated_unit(record.fields)?;
            }
            let known = [("TABLES", Section::Tables), ("BLOCKS", Section::Blocks), ("ENTITIES", Section::Entities)];
            Ok(known.into_iter().find(|(name, _)| named(name)).map_or(Section::Other, |(_, section)| section))
        } else if kind.is("BLOCK") {
            let name = reader.strings.name(record.bytes(2));
            self.block_indices.entry(name.to_uppercase()).or_default().push(self.blocks.len());
            // Garment programs write anything in a block's flags, so the other file must be named too.
            let is_external =
                !record.bytes(1).trim_ascii().is_empty() && record.flags().is_ok_and(|flags| flags & EXTERNAL != 0);
            self.blocks.push(Block { name, base: record.point(10)?, is_external, entities: Vec::new() });
            Ok(Section::InBlock)
        } else if kind.is("ENDBLK") {
            Ok(Section::Blocks)
        } else {
            Ok(if kind.is("ENDSEC") { Section::Between } else { section })
        }
    }
}

/// A layer that is switched off has a negative colour.
fn is_hidden(layer: Record) -> Result<bool, Error> {
    const FROZEN: u32 = 1;
    Ok(layer.number(62)?.is_some_and(|colour| colour < 0.0) || layer.flags()? & FROZEN != 0)
}

fn stated_unit(header: &[Pair]) -> Result<Option<f64>, Error> {
    /// By the value of `$INSUNITS`, from 1: inch, foot, mile, mm, cm, m, km, microinch, mil, yard, and on to dm.
    const MM_PER_UNIT: [f64; 14] =
        [25.4, 304.8, 1_609_344.0, 1.0, 10.0, 1e3, 1e6, 25.4e-6, 25.4e-3, 914.4, 1e-7, 1e-6, 1e-3, 100.0];
    let Some([_, value]) = header.array_windows().find(|[name, _]| name.code == 9 && name.is("$INSUNITS")) else {
        return Ok(None);
    };
    Ok((value.number()? as usize).checked_sub(1).and_then(|index| MM_PER_UNIT.get(index)).copied())
}
