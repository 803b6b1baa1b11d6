//! The one binder-aware traversal of types, and the substitutions that are built on it.

use super::store::{Store, TypeVariable};
use super::types::*;
use kit::arena::slot;
use kit::deep;
use rustc_hash::FxHashMap;

/// A bottom-up change to the types inside a type, a kind or a proposition.
pub trait Rewrite: Sized {
    /// Whether it is applied to a whole program. Then every image is kept.
    const IS_GLOBAL: bool = false;

    /// Whether it needs the depth. If not, a part has one image, under however many binders.
    const COUNTS_BINDERS: bool = !Self::IS_GLOBAL;

    /// Whether a part with this summary, under `depth` binders, is sure to stay as it is.
    fn keeps(&self, summary: Summary, depth: u32) -> bool;

    /// The image of a node whose children are already rewritten.
    fn rebuild(
        rewriter: &mut Rewriter<Self>,
        store: &mut Store,
        node: TypeNode,
        depth: u32,
    ) -> Type;
}

/// Applies a [`Rewrite`], visiting each shared part once.
pub struct Rewriter<R> {
    pub rule: R,
    /// The images of a global rewrite, by position.
    images: Vec<Option<Type>>,
    types: FxHashMap<(Type, u32), Type>,
    propositions: FxHashMap<(Proposition, u32), Proposition>,
}

impl<R: Rewrite> Rewriter<R> {
    pub fn new(rule: R) -> Self {
        Rewriter {
            rule,
            images: Vec::new(),
            types: FxHashMap::default(),
            propositions: FxHashMap::default(),
        }
    }

    #[inline]
    pub fn ty(&mut self, store: &mut Store, ty: Type, depth: u32) -> Type {
        let summary = store.summary(ty);
        if self.rule.keeps(summary, depth) {
            ty
        } else if R::IS_GLOBAL {
            self.images.get(ty.index()).copied().flatten().unwrap_or_else(|| {
                let image = deep(|| self.descend(store, ty, depth));
                *slot(&mut self.images, ty.index()).insert(image)
            })
        } else if summary.is_small() {
            self.descend(store, ty, depth)
        } else if let Some(&image) = self.types.get(&(ty, depth)) {
            image
        } else if !store.may_visit() {
            Type::UNKNOWN
        } else {
            let image = deep(|| self.descend(store, ty, depth));
            self.types.insert((ty, depth), image);
            image
        }
    }

    pub fn kind(&mut self, store: &mut Store, kind: Kind, depth: u32) -> Kind {
        let summary = store.summary(kind);
        if self.rule.keeps(summary, depth) || !(summary.is_small() || store.may_visit()) {
            return kind;
        }
        let node = deep(|| match store[kind] {
            leaf @ (KindNode::Star | KindNode::One) => leaf,
            KindNode::Product(left, right) => {
                KindNode::Product(self.kind(store, left, depth), self.kind(store, right, depth))
            }
            KindNode::Refine(name, base, fact) => {
                let base = self.kind(store, base, depth);
                KindNode::Refine(name, base, self.proposition(store, fact, Self::inside(depth)))
            }
        });
        store.kind(node)
    }

    pub fn proposition(
        &mut self,
        store: &mut Store,
        whole: Proposition,
        depth: u32,
    ) -> Proposition {
        let summary = store.summary(whole);
        if self.rule.keeps(summary, depth) {
            whole
        } else if summary.is_small() {
            self.descend_proposition(store, whole, depth)
        } else if let Some(&image) = self.propositions.get(&(whole, depth)) {
            image
        } else if !store.may_visit() {
            Proposition::TRUE
        } else {
            let image = deep(|| self.descend_proposition(store, whole, depth));
            self.propositions.insert((whole, depth), image);
            image
        }
    }

    fn inside(depth: u32) -> u32 {
        depth + u32::from(R::COUNTS_BINDERS)
    }

