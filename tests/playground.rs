//! What the playground's page asks of fthc. `playground/tests` drives the page itself.

use crate::support::*;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use walkdir::WalkDir;

type Files = BTreeMap<String, String>;

/// The files of `examples/`, under a folder that no disk has.
fn example_files() -> Files {
    let paths = WalkDir::new(format!("{ROOT}/examples")).into_iter().map(|it| it.unwrap());
    let files = paths.filter_map(|entry| {
        let name = entry.path().strip_prefix(ROOT).ok()?.to_str()?.replace('\\', "/");
        Some((format!("held/{name}"), std::fs::read_to_string(entry.path()).ok()?))
    });
    files.collect()
}

fn ask(files: &Files, words: &[&str]) -> Ran {
    let request = json!({ "files": files, "words": words }).to_string();
    let answer: Value = serde_json::from_str(&fthc::answer_playground(&request)).unwrap();
    let [output, errors] = ["output", "errors"].map(|it| text(&answer[it]).into());
    Ran { exit: answer["exit"].as_i64().map(|it| it as i32), output, errors }
}

fn view(files: &Files, words: &[&str]) -> Value {
    serde_json::from_str(&ask(files, &[&["view"], words].concat()).succeeds()).unwrap()
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn catalogue(files: &Files) -> Value {
    view(files, &Vec::from_iter(["catalogue"].into_iter().chain(files.keys().map(|it| &**it))))
}

/// The text before a place of the stepper's term, in it, and after it.
fn around(steps: &Value, place: &Value) -> [String; 3] {
    let units = Vec::from_iter(text(&steps["term"]).encode_utf16());
    let [start, end] = ["start", "end"].map(|it| place[it].as_u64().unwrap() as usize);
    [&units[..start], &units[start..end], &units[end..]].map(|it| String::from_utf16(it).unwrap())
}

/// Each redex of a term after some steps, and the hypotheses that block it.
fn redexes(program: &str, options: &[&str]) -> Vec<String> {
    let files = Files::from([("held/a.fth".into(), program.into())]);
    let steps = view(&files, &[&["steps", "held/a.fth"], options].concat());
    let redexes = list(&steps["redexes"]).iter().map(|redex| {
        let guard = list(&redex["guard"]).iter().map(|it| {
            let blocker = &steps["blockers"][it.as_u64().unwrap() as usize];
            let [name, binder] = [text(&blocker["name"]), &around(&steps, &blocker["place"])[1]];
            assert!(binder.starts_with(['δ', '∂']) && binder.contains(name), "{binder}");
            format!(" / {name}")
        });
        around(&steps, &redex["place"])[1].clone() + &String::from_iter(guard)
    });
    redexes.collect()
}

#[test]
fn the_stepper_says_which_hypothesis_blocks_a_redex() {
    let program = "assume y : [Bool ▷ Int]\ndef main : Int = (λ𝑥. δ(y, φ. 𝑥 + 2 * 3)) (1 + 1)";
    assert_eq!(redexes(program, &[])[1..], ["(1 + 1)", "2 * 3 / φ"]);
    assert_eq!(redexes(program, &["--choices=0"]), ["1 + 1", "2 * 3 / φ"]);
    assert_eq!(redexes(program, &["--choices=0", "--from=ft"]), ["1 + 1 / φ", "2 * 3 / φ"]);
    assert_eq!(redexes("∂ 1 + 1", &["--from=fcc", "--no-check"]), ["1 + 1 / ∂"]);
}

#[test]
fn hiding_lifts_only_the_hypothesis_that_it_names() {
    let blocked = |body| redexes(&format!("δ(y, φ. δ(z, ψ. {body}))"), &["--no-check"]);
    assert_eq!(blocked("1 + 1"), ["1 + 1 / φ / ψ"]);
    assert_eq!(blocked("hide φ in 1 + 1"), ["1 + 1 / ψ"]);
    assert_eq!(blocked("hide ψ in 1 + 1"), ["1 + 1 / φ"]);
    assert_eq!(blocked("hide φ, ψ in 1 + 1"), ["1 + 1"]);
}

#[test]
fn every_example_steps_as_its_trace_does() {
    let (files, mut places) = (example_files(), 0);
    for example in list(&catalogue(&files)["examples"]) {
        let calculus = example["calculus"].as_str().map(|it| format!("--calculus={it}"));
        let subject =
            Vec::from_iter([text(&example["path"])].into_iter().chain(calculus.as_deref()));
        let run = |words: &[&str]| ask(&files, &[words, &subject].concat());
        run(&["check"]).succeeds();
        let traced = run(&["eval", "--trace", "--fuel=3", "--strategy=normal"]).output;
        let mut moments = traced.split("\n  ↪ ").collect::<Vec<_>>();
        moments.pop();
        for (count, moment) in moments.into_iter().enumerate() {
            let expected = if count == 0 { moment } else { moment.split_once('\n').unwrap().1 };
            let choices = vec!["--choices=0"; count];
            let steps = view(&files, &[&["steps"], &subject[..], &choices].concat());
            let [before, redex, after] = around(&steps, &steps["redexes"][0]["place"]);
            let found = match expected.contains('⟦') {
                true => format!("{before}⟦{redex}⟧{after}"),
                false => redex,
            };
            let [found, expected] = [&found, expected].map(|it| it.replace([' ', '\n'], ""));
            assert_eq!(found, expected, "{subject:?}");
            places += 1;
        }
    }
    assert!(places > 50, "only {places} redexes were compared");
}

#[test]
fn chosen_steps_are_typeset_as_a_trace_is() {
    let files = example_files();
    let words = ["view", "steps", "held/examples/confluence.fth", "--latex", "--choices=0,0"];
    let expected = fthc(&["figure", "trace", "examples/confluence.fth"]).succeeds();
    assert_eq!(ask(&files, &words).succeeds(), expected);
}

#[test]
fn the_stepper_refuses_what_it_cannot_show() {
    let sum = |count| Files::from([("held/a.fth".into(), vec!["1 * 1"; count].join(" + "))]);
    let steps = view(&sum(101), &["steps", "held/a.fth"]);
    assert_eq!((list(&steps["redexes"]).len(), &steps["isClipped"]), (100, &json!(true)));
    ask(&sum(2_000), &["view", "steps", "held/a.fth"]).fails(3, "5000 nodes at most");
    ask(&sum(1), &["view", "steps", "held/a.fth", "--choices=1"]).fails(2, "not one of this term");
    let choices = format!("--choices={}", vec!["0"; 2_001].join(","));
    ask(&sum(1), &["view", "steps", "held/a.fth", &choices]).fails(3, "2000 steps at most");
}

#[test]
fn a_tree_has_the_judgments_of_the_figure() {
    let tree = view(&example_files(), &["tree", "held/examples/apply.fth", "--def=apply"]);
    let words = ["figure", "derivation", "examples/apply.fth", "--def=apply", "--format=text"];
    let figure = fthc(&words).succeeds();
    assert!(list(&tree["steps"]).len() > 5 && figure.contains(text(&tree["legend"])));
    for step in list(&tree["steps"]) {
        assert!(figure.contains(text(&step["judgment"])), "{step}\n{figure}");
    }
}

#[test]
fn a_copy_of_a_definition_loads_beside_it() {
    let copies = catalogue(&Files::new())["copies"].take();
    assert!(copies.get("stlc").is_some() && copies.get("fth").is_none());
    let files = Files::from([
        ("held/copy.calculus".into(), text(&copies["stlc"]).into()),
        ("held/a.stlc".into(), "(λ(x : Int). x + 1) 2".into()),
    ]);
    let words = ["eval", "held/a.stlc", "--calculus=held/copy.calculus", "--from=my-stlc"];
    assert_eq!(ask(&files, &words).succeeds(), "3\n");
}
