//! Under every engine and set of fonts nothing vanishes, and a copied program is the same program.

use crate::released::fragments;
use crate::support::*;
use crate::tex::*;
use crate::transcript::releases;
use fcc::surface::Symbol;

/// Programs with their stages. Between them they have every symbol and every sort of name.
const PROGRAMS: [(&str, &str); 2] =
    [("fth", include_str!("copied.fth")), ("fcc-flat", include_str!("copied.fccb"))];

fn printed(program: &str, stage: &str, options: &[&str]) -> String {
    fthc_on(program, &[&["--from", stage, "--emit", stage], options].concat()).succeeds()
}

/// What stands between two words of a text.
fn between<'a>(text: &'a str, start: &str, end: &str) -> &'a str {
    text.split_once(start).and_then(|(_, rest)| rest.split_once(end)).expect(text).0
}

fn check(name: &str, engine: &str, preamble: &str) {
    let (folder, mut body) = (Folder::new(name), String::new());
    let page = |number, figure: String| match preamble.contains("beamer") {
        true => {
            format!("\\begin{{frame}}[shrink]\\tiny START{number}\n{figure}END\\end{{frame}}\n")
        }
        false => format!("\\clearpage\\noindent\\small START{number}\n{figure}END\n"),
    };
    for (number, (stage, program)) in PROGRAMS.repeat(2).into_iter().enumerate() {
        let edition = format!("--edition={}", number / PROGRAMS.len() + 1);
        body += &page(number, printed(program, stage, &["--format=latex", "--width=64", &edition]));
    }
    // Where the text does not matter, only that each glyph exists.
    let letters = crate::scripts::program_naming(('\0'..'\u{250}').chain('\u{370}'..'\u{400}'));
    let rest = [
        fragments(&releases()[0]),
        fthc(&["figure", "rules", "--edition=2", "--datatypes"]).succeeds(),
        printed(&letters, "untyped", &["--format=latex"]),
    ];
    for (number, figures) in rest.iter().enumerate() {
        folder.write(&format!("{number}.tex"), figures);
        body += &match preamble.contains("beamer") {
            true => {
                format!(r"\begin{{frame}}[allowframebreaks]\tiny\input{{{number}}}\end{{frame}}")
            }
            false => format!(r"\clearpage\input{{{number}}}"),
        };
    }
    let preamble = format!(r"{preamble}\usepackage{{fthc}}\title{{T}}\def\shortauthors{{}}");
    let log = folder.compile(engine, &document(&preamble, &body));
    let faults = lines_with(&log, &["! ", "Missing character"]);
    assert!(faults.is_empty(), "{engine} {preamble}\n{}", faults.join("\n"));

    let text = folder.copy("main.pdf");
    for (number, (stage, program)) in PROGRAMS.repeat(2).into_iter().enumerate() {
        let copied = between(&text, &format!("START{number}"), "END");
        assert_eq!(
            printed(copied, stage, &[]),
            printed(program, stage, &[]),
            "{engine} {preamble}"
        );
    }
    assert!(text.contains('∖'), "{engine} {preamble}");
}

fn article(packages: &str) -> String {
    format!(r"\documentclass{{article}}{packages}")
}

#[test]
fn the_programs_have_every_symbol() {
    let text: String = PROGRAMS.map(|(stage, program)| printed(program, stage, &[])).concat();
    let annotations = [Symbol::With, Symbol::By, Symbol::BigLambda, Symbol::Semicolon];
    let unprinted = [Symbol::MapsTo, Symbol::Empty, Symbol::Import];
    for symbol in
        Symbol::ALL.iter().filter(|it| !annotations.contains(it) && !unprinted.contains(it))
    {
        assert!(text.contains(symbol.unicode()), "{symbol:?}");
    }
}

#[test]
fn article_under_each_engine() {
    ENGINES.iter().for_each(|engine| check("fonts-article", engine, r"\documentclass{article}"));
}

