//! Declarations. One that fails still declares what it can, so that no error cascades.

use super::terms::Expected;
use super::*;

/// What came of a declaration.
pub(super) struct Outcome {
    pub declaration: Option<Declaration>,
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
    /// The skeleton of its body, if it is an abbreviation.
    skeleton: Option<Kind>,
    /// What to declare if the rest fails.
    salvage: Option<Salvage>,
}

#[derive(Clone, Copy)]
enum Salvage {
    Term(Type),
    Lemma(Proposition),
    Abstract(Name, Kind),
}

impl Elaborator<'_> {
    pub(super) fn declare(&mut self, Spanned { form: item, span }: Spanned<Item>) -> Outcome {
        let name = self.declared_name(item);
        let patience = 5_000 + 4 * (span.end - span.start) as usize;
        self.current = Progress {
            name: name.map(|(_, name)| name.form),
            start: span.start,
            patience,
            ..Progress::default()
        };
        let start = self.snapshot();
        let result = self.check_unique(name).and_then(|()| match self.reading.typing {
            Typing::Bare => self.bare_statement(item),
            Typing::Derived => self.in_some_manner(|this| {
                let statement = this.scoped(|this| this.statement(item, span))?;
                this.settle_all()?;
                this.substitute_solutions(start.nodes);
                Ok(Some(statement))
            }),
        });
        let (statement, failure, blame) = match result {
            // The kernel does not know the stand-in for a term whose declaration failed.
            Ok(statement) if self.current.is_tainted => (statement, None, None),
            Ok(statement) if self.current.has_written_proof => {
                (statement, None, Some(Cause::Program))
            }
            Ok(statement) => (statement, None, Some(Cause::Bug)),
            Err(failure) => {
                self.rollback(start);
                (self.salvage(name), Some(failure), None)
            }
        };
        self.unknowns = Unknowns::new(self.build.store);
        self.scope.forget_inner_frames();
        if let Some((namespace, name)) = name {
            self.publish(namespace, name, statement);
        }
        Outcome {
            declaration: statement.map(|statement| Declaration { statement, span }),
            failure,
            warnings: std::mem::take(&mut self.current.warnings),
            blame,
            is_approximate: matches!(statement, Some(Statement::Define(variable, _))
                if self.approximations.contains(&variable)),
        }
    }

    fn declared_name(&mut self, item: Item) -> Option<(Namespace, Spanned<Name>)> {
        let (namespace, identifier) = match item {
            Item::Abbreviation(name, ..) => (Namespace::Types, name),
            Item::Abstract(binder) => {
                (Namespace::Types, self.tree.identifier_lists[binder.names][0])
            }
            Item::Assume(name, _) | Item::Define(name, ..) => (Namespace::Terms, name),
            Item::Lemma(name, ..) => (Namespace::Proofs, name),
            Item::Broken(namespace, name) => (namespace, name),
            Item::Term(..) => return None,
        };
        Some((namespace, self.tree[identifier]))
    }

    fn check_unique(&self, name: Option<(Namespace, Spanned<Name>)>) -> Elaborated<()> {
        let Some((namespace, Spanned { form: name, span })) = name else { return Ok(()) };
        match self.names.lookup(namespace, name) {
            Some((_, first)) if !self.reading.allows_redefinition && name != Name::WILDCARD => {
                let word = &self.build.store.names[name];
                let error = Diagnostic::error(format!("`{word}` is declared twice")).at(span);
                Err(error.label(first, "it was first declared here").into())
            }
            _ => Ok(()),
        }
    }

    fn bare_statement(&mut self, item: Item) -> Elaborated<Option<Statement>> {
        Ok(match item {
            Item::Assume(name, _) => Some(Statement::Assume(self.global(name), Type::UNKNOWN)),
            Item::Define(name, _, body) => {
                Some(Statement::Define(self.global(name), self.bare(body)?))
            }
            Item::Term(body, _) => Some(Statement::Term(self.bare(body)?)),
            Item::Abbreviation(..) | Item::Abstract(_) | Item::Lemma(..) | Item::Broken(..) => None,
        })
    }

    fn global(&mut self, name: Identifier) -> Variable {
        self.build.store.variable(self.naming(name))
    }

    fn statement(&mut self, item: Item, span: Span) -> Elaborated<Statement> {
        Ok(match item {
            Item::Abbreviation(name, parameters, body) => {
                let (definition, skeleton) =
                    self.definition(self.tree[name].form, parameters, body)?;
                self.current.skeleton = Some(skeleton);
                Statement::Abbreviation(self.build.store.abbreviation(definition))
            }
            Item::Abstract(binder) => {
                let (name, kind) = self.binder_kind(&binder)?;
                self.current.salvage = Some(Salvage::Abstract(name, kind));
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
                self.current.salvage = Some(Salvage::Lemma(claim));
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
        })
    }

    fn body(&mut self, signature: Option<Formula>, body: Expression) -> Elaborated<Term> {
        let Some(signature) = signature else {
            let horizon = self.build.store.horizon();
            let term = self.infer(body)?;
            self.settle_all()?;
            return Ok(self.generalize_unknowns(term, horizon));
        };
        let ty = self.ty(signature)?;
        self.current.salvage = Some(Salvage::Term(ty));
        let (mut rest, mut named) = (signature, 0);
        while let FormulaForm::Quantified(Quantifier::Forall | Quantifier::Pi, binders, inner) =
            self.tree[rest].form
            && !self.is_in(Manner::Textbook)
        {
            (rest, named) = (inner, named + binders.len());
        }
        let term = self.check_against(body, Expected { ty, named })?;
        Ok(self.retype(term, ty))
    }

    fn salvage(&mut self, name: Option<(Namespace, Spanned<Name>)>) -> Option<Statement> {
        let (store, naming) = (&mut *self.build.store, Naming::source(name?.1.form));
        Some(match self.current.salvage? {
            Salvage::Term(ty) => Statement::Assume(store.variable(naming), ty),
            Salvage::Lemma(claim) => {
                let lemma = store.hypothesis(naming);
                Statement::Lemma(lemma, self.build.nodes.proof(ProofNode::Omitted, claim))
            }
            Salvage::Abstract(name, kind) => {
                let variable = store.type_variable(Naming::source(name), kind);
                Statement::Abstract(Binding { variable, kind, inhabited: Proof::OMITTED })
            }
        })
    }

    /// Brings a declaration into scope for those below.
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
