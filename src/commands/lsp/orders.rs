//! What the server and its worker tell each other, as a line of JSON each.

use super::text::Encoding;
use lsp_types::{Position, Uri};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::path::PathBuf;

/// What holds for a whole session.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Setup {
    pub encoding: Encoding,
    pub client: Client,
    /// Those of `--calculus` and `--set`. They are read again when they change.
    pub calculi: Vec<PathBuf>,
    pub settings: Vec<(String, i64)>,
    /// Where to put a text that the editor is to show.
    pub folder: Option<PathBuf>,
}

/// What the editor says that it can do.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Client {
    pub has_markdown: bool,
    pub has_nested_symbols: bool,
    pub has_action_kinds: bool,
    pub shows_documents: bool,
    pub watches_files: bool,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Buffer {
    pub text: String,
    pub language: String,
    pub version: i32,
}

#[derive(Serialize, Deserialize)]
pub struct Order {
    pub setup: Setup,
    /// The buffers that are new to the worker, and those that are closed.
    pub changes: Vec<(Uri, Option<Buffer>)>,
    pub uri: Uri,
    pub question: Question,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Question {
    Check,
    Hover(Position),
    Definition(Position),
    Completion(Position),
    /// The stages that a declaration can be shown at.
    Stages(Position),
    Translation(Position, String),
    Symbols,
    Tokens,
    Format,
}

#[derive(Serialize, Deserialize)]
pub struct Reply {
    /// As the protocol has it, or why there is none.
    pub answer: Result<Value, String>,
    /// The buffers that were read for it.
    pub read: Vec<Uri>,
    /// Whether this worker is to be replaced.
    pub is_spent: bool,
}

/// The answer to [`Question::Translation`].
#[derive(Serialize, Deserialize)]
pub struct Translation {
    pub text: String,
    /// A file that holds it, if the editor can be told to show one.
    pub file: Option<Uri>,
}

/// The command that asks for one. Its arguments are a URI, a position and the name of a stage.
pub const TRANSLATE: &str = "fthc.translate";
