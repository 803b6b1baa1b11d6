//! Random typing derivations.

use super::*;

impl Generator<'_> {
    /// A term of whatever type it comes to have.
    pub(super) fn term(&mut self, size: u32) -> Term {
        self.fuel = self.fuel.saturating_sub(1);
        let size = size.min(self.fuel);
        let found = self.scoped(|this| this.some_form(size));
        found.unwrap_or_else(|| self.integer())
    }

    fn some_form(&mut self, size: u32) -> Option<Term> {
        let (less, half) = (size.saturating_sub(1), size / 2);
        if self.chance(3)
            && let Some(term) = self.reliance(half)
        {
            return Some(term);
        }
        Some(match if size == 0 { self.below(3) } else { self.below(22) } {
            0 => return None,
            1..=3 => self.use_of_variable(less)?,
            4 | 5 => {
                let (arrow, domain) = (self.arrow(), self.ty(2));
                let (parameter, body) = (self.bind_variable(domain), self.term(less));
                self.build.lambda(arrow, parameter, domain, body)
            }
            6 => {
                let (left, right) = (self.term(half), self.term(half));
                self.build.pair(left, right)
            }
            7 | 8 => {
                let (bindings, body) = self.scoped(|this| (this.bind_several(3), this.term(less)));
                let coercion = self.generalization(&bindings, self.build.type_of(body), 3);
                self.build.coerce(body, coercion)
            }
            9..=11 => self.blocked(less),
            12 => {
                let inner = self.term(less);
                let coercion = self.widening(self.build.type_of(inner), 3);
                self.build.coerce(inner, coercion)
            }
            13 => {
                let head = self.term(half);
                self.eliminate(head, half)
            }
            14 | 15 => {
                let ty = self.ty(2);
                self.term_of(ty, less)?
            }
            16 => self.retyping(),
            17 if self.stage.has(Feature::Witnesses) => {
                let proof = self.truth(3);
                self.build.witness(proof)
            }
            _ => self.around(size, &mut |this, size| Some(this.term(size)))?,
        })
    }

    /// The identity, at a coercion that no term in scope need have the source of.
    fn retyping(&mut self) -> Term {
        let (arrow, coercion) = (self.arrow(), self.coercion(3));
        let domain = self.build.nodes[coercion].from;
        let parameter = self.bind_variable(domain);
        let body = self.build.variable(parameter, domain);
        let body = self.build.coerce(body, coercion);
        self.build.lambda(arrow, parameter, domain, body)
    }

    /// A destructor on a term that has been coerced by a fact. If the fact is absurd, then nothing
    /// but a guard keeps this from being an error.
    fn reliance(&mut self, size: u32) -> Option<Term> {
        let coercion = self.by_some_fact(|_, _, _| true)?;
        let inner = self.term_of(self.build.nodes[coercion].from, size / 2)?;
        let head = self.build.coerce(inner, coercion);
        Some(self.scoped(|this| this.destructor(head, size / 2)).unwrap_or(head))
    }

    /// Code under an assumption that may well be absurd.
    fn blocked(&mut self, size: u32) -> Term {
        if self.stage.has(Feature::Incoherence) {
            let kind = self.kind(2);
            let (variable, body) = (self.bind_type(kind), self.term(size));
            return self.build.delay(variable, kind, body);
        }
        let (arrow, proposition) = (self.arrow(), self.proposition(1));
        let domain = self.build.store.ty(TypeNode::Witness(proposition));
        let parameter = self.bind_variable(domain);
        let witness = self.build.variable(parameter, domain);
        let (hypothesis, body) = (self.bind_hypothesis(proposition), self.term(size));
        let assumption = self.build.assume(witness, hypothesis, body);
        self.build.lambda(arrow, parameter, domain, assumption)
    }

    /// A form that has the type of its body.
    fn around(
        &mut self,
        size: u32,
        body: &mut dyn FnMut(&mut Self, u32) -> Option<Term>,
    ) -> Option<Term> {
        let (less, half) = (size.saturating_sub(1), size / 2);
        let choice = self.below(8);
        if choice >= 5
            && let Some(hypothesis) = self.hide_some()
        {
            let body = body(self, less)?;
            return Some(self.build.hide(hypothesis, body));
        }
        Some(match choice {
            0 => {
                let value = self.term(half);
                let (variable, body) =
                    (self.bind_variable(self.build.type_of(value)), body(self, half)?);
                self.build.let_in(variable, value, body)
            }
            1 => {
                let (arrow, argument) = (self.arrow(), self.term(half));
                let domain = self.build.type_of(argument);
                let (parameter, body) = (self.bind_variable(domain), body(self, half)?);
                let lambda = self.build.lambda(arrow, parameter, domain, body);
                self.build.apply(arrow, lambda, argument)
            }
            2 => {
                let (condition, yes) = (self.term_of(Type::BOOL, size / 4)?, body(self, half)?);
                let no = self.term_of(self.build.type_of(yes), size / 4)?;
                self.build.term(TermNode::If(condition, yes, no), self.build.type_of(yes))
            }
            3 => {
                let sum = TypeNode::Sum(self.ty(1), self.ty(1));
                let sum = self.build.store.ty(sum);
                let scrutinee = self.term_of(sum, size / 4)?;
                self.case(scrutinee, half, body)?
            }
            _ => {
                let proof = self.truth(2);
                let fact = self.build.nodes[proof].proposition;
                if self.stage.has(Feature::Witnesses) {
                    let (witness, hypothesis) =
                        (self.build.witness(proof), self.bind_hypothesis(fact));
                    let body = body(self, less)?;
                    return Some(self.build.assume(witness, hypothesis, body));
                }
                let kind = self.build.store.kind(KindNode::Refine(Name::WILDCARD, Kind::ONE, fact));
                let (variable, body) = (self.bind_type(kind), body(self, less)?);
                let delayed = self.build.delay(variable, kind, body);
                self.build.force(delayed, Kinded { ty: Type::NIL, facts: proof })
            }
        })
    }

    fn case(
        &mut self,
        scrutinee: Term,
        size: u32,
        body: &mut dyn FnMut(&mut Self, u32) -> Option<Term>,
    ) -> Option<Term> {
        let [left, right] =
            Side::BOTH.map(|side| self.build.half(side, self.build.type_of(scrutinee)));
        let first = self.scoped(|this| {
            Some(Branch { variable: this.bind_variable(left), body: body(this, size)? })
        })?;
        let ty = self.build.type_of(first.body);
        let second = self.scoped(|this| {
            Some(Branch { variable: this.bind_variable(right), body: this.term_of(ty, size / 2)? })
        })?;
        Some(self.build.term(TermNode::Case(scrutinee, [first, second]), ty))
    }

    fn use_of_variable(&mut self, size: u32) -> Option<Term> {
        let (variable, ty) = self.pick(&self.variables())?;
        let head = self.build.variable(variable, ty);
        Some(self.eliminate(head, size))
    }

    /// Applies destructors to a term, for as long as it likes.
    fn eliminate(&mut self, head: Term, size: u32) -> Term {
        match (self.below(4) > 0)
            .then(|| self.scoped(|this| this.destructor(head, size / 2)))
            .flatten()
        {
            Some(term) if size > 0 => self.eliminate(term, size / 2),
            Some(term) => term,
            None => head,
        }
    }

    fn destructor(&mut self, head: Term, size: u32) -> Option<Term> {
        let ty = self.build.type_of(head);
        if let Some(coercion) = self.by_fact(Side::Left, ty).or_else(|| self.unfolding(ty)) {
            return Some(self.build.coerce(head, coercion));
        }
        Some(match self.build.store.view(ty) {
            TypeNode::Function(arrow, domain, _) => {
                let argument = self.term_of(domain, size)?;
                self.build.apply(arrow, head, argument)
            }
            TypeNode::Product(..) => {
                let side = self.side();
                self.build.project(side, head)
            }
            TypeNode::Sum(..) => self.case(head, size, &mut |this, size| Some(this.term(size)))?,
            TypeNode::Forall(_, kind, _) => {
                let argument = self.inhabitant(kind)?;
                self.build.instantiate(head, &[argument])
            }
            TypeNode::Pi(_, kind, _) => {
                let argument = self.inhabitant(kind)?;
                self.build.force(head, argument)
            }
            TypeNode::Witness(fact) => {
                let (hypothesis, body) = (self.bind_hypothesis(fact), self.term(size));
                self.build.assume(head, hypothesis, body)
            }
            TypeNode::Constant(Constant::Int) => {
                let sum = TermNode::Operate(Operator::Add, head, self.integer());
                self.build.term(sum, Type::INT)
            }
            TypeNode::Constant(Constant::Bool) => {
                let choice = TermNode::If(head, self.integer(), self.integer());
                self.build.term(choice, Type::INT)
            }
            TypeNode::Constant(Constant::Void) => {
                let ty = self.ty(1);
                self.build.term(TermNode::Absurd(head), ty)
            }
            _ => return None,
        })
    }

    /// A term of a given type, if it finds one.
    pub(super) fn term_of(&mut self, ty: Type, size: u32) -> Option<Term> {
        self.fuel = self.fuel.saturating_sub(1);
        let size = size.min(self.fuel);
        let found =
            self.scoped(|this| match if size == 0 { this.below(2) } else { this.below(8) } {
                0 => None,
                1 | 2 => this.variable_of(ty),
                3 | 4 => {
                    let coercion = this.by_fact(Side::Right, ty)?;
                    let inner = this.term_of(this.build.nodes[coercion].from, size - 1)?;
                    Some(this.build.coerce(inner, coercion))
                }
                _ => this.around(size, &mut |this, size| this.term_of(ty, size)),
            });
        found
            .or_else(|| self.scoped(|this| this.constructor(ty, size)))
            .or_else(|| self.variable_of(ty))
    }

    fn variable_of(&mut self, ty: Type) -> Option<Term> {
        let mut variables = self.variables();
        variables.retain(|&(_, own)| self.build.store.equal(own, ty));
        let (variable, _) = self.pick(&variables)?;
        Some(self.build.variable(variable, ty))
    }

    fn constructor(&mut self, ty: Type, size: u32) -> Option<Term> {
        let (less, half) = (size.saturating_sub(1), size / 2);
        let node = match self.build.store.view(ty) {
            TypeNode::Constant(Constant::Int | Constant::Bool) if size > 1 => {
                use Operator::*;
                let is_int = self.build.store.equal(ty, Type::INT);
                let operator =
                    self.pick(if is_int { &[Multiply, Subtract, Add] } else { &[Less, Equal] })?;
                TermNode::Operate(
                    operator,
                    self.term_of(Type::INT, half)?,
                    self.term_of(Type::INT, half)?,
                )
            }
            TypeNode::Constant(Constant::Int) => return Some(self.integer()),
            TypeNode::Constant(Constant::Bool) => TermNode::Boolean(self.chance(2)),
            TypeNode::Constant(Constant::Unit) => TermNode::Unit,
            TypeNode::Constant(Constant::Top) => {
                let inner = self.term(half);
                TermNode::Coerce(
                    inner,
                    self.build.coercion(CoercionNode::Top, self.build.type_of(inner), ty),
                )
            }
            TypeNode::Function(arrow, domain, codomain) => {
                TermNode::Lambda(arrow, self.bind_variable(domain), self.term_of(codomain, less)?)
            }
            TypeNode::Product(left, right) => {
                TermNode::Pair(self.term_of(left, half)?, self.term_of(right, half)?)
            }
            TypeNode::Sum(left, right) => {
                let side = if size == 0 { Side::Left } else { self.side() };
                TermNode::Inject(side, self.term_of(side.pick(left, right), less)?)
            }
            TypeNode::Witness(claim) => TermNode::Witness(self.proof_for(claim)?),
            TypeNode::Mu(..) if self.folds < 4 => {
                let unrolled = self.build.store.unroll(ty)?;
                self.folds += 1;
                let inner = self.term_of(unrolled, half);
                self.folds -= 1;
                TermNode::Coerce(inner?, self.build.coercion(CoercionNode::Fold, unrolled, ty))
            }
            TypeNode::Pi(_, kind, body) => {
                let variable = self.bind_type(kind);
                let body = self.build.store.open_at(body, variable);
                TermNode::Delay(variable, self.term_of(body, less)?)
            }
            TypeNode::Forall(_, kind, body) => {
                let (variable, inhabitant) = (self.type_variable(kind), self.inhabitant(kind)?);
                let inhabited = self.build.inhabited(kind, inhabitant);
                let binding = self.enter_binding(Binding { variable, kind, inhabited });
                let body = self.build.store.open_at(body, variable);
                TermNode::Coerce(self.term_of(body, less)?, self.build.coer_gen(&[binding], body))
            }
            _ => return None,
        };
        Some(self.build.term(node, ty))
    }

    fn integer(&mut self) -> Term {
        let value = [0, 1, 2, 3, -1][self.below(5)];
        self.build.term(TermNode::Integer(value), Type::INT)
    }
}
