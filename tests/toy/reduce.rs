//! Its small steps. A program is its own stepper: reducts are added to a copy of its tree.

use super::syntax::*;
use super::typing::Program;
use kit::diagnostic::Diagnostic;
use kit::notation::{Alphabet, Style};
use kit::stepping::{Halt, RuleName, Step, Stepper, Strategy};
use kit::syntax::Visitor;

impl Program {
    /// The rule for a term, and what it gives: one of its parts, or a constant.
    fn rule_at(&self, term: Term) -> Option<(&'static str, Result<Term, Symbol>)> {
        let (head, parts) = match &self.tree[term] {
            Node::Name(name) => return Some(("RedVal", Ok(self.definition(*name)?))),
            Node::Form(head, parts) => (head, parts),
        };
        let Node::Form(first, _) = self.tree[*parts.first()?] else { return None };
        match (head, first) {
            (Symbol::Null, Symbol::Zero) => Some(("RedNull", Err(Symbol::Yes))),
            (Symbol::Null, Symbol::Succ) => Some(("RedNull", Err(Symbol::No))),
            (Symbol::When, Symbol::Yes) => Some(("RedWhen", Ok(parts[1]))),
            (Symbol::When, Symbol::No) => Some(("RedWhen", Ok(parts[2]))),
            _ => None,
        }
    }

    /// A term and all its parts, outermost first.
    pub fn subterms(&self, term: Term) -> Vec<Term> {
        let Node::Form(_, parts) = &self.tree[term] else { return vec![term] };
        [term].into_iter().chain(parts.iter().flat_map(|&part| self.subterms(part))).collect()
    }

    /// A copy, so that each position stands for one place, in which the redexes are contracted.
    fn develop(&mut self, term: Term, redexes: &[Term]) -> Term {
        let node = match (self.rule_at(term).filter(|_| redexes.contains(&term)), &self.tree[term])
        {
            (Some((_, Ok(part))), _) => return self.develop(part, redexes),
            (Some((_, Err(constant))), _) => Node::Form(constant, Vec::new()),
            (None, Node::Name(name)) => Node::Name(*name),
            (None, Node::Form(head, parts)) => {
                let (head, parts) = (*head, parts.clone());
                Node::Form(head, parts.into_iter().map(|it| self.develop(it, redexes)).collect())
            }
        };
        add(&mut self.tree, node)
    }
}

impl Step for Program {
    type Stepper = Program;

    fn stepper(&self) -> Program {
        self.clone()
    }
}

impl Stepper for Program {
    type Term = Term;
    type Redex = Term;
    type Key = String;

    fn term(&mut self, position: usize) -> Term {
        self.develop(self.items[position].term, &[])
    }

    fn redexes(&self, term: Term, _: Strategy) -> Vec<Term> {
        self.subterms(term).into_iter().filter(|&it| self.rule_at(it).is_some()).collect()
    }

    fn contract(&mut self, term: Term, redexes: &[Term]) -> Result<Term, Halt> {
        Ok(self.develop(term, redexes))
    }

    fn rule(&self, redex: Term, _: Alphabet) -> RuleName {
        self.rule_at(redex).map_or("", |(name, _)| name).into()
    }

    fn size(&self, term: Term) -> usize {
        self.subterms(term).len()
    }

    fn key(&mut self, term: Term) -> Result<String, Diagnostic> {
        Ok(self.shown(None, term, &[]).value(term).to_string())
    }

    fn visit(
        &mut self,
        term: Term,
        marked: &[Term],
        _: Style,
        visitor: Visitor,
    ) -> Result<(), Diagnostic> {
        visitor(&self.shown(None, term, marked))
    }

    /// A term is stuck if it takes no step and is no value.
    fn error(&self, term: Term) -> Option<Term> {
        let is_value = kit::syntax::Syntax::data(&self.shown(None, term, &[])).is_some();
        (!is_value && self.redexes(term, Strategy::Normal).is_empty()).then_some(term)
    }
}
