//! A typing derivation as a figure.

use crate::derivation::Proof;
use crate::engine::Engine;
use crate::grammar::{Form, Symbol};
use crate::print::Shown;
use crate::program::{Program, Statement};
use crate::rules;
use crate::term::{Heap, Term, Terms};
use indexmap::IndexMap;
use kit::calculus::Derive;
use kit::diagnostic::Diagnostic;
use kit::figure::*;
use kit::notation::{Formula, Style};
use kit::syntax::Syntax;

struct Drawing {
    engine: Engine,
    sketch: Sketch<Line>,
    style: Style,
    /// The phrases that have a short name, each with that.
    folds: IndexMap<Term, Term>,
    /// The page's width, in which the legend is laid out.
    width: usize,
}

/// A part of a judgment. Its names are chosen with all of the judgment in sight.
#[derive(Clone, Copy)]
struct Line {
    judgment: Term,
    part: Part,
}

#[derive(Clone, Copy)]
enum Part {
    /// From this symbol on.
    Claim(usize),
    /// The entry of its context that has so many after it.
    Entry(usize),
}

/// A phrase with fewer nodes is no longer than a name.
const SMALLEST_FOLD: usize = 4;

impl Derive for Program {
    fn derivation(&self, position: usize, detail: Detail) -> Result<Derivation, Diagnostic> {
        let (item, mut engine) = (&self.own()[position], self.engine());
        let missing = || Diagnostic::usage("only a term that has been checked has a derivation");
        let (Statement::Term(term, ty), Some(typing)) =
            (item.statement, self.definition.roles.typing)
        else {
            return Err(missing());
        };
        engine.heap.globals.spells_apart = true;
        let checking = self.definition.roles.checking.zip(ty).filter(|_| item.is_signed);
        let judgment = checking.map_or(typing.judgment, |it| it.0);
        let inputs = engine.inputs(judgment, &item.tables, &[term, ty.unwrap_or(term)]);
        let answers = engine.query(judgment, &inputs, true).map_err(|it| *it)?.answers;
        let has_signature = |it: &&crate::engine::Answer| {
            ty.zip(it.outputs.first()).is_some_and(|(ty, &found)| engine.heap.unify(found, ty))
        };
        let answer = answers.iter().find(has_signature).or(answers.first()).ok_or_else(missing)?;
        for term in engine.derivations.terms() {
            engine.settle_by_default(term).map_err(|it| *it)?;
        }
        engine.derivations.resolve(&mut engine.heap);
        let style = Style { medium: detail.page.medium, width: usize::MAX / 4, ..Style::default() };
        engine.heap.allowance = i64::MAX;
        let (sketch, width) = (Sketch::new(detail), detail.page.share(80).width);
        let mut drawing = Drawing { engine, sketch, style, folds: IndexMap::new(), width };
        drawing
            .draw(answer.proof, [inputs, answer.outputs.clone()])
            .ok_or_else(Derivation::too_large)?;
        drawing.finish()
    }
}

impl Sketcher for Drawing {
    type Line = Line;

    fn sketch(&mut self) -> &mut Sketch<Line> {
        &mut self.sketch
    }

    fn print(&mut self, &Line { judgment, part }: &Line) -> Result<Formula, Diagnostic> {
        // What a judgment is about is shown down to its first production, so that its rule can be seen to fit.
        let (heap, folds) = (&mut self.engine.heap, &self.folds);
        let folded =
            heap.map(judgment, |heap, _, it| heap.map(it, |heap, _, it| folded(heap, it, folds)));
        let shown = Shown::term(self.engine.definition, heap, folded, self.style)?;
        Ok(match part {
            Part::Claim(0) => shown.line(self.style),
            Part::Claim(start) => shown.rest(start, self.style),
            Part::Entry(later) => {
                let cell = (0..=later).fold(shown.root, |it, _| shown.tree.parts(it)[0]);
                shown.part(shown.tree.parts(cell)[1], self.style)
            }
        })
    }

