//! `.calculus` files, and the programs of what they define.

use super::*;

const PROGRAM: &str = "type N = Int
def double : N → N = λ(x : N). x + x
def main = let p = (double 1, true) in λ(p : Bool). if p then 1 else 2
";

fn with_pcf() -> Editor {
    Editor::with(&[("pcf.calculus", &example("calculi/pcf.calculus"))])
}

#[test]
fn a_program_has_every_feature_by_its_definition() {
    let mut editor = with_pcf();
    assert_eq!(editor.check("a.pcf", PROGRAM), [""; 0]);
    assert_eq!(editor.hover("a.pcf", "x ‸+ x"), "x + x : Int\n\nIn scope:\nx : Int");
    assert_eq!(editor.hover("a.pcf", "(‸double 1"), "double : Int → Int");
    assert_eq!(editor.hover("a.pcf", "let ‸p"), "p : Int × Bool");
    assert_eq!(editor.hover("a.pcf", "λ(‸p"), "p : Bool");
    assert_eq!(editor.hover("a.pcf", "def ‸main"), "main : Bool → Int");
    assert!(editor.definition("a.pcf", "if ‸p").contains("λ(«p» : Bool)"));
    assert!(editor.definition("a.pcf", "(x : ‸N").contains("type «N»"));
    assert_eq!(editor.symbols("a.pcf"), ["N", "double", "main"]);
    assert_has(
        &editor.tokens("a.pcf"),
        &["N:type", "double:function", "x:variable", "if:keyword", "→:operator"],
    );
    assert_eq!(editor.translation("a.pcf", "x ‸+", "untyped"), "def double = λx. x + x\n");

    assert_eq!(editor.check("a.pcf", "def f = λ(x : Int). (x + 1, x 2)").len(), 1);
    assert_eq!(editor.hover("a.pcf", "x ‸+ 1"), "x + 1 : Int\n\nIn scope:\nx : Int");
    editor.write("a.pcf", "def fit=1\ndef g = \\(fir : Int). fi");
    assert_eq!(editor.completions("a.pcf", "). fi‸"), ["fi fir", "fi fit", "fi fix"]);
    assert_eq!(editor.formatted("a.pcf").unwrap(), "def fit = 1\ndef g = λ(fir : Int). fi\n");
    editor.write("a.pcf", r"def f : Int \t");
    assert_has(&editor.completions("a.pcf", r"\t‸"), &[r"\t →", r"\t ×"]);
    assert!(!editor.completions("a.pcf", r"\t‸").contains(&r"\t ▷".into()));
}

#[test]
fn a_program_follows_the_unsaved_text_of_its_definition() {
    let (mut editor, pcf) = (with_pcf(), example("calculi/pcf.calculus"));
    assert_eq!(editor.check("a.pcf", "-- calculus: pcf.calculus\ndef b : Bool = 1 < 2"), [""; 0]);
    assert_eq!(editor.check("pcf.calculus", &pcf), [""; 0]);
    editor.write("pcf.calculus", &pcf.replace("a < b : Bool", "a < b : Int"));
    assert_eq!(editor.settled("a.pcf"), ["1 < 2 ← expected `Bool`, found `Int`"]);
    let errors = editor.check("pcf.calculus", &pcf.replace("@binds x in b", "@bind x in b"));
    assert_eq!(errors, ["@bind ← `@bind` means nothing on this line"]);
    assert_eq!(
        editor.settled("a.pcf"),
        ["pcf.calculus ← in pcf.calculus: `@bind` means nothing on this line"]
    );
    editor.write("pcf.calculus", &pcf);
    assert_eq!(editor.settled("a.pcf"), [""; 0]);
}

#[test]
fn a_subterm_has_its_type_under_a_judgment_with_answer_types() {
    let mut editor = Editor::with(&[]);
    editor.check("a.blamesr", "def main = (λx. if x then 1 else shift k. k 2) true");
    assert_eq!(editor.hover("a.blamesr", "if ‸x"), "x : Bool\n\nIn scope:\nx : Bool");
}

#[test]
fn a_rule_completes_the_words_of_its_calculus() {
    let mut editor = with_pcf();
    editor.check(
        "pcf.calculus",
        &example("calculi/pcf.calculus").replace("a < b : Bool", "a < b : Boo"),
    );
    assert_has(&editor.completions("pcf.calculus", "a < b : Boo‸"), &["Boo Bool"]);
}

