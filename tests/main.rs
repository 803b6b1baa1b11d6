//! The tests that cross crates: the binary as users run it, and the laws on random programs.

mod cases;
mod command_line;
mod elaboration;
mod evaluation;
mod golden;
mod kernel_rules;
mod programs;
mod random_programs;
mod repl;
mod support;
