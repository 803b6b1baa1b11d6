//! What a reader of OCaml or Haskell may have meant by a declaration that does not parse.

use super::*;

const DATATYPE: &str = "a datatype is written `type T a = | A : T Int | B : a → T a`";
const CASE: &str = "a match is written `case a of { p → b | q → c }`";
const LAMBDA: &str = "a function is written `λx. a`, or `\\x. a`";

/// How many tokens before an error are looked at.
const REACH: usize = 200;

impl Parser<'_> {
    /// The habit that is nearest to the error, in the declaration that starts at `first`.
    pub(super) fn note_on_habits(&self, first: usize) -> Option<&'static str> {
        let end = self.position.min(self.tokens.len() - 1);
        let nearest = (first.max(end.saturating_sub(REACH))..=end).rev();
        nearest.into_iter().find_map(|position| self.habit_at(position, first))
    }

    fn habit_at(&self, position: usize, first: usize) -> Option<&'static str> {
        use Symbol::*;
        let symbol = |offset: usize| match self.tokens.get(position + offset) {
            Some(&(Token::Symbol(symbol), _)) => Some(symbol),
            _ => None,
        };
        let is_culprit = |offset| position + offset == self.position;
        Some(match (self.tokens[position].0, symbol(0), symbol(1)) {
            (Token::Name(word), ..) => match (&self.names[word], self.symbol()) {
                ("data" | "newtype", Some(Equals | Colon | Bar)) => DATATYPE,
                ("match", Some(With)) | ("function", Some(Bar | Arrow)) => CASE,
                ("fun", Some(Arrow)) => LAMBDA,
                ("and", Some(Equals | Colon)) => "the members of a group are joined by `with`",
                _ => return None,
            },
            (_, Some(Colon), Some(Colon)) => "a type follows a single `:`",
            (_, Some(OpenParenthesis), Some(Multiply | Times | Star)) if is_culprit(1) => {
                "a comment starts with `--`, or lies between `{-` and `-}`"
            }
            (_, Some(Lambda), _) if self.at(Arrow) && self.are_names(position + 1) => LAMBDA,
            (_, Some(Let), _) if position == first && self.at_boundary() => {
                "a `let` needs its `in`; at the top level, write `def`"
            }
            _ => return None,
        })
    }

    /// Whether there are only names from a position up to the next token.
    fn are_names(&self, start: usize) -> bool {
        let run = self.tokens.get(start..self.position).unwrap_or_default();
        run.iter().all(|(token, _)| matches!(token, Token::Name(_)))
    }
}
