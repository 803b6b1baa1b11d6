//! A typing derivation as a figure.

use crate::derivation::Proof;
use crate::engine::Engine;
use crate::print::Shown;
use crate::program::{Program, Statement};
use crate::rules;
use crate::term::Terms;
use kit::calculus::Derive;
use kit::diagnostic::Diagnostic;
use kit::figure::*;
use kit::notation::{Formula, Style};

struct Drawing {
    engine: Engine,
    sketch: Sketch,
    style: Style,
}

impl Derive for Program {
    fn derivation(&self, position: usize, detail: Detail) -> Result<Derivation, Diagnostic> {
        let (item, mut engine) = (&self.own()[position], self.engine());
        let missing = || Diagnostic::usage("only a term that has been checked has a derivation");
        let (Statement::Term(term, ty), Some(typing)) =
            (item.statement, self.definition.roles.typing)
        else {
            return Err(missing());
        };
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
        let mut drawing = Drawing { engine, sketch: Sketch::new(detail), style };
        drawing
            .draw(answer.proof, [inputs, answer.outputs.clone()])
            .ok_or_else(Derivation::too_large)?;
        drawing.finish()
    }
}

impl Sketcher for Drawing {
    type Line = Formula;

    fn sketch(&mut self) -> &mut Sketch {
        &mut self.sketch
    }

    fn print(&mut self, line: &Formula) -> Result<Formula, Diagnostic> {
        Ok(line.clone())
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
        let shown = Shown::term(definition, &mut self.engine.heap, whole, self.style).ok()?;
        let (entries, claim) = shown.in_context(self.style);
        let context = entries
            .into_iter()
            .fold(Context::default(), |context, entry| self.sketch.extend(context, entry));
        let name = step.rule.map_or("Def", |it| it.name);
        Some(vec![self.step(context, claim, |drawing| Some((name.into(), premises(drawing)?)))?])
    }
}
