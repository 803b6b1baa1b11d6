//! Where the binders after `λ`, `∀` and the like end, with a dot or without.

use super::*;

/// What a run of binders binds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sort {
    Terms,
    Types,
}

impl Parser<'_> {
    /// Reads binders up to a dot or, in the papers' dotless style, one binder. `open` reads one
    /// that has an annotation and no parentheses, as in `λx:τ. a`.
    pub(super) fn binders<T>(
        &mut self,
        sort: Sort,
        binder: fn(&mut Self) -> Parse<T>,
        open: fn(&mut Self) -> Parse<T>,
    ) -> Parse<Vec<T>> {
        use Symbol::*;
        let is_bare = self.is_name(self.position, sort);
        if !is_bare && !self.at(OpenParenthesis) {
            return Err(self.identifier().err().unwrap_or_else(|| self.unexpected("a name")));
        }
        if is_bare && matches!(self.ahead(1), Token::Symbol(Colon | Coerces | CoercedFrom)) {
            return self.open_binder_and_dot(open).map(|only| vec![only]);
        }
        let (end, _) = self.run_of_binders(sort);
        // In `λx:∀α α. a`, the second α is a use and the dot is the `λ`'s.
        let ends_in_use = self.awaits_dot
            && end > self.position + 1
            && is_bare
            && self.tokens[end - 1].0 == self.peek();
        let mut binders = vec![binder(self)?];
        if self.tokens[end].0 == Token::Symbol(Dot) && !ends_in_use {
            while self.position < end {
                binders.push(binder(self)?);
            }
            self.expect(Dot)?;
        } else if end > self.position {
            self.tree.undotted.push(self.span().to(self.tokens[end - 1].1));
            self.undotted_end = Some(end);
        } else if is_bare && !self.at_operand() && !self.at_formula() {
            return Err(self.unexpected("`.`"));
        }
        Ok(binders)
    }

    fn open_binder_and_dot<T>(&mut self, open: fn(&mut Self) -> Parse<T>) -> Parse<T> {
        let outer = std::mem::replace(&mut self.awaits_dot, true);
        let binder = open(self);
        self.awaits_dot = outer;
        let binder = binder?;
        let hint = "parentheses show where an annotation ends, as in `λ(x : τ). a`";
        self.expect(Symbol::Dot).map_err(|error| error.note(hint).into()).and(Ok(binder))
    }

    /// How many type binders come next, if a dot ends them.
    pub(super) fn dotted_binders(&self) -> Option<usize> {
        let (end, count) = self.run_of_binders(Sort::Types);
        (self.tokens[end].0 == Token::Symbol(Symbol::Dot)).then_some(count)
    }

    /// The position after the names and groups that come next, and their number. The token that
    /// introduces binders ends a run, so no two runs overlap and parsing stays linear.
    fn run_of_binders(&self, sort: Sort) -> (usize, usize) {
        let (mut position, mut count) = (self.position, 0);
        loop {
            position = match self.groups[position].close {
                0 if self.is_name(position, sort) => position + 1,
                0 => return (position, count),
                // In `λx:∀α (α → α). a`, the dot is not the `∀`'s.
                _ if sort == Sort::Types && count > 0 && !self.holds_type_binder(position) => {
                    return (position, count);
                }
                close => close as usize + 1,
            };
            count += 1;
        }
    }

    fn holds_type_binder(&self, opener: usize) -> bool {
        use Symbol::*;
        let mut inside = self.tokens[opener + 1..].iter().map(|&(token, _)| token);
        matches!(
            inside.find(|token| !matches!(token, Token::Name(_))),
            Some(Token::Symbol(Colon | Bar | Coerces | CoercedFrom | With | By | CloseParenthesis))
        )
    }

    pub(super) fn is_name(&self, position: usize, sort: Sort) -> bool {
        matches!(self.tokens[position].0, Token::Name(_))
            || (sort == Sort::Terms && self.word_to_shadow(position).is_some())
    }

    /// For an error at the next token, if a binder without a dot may have led to it.
    pub(super) fn note_on_dots(&mut self) -> Option<&'static str> {
        let end = self.undotted_end.take()?;
        if self.at(Symbol::Dot) {
            return Some(
                "among several binders, each annotation needs parentheses: `λx (y : τ). a`",
            );
        }
        (self.position == end).then_some(FORGOTTEN_DOT)
    }
}
