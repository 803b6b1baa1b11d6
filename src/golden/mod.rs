//! Golden checks: command lines whose results are kept in files, and compared with them.
//!
//! A case runs inside this process and changes nothing: what it writes is captured. Only blessing
//! touches the disk, once every case has run, so no case can see what another did.

mod bless;
mod ci;
mod expansion;
mod finding;
mod manifest;
mod project;
mod suite;
mod trial;

pub use bless::{bless, prune};
pub use ci::{annotations, junit};
pub use finding::{Finding, Verdict};
pub use manifest::Case;
pub use suite::Suite;
pub use trial::{Trial, refuse_conflicts};
