//! Random types, and random explicit terms with their minimal types.

use super::oracle::{Type::*, *};
use fastrand::Rng;

/// Which of the three systems a program keeps to.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Power {
    Simple,
    Polymorphic,
    Bounded,
}

pub struct Generator {
    pub rng: Rng,
    pub power: Power,
    /// How many conditionals had a type above those of both branches, and below `⊤`.
    pub proper_joins: usize,
}

/// Term variables, each with its name and its type.
#[derive(Clone, Default)]
pub struct Scope {
    pub types: Context,
    pub terms: Vec<(String, Type)>,
}

impl Generator {
    pub fn new(seed: u64, power: Power) -> Self {
        Generator { rng: Rng::with_seed(seed), power, proper_joins: 0 }
    }

    pub fn ty(&mut self, depth: usize, size: usize) -> Type {
        let is_bounded = self.power == Power::Bounded;
        match self.rng.usize(..if size == 0 { 6 } else { 16 }) {
            0 if is_bounded => Top,
            2..6 if depth > 0 => Variable(self.rng.usize(..depth)),
            0..6 => Base(["Int", "Bool", "Unit"][self.rng.usize(..3)]),
            11.. if self.power > Power::Simple => {
                forall(self.bound(depth, size / 2), self.ty(depth + 1, size - 1))
            }
            _ => {
                let former = [Former::Arrow, Former::Arrow, Former::Product, Former::Sum];
                binary(
                    former[self.rng.usize(..4)],
                    self.ty(depth, size / 2),
                    self.ty(depth, size - 1),
                )
            }
        }
    }

    pub fn bound(&mut self, depth: usize, size: usize) -> Type {
        if self.power == Power::Bounded && self.rng.u8(..4) > 0 {
            self.ty(depth, size)
        } else {
            Top
        }
    }

    /// A supertype, or else a subtype. One step in `slips` goes the wrong way; 0 means none.
    pub fn near(&mut self, context: &Context, ty: &Type, is_above: bool, slips: usize) -> Type {
        if self.power < Power::Bounded {
            return ty.clone();
        }
        let (depth, slip) = (context.0.len(), slips > 0 && self.rng.usize(..slips) == 0);
        let is_above = is_above != slip;
        let below: Vec<_> =
            (0..depth).map(Variable).filter(|it| it != ty && context.is_subtype(it, ty)).collect();
        match ty {
            _ if is_above && self.rng.u8(..12) == 0 => Top,
            _ if !is_above && !below.is_empty() && self.rng.u8(..3) > 0 => {
                below[self.rng.usize(..below.len())].clone()
            }
            Top if !is_above => self.ty(depth, 2),
            Variable(index) if is_above && self.rng.u8(..3) > 0 => {
                self.near(context, &context.bound(*index), true, slips)
            }
            Binary(former, left, right) => {
                let left = self.near(context, left, is_above != (*former == Former::Arrow), slips);
                binary(*former, left, self.near(context, right, is_above, slips))
            }
            Forall(bound, body) => {
                let body = self.near(&context.with(bound), body, is_above, slips);
                let bound =
                    if slip { self.near(context, bound, is_above, 0) } else { (**bound).clone() };
                forall(bound, body)
            }
            _ => ty.clone(),
        }
    }

