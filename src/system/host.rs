//! The world outside a run: its streams and its files. All I/O goes through here, so that a golden
//! case can run inside this process.

use super::exit::Outcome;
use super::memory;
use super::paths::{Identity, as_spelled_on_disk, descriptor};
use super::writing::{Prepared, send};
use kit::diagnostic::Diagnostic;
use kit::limits::FILE_SIZE;
use serde::{Deserialize, Serialize};
use std::collections::{HashMap, HashSet};
use std::io::{self, ErrorKind, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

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
    /// Whether the streams, and the signals, are those of this process.
    pub is_process: bool,
    /// In a captured run, where its effects are recorded instead of happening.
    effects: Option<&'a mut Effects>,
    /// The file that `input` comes from, once it has been read.
    input_file: Option<Identity>,
    /// The file that `errors` goes to.
    errors_file: Option<Identity>,
    /// Texts that stand in for files, whether or not those exist.
    held: HashMap<Identity, Arc<str>>,
}

/// One of the streams that a run writes to.
#[derive(Clone, Copy)]
enum Stream {
    Output,
    Errors,
}

/// All that a run gave and would have done.
#[derive(Serialize, Deserialize)]
pub struct Captured {
    pub exit: u8,
    pub output: String,
    pub errors: String,
    pub effects: Effects,
}

/// What a captured run asked of the world. Its paths start from the current directory.
#[derive(Default, Serialize, Deserialize)]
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
    let errors_file = Identity::behind(io::stderr());
    body(&mut Host {
        directory: PathBuf::new(),
        input: &mut io::stdin(),
        output: &mut io::stdout(),
        errors: &mut *memory::standard_error(),
        has_color: io::stderr().is_terminal() && !no_color,
        has_color_output: io::stdout().is_terminal() && !no_color,
        is_process: true,
        effects: None,
        input_file: None,
        errors_file,
        held: HashMap::new(),
    })
}

/// Runs `body`, which gives an exit code, from a folder and with no effect on the world.
pub fn capture(
    folder: &Path,
    input: Option<&[u8]>,
    body: impl FnOnce(&mut Host) -> u8,
) -> Captured {
    let mut effects = Effects { has_input: input.is_some(), ..Effects::default() };
    let (exit, output, errors) =
        with_buffers(folder, input.unwrap_or_default(), Some(&mut effects), body);
    Captured { exit, output, errors, effects }
}

/// Runs `body` on streams in memory, and returns its exit code, output and errors.
pub fn with_buffers(
    folder: &Path,
    mut input: &[u8],
    effects: Option<&mut Effects>,
    body: impl FnOnce(&mut Host) -> u8,
) -> (u8, String, String) {
    let (mut output, mut errors) = (Vec::new(), Vec::new());
    let exit = body(&mut Host {
        directory: folder.to_path_buf(),
        input: &mut input,
        output: &mut output,
        errors: &mut errors,
        has_color: false,
        has_color_output: false,
        is_process: false,
        effects,
        input_file: None,
        errors_file: None,
        held: HashMap::new(),
    });
    let [output, errors] = [output, errors].map(|it| String::from_utf8_lossy(&it).into_owned());
    (exit, output, errors)
}

