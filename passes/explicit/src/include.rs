//! The inclusions between the explicit systems (the thesis, §4.5).
//!
//! Each system is the base system with some features, so an inclusion keeps every rule but one:
//! SubCongr, which only F<: has.

use crate::laws::{inclusion, typing};
use explicit::*;
use fcc::syntax::Store;
use fcc_passes::prelude::{STRUCTURAL, cases};
use kit::figure::Equations;
use kit::options::Options;
use laws::results;
use manager::TypedPass;

pub fn pass(source: System, target: System, summary: &'static str) -> TypedPass<System, System> {
    TypedPass::new("include", source, target, move |input: &Explicit, _| {
        input.checked.translate(|store, input| Ok(include(store, input, target)))
    })
    .summary(summary)
    .defined_by(if source == System::Fsub { without_congruence } else { identity })
    .claims(&typing::LAW, typing::of_total)
    .claims(&results::LAW, results::test)
    .claims(&inclusion::LAW, inclusion::test)
}

fn identity(_: &Options) -> Equations {
    Equations {
        cases: cases(&[("⟦τ⟧", "τ"), ("⟦M⟧", "M"), ("⟦G⟧", "G")]),
        notes: vec!["The target has every rule of the source."],
    }
}

fn without_congruence(_: &Options) -> Equations {
    let congruence = ("⟦∀(α ▷ c : τ)[G₁, G₂]⟧", "*(Λ(α ▷ c : τ) ∘ ⟦G₂⟧ ∘ ·[α ▷ ⟦G₁⟧])");
    Equations { cases: cases(&[congruence]), notes: vec![STRUCTURAL] }
}

pub fn include(store: &mut Store, input: &Checked, target: System) -> Program {
    let mut output = Program { rules: target.rules(), ..Program::clone(input) };
    output.nodes.expand(|nodes, node| {
        // Lemma 70: `*(Λ(α ▷ c : τ') ∘ G₂ ∘ ·[α ▷ G₁])`.
        let CoercionNode::Congruence(binder, evidence, body) = node else { return None };
        let ty = store.free(binder.variable);
        let steps = [nodes.application(Instance { ty, evidence }), nodes.abstraction(binder)];
        let [first, last] = steps.map(|step| nodes.coercion(step));
        let first = nodes.coercion(CoercionNode::Trans(first, body));
        Some(nodes.coercion(CoercionNode::Trans(first, last)))
    });
    output
}
