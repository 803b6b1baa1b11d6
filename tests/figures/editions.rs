//! What `--edition 2` changes. `golden/latex` and `tests/released` pin the first.

use super::choosing::text;
use crate::support::*;
use kit::notation::{Face, Formula, Token};

const CAST: &str = "examples/paper/cast.fth --def=cast";

fn latex(line: &str) -> String {
    fthc(&Vec::from_iter(line.split(' ').chain(["--edition=2"]))).succeeds()
}

#[test]
fn a_derivation_repeats_no_premise_unless_asked() {
    let repeats = |options: &str| {
        let tree = text(&format!("derivation {CAST} --width=1000 {options}"));
        let judgments =
            Vec::from_iter(tree.lines().filter_map(|line| Some(line.split_once(": ")?.1)));
        judgments.windows(2).filter(|pair| pair[0] == pair[1]).count()
    };
    assert_eq!([repeats("--edition=2"), repeats("--edition=2 --repeats"), repeats("")], [0, 1, 1]);
}

#[test]
fn no_tree_is_a_single_axiom_and_a_cast_is_at_most_three_in_a_column() {
    for width in [20, 30, 40, 55] {
        let tex = latex(&format!("figure derivation {CAST} --stage=fcc --width={width}"));
        let trees = Vec::from_iter(tex.split(r"\fthctree").skip(1));
        assert!(trees.iter().all(|tree| tree.contains(r"\fthcinfer")), "{tex}");
        assert!(width < 55 || trees.len() <= 3, "{tex}");
    }
}

#[test]
fn a_variable_that_a_pass_makes_is_named_after_what_it_stands_for() {
    let body =
        |edition| text(&format!("program {CAST} --emit=ft --types=none --edition={edition}"));
    assert_eq!(body(1), "def cast = λw x. let h = x in δ(w, φ. h)\n");
    assert_eq!(body(2), "def cast = λw x. let x' = x in δ(w, φ. x')\n");
}

/// A function is a word before a parenthesis. Free variables and domains need no definition.
#[test]
fn each_function_that_the_rules_use_is_defined() {
    let registry = registry::standard();
    for stage in registry.stages() {
        let calculus = registry.calculus(stage);
        let Some(core) = calculus.closed_presentation() else { continue };
        for whole in calculus.with_datatypes(&core).into_iter().chain([core]) {
            let cases = || whole.definitions.iter().flat_map(|it| &it.cases);
            let forms = whole.grammar.iter().flat_map(|it| it.forms.iter().copied());
            let forms = forms.chain(whole.definitions.iter().map(|it| it.form));
            let known = forms.chain(cases().map(|it| it.left)).collect::<String>() + "fv dom group";
            let rules = whole.rules().flat_map(|it| {
                it.premises.iter().chain(&it.conditions).copied().chain([&*it.conclusion])
            });
            for source in rules.chain(cases().flat_map(|it| [it.right, it.condition])) {
                let formula = Formula::read(source, &whole.signs);
                for pair in Vec::from_iter(formula.tokens()).windows(2) {
                    if let [Token::Word(Face::Keyword, word), Token::Sign(sign)] = pair {
                        assert!(
                            sign.unicode != "(" || known.contains(word),
                            "{stage}: {word} in {source}"
                        );
                    }
                }
            }
        }
    }
}

#[test]
fn the_notation_of_fth_is_defined_in_mathematics() {
    let rules = text("rules --edition=2 --no-notes --no-headings");
    for definition in [
        "τ ≡ σ ≜",
        "⟨P⟩ ≜",
        "C[F[a]] error",
        "guard(□) =",
        "a{b/x} =",
        "facts(κ, τ) =",
        "Γ ⊢ α :: |κ|",
        "∅° =",
    ] {
        assert!(rules.contains(definition), "{definition}");
    }
}

#[test]
fn a_system_has_one_notation_in_its_rules_traces_and_derivations() {
    let figure = |kind: &str| text(&format!("{kind} --edition=2 --width=200"));
    let term = "--from=fsub -e '((λ(x : Int). x) : Int → ⊤ by arrow(refl, top)) 1'";
    for shown in [
        figure("rules --stage=fsub"),
        figure(&format!("trace {term}")),
        figure(&format!("derivation {term}")),
    ] {
        assert!(shown.contains(" by arrow[") && !shown.contains(['⟨', '⇒', '∘']), "{shown}");
    }
    assert!(figure(&format!("trace {term}")).ends_with("↪ (1 : ⊤ by top)\n"));
}

#[test]
fn each_meaning_of_a_symbol_and_each_sort_has_its_macro() {
    let term = "λ(s:Int+Int).case(s)of{inl(x)→x+1|inr(y)→y}";
    let program = latex(&format!("-e {term} --emit=fth --format=latex"));
    let rules = latex("figure rules --only TermCase,TermAssume,CoerGen");
    for (tex, macros) in [
        (program, "Addition Sum FunctionArrow BranchArrow CaseForm"),
        (
            rules,
            r"Sum BranchArrow DeltaForm TypeVar{\tau} Hypothesis{\varphi} KindVar{\kappa} ContextVar{\Gamma} PropositionVar{P}",
        ),
    ] {
        macros
            .split(' ')
            .for_each(|it| assert!(tex.contains(&format!(r"\fthc{it}")), "{it}: {tex}"));
        assert!(!tex.contains(r"\fthcPlus") && !tex.contains(r"\fthcArrow"), "{tex}");
    }
}
