//! The container: a magic number, a version, and records, all in one zstd stream.
//!
//! Each record ends with the CRC-32 of all records up to it, so that one which is altered, dropped,
//! repeated or moved is noticed where it happens. Checksums only locate damage: no proof rests on them.

use std::io::{self, Read, Write};
use std::mem;

use super::bytes::{Bytes, Malformed};
use crate::certificate::expansion::Expansion;
use crate::certificate::{Place, ReadError, Version};
use crate::files::Input;

pub const MAGIC: &[u8; 8] = b"\x89SNCERT\n";

/// The most bytes in one record's payload.
const RECORD_LIMIT: usize = 64 << 20;

/// From version 3, the tag of a record whose payload goes on in the next one.
const PART: u8 = b'P';

/// A column at least this long ends its zstd block, so that it gets an entropy code of its own.
const OWN_BLOCK: usize = 512;

pub struct RecordWriter<W: Write> {
    stream: zstd::Encoder<'static, W>,
    checksum: crc32fast::Hasher,
    version: Version,
}

impl<W: Write> RecordWriter<W> {
    pub fn new(out: W, version: Version) -> io::Result<Self> {
        let mut stream = zstd::Encoder::new(out, 1)?;
        stream.include_checksum(true)?;
        stream.write_all(MAGIC)?;
        stream.write_all(&[version as u8])?;
        Ok(Self { stream, checksum: crc32fast::Hasher::new(), version })
    }

    /// Writes a record whose payload is `columns`, one after the other. If that passes the record
    /// limit and the version has parts, it takes several.
    pub fn write(&mut self, tag: u8, columns: &[Vec<u8>]) -> io::Result<()> {
        let most = if self.version >= Version::Three { RECORD_LIMIT } else { usize::MAX };
        let (mut pieces, mut length) = (Vec::new(), 0);
        for piece in columns.iter().flat_map(|column| column.chunks(most)) {
            if length + piece.len() > most {
                self.write_one(PART, &mem::take(&mut pieces), mem::take(&mut length))?;
            }
            pieces.push(piece);
            length += piece.len();
        }
        self.write_one(tag, &pieces, length)
    }

    fn write_one(&mut self, tag: u8, pieces: &[&[u8]], length: usize) -> io::Result<()> {
        if length > RECORD_LIMIT {
            return Err(io::Error::other(over_limit(length)));
        }
        let [a, b, c, d] = (length as u32).to_le_bytes();
        for part in [&[tag, a, b, c, d][..]].into_iter().chain(pieces.iter().copied()) {
            self.checksum.update(part);
            self.stream.write_all(part)?;
            if part.len() >= OWN_BLOCK {
                self.stream.flush()?;
            }
        }
        self.stream.write_all(&self.checksum.clone().finalize().to_le_bytes())
    }

    pub fn finish(self) -> io::Result<W> {
        let mut out = self.stream.finish()?;
        out.flush()?;
        Ok(out)
    }
}

fn over_limit(length: usize) -> String {
    format!("a record of {length} bytes passes the record limit of {} MiB", RECORD_LIMIT >> 20)
}

pub struct Record {
    pub place: Place,
    pub tag: u8,
    pub payload: Vec<u8>,
}

impl Record {
    /// Decodes the payload, and gives any fault the record's place.
    pub fn decode<T>(
        &self,
        decode: impl FnOnce(Bytes) -> Result<T, Malformed>,
    ) -> Result<T, ReadError> {
        decode(Bytes(&self.payload)).map_err(|cause| ReadError::Damaged(self.place, cause))
    }

    /// The error for a record that is not the one that must come here.
    pub fn unexpected(&self, expected: &str) -> ReadError {
        let tag = self.tag.escape_ascii();
        ReadError::damaged(
            self.place,
            format!("expected {expected}, but the record's tag is {tag}"),
        )
    }
}

/// Reads records from content that is already decompressed.
pub struct RecordReader {
    input: Input,
    version: Version,
    offset: u64,
    checksum: crc32fast::Hasher,
    memory: u64,
    expansion: Expansion,
    /// The bytes that the records so far have unpacked to.
    unpacked: u64,
}

impl RecordReader {
    /// Reads up to the first record.
    pub fn open(input: Input, memory: u64) -> Result<(Self, Version), ReadError> {
        let (checksum, expansion) = (crc32fast::Hasher::new(), Expansion::binary(&input));
        let version = Version::One;
        let mut reader =
            Self { input, version, offset: 0, checksum, memory, expansion, unpacked: 0 };
        let [magic @ .., number] = reader.array::<9>()?;
        match Version::ALL.into_iter().find(|&version| version as u8 == number) {
            Some(version) if &magic == MAGIC => Ok((Self { version, ..reader }, version)),
            _ => Err(ReadError::Unrecognised(format!(
                "this is version {number} of the native format, and this build reads 1 to {}",
                Version::ALL.len()
            ))),
        }
    }

    /// The next record, with any parts that come before it.
    pub fn next(&mut self) -> Result<Record, ReadError> {
        let (place, mut payload) = (Place::Byte(self.offset), Vec::new());
        loop {
            let tag = self.append(&mut payload)?;
            if tag != PART || self.version < Version::Three {
                return Ok(Record { place, tag, payload });
            }
        }
    }

    /// Reads one record onto the end of `payload`, and returns its tag.
    fn append(&mut self, payload: &mut Vec<u8>) -> Result<u8, ReadError> {
        let place = Place::Byte(self.offset);
        let head @ [tag, length @ ..] = self.array::<5>()?;
        let length = u32::from_le_bytes(length) as usize;
        if length > RECORD_LIMIT {
            return Err(ReadError::Limit(place, over_limit(length)));
        }
        // Decoding a level makes four bytes of one, beside the payload and what is already held.
        let start = payload.len();
        ReadError::unless_fits(place, "the record", 8 * (start + length) as u64, self.memory)?;
        payload.resize(start + length, 0);
        self.fill(&mut payload[start..])?;
        self.checksum.update(&head);
        self.checksum.update(&payload[start..]);
        if u32::from_le_bytes(self.array()?) != self.checksum.clone().finalize() {
            return Err(ReadError::damaged(place, "the record is damaged: its checksum is wrong"));
        }
        self.unpacks(place, length).map(|()| tag)
    }

    /// Holds this many more bytes to the expansion limit.
    pub fn unpacks(&mut self, place: Place, bytes: usize) -> Result<(), ReadError> {
        self.unpacked += bytes as u64;
        self.expansion.admit(self.unpacked).map_err(|error| ReadError::from_io(place, error))
    }

    /// Reads the end of the input, which is also where zstd compares its own checksum.
    pub fn end(&mut self) -> Result<(), ReadError> {
        let place = Place::Byte(self.offset);
        match self.input.read(&mut [0]) {
            Ok(0) => Ok(()),
            Ok(_) => Err(ReadError::damaged(place, "data follows the last record")),
            Err(error) => Err(ReadError::from_io(place, error)),
        }
    }

    fn array<const N: usize>(&mut self) -> Result<[u8; N], ReadError> {
        let mut bytes = [0; N];
        self.fill(&mut bytes).map(|()| bytes)
    }

    fn fill(&mut self, bytes: &mut [u8]) -> Result<(), ReadError> {
        let place = Place::Byte(self.offset);
        self.offset += bytes.len() as u64;
        self.input.read_exact(bytes).map_err(|error| ReadError::from_io(place, error))
    }
}
