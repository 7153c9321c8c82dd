//! Writing a file so that it is either whole or untouched.
//!
//! The bytes go to a temporary file in the same folder, and [`Output::commit`] flushes them to the
//! disk and renames it. Where the system allows, that file has no name until then, so that not even a
//! killed process leaves it behind. Standard output, devices and pipes cannot be replaced, so they
//! are written directly.

use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, Write};
use std::os::fd::{AsFd, BorrowedFd};
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

const BUFFER_BYTES: usize = 1 << 16;
const MAX_LINKS: usize = 40;

pub struct Output {
    writer: BufWriter<Box<dyn Write + Send>>,
    pending: Option<Replacement>,
}

/// A temporary file that is to take the place of `target`.
struct Replacement {
    file: File,
    /// `None` while the file has no name.
    temporary: Option<TempPath>,
    target: PathBuf,
}

impl Output {
    /// Starts to write the file at `path`, or standard output for `-`.
    pub fn create(path: &Path) -> io::Result<Self> {
        if is_standard_output(path) {
            return Ok(Self::new(io::stdout(), None));
        }
        match replaceable_target(path)? {
            Some(target) => {
                let replacement = Replacement::of(target)?;
                Ok(Self::new(replacement.file.try_clone()?, Some(replacement)))
            }
            None => Ok(Self::new(File::options().append(true).open(path)?, None)),
        }
    }

    fn new(sink: impl Write + Send + 'static, pending: Option<Replacement>) -> Self {
        Self { writer: BufWriter::with_capacity(BUFFER_BYTES, Box::new(sink)), pending }
    }

    /// What messages call the output at this path.
    pub fn name_of(path: &Path) -> String {
        if super::is_standard_stream(path) {
            "standard output".into()
        } else {
            path.display().to_string()
        }
    }

    /// Whether dropping it undoes what was written.
    pub fn is_revocable(&self) -> bool {
        self.pending.is_some()
    }

