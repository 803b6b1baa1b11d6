//! The folder that a manifest's cases may write in.

use std::path::{Component, Path, PathBuf};

/// What version control keeps at the top of a checkout.
const MARKERS: [&str; 5] = [".git", ".hg", ".jj", ".svn", "_darcs"];

/// More links than this on one path are taken for a loop.
const LINKS: usize = 40;

#[derive(Clone)]
pub struct Project {
    root: PathBuf,
}

impl Project {
    /// The checkout that holds a folder. Outside any: the parent of the `golden` folder that holds
    /// it, or else the current directory if that holds it, or else the folder itself.
    pub fn holding(folder: &Path) -> Project {
        let folder = resolve(folder).unwrap_or_else(|| folder.to_path_buf());
        let is_checkout = |path: &&Path| MARKERS.iter().any(|marker| path.join(marker).exists());
        let current = resolve(".".as_ref()).filter(|current| folder.starts_with(current));
        let root = (folder.ancestors().find(is_checkout))
            .or_else(|| folder.ancestors().find(|path| path.ends_with("golden"))?.parent())
            .or(current.as_deref());
        Project { root: root.unwrap_or(&folder).to_path_buf() }
    }

    /// Where a write to this path would land, or why it is refused.
    pub fn admit(&self, path: &Path) -> Result<PathBuf, &'static str> {
        let target = resolve(path).ok_or("is a loop of links")?;
        let inside = target.strip_prefix(&self.root).or(Err("is outside the project"))?;
        if inside.iter().any(|part| MARKERS.iter().any(|it| part.eq_ignore_ascii_case(it))) {
            return Err("belongs to version control");
        }
        if target.metadata().is_ok_and(|it| !it.is_file()) {
            return Err("is not a regular file");
        }
        Ok(target)
    }
}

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
