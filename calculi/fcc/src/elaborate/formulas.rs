//! Types, kinds and propositions: their names, sorts and skeletons.

use super::names::Component;
use super::*;
use FormulaForm as Form;
use kit::arena::List;

/// A type with its skeleton.
type Shaped = (Type, Kind);

impl Elaborator<'_> {
    /// A type of kind `⋆`.
    pub(super) fn ty(&mut self, formula: Formula) -> Elaborated<Type> {
        self.type_at(formula, Kind::STAR)
    }

    /// A type with the skeleton of `kind`.
    pub(super) fn type_at(&mut self, formula: Formula, kind: Kind) -> Elaborated<Type> {
        let (ty, found) = self.shaped(formula)?;
        let needed = self.build.store.skeleton(kind);
        if found == needed { Ok(ty) } else { Err(self.ill_kinded(formula, (ty, found), needed)) }
    }

    #[cold]
    #[inline(never)]
    fn ill_kinded(&mut self, formula: Formula, (ty, found): Shaped, needed: Kind) -> Failure {
        let [found, needed] = self.quote([found, needed]);
        let error = Diagnostic::error(format!("this type has kind `{found}`, not `{needed}`"))
            .label(self.tree[formula].span, format!("expected a type of kind `{needed}`"));
        match ty {
            Type::NIL => error.note("the type of the term `()` is `Unit`").into(),
            _ => error.into(),
        }
    }

    fn shaped(&mut self, formula: Formula) -> Elaborated<Shaped> {
        let Spanned { form, span } = self.tree[formula];
        let mut skeleton = Kind::STAR;
        let node = match form {
            Form::Constant(Constant::Nil) => return Ok((Type::NIL, Kind::ONE)),
            Form::Constant(constant) => TypeNode::Constant(constant),
            Form::Name(name, arguments) => return deep(|| self.named(name, arguments, span)),
            Form::Binary(Connective::Function(arrow), left, right) => {
                self.both(left, right, |left, right| TypeNode::Function(arrow, left, right))?
            }
            Form::Binary(Connective::Product, left, right) => {
                self.both(left, right, TypeNode::Product)?
            }
            Form::Binary(Connective::Sum, left, right) => self.both(left, right, TypeNode::Sum)?,
            Form::Quantified(Quantifier::Exists, binders, body)
                if self.fragment.is_none() && !self.is_claim(body) =>
            {
                return Ok((self.existential(binders, body)?, Kind::STAR));
            }
            Form::Quantified(Quantifier::Exists, ..)
            | Form::Inhabited(_)
            | Form::Truth
            | Form::Binary(..)
            | Form::Typing(..) => return Err(self.not_a_type(form, span)),
            Form::Quantified(quantifier, binders, body) => {
                return Ok((self.quantified(quantifier, binders, body)?, Kind::STAR));
            }
            Form::Witness(proposition) => TypeNode::Witness(self.proposition(proposition)?),
            Form::Pair(left, right) => {
                let (left, right) = (deep(|| self.shaped(left))?, deep(|| self.shaped(right))?);
                skeleton = self.build.store.kind(KindNode::Product(left.1, right.1));
                TypeNode::Pair(left.0, right.0)
            }
            Form::Project(side, pair) => {
                let pair = deep(|| self.shaped(pair))?;
                return self.project(side, pair).ok_or_else(|| self.not_a_pair(pair.1, span));
            }
        };
        Ok((self.admitted(node, span)?, skeleton))
    }

    #[cold]
    #[inline(never)]
    fn not_a_pair(&mut self, skeleton: Kind, span: Span) -> Failure {
        let [found] = self.quote([skeleton]);
        Diagnostic::error("only a type of a product kind can be projected")
            .label(span, format!("the argument has kind `{found}`"))
            .into()
    }

    #[cold]
    #[inline(never)]
    fn not_a_type(&self, form: Form, span: Span) -> Failure {
        let error = Diagnostic::error("expected a type, found a proposition");
        let has_witnesses = self.reading.stage.has(Feature::Witnesses)
            && self.allows(fragment::Feature::Incoherence);
        let label = "the type of a proposition's witnesses is written `[P]`";
        Failure::from(match form {
            Form::Typing(..) => Diagnostic::error("`(Σ ⊢ τ)` belongs on the left of `▷`").at(span),
            Form::Quantified(_, _, body) if !self.is_claim(body) => {
                let error = error.label(span, "there are no existential types");
                let is_encodable = self.allows(fragment::Feature::FirstClass)
                    && self.fragment.is_none_or(Fragment::has_quantifiers);
                let encoding = "`∃a. τ` can be encoded as `∀r. (∀a. τ → r) → r`";
                if is_encodable { error.note(encoding) } else { error }
            }
            _ if !has_witnesses => error.at(span),
            Form::Quantified(..) | Form::Inhabited(_) => {
                error.label(span, label).note("`∃` says that a kind is inhabited")
            }
            _ => error.label(span, label),
        })
    }

    fn both(
        &mut self,
        left: Formula,
        right: Formula,
        former: impl FnOnce(Type, Type) -> TypeNode,
    ) -> Elaborated<TypeNode> {
        deep(|| Ok(former(self.ty(left)?, self.ty(right)?)))
    }

    fn project(&mut self, side: Side, (pair, skeleton): Shaped) -> Option<Shaped> {
        let KindNode::Product(left, right) = self.build.store[skeleton] else { return None };
        Some((self.build.store.ty(TypeNode::Project(side, pair)), side.pick(left, right)))
    }

    // Inlined, its messages would weigh on every level of a deep type.
    #[inline(never)]
    fn named(
        &mut self,
        name: Identifier,
        arguments: List<Formula>,
        span: Span,
    ) -> Elaborated<Shaped> {
        let is_hole = self.current.allows_holes
            && self.tree[name].form == Name::WILDCARD
            && self.names.lookup(Namespace::Types, Name::WILDCARD).is_none();
        if is_hole && arguments.is_empty() {
            return Ok((self.unknown(), Kind::STAR));
        }
        let meaning = self.resolve(Namespace::Types, name)?;
        let arity = match meaning {
            Meaning::Abbreviation(it, _) => self.build.store[it].parameters.len(),
            Meaning::Family(it) => self.build.store[it].parameters.len(),
            _ => 0,
        };
        if arguments.len() != arity {
            let (word, plural) = (self.word(name), if arity == 1 { "" } else { "s" });
            return Err(Diagnostic::error(format!("`{word}` takes {arity} argument{plural}"))
                .label(span, format!("it is given {}", arguments.len()))
                .into());
        }
        let (node, skeleton, Component { position, count }) = match meaning {
            Meaning::Type(variable, _, component) => {
                (TypeNode::Variable(variable), self.build.store[variable].skeleton, component)
            }
            Meaning::Bound(depth, skeleton, component) => {
                (TypeNode::Bound(self.formula_depth - 1 - depth), skeleton, component)
            }
            Meaning::Abbreviation(abbreviation, skeleton) => {
                let mut types = Vec::with_capacity(arity);
                for (position, &argument) in self.tree.formula_lists[arguments].iter().enumerate() {
                    let (_, kind) = self.build.store[abbreviation].parameters[position];
                    types.push(self.type_at(argument, kind)?);
                }
                return Ok((self.build.store.named(abbreviation, &types), skeleton));
            }
            Meaning::Family(family) => {
                let types = self.tree.formula_lists[arguments].iter().map(|&it| self.ty(it));
                let types = types.collect::<Elaborated<Vec<_>>>()?;
                return Ok((self.build.store.instance(family, &types), Kind::STAR));
            }
            _ => return Err(Failure::cascade()),
        };
        let last = (position + 1 < count).then_some(Side::Left);
        let mut path = std::iter::repeat_n(Side::Right, position).chain(last);
        let whole = (self.build.store.ty(node), skeleton);
        Ok(path.try_fold(whole, |pair, side| self.project(side, pair)).unwrap_or(whole))
    }

    fn quantified(
        &mut self,
        quantifier: Quantifier,
        binders: List<Binder>,
        body: Formula,
    ) -> Elaborated<Type> {
        if quantifier != Quantifier::Forall && self.is_relation(body) {
            return Err(self.swallowed(quantifier, body).into());
        }
        let (kinds, mut ty) = self.under_binders(binders, |this| this.ty(body))?;
        for ((name, kind), binder) in kinds.into_iter().zip(&self.tree.binders[binders]).rev() {
            let node = match quantifier {
                Quantifier::Mu => self.recursive(name, self.unbounded(kind), ty, binder.span)?,
                Quantifier::Pi => TypeNode::Pi(name, kind, ty),
                Quantifier::Forall | Quantifier::Exists => TypeNode::Forall(name, kind, ty),
            };
            ty = self.admitted(node, binder.span)?;
        }
        Ok(ty)
    }

    /// `∃Σ. τ`, which is `∀r. (∀Σ. τ → r) → r`.
    fn existential(&mut self, binders: List<Binder>, body: Formula) -> Elaborated<Type> {
        let (kinds, body) = self.scoped(|this| {
            this.formula_depth += 1;
            this.under_binders(binders, |this| this.ty(body))
        })?;
        let store = &mut *self.build.store;
        let result = store.ty(TypeNode::Bound(kinds.len() as u32));
        let consumer = store.ty(TypeNode::Function(Arrow::Plain, body, result));
        let quantify = |body, (name, kind)| store.ty(TypeNode::Forall(name, kind, body));
        let consumer = kinds.into_iter().rev().fold(consumer, quantify);
        Ok(families::continuation(store, Arrow::Plain, consumer))
    }

    /// Whether a formula is sure to be a proposition.
    fn is_claim(&self, mut formula: Formula) -> bool {
        while let Form::Quantified(Quantifier::Forall | Quantifier::Exists, _, body) =
            self.tree[formula].form
        {
            formula = body;
        }
        self.is_relation(formula)
            || matches!(self.tree[formula].form, Form::Truth | Form::Inhabited(_))
    }

    fn is_relation(&self, formula: Formula) -> bool {
        matches!(self.tree[formula].form, Form::Binary(it, ..) if it.level() <= FormulaLevel::Coercion)
    }

    /// The error for `μa. τ ▷ σ`.
    fn swallowed(&self, quantifier: Quantifier, body: Formula) -> Diagnostic {
        let symbol = if quantifier == Quantifier::Mu { "μ" } else { "Π" };
        Diagnostic::error(format!("this `{symbol}` needs parentheses"))
            .label(
                self.tree[body].span,
                "its body reaches as far right as it can, so it is a proposition",
            )
            .note(format!("write `({symbol}a. τ) ▷ σ`"))
    }

    pub(super) fn recursive(
        &mut self,
        name: Name,
        kind: Kind,
        body: Type,
        span: Span,
    ) -> Elaborated<TypeNode> {
        if kind == Kind::STAR && self.occurrences.is_well_founded(self.build.store, body) {
            self.current.recursive_types.iter_mut().for_each(|it| it.push((name, body, span)));
            return Ok(TypeNode::Mu(name, body));
        }
        let occurrence = self.occurrences.find(self.build.store, body.into(), 0);
        let (error, word) = (
            Diagnostic::error("this recursive type is not well-founded"),
            &self.build.store.names[name],
        );
        Err(Failure::from(match kind {
            Kind::STAR => self.ill_founded(error, &format!("`{word}`"), occurrence, span),
            _ => error.label(span, format!("`{word}` must have kind `⋆`")),
        }))
    }

    /// Says what is wrong with the place where `subject` occurs.
    pub(super) fn ill_founded(
        &self,
        error: Diagnostic,
        subject: &str,
        occurrence: Occurrence,
        span: Span,
    ) -> Diagnostic {
        let store = &*self.build.store;
        let place = match occurrence {
            Occurrence::Logical => "inside a proposition or a kind",
            Occurrence::OwnArgument => "in an argument of its own group",
            Occurrence::RigidArgument(family) => {
                let word = &store.names[store[family].naming.name];
                return error
                    .label(span, format!("{subject} occurs in a rigid argument of `{word}`"))
                    .note(
                        "a parameter is rigid if it gets into a proposition or a kind, as an index \
                           does, or if its family is abstract",
                    );
            }
            _ => "under no computational type (`→`, `×`, `+` or `Π`)",
        };
        error.label(span, format!("{subject} occurs {place}"))
    }

    pub(super) fn proposition(&mut self, formula: Formula) -> Elaborated<Proposition> {
        let Spanned { form, span } = self.tree[formula];
        let node = match form {
            Form::Truth | Form::Constant(Constant::Top) => PropositionNode::True,
            Form::Binary(Connective::And, left, right) => {
                let left = deep(|| self.proposition(left))?;
                PropositionNode::And(left, deep(|| self.proposition(right))?)
            }
            Form::Binary(Connective::Coerces, from, to) => deep(|| self.coerces(from, to))?,
            Form::Binary(Connective::CoercedFrom, to, from) => deep(|| self.coerces(from, to))?,
            Form::Binary(Connective::Equivalent, left, right) => {
                let (left, right) = (deep(|| self.ty(left))?, deep(|| self.ty(right))?);
                let store = &mut *self.build.store;
                PropositionNode::And(store.coerces(left, right), store.coerces(right, left))
            }
            Form::Quantified(
                quantifier @ (Quantifier::Forall | Quantifier::Exists),
                binders,
                body,
            ) => {
                let (kinds, body) = self.under_binders(binders, |this| this.proposition(body))?;
                let store = &mut *self.build.store;
                return Ok(kinds.into_iter().rev().fold(body, |body, (name, kind)| {
                    let node = match quantifier {
                        Quantifier::Forall => PropositionNode::Forall(name, kind, body),
                        _ => {
                            PropositionNode::Exists(store.kind(KindNode::Refine(name, kind, body)))
                        }
                    };
                    store.proposition(node)
                }));
            }
            Form::Inhabited(kind) => PropositionNode::Exists(self.kind(kind)?),
            Form::Quantified(quantifier, _, body) if self.is_relation(body) => {
                return Err(self.swallowed(quantifier, body).into());
            }
            _ => {
                return Err(Diagnostic::error("expected a proposition, found a type")
                    .label(span, "a proposition looks like `τ ▷ σ`, `τ ≡ σ`, `P ∧ Q` or `∃κ`")
                    .into());
            }
        };
        Ok(self.build.store.proposition(node))
    }

    fn coerces(&mut self, from: Formula, to: Formula) -> Elaborated<PropositionNode> {
        let (binders, from) = match self.tree[from].form {
            Form::Typing(binders, body) => {
                (binders.len() as u32, self.quantified(Quantifier::Forall, binders, body)?)
            }
            _ => (0, self.ty(from)?),
        };
        Ok(PropositionNode::Coerces { binders, from, to: self.ty(to)? })
    }

    fn kind(&mut self, kind: KindExpression) -> Elaborated<Kind> {
        let node = match self.tree[kind].form {
            KindForm::Star => KindNode::Star,
            KindForm::One => KindNode::One,
            KindForm::Product(left, right) => {
                KindNode::Product(deep(|| self.kind(left))?, deep(|| self.kind(right))?)
            }
            KindForm::Refine(binder) => {
                let (kinds, ()) = self.under_binders(binder, |_| Ok(()))?;
                return Ok(kinds.first().map_or(Kind::STAR, |&(_, kind)| kind));
            }
            KindForm::Holds(fact) => self.scoped(|this| {
                this.enter_formula(Name::WILDCARD, Kind::ONE, this.tree[kind].span);
                this.proposition(fact).map(|fact| KindNode::Refine(Name::WILDCARD, Kind::ONE, fact))
            })?,
        };
        Ok(self.build.store.kind(node))
    }

    /// The name and the kind that a binder declares.
    pub(super) fn binder_kind(&mut self, binder: &Binder) -> Elaborated<(Name, Kind)> {
        let name = self.binder_name(binder);
        let count = binder.names.len();
        let store = &mut *self.build.store;
        let base = match binder.kind {
            Some(kind) => self.kind(kind)?,
            None => (1..count)
                .fold(Kind::STAR, |rest, _| store.kind(KindNode::Product(Kind::STAR, rest))),
        };
        if !self.has_components(base, count) {
            let label = format!("its kind is not a product of {count}");
            return Err(Diagnostic::error("this binder has too many names")
                .label(binder.span, label)
                .into());
        }
        let Some(constraint) = binder.constraint else {
            return Ok((name, if base == Kind::STAR { self.plain_kind(name) } else { base }));
        };
        let is_star = self.build.store.skeleton(base) == Kind::STAR;
        let fact = self.scoped(|this| {
            this.enter_formula(name, base, binder.span);
            let itself = this.build.store.ty(TypeNode::Bound(0));
            let (from, to) = match constraint {
                Constraint::Satisfies(fact) => return this.proposition(fact),
                _ if !is_star => {
                    let error = Diagnostic::error("only a variable of kind `⋆` can have a bound");
                    return Err(error.at(binder.span).into());
                }
                Constraint::Below(bound) => (itself, this.ty(bound)?),
                Constraint::Above(bound) => (this.ty(bound)?, itself),
            };
            Ok(this.build.store.coerces(from, to))
        })?;
        let kind = self.build.store.kind(KindNode::Refine(name, base, fact));
        self.admit_bound(kind, binder.span).and(Ok((name, kind)))
    }

    pub(super) fn binder_name(&mut self, binder: &Binder) -> Name {
        match &self.tree.identifier_lists[binder.names] {
            &[only] => self.tree[only].form,
            names => {
                let names: Vec<Name> = names.iter().map(|&name| self.tree[name].form).collect();
                self.build.store.names.tuple(&names)
            }
        }
    }

    /// Whether a kind is a product of at least `count` kinds, nested to the right.
    pub(super) fn has_components(&mut self, kind: Kind, count: usize) -> bool {
        let store = &mut *self.build.store;
        let last = (1..count).try_fold(store.skeleton(kind), |rest, _| match store[rest] {
            KindNode::Product(_, rest) => Some(rest),
            _ => None,
        });
        last.is_some()
    }

    /// An abbreviation, and the skeleton of its body.
    pub(super) fn definition(
        &mut self,
        name: Name,
        binders: List<Binder>,
        body: Formula,
    ) -> Elaborated<(Definition, Kind)> {
        let (mut parameters, (body, skeleton)) =
            self.under_binders(binders, |this| this.shaped(body))?;
        parameters.iter_mut().for_each(|(_, kind)| *kind = self.unbounded(*kind));
        for (&(_, kind), binder) in parameters.iter().zip(&self.tree.binders[binders]) {
            if self.build.store.skeleton(kind) != kind {
                return Err(Diagnostic::error(
                    "the parameter of an abbreviation cannot be constrained",
                )
                .label(binder.span, "its kind must be built from `⋆`, `1` and `×`")
                .into());
            }
        }
        Ok((Definition { name, parameters, body }, skeleton))
    }

    /// Reads `body` under some binders, whose names and kinds it also returns.
    pub(super) fn under_binders<T>(
        &mut self,
        binders: List<Binder>,
        body: impl FnOnce(&mut Self) -> Elaborated<T>,
    ) -> Elaborated<(Vec<(Name, Kind)>, T)> {
        self.scoped(|this| {
            let mut kinds = Vec::with_capacity(binders.len());
            for binder in &this.tree.binders[binders] {
                refuse_inhabitant(binder)?;
                let (name, kind) = this.binder_kind(binder)?;
                this.enter_formula(name, kind, binder.span);
                kinds.push((name, kind));
            }
            Ok((kinds, body(this)?))
        })
    }

    fn enter_formula(&mut self, name: Name, kind: Kind, span: Span) {
        let (depth, skeleton) = (self.formula_depth, self.build.store.skeleton(kind));
        self.bind_type_name(name, span, |component| Meaning::Bound(depth, skeleton, component));
        self.formula_depth += 1;
    }
}

/// For a binder whose kind need not be inhabited.
pub(super) fn refuse_inhabitant(binder: &Binder) -> Elaborated<()> {
    if binder.with.is_none() && binder.by.is_none() {
        return Ok(());
    }
    Err(Diagnostic::error("this binder needs no inhabitant")
        .label(binder.span, "`with` and `by` go on a `Λ`, an abstract type or a coercion's binder")
        .into())
}
