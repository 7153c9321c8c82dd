//! The checkpoint: one append-only file of checksummed records, in a folder of the user's choice.
//!
//! ```text
//! "snsearch journal" u32 version
//! records: u32 length, u32 CRC-32 of the length and the payload, payload     (little-endian)
//! ```
//!
//! The first record names the method and the problem; what the others mean is up to the method.
//! The file comes into being by a rename, with that record in it. After that it only grows, and a
//! record counts only if it and all before it are whole, so each append is atomic: a crash or a
//! full disk leaves a torn tail, which the next run cuts off. The lock is the operating system's,
//! and ends with the process that holds it, however that dies.

use std::fs::{self, File, TryLockError};
use std::io::{self, BufReader, Read, Write};
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use super::{Method, Request};
use crate::files::{sync_file, sync_folder};

const FILE_NAME: &str = "snsearch.journal";
const MAGIC: &[u8; 16] = b"snsearch journal";
const VERSION: u32 = 1;
const HEADER_BYTES: u64 = MAGIC.len() as u64 + 4;
const FRAME_BYTES: u64 = 8;
/// The longest payload. A damaged length can make a reader allocate no more than this.
pub const MAX_RECORD_BYTES: usize = 64 << 20;
/// The most work that a power cut can cost. A killed process loses nothing that it appended.
const SYNC_INTERVAL: Duration = Duration::from_secs(30);

#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", path.display())]
pub struct JournalError {
    path: PathBuf,
    cause: Cause,
}

#[derive(Debug, thiserror::Error)]
enum Cause {
    #[error("cannot open the checkpoint: {0}")]
    Open(io::Error),
    #[error("cannot read the checkpoint: {0}")]
    Read(io::Error),
    #[error("cannot save progress: {0}; what was saved before is whole")]
    Write(io::Error),
    #[error("another process is using this checkpoint; wait for it, or name another folder")]
    InUse,
    #[error("this is not a checkpoint of snsearch, or its start is damaged; name another folder")]
    Foreign,
    #[error("the checkpoint has format version {0}, and this snsearch reads version {VERSION}")]
    Version(u32),
    #[error("the checkpoint holds another problem ({held}), not {asked}; name another folder")]
    OtherProblem { held: String, asked: String },
    #[error("the checkpoint's record at byte {offset} is unusable: {why}; name another folder")]
    Unusable { offset: u64, why: String },
}

impl From<JournalError> for crate::error::Error {
    fn from(JournalError { path, cause }: JournalError) -> Self {
        let error: Self = Self::new(&cause).in_file(&path);
        match cause {
            Cause::Open(io) | Cause::Read(io) | Cause::Write(io) => error.caused_by(&io),
            Cause::Unusable { offset, .. } => error.at(Some(crate::error::Place::Byte(offset))),
            _ => error,
        }
    }
}

/// An open, locked journal. Any thread may append and read.
pub struct Journal {
    file: File,
    path: PathBuf,
    recovered: Vec<u64>,
    torn_bytes: u64,
    tail: Mutex<Tail>,
}

struct Tail {
    end: u64,
    synced: Instant,
    /// Why an append failed. Later records may rest on the lost one, so none may follow it.
    failure: Option<io::Error>,
}

impl Journal {
    /// Opens or starts the journal in `folder`. A journal that is refused is left as it was.
    pub fn open(folder: &Path, method: Method, request: &Request) -> Result<Self, JournalError> {
        let path = folder.join(FILE_NAME);
        let identity = identity(method, request);
        let opened = open_locked(folder, &path, &identity).and_then(|file| {
            let (recovered, end) = scan(&file, &identity)?;
            let torn_bytes = file.metadata().map_err(Cause::Read)?.len() - end;
            if torn_bytes > 0 {
                file.set_len(end).map_err(Cause::Write)?;
            }
            Ok((file, recovered, torn_bytes, end))
        });
        match opened {
            Ok((file, recovered, torn_bytes, end)) => {
                let tail = Mutex::new(Tail { end, synced: Instant::now(), failure: None });
                Ok(Journal { file, path, recovered, torn_bytes, tail })
            }
            Err(cause) => Err(JournalError { path, cause }),
        }
    }

    /// The offsets of the records that earlier runs saved, oldest first.
    pub fn recovered(&self) -> &[u64] {
        &self.recovered
    }

    /// How many bytes of a torn or damaged tail were cut off on opening.
    pub fn torn_bytes(&self) -> u64 {
        self.torn_bytes
    }

