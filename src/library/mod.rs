//! The public API. Everything here is promised to users, and nothing of the inner crates shows.

mod calculi;
mod error;
mod options;
mod program;
mod stage;

pub use calculi::Calculi;
pub use error::{Error, ErrorKind};
pub use options::{Boxing, Format, Hiding, Options, Strategy, Types};
pub use program::{NormalForm, Program};
pub use stage::Stage;
pub(crate) use stage::stage_of_file;

use manager::Registry;
use std::sync::LazyLock;

/// The calculi and passes that ship. Commands never name it: they are handed theirs.
pub(crate) static REGISTRY: LazyLock<Registry> = LazyLock::new(registry::standard);
