//! The bounds of the language server. `docs/limits.md` lists them.

use std::time::Duration;

/// How many bytes a message may have. A file of the largest size fits, with its escapes.
pub const MESSAGE: usize = 4 * kit::limits::FILE_SIZE;

/// How many requests may wait for their answers.
pub const REQUESTS: usize = 1_000;

/// How long one check or one answer may take.
pub const WORK: Duration = Duration::from_secs(60);

/// For how long a check goes on that an edit has made stale. To stop it costs a new worker.
pub const STALE_CHECK: Duration = Duration::from_millis(200);

/// For how long a request is worth answering after an edit.
pub const STALE_REQUEST: Duration = Duration::from_secs(2);

/// How many questions a worker answers.
pub const QUESTIONS: usize = 1_000;

/// How many bytes of definitions it compiles. It keeps some dozens of times as many.
pub const COMPILED: usize = 128 << 10;

/// How many diagnostics a buffer is given.
pub const DIAGNOSTICS: usize = 1_000;

/// How many completions are offered at once.
pub const COMPLETIONS: usize = 500;

/// How many files of a folder are looked into, for a definition or for the main file of a paper.
pub const NEIGHBOURS: usize = 100;
