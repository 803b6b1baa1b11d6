//! The bounds on types and derivations, beside those that the kit sets for every calculus.

pub use kit::limits::*;

/// How many distinct types, kinds and propositions one run may build.
pub const TYPES: usize = 16_000_000;

/// How many of them inference may build, so that a short program that explodes is stopped early.
pub const INFERRED_TYPES: usize = 3_000_000;

/// How many more it may build for each byte of the source.
pub const INFERRED_TYPES_PER_BYTE: usize = 32;

/// How many distinct uses of abbreviations one run may unfold.
pub const UNFOLDINGS: usize = 1_000_000;

/// How many nodes of large types one pass, or one check, may walk over.
pub const VISITS: i64 = 30_000_000;

/// How many nodes the derivations of one stage may have.
pub const NODES: usize = 20_000_000;

/// How many nodes may be printed for one declaration.
pub const PRINTED_NODES: usize = 4_000_000;

/// How many tests of patterns the decisions of one match may go over.
pub const MATCH_TESTS: usize = 10_000_000;

/// How many steps the search may take on one goal, beyond what the goal's size calls for.
pub const SEARCH_STEPS: u64 = 200_000;
