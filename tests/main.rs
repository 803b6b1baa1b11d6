//! The tests that cross crates: the binary as users run it, and the laws on random programs.

mod cases;
mod command_line;
mod datatypes;
mod definitions;
mod depth;
mod editor;
mod elaboration;
mod evaluation;
mod faults;
mod figures;
mod files;
mod formatting;
mod golden;
mod installation;
mod json;
mod kernel_rules;
mod laws;
mod layout;
mod library;
mod manual;
mod nesting;
mod notation;
mod papers;
mod playground;
mod programs;
mod random_programs;
mod released;
mod repl;
mod robustness;
mod scratch;
mod shapes;
mod standard;
mod structure;
mod support;
mod systems;
#[cfg(unix)]
mod terminal;
mod textbook;
mod toy;
mod weave;
#[cfg(unix)]
mod writing;
