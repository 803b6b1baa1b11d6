//! The ASCII and the LaTeX that the usual symbols have without being told.

use kit::notation::Sign;

/// Each symbol, its ASCII, and its LaTeX unless the kit has that.
#[rustfmt::skip]
const USUAL: &[(&str, &str, &str)] = &[
    ("λ", "\\", ""), ("Λ", "/\\", ""), ("→", "->", ""), ("×", "*", ""), ("⋆", "*", ""),
    ("∀", "forall", ""), ("∃", "exists", ""), ("Π", "Pi", ""), ("μ", "mu", ""), ("δ", "delta", ""),
    ("π₁", "fst", ""), ("π₂", "snd", ""), ("⊤", "Top", ""), ("⊥", "Bot", ""), ("⋄", "<>", ""),
    ("◇", "<>", ""), ("∂", "delay", ""), ("♦", "!", ""), ("♭", "#", ""), ("▷", "|>", ""),
    ("◁", "<|", ""), ("≡", "==", ""), ("∧", "&", ""), ("⊢", "|-", ""), ("⟨", "<", ""),
    ("⟩", ">", ""), ("⟦", "[[", ""), ("⟧", "]]", ""), ("↪", "~>", ""), ("∅", "empty", ""),
    ("…", "...", ""), ("□", "hole", ""), ("∈", "in", ""), ("∉", "notin", ""), ("≠", "!=", ""), ("≤", "<=", ""),
    ("↦", "|->", ""), ("⇒", "=>", ""), ("⇝", "==>", ""), ("←", "<-", ""), ("·", "@", ""),
    ("⌊", "|_", ""), ("⌋", "_|", ""), ("⊕", "(+)", ""), ("↓", "check", ""), ("∘", "@@", ""),
    ("≥", ">=", r"\geq"), ("⟼", "|->", r"\longmapsto"), ("⟶", "->>", r"\longrightarrow"),
    ("⇐", "<=", r"\Leftarrow"), ("⇓", "evals", r"\Downarrow"), ("↑", "infer", r"\uparrow"),
    ("⇑", "raise", r"\Uparrow"), ("∨", "||", r"\vee"), ("¬", "~", r"\neg"), ("∼", "~", r"\sim"),
    ("≈", "~~", r"\approx"), ("∥", "||", r"\parallel"), ("⊑", "[=", r"\sqsubseteq"),
    ("⊔", "lub", r"\sqcup"), ("⊓", "glb", r"\sqcap"), ("⊗", "(*)", r"\otimes"),
    ("⊸", "-*", r"\mathbin{-\mkern-6mu\circ}"), ("⊣", "-|", r"\dashv"), ("⊨", "|=", r"\models"),
    ("≔", ":=", r"\mathrel{:=}"), ("Σ", "Sigma", r"\Sigma"), ("ν", "nu", r"\nu"),
    ("≺", "-<", r"\prec"), ("≻", ">-", r"\succ"), ("⪯", "=<", r"\preceq"), ("⪰", ">==", r"\succeq"),
    ("⊒", ":>=", r"\sqsupseteq"), ("⊆", "<:=", r"\subseteq"), ("∪", "\\/", r"\cup"), ("∋", "<-:", r"\ni"),
    ("≃", "~-", r"\simeq"), ("≅", "~=", r"\cong"), ("↔", "<->", r"\leftrightarrow"),
    (":=", ":=", r"\mathrel{:=}"), ("<:", "<:", r"\mathrel{<:}"), ("::", "::", r"\mathrel{::}"),
    ("->", "->", r"\fthcArrow"), ("|-", "|-", r"\fthcTurnstile"), ("=>", "=>", r"\Rightarrow"),
    ("\\", "\\", r"\fthcLambda"), ("/\\", "/\\", r"\fthcBigLambda"), ("~>", "~>", r"\fthcReduces"),
];

pub fn usual_sign(text: &'static str) -> Sign {
    match USUAL.iter().find(|(unicode, ..)| *unicode == text) {
        Some(&(_, ascii, "")) => Sign::new(text, ascii),
        Some(&(_, ascii, latex)) => Sign::new(text, ascii).with_latex(latex),
        None => Sign::plain(text),
    }
}
