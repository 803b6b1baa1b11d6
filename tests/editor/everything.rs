//! Every stage and every example, whole and half typed.

use super::*;
use crate::support::ROOT;

#[test]
fn every_stage_has_colours_symbols_and_links() {
    let (registry, mut editor) = (registry::standard(), Editor::with(&[]));
    for stage in registry.stages() {
        assert!(registry.calculus(stage).assistant().is_some(), "{stage}");
        let name = format!("a.{}", stage.extension);
        let index = if stage.name == "indexed" { "^0" } else { "" };
        editor.write(&name, &format!("-- c\ndef one = x{index}\ndef two = one{index}"));
        assert_has(&editor.tokens(&name), &["-- c:comment", "def:keyword", "one:function"]);
        assert_eq!(editor.symbols(&name), ["one", "two"], "{stage}");
        assert_eq!(editor.definition(&name, "= ‸one"), format!("{name}: def «one» = x{index}"));
    }
}

/// A failure of the server's own, such as a panic, would be an error in place of a result.
#[test]
fn every_example_checks_and_every_question_has_an_answer_while_it_is_typed() {
    let files =
        walkdir::WalkDir::new(format!("{ROOT}/examples")).sort_by_file_name().into_iter().flatten();
    let names = files
        .filter(|it| it.path().is_file())
        .map(|it| it.path().to_str().unwrap()[ROOT.len() + 10..].to_string());
    let (names, mut editor) = (Vec::from_iter(names), Editor::with(&[]));
    names.iter().for_each(|name| editor.folder.write(name, example(name)));
    let (mut random, mut count, mut hovers) = (fastrand::Rng::with_seed(1), 0, 0);
    for name in names.iter().filter(|it| !it.starts_with("paper/") || it.ends_with("/paper.tex")) {
        let whole = example(name);
        assert_eq!(editor.check(name, &whole), [""; 0], "{name}");
        assert!(!editor.tokens(name).is_empty(), "{name}");
        let edges = Vec::from_iter(whole.char_indices().map(|it| it.0));
        for round in 0..6 {
            let start = random.usize(..edges.len());
            let gap = [0, 0, 1, 5, 40, edges.len()][round];
            let (before, after) =
                (&whole[..edges[start]], edges.get(start + gap).map_or("", |&it| &whole[it..]));
            let errors = editor.check(name, &format!("{before}{after}"));
            assert!(!errors.concat().contains("internal error"), "{name}: {errors:?}");
            let around = format!("{before}‸");
            hovers += usize::from(!editor.hover(name, &around).is_empty());
            editor.ask_at(name, "definition", &around);
            editor.ask_at(name, "codeAction", &around);
            editor.completions(name, &around);
            (_, _, _) = (editor.tokens(name), editor.symbols(name), editor.formatted(name));
        }
        editor
            .client
            .notify("textDocument/didClose", json!({"textDocument": {"uri": editor.uri(name)}}));
        count += 1;
    }
    assert!(count > 30 && hovers > count, "{count} examples, {hovers} hovers");
}
