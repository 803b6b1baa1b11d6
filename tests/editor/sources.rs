//! Programs of the stages that are written in Rust.

use super::*;

const HIDING: &str = "def inside : ∀a. [a ▷ Int] → a → (Int → Int) → Int =
  λw x g. δ(w, φ. x + (hide φ in g 2))
def twice = λf y. f (f y)
";

#[test]
fn a_diagnostic_has_its_place_its_notes_and_its_related_places() {
    let mut editor = Editor::with(&[]);
    assert_eq!(editor.check("a.fth", HIDING), [""; 0]);
    let [error] = &editor.write("a.fth", &HIDING.replace("g 2", "g x"))[..] else { panic!() };
    assert_eq!(editor.quote("a.fth", &error["range"]), "x");
    let message = "cannot prove `a ▷ Int`\nthis has type `a`, but `Int` is expected\nno hypothesis is in scope";
    assert_eq!((&error["message"], &error["severity"]), (&json!(message), &json!(1)));
    let related = &error["relatedInformation"][0];
    assert_eq!(related["message"], "it would follow from `φ`, which is hidden here");
    assert_eq!(
        editor.show(&related["location"]),
        "a.fth:   λw x g. δ(w, φ. x + (hide «φ» in g x))"
    );
    assert_eq!(editor.check("a.fth", HIDING), [""; 0]);
}

#[test]
fn imports_are_read_from_their_buffers_while_those_are_open() {
    let mut editor =
        Editor::with(&[("lib/one.fth", "import \"two.fth\""), ("lib/two.fth", "def n = 1")]);
    assert_eq!(editor.check("a.fth", "import \"lib/one.fth\"\ndef m = n + 1"), [""; 0]);
    assert_eq!(editor.definition("a.fth", "‸n + 1"), "lib/two.fth: def «n» = 1");
    assert_eq!(editor.definition("a.fth", "lib/‸one"), "lib/one.fth: «»import \"two.fth\"");

    editor.write("lib/two.fth", "def n = true");
    assert_eq!(editor.settled("a.fth"), ["n ← cannot prove `Bool ▷ Int`"]);
    editor.write("lib/two.fth", "def n : Int = k\ndef o = k");
    assert_eq!(editor.settled("a.fth"), ["one.fth ← in two.fth: unbound variable `k`"]);
    editor.client.notify(
        "textDocument/didClose",
        json!({"textDocument": {"uri": editor.uri("lib/two.fth")}}),
    );
    assert_eq!(editor.settled("a.fth"), [""; 0]);

    editor.folder.write("lib/two.fth", "");
    editor.client.notify("workspace/didChangeWatchedFiles", json!({"changes": []}));
    assert_eq!(editor.settled("a.fth"), ["n ← unbound variable `n`"]);

    let missing = editor.check("a.fth", "import \"new é.fth\"\ndef m = n");
    assert!(missing[0].starts_with("\"new é.fth\" ← cannot read"), "{missing:?}");
    editor.write("new é.fth", "def n = 2");
    assert_eq!(editor.settled("a.fth"), [""; 0]);
}

#[test]
fn hover_gives_types_and_the_hypotheses_that_are_in_scope_or_hidden() {
    let mut editor = Editor::with(&[]);
    editor.write("a.fth", HIDING);
    for (around, expected) in [
        ("def ‸inside", "inside : ∀a. [a ▷ Int] → a → (Int → Int) → Int"),
        ("λ‸w x", "w : [a ▷ Int]"),
        ("‸x + (", "x : a\n\nExpected here:\nInt\n\nIn scope:\nφ : a ▷ Int"),
        ("x ‸+ (", "x + (hide φ in g 2) : Int\n\nIn scope:\nφ : a ▷ Int"),
        ("w, ‸φ.", "φ : a ▷ Int"),
        ("in ‸g 2", "g : Int → Int\n\nHidden:\nφ : a ▷ Int"),
        ("def ‸twice", "twice : ∀a. (a → a) → a → a"),
        ("λ‸f y", "f : a → a"),
        ("(f ‸y)", "y : a"),
    ] {
        assert_eq!(editor.hover("a.fth", around), expected, "{around}");
    }
    editor.write("a.fth", &HIDING.replace("g 2", "g x"));
    assert_eq!(
        editor.hover("a.fth", "in g ‸x"),
        "x : a\n\nExpected here:\nInt\n\nHidden:\nφ : a ▷ Int"
    );
    editor.write("b.fsub", "def f = Λ(a <: Int). λ(x : a). x + 1 -- note");
    assert_eq!(
        editor.hover("b.fsub", "‸x + 1"),
        "x : a\n\nExpected here:\nInt\n\nIn scope:\nthe kind of a : a ▷ Int"
    );
    assert_eq!(editor.hover("b.fsub", "n‸ote"), "");
}

