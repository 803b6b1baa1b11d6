//! A checked program: how it is printed and run.

use crate::program::{Loader, Program, Statement};
use crate::reduce::Steps;
use crate::rules::Reduction;
use kit::calculus::{self, Declared, Derive, Shrink, Stage};
use kit::diagnostic::Diagnostic;
use kit::figure::{Graph, Page};
use kit::notation::Style;
use kit::source::Typing;
use kit::stepping::*;
use kit::syntax::Visitor;
use std::ops::Range;
use std::sync::Arc;

const RANDOM_FUEL: u64 = 2_000;

/// How far along a run its reducts are sampled, and how large they may be.
const REDUCT_STEPS: usize = 16;
const REDUCT_SIZE: usize = 10_000;

/// A program that runs by the rules of its own calculus.
struct Own<'a>(&'a Program);

impl calculus::Program for Program {
    fn stage(&self) -> Stage {
        self.definition.stage
    }

    fn typing(&self) -> Typing {
        self.typing
    }

    fn size(&self) -> usize {
        self.own().iter().filter_map(|it| it.term()).map(|it| self.heap.size(it)).sum()
    }

    fn declarations(&self) -> usize {
        self.own().len()
    }

    fn declared(&self, position: usize) -> Declared {
        let item = &self.own()[position];
        let name = item.name.or(item.introduced);
        let name = name.map(|it| self.heap.names[self.heap.spelling(it)].to_string());
        // Only a bare term has no name.
        Declared {
            name: name.or(item.term().is_none().then(String::new)),
            has_term: item.term().is_some(),
        }
    }

    fn visit(&self, range: Range<usize>, style: Style, visitor: Visitor) -> Result<(), Diagnostic> {
        self.show(range, style, &mut |shown| visitor(shown))
    }

    fn reduction(&self) -> Option<&dyn Reduce> {
        (self.definition.roles.reduction.is_some() || self.definition.runner.get().is_some())
            .then_some(self)
    }

    fn derivations(&self) -> Option<&dyn Derive> {
        self.definition.roles.typing.and(Some(self))
    }

    fn shrinking(&self) -> Option<&dyn Shrink> {
        Some(self)
    }
}

impl Program {
    fn rules(&self) -> Result<&'static Reduction, Diagnostic> {
        self.definition
            .roles
            .reduction
            .as_ref()
            .ok_or_else(|| self.definition.stage.lacks("reduction"))
    }

    /// Has the image that `runs by` names do some work, unless the steps of this calculus are wanted.
    fn by_image<T, E: From<Diagnostic>>(
        &self,
        position: usize,
        wants_steps: bool,
        work: impl FnOnce(&dyn Reduce, usize) -> Result<T, E>,
    ) -> Result<T, E> {
        let runner = self.definition.runner.get().filter(|_| !wants_steps || self.rules().is_err());
        let Some(runner) = runner else { return work(&Own(self), position) };
        let image: Arc<dyn calculus::Program> = runner(self)?;
        let (reduction, position) =
            image.entry(calculus::Program::declared(self, position).name.as_deref())?;
        work(reduction, position)
    }

    /// The same program with some reducts of its last term in place of that, at its type.
    pub fn reducts(&self) -> Vec<Program> {
        let (Some(mut steps), Some(last)) = (self.steps(), self.own().last()) else {
            return Vec::new();
        };
        let Statement::Term(_, ty @ Some(_)) = last.statement else { return Vec::new() };
        let (mut whole, mut reducts) = (steps.term(self.own().len() - 1), Vec::new());
        for count in 1..=REDUCT_STEPS {
            let next = steps.all(whole).ok().and_then(|all| all.first()?.reduct);
            let Some(next) = next.filter(|&it| steps.size(it) < REDUCT_SIZE) else { break };
            whole = next;
            if count.is_power_of_two() {
                let heap = steps.engine.get_mut().heap.clone();
                let mut loader = Loader::resume(self, self.items.len() - 1, heap);
                let is_typed = loader.add_term(steps.subject(whole), ty).is_ok();
                reducts.extend(
                    is_typed.then(|| Program { is_random: self.is_random, ..loader.finish() }),
                );
            }
        }
        reducts
    }

    /// Nothing, if the calculus has no reduction.
    pub fn steps(&self) -> Option<Steps> {
        Some(Steps::new(self, self.rules().ok()?))
    }
}

impl Reduce for Program {
    fn evaluate(&self, position: usize, request: &Request, observers: Observers) -> Evaluated {
        // A generated term that takes more steps than this is hardly going to end.
        let fuel = request.fuel.map(|it| if self.is_random { it.min(RANDOM_FUEL) } else { it });
        self.by_image(position, observers.tracer.is_some(), |reduction, position| {
            reduction.evaluate(position, &Request { fuel, ..*request }, observers)
        })
    }

    fn reductions(&self, position: usize, page: Page, limit: usize) -> Result<Graph, Diagnostic> {
        self.by_image(position, true, |reduction, position| {
            reduction.reductions(position, page, limit)
        })
    }

    fn walk(&self, position: usize, path: Walk) -> Walked {
        self.by_image(position, true, |reduction, position| reduction.walk(position, path))
    }
}

impl Reduce for Own<'_> {
    fn evaluate(&self, position: usize, request: &Request, observers: Observers) -> Evaluated {
        let (reduction, strategy) = (self.0.rules()?, request.strategy);
        if !matches!(strategy, Strategy::Normal | Strategy::Random) {
            let error = self.0.definition.stage.lacks(&format!(
                "strategy `{}`: its rules say where a step may be",
                strategy.name()
            ));
            return Err(error
                .note("`normal` takes the outermost and leftmost of those, and `random` any")
                .into());
        }
        let mut steps = Steps::new(self.0, reduction);
        if observers.tracer.is_some() || strategy == Strategy::Random {
            return trace(steps, position, request, observers);
        }
        let (whole, engine) = (steps.start(position).map_err(|it| *it)?, steps.engine.get_mut());
        let (term, steps) =
            engine.normalize(reduction, engine.heap.parts(whole), request).map_err(|it| *it)?;
        if let Some(visitor) = observers.result {
            visitor(&engine.result(term, request.style).map_err(|it| *it)?)?;
        }
        Ok(Statistics { steps, size: engine.heap.size(term), blocked: None })
    }

    fn reductions(&self, position: usize, page: Page, limit: usize) -> Result<Graph, Diagnostic> {
        graph(Steps::new(self.0, self.0.rules()?), position, page, limit)
    }

    fn walk(&self, position: usize, path: Walk) -> Walked {
        walk(Steps::new(self.0, self.0.rules()?), position, path)
    }
}
