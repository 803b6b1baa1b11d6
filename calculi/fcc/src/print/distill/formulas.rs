//! Types, kinds, propositions and their binders, with the sugar that fits them.

use super::*;
use FormulaForm as Form;
use kit::arena::List;
use kit::deep;

/// A type on its way out of a projection, which may yet select one of a tuple's names.
enum Piece {
    Names(Run),
    Formula(Formula),
}

impl Distiller<'_> {
    pub fn ty(&mut self, ty: Type) -> Formula {
        let piece = self.piece(ty);
        self.whole(piece)
    }

    pub fn kind(&mut self, kind: Kind) -> KindExpression {
        let form = deep(|| match self.store[kind] {
            KindNode::Star => KindForm::Star,
            KindNode::One => KindForm::One,
            KindNode::Product(left, right) => KindForm::Product(self.kind(left), self.kind(right)),
            KindNode::Refine(name, base, fact) => self.scoped(|this| {
                // A binder has room for one constraint, so any that the base has stays in its kind.
                let kind = this.base_kind(name, base);
                let run = this.bind_names(Namespace::Types, Naming::source(name));
                this.bound.push(run);
                let fact = this.proposition(fact);
                if (name, base) == (Name::WILDCARD, Kind::ONE) && !this.scope.is_displaced(run) {
                    return KindForm::Holds(fact);
                }
                let binder = this.named(run, kind, Some(Constraint::Satisfies(fact)));
                KindForm::Refine(this.tree.binders.add([binder]))
            }),
        });
        self.tree.kind(form, Span::NOWHERE)
    }

    pub fn proposition(&mut self, whole: Proposition) -> Formula {
        if let Some(name) = self.fold(Phrase::Part(whole.into())) {
            return self.formula(Form::Name(name, List::EMPTY));
        }
        if !self.spend() {
            return self.word("…");
        }
        let form = deep(|| match self.store[whole] {
            PropositionNode::True => Form::Truth,
            PropositionNode::And(left, right) => match self.as_equivalence(left, right) {
                Some((left, right)) => self.binary(Connective::Equivalent, left, right),
                None => {
                    Form::Binary(Connective::And, self.proposition(left), self.proposition(right))
                }
            },
            PropositionNode::Forall(..) => self.scoped(|this| {
                let (mut rest, mut binders) = (whole, Vec::new());
                while let PropositionNode::Forall(name, kind, body) = this.store[rest] {
                    binders.push(this.enter_binder(name, kind));
                    rest = body;
                }
                let binders = this.tree.binders.add(binders);
                Form::Quantified(Quantifier::Forall, binders, this.proposition(rest))
            }),
            PropositionNode::Exists(kind) => match self.store[kind] {
                KindNode::Refine(name, base, fact) if name != Name::WILDCARD => {
                    self.scoped(|this| {
                        let binder = this.enter_binder(name, base);
                        let binders = this.tree.binders.add([binder]);
                        Form::Quantified(Quantifier::Exists, binders, this.proposition(fact))
                    })
                }
                _ => Form::Inhabited(self.kind(kind)),
            },
            PropositionNode::Coerces { binders: 0, from, to } => {
                self.binary(Connective::Coerces, from, to)
            }
            PropositionNode::Coerces { binders, from, to } => {
                let typing = self.scoped(|this| {
                    let (binders, body) =
                        this.enter_run(Quantifier::Forall, from, binders as usize);
                    Form::Typing(binders, this.ty(body))
                });
                Form::Binary(Connective::Coerces, self.formula(typing), self.ty(to))
            }
        });
        self.formula(form)
    }

    /// A type whose leading `∀` and `Π` variables are left in scope.
    pub(super) fn quantifiers(&mut self, ty: Type) -> Formula {
        let Some((quantifier, ..)) = self.as_quantified(ty) else { return self.ty(ty) };
        let (binders, body) = self.enter_run(quantifier, ty, usize::MAX);
        let body = deep(|| self.quantifiers(body));
        self.formula(Form::Quantified(quantifier, binders, body))
    }

    /// Enters a binder of a type, so that it is index 0.
    pub(super) fn enter_binder(&mut self, name: Name, kind: Kind) -> Binder {
        let (binder, run) =
            self.binder(name, kind, |this| this.bind_names(Namespace::Types, Naming::source(name)));
        self.bound.push(run);
        binder
    }

    /// The binder of a variable at `kind`. `bind` gives its names, after what lies outside them.
    pub(super) fn binder(
        &mut self,
        name: Name,
        kind: Kind,
        bind: impl FnOnce(&mut Self) -> Run,
    ) -> (Binder, Run) {
        let (base, fact) = match self.store[kind] {
            KindNode::Refine(Name::WILDCARD, Kind::ONE, _) => (kind, None),
            KindNode::Refine(_, base, fact) => (base, Some(fact)),
            _ => (kind, None),
        };
        let bound = fact.filter(|_| base == Kind::STAR).and_then(|fact| self.as_bound(fact));
        let is_implicit = base == Kind::STAR && (fact.is_none() || bound.is_some());
        let kind = if is_implicit { None } else { self.base_kind(name, base) };
        let run = bind(self);
        self.bound.push(run);
        let constraint = match bound {
            Some((Side::Left, lower)) => Some(Constraint::Above(self.ty(lower))),
            Some((Side::Right, upper)) => Some(Constraint::Below(self.ty(upper))),
            None => fact.map(|fact| Constraint::Satisfies(self.proposition(fact))),
        };
        self.bound.pop();
        (self.named(run, kind, constraint), run)
    }

    fn named(
        &mut self,
        run: Run,
        kind: Option<KindExpression>,
        constraint: Option<Constraint>,
    ) -> Binder {
        let names = self.tree.identifier_lists.add(self.scope.identifiers(run));
        Binder { kind, constraint, ..Binder::plain(names, Span::NOWHERE) }
    }

    /// The kind of a binder, unless its several names already say `⋆ × … × ⋆`.
    fn base_kind(&mut self, name: Name, base: Kind) -> Option<KindExpression> {
        let count = self.store.names.components(name).map_or(1, <[Name]>::len);
        let stars = (1..count)
            .fold(Kind::STAR, |rest, _| self.store.kind(KindNode::Product(Kind::STAR, rest)));
        (count == 1 || base != stars).then(|| self.kind(base))
    }

    /// The other side of `α ▷ τ` or `τ ▷ α`, where α is index 0.
    fn as_bound(&self, fact: Proposition) -> Option<(Side, Type)> {
        let PropositionNode::Coerces { binders: 0, from, to } = self.store[fact] else {
            return None;
        };
        match (self.store[from], self.store[to]) {
            (TypeNode::Bound(0), _) => Some((Side::Right, to)),
            (_, TypeNode::Bound(0)) => Some((Side::Left, from)),
            _ => None,
        }
    }

    fn as_equivalence(&self, left: Proposition, right: Proposition) -> Option<(Type, Type)> {
        let PropositionNode::Coerces { binders: 0, from, to } = self.store[left] else {
            return None;
        };
        let converse = PropositionNode::Coerces { binders: 0, from: to, to: from };
        (self.store[right] == converse).then_some((from, to))
    }

    fn as_quantified(&self, ty: Type) -> Option<(Quantifier, Name, Kind, Type)> {
        match self.store[ty] {
            TypeNode::Forall(name, kind, body) => Some((Quantifier::Forall, name, kind, body)),
            TypeNode::Pi(name, kind, body) => Some((Quantifier::Pi, name, kind, body)),
            _ => None,
        }
    }

    /// Enters up to `limit` binders of one quantifier, and returns them and their body.
    fn enter_run(
        &mut self,
        wanted: Quantifier,
        mut ty: Type,
        limit: usize,
    ) -> (List<Binder>, Type) {
        let mut binders = Vec::new();
        while let Some((quantifier, name, kind, body)) = self.as_quantified(ty)
            && quantifier == wanted
            && binders.len() < limit
            && (binders.is_empty() || self.spend())
        {
            binders.push(self.enter_binder(name, kind));
            ty = body;
        }
        (self.tree.binders.add(binders), ty)
    }

    fn piece(&mut self, ty: Type) -> Piece {
        if let Some(name) = self.fold(Phrase::Part(ty.into())) {
            return Piece::Formula(self.formula(Form::Name(name, List::EMPTY)));
        }
        if !self.spend() {
            return Piece::Formula(self.word("…"));
        }
        let form = match self.store[ty] {
            TypeNode::Constant(Constant::Unknown) => return Piece::Formula(self.word("?")),
            TypeNode::Constant(constant) => Form::Constant(constant),
            TypeNode::Variable(variable) => return Piece::Names(self.run(Entity::Type(variable))),
            TypeNode::Bound(index) => {
                let run = self.bound.iter().nth_back(index as usize).copied();
                return run.map_or_else(|| Piece::Formula(self.word("?")), Piece::Names);
            }
            TypeNode::Project(side, pair) => match deep(|| self.piece(pair)) {
                Piece::Names(Run { first, count: count @ 2.. }) => {
                    let rest = Run { first: first + 1, count: count - 1 };
                    return Piece::Names(side.pick(Run { first, count: 1 }, rest));
                }
                pair => Form::Project(side, self.whole(pair)),
            },
            TypeNode::Function(arrow, left, right) => {
                self.binary(Connective::Function(arrow), left, right)
            }
            TypeNode::Product(left, right) => self.binary(Connective::Product, left, right),
            TypeNode::Sum(left, right) => self.binary(Connective::Sum, left, right),
            TypeNode::Pair(left, right) => deep(|| Form::Pair(self.ty(left), self.ty(right))),
            TypeNode::Witness(proposition) => Form::Witness(self.proposition(proposition)),
            TypeNode::Forall(..) | TypeNode::Pi(..) => {
                return Piece::Formula(deep(|| self.scoped(|this| this.quantifiers(ty))));
            }
            TypeNode::Mu(name, body) => self.scoped(|this| {
                let binder = this.enter_binder(name, Kind::STAR);
                let binders = this.tree.binders.add([binder]);
                Form::Quantified(Quantifier::Mu, binders, deep(|| this.ty(body)))
            }),
            TypeNode::Named(abbreviation, arguments) => {
                self.applied(Entity::Abbreviation(abbreviation), arguments)
            }
            TypeNode::Family(family, arguments) => self.applied(Entity::Family(family), arguments),
        };
        Piece::Formula(self.formula(form))
    }

    fn applied(&mut self, head: Entity, arguments: Type) -> Form {
        let name = self.mention(head);
        let arguments = self.store.arguments(arguments).into_iter();
        let arguments: Vec<_> = deep(|| arguments.map(|each| self.ty(each)).collect());
        Form::Name(name, self.tree.formula_lists.add(arguments))
    }

    fn whole(&mut self, piece: Piece) -> Formula {
        match piece {
            Piece::Formula(formula) => formula,
            Piece::Names(Run { first, count }) => {
                let name = Form::Name(self.scope.refer(first), List::EMPTY);
                let name = self.formula(name);
                if count == 1 {
                    return name;
                }
                let rest = Piece::Names(Run { first: first + 1, count: count - 1 });
                let rest = deep(|| self.whole(rest));
                self.formula(Form::Pair(name, rest))
            }
        }
    }

    fn binary(&mut self, connective: Connective, left: Type, right: Type) -> Form {
        deep(|| Form::Binary(connective, self.ty(left), self.ty(right)))
    }

    fn word(&mut self, word: &str) -> Formula {
        let placeholder = self.placeholder(word);
        self.formula(Form::Name(placeholder, List::EMPTY))
    }

    fn formula(&mut self, form: Form) -> Formula {
        self.tree.formula(form, Span::NOWHERE)
    }
}
