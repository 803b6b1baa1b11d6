//! The memory that the process may use, and what happens at its end.
//!
//! What grows with the input [asks first](kit::memory), and a refusal becomes a
//! [`shortage`]. Any other allocation that fails ends its process, which the supervisor outlives.

use kit::diagnostic::Diagnostic;
use serde::{Deserialize, Serialize};
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Cap {
    pub bytes: u64,
    pub source: Source,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Source {
    AddressSpace,
    Data,
    ControlGroup,
}

/// In a worker, the cap that it was given. Its own limits are lower, and would be misnamed.
pub static INHERITED: std::sync::OnceLock<Cap> = std::sync::OnceLock::new();

pub static HAS_RUN_SHORT: AtomicBool = AtomicBool::new(false);

impl Cap {
    /// The tightest one on this process.
    #[cfg(target_os = "linux")]
    pub fn find() -> Option<Cap> {
        use rustix::process::{Resource, getrlimit};
        let caps = [
            (getrlimit(Resource::As).current, Source::AddressSpace),
            (getrlimit(Resource::Data).current, Source::Data),
            (super::cgroup::cap("/".as_ref()), Source::ControlGroup),
        ];
        caps.into_iter().filter_map(|(bytes, source)| Some(Cap { bytes: bytes?, source })).min()
    }

    #[cfg(not(target_os = "linux"))]
    pub fn find() -> Option<Cap> {
        None
    }
}

/// The report that memory ran out.
pub fn shortage() -> Diagnostic {
    HAS_RUN_SHORT.store(true, Ordering::Relaxed);
    shortage_under(INHERITED.get().copied().or_else(Cap::find))
}

pub fn shortage_under(cap: Option<Cap>) -> Diagnostic {
    let Some(Cap { bytes, source }) = cap else {
        return Diagnostic::limit("out of memory: the limit is what the system will give");
    };
    let source = match source {
        Source::AddressSpace => "`ulimit -v`",
        Source::Data => "`ulimit -d`",
        Source::ControlGroup => "the cgroup of this process, as in a container",
    };
    Diagnostic::limit(format!("out of memory: the limit is {} MiB", bytes >> 20))
        .note(format!("it is set by {source}"))
}

/// Where diagnostics go. A worker keeps the runtime's own words on a failed allocation out of a log
/// or a pipe, where they would read as a crash. A terminal is left as it is, for the progress bar.
pub fn standard_error() -> Box<dyn Write> {
    #[cfg(target_os = "linux")]
    if INHERITED.get().is_some()
        && !io::IsTerminal::is_terminal(&io::stderr())
        && let Ok(original) = std::os::fd::AsFd::as_fd(&io::stderr()).try_clone_to_owned()
        && let Ok(null) = std::fs::File::options().write(true).open("/dev/null")
        && rustix::stdio::dup2_stderr(null).is_ok()
    {
        return Box::new(std::fs::File::from(original));
    }
    Box::new(io::stderr())
}
