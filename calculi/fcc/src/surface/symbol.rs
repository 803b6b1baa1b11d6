//! The fixed tokens of the language, and how text spells them.

use crate::syntax::{Constant, Operator};

macro_rules! symbols {
    ($($symbol:ident $unicode:literal $ascii:literal,)*) => {
        /// A keyword, an operator or a punctuation mark.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Symbol {
            $($symbol,)*
        }

        impl Symbol {
            pub const ALL: &[Symbol] = &[$(Symbol::$symbol,)*];

            pub fn unicode(self) -> &'static str {
                match self {
                    $(Symbol::$symbol => $unicode,)*
                }
            }

            pub fn ascii(self) -> &'static str {
                match self {
                    $(Symbol::$symbol => $ascii,)*
                }
            }
        }
    };
}

symbols! {
    Type "type" "type",
    Assume "assume" "assume",
    Lemma "lemma" "lemma",
    Def "def" "def",
    Let "let" "let",
    In "in" "in",
    Hide "hide" "hide",
    If "if" "if",
    Then "then" "then",
    Else "else" "else",
    Case "case" "case",
    Of "of" "of",
    Inl "inl" "inl",
    Inr "inr" "inr",
    Absurd "absurd" "absurd",
    True "true" "true",
    False "false" "false",
    With "with" "with",
    By "by" "by",

    Lambda "λ" "\\",
    LambdaFlat "λ♭" "\\#",
    BigLambda "Λ" "/\\",
    First "π₁" "fst",
    Second "π₂" "snd",
    Witness "⋄" "<>",
    Delta "δ" "delta",
    Delay "∂" "delay",
    Force "♦" "!",
    Flat "♭" "#",
    Plus "+" "+",
    Minus "-" "-",
    Multiply "*" "*",
    EqualTo "==" "==",
    Less "<" "<",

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
    Coerces "▷" "|>",
    CoercedFrom "◁" "<|",
    Equivalent "≡" "==",
    And "∧" "&",
    Turnstile "⊢" "|-",

    OpenParenthesis "(" "(",
    CloseParenthesis ")" ")",
    OpenBracket "[" "[",
    CloseBracket "]" "]",
    OpenBrace "{" "{",
    CloseBrace "}" "}",
    OpenAngle "⟨" "{_ : 1 | ",
    CloseAngle "⟩" "}",
    Comma "," ",",
    Dot "." ".",
    Colon ":" ":",
    Semicolon ";" ";",
    Bar "|" "|",
    Equals "=" "=",
}

impl Symbol {
    /// The symbol that a reserved word stands for.
    pub fn reserved(word: &str) -> Option<Symbol> {
        Some(match word {
            "type" => Symbol::Type,
            "assume" => Symbol::Assume,
            "lemma" => Symbol::Lemma,
            "def" => Symbol::Def,
            "let" => Symbol::Let,
            "in" => Symbol::In,
            "hide" => Symbol::Hide,
            "if" => Symbol::If,
            "then" => Symbol::Then,
            "else" => Symbol::Else,
            "case" => Symbol::Case,
            "of" => Symbol::Of,
            "inl" => Symbol::Inl,
            "inr" => Symbol::Inr,
            "absurd" => Symbol::Absurd,
            "true" => Symbol::True,
            "false" => Symbol::False,
            "with" => Symbol::With,
            "by" => Symbol::By,
            "fst" => Symbol::First,
            "snd" => Symbol::Second,
            "delta" => Symbol::Delta,
            "delay" => Symbol::Delay,
            "forall" => Symbol::Forall,
            "exists" => Symbol::Exists,
            "Pi" => Symbol::Pi,
            "mu" => Symbol::Mu,
            "Top" => Symbol::Top,
            "Bot" => Symbol::Bottom,
            "True" => Symbol::Truth,
            _ => return None,
        })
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

    pub fn starts_declaration(self) -> bool {
        matches!(self, Symbol::Type | Symbol::Assume | Symbol::Lemma | Symbol::Def)
    }
}

impl From<Symbol> for kit::notation::Sign {
    #[inline]
    fn from(symbol: Symbol) -> Self {
        Self::new(symbol.unicode(), symbol.ascii())
    }
}

impl Constant {
    /// The base types. Their names are taken among types, and free among terms.
    const BASE: [(&str, Constant); 4] = [
        ("Int", Constant::Int),
        ("Bool", Constant::Bool),
        ("Unit", Constant::Unit),
        ("Void", Constant::Void),
    ];

    pub fn named(word: &str) -> Option<Constant> {
        Self::BASE.iter().find(|(name, _)| *name == word).map(|&(_, constant)| constant)
    }

    /// The name of a base type.
    pub fn name(self) -> Option<&'static str> {
        Self::BASE.iter().find(|(_, constant)| *constant == self).map(|&(name, _)| name)
    }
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
    fn every_symbol_has_a_macro_of_its_own_in_the_package() {
        for &symbol in Symbol::ALL {
            let tex = Typesetter::default().math(&Token::Sign(symbol.into()).into());
            let has_macro = tex.starts_with(r"\fthc") && !tex.starts_with(r"\fthcKeyword");
            assert!(has_macro || "(),.;".contains(&tex), "{symbol:?} is {tex}");
        }
    }
}
