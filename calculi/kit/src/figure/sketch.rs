//! The builder of derivation figures.
//!
//! A calculus walks its derivation, and says what each step claims and in which context. Those
//! lines are printed last, once every fold is settled, so that a phrase looks the same everywhere.

use super::{Context, Derivation, Detail, Joint, Step};
use crate::diagnostic::Diagnostic;
use crate::notation::Formula;
use crate::{deep, limits};
use indexmap::IndexSet;

/// The steps and the contexts of a derivation. A `Line` is a claim, or an entry of a context.
///
/// A calculus that folds nothing prints its lines at once, and needs no more than a `Sketch`, as in
/// the test below.
pub struct Sketch<Line = Formula> {
    pub detail: Detail,
    /// Each context but the empty one, as the one before it and its last entry.
    entries: Vec<(Context, Line)>,
    steps: Vec<Step<Line>>,
    started: usize,
}

/// The position of a step, unless the derivation has grown too large to draw.
pub type Built = Option<usize>;

/// The name of a rule and the positions of its premises, unless the same has happened.
pub type Reason = Option<(String, Vec<usize>)>;

/// Whatever holds a [`Sketch`], and can print its lines.
pub trait Sketcher: Sized {
    type Line;

    fn sketch(&mut self) -> &mut Sketch<Self::Line>;

    /// On one line.
    fn print(&mut self, line: &Self::Line) -> Result<Formula, Diagnostic>;

    /// Folds phrases of a line into short names, until it takes about this much room.
    fn fit(&mut self, _line: &Self::Line, _room: usize) {}

    /// Each of those names, and what it stands for.
    fn legend(&mut self) -> Result<Vec<(Formula, Formula)>, Diagnostic> {
        Ok(Vec::new())
    }

    /// The names that `build` binds go out of scope when it returns.
    fn scoped<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        build(self)
    }

    /// Adds `context ⊢ claim`, after the premises that `reason` adds.
    fn step(
        &mut self,
        context: Context,
        claim: Self::Line,
        reason: impl FnOnce(&mut Self) -> Reason,
    ) -> Built {
        self.sketch().count()?;
        let (rule, premises) = deep(|| self.scoped(reason))?;
        self.sketch().conclude(Some(rule), context, claim, premises)
    }

    /// A step whose proof may be left out, unless it is what was asked for.
    fn proof(
        &mut self,
        context: Context,
        claim: Self::Line,
        reason: impl FnOnce(&mut Self) -> Reason,
    ) -> Built {
        match self.sketch() {
            it if it.detail.has_proofs || it.started == 0 => self.step(context, claim, reason),
            it => it.conclude(None, context, claim, Vec::new()),
        }
    }

    /// The derivation whose root is the last step.
    fn finish(&mut self) -> Result<Derivation, Diagnostic> {
        let empty = Sketch::new(self.sketch().detail);
        let Sketch { detail, entries, steps, .. } = std::mem::replace(self.sketch(), empty);
        let mut is_used = vec![false; entries.len() + 1];
        steps.iter().for_each(|step| is_used[step.context.0] = true);
        for (position, (before, _)) in entries.iter().enumerate().rev() {
            is_used[before.0] |= is_used[position + 1];
        }
        let used = || (1..).zip(&entries).filter(|&(position, _)| is_used[position]);
        for line in steps.iter().map(|step| &step.claim).chain(used().map(|(_, entry)| &entry.1)) {
            self.fit(line, detail.page.share(detail.share).width);
        }

        // Contexts that print alike are one.
        let (mut contexts, mut images) = (IndexSet::new(), vec![Context::default(); is_used.len()]);
        for (position, (before, entry)) in used() {
            let (index, _) = contexts.insert_full((images[before.0], self.print(entry)?));
            images[position] = Context(index + 1);
        }
        let steps =
            steps.into_iter().map(|Step { rule, context, joint, claim, premises, is_elided }| {
                let (context, claim) = (images[context.0], self.print(&claim)?);
                Ok(Step { rule, context, joint, claim, premises, is_elided })
            });
        Ok(Derivation {
            steps: steps.collect::<Result<_, Diagnostic>>()?,
            legend: self.legend()?,
            notes: Vec::new(),
            contexts: contexts.into_iter().collect(),
        })
    }
}

impl Sketcher for Sketch {
    type Line = Formula;

    fn sketch(&mut self) -> &mut Sketch {
        self
    }

    fn print(&mut self, line: &Formula) -> Result<Formula, Diagnostic> {
        Ok(line.clone())
    }
}

impl<Line> Sketch<Line> {
    pub fn new(detail: Detail) -> Self {
        Sketch { detail, entries: Vec::new(), steps: Vec::new(), started: 0 }
    }

    /// `Γ, entry`.
    pub fn extend(&mut self, context: Context, entry: Line) -> Context {
        self.entries.push((context, entry));
        Context(self.entries.len())
    }

    /// What a context extends, and by which entry, unless it is empty.
    pub fn split(&self, context: Context) -> Option<&(Context, Line)> {
        self.entries.get(context.0.checked_sub(1)?)
    }

    /// Counts the work of one step against the limit.
    pub fn count(&mut self) -> Option<()> {
        self.started += 1;
        self.allows(self.started).then_some(())
    }

    /// Says that a step is not of the form `context ⊢ claim`.
    pub fn join(&mut self, step: usize, joint: Joint) {
        self.steps[step].joint = joint;
    }

    fn conclude(
        &mut self,
        rule: Option<String>,
        context: Context,
        claim: Line,
        premises: Vec<usize>,
    ) -> Built {
        let joint = Joint::Turnstile;
        self.steps.push(Step { rule, context, joint, claim, premises, is_elided: false });
        self.allows(self.steps.len()).then(|| self.steps.len() - 1)
    }

    fn allows(&self, steps: usize) -> bool {
        steps.max(self.entries.len() / 10) <= limits::FIGURE_STEPS
    }
}

#[cfg(test)]
mod tests {
    use crate::figure::*;
    use crate::notation::{Alphabet, Face};

    fn numeral(sketch: &mut Sketch, context: Context, number: u32) -> Built {
        let claim = Face::Number.word(&number.to_string()) + " : Nat";
        sketch.step(context, claim, |sketch| match number {
            0 => Some(("Zero".into(), vec![])),
            _ => Some(("Succ".into(), vec![numeral(sketch, context, number - 1)?])),
        })
    }

    #[test]
    fn a_calculus_that_folds_nothing_needs_only_a_sketch() {
        let page = Page::new(Medium::Text(Alphabet::Unicode), 80);
        let mut sketch =
            Sketch::new(Detail { page, kinding: Kinding::All, has_proofs: true, share: 50 });
        let context = sketch.extend(Context::default(), "x : Nat".into());
        numeral(&mut sketch, context, 1).unwrap();
        let figure = text(&sketch.finish().unwrap().figure(page), Alphabet::Unicode, 80);
        assert_eq!(figure, "Succ: x : Nat ⊢ 1 : Nat\n  Zero: x : Nat ⊢ 0 : Nat\n");
    }
}
