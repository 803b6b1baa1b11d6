//! A pass at work: each declaration's image by the equations, which the target then reads and checks.

use crate::derivation::Proof;
use crate::engine::Engine;
use crate::grammar::{Form, Grammar, JudgmentId, SortId};
use crate::parse::Head;
use crate::print::{Shown, quoted};
use crate::program::{Item, Program, Statement};
use crate::rules::{Built, Demand, Rule, Translation};
use crate::term::{Term, Terms};
use kit::calculus::{self, Calculus, Loading};
use kit::diagnostic::{Cause, Diagnostic, Span};
use kit::notation::Style;
use kit::phrases::{self, Phrase, Phrases};
use kit::source::Typing;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// What a pass has made, before its target has had a say.
pub struct Image {
    pass: &'static Translation,
    phrases: Phrases,
    /// For each node that is the whole image of a phrase, the equation that made it.
    equations: FxHashMap<Phrase, &'static Rule>,
    typing: Typing,
}

struct Translator {
    engine: Engine,
    image: Image,
    /// The equation that made each term of the current declaration.
    makers: FxHashMap<Term, &'static Rule>,
}

impl Image {
    pub(crate) fn new(
        pass: &'static Translation,
        program: &Program,
        typing: Typing,
    ) -> Result<Image, Diagnostic> {
        let mut engine = Engine::new(pass.both, program.heap.clone(), program.types.clone());
        engine.heap.grammar = pass.both.grammar;
        engine.heap.globals.aliases = program.clashes(&mut engine.heap);
        let image =
            Image { pass, phrases: Phrases::default(), equations: Default::default(), typing };
        let mut translator = Translator { engine, image, makers: Default::default() };
        // A prelude is translated too, unless the target has the same.
        let [old, new] = [pass.source, pass.target]
            .map(|it| Vec::from_iter(it.roles.prelude.iter().map(|it| it.text)));
        for (position, item) in
            program.items.iter().enumerate().skip(if old == new { program.hidden } else { 0 })
        {
            translator.declare(item).map_err(|it| {
                it.label(
                    item.span,
                    if position < program.hidden {
                        "in the prelude"
                    } else {
                        "in the image of this"
                    },
                )
            })?;
        }
        Ok(translator.image)
    }

    /// Has the target read and check it. A refusal is the fault of an equation, which it points at.
    pub fn confirm(
        mut self,
        target: &dyn Calculus,
        loading: Loading,
    ) -> Result<Arc<dyn calculus::Program>, Diagnostic> {
        let loading = Loading { typing: self.typing, allows_redefinition: true, ..loading };
        let load =
            |phrases: &Phrases| target.load(&[], Loading { phrases: Some(phrases), ..loading });
        let worst = |errors: Vec<Diagnostic>| {
            errors
                .into_iter()
                .find(|it| it.cause != Cause::Warning)
                .unwrap_or_else(|| Diagnostic::error("it is refused"))
        };
        let first = match load(&self.phrases) {
            Ok(program) => return Ok(program.value),
            Err(errors) => worst(errors),
        };
        // It is read again with its own position for the place of each node, to learn which is at fault.
        let (mut parents, count) = (vec![None; self.phrases.nodes.len()], self.phrases.nodes.len());
        for phrase in self.phrases.all() {
            let (own, parts) = (phrase.index() as u32 + 1, self.phrases.parts(phrase));
            parts.iter().for_each(|part| parents[part.index()] = Some(phrase));
            self.phrases.nodes[phrase.index()].span = Span {
                start: parts.first().map_or(own, |&it| self.phrases[it].span.start),
                end: own + 1,
            };
        }
        let mut start = 1;
        for (item, span) in &mut self.phrases.items {
            let (phrases::Item::Define(.., last)
            | phrases::Item::Abbreviate(_, last)
            | phrases::Item::Bare(last, _)
            | phrases::Item::Own(last)) = *item;
            *span = Span { start, end: last.index() as u32 + 2 };
            start = span.end;
        }
        let end = load(&self.phrases).err().map_or(0, |errors| worst(errors).span().end as usize);
        let culprit = self.phrases.all().nth(end.wrapping_sub(2).min(count));
        let around = std::iter::successors(culprit, |it| parents[it.index()])
            .filter_map(|it| self.equations.get(&it));
        let spans = indexmap::IndexSet::<Span>::from_iter(
            around.map(|it| it.span).filter(|&it| it != self.pass.span).take(2),
        );
        let message = format!(
            "{} rejects the image under {}: {}",
            target.stage(),
            self.pass.name,
            first.message
        );
        let labels = spans
            .into_iter()
            .zip(["this equation made the phrase at fault", "and this one put it there"]);
        let error = labels.fold(
            Diagnostic { message, labels: Vec::new(), ..first.clone() },
            |error, (span, label)| error.label(span, label),
        );
        let error = if error.labels.is_empty() {
            error.label(self.pass.span, "this pass made it")
        } else {
            error
        };
        Err(error.label(first.span(), "in the image of this"))
    }
}

