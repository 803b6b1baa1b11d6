//! Where a bound variable or a family occurs, which decides whether `μα. τ` is well-founded (the
//! thesis, Figure 5.2), and whether a group of families is.

use super::families::Member;
use super::store::{Family, Store};
use super::types::*;
use kit::deep;
use rustc_hash::{FxHashMap, FxHashSet};

/// The worst place in which something occurs. Recursion may go through the first two alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Occurrence {
    Absent,
    /// Under an arrow, a product, a sum or a Π.
    Guarded,
    /// `T ≅ T` defines nothing: the model builds a recursive type one step of reduction at a time,
    /// and only a computational type takes a step. The argument of a family is no guard, since
    /// `Id a ≅ a` is a family.
    Unguarded,
    /// Inside a kind or a proposition. Those hold or fail outright, and not for so many steps, so
    /// `T ≅ [T ▷ Int] → Int` would say what `T` is in terms of all of `T`. It is the liar's
    /// paradox, and a proof of a false coercion lets a program go wrong.
    Logical,
    /// In a rigid argument, which unfolding carries into a kind or a proposition. An abstract
    /// family may stand for one that does.
    RigidArgument(Family),
    /// A family, in an argument of its own group. Whether that argument is rigid depends on what
    /// is being defined, and the model has only the families that are applied to finished types.
    OwnArgument,
}

/// What is looked for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Target {
    Index(u32),
    /// Any family of the last group.
    Group,
}

/// Finds occurrences, and remembers them, since types are shared.
#[derive(Default)]
pub struct Occurrences {
    found: FxHashMap<(Part, Target), Occurrence>,
    exposed: FxHashMap<Type, Exposed>,
    /// The rigid parameters of the families so far, by position.
    rigid: FxHashSet<(Family, usize)>,
    group: FxHashSet<Family>,
}

/// Bounds on the loose indices of a type, like [`Summary::loose`]. They serve for every index at
/// once, which keeps nested μs linear.
#[derive(Clone, Copy, Default)]
struct Exposed {
    /// On those that may be unguarded.
    unguarded: u32,
    /// On those that may be inside a kind or a proposition.
    logical: u32,
}

impl Occurrences {
    /// Whether the body of a μ is well-founded in the variable that the μ binds.
    pub fn is_well_founded(&mut self, store: &mut Store, body: Type) -> bool {
        let Exposed { unguarded, logical } = self.exposed(store, body.into());
        unguarded.max(logical) == 0 || self.find(store, body.into(), 0) <= Occurrence::Guarded
    }

    /// Takes in a group, and finds its rigid parameters. They may make each other so.
    pub fn enter_group(&mut self, store: &mut Store, members: &[Member]) {
        self.group = members.iter().map(|member| member.family).collect();
        let mut members = members.to_vec();
        loop {
            let known = self.rigid.len();
            self.found = FxHashMap::default();
            for &Member { family, body } in &members {
                // Past the limit on work, which is then reported, the safe answer is "rigid".
                let body = body.filter(|_| store.may_visit());
                for (position, index) in (0..store[family].parameters.len()).rev().zip(0..) {
                    let occurrence = body.map(|body| self.find(store, body.into(), index));
                    if occurrence.is_none_or(|it| it >= Occurrence::Logical) {
                        self.rigid.insert((family, position));
                    }
                }
            }
            if self.rigid.len() == known {
                return;
            }
            // Rigidity then crosses a whole chain in one round, whichever way that runs.
            members.reverse();
        }
    }

    /// Where the families of the last group occur in a type.
    pub fn of_group(&mut self, store: &mut Store, ty: Type) -> Occurrence {
        self.search(store, ty.into(), Target::Group)
    }

    pub fn find(&mut self, store: &mut Store, part: Part, index: u32) -> Occurrence {
        self.search(store, part, Target::Index(index))
    }

    fn exposed(&mut self, store: &Store, part: Part) -> Exposed {
        let loose = store.summary(part).loose;
        let anywhere = Exposed { unguarded: loose, logical: loose };
        let (Part::Type(ty), 1..) = (part, loose) else { return anywhere };
        if let Some(&known) = self.exposed.get(&ty) {
            return known;
        }
        let mut exposed = Exposed::default();
        for (child, binders) in store.children(part) {
            let inner = deep(|| self.exposed(store, child));
            exposed.unguarded = exposed.unguarded.max(inner.unguarded.saturating_sub(binders));
            exposed.logical = exposed.logical.max(inner.logical.saturating_sub(binders));
        }
        match store[ty] {
            TypeNode::Bound(_) => exposed.unguarded = loose,
            TypeNode::Named(..) | TypeNode::Family(..) => exposed = anywhere,
            node if guards(node) => exposed.unguarded = 0,
            _ => {}
        }
        self.exposed.insert(ty, exposed);
        exposed
    }

