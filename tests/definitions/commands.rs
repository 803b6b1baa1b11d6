//! Each command, and the library, on the examples.

use super::*;

#[test]
fn fibonacci_is_55_at_every_stage() {
    let folder = Folder::new();
    assert!(
        folder
            .run("--calculus pcf.calculus fibonacci.pcf --emit=fcc")
            .succeeds()
            .contains("def main : Int = fib 10")
    );
    for stage in ["pcf", "fth", "ft", "fcc-flat", "fcc", "untyped"] {
        assert_eq!(
            folder
                .run(&format!("eval --calculus pcf.calculus fibonacci.pcf --stage {stage}"))
                .succeeds(),
            "55\n"
        );
    }
}

#[test]
fn an_extension_finds_its_parent_and_its_pass_is_structural() {
    let folder = Folder::new().with("a.pcfn", "def main = (not (1 < 2), λ(x : Bool). not x)");
    let image = folder
        .run("--calculus pcf-not.calculus a.pcfn --emit=pcf --types=none --width=99")
        .succeeds();
    assert_eq!(
        image,
        "def main = (if 1 < 2 then false else true, λ(x : Bool). if x then false else true)\n"
    );
    assert_eq!(
        folder.run("--calculus pcf-not.calculus eval a.pcfn -e 'fst main' --stage fcc").succeeds(),
        "false\n"
    );
    let added = folder
        .run("figure rules --calculus pcf-not.calculus --stage pcf-not --adds-to pcf --format text")
        .succeeds();
    assert!(
        added.contains("TermNot")
            && added.contains("RedNotTrue")
            && !added.contains("RedApp")
            && !added.contains("Step"),
        "{added}"
    );
}

#[test]
fn a_change_to_a_definition_that_ships_is_shown_against_that() {
    let line = "figure rules --calculus references.calculus --stage references --adds-to stlc";
    let added = Folder::new().run(line).succeeds();
    assert!(added.contains("TermRef") && !added.contains("TermLam"), "{added}");
}

#[test]
fn the_textbook_examples_name_their_definitions_and_run() {
    for (file, value) in [
        ("knot.ref", "120"),
        ("points.rec", "7"),
        ("twice.ml", "(7, true)"),
        ("swap.proc", "5"),
        ("shapes.var", "5"),
        ("map.mml", "(2 :: 3 :: [], true :: [])"),
    ] {
        assert_eq!(Folder::new().run(&format!("eval {file}")).succeeds().trim(), value);
    }
}

#[test]
fn what_is_printed_reads_back_in_both_alphabets() {
    for (file, stage) in [
        ("fibonacci.pcf", "pcf"),
        ("knot.ref", "references"),
        ("points.rec", "records"),
        ("twice.ml", "ml"),
        ("swap.proc", "procedures"),
        ("shapes.var", "variants"),
        ("map.mml", "lists"),
    ] {
        let calculus = format!("--calculus {stage}.calculus --emit={stage}");
        let unicode = Folder::new().run(&format!("{calculus} {file}")).succeeds();
        let ascii = Folder::new().run(&format!("{calculus} {file} --ascii --width=20")).succeeds();
        assert!(ascii.is_ascii(), "{ascii}");
        let again = |text: &str, options| {
            Folder::new().with(file, text).run(&format!("{calculus} {file} {options}")).succeeds()
        };
        assert_eq!((again(&unicode, ""), again(&ascii, "--ascii --width=20")), (unicode, ascii));
    }
}

#[test]
fn printing_drops_parentheses_and_avoids_capture() {
    let run = |line: &str| {
        Folder::new().run(&format!("--calculus pcf.calculus {line} --from pcf")).succeeds()
    };
    assert_eq!(run("--emit=pcf -e '((1 - 2) - ((-3) - (4)))'"), "1 - 2 - ((-3) - 4) : Int\n");
    assert_eq!(
        run("eval --no-check -e '(λ(f : Int). λ(y : Int). f) (λ(z : Int). y)'"),
        "λ(y₁ : Int). λ(z : Int). y\n"
    );
}

