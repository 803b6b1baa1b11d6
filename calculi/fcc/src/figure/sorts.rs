//! What the letters and the signs of the tables mean.

use kit::notation::{Face, Formula, Sign, Token};

/// Each metavariable in the face of its sort, and each sign with the macro of its meaning.
pub fn refine(formula: &Formula) -> Formula {
    let tokens: Vec<Token> = formula.tokens().collect();
    let sign = |position: Option<usize>| match position.and_then(|it| tokens.get(it)) {
        Some(Token::Sign(sign)) => sign.unicode,
        _ => "",
    };
    let letter = |position: Option<usize>| match position.and_then(|it| tokens.get(it)) {
        Some(Token::Word(Face::Variable, word)) => Some(face(word)),
        _ => None,
    };
    // For each bracket that is open, whether it is that of a witness's type.
    let mut brackets = Vec::new();
    let refined = tokens.iter().enumerate().map(|(at, &token)| match token {
        Token::Word(Face::Variable, word) => Token::Word(face(word), word),
        Token::Word(Face::TypeName, word) if word.starts_with("Prop") => {
            Token::Word(Face::Rule, word)
        }
        Token::Sign(it @ Sign { unicode, ascii, .. }) => {
            let neighbours = [at.checked_sub(2), Some(at + 2)].map(letter);
            let latex = match unicode {
                "+" if tokens.len() == 1 => r"\fthcAddition",
                "+" => r"\fthcSum",
                "→" if matches!(sign(at.checked_sub(4)), "inl" | "inr") => r"\fthcBranchArrow",
                "→" => r"\fthcFunctionArrow",
                "×" if neighbours.contains(&Some(Face::Kind)) => r"\fthcKindProduct",
                "×" => r"\fthcProduct",
                "⊤" if ascii == "True" => r"\fthcTruth",
                "⊤" => r"\fthcTopType",
                "[" if letter(Some(at + 1)) == Some(Face::Proposition) => {
                    brackets.push(true);
                    r"\fthcOpenWitness"
                }
                "[" => {
                    brackets.push(false);
                    return token;
                }
                "]" if brackets.pop() == Some(true) => r"\fthcCloseWitness",
                _ => return token,
            };
            Token::Sign(it.with_latex(latex))
        }
        _ => token,
    });
    refined.collect()
}

fn face(metavariable: &str) -> Face {
    match metavariable.chars().next() {
        Some('α' | 'β' | 'ρ' | 'σ' | 'τ') => Face::TypeVariable,
        Some('φ' | 'χ' | 'ψ') => Face::Hypothesis,
        Some('κ') => Face::Kind,
        Some('P' | 'Q') => Face::Proposition,
        Some('Γ' | 'Δ' | 'Σ') => Face::Context,
        _ => Face::Variable,
    }
}
