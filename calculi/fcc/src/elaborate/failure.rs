//! Failures of elaboration, and how they are explained.

use super::advice::Advice;
use super::goals::Purpose;
use super::search::{Forbidden, Goal, Licence, Shape, Stop};
use super::*;
use crate::fragment::bounds::Bound;
use crate::kernel::{Refusal, Violation};
use crate::print::Quoter;

pub(super) type Elaborated<T> = Result<T, Failure>;

pub(super) struct Failure(Box<Details>);

/// The hidden hypotheses and the unopened witnesses from which a goal would follow.
type NearMisses = (Vec<Hypothesis>, Vec<(Variable, Span)>);

#[derive(Default)]
struct Details {
    /// Nothing, if an earlier failure is to blame.
    diagnostic: Option<Diagnostic>,
    /// Whether two types or propositions did not fit, as they might in another manner.
    is_mismatch: bool,
    /// Whether it comes with an annotation that is likely to cure it.
    has_advice: bool,
    /// Whether elaborating in another order might succeed.
    is_unsolved_goal: bool,
    /// The hidden hypotheses from which the goal would follow.
    hidden: Vec<Hypothesis>,
}

impl Failure {
    /// A failure that only repeats an earlier one, and so is not reported.
    pub fn cascade() -> Failure {
        Failure(Box::default())
    }

    pub fn unexpanded() -> Failure {
        Diagnostic::new(Cause::Bug, "some sugar was not expanded").into()
    }

    pub fn mismatch(diagnostic: Diagnostic) -> Failure {
        let diagnostic = Some(diagnostic);
        Failure(Box::new(Details { diagnostic, is_mismatch: true, ..Details::default() }))
    }

    /// The same, in other words and at another place. A limit stays as it is, and so do the notes.
    pub fn reworded(mut self, message: String, span: Span, label: String) -> Failure {
        if let Some(old) = self.0.diagnostic.as_mut().filter(|it| it.cause == Cause::Program) {
            let notes = std::mem::take(&mut old.notes);
            *old = Diagnostic { notes, ..Diagnostic::error(message).label(span, label) };
        }
        self
    }

    pub fn noting(mut self, note: &str) -> Failure {
        self.0.diagnostic = self.0.diagnostic.map(|diagnostic| diagnostic.note(note));
        self
    }

    pub fn is_mismatch(&self) -> bool {
        self.0.is_mismatch
    }

    /// How far into the source the attempt got.
    pub fn reach(&self) -> u32 {
        self.0.diagnostic.as_ref().map_or(u32::MAX, |diagnostic| diagnostic.span().end)
    }

    /// Its place, if an annotation is likely to cure it.
    pub fn annotatable(&self) -> Option<Span> {
        self.0.diagnostic.as_ref().filter(|_| self.0.has_advice).map(Diagnostic::span)
    }

    pub fn follows_from(&self, hypotheses: &[Hypothesis]) -> bool {
        self.0.hidden.iter().any(|hidden| hypotheses.contains(hidden))
    }

    pub fn into_diagnostic(self) -> Option<Diagnostic> {
        self.0.diagnostic
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Failure {
        Failure(Box::new(Details { diagnostic: Some(diagnostic), ..Details::default() }))
    }
}

/// Explains a refusal by the kernel. `culprit` is the part of fthc that made the derivation, or
/// nothing if the user wrote it.
pub fn explain_refusal(store: &mut Store, refusal: &Refusal, culprit: Option<&str>) -> Diagnostic {
    let rule = refusal.rule.map_or(String::new(), |rule| format!("{rule}: "));
    let reason = format!("{rule}{}", refusal.violation);
    let diagnostic = match culprit {
        Some(culprit) => {
            Diagnostic::new(Cause::Bug, format!("the kernel rejects the output of {culprit}"))
                .note("this is a bug in fthc, not in the program")
        }
        None => Diagnostic::error("the kernel rejects this derivation"),
    };
    let diagnostic = match refusal.span {
        Span::NOWHERE => diagnostic.note(reason),
        span => diagnostic.label(span, reason),
    };
    let Violation::Mismatch(found, needed) = refusal.violation else { return diagnostic };
    let nodes = Derivations::new();
    let mut quoter = Quoter::new(store, &nodes);
    diagnostic.note(format!("found `{}`, and needed `{}`", quoter.part(found), quoter.part(needed)))
}

impl Elaborator<'_> {
    /// Goes back to `start` and tries another way. If that fails too, the first failure stands.
    pub(super) fn retry<T>(
        &mut self,
        failure: Failure,
        start: Snapshot,
        again: impl FnOnce(&mut Self) -> Elaborated<T>,
    ) -> Elaborated<T> {
        // Second attempts nest, so without a bound they would take exponential time.
        let wasted = 20 + self.build.nodes.terms.len() - start.nodes.terms;
        if !failure.0.is_unsolved_goal || wasted > self.current.patience {
            return Err(failure);
        }
        self.current.patience -= wasted;
        self.rollback(start);
        again(self).or(Err(failure))
    }

