//! The world outside a run: its streams and its files. All I/O goes through here, so that a golden
//! case can run inside this process.

use crate::exit::Outcome;
use crate::paths::{as_spelled_on_disk, resolve};
use fthc_calculi::diagnostic::Diagnostic;
use fthc_calculi::limits::FILE_SIZE;
use std::collections::HashSet;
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
    /// Whether `output` may.
    pub has_color_output: bool,
    /// In a captured run, where its effects are recorded instead of happening.
    effects: Option<&'a mut Effects>,
}

/// All that a run gave and would have done.
pub struct Captured {
    pub exit: u8,
    pub output: String,
    pub errors: String,
    pub effects: Effects,
}

/// What a captured run asked of the world. Its paths start from the current directory.
#[derive(Default)]
pub struct Effects {
    pub read: Vec<PathBuf>,
    pub written: Vec<(PathBuf, String)>,
    /// Why it was stopped, if it asked for more than a case may.
    pub refusal: Option<String>,
    has_input: bool,
}

/// Runs `body` on the streams and the directory of this process.
pub fn with_process<T>(body: impl FnOnce(&mut Host) -> T) -> T {
    let no_color = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
        || std::env::var_os("TERM").is_some_and(|value| value == "dumb");
    body(&mut Host {
        directory: PathBuf::new(),
        input: &mut io::stdin(),
        output: &mut io::stdout(),
        errors: &mut io::stderr(),
        has_color: io::stderr().is_terminal() && !no_color,
        has_color_output: io::stdout().is_terminal() && !no_color,
        effects: None,
    })
}

/// Runs a command line from a folder, with no effect on the world.
pub fn capture(directory: &Path, arguments: &[impl AsRef<str>], input: Option<&[u8]>) -> Captured {
    let (mut output, mut errors) = (Vec::new(), Vec::new());
    let mut effects = Effects { has_input: input.is_some(), ..Effects::default() };
    let mut host = Host {
        directory: directory.to_path_buf(),
        input: &mut input.unwrap_or_default(),
        output: &mut output,
        errors: &mut errors,
        has_color: false,
        has_color_output: false,
        effects: Some(&mut effects),
    };
    let words = std::iter::once("fthc").chain(arguments.iter().map(AsRef::as_ref));
    let exit = crate::commands::run(words.map(Into::into), &mut host).code();
    let [output, errors] = [output, errors].map(|it| String::from_utf8_lossy(&it).into_owned());
    Captured { exit, output, errors, effects }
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

    /// Asks leave for what a golden case may not do, as in "a golden case cannot run TeX".
    pub fn outside_cases(&mut self, deed: &str) -> Result<(), Diagnostic> {
        let Some(effects) = &mut self.effects else { return Ok(()) };
        let refusal = effects.refusal.insert(format!("a golden case cannot {deed}"));
        Err(Diagnostic::usage(refusal.as_str()))
    }

    /// Reads a file, or standard input if there is no path.
    pub fn read(&mut self, path: Option<&Path>) -> Result<Vec<u8>, Diagnostic> {
        let Some(path) = path else {
            if self.effects.as_ref().is_some_and(|effects| !effects.has_input) {
                self.outside_cases("read standard input: give it a file or -e")?;
            }
            return read_at_most(&mut *self.input, FILE_SIZE)
                .map_err(|error| cannot("read", "standard input".as_ref(), &error));
        };
        let whole = self.directory.join(path);
        if let Some(effects) = &mut self.effects {
            effects.read.push(as_spelled_on_disk(&whole));
            if whole.metadata().is_ok_and(|it| !it.is_file() && !it.is_dir()) {
                self.outside_cases("read a device or a pipe")?;
            }
        }
        read_file(&whole, FILE_SIZE).map_err(|error| cannot("read", path, &error))
    }

    /// Writes files, each whole or not at all. None is replaced until all are ready.
    pub fn write_files(&mut self, files: &[(PathBuf, impl AsRef<[u8]>)]) -> Result<(), Diagnostic> {
        if let Some(effects) = &mut self.effects {
            effects.written.extend(files.iter().map(|(path, contents)| {
                (self.directory.join(path), String::from_utf8_lossy(contents.as_ref()).into_owned())
            }));
            return Ok(());
        }
        let (mut ready, mut targets) = (Vec::new(), HashSet::new());
        for (path, contents) in files {
            let prepared = prepare(&self.directory.join(path), contents.as_ref())
                .map_err(|error| cannot("write", path, &error))?;
            if matches!(&prepared, Prepared::File(_, target) if !targets.insert(target.clone())) {
                let message = format!("two outputs would be written to {}", path.display());
                return Err(Diagnostic::usage(message));
            }
            ready.push((path, prepared));
        }
        // A stream is the likelier to fail, so it goes before any file is replaced.
        ready.sort_by_key(|(_, prepared)| matches!(prepared, Prepared::File(..)));
        ready.into_iter().try_for_each(|(path, prepared)| {
            prepared.commit().map_err(|error| cannot("write", path, &error))
        })
    }

    pub fn create_directory(&mut self, path: &Path) -> Result<(), Diagnostic> {
        if self.effects.is_some() {
            return Ok(());
        }
        std::fs::create_dir_all(self.directory.join(path))
            .map_err(|error| cannot("create", path, &error))
    }

    /// Whether two paths name one file that exists.
    pub fn is_same_file(&self, left: &Path, right: &Path) -> bool {
        let [left, right] = [left, right].map(|path| self.directory.join(path).canonicalize().ok());
        left.is_some() && left == right
    }
}

