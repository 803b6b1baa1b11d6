//! The judgments of a derivation, printed with their long parts folded.

use super::premises::{Caveat, Line, Tree};
use crate::kernel::Checked;
use crate::print::{Entity, Phrase};
use crate::syntax::*;
use kit::diagnostic::Diagnostic;
use kit::figure::{Derivation, Detail, Kinding, Sketch, Sketcher};
use kit::notation::Formula;

/// The derivation of the definition, the lemma or the bare term at a position.
pub fn derivation(
    store: &mut Store,
    program: &Checked,
    position: usize,
    detail: Detail,
) -> Result<Derivation, Diagnostic> {
    if program.typing == Typing::Bare {
        return Err(Diagnostic::usage("a program without types has no typing derivation"));
    }
    let Declaration { statement, span } = program.declarations[position];
    let mut tree = Tree::new(store, &program.nodes, detail);
    let context = tree.declare(&program.declarations[..position], statement.body());
    let root = match statement {
        Statement::Define(_, term) | Statement::Term(term) => tree.term(context, term),
        Statement::Lemma(_, proof) => tree.evidence(context, proof),
        _ => return Err(Diagnostic::usage("only a `def` or a `lemma` has a derivation").at(span)),
    };
    root.ok_or_else(|| Derivation::too_large().at(span))?;
    let mut derivation = tree.finish()?;
    derivation.notes.extend(tree.caveats.iter().map(|&caveat| explain(caveat, detail)));
    Ok(derivation)
}

fn explain(caveat: Caveat, detail: Detail) -> &'static str {
    match caveat {
        Caveat::Let => "TermLet is derived from TermLam and TermApp.",
        Caveat::Repeated => "A rule marked $×n$ stands for $n$ uses of it, joined by CoerTrans.",
        Caveat::Coinduction => "An entry $coind P$ is a coinductive assumption.",
        Caveat::Kinding if detail.kinding == Kinding::Facts => {
            "Premises $τ : κ$ and $∃κ$ are left out where $κ$ has no refinement."
        }
        Caveat::Kinding => "Premises $τ : κ$ and $∃κ$ are left out.",
    }
}

fn part(part: impl Into<Part>) -> Phrase {
    Phrase::Part(part.into())
}

impl Sketcher for Tree<'_> {
    type Line = Line;

    fn sketch(&mut self) -> &mut Sketch<Line> {
        &mut self.sketch
    }

    fn print(&mut self, &line: &Line) -> Result<Formula, Diagnostic> {
        let phrases = &mut self.phrases;
        let (subject, classifier) = match line {
            Line::Typing(term, ty) => (phrases.line(Phrase::Term(term))?, part(ty)),
            Line::Kinding(ty, kind) => (phrases.line(part(ty))?, part(kind)),
            Line::Proposition(proposition) => return phrases.line(part(proposition)),
            Line::Coercion(coercion) => return self.ends(coercion),
            Line::Term(variable, ty) => (phrases.name(Entity::Term(variable)), part(ty)),
            Line::Type(variable, kind) => (phrases.name(Entity::Type(variable)), part(kind)),
            Line::Hypothesis(name, fact) => (phrases.name(Entity::Proof(name)), part(fact)),
            Line::Coinductive(fact) => {
                return Ok(Formula::from("coind ") + phrases.line(part(fact))?);
            }
        };
        Ok(subject + " : " + phrases.line(classifier)?)
    }

    fn fit(&mut self, &line: &Line, room: usize) {
        let foldable = match line {
            Line::Typing(term, ty) => vec![Phrase::Term(term), part(ty)],
            Line::Kinding(ty, kind) => vec![part(ty), part(kind)],
            Line::Term(_, ty) => vec![part(ty)],
            Line::Type(_, kind) => vec![part(kind)],
            Line::Proposition(fact) | Line::Hypothesis(_, fact) | Line::Coinductive(fact) => {
                match self.phrases.store()[fact] {
                    PropositionNode::Coerces { binders: 0, from, to } => vec![part(from), part(to)],
                    _ => vec![part(fact)],
                }
            }
            Line::Coercion(coercion) => {
                let CoercionStep { from, to, .. } = self.derivations[coercion];
                let kinds = self.derivations.bound_by(coercion).iter().map(|it| it.kind);
                let refined = kinds.filter(|&kind| kind != Kind::STAR).take(8);
                refined.map(part).chain([part(from), part(to)]).collect()
            }
        };
        self.phrases.fit(&foldable, room);
    }

    fn legend(&mut self) -> Result<Vec<(Formula, Formula)>, Diagnostic> {
        self.phrases.legend()
    }

    fn scoped<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.phrases.depth();
        let built = build(self);
        self.phrases.release(depth);
        built
    }
}

impl Tree<'_> {
    /// `(Σ ⊢ τ) ▷ σ`.
    fn ends(&mut self, coercion: Coercion) -> Result<Formula, Diagnostic> {
        let CoercionStep { from, to, bindings, .. } = self.derivations[coercion];
        if bindings.is_empty() {
            let proposition = self.phrases.store().coerces(from, to);
            return self.phrases.line(part(proposition));
        }
        let entries = self.derivations.bound_by(coercion).iter();
        let entries = entries.map(|it| self.print(&Line::Type(it.variable, it.kind)));
        let sigma = Formula::join(entries.collect::<Result<Vec<_>, _>>()?, ", ");
        let (from, to) = (self.phrases.line(part(from))?, self.phrases.line(part(to))?);
        Ok(Formula::from("(") + sigma + " ⊢ " + from + ") ▷ " + to)
    }
}
