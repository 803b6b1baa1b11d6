//! PCF from its definition, against the same rules in Maude and in PLT Redex.

use crate::measure::{Bench, Cost, medians};
use crate::table::{Target, heading, row};

const FTHC: &str = "--calculus pcf.calculus";
/// Maude looks for files where `PWD` says, and not where it is.
const MAUDE: &str = "env -u PWD maude -no-banner fib.maude";
const PROGRAMS: usize = 2_000;
const PROGRAMS_IN_REDEX: usize = 100;

fn lets(count: usize) -> String {
    let lets = (1..=count).map(|it| format!("let z{it} = z{} + 1 in\n", it - 1));
    lets.fold("def main : Int = let z0 = 0 in\n".to_string(), |text, line| text + &line)
        + &format!("z{count}")
}

/// The same text is a program of `pcf` and of `stlc`.
fn definitions(count: usize) -> String {
    let lines = (1..count).map(|it| {
        format!("def f{it} : Int → Int = λ(x : Int). if x < {it} then f{} (x + 1) else x\n", it - 1)
    });
    lines.fold("def f0 : Int → Int = λ(x : Int). x\n".to_string(), |text, line| text + &line)
}

/// Redex times its work itself, which leaves out its start-up.
fn redex(bench: &Bench, job: &str, answer: &str) -> Cost {
    let ran = bench.run(&format!("racket pcf.rkt {job}"));
    let (found, milliseconds) = ran.output.trim().rsplit_once(' ').expect("an answer and a time");
    assert_eq!(found, answer);
    Cost { seconds: milliseconds.parse::<f64>().unwrap() / 1e3, ..ran.cost }
}

pub fn run(bench: &Bench) {
    bench.write("pcf.calculus", include_str!("../../examples/calculi/pcf.calculus"));
    bench.write("fib.pcf", include_str!("../../examples/calculi/fibonacci.pcf"));
    bench.write("fib.maude", &format!("{}red fib(25) .\nquit\n", include_str!("pcf.maude")));
    bench.write("pcf.rkt", include_str!("pcf.rkt"));
    for count in [100, 10_000, 100_000] {
        bench.write(&format!("lets{count}.pcf"), &lets(count));
    }
    ["many.pcf", "many.stlc"].iter().for_each(|name| bench.write(name, &definitions(10_000)));
    bench.write("wrong.pcf", &(definitions(10_000) + "def g : Int = f9999 true"));
    assert!(
        bench.attempt(&format!("fthc check {FTHC} wrong.pcf")).errors.contains("expected `Int`")
    );
    bench.write("one.ml", "let one = 1\n");
    bench.write("one.stlc", "def one = 1\n");

    let answering = |line: &str, answer: &str| {
        let ran = bench.run(line);
        assert!(ran.output.contains(answer), "{}", ran.output);
        ran.cost
    };
    let check = |file: &str| bench.run(&format!("fthc check {FTHC} {file}")).cost;
    heading(&["workload", "fthc", "against", "ratio"]);

    let fib = || answering(&format!("fthc eval {FTHC} fib.pcf -e 'fib 25'"), "75025");
    let [own, maude] = medians(11, [&fib, &|| answering(MAUDE, "num(75025)")]);
    row(&[
        &"`fib 25`",
        &own,
        &format!("Maude: {maude}"),
        &Target::AtLeast(2.0).judge(maude.seconds / own.seconds),
    ]);

    let ([own], peer) =
        (medians(51, [&|| check("lets100.pcf")]), redex(bench, "lets 100", "(Int)"));
    row(&[
        &"typing 100 nested `let`s",
        &own,
        &format!("Redex: {peer}"),
        &Target::AtLeast(1000.0).judge(peer.seconds / own.seconds),
    ]);

    let [small, large] = medians(11, [&|| check("lets10000.pcf"), &|| check("lets100000.pcf")]);
    row(&[
        &"100,000 of them",
        &large,
        &format!("10,000: {small}"),
        &Target::AtMost(12.0).judge(large.seconds / small.seconds),
    ]);

    let laws =
        format!("fthc verify {FTHC} --stage pcf --law progress,preservation --random {PROGRAMS}");
    let [own] = medians(5, [&|| answering(&laws, "progress      held")]);
    let peer = redex(bench, &format!("laws {PROGRAMS_IN_REDEX}"), &PROGRAMS_IN_REDEX.to_string());
    let ratio = (PROGRAMS as f64 / own.seconds) / (PROGRAMS_IN_REDEX as f64 / peer.seconds);
    row(&[
        &format!("progress and preservation, {PROGRAMS} programs"),
        &own,
        &format!("Redex, {PROGRAMS_IN_REDEX}: {peer}"),
        &Target::AtLeast(100.0).judge(ratio),
    ]);

    let [own, stlc] =
        medians(21, [&|| check("many.pcf"), &|| bench.run("fthc check many.stlc").cost]);
    row(&[
        &"checking 10,000 definitions",
        &own,
        &format!("`stlc`: {stlc}"),
        &Target::AtMost(3.0).judge(own.seconds / stlc.seconds),
    ]);

    let without = || bench.run("fthc check one.stlc").cost;
    let [with, without, ocaml] =
        medians(101, [&|| check("one.stlc"), &without, &|| bench.run("ocamlc -i one.ml").cost]);
    let added = format!("{:.1} ms more", (with.seconds - without.seconds) * 1e3);
    row(&[
        &"loading the definition",
        &added,
        &format!("`ocamlc -i`: {ocaml}"),
        &Target::AtMost(0.5).judge((with.seconds - without.seconds) / ocaml.seconds),
    ]);
}
