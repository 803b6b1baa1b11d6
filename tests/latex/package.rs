//! `fthc.sty` as an author uses it, and whole documents.

use crate::support::*;
use crate::tex::*;

/// The log and the words of an article that may quote a small program.
fn quoting(name: &str, preamble: &str, body: &str) -> (String, Folder) {
    let folder = Folder::new(name);
    let program = "def swap : Int × Bool → Bool × Int = λp. let q = p in (π₂ q, π₁ q)\n\
                   def first = λx y. x";
    folder.write("macros.tex", &fthc_on(program, &["--macros"]).succeeds());
    let document = format!(
        "\\documentclass{{article}}{preamble}\\input{{macros}}\\pagestyle{{empty}}\
         \\begin{{document}}{body}\\end{{document}}"
    );
    (folder.compile("pdflatex", &document), folder)
}

#[test]
fn a_quotation_stands_in_text_in_math_and_in_a_caption() {
    let first = r"\fthcterm{fcc}{first}";
    let body = format!(r"{first} ${first}$ \begin{{figure}}[h]\caption{{{first}}}\end{{figure}}");
    let (log, folder) = quoting("quotation", r"\usepackage{fthc}", &body);
    assert_clean(&log);
    assert_eq!(folder.text_of("main.pdf").matches("λxy.x").count(), 3);
}

#[test]
fn an_unknown_name_is_an_error_that_says_so() {
    let (log, _) = quoting("unknown", r"\usepackage{fthc}", r"\fthctype{fcc}{no_such}");
    assert!(faults(&log)[0].contains("Unknown name: no type `no_such' at stage `fcc'"), "{log}");
}

#[test]
fn one_option_gives_the_notation_of_the_paper() {
    let body = r"\fthcterm{fth}{first}; \fthctype{fth}{swap}";
    let (log, folder) = quoting("notation", r"\usepackage[paper]{fthc}", body);
    assert_clean(&log);
    assert_eq!(folder.text_of("main.pdf"), "λ(x)λ(y)x;Int∗Bool→Bool∗Int");
}

#[test]
fn an_author_can_restyle_a_construct() {
    let preamble = r"\usepackage{fthc}\renewcommand{\fthcLambda}{\fthcKeyword{fun}~}
        \renewcommand{\fthcDot}{~\rightarrow}\renewcommand{\fthcVar}[1]{[#1]}";
    let (log, folder) = quoting("restyled", preamble, r"\fthcterm{fth}{first}");
    assert_clean(&log);
    assert_eq!(folder.text_of("main.pdf"), "fun[x][y]→[x]");
}

#[test]
fn a_standalone_document_needs_no_package() {
    let folder = Folder::new("standalone");
    std::fs::remove_file(folder.0.join("fthc.sty")).unwrap();
    let commands: [&[&str]; 3] =
        [&["golden/latex/names.fth"], &["figure", "rules"], &["figure", "pipeline"]];
    for command in commands {
        let document = fthc(&[command, &["--standalone"]].concat()).succeeds();
        ENGINES.iter().for_each(|engine| assert_clean(&folder.compile(engine, &document)));
    }
}

#[test]
fn every_latin_and_greek_letter_and_every_accent_compiles() {
    let characters = ('\0'..'\u{460}').chain('\u{1D00}'..'\u{2150}');
    let program = crate::scripts::program_naming(characters);
    let document = fthc_on(program, &["--from=untyped", "--standalone"]).succeeds();
    let folder = Folder::new("letters");
    ENGINES.iter().for_each(|engine| assert_clean(&folder.compile(engine, &document)));
}

#[test]
fn a_name_longer_than_a_line_overfills_no_figure() {
    let (folder, term) = (Folder::new("long"), format!("(λ{0}. {0}) 1", "name".repeat(100)));
    for figure in ["--emit=fth", "figure derivation", "figure trace", "figure reductions"] {
        let words: Vec<&str> = figure.split(' ').chain(["--standalone"]).collect();
        assert_clean(&folder.compile("pdflatex", &fthc_on(&term, &words).succeeds()));
    }
}
