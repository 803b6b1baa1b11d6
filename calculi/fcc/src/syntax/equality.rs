//! Equality of types, up to renaming, abbreviations and `πᵢ (τ₁, τ₂) = τᵢ`.
//!
//! Abbreviations unfold only on demand, since their expansions can be exponentially large.

use super::store::Store;
use super::types::*;
use kit::deep;
use std::mem::discriminant;

impl Store {
    /// An equal type whose outermost node is neither an abbreviation nor a redex.
    #[inline]
    pub fn head(&mut self, ty: Type) -> Type {
        match self[ty] {
            TypeNode::Named(..) | TypeNode::Project(..) => self.reduce(ty),
            _ => ty,
        }
    }

    /// The node of [`Store::head`].
    #[inline]
    pub fn view(&mut self, ty: Type) -> TypeNode {
        let head = self.head(ty);
        self[head]
    }

    /// The body of an abbreviation at these arguments.
    pub fn unfold(&mut self, abbreviation: super::Abbreviation, arguments: Type) -> Type {
        if !self.may_unfold() {
            return Type::UNKNOWN;
        }
        let arguments = self.arguments(arguments);
        self.open(self[abbreviation].body, &arguments)
    }

    #[inline]
    pub fn equal<S: Into<Part>>(&mut self, left: S, right: S) -> bool {
        let (left, right) = (left.into(), right.into());
        left == right || self.compare(left, right)
    }

    /// Whether two parts have the same outermost node, whatever its children and names are.
    pub fn same_former(&self, left: Part, right: Part) -> bool {
        use TypeNode::*;
        match (left, right) {
            (Part::Type(left), Part::Type(right)) => match (self[left], self[right]) {
                (Constant(_) | Variable(_) | Bound(_), _) => left == right,
                (Function(left, ..), Function(right, ..)) => left == right,
                (Project(left, _), Project(right, _)) => left == right,
                (Named(left, _), Named(right, _)) => left == right,
                (Family(left, _), Family(right, _)) => left == right,
                (left, right) => discriminant(&left) == discriminant(&right),
            },
            (Part::Kind(left), Part::Kind(right)) => {
                discriminant(&self[left]) == discriminant(&self[right])
            }
            (Part::Proposition(left), Part::Proposition(right)) => {
                use PropositionNode::Coerces;
                match (self[left], self[right]) {
                    (Coerces { binders, .. }, Coerces { binders: others, .. }) => binders == others,
                    (left, right) => discriminant(&left) == discriminant(&right),
                }
            }
            _ => false,
        }
    }

    fn reduce(&mut self, ty: Type) -> Type {
        if let Some(&head) = self.heads.get(&ty) {
            return head;
        }
        let head = deep(|| match self[ty] {
            TypeNode::Named(abbreviation, arguments) => {
                let body = self.unfold(abbreviation, arguments);
                self.head(body)
            }
            TypeNode::Project(side, pair) => {
                let pair = self.head(pair);
                match self[pair] {
                    TypeNode::Pair(left, right) => self.head(side.pick(left, right)),
                    _ => self.ty(TypeNode::Project(side, pair)),
                }
            }
            _ => ty,
        });
        self.heads.insert(ty, head);
        head
    }

    fn compare(&mut self, left: Part, right: Part) -> bool {
        let (left_head, right_head) = match (left, right) {
            (Part::Type(left), Part::Type(right)) => {
                (self.head(left).into(), self.head(right).into())
            }
            _ => (left, right),
        };
        if left_head == right_head {
            return true;
        }
        if !self.same_former(left_head, right_head) {
            return false;
        }
        // Only a large part, or the small face of an abbreviation, can be met exponentially often.
        if left == left_head && right == right_head && self.summary(left).is_small() {
            return deep(|| self.equal_children(left, right));
        }
        if let Some(&known) = self.comparisons.get(&(left, right)) {
            return known;
        }
        if !self.may_visit() {
            return false;
        }
        // One abbreviation at equal arguments needs no look at its expansion.
        let folded = left != left_head && self.same_former(left, right);
        let equal = deep(|| {
            (folded && self.equal_children(left, right))
                || self.equal_children(left_head, right_head)
        });
        self.comparisons.insert((left, right), equal);
        equal
    }

    fn equal_children(&mut self, left: Part, right: Part) -> bool {
        let mut pairs = self.children(left).zip(self.children(right));
        pairs.all(|((left, _), (right, _))| self.equal(left, right))
    }
}
