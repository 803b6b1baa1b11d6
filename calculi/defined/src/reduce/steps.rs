//! Every step of a term, each found by the search and replayed by the checker.

use crate::derivation::Proof;
use crate::engine::Engine;
use crate::grammar::Form;
use crate::print::Shown;
use crate::program::{Item, Program};
use crate::rules::{Built, Demand, Reduction};
use crate::term::{Heap, Term, Terms};
use kit::diagnostic::Diagnostic;
use kit::notation::{Alphabet, Style};
use kit::stepping::{Halt, Next, RuleName, Stepper, Strategy};
use kit::syntax::Visitor;
use rustc_hash::FxHashMap;
use std::cell::RefCell;

/// A term of this is a node that holds all the inputs of the reduction.
pub struct Steps {
    /// Finding a step makes nodes, which changes no term.
    pub(crate) engine: RefCell<Engine>,
    reduction: &'static Reduction,
    items: Vec<Item>,
    hidden: usize,
    bodies: FxHashMap<usize, Term>,
    /// Why the last term that was asked for could not be made.
    failure: Option<Box<Diagnostic>>,
}

#[derive(Clone, Copy)]
pub struct Redex {
    /// Nothing, if the search reached a limit.
    pub(crate) reduct: Option<Term>,
    /// The innermost rule, and the term that it rewrites.
    pub(crate) rule: &'static str,
    part: Term,
}

impl Steps {
    pub(crate) fn new(program: &Program, reduction: &'static Reduction) -> Steps {
        Steps {
            engine: program.engine().into(),
            reduction,
            items: program.items.clone(),
            hidden: program.hidden,
            bodies: FxHashMap::default(),
            failure: None,
        }
    }

    /// What the run of a declaration starts from.
    pub(crate) fn start(&mut self, position: usize) -> Built {
        let (engine, item) = (self.engine.get_mut(), &self.items[self.hidden + position]);
        engine.heap.set_tables(&item.tables);
        let term = engine.call(engine.definition.roles.start, item.term().unwrap_or(Term::HOLE))?;
        let mut unfolded =
            |it| Program::unfolded(&self.items, &mut engine.heap, it, &mut self.bodies);
        let tables = Vec::from_iter(item.tables.iter().map(|&(sort, it)| (sort, unfolded(it))));
        let term = unfolded(term);
        let inputs = engine.inputs(self.reduction.judgment, &tables, &[term]);
        Ok(engine.heap.node(Form::TUPLE, &inputs))
    }

    pub(crate) fn subject(&self, whole: Term) -> Term {
        self.engine.borrow().heap.part(whole, self.reduction.subject)
    }

    /// The outermost and leftmost come first.
    pub(crate) fn all(&self, whole: Term) -> Built<Vec<Redex>> {
        self.failure.clone().map_or(Ok(()), Err)?;
        let (engine, reduction) = (&mut *self.engine.borrow_mut(), self.reduction);
        let (inputs, mut redexes) = (engine.heap.parts(whole), Vec::new());
        if reduction.is_big_step && engine.is_result(inputs[reduction.subject]) {
            return Ok(Vec::new());
        }
        for answer in engine.query(reduction.judgment, &inputs, true)?.answers {
            let (mut next, (rule, part)) = (
                inputs.clone(),
                innermost(engine, answer.proof, inputs[reduction.subject], reduction)?,
            );
            reduction.update(&mut next, &answer.outputs);
            let path =
                path(&mut engine.heap, [&inputs, &next].map(|it| it[reduction.subject]), part);
            redexes.push((
                path,
                Redex { reduct: Some(engine.heap.node(Form::TUPLE, &next)), rule, part },
            ));
        }
        redexes.sort_by(|one, other| one.0.cmp(&other.0));
        Ok(redexes.into_iter().map(|it| it.1).collect())
    }
}

/// The last rule that rewrites a term on the way up a derivation, and that term.
fn innermost(
    engine: &mut Engine,
    mut proof: Proof,
    mut term: Term,
    reduction: &Reduction,
) -> Built<(&'static str, Term)> {
    let (definition, sort) =
        (engine.definition, engine.definition[reduction.judgment].inputs[reduction.subject]);
    loop {
        let above = engine.derivations.above(&mut engine.heap, proof)?;
        let mut steps = above.iter().filter_map(|(it, [inputs, _])| {
            let judgment = &definition[engine.derivations[*it].judgment];
            let subject = judgment.inputs.iter().position(|&it| it == sort)?;
            (!judgment.is_function && !judgment.is_hidden && judgment.outputs.contains(&sort))
                .then_some((*it, inputs[subject]))
        });
        match (steps.next(), steps.next()) {
            (Some(only), None) if !reduction.is_big_step => (proof, term) = only,
            _ => break,
        }
    }
    let (rule, values) = (engine.derivations[proof].rule, engine.derivations.values(proof));
    // A rule about `E[a]` rewrites what is in the hole.
    let hole = rule.iter().flat_map(|it| &it.premises).find_map(|premise| match premise.demand {
        Demand::Split { whole, context, .. } if values[whole] == term => engine
            .heap
            .frames(values[context])
            .first()
            .map(|&(node, at)| engine.heap.part(node, at)),
        _ => None,
    });
    Ok((rule.map_or("", |it| it.name), hole.unwrap_or(term)))
}

