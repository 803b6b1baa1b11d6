//! `fle`, with `include`, `reify` and `drop`.

use super::*;
use ::laws::{Campaign, Focus, Settings, on_random_programs};
use explicit_passes::retyping;
use kit::phrases::Head;

const BOUNDS: &str = include_str!("../../examples/fle/bounds.fle");
const CONTAINMENT: &str = include_str!("../../examples/fle/containment.fle");
const FLASHES: &str = include_str!("../../examples/fle/flashes.fle");

/// Terms, coercions, flashes and types that share their names.
const NAMESAKES: &str = "type c
type Pair a b = ∀r. (a → b → r) → r
assume f : c → Int
assume a : c
lemma k : Int ▷ Int by λ(k : Int). k
lemma f : Int ▷ Int by k
def k : Pair c Int = Λr. λ(p : c → Int → r). p a (f a ▷ k ▷ f)
def g = Λ(x, x : Int ▷ x). λ(x : Int). x ▷ x
def s = case inl [Int + Void] 1 of { inl x → x | inr y → absurd [Int] y }
def main = k [Int] λ@x(x : c). (λ(x : c) (y : Int). y + g [Int] {f} s) @x x";

#[test]
fn a_program_its_trace_and_its_images_end_alike() {
    for (program, value) in
        [(BOUNDS, "(21, false)"), (CONTAINMENT, "7"), (FLASHES, "5"), (NAMESAKES, "f a + 1")]
    {
        for flags in ["", "--stage untyped", "--stage f"] {
            assert_eq!(result("fle", flags, program), value);
        }
        assert!(result("fle", "--trace", program).ends_with(value));
        reads_back("fle", program);
        assert_eq!(result("f", "", &on("fle", "--emit f", program).succeeds()), value);
    }
}

#[test]
fn only_the_last_redex_of_an_expansion_computes() {
    let same = "(λ(x : Int). x)";
    for (program, steps) in [
        (FLASHES.into(), "NIotaDown NIotaDown Beta"),
        (format!("λ@h(y : Int). Λa. {same} @h y"), "NIotaUp"),
        (format!("λ@h(y : Int). (λ@k(z : Int). {same} @k z) @h y"), "NIotaDown NIotaUp"),
        ("(Λ(a, c : Int ▷ a). 1 ▷ c) [Int] {λ(z : Int). z}".into(), "CIota LIota"),
        ("(Λ(a, c : Int ▷ a). 1 ▷ c) [Int]".into(), ""),
        ("λ(f : (Int ▷ Int) → Int). f {λ(z : Int). (Λa. z) [Bool]}".into(), "TIota"),
    ] {
        assert_eq!(rules("fle", &program), steps);
    }
}

#[test]
fn a_coercion_can_only_be_an_expansion_of_the_identity() {
    let scope = "assume g : Int → Int → Int\ndef one = 1\n";
    for (declaration, reason) in [
        ("lemma c : Int ▷ Int by λ(z : Int). one", "must erase to its argument `z`"),
        ("lemma c : Int ▷ Int by λ(z : Int). z + 0", "must erase to its argument `z`"),
        ("lemma c : Int ▷ Bool by λ(z : Int). z", "`Bool`"),
        ("lemma c : Int ▷ Int by c", "no entry for `c`"),
        ("def e = λ@h(x : Int). g 1", "at the flash `h`"),
        ("def e = λ@h(x : Int). g @h 1", "NApp"),
        ("def e = λ@h(x : Int). λ@k(y : Int). g @h y @k x", "NApp"),
        ("def e = λ@h(x : Int). λ@k(y : Int). g @k y @h x", "at the flash `k`"),
        ("def e = λ@h(x : Int). (if x == 0 then g else g) @h x", "in one place alone"),
        ("def e = Λ(a, c : a ▷ Int). 1", "must end in its own variable `a`"),
        ("def e = 1 ▷ λ(z : Int). z", "found `λ`"),
        ("def e = λx. x", "found `x`"),
        ("type T a = a\nassume e : T Int Int", "wrong number of types"),
    ] {
        on("fle", "check", &format!("{scope}{declaration}")).fails(1, reason);
    }
}

#[test]
fn include_writes_each_coercion_as_an_expansion() {
    let [feta, xmlf] = [
        include_str!("../../examples/systems/containment.feta"),
        include_str!("../../examples/systems/choose.xmlf"),
    ];
    let shadows = "type A\ntype F a = a → a\nassume z : A\n\
        def k : ∀a. F a → ∀b. b → F a = λx h. x\ndef main = let x = k (λx. x) in (λx. x) (x z 1)";
    for (stage, program, piece) in [
        ("feta", feta, "Λa. z [a] @h₁ (x₁ [a])"),
        ("feta", shadows, "type A\nassume z : A\n"),
        ("xmlf", xmlf, "Λ(b, c : Id ▷ b)."),
        ("xmlf", shadows, "a₁ ▷ a) →"),
    ] {
        let image = on(stage, "--emit fle", program).succeeds();
        assert!(image.contains(piece), "{image}");
        assert_eq!(result("fle", "", &image), result(stage, "", program));
        on(stage, "verify --law inclusion,typing,results", program).succeeds();
    }
    let paired = "def p : (∀a. a → a) × Int = (λx. x, 1)\ndef q : (Int → Int) × Int = p";
    on("feta", "--emit fle", paired).fails(1, "goes into a pair");
    on("xmlf", "--emit fle", "type A ◁ Int").fails(1, "no coercion can be assumed");
}

