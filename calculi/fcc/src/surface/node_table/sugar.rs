//! The nodes of families, clauses and patterns.

use super::build::Builder;
use super::{Clause, Declaration, Id, Member, Node, Parameter};
use crate::surface::{self as tree, Arm, Clauses, Pattern, PatternForm, Primitive};
use crate::surface::{TypeBody, TypeClause};
use kit::arena::List;

impl<'a> Builder<'a> {
    pub(super) fn families(&mut self, group: List<TypeClause>) -> Declaration<'a> {
        let clauses = &self.tree.type_clauses[group];
        let members = clauses.iter().map(|&clause| self.member(clause)).collect();
        Declaration::Families { name: self.name(clauses[0].name), members }
    }

    fn member(&mut self, TypeClause { name, parameters, body }: TypeClause) -> Member<'a> {
        let binders = self.binders(parameters);
        let (body, equals) = match body {
            TypeBody::Abstract => (None, None),
            TypeBody::Isomorphic(body) => (Some(self.ty(body)), None),
            TypeBody::Equal(body) => (Some(self.ty(body)), Some(Vec::new())),
            TypeBody::Constructors(list) => {
                let each = self.tree.alternatives[list].iter();
                (None, Some(each.map(|it| (self.name(it.name), self.ty(it.ty))).collect()))
            }
        };
        Member { name: self.name(name), binders, body, equals }
    }

    pub(super) fn clauses(&mut self, clauses: Clauses) -> Vec<Clause<'a>> {
        let each = self.tree.clauses[clauses.list].iter().map(|clause| Clause {
            name: self.name(clause.name),
            parameters: self.parameters(clause.parameters),
            r#type: self.annotation(clause.ty),
            term: self.term(clause.body),
        });
        each.collect()
    }

    pub(super) fn parameters(&mut self, list: List<tree::Parameter>) -> Vec<Parameter<'a>> {
        let each = self.tree.parameters[list].iter().map(|parameter| Parameter {
            name: self.name(parameter.name),
            pattern: parameter.pattern.map(|it| self.pattern(it)),
            r#type: self.annotation(parameter.ty),
        });
        each.collect()
    }

    pub(super) fn arms(&mut self, arms: List<Arm>) -> Vec<[Id; 2]> {
        self.tree.arms[arms]
            .iter()
            .map(|it| [self.pattern(it.pattern), self.term(it.body)])
            .collect()
    }

    pub(super) fn pattern(&mut self, pattern: Pattern) -> Id {
        self.add(|this| match this.tree[pattern].form {
            PatternForm::Name(name, arguments, with) => Node::Constructor {
                name: this.name(name),
                arguments: this.patterns(arguments),
                with: with.map(|it| this.name(it)),
            },
            PatternForm::Inject(side, payload) => Node::Primitive {
                operator: Primitive::Inject(side).symbol().ascii(),
                argument: Some(this.pattern(payload)),
            },
            PatternForm::Tuple(components) => Node::Tuple { components: this.patterns(components) },
            PatternForm::Integer(value) => Node::Integer { value },
            PatternForm::Boolean(value) => Node::Boolean { value },
            PatternForm::Annotate(inner, ty) => {
                Node::Annotate { term: this.pattern(inner), r#type: this.ty(ty), by: None }
            }
        })
    }

    fn patterns(&mut self, list: List<Pattern>) -> Vec<Id> {
        self.tree.pattern_lists[list].iter().map(|&it| self.pattern(it)).collect()
    }
}
