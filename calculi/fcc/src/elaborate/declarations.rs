//! Declarations. One that fails still declares what it can, so that no error cascades.

use super::terms::Expected;
use super::*;
use smallvec::{SmallVec, smallvec};

/// What one item of the source comes to. Most are one statement.
pub(super) type Statements = SmallVec<[Statement; 1]>;

/// The names that an item declares, in the order of its statements.
type Declared = SmallVec<[(Namespace, Spanned<Name>); 1]>;

/// What came of a declaration.
pub(super) struct Outcome {
    pub declarations: SmallVec<[Declaration; 1]>,
    pub failure: Option<Failure>,
    pub warnings: Vec<Diagnostic>,
    /// Whose fault it is if the kernel refuses it; nobody's, if it is known to be wrong.
    pub blame: Option<Cause>,
    /// Whether it is a definition that could have had a more general type.
    pub is_approximate: bool,
}

/// What is known about the declaration being elaborated.
#[derive(Clone, Default)]
pub(super) struct Progress {
    pub manner: Manner,
    pub name: Option<Name>,
    /// Where it starts in the source.
    pub start: u32,
    /// Whether it has a written proof, which may be wrong in ways that only the kernel sees.
    pub has_written_proof: bool,
    /// Whether it uses a term whose type is not known, which stands in as `⊥`.
    pub is_tainted: bool,
    /// How many more term nodes may be built and thrown away in second attempts.
    pub patience: usize,
    pub warnings: Vec<Diagnostic>,
    /// How many polymorphic terms were instantiated only because no type was expected of them.
    pub early_instantiations: usize,
    /// For advice, so not in the first manner: the parameters whose type is inferred.
    pub unannotated: FxHashSet<Variable>,
    /// Likewise, the last of the approximations that it has used.
    pub last_approximation: Option<advice::Bound>,
    /// Whether `_` is a type to infer, as it is in a definition.
    pub allows_holes: bool,
    /// How many branches around the current term have opened their equations.
    pub equations: usize,
    /// Whether any branch so far has.
    pub matches_on_indices: bool,
    /// The μs of a group of families. They are checked again once its rigid parameters are known.
    pub recursive_types: Option<Vec<(Name, Type, Span)>>,
    /// The skeleton of its body, if it is an abbreviation.
    skeleton: Option<Kind>,
    /// What to declare if the rest fails.
    pub salvage: SmallVec<[(Name, Salvage); 1]>,
}

#[derive(Clone, Copy)]
pub(super) enum Salvage {
    Term(Type),
    Lemma(Proposition),
    Abstract(Kind),
}