    /// Puts everything written in place.
    pub fn commit(mut self) -> io::Result<()> {
        self.writer.flush()?;
        self.pending.map_or(Ok(()), Replacement::commit)
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

impl Replacement {
    fn of(target: PathBuf) -> io::Result<Self> {
        let permissions = fs::metadata(&target).ok().map(|old| old.permissions());
        if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
        }
        let (file, temporary): (File, Option<TempPath>) = match nameless::create(folder_of(&target))
        {
            Ok(file) => (file, None),
            Err(_) => {
                let (file, name) = beside(&target, |path| File::create_new(path))?.into_parts();
                (file, Some(name))
            }
        };
        if let Some(permissions) = permissions {
            file.set_permissions(permissions)?;
        }
        Ok(Self { file, temporary, target })
    }

    fn commit(mut self) -> io::Result<()> {
        sync_file(&self.file)?;
        let temporary: TempPath = self.temporary.take().map_or_else(|| self.named(), Ok)?;
        temporary.persist(&self.target)?;
        sync_folder(folder_of(&self.target));
        Ok(())
    }

    /// Gives the file a temporary name, or else copies it to one.
    fn named(&mut self) -> io::Result<TempPath> {
        if let Ok(link) = beside(&self.target, |path| nameless::link(&self.file, path)) {
            return Ok(link.into_temp_path());
        }
        let (mut copy, name) = beside(&self.target, |path| File::create_new(path))?.into_parts();
        copy.set_permissions(self.file.metadata()?.permissions())?;
        self.file.rewind()?;
        io::copy(&mut self.file, &mut copy)?;
        sync_file(&copy).map(|()| name)
    }
}

/// Makes something under a new temporary name in the folder of `target`.
fn beside<T>(
    target: &Path,
    make: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<NamedTempFile<T>> {
    tempfile::Builder::new().prefix(".snsearch-").suffix(".tmp").make_in(folder_of(target), make)
}

#[cfg(target_os = "linux")]
mod nameless {
    use std::os::fd::AsRawFd;
    use std::{fs::File, io, path::Path};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    pub fn create(folder: &Path) -> io::Result<File> {
        let flags: OFlags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        Ok(rustix::fs::open(folder, flags, Mode::from(0o666))?.into())
    }

    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        let own: String = format!("/proc/self/fd/{}", file.as_raw_fd());
        Ok(rustix::fs::linkat(CWD, own, CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use std::{fs::File, io, path::Path};

    pub fn create(_: &Path) -> io::Result<File> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

/// Whether writing to the path would take the place of a file that is there now.
pub fn would_replace(path: &Path) -> bool {
    !super::is_standard_stream(path)
        && replaceable_target(path).is_ok_and(|target| target.is_some_and(|it| it.exists()))
}

/// Whether an input, which may be `-`, is the file at `output`, by whatever name.
pub fn is_same_file(input: &Path, output: &Path) -> bool {
    let of = |path: &Path| fs::metadata(path).ok().map(|found| (found.dev(), found.ino()));
    let own: Option<(u64, u64)> =
        if super::is_standard_stream(input) { identity(io::stdin().as_fd()) } else { of(input) };
    own.is_some() && own == of(output)
}

/// Whether writing to the path writes to standard output, as `-` and `/dev/stdout` do.
pub fn is_standard_output(path: &Path) -> bool {
    super::is_standard_stream(path) || shares_a_stream(path, io::stdout().as_fd())
}

/// Whether what is written to the path would be mixed with standard error, in a file or a pipe.
pub fn is_standard_error(path: &Path) -> bool {
    match super::is_standard_stream(path) {
        true => identity(io::stdout().as_fd())
            .is_some_and(|o| identity(io::stderr().as_fd()) == Some(o)),
        false => shares_a_stream(path, io::stderr().as_fd()),
    }
}

/// A file that is replaced by a rename shares nothing, whoever has the old one open.
fn shares_a_stream(path: &Path, stream: BorrowedFd) -> bool {
    let is_direct = replaceable_target(path).is_ok_and(|target| target.is_none());
    let found = fs::metadata(path).ok().filter(|_| is_direct);
    found.is_some_and(|found| identity(stream) == Some((found.dev(), found.ino())))
}

/// Which file or pipe a stream leads to. A device, such as a terminal, keeps nothing to be spoilt.
fn identity(stream: BorrowedFd) -> Option<(u64, u64)> {
    let found = File::from(stream.try_clone_to_owned().ok()?).metadata().ok()?;
    (!found.file_type().is_char_device()).then(|| (found.dev(), found.ino()))
}

/// Returns once the file is on the disk, or at once on a file system that cannot tell.
pub fn sync_file(file: &File) -> io::Result<()> {
    use io::ErrorKind::{InvalidInput, Unsupported};
    file.sync_data()
        .or_else(|e| if matches!(e.kind(), InvalidInput | Unsupported) { Ok(()) } else { Err(e) })
}

/// Makes a rename last. Some systems cannot, and the file is whole under one name or the other.
pub fn sync_folder(folder: &Path) {
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
}

/// The regular file, present or not, that `path` leads to. `None` if it leads to anything else.
fn replaceable_target(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut target = path.to_owned();
    for _ in 0..MAX_LINKS {
        // `/dev/stdout` and its like name an open descriptor, even when a regular file is behind it.
        if target.starts_with("/proc") || target.starts_with("/dev/fd") {
            return Ok(None);
        }
        match fs::symlink_metadata(&target) {
            Ok(found) if found.is_symlink() => {
                target = folder_of(&target).join(fs::read_link(&target)?);
            }
            Ok(found) => return Ok(found.is_file().then_some(target)),
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Some(target)),
            Err(error) => return Err(error),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn start(path: &Path, text: &str) -> Output {
        let mut output = Output::create(path).unwrap();
        output.write_all(text.as_bytes()).unwrap();
        output.flush().unwrap();
        output
    }

    #[test]
    fn only_a_commit_replaces_the_file() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("file");
        start(&path, "first").commit().unwrap();
        drop(start(&path, "second"));
        assert_eq!(fs::read_to_string(&path).unwrap(), "first");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
        start(&path, "third").commit().unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), "third");
    }

    #[cfg(unix)]
    #[test]
    fn links_and_permissions_survive() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let (path, link) = (folder.path().join("file"), folder.path().join("link"));
        fs::write(&path, "old").unwrap();
        fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
        symlink("file", &link).unwrap();
        start(&link, "new").commit().unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read_to_string(&path).unwrap(), "new");
        assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, 0o640);
    }

    #[cfg(unix)]
    #[test]
    fn devices_and_descriptors_are_never_replaced() {
        for path in ["/dev/null", "/dev/stdout", "/dev/fd/1"] {
            assert_eq!(replaceable_target(Path::new(path)).unwrap(), None, "{path}");
        }
    }
}
