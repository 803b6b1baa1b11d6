//! Terms.
//!
//! A form that reaches as far right as it can keeps its parentheses as an argument or an operand,
//! as in the papers, even where it comes last.

use super::*;
use crate::syntax::Arrow;
use ExpressionForm as Form;

impl<'a> TreeLayout<'a> {
    pub fn expression(&self, expression: Expression) -> Doc<'a> {
        self.operand(expression, TermLevel::Binder)
    }

    fn operand(&self, expression: Expression, level: TermLevel) -> Doc<'a> {
        let form = self.tree[expression].form;
        if let Form::Marked(mark, inner) = form {
            return self.marked(mark, || self.operand(inner, level));
        }
        // At the head of an application, a lone `π₁` would take the argument.
        let would_apply =
            matches!(form, Form::Primitive(_, None)) && level == TermLevel::Application;
        let is_leaf = matches!(
            form,
            Form::Variable(_)
                | Form::Unit
                | Form::Integer(_)
                | Form::Boolean(_)
                | Form::Witness(None)
        );
        self.subterm(is_leaf, would_apply || level_of(form) < level, || self.form(expression))
    }

    fn form(&self, expression: Expression) -> Doc<'a> {
        match self.tree[expression].form {
            Form::Variable(name) => self.name(name, Namespace::Terms),
            Form::Marked(..) => self.expression(expression),
            Form::Unit => self.unit(),
            Form::Integer(value) => self.integer(value),
            Form::Boolean(value) => self.symbol(if value { Symbol::True } else { Symbol::False }),
            Form::Witness(None) => self.symbol(Symbol::Witness),
            Form::Witness(by) => {
                self.parenthesized(|| self.justified(self.symbol(Symbol::Witness), by))
            }
            Form::Pair(left, right) => self.pair(left, right, |half| self.expression(half)),
            Form::Annotate(inner, ty, by) => self.parenthesized(|| {
                self.justified(self.ascribed(self.expression(inner), Some(ty)), by)
            }),
            Form::Primitive(primitive, argument) => {
                let symbol = primitive.symbol();
                let argument = argument.into_iter().map(|it| self.operand(it, TermLevel::Atom));
                // Where `fst` may be a variable, only `π₁` is sure to be the projection.
                let head = match self.tree.shadowed.contains(&symbol) {
                    true => self.word(symbol.unicode(), Role::Name(Namespace::Terms)),
                    false => self.symbol(symbol),
                };
                self.filled(head, argument)
            }
            Form::Apply(..) | Form::Force(..) | Form::Instantiate(..) => self.spine(expression),
            Form::Operate(operator, ..) => self.operations(expression, TermLevel::of(operator)),
            Form::Lambda(..) | Form::Generalize(..) | Form::Delay(..) | Form::Hide(..) => {
                self.prefixed(expression)
            }
            Form::Let(..) | Form::LetClauses(..) => self.lets(expression),
            Form::Tuple(list) => {
                self.tuple(self.tree.expression_lists[list].iter().map(|&it| self.expression(it)))
            }
            Form::Match(scrutinee, arms) => {
                let arms = self.tree.arms[arms].iter();
                self.arms(scrutinee, arms.map(|it| (move || self.pattern(it.pattern), it.body)))
            }
            Form::If(..) => self.conditionals(expression),
            Form::Case(scrutinee, branches) => self.case(scrutinee, branches),
            Form::Assume(witness, hypothesis, body) => {
                let opener = self.symbol(Symbol::Delta) + self.symbol(Symbol::OpenParenthesis);
                let witness =
                    self.indented(|| self.expression(witness)) + self.symbol(Symbol::Comma);
                let binder = self.name(hypothesis, Namespace::Proofs) + self.symbol(Symbol::Dot);
                let head = self.filled(opener + witness, std::iter::once(binder));
                self.hang(head, || self.expression(body) + self.symbol(Symbol::CloseParenthesis))
            }
        }
    }

    pub(super) fn integer(&self, value: i64) -> Doc<'a> {
        let digits = self.number(value.unsigned_abs());
        if value < 0 { self.parenthesized(|| self.symbol(Symbol::Minus) + digits) } else { digits }
    }

    /// `f a ♭ b ♦ [τ]`, flat, since groups nested to the left take quadratic time.
    fn spine(&self, mut head: Expression) -> Doc<'a> {
        let mut steps = Vec::new();
        while let step @ (Form::Apply(_, inner, _)
        | Form::Force(inner, _)
        | Form::Instantiate(inner, _)) = self.tree[head].form
        {
            steps.push(step);
            head = inner;
        }
        let steps = steps.into_iter().rev().map(|step| match step {
            Form::Apply(Arrow::Plain, _, argument) => self.operand(argument, TermLevel::Atom),
            Form::Apply(Arrow::Flat, _, argument) => {
                self.led_by(Symbol::Flat, || self.operand(argument, TermLevel::Atom))
            }
            Form::Instantiate(_, argument) => self.bracketed(argument),
            Form::Force(_, Some(argument)) => {
                self.symbol(Symbol::Force)
                    + self.argument(Symbol::OpenBrace, Symbol::CloseBrace, argument)
            }
            _ => self.symbol(Symbol::Force),
        });
        self.filled(self.operand(head, TermLevel::Application), steps)
    }

    fn operations(&self, mut first: Expression, level: TermLevel) -> Doc<'a> {
        let mut steps = Vec::new();
        while let Form::Operate(operator, left, right) = self.tree[first].form
            && TermLevel::of(operator) == level
        {
            steps.push((operator, right));
            first = left;
        }
        let steps = steps.into_iter().rev().map(|(operator, right)| {
            let sign = match Symbol::of_operator(operator) {
                it @ Symbol::Plus => self.meaning(it, r"\fthcAddition"),
                other => other.into(),
            };
            self.led_by(sign, || self.operand(right, level.tighter()))
        });
        self.filled(self.operand(first, level), steps)
    }

    /// `Λa. λx. hide φ in body`, with one step of indentation for all the prefixes.
    fn prefixed(&self, mut body: Expression) -> Doc<'a> {
        let head = self.run(std::iter::from_fn(|| {
            let (prefix, inner) = self.prefix_of(body)?;
            body = inner;
            Some(prefix)
        }));
        self.hang(head, || self.expression(body))
    }

    fn prefix_of(&self, expression: Expression) -> Option<(Doc<'a>, Expression)> {
        Some(match self.tree[expression].form {
            Form::Lambda(arrow, parameters, body) => {
                let lambda = if arrow == Arrow::Flat { Symbol::LambdaFlat } else { Symbol::Lambda };
                let parameters =
                    self.tree.parameters[parameters].iter().map(|it| self.parameter(it));
                (self.symbol(lambda) + self.run(parameters) + self.symbol(Symbol::Dot), body)
            }
            Form::Generalize(binders, body) => {
                (self.binders(self.prefix(Symbol::BigLambda), binders), body)
            }
            Form::Delay(binders, body) if binders.is_empty() => (self.symbol(Symbol::Delay), body),
            Form::Delay(binders, body) => (self.binders(self.prefix(Symbol::Delay), binders), body),
            Form::Hide(hypotheses, body) => {
                let names = self.tree.identifier_lists[hypotheses].iter();
                let names = names.map(|&name| self.name(name, Namespace::Proofs));
                let names = self.run(self.punctuated(Symbol::Comma, names));
                (self.spaced(Symbol::Hide) + names + self.suffix(Symbol::In), body)
            }
            _ => return None,
        })
    }

    fn lets(&self, mut body: Expression) -> Doc<'a> {
        let mut doc = self.nil();
        loop {
            let (definition, rest) = match self.tree[body].form {
                Form::Let(Parameter { name, ty, pattern }, value, rest) => {
                    let bound = match pattern {
                        Some(pattern) => self.parenthesized_pattern(pattern),
                        None => self.name(name, Namespace::Terms),
                    };
                    (self.equation(self.spaced(Symbol::Let) + bound, ty, value), rest)
                }
                Form::LetClauses(it, rest) => (self.grouped(self.clauses(Symbol::Let, it)), rest),
                _ => return self.grouped(doc + self.expression(body)),
            };
            doc += definition + self.suffix(Symbol::In) + self.line();
            body = rest;
        }
    }

    /// `if … then … else if …`, with every `else` at the start of a line.
    fn conditionals(&self, mut last: Expression) -> Doc<'a> {
        let (mut doc, mut otherwise) = (self.nil(), self.nil());
        while let Form::If(condition, yes, no) = self.tree[last].form {
            let condition = self.led_by(Symbol::If, || self.expression(condition));
            let head = otherwise + condition + self.suffix(Symbol::Then);
            doc += self.hang(head, || self.expression(yes)) + self.line();
            (otherwise, last) = (self.spaced(Symbol::Else), no);
        }
        self.grouped(doc + self.hang(self.symbol(Symbol::Else), || self.expression(last)))
    }

    fn case(&self, scrutinee: Expression, [left, right]: [(Identifier, Expression); 2]) -> Doc<'a> {
        // In the order of the source, where there is one.
        let mut sides = [(Symbol::Inl, left), (Symbol::Inr, right)];
        sides.sort_by_key(|&(_, (name, _))| self.tree[name].span);
        let arms = sides.into_iter().map(|(injection, (name, body))| {
            (move || self.spaced(injection) + self.name(name, Namespace::Terms), body)
        });
        self.arms(scrutinee, arms)
    }

    fn arms(
        &self,
        scrutinee: Expression,
        arms: impl Iterator<Item = (impl FnOnce() -> Doc<'a>, Expression)>,
    ) -> Doc<'a> {
        let head = self.led_by(Symbol::Case, || self.expression(scrutinee));
        let leads = std::iter::once(Symbol::OpenBrace).chain(std::iter::repeat(Symbol::Bar));
        let arms = leads.zip(arms).map(|(lead, (pattern, body))| {
            let arm = || {
                self.hang(
                    pattern() + self.suffix(self.meaning(Symbol::Arrow, r"\fthcBranchArrow")),
                    || self.expression(body),
                )
            };
            self.line() + self.led_by(lead, arm)
        });
        let arms = self.indented(|| arms.fold(self.nil(), |all, arm| all + arm));
        self.grouped(head + self.suffix(Symbol::Of) + arms + self.suffix(Symbol::CloseBrace))
    }
}

fn level_of(form: Form) -> TermLevel {
    match form {
        Form::Lambda(..) | Form::Generalize(..) | Form::Delay(..) => TermLevel::Binder,
        Form::Let(..) | Form::LetClauses(..) | Form::Hide(..) | Form::If(..) => TermLevel::Binder,
        Form::Operate(operator, ..) => TermLevel::of(operator),
        Form::Apply(..) | Form::Force(..) | Form::Instantiate(..) => TermLevel::Application,
        Form::Primitive(_, Some(_)) => TermLevel::Application,
        _ => TermLevel::Atom,
    }
}
