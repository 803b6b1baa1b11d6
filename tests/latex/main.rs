//! The tests that need TeX, which `make test-latex` runs.
//!
//! Each leaves its documents in a folder of its own under `target/tmp/`, to be looked at.

mod catalogue;
mod classes;
mod package;
#[path = "../figures/scripts.rs"]
mod scripts;
#[path = "../support.rs"]
mod support;
mod tex;
