//! The laws of a calculus as tests on one term: progress, preservation, and those that it states.

use crate::engine::Engine;
use crate::generate::Generator;
use crate::grammar::SortId;
use crate::print::Shown;
use crate::program::{Item, Program};
use crate::reduce::Steps;
use crate::rules::{Built, Demand, Law, Premise, Theorem};
use crate::term::Term;
use kit::choices::Choices;
use kit::diagnostic::Diagnostic;
use kit::notation::Style;
use kit::stepping::Stepper;
use rustc_hash::FxHashSet;
use std::cell::RefCell;

/// On how many random phrases a law is tried for each program, if it is about no term.
const SAMPLES: usize = 16;

/// On how many it is tried for each term, if it is also about something else.
const SAMPLES_PER_TERM: usize = 3;

/// How many steps a `run` may take for a random program.
const RANDOM_RUN: usize = 1_000;

/// How far one search may go for a random program, of which there are many.
const RANDOM_SEARCH: i64 = 500_000;

/// How many times further a random program is followed while it has only one way to go.
const SINGLE_PATH: usize = 10;

pub enum Verdict {
    Held,
    /// What is wrong, and what shows it, each after a caption.
    Failed(String, Vec<(String, String)>),
    /// There were more reducts than there was fuel for.
    Unfinished,
    /// A search reached one of its limits.
    Limit(Diagnostic),
}

/// The tests of one program.
pub struct Examination<'a> {
    program: &'a Program,
    /// Unless the calculus has no reduction.
    steps: Result<Steps, RefCell<Engine>>,
    choices: Choices,
    /// The labels and the constructors that the program has.
    labels: Vec<Term>,
    style: Style,
    /// The terms or the instances that have been examined.
    pub examined: usize,
    /// The nodes in those.
    pub effort: usize,
}

type Tested = Built<Option<Verdict>>;

impl<'a> Examination<'a> {
    pub fn new(program: &'a Program, seed: u64, style: Style) -> Self {
        let steps = program.definition.roles.reduction.as_ref().map(|it| Steps::new(program, it));
        let mut steps = steps.ok_or_else(|| program.engine().into());
        if program.is_random {
            let engine =
                steps.as_mut().map_or_else(RefCell::<Engine>::get_mut, |it| it.engine.get_mut());
            (engine.fuel, engine.budget) = (RANDOM_RUN, RANDOM_SEARCH);
        }
        Examination {
            program,
            steps,
            choices: Choices::seeded(seed),
            labels: program.labels(),
            style,
            examined: 0,
            effort: 0,
        }
    }

    fn engine(&mut self) -> &mut Engine {
        match &mut self.steps {
            Ok(steps) => steps.engine.get_mut(),
            Err(engine) => engine.get_mut(),
        }
    }

    fn show(&mut self, term: Term) -> String {
        let (style, engine) = (self.style, self.engine());
        let shown = Shown::term(engine.definition, &mut engine.heap, term, style);
        shown.map_or_else(
            |it| format!("({})", it.message),
            |it| (&it as &dyn kit::syntax::Syntax).formula(style).into(),
        )
    }

    /// The law, if it is one that is stated, and its first metavariable that takes any term.
    fn stated(&self, theorem: Theorem) -> Option<(&'static Law, Option<usize>)> {
        let (Theorem::Stated(position), definition) = (theorem, self.program.definition) else {
            return None;
        };
        let law = &definition.laws[position];
        let is_term = |&it: &usize| Some(law.hypotheses.variables[it].1) == definition.grammar.term;
        Some((law, law.given.iter().copied().find(is_term)))
    }

    /// Tests a law that is about no term. Nothing, if it is about one.
    pub fn of_phrases(&mut self, theorem: Theorem) -> Option<Verdict> {
        let (law, None) = self.stated(theorem)? else { return None };
        let tables = self.program.items.last().map_or(&[][..], |it| &it.tables);
        let failure = (0..SAMPLES).find_map(|_| self.instance(law, None, tables).transpose());
        Some(failure.map_or(Verdict::Held, |it| it.unwrap_or_else(|error| Verdict::Limit(*error))))
    }

    /// Tests a law on the term of a declaration and on its reducts, up to so many terms and nodes.
    pub fn of_term(
        &mut self,
        theorem: Theorem,
        position: usize,
        fuel: usize,
        nodes: usize,
    ) -> Verdict {
        // The samples before a random term are the same each time.
        if self.program.is_random && position + 1 < self.program.own().len() {
            return Verdict::Held;
        }
        // A mistake shows in the first steps of a small term, and many of those never end.
        let (fuel, nodes) = if self.program.is_random {
            (fuel.div_ceil(10), nodes.min(2 * fuel))
        } else {
            (fuel, nodes)
        };
        self.explore(theorem, position, fuel, nodes)
            .unwrap_or_else(|it| Some(Verdict::Limit(*it)))
            .unwrap_or(Verdict::Held)
    }

