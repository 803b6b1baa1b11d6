//! The ASCII and the LaTeX that the usual symbols have without being told.

use kit::notation::{SPELLINGS, Sign};

/// Where the kit's table does not do: brackets that no editor should complete, LaTeX that needs no
/// package, and symbols that are written in ASCII.
const OTHERS: &[Sign] = &[
    Sign::new("⟨", "<"),
    Sign::new("⟩", ">"),
    Sign::new("⊸", "-*").with_latex(r"\mathbin{-\mkern-6mu\circ}"),
    Sign::new("≔", ":=").with_latex(r"\mathrel{:=}"),
    Sign::plain(":=").with_latex(r"\mathrel{:=}"),
    Sign::plain("<:").with_latex(r"\mathrel{<:}"),
    Sign::plain("::").with_latex(r"\mathrel{::}"),
    Sign::plain("->").with_latex(r"\fthcArrow"),
    Sign::plain("|-").with_latex(r"\fthcTurnstile"),
    Sign::plain("=>").with_latex(r"\Rightarrow"),
    Sign::plain("\\").with_latex(r"\fthcLambda"),
    Sign::plain("/\\").with_latex(r"\fthcBigLambda"),
    Sign::plain("~>").with_latex(r"\fthcReduces"),
];

pub fn usual_sign(text: &'static str) -> Sign {
    let symbols = if text.is_ascii() { &[] } else { SPELLINGS };
    let listed = || symbols.iter().find(|it| it.symbol == text)?.sign();
    let other = OTHERS.iter().find(|it| it.unicode == text).copied();
    other.or_else(listed).unwrap_or(Sign::plain(text))
}
