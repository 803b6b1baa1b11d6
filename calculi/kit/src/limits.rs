//! The bounds that keep every run finite. Reaching one is exit code 3.

use crate::diagnostic::Diagnostic;

/// How many bytes a source or a manifest may have.
pub const FILE_SIZE: usize = 64 << 20;

/// How many files one source may import, directly or not. Together they may be as large as one.
pub const IMPORTS: usize = 10_000;

/// How many errors are reported for one program.
pub const DIAGNOSTICS: usize = 100_000;

/// How many cases one manifest may expand to.
pub const GOLDEN_CASES: usize = 100_000;

/// How many words one manifest may expand to, through its aliases or through `each`.
pub const MANIFEST_WORDS: usize = 2_000_000;

/// How deeply source text may nest.
pub const NESTING: u32 = 500_000;

/// How many bytes may be printed for one stage.
pub const OUTPUT: usize = 512 << 20;

/// How many judgments the figure of a derivation may have.
pub const FIGURE_STEPS: usize = 20_000;

/// How many nodes a type may have in the figure of a derivation.
pub const FIGURE_PHRASE: usize = 100_000;

/// How many characters a line of a figure holds at most. What is longer gets a name.
pub const FIGURE_WIDTH: usize = 10_000;

/// How many steps the figure of a trace may have.
pub const FIGURE_TRACE: usize = 2_000;

/// How many bytes of formulas a trace or a legend may have.
pub const FIGURE_BYTES: usize = 16 << 20;

/// How many nodes a term may have in a graph of reductions.
pub const FIGURE_REDUCT: usize = 2_000;

/// How many nodes a term may have in the playground's stepper.
pub const WALKED_SIZE: usize = 5_000;

/// How many of its redexes are offered, and how many blocked ones are shown.
pub const WALKED_REDEXES: usize = 100;

/// How wide or high a TikZ picture may be, in ems. TeX's dimensions end a little above 1,300.
pub const FIGURE_EMS: usize = 1_000;

/// How deeply the files of a paper may include one another.
pub const PAPER_DEPTH: usize = 64;

/// How many times a paper may include a file.
pub const PAPER_FILES: usize = 10_000;

/// How many quotations, programs, figures and names of rules a paper may have.
pub const PAPER_USES: usize = 100_000;

/// After this many errors in it, the rest is not checked.
pub const PAPER_ERRORS: usize = 100;

/// How many bytes of text and of programs may be read to weave it.
pub const PAPER_TEXT: usize = 4 * FILE_SIZE;

/// How many steps the fast evaluator takes by default.
pub const FUEL: u64 = 100_000_000;

/// How many nodes a normal form of the fast evaluator may have by default.
pub const SIZE: usize = 32_000_000;

/// The most that a limit on the size of a term can be raised to.
pub const LARGEST_SIZE: u32 = 1_000_000_000;

/// How many steps the small-step evaluator takes by default.
pub const STEPPED_FUEL: u64 = 1_000_000;

/// How many steps a trace shows by default.
pub const TRACED_FUEL: u64 = 10_000;

/// How many nodes the small-step evaluator may visit for each unit of fuel.
pub const EFFORT_PER_STEP: u64 = 200;

/// How many nodes a term of the small-step evaluator may have by default.
pub const STEPPED_SIZE: usize = 2_000_000;

/// How many reducts of one term a law visits by default.
pub const LAW_FUEL: usize = 5_000;

/// The same, in a random program.
pub const RANDOM_LAW_FUEL: usize = 500;

/// How many nodes a law may go over, on one term, for each unit of its fuel.
pub const LAW_EFFORT_PER_REDUCT: usize = 400;

/// How many of those it may spend beside the run of a recursive term.
pub const LAW_EFFORT_NEAR_A_RUN: usize = 20;

/// From how many terms of that run it sets out.
pub const LAW_DETOURS: usize = 8;

/// How many more it may go over for each node of the program.
pub const LAW_EFFORT_PER_NODE: usize = 32;

/// How many units of fuel buy one more reduct for a law that translates each.
pub const LAW_FUEL_PER_SAMPLE: usize = 50;

/// How much of that fuel pays for one step of an explicit term, which is checked again each time.
pub const LAW_FUEL_PER_EXPLICIT_STEP: usize = 4;

/// How many steps a law may evaluate a program for, for each unit of its fuel.
pub const LAW_STEPS_PER_REDUCT: usize = 500;

/// How many nodes each way of shrinking a counterexample may go over.
pub const SHRINKING_EFFORT: usize = 5_000_000;

/// Fails if this many bytes are too many to print.
pub fn within_output_limit(bytes: usize) -> Result<(), Diagnostic> {
    if bytes > OUTPUT {
        let megabytes = OUTPUT >> 20;
        return Err(Diagnostic::limit(format!("the output would exceed {megabytes} MiB")));
    }
    Ok(())
}
