//! The judgments of a derivation, printed with their long parts folded.

use super::premises::{Caveat, Claim, Entry, Gamma, Tree};
use crate::kernel::Checked;
use crate::print::{Entity, Phrase, Phrases};
use crate::syntax::*;
use kit::diagnostic::Diagnostic;
use kit::figure::{Context, Derivation, Detail, Kinding, Step};
use kit::notation::Formula;

/// How much of a line the phrases of one claim or one entry may take, in percent.
const SHARE_OF_A_CLAIM: usize = 50;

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
        Statement::Lemma(_, proof) => tree.proof(context, proof),
        _ => return Err(Diagnostic::usage("only a `def` or a `lemma` has a derivation").at(span)),
    };
    root.ok_or_else(|| Derivation::too_large().at(span))?;
    let Tree { phrases, nodes, entries, caveats, .. } = tree;
    let mut printer = Printer { phrases, derivations: &program.nodes };

    // Every fold is settled first, so that a phrase looks the same wherever it stands.
    let (room, mut is_used) =
        (detail.page.share(SHARE_OF_A_CLAIM).width, vec![false; entries.len()]);
    for node in &nodes {
        let mut context = node.context;
        while let Some(last) = context.filter(|&last| !std::mem::replace(&mut is_used[last], true))
        {
            context = entries[last].0;
        }
        let phrases = printer.of_claim(node.claim);
        printer.phrases.fit(&phrases, room);
    }
    let used = || entries.iter().enumerate().filter(|(position, _)| is_used[*position]);
    for (_, &(_, entry)) in used() {
        let phrases = printer.of_entry(entry);
        printer.phrases.fit(&phrases, room);
    }

    let mut derivation = Derivation::default();
    let mut contexts = vec![Context::default(); entries.len()];
    let find =
        |contexts: &[Context], gamma: Gamma| gamma.map(|it| contexts[it]).unwrap_or_default();
    for (position, &(before, entry)) in used() {
        contexts[position] = derivation.extend(find(&contexts, before), printer.entry(entry)?);
    }
    for node in nodes {
        let (context, claim) = (find(&contexts, node.context), printer.claim(node.claim)?);
        derivation.conclude(Step { rule: node.rule, context, claim, premises: node.premises })?;
    }
    derivation.legend = printer.phrases.legend()?;
    derivation.notes = caveats.into_iter().map(|caveat| explain(caveat, detail)).collect();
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
        Caveat::Proofs => "A premise with no rule is stated without its proof.",
    }
}

struct Printer<'a> {
    phrases: Phrases<'a>,
    derivations: &'a Derivations,
}

fn part(part: impl Into<Part>) -> Phrase {
    Phrase::Part(part.into())
}

impl Printer<'_> {
    /// What may be folded in a claim.
    fn of_claim(&mut self, claim: Claim) -> Vec<Phrase> {
        match claim {
            Claim::Term(term, ty) => vec![Phrase::Term(term), part(ty)],
            Claim::Kinding(ty, kind) => vec![part(ty), part(kind)],
            Claim::Proposition(proposition) => match self.phrases.store()[proposition] {
                PropositionNode::Coerces { binders: 0, from, to } => vec![part(from), part(to)],
                _ => vec![part(proposition)],
            },
            Claim::Coercion(coercion) => {
                let CoercionStep { from, to, .. } = self.derivations[coercion];
                let kinds = self.derivations.bound_by(coercion).iter().map(|it| it.kind);
                let refined = kinds.filter(|&kind| kind != Kind::STAR).take(8);
                refined.map(part).chain([part(from), part(to)]).collect()
            }
        }
    }

    fn of_entry(&mut self, entry: Entry) -> Vec<Phrase> {
        match entry {
            Entry::Term(_, ty) => vec![part(ty)],
            Entry::Type(_, kind) => vec![part(kind)],
            Entry::Hypothesis(_, fact) | Entry::Coinductive(fact) => {
                self.of_claim(Claim::Proposition(fact))
            }
        }
    }

    fn claim(&mut self, claim: Claim) -> Result<Formula, Diagnostic> {
        let (subject, classifier) = match claim {
            Claim::Term(term, ty) => (Phrase::Term(term), part(ty)),
            Claim::Kinding(ty, kind) => (part(ty), part(kind)),
            Claim::Proposition(proposition) => return self.phrases.line(part(proposition)),
            Claim::Coercion(coercion) => return self.coercion(coercion),
        };
        Ok(self.phrases.line(subject)? + " : " + self.phrases.line(classifier)?)
    }

    fn coercion(&mut self, coercion: Coercion) -> Result<Formula, Diagnostic> {
        let CoercionStep { from, to, bindings, .. } = self.derivations[coercion];
        if bindings.is_empty() {
            let proposition = self.phrases.store().coerces(from, to);
            return self.phrases.line(part(proposition));
        }
        let entries = self.derivations.bound_by(coercion).iter();
        let entries = entries.map(|it| self.entry(Entry::Type(it.variable, it.kind)));
        let sigma = Formula::join(entries.collect::<Result<Vec<_>, _>>()?, ", ");
        let (from, to) = (self.phrases.line(part(from))?, self.phrases.line(part(to))?);
        Ok(Formula::from("(") + sigma + " ⊢ " + from + ") ▷ " + to)
    }

    fn entry(&mut self, entry: Entry) -> Result<Formula, Diagnostic> {
        let (entity, classifier) = match entry {
            Entry::Term(variable, ty) => (Entity::Term(variable), part(ty)),
            Entry::Type(variable, kind) => (Entity::Type(variable), part(kind)),
            Entry::Hypothesis(name, fact) => (Entity::Proof(name), part(fact)),
            Entry::Coinductive(fact) => {
                return Ok(Formula::from("coind ") + self.phrases.line(part(fact))?);
            }
        };
        Ok(self.phrases.name(entity) + " : " + self.phrases.line(classifier)?)
    }
}