    pub(super) fn quote<S: Sort, const COUNT: usize>(
        &mut self,
        parts: [S; COUNT],
    ) -> [String; COUNT] {
        let parts = parts.map(|part| self.solved(part));
        let mut quoter = Quoter::new(self.build.store, &self.build.nodes);
        parts.map(|part| quoter.part(part))
    }

    /// Explains a goal that the search did not reach.
    pub(super) fn unsolved(
        &mut self,
        goal: Goal,
        purpose: Purpose,
        stop: Stop,
        span: Span,
    ) -> Failure {
        let (hidden, mut unopened) = match stop {
            Stop::NoProof => self.near_misses(goal),
            Stop::OutOfBudget => Default::default(),
        };
        let known = self.known_facts();
        let facts: Vec<_> = known.iter().map(|&(_, fact)| fact).collect();
        let is_plain = stop == Stop::NoProof && hidden.is_empty();
        let advice = is_plain.then(|| self.advice(goal, &facts)).flatten();
        // A witness that would do may be the very one that the δ is given later.
        let advice = advice.filter(|it| unopened.is_empty() || matches!(it, Advice::Witness(_)));
        unopened.retain(|_| advice.is_none());
        let has_advice = advice.is_some();
        let is_constraint = matches!(purpose, Purpose::Inhabitant) && self.fragment.is_some();
        let is_explained = has_advice || is_constraint || !unopened.is_empty();
        let is_open = is_plain && !is_explained && self.is_open_question(goal, &facts);
        let goal = match goal {
            Goal::Prove(claim) => Goal::Prove(self.solved(claim)),
            Goal::Coerce(from, to) => Goal::Coerce(self.solved(from), self.solved(to)),
            Goal::Expose(from, shape, skips) => Goal::Expose(self.solved(from), shape, skips),
        };
        let is_circular = self.allows(fragment::Feature::Recursion)
            && self.is_circular(goal)
            && advice.as_ref().is_none_or(|advice| self.is_about_itself(advice, goal));
        let quoter = &mut Quoter::new(self.build.store, &self.build.nodes);
        let mut diagnostic = headline(quoter, goal, purpose, stop, is_open, span);
        if let Some(advice) = advice {
            diagnostic = advice.add_to(diagnostic, quoter);
        }
        for &hypothesis in &hidden {
            let store = quoter.store();
            let label = format!(
                "it would follow from `{}`, which is hidden here",
                &store.names[store[hypothesis].name]
            );
            diagnostic =
                diagnostic.label(self.scope.hidden_at(hypothesis).unwrap_or_default(), label);
        }
        for (variable, span) in unopened {
            let store = quoter.store();
            let word = &store.names[store[variable].name];
            diagnostic = diagnostic
                .label(
                    span,
                    format!("it would follow from the witness `{word}`, but no δ has opened it"),
                )
                .note(format!("open it with `δ({word}, φ. …)`"));
        }
        if is_constraint {
            diagnostic =
                diagnostic.note("a constraint must be satisfiable; `with τ` gives a solution");
        }
        if is_circular {
            diagnostic = diagnostic.note("a type that contains itself must be written with `μ`");
        }
        if let Some(hypotheses) = describe_facts(quoter, &known, self.reading.stage) {
            diagnostic = diagnostic.note(hypotheses);
        }
        Failure(Box::new(Details {
            diagnostic: Some(diagnostic),
            is_mismatch: true,
            has_advice,
            is_unsolved_goal: stop == Stop::NoProof,
            hidden,
        }))
    }

