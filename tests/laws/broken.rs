//! Each law catches a pass, or a reducer, that is wrong on purpose.

use super::*;
use fcc::kernel::{self, Checked};
use fcc::reduce::{Guards, Reducer};
use fcc::syntax::Stage::*;
use fcc::syntax::*;
use fthc_passes::translations::*;
use fthc_passes::{Boxing, Family, Options};

type Translator = fn(&mut Store, &Checked, &Options) -> Translated;

/// What a [`Mutation`] makes of a node whose parts are already translated.
type Change = fn(&mut Builder, TermStep) -> Option<Term>;

/// A pass from a stage to itself.
struct Mutation<'a>(Translation<'a>, Change);

impl<'a> Translate<'a> for Mutation<'a> {
    fn translation(&mut self) -> &mut Translation<'a> {
        &mut self.0
    }

    fn special_term(&mut self, term: Term, node: TermNode) -> Option<Term> {
        let (image, change) = (self.structural(term, node), self.1);
        let step = self.build().nodes[image];
        change(self.build(), step).or(Some(image))
    }
}

/// The output of a correct pass, with a mistake put in.
fn mutated(store: &mut Store, output: Translated, change: Change) -> Translated {
    let output = kernel::check(store, output?).expect("the pass is correct");
    Mutation(Translation::new(store, &output), change).run(output.stage)
}

/// Keeps types, and is consistent with every step but arithmetic.
fn add_one(build: &mut Builder, step: TermStep) -> Option<Term> {
    let TermNode::Integer(value) = step.node else { return None };
    Some(build.term(TermNode::Integer(value + 1), step.ty))
}

/// Requires a failure with this complaint, a small counterexample, and a seed that finds it again.
#[track_caller]
fn assert_caught(
    law: &str,
    stage: Stage,
    registry: &Registry,
    settings: Settings,
    complaint: &str,
) {
    let law = *laws::ALL.iter().find(|it| it.name() == law).expect("a law");
    let focus = Focus { stage: Some(Family::id(stage)), is_named: false };
    let hunt = |programs, seed| {
        let summary =
            on_random_programs(law, registry, settings, Campaign { programs, seed, focus });
        summary.unwrap().failure.expect("a failure")
    };
    let failure = hunt(1000, 0);
    assert!(failure.counterexample.complaint.contains(complaint), "{failure:#?}");
    assert!(failure.program.chars().count() <= 160, "{failure:#?}");
    assert_eq!(hunt(1, failure.seed).program, failure.program);
}

#[track_caller]
fn assert_pass_caught(law: &str, name: &str, source: Stage, wrong: Translator, complaint: &str) {
    let mut registry = Registry::standard();
    let is_right =
        |pass: &&fthc_passes::manager::Pass| pass.name == name && pass.source == Family::id(source);
    let right = registry.passes().find(is_right).expect("a pass");
    let mut pass = Family::pass(right.name, source, Family::stage(right.target).unwrap(), wrong);
    pass.after = right.after;
    registry.add_pass(match name {
        "unflatten" => pass.settings(|options| vec![("boxing", options.boxing.to_string())]),
        _ => pass,
    });
    assert_caught(law, source, &registry, settings(), complaint);
}

#[test]
fn typing_catches_an_invalid_derivation() {
    let wrong: Translator = |_, input, _| Ok(Program { stage: FccFlat, ..Program::clone(input) });
    assert_pass_caught("typing", "encode-witnesses", Ft, wrong, "encode-witnesses");
}

#[test]
fn typing_catches_a_valid_derivation_of_the_wrong_type() {
    let wrong: Translator = |store, input, _| {
        let mut output = hide_drop(store, input)?;
        if let Some(last) = output.declarations.last_mut()
            && let Statement::Define(_, body) = &mut last.statement
        {
            *body = output.nodes.term(TermNode::Unit, Type::UNIT, last.span);
        }
        Ok(output)
    };
    assert_pass_caught("typing", "hide-drop", Fth, wrong, "derives the wrong type");
}

#[test]
fn typing_catches_a_valid_derivation_of_the_wrong_term() {
    let wrong: Translator = |store, input, _| {
        let output = hide_normalize(store, input);
        mutated(store, output, |build, step| add_one(build, step).filter(|_| step.ty == Type::INT))
    };
    assert_pass_caught("typing", "hide-normalize", Fth, wrong, "depends on types");
}

