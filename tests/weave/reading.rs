//! TeX as people write it.

use super::*;

const WRONG: &str = r"\fthcquote{1 + true}";

#[test]
fn an_error_is_at_its_line_and_column() {
    for (text, place) in [
        (r"A sum \fthcquote{1 + true}.", "paper.tex:2:22"),
        ("é, \\fthcquote{1 % two\n  + true}", "paper.tex:3:5"),
        ("\r\n\r\n\\fthcquote{1 +\r\n true}\r\n", "paper.tex:5:2"),
        (r"\fthcquote[--type]{Int -> Nope}", "paper.tex:2:27"),
        (r"\fthcquote[--given 'assume x : Nope']{x}", "paper.tex:2:32"),
        (r"\fthcfigure{trace -e '1 + true'}", "paper.tex:2:27"),
        (r"\fthcrule{TermHid}", "paper.tex:2:11"),
        ("\\begin{fthcprogram}\ndef a = 1\ndef b = a a\n\\end{fthcprogram}", "paper.tex:4:9"),
        (r"  \fthcquote[--no-such]{1}", "paper.tex:2:3"),
    ] {
        let scratch = paper(text);
        scratch.fthc("weave --check paper.tex").fails(1, place);
        scratch.fthc("weave paper.tex").fails(1, place);
        assert!(!scratch.has("paper.fthc.tex"), "{text}");
    }
}

#[test]
fn every_error_is_reported_and_a_wrong_program_only_once() {
    let program = "\\begin{fthcprogram}def a : Int = true\\end{fthcprogram}";
    let errors = weave(format!("{program}\n\\fthcquote{{a}}\n{WRONG}\n\\fthcrule{{No}}")).errors;
    assert_eq!(errors.matches("error: ").count(), 3, "{errors}");
}

#[test]
fn what_tex_does_not_obey_is_skipped_and_what_follows_is_not() {
    for skipped in [
        "% @\n",
        r"\verb|@|",
        r"\verb*+%@+",
        r"\lstinline[language=TeX]{@}",
        r"\mintinline{tex}|@|",
        r"\url{a%20b}",
        r"100\% \\",
        "\\begin{verbatim}\n@ %\n\\end{verbatim}",
        "\\begin{lstlisting}[a=b]\n@\n\\end{lstlisting}",
        "\\begin{comment}\n@\n\\end{comment}",
        "\\lstnewenvironment{code}{}{}\\begin{code}@\\end{code}",
        r"\MakeShortVerb{\|}|@|",
        r"\iffalse @\fi",
        r"\iffalse \ifx\a\b @\else @\fi $\iff$ @\fi",
        r"\iftrue \else @\fi",
        r"\newif\ifdraft\let\ifold\iffalse",
        r"\newif\ifdraft\draftfalse\ifdraft @\fi",
        r"\string\fthcquote",
    ] {
        let text = skipped.replace('@', WRONG) + r" \fthcquote{7}";
        assert_eq!(Vec::from_iter(answers(&text).iter().map(|it| gist(it))), ["7"], "{text}");
    }
    assert!(answers(format!("\\end{{document}}\n{WRONG}")).is_empty());
    assert!(answers(format!("\\endinput\n{WRONG}")).is_empty());
}

#[test]
fn a_quotation_is_checked_wherever_tex_may_reach_it() {
    for place in [
        r"\section[@]{A}",
        r"\caption{a\footnote{@}}",
        r"\begin{tabular}{l}a & @\\\end{tabular}",
        r"\begin{frame}[fragile]{@}\end{frame}",
        r"\iffalse\else @\fi",
        r"\ifunknown\else @\fi",
        r"\newif\ifdraft\drafttrue\ifdraft @\fi",
        r"\newif\ifdraft\newcommand{\on}{\drafttrue}\on\ifdraft @\fi",
        r"\newif\ifdraft\ifx\a\b\drafttrue\fi\ifdraft @\fi",
        r"\newif\ifdraft\drafttrue{\draftfalse}\ifdraft @\fi",
        r"\newcommand{\bad}{@}",
        r"\newcommand{\q}[1]{\fthcquote{#1}}\q{1 + true}",
        r"\let\q\fthcquote\q{1 + true}",
        r"\verb|%| @",
    ] {
        weave(place.replace('@', WRONG)).fails(1, "paper.tex:2:");
    }
}

#[test]
fn a_macro_that_cannot_be_followed_is_an_error() {
    weave(r"\newcommand{\twice}[1]{\fthcquote{#1 + #1}}").fails(1, "cannot expand this macro");
}

#[test]
fn a_symbol_in_tex_is_no_variable() {
    weave(r"\fthcquote{\lambda x. x}").fails(1, "paper.tex:2:12");
    weave(r"\fthcquote[--type]{Int \to Int}").fails(1, r"`\to` is TeX");
    weave(r"\fthcquote{\to. \total x. to}").succeeds();
}