    /// A term with every binder and instantiation annotated, and its minimal type.
    pub fn term(&mut self, scope: &Scope, size: usize) -> (String, Type) {
        let (context, depth) = (&scope.types, scope.types.0.len());
        let name = format!("x{}", scope.terms.len());
        match self.rng.usize(..if size == 0 { 3 } else { 16 }) {
            0..3 if !scope.terms.is_empty() => {
                scope.terms[self.rng.usize(..scope.terms.len())].clone()
            }
            0..3 => ("1".to_string(), Base("Int")),
            3 | 4 => {
                let domain = self.ty(depth, 3);
                let (body, ty) = self.term(&scope.with(&name, &domain), size - 1);
                (
                    format!("(λ({name} : {}). {body})", domain.under(depth)),
                    binary(Former::Arrow, domain, ty),
                )
            }
            5 if self.power > Power::Simple => {
                let bound = self.bound(depth, 2);
                let terms = scope.terms.iter().map(|(name, ty)| (name.clone(), ty.shifted(1)));
                let inner = Scope { types: context.with(&bound), terms: terms.collect() };
                let (body, ty) = self.term(&inner, size - 1);
                (format!("(Λ{}. {body})", binder(&bound, depth)), forall(bound, ty))
            }
            5 | 6 => {
                let ((left, first), (right, second)) =
                    (self.term(scope, size / 2), self.term(scope, size / 2));
                (format!("({left}, {right})"), binary(Former::Product, first, second))
            }
            7 => {
                let (value, ty) = self.term(scope, size / 2);
                let (body, ty) = self.term(&scope.with(&name, &ty), size - 1);
                (format!("(let {name} = {value} in {body})"), ty)
            }
            8 => {
                let (term, ty) = self.term(scope, size - 1);
                let ty = self.near(context, &ty, true, 0);
                (format!("({term} : {})", ty.under(depth)), ty)
            }
            9 | 10 => {
                let (yes, ty) = self.term(scope, size - 1);
                let (no, ty) = self.other_branch(scope, &ty, size / 2);
                (format!("(if true then {yes} else {no})"), ty)
            }
            _ => {
                let head = self.term(scope, size - 1);
                self.eliminated(scope, head, size / 2)
            }
        }
    }

    /// A branch to go with one of type `first`, and the type of both.
    fn other_branch(&mut self, scope: &Scope, first: &Type, size: usize) -> (String, Type) {
        let above = self.near(&scope.types, first, true, 0);
        let (term, second) = self.below(scope, &above, size);
        let join = scope.types.join(first, &second);
        self.proper_joins += usize::from(![first, &second, &Top].contains(&&join));
        (term, join)
    }

    /// Takes a term apart, as often as its type allows and chance wants.
    fn eliminated(
        &mut self,
        scope: &Scope,
        (term, ty): (String, Type),
        size: usize,
    ) -> (String, Type) {
        let (context, depth) = (&scope.types, scope.types.0.len());
        let next = match context.promoted(&ty) {
            Binary(Former::Arrow, domain, result) => {
                (format!("({term} {})", self.below(scope, &domain, size).0), (*result).clone())
            }
            Binary(Former::Product, left, _) if self.rng.bool() => {
                (format!("(π₁ {term})"), (*left).clone())
            }
            Binary(Former::Product, _, right) => (format!("(π₂ {term})"), (*right).clone()),
            Binary(Former::Sum, left, right) => {
                let name = format!("x{}", scope.terms.len());
                let (no, ty) = self.other_branch(&scope.with(&name, &right), &left, size);
                (format!("(case {term} of {{ inl {name} → {name} | inr {name} → {no} }})"), ty)
            }
            Forall(bound, body) => {
                let argument = match self.power {
                    Power::Bounded => self.near(context, &bound, false, 0),
                    _ => self.ty(depth, 2),
                };
                (format!("({term} [{}])", argument.under(depth)), body.at(&argument))
            }
            Base("Int") => return (format!("({term} + 1)"), Base("Int")),
            _ => return (term, ty),
        };
        if self.rng.bool() { next } else { self.eliminated(scope, next, size / 2) }
    }

    /// A term whose minimal type is a subtype of `ty`.
    fn below(&mut self, scope: &Scope, ty: &Type, size: usize) -> (String, Type) {
        let found =
            (0..4).map(|_| self.term(scope, size)).find(|it| scope.types.is_subtype(&it.1, ty));
        found.unwrap_or_else(|| {
            let ty = self.near(&scope.types, ty, false, 0);
            (format!("(absurd void : {})", ty.under(scope.types.0.len())), ty)
        })
    }
}

impl Scope {
    pub fn with(&self, name: &str, ty: &Type) -> Scope {
        let mut scope = self.clone();
        scope.terms.push((name.to_string(), ty.clone()));
        scope
    }
}
