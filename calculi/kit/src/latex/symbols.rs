//! The symbols that a formula may hold.

/// A symbol, its LaTeX, and its width.
pub(super) struct Glyph {
    pub text: &'static str,
    pub tex: &'static str,
    pub width: usize,
}

macro_rules! glyphs {
    ($($text:literal $tex:literal $width:literal,)*) => {
        &[$(Glyph { text: $text, tex: $tex, width: $width },)*]
    };
}

/// Each comes before those that it starts with.
pub(super) const SIGNS: &[Glyph] = glyphs! {
    "(" "(" 7, ")" ")" 7, "," "," 5, "." "." 5, ";" ";" 5,
    "::=" r"\fthcIs" 24, ":" r"\fthcColon" 5, "==" r"\fthcEqualTo" 28, "=" r"\fthcEquals" 14,
    "λ♭" r"\fthcLambdaFlat" 17, "λ" r"\fthcLambda" 11, "Λ" r"\fthcBigLambda" 13,
    "→♭" r"\fthcArrowFlat" 24, "→" r"\fthcArrow" 18, "×" r"\fthcTimes" 14,
    "π₁" r"\fthcProject{1}" 18, "π₂" r"\fthcProject{2}" 18, "πᵢ" r"\fthcProject{i}" 17,
    "⋄" r"\fthcWitness" 9, "δ" r"\fthcDelta" 9, "∂" r"\fthcDelay" 11, "♦" r"\fthcForce" 12,
    "♭" r"\fthcFlat" 7, "+" r"\fthcPlus" 14, "-" r"\fthcMinus" 14, "*" r"\fthcMultiply" 9,
    "<" r"\fthcLess" 14, "⋆" r"\fthcStar" 9, "∀" r"\fthcForall" 10, "∃" r"\fthcExists" 10,
    "Π" r"\fthcPi" 14, "μ" r"\fthcMu" 11, "⊤" r"\fthcTop" 14, "⊥" r"\fthcBottom" 14,
    "▷" r"\fthcCoerces" 9, "◁" r"\fthcCoercedFrom" 9, "≡" r"\fthcEquivalent" 14,
    "∧" r"\fthcAnd" 12, "⊢" r"\fthcTurnstile" 11, "|" r"\fthcBar" 5,
    "[" r"\fthcOpenBracket" 5, "]" r"\fthcCloseBracket" 5,
    "{" r"\fthcOpenBrace" 9, "}" r"\fthcCloseBrace" 9,
    "⟨" r"\fthcOpenAngle" 7, "⟩" r"\fthcCloseAngle" 7,
    // The rest speak of programs, and occur in none of the paper's.
    "⟦" r"\fthcOpenImage" 8, "⟧" r"\fthcCloseImage" 8, "↪" r"\fthcReduces" 20,
    "∅" r"\fthcEmpty" 9, "□" r"\fthcHole" 14, "⊕" r"\oplus" 14, "↓" r"\downarrow" 9,
    "∈" r"\in" 12, "∉" r"\notin" 12, "∪" r"\cup" 12, "∖" r"\setminus" 9, "⊆" r"\subseteq" 14,
    "≠" r"\neq" 14, "≤" r"\leq" 14, ">" ">" 14, "/" "/" 9, "!" "!" 5, "?" "?" 9, "@" "@" 14,
    "…" r"\fthcEllipsis" 21, "°" r"{}^{\circ}" 8, "∘" r"\circ" 9, "·" r"\cdot" 5,
    "◇" r"\fthcLozenge" 12, "↦" r"\mapsto" 18, "⇒" r"\Rightarrow" 18, "⇝" r"\fthcLeadsTo" 18,
    "⌊" r"\lfloor" 8, "⌋" r"\rfloor" 8, "←" r"\leftarrow" 18, "'" r"{}^{\prime}" 5,
    "⟙" r"\fthcTop" 14,
};

pub(super) const KEYWORDS: &[Glyph] = glyphs! {
    "type" r"\fthcTypeDeclaration" 31, "assume" r"\fthcAssume" 54, "lemma" r"\fthcLemma" 50,
    "def" r"\fthcDef" 24, "let" r"\fthcLet" 19, "in" r"\fthcIn" 14, "hide" r"\fthcHide" 31,
    "if" r"\fthcIf" 11, "then" r"\fthcThen" 33, "else" r"\fthcElse" 27, "case" r"\fthcCase" 32,
    "of" r"\fthcOf" 16, "inl" r"\fthcInl" 18, "inr" r"\fthcInr" 20, "absurd" r"\fthcAbsurd" 50,
    "true" r"\fthcTrue" 30, "false" r"\fthcFalse" 34, "with" r"\fthcWith" 33, "by" r"\fthcBy" 18,
};

impl Glyph {
    /// Whether binders and a dot may follow it.
    pub fn binds(&self) -> bool {
        matches!(self.text, "λ" | "λ♭" | "Λ" | "∀" | "∃" | "Π" | "μ" | "∂")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_macro_is_in_the_package() {
        for glyph in SIGNS.iter().chain(KEYWORDS).filter(|glyph| glyph.tex.starts_with(r"\fthc")) {
            let name = glyph.tex.split('{').next().unwrap_or_default();
            assert!(crate::latex::STYLE.contains(&format!("\\newcommand*{{{name}}}")), "{name}");
        }
    }
}