#[test]
fn a_type_error_names_the_subterm_the_rule_and_the_premise() {
    let folder = Folder::new().with(
        "a.pcf",
        "def f = λ(x : Int). x\ndef main = 1 + f (2 < 3)\ndef g : Bool = 1\ndef h = main\n",
    );
    let errors =
        folder.run("check --calculus pcf.calculus a.pcf").fails(1, "expected `Int`, found `Bool`");
    for phrase in [
        "a.pcf:2:19",
        "the rule TermApp fails at its premise `Γ ⊢ b : τ`",
        "expected `Bool`, found `Int`",
    ] {
        assert!(errors.contains(phrase), "{errors}");
    }
    assert_eq!(errors.matches("error:").count(), 2, "{errors}");
    folder
        .run("check points.rec -e 'norm {x = 1}'")
        .fails(1, "the function takes `{x : Int, y : Int}`, and is given `{x : Int}`");
    folder.run("check twice.ml -e 'λf. (f 1, f true)'").fails(1, "expected `Int`, found `Bool`");
    folder
        .run("check twice.ml -e 'λf. let g = f in (g 1, g true)'")
        .fails(1, "expected `Int`, found `Bool`");
    folder.run("check twice.ml -e 'λf. f f'").fails(1, "TermApp");
}

#[test]
fn an_error_under_an_ellipsis_names_its_element_or_the_lengths() {
    let check = |term: &str| {
        let program = format!("def add = fun(x : Int, y : Int) x + y\ndef main = {term}\n");
        Folder::new().with("a.proc", program).run("check --calculus procedures.calculus a.proc")
    };
    let errors = check("add(1, unit)").fails(1, "expected `Int`, found `Unit`");
    assert!(errors.contains("a.proc:2:19"), "{errors}");
    check("add(1)").fails(1, "there are 1 for `b` (`1`) and 2 for `τ` (`Int, Int`)");
    check("add(unit, 2, 3)").fails(1, "3 for `b`");
}

#[test]
fn a_run_ends_in_a_value_an_error_or_a_limit() {
    let run =
        |line: &str| Folder::new().run(&format!("eval --calculus pcf.calculus --from pcf {line}"));
    assert_eq!(
        run("--trace -e 'fst (1 + 2, 4)'").succeeds(),
        "fst (⟦1 + 2⟧, 4)\n  ↪ RedAdd\n⟦fst (3, 4)⟧\n  ↪ RedFst\n3\n"
    );
    run("--no-check -e '1 + fst true'").fails(1, "`fst true` is no value, and does not step");
    run("--fuel 1000 -e 'fix (x : Int). x'").fails(3, "out of fuel");
    run("--max-size 20000 -e 'fix (x : Int). x + 1'").fails(3, "size limit");
    run("-e '9223372036854775807 + 1'").fails(3, "overflow");
    run("--strategy cbv -e 1").fails(2, "its rules say");
}

#[test]
fn an_image_that_the_kernel_refuses_points_at_the_equation() {
    let folder = Folder::new().with("pcf.calculus", changed(PCF, "= ⟦a⟧ < ⟦b⟧", "= ⟦a⟧ + ⟦b⟧"));
    let errors = folder
        .run("--calculus pcf.calculus fibonacci.pcf --emit=fth")
        .fails(1, "fth rejects the image under embed");
    assert!(errors.contains("⟦a < b⟧ = ⟦a⟧ + ⟦b⟧") && errors.contains("fibonacci.pcf"), "{errors}");
}