/// Reads a file that has at most `limit` bytes.
pub fn read_file(path: &Path, limit: usize) -> io::Result<Vec<u8>> {
    let file = std::fs::File::open(as_spelled_on_disk(path))?;
    if file.metadata()?.len() > limit as u64 {
        return Err(ErrorKind::FileTooLarge.into());
    }
    read_at_most(file, limit)
}

fn read_at_most(reader: impl Read, limit: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > limit { Err(ErrorKind::FileTooLarge.into()) } else { Ok(bytes) }
}

/// A write that has not yet changed anything.
enum Prepared<'c> {
    /// A temporary file, beside the one that it will replace.
    File(tempfile::TempPath, PathBuf),
    /// A device or a pipe, which cannot be replaced.
    Stream(std::fs::File, &'c [u8]),
}

impl Prepared<'_> {
    fn commit(self) -> io::Result<()> {
        match self {
            Prepared::File(temporary, target) => temporary.persist(target).map_err(|it| it.error),
            Prepared::Stream(mut stream, contents) => match stream.write_all(contents) {
                Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
                written => written,
            },
        }
    }
}

fn prepare<'c>(path: &Path, contents: &'c [u8]) -> io::Result<Prepared<'c>> {
    let existing = std::fs::metadata(path).ok();
    // These lead to a file if the shell has redirected them, and `>>` must keep what it holds.
    let is_stream = ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|it| path.starts_with(it));
    if is_stream || existing.as_ref().is_some_and(|it| !it.is_file()) {
        return Ok(Prepared::Stream(std::fs::File::options().append(true).open(path)?, contents));
    }
    if path.as_os_str().to_string_lossy().ends_with(std::path::is_separator) {
        return Err(ErrorKind::IsADirectory.into());
    }
    if existing.as_ref().is_some_and(|it| it.permissions().readonly()) {
        return Err(ErrorKind::PermissionDenied.into());
    }
    // A link is followed, not replaced.
    let target = resolve(path).ok_or(ErrorKind::InvalidFilename)?;
    let folder = target.parent().unwrap_or(&target);
    let create = |path: &Path| std::fs::File::create_new(path);
    let mut file = tempfile::Builder::new().prefix(".fthc").make_in(folder, create)?;
    file.as_file_mut().write_all(contents)?;
    if let Some(existing) = existing {
        file.as_file().set_permissions(existing.permissions())?;
        // Or a crash soon after could leave neither the old contents nor the new.
        file.as_file().sync_data()?;
    }
    Ok(Prepared::File(file.into_temp_path(), target))
}

/// The kind of the error, and not its text, which varies with the system.
pub fn cannot(verb: &str, path: &Path, error: &io::Error) -> Diagnostic {
    let reason = match error.kind() {
        ErrorKind::NotFound => "no such file or directory".to_string(),
        ErrorKind::FileTooLarge if verb == "read" => {
            let message = format!("{} is larger than {} MiB", path.display(), FILE_SIZE >> 20);
            return Diagnostic::limit(message).note("this is the limit on the size of a file");
        }
        kind => kind.to_string(),
    };
    Diagnostic::usage(format!("cannot {verb} {}: {reason}", path.display()))
}
