//! A typing derivation as a figure.

use crate::derivation::Proof;
use crate::engine::{Answer, Engine};
use crate::grammar::{JudgmentId, Symbol};
use crate::parse::{Head, Phrase};
use crate::print::{Sheet, Shown};
use crate::program::{Program, Statement};
use crate::rules::{self, Built};
use crate::term::{Term, Terms};
use kit::calculus::Derive;
use kit::diagnostic::Diagnostic;
use kit::figure::*;
use kit::notation::{Formula, Style};
use kit::syntax::Syntax;

struct Drawing {
    engine: Engine,
    sketch: Sketch<Line>,
    style: Style,
    sheet: Sheet,
    /// The page's width, in which the legend is laid out.
    width: usize,
}

/// A part of a judgment. Its names are chosen with all of the judgment in sight.
#[derive(Clone, Copy)]
struct Line {
    judgment: Phrase,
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
        let mut engine = self.engine();
        engine.heap.globals.spells_apart = true;
        let proved = match self.own()[position].statement {
            Statement::Term(term, ty) => self.typing_of(&mut engine, position, term, ty),
            Statement::Own(declaration) => self.check_of(&mut engine, position, declaration),
            Statement::Type(_) => Ok(None),
        };
        let missing = || Diagnostic::usage("only what the rules have checked has a derivation");
        let (inputs, answer) = proved.map_err(|it| *it)?.ok_or_else(missing)?;
        for term in engine.derivations.terms() {
            engine.settle_by_default(term).map_err(|it| *it)?;
            engine.heap.spell_unknowns(term);
        }
        engine.derivations.resolve(&mut engine.heap);
        let style = Style { medium: detail.page.medium, width: usize::MAX / 4, ..Style::default() };
        engine.heap.allowance = i64::MAX;
        let (sketch, width) = (Sketch::new(detail), detail.page.share(80).width);
        let mut drawing =
            Drawing { engine, sketch, style, sheet: Sheet::new(self.definition), width };
        let roots = drawing.draw(answer.proof, [inputs, answer.outputs], false);
        roots.ok_or_else(Derivation::too_large)?.last().ok_or_else(missing)?;
        drawing.finish()
    }
}

/// The inputs of a goal and its answer, if it has one.
type Proved = Built<Option<(Terms, Answer)>>;

impl Program {
    fn typing_of(&self, engine: &mut Engine, at: usize, term: Term, ty: Option<Term>) -> Proved {
        let (item, roles) = (&self.own()[at], &self.definition.roles);
        let Some(typing) = roles.typing else { return Ok(None) };
        let checking = roles.checking.filter(|_| item.is_signed && ty.is_some());
        let judgment = checking.unwrap_or(typing.judgment);
        let inputs = engine.inputs(judgment, &item.tables, &[term, ty.unwrap_or(term)]);
        let answers = engine.query(judgment, &inputs, true)?.answers;
        let has_signature = |it: &&Answer| {
            ty.zip(it.outputs.first()).is_some_and(|(ty, &found)| engine.heap.unify(found, ty))
        };
        Ok(answers.iter().find(has_signature).or(answers.first()).map(|it| (inputs, it.clone())))
    }

    /// The first check of a declaration of the calculus's own, or else the last judgment that it meets.
    fn check_of(&self, engine: &mut Engine, at: usize, declaration: Term) -> Proved {
        let before = self.items[..self.hidden + at].last();
        let (mut tables, mut proved) = (before.map_or(Vec::new(), |it| it.tables.to_vec()), None);
        let outputs = |it: JudgmentId| self.definition[it].outputs.iter().copied();
        for &judgment in &self.definition.roles.declarations {
            let inputs = engine.inputs(judgment, &tables, &[declaration]);
            let Some(answer) = engine.query(judgment, &inputs, false)?.answers.pop() else { break };
            tables.splice(..0, outputs(judgment).zip(answer.outputs.clone()));
            proved = Some((inputs, answer));
            if outputs(judgment).len() == 0 {
                break;
            }
        }
        Ok(proved)
    }
}

impl Sketcher for Drawing {
    type Line = Line;

    fn sketch(&mut self) -> &mut Sketch<Line> {
        &mut self.sketch
    }

