//! The definitions that ship, against the stages that they define again.

use super::*;
use kit::calculus::Program;
use kit::choices::Choices;
use kit::figure::Page;
use kit::notation::{Style, Types};
use kit::options::Options;
use kit::source::{Source, Typing};
use kit::stepping::Request;
use manager::Registry;
use registry::defined::{File, Outline, extended};

/// With a copy of a definition, as `mine`.
fn with_copy(stage: &str) -> Registry {
    let text = &*format!("calculus mine extends {stage}\npass same : mine → {stage}").leak();
    let outline = Outline::read(Source::alone(text)).unwrap();
    extended(&registry::standard(), &[File { outline, text }], &[]).unwrap()
}

fn load(
    registry: &Registry,
    stage: &str,
    text: &str,
    typing: Typing,
) -> Option<std::sync::Arc<dyn Program>> {
    let (stage, options) =
        (registry.stage(stage).unwrap(), Options::default().with(registry::Subtyping::Kernel));
    let loading = kit::calculus::Loading { typing, ..registry.loading(stage, &options) };
    registry.calculus(stage).load(&[Source::alone(text)], loading).ok().map(|it| it.value)
}

fn random(registry: &Registry, stage: &str, seed: u64, typing: Typing, size: u32) -> String {
    let generator = registry.calculus(registry.stage(stage).unwrap()).generator().unwrap();
    let program = generator.generate(&mut Choices::seeded(seed), typing, size).unwrap();
    let types = if typing == Typing::Derived { Types::Signatures } else { Types::None };
    program.print(0..program.declarations(), Style { types, ..Style::default() }).unwrap().into()
}

#[test]
fn their_programs_have_the_same_types_and_results_in_the_stages() {
    for stage in ["stlc", "f", "fsub"] {
        let folder = Folder::new().with(
            "mine.calculus",
            format!("calculus mine extends {stage}\npass same : mine → {stage}"),
        );
        let report =
            folder.run("verify --calculus mine.calculus --stage mine --random 150").succeeds();
        for law in [
            "typing        held: 150",
            "results       held",
            "progress      held",
            "preservation  held",
        ] {
            assert!(report.contains(law), "{stage}: {report}");
        }
    }
}

#[test]
fn they_give_the_verdicts_of_the_stages() {
    for stage in ["stlc", "f", "fsub"] {
        let (registry, mut verdicts) = (with_copy(stage), [0; 2]);
        let same = registry.pass("same", registry.stage("mine").unwrap()).unwrap();
        let kernel = Options::default().with(registry::Subtyping::Kernel);
        for seed in 0..600 {
            let text = random(
                &registry,
                "mine",
                seed,
                if seed % 3 == 0 { Typing::Derived } else { Typing::Bare },
                4 + seed as u32 % 9,
            );
            let [mine, theirs] =
                ["mine", stage].map(|it| load(&registry, it, &text, Typing::Derived));
            let agrees = match &mine {
                // By way of the pass, since in the stage a variable is in scope in its own bound.
                Some(program) => same.apply(&**program, &kernel).is_ok(),
                // The stages also infer the type applications that a program leaves out.
                None => theirs.is_none() || text.contains(['Λ', '∀']),
            };
            assert!(agrees, "{stage} has another verdict on {text}");
            verdicts[usize::from(mine.is_some())] += 1;
        }
        assert!(verdicts.iter().all(|&it| it > 100), "{verdicts:?}");
    }
}

#[test]
fn guarded_reduction_has_the_reducts_of_the_stepper() {
    let (registry, page) = (with_copy("fth"), Page::new(Style::default().medium, 1000));
    let (same, mut compared, mut guarded) =
        (registry.pass("same", registry.stage("mine").unwrap()).unwrap(), 0, 0);
    for seed in 0..800 {
        let text = random(&registry, "mine", seed, Typing::Bare, 16);
        // Chance may hide one hypothesis twice, which the stage refuses.
        let Some(theirs) = load(&registry, "fth", &text, Typing::Bare) else { continue };
        let mine = load(&registry, "mine", &text, Typing::Bare).unwrap();
        let graphs = [&mine, &theirs].map(|it| {
            it.reduction()
                .unwrap()
                .reductions(0, page, 60)
                .map(|it| (it.vertices.len(), it.edges.len()))
                .ok()
        });
        assert_eq!(graphs[0], graphs[1], "{text}");
        let request = Request { fuel: Some(100), ..Request::default() };
        let [Ok((own, _)), Ok((expected, _))] =
            [&mine, &theirs].map(|it| it.evaluate(None, &request, Some(&mut |_| Ok(()))))
        else {
            continue;
        };
        let image = same
            .apply(&*load(&registry, "mine", &own, Typing::Bare).unwrap(), &Options::default())
            .unwrap();
        let shape = |text: &str| {
            text.replace(|it: char| it.is_whitespace() || "xyzφψ'₀₁₂₃₄₅₆₇₈₉".contains(it), "")
        };
        assert_eq!(
            shape(&image.print(0..1, Style::default()).unwrap()),
            shape(&expected),
            "{text}"
        );
        (compared, guarded) =
            (compared + 1, guarded + usize::from(own.contains("hide") && !text.contains("hide")));
    }
    assert!(
        compared > 100 && guarded > 0,
        "{compared} terms, of which {guarded} needed the hiding substitution"
    );
}

#[test]
fn confluence_holds_until_substitution_stops_hiding() {
    let verify = |text: &str| {
        Folder::new()
            .with("mine.calculus", text)
            .run("verify --calculus mine.calculus --stage mine --random 300 --fuel 50")
    };
    let copy = changed(
        &fthc(&["figure", "definition", "--stage", "fth"]).succeeds(),
        "calculus fth",
        "calculus mine",
    );
    assert!(verify(&copy).succeeds().contains("confluence  held"));
    let ran =
        verify("calculus mine extends fth\njudgment a ↪ b\n  --- RedApp\n  (λx. a) b ↪ a[b/x]\n");
    assert!(ran.exit == Some(1) && ran.output.contains("have no common reduct"), "{ran:?}");
}
