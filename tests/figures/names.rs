//! Nothing from a source or from a file's name becomes a TeX command.

use super::scripts::program_naming;
use crate::support::*;
use kit::latex::STYLE;

/// What a name may be spelled with, besides the package's own macros.
const PLAIN_TEX: &str = "begin end vbox allowbreak prime downarrow mathcal ell imath jmath \
    alpha beta gamma delta varepsilon epsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi \
    varpi rho varrho sigma varsigma tau upsilon varphi phi chi psi omega \
    Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega \
    grave acute hat tilde bar breve dot ddot mathring check vec c H d r u v j ss ae AE oe OE o O l L i node draw";

#[track_caller]
fn assert_harmless(tex: &str) {
    assert!(tex.is_ascii() && !tex.contains(['$', '#', '&']) && !tex.contains("^^"), "{tex:.2000}");
    let mut symbols = tex.split('\\').skip(1).filter_map(|rest| rest.chars().next());
    assert!(symbols.all(|it| it.is_ascii_alphabetic() || "`'^~=.\"".contains(it)));
    assert_eq!(tex.matches('{').count(), tex.matches('}').count());
    assert!(tex.lines().all(|line| !line.trim_end_matches('%').contains('%')));
    let words =
        tex.split('\\').skip(1).filter_map(|it| it.split(|c: char| !c.is_alphabetic()).next());
    // What has no letters is an accent.
    for word in words.filter(|word| !word.is_empty()).collect::<std::collections::BTreeSet<_>>() {
        let is_own = word.starts_with("fthc") && STYLE.contains(&format!("{{\\{word}}}"));
        assert!(is_own || PLAIN_TEX.split(' ').any(|known| known == word), "\\{word}");
    }
}

#[test]
fn every_letter_of_every_script_is_harmless() {
    // Past the alphabets, one character in 37 is enough.
    let characters = ('\0'..'\u{3000}').chain(('\u{3000}'..=char::MAX).step_by(37));
    let program = program_naming(characters);
    assert!(program.lines().count() > 10_000);
    let ran = fthc_on(program, &["--from=untyped", "--format=latex"]);
    assert!(ran.errors.contains("more about names"), "{}", ran.errors);
    assert_harmless(&ran.succeeds());
}

#[test]
fn names_and_the_name_of_their_file_are_harmless_in_every_figure() {
    let folder = tempfile::tempdir().unwrap();
    let name = if cfg!(windows) { "a}$%#&^^5c.fth" } else { "a}\\input{x}$%#&^^5c\n.fth" };
    std::fs::copy(format!("{ROOT}/golden/latex/names.fth"), folder.path().join(name)).unwrap();
    for figure in ["--format=latex", "figure derivation", "figure trace", "figure reductions"] {
        let words: Vec<&str> = figure.split(' ').chain([name]).collect();
        let ran = fthc_in(&folder, &words, "");
        assert!(
            ran.errors.contains("`переменная`, so it is written like `peremennaia`"),
            "{ran:?}"
        );
        assert_harmless(&ran.succeeds());
    }
}

#[test]
fn two_names_never_look_alike() {
    let ran = fthc(&["-e", "λx1 x₁ x_1. x₁", "--from=untyped", "--format=latex"]);
    assert_eq!(ran.errors.matches("would look like another name").count(), 2);
    let tex = ran.succeeds();
    assert_eq!([tex.matches("^{(2)}").count(), tex.matches("^{(3)}").count()], [2, 1]);
}

#[test]
fn a_long_name_makes_no_line_too_long_for_tex() {
    let term = format!("λ{0}. {0}", "é_".repeat(100_000));
    for form in ["--format=latex", "--standalone"] {
        let tex = fthc_on(&term, &["--from=untyped", form]).succeeds();
        assert!(tex.len() > 1_000_000 && tex.lines().all(|line| line.len() < 10_000));
    }
}
