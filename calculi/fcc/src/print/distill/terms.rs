//! Terms, bare or with every annotation.
//!
//! Annotations follow the elaborator: they go wherever it would otherwise have to guess.

use super::*;
use ExpressionForm as Form;
use kit::arena::List;
use kit::deep;

/// How a term will be read, or nothing if it is printed bare.
type Reading = Option<Mode>;

impl Distiller<'_> {
    pub fn bare(&mut self, term: Term) -> Expression {
        self.expression(term, None)
    }

    /// With its coercions and the types of its parameters, and nothing more.
    pub fn literal(&mut self, term: Term) -> Expression {
        self.is_literal = true;
        self.annotated(term, Mode::Checked)
    }

    pub(super) fn annotated(&mut self, term: Term, mode: Mode) -> Expression {
        self.expression(term, Some(mode))
    }

    fn expression(&mut self, term: Term, reading: Reading) -> Expression {
        let term = self.visible(term, reading);
        let TermStep { node, ty, span } = self.nodes[term];
        if let Some(name) = self.fold(Phrase::Term(term)) {
            return self.tree.expression(Form::Variable(name), span);
        }
        if !self.spend() {
            let ellipsis = self.placeholder("…");
            return self.tree.expression(Form::Variable(ellipsis), span);
        }
        let form = deep(|| match reading {
            Some(mode) if !self.is_literal && self.needs_annotation(term, mode) => {
                let inner = self.form(term, node, Some(Mode::Checked));
                // `by refl` keeps the elaborator from generalizing.
                let by =
                    self.is_polymorphic(ty).then(|| self.justification(JustificationForm::Refl));
                Form::Annotate(self.tree.expression(inner, span), self.ty(ty), by)
            }
            _ => self.form(term, node, reading),
        });
        let expression = self.tree.expression(form, span);
        match self.marks.get(&term) {
            Some(&mark) => self.tree.expression(Form::Marked(mark, expression), span),
            None => expression,
        }
    }

    /// Whether a term can join the run of λs or hides that it follows.
    fn continues_run(&mut self, term: Term) -> bool {
        !self.marks.contains_key(&term)
            && !self.folded.contains_key(&Phrase::Term(term))
            && self.spend()
    }

    /// The first node that leaves a trace in print.
    fn visible(&self, mut term: Term, reading: Reading) -> Term {
        while let TermNode::Coerce(inner, coercion) = self.nodes[term].node
            && (reading.is_none() || self.nodes[coercion].node == CoercionNode::Refl)
        {
            term = inner;
        }
        term
    }

    fn needs_annotation(&mut self, term: Term, mode: Mode) -> bool {
        use TermNode::*;
        let TermStep { node, ty, .. } = self.nodes[term];
        match (mode, node) {
            (Mode::Inferred, _) => {
                matches!(node, If(..) | Case(..) | Inject(..) | Absurd(_) | Pair(..))
            }
            (Mode::Checked, Variable(_)) => false,
            (Mode::Checked, Coerce(_, coercion)) => {
                matches!(self.nodes[coercion].node, CoercionNode::Inst(_))
                    && self.is_polymorphic(ty)
            }
            (Mode::Checked, _) => self.is_polymorphic(ty),
        }
    }

    fn is_polymorphic(&mut self, ty: Type) -> bool {
        matches!(self.store.view(ty), TypeNode::Forall(..))
    }

    fn form(&mut self, term: Term, node: TermNode, reading: Reading) -> Form {
        let checked = reading.and(Some(Mode::Checked));
        let inferred = reading.and(Some(Mode::Inferred));
        match node {
            TermNode::Variable(variable) => Form::Variable(self.mention(Entity::Term(variable))),
            TermNode::Lambda(arrow, ..) => self.scoped(|this| this.lambdas(arrow, term, reading)),
            TermNode::Apply(arrow, function, argument) => {
                let function = self.expression(function, inferred);
                Form::Apply(arrow, function, self.expression(argument, checked))
            }
            TermNode::Let(variable, value, body) => {
                let ty = reading.map(|_| self.ty(self.nodes[value].ty));
                let value = self.expression(value, checked);
                let (name, body) = self.under(Entity::Term(variable), body, reading);
                Form::Let(Parameter::named(name, ty), value, body)
            }
            TermNode::Pair(left, right) => {
                Form::Pair(self.expression(left, checked), self.expression(right, checked))
            }
            TermNode::Project(side, pair) => {
                Form::Primitive(Primitive::Project(side), Some(self.expression(pair, inferred)))
            }
            TermNode::Unit => Form::Unit,
            TermNode::Inject(side, payload) => {
                Form::Primitive(Primitive::Inject(side), Some(self.expression(payload, checked)))
            }
            TermNode::Case(scrutinee, branches) => Form::Case(
                self.expression(scrutinee, inferred),
                branches.map(|each| self.under(Entity::Term(each.variable), each.body, checked)),
            ),
            TermNode::Absurd(void) => {
                Form::Primitive(Primitive::Absurd, Some(self.expression(void, checked)))
            }
            TermNode::Integer(value) => Form::Integer(value),
            TermNode::Boolean(value) => Form::Boolean(value),
            TermNode::If(condition, yes, no) => {
                let [condition, yes, no] =
                    [condition, yes, no].map(|it| self.expression(it, checked));
                Form::If(condition, yes, no)
            }
            TermNode::Operate(operator, left, right) => Form::Operate(
                operator,
                self.expression(left, checked),
                self.expression(right, checked),
            ),
            TermNode::Witness(proof) => Form::Witness(reading.map(|mode| self.proof(proof, mode))),
            TermNode::Assume(witness, hypothesis, body) => {
                let witness = self.expression(witness, inferred);
                let (name, body) = self.under(Entity::Proof(hypothesis), body, reading);
                Form::Assume(witness, name, body)
            }
            TermNode::Hide(..) => self.hides(term, reading),
            TermNode::Delay(variable, body) => self.scoped(|this| {
                let binder = match (reading, this.store.view(this.nodes[term].ty)) {
                    (Some(_), TypeNode::Pi(_, kind, _)) => Some(this.bind_variable(variable, kind)),
                    _ => None,
                };
                Form::Delay(this.tree.binders.add(binder), this.expression(body, reading))
            }),
            TermNode::Force(delayed, argument) => Form::Force(
                self.expression(delayed, inferred),
                reading.map(|_| self.argument(argument)),
            ),
            TermNode::Coerce(inner, coercion) => self.coerced(term, inner, coercion, reading),
        }
    }

    fn under(&mut self, binder: Entity, body: Term, reading: Reading) -> (Identifier, Expression) {
        self.scoped(|this| (this.bind(binder), this.expression(body, reading)))
    }

    /// As many λs as follow one another.
    fn lambdas(&mut self, wanted: Arrow, mut term: Term, reading: Reading) -> Form {
        let mut parameters = Vec::new();
        while let TermNode::Lambda(arrow, variable, body) = self.nodes[term].node
            && arrow == wanted
            && (parameters.is_empty() || self.continues_run(term))
        {
            let ty = match (reading, self.store.view(self.nodes[term].ty)) {
                (Some(_), TypeNode::Function(_, domain, _)) => Some(self.ty(domain)),
                _ => None,
            };
            parameters.push(Parameter::named(self.bind(Entity::Term(variable)), ty));
            term = self.visible(body, reading);
        }
        Form::Lambda(wanted, self.tree.parameters.add(parameters), self.expression(term, reading))
    }

    /// As many hides as follow one another.
    fn hides(&mut self, mut term: Term, reading: Reading) -> Form {
        let mut hypotheses = Vec::new();
        while let TermNode::Hide(hypothesis, body) = self.nodes[term].node
            && (hypotheses.is_empty() || self.continues_run(term))
        {
            hypotheses.push(hypothesis);
            term = self.visible(body, reading);
        }
        let (names, body) = self.hiding(&hypotheses, |this| this.expression(term, reading));
        Form::Hide(self.tree.identifier_lists.add(names), body)
    }

    fn coerced(&mut self, term: Term, inner: Term, coercion: Coercion, reading: Reading) -> Form {
        let nodes = self.nodes;
        match nodes[coercion].node {
            CoercionNode::Gen => self.scoped(|this| {
                let binders: Vec<Binder> = nodes
                    .bound_by(coercion)
                    .iter()
                    .map(|&each| this.bind_inhabited(each))
                    .collect();
                Form::Generalize(this.tree.binders.add(binders), this.expression(inner, reading))
            }),
            CoercionNode::Inst(arguments) if arguments != List::EMPTY => {
                let general = self.annotated(inner, Mode::Inferred);
                nodes.arguments[arguments].iter().fold(
                    self.tree[general].form,
                    |form, &argument| {
                        let general = self.tree.expression(form, nodes[term].span);
                        Form::Instantiate(general, self.argument(argument))
                    },
                )
            }
            _ => {
                let ty = self.ty(nodes[term].ty);
                self.binding(coercion, |this| {
                    let inner = this.annotated(inner, Mode::Inferred);
                    Form::Annotate(inner, ty, Some(this.coercion(coercion)))
                })
            }
        }
    }
}
