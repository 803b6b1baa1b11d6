//! What a formula says beyond its characters: what each word is, and which parts are marked.
//!
//! That is written with characters of Unicode's private use area, which no name may contain.

use super::{Alphabet, Mark};

/// What a word is, which decides its font.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Face {
    Variable,
    TypeVariable,
    Hypothesis,
    /// A base type or an abbreviation.
    TypeName,
    Keyword,
    Number,
    Rule,
    Pass,
    /// `F_th`, with the subscript after the underscore.
    Calculus,
    Prose,
}

const FACES: [Face; 10] = {
    use Face::*;
    [Variable, TypeVariable, Hypothesis, TypeName, Keyword, Number, Rule, Pass, Calculus, Prose]
};
const FIRST_FACE: u32 = 0xE000;
pub(crate) const END_OF_WORD: char = '\u{E0FF}';
pub(crate) const END_OF_MARK: &str = "\u{E1FF}";
pub(crate) const MARKS: [(Mark, &str); 3] =
    [(Mark::Redex, "\u{E100}"), (Mark::Blocked, "\u{E101}"), (Mark::Released, "\u{E102}")];

impl Face {
    /// A formula that is one word in this face.
    pub fn word(self, word: &str) -> String {
        let opener = char::from_u32(FIRST_FACE + self as u32);
        opener.into_iter().chain(word.chars()).chain([END_OF_WORD]).collect()
    }

    pub(crate) fn opened_by(opener: char) -> Option<Face> {
        FACES.get(u32::from(opener).checked_sub(FIRST_FACE)? as usize).copied()
    }
}

/// The name of a rule of reduction, spelled as those of the typing rules are.
pub fn name_in_figures(rule: &str) -> String {
    rule.replace("Flat", "♭")
}

/// `x` and 12 make `x₁₂`.
pub fn subscripted(stem: &str, number: usize) -> String {
    let lower = |digit: char| char::from_u32(u32::from('₀') + digit.to_digit(10)?);
    stem.chars().chain(number.to_string().chars().filter_map(lower)).collect()
}

/// A formula or prose as plain text. In it `⟙` is the true proposition, which ASCII tells from `⊤`.
pub fn plain(formula: &str, alphabet: Alphabet) -> String {
    let is_shown = |it: &char| !matches!(it, '\u{E000}'..='\u{E1FF}' | '"' | '$');
    let text: String = formula.chars().filter(is_shown).collect();
    if alphabet == Alphabet::Unicode || text.is_ascii() {
        text.replace('⟙', "⊤")
    } else {
        ascii(&text)
    }
}

fn ascii(mut rest: &str) -> String {
    const SPELLINGS: &[(&str, &str)] = &[
        ("λ", "\\"),
        ("λ♭", "\\#"),
        ("Λ", "/\\"),
        ("π₁", "fst"),
        ("π₂", "snd"),
        ("⋄", "<>"),
        ("δ", "delta"),
        ("∂", "delay"),
        ("♦", "!"),
        ("♭", "#"),
        ("→", "->"),
        ("→♭", "-#>"),
        ("×", "*"),
        ("⋆", "*"),
        ("∀", "forall"),
        ("∃", "exists"),
        ("Π", "Pi"),
        ("μ", "mu"),
        ("⊥", "Bot"),
        ("▷", "|>"),
        ("◁", "<|"),
        ("≡", "=="),
        ("∧", "&"),
        ("⊢", "|-"),
        ("⊤", "Top"),
        ("⟙", "True"),
        ("⇒", "=>"),
        ("∘", "o"),
        ("·", "@"),
        ("◇", "<>"),
        ("ρ", "rho"),
        ("⇝", "==>"),
        ("⊕", "op"),
        ("∖", "without"),
        ("τ", "tau"),
        ("σ", "sigma"),
        ("κ", "kappa"),
        ("Γ", "Gamma"),
        ("Σ", "Sigma"),
        ("↪", "~>"),
        ("↓", "v"),
        ("∈", "in"),
        ("∉", "not in"),
        ("∅", "{}"),
        ("⟦", "[["),
        ("⟧", "]]"),
        ("⟨", "<"),
        ("⟩", ">"),
        ("□", "[]"),
        ("∪", "U"),
        ("°", "^o"),
        ("φ", "phi"),
        ("πᵢ", "proj_i"),
    ];
    let mut text = String::new();
    while let Some(first) = rest.chars().next() {
        let matching = SPELLINGS.iter().filter(|(from, _)| rest.starts_with(from));
        let (length, spelling) = match matching.max_by_key(|(from, _)| from.len()) {
            Some(&(from, to)) => (from.len(), to),
            None if first.is_ascii() => (1, &rest[..1]),
            None => (first.len_utf8(), deunicode::deunicode_char(first).unwrap_or("?")),
        };
        text += spelling;
        rest = &rest[length..];
        if matches!(first, '∀' | '∃' | 'Π' | 'μ') {
            text.push(' ');
        }
    }
    text
}
