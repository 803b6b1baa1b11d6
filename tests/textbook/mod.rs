//! Explicit programs get the textbook's verdict.

mod definitions;
mod habits;
mod oracle;
mod random;

use crate::standard::{REGISTRY, load};
use crate::support::*;
use ::explicit::Subtyping;
use kit::diagnostic::{Cause, Diagnostic};
use kit::options::Options;
use oracle::{Context, Type, binder};
use random::{Generator, Power, Scope};

const KERNEL: (&str, Subtyping) = ("fsub", Subtyping::Kernel);

/// Whatever kernel F<: accepts, these must.
const ABOVE_KERNEL: [(&str, Subtyping); 5] = [
    KERNEL,
    ("fsub", Subtyping::Full),
    ("fsub", Subtyping::Bounded),
    ("fiota", Subtyping::Bounded),
    ("fth", Subtyping::Bounded),
];

fn diagnostics((stage, subtyping): (&str, Subtyping), source: &str) -> Vec<Diagnostic> {
    let loaded = load(REGISTRY.stage(stage).unwrap(), source, &Options::default().with(subtyping));
    loaded.err().unwrap_or_default()
}

/// Nothing if the program checks, and otherwise why not.
fn refusal(stage: (&str, Subtyping), source: &str) -> Option<(Cause, String)> {
    let worst = diagnostics(stage, source).into_iter().max_by_key(|error| error.cause)?;
    Some((worst.cause, worst.message))
}

#[track_caller]
fn accepts(stage: (&str, Subtyping), source: &str) {
    assert_eq!(refusal(stage, source), None, "at {stage:?}:\n{source}");
}

#[track_caller]
fn refuses(stage: (&str, Subtyping), source: &str) {
    assert_eq!(
        refusal(stage, source).map(|it| it.0),
        Some(Cause::Program),
        "at {stage:?}:\n{source}"
    );
}

/// Some abstract types with bounds, as a context and as declarations.
fn abstract_types(generator: &mut Generator) -> (Context, String) {
    let (mut context, mut declarations) = (Context::default(), String::new());
    for depth in 0..generator.rng.usize(..3) {
        let bound = generator.bound(depth, 2);
        declarations +=
            &format!("type X{depth} : {{X{depth} : ⋆ | X{depth} <: {}}}\n", bound.under(depth));
        context = context.with(&bound);
    }
    (context, declarations)
}

#[test]
fn random_subtypings_get_the_verdict_of_kernel_fsub() {
    let (mut valid, mut invalid, mut nested) = (0, 0, 0);
    for seed in 0..6_000 {
        let generator = &mut Generator::new(seed, Power::Bounded);
        let (context, prelude) = abstract_types(generator);
        let (depth, slips) = (context.0.len(), if seed % 2 == 0 { 0 } else { 4 });
        let middle = generator.ty(depth, 4 + seed as usize % 5);
        let [lower, upper] =
            [false, true].map(|is_above| generator.near(&context, &middle, is_above, slips));
        let (from, to) = (lower.under(depth), upper.under(depth));
        let lemma = format!("{prelude}lemma l : {from} <: {to}");
        if !context.is_subtype(&lower, &upper) {
            invalid += 1;
            refuses(KERNEL, &lemma);
        } else if lower != upper {
            valid += 1;
            nested += usize::from(upper.nesting_of_bounds() > 1);
            let uses = [
                lemma,
                format!("{prelude}assume x : {from} def ascription = (x : {to})"),
                format!("{prelude}assume x : {from} assume f : {to} → Int def argument = f x"),
                format!("{prelude}assume c : Unit → {from} def result : {to} = c ()"),
            ];
            for stage in ABOVE_KERNEL {
                uses.iter().for_each(|source| accepts(stage, source));
            }
        }
    }
    assert!(valid > 2_000 && invalid > 500 && nested > 400, "{valid}, {invalid}, {nested}");
}

