//! The files built into the program.

use super::Loaded;
use super::formats::read_bytes;
use crate::model::{Error, ErrorKind, ImportOptions, Location, Source};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sample {
    pub title: &'static str,
    pub file_name: &'static str,
    pub bytes: &'static [u8],
}

macro_rules! sample {
    ($title:literal, $file_name:literal) => {
        Sample { title: $title, file_name: $file_name, bytes: include_bytes!(concat!("../../assets/", $file_name)) }
    };
}

/// The window opens with the first.
pub(crate) const SAMPLES: &[Sample] = &[
    sample!("Shirt in four sizes", "shirt.dxf"),
    sample!("Puzzle 1", "puzzle1.json"),
    sample!("Puzzle 2", "puzzle2.json"),
    sample!("Puzzle 3", "puzzle3.json"),
];

/// For the first of the samples.
pub(crate) const SAMPLE_ORDER: Sample = sample!("Order for the shirt", "shirt-order.csv");
pub(crate) const SAMPLE_STOCK: Sample = sample!("Remnants for the shirt", "remnants.svg");

impl Sample {
    pub(super) fn named(file_name: &str) -> Result<Self, Error> {
        let unknown = || {
            ErrorKind::BadInput
                .error("this release has no such sample", "Choose a file in its place")
                .in_file(file_name)
        };
        SAMPLES.iter().copied().find(|sample| sample.file_name == file_name).ok_or_else(unknown)
    }

    pub fn source(&self, options: &ImportOptions) -> Source {
        Source { location: Location::Sample(self.file_name.to_owned()), options: options.to_keep() }
    }

    pub fn read(&self, options: &ImportOptions) -> Result<Loaded, Error> {
        let mut loaded = read_bytes(self.file_name, self.bytes, options)?;
        loaded.reading.style.source = Some(self.source(options));
        Ok(loaded)
    }
}
