//! Proofs and coercions that the user wrote after `by`.
//!
//! Each word is one rule. What it leaves out is found by unification, and only `auto` searches.
//! Side conditions, such as the guardedness of `fix`, are left to the kernel.

mod binders;
mod coercions;
mod derived;
mod proofs;

pub(super) use binders::Binders;

use super::*;

impl Elaborator<'_> {
    /// Makes what a step concludes equal to what is needed of it.
    fn conclude<S: Sort>(&mut self, found: S, needed: S, span: Span) -> Elaborated<()> {
        if self.unify(found, needed) {
            return Ok(());
        }
        let [found, needed] = self.quote([found, needed]);
        Err(Failure::mismatch(
            Diagnostic::error("this step does not fit where it is used")
                .label(span, format!("it has `{found}` where `{needed}` is needed")),
        ))
    }

    /// The failure of a rule that does not apply to `found`.
    fn inapplicable<S: Sort>(&mut self, needs: &str, found: S, span: Span) -> Failure {
        let [found] = self.quote([found]);
        Diagnostic::error(format!("this step needs {needs}"))
            .label(span, format!("it is used with `{found}`"))
            .into()
    }
}