#[test]
fn a_definition_is_formatted() {
    let mut editor = Editor::with(&[]);
    editor.check("a.calculus", "calculus a\n\n\nsyntax e ::=\n\t| e + e' @left\n");
    assert_eq!(
        editor.formatted("a.calculus").unwrap(),
        "calculus a\n\nsyntax e ::=\n  | e + e'                      @left\n"
    );
}

#[test]
fn a_definition_can_be_given_on_the_command_line() {
    let flag = format!("--calculus={}/examples/calculi/pcf.calculus", crate::support::ROOT);
    let mut editor = Editor::start(&[], &[&flag], json!({}));
    assert_eq!(editor.check("a.pcf", PROGRAM), [""; 0]);
    assert_eq!(editor.check("b.fth", "def n = 1"), [""; 0]);
}

#[test]
fn a_definition_has_symbols_colours_and_links_while_it_is_half_typed() {
    let mut editor = with_pcf();
    let text = "calculus more extends pcf -- a comment\n\nsyntax a +=\n  | not a @left\n
judgment Γ ⊢ a : τ\n  Γ ⊢ b₁ : Bool\n  --- TermNot\n  Γ ⊢ not b₁ : \\sig\n\nsubset u of a ::= @ti";
    assert_eq!(editor.check("more.calculus", text).len(), 1);
    let symbols = [
        "calculus more extends pcf",
        "syntax a",
        "judgment Γ ⊢ a : τ",
        "TermNot",
        "subset u of a",
        "u",
    ];
    assert_eq!(editor.symbols("more.calculus"), symbols);
    let colours = [
        "extends:keyword",
        "-- a comment:comment",
        "@left:macro",
        "b₁:typeParameter",
        "TermNot:method",
        "not:function",
    ];
    assert_has(&editor.tokens("more.calculus"), &colours);
    assert_eq!(editor.definition("more.calculus", "⊢ ‸b₁"), "pcf.calculus: syntax a, «b», c ::=");
    assert_eq!(editor.definition("more.calculus", "⊢ ‸not"), "more.calculus:   | «not» a @left");
    assert!(
        editor.definition("more.calculus", "extends ‸pcf").starts_with("pcf.calculus: «»-- PCF")
    );
    assert_eq!(editor.hover("more.calculus", "judgment ‸Γ"), "environment Γ ::=\n  | x : τ");
    assert_eq!(editor.completions("more.calculus", "\\sig‸"), ["\\sig σ"]);
    assert_eq!(editor.completions("more.calculus", "@ti‸"), ["@ti @tighter", "@ti @title"]);

    editor.write("other.calculus", "calculus other extends stlc\nsubset u of a ::=\n  | x");
    let shipped = editor.ask_at("other.calculus", "definition", "of ‸a");
    let text =
        std::fs::read_to_string(&shipped["uri"].as_str().unwrap()["file://".len()..]).unwrap();
    assert!(text[..editor.offset(&text, &shipped["range"]["end"])].ends_with("\nsyntax a"));
}

#[test]
fn an_error_in_a_definition_keeps_its_place_after_a_decomposed_accent() {
    let mut editor = Editor::with(&[]);
    let errors =
        editor.check("a.calculus", "calculus a\r\nnames e\u{301}, o\u{308} {- 𝛼 -} @wrong\r\n");
    assert_eq!(errors, ["@wrong ← `@wrong` means nothing on this line"]);
}

#[test]
fn patterns_and_declarations_of_a_calculus_bind_their_names() {
    let calculus = "calculus boxes
names x, y
names C @capital
syntax a, b ::=
  | open p = a in b @right @binds p in b
  > x
  | C
syntax p ::=
  | x
  | <p, p'> @declares p, p'
syntax d ::=
  | tags C C' @declares C, C'
judgment ⊢ d ok
  --- Tags
  ⊢ d ok
program
  term a
  declarations ⊢ d ok
pass copy : boxes → copy
";
    let mut editor = Editor::with(&[
        ("boxes.calculus", calculus),
        ("copy.calculus", "calculus copy extends boxes"),
    ]);
    let text = "tags A B\ndef f = open <x, <y, z>> = B in open x = x in y";
    assert_eq!(editor.check("a.boxes", text), [""; 0]);
    assert!(editor.definition("a.boxes", "= ‸x in").contains("<«x», <y"));
    assert!(editor.definition("a.boxes", "in ‸y").contains("<«y», z"));
    assert_eq!(editor.definition("a.boxes", "= ‸B"), "a.boxes: tags A «B»");
    assert_eq!(editor.symbols("a.boxes"), ["A", "B", "f"]);
    assert_eq!(editor.translation("a.boxes", "‸tags", "copy"), "tags A B\n");
}
