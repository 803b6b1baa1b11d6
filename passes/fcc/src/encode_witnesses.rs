//! `ft` → `fcc-flat` (the paper, §3.2):
//!
//! ```text
//! ⟦[P]⟧        = ∀β. (Π(_ : ⟨⟦P⟧⟩). β) →♭ β        ⟦Γ, φ : P⟧ = ⟦Γ⟧, α_φ : ⟨⟦P⟧⟩
//! ⟦⋄⟧          = λ♭k. k ♦
//! ⟦δ(a, φ. b)⟧ = ⟦a⟧ ♭ (∂ ⟦b⟧)
//! ```

use crate::prelude::*;

pub fn pass() -> FccPass {
    between("encode-witnesses", Stage::Ft, Stage::FccFlat, encode_witnesses)
        .summary("encode witnesses in continuation-passing style")
        .defined_by(equations)
        .claims(&typing::LAW, typing::of_total)
        .claims(&errors::LAW, errors::test)
        .claims(&simulation::LAW, simulation::test(Matching::OneAfterAtMostOneFlat))
        .claims(&results::LAW, results::test)
}

fn equations(_: &Options) -> Equations {
    let cases = cases(&[
        ("⟦[P]⟧", "∀β. (Π(_ : ⟨⟦P⟧⟩). β) →♭ β"),
        ("⟦Γ, φ : P⟧", "⟦Γ⟧, α_φ : ⟨⟦P⟧⟩"),
        ("⟦⋄⟧", "λ♭k. k ♦"),
        ("⟦δ(a, φ. b)⟧", "⟦a⟧ ♭ (∂ ⟦b⟧)"),
    ]);
    Equations { cases, notes: vec!["$⟨P⟩$ is ${_ : 1 | P}$, and $β$ is fresh.", STRUCTURAL] }
}

pub fn encode_witnesses(store: &mut Store, input: &Checked) -> Translated {
    let beta = store.generated("β");
    let translation =
        Translation::new(store, input).replacing(Feature::Witnesses, move |store, node| {
            let TypeNode::Witness(proposition) = node else { return store.ty(node) };
            let (answer, shifted) = (store.ty(TypeNode::Bound(0)), store.shift(proposition, 1));
            let body = eliminator(store, shifted, answer);
            store.ty(TypeNode::Forall(beta.name, Kind::STAR, body))
        });
    EncodeWitnesses { translation, variables: FxHashMap::default() }.run(Stage::FccFlat)
}

/// `Π(_ : ⟨P⟩). τ`.
fn continuation(store: &mut Store, proposition: Proposition, answer: Type) -> Type {
    let (fact, body) = (store.shift(proposition, 1), store.shift(answer, 1));
    let holds = store.kind(KindNode::Refine(Name::WILDCARD, Kind::ONE, fact));
    store.ty(TypeNode::Pi(Name::WILDCARD, holds, body))
}

/// `(Π(_ : ⟨P⟩). τ) →♭ τ`.
fn eliminator(store: &mut Store, proposition: Proposition, answer: Type) -> Type {
    let continuation = continuation(store, proposition, answer);
    store.ty(TypeNode::Function(Arrow::Flat, continuation, answer))
}

struct EncodeWitnesses<'a> {
    translation: Translation<'a>,
    /// The α_φ of each φ.
    variables: FxHashMap<Hypothesis, TypeVariable>,
}

impl<'a> Translate<'a> for EncodeWitnesses<'a> {
    fn translation(&mut self) -> &mut Translation<'a> {
        &mut self.translation
    }

    fn special_term(&mut self, term: Term, node: TermNode) -> Option<Term> {
        let image = match node {
            TermNode::Witness(proof) => self.term_wit(term, proof),
            TermNode::Assume(witness, hypothesis, body) => {
                self.term_assume(witness, hypothesis, body)
            }
            _ => return None,
        };
        Some(self.translation.in_place_of(term, image))
    }

    fn special_coercion(&mut self, step: CoercionStep) -> Option<Coercion> {
        let CoercionNode::Wit(hypothesis, proof) = step.node else { return None };
        Some(self.coer_wit(hypothesis, proof, step))
    }

    fn special_proof(&mut self, node: ProofNode) -> Option<ProofNode> {
        let ProofNode::Var(hypothesis) = node else { return None };
        Some(ProofNode::Res(self.variable_of(hypothesis)))
    }
}

impl EncodeWitnesses<'_> {
    /// Generalizes β, and forces at `()`, whose facts are the translated proof.
    fn term_wit(&mut self, term: Term, proof: Proof) -> Term {
        let (proposition, facts) =
            (self.witnessed(self.translation.input.nodes[term].ty), self.proof(proof));
        let build = &mut self.translation.build;
        let (beta, parameter) = (build.fresh_type("β", Kind::STAR), build.fresh("k"));
        let answer = build.store.free(beta);
        let domain = continuation(build.store, proposition, answer);
        let continuation = build.variable(parameter, domain);
        let call = build.force(continuation, Kinded { ty: Type::NIL, facts });
        let lambda = build.lambda(Arrow::Flat, parameter, domain, call);
        if proof == Proof::OMITTED {
            lambda
        } else {
            build.generalize(&[Binding::star(beta)], lambda)
        }
    }

    /// Instantiates β with the type of the result.
    fn term_assume(&mut self, witness: Term, hypothesis: Hypothesis, body: Term) -> Term {
        let (witness, body, variable) =
            (self.term(witness), self.term(body), self.variable_of(hypothesis));
        let build = self.build();
        let eliminator = build.instantiate(witness, &[Kinded::plain(build.type_of(body))]);
        let domain = build.half(Side::Left, build.type_of(eliminator));
        let continuation = build.term(TermNode::Delay(variable, body), domain);
        build.apply(Arrow::Flat, eliminator, continuation)
    }

    /// Goes under the `∀β`, and then uses CoerArr♭ with CoerPi on its left.
    fn coer_wit(&mut self, hypothesis: Hypothesis, proof: Proof, step: CoercionStep) -> Coercion {
        let (given, needed) = (self.witnessed(step.from), self.witnessed(step.to));
        let (variable, facts, from) =
            (self.variable_of(hypothesis), self.proof(proof), self.translation.ty(step.from));
        let build = self.build();
        let beta = build.fresh_type("β", Kind::STAR);
        let answer = build.store.free(beta);
        let same = build.coer_refl(answer);
        let pi = CoercionNode::Pi(variable, Kinded { ty: Type::NIL, facts }, same);
        let [source, target] = [needed, given].map(|it| continuation(build.store, it, answer));
        let pi = build.coercion(pi, source, target);
        let (instance, arrow) = (
            build.coer_inst(from, &[Kinded::plain(answer)]),
            build.coer_arr(Arrow::Flat, pi, same),
        );
        let body = build.coer_trans(instance, arrow);
        let generalization = build.coer_gen(&[Binding::star(beta)], build.nodes[body].to);
        let whole = build.coer_trans(body, generalization);
        build.coer_weak(whole)
    }

    /// `⟦P⟧`, for an input type `[P]`.
    fn witnessed(&mut self, ty: Type) -> Proposition {
        let proposition = self.build().witnessed(ty);
        self.translation.proposition(proposition)
    }

    fn variable_of(&mut self, hypothesis: Hypothesis) -> TypeVariable {
        let build = &mut self.translation.build;
        *self.variables.entry(hypothesis).or_insert_with(|| {
            let word = ["α_", &build.store.names[build.store[hypothesis].name]].concat();
            build.fresh_type(&word, Kind::ONE)
        })
    }
}
