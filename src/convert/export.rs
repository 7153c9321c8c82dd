//! An export in any format, by one call.

use std::io::{self, Write};
use std::path::Path;

use super::translation;
use crate::certificate::{self, Format, Kind};
use crate::problem::Problem;

pub struct Export(certificate::Export);

impl Export {
    pub fn create(
        path: &Path,
        format: Format,
        kind: Kind,
        problem: &Problem,
        memory: u64,
    ) -> io::Result<Self> {
        certificate::Export::create(path, translation(path, format, kind, problem, memory)?)
            .map(Self)
    }

    pub fn draft(path: &Path, format: Format, problem: &Problem, memory: u64) -> io::Result<Self> {
        let translation = translation(path, format, Kind::Derivation, problem, memory)?;
        certificate::Export::draft(path, translation).map(Self)
    }

    pub fn is_revocable(&self) -> bool {
        self.0.is_revocable()
    }

    pub fn commit(self) -> io::Result<()> {
        self.0.commit()
    }
}

impl Write for Export {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