    fn descend(&mut self, store: &mut Store, ty: Type, depth: u32) -> Type {
        use TypeNode::*;
        let node = match store[ty] {
            leaf @ (Constant(_) | Variable(_) | Bound(_)) => leaf,
            Function(arrow, left, right) => {
                Function(arrow, self.ty(store, left, depth), self.ty(store, right, depth))
            }
            Product(left, right) => {
                Product(self.ty(store, left, depth), self.ty(store, right, depth))
            }
            Sum(left, right) => Sum(self.ty(store, left, depth), self.ty(store, right, depth)),
            Pair(left, right) => Pair(self.ty(store, left, depth), self.ty(store, right, depth)),
            Forall(name, kind, body) => Forall(
                name,
                self.kind(store, kind, depth),
                self.ty(store, body, Self::inside(depth)),
            ),
            Pi(name, kind, body) => {
                Pi(name, self.kind(store, kind, depth), self.ty(store, body, Self::inside(depth)))
            }
            Mu(name, body) => Mu(name, self.ty(store, body, Self::inside(depth))),
            Witness(proposition) => Witness(self.proposition(store, proposition, depth)),
            Project(side, pair) => Project(side, self.ty(store, pair, depth)),
            Named(abbreviation, list) => Named(abbreviation, self.ty(store, list, depth)),
            Family(family, list) => Family(family, self.ty(store, list, depth)),
        };
        R::rebuild(self, store, node, depth)
    }

    fn descend_proposition(
        &mut self,
        store: &mut Store,
        whole: Proposition,
        depth: u32,
    ) -> Proposition {
        use PropositionNode::*;
        let node = match store[whole] {
            True => True,
            And(left, right) => {
                And(self.proposition(store, left, depth), self.proposition(store, right, depth))
            }
            Forall(name, kind, body) => {
                let kind = self.kind(store, kind, depth);
                Forall(name, kind, self.proposition(store, body, Self::inside(depth)))
            }
            Exists(kind) => Exists(self.kind(store, kind, depth)),
            Coerces { binders, from, to } => Coerces {
                binders,
                from: self.ty(store, from, depth),
                to: self.ty(store, to, depth),
            },
        };
        store.proposition(node)
    }
}

/// A type, a kind or a proposition, for operations that are the same on all three.
pub trait Sort: Copy + Into<Part> {
    fn rewrite<R: Rewrite>(self, rewriter: &mut Rewriter<R>, store: &mut Store) -> Self;
}

impl Sort for Type {
    fn rewrite<R: Rewrite>(self, rewriter: &mut Rewriter<R>, store: &mut Store) -> Self {
        rewriter.ty(store, self, 0)
    }
}

impl Sort for Kind {
    fn rewrite<R: Rewrite>(self, rewriter: &mut Rewriter<R>, store: &mut Store) -> Self {
        rewriter.kind(store, self, 0)
    }
}

impl Sort for Proposition {
    fn rewrite<R: Rewrite>(self, rewriter: &mut Rewriter<R>, store: &mut Store) -> Self {
        rewriter.proposition(store, self, 0)
    }
}

/// What a Λ binds, or the domain of a λ.
#[derive(Clone, Copy)]
pub enum Formal {
    Type(TypeVariable, Kind),
    Term(Type),
}

impl Store {
    /// Substitutes `arguments` for the binders around `body`, the last for the innermost.
    pub fn open<S: Sort>(&mut self, body: S, arguments: &[Type]) -> S {
        if arguments.is_empty() {
            return body;
        }
        body.rewrite(&mut Rewriter::new(Open(arguments)), self)
    }

    /// The body of a binder, with `variable` for what it binds.
    pub fn open_at<S: Sort>(&mut self, body: S, variable: TypeVariable) -> S {
        let argument = self.free(variable);
        self.open(body, &[argument])
    }

    /// Moves a part under `binders` new binders.
    pub fn shift<S: Sort>(&mut self, part: S, binders: u32) -> S {
        if binders == 0 {
            return part;
        }
        part.rewrite(&mut Rewriter::new(Shift(binders)), self)
    }

    /// Makes `part` the body of a binder for `variable`.
    pub fn close<S: Sort>(&mut self, part: S, variable: TypeVariable) -> S {
        self.close_all(part, &[variable])
    }

