//! Writing a file so that nothing but its contents changes, and nothing at all if that fails.

use super::paths::{descriptor, resolve};
use std::fs::File;
use std::io::{self, ErrorKind, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use tempfile::{NamedTempFile, TempPath};

/// A write that has not yet changed anything.
pub enum Prepared {
    /// A device or a pipe, which cannot be replaced.
    Stream(File),
    /// A file that would lose its owner, its group, its attributes or its links if it were replaced.
    InPlace(PathBuf),
    /// A temporary file, beside the one that it will replace.
    Replacement(TempPath, PathBuf),
}

impl Prepared {
    pub fn new(path: &Path, contents: &[u8]) -> io::Result<Prepared> {
        let existing = std::fs::metadata(path).ok();
        let descriptor = descriptor(path);
        if descriptor.is_some() || existing.as_ref().is_some_and(|it| !it.is_file()) {
            let reopen = || File::options().append(true).open(path);
            return descriptor.and_then(duplicate).map_or_else(reopen, Ok).map(Prepared::Stream);
        }
        if path.as_os_str().to_string_lossy().ends_with(std::path::is_separator) {
            return Err(ErrorKind::IsADirectory.into());
        }
        // A link is followed, not replaced.
        let target = resolve(path).ok_or(ErrorKind::InvalidFilename)?;
        let Some(existing) = existing else {
            let mut file = beside(&target)?;
            file.as_file_mut().write_all(contents)?;
            return Ok(Prepared::Replacement(file.into_temp_path(), target));
        };
        if existing.permissions().readonly() {
            return Err(ErrorKind::PermissionDenied.into());
        }
        // To replace a file takes only the folder's leave, so the file's own is asked here.
        let old = File::options().write(true).open(&target)?;
        let mut file = match beside(&target) {
            Err(error) if error.kind() == ErrorKind::PermissionDenied => {
                return Ok(Prepared::InPlace(target));
            }
            file => file?,
        };
        let can_replace = impersonate(file.as_file(), &old)?;
        // Even if it is not to be used, it shows that there is room.
        file.as_file().set_permissions(existing.permissions())?;
        file.as_file_mut().write_all(contents)?;
        if !can_replace {
            return Ok(Prepared::InPlace(target));
        }
        // Or a crash soon after could leave neither the old contents nor the new.
        file.as_file().sync_data()?;
        Ok(Prepared::Replacement(file.into_temp_path(), target))
    }

    /// Writes are committed in this order, the likeliest to fail first.
    pub fn rank(&self) -> u8 {
        match self {
            Prepared::Stream(_) => 0,
            Prepared::InPlace(_) => 1,
            Prepared::Replacement(..) => 2,
        }
    }

    pub fn commit(self, contents: &[u8]) -> io::Result<()> {
        match self {
            Prepared::Stream(mut stream) => send(&mut stream, contents),
            Prepared::InPlace(target) => overwrite(&target, contents),
            Prepared::Replacement(file, target) => file.persist(target).map_err(|it| it.error),
        }
    }
}

/// Writes to a stream, whose reader is free to go away.
pub fn send(stream: &mut dyn Write, contents: &[u8]) -> io::Result<()> {
    match stream.write_all(contents).and_then(|()| stream.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => written,
    }
}

fn beside(target: &Path) -> io::Result<NamedTempFile> {
    let create = |path: &Path| File::create_new(path);
    tempfile::Builder::new().prefix(".fthc").make_in(target.parent().unwrap_or(target), create)
}

/// The file grows first, so that a full disk is met while the old contents are still whole.
fn overwrite(target: &Path, contents: &[u8]) -> io::Result<()> {
    let mut file = File::options().write(true).open(target)?;
    let length = file.seek(SeekFrom::End(0))?;
    let (head, tail) = contents.split_at(length.min(contents.len() as u64) as usize);
    file.write_all(tail).inspect_err(|_| _ = file.set_len(length))?;
    file.rewind()?;
    file.write_all(head)?;
    file.set_len(contents.len() as u64)?;
    file.sync_data()
}

/// Gives a new file the owner and the group of an old one, and says whether it can take its place.
#[cfg(unix)]
fn impersonate(new: &File, old: &File) -> io::Result<bool> {
    use std::os::unix::fs::{MetadataExt, fchown};
    let (made, wanted) = (new.metadata()?, old.metadata()?);
    let is_owned = || {
        (made.uid(), made.gid()) == (wanted.uid(), wanted.gid())
            || made.uid() == wanted.uid() && fchown(new, None, Some(wanted.gid())).is_ok()
    };
    Ok(wanted.nlink() == 1 && attributes(new) == attributes(old) && is_owned())
}

#[cfg(not(unix))]
fn impersonate(_: &File, _: &File) -> io::Result<bool> {
    Ok(true)
}

/// The names of a file's extended attributes, among which is its access control list.
#[cfg(any(target_os = "linux", target_os = "macos"))]
fn attributes(file: &File) -> Option<Vec<u8>> {
    let mut names = [0; 4096];
    let length = rustix::fs::flistxattr(file, &mut names[..]).ok()?;
    Some(names[..length].to_vec())
}

#[cfg(all(unix, not(any(target_os = "linux", target_os = "macos"))))]
fn attributes(_: &File) -> Option<Vec<u8>> {
    None
}

/// Linux opens `/dev/fd/3` anew, at a position that the shell does not share and will write over.
#[cfg(target_os = "linux")]
fn duplicate(descriptor: i32) -> Option<File> {
    use rustix::process::{PidfdFlags, PidfdGetfdFlags, getpid, pidfd_getfd, pidfd_open};
    let process = pidfd_open(getpid(), PidfdFlags::empty()).ok()?;
    pidfd_getfd(process, descriptor, PidfdGetfdFlags::empty()).ok().map(File::from)
}

#[cfg(not(target_os = "linux"))]
fn duplicate(_: i32) -> Option<File> {
    None
}
