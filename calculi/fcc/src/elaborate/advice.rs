//! What to write so that a failed goal goes through, where the cause is a missing annotation.

use super::injectivity::Limitation;
use super::search::Goal;
use super::terms::half;
use super::*;
use rustc_hash::FxHashSet;

/// A variable, and where it is bound.
pub(super) type Bound = (Variable, Span);

/// A likely cause of a failure, in the order in which they are looked for.
pub(super) enum Advice {
    /// A δ opens a witness of unknown type, which may come from this parameter.
    Witness(Option<Bound>),
    /// The goal is a part of the hypothesis `τ ▷ σ`.
    Whole(Type, Type),
    /// A recursive definition with no signature is used at another type inside its group.
    Recursion(Bound),
    /// A parameter with no annotation is used at two types.
    Parameter(Bound),
    /// A definition got its ML type, and a more polymorphic one is wanted.
    Signature(Bound),
    Limitation(Limitation),
}

/// How many parts of types are looked at for one piece of advice.
const REACH: usize = 10_000;

impl Elaborator<'_> {
    /// `goal` still has its unknowns, which tell where its types came from.
    pub(super) fn advice(&mut self, goal: Goal, facts: &[Proposition]) -> Option<Advice> {
        let blind = self.scope.nearest().into_iter().find_map(|entry| match entry {
            Entry::Hypothesis(_, witness) => self.is_unknown(witness).then_some(witness),
            _ => None,
        });
        if let Some(witness) = blind {
            return Some(Advice::Witness(self.parameter_behind(&[witness])));
        }
        if let Some(limitation) = self.limitation(goal, facts) {
            return Some(Advice::Limitation(limitation));
        }
        let Goal::Coerce(from, to) = goal else { return None };
        if let Some(whole) = facts.iter().find_map(|&fact| self.whole_around(fact, from, to)) {
            return Some(whole);
        }
        if let Some(name) = self.recursion_behind([from, to]) {
            return Some(Advice::Recursion(name));
        }
        let parameter =
            self.allows(fragment::Feature::FirstClass).then(|| self.parameter_behind(&[from, to]));
        let definition = self.current.last_approximation.filter(|_| self.has_quantifier(goal));
        parameter.flatten().map(Advice::Parameter).or(definition.map(Advice::Signature))
    }

    /// Whether the search can miss a derivation of the goal.
    pub(super) fn is_open_question(&mut self, goal: Goal, facts: &[Proposition]) -> bool {
        let is_decided = self.fragment.is_some_and(|it| it.is_shallow() || !it.has_quantifiers());
        let mut goals = facts.iter().map(|&fact| Goal::Prove(fact)).chain([goal]);
        !is_decided && goals.any(|goal| self.has_quantifier(goal))
    }

    /// Whether the failing term has the type of the parameter that is blamed, as in `λx. x x`.
    /// Where it has another, the parameter is more likely to be polymorphic than recursive.
    pub(super) fn is_about_itself(&mut self, advice: &Advice, goal: Goal) -> bool {
        let (&Advice::Parameter((blamed, _)), Goal::Coerce(from, _)) = (advice, goal) else {
            return true;
        };
        self.scope.nearest().into_iter().any(|entry| {
            matches!(entry, Entry::Term(variable, ty, _) if variable == blamed && self.solved(ty) == from)
        })
    }

    fn has_quantifier(&mut self, goal: Goal) -> bool {
        let roots = match goal {
            Goal::Prove(claim) => vec![claim.into()],
            Goal::Coerce(from, to) => vec![from.into(), to.into()],
            Goal::Expose(from, ..) => vec![from.into()],
        };
        self.parts_of(roots).into_iter().any(|part| match part {
            Part::Type(ty) => matches!(self.view(ty), TypeNode::Forall(..) | TypeNode::Pi(..)),
            Part::Proposition(it) => {
                matches!(
                    self.build.store[it],
                    PropositionNode::Forall(..) | PropositionNode::Exists(_)
                )
            }
            Part::Kind(_) => false,
        })
    }

    /// The outermost parameter with no annotation whose type shares an unknown with these.
    fn parameter_behind(&mut self, types: &[Type]) -> Option<Bound> {
        let mut guessed = self.parts_of(types.iter().map(|&ty| ty.into()).collect());
        guessed.retain(|&part| matches!(part, Part::Type(ty) if self.was_unknown(ty)));
        self.scope.nearest().into_iter().rev().find_map(|entry| match entry {
            Entry::Term(variable, ty, span) if self.current.unannotated.contains(&variable) => {
                (!self.parts_of(vec![ty.into()]).is_disjoint(&guessed)).then_some((variable, span))
            }
            _ => None,
        })
    }

    /// The recursive definition whose one type is all that keeps two types apart.
    fn recursion_behind(&mut self, pair: [Type; 2]) -> Option<Bound> {
        let mut guessed = self.parts_of(pair.map(Part::from).into());
        guessed.retain(|&part| matches!(part, Part::Type(ty) if self.is_unknown(ty)));
        let name = self.scope.nearest().into_iter().find_map(|entry| match entry {
            Entry::Term(variable, ty, span) if self.recursions.contains_key(&variable) => {
                (!self.parts_of(vec![ty.into()]).is_disjoint(&guessed)).then_some((variable, span))
            }
            _ => None,
        });
        name.filter(|_| self.have_one_shape(pair))
    }

    /// Some parts and theirs, through solved unknowns.
    fn parts_of(&self, mut pending: Vec<Part>) -> FxHashSet<Part> {
        let mut parts = FxHashSet::default();
        while let Some(part) = pending.pop().filter(|_| parts.len() < REACH) {
            if parts.insert(part) {
                pending.extend(self.build.store.children(part).map(|(child, _)| child));
                pending.extend(self.solution_of(part).map(Part::Type));
            }
        }
        parts
    }

    /// A coercion in `fact` that would give `from ▷ to`, if a rule could take it apart.
    fn whole_around(&mut self, fact: Proposition, from: Type, to: Type) -> Option<Advice> {
        let (source, target) = match self.build.store[fact] {
            PropositionNode::Coerces { binders: 0, from, to } => (from, to),
            PropositionNode::And(left, right) => {
                return [left, right]
                    .into_iter()
                    .find_map(|it| deep(|| self.whole_around(it, from, to)));
            }
            _ => return None,
        };
        let (from, to, mut pending) = (self.solved(from), self.solved(to), vec![(source, target)]);
        for _ in 0..REACH {
            let (lower, upper) = pending.pop()?;
            if self.build.store.equal(lower, from) && self.build.store.equal(upper, to) {
                return Some(Advice::Whole(source, target));
            }
            let heads = [self.view(lower), self.view(upper)];
            let [left, right] = Side::BOTH.map(|side| heads.map(|head| half(side, head)));
            match heads {
                [TypeNode::Function(..), TypeNode::Function(..)] => {
                    pending.extend([(left[1], left[0]), right.into()])
                }
                [TypeNode::Product(..), TypeNode::Product(..)]
                | [TypeNode::Sum(..), TypeNode::Sum(..)] => {
                    pending.extend([left, right].map(<(Type, Type)>::from))
                }
                _ => {}
            }
        }
        None
    }
}

