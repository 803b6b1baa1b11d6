//! The steps and the contexts of a derivation, before they are printed.

use crate::*;
use fcc::print::{Entity, Phrase, Phrases};
use fcc::syntax::{self as core, Derivations, Part, Proposition, Type, TypeNode, Variable};
use kit::deep;
use kit::diagnostic::Diagnostic;
use kit::figure::{Context, Derivation, Detail, Step};
use kit::limits;
use rustc_hash::{FxHashMap, FxHashSet};

/// A part of a claim or of an entry of Γ. It is printed once every fold is settled.
#[derive(Clone, Copy)]
pub(super) enum Piece {
    Text(&'static str),
    Name(Entity),
    Phrase(Phrase),
}

pub(super) type Line = Vec<Piece>;

/// The position of a context's last entry, unless it is empty.
pub(super) type Gamma = Option<usize>;

/// The position of a step, unless the tree has grown too large.
pub(super) type Built = Option<usize>;

/// A rule as it is named, and the positions of its premises.
pub(super) type Inference = (String, Vec<usize>);

pub(super) struct Sketch<'a> {
    pub program: &'a Checked,
    pub conclusions: &'a Conclusions,
    pub erased: &'a Derivations,
    pub images: FxHashMap<Term, core::Term>,
    pub detail: Detail,
    pub phrases: Phrases<'a>,
    pub entries: Vec<(Gamma, Line)>,
    pub steps: Vec<(Gamma, Line, Option<Inference>)>,
    pub started: usize,
}

pub(super) fn part(part: impl Into<Part>) -> Piece {
    Piece::Phrase(Phrase::Part(part.into()))
}

