//! Every command, on programs of each system.

use super::*;
use crate::depth::on_a_small_stack;
use crate::shapes::SHAPES;
use ::explicit::Rule;

const STRATEGIES: [&str; 5] = ["normal", "weak", "cbv", "parallel", "random"];

fn headings(output: &str) -> Vec<&str> {
    output.lines().filter_map(|line| line.strip_prefix("-- ")).collect()
}

fn steps(trace: &str) -> Vec<&str> {
    trace.lines().filter_map(|line| line.strip_prefix("  ↪ ")).collect()
}

#[test]
fn each_example_goes_down_its_own_route_and_keeps_its_value() {
    let routes = [
        "stlc f feta fiota",
        "f feta fiota",
        "frec",
        "feta fiota",
        "xmlf fiota",
        "fsub fiota",
        "fiota",
        "cml",
    ];
    for ((_, file, value), route) in EXAMPLES.into_iter().zip(routes) {
        let all = fthc(&[file]).succeeds();
        assert_eq!(headings(&all).join(" "), format!("{route} fcc untyped"));
        for stage in headings(&all).into_iter().chain(["ft"]) {
            assert_eq!(fthc(&["eval", file, "--stage", stage]).succeeds().trim(), value);
            for options in [["--types=full", "--ascii"], ["--types=full", "--width=20"]] {
                let printed = fthc(&[&[file, "--emit", stage], &options[..]].concat()).succeeds();
                assert_eq!(at(stage, &printed, &["eval"]).succeeds().trim(), value);
            }
            let bare = fthc(&[file, "--emit", stage, "--types=none"]).succeeds();
            assert_eq!(fthc(&[file, "--emit", stage, "--no-check"]).succeeds(), bare);
            assert_eq!(at(stage, &bare, &["--emit", stage, "--no-check"]).succeeds(), bare);
        }
    }
}

#[test]
fn reification_is_the_last_step_of_a_route() {
    let (_, file, value) = EXAMPLES[5];
    let reified = fthc(&[file, "--emit=f", "--types=full"]).succeeds();
    assert!(reified.contains("c_a") && !reified.contains(['⊤', '▷']), "{reified}");
    assert_eq!(at("f", &reified, &["eval"]).succeeds().trim(), value);
    fthc(&[file, "--emit=feta"]).fails(2, "no route leads from fsub to feta");
    fthc(&[file, "--passes=include,reify,include"]).succeeds();
    let inward = "assume s : ∀a. (a → a) + Int  def t : (∀a. a → a) + Int = s";
    at("fiota", inward, &["--emit=f"]).fails(1, "cannot be reified");
}

#[test]
fn a_trace_ends_at_the_value_under_every_strategy() {
    for (system, file, value) in EXAMPLES {
        // A fixed point has a normal form only if its argument waits.
        let strategies = if system == System::Frec { &STRATEGIES[..2] } else { &STRATEGIES };
        for strategy in strategies {
            let trace = fthc(&["eval", file, "--trace", "--strategy", strategy]).succeeds();
            assert_eq!(trace.lines().last(), Some(value));
            let are_classed = steps(&trace).iter().all(|step| step.starts_with(['β', 'ι']));
            assert_eq!(are_classed, system != System::Cml, "{trace}");
        }
    }
}

#[test]
fn each_iota_rule_is_named_in_a_trace() {
    let traces = [
        ("f", "(Λa. λ(x : a). x) [Int] 1", "ι RedPoly, β RedApp"),
        ("xmlf", "(Λ(a ◁ Int). (1 : a)) [Int]", "ι RedPolyL, ι RedRefl"),
        ("fsub", "(Λ(a ▷ Int). 1) [Int]", "ι RedPolyU"),
        ("fsub", "((1, 2) : ⊤ × Int by prod(top, refl))", "ι RedEtaProd, ι RedRefl"),
        ("fsub", "((inl 1 : Int + Int) : ⊤ + Int by sum(top, refl))", "ι RedEtaSum"),
        ("fsub", "(λ(x : ⊤). 1 : Int → ⊤ by arrow(top, top))", "ι RedEtaArr"),
        ("fsub", "((Λa. 1) : ∀(a ▷ Int). ⊤ by ∀(a ▷ Int). top)", "ι RedCongr"),
        ("f", "(1 : ∀a. Int by intro)", "ι RedWeak"),
        ("frec", "((1 : μa. Int by fold) : Int by unfold)", "ι RedRec"),
        ("frec", "(1 : Int by fold [μa. Int]; unfold)", "ι RedTrans, ι RedRec"),
    ];
    for (stage, term, rules) in traces {
        let trace = at(stage, term, &["eval", "--trace"]).succeeds();
        assert_eq!(steps(&trace).join(", "), rules, "{trace}");
    }
    let ascii = at("f", traces[0].1, &["eval", "--trace", "--ascii"]).succeeds();
    assert!(ascii.is_ascii() && ascii.contains("~> iota RedPoly"), "{ascii}");
}

#[test]
fn an_explicit_trace_stops_at_its_bounds() {
    let omega = "(λ(x : μs. s → Int). x x) (λx. x x)";
    at("frec", omega, &["eval", "--trace", "--fuel=20"]).fails(3, "20 steps");
    at("frec", omega, &["eval", "--trace", "--max-size=3"]).fails(3, "3 nodes");
    at("f", "9223372036854775807 + 1", &["eval", "--trace"]).fails(3, "64 bits");
}

