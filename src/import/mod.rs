//! Bytes to pieces: one file or folder per format, and what they share.

mod asking;
mod curves;
mod cuts;
mod draft;
mod dxf;
mod esicup;
mod files;
mod finished;
mod folds;
mod foreign;
mod formats;
mod grain;
mod hints;
mod json;
mod label;
mod limits;
mod lines;
mod linework;
mod loaded;
mod notches;
mod order;
mod pdf;
mod plot;
mod repair;
mod samples;
mod scale;
mod shapes;
mod stock;
mod svg;
#[cfg(test)]
mod tests;
mod text;
mod unfold;
mod xml;
mod zip;

pub(crate) use files::{read_files, read_source, read_whole};
pub(crate) use formats::EXTENSIONS;
pub(crate) use loaded::{Layer, Loaded, Skipped, layers_of};
pub(crate) use order::{
    ORDER_EXTENSIONS, ReadOrder, read_order, read_pasted_order, read_sample_order, read_stated_order,
};
pub(crate) use samples::{SAMPLE_ORDER, SAMPLE_STOCK, SAMPLES, Sample};
pub(crate) use shapes::holed_piece;
pub(crate) use stock::{STOCK_EXTENSIONS, read_stock};
pub(crate) use unfold::{fold_edges, unfold_at};
