//! The expansion limit, which stops a small file from unpacking without end.

use std::io::{self, Read};

use crate::files::{Input, Meter, format_size};

/// So many bytes for each byte that is stored, and some for free.
pub struct Expansion {
    stored: Meter,
    ratio: u64,
    free: u64,
}

impl Expansion {
    /// For the binary formats. The ratio leaves room for sets of 16 channels with few vectors.
    pub fn binary(input: &Input) -> Self {
        Self { stored: input.meter(), ratio: 2000, free: 128 << 20 }
    }

    /// Refuses what has been read if it has unpacked to too many bytes.
    pub fn admit(&self, unpacked: u64) -> io::Result<()> {
        let Self { stored, ratio, free } = self;
        if unpacked <= free + ratio * stored.read() {
            return Ok(());
        }
        let (stored, unpacked) = (format_size(stored.read()), format_size(unpacked));
        let cause = format!(
            "{stored} of the file unpack to {unpacked}, above the expansion limit of {ratio} to 1; \
             decompress it first if that is meant"
        );
        Err(io::Error::new(io::ErrorKind::FileTooLarge, cause))
    }
}

/// The same input, held to the limit for text.
pub fn limited_text(input: Input) -> Input {
    let limit = Expansion { stored: input.meter(), ratio: 250, free: 32 << 20 };
    Input::new(input.name().to_owned(), Limited { input, limit, unpacked: 0 })
}

struct Limited {
    input: Input,
    limit: Expansion,
    unpacked: u64,
}

impl Read for Limited {
    fn read(&mut self, target: &mut [u8]) -> io::Result<usize> {
        self.limit.admit(self.unpacked)?;
        self.input.read(target).inspect(|&count| self.unpacked += count as u64)
    }
}