#[test]
fn only_prose_may_be_in_another_encoding() {
    assert_eq!(answers(b"R\xE9my \\fthcquote{1} \xE0"), answers(r"\fthcquote{1}"));
    assert_eq!(answers(b"R\xE9my \\fthcquote{\xCE\xBBx. x}"), answers(r"\fthcquote{λx. x}"));
    weave(b"R\xE9my \\fthcquote{1 + true}").fails(1, "paper.tex:2:21");
    weave(b"\\fthcquote{caf\xE9}").fails(1, "not UTF-8");
}

#[test]
fn line_ends_and_a_byte_order_mark_change_nothing() {
    let text =
        "\\begin{fthcprogram}\ndef a =\n  1 % one\n\\end{fthcprogram}\n\\fthcquote{a\n+ 1}\n";
    let woven = |text: String| {
        let scratch = Scratch::with(&[("paper.tex", &text)]);
        scratch.fthc("weave paper.tex").succeeds();
        scratch.read("paper.fthc.tex")
    };
    for saved in [text.replace('\n', "\r\n"), text.replace('\n', "\r"), format!("\u{FEFF}{text}")] {
        assert_eq!(woven(saved), woven(text.into()));
    }
}

#[test]
fn included_files_are_read_in_order_and_errors_name_them() {
    let scratch =
        paper("\\input{parts/one}\\include{parts/two.tex}\\input parts/three \\fthcquote{c}");
    let program = |text| format!("\\begin{{fthcprogram}}def {text}\\end{{fthcprogram}}");
    scratch.write("parts/one.tex", program("a = 1"));
    scratch.write("parts/two.tex", program("b = a"));
    scratch.write("parts/three.tex", program("c = b"));
    assert_eq!(answers_in(&scratch).len(), 4);
    fthc_in(scratch.path("parts"), &["weave", "--check", "../paper"], "").succeeds();
    scratch.write("parts/two.tex", format!("\n{}", program("b = c")));
    scratch.fthc("weave paper.tex").fails(1, "parts/two.tex:2:28");
}

#[test]
fn a_file_that_includes_itself_is_an_error_that_shows_the_cycle() {
    let scratch = paper(r"\input{one}");
    scratch.write("one.tex", r"\input{./paper}");
    scratch.fthc("weave paper.tex").fails(1, "paper.tex → one.tex → ./paper.tex");
}

#[test]
fn a_missing_file_is_a_warning_if_tex_may_have_it_and_else_an_error() {
    let ran = weave(r"\input{glyphtounicode}");
    assert!(ran.exit == Some(0) && ran.errors.contains("not woven"), "{ran:?}");
    weave(r"\fthcsource{nothing.fth}").fails(1, "paper.tex:2:1");
}

#[test]
fn what_is_left_open_is_an_error() {
    for text in [
        r"\fthcquote{1",
        r"\fthcquote[--eval{1}",
        r"\fthcquote 1",
        r"\iffalse",
        r"\begin{verbatim}",
        r"\begin{fthcprogram}",
        r"\fthcfigure{trace -e '1}",
    ] {
        weave(text).fails(1, "paper.tex:2:");
    }
}

#[test]
fn a_paper_past_a_limit_is_refused() {
    let scratch = paper(r"\input{0}");
    for level in 0..70 {
        scratch.write(&format!("{level}.tex"), format!("\\input{{{}}}", level + 1));
    }
    scratch.fthc("weave paper.tex").fails(3, "more than 64 deep");
    for level in 0..20 {
        scratch.write(&format!("{level}.tex"), format!("\\input{{{}}}", level + 1).repeat(2));
    }
    scratch.write("20.tex", "");
    scratch.fthc("weave paper.tex").fails(3, "more than 10000 files");
    weave(r"\fthcrule{}".repeat(100_001)).fails(3, "more than 100000 times");
    let errors = weave(WRONG.repeat(500)).fails(1, "the rest is not checked");
    assert_eq!(errors.matches("error: ").count(), 101);
}

#[test]
fn no_text_makes_it_crash() {
    let pieces = [
        r"\fthcquote",
        r"\fthcfigure",
        r"\fthcrule",
        r"\fthcsource",
        r"\begin{fthcprogram}",
        r"\end{fthcprogram}",
        r"\end",
        r"\verb",
        r"\iffalse",
        r"\else",
        r"\fi",
        r"\let",
        r"\def",
        r"\newcommand",
        r"\newif",
        r"\ifa",
        r"\atrue",
        r"\q",
        r"\input",
        "{",
        "}",
        "{1}",
        "[",
        "]",
        "[--type]",
        "%",
        "\n",
        "\\",
        "'",
        "λ",
        "#1",
        " ",
        "rules",
        "def a = 1",
        "--elide",
        "cast",
    ];
    let (scratch, registry, mut random) =
        (paper(""), registry::standard(), fastrand::Rng::with_seed(14));
    let path = scratch.path("paper.tex");
    for _ in 0..2000 {
        let text: String = (0..random.usize(1..14)).flat_map(|_| random.choice(pieces)).collect();
        scratch.write("paper.tex", &text);
        let (exit, _, errors) = fthc::run_with(&registry, &["weave", path.to_str().unwrap()], b"");
        assert!(exit <= 1, "{text}\n{errors}");
    }
}
