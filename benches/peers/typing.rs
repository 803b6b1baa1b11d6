//! Programs with type equalities, against the same functions over a GADT in OCaml.

use crate::measure::{Bench, Cost, medians};
use crate::shapes::definitions;
use crate::table::{Target, heading, row};

const MANY: usize = 10_000;
const FEW: usize = 4;

fn in_ocaml(count: usize) -> String {
    let function = |number: usize| {
        let previous = number.checked_sub(1);
        let body = previous.map_or("x".into(), |it| format!("f{it} Refl x"));
        let signature = "type a b. (a, b) eq -> a -> b";
        format!("let f{number} : {signature} = fun w x -> match w with Refl -> {body}\n")
    };
    let header = "type (_, _) eq = Refl : ('a, 'a) eq\n".to_string();
    (0..count).map(function).fold(header, |text, line| text + &line)
}

pub fn run(bench: &Bench) {
    for (name, count) in [("many", MANY), ("few", FEW)] {
        bench.write(&format!("{name}.fth"), &definitions(count));
        bench.write(&format!("{name}.ml"), &in_ocaml(count));
    }
    both_refuse_a_wrong_definition(bench);

    let emit = |name: &str, count: usize| {
        let ran = bench.run(&format!("fthc {name}.fth --emit=fcc"));
        let last = format!("w (∂ f{} (λk. k ♦) h)\n", count - 2);
        assert!(ran.output.matches("def ").count() == count && ran.output.ends_with(&last));
        ran.cost
    };
    let check = || bench.run("fthc check many.fth").cost;
    let peer = || bench.run("ocamlc -stop-after typing -c many.ml").cost;
    let [check, emit_many, peer] = medians(21, [&check, &|| emit("many", MANY), &peer]);

    let interface = || {
        let ran = bench.run("ocamlc -i few.ml");
        assert_eq!(ran.output.matches(": ('a, 'b) eq -> 'a -> 'b").count(), FEW);
        ran.cost
    };
    let [emit_few, interface] = medians(101, [&|| emit("few", FEW), &interface]);

    heading(&["workload", "fthc", "ocamlc", "time", "memory"]);
    let compare = |name: &str, own: Cost, peer: Cost, time: f64, memory: Target| {
        let time = Target::AtMost(time).judge(own.seconds / peer.seconds);
        row(&[&name, &own, &peer, &time, &memory.judge(own.mebibytes / peer.mebibytes)]);
    };
    compare("`check`, 10,000 definitions", check, peer, 0.05, Target::AtMost(0.5));
    compare("`--emit=fcc`, 10,000 definitions", emit_many, peer, 0.33, Target::None);
    compare("`--emit=fcc`, 4 definitions", emit_few, interface, 0.5, Target::None);
}

/// Silence is the right answer only from a checker that can also say no.
fn both_refuse_a_wrong_definition(bench: &Bench) {
    bench.write("wrong.fth", &(definitions(MANY) + "def g : ∀a b. [a ≡ b] → a → b = λw x. x"));
    assert!(bench.attempt("fthc check wrong.fth").errors.contains("cannot prove"));
    let wrong = "let g : type a b. (a, b) eq -> a -> b = fun w x -> x";
    bench.write("wrong.ml", &(in_ocaml(MANY) + wrong));
    let ran = bench.attempt("ocamlc -stop-after typing -c wrong.ml");
    assert!(ran.errors.contains("has type a"), "{}", ran.errors);
}