#[test]
fn a_branch_has_the_equations_of_its_constructor() {
    let markdown = json!({"textDocument": {"hover": {"contentFormat": ["markdown"]}}});
    let mut editor = Editor::start(&[], &[], markdown);
    editor.write("a.fth", &example("datatypes/hiding.fth"));
    assert_eq!(
        editor.hover("a.fth", "x + ‸6"),
        "```\n6 : Int\n```\n\nIn scope:\n```\nφ : a ≡ Int\n```"
    );
    assert_eq!(editor.hover("a.fth", "{ ‸RInt →"), "```\nRInt : Rep Int\n```");
    assert_eq!(
        editor.hover("a.fth", "∀a. ‸Rep"),
        "```\ntype Rep a =\n  | RInt : Rep Int\n  | RBool : Rep Bool\n```"
    );
    assert_eq!(editor.symbols("a.fth"), ["Rep", "RInt", "RBool", "blocked", "released", "main"]);
}

#[test]
fn a_name_leads_to_its_binder() {
    let mut editor = Editor::with(&[]);
    let text = "type Box b = | Wrap : b → Box b
lemma same : Int ▷ Int
def x = 1
def f : ∀a. a → Box a → a =
  λ(x : a) y. case y of { Wrap z → let x = z in x }
def g = (x, (⋄ by same), fst (1, 2))
def h = Λ(p q : ⋆ × ⋆). λ(v : q). v";
    assert_eq!(editor.check("a.fth", text), [""; 0]);
    for (around, expected) in [
        ("in ‸x }", "let «x» = z"),
        ("= ‸z in", "Wrap «z» →"),
        ("{ ‸Wrap", "| «Wrap» :"),
        ("→ Box ‸b", "type Box «b» ="),
        ("(x : ‸a)", "∀«a». a"),
        ("→ ‸Box a", "type «Box» b"),
        ("(‸x, (", "def «x» = 1"),
        ("by ‸same", "lemma «same»"),
        ("v : ‸q", "Λ(p «q» :"),
        ("). v‸", "λ(«v» :"),
    ] {
        let found = editor.definition("a.fth", around);
        assert!(found.contains(expected), "{around}: {found}");
    }
    assert_eq!(editor.definition("a.fth", "‸fst"), "");
}

#[test]
fn words_are_coloured_even_in_a_declaration_that_does_not_parse() {
    let mut editor = Editor::with(&[]);
    editor.write(
        "a.fth",
        "{- a\nb -} type T = | C : T\ndef f : ∀a. [a ▷ Int] → T = λw. δ(w, φ. C)\ndef g = f (1 +",
    );
    let tokens = editor.tokens("a.fth").join(" ");
    for part in [
        "{- a:comment b -}:comment type:keyword T:type =:operator |:operator C:enumMember",
        "f:function ::operator ∀:operator a:typeParameter",
        "Int:type",
        "w:variable ,:operator φ:property .:operator C:enumMember",
        "g:function =:operator f:function (:operator 1:number +:operator",
    ] {
        assert!(tokens.contains(part), "no {part} in {tokens}");
    }
}