    /// Adds a record and returns its offset. Each call is a system call, so batch small things.
    /// Once one has failed, so do all later ones.
    pub fn append(&self, payload: &[u8]) -> Result<u64, JournalError> {
        assert!(payload.len() <= MAX_RECORD_BYTES, "a record is too long for the journal");
        let frame = frame(payload);
        let mut tail = self.tail.lock();
        let offset = tail.end;
        if tail.failure.is_none() {
            tail.failure = (self.file.write_all_at(&frame, offset))
                .and_then(|()| self.file.write_all_at(payload, offset + FRAME_BYTES))
                .err();
        }
        if let Some(failure) = &tail.failure {
            let error = io::Error::new(failure.kind(), failure.to_string());
            return Err(self.error(Cause::Write(error)));
        }
        tail.end += FRAME_BYTES + payload.len() as u64;
        if tail.synced.elapsed() >= SYNC_INTERVAL {
            tail.synced = Instant::now();
            drop(tail);
            self.sync()?;
        }
        Ok(offset)
    }

    /// The payload of the record at `offset`.
    pub fn read(&self, offset: u64) -> Result<Vec<u8>, JournalError> {
        let mut payload = Vec::new();
        match read_record(&mut ReadAt { file: &self.file, offset }, &mut payload) {
            Ok(true) => Ok(payload),
            Ok(false) => Err(self.unusable(offset, "it changed on disk")),
            Err(error) => Err(self.error(Cause::Read(error))),
        }
    }

    /// Returns once all that was appended would survive a power cut.
    pub fn sync(&self) -> Result<(), JournalError> {
        sync_file(&self.file).map_err(|error| self.error(Cause::Write(error)))
    }

    /// The error for a record whose checksum holds, but which the method cannot make sense of.
    pub fn unusable(&self, offset: u64, why: impl Into<String>) -> JournalError {
        self.error(Cause::Unusable { offset, why: why.into() })
    }

    fn error(&self, cause: Cause) -> JournalError {
        JournalError { path: self.path.clone(), cause }
    }
}

/// The text of the first record. `--at-least` is no part of it, so a later run may ask for more.
fn identity(method: Method, Request { problem, measure, .. }: &Request) -> String {
    fn list(items: &[impl ToString]) -> String {
        items.iter().map(ToString::to_string).collect::<Vec<_>>().join(",")
    }
    let mut text = format!("method {}, {} channels", method.name(*measure), problem.channels);
    if !problem.runs.is_empty() {
        text += &format!(", runs {}", list(&problem.runs));
    }
    if !problem.prefix.is_empty() {
        text += &format!(", prefix {}", list(&problem.prefix));
    }
    if !problem.makes_every_cut() {
        text += &format!(", cuts {}", list(&problem.cuts));
    }
    text
}

fn open_locked(folder: &Path, path: &Path, identity: &str) -> Result<File, Cause> {
    if !path.exists() {
        fs::create_dir_all(folder).map_err(Cause::Open)?;
        create(folder, path, identity).map_err(Cause::Open)?;
    }
    let file = File::options().read(true).write(true).open(path).map_err(Cause::Open)?;
    match file.try_lock() {
        Ok(()) => Ok(file),
        Err(TryLockError::WouldBlock) => Err(Cause::InUse),
        Err(TryLockError::Error(error)) => Err(Cause::Open(error)),
    }
}

fn create(folder: &Path, path: &Path, identity: &str) -> io::Result<()> {
    let shared = std::os::unix::fs::PermissionsExt::from_mode(0o666);
    let mut file = tempfile::Builder::new().permissions(shared).tempfile_in(folder)?;
    let identity = identity.as_bytes();
    file.write_all(&[MAGIC, &VERSION.to_le_bytes()[..], &frame(identity), identity].concat())?;
    sync_file(file.as_file())?;
    match file.persist_noclobber(path) {
        // Where two processes race to start the journal, the lock settles which one goes on.
        Err(failed) if failed.error.kind() != io::ErrorKind::AlreadyExists => Err(failed.error),
        _ => {
            sync_folder(folder);
            Ok(())
        }
    }
}

/// Checks the header and the identity. Returns the offsets of the whole records, and their end.
fn scan(file: &File, asked: &str) -> Result<(Vec<u64>, u64), Cause> {
    let mut reader = BufReader::with_capacity(1 << 16, file);
    let mut header = [0; HEADER_BYTES as usize];
    if !fill(&mut reader, &mut header).map_err(Cause::Read)? || !header.starts_with(MAGIC) {
        return Err(Cause::Foreign);
    }
    let version = u32::from_le_bytes(bytemuck::pod_read_unaligned(&header[MAGIC.len()..]));
    if version != VERSION {
        return Err(Cause::Version(version));
    }
    let mut payload = Vec::new();
    if !read_record(&mut reader, &mut payload).map_err(Cause::Read)? {
        return Err(Cause::Foreign);
    }
    if payload != asked.as_bytes() {
        let held = String::from_utf8_lossy(&payload).escape_debug().to_string();
        return Err(Cause::OtherProblem { held, asked: asked.to_owned() });
    }
    let mut offsets = Vec::new();
    let mut end = HEADER_BYTES + FRAME_BYTES + payload.len() as u64;
    while read_record(&mut reader, &mut payload).map_err(Cause::Read)? {
        offsets.push(end);
        end += FRAME_BYTES + payload.len() as u64;
    }
    Ok((offsets, end))
}

