//! A program, checked one declaration at a time.

use super::resolve::{Freedom, Resolver, Scope};
use super::*;
use crate::grammar::Role;
use crate::parse::{Head, Phrase, Tree};
use crate::print::quoted;
use crate::rules::Built;
use kit::calculus::Loading;
use kit::diagnostic::Cause;
use kit::source::Source;

pub struct Loader {
    pub engine: Engine,
    pub(super) scope: Scope,
    items: Vec<Item>,
    hidden: usize,
    tables: Tables,
    typing: Typing,
    asked: Typing,
    allows_redefinition: bool,
    /// Whether some name stands for a declaration that was refused, which spares those that use it.
    broken: Vec<bool>,
}

impl Program {
    /// Reads sources, or the phrases that `loading` has in their place.
    pub(crate) fn load(
        definition: &'static Definition,
        sources: &[Source],
        loading: Loading,
    ) -> Result<Program, Vec<Diagnostic>> {
        if definition.grammar.term.is_none() {
            return Err(definition
                .stage
                .lacks("programs")
                .note("a section `program` in its definition says what they are")
                .into());
        }
        let (mut loader, mut errors) = (Loader::new(definition, loading.typing)?, Vec::new());
        loader.allows_redefinition = loading.allows_redefinition;
        let mut reader = (!sources.is_empty()).then(|| Reader::new(definition));
        for &source in sources {
            loader.drop_bare_term();
            let written = reader
                .as_mut()
                .map(|it| it.read(source, Arc::make_mut(&mut loader.engine.heap.names)));
            errors.extend(written.into_iter().flat_map(|it| loader.declare_all(it)));
        }
        if let Some(phrases) = loading.phrases {
            let written = Reader::adopt(
                definition.grammar,
                phrases,
                Arc::make_mut(&mut loader.engine.heap.names),
            );
            errors.extend(loader.declare_all(written));
        }
        errors.sort_by_key(Diagnostic::span);
        if errors.is_empty() { Ok(loader.finish()) } else { Err(errors) }
    }
}

impl Loader {
    /// With the prelude in scope.
    pub fn new(definition: &'static Definition, typing: Typing) -> Result<Loader, Vec<Diagnostic>> {
        let engine = Engine::new(
            definition,
            Heap::new(definition.grammar, Default::default()),
            Default::default(),
        );
        let (asked, typing) =
            (typing, if definition.stage.has_types { typing } else { Typing::Bare });
        let (scope, items, hidden, tables, allows_redefinition, broken) = Default::default();
        let mut loader = Loader {
            engine,
            scope,
            items,
            hidden,
            tables,
            typing,
            asked,
            allows_redefinition,
            broken,
        };
        for &source in &definition.roles.prelude {
            let written =
                Reader::new(definition).read(source, Arc::make_mut(&mut loader.engine.heap.names));
            let errors = loader.declare_all(written);
            if !errors.is_empty() {
                return Err(errors);
            }
            loader.drop_bare_term();
            loader.hidden = loader.items.len();
        }
        Ok(loader)
    }

    /// The same, in a heap that has grown from its own.
    pub fn with_heap(&self, heap: Heap) -> Loader {
        let engine = Engine::new(self.engine.definition, heap, self.engine.declared.clone());
        let (items, tables, broken) =
            (self.items.clone(), self.tables.clone(), self.broken.clone());
        Loader { engine, scope: Scope::default(), items, tables, broken, ..*self }
    }

    pub fn tables(&self) -> Tables {
        self.tables.clone()
    }

    pub fn finish(self) -> Program {
        let Loader {
            engine: Engine { definition, heap, declared, .. },
            items,
            hidden,
            typing,
            asked,
            ..
        } = self;
        Program {
            definition,
            heap,
            items,
            hidden,
            types: declared,
            typing,
            asked,
            is_random: false,
        }
    }

    fn drop_bare_term(&mut self) {
        if self.items.pop_if(|it| it.name.is_none() && it.term().is_some()).is_some() {
            Arc::make_mut(&mut self.engine.declared).pop();
            self.broken.pop();
        }
    }

    fn declare_all(&mut self, Written { tree, items, mut errors, .. }: Written) -> Vec<Diagnostic> {
        // What follows a declaration that could not be read is likely to miss its name.
        if !errors.is_empty() {
            return errors;
        }
        for item in items {
            self.scope.spans.clear();
            let Err(error) = self.declare(&tree, item.form, item.span) else { continue };
            let is_last = error.cause == Cause::Limit || errors.len() >= kit::limits::DIAGNOSTICS;
            let is_placed = error
                .labels
                .iter()
                .any(|it| item.span.start <= it.span.start && it.span.end <= item.span.end);
            errors.push(if is_placed {
                *error
            } else {
                error.label(item.span, "in this declaration")
            });
            if is_last {
                break;
            }
        }
        errors
    }

