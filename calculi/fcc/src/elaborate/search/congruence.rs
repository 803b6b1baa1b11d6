//! `T σ̄ ▷ T σ̄'`, from a lemma such as `∀a (b ◁ a). List a ▷ List b`.
//!
//! A group has one such lemma, proved by coinduction. A search uses it on trust, and it is proved
//! and declared once a declaration that needs it has been found.

use super::variance::Variance;
use super::*;
use crate::elaborate::declarations::Statements;
use kit::arena::List;

type Group = List<Member>;

#[derive(Default)]
pub(in crate::elaborate) struct Congruences {
    pub(super) variances: FxHashMap<Family, Vec<Variance>>,
    pub(super) regular: FxHashMap<Group, bool>,
    /// Nothing, for a group whose lemma could not be proved.
    lemmas: FxHashMap<Group, Option<(Hypothesis, Proposition)>>,
    unproved: FxHashMap<Hypothesis, Group>,
}

impl Elaborator<'_> {
    /// Runs `elaborate`, and puts the lemmas that it has used before its statements. If one turns
    /// out to have no proof, it starts again without.
    pub(in crate::elaborate) fn with_congruences(
        &mut self,
        mut elaborate: impl FnMut(&mut Self) -> Elaborated<Statements>,
    ) -> Elaborated<Statements> {
        let start = self.snapshot();
        let fresh = (!self.families.groups.is_empty()).then(|| self.current.clone());
        loop {
            let statements = elaborate(self)?;
            let Some(fresh) = fresh.as_ref().filter(|_| !self.congruences.unproved.is_empty())
            else {
                return Ok(statements);
            };
            match self.prove_used_lemmas(start.nodes) {
                Ok(lemmas) => return Ok(lemmas.into_iter().chain(statements).collect()),
                Err(group) => _ = self.congruences.lemmas.insert(group, None),
            }
            self.unknowns = Unknowns::new(self.build.store);
            self.rollback(start);
            self.current = fresh.clone();
        }
    }

    /// Those that the proofs from `start` on use, and that are not declared yet, the oldest first.
    fn prove_used_lemmas(&mut self, start: Extent) -> Result<Vec<Statement>, Group> {
        let (mut proved, mut position) = (FxHashMap::default(), start.proofs);
        // A lemma's own proof comes later in the arena, so what it uses is found too.
        while let Some(&ProofStep { node, .. }) = self.build.nodes.proofs.get(position) {
            position += 1;
            if let ProofNode::Lemma(name) = node
                && let Some(&group) = self.congruences.unproved.get(&name)
                && !proved.contains_key(&name)
            {
                let first = self.build.nodes.members[group][0].family;
                proved.insert(name, (first, self.prove_lemma(group).ok_or(group)?));
            }
        }
        let mut proved = Vec::from_iter(proved);
        proved.sort_unstable_by_key(|&(_, (first, _))| first);
        proved.iter().for_each(|(name, _)| _ = self.congruences.unproved.remove(name));
        Ok(proved.into_iter().map(|(name, (_, proof))| Statement::Lemma(name, proof)).collect())
    }

    fn prove_lemma(&mut self, group: Group) -> Option<Proof> {
        let (_, claim) = self.lemma_of(group)?;
        let (start, naming) = (self.snapshot(), self.build.store.generated("c"));
        let assumption = self.build.store.hypothesis(naming);
        let manner = std::mem::take(&mut self.current.manner);
        self.start_search(Goal::Prove(claim), Licence::default());
        let bodies = self.build.nodes.members[group].iter().filter_map(|member| member.body);
        self.search.steps += bodies
            .map(|it| 64 * u64::from(self.build.store.summary(it).size.min(50_000)))
            .sum::<u64>();
        (self.search.coinduction, self.search.proving) =
            (chains::Coinduction::assuming(assumption), Some(group));
        let body = self.deepening(|this| this.attempt(|this| this.by_unfolding(claim)));
        self.current.manner = manner;
        let proof = self.build.nodes.proof(ProofNode::Fix(assumption, body.ok()?), claim);
        self.substitute_solutions(start.nodes);
        Some(proof)
    }

    /// Proves each conjunct of a lemma by comparing the two bodies.
    fn by_unfolding(&mut self, claim: Proposition) -> Option<Proof> {
        let node = self.scoped(|this| match this.build.store[claim] {
            PropositionNode::And(left, right) => {
                Some(ProofNode::Pair(this.by_unfolding(left)?, this.by_unfolding(right)?))
            }
            PropositionNode::Forall(name, kind, body) => {
                let variable = this.build.store.type_variable(Naming::source(name), kind);
                this.scope.push(Entry::Type(variable, kind));
                let body = this.build.store.open_at(body, variable);
                Some(ProofNode::Gen(variable, this.by_unfolding(body)?))
            }
            PropositionNode::Coerces { from, to, .. } if from == to => {
                Some(ProofNode::Coer(this.reflexive(from, to)))
            }
            PropositionNode::Coerces { from, to, .. } => {
                this.between_bodies(from, to).map(ProofNode::Coer)
            }
            _ => None,
        })?;
        Some(self.build.nodes.proof(node, claim))
    }

    fn between_bodies(&mut self, from: Type, to: Type) -> Option<Coercion> {
        let (source, target) = (self.body_of(from)?, self.body_of(to)?);
        let unfold = self.build.coercion(CoercionNode::Unfold, from, source);
        let middle = self.as_premise(|this| this.coerce(source, target))?;
        let fold = self.build.coercion(CoercionNode::Fold, target, to);
        let first = self.build.coer_trans(unfold, middle);
        Some(self.build.coer_trans(first, fold))
    }

    /// Two bodies have the same quantifiers, so each variable stands for its counterpart.
    pub(super) fn between_like_quantifiers(&mut self, from: Type, to: Type) -> Option<Coercion> {
        let (TypeNode::Forall(_, old, _), TypeNode::Forall(_, new, _)) =
            (self.view(from), self.view(to))
        else {
            return None;
        };
        (self.build.store.skeleton(old) == self.build.store.skeleton(new))
            .then(|| self.sub_congr(from, to))?
    }

    /// Between two instances of one family.
    pub(super) fn between_instances(&mut self, from: Type, to: Type) -> Option<Coercion> {
        let TypeNode::Family(family, _) = self.view(from) else { return None };
        let (group, refusals) =
            (*self.families.groups.get(&family)?, self.search.coinduction.refusals);
        self.attempt(|this| this.by_lemma(group, from, to)).or_else(|| {
            // The premises of a lemma may not assume a goal under way, so its proof is inlined.
            let would_assume = self.search.coinduction.refusals > refusals;
            (would_assume && self.search.proving != Some(group) && self.is_regular(family))
                .then_some(())?;
            self.by_coinduction(from, to, |this| this.between_bodies(from, to))
        })
    }

    fn by_lemma(&mut self, group: Group, from: Type, to: Type) -> Option<Coercion> {
        let (TypeNode::Family(family, olds), TypeNode::Family(_, news)) =
            (self.view(from), self.view(to))
        else {
            return None;
        };
        let variances = self.variances(family);
        variances.iter().any(|&it| it != Variance::Fixed).then_some(())?;
        let (lemma, claim) = self.lemma_of(group)?;
        let node = match self.search.proving == Some(group) {
            true => ProofNode::Coind(self.search.coinduction.assume(0, self.build.store)?),
            false => ProofNode::Lemma(lemma),
        };
        let mut proof = self.build.nodes.proof(node, claim);
        let members = &self.build.nodes.members[group];
        let (position, count) = (members.iter().position(|it| it.family == family)?, members.len());
        for side in Summands::all(count).path(position).filter(|_| count > 1) {
            let PropositionNode::And(left, right) =
                self.build.store[self.build.nodes[proof].proposition]
            else {
                return None;
            };
            proof = self.build.nodes.proof(ProofNode::Proj(side, proof), side.pick(left, right));
        }
        let [olds, news] = [olds, news].map(|list| self.build.store.arguments(list));
        for (variance, (old, new)) in variances.into_iter().zip(olds.into_iter().zip(news)) {
            proof = self.specialized(proof, old)?;
            match variance {
                Variance::Fixed => self.unify(old, new).then_some(())?,
                // Nothing else would tie the two together.
                Variance::Absent => {
                    self.unify(old, new);
                    proof = self.specialized(proof, new)?;
                }
                _ => proof = self.specialized(proof, new)?,
            }
        }
        Some(self.build.coercion(CoercionNode::Prop(proof), from, to))
    }

    /// PropInst.
    fn specialized(&mut self, general: Proof, ty: Type) -> Option<Proof> {
        let PropositionNode::Forall(_, kind, body) =
            self.build.store[self.build.nodes[general].proposition]
        else {
            return None;
        };
        let (argument, claim) = (self.kinded(ty, kind)?, self.build.store.open(body, &[ty]));
        Some(self.build.nodes.proof(ProofNode::Inst(general, argument), claim))
    }

    fn lemma_of(&mut self, group: Group) -> Option<(Hypothesis, Proposition)> {
        if let Some(&known) = self.congruences.lemmas.get(&group) {
            return known;
        }
        let members = self.build.nodes.members[group].to_vec();
        let store = &*self.build.store;
        let naming = self.unused_name(format!(
            "{}_congruence",
            &store.names[store[members[0].family].naming.name]
        ));
        let lemma = (self.build.store.hypothesis(naming), self.claim_of(&members));
        self.congruences.unproved.insert(lemma.0, group);
        self.congruences.lemmas.insert(group, Some(lemma));
        Some(lemma)
    }

    /// A conjunct for each member.
    fn claim_of(&mut self, members: &[Member]) -> Proposition {
        let [Member { family, .. }] = *members else {
            let (left, right) =
                members.split_at(Summands::all(members.len()).half(Side::Left).count);
            let both = PropositionNode::And(self.claim_of(left), self.claim_of(right));
            return self.build.store.proposition(both);
        };
        let (variances, store) = (self.variances(family), &mut *self.build.store);
        let (mut binders, mut olds, mut news) = (Vec::new(), Vec::new(), Vec::new());
        for (name, variance) in store[family].parameters.clone().into_iter().zip(variances) {
            let old = store.type_variable(Naming::source(name), Kind::STAR);
            binders.push((old, Kind::STAR));
            olds.push(store.free(old));
            if variance != Variance::Fixed {
                let naming = store.generated(&format!("{}'", &store.names[name]));
                let kind = kind_of_counterpart(store, naming.name, olds[olds.len() - 1], variance);
                binders.push((store.type_variable(naming, kind), kind));
            }
            news.push(store.free(binders[binders.len() - 1].0));
        }
        let (from, to) = (store.instance(family, &olds), store.instance(family, &news));
        binders.into_iter().rev().fold(store.coerces(from, to), |claim, (variable, kind)| {
            let body = store.close(claim, variable);
            store.proposition(PropositionNode::Forall(store[variable].naming.name, kind, body))
        })
    }
}

/// The kind of the types that may take the place of `old`.
fn kind_of_counterpart(store: &mut Store, name: Name, old: Type, variance: Variance) -> Kind {
    let new = store.ty(TypeNode::Bound(0));
    let (up, down) = (store.coerces(old, new), store.coerces(new, old));
    let fact = match variance {
        Variance::Absent | Variance::Fixed => return Kind::STAR,
        Variance::Covariant => up,
        Variance::Contravariant => down,
        Variance::Invariant => store.proposition(PropositionNode::And(up, down)),
    };
    store.kind(KindNode::Refine(name, Kind::STAR, fact))
}
