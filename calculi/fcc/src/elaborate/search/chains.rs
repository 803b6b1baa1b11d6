//! Coercions that unfold a μ or follow facts. Either may come back to a goal that is under way,
//! which closes the proof by coinduction if a computational type lies between the two.

use super::coercions::Reach;
use super::facts::{Instance, Key};
use super::*;

/// The goals under way. As in the kernel, those in `first_usable..guarded` may be assumed.
#[derive(Default)]
pub(super) struct Coinduction {
    positions: FxHashMap<(Type, Type), usize>,
    /// The name of each, once something has assumed it.
    names: Vec<Option<Hypothesis>>,
    first_usable: usize,
    guarded: usize,
    /// How often a goal under way was met in a premise that may not assume it.
    pub refusals: usize,
}

impl Coinduction {
    /// With one goal under way, which is not a coercion.
    pub fn assuming(name: Hypothesis) -> Self {
        Coinduction { names: vec![Some(name)], ..Coinduction::default() }
    }

    /// The name of a goal under way, if it may be assumed here.
    pub fn assume(&mut self, position: usize, store: &mut Store) -> Option<Hypothesis> {
        self.refusals += usize::from(position < self.first_usable);
        (self.first_usable..self.guarded).contains(&position).then_some(())?;
        let naming = store.generated("c");
        Some(*self.names[position].get_or_insert_with(|| store.hypothesis(naming)))
    }
}

/// Facts that were followed, each with where it was meant to lead.
#[derive(Default)]
pub(super) struct Followed {
    set: FxHashSet<(Fact, Destination)>,
    order: Vec<(Fact, Destination)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Destination {
    Type(Type),
    Shape(Shape),
}

impl Elaborator<'_> {
    pub(super) fn guarded<T>(&mut self, premises: impl FnOnce(&mut Self) -> T) -> T {
        let coinduction = &mut self.search.coinduction;
        let outer = std::mem::replace(&mut coinduction.guarded, coinduction.names.len());
        let found = premises(self);
        self.search.coinduction.guarded = outer;
        found
    }

    /// Searches for a premise into which no coinductive assumption is carried.
    pub(super) fn inductively<T>(&mut self, premise: impl FnOnce(&mut Self) -> T) -> T {
        let coinduction = &mut self.search.coinduction;
        let outer = std::mem::replace(&mut coinduction.first_usable, coinduction.names.len());
        let found = premise(self);
        self.search.coinduction.first_usable = outer;
        found
    }

    pub(super) fn coinductive(&mut self, reach: Reach, from: Type, to: Type) -> Option<Coercion> {
        let heads = [from, to].map(|ty| self.view(ty));
        // Two instances of a family that changes its arguments would unfold for ever.
        let is_endless = matches!(heads, [TypeNode::Family(old, _), TypeNode::Family(new, _)]
            if old == new && !self.is_regular(old));
        let is_recursive = heads.map(|head| !is_endless && self.is_recursive(head));
        if reach == Reach::Structure && is_recursive == [false; 2] {
            return None;
        }
        self.by_coinduction(from, to, |this| match is_recursive {
            [true, _] => this.after_unfolding(reach, from, to),
            [_, true] => this.before_folding(reach, from, to),
            _ => this.forgetting_paths(|this| this.chain(from, to)),
        })
    }

    /// Runs `search` with `from ▷ to` under way, unless it already is.
    pub(super) fn by_coinduction(
        &mut self,
        from: Type,
        to: Type,
        search: impl FnOnce(&mut Self) -> Option<Coercion>,
    ) -> Option<Coercion> {
        let goal = [from, to].map(|ty| self.solved(ty)).map(|ty| self.head(ty)).into();
        if let Some(&position) = self.search.coinduction.positions.get(&goal) {
            self.allows(fragment::Feature::Coinduction).then_some(())?;
            return self.assumed(position, from, to);
        }
        let coinduction = &mut self.search.coinduction;
        coinduction.positions.insert(goal, coinduction.names.len());
        coinduction.names.push(None);
        let found = search(self);
        self.search.coinduction.positions.remove(&goal);
        let Some(name) = self.search.coinduction.names.pop().flatten() else { return found };
        let body = self.as_proof(Evidence::Coercion(found?));
        let proposition = self.build.store.coerces(from, to);
        let fix = self.build.nodes.proof(ProofNode::Fix(name, body), proposition);
        Some(self.as_coercion(Evidence::Proof(fix)))
    }

    fn assumed(&mut self, position: usize, from: Type, to: Type) -> Option<Coercion> {
        let store = &mut *self.build.store;
        let name = self.search.coinduction.assume(position, store)?;
        let proof = self.build.nodes.proof(ProofNode::Coind(name), store.coerces(from, to));
        Some(self.as_coercion(Evidence::Proof(proof)))
    }

