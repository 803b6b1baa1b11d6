//! Written proofs of propositions.

use super::*;
use crate::elaborate::goals::Purpose;
use JustificationForm as Form;

impl Elaborator<'_> {
    pub(in crate::elaborate) fn proof_or_search(
        &mut self,
        by: Option<Justification>,
        claim: Proposition,
        span: Span,
    ) -> Elaborated<Proof> {
        match by {
            Some(by) => self.check_proof(by, claim),
            None => self.proof_for(claim, Purpose::Claim, span),
        }
    }

    pub(in crate::elaborate) fn check_proof(
        &mut self,
        by: Justification,
        claim: Proposition,
    ) -> Elaborated<Proof> {
        self.current.has_written_proof = true;
        self.scoped(|this| this.check_step(by, claim))
    }

    fn check_step(&mut self, by: Justification, claim: Proposition) -> Elaborated<Proof> {
        let Spanned { form, span } = self.tree[by];
        let node = match (form, self.build.store[claim]) {
            (_, PropositionNode::Coerces { binders: 0, from, to })
                if self.as_derived(by).is_some() =>
            {
                ProofNode::Coer(self.coercion(by, &[], from, to)?)
            }
            (Form::Auto, _) => return self.proof_for(claim, Purpose::Claim, span),
            (Form::Annotate(..) | Form::Name(_) | Form::Facts(_), _)
            | (Form::True | Form::Project(..) | Form::Specialize(..), _) => {
                let proof = self.infer_proof(by)?;
                return self
                    .conclude(self.build.nodes[proof].proposition, claim, span)
                    .and(Ok(proof));
            }
            (Form::Pair(left, right), PropositionNode::And(first, second)) => {
                ProofNode::Pair(self.check_proof(left, first)?, self.check_proof(right, second)?)
            }
            (Form::Pair(..), _) => return Err(self.inapplicable("a conjunction", claim, span)),
            (Form::Forall(binders, body), _) => {
                return self.prop_gen(&self.tree.binders[binders], body, claim);
            }
            (Form::Exists(inhabitant), PropositionNode::Exists(kind)) => {
                ProofNode::Exi(self.argument(inhabitant, kind)?)
            }
            (Form::Exists(_), _) => return Err(self.inapplicable("an `∃`", claim, span)),
            (Form::Str(binders, body), _) => {
                let bindings = self.declare_all(&self.tree.binders[binders], None)?;
                let body = self.check_proof(body, claim)?;
                let open =
                    |body, binding| self.build.nodes.proof(ProofNode::Str(binding, body), claim);
                return Ok(bindings.into_iter().rev().fold(body, open));
            }
            (Form::Fix(name, body), _) => {
                let assumption = self.build.store.hypothesis(self.naming(name));
                self.names.bind(
                    Namespace::Proofs,
                    self.tree[name],
                    Meaning::Coinductive(assumption, claim),
                );
                ProofNode::Fix(assumption, self.check_proof(body, claim)?)
            }
            (_, PropositionNode::Coerces { binders, from, to }) => {
                let bindings = self.scoped(|this| this.declare_bindings(by, None))?;
                self.binds(by, binders as usize, bindings.len())?;
                let from = self.body_at(from, &bindings, span)?;
                ProofNode::Coer(self.coercion(by, &bindings, from, to)?)
            }
            _ => return Err(self.inapplicable("a `▷`", claim, span)),
        };
        Ok(self.build.nodes.proof(node, claim))
    }

    fn prop_gen(
        &mut self,
        binders: &[Binder],
        body: Justification,
        claim: Proposition,
    ) -> Elaborated<Proof> {
        let Some((binder, rest)) = binders.split_first() else {
            return self.check_proof(body, claim);
        };
        let PropositionNode::Forall(_, needed, inner) = self.build.store[claim] else {
            return Err(self.inapplicable("a `∀`", claim, binder.span));
        };
        let (variable, kind) = self.declare_abstractly(binder, Some(needed))?;
        self.conclude(kind, needed, binder.span)?;
        let inner = self.build.store.open_at(inner, variable);
        let body = deep(|| self.prop_gen(rest, body, inner))?;
        Ok(self.build.nodes.proof(ProofNode::Gen(variable, body), claim))
    }

    pub(in crate::elaborate) fn infer_proof(&mut self, by: Justification) -> Elaborated<Proof> {
        self.current.has_written_proof = true;
        let Spanned { form, span } = self.tree[by];
        let (node, proposition) = match form {
            Form::True => return Ok(Proof::TRUE),
            Form::Annotate(inner, claim) => {
                let claim = self.proposition(claim)?;
                return self.check_proof(inner, claim);
            }
            Form::Name(name) => self.named_proof(name)?,
            Form::Facts(name) => {
                let Meaning::Type(variable, kind, _) = self.resolve(Namespace::Types, name)? else {
                    return Err(Diagnostic::error("only a type variable has facts")
                        .at(span)
                        .into());
                };
                let ty = self.build.store.free(variable);
                (ProofNode::Res(variable), self.build.store.facts(kind, ty))
            }
            Form::Pair(left, right) => {
                let [left, right] =
                    [deep(|| self.infer_proof(left))?, deep(|| self.infer_proof(right))?];
                let both = PropositionNode::And(
                    self.build.nodes[left].proposition,
                    self.build.nodes[right].proposition,
                );
                (ProofNode::Pair(left, right), self.build.store.proposition(both))
            }
            Form::Project(side, both) => {
                let both = deep(|| self.infer_proof(both))?;
                let whole = self.build.nodes[both].proposition;
                let PropositionNode::And(left, right) = self.build.store[whole] else {
                    return Err(self.inapplicable("a conjunction", whole, span));
                };
                (ProofNode::Proj(side, both), side.pick(left, right))
            }
            Form::Specialize(general, argument) => {
                let general = deep(|| self.infer_proof(general))?;
                let whole = self.build.nodes[general].proposition;
                let PropositionNode::Forall(_, kind, body) = self.build.store[whole] else {
                    return Err(self.inapplicable("a `∀`", whole, span));
                };
                let argument = self.argument(argument, kind)?;
                (ProofNode::Inst(general, argument), self.build.store.open(body, &[argument.ty]))
            }
            _ => {
                return Err(Diagnostic::error("what this proves is not known here")
                    .label(span, "say so, as in `(p : P)`")
                    .into());
            }
        };
        Ok(self.build.nodes.proof(node, proposition))
    }

    fn named_proof(&mut self, name: Identifier) -> Elaborated<(ProofNode, Proposition)> {
        Ok(match self.resolve(Namespace::Proofs, name)? {
            Meaning::Lemma(lemma, claim) => (ProofNode::Lemma(lemma), claim),
            Meaning::Coinductive(assumption, claim) => (ProofNode::Coind(assumption), claim),
            Meaning::Hypothesis(hypothesis, witness) => match self.view(witness) {
                TypeNode::Witness(claim) => (ProofNode::Var(hypothesis), claim),
                _ => {
                    return Err(self.inapplicable(
                        "a known witness type",
                        witness,
                        self.tree[name].span,
                    ));
                }
            },
            _ => return Err(Failure::cascade()),
        })
    }
}
