//! The laws of the explicit systems: that they hold in each, and that they can fail.

use super::*;
use crate::random_programs::seeds;
use crate::random_programs::structure::{Node, difference, structure};
use ::explicit::reduce::Reducer;
use ::explicit::{self as thesis, Program, Statement, TermNode};
use fcc::print::{Alphabet, Medium, Style, Types};
use fcc::reduce::Strategy;
use fcc::surface::Source;
use fcc::syntax::{self, Store, Type, Typing};
use fthc_passes::Family;
use fthc_passes::laws::{self, *};
use fthc_passes::manager::{Loading, Pass, Registry};
use fthc_passes::thesis::{Candidate, Thesis, explicit};
use kit::choices::Choices;
use kit::diagnostic::Diagnostic;
use kit::limits;
use std::collections::BTreeSet;

const PROGRAMS: u64 = 100;

fn named(law: &str) -> &'static dyn Law {
    *laws::ALL.iter().find(|it| it.name() == law).expect("a law")
}

fn hunt(law: &str, system: System, registry: &Registry) -> Summary {
    let law = named(law);
    let focus = Focus { stage: Some(Thesis::id(system)), is_named: false };
    let settings = Settings { fuel: limits::RANDOM_LAW_FUEL, ..Settings::default() };
    on_random_programs(law, registry, settings, Campaign { programs: PROGRAMS, seed: 1, focus })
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
            let summary = hunt(law, system, &Registry::standard());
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
        let program = thesis::generate(store, system.rules(), &mut Choices::seeded(seed), 30);
        let program = thesis::check(store, program).expect("the generator is right");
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
    for (stage, seed) in
        System::ALL.into_iter().flat_map(|it| seeds().map(move |seed| (Thesis::id(it), seed)))
    {
        let store = &mut Store::new();
        let draft = stage.random(store, &mut Choices::seeded(seed), Typing::Derived, 20).unwrap();
        let program = draft.check(store, "the generator").unwrap();
        let alphabet = if seed % 2 == 0 { Alphabet::Unicode } else { Alphabet::Ascii };
        let style =
            Style { types: Types::Full, medium: Medium::Text(alphabet), ..Style::default() };
        let text = program.print(store, 0..program.declarations(), style).unwrap();
        let again = stage.load(store, &[Source::alone(&text)], Loading::default());
        let again = again.unwrap_or_else(|errors| panic!("{stage}: {text}\n{:?}", errors[0]));
        let [old, new] = [program, again].map(|it| {
            let embedded = thesis::embed(store, &explicit(&*it).unwrap().checked).unwrap();
            let mut trees = structure(store, &embedded);
            trees.iter_mut().for_each(forget_trivial_bounds);
            trees
        });
        assert_eq!(difference(&old, &new), None, "{stage}, seed {seed}:\n{text}");
    }
}

/// Requires that a law catch a pass which gives `main` the value 0.
#[track_caller]
fn assert_caught(law: &str, name: &'static str, [source, target]: [System; 2], complaint: &str) {
    let wrong = Pass::new(name, Thesis::id(source), Thesis::id(target), move |_, input, _| {
        let checked = &explicit(input).expect("an explicit program").checked;
        let mut program = Program { rules: target.rules(), ..Program::clone(checked) };
        for (statement, span) in &mut program.declarations {
            if let Statement::Define(name, ty, _) = *statement
                && (ty == Type::INT || target == System::F)
            {
                let zero = program.nodes.term(TermNode::Integer(0), *span);
                *statement = Statement::Define(name, Type::INT, zero);
            }
        }
        Ok(Box::new(Candidate(program)))
    });
    let mut registry = Registry::standard();
    registry.add_pass(wrong);
    let failure = hunt(law, source, &registry).failure.expect("a failure");
    assert!(failure.counterexample.complaint.contains(complaint), "{failure:#?}");
}

#[test]
fn inclusion_catches_a_pass_that_changes_the_term_or_the_type() {
    assert_caught("inclusion", "include", [System::F, System::Feta], "changes the erased term");
    assert_caught("inclusion", "include", [System::Stlc, System::F], "changes the");
}

#[test]
fn typing_catches_a_definition_at_another_type_than_the_image_of_its_own() {
    assert_caught("typing", "include", [System::Stlc, System::F], "derives the wrong type");
    assert_caught("typing", "reify", [System::Fiota, System::F], "derives the wrong type");
}

#[test]
fn typing_catches_an_embedding_that_forgets_a_type_or_refuses() {
    type Embedding = fn(&mut Store, &thesis::Checked) -> Result<syntax::Program, Diagnostic>;
    let forgetful: Embedding = |store, input| {
        let mut output = thesis::embed(store, input)?;
        let last = output.declarations.last_mut().expect("main");
        if let syntax::Statement::Define(_, body) = &mut last.statement {
            *body = output.nodes.term(syntax::TermNode::Unit, Type::UNIT, last.span);
        }
        Ok(output)
    };
    let refusing: Embedding = |_, _| Err(Diagnostic::error("no"));
    for (embed, complaint) in [(forgetful, "derives the wrong type"), (refusing, "refuses a valid")]
    {
        let (source, target) = (Thesis::id(System::Cml), Family::id(syntax::Stage::Fcc));
        let mut registry = Registry::standard();
        registry.add_pass(Pass::new("embed", source, target, move |store, input, _| {
            Ok(Box::new(embed(store, &explicit(input).expect("an explicit program").checked)?))
        }));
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
    assert_caught("reification", "reify", [System::Fiota, System::F], "is not simulated");
}

/// What a law has against a program of System F, under a wrong semantics.
fn complaint(law: &str, source: &str, settings: Settings) -> String {
    let (registry, mut store) = (Registry::standard(), Store::new());
    let source = [Source::alone(source)];
    let program = Thesis::id(System::F).load(&mut store, &source, Loading::default()).unwrap();
    let mut trial = Trial::new(&registry, settings, store, program.into());
    let finding = laws::on_program(named(law), &mut trial, Focus::default());
    let Finding::Failed(failure) = finding else { panic!("{finding:?}") };
    failure.complaint
}

#[test]
fn preservation_catches_a_step_that_loses_its_context() {
    let settings = Settings {
        explicit_step: |_, _, _, redexes| Ok(redexes[0].position),
        ..Settings::default()
    };
    let complaint = complaint("preservation", "(true, (λ(x : Int). x) 1)", settings);
    assert!(complaint.contains("RedApp"), "{complaint}");
}

#[test]
fn erasure_catches_a_beta_step_that_the_erased_term_cannot_take() {
    let without_definitions = |store: &mut Store, program: &syntax::Program, guards| {
        let program = syntax::Program { declarations: Vec::new(), ..program.clone() };
        fcc::reduce::Reducer::new(store, &program, guards)
    };
    let settings = Settings { reducer: without_definitions, ..Settings::default() };
    let complaint = complaint("erasure", "def one = 1  def main = one", settings);
    assert!(complaint.contains("is not a step of the erased term"), "{complaint}");
}
