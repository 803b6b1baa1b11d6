//! The signs that `fthc.sty` and LaTeX have, and how any other is set.

use super::Sign;
use super::medium::transliterated;
use crate::names::{continues_name, starts_name};

/// A sign, its LaTeX, and its width.
pub(crate) struct Glyph {
    pub sign: Sign,
    pub tex: &'static str,
    pub width: usize,
}

/// How a sign is typeset.
pub(crate) enum Setting {
    Glyph(&'static Glyph),
    Own(&'static str),
    Keyword,
    Typewriter(String),
}

/// How tables write the true proposition. It looks like `⊤`, from which ASCII tells it.
pub(super) const TRUTH: char = '⟙';

macro_rules! glyphs {
    ($($text:literal $(/ $ascii:literal)? => $tex:literal $width:literal,)*) => {
        &[$(Glyph { sign: Sign::new($text, [$($ascii,)? $text][0]), tex: $tex, width: $width },)*]
    };
}

pub(super) const GLYPHS: &[Glyph] = glyphs! {
    "(" => "(" 7, ")" => ")" 7, "," => "," 5, "." => "." 5, ";" => ";" 5, "::=" => r"\fthcIs" 24,
    ":" => r"\fthcColon" 5, "==" => r"\fthcEqualTo" 28, "=" => r"\fthcEquals" 14,
    "λ♭" / "\\#" => r"\fthcLambdaFlat" 17, "λ" / "\\" => r"\fthcLambda" 11,
    "Λ" / "/\\" => r"\fthcBigLambda" 13, "→♭" / "-#>" => r"\fthcArrowFlat" 24,
    "→" / "->" => r"\fthcArrow" 18, "×" / "*" => r"\fthcTimes" 14,
    "π₁" / "fst" => r"\fthcProject{1}" 18, "π₂" / "snd" => r"\fthcProject{2}" 18,
    "πᵢ" / "proj_i" => r"\fthcProject{i}" 17, "⋄" / "<>" => r"\fthcWitness" 9,
    "δ" / "delta" => r"\fthcDelta" 9, "∂" / "delay" => r"\fthcDelay" 11,
    "♦" / "!" => r"\fthcForce" 12, "♭" / "#" => r"\fthcFlat" 7, "+" => r"\fthcPlus" 14,
    "-" => r"\fthcMinus" 14, "*" => r"\fthcMultiply" 9, "<" => r"\fthcLess" 14,
    "⋆" / "*" => r"\fthcStar" 9, "∀" / "forall " => r"\fthcForall" 10,
    "∃" / "exists " => r"\fthcExists" 10, "Π" / "Pi " => r"\fthcPi" 14,
    "μ" / "mu " => r"\fthcMu" 11, "⊤" / "Top" => r"\fthcTop" 14, "⊥" / "Bot" => r"\fthcBottom" 14,
    "▷" / "|>" => r"\fthcCoerces" 9, "◁" / "<|" => r"\fthcCoercedFrom" 9,
    "≡" / "==" => r"\fthcEquivalent" 14, "∧" / "&" => r"\fthcAnd" 12,
    "≅" / "~=" => r"\fthcIsomorphic" 14,
    "⊢" / "|-" => r"\fthcTurnstile" 11, "|" => r"\fthcBar" 5, "[" => r"\fthcOpenBracket" 5,
    "]" => r"\fthcCloseBracket" 5, "{" => r"\fthcOpenBrace" 9, "}" => r"\fthcCloseBrace" 9,
    "⟨" / "<" => r"\fthcOpenAngle" 7, "⟩" / ">" => r"\fthcCloseAngle" 7,
    "⟦" / "[[" => r"\fthcOpenImage" 8, "⟧" / "]]" => r"\fthcCloseImage" 8,
    "↪" / "~>" => r"\fthcReduces" 20, "∅" / "{}" => r"\fthcEmpty" 9, "□" / "[]" => r"\fthcHole" 14,
    "⊕" / "op" => r"\oplus" 14, "↓" / "v" => r"\downarrow" 9, "∈" / "in" => r"\in" 12,
    "∉" / "not in" => r"\notin" 12, "∪" / "U" => r"\cup" 12, "∖" / "without" => r"\setminus" 9,
    "⊆" / "subset" => r"\subseteq" 14, "≠" / "/=" => r"\neq" 14, "≤" / "<=" => r"\leq" 14,
    ">" => ">" 14, "/" => "/" 9, "!" => "!" 5, "?" => "?" 9, "@" => "@" 14,
    "…" / "..." => r"\fthcEllipsis" 21, "°" / "^o" => r"{}^{\circ}" 8, "∘" / "o" => r"\circ" 9,
    "·" / "@" => r"\cdot" 5, "◇" / "<>" => r"\fthcLozenge" 12, "↦" / "|->" => r"\mapsto" 18,
    "⇒" / "=>" => r"\Rightarrow" 18, "⇝" / "==>" => r"\fthcLeadsTo" 18, "⌊" / "|_" => r"\lfloor" 8,
    "⌋" / "_|" => r"\rfloor" 8, "←" / "<-" => r"\leftarrow" 18, "'" => r"{}^{\prime}" 5,
    "•" / "<*>" => r"\bullet" 9, "∩" / "meet" => r"\cap" 12, "⋮" / ":" => r"\fthcElision" 5, "≜" / ":=" => r"\fthcDefinedAs" 14,
    "type" => r"\fthcTypeDeclaration" 31, "assume" => r"\fthcAssume" 54,
    "lemma" => r"\fthcLemma" 50, "def" => r"\fthcDef" 24, "let" => r"\fthcLet" 19,
    "in" => r"\fthcIn" 14, "hide" => r"\fthcHide" 31, "if" => r"\fthcIf" 11,
    "then" => r"\fthcThen" 33, "else" => r"\fthcElse" 27, "case" => r"\fthcCase" 32,
    "of" => r"\fthcOf" 16, "inl" => r"\fthcInl" 18, "inr" => r"\fthcInr" 20,
    "absurd" => r"\fthcAbsurd" 50, "true" => r"\fthcTrue" 30, "false" => r"\fthcFalse" 34,
    "with" => r"\fthcWith" 33, "by" => r"\fthcBy" 18, "rec" => r"\fthcRec" 22,
    "import" => r"\fthcImport" 50,
};

impl Glyph {
    pub fn of(unicode: &str) -> Option<&'static Glyph> {
        GLYPHS.iter().find(|glyph| glyph.sign.unicode == unicode)
    }

    /// Whether binders and a dot may follow it.
    pub fn binds(&self) -> bool {
        matches!(self.sign.unicode, "λ" | "λ♭" | "Λ" | "∀" | "∃" | "Π" | "μ" | "∂")
    }
}

impl Sign {
    pub(crate) fn setting(self) -> Setting {
        let is_word =
            || self.unicode.starts_with(starts_name) && self.unicode.chars().all(continues_name);
        match (self.latex, Glyph::of(self.unicode)) {
            (Some(latex), _) => Setting::Own(latex),
            (_, Some(glyph)) => Setting::Glyph(glyph),
            _ if is_word() => Setting::Keyword,
            _ => Setting::Typewriter(transliterated(self.ascii)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_macro_is_in_the_package() {
        let package = include_str!("../latex/package/notation.tex");
        for glyph in GLYPHS.iter().filter(|glyph| glyph.tex.starts_with(r"\fthc")) {
            let name = glyph.tex.split('{').next().unwrap_or_default();
            assert!(package.contains(&format!("\\newcommand*{{{name}}}")), "{name}");
        }
    }
}
