//! `feta` → `fle` and `xmlf` → `fle` (Cretin's report on retyping functions, §4.1 and §4.2).
//!
//! A coercion of the source becomes the η-expansion that it stands for. The target is a definition,
//! so the image is a tree of its productions, which it reads and checks like any program.

mod image;
mod scope;

use crate::laws::{inclusion, typing};
use explicit::{Explicit, System};
use fcc_passes::prelude::{STRUCTURAL, cases};
use kit::calculus::{Calculus, Loading, Program};
use kit::diagnostic::{Cause, Diagnostic};
use kit::figure::{Equation, Equations};
use kit::options::Options;
use kit::phrases::Phrases;
use kit::source::{Stages, Typing};
use kit::stepping::Strategy;
use laws::results;
use manager::claims::{Checking, receive};
use manager::{Description, Pass, Registry};
use std::sync::Arc;

pub use image::include;

const NAME: &str = "include";

/// What makes the image. A test can put another in the place of [`include()`].
pub type Translate = fn(&Explicit) -> Result<Phrases, Diagnostic>;

/// Adds the two passes to a registry that has `fle`.
pub fn register(registry: &mut Registry, translate: Translate) {
    let target = registry.stage("fle").expect("a built-in stage");
    let drop = registry.pass("drop", target).expect("a pass of its definition").clone();
    for source in [System::Feta, System::Xmlf] {
        registry.add_pass(pass(source, registry.shared(target), drop.clone(), translate));
    }
}

/// `drop` is the pass out of `target` that the law of inclusion speaks of.
fn pass(source: System, target: Arc<dyn Calculus>, drop: Pass, translate: Translate) -> Pass {
    let mut description = Description::new(NAME, source.stage(), target.stage());
    description.summary = "write each coercion as the η-expansion that it stands for";
    description.equations = Some(Box::new(move |_| equations(source)));
    description.is_defined = true;
    let unchecked = move |input: &dyn Program, _: &Options| {
        let (phrases, target) = (translate(receive::<System>(input)?)?, target.clone());
        Ok::<_, Diagnostic>(move || confirm(&*target, &phrases))
    };
    let pass = Pass::dynamic(description, unchecked);
    let image = |pass: Pass| move |input: &dyn Program| pass.apply(input, &Options::default());
    let [for_typing, for_results, for_inclusion] = [(); 3].map(|()| image(pass.clone()));
    pass.claiming(&typing::LAW, move |trial, input| -> Checking {
        // The image has each type of the source as a signature.
        for_typing(input)?;
        trial.each_term(input, |trial, _, _| {
            trial.count(1);
            Ok(())
        })
    })
    .claiming(&results::LAW, move |trial, input| {
        results::compare(trial, (&NAME, Strategy::Normal), input, || Ok(for_results(input)?))
    })
    .claiming(&inclusion::LAW, move |trial, input| {
        let dropped = drop.apply(&*for_inclusion(input)?, &Options::default())?;
        inclusion::by_way_of(
            trial,
            receive::<System>(input)?,
            receive::<fcc::syntax::Stage>(&*dropped)?,
        )
    })
}

fn confirm(target: &dyn Calculus, phrases: &Phrases) -> Result<Arc<dyn Program>, Diagnostic> {
    let loading = Loading {
        typing: Typing::Derived,
        allows_redefinition: true,
        options: &Options::default(),
        stages: Stages { asked: target.stage().name, typed: &[] },
        phrases: Some(phrases),
    };
    target.load(&[], loading).map(|it| it.value).map_err(|mut errors| match errors.swap_remove(0) {
        error if error.cause == Cause::Limit => error,
        error => error.blaming(NAME, target.stage().name),
    })
}

fn equations(source: System) -> Equations {
    let terms = [
        Equation::new("⟦let x = M in N⟧", "(λ(x : ⟦τ⟧). ⟦N⟧) ⟦M⟧").provided("M : τ"),
        Equation::new("⟦G⟨M⟩⟧", "⟦M⟧ ▷ ⟦G⟧").provided("G \"binds nothing\""),
        Equation::new("⟦G⟨M⟩⟧", "G • ⟦M⟧").provided("\"otherwise\""),
        Equation::new("⟦G⟧", "λ(z : ⟦τ⟧). G • z").provided("G : τ ▷ σ"),
    ];
    let shared = [("◇ • M", "M"), ("(G₂ ∘ G₁) • M", "G₂ • (G₁ • M)"), ("*G • M", "G • M")];
    let (types, own): (&[_], &[_]) = match source {
        System::Xmlf => (
            &[("⟦⊥⟧", "∀α. α"), ("⟦∀(α ◁ τ). ρ⟧", "∀α. (⟦τ⟧ ▷ α) → ⟦ρ⟧")],
            &[
                ("c • M", "M ▷ c"),
                ("Λ(α ◁ c : τ) • M", "Λ(α, c : ⟦τ⟧ ▷ α). M"),
                ("·[σ ◁ G] • M", "M [⟦σ⟧] {⟦G⟧}"),
                ("⊥[σ] • M", "M [⟦σ⟧]"),
            ],
        ),
        _ => (
            &[],
            &[
                ("Λα • M", "Λα. M"),
                ("·σ • M", "M [⟦σ⟧]"),
                ("(G₁ →[τ] G₂) • M", "λ@h(x : ⟦τ⟧). G₂ • (M @h (G₁ • x))"),
            ],
        ),
    };
    let binders = "The binders of $G$ capture in $G • M$, but for those under $*$. A lemma is copied to each use.";
    let rest = match source {
        System::Xmlf => {
            "A plain $∀α. ρ$ has the bound $⊥$. An abstract type with a bound has no image."
        }
        _ => "CoerEtaProd and CoerEtaSum have no image.",
    };
    Equations {
        cases: [cases(types), terms.into(), cases(&shared), cases(own)].concat(),
        notes: vec![binders, rest, STRUCTURAL],
    }
}
