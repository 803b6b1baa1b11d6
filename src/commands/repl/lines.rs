//! Where the lines of a session come from: a terminal, with editing and history, or a pipe.

use super::paste;
use crate::system::{Host, encoding};
use kit::calculus::Calculus;
use kit::diagnostic::Diagnostic;
use kit::limits::FILE_SIZE;
use rustyline::error::ReadlineError;
use rustyline::{Cmd, Config, DefaultEditor, KeyEvent};
use std::collections::VecDeque;
use std::io::{ErrorKind, IsTerminal};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub enum Line {
    Text(String),
    /// Its bytes are no text.
    Unreadable(Diagnostic),
    /// Ctrl-C.
    Interrupted,
    End,
}

pub struct Lines {
    /// On a terminal.
    editor: Option<DefaultEditor>,
    history: Option<PathBuf>,
    /// What comes before any more is read: the rest of a paste, or a line that was put back.
    waiting: VecDeque<String>,
    interrupt: Arc<AtomicBool>,
}

impl Lines {
    const HISTORY: usize = 1_000;

    /// From here on, Ctrl-C raises a [flag](Lines::interrupt) and does not end the process.
    pub fn open(host: &Host) -> Result<Self, Diagnostic> {
        let interrupt = Arc::default();
        #[cfg(not(target_family = "wasm"))]
        if host.is_process {
            signal_hook::flag::register(signal_hook::consts::SIGINT, Arc::clone(&interrupt))
                .map_err(unreadable)?;
        }
        let mut lines = Lines { editor: None, history: None, waiting: VecDeque::new(), interrupt };
        if host.is_process && std::io::stdin().is_terminal() {
            let config = Config::builder().max_history_size(Self::HISTORY).map_err(unreadable)?;
            let mut editor = DefaultEditor::with_config(config.build()).map_err(unreadable)?;
            // There is nothing to complete, and a tab in a paste must still part two words.
            editor.bind_sequence(KeyEvent::from('\t'), Cmd::Insert(1, " ".to_string()));
            lines.history = history_file();
            // There is none at first, and a session is of use without one.
            _ = lines.history.as_ref().map(|path| editor.load_history(path));
            lines.editor = Some(editor);
        }
        Ok(lines)
    }

    pub fn is_interactive(&self) -> bool {
        self.editor.is_some()
    }

    pub fn interrupt(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.interrupt)
    }

    /// Makes this the next line.
    pub fn put_back(&mut self, line: String) {
        self.waiting.push_front(line);
    }

    /// Forgets the rest of a paste, as a terminal forgets what was typed ahead of Ctrl-C.
    pub fn drop_pasted(&mut self) {
        if self.is_interactive() {
            self.waiting.clear();
        }
    }

    /// Only a terminal is shown the prompt.
    pub fn read(
        &mut self,
        host: &mut Host,
        prompt: &str,
        calculus: &dyn Calculus,
    ) -> Result<Line, Diagnostic> {
        if let Some(line) = self.waiting.pop_front() {
            return Ok(Line::Text(line));
        }
        let Some(editor) = &mut self.editor else { return piped(host) };
        match editor.readline(prompt) {
            Ok(line) => {
                // Saved at once, so that it survives whatever the line leads to.
                if let (Ok(true), Some(path)) = (editor.add_history_entry(&line), &self.history) {
                    _ = editor.append_history(path);
                }
                self.waiting.extend(paste::pieces(&line, calculus));
                Ok(Line::Text(self.waiting.pop_front().unwrap_or_default()))
            }
            Err(ReadlineError::Interrupted) => Ok(Line::Interrupted),
            Err(ReadlineError::Eof) => Ok(Line::End),
            Err(ReadlineError::Io(error)) if error.kind() == ErrorKind::InvalidData => {
                Ok(Line::Unreadable(Diagnostic::error("this line is not valid UTF-8")))
            }
            Err(error) => Err(unreadable(error)),
        }
    }
}

fn piped(host: &mut Host) -> Result<Line, Diagnostic> {
    let (mut line, mut byte) = (Vec::new(), [0]);
    // Standard input has a buffer of its own.
    loop {
        match host.input.read_exact(&mut byte) {
            Ok(()) if byte == *b"\n" => break,
            Ok(()) if line.len() < FILE_SIZE => line.extend(byte),
            Ok(()) => {
                let megabytes = FILE_SIZE >> 20;
                return Err(Diagnostic::limit(format!("a line is longer than {megabytes} MiB")));
            }
            Err(error) if error.kind() != ErrorKind::UnexpectedEof => {
                return Err(unreadable(error));
            }
            Err(_) if line.is_empty() => return Ok(Line::End),
            Err(_) => break,
        }
    }
    Ok(match encoding::decode("this line", line) {
        Ok((text, _)) => Line::Text(text.trim_end_matches('\n').to_string()),
        Err(error) => Line::Unreadable(error),
    })
}

/// `fthc/history` in the user's folder for state, which is made if need be.
fn history_file() -> Option<PathBuf> {
    let state = std::env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|it| it.is_absolute());
    let folder = state.or_else(|| Some(std::env::home_dir()?.join(".local/state")))?.join("fthc");
    std::fs::create_dir_all(&folder).ok()?;
    Some(folder.join("history"))
}

fn unreadable(error: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::usage(format!("cannot read standard input: {error}"))
}
