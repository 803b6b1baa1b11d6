//! The world outside a run: its streams and its files. All I/O goes through here, so that a golden
//! case can run inside this process.

use crate::exit::Outcome;
use fthc_calculi::diagnostic::Diagnostic;
use std::io::{self, ErrorKind, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};

pub struct Host<'a> {
    /// What relative paths start from. Empty for the current directory.
    pub directory: PathBuf,
    pub input: &'a mut dyn Read,
    pub output: &'a mut dyn Write,
    pub errors: &'a mut dyn Write,
    /// Whether `errors` may carry colour.
    pub has_color: bool,
}

/// Runs `body` on the streams and the directory of this process.
pub fn with_process<T>(body: impl FnOnce(&mut Host) -> T) -> T {
    let no_color = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    body(&mut Host {
        directory: PathBuf::new(),
        input: &mut io::stdin(),
        output: &mut io::stdout(),
        errors: &mut io::stderr(),
        has_color: io::stderr().is_terminal() && !no_color,
    })
}

impl Host<'_> {
    /// Writes a result to standard output. If nobody is reading, the run ends quietly.
    pub fn print(&mut self, text: &str) -> Outcome<()> {
        match self.output.write_all(text.as_bytes()).and_then(|()| self.output.flush()) {
            Ok(()) => Ok(()),
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Err(Vec::new()),
            Err(error) => {
                Err(Diagnostic::usage(format!("cannot write the output: {error}")).into())
            }
        }
    }

    /// Writes to standard error. If that fails, there is nowhere left to say so.
    pub fn remark(&mut self, text: &str) {
        _ = self.errors.write_all(text.as_bytes());
    }

    /// Reads a file, or standard input if there is no path.
    pub fn read(&mut self, path: Option<&Path>) -> Result<Vec<u8>, Diagnostic> {
        let Some(path) = path else {
            let mut bytes = Vec::new();
            let read = self.input.read_to_end(&mut bytes);
            return read
                .map(|_| bytes)
                .map_err(|error| cannot("read", "standard input".as_ref(), &error));
        };
        std::fs::read(self.directory.join(path)).map_err(|error| cannot("read", path, &error))
    }

    /// Writes files, each whole or not at all. None is replaced until all are ready.
    pub fn write_files(&mut self, files: &[(PathBuf, impl AsRef<[u8]>)]) -> Result<(), Diagnostic> {
        let mut ready = Vec::new();
        for (path, contents) in files {
            let prepared = prepare(&self.directory.join(path), contents.as_ref());
            ready.push((path, prepared.map_err(|error| cannot("write", path, &error))?));
        }
        for (path, prepared) in ready {
            if let Some((temporary, target)) = prepared {
                temporary
                    .persist(target)
                    .map_err(|failure| cannot("write", path, &failure.error))?;
            }
        }
        Ok(())
    }

    pub fn create_directory(&mut self, path: &Path) -> Result<(), Diagnostic> {
        std::fs::create_dir_all(self.directory.join(path))
            .map_err(|error| cannot("create", path, &error))
    }

    /// Whether two paths name one file that exists.
    pub fn is_same_file(&self, left: &Path, right: &Path) -> bool {
        let [left, right] = [left, right].map(|path| self.directory.join(path).canonicalize().ok());
        left.is_some() && left == right
    }
}

/// Writes a file beside its target, and returns it with the path to move it to. A device or a pipe
/// cannot be replaced, so it is written at once.
fn prepare(path: &Path, contents: &[u8]) -> io::Result<Option<(tempfile::TempPath, PathBuf)>> {
    let existing = std::fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|it| !it.is_file()) {
        return std::fs::write(path, contents).map(|()| None);
    }
    if existing.as_ref().is_some_and(|it| it.permissions().readonly()) {
        return Err(ErrorKind::PermissionDenied.into());
    }
    // A link is followed, not replaced.
    let target = path.canonicalize().unwrap_or_else(|_| path.to_path_buf());
    let folder = target.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(".".as_ref());
    let create = |path: &Path| std::fs::File::create_new(path);
    let mut file = tempfile::Builder::new().prefix(".fthc").make_in(folder, create)?;
    file.as_file_mut().write_all(contents)?;
    if let Some(existing) = existing {
        file.as_file().set_permissions(existing.permissions())?;
    }
    Ok(Some((file.into_temp_path(), target)))
}

/// The kind of the error, and not its text, which varies with the system.
fn cannot(verb: &str, path: &Path, error: &io::Error) -> Diagnostic {
    let reason = match error.kind() {
        ErrorKind::NotFound => "no such file or directory".to_string(),
        kind => kind.to_string(),
    };
    Diagnostic::usage(format!("cannot {verb} {}: {reason}", path.display()))
}
