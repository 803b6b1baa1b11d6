//! A program, read one declaration at a time.

use super::resolve::{Freedom, Introduction, Resolver};
use super::scope::Scope;
use super::*;
use crate::grammar::{Kind, Role};
use crate::parse::{self, Head, Phrase, Tree};
use kit::calculus::Loading;
use kit::diagnostic::Cause;
use kit::names::{Name, Names};
use kit::source::Source;

pub struct Loader {
    pub engine: Engine,
    pub(super) scope: Scope,
    pub(super) items: Vec<Item>,
    hidden: usize,
    pub(super) tables: Tables,
    pub typing: Typing,
    pub(super) asked: Typing,
    allows_redefinition: bool,
    /// Whether some name stands for a declaration that was refused, which spares those that use it.
    pub(super) broken: Vec<bool>,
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
            if let Some(mut written) = written {
                // What runs is the importer's to say.
                let names = &loader.engine.heap.names;
                written
                    .items
                    .pop_if(|it| source.is_imported && is_main(&written.tree, names, it.form));
                errors.extend(loader.declare_all(written));
            }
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
        loader.declare_sources(&definition.roles.prelude)?;
        loader.hidden = loader.items.len();
        Ok(loader)
    }

    /// Adds the declarations that a definition itself holds.
    pub fn declare_sources(&mut self, sources: &[Source]) -> Result<(), Vec<Diagnostic>> {
        for &source in sources {
            let names = Arc::make_mut(&mut self.engine.heap.names);
            let written = Reader::new(self.engine.definition).read(source, names);
            let errors = self.declare_all(written);
            if !errors.is_empty() {
                return Err(errors);
            }
            self.drop_bare_term();
        }
        Ok(())
    }

    /// After the first declarations of a program, in a heap that has grown from its own. It can be
    /// given terms, but no text.
    pub fn resume(program: &Program, count: usize, mut heap: Heap) -> Loader {
        let &Program { definition, hidden, typing, asked, .. } = program;
        Arc::make_mut(&mut heap.globals.definitions).truncate(count);
        let (items, types) = (program.items[..count].to_vec(), program.types[..count].to_vec());
        Loader {
            engine: Engine::new(definition, heap, types.into()),
            scope: Scope { constants: program.constants.clone(), ..Scope::default() },
            tables: items.last().map(|it| it.tables.clone()).unwrap_or_default(),
            broken: vec![false; count],
            allows_redefinition: false,
            items,
            hidden,
            typing,
            asked,
        }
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
            scope,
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
            constants: scope.constants,
        }
    }

    fn drop_bare_term(&mut self) {
        if self.items.pop_if(|it| it.name.is_none() && it.term().is_some()).is_some() {
            Arc::make_mut(&mut self.engine.declared).pop();
            Arc::make_mut(&mut self.engine.heap.globals.definitions).pop();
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
            // Much would miss what a declaration of the calculus's own should have added.
            let is_own = tree.role(self.engine.definition.grammar, item.form)
                == Some(Role::Notation(Notation::Own));
            let is_last =
                is_own || error.cause == Cause::Limit || errors.len() >= kit::limits::DIAGNOSTICS;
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
    pub(super) fn declare(&mut self, tree: &Tree, phrase: Phrase, span: Span) -> Built<()> {
        let (grammar, parts) = (self.engine.definition.grammar, tree.parts(phrase));
        let (Head::Form(form), Some(Role::Notation(notation))) =
            (tree[phrase].head, tree.role(grammar, phrase))
        else {
            return Ok(());
        };
        let (name, ty, body) = match (notation, parts) {
            (Notation::Import, _) => return Ok(()),
            (Notation::Define | Notation::Abbreviate, [name, ty @ .., _]) => {
                (Some(*name), ty.first(), parts.len() - 1)
            }
            _ => (None, parts.get(1), 0),
        };
        let (body, sort) = (parts[body], grammar[form].operands[body]);
        let constants = self.scope.constants.len();
        if notation == Notation::Own {
            let names = self.resolver(tree).introductions(body, sort);
            names.into_iter().try_for_each(|it| self.introduce(tree, it))?;
        }
        let mut resolver = self.resolver(tree);
        let freedom = resolver.freedom;
        resolver.freedom =
            if resolver.engine.generic_class().is_some() { Freedom::Generic } else { freedom };
        let ty = ty.zip(grammar.ty).map(|(&ty, sort)| resolver.term(ty, sort, 0)).transpose();
        resolver.freedom = freedom;
        let (body, generic) = (resolver.term(body, sort, 0), resolver.generic);
        let written = ty.as_ref().ok().copied().flatten();
        let checked = ty.and(body).and_then(|body| match notation {
            Notation::Abbreviate => {
                self.formed(body).and(Ok((Statement::Type(body), generic.clone())))
            }
            Notation::Own => self.own(body).and(Ok((Statement::Own(body), Vec::new()))),
            _ => self.typed(body, written, generic.clone()),
        });
        let (statement, generic) =
            checked.clone().unwrap_or((Statement::Term(Term::HOLE, written), generic));
        let name = name.and_then(|it| {
            if let Head::Name(name) = tree[it].head { Some((name, tree[it].span)) } else { None }
        });
        let (position, is_type) = (self.items.len(), notation == Notation::Abbreviate);
        let declared = name.map(|(name, _)| self.engine.heap.declared(position, name));
        self.push(declared, (statement, written.is_some()), &generic, span);
        self.items[position].introduced = self.scope.constants.get(constants).copied();
        self.broken[position] |= checked.is_err() && (is_type || written.is_none());
        if let Some(((name, place), sort)) =
            name.zip(if is_type { grammar.ty } else { grammar.term })
        {
            // A name of the prelude may be defined again.
            let old = self.scope.declared.insert((name, is_type), position);
            self.claim(name, sort, place, old.is_some_and(|it| it < self.hidden))?;
        }
        if let Some(((name, place), sort)) = name.zip(grammar.defined).filter(|_| !is_type)
            && parse::name(grammar, &self.engine.heap.names[name]) == parse::Terminal::Capital
            && matches!(grammar[sort].kind, Kind::Names { is_capital: false, .. })
            && !grammar[sort].is_any_case
        {
            let error = Diagnostic::error("the name of a `def` cannot start with a capital");
            return Err(error.at(place).into());
        }
        checked.map(drop)
    }

    fn resolver<'a>(&'a mut self, tree: &'a Tree) -> Resolver<'a> {
        let is_checked = self.typing == Typing::Derived || self.validity().is_some();
        let freedom = if is_checked { Freedom::Refused } else { Freedom::Allowed };
        let (Loader { engine, scope, items, .. }, (generic, introduced)) =
            (self, Default::default());
        Resolver { engine, scope, items, tree, freedom, generic, introduced }
    }

    /// Takes a spelling among the names of a sort, and says whether it was taken before.
    fn claim(&mut self, name: Name, sort: SortId, place: Span, may_hide: bool) -> Built<bool> {
        let Some(old) = self.scope.places.insert((name, sort), place) else { return Ok(false) };
        let grammar = self.engine.definition.grammar;
        grammar.classes(sort).for_each(|class| _ = self.scope.bound.remove(&(name, class)));
        if self.allows_redefinition || may_hide {
            return Ok(true);
        }
        let error =
            Diagnostic::error(format!("`{:.60}` is declared twice", &self.engine.heap.names[name]));
        Err(error.at(place).label(old, "it was first declared here").into())
    }

    /// Puts in scope a name that a declaration of the calculus's own declares.
    fn introduce(&mut self, tree: &Tree, (place, (name, class)): Introduction) -> Built<()> {
        let sort = self.engine.definition.grammar.namespace(class);
        let constant = match self.claim(name, sort, tree[place].span, false)? {
            true => self.engine.heap.fresh_constant(class, name),
            false => self.engine.heap.constant(class, name),
        };
        self.scope.bound.insert((name, class), constant);
        self.scope.constants.push(constant);
        Ok(())
    }

    /// Adds a term to run, if it checks. It is `main` if declarations come before it.
    pub fn add_term(&mut self, term: Term, ty: Option<Term>) -> Built<()> {
        let (statement, generic) = self.typed(term, ty, Vec::new())?;
        let (position, heap) = (self.items.len(), &mut self.engine.heap);
        let name = (position > self.hidden)
            .then(|| heap.intern("main"))
            .map(|it| heap.declared(position, it));
        self.push(name, (statement, ty.is_some()), &generic, Span::NOWHERE);
        Ok(())
    }

    fn push(
        &mut self,
        name: Option<Term>,
        (statement, is_signed): (Statement, bool),
        generic: &[Term],
        span: Span,
    ) {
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
        let item =
            Item { name, introduced: None, statement, is_signed, span, tables: self.tables() };
        let definition = name.zip(item.term()).map_or([Term::HOLE; 2], <[Term; 2]>::from);
        kit::arena::push(Arc::make_mut(&mut self.engine.heap.globals.definitions), definition);
        kit::arena::push(&mut self.items, item);
    }
}

fn is_main(tree: &Tree, names: &Names, declaration: Phrase) -> bool {
    let first = tree.parts(declaration).first().map(|&it| tree[it].head);
    matches!(first, Some(Head::Name(name)) if &names[name] == "main")
}