impl Host<'_> {
    /// From now on a path reads as this text, whatever the disk has.
    pub fn hold(&mut self, path: &Path, text: Arc<str>) {
        self.held.insert(Identity::of(&self.directory.join(path)), text);
    }

    /// The text that is [held](Host::hold) for a path.
    pub(super) fn held(&self, path: &Path) -> Option<&str> {
        let identity = (!self.held.is_empty()).then(|| Identity::of(&self.directory.join(path)));
        self.held.get(&identity?).map(|text| &**text)
    }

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

    /// Whether another thread may read a path in this one's place. Reads are recorded in a captured
    /// run, and what comes down a pipe goes to whoever reads first.
    pub fn may_share(&self, path: &Path) -> bool {
        self.effects.is_none() && self.held.is_empty() && path != "-" && !self.is_stream(path)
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
            self.input_file = self.is_process.then(io::stdin).and_then(Identity::behind);
            return read_at_most(&mut *self.input, FILE_SIZE)
                .map_err(|error| cannot("read", "standard input".as_ref(), &error));
        };
        if let Some(text) = self.held(path) {
            return read_at_most(text.as_bytes(), FILE_SIZE)
                .map_err(|it| cannot("read", path, &it));
        }
        let whole = self.directory.join(path);
        if let Some(effects) = &mut self.effects {
            effects.read.push(as_spelled_on_disk(&whole));
            if whole.metadata().is_ok_and(|it| !it.is_file() && !it.is_dir()) {
                self.outside_cases("read a device or a pipe")?;
            }
        }
        read_file(&whole, FILE_SIZE).map_err(|error| cannot("read", path, &error))
    }

    /// Writes files, each whole or not at all. None is changed until all are ready.
    pub fn write_files(&mut self, files: &[(PathBuf, impl AsRef<[u8]>)]) -> Result<(), Diagnostic> {
        let (mut streamed, mut ready, mut targets) = (Vec::new(), Vec::new(), HashSet::new());
        for (path, contents) in files {
            let (whole, contents) = (self.directory.join(path), contents.as_ref());
            if let Some(stream) = self.stream_at(&whole) {
                streamed.push((path, stream, contents));
            } else if let Some(effects) = &mut self.effects {
                effects.written.push((whole, String::from_utf8_lossy(contents).into_owned()));
            } else {
                let prepared =
                    Prepared::new(&whole, contents).map_err(|it| cannot("write", path, &it))?;
                if !matches!(prepared, Prepared::Stream(_)) && !targets.insert(Identity::of(&whole))
                {
                    let message = format!("two outputs would be written to {}", path.display());
                    return Err(Diagnostic::usage(message));
                }
                ready.push((path, prepared, contents));
            }
        }
        for (path, stream, contents) in streamed {
            let sent = match stream {
                Stream::Output => send(self.output, contents),
                Stream::Errors => send(self.errors, contents),
            };
            sent.map_err(|error| cannot("write", path, &error))?;
        }
        ready.sort_by_key(|(_, prepared, _)| prepared.rank());
        ready.into_iter().try_for_each(|(path, prepared, contents)| {
            prepared.commit(contents).map_err(|error| cannot("write", path, &error))
        })
    }

    /// The stream that a path is another name for. To open that anew, or to replace it, would lose
    /// what the shell writes there before or after.
    fn stream_at(&self, path: &Path) -> Option<Stream> {
        match descriptor(path) {
            Some(1) => Some(Stream::Output),
            Some(2) => Some(Stream::Errors),
            None if self.is_process && path.is_file() => {
                let file = Some(Identity::of(path));
                let output = (file == Identity::behind(io::stdout())).then_some(Stream::Output);
                output.or((file == self.errors_file).then_some(Stream::Errors))
            }
            _ => None,
        }
    }

    /// Whether what is written to a path goes after what is there, as on a terminal or in a pipe.
    pub fn is_stream(&self, path: &Path) -> bool {
        let whole = self.directory.join(path);
        descriptor(&whole).is_some()
            || self.stream_at(&whole).is_some()
            || whole.metadata().is_ok_and(|it| !it.is_file() && !it.is_dir())
    }

    pub fn create_directory(&mut self, path: &Path) -> Result<(), Diagnostic> {
        if self.effects.is_some() {
            return Ok(());
        }
        std::fs::create_dir_all(self.directory.join(path))
            .map_err(|error| cannot("create", path, &error))
    }

    pub fn is_file(&self, path: &Path) -> bool {
        self.held(path).is_some() || as_spelled_on_disk(&self.directory.join(path)).is_file()
    }

    /// Whether two paths name one file that exists.
    pub fn is_same_file(&self, left: &Path, right: &Path) -> bool {
        let [left, right] = [left, right].map(|it| as_spelled_on_disk(&self.directory.join(it)));
        left.is_file() && Identity::of(&left) == Identity::of(&right)
    }

    /// Whether a path names the file that was read as standard input.
    pub fn was_input(&self, path: &Path) -> bool {
        self.input_file.as_ref().is_some_and(|it| *it == Identity::of(&self.directory.join(path)))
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

/// The kind of the error, and not its text, which varies with the system.
pub fn cannot(verb: &str, path: &Path, error: &io::Error) -> Diagnostic {
    let reason = match error.kind() {
        ErrorKind::NotFound => "no such file or directory".to_string(),
        // A browser has no files but those that are held.
        ErrorKind::Unsupported if cfg!(target_family = "wasm") => "no such file".to_string(),
        ErrorKind::FileTooLarge if verb == "read" => {
            let message = format!("{} is larger than {} MiB", path.display(), FILE_SIZE >> 20);
            return Diagnostic::limit(message).note("this is the limit on the size of a file");
        }
        ErrorKind::OutOfMemory => return memory::shortage(),
        kind => kind.to_string(),
    };
    Diagnostic::usage(format!("cannot {verb} {}: {reason}", path.display()))
}