#[test]
fn typing_catches_a_pass_that_refuses() {
    let wrong: Translator = |_, _, _| Err(kit::diagnostic::Diagnostic::error("no"));
    assert_pass_caught("typing", "erase", Fcc, wrong, "refuses a valid derivation");
}

/// The paper's reason for having a ♭ arrow at all (§3.2).
#[test]
fn errors_catches_witnesses_encoded_with_the_plain_arrow() {
    let wrong: Translator = |store, input, _| {
        let flat = encode_witnesses(store, input)?;
        let flat = kernel::check(store, flat).expect("the pass is correct");
        Ok(Program { stage: FccFlat, ..unflatten(store, &flat, Boxing::Id)? })
    };
    assert_pass_caught("errors", "encode-witnesses", Ft, wrong, "loses an error");
}

#[test]
fn errors_catches_a_guard_that_is_lost() {
    let wrong: Translator = |store, input, _| {
        let output = split_kinds(store, input);
        mutated(store, output, |_, step| match step.node {
            TermNode::Assume(_, _, body) if step.ty == Type::UNKNOWN => Some(body),
            _ => None,
        })
    };
    assert_pass_caught("errors", "split-kinds", Fcc, wrong, "makes an error");
}

#[test]
fn boxing_catches_boxings_that_are_all_alike() {
    let wrong: Translator = |store, input, _| unflatten(store, input, Boxing::Id);
    assert_pass_caught("boxing", "unflatten", FccFlat, wrong, "every boxing loses an error");
}

#[test]
fn simulation_catches_a_step_that_is_not_followed() {
    let passes: [(_, _, Translator); 3] = [
        ("hide-normalize", Fth, |store, input, _| {
            let output = hide_normalize(store, input);
            mutated(store, output, add_one)
        }),
        ("encode-witnesses", Ft, |store, input, _| {
            let output = encode_witnesses(store, input);
            mutated(store, output, add_one)
        }),
        ("unflatten", FtFlat, |store, input, options| {
            let output = unflatten(store, input, options.boxing);
            mutated(store, output, add_one)
        }),
    ];
    for (name, source, wrong) in passes {
        assert_pass_caught("simulation", name, source, wrong, "does not follow a step");
    }
}

#[test]
fn simulation_catches_a_step_that_only_the_image_takes() {
    let wrong: Translator = |store, input, _| {
        let output = split_kinds(store, input);
        mutated(store, output, |build, step| {
            let (left, right) = (build.term(step.node, step.ty), build.unit());
            let pair = build.pair(left, right);
            (step.node == TermNode::Unit).then(|| build.project(Side::Left, pair))
        })
    };
    assert_pass_caught("simulation", "split-kinds", Fcc, wrong, "a step of its own");
}

#[test]
fn extrusion_catches_hides_that_are_dropped() {
    let wrong: Translator = |store, input, _| hide_drop(store, input);
    assert_pass_caught("extrusion", "hide-extrude", Fth, wrong, "loses a reachable error");
}

#[test]
fn extrusion_catches_another_normal_form() {
    let wrong: Translator = |store, input, _| {
        let output = hide_extrude(store, input);
        mutated(store, output, add_one)
    };
    assert_pass_caught("extrusion", "hide-extrude", Fth, wrong, "changes a normal form");
}

#[test]
fn results_catches_another_value_several_passes_away() {
    let mut registry = Registry::standard();
    registry.add_pass(Family::pass("erase", Fcc, Untyped, |store, input, _| {
        let output = erase(store, input);
        mutated(store, output, add_one)
    }));
    assert_caught("results", Fth, &registry, settings(), "erase changes the result");
}

#[test]
fn confluence_catches_a_reducer_without_hiding() {
    let reducer = |store: &mut Store, program: &Program, guards| {
        Reducer::new(store, &Program { stage: Ft, ..program.clone() }, guards)
    };
    let settings = Settings { reducer, ..settings() };
    assert_caught("confluence", Fth, &Registry::standard(), settings, "no common reduct");
}

#[test]
fn soundness_catches_a_reducer_without_guards() {
    let reducer =
        |store: &mut Store, program: &Program, _| Reducer::new(store, program, Guards::Ignored);
    let settings = Settings { reducer, ..settings() };
    for stage in [Fth, Fcc] {
        assert_caught("soundness", stage, &Registry::standard(), settings, "reaches an error");
    }
}
