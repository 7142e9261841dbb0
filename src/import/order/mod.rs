//! Orders by size and colour: from spreadsheets as people keep them, and from JSON.

mod delimited;
mod entries;
mod grid;
mod headings;
mod layout;
mod list;
mod read;
mod sizes;
mod table;
#[cfg(test)]
mod tests;
mod xlsx;

use std::path::Path;

use super::files::name;
use super::{SAMPLE_ORDER, json, read_whole, text, zip};
use crate::model::{Colourway, Error, ErrorKind, Limits, Order, OrderLine, Project, StatedOrder};
pub(crate) use read::ReadOrder;
use sizes::Sizes;

pub(crate) const ORDER_EXTENSIONS: &[&str] = &["csv", "xlsx", "tsv", "txt", "json"];
const LARGEST_ORDER: u64 = 20_000_000;

/// An order for the sizes of this project.
pub(crate) fn read_order(path: &Path, project: &Project) -> Result<ReadOrder, Error> {
    let mut order = read_bytes(&contents(path)?, project).map_err(|error| error.in_file(name(path)))?;
    order.warnings = order.warnings.into_iter().map(|warning| warning.in_file(&name(path))).collect();
    Ok(order)
}

pub(crate) fn read_pasted_order(cells: &str, project: &Project) -> Result<ReadOrder, Error> {
    layout::read_first(&[delimited::read(cells)?], &Sizes::of(project))
}

pub(crate) fn read_sample_order(project: &Project) -> Result<ReadOrder, Error> {
    read_bytes(SAMPLE_ORDER.bytes, project).map_err(|error| error.in_file(SAMPLE_ORDER.file_name))
}

/// An order that needs no pattern, with the length in millimetres of a garment in each size.
pub(crate) fn read_stated_order(path: &Path) -> Result<(StatedOrder, Vec<f64>), Error> {
    let bytes = contents(path)?;
    let decoded = text::decode(&bytes, None);
    let stated = is_json(&decoded.text).then(|| json::read_order(&decoded.text)).transpose();
    let with_lengths = |stated: Option<StatedOrder>| {
        let remedy = "Name the pattern before --order, or give \"length_per_garment\" in an order in JSON";
        let lengths = stated.as_ref().and_then(|stated| stated.per_garment_mm.clone());
        stated.zip(lengths).ok_or_else(|| ErrorKind::BadInput.error("it states no lengths of garments", remedy))
    };
    stated.and_then(with_lengths).map_err(|error| error.in_file(name(path)))
}

fn contents(path: &Path) -> Result<Vec<u8>, Error> {
    read_whole(path, LARGEST_ORDER, "Save the order's sheet on its own")
}

fn is_json(text: &str) -> bool {
    ["{", "//", "/*"].iter().any(|start| text.trim_start().starts_with(start))
}

fn read_bytes(bytes: &[u8], project: &Project) -> Result<ReadOrder, Error> {
    const OLD_OFFICE: &[u8] = b"\xD0\xCF\x11\xE0";
    let sizes = Sizes::of(project);
    if zip::recognises(bytes) {
        return layout::read_first(&xlsx::read(bytes)?, &sizes);
    }
    let decoded = text::decode(bytes, None);
    let text = decoded.text.trim_end_matches(['\0', '\u{1a}']);
    if bytes.starts_with(OLD_OFFICE) || text.starts_with("%PDF") || text.contains('\0') {
        return Err(
            ErrorKind::BadInput.error("it is neither text nor an xlsx workbook that is open to all", xlsx::SAVE_AS)
        );
    }
    let mut order = match is_json(text) {
        true => of_stated(json::read_order(text)?, &sizes)?,
        false => layout::read_first(&[delimited::read(text)?], &sizes)?,
    };
    order.warnings.extend(decoded.warning);
    Ok(order)
}

fn of_stated(StatedOrder { plan, .. }: StatedOrder, sizes: &Sizes) -> Result<ReadOrder, Error> {
    let mut colours = Vec::new();
    for (name, counts) in plan.colours.into_iter().zip(plan.ordered) {
        let mut garments = Order::default();
        for (size, count) in plan.sizes.iter().zip(counts).filter(|(_, count)| *count > 0) {
            let lines = sizes.lines_called(size, None);
            if lines.is_empty() {
                return Err(sizes.lack("\"sizes\"", size));
            }
            for line in lines {
                garments.set(OrderLine { garments: count, ..line.clone() });
            }
        }
        colours.push(Colourway { name, garments });
    }
    let limits = Some(plan.limits).filter(|limits| *limits != Limits::NONE);
    Ok(ReadOrder { colours, limits, price: plan.price, warnings: Vec::new() })
}