    fn explore(&mut self, theorem: Theorem, position: usize, fuel: usize, nodes: usize) -> Tested {
        let (program, stated) = (self.program, self.stated(theorem));
        let item = &program.own()[position];
        let Ok(steps) = &mut self.steps else {
            let (heap, mut term) = (&mut self.engine().heap, item.term().unwrap_or(Term::HOLE));
            if !program.definition.roles.is_transparent {
                term = Program::unfolded(&program.items, heap, term, &mut Default::default());
            }
            return stated.map_or(Ok(None), |stated| self.instances(stated, term, &item.tables));
        };
        let start = steps.start(position)?;
        // A law that runs its term has seen the reducts.
        let is_run = |it: &Premise| matches!(it.demand, Demand::Run { .. });
        let mut premises = stated
            .iter()
            .flat_map(|it| [&it.0.hypotheses, &it.0.conclusion])
            .flat_map(|it| &it.premises);
        let goes_on = !premises.any(is_run);
        let (mut pending, mut seen) = (vec![(start, None, 0)], FxHashSet::default());
        // For `termination`, the terms that lead to the one at hand.
        let (mut path, mut spent) = (indexmap::IndexSet::new(), 0);
        while let (Some((whole, before, depth)), Ok(steps)) = (pending.pop(), &mut self.steps) {
            let is_cheap = program.is_random && pending.is_empty();
            self.effort += steps.size(whole);
            spent += steps.size(whole).div_ceil(if is_cheap { SINGLE_PATH } else { 1 });
            if seen.len() >= fuel || spent > nodes {
                return Ok(Some(Verdict::Unfinished));
            }
            let key = steps.key(whole)?;
            if let Theorem::Termination = theorem {
                path.truncate(depth);
                self.examined += 1;
                if let (first, false) = path.insert_full(key.clone()) {
                    return Ok(Some(self.cycle(whole, depth - first)));
                }
            }
            if !seen.insert(key) {
                continue;
            }
            let (redexes, term) = (steps.all(whole)?, steps.subject(whole));
            let verdict = match (theorem, stated, before) {
                (_, Some(stated), _) => {
                    let engine = self.engine();
                    let sorts = program
                        .definition
                        .roles
                        .reduction
                        .iter()
                        .flat_map(|it| &engine.definition[it.judgment].inputs);
                    let tables = Vec::from_iter(
                        sorts
                            .copied()
                            .zip(engine.heap.parts(whole))
                            .chain(item.tables.iter().copied()),
                    );
                    self.instances(stated, term, &tables)?
                }
                (Theorem::Progress, ..) => self.progress([start, whole], redexes.is_empty()),
                (Theorem::Preservation, _, Some(before)) => {
                    self.preservation(item, position, before, whole)?
                }
                _ => None,
            };
            if verdict.is_some() || !goes_on {
                return Ok(verdict);
            }
            pending.extend(
                redexes
                    .iter()
                    .rev()
                    .filter_map(|it| Some((it.reduct?, Some((whole, it.rule)), depth + 1))),
            );
        }
        Ok(None)
    }

    fn state(&mut self, whole: Term) -> String {
        let style = self.style;
        self.steps.as_mut().map(|it| it.text(whole, style)).unwrap_or_default()
    }

    fn cycle(&mut self, whole: Term, length: usize) -> Verdict {
        let exhibits = vec![("the term".into(), self.state(whole))];
        let steps = if length == 1 { "one step".into() } else { format!("{length} steps") };
        Verdict::Failed(format!("a term reduces to itself in {steps}"), exhibits)
    }

    fn progress(&mut self, [start, whole]: [Term; 2], is_normal: bool) -> Option<Verdict> {
        self.examined += 1;
        let term = self.steps.as_ref().ok()?.subject(whole);
        if !is_normal || self.engine().is_result(term) {
            return None;
        }
        let mut exhibits = vec![("the term".into(), self.state(start))];
        exhibits.extend((start != whole).then(|| ("reaches".into(), self.state(whole))));
        Some(Verdict::Failed(
            "a well-typed term is stuck: it is no value, and does not step".into(),
            exhibits,
        ))
    }

    fn preservation(
        &mut self,
        item: &Item,
        position: usize,
        (before, rule): (Term, &str),
        whole: Term,
    ) -> Tested {
        let (program, roles) = (self.program, &self.program.definition.roles);
        let (Some(typing), Some(reduction), crate::program::Statement::Term(_, Some(ty))) =
            (roles.typing, &roles.reduction, program.own()[position].statement)
        else {
            return Ok(None);
        };
        self.examined += 1;
        let engine = self.engine();
        let (parts, judgment) =
            (engine.heap.parts(whole), roles.configurations.unwrap_or(typing.judgment));
        let state = program.definition[reduction.judgment]
            .inputs
            .iter()
            .copied()
            .zip(parts.iter().copied())
            .filter(|_| roles.configurations.is_some());
        let tables = Vec::from_iter(state.chain(item.tables.iter().copied()));
        let inputs = engine.inputs(judgment, &tables, &[parts[reduction.subject]]);
        let ty = Program::unfolded(&program.items, &mut engine.heap, ty, &mut Default::default());
        let answers = engine.query(judgment, &inputs, true)?.answers;
        for answer in &answers {
            if engine.is_below(&item.tables, answer.outputs[0], ty)? {
                return Ok(None);
            }
        }
        let outcome = match answers.first() {
            Some(answer) => ("of type", self.show(answer.outputs[0])),
            None => (
                "which has no type",
                engine.failures(judgment, &inputs).last().map_or("no rule fits it".into(), |it| {
                    format!("{}: {}", it.rule.name, engine.complaint(it))
                }),
            ),
        };
        let exhibits = [
            ("the term", self.state(before)),
            ("has type", self.show(ty)),
            ("and steps to", self.state(whole)),
            outcome,
        ];
        Ok(Some(Verdict::Failed(
            format!("a step by {rule} does not keep the type"),
            exhibits.map(|(caption, text)| (caption.into(), text)).into(),
        )))
    }

