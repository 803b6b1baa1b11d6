//! The embeddings in F_cc. The translation itself is [`explicit::embed`], which also serves to print.

use crate::laws::{inclusion, typing};
use explicit::{Explicit, System, embed};
use fcc::syntax::Stage;
use fcc_passes::prelude::{STRUCTURAL, cases};
use kit::figure::Equations;
use kit::options::Options;
use laws::results;
use manager::TypedPass;

const ERASED: &str = "The term is erased, and each of its coercions becomes a use of TermCoerce.";

pub fn pass(source: System, summary: &'static str) -> TypedPass<System, Stage> {
    TypedPass::new("embed", source, Stage::Fcc, |input: &Explicit, _| {
        input.checked.translate(embed)
    })
    .summary(summary)
    .defined_by(match source {
        System::Frec => embed_recursion,
        System::Cml => embed_constraints,
        _ => embed_bounds,
    })
    .claims(&typing::LAW, typing::of_total)
    .claims(&results::LAW, results::test)
    .claims(&inclusion::LAW, inclusion::test)
}

fn embed_recursion(_: &Options) -> Equations {
    let cases = cases(&[("⟦∀α. τ⟧", "∀(α : ⋆). ⟦τ⟧"), ("⟦μα. τ⟧", "μα. ⟦τ⟧")]);
    Equations { cases, notes: vec![ERASED, STRUCTURAL] }
}

fn embed_bounds(_: &Options) -> Equations {
    let cases = cases(&[
        ("⟦∀α. ρ⟧", "∀(α : ⋆). ⟦ρ⟧"),
        ("⟦∀(α ◁ τ). ρ⟧", "∀(α : ⋆ | ⟦τ⟧ ▷ α). ⟦ρ⟧"),
        ("⟦∀(α ▷ τ). ρ⟧", "∀(α : ⋆ | α ▷ ⟦τ⟧). ⟦ρ⟧"),
    ]);
    let bounds = "$⊤$ inhabits the kind of a lower bound and $⊥$ that of an upper one. A coercion \
                  variable becomes PropRes.";
    Equations { cases, notes: vec![ERASED, bounds, STRUCTURAL] }
}

fn embed_constraints(_: &Options) -> Equations {
    let scheme = ("⟦∀(α₁ … αₙ | C). S⟧", "∀(α : ⋆ × … × ⋆ | ⟦C⟧). ⟦S⟧");
    let tuple = "Each $αᵢ$ becomes a component of $α$, and the solution of $C$ inhabits its kind.";
    Equations { cases: cases(&[scheme]), notes: vec![ERASED, tuple, STRUCTURAL] }
}