impl Sketch<'_> {
    /// The abstract types above a position, and the names there that are used.
    pub fn declare(&mut self, position: usize, used: &FxHashSet<Variable>) -> Gamma {
        let above = self.program.declarations[..position].iter();
        above.fold(None, |context, &(statement, _)| match statement {
            Statement::Abstract(binder) => self.bind(context, binder),
            Statement::Assume(name, ty) | Statement::Define(Some(name), ty, _)
                if used.contains(&name) =>
            {
                self.assume(context, name, ty)
            }
            Statement::Abbreviation(name) => {
                self.phrases.bind(Entity::Abbreviation(name));
                context
            }
            _ => context,
        })
    }

    /// Whatever `rule` binds stays in scope until it returns.
    pub fn step(
        &mut self,
        context: Gamma,
        claim: Line,
        rule: impl FnOnce(&mut Self) -> Option<Inference>,
    ) -> Built {
        self.count()?;
        let inference = deep(|| self.scoped(rule))?;
        self.steps.push((context, claim, Some(inference)));
        Some(self.steps.len() - 1)
    }

    /// A step whose proof may be left out, unless it is what was asked for.
    pub fn proof(
        &mut self,
        context: Gamma,
        claim: Line,
        rule: impl FnOnce(&mut Self) -> Option<Inference>,
    ) -> Built {
        if self.detail.has_proofs || self.started == 0 {
            return self.step(context, claim, rule);
        }
        self.steps.push((context, claim, None));
        Some(self.steps.len() - 1)
    }

    pub fn count(&mut self) -> Option<()> {
        self.started += 1;
        (self.started.max(self.entries.len() / 10) <= limits::FIGURE_STEPS).then_some(())
    }

    fn scoped<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.phrases.depth();
        let built = build(self);
        self.phrases.release(depth);
        built
    }

    /// Builds under the Σ of a coercion.
    pub fn within<T>(
        &mut self,
        context: Gamma,
        coercion: Coercion,
        build: impl FnOnce(&mut Self, Gamma) -> T,
    ) -> T {
        let binders = &self.program.nodes.binders[self.program.nodes.environment(coercion)];
        self.scoped(|this| {
            let inside = binders.iter().fold(context, |context, &it| this.bind(context, it));
            build(this, inside)
        })
    }

    pub fn assuming(&mut self, context: Gamma, name: Variable, ty: Type, body: Term) -> Built {
        self.scoped(|this| {
            let inside = this.assume(context, name, ty);
            this.term(inside, body)
        })
    }

    fn assume(&mut self, context: Gamma, name: Variable, ty: Type) -> Gamma {
        self.phrases.bind(Entity::Term(name));
        let entry = vec![Piece::Name(Entity::Term(name)), Piece::Text(" : "), part(ty)];
        self.entries.push((context, entry));
        Some(self.entries.len() - 1)
    }

    pub fn bind(&mut self, context: Gamma, binder: Binder) -> Gamma {
        self.phrases.bind(Entity::Type(binder.variable));
        let entry = self.entry(binder);
        self.entries.push((context, entry));
        Some(self.entries.len() - 1)
    }

    /// `α`, and then its bound or its constraint.
    pub fn entry(&mut self, Binder { variable, kind, .. }: Binder) -> Line {
        let store = self.phrases.store();
        let (name, itself) = (Piece::Name(Entity::Type(variable)), store.free(variable));
        match store.facts(kind, itself) {
            Proposition::TRUE => vec![name],
            constraint => vec![name, Piece::Text(", "), part(constraint)],
        }
    }

    pub fn view(&mut self, ty: Type) -> TypeNode {
        self.phrases.store().view(ty)
    }

    pub fn print(self) -> Result<Derivation, Diagnostic> {
        let Sketch { mut phrases, entries, steps, detail, .. } = self;
        let mut is_used = vec![false; entries.len()];
        steps.iter().filter_map(|step| step.0).for_each(|last| is_used[last] = true);
        for (position, &(before, _)) in entries.iter().enumerate().rev() {
            before.into_iter().for_each(|before| is_used[before] |= is_used[position]);
        }
        let used = || entries.iter().enumerate().filter(|&(position, _)| is_used[position]);
        for line in steps.iter().map(|step| &step.1).chain(used().map(|(_, entry)| &entry.1)) {
            let foldable = line.iter().filter_map(|&piece| match piece {
                Piece::Phrase(phrase) => Some(phrase),
                _ => None,
            });
            phrases.fit(&foldable.rev().take(8).collect::<Vec<_>>(), detail.page.share(50).width);
        }

        let mut print = |line: &Line| {
            let pieces = line.iter().map(|&piece| match piece {
                Piece::Text(text) => Ok(text.into()),
                Piece::Name(entity) => Ok(phrases.name(entity)),
                Piece::Phrase(phrase) => phrases.line(phrase),
            });
            pieces
                .collect::<Result<Vec<_>, Diagnostic>>()
                .map(|it| kit::notation::Formula::join(it, ""))
        };
        let (mut derivation, mut contexts) = (Derivation::default(), FxHashMap::default());
        contexts.insert(None, Context::default());
        for (position, (before, entry)) in used() {
            contexts.insert(Some(position), derivation.extend(contexts[before], print(entry)?));
        }
        for (context, claim, inference) in steps {
            let (rule, premises) = inference.unzip();
            let (context, premises) = (contexts[&context], premises.unwrap_or_default());
            derivation.conclude(Step { rule, context, claim: print(&claim)?, premises })?;
        }
        derivation.legend = phrases.legend()?;
        derivation.notes = notes(&derivation.steps);
        Ok(derivation)
    }
}

fn notes(steps: &[Step]) -> Vec<&'static str> {
    let is_several = |step: &Step| step.rule.as_ref().is_some_and(|it| it.contains(['×', ',']));
    let notes = [
        (true, "Terms are shown erased, and coercions by their two ends."),
        (
            steps.iter().any(is_several),
            "Several rules, or one marked $×n$, stand for that many steps joined by CoerTrans.",
        ),
        (
            steps.iter().any(|step| step.rule.is_none()),
            "A premise with no rule is stated without its proof.",
        ),
    ];
    notes.into_iter().filter(|note| note.0).map(|note| note.1).collect()
}
