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

    /// Whether a `case` of one `inl x` and one `inr y` comes next, where words may be shadowed.
    /// Only there is the `true` of `inl true` a variable.
    pub(super) fn at_plain_case(&mut self) -> bool {
        let tokens = &self.cursor.tokens;
        !self.grammar.stage.has(Feature::Types)
            && self
                .plain_cases
                .get_or_insert_with(|| plain_cases(tokens))
                .contains(&self.cursor.position)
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

fn plain_cases(tokens: &[(Token, Span)]) -> FxHashSet<usize> {
    use Symbol::*;
    let at = |position: usize| tokens.get(position).map_or(Token::End, |&(token, _)| token);
    let injection = |arm| match [at(arm), at(arm + 1), at(arm + 2)] {
        [Token::Symbol(word @ (Inl | Inr)), Token::Name(_) | Token::Symbol(_), arrow] => {
            matches!(arrow, Token::Symbol(Arrow | MapsTo)).then_some(word)
        }
        _ => None,
    };
    // Each open brace, and where its arms start.
    let (mut open, mut plain) = (Vec::<(usize, Vec<usize>)>::new(), FxHashSet::default());
    for position in 0..tokens.len() {
        match (at(position), open.last_mut()) {
            (Token::Symbol(OpenBrace), _) if at(position + 1) == Token::Symbol(Bar) => {
                open.push((position, Vec::new()))
            }
            (Token::Symbol(OpenBrace), _) => open.push((position, vec![position + 1])),
            (Token::Symbol(Bar), Some((_, arms))) => arms.push(position + 1),
            (Token::Symbol(CloseBrace), Some((brace, arms))) => {
                if let [first, second] = arms[..]
                    && injection(first).zip(injection(second)).is_some_and(|(a, b)| a != b)
                {
                    plain.insert(*brace);
                }
                open.pop();
            }
            _ => {}
        }
    }
    plain
}
