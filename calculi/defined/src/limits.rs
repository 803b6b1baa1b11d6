//! The bounds on a definition, and on the work that it can ask for. `docs/limits.md` lists them.

/// How many bytes a definition may have.
pub const DEFINITION_SIZE: usize = 1 << 20;

/// How many definitions one may stand on, by `extends`.
pub const ANCESTORS: usize = 32;

/// How many definitions a run may read.
pub const DEFINITIONS: usize = 100;

/// How many passes one may state.
pub const PASSES: usize = 20;

/// How many bytes a token, or the name of a calculus, a pass or a law, may have.
pub const NAME: usize = 64;

/// How many spellings the lines that start with `token` may give.
pub const SPELLINGS: usize = 1_000;

/// How many sorts a calculus may have.
pub const SORTS: usize = 64;

/// How many productions, judgments and functions it may have together.
pub const PRODUCTIONS: usize = 500;

/// How many symbols a production may have.
pub const SYMBOLS: usize = 30;

/// How many rules and equations a calculus may have.
pub const RULES: usize = 2_000;

/// How many premises a rule may have.
pub const PREMISES: usize = 50;

/// How many tokens a line of a rule may have.
pub const PHRASE: usize = 500;

/// How many states the automaton of a grammar may have.
pub const STATES: usize = 4_000;

/// How many readings of a phrase may be open at once.
pub const READINGS: usize = 64;

/// How many reductions the parser may try, on average, for each token.
pub const PARSING_PER_TOKEN: usize = 64;

/// How many goals and nodes a search may go over.
pub const SEARCH: i64 = 10_000_000;

/// How many more it may go over for each node of the program.
pub const SEARCH_PER_NODE: i64 = 200;

/// How deeply its goals may nest.
pub const DEPTH: usize = 100_000;

/// How much deeper they may nest for each node of the program.
pub const DEPTH_PER_NODE: usize = 2;

/// How many nodes a term may have in a message.
pub const QUOTED: usize = 200;

/// How many nodes a term may have in order to be printed, or to be the image of a pass.
pub const PRINTED: usize = 32_000_000;

/// How many wrong rules are reported of one definition.
pub const ERRORS: usize = 50;

/// How many nodes a run may go over for each unit of its fuel.
pub const EFFORT_PER_STEP: u64 = 20;

/// How many steps a run may take, unless it is given its fuel.
pub const FUEL: u64 = 40_000_000;

/// For how many of those a step counts if it needs a search, which makes it slow.
pub const SEARCHED_STEP: u64 = 8;

/// How many steps a `run` in a law may take.
pub const RUN: usize = 20_000;

/// How large a numeral may be, where it stands for as many nodes.
pub const NUMERAL: i64 = 4_000_000;
