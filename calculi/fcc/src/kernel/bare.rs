//! What can be checked of a term without types: its constructs and its scopes.

use super::context::Role;
use super::{Kernel, Verdict, Violation, require};
use crate::syntax::*;
use kit::deep;

impl Kernel<'_> {
    pub(super) fn bare_declaration(&mut self, statement: Statement) -> Verdict {
        match statement {
            Statement::Assume(variable, _) => self.context.bind_variable(variable, Type::UNKNOWN),
            Statement::Define(variable, body) => {
                self.bare_term(body).and(self.context.bind_variable(variable, Type::UNKNOWN))
            }
            Statement::Term(term) => self.bare_term(term),
            _ => Err(Violation::Foreign.into()),
        }
    }

    fn bare_term(&mut self, term: Term) -> Verdict {
        let TermStep { node, span, .. } = self.nodes[term];
        let rule = Rule::of_term(node);
        self.span = span;
        require(rule.belongs_to(self.stage), Violation::Foreign)
            .and_then(|()| deep(|| self.scoped(|kernel| kernel.bare_node(node))))
            .map_err(|fault| fault.within(rule))
    }

    fn bare_node(&mut self, node: TermNode) -> Verdict {
        match node {
            TermNode::Variable(variable) if self.store[variable].origin == Origin::Free => Ok(()),
            TermNode::Variable(variable) => self.context.variable(variable).map(drop),
            TermNode::Assume(witness, name, body) => {
                self.bare_term(witness)?;
                self.context.bind_hypothesis(name, Proposition::TRUE, Role::Assumed)?;
                self.bare_term(body)
            }
            TermNode::Hide(name, body) => {
                self.context.hide(name)?;
                self.bare_term(body)
            }
            _ => {
                let mut verdict = Ok(());
                node.map(|bound, child| {
                    verdict = verdict.and_then(|()| self.bare_body(bound, child));
                    child
                });
                verdict
            }
        }
    }

    fn bare_body(&mut self, bound: Option<Variable>, body: Term) -> Verdict {
        self.scoped(|kernel| {
            if let Some(variable) = bound {
                kernel.context.bind_variable(variable, Type::UNKNOWN)?;
            }
            kernel.bare_term(body)
        })
    }
}
