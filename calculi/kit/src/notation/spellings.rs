//! What to type for a symbol that no keyboard has. Editors and the playground complete from this,
//! and a definition's tokens have these spellings without being told.

use super::Sign;
use super::glyphs::Glyph;

/// A symbol, and what stands for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spelling {
    pub symbol: &'static str,
    /// Each starts with a backslash, and stands for no other symbol.
    pub latex: &'static [&'static str],
    /// As programs spell it. Symbols may share one, as `×` and `⋆` do, and it may be a word.
    pub ascii: &'static [&'static str],
}

impl Spelling {
    /// All that may be typed for it, LaTeX first.
    pub fn all(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.latex.iter().chain(self.ascii).copied()
    }

    /// It as a token, by its first spellings, if ASCII has one.
    pub fn sign(&self) -> Option<Sign> {
        let sign = Sign::new(self.symbol, self.ascii.first()?);
        Some(if Glyph::of(self.symbol).is_some() { sign } else { sign.with_latex(self.latex[0]) })
    }
}

macro_rules! spellings {
    ($($symbol:literal $($latex:literal)+ $(/ $($ascii:literal)+)?,)*) => {
        &[$(Spelling { symbol: $symbol, latex: &[$($latex),+], ascii: &[$($($ascii),+)?] },)*]
    };
}

/// The symbols of the calculi that ship, the others that definitions know, and letters for names.
pub const SPELLINGS: &[Spelling] = spellings! {
    "λ" r"\lambda" / "\\", "Λ" r"\Lambda" / "/\\", "λ♭" r"\lambdaflat" / "\\#",
    "→" r"\to" r"\rightarrow" / "->", "→♭" r"\toflat" / "-#>", "×" r"\times" / "*",
    "⋆" r"\star" / "*", "∀" r"\forall" / "forall", "∃" r"\exists" / "exists", "Π" r"\Pi" / "Pi",
    "μ" r"\mu" / "mu", "δ" r"\delta" / "delta", "∂" r"\partial" / "delay",
    "π₁" r"\pi_1" / "fst", "π₂" r"\pi_2" / "snd", "⊤" r"\top" / "Top" "True",
    "⊥" r"\bot" / "Bot", "⋄" r"\diamond" / "<>", "◇" r"\Diamond" r"\lozenge" / "<>",
    "♦" r"\blacklozenge" r"\diamondsuit" / "!", "♭" r"\flat" / "#",
    "▷" r"\rhd" r"\triangleright" / "|>", "◁" r"\lhd" r"\triangleleft" / "<|",
    "≡" r"\equiv" / "==", "≅" r"\cong" / "~=", "∧" r"\wedge" r"\land" / "&",
    "⊢" r"\vdash" / "|-", "⟨" r"\langle", "⟩" r"\rangle", "↦" r"\mapsto" / "|->",
    "∅" r"\emptyset" r"\varnothing" / "empty",

    "⟦" r"\llbracket" / "[[", "⟧" r"\rrbracket" / "]]", "↪" r"\hookrightarrow" / "~>",
    "…" r"\ldots" r"\dots" / "...", "□" r"\square" r"\Box" / "hole", "∈" r"\in" / "in",
    "∉" r"\notin" / "notin", "≠" r"\neq" r"\ne" / "!=", "≤" r"\leq" r"\le" / "<=",
    "≥" r"\geq" r"\ge" / ">=", "⇒" r"\Rightarrow" / "=>", "⇐" r"\Leftarrow" / "<=",
    "⇝" r"\leadsto" r"\rightsquigarrow" / "==>", "←" r"\leftarrow" r"\gets" / "<-",
    "⟼" r"\longmapsto" / "|->", "⟶" r"\longrightarrow" / "->>", "·" r"\cdot" / "@",
    "⌊" r"\lfloor" / "|_", "⌋" r"\rfloor" / "_|", "⊕" r"\oplus" / "(+)", "⊗" r"\otimes" / "(*)",
    "↓" r"\downarrow" / "check", "↑" r"\uparrow" / "infer", "⇓" r"\Downarrow" / "evals",
    "⇑" r"\Uparrow" / "raise", "∘" r"\circ" / "@@", "∨" r"\vee" r"\lor" / "||",
    "∥" r"\parallel" / "||", "¬" r"\neg" r"\lnot" / "~", "∼" r"\sim" / "~", "≈" r"\approx" / "~~",
    "⊑" r"\sqsubseteq" / "[=", "⊔" r"\sqcup" / "lub", "⊓" r"\sqcap" / "glb",
    "⊸" r"\multimap" / "-*", "⊣" r"\dashv" / "-|", "⊨" r"\models" r"\vDash" / "|=",
    "≔" r"\coloneqq" / ":=", "Σ" r"\Sigma" / "Sigma", "ν" r"\nu" / "nu",
    "≺" r"\prec" / "-<", "≻" r"\succ" / ">-", "⪯" r"\preceq" / "=<", "⪰" r"\succeq" / ">==",
    "⊒" r"\sqsupseteq" / ":>=", "∋" r"\ni" / "<-:", "≃" r"\simeq" / "~-",
    "↔" r"\leftrightarrow" / "<->", "∪" r"\cup" / "\\/", "⊆" r"\subseteq" / "<:=",
    "∩" r"\cap", "ℓ" r"\ell",

    "α" r"\alpha", "β" r"\beta", "γ" r"\gamma", "ε" r"\varepsilon", "ϵ" r"\epsilon", "ζ" r"\zeta",
    "η" r"\eta", "θ" r"\theta", "ι" r"\iota", "κ" r"\kappa", "ξ" r"\xi", "π" r"\pi", "ρ" r"\rho",
    "σ" r"\sigma", "τ" r"\tau", "υ" r"\upsilon", "φ" r"\phi" r"\varphi", "χ" r"\chi", "ψ" r"\psi",
    "ω" r"\omega", "Γ" r"\Gamma", "Δ" r"\Delta", "Θ" r"\Theta", "Ξ" r"\Xi", "Φ" r"\Phi",
    "Ψ" r"\Psi", "Ω" r"\Omega",
    "₀" r"\_0", "₁" r"\_1", "₂" r"\_2", "₃" r"\_3", "₄" r"\_4", "₅" r"\_5", "₆" r"\_6", "₇" r"\_7",
    "₈" r"\_8", "₉" r"\_9",
};

#[cfg(test)]
mod tests {
    use super::SPELLINGS;
    use std::collections::HashSet;

    #[test]
    fn no_symbol_and_no_latex_name_is_listed_twice() {
        let mut seen = HashSet::new();
        for spelling in SPELLINGS {
            assert!(seen.insert(spelling.symbol), "{}", spelling.symbol);
            for name in spelling.latex {
                assert!(name.starts_with('\\') && seen.insert(name), "{name}");
            }
        }
    }
}