    fn after_unfolding(&mut self, reach: Reach, from: Type, to: Type) -> Option<Coercion> {
        let unfold = self.unfolding(from)?;
        let rest = self.coerce_by(reach, self.build.nodes[unfold].to, to)?;
        Some(self.build.coer_trans(unfold, rest))
    }

    fn before_folding(&mut self, reach: Reach, from: Type, to: Type) -> Option<Coercion> {
        let unrolled = self.unrolled(to)?;
        let first = self.coerce_by(reach, from, unrolled)?;
        let fold = self.build.coercion(CoercionNode::Fold, unrolled, to);
        Some(self.build.coer_trans(first, fold))
    }

    /// A coercion whose first step is a fact. One step is preferred to several.
    fn chain(&mut self, from: Type, to: Type) -> Option<Coercion> {
        let (source, target) = (self.solved(from), self.solved(to));
        let goal = self.build.store.coerces(source, target);
        if let Some(proof) = self.known(goal) {
            return Some(self.as_coercion(Evidence::Proof(proof)));
        }
        let finish = |this: &mut Self, _, next| this.coerce_by(Reach::Structure, next, to);
        self.follow_fact(from, finish).or_else(|| {
            self.follow_fact(from, |this, fact, next| {
                this.is_new_path(fact, Destination::Type(target)).then_some(())?;
                match this.view(next) {
                    TypeNode::Forall(..) => this.coerce(next, to),
                    head if this.is_recursive(head) => this.coerce(next, to),
                    // Its components were already tried, so only facts are left.
                    _ => this.chain(next, to),
                }
            })
        })
    }

    pub(super) fn expose_by_facts(&mut self, from: Type, shape: Shape) -> Option<Coercion> {
        let finish = |this: &mut Self, fact, next| {
            (Shape::of(this.view(next)) == Some(shape)).then_some(())?;
            if this.search.skips == 0 {
                return Some(this.reflexive(next, next));
            }
            this.search.skips -= u32::from(this.is_new_path(fact, Destination::Shape(shape)));
            None
        };
        self.follow_fact(from, finish).or_else(|| {
            self.follow_fact(from, |this, fact, next| {
                this.is_new_path(fact, Destination::Shape(shape)).then_some(())?;
                this.expose(next, shape)
            })
        })
    }

    /// Coerces `from` by some fact, and goes on with `rest` from where that leads.
    fn follow_fact(
        &mut self,
        from: Type,
        mut rest: impl FnMut(&mut Self, Fact, Type) -> Option<Coercion>,
    ) -> Option<Coercion> {
        let own = Some(self.source_key(from)).filter(|&key| key != Key::FromAnything);
        own.into_iter().chain([Key::FromAnything]).find_map(|key| {
            self.with_facts(key, |this, fact| {
                let Instance { proof, proposition, obligations } = this.instance(fact)?;
                let PropositionNode::Coerces { binders, from: source, to } =
                    this.build.store[proposition]
                else {
                    return None;
                };
                let is_direct = !this.is_quantified(fact) && this.build.store.equal(from, source);
                let mut link = |this: &mut Self| {
                    let first = this.coerce_by(Reach::Structure, from, source)?;
                    let second = this.by_proposition(proof, binders, source, to)?;
                    let (both, last) =
                        (this.build.coer_trans(first, second), rest(this, fact, to)?);
                    this.discharge(&obligations)?;
                    Some(this.build.coer_trans(both, last))
                };
                if is_direct { link(this) } else { this.costly(fact, link) }
            })
        })
    }

    /// `(∀Σ. τ) ▷ σ`, from a proof of `(Σ ⊢ τ) ▷ σ`.
    fn by_proposition(
        &mut self,
        proof: Proof,
        binders: u32,
        from: Type,
        to: Type,
    ) -> Option<Coercion> {
        if binders == 0 {
            return Some(self.build.coercion(CoercionNode::Prop(proof), from, to));
        }
        self.scoped(|this| {
            let (bindings, body) = this.skolemize(from, binders as usize)?;
            let instance = this.instance_at(from, &bindings, body);
            let bindings = this.build.nodes.bindings.add(bindings);
            let typing = this.build.nodes.coercion(CoercionNode::Prop(proof), bindings, body, to);
            let both = this.build.coer_trans(instance, typing);
            Some(this.build.coer_weak(both))
        })
    }

    /// Notes a path. A fact with no quantifier leads to the same place every time.
    pub(super) fn is_new_path(&mut self, fact: Fact, destination: Destination) -> bool {
        if self.is_quantified(fact) {
            return true;
        }
        let followed = &mut self.search.followed;
        let is_new = followed.set.insert((fact, destination));
        followed.order.extend(is_new.then_some((fact, destination)));
        is_new
    }

    pub(super) fn forgetting_paths<T>(&mut self, search: impl FnOnce(&mut Self) -> T) -> T {
        let length = self.search.followed.order.len();
        let found = search(self);
        let Followed { set, order } = &mut self.search.followed;
        order.drain(length..).for_each(|path| _ = set.remove(&path));
        found
    }
}