#[test]
fn completion_offers_what_is_in_scope_and_symbols_by_their_spellings() {
    let mut editor = Editor::with(&[]);
    editor.write("a.fth", "def value = 1\ndef f = λvalid. (λvalet. 1) val\ndef valley = 2");
    assert_eq!(editor.completions("a.fth", "1) val‸"), ["val valid", "val value"]);
    editor.write("a.fth", "def value = 1\ndef f = λvalid. (val");
    assert_eq!(editor.completions("a.fth", "(val‸"), ["val valid", "val value"]);
    for (typed, first) in [
        (r"[a \rhd", Some(r"\rhd ▷")),
        (r"[a\rh", Some(r"\rh ▷")),
        ("[a |>", Some("|> ▷")),
        ("(a)->", Some("-> →")),
        ("/\\", Some("/\\ Λ")),
        ("forall", Some("forall ∀")),
        (r"δ(w, \varphi", Some(r"\varphi φ")),
        (r"x\_1", Some(r"\_1 ₁")),
        (r"\llbracket", None),
        ("-- valu", None),
    ] {
        editor.write("a.fth", &format!("def value = 1\ndef f : {typed}"));
        let found = editor.completions("a.fth", &format!("f : {typed}‸"));
        assert_eq!(found.first().map(|it| &**it), first, "{typed}");
    }
}

#[test]
fn formatting_is_that_of_the_command_and_keeps_the_line_ends() {
    let mut editor = Editor::with(&[]);
    editor.write("a.fth", "-- one\r\ndef  f =\\x.x\r\ndef g = 1\r\ndef h=(g)");
    assert_eq!(
        editor.formatted("a.fth").unwrap(),
        "-- one\r\ndef f = λx. x\r\ndef g = 1\r\ndef h = g\r\n"
    );
    editor.write("a.fth", "def  f = (");
    assert_eq!(editor.formatted("a.fth"), None);
    let mut editor = Editor::start(&[], &["--ascii", "--stdio"], json!({}));
    editor.write("a.fth", "def f = λx.x");
    assert_eq!(editor.formatted("a.fth").unwrap(), "def f = \\x. x\n");
}

#[test]
fn a_declaration_is_shown_at_a_later_stage_as_the_command_prints_it() {
    let mut editor = Editor::with(&[("a.fth", HIDING)]);
    let expected = editor.folder.fthc("a.fth --def=inside --emit=fcc").succeeds();
    editor.write("a.fth", &format!("{HIDING}def wrong = 1 1\ndef last = 2"));
    assert_eq!(editor.translation("a.fth", "‸hide", "fcc"), expected);
    assert_eq!(
        editor.client.wait(|it| it["method"] == "window/showMessage")["params"]["message"],
        expected.trim_end()
    );
    assert!(
        editor
            .translation("a.fth", "‸last", "ft")
            .starts_with("this cannot be shown at ft: line 4: cannot use")
    );

    let mut editor = Editor::start(
        &[],
        &["--types=none"],
        json!({"window": {"showDocument": {"support": true}}}),
    );
    editor.write("b.fth", "δ(⋄, φ. 1)");
    editor.translation("b.fth", "‸1", "fcc");
    let shown = editor.client.wait(|it| it["method"] == "window/showDocument");
    let path = shown["params"]["uri"].as_str().unwrap().strip_prefix("file://").unwrap();
    assert_eq!(std::fs::read_to_string(path).unwrap(), "(λk. k ♦) (∂ 1)\n");
    drop(editor);
    assert!(!std::path::Path::new(path).exists());
}

#[test]
fn a_buffer_with_no_file_goes_by_its_language() {
    let (mut client, _) = Client::start(&[], json!({}));
    client.open("untitled:one", "fcc", "⋄");
    assert!(client.diagnostics("untitled:one", 0)[0]["message"].as_str().unwrap().contains("fcc"));
    client.open("untitled:two", "fthc", "δ(⋄, φ. 1)");
    assert!(client.diagnostics("untitled:two", 0).is_empty());
}
