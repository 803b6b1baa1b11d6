//! The tests that need TeX, which `make test-latex` runs.
//!
//! Each leaves its documents in a folder of its own under `target/tmp/`, to be looked at.

mod catalogue;
mod classes;
mod engines;
mod fonts;
mod neighbours;
mod package;
mod pictures;
mod released;
#[path = "../figures/scripts.rs"]
mod scripts;
#[path = "../support.rs"]
mod support;
mod tex;
#[expect(dead_code, reason = "only the fragments of a release are read here")]
#[path = "../released/transcript.rs"]
mod transcript;
mod typography;
mod woven;
