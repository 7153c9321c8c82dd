//! Reading a file or standard input, with any compression undone.
//!
//! A stream's first bytes can be looked at without being consumed, so a pipe works as well as a file.

use std::fs::File;
use std::io::{self, BufRead, Read};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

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
    meter: Meter,
}

/// How far the underlying file or pipe has been read, in bytes as they are stored.
#[derive(Clone, Debug, Default)]
pub struct Meter {
    read: Arc<AtomicU64>,
    total: Option<u64>,
}

impl Meter {
    pub fn read(&self) -> u64 {
        self.read.load(Ordering::Relaxed)
    }

    /// The size of the file. A pipe has none.
    pub fn total(&self) -> Option<u64> {
        self.total
    }
}

/// A source whose every result passes through a function.
pub(super) struct Watched<R, F>(pub R, pub F);

impl<R: Read, F: FnMut(io::Result<usize>) -> io::Result<usize>> Read for Watched<R, F> {
    fn read(&mut self, target: &mut [u8]) -> io::Result<usize> {
        self.1(self.0.read(target))
    }
}

impl Input {
    /// Opens a file, or standard input for `-`, and undoes zstd or gzip compression. A zstd stream
    /// whose window exceeds `memory` bytes fails when it is read, before the window is allocated.
    pub fn open(path: &Path, memory: u64) -> io::Result<Self> {
        if super::is_standard_stream(path) {
            return Self::new(Self::name_of(path), io::stdin()).decompressed(memory);
        }
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        let plain_file = if metadata.is_file() { Some(file.try_clone()?) } else { None };
        let mut input = Self { plain_file, ..Self::new(Self::name_of(path), file) };
        input.meter.total = metadata.is_file().then_some(metadata.len());
        input.decompressed(memory)
    }

    /// Reads the source's bytes as they are.
    pub fn new(name: impl Into<String>, source: impl Read + Send + 'static) -> Self {
        let meter = Meter::default();
        let read = Arc::clone(&meter.read);
        let count = move |result: io::Result<usize>| {
            result.inspect(|&bytes| _ = read.fetch_add(bytes as u64, Ordering::Relaxed))
        };
        Self::with_meter(name.into(), meter, Box::new(Watched(source, count)))
    }

    fn with_meter(name: String, meter: Meter, source: Box<dyn Read + Send>) -> Self {
        let buffer = vec![0; BUFFER_BYTES];
        Self { name, source, buffer, start: 0, end: 0, deferred: None, plain_file: None, meter }
    }

    /// The stream that a decoder makes of this one, under the same name and meter.
    pub(super) fn through<R: Read + Send + 'static>(
        self,
        decoder: impl FnOnce(Self) -> io::Result<R>,
    ) -> io::Result<Self> {
        Ok(Self::with_meter(self.name.clone(), self.meter(), Box::new(decoder(self)?)))
    }

    pub fn meter(&self) -> Meter {
        self.meter.clone()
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
}

/// Whether a read failed because of what the stream holds, and not because of the system or a limit.
pub fn is_damage(error: &io::Error) -> bool {
    error.raw_os_error().is_none()
        && !matches!(error.kind(), io::ErrorKind::FileTooLarge | io::ErrorKind::Unsupported)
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
    use std::io::Cursor;

    #[test]
    fn the_meter_counts_stored_bytes() {
        let packed = zstd::encode_all(&[b'x'; 100_000][..], 1).unwrap();
        let input = Input::new("test", Cursor::new(packed.clone())).decompressed(1 << 30).unwrap();
        let mut text = input.into_text().unwrap();
        assert_eq!(io::copy(&mut text, &mut io::sink()).unwrap(), 100_000);
        assert_eq!(text.meter().read(), packed.len() as u64);
    }

    #[test]
    fn peeking_spans_short_reads_and_consumes_nothing() {
        let mut input = Input::new("test", Cursor::new("ab").chain(Cursor::new("cd")));
        assert_eq!(input.peek(3).unwrap(), b"abc");
        input.consume(1);
        assert_eq!(input.peek(BUFFER_BYTES + 1).unwrap(), b"bcd");
    }
}
