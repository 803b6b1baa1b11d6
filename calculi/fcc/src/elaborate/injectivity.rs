//! Why a goal fails where OCaml or Haskell would reach it: they take equations apart, refute
//! them, and keep existentials in, and the first two no rule here does.

use super::search::Goal;
use super::*;

/// How many pairs of types are compared for one message.
const REACH: usize = 10_000;

/// How many leading `∀`s are looked under.
const QUANTIFIERS: usize = 16;

#[derive(Clone, Copy)]
pub(super) enum Limitation {
    /// The goal would follow if the first pair being equal made the second so.
    Injectivity([Type; 2], [Type; 2]),
    /// The two cannot be equal, so the branch is never taken.
    Refutation([Type; 2]),
    /// The goal would follow if this abstract family took equal arguments to equal types.
    Opacity(Family),
    /// The goal would have an existential stand outside its branch.
    Escape(Type),
}

/// Solves equations as if every type former were injective.
#[derive(Default)]
struct Unifier {
    solutions: FxHashMap<Type, Type>,
    /// The first equation that was taken apart, and what came of it.
    dissection: Option<([Type; 2], [Type; 2])>,
    /// The last abstract family whose arguments were compared.
    opaque: Option<Family>,
    steps: usize,
}

impl Elaborator<'_> {
    pub(super) fn limitation(&mut self, goal: Goal, facts: &[Proposition]) -> Option<Limitation> {
        if self.families.groups.is_empty() {
            return None;
        }
        let (mut unifier, mut pending) =
            (Unifier::default(), facts.iter().rev().copied().collect::<Vec<_>>());
        while let Some(fact) = pending.pop() {
            let PropositionNode::And(left, right) = self.build.store[fact] else { continue };
            match (self.build.store[left], self.build.store[right]) {
                (
                    PropositionNode::Coerces { binders: 0, from, to },
                    PropositionNode::Coerces { to: back, .. },
                ) if back == from => {
                    if let Err(clash) = unifier.equate(self, [from, to], None) {
                        return Some(Limitation::Refutation(clash));
                    }
                }
                _ => pending.extend([right, left]),
            }
        }
        let (from, to) = match goal {
            Goal::Coerce(from, to) => (from, to),
            Goal::Prove(claim) => self.first_coercion(claim)?,
            Goal::Expose(from, ..) => {
                let head = self.head(from);
                (from, unifier.solutions.get(&head).copied()?)
            }
        };
        let (dissection, known) = (unifier.dissection, unifier.solutions.clone());
        let from = self.with_unknowns(from);
        unifier.equate(self, [from, to], None).ok()?;
        let mut needed = unifier.solutions.iter().filter(|(it, _)| !known.contains_key(it));
        if needed.clone().all(|(&variable, _)| self.is_unknown(variable)) {
            let injectivity =
                dissection.map(|(whole, parts)| Limitation::Injectivity(whole, parts));
            let opacity = unifier.opaque.filter(|_| !known.is_empty()).map(Limitation::Opacity);
            if let Some(limitation) = injectivity.or(opacity) {
                return Some(limitation);
            }
        }
        let is_existential = |ty: &Type| matches!(self.build.store[*ty], TypeNode::Variable(it) if self.families.existentials.contains(&it));
        let existentials =
            needed.by_ref().flat_map(|(&left, &right)| [left, right]).filter(is_existential);
        existentials.min().map(Limitation::Escape)
    }

    /// Whether two types could be made equal, but for the scopes of unknowns and for cycles.
    pub(super) fn have_one_shape(&mut self, pair: [Type; 2]) -> bool {
        let mut unifier = Unifier::default();
        unifier.equate(self, pair, None).is_ok()
            && unifier.solutions.keys().all(|&variable| self.is_unknown(variable))
    }

    /// An instance of a polymorphic type.
    fn with_unknowns(&mut self, mut ty: Type) -> Type {
        for _ in 0..QUANTIFIERS {
            let TypeNode::Forall(_, Kind::STAR, body) = self.view(ty) else { break };
            let unknown = self.unknown();
            ty = self.build.store.open(body, &[unknown]);
        }
        ty
    }

    fn first_coercion(&self, mut claim: Proposition) -> Option<(Type, Type)> {
        loop {
            claim = match self.build.store[claim] {
                PropositionNode::And(left, _) => left,
                PropositionNode::Coerces { binders: 0, from, to } => return Some((from, to)),
                _ => return None,
            };
        }
    }
}