impl Elaborator<'_> {
    pub(super) fn declare(&mut self, Spanned { form: item, span }: Spanned<Item>) -> Outcome {
        let names = self.declared_names(item);
        let patience = 5_000 + 4 * (span.end - span.start) as usize;
        self.current = Progress {
            name: names.first().map(|(_, name)| name.form),
            start: span.start,
            patience,
            allows_holes: matches!(item, Item::Define(..) | Item::Clauses(_) | Item::Term(..)),
            ..Progress::default()
        };
        let start = self.snapshot();
        let result = self.check_unique(&names).and_then(|()| match self.reading.typing {
            Typing::Bare => {
                let statements = self.scoped(|this| this.bare_statements(item, span));
                self.describe(statements.is_ok());
                statements
            }
            Typing::Derived => self.with_congruences(|this| {
                this.in_some_manner(|this| {
                    let statements = this.scoped(|this| this.statements(item, span));
                    let statements = statements.and_then(|it| this.settle_all().and(Ok(it)));
                    this.describe(statements.is_ok());
                    statements.inspect(|_| this.substitute_solutions(start.nodes))
                })
            }),
        });
        let (statements, failure, blame) = match result {
            // The kernel does not know the stand-in for a term whose declaration failed.
            Ok(statements) if self.current.is_tainted => (statements, None, None),
            Ok(statements) if self.current.has_written_proof => {
                (statements, None, Some(Cause::Program))
            }
            Ok(statements) => (statements, None, Some(Cause::Bug)),
            Err(failure) => {
                self.rollback(start);
                let failure = self.with_advice_on_signature(failure, item);
                (self.salvage(), Some(failure), None)
            }
        };
        self.unknowns = Unknowns::new(self.build.store);
        self.scope.forget_inner_frames();
        self.publish_all(&names, &statements);
        Outcome {
            declarations: statements
                .iter()
                .map(|&statement| Declaration { statement, span })
                .collect(),
            failure,
            warnings: std::mem::take(&mut self.current.warnings),
            blame,
            is_approximate: matches!(statements.last(), Some(Statement::Define(variable, _))
                if self.approximations.contains(variable)),
        }
    }

    fn with_advice_on_signature(&self, failure: Failure, item: Item) -> Failure {
        let lacks_one = match item {
            Item::Define(_, ty, _) => ty.is_none(),
            Item::Clauses(clauses) => {
                self.tree.clauses[clauses.list].iter().any(|it| it.ty.is_none())
            }
            _ => false,
        };
        if !(lacks_one && self.current.matches_on_indices && failure.is_mismatch()) {
            return failure;
        }
        failure.noting("if the types of the branches depend on a GADT's index, this needs a signature: `: ∀a. …`")
    }

    pub(super) fn declared_names(&self, item: Item) -> Declared {
        let tree = self.tree;
        let (namespace, identifier) = match item {
            Item::Abbreviation(name, ..) => (Namespace::Types, name),
            Item::Abstract(binder) => (Namespace::Types, tree.identifier_lists[binder.names][0]),
            Item::Assume(name, _) | Item::Define(name, ..) => (Namespace::Terms, name),
            Item::Lemma(name, ..) => (Namespace::Proofs, name),
            Item::Broken(namespace, name) => (namespace, name),
            Item::Clauses(clauses) => {
                let clauses = tree.clauses[clauses.list].iter();
                return clauses.map(|it| (Namespace::Terms, tree[it.name])).collect();
            }
            Item::Families(group) => {
                let group = tree.type_clauses[group].iter();
                let constructors = group.clone().flat_map(|clause| match clause.body {
                    TypeBody::Constructors(list) => &tree.alternatives[list],
                    _ => &[][..],
                });
                let terms = constructors.map(|it| (Namespace::Terms, tree[it.name]));
                return group.map(|it| (Namespace::Types, tree[it.name])).chain(terms).collect();
            }
            Item::Import(_) | Item::Term(..) => return Declared::new(),
        };
        smallvec![(namespace, tree[identifier])]
    }

    fn check_unique(&self, names: &Declared) -> Elaborated<()> {
        let mut own = FxHashMap::default();
        for &(namespace, Spanned { form: name, span }) in names {
            let above = self.names.lookup(namespace, name).map(|(_, first)| first);
            let beside = (names.len() > 1).then(|| own.insert((namespace, name), span)).flatten();
            if let Some(first) = beside.or(above.filter(|_| !self.reading.allows_redefinition))
                && name != Name::WILDCARD
            {
                let word = &self.build.store.names[name];
                let error = Diagnostic::error(format!("`{word}` is declared twice")).at(span);
                return Err(error.label(first, "it was first declared here").into());
            }
        }
        Ok(())
    }

    fn bare_statements(&mut self, item: Item, span: Span) -> Elaborated<Statements> {
        Ok(smallvec![match item {
            Item::Assume(name, _) => Statement::Assume(self.global(name), Type::UNKNOWN),
            Item::Define(name, _, body) => Statement::Define(self.global(name), self.bare(body)?),
            Item::Term(body, _) => Statement::Term(self.bare(body)?),
            Item::Clauses(clauses) => return self.recursive_definitions(clauses, span),
            Item::Families(group) => return self.families(&self.tree.type_clauses[group], span),
            _ => return Ok(Statements::new()),
        }])
    }

    fn global(&mut self, name: Identifier) -> Variable {
        self.build.store.variable(self.naming(name))
    }

    fn statements(&mut self, item: Item, span: Span) -> Elaborated<Statements> {
        Ok(smallvec![match item {
            Item::Import(_) => return Ok(Statements::new()),
            Item::Clauses(clauses) => return self.recursive_definitions(clauses, span),
            Item::Families(group) => return self.families(&self.tree.type_clauses[group], span),
            Item::Abbreviation(name, parameters, body) => {
                let clause = TypeClause { name, parameters, body: TypeBody::Equal(body) };
                if self.mentions_itself(clause) {
                    return self.families(&[clause], span);
                }
                let (definition, skeleton) =
                    self.definition(self.tree[name].form, parameters, body)?;
                self.current.skeleton = Some(skeleton);
                Statement::Abbreviation(self.build.store.abbreviation(definition))
            }
            Item::Abstract(binder) => {
                let (name, kind) = self.binder_kind(&binder)?;
                self.current.salvage.push((name, Salvage::Abstract(kind)));
                let inhabited = self.inhabitation(&binder, kind, None)?;
                let variable = self.build.store.type_variable(Naming::source(name), kind);
                Statement::Abstract(Binding { variable, kind, inhabited })
            }
            Item::Assume(name, Some(ty)) => Statement::Assume(self.global(name), self.ty(ty)?),
            Item::Assume(name, None) => {
                let word = self.word(name);
                return Err(Diagnostic::error(format!("`{word}` is assumed without a type"))
                    .label(span, format!("write `assume {word} : τ`, or pass `--no-check`"))
                    .into());
            }
            Item::Lemma(name, statement, by) => {
                let claim = self.proposition(statement)?;
                self.current.salvage.push((self.tree[name].form, Salvage::Lemma(claim)));
                let proof = self.proof_or_search(by, claim, self.tree[statement].span)?;
                self.settle_all()?;
                let lemma = self.build.store.hypothesis(self.naming(name));
                Statement::Lemma(lemma, self.build.nodes.proof(self.build.nodes[proof].node, claim))
            }
            Item::Define(name, signature, body) => {
                let (variable, body) = (self.global(name), self.body(signature, body)?);
                if signature.is_none() && self.current.early_instantiations > 0 {
                    self.approximations.insert(variable);
                }
                Statement::Define(variable, body)
            }
            Item::Term(body, signature) => Statement::Term(self.body(signature, body)?),
            Item::Broken(..) => return Err(Failure::cascade()),
        }])
    }

    fn body(&mut self, signature: Option<Formula>, body: Expression) -> Elaborated<Term> {
        let horizon = self.build.store.horizon();
        let term = match signature {
            None => self.infer(body)?,
            Some(signature) => {
                let expected = self.signature(self.current.name, signature)?;
                if !self.may_have_unknowns(expected.ty) {
                    let term = self.check_against(body, expected)?;
                    return Ok(self.retype(term, expected.ty));
                }
                self.with_partial_signature(signature, body)?
            }
        };
        self.settle_all()?;
        Ok(self.generalize_unknowns(term, horizon))
    }

    /// The type of a definition. If it is declared under `name`, that has it whatever follows.
    pub(super) fn signature(
        &mut self,
        name: Option<Name>,
        signature: Formula,
    ) -> Elaborated<Expected> {
        let ty = self.ty(signature)?;
        if !self.may_have_unknowns(ty) {
            self.current.salvage.extend(name.map(|name| (name, Salvage::Term(ty))));
        }
        let (mut rest, mut named) = (signature, 0);
        while let FormulaForm::Quantified(Quantifier::Forall | Quantifier::Pi, binders, inner) =
            self.tree[rest].form
            && !self.is_in(Manner::Textbook)
        {
            (rest, named) = (inner, named + binders.len());
        }
        Ok(Expected { ty, named })
    }

    /// The leading variables are bound first, so that what a `_` stands for may mention them.
    fn with_partial_signature(&mut self, signature: Formula, body: Expression) -> Elaborated<Term> {
        self.scoped(|this| {
            let FormulaForm::Quantified(Quantifier::Forall, binders, rest) =
                this.tree[signature].form
            else {
                let ty = this.ty(signature)?;
                return this.check(body, ty).map(|term| this.retype(term, ty));
            };
            let horizon = this.build.store.horizon();
            let bindings = this.declare_all(&this.tree.binders[binders], Some(body))?;
            let term = this.with_partial_signature(rest, body)?;
            this.settle_all()?;
            let ty = this.closable(this.build.type_of(term), horizon);
            let term = this.retype(term, ty);
            Ok(this.build.generalize(&bindings, term))
        })
    }

    fn salvage(&mut self) -> Statements {
        let (store, nodes) = (&mut *self.build.store, &mut self.build.nodes);
        let each = self.current.salvage.iter().map(|&(name, salvage)| match salvage {
            Salvage::Term(ty) => Statement::Assume(store.variable(Naming::source(name)), ty),
            Salvage::Lemma(claim) => {
                let lemma = store.hypothesis(Naming::source(name));
                Statement::Lemma(lemma, nodes.proof(ProofNode::Omitted, claim))
            }
            Salvage::Abstract(kind) => {
                let variable = store.type_variable(Naming::source(name), kind);
                Statement::Abstract(Binding { variable, kind, inhabited: Proof::OMITTED })
            }
        });
        each.collect()
    }

    /// Brings each name into scope for the declarations below. Other statements stay nameless.
    fn publish_all(&mut self, names: &Declared, statements: &[Statement]) {
        let store = &*self.build.store;
        let mut named = SmallVec::<[(Namespace, Naming, Statement); 1]>::new();
        for &statement in statements {
            let (namespace, naming) = match statement {
                Statement::Families(_, group) => {
                    let each = self.build.nodes.members[group].iter().map(|it| it.family);
                    let alone = |it| Statement::Families(it, group);
                    named.extend(each.map(|it| (Namespace::Types, store[it].naming, alone(it))));
                    continue;
                }
                Statement::Abbreviation(it) => (Namespace::Types, Naming::source(store[it].name)),
                Statement::Abstract(it) => (Namespace::Types, store[it.variable].naming),
                Statement::Assume(it, _) | Statement::Define(it, _) => {
                    (Namespace::Terms, store[it])
                }
                Statement::Lemma(it, _) => (Namespace::Proofs, store[it]),
                Statement::Term(_) => continue,
            };
            named.push((namespace, naming, statement));
        }
        let mut named = named.into_iter().filter(|it| it.1.origin == Origin::Source).peekable();
        for &(namespace, name) in names {
            let own = named.next_if(|it| (it.0, it.1.name) == (namespace, name.form));
            self.publish(namespace, name, own.map(|(.., statement)| statement));
        }
    }

    fn publish(&mut self, namespace: Namespace, name: Spanned<Name>, statement: Option<Statement>) {
        let mut term = |variable, ty| {
            if matches!(self.build.store.view(ty), TypeNode::Witness(_)) {
                self.scope.push(Entry::Term(variable, ty, name.span));
            }
            Meaning::Term(variable, ty)
        };
        let meaning = match statement {
            Some(Statement::Assume(variable, ty)) => term(variable, ty),
            Some(Statement::Define(variable, body)) => term(variable, self.build.nodes[body].ty),
            Some(Statement::Abbreviation(abbreviation)) => {
                Meaning::Abbreviation(abbreviation, self.current.skeleton.unwrap_or(Kind::STAR))
            }
            Some(Statement::Families(family, _)) => Meaning::Family(family),
            Some(Statement::Abstract(binding)) => {
                self.enter_binding(binding);
                return self.name_variable(binding.variable, binding.kind, name.form, name.span);
            }
            Some(Statement::Lemma(lemma, proof)) => {
                let claim = self.build.nodes[proof].proposition;
                self.scope.push(Entry::Lemma(lemma, claim));
                Meaning::Lemma(lemma, claim)
            }
            // A bare program drops its types and lemmas, and may leave any term undeclared.
            None if self.reading.typing == Typing::Bare => return,
            Some(Statement::Term(_)) | None => Meaning::Broken,
        };
        self.names.bind(namespace, name, meaning);
    }
}
