//! A checked program: how it is printed and run.

use crate::print::Shown;
use crate::program::Program;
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

const RANDOM_FUEL: u64 = 2_000;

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
        let name = item.name.map(|it| self.heap.names[self.heap.spelling(it)].to_string());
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
        self.definition.roles.reduction.as_ref().and(Some(self))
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

    /// Nothing, if the calculus has no reduction.
    pub fn steps(&self) -> Option<Steps> {
        Some(Steps::new(self, self.rules().ok()?))
    }
}

impl Reduce for Program {
    fn evaluate(&self, position: usize, request: &Request, observers: Observers) -> Evaluated {
        let (reduction, strategy) = (self.rules()?, request.strategy);
        if !matches!(strategy, Strategy::Normal | Strategy::Random) {
            let error = self.definition.stage.lacks(&format!(
                "strategy `{}`: its rules say where a step may be",
                strategy.name()
            ));
            return Err(error
                .note("`normal` takes the outermost and leftmost of those, and `random` any")
                .into());
        }
        // A generated term that takes more steps than this is hardly going to end.
        let fuel = request.fuel.map(|it| if self.is_random { it.min(RANDOM_FUEL) } else { it });
        let (request, mut steps) = (&Request { fuel, ..*request }, Steps::new(self, reduction));
        if observers.tracer.is_some() || strategy == Strategy::Random {
            return trace(steps, position, request, observers);
        }
        let (whole, engine) = (steps.term(position), steps.engine.get_mut());
        let (term, steps) =
            engine.normalize(reduction, engine.heap.parts(whole), request).map_err(|it| *it)?;
        if let Some(visitor) = observers.result {
            visitor(&Shown::term(self.definition, &mut engine.heap, term, request.style)?)?;
        }
        Ok(Statistics { steps, size: engine.heap.size(term), blocked: None })
    }

    fn reductions(&self, position: usize, page: Page, limit: usize) -> Result<Graph, Diagnostic> {
        graph(Steps::new(self, self.rules()?), position, page, limit)
    }

    fn walk(&self, position: usize, path: kit::stepping::Walk) -> kit::stepping::Walked {
        kit::stepping::walk(Steps::new(self, self.rules()?), position, path)
    }
}
