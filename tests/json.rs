//! `--format=json`.

use crate::layout::nest;
use crate::support::*;
use fcc::surface::node_table::NodeTable;
use serde_json::{Value, json};
use std::fs;

#[track_caller]
fn read(text: &str) -> Value {
    let document: Value =
        serde_json::from_str(text).unwrap_or_else(|it| panic!("{it}: {text:.2000}"));
    assert_eq!(document["version"], 1);
    document
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

#[test]
fn a_declaration_has_its_text_and_its_tree() {
    let output = fthc_on("def id = λx. x", &["--emit=fth", "--format=json"]).succeeds();
    let a = json!({"form": "type-name", "name": "a", "arguments": []});
    let declaration = json!({
        "form": "def", "name": "id", "text": "def id : ∀a. a → a = λx. x", "type": 4, "term": 6,
        "nodes": [
            {"form": "binder", "names": ["a"], "kind": null, "constraint": null, "with": null, "by": null},
            a,
            a,
            {"form": "connective", "operator": "->", "left": 1, "right": 2},
            {"form": "quantifier", "operator": "forall", "binders": [0], "body": 3},
            {"form": "variable", "name": "x"},
            {"form": "lambda", "flat": false, "parameters": [{"name": "x", "type": null}], "body": 5},
        ],
    });
    let stage = json!({"stage": "fth", "passes": [], "declarations": [declaration]});
    assert_eq!(read(&output), json!({"version": 1, "stages": [stage]}));
}

#[test]
fn every_stage_says_what_its_text_says() {
    for types in ["--types=none", "--types=signatures", "--types=full"] {
        let document = read(&fthc(&["examples/apply.fth", types, "--format=json"]).succeeds());
        let sections = list(&document["stages"]).iter().map(|stage| {
            let texts = list(&stage["declarations"]).iter().map(|it| it["text"].as_str().unwrap());
            let text: String = texts.flat_map(|text| [text, "\n"]).collect();
            format!("-- {}\n{text}", stage["stage"].as_str().unwrap())
        });
        assert_eq!(
            sections.collect::<Vec<_>>().join("\n"),
            fthc(&["examples/apply.fth", types]).succeeds()
        );
        assert_eq!(document["stages"][1]["passes"], json!(["hide-normalize", "hide-extrude"]));
    }
}

#[test]
fn the_manual_lists_every_form_with_its_fields() {
    let manual = fs::read_to_string(format!("{ROOT}/docs/json.md")).unwrap();
    let mut forms = std::collections::BTreeSet::new();
    for (stage, text) in crate::formatting::samples().into_iter() {
        let mut names = Default::default();
        let parsed = crate::standard::parse(stage, &text, &mut names);
        for item in &parsed.items {
            let table = json!(NodeTable::of(&parsed.tree, &names, item.form));
            for node in list(&table["nodes"]).iter().chain([&table]) {
                let form = node["form"].as_str().unwrap();
                let row = manual.lines().find(|row| row.starts_with(&format!("| `{form}` |")));
                let row = row.unwrap_or_else(|| panic!("no row for {form}"));
                for field in node
                    .as_object()
                    .unwrap()
                    .keys()
                    .filter(|it| !["form", "nodes"].contains(&it.as_str()))
                {
                    assert!(row.contains(&format!("`{field}`")), "{field} is not in {row}");
                }
                assert!(
                    node["rule"].as_str().is_none_or(|rule| manual.contains(&format!("`{rule}`"))),
                    "{node}"
                );
                forms.insert(form.to_string());
            }
        }
    }
    assert!(forms.len() >= 40, "{forms:?}");
}

#[test]
fn a_deep_term_gives_a_shallow_document() {
    let text = nest(["", "f (", "x", ")"], 100_000);
    let output = fthc_on(text, &["--from=untyped", "--format=json"]).succeeds();
    assert!(output.len() < 250 * 100_000, "{}", output.len());
    // serde_json refuses a document more than 128 deep.
    let declaration = &read(&output)["stages"][0]["declarations"][0];
    let (mut node, mut depth) = (&declaration["term"], 0);
    while let Some(argument) = declaration["nodes"][node.as_u64().unwrap() as usize].get("argument")
    {
        assert!(argument.as_u64() < node.as_u64());
        (node, depth) = (argument, depth + 1);
    }
    assert_eq!(depth, 100_000);
}

#[test]
fn each_file_of_an_output_folder_is_a_document() {
    let folder = tempfile::tempdir().unwrap();
    fthc_in(&folder, &["-e", "1", "--emit=ft,fcc", "--format=json", "--out-dir=out"], "")
        .succeeds();
    let document = read(&fs::read_to_string(folder.path().join("out/main-fcc.json")).unwrap());
    assert_eq!(document["stages"][0]["stage"], "fcc");
}

#[test]
fn check_gives_one_document_for_all_its_files() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.fth"), "\u{FEFF}def a = 1\r\ndef b = λ𝑥. nope\r\ndef c = (1")
        .unwrap();
    let ran = fthc_in(&folder, &["check", "--format=json", "a.fth", "missing.fth"], "");
    assert_eq!((ran.exit, ran.output.as_str()), (Some(2), ""));
    let diagnostics = &read(&ran.errors)["diagnostics"];
    let causes: Vec<_> = list(diagnostics).iter().map(|it| &it["cause"]).collect();
    assert_eq!(causes, ["program", "program", "usage"]);
    let label = &diagnostics[0]["labels"][0];
    assert_eq!(label["file"], "a.fth");
    assert_eq!(label["start"], json!({"line": 2, "column": 13}));
    assert_eq!(label["end"], json!({"line": 2, "column": 17}));
    assert_eq!(diagnostics[1]["labels"][1]["start"], json!({"line": 3, "column": 9}));

    let ran = fthc(&["check", "--format=json", "examples/apply.fth"]);
    assert_eq!((ran.exit, &read(&ran.errors)["diagnostics"]), (Some(0), &json!([])));
}

#[test]
fn a_failure_prints_only_diagnostics() {
    for (arguments, exit, cause) in [
        (&["examples/apply.fth", "-e", "1 + true"][..], 1, "program"),
        (&["-e", "1", "--emit=nowhere"], 2, "usage"),
        (
            &["eval", "--from=untyped", "--trace", "--fuel=3", "-e", "(λx. x x) (λx. x x)"],
            3,
            "limit",
        ),
    ] {
        let ran = fthc(&[arguments, &["--format=json"]].concat());
        assert_eq!((ran.exit, ran.output.as_str()), (Some(exit), ""));
        assert_eq!(read(&ran.errors)["diagnostics"][0]["cause"], cause);
    }
    let errors = fthc(&["examples/apply.fth", "-e", "1 + true", "--format=json"]).errors;
    let label = &read(&errors)["diagnostics"][0]["labels"][0];
    assert_eq!(
        (&label["file"], &label["start"]),
        (&json!("<term>"), &json!({"line": 1, "column": 5}))
    );
}

#[test]
fn eval_gives_the_normal_form_and_the_trace() {
    let eval =
        |flag| read(&fthc(&["eval", "-e", "(λx. x - 3) 1", "--format=json", flag]).succeeds());
    let document = eval("--trace");
    assert_eq!(document["result"]["nodes"], json!([{"form": "integer", "value": -2}]));
    assert_eq!((&document["steps"], list(&document["trace"]).len()), (&json!(2), 2));
    assert_eq!(document["trace"][1]["text"], "⟦1 - 3⟧");
    let quiet = eval("--quiet");
    assert_eq!(
        [&quiet["result"], &quiet["trace"], &quiet["size"]],
        [&json!(null), &json!(null), &json!(1)]
    );
}
