//! Printing, weaving, and golden suites.

use crate::measure::{Bench, Cost, medians};
use crate::shapes::definitions;
use crate::table::{Target, heading, row};

pub fn run(bench: &Bench) {
    printing(bench);
    weaving(bench);
    golden(bench);
}

fn printing(bench: &Bench) {
    bench.write("long.fth", &definitions(10_000));
    let emit =
        |format| bench.run(&format!("fthc long.fth --emit=fcc --format={format} --time-passes"));
    let print = |format| {
        let ran = emit(format);
        let mut words = ran.errors.split_whitespace().skip_while(|&word| word != "print");
        Cost { seconds: words.nth(1).unwrap().parse::<f64>().unwrap() / 1e3, ..ran.cost }
    };
    let [text, latex] = medians(7, [&|| print("text"), &|| print("latex")]);
    heading(&["printing 10,000 definitions as", "time", "throughput", "time against text"]);
    for (format, Cost { seconds, .. }) in [("text", text), ("latex", latex)] {
        let output = emit(format).output;
        assert!(output.contains("9999"));
        let throughput = format!("{:.0} MB/s", output.len() as f64 / 1e6 / seconds);
        let ratio = Target::None.judge(seconds / text.seconds);
        row(&[&format, &format!("{:.0} ms", seconds * 1e3), &throughput, &ratio]);
    }
}

/// Against checking the same terms as definitions of one file.
fn weaving(bench: &Bench) {
    let scope: String = (0..200)
        .map(|n| format!("def f{n} : ∀a. [a ▷ Int] → a → Int = λw x. δ(w, φ. x + {n})\n"))
        .collect();
    bench.write("scope.fth", &scope);
    heading(&["with 200 definitions in scope", "`weave --check`", "`check`", "time"]);
    for count in [500, 5_000] {
        let terms = || (0..count).map(|n| (n, format!("f{} ⋄ {n} + 1", n % 200)));
        let options = ["", "[--type-of]", "[--eval]", "[--emit=fcc]"];
        let quoted = terms().map(|(n, term)| format!("\\fthcquote{}{{{term}}}\n", options[n % 4]));
        bench.write(
            "paper.tex",
            &format!("\\fthcsource{{scope.fth}}\n{}", String::from_iter(quoted)),
        );
        let defined = terms().map(|(n, term)| format!("def q{n} = {term}\n"));
        bench.write("whole.fth", &(scope.clone() + &String::from_iter(defined)));
        bench.run("fthc weave paper.tex");
        let [weave, check] = medians(
            7,
            [&|| bench.run("fthc weave --check paper.tex").cost, &|| {
                bench.run("fthc check whole.fth").cost
            }],
        );
        let ratio = Target::None.judge(weave.seconds / check.seconds);
        row(&[&format!("{count} quotations"), &weave, &check, &ratio]);
    }
}

fn golden(bench: &Bench) {
    for number in 0..250 {
        bench.write(&format!("golden/program{number}.fth"), &definitions(10 + number % 20));
    }
    let each = "{input: ['*.fth'], stage: [ft, fcc-flat, fcc, untyped]}";
    let manifest = format!("cases: [{{name: case, each: {each}, args: [$input, --emit=$stage]}}]");
    bench.write("golden/cases.yaml", &manifest);
    bench.run("fthc golden --bless");
    let on = |threads: usize| {
        let ran = bench.run(&format!("env RAYON_NUM_THREADS={threads} fthc golden"));
        assert!(ran.output.contains("1000 passed, 0 failed"), "{}", ran.output);
        ran.cost
    };
    let [one, two] = medians(7, [&|| on(1), &|| on(2)]);
    heading(&["workload", "one core", "two cores", "speed"]);
    row(&[&"`golden`, 1,000 cases", &one, &two, &Target::None.judge(one.seconds / two.seconds)]);
}
