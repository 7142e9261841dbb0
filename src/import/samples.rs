//! The files built into the program.

use super::{ImportOptions, Loaded, read_bytes};
use crate::model::Error;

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

impl Sample {
    pub fn read(&self) -> Result<Loaded, Error> {
        read_bytes(self.file_name, self.bytes, &ImportOptions::default())
    }
}
