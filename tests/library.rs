//! The public API, which gives what the command line gives.

use crate::support::*;
use fthc::{Boxing, ErrorKind, Format, Hiding, Options, Program, Stage, Strategy, Types};

fn example(name: &str) -> Program {
    Program::load(format!("{ROOT}/examples/{name}")).unwrap()
}

#[test]
fn printing_agrees_with_the_command_line_under_each_option() {
    let default = Options::default;
    let settings = [
        (default(), "--hiding=extrude"),
        (default().hiding(Hiding::Drop), "--hiding=drop"),
        (default().boxing(Boxing::Pair), "--boxing=pair"),
        (default().boxing(Boxing::Thunk), "--boxing=thunk"),
        (default().types(Types::None), "--types=none"),
        (default().types(Types::Full), "--types=full"),
        (default().ascii(true), "--ascii"),
        (default().width(30), "--width=30"),
        (default().format(Format::Latex), "--format=latex"),
    ];
    let program = example("hiding.fth");
    for (options, flag) in settings {
        for stage in [Stage::FTH, Stage::FT, Stage::FCC_FLAT, Stage::FCC, Stage::UNTYPED] {
            let printed = program.translate(stage, &options).unwrap().print(&options).unwrap();
            let expected = fthc(&["examples/hiding.fth", "--emit", stage.name(), flag]).succeeds();
            assert_eq!(printed, expected, "{stage} {flag}");
        }
    }
}

#[test]
fn a_translation_can_be_translated_further() {
    let options = Options::default();
    let fcc = example("apply.fth").translate(Stage::FCC, &options).unwrap();
    let back = fcc.translate(Stage::FT, &options).unwrap();
    assert_eq!(back.stage(), Stage::FT);
    assert_eq!(back.evaluate(None, &options).unwrap().to_string(), "3");
    assert_eq!(back.translate(Stage::FTH, &options).unwrap_err().kind(), ErrorKind::Usage);
    assert_eq!(example("incoherent.fcc").stage(), Stage::FCC);
}

#[test]
fn an_erased_program_runs_weakly_unless_told_otherwise() {
    let options = Options::default();
    let erased = example("apply.fth").translate(Stage::UNTYPED, &options).unwrap();
    assert!(erased.evaluate(Some("absurdly"), &options).unwrap().size() > 1);
    let error = erased.evaluate(Some("absurdly"), &options.strategy(Strategy::Normal)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Program);
    assert!(error.to_string().contains("apply.fth:"), "{error}");
}

#[test]
fn each_failure_has_its_kind() {
    let kind = |result: Result<Program, fthc::Error>| result.unwrap_err().kind();
    assert_eq!(kind(Program::check("λx.", Stage::FTH)), ErrorKind::Program);
    assert_eq!(kind(Program::check("99999999999999999999", Stage::FTH)), ErrorKind::Limit);
    assert_eq!(kind(Program::load("no-such-file.fth")), ErrorKind::Usage);
    assert_eq!(kind(Program::load("-")), ErrorKind::Usage);
    assert_eq!("fct".parse::<Stage>().unwrap_err().kind(), ErrorKind::Usage);

    let growing = Program::check("(λx. x x x) (λx. x x x)", Stage::UNTYPED).unwrap();
    let default = || Options::default().strategy(Strategy::CallByValue);
    for (options, phrase) in [(default().fuel(9), "9 steps"), (default().max_size(50), "50 nodes")]
    {
        let error = growing.evaluate(None, &options).unwrap_err();
        assert!(error.kind() == ErrorKind::Limit && error.to_string().contains(phrase), "{error}");
    }
}

#[test]
fn every_stage_is_found_by_its_name() {
    assert!(Stage::all().any(|stage| stage == Stage::FT_FLAT));
    assert!(Stage::all().all(|stage| stage.to_string().parse::<Stage>().unwrap() == stage));
}

#[test]
fn a_program_can_be_shared_between_threads() {
    let (program, options) = (&example("apply.fth"), &Options::default());
    std::thread::scope(|scope| {
        for stage in [Stage::FT, Stage::FCC, Stage::UNTYPED] {
            scope.spawn(move || {
                let value = program.translate(stage, options).unwrap().evaluate(None, options);
                assert_eq!(value.unwrap().to_string(), "3");
            });
        }
    });
}

#[test]
fn the_constant_stages_serve_as_patterns_whatever_else_is_defined() {
    let calculi = fthc::Calculi::default().with("examples/calculi/pcf.calculus").unwrap();
    let source = calculi.load("examples/calculi/fibonacci.pcf").unwrap();
    let image = source.translate(fthc::Stage::FCC, &Default::default()).unwrap();
    assert!(matches!(image.stage(), fthc::Stage::FCC));
    assert!(matches!(calculi.stage("fth"), Ok(fthc::Stage::FTH)));
    assert_eq!(source.stage(), calculi.stage("pcf").unwrap());
}
