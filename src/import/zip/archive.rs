//! The zip format: the list of an archive's files, and their bytes.

use std::cell::Cell;

use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_with_limit};

use crate::import::{limits, text};
use crate::model::{Error, ErrorKind, printable};

const END: &[u8] = b"PK\x05\x06";
const LONG_END: &[u8] = b"PK\x06\x06";
const LISTED: &[u8] = b"PK\x01\x02";
const PACKED: &[u8] = b"PK\x03\x04";
/// Stands for a number that is given in 64 bits elsewhere.
const SEE_LONG: usize = u32::MAX as usize;
const STORED: usize = 0;
const DEFLATED: usize = 8;

pub(in crate::import) fn recognises(bytes: &[u8]) -> bool {
    bytes.starts_with(PACKED) || bytes.starts_with(END)
}

pub(in crate::import) struct Archive<'a> {
    bytes: &'a [u8],
    /// Without folders, sorted by path.
    pub members: Vec<Member>,
    /// How many more bytes may be unpacked.
    room: Cell<usize>,
}

pub(in crate::import) struct Member {
    pub path: String,
    is_encrypted: bool,
    method: usize,
    checksum: usize,
    size: usize,
    packed_size: usize,
    offset: usize,
}

impl Member {
    pub fn name(&self) -> &str {
        self.path.rsplit('/').next().unwrap_or_default()
    }

    pub fn stem(&self) -> String {
        self.name().rsplit_once('.').map_or(self.name(), |(stem, _)| stem).to_lowercase()
    }

    pub fn extension(&self) -> String {
        self.name().rsplit_once('.').map_or("", |(_, extension)| extension).to_lowercase()
    }

    pub fn folder(&self) -> &str {
        self.path.rsplit_once('/').map_or("", |(folder, _)| folder)
    }
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, Error> {
        let damaged = || ErrorKind::BadInput.error("it is cut short or damaged", "Download or pack it again");
        let mut members = listed(bytes).ok_or_else(damaged)?;
        members.retain(|member| !member.name().is_empty());
        members.sort_by(|a, b| a.path.cmp(&b.path));
        Ok(Self { bytes, members, room: Cell::new(limits::LARGEST_FILE as usize) })
    }

    pub fn unpack(&self, member: &Member) -> Result<Vec<u8>, Error> {
        let refused = |cause: &str, remedy: &str| ErrorKind::BadInput.error(cause, remedy).in_file(member.name());
        let damaged = || refused("it is damaged in its archive", "Download or pack the archive again");
        if member.is_encrypted {
            return Err(refused("it is encrypted in its archive", "Unpack it with its password first"));
        }
        // Files may share their packed bytes, so the work of reading those counts too.
        let room = self.room.get().checked_sub(member.size.max(member.packed_size));
        self.room.set(room.ok_or_else(limits::unpacks_too_large)?);
        let packed = self.packed(member).ok_or_else(damaged)?;
        let bytes = match member.method {
            STORED => packed.to_vec(),
            DEFLATED => match decompress_to_vec_with_limit(packed, member.size + 1) {
                Ok(bytes) => bytes,
                Err(fault) if fault.status == TINFLStatus::HasMoreOutput => {
                    return Err(refused("it unpacks to more than its archive states", "Pack the archive again"));
                }
                Err(_) => return Err(damaged()),
            },
            _ => return Err(refused("it is packed by another method than Deflate", "Unpack it first")),
        };
        if crc32fast::hash(&bytes) as usize == member.checksum { Ok(bytes) } else { Err(damaged()) }
    }

    fn packed(&self, member: &Member) -> Option<&'a [u8]> {
        let header = self.bytes.get(member.offset..).filter(|header| header.starts_with(PACKED))?;
        header.get(30 + number(header, 26, 2)? + number(header, 28, 2)?..)?.get(..member.packed_size)
    }
}

fn number(bytes: &[u8], at: usize, width: usize) -> Option<usize> {
    let value = bytes.get(at..at + width)?.iter().rev().fold(0, |value, &byte| value << 8 | u64::from(byte));
    value.try_into().ok()
}

fn listed(bytes: &[u8]) -> Option<Vec<Member>> {
    let last = |mark: &[u8]| bytes.windows(4).rposition(|window| window == mark).map(|at| &bytes[at..]);
    let end = last(END)?;
    let start = match number(end, 16, 4)? {
        SEE_LONG => number(last(LONG_END)?, 48, 8)?,
        start => start,
    };
    let (mut rest, mut members) = (bytes.get(start..)?, Vec::new());
    // The count has 16 bits, which bounds the list.
    for _ in 0..number(end, 10, 2)? {
        let header = rest.get(..46).filter(|header| header.starts_with(LISTED))?;
        let (name, after) = rest[46..].split_at_checked(number(header, 28, 2)?)?;
        let (extra, after) = after.split_at_checked(number(header, 30, 2)?)?;
        rest = after.get(number(header, 32, 2)?..)?;
        let mut long_numbers = long_field(extra).unwrap_or_default().chunks(8);
        let mut wide = |at| match number(header, at, 4)? {
            SEE_LONG => number(long_numbers.next()?, 0, 8),
            short => Some(short),
        };
        members.push(Member {
            path: printable(&text::decode(name, None).text.replace('\\', "/")),
            is_encrypted: number(header, 8, 2)? & 1 == 1,
            method: number(header, 10, 2)?,
            checksum: number(header, 16, 4)?,
            size: wide(24)?,
            packed_size: wide(20)?,
            offset: wide(42)?,
        });
    }
    Some(members)
}

/// The extra field that holds a file's 64-bit numbers.
fn long_field(mut extra: &[u8]) -> Option<&[u8]> {
    loop {
        let (field, rest) = extra.get(4..)?.split_at_checked(number(extra, 2, 2)?)?;
        if number(extra, 0, 2)? == 1 {
            return Some(field);
        }
        extra = rest;
    }
}
