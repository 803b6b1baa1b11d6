//! Each law catches a pass, or a reducer, that is wrong on purpose.

use super::*;
use fcc::kernel;
use fcc::reduce::{Guards, Steps};
use fcc::syntax::Stage::*;
use fcc_passes::encode_witnesses::encode_witnesses;
use fcc_passes::erase::erase;
use fcc_passes::hide_drop::hide_drop;
use fcc_passes::hide_extrude::hide_extrude;
use fcc_passes::hide_normalize::hide_normalize;
use fcc_passes::prelude::*;
use fcc_passes::split_kinds::split_kinds;
use fcc_passes::unflatten::{Boxing, unflatten};
use fcc_passes::{
    encode_witnesses, erase, hide_drop, hide_extrude, hide_normalize, split_kinds, unflatten,
};
use kit::calculus::Calculus;
use kit::stepping::Step;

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
fn assert_caught(law: &str, stage: Stage, registry: &Registry, complaint: &str) {
    let law = registry.laws().iter().find(|it| it.name == law).expect("a law");
    let focus = Focus { stage: Some(stage.stage()), is_named: false };
    let hunt = |programs, seed| {
        let summary = on_random_programs(
            law,
            registry,
            settings(),
            &Options::default(),
            Campaign { programs, seed, focus },
        );
        summary.unwrap().failure.expect("a failure")
    };
    let failure = hunt(1000, 0);
    assert!(failure.counterexample.complaint.contains(complaint), "{failure:#?}");
    assert!(failure.program.chars().count() <= 160, "{failure:#?}");
    assert_eq!(hunt(1, failure.seed).program, failure.program);
}

#[track_caller]
fn assert_pass_caught(
    law: &str,
    right: FccPass,
    source: Stage,
    wrong: Translator,
    complaint: &str,
) {
    let mut registry = registry::standard();
    registry.add_pass(right.translating(move |input, options| {
        input.translate(|store, input| wrong(store, input, options))
    }));
    assert_caught(law, source, &registry, complaint);
}

#[test]
fn typing_catches_an_invalid_derivation() {
    let wrong: Translator = |_, input, _| Ok(Program { stage: FccFlat, ..Program::clone(input) });
    assert_pass_caught("typing", encode_witnesses::pass(), Ft, wrong, "encode-witnesses");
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
    assert_pass_caught("typing", hide_drop::pass(), Fth, wrong, "derives the wrong type");
}

#[test]
fn typing_catches_a_valid_derivation_of_the_wrong_term() {
    let wrong: Translator = |store, input, _| {
        let output = hide_normalize(store, input);
        mutated(store, output, |build, step| add_one(build, step).filter(|_| step.ty == Type::INT))
    };
    assert_pass_caught("typing", hide_normalize::pass(), Fth, wrong, "depends on types");
}

#[test]
fn typing_catches_a_pass_that_refuses() {
    let wrong: Translator = |_, _, _| Err(kit::diagnostic::Diagnostic::error("no"));
    assert_pass_caught("typing", erase::pass(), Fcc, wrong, "refuses a valid derivation");
}

/// The paper's reason for having a ♭ arrow at all (§3.2).
#[test]
fn errors_catches_witnesses_encoded_with_the_plain_arrow() {
    let wrong: Translator = |store, input, _| {
        let flat = encode_witnesses(store, input)?;
        let flat = kernel::check(store, flat).expect("the pass is correct");
        Ok(Program { stage: FccFlat, ..unflatten(store, &flat, Boxing::Id)? })
    };
    assert_pass_caught("errors", encode_witnesses::pass(), Ft, wrong, "loses an error");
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
    assert_pass_caught("errors", split_kinds::pass(), Fcc, wrong, "makes an error");
}

#[test]
fn boxing_catches_boxings_that_are_all_alike() {
    let wrong: Translator = |store, input, _| unflatten(store, input, Boxing::Id);
    assert_pass_caught(
        "boxing",
        unflatten::pass(FccFlat, Fcc),
        FccFlat,
        wrong,
        "every boxing loses an error",
    );
}

