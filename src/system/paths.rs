//! Which file a path stands for.

use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};
use unicode_normalization::UnicodeNormalization;

/// More links than this on one path are taken for a loop.
const LINKS: usize = 40;

/// The absolute path with no link and no `..` in it. Unlike `canonicalize`, it need not exist, and
/// nor need what a link points to.
pub fn resolve(path: &Path) -> Option<PathBuf> {
    let mut resolved = PathBuf::new();
    follow(&mut resolved, &std::env::current_dir().ok()?.join(path), &mut 0)?;
    Some(resolved)
}

fn follow(resolved: &mut PathBuf, path: &Path, links: &mut usize) -> Option<()> {
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir => _ = resolved.pop(),
            _ => resolved.push(part),
        }
        if let Ok(target) = resolved.read_link() {
            *links = Some(*links + 1).filter(|&count| count <= LINKS)?;
            resolved.pop();
            follow(resolved, &target, links)?;
        }
    }
    Some(())
}

/// The name of a file that came from macOS may have its accents decomposed.
pub fn as_spelled_on_disk(path: &Path) -> PathBuf {
    let name =
        path.file_name().and_then(|it| it.to_str()).filter(|it| !it.is_ascii() && !path.exists());
    let decomposed = name.map(|name| path.with_file_name(name.nfd().collect::<String>()));
    decomposed.filter(|it| it.exists()).unwrap_or_else(|| path.to_path_buf())
}

/// What two names have in common if some file system takes them for one.
pub fn fold(name: impl AsRef<OsStr>) -> String {
    name.as_ref().to_string_lossy().chars().flat_map(char::to_lowercase).nfc().collect()
}

/// The number of the open stream that a path such as `/dev/stdout` or `/dev/fd/3` leads to.
pub fn descriptor(path: &Path) -> Option<i32> {
    let tables = ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"];
    let mut path = std::path::absolute(path).ok()?;
    for _ in 0..LINKS {
        let standard = ["/dev/stdin", "/dev/stdout", "/dev/stderr"].map(Path::new);
        if let Some(number) = standard.iter().position(|&it| it == path) {
            return Some(number as i32);
        }
        let folder = resolve(path.parent()?)?;
        if let Some(number) = path.file_name()?.to_str().and_then(|name| name.parse().ok())
            && tables.iter().any(|it| resolve(it.as_ref()).as_ref() == Some(&folder))
        {
            return Some(number);
        }
        path = folder.join(path.read_link().ok()?);
    }
    None
}

/// What all the names of one file have in common, be they hard links or differ in case.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Identity {
    #[cfg(unix)]
    Inode { device: u64, number: u64 },
    /// There is no such file, or the system does not number them.
    Name(PathBuf),
}

impl Identity {
    pub fn of(path: &Path) -> Identity {
        path.metadata().ok().and_then(Identity::numbered).unwrap_or_else(|| {
            Identity::Name(
                path.canonicalize().ok().or_else(|| resolve(path)).unwrap_or(path.into()),
            )
        })
    }

    /// The regular file that the shell has redirected a stream to or from.
    #[cfg(unix)]
    pub fn behind(stream: impl std::os::fd::AsFd) -> Option<Identity> {
        let file = std::fs::File::from(stream.as_fd().try_clone_to_owned().ok()?);
        file.metadata().ok().filter(|it| it.is_file()).and_then(Identity::numbered)
    }

    #[cfg(not(unix))]
    pub fn behind<Stream>(_: Stream) -> Option<Identity> {
        None
    }

    #[cfg(unix)]
    fn numbered(metadata: std::fs::Metadata) -> Option<Identity> {
        use std::os::unix::fs::MetadataExt;
        Some(Identity::Inode { device: metadata.dev(), number: metadata.ino() })
    }

    #[cfg(not(unix))]
    fn numbered(_: std::fs::Metadata) -> Option<Identity> {
        None
    }
}