    /// Whether one side of a coercion is an unknown that occurs in the other.
    fn is_circular(&mut self, goal: Goal) -> bool {
        let Goal::Coerce(from, to) = goal else { return false };
        [(from, to), (to, from)].into_iter().any(|(unknown, other)| match self.view(unknown) {
            TypeNode::Variable(variable) => self.unknowns_in(other, 0).contains(&variable),
            _ => false,
        })
    }

    fn near_misses(&mut self, goal: Goal) -> NearMisses {
        let entries = self.scope.nearest();
        let witnesses: Vec<_> = (entries.iter())
            .filter_map(|&entry| match entry {
                Entry::Term(variable, ty, span)
                    if matches!(self.view(ty), TypeNode::Witness(_)) =>
                {
                    Some((variable, ty, span))
                }
                _ => None,
            })
            .collect();
        let is_hiding = entries.iter().any(|entry| matches!(entry, Entry::Hide(..)));
        let attempts =
            [is_hiding.then_some(&[][..]), (!witnesses.is_empty()).then_some(&witnesses[..])];
        let found =
            attempts.into_iter().flatten().find_map(|opened| self.support_if_opened(goal, opened));
        found.unwrap_or_default()
    }

    /// What a proof would use, if nothing were hidden and these witnesses were opened.
    fn support_if_opened(
        &mut self,
        goal: Goal,
        witnesses: &[(Variable, Type, Span)],
    ) -> Option<NearMisses> {
        let start = self.snapshot();
        let found = self.scoped(|this| {
            let mut opened = FxHashMap::default();
            for &(variable, ty, span) in witnesses.iter().rev() {
                let hypothesis = this.build.store.hypothesis(this.build.store[variable]);
                this.scope.push(Entry::Hypothesis(hypothesis, ty));
                opened.insert(hypothesis, (variable, span));
            }
            let evidence = this
                .solve(goal, Licence { forbidden: Forbidden::Nothing, postpones: false })
                .ok()?;
            let mut used = this.rests_on(evidence);
            let unopened = used.iter().filter_map(|it| opened.get(it).copied()).take(4).collect();
            used.retain(|&hypothesis| this.scope.hidden_at(hypothesis).is_some());
            used.truncate(4);
            Some((used, unopened))
        });
        self.rollback(start);
        found
    }

    /// The hypotheses and the facts of kinds that can be used here, outermost first.
    fn known_facts(&mut self) -> Vec<(ProofNode, Proposition)> {
        let mut known = Vec::new();
        for entry in self.scope.nearest() {
            let (node, premise, proposition) = match self.statement_of(entry) {
                Some((node @ ProofNode::Var(it), claim)) => (node, Premise::Hypothesis(it), claim),
                Some((node @ ProofNode::Res(it), claim)) => (node, Premise::Facts(it), claim),
                _ => continue,
            };
            if self.scope.support(&premise).iter().all(|&it| self.scope.hidden_at(it).is_none()) {
                known.push((node, self.solved(proposition)));
            }
            if known.len() > SHOWN_FACTS {
                break;
            }
        }
        known.reverse();
        known
    }
}

const SHOWN_FACTS: usize = 12;

