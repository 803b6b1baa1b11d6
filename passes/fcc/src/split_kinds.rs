//! `fcc` → `ft-flat` (the paper, §A.1):
//!
//! ```text
//! ⟦Π(α : κ). τ⟧ = ∀(α : |κ|). [⟦facts(κ, α)⟧] →♭ ⟦τ⟧
//! ⟦∂ a⟧         = λ♭w. δ(w, φ. ⟦a⟧)
//! ⟦a ♦⟧         = ⟦a⟧ ♭ ⋄
//! ```

use crate::prelude::*;

pub fn pass() -> FccPass {
    between("split-kinds", Stage::Fcc, Stage::FtFlat, split_kinds)
        .summary("split each Π into a ∀ and a witness of its facts")
        .defined_by(equations)
        .claims(&typing::LAW, typing::of_partial)
        .claims(&errors::LAW, errors::test)
        .claims(&simulation::LAW, simulation::test(Matching::OneAfterAtMostOneFlat))
        .claims(&results::LAW, results::test)
}

fn equations(_: &Options) -> Equations {
    let cases = cases(&[
        ("⟦Π(α : κ). τ⟧", "∀(α : |κ|). [⟦facts(κ, α)⟧] →♭ ⟦τ⟧"),
        ("⟦∂ a⟧", "λ♭w. δ(w, φ. ⟦a⟧)"),
        ("⟦a ♦⟧", "⟦a⟧ ♭ ⋄"),
    ]);
    let partial = "A CoerPi whose last premise uses the facts of its variable has no image.";
    Equations { cases, notes: vec!["The names $w$ and $φ$ are fresh.", STRUCTURAL, partial] }
}

pub fn split_kinds(store: &mut Store, input: &Checked) -> Translated {
    let translation =
        Translation::new(store, input).replacing(Feature::Incoherence, |store, node| {
            let TypeNode::Pi(name, kind, body) = node else { return store.ty(node) };
            let (inside, itself) = (store.shift(kind, 1), store.ty(TypeNode::Bound(0)));
            let facts = store.facts(inside, itself);
            let witness = store.ty(TypeNode::Witness(facts));
            let (skeleton, body) =
                (store.skeleton(kind), store.ty(TypeNode::Function(Arrow::Flat, witness, body)));
            store.ty(TypeNode::Forall(name, skeleton, body))
        });
    let (hypotheses, sources) = Default::default();
    SplitKinds { translation, hypotheses, sources }.run(Stage::FtFlat)
}

struct SplitKinds<'a> {
    translation: Translation<'a>,
    /// The φ of each variable bound by a `∂` or a CoerPi, however often its binder is met.
    hypotheses: FxHashMap<TypeVariable, Hypothesis>,
    /// Where the facts of each such variable now come from.
    sources: FxHashMap<TypeVariable, Facts>,
}

#[derive(Clone, Copy)]
enum Facts {
    From(Hypothesis),
    /// There are none to speak of.
    Trivial,
    /// In the last premise of CoerPi, the witness is out of reach.
    Lost,
}

impl<'a> Translate<'a> for SplitKinds<'a> {
    fn translation(&mut self) -> &mut Translation<'a> {
        &mut self.translation
    }

    fn special_term(&mut self, term: Term, node: TermNode) -> Option<Term> {
        let image = match node {
            TermNode::Delay(variable, body) => self.term_delay(term, variable, body),
            TermNode::Force(delayed, argument) => {
                let (delayed, Kinded { ty, facts }) = (self.term(delayed), self.kinded(argument));
                let build = self.build();
                let (function, witness) =
                    (build.instantiate(delayed, &[Kinded::plain(ty)]), build.witness(facts));
                build.apply(Arrow::Flat, function, witness)
            }
            _ => return None,
        };
        Some(self.translation.in_place_of(term, image))
    }

    fn special_coercion(&mut self, step: CoercionStep) -> Option<Coercion> {
        let CoercionNode::Pi(variable, argument, body) = step.node else { return None };
        Some(self.coer_pi(variable, argument, body, step))
    }

    fn special_proof(&mut self, node: ProofNode) -> Option<ProofNode> {
        let ProofNode::Res(variable) = node else { return None };
        Some(match *self.sources.get(&variable)? {
            Facts::From(hypothesis) => ProofNode::Var(hypothesis),
            Facts::Trivial => ProofNode::True,
            Facts::Lost => {
                let error =
                    Diagnostic::error("this coercion between Π types has no image in ft-flat")
                        .label(
                            self.build().span,
                            "it coerces the bodies by the facts of the Π's own variable",
                        )
                        .note("writing `∂ (a ♦)` in place of the coerced term `a` avoids it");
                self.translation.fail(error);
                ProofNode::Omitted
            }
        })
    }
}

