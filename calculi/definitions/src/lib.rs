//! The `.calculus` files that ship. Each is only text until some run asks for it.
//!
//! This crate is internal to `fthc` and promises no stable interface.

/// Each file, after the name of the stage that it defines again.
pub const ALL: &[(&str, &str)] = &[
    ("stlc", include_str!("../stlc.calculus")),
    ("f", include_str!("../f.calculus")),
    ("fsub", include_str!("../fsub.calculus")),
    ("fth", include_str!("../fth.calculus")),
];