/// What goes before `payload`. The checksum covers the length, so a run of zeros is no record.
fn frame(payload: &[u8]) -> [u8; FRAME_BYTES as usize] {
    let length = (payload.len() as u32).to_le_bytes();
    let mut checksum = crc32fast::Hasher::new();
    checksum.update(&length);
    checksum.update(payload);
    bytemuck::cast([length, checksum.finalize().to_le_bytes()])
}

/// Reads the next record into `payload`, and says whether it is whole.
fn read_record(reader: &mut impl Read, payload: &mut Vec<u8>) -> io::Result<bool> {
    let mut found = [0; FRAME_BYTES as usize];
    if !fill(reader, &mut found)? {
        return Ok(false);
    }
    let length = u32::from_le_bytes(bytemuck::pod_read_unaligned(&found[..4])) as usize;
    if length > MAX_RECORD_BYTES {
        return Ok(false);
    }
    payload.resize(length, 0);
    Ok(fill(reader, payload)? && frame(payload) == found)
}

/// Fills `buffer`, or says that the file ends first.
fn fill(reader: &mut impl Read, buffer: &mut [u8]) -> io::Result<bool> {
    match reader.read_exact(buffer) {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => Ok(false),
        Err(error) => Err(error),
    }
}

/// Reads from an offset of its own, so that threads need not share the file's cursor.
struct ReadAt<'a> {
    file: &'a File,
    offset: u64,
}

impl Read for ReadAt<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read_at(buffer, self.offset)?;
        self.offset += count as u64;
        Ok(count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Measure, Problem};

    fn open(folder: &Path, channels: usize) -> Result<Journal, JournalError> {
        let problem = Problem::sorting(channels);
        Journal::open(
            folder,
            Method::Prune,
            &Request { problem, measure: Measure::Size, at_least: None },
        )
    }

    fn records(journal: &Journal) -> Vec<Vec<u8>> {
        journal.recovered().iter().map(|&offset| journal.read(offset).unwrap()).collect()
    }

    #[test]
    fn a_cut_or_a_flipped_bit_costs_only_the_records_from_there_on() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(FILE_NAME);
        let saved = [b"first".to_vec(), Vec::new(), b"third record".to_vec()];
        let journal = open(folder.path(), 5).unwrap();
        let starts = saved.each_ref().map(|record| journal.append(record).unwrap() as usize);
        drop(journal);
        let whole = fs::read(&path).unwrap();
        for place in starts[0]..whole.len() {
            let intact = starts.iter().filter(|&&start| start <= place).count() - 1;
            let mut flipped = whole.clone();
            flipped[place] ^= 4;
            for damaged in [&whole[..place], &flipped] {
                fs::write(&path, damaged).unwrap();
                open(folder.path(), 5).unwrap().append(b"new").unwrap();
                let expected = [&saved[..intact], &[b"new".to_vec()]].concat();
                assert_eq!(records(&open(folder.path(), 5).unwrap()), expected, "byte {place}");
            }
        }
    }

    #[test]
    fn a_damaged_start_is_refused_and_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(FILE_NAME);
        let start = open(folder.path(), 5).unwrap().append(b"work").unwrap() as usize;
        let whole = fs::read(&path).unwrap();
        for place in 0..start {
            let mut damaged = whole.clone();
            damaged[place] ^= 1;
            fs::write(&path, &damaged).unwrap();
            let cause = open(folder.path(), 5).err().unwrap().cause;
            assert!(matches!(cause, Cause::Foreign | Cause::Version(_)), "byte {place}: {cause}");
            assert_eq!(fs::read(&path).unwrap(), damaged);
        }
    }

    #[test]
    fn another_problem_or_a_second_user_is_refused() {
        let folder = tempfile::tempdir().unwrap();
        let first = open(folder.path(), 5).unwrap();
        assert!(matches!(open(folder.path(), 5).err().unwrap().cause, Cause::InUse));
        drop(first);
        assert!(matches!(open(folder.path(), 6).err().unwrap().cause, Cause::OtherProblem { .. }));
    }
}