    /// One that is wrong is kept all the same, if it has a name.
    fn declare(&mut self, tree: &Tree, phrase: Phrase, span: Span) -> Built<()> {
        let (grammar, parts) = (self.engine.definition.grammar, tree.parts(phrase));
        let (Head::Form(form), Some(Role::Notation(notation))) =
            (tree[phrase].head, tree.role(grammar, phrase))
        else {
            return Ok(());
        };
        let (name, ty, body) = match (notation, parts) {
            (Notation::Define | Notation::Abbreviate, [name, ty @ .., _]) => {
                (Some(*name), ty.first(), parts.len() - 1)
            }
            _ => (None, parts.get(1), 0),
        };
        let freedom = if self.typing == Typing::Bare { Freedom::Allowed } else { Freedom::Refused };
        let Loader { engine, scope, items, .. } = self;
        let mut resolver = Resolver { engine, scope, items, tree, freedom, generic: Vec::new() };
        resolver.freedom =
            if resolver.engine.generic_class().is_some() { Freedom::Generic } else { freedom };
        let ty = ty.zip(grammar.ty).map(|(&ty, sort)| resolver.term(ty, sort, 0)).transpose();
        resolver.freedom = if notation == Notation::Own { Freedom::Declares } else { freedom };
        let (body, generic) =
            (resolver.term(parts[body], grammar[form].operands[body], 0), resolver.generic);
        let written = ty.as_ref().ok().copied().flatten();
        let checked = ty.and(body).and_then(|body| match notation {
            Notation::Abbreviate => Ok((Statement::Type(body), generic.clone())),
            Notation::Own => self.own(body).and(Ok((Statement::Own(body), Vec::new()))),
            _ => self.typed(body, written, generic.clone()),
        });
        let (statement, generic) =
            checked.clone().unwrap_or((Statement::Term(Term::HOLE, written), generic));
        let name = name.and_then(|it| {
            if let Head::Name(name) = tree[it].head { Some((name, tree[it].span)) } else { None }
        });
        let (position, is_type) = (self.items.len(), notation == Notation::Abbreviate);
        let old = name.and_then(|(name, _)| self.scope.declared.insert((name, is_type), position));
        let declared = name.map(|(name, _)| self.engine.heap.declared(position, name));
        self.push(declared, statement, &generic, span);
        self.broken[position] |= checked.is_err() && (is_type || written.is_none());
        match (name, old.filter(|&it| it >= self.hidden && !self.allows_redefinition)) {
            (Some((name, place)), Some(old)) => {
                let error = Diagnostic::error(format!(
                    "`{:.60}` is declared twice",
                    &self.engine.heap.names[name]
                ));
                Err(error
                    .at(place)
                    .label(self.items[old].span, "it was first declared here")
                    .into())
            }
            _ => checked.map(drop),
        }
    }

    /// Adds a term that has no name, if it checks.
    pub fn add_term(&mut self, term: Term, ty: Option<Term>) -> Built<()> {
        let (statement, generic) = self.typed(term, ty, Vec::new())?;
        self.push(None, statement, &generic, Span::NOWHERE);
        Ok(())
    }

    fn push(&mut self, name: Option<Term>, statement: Statement, generic: &[Term], span: Span) {
        let (heap, sort) =
            (&mut self.engine.heap, self.engine.definition.grammar.ty.unwrap_or(SortId::NOTHING));
        let ty = match statement {
            Statement::Term(_, Some(ty)) if !generic.is_empty() => {
                let pairs = Vec::from_iter(generic.iter().map(|&it| (it, heap.unknown(sort))));
                heap.substitute(ty, &pairs)
            }
            Statement::Term(_, ty) => ty.unwrap_or(Term::HOLE),
            _ => Term::HOLE,
        };
        self.broken
            .push(self.typing == Typing::Derived && matches!(statement, Statement::Term(_, None)));
        kit::arena::push(Arc::make_mut(&mut self.engine.declared), ty);
        kit::arena::push(
            &mut self.items,
            Item { name, statement, span, tables: self.tables.clone() },
        );
    }