#[test]
fn each_example_has_json_latex_and_a_formatted_source() {
    for (system, file, value) in EXAMPLES {
        let json = |arguments: &[&str]| {
            let output = fthc(&[arguments, &[file, "--format=json"]].concat()).succeeds();
            serde_json::from_str::<serde_json::Value>(&output).unwrap()
        };
        assert_eq!(json(&["--types=full"])["stages"][0]["stage"], system.name());
        assert_eq!(json(&["eval", "--trace"])["result"]["text"], value);
        assert!(fthc(&[file, "--format=latex"]).succeeds().is_ascii());
        fthc(&["fmt", "--check", file]).succeeds();
    }
}

#[test]
fn the_figures_of_a_system_show_just_its_rules() {
    let figure = |arguments: &[&str]| fthc(&[&["figure"], arguments, &["--format=text"]].concat());
    for (system, file, _) in EXAMPLES {
        let rules = figure(&["rules", "--stage", system.name()]).succeeds();
        let has = |name: &str| rules.lines().any(|line| line.ends_with(&format!("─ {name}")));
        for &rule in Rule::ALL {
            assert_eq!(has(&rule.to_string()), rule.belongs_to(system.rules()), "{system}: {rule}");
        }
        let source = std::fs::read_to_string(format!("{ROOT}/{file}")).unwrap();
        let named =
            source.lines().filter_map(|it| it.strip_prefix("def ").or(it.strip_prefix("lemma ")));
        let mut drawn: String = named
            .filter_map(|rest| rest.split(' ').next())
            .map(|name| figure(&["derivation", file, "--def", name]).succeeds())
            .collect();
        drawn += &fthc(&["eval", file, "--trace"]).succeeds();
        let is_rule =
            |word: &&str| ["Term", "Coer", "Sub", "Red"].iter().any(|it| word.starts_with(it));
        let words = drawn.split(|it: char| !it.is_ascii_alphabetic()).filter(is_rule);
        for name in words.filter(|&word| word != "Terms") {
            assert!(has(name), "{system} draws {name}, and has no such rule");
        }
        let grammar = figure(&["grammar", "--stage", system.name()]).succeeds();
        assert_eq!(grammar.contains("μα. τ"), system == System::Frec);
    }
}

#[test]
fn pure_encodes_data_as_functions() {
    let values = [
        ("π₂ (true, false)", "λx y. y"),
        ("if false then false else true", "λx y. x"),
        ("case inr () of { inl a → a | inr b → b }", "λx. x"),
        ("(true, ())", "λy. y (λx y. x) (λx. x)"),
    ];
    for (term, value) in values {
        // A name that the pass made gets a number where it would shadow another.
        let plain = |ran: Ran| ran.succeeds().replace(char::is_numeric, "");
        assert_eq!(plain(at("stlc", term, &["eval", "--stage=pure"])).trim(), value);
        let encoded = at("untyped", term, &["--emit=pure"]).succeeds();
        assert_eq!(plain(at("pure", &encoded, &["eval"])).trim(), value);
        at("pure", term, &["check"]).fails(1, "pure has no");
    }
    at("untyped", "λx. x + 1", &["--emit=pure"]).fails(1, "pure has no Int");
    at("pure", "λx. 1", &["check"]).fails(1, "pure has no Int");
    at("pure", "λx. x", &["--emit=untyped"]).fails(2, "no route leads from pure");
    assert_eq!(headings(&fthc(&["-e", "true"]).succeeds()).last(), Some(&"untyped"));
}

/// The shapes that have none of the paper's constructs.
#[test]
fn deep_programs_go_through_every_pass() {
    const DEPTH: usize = 20_000;
    let stage_of = |name| match name {
        "arguments" | "recursive types" => Some("frec"),
        "large types, balanced" | "large types, nested" | "written coercions" | "quantifiers" => {
            Some("fsub")
        }
        "type abstractions" | "quantifiers all used" | "many inferred definitions" => Some("xmlf"),
        "lambdas" | "redexes" | "lets" | "lets in values" | "nested calls" | "kinds" => Some("cml"),
        "pairs to the left" | "injections" | "projections" | "cases" | "annotations" => Some("f"),
        "arrows to the left" | "conditionals" | "distinct lambdas" => Some("stlc"),
        _ => None,
    };
    let shapes = SHAPES.iter().filter_map(|&(name, shape)| Some((name, stage_of(name)?, shape)));
    assert_eq!(shapes.clone().count(), 23);
    for (name, stage, shape) in shapes {
        let ran =
            on_a_small_stack(&shape(DEPTH), &["--from", stage, "--emit=untyped", "--types=none"]);
        assert_eq!(ran.exit, Some(0), "{name}: {:.500}", ran.errors);
    }
    let quantifiers = "∀a. ".repeat(DEPTH);
    let congruence = format!("assume x : {quantifiers}Int  def y : {quantifiers}⊤ = x");
    on_a_small_stack(&congruence, &["--from=fsub", "--emit=untyped"]).succeeds();
    let deep = format!("{}(Λa. 1) [Int]{}", "1 + (".repeat(DEPTH), ")".repeat(DEPTH));
    on_a_small_stack(&deep, &["eval", "--from=f", "--trace", "--fuel=2"]).fails(3, "2 steps");
    on_a_small_stack(&deep, &["figure", "derivation", "--from=f"]).fails(3, "too large");
    on_a_small_stack(&deep, &["--from=fsub", "--emit=f"]).succeeds();
    on_a_small_stack(
        &deep,
        &["verify", "-", "--from=fiota", "--law=inclusion,erasure,reification", "--fuel=8"],
    )
    .succeeds();
}
