//! What touches the machine: streams, files, memory, the stack and TeX. It knows no command.

#[cfg(target_os = "linux")]
mod cgroup;
pub mod cores;
pub mod definitions;
pub mod encoding;
mod exit;
mod guard;
mod host;
mod imports;
mod location;
pub mod memory;
pub mod paths;
mod sources;
pub mod stack;
pub mod typeset;
mod writing;

pub use exit::{Exit, Outcome};
pub use guard::{attempted, guarded, silence_panics};
pub use host::{Captured, Host, cannot, capture, read_file, with_buffers, with_process};
pub use location::{Location, Locator};
pub use sources::{File, FileId, Sources};