    fn fit(&mut self, line: &Line, room: usize) {
        let (grammar, heap) = (self.engine.definition.grammar, &self.engine.heap);
        let mut pending = match line.part {
            Part::Claim(start) => {
                let operands = heap.parts(line.judgment).into_iter().skip(start.min(1));
                Vec::from_iter(operands.flat_map(|it| heap.parts(it)))
            }
            Part::Entry(later) => {
                Vec::from_iter(heap.entries(heap.part(line.judgment, 0)).nth(later))
            }
        };
        let mut phrases = Vec::new();
        while let Some(term) = pending.pop().filter(|_| phrases.len() < kit::limits::FIGURE_STEPS) {
            match grammar
                .term
                .into_iter()
                .chain(grammar.ty)
                .find(|&it| grammar.has(it, heap.form(term)))
            {
                Some(sort) => {
                    phrases.extend((heap.size(term) >= SMALLEST_FOLD).then_some((term, sort)))
                }
                None => pending.extend(heap.parts(term)),
            }
        }
        phrases.sort_by_key(|it| heap.size(it.0));
        let page = self.sketch.detail.page;
        while self.print(line).is_ok_and(|it| page.measure(&it) > room)
            && let Some((term, sort)) = phrases.pop()
        {
            if !self.folds.contains_key(&term) {
                let heap = &mut self.engine.heap;
                let spelling = heap.unused(grammar.name(sort));
                self.folds.insert(term, heap.constant(Form::WORD, spelling));
            }
        }
    }

    fn legend(&mut self) -> Result<Vec<(Formula, Formula)>, Diagnostic> {
        let (Engine { definition, heap, .. }, folds) = (&mut self.engine, &self.folds);
        let style = Style { width: self.width, ..self.style };
        let rows = folds.iter().map(|(&term, &name)| {
            let meaning = heap.map(term, |heap, _, it| folded(heap, it, folds));
            let mut print = |it| {
                Shown::term(definition, heap, it, style)
                    .map(|it| (&it as &dyn Syntax).formula(style))
            };
            Ok((print(name)?, print(meaning)?))
        });
        rows.collect()
    }
}

fn folded(heap: &mut Heap, term: Term, folds: &IndexMap<Term, Term>) -> Term {
    match folds.get(&term) {
        Some(&name) => name,
        None if folds.is_empty() => term,
        None => heap.map(term, |heap, _, part| folded(heap, part, folds)),
    }
}

impl Drawing {
    /// The steps that stand for a proof: itself, or its premises if no figure shows its judgment.
    fn draw(&mut self, proof: Proof, [inputs, outputs]: [Terms; 2]) -> Option<Vec<usize>> {
        let (definition, step) = (self.engine.definition, self.engine.derivations[proof]);
        let judgment: &rules::Judgment = &definition[step.judgment];
        let premises = |drawing: &mut Drawing| {
            let above = drawing.engine.derivations.above(&mut drawing.engine.heap, proof).ok()?;
            let drawn: Option<Vec<_>> =
                above.into_iter().map(|(proof, places)| drawing.draw(proof, places)).collect();
            Some(drawn?.concat())
        };
        if judgment.is_function || judgment.is_hidden {
            self.sketch.count()?;
            return if judgment.is_function {
                Some(Vec::new())
            } else {
                kit::deep(|| premises(self))
            };
        }
        let whole = self.engine.heap.node(judgment.form, &judgment.places(&inputs, &outputs));
        (self.engine.heap.size(whole) <= kit::limits::FIGURE_PHRASE).then_some(())?;
        let (joint, start) = match definition.grammar[judgment.form].symbols[..] {
            [Symbol::Operand(sort, _), Symbol::Token(token), _, ..]
                if definition.grammar.is_environment(sort) =>
            {
                let is_turnstile = definition.grammar[token].sign.unicode == "⊢";
                if is_turnstile { (Joint::Turnstile, 2) } else { (Joint::InClaim, 1) }
            }
            _ => (Joint::None, 0),
        };
        let (heap, line) = (&self.engine.heap, |part| Line { judgment: whole, part });
        let entries = if start == 0 { 0 } else { heap.entries(heap.part(whole, 0)).count() };
        let context = (0..entries).rfold(Context::default(), |context, later| {
            self.sketch.extend(context, line(Part::Entry(later)))
        });
        let name = step.rule.map_or("Def", |it| it.name);
        let step = self.step(context, line(Part::Claim(start)), |drawing| {
            Some((name.into(), premises(drawing)?))
        })?;
        self.sketch.join(step, joint);
        Some(vec![step])
    }
}
