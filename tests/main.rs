//! The tests that cross crates: the binary as users run it, and the laws on random programs.

mod cases;
mod command_line;
mod elaboration;
mod evaluation;
mod formatting;
mod golden;
mod json;
mod kernel_rules;
mod layout;
mod programs;
mod random_programs;
mod repl;
mod support;