impl Unifier {
    /// Fails with two types whose heads differ. `whole` is the equation that these are parts of.
    fn equate(
        &mut self,
        elaborator: &mut Elaborator,
        pair: [Type; 2],
        whole: Option<[Type; 2]>,
    ) -> Result<(), [Type; 2]> {
        self.steps += 1;
        let [left, right] = pair.map(|ty| self.resolved(elaborator, ty));
        if left == right || self.steps > REACH {
            return Ok(());
        }
        let is_unknown = [left, right].map(|ty| elaborator.is_unknown(ty));
        let store = &*elaborator.build.store;
        let is_variable = [left, right].map(|ty| matches!(store[ty], TypeNode::Variable(_)));
        if is_variable != [false; 2] {
            self.dissection = self.dissection.or(whole.map(|whole| (whole, [left, right])));
            let is_left = is_unknown[0] || (is_variable[0] && !is_unknown[1]);
            self.solutions.extend([if is_left { (left, right) } else { (right, left) }]);
            return Ok(());
        }
        if !store.same_former(left.into(), right.into()) {
            return Err(whole.unwrap_or([left, right]));
        }
        if let TypeNode::Family(family, _) = store[left]
            && elaborator.families.bodies.of(family).is_none()
        {
            self.opaque = Some(family);
        }
        for children in store.children(left.into()).zip(store.children(right.into())) {
            if let ((Part::Type(one), 0), (Part::Type(other), 0)) = children {
                deep(|| self.equate(elaborator, [one, other], whole.or(Some([left, right]))))?;
            }
        }
        Ok(())
    }

    fn resolved(&self, elaborator: &mut Elaborator, ty: Type) -> Type {
        let mut head = elaborator.head(ty);
        while let Some(&next) = self.solutions.get(&head) {
            head = next;
        }
        head
    }
}

impl Limitation {
    pub(super) fn add_to(
        self,
        diagnostic: Diagnostic,
        quoter: &mut crate::print::Quoter,
    ) -> Diagnostic {
        let mut equation = |pair: [Type; 2]| pair.map(|ty| quoter.part(ty)).join(" ≡ ");
        match self {
            Limitation::Injectivity(whole, parts) => {
                let (whole, parts) = (equation(whole), equation(parts));
                diagnostic
                    .note(format!("no rule takes a coercion apart, so `{whole}` does not give `{parts}`"))
                    .note(format!(
                        "pass the missing fact as a witness: take an argument `w : [{parts}]`, of the \
                         function or of the constructor, and open it with `δ(w, φ. …)`"
                    ))
            }
            Limitation::Refutation(clash) => diagnostic
                .note(format!("no rule refutes `{}`, so this branch must have its type like any other", equation(clash)))
                .note("to say that it cannot arise, pass that as a witness of `[⊤ ▷ ⊥]`, and open it with `δ`"),
            Limitation::Opacity(family) => {
                let store = quoter.store();
                let word = &store.names[store[family].naming.name];
                diagnostic
                    .note(format!("`{word}` is abstract, so nothing says that equal arguments give equal types"))
                    .note(format!("give it a constructor, as in `type {word} n = | {word} : n → {word} n`"))
            }
            Limitation::Escape(existential) => diagnostic.note(format!(
                "`{}` is an existential type: its constructor does not say which type it is, and it \
                 cannot escape its branch",
                quoter.part(existential)
            )),
        }
    }
}