/// The way down to a redex, or to the smallest part that holds all that a step changes.
fn path(heap: &mut Heap, [mut old, mut new]: [Term; 2], redex: Term) -> Vec<usize> {
    let mut path = Vec::new();
    while old != redex && heap.form(old) == heap.form(new) {
        let mut changed = Vec::from_iter(
            (0..heap.arity(old)).filter(|&it| heap.part(old, it) != heap.part(new, it)),
        );
        if changed.len() > 1 {
            changed.retain(|&it| !heap.equal(heap.part(old, it), heap.part(new, it)));
        }
        // A node on the way may count the steps below it.
        if changed.len() > 1 {
            changed.retain(|&it| heap.form(heap.part(old, it)) != Form::INTEGER);
        }
        let [position] = changed[..] else { break };
        path.push(position);
        (old, new) = (heap.part(old, position), heap.part(new, position));
    }
    path
}

impl Stepper for Steps {
    type Term = Term;
    type Redex = Redex;
    type Key = Vec<u32>;

    fn term(&mut self, position: usize) -> Term {
        let start = self.start(position);
        self.failure = start.clone().err();
        let holes = vec![
            Term::HOLE;
            self.engine.get_mut().definition[self.reduction.judgment].inputs.len()
        ];
        start.unwrap_or_else(|_| self.engine.get_mut().heap.node(Form::TUPLE, &holes))
    }

    fn redexes(&self, whole: Term, _: Strategy) -> Vec<Redex> {
        self.all(whole).unwrap_or_else(|_| vec![Redex { reduct: None, rule: "", part: whole }])
    }

    fn next(
        &mut self,
        whole: Term,
        strategy: Strategy,
        random: &mut fastrand::Rng,
    ) -> Next<Redex, Diagnostic> {
        match self.all(whole) {
            Err(error) => Next::Error(*error),
            Ok(redexes) if !redexes.is_empty() => Next::Step(strategy.choose(redexes, random)),
            Ok(_) => match (self.subject(whole), self.engine.get_mut()) {
                (term, engine) if !engine.definition.roles.values.is_empty() => {
                    match engine.is_result(term) {
                        true => Next::Normal,
                        false => Next::Error(engine.stuck(self.reduction, term)),
                    }
                }
                _ => Next::Normal,
            },
        }
    }

    fn contract(&mut self, _: Term, redexes: &[Redex]) -> Result<Term, Halt> {
        redexes.first().and_then(|it| it.reduct).ok_or(Halt::Effort)
    }

    fn rule(&self, redex: Redex, _: Alphabet) -> RuleName {
        redex.rule.into()
    }

    fn size(&self, whole: Term) -> usize {
        let (term, heap) = (self.subject(whole), &self.engine.borrow().heap);
        if self.reduction.updates.len() == 1 { heap.size(term) } else { heap.size(whole) }
    }

    fn key(&mut self, whole: Term) -> Result<Vec<u32>, Diagnostic> {
        let (size, engine) = (self.size(whole), self.engine.get_mut());
        if size > kit::limits::STEPPED_SIZE {
            return Err(Halt::Size(kit::limits::STEPPED_SIZE).into());
        }
        let configuration = engine.configuration(self.reduction, &engine.heap.parts(whole));
        Ok(engine.heap.key(configuration))
    }

    fn visit(
        &mut self,
        whole: Term,
        marked: &[Redex],
        style: Style,
        visitor: Visitor,
    ) -> Result<(), Diagnostic> {
        let (engine, subject) = (self.engine.get_mut(), self.reduction.subject);
        let (heap, mut inputs): (_, Terms) = (&mut engine.heap, Terms::new());
        inputs.extend(heap.parts(whole));
        heap.allowance = crate::limits::SEARCH;
        if let Some(&Redex { reduct: Some(reduct), part, .. }) = marked.first() {
            let path = path(heap, [inputs[subject], heap.part(reduct, subject)], part);
            let (context, part) =
                path.into_iter().fold((Term::HOLE, inputs[subject]), |(outer, node), hole| {
                    (heap.frame(outer, node, hole), heap.part(node, hole))
                });
            let is_whole = heap.grammar.sequence(heap.grammar[heap.form(part)].sort).is_none();
            let mark = if is_whole { heap.node(Form::MARK, &[part]) } else { part };
            inputs[subject] = heap.plug(context, mark);
        }
        let shown = engine.configuration(self.reduction, &inputs);
        visitor(&Shown::term(engine.definition, &mut engine.heap, shown, style)?)
    }

    fn visit_value(
        &mut self,
        whole: Term,
        _: usize,
        style: Style,
        visitor: Visitor,
    ) -> Result<(), Diagnostic> {
        let term = self.subject(whole);
        visitor(&self.engine.get_mut().result(term, style).map_err(|it| *it)?)
    }

    fn error(&self, whole: Term) -> Option<Term> {
        let term = self.subject(whole);
        let is_result = self.engine.borrow_mut().is_result(term);
        (!is_result && self.all(whole).is_ok_and(|it| it.is_empty())).then_some(whole)
    }

    fn keep_only(&mut self, mut whole: Term) -> Term {
        let engine = self.engine.get_mut();
        if engine.heap.footprint() > (1 << 22) + 16 * engine.heap.size(whole) {
            engine.heap.collect([&mut whole].into_iter(), &mut Vec::new());
            engine.forget_terms();
        }
        whole
    }

    fn footprint(&self) -> usize {
        self.engine.borrow().heap.footprint() / 6
    }
}
