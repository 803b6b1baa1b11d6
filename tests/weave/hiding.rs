//! Names that a paper declares twice, and macros that would take a use out of weave's sight.

use super::*;

const FIRST: &str =
    "\\begin{fthcprogram}\ntype T = Int def n : T = 1 def m : T = n def k = 5\n\\end{fthcprogram}";
const SECOND: &str = "\\begin{fthcprogram}\ntype T = Bool def n : T = true\n\\end{fthcprogram}";

#[test]
fn the_latest_declaration_keeps_its_name() {
    let uses = [
        (r"\fthcquote[--type-of]{(n, k)}", "T Product Int"),
        (r"\fthcfigure{program --emit fth}", "TypeDeclaration T Equals Bool"),
        (
            r"\begin{fthcprogram}[--emit=fcc] type T = Unit def u : T = () \end{fthcprogram}",
            "u Colon T Equals",
        ),
    ];
    for (text, expected) in uses {
        let scratch = paper(format!("{FIRST}{SECOND}{text}"));
        assert_eq!(scratch.fthc("weave paper.tex").errors, "", "{text}");
        let shown = gist(answers_in(&scratch).last().unwrap());
        let has_namesake = ["T 1", "n 1", "Def m"].iter().any(|it| shown.contains(it));
        assert!(shown.contains(expected) && !has_namesake, "{text}: {shown}");
    }
}

#[test]
fn what_shows_a_hidden_declaration_is_warned_of() {
    let warning = "a declaration that a later one hides";
    for text in [r"\fthcquote[--type-of]{(m, n)}", r"\fthcfigure{program --def m --def n}"] {
        weave(format!("{FIRST}{SECOND}{text}")).fails(0, warning);
    }
    assert_eq!(weave(format!(r"{FIRST}{SECOND}\fthcquote{{(m, n)}}")).errors, "");
    let next = "\\begin{fthcprogram}\ndef n = n + 1\n\\end{fthcprogram}";
    assert_eq!(last(&format!(r"{FIRST}{next}\fthcquote[--eval --no-check]{{n}}")), "2");
}

#[test]
fn an_answer_about_such_a_name_holds_only_in_its_own_scope() {
    let scratch = paper(format!(r"{FIRST}\fthcquote[--eval]{{n}}\fthcquote[--eval]{{k}}{SECOND}"));
    scratch.fthc("weave paper.tex").succeeds();
    let woven = scratch.read("paper.fthc.tex");
    let local = Vec::from_iter(woven.lines().filter(|line| line.contains("/2}")));
    assert!(local.len() == 1 && gist(local[0]).ends_with(" 1"), "{woven}");
}

#[test]
fn a_slip_is_not_the_type_error_that_was_meant() {
    weave(r"\fthcquote[--ill-typed]{tru + 1}").fails(1, "unbound variable `tru`");
    weave(r"\fthcquote[--ill-typed=unbound]{tru + 1}").succeeds();
    for word in ["true", "Int", "let"] {
        weave(format!(r"\fthcquote[--rename x={word}]{{\x. x}}")).fails(1, "is reserved");
    }
}

#[test]
fn what_weave_cannot_follow_is_an_error() {
    weave(r"\newenvironment{code}{\begin{fthcprogram}}{\end{fthcprogram}}")
        .fails(1, "into a macro");
    weave(r"\newenvironment{code}{\fthcprogram}{\endfthcprogram}").fails(1, "into a macro");
    let [checked, unchecked] = [
        r"\newcommand{\q}[1]{\fthcquote{#1}}",
        r"\renewcommand{\q}[1]{\fthcquote[--no-check]{#1}}",
    ];
    weave(format!(r"{checked}{{{unchecked}}}")).fails(1, "where this definition ends");
    weave(format!(r"{checked}\begin{{center}}{unchecked}\end{{center}}"))
        .fails(1, "definition ends");
    weave(format!(r"{checked}\begin{{center}}{FIRST}\end{{center}}{unchecked}\q{{y}}")).succeeds();
    weave(r"\NewDocumentCommand{\q}{m}{\fthcquote{#1}}\q{true + 1}").fails(1, "cannot prove");
    weave(r"\input{\folder/part}").fails(0, "has a macro in it");
}