impl Advice {
    pub(super) fn add_to(
        self,
        diagnostic: Diagnostic,
        quoter: &mut crate::print::Quoter,
    ) -> Diagnostic {
        let mut word = |variable: Variable| {
            let store = quoter.store();
            store.names[store[variable].name].to_string()
        };
        match self {
            Advice::Witness(Some((variable, span))) => {
                let word = word(variable);
                diagnostic
                    .label(
                        span,
                        format!("the type of `{word}` is not known, so its δ gives no hypothesis"),
                    )
                    .note(format!("annotate `{word}`, as in `λ({word} : [P])`"))
            }
            Advice::Witness(None) => diagnostic
                .note("a δ gives no hypothesis while the type of its witness is not known")
                .note("annotate the witness, as in `δ((a : [P]), φ. …)`"),
            Advice::Limitation(limitation) => limitation.add_to(diagnostic, quoter),
            Advice::Whole(from, to) => {
                let [from, to] = [from, to].map(|ty| quoter.part(ty));
                diagnostic.note("no rule takes a hypothesis apart").note(format!(
                    "to use it whole, give a term both ascriptions: `((… : {from}) : {to})`"
                ))
            }
            Advice::Parameter((variable, span)) => {
                let word = word(variable);
                diagnostic
                    .label(span, format!("`{word}` has no annotation, so it has just one type"))
                    .note(format!("if it must be polymorphic, annotate `{word}`: `λ({word} : τ)`"))
            }
            Advice::Recursion((variable, span)) => {
                let word = word(variable);
                diagnostic
                    .label(
                        span,
                        format!("with no signature, `{word}` has just one type where it recurs"),
                    )
                    .note(format!("if it must be polymorphic there, give it one: `{word} : ∀a. …`"))
            }
            Advice::Signature((variable, span)) => {
                let word = word(variable);
                diagnostic
                    .label(
                        span,
                        format!(
                            "the type of `{word}` is inferred as in ML, with every `∀` in front"
                        ),
                    )
                    .note(format!("for a more polymorphic type, give `{word}` a signature"))
            }
        }
    }
}