/// Definitions with no signature, and then each at its minimal type.
fn explicit_program(generator: &mut Generator) -> (String, Vec<(String, Type)>) {
    let (mut scope, mut source) = (Scope::default(), "assume void : Void\n".to_string());
    for position in 0..5 {
        let name = format!("x{position}");
        let ty = if position < 2 {
            let ty = generator.ty(0, 5);
            source += &format!("assume {name} : {}\n", ty.under(0));
            ty
        } else {
            let (term, ty) = generator.term(&scope, 5);
            source += &format!("def {name} = {term}\n");
            ty
        };
        scope = scope.with(&name, &ty);
    }
    (source, scope.terms)
}

fn explicit_programs_check(power: Power, stages: &[(&str, Subtyping)]) -> usize {
    let each = (0..1_500).map(|seed| {
        let generator = &mut Generator::new(seed, power);
        let (mut source, definitions) = explicit_program(generator);
        for (name, ty) in definitions {
            source += &format!("def {name}' : {} = {name}\n", ty.under(0));
        }
        for depth in (0..20).filter(|_| power < Power::Bounded) {
            source = source.replace(&binder(&Type::Top, depth), &format!("X{depth}"));
        }
        stages.iter().for_each(|&stage| accepts(stage, &source));
        generator.proper_joins
    });
    each.sum()
}

#[test]
fn explicit_programs_of_fsub_have_their_minimal_types() {
    let proper_joins = explicit_programs_check(Power::Bounded, &ABOVE_KERNEL);
    assert!(proper_joins > 50, "{proper_joins}");
}

#[test]
fn explicit_programs_of_system_f_and_stlc_check_in_every_system_above() {
    let above = ["stlc", "f", "fsub", "fiota", "fth"].map(|stage| (stage, Subtyping::Bounded));
    explicit_programs_check(Power::Simple, &above);
    explicit_programs_check(Power::Polymorphic, &above[1..]);
}

#[test]
fn an_explicit_term_has_no_type_that_is_not_above_its_minimal_one() {
    let mut refused = 0;
    for seed in 0..3_000 {
        let generator = &mut Generator::new(seed, Power::Bounded);
        let (term, minimal) = generator.term(&Scope::default(), 5);
        let other = generator.near(&Context::default(), &minimal, true, 2);
        // fthc would also instantiate and generalize where nothing says so.
        let source = format!("assume void : Void def main : {} = {term}", other.under(0));
        if !source.contains(['∀', 'Λ']) && !Context::default().is_subtype(&minimal, &other) {
            refused += 1;
            refuses(KERNEL, &source);
        }
    }
    assert!(refused > 20, "{refused}");
}

#[test]
fn the_two_spellings_of_an_unbounded_variable_are_one_bound() {
    let source = "assume f : ∀a. a → Int assume g : ∀(a <: ⊤). a → Bool
        def both = if true then f else g def main : ⊤ = both [Int] 1";
    ABOVE_KERNEL.into_iter().for_each(|stage| accepts(stage, source));
}

#[test]
fn a_join_that_says_nothing_is_a_warning_outside_fsub() {
    let useless = ["check", "-e", "if true then 1 else false"];
    let errors =
        fthc(&useless).fails(0, "warning: these branches have only the type `⊤` in common");
    assert!(errors.contains("this has type `Bool`"), "{errors}");
    fthc(&[&useless[..], &["--format=json"]].concat()).fails(0, r#"{"cause":"warning","#);
    fthc(&[&useless[..], &["--from=stlc"]].concat()).fails(1, "cannot prove `Bool ▷ Int`");
    let session = fthc_on("def u = if true then 1 else false\n1 + 1\n:type u\n", &["repl"]);
    assert_eq!(session.errors.matches("warning:").count(), 1, "{}", session.errors);
    for quiet in [
        &[&useless[..], &["--from=fsub"]].concat()[..],
        &["check", "-e", "λ(x : Int) (y : ⊤). if true then x else y"],
        &["check", "-e", "(if true then 1 else false : ⊤)"],
    ] {
        let Ran { exit, errors, .. } = fthc(quiet);
        assert_eq!((exit, errors.as_str()), (Some(0), ""));
    }
}
