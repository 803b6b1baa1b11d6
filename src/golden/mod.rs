//! Golden checks: command lines whose results are kept in files, and compared with them.
//!
//! A case runs inside this process and changes nothing: what it writes is captured. Only blessing
//! touches the disk, once every case has run, so no case can see what another did.

mod bless;
mod case_run;
mod census;
mod ci;
mod difference;
mod expansion;
mod finding;
mod leftovers;
mod manifest;
mod mentions;
mod pattern;
mod portability;
mod project;
mod quoting;
mod suite;

pub use bless::{bless, prune, refuse_damage};
pub use case_run::{CaseRun, refuse_conflicts};
pub use census::Census;
pub use ci::{annotations, junit};
pub use finding::{Finding, Verdict};
pub use leftovers::Leftovers;
pub use manifest::Case;
pub use portability::warning as portability_warning;
pub use suite::Suite;
