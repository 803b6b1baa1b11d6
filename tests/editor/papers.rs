//! What a `.tex` file quotes.

use super::*;

const PAPER: &str = r"\documentclass{article}
\newcommand{\q}[1]{\fthcquote{#1}}
\fthcsource{cast.fth}
\begin{document}
Rémy's 𝛼: \q{cast <> 1 + 2} has a type like \fthcquote[--type]{Int -> Int}.
\begin{fthcprogram}
def add : ∀a. [a ▷ Int] → a → Int = λw x. δ(w, φ. x + (hide φ in 2 * 3))
\end{fthcprogram}
\fthcquote[--ill-typed]{true + 1} \input{parts/one}
\end{document}
";

fn with_cast() -> Editor {
    let cast = example("paper/cast.fth");
    Editor::with(&[("cast.fth", &cast), ("paper.tex", PAPER), ("parts/one.tex", r"\q{add}")])
}

#[test]
fn quotations_are_checked_as_weave_checks_them() {
    let mut editor = with_cast();
    assert_eq!(editor.check("paper.tex", PAPER), [""; 0]);
    assert_eq!(
        editor.check("paper.tex", &PAPER.replace("1 + 2", "1 + no")),
        ["no ← unbound variable `no`"]
    );
    let errors = editor
        .check("paper.tex", &PAPER.replace("\\input", "\\fthcfigure{trace --def lost} \\input"));
    assert!(errors[0].starts_with("\\fthcfigure{trace --def lost} ← "), "{errors:?}");
    editor.write("paper.tex", PAPER);
    editor.write("cast.fth", "def cats = 1");
    assert_eq!(editor.settled("paper.tex"), ["cast ← unbound variable `cast`"]);
    assert!(!editor.folder.has("paper.fthc.tex"));
    assert_eq!(editor.check("plain.tex", r"\documentclass{article} \input{lost} {"), [""; 0]);
}

#[test]
fn a_part_is_read_in_the_scope_of_its_paper_and_has_only_its_own_errors() {
    let mut editor = with_cast();
    editor.write("paper.tex", &PAPER.replace("1 + 2", "1 + no"));
    assert_eq!(editor.check("parts/one.tex", r"\q{add} \q{sub}"), ["sub ← unbound variable `sub`"]);
    assert!(editor.definition("parts/one.tex", "‸add").starts_with("paper.tex: def «add»"));
    assert_eq!(editor.settled("paper.tex"), ["no ← unbound variable `no`"]);

    editor.folder.write(
        "main/whole.tex",
        "\\documentclass{article}\\fthcsource{../cast.fth}\\input{../far}",
    );
    assert_eq!(editor.check("far.tex", "% !TEX root = main/whole.tex\n\\fthcquote{cast}"), [""; 0]);
    assert!(editor.definition("far.tex", "‸cast").starts_with("cast.fth: def"));
}

#[test]
fn quotations_and_programs_have_the_features_of_sources_and_prose_has_none() {
    let mut editor = with_cast();
    editor.write("paper.tex", PAPER);
    assert_eq!(editor.hover("paper.tex", "{‸cast <>"), "cast : ∀a b. [a ▷ b] → a → b");
    assert_eq!(editor.hover("paper.tex", "2 ‸* 3"), "2 * 3 : Int\n\nHidden:\nφ : a ▷ Int");
    assert_eq!(editor.hover("paper.tex", "has a ‸type"), "");
    assert!(editor.definition("paper.tex", "{‸cast <>").starts_with("cast.fth: def «cast»"));
    assert_eq!(editor.symbols("paper.tex"), ["add"]);
    let tokens = editor.tokens("paper.tex").join(" ");
    let start = "cast:function <>:operator 1:number +:operator 2:number Int:type ->:operator Int:type def:keyword";
    assert!(tokens.starts_with(start), "{tokens}");
    assert_eq!(
        editor.translation("paper.tex", "2 ‸* 3", "untyped").split(" =").next(),
        Some("def add")
    );
    assert_eq!(editor.formatted("paper.tex"), None);

    editor.write("paper.tex", &PAPER.replace("\\input", r"\q{ad} \q{(1 : Int \to} \to \input"));
    assert_eq!(editor.completions("paper.tex", "{ad‸}")[0], "ad add");
    assert_eq!(editor.completions("paper.tex", r"Int \to‸")[0], r"\to →");
    assert_eq!(editor.completions("paper.tex", r"} \to‸"), [""; 0]);
}
