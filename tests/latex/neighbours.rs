//! `fthc.sty` beside other packages, and in the headings of other classes.

use crate::released::fragments;
use crate::support::*;
use crate::tex::*;
use crate::transcript::releases;

/// Every kind of figure compiles after each preamble, and says what it says after a plain one.
fn unaffected_by(name: &str, preambles: &[&str]) {
    let folder = Folder::new(name);
    let fragments = fragments(&releases()[0]);
    let fragments = fragments.lines().filter(|line| !line.starts_with(r"\typeout"));
    folder.write("figures.tex", &fragments.collect::<Vec<_>>().join("\n"));
    let text = |preamble: &str| {
        let preamble = format!(r"\documentclass{{article}}\usepackage{{lmodern}}{preamble}");
        let log = folder.compile("pdflatex", &document(&preamble, r"\input{figures}"));
        assert!(faults(&log).is_empty(), "{preamble}: {:?}", faults(&log));
        folder.text_of("main.pdf")
    };
    let plain = text(r"\usepackage{fthc}");
    preambles.iter().for_each(|preamble| assert!(text(preamble) == plain, "{preamble}"));
}

#[test]
fn short_verbatim_characters_may_be_made_before_or_after_the_package() {
    let preambles = [
        r"\usepackage{fthc,listings}\lstMakeShortInline|\lstMakeShortInline@\lstMakeShortInline!",
        r"\usepackage{fthc,shortvrb}\MakeShortVerb{\|}",
        r#"\usepackage{shortvrb}\MakeShortVerb{\|}\MakeShortVerb{\"}\usepackage{fthc}"#,
        r"\usepackage{fthc,fancyvrb,underscore}\DefineShortVerb{\|}",
    ];
    unaffected_by("verbatim", &preambles);
}

#[test]
fn the_shorthands_of_babel_leave_figures_alone() {
    let preambles = [
        r"\usepackage[french]{babel}\usepackage{fthc}",
        r"\usepackage{fthc}\usetikzlibrary{babel}\usepackage[spanish]{babel}",
        r"\usepackage[czech]{babel}\usepackage{fthc}",
        r"\usepackage[turkish]{babel}\usepackage{fthc}",
    ];
    unaffected_by("babel", &preambles);
}

#[test]
fn the_preamble_may_use_a_dependency_or_load_it_with_options() {
    let preambles = [
        r"\usepackage{fthc}\usetikzlibrary{calc}",
        r"\usepackage{fthc}\graphicspath{{a/}}\mprset{sep=2em}\definecolor{a}{gray}{0}\tikzset{a/.style=a}",
        r"\usepackage{fthc,fvextra}\usepackage[dvipsnames]{xcolor}\usepackage[draft]{graphicx}",
    ];
    unaffected_by("dependencies", &preambles);
}

#[test]
fn a_short_verbatim_character_still_works_after_a_figure() {
    let folder = Folder::new("still-verbatim");
    let figure = fthc(&["figure", "reductions", "-e", "1 + 2"]).succeeds();
    let preamble =
        r"\documentclass{article}\usepackage{shortvrb}\MakeShortVerb{\|}\usepackage{fthc}";
    assert_clean(&folder.compile("pdflatex", &document(preamble, &(figure + r"|\raw|"))));
    assert!(folder.text_of("main.pdf").ends_with(r"\raw"));
}

/// The titles of the bookmarks, which hyperref writes in UTF-16 with octal escapes.
fn bookmarks(outline: &str) -> Vec<String> {
    let titles =
        outline.lines().filter_map(|line| line.split_once(r"{\376\377")?.1.split_once("}{"));
    let decoded = titles.map(|(mut rest, _)| {
        let mut bytes = Vec::new();
        while let Some(&first) = rest.as_bytes().first() {
            let is_escape = first == b'\\';
            bytes.push(if is_escape { u8::from_str_radix(&rest[1..4], 8).unwrap() } else { first });
            rest = &rest[if is_escape { 4 } else { 1 }..];
        }
        let units: Vec<_> = bytes.chunks(2).map(|it| u16::from_be_bytes([it[0], it[1]])).collect();
        String::from_utf16(&units).unwrap()
    });
    decoded.collect()
}

#[test]
fn a_quotation_stands_in_a_title_a_heading_and_a_bookmark() {
    // Two names differ only in case, and these classes put headings in capitals.
    let program = "def id : ∀(a ▷ Int). a → a = λx. x\ndef ID = λαβ. αβ\ndef café_x' = λy1. y1\n\
                   def main = id 1";
    let heading = r"\fthctype{fth}{id}, \fthcterm{fcc-flat}{ID}, \fthcterm{fth}{café_x'}, \fthcmath{\fthcVar{z}}";
    let spelled = "∀(a ▷ Int). a → a, λαβ. αβ, λy1. y1, z";
    let classes = [
        ("pdflatex", "[acmsmall,nonacm]{acmart}", "section"),
        ("pdflatex", "{amsart}", "section"),
        ("pdflatex", "{book}", "chapter"),
        ("xelatex", "{book}", "chapter"),
        ("lualatex", "{book}", "chapter"),
    ];
    for (engine, class, unit) in classes {
        let folder = Folder::new("headings");
        folder.write("macros.tex", &fthc_on(program, &["--macros"]).succeeds());
        let document = format!(
            r"\documentclass{class}\usepackage{{fthc,hyperref}}\input{{macros}}\begin{{document}}
              \title{{On \fthcterm{{fth}}{{main}}}}\author{{A}}\maketitle\tableofcontents
              \{unit}{{{heading}}} One\newpage Two\end{{document}}"
        );
        folder.compile(engine, &document);
        let log = folder.compile(engine, &document);
        assert_clean(&log);
        assert!(!log.contains("Token not allowed"), "{class}");
        let text = folder.text_of("main.pdf");
        assert!(text.contains("id1"), "{class}: {text}");
        assert!(text.matches(&spelled.replace(' ', "")).count() >= 2, "{class}: {text}");
        let bookmarks = bookmarks(&folder.read("main.out"));
        assert!(bookmarks.iter().any(|it| it.ends_with(spelled)), "{class}: {bookmarks:?}");
    }
}

#[test]
fn an_authors_own_mathematics_works_in_a_formula_and_the_macros_outside_one() {
    let body = r"\fthcmath{\left\fthcOpenAngle\frac{a}{b}\right\fthcCloseAngle x^\fthcStar
        y_\fthcVar{a}\fthcVar{a}_\mathrm{b}\fthcVar{b}'\longleftarrow\hat{\hat{x}}\fthcVar{\aleph}\bm\alpha}
        $a\fthcCoerces b_\fthcVar{c}^\fthcStar\left\fthcOpenBracket\fthcProject{1}\right.$";
    let preamble = r"\documentclass{article}\usepackage{amsmath,bm,fthc}";
    assert_clean(&Folder::new("by-hand").compile("pdflatex", &document(preamble, body)));
}
