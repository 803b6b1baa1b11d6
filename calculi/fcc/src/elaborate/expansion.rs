//! The sugar that can be removed before anything is known of names or types.
//!
//! Afterwards there is no lone primitive and no tuple but a pair, no clause has parameters, only
//! recursive ones are left, and a pattern stands nowhere but in a [`Form::Match`].

use crate::surface::*;
use crate::syntax::{Arrow, Name, Names, Side};
use ExpressionForm as Form;
use kit::arena::List;
use kit::diagnostic::Span;
use rustc_hash::FxHashSet;

pub(super) fn expand(Parsed { tree, items, .. }: &mut Parsed, names: &mut Names) {
    let constructors = tree.alternatives.items.iter().map(|it| tree[it.name].form).collect();
    let mut expansion = Expansion { tree, names, constructors };
    for item in items {
        if let Item::Clauses(clauses) = item.form
            && let Some(Clause { name, body, .. }) = expansion.clauses(clauses)
        {
            item.form = Item::Define(name, None, body);
        }
    }
    // What an expansion adds gets its turn too.
    let mut position = 0;
    while let Some(&Spanned { form, span }) = expansion.tree.expressions.get(position) {
        match expansion.form(form, span) {
            Some(form) => expansion.tree.expressions[position].form = form,
            None => position += 1,
        }
    }
}

struct Expansion<'a> {
    tree: &'a mut Tree,
    names: &'a mut Names,
    /// A binder with one of these names is read as a pattern, where it may still be a variable.
    constructors: FxHashSet<Name>,
}

impl Expansion<'_> {
    /// One step towards a form with no sugar, unless it is there.
    fn form(&mut self, form: Form, span: Span) -> Option<Form> {
        Some(match form {
            Form::Primitive(primitive, None) => self.eta_expansion(primitive, span),
            Form::Tuple(components) => {
                let (first, others) = components.split_at(1);
                let rest = match self.tree.expression_lists[others] {
                    [only] => only,
                    [next, ..] => {
                        let span = Span { start: self.tree[next].span.start, ..span };
                        self.tree.expression(Form::Tuple(others), span)
                    }
                    [] => return None,
                };
                Form::Pair(self.tree.expression_lists[first][0], rest)
            }
            Form::Lambda(arrow, parameters, body) => self.lambda(arrow, parameters, body, span)?,
            Form::Let(parameter, value, body) => {
                let pattern = self.pattern_of(parameter)?;
                let value = self.annotated(value, parameter.ty);
                self.matching(value, pattern, body)
            }
            Form::LetClauses(clauses, body) => return self.let_clauses(clauses, body),
            Form::Case(scrutinee, branches)
                if branches.iter().any(|it| self.may_construct(it.0)) =>
            {
                let arms = Side::BOTH.map(|side| {
                    let (name, body) = branches[side as usize];
                    let span = self.tree[name].span;
                    let payload = self.tree.pattern(PatternForm::alone(name), span);
                    Arm {
                        pattern: self.tree.pattern(PatternForm::Inject(side, payload), span),
                        body,
                    }
                });
                Form::Match(scrutinee, self.tree.arms.add(arms))
            }
            _ => return None,
        })
    }

    fn eta_expansion(&mut self, primitive: Primitive, span: Span) -> Form {
        let word = if matches!(primitive, Primitive::Project(_)) { "p" } else { "x" };
        let name = self.tree.identifier(self.names.intern(word), span);
        let variable = self.tree.expression(Form::Variable(name), span);
        let body = self.tree.expression(Form::Primitive(primitive, Some(variable)), span);
        Form::Lambda(Arrow::Plain, self.tree.parameters.add([Parameter::named(name, None)]), body)
    }

    /// `λx p ȳ. a` is `λx z. case z of { p → λȳ. a }`.
    fn lambda(
        &mut self,
        arrow: Arrow,
        parameters: List<Parameter>,
        mut body: Expression,
        span: Span,
    ) -> Option<Form> {
        let is_pattern = |it: &Parameter| it.pattern.is_some() || self.may_construct(it.name);
        let position = self.tree.parameters[parameters].iter().position(is_pattern)?;
        let (head, rest) = parameters.split_at(position + 1);
        if !rest.is_empty() {
            body = self.tree.expression(Form::Lambda(arrow, rest, body), span);
        }
        let parameter = self.tree.parameters[head][position];
        let (pattern, place) = (self.pattern_of(parameter)?, self.tree[parameter.name].span);
        let name = self.tree.identifier(self.names.intern(ANONYMOUS), place);
        self.tree.parameters[head][position] = Parameter::named(name, parameter.ty);
        let value = self.tree.expression(Form::Variable(name), place);
        let form = self.matching(value, pattern, body);
        Some(Form::Lambda(arrow, head, self.tree.expression(form, span)))
    }

    fn let_clauses(&mut self, clauses: Clauses, body: Expression) -> Option<Form> {
        let first = self.tree.clauses[clauses.list][0];
        if clauses.is_recursive || !self.may_construct(first.name) {
            let Clause { name, body: value, .. } = self.clauses(clauses)?;
            return Some(Form::Let(Parameter::named(name, None), value, body));
        }
        // `let Box x = a in b` takes a box apart.
        let (mut span, mut arguments) = (self.tree[first.name].span, Vec::new());
        for position in 0..first.parameters.len() {
            let Parameter { name, ty, pattern } = self.tree.parameters[first.parameters][position];
            let place = self.tree[name].span;
            let pattern =
                pattern.unwrap_or_else(|| self.tree.pattern(PatternForm::alone(name), place));
            let annotated =
                ty.map(|ty| self.tree.pattern(PatternForm::Annotate(pattern, ty), place));
            arguments.push(annotated.unwrap_or(pattern));
            span = span.to(place);
        }
        let form = PatternForm::Name(first.name, self.tree.pattern_lists.add(arguments), None);
        let (pattern, value) =
            (self.tree.pattern(form, span), self.annotated(first.body, first.ty));
        Some(self.matching(value, pattern, body))
    }

    /// Makes λs of the parameters. It returns the clause, if there is no recursion to it.
    fn clauses(&mut self, Clauses { is_recursive, list }: Clauses) -> Option<Clause> {
        for position in 0..list.len() {
            let Clause { name, parameters, ty, body } = self.tree.clauses[list][position];
            if !parameters.is_empty() {
                let span = self.tree[name].span.to(self.tree[body].span);
                let form = Form::Lambda(Arrow::Plain, parameters, self.annotated(body, ty));
                let body = self.tree.expression(form, span);
                self.tree.clauses[list][position] =
                    Clause { name, parameters: List::EMPTY, ty: None, body };
            }
        }
        (!is_recursive).then(|| self.tree.clauses[list][0])
    }

    fn may_construct(&self, name: Identifier) -> bool {
        self.constructors.contains(&self.tree[name].form)
    }

    fn pattern_of(&mut self, Parameter { name, pattern, .. }: Parameter) -> Option<Pattern> {
        let (form, span) = (PatternForm::alone(name), self.tree[name].span);
        pattern.or_else(|| self.may_construct(name).then(|| self.tree.pattern(form, span)))
    }

    fn annotated(&mut self, term: Expression, ty: Option<Formula>) -> Expression {
        ty.map_or(term, |ty| {
            self.tree.expression(Form::Annotate(term, ty, None), self.tree[term].span)
        })
    }

    fn matching(&mut self, value: Expression, pattern: Pattern, body: Expression) -> Form {
        Form::Match(value, self.tree.arms.add([Arm { pattern, body }]))
    }
}
