//! Unpacks a PDF's streams within the limit on a file's size, which `hayro_syntax` alone would not keep.

use std::collections::HashMap;
use std::rc::Rc;

use hayro_syntax::object::{Dict, FromBytes, Name, ObjectIdentifier, Stream};
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_with_limit};

use super::tokens::{damaged, from_hex};
use crate::import::limits;
use crate::model::{Error, ErrorKind, printable};

/// Deflate cannot pack more tightly.
const GREATEST_RATIO: usize = 1032;
/// An encrypted table cannot be measured beforehand. This many times the limit may be at stake in them, since at the
/// greatest ratio a usual file would be refused.
const CREDIT_FOR_ENCRYPTED: usize = 20;

pub(super) struct Streams {
    /// How many more bytes may be unpacked.
    room: usize,
    unpacked: HashMap<ObjectIdentifier, Rc<[u8]>>,
}

impl Streams {
    /// Measures the tables of objects, which the parser unpacks by itself as it opens the file.
    pub fn of(file: &[u8]) -> Result<Self, Error> {
        let mut streams = Self { room: limits::LARGEST_FILE as usize, unpacked: HashMap::new() };
        let mut header_start = None;
        for at in 0..file.len() {
            match &file[at..] {
                [b'o', b'b', b'j', ..] if file[..at].last().is_some_and(|byte| !byte.is_ascii_alphabetic()) => {
                    header_start = Some(at + 3);
                }
                [b's', b't', b'r', b'e', b'a', b'm', data @ ..] if file[..at].trim_ascii_end().ends_with(b">>") => {
                    let header = header_start.take().map(|start| file[start..at].trim_ascii_start());
                    let is_table = |dict: &Dict| dict.contains_key("First") || dict.contains_key("W");
                    if let Some(dict) = header.and_then(Dict::from_bytes).filter(is_table) {
                        streams.measure(&dict, data.trim_ascii_start())?;
                    }
                }
                _ => {}
            }
        }
        Ok(streams)
    }

    fn measure(&mut self, table: &Dict, rest: &[u8]) -> Result<(), Error> {
        let stated = table.get::<usize>("Length").filter(|_| table.get_ref("Length").is_none()).unwrap_or(0);
        let length = rest.windows(9).position(|word| word == b"endstream").unwrap_or(rest.len()).max(stated);
        let data = rest.get(..length).unwrap_or(rest);
        let filters = match table.get_ref("Filter") {
            Some(_) => vec![Name::new_unescaped(b"FlateDecode")],
            None => filters(table),
        };
        let cost = match self.decoded(data, &filters) {
            Ok(bytes) => bytes.len().max(data.len()),
            Err(fault) if fault.kind() == ErrorKind::TooLarge || filters.len() > 1 => return Err(fault),
            Err(_) => data.len() * GREATEST_RATIO / CREDIT_FOR_ENCRYPTED,
        };
        self.spend(cost)
    }

    pub fn bytes(&mut self, stream: &Stream) -> Result<Rc<[u8]>, Error> {
        if let Some(known) = self.unpacked.get(&stream.obj_id()) {
            return Ok(known.clone());
        }
        let packed = stream.raw_data();
        let mut bytes = self.decoded(&packed, &filters(stream.dict()))?;
        self.spend(bytes.len().max(packed.len()))?;
        if stream.dict().contains_key("DecodeParms") {
            // Its size is known by now, so the parser may undo the predictor.
            bytes = stream.decoded_data().map_err(|_| cannot_unpack())?.into_owned();
        }
        Ok(self.unpacked.entry(stream.obj_id()).or_insert(bytes.into()).clone())
    }

    fn spend(&mut self, bytes: usize) -> Result<(), Error> {
        self.room = self.room.checked_sub(bytes).ok_or_else(limits::unpacks_too_large)?;
        Ok(())
    }

    fn decoded(&self, packed: &[u8], filters: &[Name]) -> Result<Vec<u8>, Error> {
        if filters.len() > 4 {
            return Err(cannot_unpack());
        }
        let mut bytes = packed.to_vec();
        for filter in filters {
            bytes = match &**filter {
                b"FlateDecode" | b"Fl" => self.inflated(&bytes)?,
                b"ASCII85Decode" | b"A85" => from_base_85(&bytes),
                b"ASCIIHexDecode" | b"AHx" => from_hex(&bytes),
                b"Crypt" => bytes,
                other => {
                    let method = printable(&String::from_utf8_lossy(&other[..other.len().min(40)]));
                    let cause = format!("it is packed by the method {method}, which is not read");
                    return Err(ErrorKind::BadInput.error(cause, "Save it again from a PDF viewer"));
                }
            };
        }
        Ok(bytes)
    }

    fn inflated(&self, packed: &[u8]) -> Result<Vec<u8>, Error> {
        if packed.trim_ascii().is_empty() {
            return Ok(Vec::new());
        }
        // Writers often get the checksum wrong, so the wrapper that holds it is passed over.
        let is_wrapped = matches!(packed, &[a, b, ..] if a & 15 == 8 && u16::from_be_bytes([a, b]).is_multiple_of(31));
        let body = if is_wrapped { &packed[2..] } else { packed };
        decompress_to_vec_with_limit(body, self.room).map_err(|fault| match fault.status {
            TINFLStatus::HasMoreOutput => limits::unpacks_too_large(),
            _ => cannot_unpack(),
        })
    }
}

fn cannot_unpack() -> Error {
    damaged("part of it cannot be unpacked")
}

fn filters<'a>(dict: &Dict<'a>) -> Vec<Name<'a>> {
    let under = |key: &str| dict.get::<Name>(key).map(|only| vec![only]).or_else(|| dict.get(key));
    under("F").or_else(|| under("Filter")).unwrap_or_default()
}

fn from_base_85(text: &[u8]) -> Vec<u8> {
    let mut digits = Vec::new();
    for &letter in text.iter().take_while(|&&letter| letter != b'~') {
        match letter {
            b'z' => digits.extend([0; 5]),
            b'!'..=b'u' => digits.push(letter - b'!'),
            _ => {}
        }
    }
    let bytes = |group: &[u8]| {
        let padded = group.iter().chain(&[84; 4]).take(5);
        let value = padded.fold(0, |value: u32, &digit| value.wrapping_mul(85).wrapping_add(digit.into()));
        value.to_be_bytes().into_iter().take(group.len() - 1)
    };
    digits.chunks(5).flat_map(bytes).collect()
}