#[test]
fn acmart_under_each_engine() {
    ENGINES.iter().for_each(|engine| {
        check("fonts-acmart", engine, r"\documentclass[acmsmall,nonacm]{acmart}")
    });
}

#[test]
fn llncs_under_each_engine() {
    ENGINES.iter().for_each(|engine| check("fonts-llncs", engine, r"\documentclass{llncs}"));
}

#[test]
fn beamer_under_each_engine() {
    ENGINES.iter().for_each(|engine| check("fonts-beamer", engine, r"\documentclass{beamer}"));
}

#[test]
fn font_packages_under_pdflatex() {
    let packages = "mathptmx mathpazo newtxtext,newtxmath stix2 eulervm mathabx mathastext";
    for package in packages.split(' ') {
        check("fonts-type1", "pdflatex", &article(&format!(r"\usepackage{{{package}}}")));
    }
}

#[test]
fn opentype_fonts() {
    // Fira lacks symbols, Euler italic letters, and XCharter accents.
    let fira = r"\usepackage{unicode-math}\setmainfont{XCharter-Roman.otf}[ItalicFont=XCharter-Italic.otf]
        \setmathfont{FiraMath-Regular.otf}";
    let setups =
        [r"\usepackage{fontspec}", r"\usepackage{unicode-math}", r"\usepackage{euler-math}", fira];
    for setup in setups {
        for engine in ["xelatex", "lualatex"] {
            check("fonts-opentype", engine, &article(setup));
        }
    }
}

#[test]
fn every_annotation_and_proof_is_copied() {
    let (folder, mut body) = (Folder::new("copied-proofs"), String::new());
    let examples = [("proofs.fth", "fth"), ("recursive.fth", "fth"), ("incoherent.fcc", "fcc")];
    let full = |file: &str, stage: &str, format: &str| {
        fthc(&[&format!("examples/{file}"), "--emit", stage, "--types=full", format]).succeeds()
    };
    for (file, stage) in examples {
        body += &format!("\\clearpage START{file}\n{}END", full(file, stage, "--format=latex"));
    }
    let preamble =
        r"\documentclass[acmsmall,nonacm]{acmart}\usepackage{fthc}\title{T}\def\shortauthors{}";
    assert_clean(&folder.compile("pdflatex", &document(preamble, &body)));
    let text = folder.copy("main.pdf");
    for (file, stage) in examples {
        let copied = between(&text, &format!("START{file}"), "END");
        assert_eq!(printed(copied, stage, &["--types=full"]), full(file, stage, "--format=text"));
    }
}

#[test]
fn names_that_look_alike_or_have_stand_ins_are_still_apart_when_copied() {
    let folder = Folder::new("copied-names");
    let term = "λx1 x₁ x_1 A Α zh ж ин. (x1 x₁ x_1, (A Α, zh ж ин))";
    let document = fthc_on(term, &["--from=untyped", "--standalone"]).succeeds();
    assert_clean(&folder.compile("pdflatex", &document));
    let renamed = "λx1 x1·2 x1·3 A A·2 zh zh· in·. (x1 x1·2 x1·3, (A A·2, zh zh· in·))\n";
    assert_eq!(printed(&folder.copy("main.pdf"), "untyped", &[]), renamed);
}

#[test]
fn the_triangles_come_from_a_font_that_names_them_rightly() {
    let folder = Folder::new("triangles");
    // As a viewer that ignores what the PDF says of its text.
    let preamble = r"\documentclass{article}\usepackage{newtxmath,fthc}\def\pdfliteral#1#{\csname@gobble\endcsname}";
    let body = r"\fthcmath{\fthcCoerces~\fthcCoercedFrom}";
    assert_clean(&folder.compile("pdflatex", &document(preamble, body)));
    assert!(["▷◁", "⊳⊲", "▹◃"].contains(&&*folder.text_of("main.pdf")));
}
