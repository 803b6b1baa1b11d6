//! Random terms with no regard for types. Redexes are made likely on purpose.

use super::*;

impl Generator<'_> {
    pub(super) fn open_term(&mut self, size: u32) -> Term {
        for word in ["b", "a"] {
            let naming = Naming { origin: Origin::Free, ..self.naming(word) };
            self.context.push(Entry::Term(self.build.store.variable(naming), Type::UNKNOWN));
        }
        self.bare_term(size)
    }

    fn bare_term(&mut self, size: u32) -> Term {
        let node = self.scoped(|this| this.bare_node(size));
        self.build.term(node, Type::UNKNOWN)
    }

    fn bare_node(&mut self, size: u32) -> TermNode {
        let (less, half) = (size.saturating_sub(1), size / 2);
        match if size == 0 { 0 } else { self.below(20) } {
            0 => self.bare_leaf(),
            1 | 2 => self.bare_lambda(less),
            3 | 4 => TermNode::Apply(self.arrow(), self.bare_term(half), self.bare_term(half)),
            5..=7 => {
                let lambda = self.scoped(|this| this.bare_lambda(half));
                let arrow = match lambda {
                    TermNode::Lambda(arrow, ..) if !self.chance(8) => arrow,
                    _ => self.arrow(),
                };
                TermNode::Apply(arrow, self.build.term(lambda, Type::UNKNOWN), self.bare_term(half))
            }
            8..=11 => self.bare_blocker(less),
            12 | 13 => match self.hide_some() {
                Some(hypothesis) => TermNode::Hide(hypothesis, self.bare_term(less)),
                None if self.stage.has(Feature::Incoherence) => {
                    TermNode::Force(self.bare_term(less), Kinded::OMITTED)
                }
                None => self.bare_blocker(less),
            },
            14 => {
                let value = self.bare_term(half);
                TermNode::Let(self.bind_variable(Type::UNKNOWN), value, self.bare_term(half))
            }
            15 => TermNode::Pair(self.bare_term(half), self.bare_term(half)),
            16 => match self.below(5) {
                0 | 1 => TermNode::Project(self.side(), self.bare_term(less)),
                2 | 3 => TermNode::Inject(self.side(), self.bare_term(less)),
                _ => TermNode::Absurd(self.bare_term(less)),
            },
            17 => {
                let mut scrutinee = self.bare_term(size / 3);
                if !self.chance(3) {
                    let injection = TermNode::Inject(self.side(), scrutinee);
                    scrutinee = self.build.term(injection, Type::UNKNOWN);
                }
                let branches = Side::BOTH.map(|_| {
                    self.scoped(|this| Branch {
                        variable: this.bind_variable(Type::UNKNOWN),
                        body: this.bare_term(size / 3),
                    })
                });
                TermNode::Case(scrutinee, branches)
            }
            18 => TermNode::If(
                self.bare_term(size / 3),
                self.bare_term(size / 3),
                self.bare_term(size / 3),
            ),
            _ => {
                use Operator::*;
                let operator = [Add, Subtract, Multiply, Equal, Less][self.below(5)];
                TermNode::Operate(operator, self.bare_term(half), self.bare_term(half))
            }
        }
    }

    fn bare_leaf(&mut self) -> TermNode {
        match (self.below(10), self.pick(&self.variables())) {
            (0..=5, Some((variable, _))) => TermNode::Variable(variable),
            (6, _) => TermNode::Integer(self.below(5) as i64 - 1),
            (7, _) => TermNode::Boolean(self.chance(2)),
            (8, _) if self.stage.has(Feature::Witnesses) => TermNode::Witness(Proof::OMITTED),
            _ => TermNode::Unit,
        }
    }

    fn bare_lambda(&mut self, size: u32) -> TermNode {
        TermNode::Lambda(self.arrow(), self.bind_variable(Type::UNKNOWN), self.bare_term(size))
    }

    /// A δ or a ∂, if the stage has one.
    fn bare_blocker(&mut self, size: u32) -> TermNode {
        if self.stage.has(Feature::Incoherence) {
            let delay =
                TermNode::Delay(self.build.fresh_type("_", Kind::ONE), self.bare_term(size));
            let is_forced = self.chance(3);
            return if is_forced {
                TermNode::Force(self.build.term(delay, Type::UNKNOWN), Kinded::OMITTED)
            } else {
                delay
            };
        }
        if !self.stage.has(Feature::Witnesses) {
            return self.bare_lambda(size);
        }
        let witness = match self.chance(3) {
            true => self.build.term(TermNode::Witness(Proof::OMITTED), Type::UNKNOWN),
            false => self.bare_term(size / 4),
        };
        TermNode::Assume(witness, self.bind_hypothesis(Proposition::TRUE), self.bare_term(size))
    }
}