impl SplitKinds<'_> {
    fn term_delay(&mut self, term: Term, variable: TypeVariable, body: Term) -> Term {
        let ty = self.translation.input.nodes[term].ty;
        let (domain, hypothesis) = (self.witness_type(ty, variable), self.hypothesis_for(variable));
        let body = self.term(body);
        let build = self.build();
        let parameter = build.fresh("w");
        let witness = build.variable(parameter, domain);
        let assumption = build.assume(witness, hypothesis, body);
        let lambda = build.lambda(Arrow::Flat, parameter, domain, assumption);
        if ty == Type::UNKNOWN {
            return lambda;
        }
        let binding = build.skeletal(variable);
        build.generalize(&[binding], lambda)
    }

    /// Goes under the `∀α`, and then uses CoerArr♭ with CoerWit on its left.
    fn coer_pi(
        &mut self,
        variable: TypeVariable,
        argument: Kinded,
        body: Coercion,
        step: CoercionStep,
    ) -> Coercion {
        let (given, hypothesis) =
            (self.witness_type(step.to, variable), self.hypothesis_for(variable));
        let Kinded { ty, facts } = self.kinded(argument);
        let is_trivial = self.build().witnessed(given) == Proposition::TRUE;
        self.sources.insert(variable, if is_trivial { Facts::Trivial } else { Facts::Lost });
        let (body, from, bindings) =
            (self.coercion(body), self.translation.ty(step.from), self.bindings(step.bindings));

        // Σ must end up outside α. So it is generalized first, and instantiated again under α.
        let build = self.build();
        let bindings = build.nodes.bindings[bindings].to_vec();
        let closing = build.coer_gen(&bindings, from);
        let variables = bindings.iter().map(|it| build.itself(it.variable, it.kind));
        let arguments: Vec<Kinded> = variables.chain([Kinded::plain(ty)]).collect();
        let instance = build.coer_inst(build.nodes[closing].to, &arguments);

        let needed = build.half(Side::Left, build.nodes[instance].to);
        let witnesses = build.coercion(CoercionNode::Wit(hypothesis, facts), given, needed);
        let arrow = build.coer_arr(Arrow::Flat, witnesses, body);
        let (binding, inside) = (build.skeletal(variable), build.coer_trans(instance, arrow));
        let generalization = build.coer_gen(&[binding], build.nodes[inside].to);
        let whole = build.coer_trans(inside, generalization);
        let whole = build.coer_weak(whole);
        build.coer_trans(closing, whole)
    }

    /// `[⟦facts(κ, α)⟧]`, for an input type `Π(α : κ). τ`.
    fn witness_type(&mut self, pi: Type, variable: TypeVariable) -> Type {
        let TypeNode::Pi(_, kind, _) = self.build().store.view(pi) else { return Type::UNKNOWN };
        let kind = self.translation.kind(kind);
        let store = &mut *self.build().store;
        let itself = store.free(variable);
        let facts = store.facts(kind, itself);
        store.ty(TypeNode::Witness(facts))
    }

    fn hypothesis_for(&mut self, variable: TypeVariable) -> Hypothesis {
        let store = &mut *self.translation.build.store;
        let hypothesis = *self.hypotheses.entry(variable).or_insert_with(|| {
            let naming = store.generated("φ");
            store.hypothesis(naming)
        });
        self.sources.insert(variable, Facts::From(hypothesis));
        hypothesis
    }
}
