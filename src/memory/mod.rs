//! The memory that the process may use, and what happens at its end.
//!
//! What grows with the input [asks first](fthc_calculi::memory), and a refusal becomes a
//! [`shortage`]. Any other allocation that fails ends its process, so under a cap the binary works
//! in a second one, which the first outlives.

#[cfg(target_os = "linux")]
mod cases;
#[cfg(target_os = "linux")]
mod cgroup;
#[cfg(target_os = "linux")]
mod worker;

#[cfg(target_os = "linux")]
pub use {
    cases::capture,
    worker::{standard_error, supervised},
};

use fthc_calculi::diagnostic::Diagnostic;
use serde::{Deserialize, Serialize};
use std::sync::atomic::{AtomicBool, Ordering};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Cap {
    bytes: u64,
    source: Source,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
enum Source {
    AddressSpace,
    Data,
    ControlGroup,
}

/// In a worker, the cap that it was given. Its own limits are lower, and would be misnamed.
static INHERITED: std::sync::OnceLock<Cap> = std::sync::OnceLock::new();

static HAS_RUN_SHORT: AtomicBool = AtomicBool::new(false);

impl Cap {
    /// The tightest one on this process.
    #[cfg(target_os = "linux")]
    fn find() -> Option<Cap> {
        use rustix::process::{Resource, getrlimit};
        let caps = [
            (getrlimit(Resource::As).current, Source::AddressSpace),
            (getrlimit(Resource::Data).current, Source::Data),
            (cgroup::cap("/".as_ref()), Source::ControlGroup),
        ];
        caps.into_iter().filter_map(|(bytes, source)| Some(Cap { bytes: bytes?, source })).min()
    }

    #[cfg(not(target_os = "linux"))]
    fn find() -> Option<Cap> {
        None
    }

    pub fn bytes(self) -> u64 {
        self.bytes
    }
}

/// The report that memory ran out.
pub fn shortage() -> Diagnostic {
    HAS_RUN_SHORT.store(true, Ordering::Relaxed);
    shortage_under(INHERITED.get().copied().or_else(Cap::find))
}

fn shortage_under(cap: Option<Cap>) -> Diagnostic {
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

/// Elsewhere no cap is known, and everything runs in this process.
#[cfg(not(target_os = "linux"))]
pub fn supervised(work: impl FnOnce(Option<Cap>) -> u8) -> u8 {
    work(None)
}

#[cfg(not(target_os = "linux"))]
pub fn standard_error() -> Box<dyn std::io::Write> {
    Box::new(std::io::stderr())
}

#[cfg(not(target_os = "linux"))]
pub fn capture(directory: &std::path::Path, arguments: &[String]) -> crate::host::Captured {
    crate::host::capture(directory, arguments, None)
}
