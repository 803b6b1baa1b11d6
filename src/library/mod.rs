//! The public API. Everything here is promised to users, and nothing of the inner crates shows.

mod error;
mod options;
mod program;
mod stage;

pub use error::{Error, ErrorKind};
pub use options::{Boxing, Format, Hiding, Options, Strategy, Types};
pub use program::{NormalForm, Program};
pub use stage::Stage;

use fthc_passes::manager::Registry;
use std::sync::LazyLock;

static REGISTRY: LazyLock<Registry> = LazyLock::new(Registry::standard);
