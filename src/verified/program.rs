//! Finding the extracted program, and running it on a stream.

use std::env;
use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::thread;

use crossbeam_channel::bounded;

use super::Error;

/// The environment variable that names the program, in place of any search.
pub const VARIABLE: &str = "SNSEARCH_VERIFIED";
const NAME: &str = "snsearch-verified";
const TUNABLES: &str = "GLIBC_TUNABLES";
/// Enough for a block of steps, so that the program has work while the next block is decoded.
const WAITING_PIECES: usize = 12;

/// Takes the next piece of the program's input. It fails once the program has stopped reading.
pub type Sink<'a> = &'a mut dyn FnMut(Vec<u8>) -> io::Result<()>;

pub struct Program(PathBuf);

impl Program {
    /// Looks beside this binary, then in the checkout that it runs from, then along `PATH`.
    pub fn find() -> Result<Self, Error> {
        if let Some(path) = env::var_os(VARIABLE).filter(|path| !path.is_empty()) {
            return Ok(Self(path.into()));
        }
        let binary = env::current_exe().unwrap_or_default();
        let beside = binary.parent().map(Path::to_owned);
        let target = binary.ancestors().find(|folder| folder.ends_with("target"));
        let built = target.map(|target| target.with_file_name("coq").join("build"));
        let path = env::var_os("PATH").unwrap_or_default();
        let folders = beside.into_iter().chain(built).chain(env::split_paths(&path));
        let mut files = folders.filter(|folder| folder.is_absolute()).map(|f| f.join(NAME));
        files.find(|file| file.is_file()).map(Self).ok_or(Error::NotBuilt)
    }

    /// Runs the program on what `feed` sends. Returns the result of `feed`, and what was printed.
    pub(super) fn run<T>(&self, feed: impl FnOnce(Sink) -> T) -> Result<(T, Vec<u8>), Error> {
        let failed = |cause| Error::Start { program: self.0.clone(), cause };
        let mut command = Command::new(&self.0);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        if env::var_os(TUNABLES).is_none() {
            // Premises lie all over the heap, and glibc can put that on huge pages.
            command.env(TUNABLES, "glibc.malloc.hugetlb=1");
        }
        let mut child = command.spawn().map_err(failed)?;
        let mut input = child.stdin.take().expect("the input is piped");
        // A thread of its own does the writing, so that the next piece is made meanwhile.
        let (pieces, queue) = bounded::<Vec<u8>>(WAITING_PIECES);
        let fed = thread::scope(move |scope| {
            scope.spawn(move || queue.iter().try_for_each(|piece| input.write_all(&piece)).ok());
            feed(&mut |piece| pieces.send(piece).map_err(|_| io::ErrorKind::BrokenPipe.into()))
        });
        let output = child.wait_with_output().map_err(failed)?;
        if !output.status.success() {
            let said = String::from_utf8_lossy(&output.stderr);
            return Err(self.no_answer(format!("{} ({})", said.trim(), output.status).trim()));
        }
        Ok((fed, output.stdout))
    }

    pub(super) fn no_answer(&self, cause: impl Display) -> Error {
        Error::NoAnswer { program: self.0.clone(), cause: cause.to_string() }
    }
}
