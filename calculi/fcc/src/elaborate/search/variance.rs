//! How a family depends on each parameter, which says what its congruence asks of the arguments.

use super::*;
use kit::arena::List;

/// What `T τ ▷ T σ` needs.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Variance {
    /// Nothing.
    #[default]
    Absent,
    /// `τ ▷ σ`.
    Covariant,
    /// `σ ▷ τ`.
    Contravariant,
    /// `τ ≡ σ`.
    Invariant,
    /// That they are equal: the parameter reaches an abstract family, which no rule goes into.
    Fixed,
}

/// The variance of a part in each of its loose indices.
type Uses = Vec<Variance>;

impl Variance {
    fn and(self, other: Variance) -> Variance {
        use Variance::*;
        match (self, other) {
            (Absent, only) | (only, Absent) => only,
            (Fixed, _) | (_, Fixed) => Fixed,
            _ if self == other => self,
            _ => Invariant,
        }
    }

    /// This variance, in a part that itself has the variance `outer`.
    fn under(self, outer: Variance) -> Variance {
        use Variance::*;
        match (self, outer) {
            (Absent, _) | (_, Absent) => Absent,
            (only, Covariant) | (Covariant, only) => only,
            (Contravariant, Contravariant) => Covariant,
            _ => self.and(outer),
        }
    }
}

impl Elaborator<'_> {
    /// One for each parameter.
    pub(super) fn variances(&mut self, family: Family) -> Vec<Variance> {
        if !self.congruences.variances.contains_key(&family) {
            match self.families.groups.get(&family) {
                Some(&group) => deep(|| self.find_variances(group)),
                None => return vec![Variance::Fixed; self.build.store[family].parameters.len()],
            }
        }
        self.congruences.variances[&family].clone()
    }

    /// The least that suit every body of the group.
    fn find_variances(&mut self, group: List<Member>) {
        let members = self.build.nodes.members[group].to_vec();
        let count = |this: &Self, family: Family| this.build.store[family].parameters.len();
        for &Member { family, body } in &members {
            let least = body.map_or(Variance::Fixed, |_| Variance::Absent);
            self.congruences.variances.insert(family, vec![least; count(self, family)]);
        }
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) && !self.build.store.is_exhausted() {
            let mut known = FxHashMap::default();
            for &Member { family, body } in &members {
                let Some(body) = body else { continue };
                let mut uses = self.uses(body.into(), &mut known);
                uses.resize(count(self, family), Variance::Absent);
                uses.reverse();
                has_changed |=
                    self.congruences.variances.insert(family, uses.clone()) != Some(uses);
            }
        }
    }

    fn uses(&mut self, part: Part, known: &mut FxHashMap<Part, Uses>) -> Uses {
        let part = if let Part::Type(ty) = part { self.build.store.head(ty).into() } else { part };
        let mut uses = vec![Variance::Absent; self.build.store.summary(part).loose as usize];
        if uses.is_empty() || !self.build.store.may_visit() {
            return uses;
        }
        if let Some(found) = known.get(&part) {
            return found.clone();
        }
        let mut add = |inner: &[Variance], outer| {
            uses.iter_mut().zip(inner).for_each(|(all, it)| *all = all.and(it.under(outer)))
        };
        let node = if let Part::Type(ty) = part { Some(self.build.store[ty]) } else { None };
        match node {
            Some(TypeNode::Bound(index)) => uses[index as usize] = Variance::Covariant,
            Some(TypeNode::Family(family, arguments)) => {
                for (argument, outer) in
                    self.build.store.arguments(arguments).into_iter().zip(self.variances(family))
                {
                    add(&deep(|| self.uses(argument.into(), known)), outer);
                }
            }
            // Unfolding puts the whole of a μ where its variable is.
            Some(TypeNode::Mu(_, body)) => {
                let inner = deep(|| self.uses(body.into(), known));
                add(&inner[1..], inner[0].and(Variance::Covariant));
            }
            _ => {
                let first =
                    if self.reverses(part) { Variance::Contravariant } else { Variance::Covariant };
                for ((child, binders), outer) in
                    self.build.store.children(part).zip([first, Variance::Covariant])
                {
                    add(
                        deep(|| self.uses(child, known)).get(binders as usize..).unwrap_or(&[]),
                        outer,
                    );
                }
            }
        }
        known.insert(part, uses.clone());
        uses
    }

    /// Whether a part is contravariant in its first child.
    fn reverses(&self, part: Part) -> bool {
        let store = &*self.build.store;
        match part {
            Part::Type(ty) => matches!(
                store[ty],
                TypeNode::Function(..) | TypeNode::Forall(..) | TypeNode::Pi(..)
            ),
            Part::Proposition(it) => {
                matches!(store[it], PropositionNode::Forall(..) | PropositionNode::Coerces { .. })
            }
            Part::Kind(_) => false,
        }
    }

    /// Whether a family has finitely many instances below each of its own: an argument of its
    /// group is either a variable, or free of the parameters.
    pub(super) fn is_regular(&mut self, family: Family) -> bool {
        let Some(&group) = self.families.groups.get(&family) else { return false };
        if let Some(&known) = self.congruences.regular.get(&group) {
            return known;
        }
        let (store, groups) = (&mut *self.build.store, &self.families.groups);
        let bodies = self.build.nodes.members[group].iter().filter_map(|member| member.body);
        let mut pending: Vec<(Part, u32)> = bodies.map(|body| (body.into(), 0)).collect();
        let (mut seen, mut is_regular) = (FxHashSet::default(), true);
        while let Some((mut part, depth)) =
            pending.pop().filter(|_| is_regular && store.may_visit())
        {
            if store.summary(part).loose <= depth || !seen.insert((part, depth)) {
                continue;
            }
            if let Part::Type(ty) = part {
                part = store.head(ty).into();
                if let TypeNode::Family(other, arguments) = store.view(ty)
                    && groups.get(&other) == Some(&group)
                {
                    is_regular = store.arguments(arguments).into_iter().all(|argument| {
                        store.summary(argument).loose <= depth
                            || matches!(store.view(argument), TypeNode::Bound(_))
                    });
                }
            }
            pending.extend(store.children(part).map(|(child, binders)| (child, depth + binders)));
        }
        self.congruences.regular.insert(group, is_regular);
        is_regular
    }
}
