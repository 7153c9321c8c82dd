//! A native certificate in a temporary file that has no name, to be read more than once.

use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};
use std::path::Path;

use super::{Certificate, ReadError};
use crate::files::{self, Input};

/// All its readers share one position in the file, so only the latest may be used.
pub struct Spool(File);

impl Spool {
    /// In the folder of `path` if it can be, since the system's temporary folder may be in memory.
    pub fn beside(path: &Path) -> io::Result<Self> {
        let is_file = !files::is_standard_stream(path) && (path.is_file() || !path.exists());
        let folder = std::path::absolute(path).ok().filter(|_| is_file);
        let beside = folder.and_then(|path| tempfile::tempfile_in(path.parent()?).ok());
        beside.map_or_else(tempfile::tempfile, Ok).map(Self)
    }

    pub fn writer(&self) -> io::Result<BufWriter<File>> {
        self.0.try_clone().map(BufWriter::new)
    }

    pub fn open(&self, memory: u64) -> Result<Certificate, ReadError> {
        let input = Input::new("a temporary file", self.rewound().map_err(ReadError::Io)?);
        Certificate::open(input.decompressed(memory).map_err(ReadError::Io)?, memory)
    }

    pub fn copy_to(&self, out: &mut dyn Write) -> io::Result<()> {
        io::copy(&mut self.rewound()?, out).map(drop)
    }

    fn rewound(&self) -> io::Result<File> {
        let mut file = self.0.try_clone()?;
        file.rewind().map(|()| file)
    }
}
