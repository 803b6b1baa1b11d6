//! Copies of terms without their derivations.

use super::*;
use kit::deep;

impl Program {
    /// The terms alone, and the names that they may use.
    pub fn without_types(&self) -> Program {
        let mut nodes = Derivations::new();
        let mut body = |term| self.nodes.copy_bare(term, &mut nodes, &mut |node| node);
        let declarations =
            self.declarations.iter().filter_map(|&Declaration { statement, span }| {
                let statement = match statement {
                    Statement::Assume(name, _) => Statement::Assume(name, Type::UNKNOWN),
                    Statement::Define(name, term) => Statement::Define(name, body(term)),
                    Statement::Term(term) => Statement::Term(body(term)),
                    _ => return None,
                };
                Some(Declaration { statement, span })
            });
        let declarations = declarations.collect();
        Program { stage: self.stage, typing: Typing::Bare, declarations, nodes }
    }
}

impl Derivations {
    /// Copies a term into `target` without its derivation, and renames each node.
    pub fn copy_bare(
        &self,
        term: Term,
        target: &mut Derivations,
        rename: &mut impl FnMut(TermNode) -> TermNode,
    ) -> Term {
        let TermStep { node, span, .. } = self[self.uncoerced(term)];
        let node = match deep(|| node.map(|_, child| self.copy_bare(child, target, rename))) {
            TermNode::Witness(_) => TermNode::Witness(Proof::OMITTED),
            TermNode::Force(delayed, _) => TermNode::Force(delayed, Kinded::OMITTED),
            node => rename(node),
        };
        target.term(node, Type::UNKNOWN, span)
    }
}