    fn search(&mut self, store: &mut Store, part: Part, target: Target) -> Occurrence {
        if matches!(target, Target::Index(index) if store.summary(part).loose <= index) {
            return Occurrence::Absent;
        }
        // Only an abbreviation can be small and still take long.
        if let Part::Type(ty) = part
            && store.summary(ty).is_small()
            && !matches!(store[ty], TypeNode::Named(..) | TypeNode::Project(..))
        {
            return self.in_type(store, ty, target);
        }
        if let Some(&known) = self.found.get(&(part, target)) {
            return known;
        }
        if !store.may_visit() {
            return Occurrence::Logical;
        }
        let occurrence = deep(|| match part {
            Part::Type(ty) => self.in_type(store, ty, target),
            _ => self.in_children(store, part, target).under(Occurrence::Logical),
        });
        self.found.insert((part, target), occurrence);
        occurrence
    }

    fn in_type(&mut self, store: &mut Store, ty: Type, target: Target) -> Occurrence {
        let node = store[ty];
        match node {
            TypeNode::Bound(index) if target == Target::Index(index) => Occurrence::Unguarded,
            _ if guards(node) => {
                self.in_children(store, ty.into(), target).under(Occurrence::Guarded)
            }
            // Which half of a pair is kept shows only in the expansion.
            TypeNode::Named(abbreviation, arguments)
                if store[abbreviation].parameters.iter().any(|&(_, kind)| kind != Kind::STAR) =>
            {
                let body = store.unfold(abbreviation, arguments);
                self.search(store, body.into(), target)
            }
            TypeNode::Project(..) if store.head(ty) != ty => {
                let half = store.head(ty);
                self.search(store, half.into(), target)
            }
            // Its body is older than the group, and so does not mention it.
            TypeNode::Named(abbreviation, arguments) => {
                let body = store[abbreviation].body.into();
                let arguments = store.arguments(arguments).into_iter().rev().zip(0..);
                let each = arguments.map(|(argument, parameter)| {
                    self.search(store, argument.into(), target)
                        .under(self.find(store, body, parameter))
                });
                each.max().unwrap_or(Occurrence::Absent)
            }
            TypeNode::Family(family, arguments) => self.in_family(store, family, arguments, target),
            _ => self.in_children(store, ty.into(), target),
        }
    }

    fn in_family(
        &mut self,
        store: &mut Store,
        family: Family,
        arguments: Type,
        target: Target,
    ) -> Occurrence {
        let is_target = target == Target::Group && self.group.contains(&family);
        let mut worst = if is_target { Occurrence::Unguarded } else { Occurrence::Absent };
        for (position, argument) in store.arguments(arguments).into_iter().enumerate() {
            let place = match self.rigid.contains(&(family, position)) {
                _ if is_target => Occurrence::OwnArgument,
                true => Occurrence::RigidArgument(family),
                false => Occurrence::Unguarded,
            };
            worst = worst.max(self.search(store, argument.into(), target).under(place));
        }
        worst
    }

    fn in_children(&mut self, store: &mut Store, part: Part, target: Target) -> Occurrence {
        let mut worst = Occurrence::Absent;
        for (child, binders) in store.children(part) {
            worst = worst.max(match target {
                Target::Index(index) => self.find(store, child, index + binders),
                Target::Group => self.search(store, child, target),
            });
        }
        worst
    }
}

fn guards(node: TypeNode) -> bool {
    use TypeNode::*;
    matches!(node, Function(..) | Product(..) | Sum(..) | Pi(..))
}

impl Occurrence {
    /// This occurrence, in a part that is itself in the place `outer`.
    fn under(self, outer: Occurrence) -> Occurrence {
        match (self.min(outer), self.max(outer)) {
            (Occurrence::Absent, _) => Occurrence::Absent,
            (_, worst) if worst >= Occurrence::Logical => worst,
            (best, _) => best,
        }
    }
}
