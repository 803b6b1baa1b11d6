//! The second edition on the page.

use crate::support::*;
use crate::tex::*;

const ARTICLE: &str = r"\documentclass{article}\usepackage{fthc}";
const SIGPLAN: &str =
    r"\documentclass[sigplan,nonacm,balance=false]{acmart}\usepackage{fthc}\title{T}\author{A}";
const CAST: &str = r"\begin{fthcprogram}[--quiet]def cast : ∀a b. [a ▷ b] → a → b = λw x. δ(w, φ. x)\end{fthcprogram}";

#[test]
fn each_judgment_fits_a_float() {
    let (registry, mut body) = (registry::standard(), String::from(r"\maketitle"));
    for stage in ["fth", "fcc-flat", "fiota", "cml"].map(|it| registry.stage(it).unwrap()) {
        for judgment in registry.calculus(stage).closed_presentation().unwrap().judgments {
            let figure =
                format!("\\fthcfigure{{rules --stage {stage} --only '{}'}}", judgment.title);
            body +=
                &format!("\\begin{{figure}}[p]{figure}\\caption{{C}}\\end{{figure}}\\clearpage\n");
        }
    }
    for preamble in
        [SIGPLAN, r"\documentclass{llncs}\usepackage{fthc}\title{T}\author{A}\institute{}"]
    {
        Folder::new("floats").weave("pdflatex", &document(preamble, &body));
    }
}

#[test]
fn a_figure_takes_the_width_that_it_gets() {
    let figure = r"\fthcfigure{derivation --def cast --stage fcc --no-notes}";
    let trees = |preamble: &str, body: &str| {
        let text =
            Folder::new("widths").weave("pdflatex", &document(preamble, &format!("{CAST}{body}")));
        1 + ["𝒟1:", "𝒟2:", "𝒟3:"].iter().filter(|&it| text.contains(it)).count()
    };
    let column = trees(SIGPLAN, &format!(r"\maketitle{figure}"));
    let page = trees(SIGPLAN, &format!(r"\maketitle\begin{{figure*}}{figure}\end{{figure*}}Text"));
    assert!(page < column && column <= 3, "{page} across the page, {column} in a column");
    trees(ARTICLE, &format!(r"\noindent\begin{{minipage}}{{18em}}{figure}\end{{minipage}}"));
}

#[test]
fn a_fragment_can_be_centred_scaled_and_put_in_a_cell() {
    let figure = r"\fthcfigure{rules --only TermWit --no-notes --no-headings}";
    let body = r"\begin{center}@\end{center}\scalebox{.7}{@}\resizebox{3cm}{!}{@}\[@\]
        \begin{tabular}{ccp{4cm}}@&@&@\end{tabular}\par\sbox0{@}\ifdim\wd0<6em narrow\fi";
    let text =
        Folder::new("cells").weave("pdflatex", &document(ARTICLE, &body.replace('@', figure)));
    assert!(text.matches("[P]").count() == 7 && text.contains("narrow"), "{text}");
}

#[test]
fn a_construct_and_one_meaning_of_a_symbol_can_be_restyled() {
    let style = r"\renewcommand{\fthcDeltaForm}[3]{\fthcKeyword{open}~#1~\fthcKeyword{as}~#2~\fthcIn~#3}
        \renewcommand{\fthcSum}{\oplus}\renewcommand{\fthcHypothesis}[1]{[#1]}";
    let body = r"\fthcquote{\w (s : Int + Int). delta(w, p. 1 + 2)}\par
        \fthcfigure{rules --only RedAssume --no-notes --no-headings}
        \fthcfigure{trace -e 'delta(<>, p. 1 + 2)' --no-check}";
    let text = Folder::new("restyled-whole")
        .weave("pdflatex", &document(&format!("{ARTICLE}{style}"), body));
    for phrase in ["Int⊕Int).openwas[p]in1+2", "open⋄as[φ]inb", "open⋄as[p]in1+2"] {
        assert!(text.contains(phrase), "{phrase}: {text}");
    }
}

#[test]
fn a_woven_program_is_copied_as_it_was_written() {
    let folder = Folder::new("copied-sugar").with("examples/datatypes");
    for file in ["evaluator.fth", "list.fth", "hiding.fth"] {
        let written = folder.read(file);
        let body = format!("\\begin{{fthcprogram}}\n{written}\\end{{fthcprogram}}");
        let checked = |text: String| fthc_on(text, &["--emit=fth"]).succeeds();
        for engine in ENGINES {
            folder.weave(engine, &document(ARTICLE, &body));
            assert_eq!(checked(folder.copy("main.pdf")), checked(written.clone()), "{engine}");
        }
    }
}