#[test]
fn the_older_passes_of_the_same_names_come_first() {
    let program = "def i : ∀a. a → a = λx. x";
    let emit = |flags: &str| on("feta", flags, program).succeeds();
    assert_eq!(emit("--passes include"), emit("--emit fiota"));
    assert_eq!(emit("--passes include,drop"), "def i = λx. x\n");
    let heading = |flags: &[&str]| {
        let figure = fthc(&[&["figure", "pass", "--format=text"], flags].concat()).succeeds();
        figure.lines().next().unwrap().to_string()
    };
    assert!(
        !heading(&["reify"]).contains("λη") && !heading(&["include", "--from=feta"]).contains("λη")
    );
    assert!(heading(&["include", "--from=xmlf", "--to=fle"]).contains("λη"));
}

#[test]
fn long_programs_and_runs_end() {
    let lines = (1..2000).map(|it| {
        format!("lemma c{it} : Int ▷ Int by c{0}\ndef d{it} = (d{0} ▷ c{it}) + 1\n", it - 1)
    });
    let first = "lemma c0 : Int ▷ Int by λ(z : Int). z\ndef d0 = 1";
    let chain = format!("{first}\n{}def main = d1999", String::from_iter(lines));
    assert_eq!(result("fle", "", &chain), "2000");
    let (before, after) = ("λ@h(x : Int). (".repeat(2000), ") @h x".repeat(2000));
    assert_eq!(result("fle", "--stage f", &format!("({before}λ(y : Int). y{after}) 1")), "1");
    let lets = "let x = 1 in ".repeat(2000) + "x";
    assert_eq!(result("feta", "--stage fle", &lets), "1");
    let twice = "def twice = Λa. λ(f : a → a) (x : a). f (f x)\n";
    let run = format!(
        "{twice}def main = {}λ(n : Int). n + 1{} 0",
        "twice [Int] (".repeat(16),
        ")".repeat(16)
    );
    assert_eq!(result("fle", "", &run), "65536");
    on("fle", "eval --fuel 500", &run).fails(3, "fuel");
}

#[test]
fn the_laws_hold_of_programs_that_use_each_form() {
    laws_hold("fle", 60);
    let runs = random_runs("fle", 200);
    let share = |word| runs.iter().filter(|it| it.1.contains(word)).count() / 2;
    let shares = ["Beta", "LIota", "CIota", "TIota", "NIotaDown", "NIotaUp"].map(share);
    println!("in percent: {shares:?}");
    assert!(shares.iter().all(|&it| it >= 5), "{shares:?}");
}

#[test]
fn each_law_catches_a_mistake() {
    for (law, mistake) in [
        ("preservation", ("↪ι M[σ/α][G/c]", "↪ι M[G/c]")),
        ("progress", ("  | E [τ]\n", "")),
        ("termination", ("↪ι M[τ/α]", "↪ι (Λα. M) [τ]")),
        ("erasure", ("drop(M @h N) = drop(M)", "drop(M @h N) = drop(M) drop(N)")),
        ("completeness", ("  N ▷ (λ(x : τ). M) ↪ι M[N/x]", "  () ▷ (λ(x : τ). M) ↪ι ()")),
        ("reification", ("reify(M ▷ G) = term(G) reify(M)", "reify(M ▷ G) = reify(M)")),
        ("typing", ("= (⟦τ⟧ → ⟦σ⟧) → ⟦ρ⟧", "= (⟦σ⟧ → ⟦τ⟧) → ⟦ρ⟧")),
    ] {
        is_caught("fle", law, mistake);
    }
}

#[test]
fn inclusion_catches_an_image_with_another_number() {
    let mut registry = registry::standard();
    retyping::register(&mut registry, |input| {
        let mut image = retyping::include(input)?;
        let numbers = image.nodes.iter_mut().filter(|it| matches!(it.head, Head::Integer(_)));
        numbers.for_each(|it| it.head = Head::Integer(99));
        Ok(image)
    });
    let law = registry.laws().iter().find(|it| it.name == "inclusion").unwrap();
    for stage in ["feta", "xmlf"] {
        let focus = Focus { stage: registry.stage(stage).ok(), is_named: false };
        let campaign = Campaign { programs: 100, seed: 1, focus };
        let summary =
            on_random_programs(law, &registry, Settings::default(), &Default::default(), campaign);
        let failure = summary.unwrap().failure.expect("a failure");
        assert!(
            failure.counterexample.complaint.contains("change the erased term"),
            "{failure:#?}"
        );
    }
}
