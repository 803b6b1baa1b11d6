//! Woven papers, under each class and engine.

use crate::support::*;
use crate::tex::*;
use std::process::Command;

const CLASSES: [&str; 4] =
    ["{article}", "[sigplan,nonacm]{acmart}", "[acmsmall,nonacm]{acmart}", "{llncs}"];

/// Each paper, and a phrase that weaving gives it.
const SMALLEST: (&str, &str) = ("tests/latex/paper", "λw.w(∂1+1)");
const EXAMPLE: (&str, &str) = ("examples/paper", "λwx.δ(w,φ.x+(hideφin6))");

/// A document under another class. Beamer has frames that break, and no floats that move.
fn under(class: &str, document: &str) -> String {
    let document = format!("\\documentclass{class}\n{}", document.split_once('\n').unwrap().1);
    if class != "{beamer}" {
        return document;
    }
    let frame = "\\end{frame}\n\\begin{frame}[allowframebreaks]";
    let framed = document.replace("\\section", &format!("{frame}\\textbf"));
    let framed = framed.replace("\\begin{figure}", &format!("{frame}\\begin{{figure}}"));
    let framed = framed.replace("\\begin{document}", "\\begin{document}\\begin{frame}");
    framed.replace("\\end{document}", "\\end{frame}\\end{document}")
}

fn builds_under(classes: &[&str], name: &str, (source, phrase): (&str, &str)) {
    let folder = Folder::new(name).with(source);
    for class in classes {
        for engine in ENGINES {
            let text = folder.weave(engine, &under(class, &folder.read("paper.tex")));
            assert!(text.contains(phrase) && !text.contains("??"), "{engine} {class}: {text}");
        }
    }
}

#[test]
fn the_smallest_paper_builds_under_each_class_and_engine() {
    builds_under(&CLASSES, "woven-smallest", SMALLEST);
}

#[test]
fn the_example_builds_under_each_class_and_engine() {
    builds_under(&CLASSES, "woven-example", EXAMPLE);
}

#[test]
fn both_build_under_beamer_with_each_engine() {
    builds_under(&["{beamer}"], "woven-example-beamer", EXAMPLE);
    builds_under(&["{beamer}"], "woven-smallest-beamer", SMALLEST);
}

#[test]
fn the_slides_uncover_a_step_at_a_time() {
    let folder = Folder::new("woven-slides").with("examples/paper");
    for engine in ENGINES {
        folder.weave(engine, &folder.read("slides.tex"));
        assert_eq!(folder.copy("main.pdf").matches('\u{C}').count(), 7, "{engine}");
    }
}

#[test]
fn latexmk_weaves_the_example_and_again_when_a_program_changes() {
    let folder = Folder::new("woven-latexmk").with("examples/paper");
    let binaries = std::path::Path::new(env!("CARGO_BIN_EXE_fthc")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let latexmk = || run(Command::new("latexmk").env("PATH", &path).current_dir(&folder.0), "");
    std::fs::remove_file(folder.0.join("paper.fthc.tex")).unwrap();
    latexmk().succeeds();
    assert_clean(&folder.read("paper.log"));
    folder.write("cast.fth", "def cast : ∀a b. [a ▷ b] → a → b = λv x. δ(v, φ. x)");
    latexmk().succeeds();
    assert!(
        ["paper.pdf", "slides.pdf"].iter().all(|it| folder.text_of(it).contains("λvx.δ(v,φ.x)"))
    );
    folder.write("cast.fth", "def cast : Int = true");
    assert_ne!(latexmk().exit, Some(0));
}

/// Each of these quotations ends in a number of its own, from 101.
const PLACES: &str = r"
\section{A \fthcquote{\x. 101}}
\fthcquote{\x_1.
   % a comment
   102} and\footnote{\fthcquote{\φ. 103}} $\fthcquote[--from=ft-flat]{\# x. 104}$ \emph{\q{(\end. 105)}}
\begin{tabular}{ll}\fthcquote{\(x : [Int |> Int & True]). 106} & \fthcquote [ --eval ] {100 + 7}\end{tabular}
\begin{figure}[h]\caption{\fthcquote{case inl 1 of { inl x -> x | inr y -> 108 }}, \fthcrule{TermLam}}\end{figure}
\begin{itemize}\item[\q{109}] \begin{fthcprogram}
def a = case inl 1 of { inl x -> x % and

  | inr y -> 110 }
\end{fthcprogram}\end{itemize}
";

#[test]
fn tex_finds_a_quotation_wherever_it_stands() {
    let preamble = "\\documentclass{article}\n\\usepackage{hyperref,fthc}\\newcommand{\\q}[1]{\\fthcquote{#1}}";
    let article = document(preamble, &format!("\\tableofcontents\\listoffigures{PLACES}"));
    let frame = PLACES.replace(r"\section", r"\frametitle");
    let slides = document(
        &preamble.replace("article", "beamer"),
        &format!("\\begin{{frame}}{frame}\\end{{frame}}"),
    );
    let fragile = slides.replace(r"\begin{frame}", "\\begin{frame}[fragile]");
    let french = article.replace(
        "hyperref,fthc}",
        r"hyperref,fthc}\usepackage[T1]{fontenc}\usepackage[french]{babel}",
    );
    let documents = [article.replace('\n', "\r\n"), slides, fragile, french];
    for (engine, document) in
        ENGINES.iter().flat_map(|it| documents.iter().map(move |each| (it, each)))
    {
        let text = Folder::new("woven-places").weave(engine, document);
        assert!(
            (101..=110).all(|it| text.contains(&it.to_string())),
            "{engine} {document}: {text}"
        );
    }
}

#[test]
fn one_text_shows_what_it_means_at_each_place_and_in_the_contents() {
    let step = |value| {
        let program = format!(r"\begin{{fthcprogram}}[--quiet]def a = {value}\end{{fthcprogram}}");
        program + r"\section{(\fthcquote[--eval]{a})}"
    };
    let body = format!(r"\tableofcontents{}", [7, 8, 7].map(step).concat());
    let document = document(r"\documentclass{article}\usepackage{fthc}", &body);
    let text = Folder::new("woven-scopes").weave("pdflatex", &document);
    assert_eq!(text.matches(['7', '8']).collect::<String>(), "787787");
}

#[test]
fn a_paper_can_name_itself_for_a_job_of_another_name() {
    let folder = Folder::new("woven-job").with("examples/paper");
    let log = folder.compile("pdflatex", &folder.read("paper.tex"));
    assert!(log.contains("paper.fthc.tex") && !log.contains("fthc Warning"));
}

#[test]
fn what_is_not_woven_is_a_placeholder_and_a_warning() {
    let folder = Folder::new("unwoven").with("tests/latex/paper");
    let log = folder.compile("pdflatex", &folder.read("paper.tex"));
    assert_clean(&log);
    assert!(log.contains("fthc Warning: Not woven yet") && log.contains("There were unwoven"));
    assert_eq!(folder.text_of("main.pdf").matches("??").count(), 8);

    folder.weave("pdflatex", &folder.read("paper.tex"));
    folder.compile("pdflatex", &folder.read("paper.tex").replace("p. 1 + 1", "p. 2"));
    assert_eq!(folder.text_of("main.pdf").matches("??").count(), 1);
}