    fn print(&mut self, line: &Line) -> Result<Formula, Diagnostic> {
        Ok(match line.part {
            // What a judgment is about is shown down to its first production, so that its rule can
            // be seen to fit.
            Part::Claim(0) => self.sheet.folded(line.judgment, 2).line(self.style),
            Part::Claim(start) => self.sheet.folded(line.judgment, 2).rest(start, self.style),
            Part::Entry(later) => {
                self.sheet.folded(self.entry(line.judgment, later), 0).line(self.style)
            }
        })
    }

    fn fit(&mut self, line: &Line, room: usize) {
        let (grammar, sheet) = (self.engine.definition.grammar, &self.sheet);
        let (tree, mut phrases) = (sheet.tree(), Vec::new());
        let mut pending = match line.part {
            Part::Claim(start) => {
                let operands = tree.parts(line.judgment).iter().skip(start.min(1));
                Vec::from_iter(operands.flat_map(|&it| tree.parts(it)).copied())
            }
            Part::Entry(later) => vec![self.entry(line.judgment, later)],
        };
        while let Some(phrase) = pending.pop().filter(|_| phrases.len() < kit::limits::FIGURE_STEPS)
        {
            let Head::Form(form) = tree[phrase].head else { continue };
            match grammar.term.into_iter().chain(grammar.ty).find(|&it| grammar.has(it, form)) {
                Some(sort) if sheet.size(phrase) >= SMALLEST_FOLD => phrases.push((phrase, sort)),
                Some(_) => {}
                None => pending.extend(tree.parts(phrase)),
            }
        }
        phrases.sort_by_key(|it| sheet.size(it.0));
        let page = self.sketch.detail.page;
        while self.print(line).is_ok_and(|it| page.measure(&it) > room)
            && let Some((phrase, sort)) = phrases.pop()
        {
            self.sheet.fold(phrase, sort);
        }
    }

    fn legend(&mut self) -> Result<Vec<(Formula, Formula)>, Diagnostic> {
        let (style, folds) = (Style { width: self.width, ..self.style }, self.sheet.folds.clone());
        let mut print = |it| (self.sheet.folded(it, 1) as &dyn Syntax).formula(style);
        Ok(folds.into_iter().map(|(phrase, name)| (print(name), print(phrase))).collect())
    }
}

impl Drawing {
    /// The entry of a judgment's context that has so many after it.
    fn entry(&self, judgment: Phrase, later: usize) -> Phrase {
        let tree = self.sheet.tree();
        tree.parts((0..=later).fold(judgment, |it, _| tree.parts(it)[0]))[1]
    }

    /// The steps that stand for a proof: itself, or its premises if no figure shows its judgment.
    /// A descent into the parts of a phrase is one step, however far it goes.
    fn draw(&mut self, proof: Proof, places: [Terms; 2], descends: bool) -> Option<Vec<usize>> {
        let [inputs, outputs] = places;
        let (definition, step) = (self.engine.definition, self.engine.derivations[proof]);
        let judgment: &rules::Judgment = &definition[step.judgment];
        let is_implied = step.rule.is_some_and(|it| it.is_implied);
        let goes_on = is_implied || descends && judgment.is_hidden;
        let premises = |drawing: &mut Drawing| {
            let above = drawing.engine.derivations.above(&mut drawing.engine.heap, proof).ok()?;
            let drawn = above.into_iter().map(|(it, places)| drawing.draw(it, places, goes_on));
            Some(drawn.collect::<Option<Vec<_>>>()?.concat())
        };
        if judgment.is_function || judgment.is_hidden || descends && is_implied {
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
        let shown = Shown::term(definition, &mut self.engine.heap, whole, self.style).ok()?;
        let (heap, judgment) = (&self.engine.heap, self.sheet.add(&shown));
        let line = |part| Line { judgment, part };
        let entries = if start == 0 { 0 } else { heap.entries(heap.part(whole, 0)).count() };
        let context = (0..entries).rfold(Context::default(), |context, later| {
            self.sketch.extend(context, line(Part::Entry(later)))
        });
        let name = step.rule.map_or("Def", |it| if is_implied { "structural" } else { it.name });
        let step = self.step(context, line(Part::Claim(start)), |drawing| {
            Some((name.into(), premises(drawing)?))
        })?;
        self.sketch.join(step, joint);
        Some(vec![step])
    }
}