fn headline(
    quoter: &mut Quoter,
    goal: Goal,
    purpose: Purpose,
    stop: Stop,
    is_open_question: bool,
    span: Span,
) -> Diagnostic {
    let (claim, label, advice) = match goal {
        Goal::Coerce(from, to) => {
            let whole = quoter.store().coerces(from, to);
            let label = format!(
                "this has type `{}`, but `{}` is expected",
                quoter.part(from),
                quoter.part(to)
            );
            (
                format!("prove `{}`", quoter.part(whole)),
                label,
                "`(a : τ)` for a step on the way, or `(a : τ by G)`",
            )
        }
        Goal::Expose(from, shape, _) => {
            let label = match quoter.part(from) {
                unknown if unknown.starts_with('?') && !unknown.contains(' ') => {
                    "its type is not known here, so annotate it".to_string()
                }
                ty => format!("it has type `{ty}`"),
            };
            (format!("use this as {}", describe_shape(shape)), label, "`(a : τ)`")
        }
        Goal::Prove(claim) => match (purpose, quoter.store()[claim]) {
            (Purpose::Inhabitant, PropositionNode::Exists(kind)) => (
                format!("show that the kind `{}` is inhabited", quoter.part(kind)),
                "a type variable is bound here, so its kind must be inhabited".to_string(),
                "`with τ` in the binder",
            ),
            _ => {
                let (label, advice) = match purpose {
                    Purpose::Witness => ("this witness needs it".to_string(), "`(⋄ by p)`"),
                    Purpose::Facts(kind) => (
                        describe_instance(quoter, kind, claim, is_open_question),
                        "`[τ]`, `[τ by p]` or `♦{τ}`",
                    ),
                    _ => (
                        "the search found no proof".to_string(),
                        "`by p`, or a lemma for a step on the way",
                    ),
                };
                (format!("prove `{}`", quoter.part(claim)), label, advice)
            }
        },
    };
    match stop {
        Stop::NoProof if is_open_question => Diagnostic::error(format!("cannot {claim}"))
            .label(span, label)
            .note(format!("the search may miss a derivation; if there is one, write {advice}")),
        Stop::NoProof => Diagnostic::error(format!("cannot {claim}")).label(span, label),
        Stop::OutOfBudget => {
            Diagnostic::limit(format!("the search ran out of budget trying to {claim}"))
                .at(span)
                .note(format!("an annotation would help: {advice}"))
        }
    }
}

/// Why an instantiation fails, where `claim` is what `kind` asks of the type argument.
fn describe_instance(
    quoter: &mut Quoter,
    kind: Kind,
    claim: Proposition,
    is_open_question: bool,
) -> String {
    let store = quoter.store();
    let (argument, side, bound) = match (Bound::of(store, kind), store[claim]) {
        (Bound::Upper(_), PropositionNode::Coerces { from, to, .. }) => (from, "below", to),
        (Bound::Lower(_), PropositionNode::Coerces { from, to, .. }) => (to, "above", from),
        _ => return "nothing is known to inhabit the kind that this instantiates".to_string(),
    };
    let [argument, bound] = [argument, bound].map(|ty| quoter.part(ty));
    let verb = if is_open_question { "is not known to be" } else { "is not" };
    format!("the type argument `{argument}` {verb} {side} the bound `{bound}`")
}

fn describe_shape(shape: Shape) -> &'static str {
    match shape {
        Shape::Function(Arrow::Plain) => "a function, of a type `τ → σ`",
        Shape::Function(Arrow::Flat) => "a ♭ function, of a type `τ →♭ σ`",
        Shape::Product => "a pair",
        Shape::Sum => "a sum",
        Shape::Family(_) => "a value of this datatype",
        Shape::Witness => "a witness",
        Shape::Pi => "a delayed term, of a `Π` type",
        Shape::Forall => "a polymorphic term",
    }
}

fn describe_facts(
    quoter: &mut Quoter,
    known: &[(ProofNode, Proposition)],
    stage: Stage,
) -> Option<String> {
    if known.is_empty() {
        return stage.has(Feature::Witnesses).then(|| "no hypothesis is in scope".to_string());
    }
    let mut text = "hypotheses in scope:".to_string();
    if known.len() > SHOWN_FACTS {
        text += "\n  …";
    }
    for &(node, proposition) in &known[known.len().saturating_sub(SHOWN_FACTS)..] {
        let store = quoter.store();
        let source = match node {
            ProofNode::Var(hypothesis) => store.names[store[hypothesis].name].to_string(),
            ProofNode::Res(variable) => {
                let ty = store.free(variable);
                format!("the kind of {}", quoter.part(ty))
            }
            _ => continue,
        };
        text += &format!("\n  {source} : {}", quoter.part(proposition));
    }
    Some(text)
}
