//! `rec`, as a function that is applied to itself:
//!
//! ```text
//! rec f : τ = a    is    let f = λf. a[f f/f] in f f    where the parameter f has type μr. r → τ
//! ```
//!
//! τ may be any type, so the recursion may be polymorphic. `f f` runs only where the body calls it,
//! so a function ends under `cbv` too. A group is one such fixed point, of a tuple.

use super::declarations::Statements;
use super::search::Shape;
use super::terms::{Expected, half};
use super::*;

/// What a name stands for inside its group.
#[derive(Clone, Copy)]
pub(super) struct Call {
    /// The parameter, and its μ.
    itself: (Variable, Type),
    position: usize,
    count: usize,
}

/// Where a group is defined.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Level {
    Top,
    Local,
}

impl Elaborator<'_> {
    pub(super) fn recursive_definitions(
        &mut self,
        clauses: Clauses,
        span: Span,
    ) -> Elaborated<Statements> {
        let definitions = self.define_group(clauses, Level::Top, span)?.into_iter();
        Ok(definitions.map(|(variable, value)| Statement::Define(variable, value)).collect())
    }

    pub(super) fn let_rec(
        &mut self,
        clauses: Clauses,
        span: Span,
        body: impl FnOnce(&mut Self) -> Elaborated<Term>,
    ) -> Elaborated<Term> {
        self.scoped(|this| {
            let definitions = this.define_group(clauses, Level::Local, span)?.into_iter();
            let body = body(this)?;
            this.build.span = span;
            Ok(definitions
                .rev()
                .fold(body, |body, (name, value)| this.build.let_in(name, value, body)))
        })
    }

    /// An occurrence of a variable.
    pub(super) fn use_of(&mut self, variable: Variable, ty: Type) -> Term {
        let Some(&Call { itself: (itself, knot), position, count }) =
            self.recursions.get(&variable)
        else {
            return self.build.variable(variable, ty);
        };
        let [function, argument] = [(); 2].map(|()| self.build.variable(itself, knot));
        let function = self.unfolded(function);
        let group = self.build.apply(Arrow::Plain, function, argument);
        path(position, count).fold(group, |tuple, side| self.build.project(side, tuple))
    }

    /// The definitions that a group comes to. Its names are in scope afterwards.
    fn define_group(
        &mut self,
        clauses: Clauses,
        level: Level,
        span: Span,
    ) -> Elaborated<Vec<(Variable, Term)>> {
        self.refuse_in_fragment("`rec`", span)?;
        let clauses = &self.tree.clauses[clauses.list];
        let value =
            self.defined(level, |this| this.scoped(|this| this.fixed_point(clauses, level, span)))?;
        let ty = self.build.type_of(value);
        if let [only] = clauses {
            return Ok(vec![(self.bind_variable(only.name, ty), value)]);
        }
        let naming = self.unused_name(format!(
            "{}_{}",
            self.word(clauses[0].name),
            self.word(clauses[1].name)
        ));
        let group = self.build.store.variable(naming);
        let mut definitions = vec![(group, value)];
        for (position, clause) in clauses.iter().enumerate() {
            let member = self.defined(level, |this| {
                this.build.span = this.tree[clause.name].span;
                let tuple = this.build.variable(group, ty);
                path(position, clauses.len())
                    .try_fold(tuple, |tuple, side| this.half_of(side, tuple))
            })?;
            definitions.push((self.bind_variable(clause.name, self.build.type_of(member)), member));
        }
        Ok(definitions)
    }

    /// What `infer` gives, generalized as a definition at this level is.
    fn defined(
        &mut self,
        level: Level,
        infer: impl FnOnce(&mut Self) -> Elaborated<Term>,
    ) -> Elaborated<Term> {
        self.let_bound(|this| {
            let value = infer(this)?;
            if level == Level::Top {
                this.settle_all()?;
            }
            Ok(value)
        })
    }

    fn fixed_point(&mut self, clauses: &[Clause], level: Level, span: Span) -> Elaborated<Term> {
        let types = clauses.iter().map(|clause| match clause.ty {
            _ if !self.is_typed() => Ok(Type::UNKNOWN.into()),
            Some(ty) => {
                self.signature((level == Level::Top).then(|| self.tree[clause.name].form), ty)
            }
            None => Ok(self.unknown().into()),
        });
        let types = types.collect::<Elaborated<Vec<Expected>>>()?;
        let store = &mut *self.build.store;
        let whole = tuple(&types, &mut |it| it.ty, &mut |left, right| {
            store.ty(TypeNode::Product(left, right))
        });
        let (itself, name) = (store.ty(TypeNode::Bound(0)), store.names.intern("r"));
        let function = store.ty(TypeNode::Function(Arrow::Plain, itself, whole));
        let knot = store.ty(TypeNode::Mu(name, function));
        let naming = match clauses {
            [only] => self.naming(only.name),
            _ => self.build.store.generated("self"),
        };
        let [parameter, generator] = [(); 2].map(|()| self.build.store.variable(naming));
        for (position, (clause, expected)) in clauses.iter().zip(&types).enumerate() {
            let name = self.bind_variable(clause.name, expected.ty);
            let call = Call { itself: (parameter, knot), position, count: clauses.len() };
            self.recursions.insert(name, call);
        }
        let bodies = clauses.iter().zip(types).map(|(clause, expected)| match self.is_typed() {
            true => {
                self.check_against(clause.body, expected).map(|it| self.retype(it, expected.ty))
            }
            false => self.bare(clause.body),
        });
        let bodies = bodies.collect::<Elaborated<Vec<Term>>>()?;
        self.build.span = span;
        let body = tuple(&bodies, &mut |&it| it, &mut |left, right| self.build.pair(left, right));
        let value = self.build.lambda(Arrow::Plain, parameter, knot, body);
        let ty = self.build.type_of(value);
        let [function, argument] = [(); 2].map(|()| self.build.variable(generator, ty));
        let argument = self.folded(argument, knot);
        let tied = self.build.apply(Arrow::Plain, function, argument);
        Ok(self.build.let_in(generator, value, tied))
    }

    fn half_of(&mut self, side: Side, pair: Term) -> Elaborated<Term> {
        if !self.is_typed() {
            return Ok(self.build.project(side, pair));
        }
        let (pair, head) = self.reveal(pair, Shape::Product)?;
        Ok(self.build.term(TermNode::Project(side, pair), half(side, head)))
    }
}

/// The way to one member of a group.
fn path(position: usize, count: usize) -> impl Iterator<Item = Side> {
    Summands::all(count).path(position).filter(move |_| count > 1)
}

fn tuple<T, Whole>(
    members: &[T],
    leaf: &mut impl FnMut(&T) -> Whole,
    pair: &mut impl FnMut(Whole, Whole) -> Whole,
) -> Whole {
    if let [only] = members {
        return leaf(only);
    }
    let (left, right) = members.split_at(Summands::all(members.len()).half(Side::Left).count);
    let (left, right) = (tuple(left, leaf, pair), tuple(right, leaf, pair));
    pair(left, right)
}