#[test]
fn every_other_command_takes_a_definition() {
    let manifest = "cases:\n  - name: fib\n    args: [eval, fibonacci.pcf]\n";
    let folder = Folder::new()
        .with("a.pcf", "-- One.\ndef   a = ((1)) {- two -} +2")
        .with("cases.yaml", manifest)
        .with("fib.stdout", "55\n");
    for (line, phrase) in [
        ("passes", "embed"),
        ("fibonacci.pcf --emit=pcf --format=json", "\"production\":"),
        ("fibonacci.pcf --emit=pcf --format=latex", r"\fthcKeyword{fix}"),
        ("figure grammar --stage pcf --format text", "fix (x : τ). a"),
        ("figure rules --stage pcf", "TermFix"),
        ("figure pass embed --format text", "⟦fst a⟧ = π₁ ⟦a⟧"),
        ("figure derivation fibonacci.pcf --def main --format text", "TermApp"),
        ("figure trace fibonacci.pcf -e '1 + 2' --format text", "RedAdd"),
        ("figure reductions fibonacci.pcf -e '1 + 2' --format dot", "RedAdd"),
        ("figure definition --stage pcf", "law determinism"),
        ("verify fibonacci.pcf -e 'fib 3' --law determinism", "held"),
        ("golden cases.yaml", "1 passed"),
    ] {
        let output = folder.run(&format!("{line} --calculus pcf.calculus")).succeeds();
        assert!(output.contains(phrase), "{line}:\n{output}");
    }
    folder.run("fmt --calculus pcf.calculus a.pcf").succeeds();
    assert_eq!(
        std::fs::read_to_string(folder.0.path().join("a.pcf")).unwrap(),
        "-- One.\ndef a = 1 {- two -} + 2\n"
    );
    let session = fthc_in(
        folder.0.path(),
        &["repl", "--calculus", "pcf.calculus", "fibonacci.pcf"],
        "def seven = 7\nfib seven\n",
    );
    assert!(session.succeeds().contains("13"));
    folder
        .run("figure rules --calculus pcf.calculus --stage pcf -o pcf.calculus")
        .fails(2, "overwrite");
}

#[test]
fn the_library_takes_definitions() {
    use fthc::{Calculi, ErrorKind, Options, Program, Stage};
    let (path, options) = (|name| format!("{ROOT}/examples/calculi/{name}"), Options::default());
    let calculi = Calculi::default().with(path("pcf.calculus")).unwrap();
    let fcc = calculi.load(path("fibonacci.pcf")).unwrap().translate(Stage::FCC, &options).unwrap();
    assert_eq!(fcc.evaluate(None, &options).unwrap().to_string(), "55");
    assert_eq!(
        Program::check("fst 1", calculi.stage("pcf").unwrap()).unwrap_err().kind(),
        ErrorKind::Program
    );
    assert_eq!(
        Program::load(path("knot.ref")).unwrap().evaluate(None, &options).unwrap().to_string(),
        "120"
    );
    assert_eq!(
        fcc.translate(calculi.stage("pcf").unwrap(), &options).unwrap_err().kind(),
        ErrorKind::Usage
    );
    assert_eq!(Calculi::default().with(path("knot.ref")).unwrap_err().kind(), ErrorKind::Program);
}

#[test]
fn programs_may_be_long_and_deep() {
    let lets =
        (1..=10_000).map(|it| format!("let z{it} = z{} + 1 in ", it - 1)).collect::<String>();
    let chain = (1..=10_000).map(|it| format!("def f{it} = f{} + 1\n", it - 1)).collect::<String>();
    let nest = "(1 + ".repeat(10_000) + "0" + &")".repeat(10_000);
    for program in [
        format!("let z0 = 0 in {lets} z10000"),
        format!("def f0 = 0\n{chain}def main = f10000"),
        nest,
    ] {
        let folder = Folder::new().with("a.pcf", program);
        assert_eq!(folder.run("eval --calculus pcf.calculus a.pcf").succeeds(), "10000\n");
        folder.run("--calculus pcf.calculus a.pcf --emit=pcf,fth").succeeds();
    }
}

#[test]
fn a_location_and_a_type_variable_keep_their_names_through_a_figure() {
    let term = "let a = ref 1 in let b = ref 2 in !a";
    let line = format!("eval --trace --calculus references.calculus --from references -e '{term}'");
    let trace = Folder::new().run(&line).succeeds();
    assert!(trace.starts_with("let a = ⟦ref 1⟧") && !trace.contains("₁ ↦ 1"), "{trace}");
    let term = "λy. let f = λx. x in y";
    let line =
        format!("figure derivation --format text --calculus ml.calculus --from ml -e '{term}'");
    let figure = Folder::new().run(&line).succeeds();
    assert!(figure.contains("y : α, x : α₁ ⊢ x : α₁"), "{figure}");
}
