//! Which file a path stands for.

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