    /// Whether a term uses a name whose declaration was refused.
    fn is_spared(&self, term: Term) -> bool {
        let heap = &self.engine.heap;
        let is_broken =
            |it: Term| heap.form(it) == Form::DECLARED && self.broken[heap.identity(it) as usize];
        self.scope.spans.iter().any(|it| is_broken(it.0)) || is_broken(term)
    }

    /// A term with its type, and the variables that this is generic in.
    fn typed(
        &mut self,
        term: Term,
        written: Option<Term>,
        mut generic: Vec<Term>,
    ) -> Built<(Statement, Vec<Term>)> {
        let definition = self.engine.definition;
        let Some(typing) = definition
            .roles
            .typing
            .filter(|_| self.typing == Typing::Derived && !self.is_spared(term))
        else {
            return Ok((Statement::Term(term, written), generic));
        };
        let inputs = self.engine.inputs(typing.judgment, &self.tables, &[term]);
        let outcome = self.engine.query(typing.judgment, &inputs, written.is_some())?;
        let Some(first) = outcome.answers.first().map(|it| it.outputs[0]) else {
            return Err(self.explain(typing.judgment, &inputs));
        };
        let Some(written) = written else {
            generic.extend(self.engine.settle_unknowns(first)?);
            return Ok((Statement::Term(term, Some(self.engine.heap.resolved(first))), generic));
        };
        for answer in &outcome.answers {
            if self.engine.is_below(&self.tables, answer.outputs[0], written)? {
                return Ok((Statement::Term(term, Some(written)), generic));
            }
        }
        let texts = quoted(definition, &mut self.engine.heap, &[written, first]);
        let error = Diagnostic::error(format!("expected `{}`, found `{}`", texts[0], texts[1]))
            .at(self.scope.span(term).unwrap_or_default());
        Err(error
            .label(self.scope.span(written).unwrap_or_default(), "the signature asks for this")
            .into())
    }

    /// Has a declaration of the calculus's own extend the tables. That is done even with no check.
    fn own(&mut self, declaration: Term) -> Built<()> {
        let definition = self.engine.definition;
        let Some((judgment, _)) = definition.roles.declarations else { return Ok(()) };
        let inputs = self.engine.inputs(judgment, &self.tables, &[declaration]);
        let Some(answer) = self.engine.query(judgment, &inputs, false)?.answers.pop() else {
            return Err(self.explain(judgment, &inputs));
        };
        let kept =
            self.tables.iter().copied().filter(|it| !definition[judgment].outputs.contains(&it.0));
        self.tables =
            definition[judgment].outputs.iter().copied().zip(answer.outputs).chain(kept).collect();
        Ok(())
    }
}

impl Engine {
    /// Whether a term of one type also has another: they are the same, or subtyping says so.
    pub fn is_below(
        &mut self,
        tables: &[(SortId, Term)],
        found: Term,
        wanted: Term,
    ) -> Built<bool> {
        let moment = self.heap.moment();
        if self.heap.unify(found, wanted) {
            return Ok(true);
        }
        self.heap.undo(moment);
        if self.heap.is_spent() {
            return Err(self.exhausted());
        }
        let Some(subtyping) = self.definition.roles.subtyping else { return Ok(false) };
        let inputs = self.inputs(subtyping, tables, &[found, wanted]);
        Ok(!self.query(subtyping, &inputs, false)?.answers.is_empty())
    }

    /// The names that stand in a signature for the unknowns which have no default.
    fn generic_class(&self) -> Option<Form> {
        let grammar = self.definition.grammar;
        let unknowns = self
            .definition
            .unknowns
            .iter()
            .find(|it| Some(it.sort) == grammar.ty && it.default.is_none())?;
        grammar.classes(unknowns.sort).find(|&it| grammar.is_bound(it))
    }

    /// Solves the unknowns that are left in a type, by their defaults or by the names that it returns.
    fn settle_unknowns(&mut self, ty: Term) -> Built<Vec<Term>> {
        for unknown in self.heap.unknowns(ty) {
            let declared = self
                .definition
                .unknowns
                .iter()
                .find(|it| it.sort == self.heap.sort_of_unknown(unknown));
            if let Some(default) = declared.and_then(|it| it.default.as_ref()) {
                let default = default.build(&mut self.heap, &[])?;
                self.heap.solve(unknown, default);
            }
        }
        let class = self.generic_class().map(|it| self.definition.grammar[it].sort);
        Ok(class.map(|it| self.heap.name_unknowns(ty, &[], it)).unwrap_or_default())
    }
}