    /// Tests a law on a term, several times if chance has a say.
    fn instances(
        &mut self,
        (law, slot): (&'static Law, Option<usize>),
        term: Term,
        tables: &[(SortId, Term)],
    ) -> Tested {
        let grammar = self.program.definition.grammar;
        let is_chosen = |&it: &usize| {
            Some(it) != slot && !grammar.is_environment(law.hypotheses.variables[it].1)
        };
        let is_settled = law.setup.premises.is_empty() && !law.given.iter().any(is_chosen);
        let mut tries = 0..if is_settled { 1 } else { SAMPLES_PER_TERM };
        tries
            .find_map(|_| self.instance(law, slot.map(|it| (it, term)), tables).transpose())
            .transpose()
    }

    /// Tests a law with a term for one metavariable, tables for its environments, and the rest at random.
    fn instance(
        &mut self,
        law: &'static Law,
        term: Option<(usize, Term)>,
        tables: &[(SortId, Term)],
    ) -> Tested {
        let (variables, mut values) =
            (&law.hypotheses.variables, vec![Term::NONE; law.hypotheses.variables.len()]);
        term.into_iter().for_each(|(slot, term)| values[slot] = term);
        let engine = match &mut self.steps {
            Ok(steps) => steps.engine.get_mut(),
            Err(engine) => engine.get_mut(),
        };
        engine.heap.set_tables(tables);
        let setup = Vec::from_iter(law.setup.premises.iter().filter_map(|it| match it.demand {
            Demand::Member { name, .. } => Some(name),
            _ => None,
        }));
        for (rank, &slot) in law
            .given
            .iter()
            .enumerate()
            .filter(|it| term.is_none_or(|term| term.0 != *it.1) && !setup.contains(it.1))
        {
            let sort = variables[slot].1;
            // Phrases that have nothing in common seldom meet a hypothesis.
            let earlier = law.given[..rank]
                .iter()
                .rfind(|&&it| variables[it].1 == sort)
                .map(|&it| values[it]);
            let (table, kinship, size) = (
                tables
                    .iter()
                    .find(|it| it.0 == sort)
                    .filter(|_| engine.definition.grammar.is_environment(sort)),
                self.choices.below(6),
                1 + self.choices.below(8) as i32,
            );
            let is_variable = matches!(
                engine.definition.grammar[sort].kind,
                crate::grammar::Kind::Names { is_bound: true, .. }
            );
            let fresh = is_variable
                .then(|| crate::engine::fresh(&mut engine.heap, variables[slot].0, sort));
            let is_whole = engine.definition.grammar.whole(sort) == sort;
            let mut generator = Generator::new(engine, &mut self.choices, size);
            generator.labels = &self.labels;
            let value = match (table, earlier, kinship) {
                (Some(table), ..) => Some(table.1),
                _ if is_variable => fresh,
                (_, Some(earlier), 0) => Some(earlier),
                (_, Some(earlier), 1..5) if is_whole => generator.mutation(earlier, sort),
                _ => generator.phrase(sort, size),
            };
            let Some(value) = value else { return Ok(None) };
            values[slot] = value;
        }
        let (moment, size) = (engine.heap.moment(), 4 + self.choices.below(16) as i32);
        let mut generator = Generator::new(engine, &mut self.choices, size);
        generator.labels = &self.labels;
        let Some(values) = generator.set_up(&law.setup, &values, size) else { return Ok(None) };
        for values in engine.satisfy(&law.hypotheses, &values, true)? {
            self.examined += 1;
            if engine.satisfy(&law.conclusion, &values, false)?.is_empty() {
                let slots = Vec::from_iter(
                    (0..values.len())
                        .filter(|&it| !engine.definition.grammar.is_environment(variables[it].1)),
                );
                let shown = engine
                    .values(variables, &values, slots.into_iter())
                    .into_iter()
                    .map(|(word, text)| (format!("{word} is"), text));
                let lines = Vec::from_iter(indexmap::IndexSet::<&str>::from_iter(
                    law.conclusion.premises.iter().map(|it| it.text),
                ));
                return Ok(Some(Verdict::Failed(
                    format!(
                        "its hypotheses hold, and `{}` does not",
                        lines.join("` with `").replace('"', "")
                    ),
                    shown.collect(),
                )));
            }
        }
        engine.heap.undo(moment);
        Ok(None)
    }
}
