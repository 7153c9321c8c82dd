//! Telling a certificate's format from its content, and reading its header.

use std::io;

use super::expansion::limited_text;
use super::{
    DerivationReader, Format, Kind, LogReader, MAX_CHANNELS, Place, ReadError, Version, native,
    sortnetopt, text,
};
use crate::files::Input;
use crate::model::{Measure, Problem};

/// A certificate whose header has been read.
pub struct Certificate {
    pub format: Format,
    pub problem: Problem,
    /// What its steps and its claim count.
    pub measure: Measure,
    pub body: Body,
}

/// The argument, still to be read.
pub enum Body {
    Log(LogReader),
    Text(text::Reader),
    Derivation(DerivationReader),
}

impl Certificate {
    /// Reads the header. The problem is a valid one.
    pub fn open(input: Input, memory: u64) -> Result<Self, ReadError> {
        let unreadable = |error| ReadError::from_io(Place::Byte(0), error);
        // A native certificate that someone has compressed again has two layers.
        let mut input = input.decompressed(memory).map_err(unreadable)?;
        let format = binary_format(&mut input).map_err(unreadable)?.unwrap_or(Format::Text);
        let mut measure = Measure::Size;
        let (problem, body) = match format {
            Format::Native => match native::open(input, memory)? {
                (problem, native::Reader::Log(reader)) => (problem, Body::Log(reader)),
                (problem, native::Reader::Steps(reader)) => {
                    measure = reader.measure();
                    (problem, Body::Derivation(DerivationReader::Native(reader)))
                }
            },
            Format::Sortnetopt => {
                let (problem, reader) = sortnetopt::open(input, memory)?;
                (problem, Body::Derivation(DerivationReader::Sortnetopt(reader)))
            }
            Format::Text => {
                let (problem, reader) =
                    text::open(limited_text(input).into_text().map_err(unreadable)?)?;
                (problem, Body::Text(reader))
            }
        };
        match problem.validate(MAX_CHANNELS) {
            Ok(()) => Ok(Self { format, problem, measure, body }),
            Err(cause) if problem.channels > MAX_CHANNELS => {
                Err(ReadError::Limit(Place::Header, cause))
            }
            Err(cause) => Err(ReadError::Damaged(Place::Header, cause)),
        }
    }

    /// The problem and the reader of a native witness log.
    pub fn into_log(self) -> Result<(Problem, LogReader), ReadError> {
        match self.body {
            Body::Log(reader) => Ok((self.problem, reader)),
            _ => Err(ReadError::Unrecognised("it is not a native witness log".into())),
        }
    }

    /// The version that a derivation needs to take over this argument. One that is not
    /// [`Version::One`] may hold forests and games.
    pub fn version(&self) -> Version {
        match &self.body {
            Body::Derivation(reader) => reader.version(),
            _ => Version::for_problem(&self.problem),
        }
    }

    pub fn kind(&self) -> Kind {
        match self.body {
            Body::Log(_) | Body::Text(_) => Kind::WitnessLog,
            Body::Derivation(_) => Kind::Derivation,
        }
    }
}

/// Whether the input begins like a certificate. Nothing is consumed.
pub fn is_certificate(input: &mut Input) -> io::Result<bool> {
    Ok(binary_format(input)?.is_some() || text::recognises(&input.peek_text(1 << 16)?))
}

fn binary_format(input: &mut Input) -> io::Result<Option<Format>> {
    Ok(match input.peek(16)? {
        head if head.starts_with(native::MAGIC) => Some(Format::Native),
        head if sortnetopt::recognises(head) => Some(Format::Sortnetopt),
        _ => None,
    })
}
