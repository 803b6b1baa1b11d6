//! The first byte of an input picks a stage, the second a command, and the rest is the program.
//! If the first is 255, the rest is a definition, and then a form feed and a program.

#![no_main]

#[path = "../robustness/commands.rs"]
mod commands;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    match input {
        [255, command, rest @ ..] => {
            commands::assert_orderly_definition(usize::from(*command), rest);
        }
        [stage, command, program @ ..] => {
            commands::assert_orderly(usize::from(*stage), usize::from(*command), program);
        }
        _ => {}
    }
});
