//! Terms without types: names are resolved, and annotations dropped.

use super::*;
use ExpressionForm as Form;

impl Elaborator<'_> {
    pub(super) fn bare(&mut self, expression: Expression) -> Elaborated<Term> {
        self.probing(expression, None, |this| this.bare_form(expression))
    }

    fn bare_form(&mut self, expression: Expression) -> Elaborated<Term> {
        let Spanned { form, span } = self.tree[expression];
        self.scoped(|this| {
            let node = match form {
                Form::Generalize(_, inner) | Form::Instantiate(inner, _) => {
                    return this.bare(inner);
                }
                Form::Annotate(inner, ..) | Form::Marked(_, inner) => return this.bare(inner),
                Form::Lambda(arrow, parameters, body) => {
                    let parameters = this.tree.parameters[parameters].iter();
                    let bind = |each: &Parameter| this.bind_variable(each.name, Type::UNKNOWN);
                    let variables: Vec<Variable> = parameters.map(bind).collect();
                    let lambda = |variable, body| TermNode::Lambda(arrow, variable, body);
                    return this.bare_under(variables, lambda, body, span);
                }
                Form::Hide(names, body) => {
                    let names = this.tree.identifier_lists[names].iter();
                    let hidden = names.map(|&name| this.hide(name)).collect::<Result<_, _>>()?;
                    return this.bare_under(hidden, TermNode::Hide, body, span);
                }
                Form::Variable(name) => {
                    let variable = this.bare_variable(name);
                    this.build.span = span;
                    return Ok(this.use_of(variable, Type::UNKNOWN));
                }
                Form::Tuple(_) => return Err(Failure::unexpanded()),
                Form::Match(scrutinee, arms) => {
                    return this.pattern_match(scrutinee, arms, Type::UNKNOWN, span);
                }
                Form::LetClauses(clauses, body) => {
                    return this.let_rec(clauses, span, |this| this.bare(body));
                }
                Form::Apply(arrow, left, right) => {
                    TermNode::Apply(arrow, this.bare(left)?, this.bare(right)?)
                }
                Form::Let(parameter, value, body) => {
                    let value = this.bare(value)?;
                    let Branch { variable, body } = this.bare_branch((parameter.name, body))?;
                    TermNode::Let(variable, value, body)
                }
                Form::Pair(left, right) => TermNode::Pair(this.bare(left)?, this.bare(right)?),
                Form::Primitive(primitive, argument) => {
                    let argument = this.bare(argument.ok_or_else(Failure::unexpanded)?)?;
                    match primitive {
                        Primitive::Project(side) => TermNode::Project(side, argument),
                        Primitive::Inject(side) => TermNode::Inject(side, argument),
                        Primitive::Absurd => TermNode::Absurd(argument),
                    }
                }
                Form::Unit => TermNode::Unit,
                Form::Case(scrutinee, [left, right]) => {
                    let scrutinee = this.bare(scrutinee)?;
                    TermNode::Case(scrutinee, [this.bare_branch(left)?, this.bare_branch(right)?])
                }
                Form::Integer(value) => TermNode::Integer(value),
                Form::Boolean(value) => TermNode::Boolean(value),
                Form::If(condition, yes, no) => {
                    TermNode::If(this.bare(condition)?, this.bare(yes)?, this.bare(no)?)
                }
                Form::Operate(operator, left, right) => {
                    TermNode::Operate(operator, this.bare(left)?, this.bare(right)?)
                }
                Form::Witness(_) => TermNode::Witness(Proof::OMITTED),
                Form::Assume(witness, name, body) => {
                    let witness = this.bare(witness)?;
                    TermNode::Assume(
                        witness,
                        this.bind_hypothesis(name, Type::UNKNOWN),
                        this.bare(body)?,
                    )
                }
                Form::Delay(_, body) => {
                    TermNode::Delay(this.build.fresh_type("_", Kind::ONE), this.bare(body)?)
                }
                Form::Force(delayed, _) => TermNode::Force(this.bare(delayed)?, Kinded::OMITTED),
            };
            Ok(this.build.nodes.term(node, Type::UNKNOWN, span))
        })
    }

    fn bare_variable(&mut self, name: Identifier) -> Variable {
        let name = self.tree[name];
        if let Some((Meaning::Term(variable, _), _)) = self.names.sight(Namespace::Terms, name) {
            return variable;
        }
        let name = name.form;
        let free = || self.build.store.variable(Naming { name, origin: Origin::Free });
        *self.free.entry(name).or_insert_with(free)
    }

    fn bare_branch(&mut self, (name, body): (Identifier, Expression)) -> Elaborated<Branch> {
        self.scoped(|this| {
            Ok(Branch { variable: this.bind_variable(name, Type::UNKNOWN), body: this.bare(body)? })
        })
    }

    /// `body` under one `wrap` for each binder, the first outermost.
    fn bare_under<T>(
        &mut self,
        binders: Vec<T>,
        wrap: impl Fn(T, Term) -> TermNode,
        body: Expression,
        span: Span,
    ) -> Elaborated<Term> {
        let body = self.bare(body)?;
        let wrap = |body, binder| self.build.nodes.term(wrap(binder, body), Type::UNKNOWN, span);
        Ok(binders.into_iter().rev().fold(body, wrap))
    }
}
