//! From the surface tree to a table of nodes.

use super::*;
use super::{Argument, Binder, Constraint};
use crate::surface::{self as tree, *};
use crate::syntax::{Arrow, Constant, Names, Side};
use kit::arena::{List, push};
use kit::deep;

impl<'a> NodeTable<'a> {
    pub fn of(tree: &'a Tree, names: &'a Names, item: Item) -> Self {
        let mut builder = Builder { tree, names, nodes: Vec::new() };
        NodeTable { declaration: builder.item(item), nodes: builder.nodes }
    }
}

pub(super) struct Builder<'a> {
    pub tree: &'a Tree,
    names: &'a Names,
    nodes: Vec<Node<'a>>,
}

/// What a formula is expected to be, which settles what `⊤` means.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sort {
    Type,
    Proposition,
}

impl<'a> Builder<'a> {
    fn item(&mut self, item: Item) -> Declaration<'a> {
        match item {
            Item::Abbreviation(name, binders, body) => Declaration::Abbreviation {
                name: self.name(name),
                binders: self.binders(binders),
                body: self.ty(body),
            },
            Item::Abstract(binder) => Declaration::AbstractType {
                name: self.name(self.tree.identifier_lists[binder.names][0]),
                binder: self.binder(binder),
            },
            Item::Assume(name, ty) => {
                Declaration::Assume { name: self.name(name), r#type: self.annotation(ty) }
            }
            Item::Lemma(name, statement, by) => Declaration::Lemma {
                name: self.name(name),
                proposition: self.formula(statement, Sort::Proposition),
                by: self.by(by),
            },
            Item::Define(name, ty, body) => Declaration::Def {
                name: self.name(name),
                r#type: self.annotation(ty),
                term: self.term(body),
            },
            Item::Term(body, ty) => {
                Declaration::Term { r#type: self.annotation(ty), term: self.term(body) }
            }
            Item::Clauses(it) => {
                Declaration::Defs { recursive: it.is_recursive, clauses: self.clauses(it) }
            }
            Item::Families(group) => self.families(group),
            Item::Import(path) => Declaration::Import { path: self.name(path) },
            Item::Broken(_, name) => Declaration::Broken { name: self.name(name) },
        }
    }

    pub(super) fn term(&mut self, expression: Expression) -> Id {
        self.add(|this| this.term_node(expression))
    }

    fn term_node(&mut self, expression: Expression) -> Node<'a> {
        use ExpressionForm as Form;
        match self.tree[expression].form {
            Form::Marked(_, inner) => self.term_node(inner),
            Form::Variable(name) => Node::Variable { name: self.name(name) },
            Form::Lambda(arrow, parameters, body) => {
                let parameters = self.parameters(parameters);
                Node::Lambda { flat: arrow == Arrow::Flat, parameters, body: self.term(body) }
            }
            Form::Apply(arrow, function, argument) => Node::Apply {
                flat: arrow == Arrow::Flat,
                function: self.term(function),
                argument: self.term(argument),
            },
            Form::Let(tree::Parameter { pattern: Some(pattern), ty, .. }, value, body) => {
                Node::LetPattern {
                    pattern: self.pattern(pattern),
                    r#type: self.annotation(ty),
                    value: self.term(value),
                    body: self.term(body),
                }
            }
            Form::Let(parameter, value, body) => Node::Let {
                name: self.name(parameter.name),
                r#type: self.annotation(parameter.ty),
                value: self.term(value),
                body: self.term(body),
            },
            Form::Pair(left, right) => {
                Node::Pair { left: self.term(left), right: self.term(right) }
            }
            Form::Primitive(primitive, argument) => Node::Primitive {
                operator: primitive.symbol().ascii(),
                argument: argument.map(|it| self.term(it)),
            },
            Form::Unit => Node::Unit,
            Form::Case(scrutinee, branches) => {
                let scrutinee = self.term(scrutinee);
                let [inl, inr] = branches
                    .map(|(name, body)| Branch { name: self.name(name), body: self.term(body) });
                Node::Case { scrutinee, inl, inr }
            }
            Form::Integer(value) => Node::Integer { value },
            Form::Boolean(value) => Node::Boolean { value },
            Form::If(condition, yes, no) => Node::If {
                condition: self.term(condition),
                then: self.term(yes),
                r#else: self.term(no),
            },
            Form::Operate(operator, left, right) => Node::Operation {
                operator: Symbol::of_operator(operator).ascii(),
                left: self.term(left),
                right: self.term(right),
            },
            Form::Witness(by) => Node::Witness { by: self.by(by) },
            Form::Assume(witness, hypothesis, body) => Node::Delta {
                witness: self.term(witness),
                hypothesis: self.name(hypothesis),
                body: self.term(body),
            },
            Form::Hide(names, body) => {
                Node::Hide { hypotheses: self.names(names), body: self.term(body) }
            }
            Form::Delay(binder, body) => {
                Node::Delay { binder: self.binders(binder).pop(), body: self.term(body) }
            }
            Form::Force(term, argument) => Node::Force {
                term: self.term(term),
                argument: argument.map(|it| self.argument(it)),
            },
            Form::Generalize(binders, body) => {
                Node::Generalize { binders: self.binders(binders), body: self.term(body) }
            }
            Form::Instantiate(term, argument) => {
                Node::Instantiate { term: self.term(term), argument: self.argument(argument) }
            }
            Form::Tuple(list) => Node::Tuple {
                components: self.tree.expression_lists[list]
                    .iter()
                    .map(|&it| self.term(it))
                    .collect(),
            },
            Form::Match(scrutinee, arms) => {
                Node::Match { scrutinee: self.term(scrutinee), arms: self.arms(arms) }
            }
            Form::LetClauses(it, body) => Node::LetClauses {
                recursive: it.is_recursive,
                clauses: self.clauses(it),
                body: self.term(body),
            },
            Form::Annotate(term, ty, by) => {
                Node::Annotate { term: self.term(term), r#type: self.ty(ty), by: self.by(by) }
            }
        }
    }

    pub(super) fn ty(&mut self, formula: Formula) -> Id {
        self.formula(formula, Sort::Type)
    }

    pub(super) fn annotation(&mut self, ty: Option<Formula>) -> Option<Id> {
        ty.map(|ty| self.ty(ty))
    }

    fn formula(&mut self, formula: Formula, sort: Sort) -> Id {
        use FormulaForm as Form;
        self.add(|this| match this.tree[formula].form {
            Form::Truth => Node::Constant { name: Symbol::Truth.ascii() },
            Form::Constant(constant) => Node::Constant {
                name: match constant {
                    Constant::Top if sort == Sort::Proposition => Symbol::Truth.ascii(),
                    Constant::Top => Symbol::Top.ascii(),
                    Constant::Bottom => Symbol::Bottom.ascii(),
                    _ => constant.name().unwrap_or("()"),
                },
            },
            Form::Name(name, arguments) => Node::TypeName {
                name: this.name(name),
                arguments: this.tree.formula_lists[arguments]
                    .iter()
                    .map(|&it| this.ty(it))
                    .collect(),
            },
            Form::Binary(connective, left, right) => {
                let sort =
                    if connective == Connective::And { Sort::Proposition } else { Sort::Type };
                let [left, right] = [left, right].map(|operand| this.formula(operand, sort));
                Node::Connective { operator: connective.symbol().ascii(), left, right }
            }
            Form::Quantified(quantifier, binders, body) => Node::Quantifier {
                operator: quantifier.symbol().ascii(),
                binders: this.binders(binders),
                body: this.formula(body, sort),
            },
            Form::Inhabited(kind) => Node::Inhabited { kind: this.kind(kind) },
            Form::Witness(fact) => {
                Node::WitnessType { proposition: this.formula(fact, Sort::Proposition) }
            }
            Form::Pair(left, right) => {
                Node::TypePair { left: this.ty(left), right: this.ty(right) }
            }
            Form::Project(side, pair) => {
                Node::TypeProjection { operator: projection(side), argument: this.ty(pair) }
            }
            Form::Typing(binders, body) => {
                Node::Typing { binders: this.binders(binders), body: this.ty(body) }
            }
        })
    }

    fn kind(&mut self, kind: KindExpression) -> Id {
        self.add(|this| match this.tree[kind].form {
            KindForm::Star => Node::Star,
            KindForm::One => Node::One,
            KindForm::Product(left, right) => {
                Node::KindProduct { left: this.kind(left), right: this.kind(right) }
            }
            KindForm::Refine(binder) => Node::Refinement { binder: this.binders(binder).pop() },
            // `⟨P⟩` is one spelling of `{_ : 1 | P}`.
            KindForm::Holds(fact) => {
                let kind = Some(this.add(|_| Node::One));
                let constraint = Some(this.constraint(tree::Constraint::Satisfies(fact)));
                let binder = Binder { names: vec!["_"], kind, constraint, ..Binder::default() };
                Node::Refinement { binder: Some(this.add(|_| Node::Binder(binder.into()))) }
            }
        })
    }

    pub(super) fn binders(&mut self, binders: List<tree::Binder>) -> Vec<Id> {
        self.tree.binders[binders].iter().map(|&binder| self.binder(binder)).collect()
    }

    fn binder(&mut self, binder: tree::Binder) -> Id {
        self.add(|this| {
            Node::Binder(Box::new(Binder {
                names: this.names(binder.names),
                kind: binder.kind.map(|kind| this.kind(kind)),
                constraint: binder.constraint.map(|constraint| this.constraint(constraint)),
                with: this.annotation(binder.with),
                by: this.by(binder.by),
            }))
        })
    }

    fn constraint(&mut self, constraint: tree::Constraint) -> Constraint {
        let (symbol, right) = match constraint {
            tree::Constraint::Satisfies(fact) => {
                (Symbol::Bar, self.formula(fact, Sort::Proposition))
            }
            tree::Constraint::Below(bound) => (Symbol::Coerces, self.ty(bound)),
            tree::Constraint::Above(bound) => (Symbol::CoercedFrom, self.ty(bound)),
        };
        Constraint { operator: symbol.ascii(), right }
    }

    fn argument(&mut self, argument: tree::Argument) -> Argument {
        Argument { r#type: self.ty(argument.ty), by: self.by(argument.by) }
    }

    fn by(&mut self, justification: Option<Justification>) -> Option<Id> {
        justification.map(|it| self.proof(it))
    }

    fn proof(&mut self, justification: Justification) -> Id {
        self.add(|this| Node::Proof(Box::new(this.rule(this.tree[justification].form))))
    }

    fn rule(&mut self, form: JustificationForm) -> Proof<'a> {
        use JustificationForm::*;
        let mut proof = Proof { rule: rule_name(form), ..Proof::default() };
        if let Name(name) | Facts(name) | Fix(name, _) | Wit(name, _) = form {
            proof.name = Some(self.name(name));
        }
        if let Forall(binders, _)
        | Str(binders, _)
        | Prop(binders, _)
        | Pi(binders, ..)
        | Drop(binders)
        | Gen(binders) = form
        {
            proof.binders = self.binders(binders);
        }
        proof.arguments = match form {
            Annotate(_, claim) => {
                vec![Argument { r#type: self.formula(claim, Sort::Proposition), by: None }]
            }
            Specialize(_, it) | Exists(it) | Pi(_, it, _) => vec![self.argument(it)],
            Inst(all) => self.tree.arguments[all].iter().map(|&it| self.argument(it)).collect(),
            Arrow(Some(ty), ..) | Fold(Some(ty)) | Bot(Some(ty)) => {
                vec![Argument { r#type: self.ty(ty), by: None }]
            }
            _ => Vec::new(),
        };
        proof.premises = match form {
            Auto | Name(_) | Facts(_) | True | Exists(_) | Refl | Unfold | Top => Vec::new(),
            Drop(_) | Gen(_) | Inst(_) | Fold(_) | Bot(_) => Vec::new(),
            Annotate(only, _) | Specialize(only, _) | Project(_, only) | Weak(only) => {
                vec![self.proof(only)]
            }
            Forall(_, body)
            | Str(_, body)
            | Fix(_, body)
            | Prop(_, body)
            | Wit(_, body)
            | Pi(.., body) => vec![self.proof(body)],
            Pair(left, right)
            | Trans(left, right)
            | Arrow(_, left, right)
            | Prod(left, right)
            | Sum(left, right) => {
                vec![self.proof(left), self.proof(right)]
            }
        };
        proof
    }

    pub(super) fn name(&self, identifier: Identifier) -> &'a str {
        &self.names[self.tree[identifier].form]
    }

    fn names(&self, identifiers: List<Identifier>) -> Vec<&'a str> {
        self.tree.identifier_lists[identifiers].iter().map(|&it| self.name(it)).collect()
    }

    pub(super) fn add(&mut self, build: impl FnOnce(&mut Self) -> Node<'a>) -> Id {
        let node = deep(|| build(self));
        Id(push(&mut self.nodes, node))
    }
}

fn projection(side: Side) -> Spelling {
    Primitive::Project(side).symbol().ascii()
}

fn rule_name(form: JustificationForm) -> Spelling {
    use JustificationForm as Form;
    match form {
        Form::Annotate(..) => "annotate",
        Form::Pair(..) => "pair",
        Form::Specialize(..) => "specialize",
        Form::Trans(..) => "trans",
        Form::True => Symbol::True.ascii(),
        Form::Project(side, _) => projection(side),
        Form::Forall(..) => Symbol::Forall.ascii(),
        Form::Exists(_) => Symbol::Exists.ascii(),
        Form::Auto => ProofWord::Auto.text(),
        Form::Name(_) => ProofWord::Use.text(),
        Form::Facts(_) => ProofWord::Facts.text(),
        Form::Str(..) => ProofWord::Str.text(),
        Form::Fix(..) => ProofWord::Fix.text(),
        Form::Refl => ProofWord::Refl.text(),
        Form::Weak(_) => ProofWord::Weak.text(),
        Form::Drop(_) => ProofWord::Drop.text(),
        Form::Prop(..) => ProofWord::Prop.text(),
        Form::Gen(_) => ProofWord::Gen.text(),
        Form::Inst(_) => ProofWord::Inst.text(),
        Form::Arrow(..) => ProofWord::Arrow.text(),
        Form::Prod(..) => ProofWord::Prod.text(),
        Form::Sum(..) => ProofWord::Sum.text(),
        Form::Fold(_) => ProofWord::Fold.text(),
        Form::Unfold => ProofWord::Unfold.text(),
        Form::Top => ProofWord::Top.text(),
        Form::Bot(_) => ProofWord::Bot.text(),
        Form::Wit(..) => ProofWord::Wit.text(),
        Form::Pi(..) => ProofWord::Pi.text(),
    }
}
