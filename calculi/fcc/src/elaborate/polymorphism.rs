//! Generalization: by `Λ` and `∂`, against a `∀` or a `Π`, and over unknowns as in ML.

use super::formulas::refuse_inhabitant;
use super::goals::Purpose;
use super::names::Component;
use super::search::{Forbidden, Goal, Licence};
use super::terms::Expected;
use super::*;
use ExpressionForm as Form;
use kit::arena::List;

impl Elaborator<'_> {
    /// Checks a term against a `∀`, and decides where to generalize.
    pub(super) fn check_polymorphic(
        &mut self,
        expression: Expression,
        expected: Expected,
    ) -> Elaborated<Term> {
        let span = self.tree[expression].span;
        let body = self.under_all_hides(expression);
        let is_later = match self.tree[body].form {
            Form::Variable(_) | Form::Generalize(..) => true,
            _ if self.is_in(Manner::Textbook) => true,
            // The type may mention the signature's variables, which must then be bound first.
            Form::Annotate(_, ty, _) => {
                expected.named == 0
                    || self.ty(ty).is_ok_and(|ty| self.build.store.equal(ty, expected.ty))
            }
            Form::Assume(witness, ..) if matches!(self.tree[witness].form, Form::Variable(_)) => {
                true
            }
            Form::Assume(..)
            | Form::Let(..)
            | Form::If(..)
            | Form::Case(..)
            | Form::Match(..)
            | Form::LetClauses(..) => expected.named == 0 || self.ends_in_generalization(body),
            Form::Apply(..) | Form::Instantiate(..) if expected.named == 0 => {
                self.evident_type(body).is_some_and(|ty| self.build.store.equal(ty, expected.ty))
            }
            _ => false,
        };
        if is_later {
            return self.check_form(expression, expected);
        }
        let (start, mut is_inhabited) = (self.snapshot(), false);
        let generalized = self.generalize(expected, expression, span, |this, inner| {
            is_inhabited = true;
            this.check_form(expression, inner)
        });
        // The term may be polymorphic already, or have a δ inside that makes the kind inhabited.
        generalized.or_else(|failure| match self.tree[body].form {
            Form::Lambda(..) => Err(failure),
            _ if is_inhabited => Err(failure),
            _ => self.retry(failure, start, |this| this.check_form(expression, expected)),
        })
    }

    fn ends_in_generalization(&self, mut expression: Expression) -> bool {
        loop {
            expression = match self.tree[expression].form {
                Form::Let(.., body) | Form::Assume(.., body) | Form::Hide(_, body) => body,
                Form::If(_, body, _) | Form::Case(_, [(_, body), _]) => body,
                Form::Match(_, arms) => self.tree.arms[arms][0].body,
                Form::LetClauses(_, body) => body,
                form => return matches!(form, Form::Generalize(..)),
            };
        }
    }

    /// Binds a variable for each leading `∀` of the expected type, and runs `check` on its body.
    /// `scope` is the source in which the variables will be in scope.
    pub(super) fn generalize(
        &mut self,
        Expected { ty, named }: Expected,
        scope: Expression,
        span: Span,
        check: impl FnOnce(&mut Self, Expected) -> Elaborated<Term>,
    ) -> Elaborated<Term> {
        self.scoped(|this| {
            let (mut bindings, mut variables, mut rest) = (Vec::new(), Vec::new(), ty);
            while let TypeNode::Forall(name, kind, body) = this.view(rest) {
                let kind = this.build.store.open(kind, &variables);
                let inhabited = this.inhabitant(kind, Some(scope), span)?;
                let binding = this.new_binding(name, kind, inhabited);
                if bindings.len() < named {
                    this.name_variable(binding.variable, kind, name, span);
                }
                variables.push(this.build.store.free(binding.variable));
                bindings.push(binding);
                rest = body;
            }
            let body = this.build.store.open(rest, &variables);
            let term =
                check(this, Expected { ty: body, named: named.saturating_sub(bindings.len()) })?;
            let coercion = this.generalization(bindings, body, ty);
            Ok(this.build.coerce(term, coercion))
        })
    }

    /// The binders and the body of a `Λ`. A long run of them counts as one, since each CoerGen
    /// records a whole type. A short run keeps the derivation that was written.
    pub(super) fn generalized(
        &self,
        binders: List<Binder>,
        body: Expression,
    ) -> (Vec<Binder>, Expression) {
        const SHORT: usize = 32;
        let next = |&(_, body): &(_, Expression)| match self.tree[body].form {
            Form::Generalize(binders, body) => Some((binders, body)),
            _ => None,
        };
        let mut run: Vec<_> = std::iter::successors(Some((binders, body)), next).collect();
        if run.len() <= SHORT {
            run.truncate(1);
        }
        let binders = run.iter().flat_map(|&(binders, _)| &self.tree.binders[binders]);
        (binders.copied().collect(), run.last().map_or(body, |&(_, body)| body))
    }

    /// `Λ` against a type. The binders take the place of its `∀`s for as long as they agree.
    pub(super) fn check_generalize(
        &mut self,
        binders: &[Binder],
        body: Expression,
        Expected { ty, named }: Expected,
        span: Span,
    ) -> Elaborated<Term> {
        self.scoped(|this| {
            let (mut bindings, mut variables, mut rest) = (Vec::new(), Vec::new(), ty);
            for binder in binders {
                let TypeNode::Forall(name, kind, inner) = this.view(rest) else { break };
                let kind = this.build.store.open(kind, &variables);
                if !this.agrees(binder, kind)? {
                    break;
                }
                let inhabited = this.inhabitation(binder, kind, Some(body))?;
                let own = this.binder_name(binder);
                let binding = this.new_binding(own, kind, inhabited);
                let alias = (bindings.len() < named).then_some(name);
                this.name_as_both(binding.variable, kind, alias, own, binder.span);
                variables.push(this.build.store.free(binding.variable));
                bindings.push(binding);
                rest = inner;
            }
            let rest = this.build.store.open(rest, &variables);
            let term = match &binders[bindings.len()..] {
                [] => this.check_against(
                    body,
                    Expected { ty: rest, named: named.saturating_sub(bindings.len()) },
                )?,
                others => {
                    let term = this.infer_generalize(others, body, span)?;
                    if this.is_unknown(rest) {
                        this.unify(rest, this.build.type_of(term));
                    }
                    this.subsume(term, rest)?
                }
            };
            let coercion = this.generalization(bindings, rest, ty);
            Ok(this.build.coerce(term, coercion))
        })
    }

    pub(super) fn infer_generalize(
        &mut self,
        binders: &[Binder],
        body: Expression,
        span: Span,
    ) -> Elaborated<Term> {
        self.scoped(|this| {
            let horizon = this.build.store.horizon();
            let bindings = this.declare_all(binders, Some(body))?;
            let term = this.infer_closed(body, horizon)?;
            let term = this.build.generalize(&bindings, term);
            this.build.nodes.terms[term.index()].span = span;
            Ok(term)
        })
    }

    pub(super) fn check_delay(
        &mut self,
        binder: List<Binder>,
        body: Expression,
        Expected { ty, named }: Expected,
        span: Span,
    ) -> Elaborated<Term> {
        let written = self.tree.binders[binder].first();
        let own = self.unrolled_fully(ty);
        let term = match (self.view(own), written) {
            (TypeNode::Pi(name, kind, result), _)
                if written.map_or(Ok(true), |it| self.agrees(it, kind))? =>
            {
                written.map_or(Ok(()), refuse_inhabitant)?;
                self.scoped(|this| {
                    let chosen = written.map_or(name, |binder| this.binder_name(binder));
                    let variable = this.build.store.type_variable(Naming::source(chosen), kind);
                    this.scope.push(Entry::Type(variable, kind));
                    let alias = (named > 0).then_some(name);
                    match written {
                        Some(binder) => {
                            this.name_as_both(variable, kind, alias, chosen, binder.span)
                        }
                        None => alias
                            .into_iter()
                            .for_each(|it| this.name_variable(variable, kind, it, span)),
                    }
                    let result = this.build.store.open_at(result, variable);
                    let body = this.check_against(
                        body,
                        Expected { ty: result, named: named.saturating_sub(1) },
                    );
                    body.map(|body| {
                        this.build.nodes.term(TermNode::Delay(variable, body), own, span)
                    })
                })?
            }
            _ => self.infer_delay(binder, body, span)?,
        };
        self.subsume(term, ty)
    }

    pub(super) fn infer_delay(
        &mut self,
        binder: List<Binder>,
        body: Expression,
        span: Span,
    ) -> Elaborated<Term> {
        self.scoped(|this| {
            let horizon = this.build.store.horizon();
            let (variable, kind) = match this.tree.binders[binder].first() {
                Some(binder) => this.declare_abstractly(binder, None)?,
                None => (this.build.fresh_type("_", Kind::ONE), Kind::ONE),
            };
            let body = this.infer_closed(body, horizon)?;
            this.build.span = span;
            Ok(this.build.delay(variable, kind, body))
        })
    }

    /// Infers a type that can be closed over the variables from `horizon` on: no unknown in it
    /// will come to mention them.
    fn infer_closed(&mut self, body: Expression, horizon: u32) -> Elaborated<Term> {
        let first = self.postponed.len();
        let term = self.infer(body)?;
        if !self.unknowns_in(self.build.type_of(term), horizon).is_empty() {
            self.settle(first, Self::has_known_form)?;
        }
        let ty = self.closable(self.build.type_of(term), horizon);
        Ok(self.retype(term, ty))
    }

    pub(super) fn closable(&mut self, ty: Type, horizon: u32) -> Type {
        self.confine(ty, horizon);
        self.solved(ty)
    }

    /// ML generalization, over the unknowns that were made from `horizon` on and did not escape.
    pub(super) fn generalize_unknowns(&mut self, term: Term, horizon: u32) -> Term {
        let ty = self.build.type_of(term);
        let unknowns = self.unknowns_in(ty, horizon);
        if unknowns.is_empty() || self.fragment.is_some_and(|fragment| !fragment.has_quantifiers())
        {
            return term;
        }
        for (position, &unknown) in unknowns.iter().enumerate() {
            let (letter, round) = (char::from(b'a' + (position % 26) as u8), position / 26);
            let word = if round == 0 { letter.to_string() } else { format!("{letter}{round}") };
            let name = self.build.store.names.intern(&word);
            self.build.store.rename(unknown, name);
            self.rigidify(unknown);
        }
        let (ty, bindings): (_, Vec<_>) =
            (self.solved(ty), unknowns.into_iter().map(|it| self.plain_binding(it)).collect());
        let coercion = self.build.coer_gen(&bindings, ty);
        self.build.coerce(term, coercion)
    }

    /// Whether a written binder can stand for one of this kind. If it gives no kind, it takes it.
    fn agrees(&mut self, binder: &Binder, kind: Kind) -> Elaborated<bool> {
        if binder.kind.is_none() && binder.constraint.is_none() {
            return Ok(self.has_components(kind, binder.names.len()));
        }
        let (_, written) = self.binder_kind(binder)?;
        Ok(self.unify(written, kind))
    }

    /// Brings written binders of inhabited kinds into scope.
    pub(super) fn declare_all(
        &mut self,
        binders: &[Binder],
        scope: Option<Expression>,
    ) -> Elaborated<Vec<Binding>> {
        let declare = |binder| {
            let (name, kind) = self.binder_kind(binder)?;
            let before = self.derivation_size();
            let inhabited = self.inhabitation(binder, kind, scope)?;
            let binding = self.new_binding(name, kind, inhabited);
            self.remember(binder, binding, before);
            self.name_variable(binding.variable, kind, name, binder.span);
            Ok(binding)
        };
        binders.iter().map(declare).collect()
    }

    /// Brings into scope a written binder whose kind may be empty, at `expected` if it agrees.
    pub(super) fn declare_abstractly(
        &mut self,
        binder: &Binder,
        expected: Option<Kind>,
    ) -> Elaborated<(TypeVariable, Kind)> {
        refuse_inhabitant(binder)?;
        let (name, kind) = match expected {
            Some(kind) if self.agrees(binder, kind)? => (self.binder_name(binder), kind),
            _ => self.binder_kind(binder)?,
        };
        let variable = self.build.store.type_variable(Naming::source(name), kind);
        self.scope.push(Entry::Type(variable, kind));
        self.name_variable(variable, kind, name, binder.span);
        Ok((variable, kind))
    }

    pub(super) fn new_binding(&mut self, name: Name, kind: Kind, inhabited: Proof) -> Binding {
        let variable = self.build.store.type_variable(Naming::source(name), kind);
        let binding = Binding { variable, kind, inhabited };
        self.enter_binding(binding);
        binding
    }

    pub(super) fn name_variable(
        &mut self,
        variable: TypeVariable,
        kind: Kind,
        name: Name,
        span: Span,
    ) {
        self.bind_type_name(name, span, |component| Meaning::Type(variable, kind, component));
    }

    /// Names a variable as its binder does and, if there is one, as the signature does.
    fn name_as_both(
        &mut self,
        variable: TypeVariable,
        kind: Kind,
        alias: Option<Name>,
        own: Name,
        span: Span,
    ) {
        // An alias must not shadow a binder of the body: `Λb a` may stand for `∀a b`.
        let components = alias.and_then(|it| self.build.store.names.components(it));
        let words = components.unwrap_or(alias.as_slice()).to_vec();
        let is_taken = |word| {
            self.names
                .lookup(Namespace::Types, word)
                .is_some_and(|(_, at)| at.start >= self.current.start)
        };
        let free: Vec<_> = words.iter().enumerate().filter(|(_, word)| !is_taken(**word)).collect();
        for (position, &form) in free {
            let meaning = Meaning::Type(variable, kind, Component { position, count: words.len() });
            self.names.bind(Namespace::Types, Spanned { form, span }, meaning);
        }
        self.name_variable(variable, kind, own, span);
    }

    /// The proof that a binder's kind is inhabited, from its `with` and `by` or by search.
    pub(super) fn inhabitation(
        &mut self,
        binder: &Binder,
        kind: Kind,
        scope: Option<Expression>,
    ) -> Elaborated<Proof> {
        let first = self.postponed.len();
        let proof = match (binder.with, binder.by) {
            (None, None) => return self.inhabitant(kind, scope, binder.span),
            (None, Some(by)) => {
                let claim = self.build.store.proposition(PropositionNode::Exists(kind));
                self.check_proof(by, claim)?
            }
            (Some(written), None) => {
                let ty = self.as_solution(|this| this.type_at(written, kind))?;
                let claim = self.build.store.facts(kind, ty);
                let facts =
                    self.frugal_proof(claim, Purpose::Facts(kind), scope, self.tree[written].span)?;
                self.build.inhabited(kind, Kinded { ty, facts })
            }
            (Some(ty), by) => {
                let inhabitant =
                    self.as_solution(|this| this.argument(Argument { ty, by }, kind))?;
                self.build.inhabited(kind, inhabitant)
            }
        };
        // What the variable rests on is read off this proof, so it must have no holes.
        self.settle(first, |_, _| true).and(Ok(proof))
    }

    pub(super) fn inhabitant(
        &mut self,
        kind: Kind,
        scope: Option<Expression>,
        span: Span,
    ) -> Elaborated<Proof> {
        if let Some(proof) = self.plainly_inhabited(kind) {
            return Ok(proof);
        }
        let claim = self.build.store.proposition(PropositionNode::Exists(kind));
        self.frugal_proof(claim, Purpose::Inhabitant, scope, span)
    }

    /// Prefers a proof that uses no hypothesis, and then one that uses none hidden in `scope`.
    fn frugal_proof(
        &mut self,
        claim: Proposition,
        purpose: Purpose,
        scope: Option<Expression>,
        span: Span,
    ) -> Elaborated<Proof> {
        if claim == Proposition::TRUE {
            return Ok(Proof::TRUE);
        }
        let without = |this: &mut Self, forbidden| {
            this.solve(Goal::Prove(claim), Licence { forbidden, postpones: false }).ok()
        };
        let found = without(self, Forbidden::All).or_else(|| {
            let hidden =
                self.names_hidden_in(scope.filter(|_| self.reading.stage.has(Feature::Hiding))?);
            (!hidden.is_empty()).then(|| without(self, Forbidden::Named(hidden)))?
        });
        match found {
            Some(evidence) => Ok(self.as_proof(evidence)),
            None => self.proof_for(claim, purpose, span),
        }
    }

    fn names_hidden_in(&self, scope: Expression) -> FxHashSet<Name> {
        // Past this many nodes it would make nested generalizations quadratic.
        const REACH: usize = 2_000;
        let (mut names, mut pending) = (FxHashSet::default(), vec![scope]);
        for _ in 0..REACH {
            let Some(expression) = pending.pop() else { break };
            let form = self.tree[expression].form;
            if let Form::Hide(hidden, _) = form {
                names.extend(
                    self.tree.identifier_lists[hidden].iter().map(|&it| self.tree[it].form),
                );
            }
            pending.extend(form.children(self.tree));
        }
        names
    }
}
