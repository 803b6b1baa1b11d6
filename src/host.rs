//! The world outside a run: its streams and its files. All I/O goes through here, so that a golden
//! case can run inside this process.

use crate::exit::Outcome;
use fthc_calculi::diagnostic::Diagnostic;
use fthc_calculi::limits::FILE_SIZE;
use std::io::{self, ErrorKind, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use unicode_normalization::UnicodeNormalization;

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

/// The name of a file that came from macOS may have its accents decomposed.
pub fn as_spelled_on_disk(path: &Path) -> PathBuf {
    let name =
        path.file_name().and_then(|it| it.to_str()).filter(|it| !it.is_ascii() && !path.exists());
    let decomposed = name.map(|name| path.with_file_name(name.nfd().collect::<String>()));
    decomposed.filter(|it| it.exists()).unwrap_or_else(|| path.to_path_buf())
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
