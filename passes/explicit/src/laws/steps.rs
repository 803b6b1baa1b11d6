//! The laws about each step of explicit reduction.

use super::standard::Standard;
use super::*;
use explicit::Term;
use explicit::reduce::{Redex, Reducer, Reduction};
use fcc::reduce::{Key, Steps};
use kit::limits;
use kit::stepping::{Halt, Stepper, Strategy};

/// Lemma 59.
pub const PRESERVATION: Law = Law {
    name: "preservation",
    statement: "explicit reduction preserves types",
    unit: "step",
    scope: Scope::Derivations,
};

/// Lemma 52.
pub const ERASURE: Law = Law {
    name: "erasure",
    statement: "an ι-step keeps the erased term, and a β-step reduces it",
    unit: "step",
    scope: Scope::Derivations,
};

/// Lemmas 46 and 47.
pub const REIFICATION: Law = Law {
    name: "reification",
    statement: "each step of fiota is at least one step of its image in System F",
    unit: "step",
    scope: Scope::Derivations,
};

/// The semantics under test.
type Contract = fn(&mut Reducer, &mut Store, Term, &[Redex]) -> Result<Term, Halt>;

/// Each step is checked before any law is told of it.
pub fn preservation(system: System, contract: Contract) -> Claim {
    Claim::about(system, &PRESERVATION, move |trial, program| {
        each_step(trial, &program.fork(), contract, |_, _| Ok(()))
    })
}

/// `stepper` is the semantics of the erased terms.
pub fn erasure(system: System, stepper: fn(&Stored<Box<syntax::Program>>) -> Steps) -> Claim {
    Claim::about(system, &ERASURE, move |trial, program| {
        let program = program.fork();
        let (mut erased, store) = (stepper(&program.shown), &program.shown.store);
        each_step(trial, &program, Reducer::step, |trial, step| {
            let (nodes, [before, after]) = (&step.terms.shown().nodes, step.erased());
            let key = |term| store.with(|store| Key::of(store, nodes, term));
            let wanted = key(after);
            let Reduction::Beta(rule) = step.rule else {
                return match key(before) == wanted {
                    true => Ok(()),
                    false => Err(step.failure(trial, "changes the erased term")),
                };
            };
            let before = erased.import(nodes, before);
            let redexes = erased.redexes(before, Strategy::Normal);
            for redex in redexes.into_iter().filter(|redex| redex.rule == rule) {
                let reduct = trial.step(&mut erased, before, redex)?;
                if erased.key(reduct)? == wanted {
                    return Ok(());
                }
            }
            Err(step.failure(trial, "is not a step of the erased term"))
        })
    })
}

pub fn reification(trial: &mut Trial, reify: &Variant<System, System>) -> Checking {
    each_step(trial, &reify.input.fork(), Reducer::step, |trial, step| {
        let Stored { store, tree, .. } = reify.apply(&step.terms)?.checked;
        let [(before, _), (after, _)] = last_two(definitions(&tree));
        match store.with(|store| Standard::new(trial, store, &tree).steps(before, after))? {
            Some(1..) => Ok(()),
            _ => Err(step.failure(trial, "is not simulated by its reification")),
        }
    })
}

/// One explicit step.
struct Step {
    rule: Reduction,
    /// The program, and after it the term and its reduct, both checked at one type.
    terms: Explicit,
}

impl Step {
    fn erased(&self) -> [syntax::Term; 2] {
        last_two(self.terms.shown().bodies())
    }

    fn failure(&self, trial: &Trial, complaint: &str) -> Stop {
        let Stored { store, tree, .. } = &self.terms.shown;
        let show = |term| store.with(|store| show(trial, store, &tree.nodes, term));
        let [before, after] = self.erased().map(show);
        let failure = Counterexample::new(format!("a step by {} {complaint}", self.rule.name()));
        failure.showing("the term", before).showing("its reduct", after).into()
    }
}

/// Tests each step of one reduction of each term, whose redexes are drawn at random.
fn each_step(
    trial: &mut Trial,
    source: &Explicit,
    contract: Contract,
    mut test: impl FnMut(&mut Trial, &Step) -> Checking,
) -> Checking {
    let Stored { store, tree, .. } = &source.checked;
    let typed = definitions(tree);
    let pay = |trial: &mut Trial, nodes| {
        (trial.allowance() >= nodes).then(|| trial.spend(nodes)).ok_or(Bound::Effort)
    };
    trial.each_term(source, |trial, rank, _| {
        pay(trial, tree.nodes.count())?;
        let (mut reducer, (mut term, ty)) = (Reducer::new(tree), typed[rank]);
        let mut random = fastrand::Rng::with_seed(rank as u64);
        for taken in 0..trial.settings.fuel.div_ceil(limits::LAW_FUEL_PER_EXPLICIT_STEP) {
            let redexes = store.with(|store| reducer.redexes(store, term, Strategy::Random));
            let Some(redex) = random.choice(redexes) else {
                let idle = Stop::Inapplicable("no term that was examined has a redex".into());
                return if taken == 0 { Err(idle) } else { Ok(()) };
            };
            let reduct = store.with(|store| contract(&mut reducer, store, term, &[redex]));
            let (reduct, rule) = (reduct.map_err(Bound::from)?, redex.rule);
            pay(trial, reducer.nodes().count())?;
            let both = (store.clone(), reducer.program(ty, &[term, reduct]));
            test(trial, &Step { rule, terms: tree.rules.system.check(both, &rule.name())? })?;
            trial.count(1);
            term = reduct;
        }
        Err(Bound::NoNormalForm.into())
    })
}

/// The term and the reduct of a [`Step`].
fn last_two<T: Copy>(all: impl IntoIterator<Item = T>) -> [T; 2] {
    let all = Vec::from_iter(all);
    [all[all.len() - 2], all[all.len() - 1]]
}
