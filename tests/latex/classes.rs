//! The whole catalogue, in one document for each class and engine.

use crate::catalogue::{Catalogue, Figure};
use crate::tex::*;

/// Starts the line of the log that says how many characters a line of the document holds.
const LINE: &str = "Characters in a line: ";

/// Returns the log, which has no faults.
fn typeset(name: &str, engine: &str, preamble: &str, catalogue: Catalogue) -> String {
    let folder = Folder::new(name);
    // The columns of acmart start at the title.
    let mut document = format!(
        "{preamble}\\title{{Figures}}\\author{{fthc}}\n\\begin{{document}}\\maketitle\n\
         \\typeout{{{LINE}\\the\\numexpr\\linewidth/\\dimexpr.43em\\relax}}\n"
    );
    for (number, Figure { command, tex }) in catalogue.figures.iter().enumerate() {
        folder.write(&format!("{number}.tex"), tex);
        let figure =
            format!("\\typeout{{^^J{MARKER}\\detokenize{{{command}}}}}\\input{{{number}}}");
        document += &match preamble.contains("beamer") {
            true => format!("\\begin{{frame}}[allowframebreaks]\n{figure}\n\\end{{frame}}\n"),
            false => format!("{figure}\\bigskip\n"),
        };
    }
    // acmart balances the columns of its last page, and overfills them if they hold tall boxes.
    let log = folder.compile(engine, &(document + "\\clearpage The end.\\end{document}\n"));
    assert_clean(&log);
    log
}

/// The figures that the package had to shrink or break again. A graph has no narrower layout, and
/// names that look alike get their superscripts after the lines are broken. Erased proofs are mostly
/// brackets, which other fonts have wider than the one that fthc measures by. What `@latex` gives a
/// cast is measured by a guess, and one trace is little else.
fn refitted(log: &str) -> Vec<String> {
    let mut warnings = lines_with(log, &["Package fthc Warning: A figure is wider"]);
    let may_not_fit = [
        "figure reductions",
        "figure pipeline",
        "names.fth",
        "equality.trellys",
        "figure trace examples/hdt/member.hdt",
    ];
    warnings.retain(|warning| !may_not_fit.iter().any(|figure| warning.contains(figure)));
    warnings
}

/// At the width that the manual gives for a class, everything fits as fthc laid it out.
fn fits(name: &str, engine: &str, class: &str, width: usize) {
    let preamble = format!("\\documentclass{class}\\usepackage{{fthc}}");
    let mut catalogue = Catalogue::new(width, 1);
    if class == "{beamer}" {
        // beamer sets a frame in one box before it breaks it, and no box is over 16,384 pt high.
        // Only the longer programs with datatypes come near that. Every other class sets them.
        let is_too_high =
            |it: &Figure| it.command.contains("datatypes/") && it.tex.lines().count() > 600;
        catalogue.figures.retain(|figure| !is_too_high(figure));
    }
    let log = typeset(name, engine, &preamble, catalogue);
    let room: usize = log.lines().find_map(|line| line.strip_prefix(LINE)?.parse().ok()).unwrap();
    assert!((width..width + 4).contains(&room), "a line holds {room} characters");
    let refitted = refitted(&log);
    assert!(refitted.is_empty(), "{}", refitted.join("\n"));
}

#[test]
fn article_with_pdflatex() {
    fits("article-pdflatex", "pdflatex", "{article}", 80);
}

#[test]
fn article_with_xelatex() {
    fits("article-xelatex", "xelatex", "{article}", 80);
}

#[test]
fn article_with_lualatex() {
    fits("article-lualatex", "lualatex", "{article}", 80);
}

#[test]
fn acmart_in_one_column() {
    fits("acmsmall", "pdflatex", "[acmsmall,nonacm]{acmart}", 90);
}

#[test]
fn acmart_in_two_columns() {
    fits("sigplan", "pdflatex", "[sigplan,nonacm]{acmart}", 55);
}

#[test]
fn llncs() {
    fits("llncs", "pdflatex", "{llncs}", 80);
}

#[test]
fn beamer() {
    fits("beamer", "pdflatex", "{beamer}", 64);
}

#[test]
fn figures_that_are_too_wide_are_made_to_fit_in_either_notation() {
    let preamble = r"\documentclass[sigplan,nonacm]{acmart}\usepackage[paper]{fthc}";
    assert!(
        !refitted(&typeset("too-wide", "pdflatex", preamble, Catalogue::new(80, 1))).is_empty()
    );
}

/// A woven paper has a narrower layout to fall back on, so a figure need only be made to fit.
#[test]
fn the_second_edition_in_two_columns() {
    let preamble = r"\documentclass[sigplan,nonacm]{acmart}\usepackage{fthc}";
    typeset("second-edition", "pdflatex", preamble, Catalogue::new(55, 2));
}
