//! Files as the protocol names them.

use crate::system::paths::resolve;
use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use std::path::{Component, Path, PathBuf};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// Nothing, if it is not a file's.
pub fn to_path(uri: &Uri) -> Option<PathBuf> {
    let rest = uri.as_str().strip_prefix("file:")?;
    let rest = rest.strip_prefix("//localhost").or(rest.strip_prefix("//")).unwrap_or(rest);
    let path = percent_decode_str(rest).decode_utf8().ok()?;
    Some(match path.strip_prefix('/') {
        Some(drive) if cfg!(windows) => drive.into(),
        Some(_) => (*path).into(),
        None => format!("//{path}").into(),
    })
}

pub fn of_path(path: &Path) -> Option<Uri> {
    // An editor would take a path with `..` for another file than the one that it has open.
    let climbs = path.components().any(|it| it == Component::ParentDir);
    let whole = if climbs { resolve(path)? } else { std::path::absolute(path).ok()? };
    let text = whole.to_str()?;
    let text = if cfg!(windows) { format!("/{}", text.replace('\\', "/")) } else { text.into() };
    format!("file://{}", utf8_percent_encode(&text, ESCAPED)).parse().ok()
}
