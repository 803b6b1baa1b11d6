//! Families, clauses and patterns.

use super::*;
use kit::arena::List;
use kit::notation::Sign;

impl<'a> TreeLayout<'a> {
    /// `type T a b`.
    pub(super) fn type_head(
        &self,
        keyword: Symbol,
        name: Identifier,
        parameters: List<Binder>,
    ) -> Doc<'a> {
        let head = self.spaced(keyword) + self.name(name, Namespace::Types);
        let parameters = self.tree.binders[parameters].iter().map(|it| self.binder(it));
        self.indented(|| self.filled(head, parameters))
    }

    pub(super) fn families(&self, group: List<TypeClause>) -> Doc<'a> {
        self.joined(Symbol::Type, &self.tree.type_clauses[group], |keyword, clause| {
            let head = self.type_head(keyword, clause.name, clause.parameters);
            let (sign, body) = match clause.body {
                TypeBody::Abstract => return head,
                TypeBody::Constructors(list) => return self.alternatives(head, list),
                TypeBody::Equal(body) => (Symbol::Equals, body),
                TypeBody::Isomorphic(body) => (Symbol::Isomorphic, body),
            };
            self.hang(head + self.suffix(sign), || self.ty(body))
        })
    }

    /// Several constructors have a line each.
    fn alternatives(&self, head: Doc<'a>, list: List<Alternative>) -> Doc<'a> {
        let lines = self.tree.alternatives[list].iter().map(|&Alternative { name, ty }| {
            let typed = || self.typed(self.name(name, Namespace::Terms), Some(ty));
            self.line() + self.led_by(Symbol::Bar, typed)
        });
        let lines = self.indented(|| lines.fold(self.nil(), |all, line| all + line));
        let whole = head + self.suffix(Symbol::Equals) + lines;
        if list.len() == 1 { self.grouped(whole) } else { whole }
    }

    pub(super) fn clauses(&self, keyword: Symbol, clauses: Clauses) -> Doc<'a> {
        self.joined(keyword, &self.tree.clauses[clauses.list], |keyword, clause| {
            let has_rec = clauses.is_recursive && keyword != Symbol::With;
            let head = self.spaced(keyword)
                + has_rec.then(|| self.spaced(Sign::plain(REC)))
                + self.name(clause.name, Namespace::Terms);
            let parameters = self.tree.parameters[clause.parameters].iter();
            let head = self.indented(|| self.filled(head, parameters.map(|it| self.parameter(it))));
            self.equation(head, clause.ty, clause.body)
        })
    }

    /// The first member of a group after `keyword`, and each other after `with`.
    fn joined<T>(
        &self,
        keyword: Symbol,
        members: &[T],
        member: impl Fn(Symbol, &T) -> Doc<'a>,
    ) -> Doc<'a> {
        let keywords = std::iter::once(keyword).chain(std::iter::repeat(Symbol::With));
        let each = keywords.zip(members).map(|(keyword, it)| member(keyword, it));
        self.nil() + each.reduce(|all, next| all + self.line() + next)
    }

    pub(super) fn parameter(&self, &Parameter { name, ty, pattern }: &Parameter) -> Doc<'a> {
        let bound = match pattern {
            Some(pattern) if ty.is_some() => self.pattern(pattern),
            Some(pattern) => return self.parenthesized_pattern(pattern),
            None => self.name(name, Namespace::Terms),
        };
        self.parenthesized_if(ty.is_some(), || self.typed(bound, ty))
    }

    pub(super) fn tuple(&self, components: impl Iterator<Item = Doc<'a>>) -> Doc<'a> {
        self.parenthesized(|| self.listed(Symbol::Comma, components))
    }

    pub(super) fn pattern(&self, pattern: Pattern) -> Doc<'a> {
        match self.tree[pattern].form {
            PatternForm::Name(name, arguments, hypothesis) => {
                let arguments = self.tree.pattern_lists[arguments].iter();
                let arguments = arguments.map(|&it| self.atomic_pattern(it));
                let named = |it| self.clause(Symbol::With, || self.name(it, Namespace::Proofs));
                self.filled(self.name(name, Namespace::Terms), arguments) + hypothesis.map(named)
            }
            PatternForm::Inject(side, payload) => {
                self.spaced(Primitive::Inject(side).symbol()) + self.atomic_pattern(payload)
            }
            PatternForm::Tuple(list) => {
                self.tuple(self.tree.pattern_lists[list].iter().map(|&it| self.component(it)))
            }
            PatternForm::Integer(value) => self.integer(value),
            PatternForm::Boolean(it) => self.symbol(if it { Symbol::True } else { Symbol::False }),
            PatternForm::Annotate(..) => self.parenthesized(|| self.component(pattern)),
        }
    }

    /// Between parentheses or commas an annotation needs none of its own.
    fn component(&self, pattern: Pattern) -> Doc<'a> {
        match self.tree[pattern].form {
            PatternForm::Annotate(inner, ty) => self.typed(self.pattern(inner), Some(ty)),
            _ => self.pattern(pattern),
        }
    }

    fn atomic_pattern(&self, pattern: Pattern) -> Doc<'a> {
        let form = self.tree[pattern].form;
        let is_applied = matches!(form, PatternForm::Name(..) | PatternForm::Inject(..));
        self.parenthesized_if(is_applied && form.as_name().is_none(), || self.pattern(pattern))
    }

    /// After a λ or a `let`, even a literal has parentheses.
    pub(super) fn parenthesized_pattern(&self, pattern: Pattern) -> Doc<'a> {
        let has_its_own = matches!(
            self.tree[pattern].form,
            PatternForm::Tuple(_) | PatternForm::Annotate(..) | PatternForm::Integer(..0)
        );
        self.parenthesized_if(!has_its_own, || self.pattern(pattern))
    }
}
