//! A kind is a skeleton and the facts that it states about a type (the paper's Figure 15).

use super::store::{Abbreviation, Store};
use super::types::*;
use kit::deep;

impl Store {
    /// The skeleton that the arguments of an abbreviation have, as a list.
    pub fn parameter_skeletons(&mut self, abbreviation: Abbreviation) -> Kind {
        (0..self[abbreviation].parameters.len()).rev().fold(Kind::ONE, |rest, position| {
            self.kind(KindNode::Product(self[abbreviation].parameters[position].1, rest))
        })
    }

    /// `facts(κ, τ)`.
    pub fn facts(&mut self, kind: Kind, ty: Type) -> Proposition {
        self.stated_facts(kind, ty).unwrap_or(Proposition::TRUE)
    }

    /// The first type of a skeleton that comes to mind: `⊤`, `()`, or a pair of such.
    pub fn default_type(&mut self, kind: Kind) -> Type {
        match self[kind] {
            KindNode::Star => Type::TOP,
            KindNode::One => Type::NIL,
            KindNode::Refine(_, base, _) => deep(|| self.default_type(base)),
            KindNode::Product(left, right) => {
                let node =
                    deep(|| TypeNode::Pair(self.default_type(left), self.default_type(right)));
                self.ty(node)
            }
        }
    }

    /// The facts, without the `⊤` conjuncts of a plain `⋆` or `1`.
    fn stated_facts(&mut self, kind: Kind, ty: Type) -> Option<Proposition> {
        let (first, second) = match self[kind] {
            KindNode::Star | KindNode::One => return None,
            KindNode::Product(..) if self.skeleton(kind) == kind => return None,
            KindNode::Product(left, right) => {
                let halves = Side::BOTH.map(|side| self.ty(TypeNode::Project(side, ty)));
                deep(|| (self.stated_facts(left, halves[0]), self.stated_facts(right, halves[1])))
            }
            KindNode::Refine(_, base, fact) => {
                (Some(self.open(fact, &[ty])), deep(|| self.stated_facts(base, ty)))
            }
        };
        match (first, second) {
            (Some(first), Some(second)) => {
                Some(self.proposition(PropositionNode::And(first, second)))
            }
            _ => first.or(second),
        }
    }
}
