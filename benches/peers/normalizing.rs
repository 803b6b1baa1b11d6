//! Large normal forms, against Coq's `cbv`, `lazy` and `vm_compute`.

use crate::measure::{Bench, Contender, Cost, medians_of};
use crate::table::{Target, heading, row};

/// The same definitions in both languages.
struct Prelude {
    stage: &'static str,
    own: &'static str,
    coq: &'static str,
    /// Those of Coq's that end on it.
    strategies: &'static [&'static str],
}

const CHURCH: Prelude = Prelude {
    stage: "fth",
    own: "
        type Nat = ∀a. (a → a) → a → a
        def two : Nat = λs z. s (s z)
        def five : Nat = λs z. s (s (s (s (s z))))
        def mul : Nat → Nat → Nat = λa b s z. a (b s) z
        def ten = mul two five
        def hundred = mul ten ten
        type Tree = ∀a. a → (a → a → a) → a
        def leaf : Tree = λl n. l
        def node : Tree → Tree → Tree = λa b l n. n (a l n) (b l n)
        def full : Nat → Tree = λn. n [Tree] (λt. node t t) leaf",
    coq: "
        Definition Nat : Set := forall a : Set, (a -> a) -> a -> a.
        Definition two : Nat := fun a s z => s (s z).
        Definition five : Nat := fun a s z => s (s (s (s (s z)))).
        Definition mul (x y : Nat) : Nat := fun a s z => x a (y a s) z.
        Definition ten := mul two five.
        Definition hundred := mul ten ten.
        Definition Tree : Set := forall a : Set, a -> (a -> a -> a) -> a.
        Definition leaf : Tree := fun a l n => l.
        Definition node (x y : Tree) : Tree := fun a l n => n (x a l n) (y a l n).
        Definition full (n : Nat) : Tree := n Tree (fun t => node t t) leaf.",
    strategies: &["cbv", "lazy", "vm_compute"],
};

/// Coq has no fixed-point combinator, so there it is given recursive types that it would refuse.
const SCOTT: Prelude = Prelude {
    stage: "untyped",
    own: "
        def fix = λf. (λx. f (x x)) (λx. f (x x))
        def zero = λz s. z
        def succ = λn z s. s n
        def add = fix (λadd a b. a b (λp. succ (add p b)))
        def mul = fix (λmul a b. a zero (λp. add b (mul p b)))
        def factorial = fix (λfactorial n. n (succ zero) (λp. mul n (factorial p)))
        def three = succ (succ (succ zero))
        def count = fix (λcount n. n 0 (λp. count p + 1))",
    coq: "
        Unset Positivity Checking.
        Inductive Self (a : Set) : Set := self (unself : Self a -> a).
        Inductive Nat : Set := fold (unfold : forall a : Set, a -> (Nat -> a) -> a).
        Definition again a (x : Self a) : a := let (f) := x in f x.
        Definition fix' (a : Set) (f : a -> a) : a := again a (self a (fun x => f (again a x))).
        Definition case (n : Nat) := let (f) := n in f.
        Definition zero := fold (fun a z s => z).
        Definition succ n := fold (fun a z s => s n).
        Definition add := fix' (Nat -> Nat -> Nat) (fun add a b => case a Nat b (fun p => succ (add p b))).
        Definition mul := fix' (Nat -> Nat -> Nat) (fun mul a b => case a Nat zero (fun p => add b (mul p b))).
        Definition factorial := fix' (Nat -> Nat) (fun f n => case n Nat (succ zero) (fun p => mul n (f p))).
        Definition three := succ (succ (succ zero)).
        Definition count := fix' (Nat -> N) (fun count n => case n N 0%N (fun p => N.succ (count p))).",
    strategies: &["lazy"],
};

