//! GADTs and their evaluators, against the same in OCaml, and large matches against themselves.

use crate::measure::{Bench, medians};
use crate::shapes::MATCHES;
use crate::table::{Target, heading, row};

/// A GADT and its evaluator. Each `#` is to be a number.
const OWN: &str = "
    type Exp# a =
      | Lit# : Int → Exp# Int
      | Add# : Exp# Int → Exp# Int → Exp# Int
      | Less# : Exp# Int → Exp# Int → Exp# Bool
      | If# : Exp# Bool → Exp# a → Exp# a → Exp# a
      | Pair# : ∀b c. Exp# b → Exp# c → Exp# (b × c)
    def rec eval# : ∀a. Exp# a → a = λe. case e of
      { Lit# n → n
      | Add# x y → eval# x + eval# y
      | Less# x y → eval# x < eval# y
      | If# c x y → if eval# c then eval# x else eval# y
      | Pair# x y → (eval# x, eval# y) }";

const OCAML: &str = "
    type _ exp# =
      | Lit# : int -> int exp#
      | Add# : int exp# * int exp# -> int exp#
      | Less# : int exp# * int exp# -> bool exp#
      | If# : bool exp# * 'a exp# * 'a exp# -> 'a exp#
      | Pair# : 'b exp# * 'c exp# -> ('b * 'c) exp#
    let rec eval# : type a. a exp# -> a = fun e -> match e with
      | Lit# n -> n
      | Add# (x, y) -> eval# x + eval# y
      | Less# (x, y) -> eval# x < eval# y
      | If# (c, x, y) -> if eval# c then eval# x else eval# y
      | Pair# (x, y) -> (eval# x, eval# y)";

fn copies(text: &str, count: usize) -> String {
    (0..count).map(|number| text.replace('#', &number.to_string())).collect()
}

pub fn run(bench: &Bench) {
    heading(&["workload", "fthc", "OCaml", "speed", "memory"]);
    checking(bench);
    running(bench);
    matching(bench);
}

fn checking(bench: &Bench) {
    bench.write("wrong.fth", &copies(&OWN.replace("< eval#", "+ eval#"), 1));
    assert!(bench.attempt("fthc check wrong.fth").errors.contains("cannot prove"));
    bench.write("wrong.ml", &copies(&OCAML.replace("< eval#", "+ eval#"), 1));
    assert!(bench.attempt("ocamlc -stop-after typing -c wrong.ml").errors.contains("has type int"));

    bench.write("gadts.fth", &copies(OWN, 2000));
    bench.write("gadts.ml", &copies(OCAML, 2000));
    let peer = || bench.run("ocamlc -stop-after typing -c gadts.ml").cost;
    let [own, peer] = medians(9, [&|| bench.run("fthc check gadts.fth").cost, &peer]);
    let speed = Target::AtLeast(5.0).judge(peer.seconds / own.seconds);
    let memory = Target::None.judge(own.mebibytes / peer.mebibytes);
    row(&[&"`check`, 2,000 GADTs with evaluators", &own, &peer, &speed, &memory]);
}

/// Builds a full tree of additions, with no sharing, and evaluates it.
fn running(bench: &Bench) {
    let own = "def rec tree n = if n == 0 then Lit0 1 else Add0 (tree (n - 1)) (tree (n - 1))";
    bench.write("tree.fth", &format!("{}\n{own}", copies(OWN, 1)));
    let peer = "let rec tree n = if n = 0 then Lit0 1 else Add0 (tree (n - 1), tree (n - 1))
                let () = Printf.printf \"%d\\n\" (eval0 (tree (int_of_string Sys.argv.(1))))";
    bench.write("tree.ml", &format!("{}\n{peer}", copies(OCAML, 1)));
    bench.run("ocamlc tree.ml -o tree.byte");
    let answered = |line: String, depth: u32| {
        let ran = bench.run(&line);
        assert_eq!(ran.output, format!("{}\n", 1 << depth));
        ran.cost
    };
    let own = |depth| answered(format!("fthc eval tree.fth -e 'eval0 (tree {depth})'"), depth);
    let peer = || answered("ocamlrun tree.byte 19".into(), 19);
    let [small, large, peer] = medians(9, [&|| own(16), &|| own(19), &peer]);
    let speed = Target::None.judge(peer.seconds / large.seconds);
    let memory = Target::None.judge(large.mebibytes / peer.mebibytes);
    row(&[&"`eval`, a tree of 1,048,575 nodes", &large, &peer, &speed, &memory]);

    heading(&["workload", "an eighth", "the whole", "time", "memory"]);
    let [time, memory] = [large.seconds / small.seconds, large.mebibytes / small.mebibytes];
    let [time, memory] = [time, memory].map(|it| Target::AtMost(10.0).judge(it));
    row(&[&"`eval` of that tree", &small, &large, &time, &memory]);
}

fn matching(bench: &Bench) {
    for (name, size, shape) in MATCHES {
        // The text of a match with eight times the columns would be 64 times as long.
        let sizes = if size < 100 { [size, size * 17 / 6] } else { [size, 8 * size] };
        sizes.iter().for_each(|size| bench.write(&format!("match{size}.fth"), &shape(*size)));
        let check = |size: usize| bench.run(&format!("fthc check match{size}.fth")).cost;
        let [small, large] = medians(5, [&|| check(sizes[0]), &|| check(sizes[1])]);
        let [time, memory] = [large.seconds / small.seconds, large.mebibytes / small.mebibytes];
        let [time, memory] = [time, memory].map(|it| Target::AtMost(12.0).judge(it));
        row(&[&format!("`check`, a match on {} {name}", sizes[1]), &small, &large, &time, &memory]);
    }
}
