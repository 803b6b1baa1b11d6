//! The tests that cross crates: the binary as users run it, and the laws on random programs.

mod command_line;
mod support;