#[test]
fn simulation_catches_a_step_that_is_not_followed() {
    let passes: [(_, _, Translator); 3] = [
        (hide_normalize::pass(), Fth, |store, input, _| {
            let output = hide_normalize(store, input);
            mutated(store, output, add_one)
        }),
        (encode_witnesses::pass(), Ft, |store, input, _| {
            let output = encode_witnesses(store, input);
            mutated(store, output, add_one)
        }),
        (unflatten::pass(FtFlat, Ft), FtFlat, |store, input, options| {
            let output = unflatten(store, input, options.get());
            mutated(store, output, add_one)
        }),
    ];
    for (right, source, wrong) in passes {
        assert_pass_caught("simulation", right, source, wrong, "does not follow a step");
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
    assert_pass_caught("simulation", split_kinds::pass(), Fcc, wrong, "a step of its own");
}

#[test]
fn extrusion_catches_hides_that_are_dropped() {
    let wrong: Translator = |store, input, _| hide_drop(store, input);
    assert_pass_caught("extrusion", hide_extrude::pass(), Fth, wrong, "loses a reachable error");
}

#[test]
fn extrusion_catches_another_normal_form() {
    let wrong: Translator = |store, input, _| {
        let output = hide_extrude(store, input);
        mutated(store, output, add_one)
    };
    assert_pass_caught("extrusion", hide_extrude::pass(), Fth, wrong, "changes a normal form");
}

#[test]
fn results_catches_another_value_several_passes_away() {
    let wrong: Translator = |store, input, _| {
        let output = erase(store, input);
        mutated(store, output, add_one)
    };
    assert_pass_caught("results", erase::pass(), Fth, wrong, "erase changes the result");
}

#[test]
fn confluence_catches_a_reducer_without_hiding() {
    let mut registry = registry::standard();
    registry.add_claim(confluence::claim(Fth, |program| {
        let tree =
            std::sync::Arc::new(Box::new(Program { stage: Ft, ..Program::clone(&program.tree) }));
        Stored { stage: program.stage, store: program.store.fork(), tree }.stepper()
    }));
    assert_caught("confluence", Fth, &registry, "no common reduct");
}

#[test]
fn soundness_catches_a_reducer_without_guards() {
    for stage in [Fth, Fcc] {
        let mut registry = registry::standard();
        registry.add_claim(soundness::claim(stage, |it| Steps::new(&it.fork(), Guards::Ignored)));
        assert_caught("soundness", stage, &registry, "reaches an error");
    }
}

#[test]
fn typing_catches_a_family_whose_body_is_not_translated() {
    let wrong: Translator = |store, input, _| {
        let mut output = encode_witnesses(store, input)?;
        for (image, source) in output.nodes.members.items_mut().zip(&input.nodes.members.items) {
            image.body = source.body;
        }
        Ok(output)
    };
    assert_pass_caught("typing", encode_witnesses::pass(), Ft, wrong, "encode-witnesses");
}

#[test]
fn soundness_catches_an_error_at_the_end_of_a_recursive_run() {
    let mut registry = registry::standard();
    registry.add_claim(soundness::claim(Fth, |it| Steps::new(&it.fork(), Guards::Ignored)));
    let text = "def rec late n = if n == 0 then true else late (n - 1)
                def main = let b = late 200 in λ(w : [Bool ▷ Int]). δ(w, φ. b + 1)";
    let (sources, options) = ([fcc::surface::Source::alone(text)], Options::default());
    let loading = registry.loading(Fth.stage(), &options);
    let mut run = manager::Run::load(&registry, Fth.stage(), &sources, loading).unwrap();
    let trial = &mut Trial::new(Settings::default());
    let finding = on_program(&soundness::LAW, &mut run, trial, Focus::default());
    assert!(matches!(finding, Finding::Failed(_)), "{finding:?}");
}
