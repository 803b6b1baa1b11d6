//! Reserved words as variables. The untyped calculi allow it, since their programs define their own
//! `True`, `if` and `fst`. In the scope of such a binder the word is a name and nothing else.

use super::*;

impl Parser<'_> {
    /// A name that is being bound to a term.
    pub(super) fn variable(&mut self) -> Parse<Identifier> {
        let Some(word) = self.word_to_shadow(self.position) else { return self.identifier() };
        if !self.tree.shadowed.contains(&word) {
            self.tree.shadowed.push(word);
        }
        let (name, span) = (self.names.intern(word.ascii()), self.advance());
        Ok(self.tree.identifier(name, span))
    }

    /// The reserved word at a position, if a binder may take it.
    pub(super) fn word_to_shadow(&self, position: usize) -> Option<Symbol> {
        let (Token::Symbol(symbol), span) = self.tokens[position] else { return None };
        // These tell where a scope ends.
        let delimits = Symbol::vocabulary().starts_declaration(symbol)
            || matches!(symbol, Symbol::Let | Symbol::In);
        // `π₁` is the same symbol as `fst`, but no word.
        let is_word = || Symbol::vocabulary().is_reserved(self.text(span));
        (!self.grammar.stage.has(Feature::Types) && !delimits && is_word()).then_some(symbol)
    }

    /// Starts the scope of a variable.
    pub(super) fn shadow(&mut self, variable: Identifier) {
        let name = self.tree[variable].form;
        if !self.tree.shadowed.is_empty()
            && let Some(word) = Symbol::reserved(&self.names[name])
            && !self.shadowed.contains(&(word, name))
        {
            self.shadowed.push((word, name));
        }
    }

    /// Reads a term in the scope of some variables.
    pub(super) fn under(
        &mut self,
        variables: impl IntoIterator<Item = Identifier>,
        body: fn(&mut Self) -> Parse<Expression>,
    ) -> Parse<Expression> {
        let outer = self.shadowed.len();
        variables.into_iter().for_each(|variable| self.shadow(variable));
        let body = body(self);
        self.shadowed.truncate(outer);
        body
    }
}