struct Workload {
    name: &'static str,
    prelude: Prelude,
    main: &'static str,
    /// The number of nodes in its normal form.
    size: usize,
    /// A term for each language that counts something in `main`, and what it must come to.
    count: ([&'static str; 2], usize),
    speed: Target,
    memory: Target,
}

const WORKLOADS: [Workload; 3] = [
    Workload {
        name: "Church numeral 5,000,000",
        prelude: CHURCH,
        main: "mul (mul (mul hundred hundred) hundred) five",
        size: 10_000_003,
        count: (["main (λn. n + 1) 0", "main N N.succ 0%N"], 5_000_000),
        speed: Target::AtLeast(10.0),
        memory: Target::AtMost(0.25),
    },
    Workload {
        name: "full binary tree of depth 20",
        prelude: CHURCH,
        main: "full (mul two ten)",
        size: 4_194_303,
        count: (["main 1 (λa b. a + b)", "main N 1%N N.add"], 1 << 20),
        speed: Target::AtLeast(20.0),
        memory: Target::None,
    },
    Workload {
        name: "9! on Scott numerals, as an integer",
        prelude: SCOTT,
        main: "count (factorial (mul three three))",
        size: 1,
        count: (["main", "main"], 362_880),
        speed: Target::None,
        memory: Target::None,
    },
];

pub fn run(bench: &Bench) {
    heading(&["`eval --quiet` of", "fthc", "Coq's fastest", "speed", "memory"]);
    for workload in WORKLOADS {
        let Workload { name, prelude, main, speed, memory, .. } = &workload;
        bench.write("main.txt", &format!("{}\ndef main = {main}", prelude.own));
        workload.check_answers(bench);

        let own = || bench.run(&workload.command("--quiet")).cost;
        let workload = &workload;
        let peers: Vec<_> =
            prelude.strategies.iter().map(|&it| move || workload.in_coq(bench, it)).collect();
        let mut contenders: Vec<Contender> = vec![&own];
        contenders.extend(peers.iter().map(|peer| peer as Contender));
        let costs = medians_of(5, &contenders);
        let (own, peers) = (costs[0], prelude.strategies.iter().zip(&costs[1..]));
        let (fastest, peer) =
            peers.min_by(|left, right| left.1.seconds.total_cmp(&right.1.seconds)).unwrap();
        let speed = speed.judge(peer.seconds / own.seconds);
        let memory = memory.judge(own.mebibytes / peer.mebibytes);
        row(&[name, &own, &format!("`{fastest}`: {peer}"), &speed, &memory]);
    }
}

impl Workload {
    fn command(&self, options: &str) -> String {
        format!("fthc eval main.txt --from={} {options}", self.prelude.stage)
    }

    fn check_answers(&self, bench: &Bench) {
        let statistics = bench.run(&self.command("--quiet --stats")).errors;
        assert!(statistics.contains(&format!("size: {}\n", self.size)), "{statistics}");
        let ([own, coq], count) = self.count;
        assert_eq!(
            bench.run(&self.command(&format!("-e '{own}' --max-size=100000000"))).output,
            format!("{count}\n")
        );
        let strategy = self.prelude.strategies.last().unwrap();
        let (answer, _) = self.ask_coq(bench, &format!("Eval {strategy} in {coq}."));
        assert!(answer.contains(&format!("= {count}%N")), "{answer}");
    }

    /// The time is Coq's own, for the normalization alone: nothing is checked or printed.
    fn in_coq(&self, bench: &Bench, strategy: &str) -> Cost {
        let request = format!("Goal True. Time let x := eval {strategy} in main in idtac. Abort.");
        let (answer, cost) = self.ask_coq(bench, &request);
        let time = answer.split_whitespace().skip_while(|&word| word != "in").nth(1);
        Cost { seconds: time.and_then(|it| it.parse().ok()).expect("Coq reports a time"), ..cost }
    }

    fn ask_coq(&self, bench: &Bench, request: &str) -> (String, Cost) {
        let Workload { prelude: Prelude { coq, .. }, main, .. } = self;
        let text =
            format!("Require Import BinNat.\n{coq}\nDefinition main := {main}.\n{request}\n");
        bench.write("main.v", &text);
        // Coq recurses on the depth of the term.
        let ran = bench.run("sh -c 'ulimit -s unlimited && exec coqc -impredicative-set main.v'");
        (ran.output, ran.cost)
    }
}
