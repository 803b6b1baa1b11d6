//! The fixed tokens of the language, and how text spells them.

use crate::syntax::{Constant, Operator};
use kit::lexer::InputKind;

symbols! {
    /// A keyword, an operator or a punctuation mark.
    pub enum Symbol {
        Type "type",
        Assume "assume",
        Lemma "lemma",
        Def "def",
        Import "import",
        Let "let",
        In "in",
        Hide "hide",
        If "if",
        Then "then",
        Else "else",
        Case "case",
        Of "of",
        Inl "inl",
        Inr "inr",
        Absurd "absurd",
        True "true",
        False "false",
        With "with",
        By "by",

        Lambda "λ" "\\",
        LambdaFlat "λ♭" "\\#" "λ#" "\\♭",
        BigLambda "Λ" "/\\",
        First "π₁" "fst" "π1",
        Second "π₂" "snd" "π2",
        Witness "⋄" "<>" "◇" "◊",
        Delta "δ" "delta",
        Delay "∂" "delay",
        Force "♦" "!" "◆",
        Flat "♭" "#",
        Plus "+",
        Minus "-",
        Multiply "*",
        EqualTo "==",
        Less "<",

        Arrow "→" "->",
        ArrowFlat "→♭" "-#>",
        Times "×" "*",
        Star "⋆" "*",
        Forall "∀" "forall",
        Exists "∃" "exists",
        Pi "Π" "Pi",
        Mu "μ" "mu",
        Top "⊤" "Top",
        Bottom "⊥" "Bot",
        Truth "⊤" "True",
        Coerces "▷" "|>" "≤" "<:",
        CoercedFrom "◁" "<|",
        Equivalent "≡" "==",
        Isomorphic "≅" "~=",
        And "∧" "&",
        Turnstile "⊢" "|-",

        OpenParenthesis "(",
        CloseParenthesis ")",
        OpenBracket "[",
        CloseBracket "]",
        OpenBrace "{",
        CloseBrace "}",
        OpenAngle "⟨" "{_ : 1 | ",
        CloseAngle "⟩" "}",
        Comma ",",
        Dot ".",
        Colon ":",
        Semicolon ";",
        Bar "|",
        Equals "=",

        // Only a `case` reads the first and only a Σ the second. No program is printed with them.
        MapsTo "↦",
        Empty "∅",
    }
    declarations start with Type, Assume, Lemma, Def, Import;
    a quotation follows Import;
}

/// A keyword only between `def` or `let` and a name.
pub const REC: &str = "rec";

impl Symbol {
    /// The symbol that a reserved word stands for.
    pub fn reserved(word: &str) -> Option<Symbol> {
        Self::vocabulary().reserved(word)
    }

    /// The operator that it spells between two terms.
    pub fn operator(self) -> Option<Operator> {
        use Operator::*;
        [Add, Subtract, Multiply, Equal, Less]
            .into_iter()
            .find(|&it| Symbol::of_operator(it) == self)
    }

    pub fn of_operator(operator: Operator) -> Symbol {
        match operator {
            Operator::Add => Symbol::Plus,
            Operator::Subtract => Symbol::Minus,
            Operator::Multiply => Symbol::Multiply,
            Operator::Equal => Symbol::EqualTo,
            Operator::Less => Symbol::Less,
        }
    }
}

/// What a prompt makes of a text.
pub fn input_kind(text: &str) -> InputKind {
    InputKind::of(Symbol::vocabulary(), text)
}

/// Whether a word is reserved, or names a base type.
pub fn is_keyword(word: &str) -> bool {
    Symbol::reserved(word).is_some() || Constant::named(word).is_some()
}

macro_rules! proof_words {
    ($($word:ident $text:literal,)*) => {
        /// A word that is special only inside a proof.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum ProofWord {
            $($word,)*
        }

        impl ProofWord {
            pub fn named(word: &str) -> Option<ProofWord> {
                match word {
                    $($text => Some(ProofWord::$word),)*
                    _ => None,
                }
            }

            pub fn text(self) -> &'static str {
                match self {
                    $(ProofWord::$word => $text,)*
                }
            }
        }
    };
}

proof_words! {
    Auto "auto", Use "use", Facts "facts", Str "str", Fix "fix",
    Refl "refl", Weak "weak", Drop "drop", Prop "prop", Gen "gen", Inst "inst",
    Arrow "arrow", Prod "prod", Sum "sum", Fold "fold", Unfold "unfold",
    Top "top", Bot "bot", Wit "wit", Pi "pi",
}

#[cfg(test)]
mod tests {
    use super::Symbol;
    use kit::latex::Typesetter;
    use kit::notation::Token;

    #[test]
    fn every_printed_symbol_has_a_macro_of_its_own_in_the_package() {
        for &symbol in Symbol::ALL.iter().filter(|&&it| it != Symbol::MapsTo) {
            let tex = Typesetter::default().math(&Token::Sign(symbol.into()).into());
            let has_macro = tex.starts_with(r"\fthc") && !tex.starts_with(r"\fthcKeyword");
            assert!(has_macro || "(),.;".contains(&tex), "{symbol:?} is {tex}");
        }
    }
}