impl Translator {
    fn declare(&mut self, item: &Item) -> Built<()> {
        let pass = self.image.pass;
        let Grammar { term, ty, .. } = *pass.source.grammar;
        let function =
            |sort: Option<SortId>| pass.images.iter().find(|it| Some(it.0) == sort).map(|it| it.1);
        let types = function(ty).filter(|&it| {
            pass.target.grammar.ty.is_some()
                && pass.both[it].rules.iter().any(|it| pass.is_structural || it.span != pass.span)
        });
        self.makers.clear();
        self.engine.heap.set_tables(&item.tables);
        let parts = match item.statement {
            Statement::Term(body, signature) => {
                self.read_derivation(item, body)?;
                // Where checking can do more than inference, an inferred type may not be well-formed.
                let is_kept = item.is_signed || pass.source.roles.checking.is_none();
                let signature = signature
                    .zip(types)
                    .filter(|_| is_kept && self.image.typing == Typing::Derived);
                let signature =
                    signature.map(|(ty, types)| self.translate(types, ty)).transpose()?;
                [
                    item.name,
                    signature,
                    pass.body.or(function(term)).map(|it| self.translate(it, body)).transpose()?,
                ]
            }
            Statement::Type(ty) => match types.filter(|_| self.image.typing == Typing::Derived) {
                Some(types) => [item.name, None, Some(self.translate(types, ty)?)],
                None => return Ok(()),
            },
            Statement::Own(phrase) => {
                let own = function(pass.source.roles.own);
                let own = own.ok_or_else(|| {
                    Diagnostic::error(format!("{} has no equation for this declaration", pass.name))
                })?;
                let (image, heap) = (self.translate(own, phrase)?, &self.engine.heap);
                match (
                    heap.grammar[heap.form(image)].sort == pass.declarations,
                    &heap.parts(image)[..],
                ) {
                    (false, _) => [None, None, Some(image)],
                    (_, &[name, ref ty @ .., body]) => {
                        [Some(name), ty.first().copied(), Some(body)]
                    }
                    _ => return Ok(()),
                }
            }
        };
        let shown = Shown::node(
            pass.both,
            &mut self.engine.heap,
            Form::TUPLE,
            &Terms::from_iter(parts.into_iter().flatten()),
            Style::default(),
        )?;
        let mut made = self.export(&shown, item.span).into_iter();
        let [name, ty, Some(last)] = parts.map(|it| it.and_then(|_| made.next())) else {
            return Ok(());
        };
        self.image.phrases.items.push((
            match (item.statement, name) {
                (Statement::Term(..) | Statement::Own(_), Some(name)) => {
                    phrases::Item::Define(name, ty, last)
                }
                (Statement::Term(..), None) => phrases::Item::Bare(last, ty),
                (_, Some(name)) => phrases::Item::Abbreviate(name, last),
                (_, None) => phrases::Item::Own(last),
            },
            item.span,
        ));
        Ok(())
    }

