//! The inclusions between the explicit systems (the thesis, §4.5).
//!
//! Each system is the base system with some features, so an inclusion keeps every rule but one:
//! SubCongr, which only F<: has.

use ::explicit::*;
use fcc::syntax::Store;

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