    /// Makes `part` the body of a binder for each variable, the last innermost.
    pub fn close_all<S: Sort>(&mut self, part: S, variables: &[TypeVariable]) -> S {
        let positions = variables.iter().copied().zip(0..).collect();
        let oldest = variables.iter().copied().min().unwrap_or(TypeVariable(u32::MAX));
        let close = Close { positions: &positions, count: variables.len() as u32, oldest };
        part.rewrite(&mut Rewriter::new(close), self)
    }

    /// `∀Σ. body`.
    pub fn quantify(&mut self, binders: &[(TypeVariable, Kind)], body: Type) -> Type {
        self.telescope(binders.iter().map(|&(variable, kind)| Formal::Type(variable, kind)), body)
    }

    /// The type of a run of Λs and λs around a term of type `body`.
    pub fn telescope(
        &mut self,
        parameters: impl DoubleEndedIterator<Item = Formal> + Clone,
        body: Type,
    ) -> Type {
        let variables = parameters.clone().filter_map(|parameter| match parameter {
            Formal::Type(variable, _) => Some(variable),
            Formal::Term(_) => None,
        });
        let mut count = variables.clone().count() as u32;
        let oldest = variables.clone().min().unwrap_or(TypeVariable(u32::MAX));
        let positions = variables.zip(0..).collect();
        let under = |count| Rewriter::new(Close { positions: &positions, count, oldest });
        let mut close = under(count);
        let body = body.rewrite(&mut close, self);
        parameters.rev().fold(body, |whole, parameter| {
            let node = match parameter {
                Formal::Term(domain) => {
                    TypeNode::Function(Arrow::Plain, domain.rewrite(&mut close, self), whole)
                }
                Formal::Type(variable, kind) => {
                    count -= 1;
                    close = under(count);
                    TypeNode::Forall(
                        self[variable].naming.name,
                        kind.rewrite(&mut close, self),
                        whole,
                    )
                }
            };
            self.ty(node)
        })
    }

    /// `τ[μα. τ/α]`, if the type is `μα. τ`.
    pub fn unroll(&mut self, recursive: Type) -> Option<Type> {
        let TypeNode::Mu(_, body) = self.view(recursive) else { return None };
        Some(self.open(body, &[recursive]))
    }
}

struct Open<'a>(&'a [Type]);

impl Rewrite for Open<'_> {
    fn keeps(&self, summary: Summary, depth: u32) -> bool {
        summary.loose <= depth
    }

    fn rebuild(this: &mut Rewriter<Self>, store: &mut Store, node: TypeNode, depth: u32) -> Type {
        let TypeNode::Bound(index) = node else { return store.ty(node) };
        let arguments = this.rule.0;
        match arguments.iter().nth_back((index - depth) as usize) {
            Some(&argument) => store.shift(argument, depth),
            None => store.ty(TypeNode::Bound(index - arguments.len() as u32)),
        }
    }
}

struct Shift(u32);

impl Rewrite for Shift {
    fn keeps(&self, summary: Summary, depth: u32) -> bool {
        summary.loose <= depth
    }

    fn rebuild(this: &mut Rewriter<Self>, store: &mut Store, node: TypeNode, _: u32) -> Type {
        match node {
            TypeNode::Bound(index) => store.ty(TypeNode::Bound(index + this.rule.0)),
            _ => store.ty(node),
        }
    }
}

/// Turns the variables whose position is below `count` into indices.
struct Close<'a> {
    positions: &'a FxHashMap<TypeVariable, u32>,
    count: u32,
    oldest: TypeVariable,
}

impl Rewrite for Close<'_> {
    fn keeps(&self, summary: Summary, _: u32) -> bool {
        summary.horizon <= self.oldest.0
    }

    fn rebuild(this: &mut Rewriter<Self>, store: &mut Store, node: TypeNode, depth: u32) -> Type {
        if let TypeNode::Variable(variable) = node
            && let Some(&position) = this.rule.positions.get(&variable)
            && position < this.rule.count
        {
            return store.ty(TypeNode::Bound(depth + this.rule.count - 1 - position));
        }
        store.ty(node)
    }
}