    /// Notes what typing says of each subterm, if some equation asks.
    fn read_derivation(&mut self, item: &Item, body: Term) -> Built<()> {
        let (engine, pass) = (&mut self.engine, self.image.pass);
        let asks = pass
            .equations
            .iter()
            .flat_map(|it| &it.premises)
            .any(|it| matches!(it.demand, Demand::Derived { .. }));
        let Some(typing) = pass.source.roles.typing.filter(|_| asks) else { return Ok(()) };
        let inputs = engine.inputs(typing.judgment, &item.tables, &[body]);
        let answer = engine.query(typing.judgment, &inputs, false)?.answers.pop();
        let answer = answer.ok_or_else(|| {
            Diagnostic::error(format!("{} follows a derivation, and this term has none", pass.name))
        })?;
        let mut pending = vec![(answer.proof, [inputs, answer.outputs])];
        engine.derived.clear();
        while let Some((proof, [inputs, outputs])) = pending.pop() {
            if engine.derivations[proof].judgment == typing.judgment {
                engine
                    .derived
                    .entry(inputs[typing.subject])
                    .or_insert_with(|| inputs.iter().chain(&outputs).copied().collect());
            }
            pending.extend(engine.derivations.above(&mut engine.heap, proof)?);
            if engine.heap.is_spent() || pending.len() > crate::limits::PRINTED {
                return Err(engine.exhausted());
            }
            engine.heap.allowance -= 1;
        }
        Ok(())
    }

    fn translate(&mut self, function: JudgmentId, phrase: Term) -> Built {
        let Some(answer) = self.engine.query(function, &[phrase], false)?.answers.pop() else {
            return Err(self.failure(function, phrase));
        };
        let (mut pending, Engine { derivations, heap, .. }) =
            (vec![(answer.proof, answer.outputs[0])], &mut self.engine);
        let mut seen = rustc_hash::FxHashSet::<Proof>::default();
        while let Some((proof, image)) = pending.pop() {
            if seen.insert(proof) {
                self.makers.extend(derivations[proof].rule.map(|it| (image, it)));
                pending.extend(
                    derivations
                        .above(heap, proof)?
                        .into_iter()
                        .filter_map(|(it, [_, outputs])| Some((it, *outputs.first()?))),
                );
            }
        }
        Ok(answer.outputs[0])
    }

    #[cold]
    fn failure(&mut self, function: JudgmentId, phrase: Term) -> Box<Diagnostic> {
        let (engine, pass) = (&mut self.engine, self.image.pass);
        let last = engine.failures(function, &[phrase]).pop();
        let is_image = |id: JudgmentId| pass.images.iter().any(|it| it.1 == id);
        let (phrase, reason) = match &last {
            Some(last) if matches!(last.rule.premises[last.premise].demand, Demand::Holds { judgment, .. } if is_image(judgment)) => {
                (last.asked[0], None)
            }
            Some(last) => (
                last.inputs.first().copied().unwrap_or(phrase),
                Some((last.rule.span, engine.complaint(last))),
            ),
            None => (phrase, None),
        };
        let text = quoted(pass.both, &mut engine.heap, &[phrase]).concat();
        let error = Diagnostic::error(format!("{} has no equation for `{text:.400}`", pass.name));
        match reason {
            Some((span, reason)) => {
                error.label(span, format!("this comes closest, but {reason}")).into()
            }
            None => error.at(pass.span).into(),
        }
    }

    /// Adds the nodes of a tree, but for its root, and gives the parts of that.
    fn export(&mut self, shown: &Shown, span: Span) -> Vec<Phrase> {
        let (Image { pass, phrases, equations, .. }, mut made) =
            (&mut self.image, Vec::<Phrase>::new());
        for (position, node) in shown.tree.nodes[..shown.root.index()].iter().enumerate() {
            let head = match node.head {
                Head::Name(name) | Head::Variable(name, _) => {
                    phrases::Head::Name(phrases.names.intern(&shown.names[name]))
                }
                Head::Integer(value) => phrases::Head::Integer(value),
                Head::Form(form) => {
                    let production = pass.forms[form.index()]
                        .map_or(&pass.both.grammar[form], |it| &pass.target.grammar[it]);
                    let sort = if pass.forms[form.index()].is_some() {
                        pass.target.grammar.name(production.sort)
                    } else {
                        ""
                    };
                    phrases::Head::Production(sort, production.text)
                }
            };
            let parts = smallvec::SmallVec::<[_; 4]>::from_iter(
                shown
                    .tree
                    .parts(crate::parse::Phrase(position as u32))
                    .iter()
                    .map(|it| made[it.index()]),
            );
            made.push(phrases.add(head, &parts, span));
            equations
                .extend(self.makers.get(&shown.origins[position]).map(|&it| (made[position], it)));
        }
        shown.tree.parts(shown.root).iter().map(|it| made[it.index()]).collect()
    }
}
