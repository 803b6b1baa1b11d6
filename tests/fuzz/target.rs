//! The first byte of an input picks a stage, the second a command, and the rest is the program.

#![no_main]

#[path = "../robustness/commands.rs"]
mod commands;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let [stage, command, program @ ..] = input {
        commands::assert_orderly(usize::from(*stage), usize::from(*command), program);
    }
});
