//! The laws of the explicit systems: that they hold in each, and that they can fail.

use super::*;
use crate::random_programs::seeds;
use crate::random_programs::structure::{Node, difference, structure};
use crate::standard::{load, tree_of};
use ::laws::*;
use explicit::reduce::Reducer;
use explicit::{Explicit, Program, Statement, TermNode};
use explicit_passes::laws::steps;
use explicit_passes::{embed, include, reify};
use fcc::print::{Alphabet, Medium, Style, Types};
use fcc::syntax::{self, Store, Stored, Type, Typing};
use kit::calculus::{Calculus, Generate};
use kit::choices::Choices;
use kit::diagnostic::Diagnostic;
use kit::limits;
use kit::options::Options;
use kit::stepping::{Step, Strategy};
use manager::{Registry, Run};
use std::collections::BTreeSet;

const PROGRAMS: u64 = 100;

fn hunt(law: &str, system: System, registry: &Registry) -> Summary {
    let law = registry.laws().iter().find(|it| it.name == law).expect("a law");
    let focus = Focus { stage: Some(system.stage()), is_named: false };
    let settings = Settings { fuel: limits::RANDOM_LAW_FUEL, ..Settings::default() };
    on_random_programs(
        law,
        registry,
        settings,
        &Options::default(),
        Campaign { programs: PROGRAMS, seed: 1, focus },
    )
    .unwrap()
}

#[test]
fn each_law_holds_in_each_system_that_it_is_about() {
    for system in System::ALL {
        let count = match system {
            System::Cml => 2,
            System::Fiota => 5,
            _ => 4,
        };
        let laws = ["typing", "inclusion", "preservation", "erasure", "reification"];
        for law in laws.into_iter().take(count) {
            let summary = hunt(law, system, &registry::standard());
            let is_tested = summary.held >= PROGRAMS / 2;
            assert!(summary.failure.is_none() && is_tested, "{law} in {system}: {summary:#?}");
        }
    }
}

#[test]
fn the_laws_hold_on_the_examples() {
    for (_, file, _) in EXAMPLES {
        let report = fthc(&["verify", file, "--fuel=400"]).succeeds();
        assert!(
            report.lines().any(|it| it.starts_with("inclusion") && it.contains("held")),
            "{report}"
        );
    }
}

#[test]
fn random_programs_take_every_iota_step() {
    let mut taken = BTreeSet::new();
    for (system, seed) in
        System::ALL.into_iter().flat_map(|it| (0..PROGRAMS).map(move |seed| (it, seed)))
    {
        let store = &mut Store::new();
        let program = explicit::generate(store, system.rules(), &mut Choices::seeded(seed), 30);
        let program = explicit::check(store, program).expect("the generator is right");
        let (Statement::Define(_, _, mut term), _) = program.declarations[0] else { panic!() };
        let mut reducer = Reducer::new(&program);
        while let Some(&redex) = reducer.redexes(store, term, Strategy::Normal).last() {
            taken.extend((!redex.rule.is_beta()).then(|| redex.rule.name()));
            term = reducer.step(store, term, &[redex]).unwrap();
        }
    }
    assert_eq!(taken.len(), 11, "{taken:?}");
}

/// MLF and F<: do not write the bound of a plain `∀α`. An instance needs no evidence for it, and a
/// use of it is written `bot` or `top`.
fn forget_trivial_bounds(tree: &mut Node) {
    let rule_for = |ends: &[Node]| match ends {
        [_, to] if to.form == "Type::Top" => Some("CoerTop"),
        [from, _] if from.form == "Type::Bottom" => Some("CoerBot"),
        _ => None,
    };
    if tree.form == "Kinded" && rule_for(&tree.children[1].children[0].children).is_some() {
        tree.children.pop();
    } else if tree.form == "CoerProp"
        && let Some(rule) = rule_for(&tree.children[..2])
    {
        tree.form = rule.into();
        tree.children.pop();
    }
    tree.children.iter_mut().for_each(forget_trivial_bounds);
}

#[test]
fn random_programs_in_full_read_back_as_the_checked_tree() {
    for (stage, seed) in System::ALL.into_iter().flat_map(|it| seeds().map(move |seed| (it, seed)))
    {
        let program = stage.generate(&mut Choices::seeded(seed), Typing::Derived, 20).unwrap();
        let alphabet = if seed % 2 == 0 { Alphabet::Unicode } else { Alphabet::Ascii };
        let style =
            Style { types: Types::Full, medium: Medium::Text(alphabet), ..Style::default() };
        let text = program.print(0..program.declarations(), style).unwrap();
        let again = load(stage.stage(), &text, &Options::default()).map(|it| it.value);
        let again = again.unwrap_or_else(|errors| panic!("{stage}: {text}\n{:?}", errors[0]));
        let [old, new] = [program, again].map(|it| {
            let Stored { store, tree, .. } = &tree_of::<Explicit>(&*it).checked;
            let embedded = store.with(|store| explicit::embed(store, tree)).unwrap();
            let mut trees = store.with(|store| structure(store, &embedded));
            trees.iter_mut().for_each(forget_trivial_bounds);
            trees
        });
        assert_eq!(difference(&old, &new), None, "{stage}, seed {seed}:\n{text}");
    }
}

