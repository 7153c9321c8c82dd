//! Reading a file or standard input, with any compression undone.
//!
//! Compression is told from the first bytes, never from the name. Those bytes are looked at without
//! being consumed, so a pipe works as well as a file.

use std::fs::File;
use std::io::{self, BufRead, Read};
use std::path::Path;

const BUFFER_BYTES: usize = 1 << 16;

/// A named, buffered stream whose coming bytes can be looked at before they are read.
pub struct Input {
    name: String,
    source: Box<dyn Read + Send>,
    /// `buffer[start..end]` has been taken from the source and not yet been consumed.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    /// An error met while looking ahead. It is returned once the bytes before it are consumed.
    deferred: Option<io::Error>,
    plain_file: Option<File>,
}

impl Input {
    /// Opens a file, or standard input for `-`, and undoes zstd or gzip compression. A zstd stream
    /// whose window exceeds `memory` bytes fails when it is read, before the window is allocated.
    pub fn open(path: &Path, memory: u64) -> io::Result<Self> {
        if super::is_standard_stream(path) {
            return Self::new(Self::name_of(path), io::stdin()).decompressed(memory);
        }
        let file = File::open(path)?;
        let plain_file = if file.metadata()?.is_file() { Some(file.try_clone()?) } else { None };
        Self { plain_file, ..Self::new(Self::name_of(path), file) }.decompressed(memory)
    }

    /// Reads the source's bytes as they are.
    pub fn new(name: impl Into<String>, source: impl Read + Send + 'static) -> Self {
        Self {
            name: name.into(),
            source: Box::new(source),
            buffer: vec![0; BUFFER_BYTES],
            start: 0,
            end: 0,
            deferred: None,
            plain_file: None,
        }
    }

    /// What messages call the input at this path.
    pub fn name_of(path: &Path) -> String {
        if super::is_standard_stream(path) {
            "standard input".into()
        } else {
            path.display().to_string()
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// The regular file that holds exactly this stream's bytes, if there is one.
    pub fn plain_file(&self) -> Option<&File> {
        self.plain_file.as_ref()
    }

    /// The next `count` bytes, or all that come before the end or an error. They stay unread.
    pub fn peek(&mut self, count: usize) -> io::Result<&[u8]> {
        if self.end - self.start < count {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
            self.buffer.resize(self.buffer.len().max(count), 0);
            while self.end < count && self.deferred.is_none() {
                match self.source.read(&mut self.buffer[self.end..]) {
                    Ok(0) => {
                        // A terminal would wait for more if it were asked again.
                        self.source = Box::new(io::empty());
                        break;
                    }
                    Ok(read) => self.end += read,
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                    Err(error) => self.deferred = Some(error),
                }
            }
        }
        if self.start == self.end
            && let Some(error) = self.deferred.take()
        {
            return Err(error);
        }
        Ok(&self.buffer[self.start..self.end.min(self.start + count)])
    }

    /// Undoes one layer of compression, if there is one.
    pub fn decompressed(mut self, memory: u64) -> io::Result<Self> {
        let name = self.name.clone();
        match self.peek(4)? {
            // An ordinary frame, or a skippable one such as pzstd puts first.
            [0x28, 0xb5, 0x2f, 0xfd] | [0x50..=0x5f, 0x2a, 0x4d, 0x18] => {
                let mut decoder = zstd::Decoder::with_buffer(self)?;
                decoder.window_log_max(memory.max(1).ilog2().clamp(23, 31))?;
                Ok(Self::new(name, decoder))
            }
            [0x1f, 0x8b, 0x08, 0..0x20] => {
                Ok(Self::new(name, flate2::bufread::MultiGzDecoder::new(self)))
            }
            _ => Ok(self),
        }
    }
}

/// Whether a read failed because of what the stream holds, and not because the system refused it.
pub fn is_damage(error: &io::Error) -> bool {
    error.raw_os_error().is_none()
}

impl BufRead for Input {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.start == self.end {
            self.peek(1)?;
        }
        Ok(&self.buffer[self.start..self.end])
    }

    fn consume(&mut self, count: usize) {
        self.start = self.end.min(self.start + count);
    }
}

impl Read for Input {
    fn read(&mut self, target: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(target)?;
        self.consume(count);
        Ok(count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::io::{Cursor, Write};

    fn contents(bytes: Vec<u8>) -> io::Result<Vec<u8>> {
        let mut all = Vec::new();
        Input::new("test", Cursor::new(bytes)).decompressed(1 << 30)?.read_to_end(&mut all)?;
        Ok(all)
    }

    #[test]
    fn compression_is_told_from_the_content() {
        let plain = b"0:1,2:3\n".repeat(20_000);
        let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        gzip.write_all(&plain).unwrap();
        for packed in [gzip.finish().unwrap(), zstd::encode_all(&plain[..], 1).unwrap()] {
            assert_eq!(contents(packed.clone()).unwrap(), plain);
            assert_eq!(contents(packed.repeat(2)).unwrap(), plain.repeat(2));
            assert!(is_damage(&contents(packed[..packed.len() - 3].to_vec()).unwrap_err()));
        }
        assert_eq!(contents(plain.clone()).unwrap(), plain);
    }

    #[test]
    fn peeking_spans_short_reads_and_consumes_nothing() {
        let mut input = Input::new("test", Cursor::new("ab").chain(Cursor::new("cd")));
        assert_eq!(input.peek(3).unwrap(), b"abc");
        input.consume(1);
        assert_eq!(input.peek(BUFFER_BYTES + 1).unwrap(), b"bcd");
    }
}
