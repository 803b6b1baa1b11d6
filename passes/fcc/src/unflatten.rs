//! `fcc-flat` → `fcc` and `ft-flat` → `ft` (the paper, §A.2):
//!
//! ```text
//! ⟦τ →♭ σ⟧ = box(⟦τ⟧ → ⟦σ⟧)        ⟦λ♭x. a⟧ = pack(λx. ⟦a⟧)        ⟦a ♭ b⟧ = unpack(⟦a⟧) ⟦b⟧
//! ```

use crate::prelude::*;

/// What a ♭ function becomes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Boxing {
    #[default]
    Id,
    Pair,
    Thunk,
}

impl Choice for Boxing {
    const FLAG: &str = "boxing";
    const VALUES: &[(&str, Self)] =
        &[("id", Self::Id), ("pair", Self::Pair), ("thunk", Self::Thunk)];
}

pub fn pass(source: Stage, target: Stage) -> FccPass {
    FccPass::new("unflatten", source, target, |input, options| {
        input.translate(|store, input| unflatten(store, input, options.get()))
    })
    .summary("box each ♭ function as an ordinary one")
    .defined_by(equations)
    .reads::<Boxing>()
    .claims(&typing::LAW, typing::of_total)
    .claims_jointly(&boxing::LAW, boxing::test)
    .claims(&simulation::LAW, simulation::test(Matching::OneOrMore))
    .claims(&results::LAW, results::test)
}

fn equations(options: &Options) -> Equations {
    let [ty, function, application] = match options.get() {
        Boxing::Id => ["⟦τ⟧ → ⟦σ⟧", "λx. ⟦a⟧", "⟦a⟧ ⟦b⟧"],
        Boxing::Pair => ["Unit × (⟦τ⟧ → ⟦σ⟧)", "((), λx. ⟦a⟧)", "(π₂ ⟦a⟧) ⟦b⟧"],
        Boxing::Thunk => ["Unit → ⟦τ⟧ → ⟦σ⟧", "λ_. λx. ⟦a⟧", "⟦a⟧ () ⟦b⟧"],
    };
    let cases = cases(&[("⟦τ →♭ σ⟧", ty), ("⟦λ♭x. a⟧", function), ("⟦a ♭ b⟧", application)]);
    Equations { cases, notes: vec![STRUCTURAL] }
}

pub fn unflatten(store: &mut Store, input: &Checked, boxing: Boxing) -> Translated {
    let translation =
        Translation::new(store, input).replacing(Feature::Flat, move |store, node| {
            let TypeNode::Function(_, domain, codomain) = node else { return store.ty(node) };
            let function = store.ty(TypeNode::Function(Arrow::Plain, domain, codomain));
            boxing.ty(store, function)
        });
    let target = if input.stage.has(Feature::Witnesses) { Stage::Ft } else { Stage::Fcc };
    Unflatten { translation, boxing }.run(target)
}

struct Unflatten<'a> {
    translation: Translation<'a>,
    boxing: Boxing,
}

impl<'a> Translate<'a> for Unflatten<'a> {
    fn translation(&mut self) -> &mut Translation<'a> {
        &mut self.translation
    }

    fn special_term(&mut self, term: Term, node: TermNode) -> Option<Term> {
        let image = match node {
            TermNode::Lambda(Arrow::Flat, parameter, body) => {
                let ty = self.translation.input.nodes[term].ty;
                let domain = self.build().half(Side::Left, ty);
                let (domain, body) = (self.translation.ty(domain), self.term(body));
                let lambda = self.build().lambda(Arrow::Plain, parameter, domain, body);
                self.boxing.pack(self.build(), lambda)
            }
            TermNode::Apply(Arrow::Flat, function, argument) => {
                let (function, argument) = (self.term(function), self.term(argument));
                let function = self.boxing.unpack(self.build(), function);
                self.build().apply(Arrow::Plain, function, argument)
            }
            _ => return None,
        };
        Some(self.translation.in_place_of(term, image))
    }

    fn special_coercion(&mut self, step: CoercionStep) -> Option<Coercion> {
        let CoercionNode::Arr(domain, codomain) = step.node else { return None };
        (Rule::of_coercion(self.build().store, step) == Rule::CoerArrFlat).then(|| {
            let (domain, codomain) = (self.coercion(domain), self.coercion(codomain));
            let arrow = self.build().coer_arr(Arrow::Plain, domain, codomain);
            self.boxing.coercion(self.build(), arrow)
        })
    }
}

impl Boxing {
    fn ty(self, store: &mut Store, contents: Type) -> Type {
        match self {
            Boxing::Id => contents,
            Boxing::Pair => store.ty(TypeNode::Product(Type::UNIT, contents)),
            Boxing::Thunk => store.ty(TypeNode::Function(Arrow::Plain, Type::UNIT, contents)),
        }
    }

    fn pack(self, build: &mut Builder, contents: Term) -> Term {
        match self {
            Boxing::Id => contents,
            Boxing::Pair => {
                let unit = build.unit();
                build.pair(unit, contents)
            }
            Boxing::Thunk => {
                let ignored = build.fresh("_");
                build.lambda(Arrow::Plain, ignored, Type::UNIT, contents)
            }
        }
    }

    fn unpack(self, build: &mut Builder, boxed: Term) -> Term {
        match self {
            Boxing::Id => boxed,
            Boxing::Pair => build.project(Side::Right, boxed),
            Boxing::Thunk => {
                let unit = build.unit();
                build.apply(Arrow::Plain, boxed, unit)
            }
        }
    }

    /// Lifts a coercion of the contents to the box.
    fn coercion(self, build: &mut Builder, contents: Coercion) -> Coercion {
        match self {
            Boxing::Id => contents,
            // Both sides of CoerProd must bind the same Σ.
            Boxing::Pair => {
                let unit = build.coer_drop(build.nodes[contents].bindings, Type::UNIT);
                build.coer_prod(unit, contents)
            }
            Boxing::Thunk => {
                let unit = build.coer_refl(Type::UNIT);
                build.coer_arr(Arrow::Plain, unit, contents)
            }
        }
    }
}
