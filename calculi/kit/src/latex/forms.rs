//! The constructs that are written with several signs, and that the second edition sets whole.

use crate::notation::{Sign, Token};

/// A macro of `fthc.sty`, and the signs around and between its arguments.
pub(super) struct Form {
    pub command: &'static str,
    signs: &'static [&'static str],
}

const FORMS: &[Form] = &[
    Form { command: r"\fthcDeltaForm", signs: &["δ", ",", ".", ")"] },
    Form { command: r"\fthcPairForm", signs: &["(", ",", ")"] },
    Form { command: r"\fthcHideForm", signs: &["hide", "in"] },
    Form { command: r"\fthcLetForm", signs: &["let", "=", "in"] },
    Form { command: r"\fthcIfForm", signs: &["if", "then", "else"] },
    Form { command: r"\fthcCaseForm", signs: &["case", "of"] },
];

/// TeX copies an argument once for each macro around it, and its stack of them is small.
const DEEPEST: usize = 100;

/// What becomes of a token of a form.
#[derive(Clone, Copy)]
pub(super) enum Piece {
    Start(&'static Form),
    Between,
    End,
    /// The macro writes it.
    Implied,
}

/// A form or a bracket that has not ended yet.
struct Open {
    /// Nothing, for a bracket that is no form.
    form: Option<&'static Form>,
    is_bracket: bool,
    /// Where its signs so far stand.
    places: Vec<usize>,
}

pub(super) fn pieces(tokens: &[Token]) -> Vec<Option<Piece>> {
    let sign = |position: usize| match tokens.get(position) {
        Some(&Token::Sign(Sign { unicode, .. })) => unicode,
        _ => "",
    };
    let (mut pieces, mut stack) = (vec![None; tokens.len()], Vec::<Open>::new());
    for position in 0..tokens.len() {
        let (text, before) = (sign(position), position.wrapping_sub(1));
        if matches!(text, ")" | "]" | "}" | "⟩" | "⟧") {
            while stack.pop_if(|open| !open.is_bracket).is_some() {}
        }
        let is_shallow = stack.len() <= DEEPEST;
        match stack.last_mut() {
            Some(Open { form: Some(form), places, .. }) if form.signs[places.len()] == text => {
                places.push(position);
                if places.len() == form.signs.len() {
                    if is_shallow {
                        record(form, places, tokens, &mut pieces);
                    }
                    stack.pop();
                }
                continue;
            }
            // These parentheses hold a context or a longer tuple.
            Some(open) if matches!(text, "," | "⊢") && open.is_pair() => open.form = None,
            _ => {}
        }
        let starting = |text| FORMS.iter().find(|form| form.signs[0] == text);
        let open = |form, is_bracket, place| Open { form, is_bracket, places: vec![place] };
        match text {
            ")" | "]" | "}" | "⟩" | "⟧" => _ = stack.pop(),
            "(" if sign(before) == "δ" => stack.push(open(starting("δ"), true, before)),
            // After a word, they hold the arguments of a function.
            "(" if !matches!(tokens.get(before), Some(Token::Word(..))) => {
                stack.push(open(starting("("), true, position));
            }
            "(" | "[" | "{" | "⟨" | "⟦" => stack.push(open(None, true, position)),
            "δ" => {}
            _ => stack.extend(starting(text).map(|form| open(Some(form), false, position))),
        }
    }
    pieces
}

impl Open {
    fn is_pair(&self) -> bool {
        self.form.is_some_and(|form| form.signs[0] == "(")
    }
}

fn record(form: &'static Form, places: &[usize], tokens: &[Token], pieces: &mut [Option<Piece>]) {
    // One that the author has set in another way is left as it is.
    if places.iter().any(|&it| matches!(tokens[it], Token::Sign(Sign { latex: Some(_), .. }))) {
        return;
    }
    pieces[places[0]] = Some(Piece::Start(form));
    if form.signs[0] == "δ" {
        pieces[places[0] + 1] = Some(Piece::Implied);
    }
    for (number, ends) in places.windows(2).enumerate() {
        pieces[ends[1]] = Some(if number + 2 < places.len() { Piece::Between } else { Piece::End });
        for inner in [ends[0] + 1, ends[1] - 1].into_iter().filter(|&it| tokens[it] == Token::Space)
        {
            pieces[inner] = Some(Piece::Implied);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_is_in_the_package() {
        for Form { command, signs } in FORMS {
            let definition = format!("\\newcommand*{{{command}}}[{}]", signs.len() - 1);
            assert!(crate::latex::STYLE.contains(&definition), "{definition}");
        }
    }
}