/// Requires that a law catch a pass which gives `main` the value 0.
#[track_caller]
fn assert_caught(law: &str, [source, target]: [System; 2], complaint: &str) {
    let right =
        if source == System::Fiota { reify::pass() } else { include::pass(source, target, "") };
    let wrong = right.translating(move |Explicit { checked, .. }, _| {
        let mut program = Program { rules: target.rules(), ..Program::clone(&checked.tree) };
        for (statement, span) in &mut program.declarations {
            if let Statement::Define(name, ty, _) = *statement
                && (ty == Type::INT || target == System::F)
            {
                let zero = program.nodes.term(TermNode::Integer(0), *span);
                *statement = Statement::Define(name, Type::INT, zero);
            }
        }
        Ok((checked.store.clone(), program))
    });
    let mut registry = registry::standard();
    registry.add_pass(wrong);
    let failure = hunt(law, source, &registry).failure.expect("a failure");
    assert!(failure.counterexample.complaint.contains(complaint), "{failure:#?}");
}

#[test]
fn inclusion_catches_a_pass_that_changes_the_term_or_the_type() {
    assert_caught("inclusion", [System::F, System::Feta], "changes the erased term");
    assert_caught("inclusion", [System::Stlc, System::F], "changes the");
}

#[test]
fn typing_catches_a_definition_at_another_type_than_the_image_of_its_own() {
    assert_caught("typing", [System::Stlc, System::F], "derives the wrong type");
    assert_caught("typing", [System::Fiota, System::F], "derives the wrong type");
}

#[test]
fn typing_catches_an_embedding_that_forgets_a_type_or_refuses() {
    type Embedding = fn(&mut Store, &explicit::Checked) -> Result<syntax::Program, Diagnostic>;
    let forgetful: Embedding = |store, input| {
        let mut output = explicit::embed(store, input)?;
        let last = output.declarations.last_mut().expect("main");
        if let syntax::Statement::Define(_, body) = &mut last.statement {
            *body = output.nodes.term(syntax::TermNode::Unit, Type::UNIT, last.span);
        }
        Ok(output)
    };
    let refusing: Embedding = |_, _| Err(Diagnostic::error("no"));
    for (embed, complaint) in [(forgetful, "derives the wrong type"), (refusing, "refuses a valid")]
    {
        let mut registry = registry::standard();
        let right = embed::pass(System::Cml, "");
        registry.add_pass(right.translating(move |input, _| input.checked.translate(embed)));
        let failure = hunt("typing", System::Cml, &registry).failure.expect("a failure");
        assert!(failure.counterexample.complaint.contains(complaint), "{failure:#?}");
    }
}

#[test]
fn typing_counts_the_definitions_that_it_examines() {
    let typing = |source: &str, choice: &[&str]| {
        let arguments = ["verify", "--from=f", "--stage=f", "--law=typing"];
        fthc_on(source, &[&arguments, choice].concat()).succeeds()
    };
    let types = "type A = Int\ntype B = A\ntype C = B\n";
    let terms = format!("{types}assume c : C\ndef f = λ(x : A). x\ndef main = f c\n");
    assert!(typing(types, &[]).contains("does not apply"));
    assert_eq!(typing(&terms, &[]), "typing  held: 2 derivations\n");
    assert_eq!(typing(&terms, &["--def=f"]), "typing  held: 1 derivation\n");
    assert!(typing(&terms, &["--def=B"]).contains("does not apply"));
    let report = fthc_on(types, &["verify", "--from=f"]).succeeds();
    assert!(!report.contains("held"), "{report}");
}

#[test]
fn reification_catches_an_image_that_takes_no_step() {
    assert_caught("reification", [System::Fiota, System::F], "is not simulated");
}

/// What a law has against a program of System F, under a wrong semantics.
fn complaint(source: &str, claim: Claim) -> String {
    let (mut registry, law) = (registry::standard(), claim.law);
    registry.add_claim(claim);
    let program = load(System::F.stage(), source, &Options::default()).unwrap().value;
    let mut run = Run::new(&registry, Options::default(), program);
    let finding = on_program(law, &mut run, &mut Trial::new(Settings::default()), Focus::default());
    let Finding::Failed(failure) = finding else { panic!("{finding:?}") };
    failure.complaint
}

#[test]
fn preservation_catches_a_step_that_loses_its_context() {
    let claim = steps::preservation(System::F, |_, _, _, redexes| Ok(redexes[0].position));
    let complaint = complaint("(true, (λ(x : Int). x) 1)", claim);
    assert!(complaint.contains("RedApp"), "{complaint}");
}

#[test]
fn erasure_catches_a_beta_step_that_the_erased_term_cannot_take() {
    let without_definitions = steps::erasure(System::F, |Stored { stage, store, tree }| {
        let tree = syntax::Program { declarations: Vec::new(), ..syntax::Program::clone(tree) };
        Stored { stage: *stage, store: store.clone(), tree: std::sync::Arc::new(Box::new(tree)) }
            .stepper()
    });
    let complaint = complaint("def one = 1  def main = one", without_definitions);
    assert!(complaint.contains("is not a step of the erased term"), "{complaint}");
}
