//! An explicit derivation, in the productions of `fle.calculus`.

use super::scope::Scope;
use explicit::bounds::Bound;
use explicit::*;
use fcc::limits;
use fcc::syntax::{
    Abbreviation, Constant, Name, Operator, Store, Type, TypeNode, TypeVariable, Typing, Variable,
};
use kit::deep;
use kit::diagnostic::{Diagnostic, Span};
use kit::phrases::{Head, Item, Phrase, Phrases};
use rustc_hash::FxHashMap;

type Made<T = Phrase> = Result<T, Diagnostic>;

/// Makes what a binder or a coercion is around, once that has put its names in scope.
type Inner<'i, 'a> = &'i mut dyn FnMut(&mut Includer<'a>) -> Made;

pub fn include(input: &Explicit) -> Made<Phrases> {
    let program = &*input.checked.tree;
    if program.typing == Typing::Bare {
        return Err(Diagnostic::usage("include follows a derivation, and this program has none"));
    }
    let image = input.checked.translate(|store, input| {
        let mut includer = Includer {
            conclusions: input.conclusions(store)?,
            store,
            nodes: &program.nodes,
            phrases: Phrases::default(),
            scopes: Default::default(),
            words: FxHashMap::default(),
            indices: Vec::new(),
            span: Span::NOWHERE,
        };
        for &(statement, span) in &input.declarations {
            includer.span = span;
            let item = includer.statement(statement)?;
            includer.phrases.items.extend(item.map(|it| (it, span)));
        }
        Ok(includer.phrases)
    });
    Ok(image?.1)
}

#[derive(Clone, Copy)]
enum Class {
    Term,
    Type,
    Coercion,
    Flash,
}

/// What has a name in the source.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Entity {
    Term(Variable),
    Type(TypeVariable),
    /// The `c` of a bounded variable.
    Bound(TypeVariable),
    Abbreviation(Abbreviation),
}

struct Includer<'a> {
    store: &'a mut Store,
    nodes: &'a Nodes,
    conclusions: Conclusions,
    phrases: Phrases,
    /// One for each [`Class`].
    scopes: [Scope; 4],
    words: FxHashMap<Entity, String>,
    /// The words of the quantifiers around a part of a type, the innermost last.
    indices: Vec<String>,
    span: Span,
}

impl<'a> Includer<'a> {
    fn statement(&mut self, statement: Statement) -> Made<Option<Item>> {
        Ok(Some(match statement {
            Statement::Lemma(..) => return Ok(None),
            // Its uses are unfolded, as they are when fle reads them.
            Statement::Abbreviation(it) if !self.store[it].parameters.is_empty() => {
                return Ok(None);
            }
            Statement::Abbreviation(it) => {
                let body = self.ty(self.store[it].body)?;
                Item::Abbreviate(self.declare(Entity::Abbreviation(it), self.store[it].name), body)
            }
            Statement::Abstract(Binder { variable, kind, .. }) => {
                if !matches!(Bound::of(self.store, kind), Bound::None | Bound::Lower(Type::BOTTOM))
                {
                    return Err(self.refusal("this bound", "no coercion can be assumed in fle"));
                }
                let name = self.declare(Entity::Type(variable), self.store[variable].naming.name);
                Item::Own(self.node("D", "type α", &[name])?)
            }
            Statement::Assume(variable, ty) => {
                let parts =
                    [self.declare(Entity::Term(variable), self.store[variable].name), self.ty(ty)?];
                Item::Own(self.node("D", "assume x : τ", &parts)?)
            }
            Statement::Define(None, ty, body) => Item::Bare(self.term(body)?, Some(self.ty(ty)?)),
            // It keeps its name even if that hides another, since that is how it is asked for.
            Statement::Define(Some(variable), ty, body) => {
                let (word, ty, body) =
                    (self.spelling(self.store[variable].name), self.ty(ty)?, self.term(body)?);
                self.scopes[Class::Term as usize].reserve(&word);
                self.words.insert(Entity::Term(variable), word);
                Item::Define(self.mention(Entity::Term(variable)), Some(ty), body)
            }
        }))
    }

    fn ty(&mut self, ty: Type) -> Made {
        let (text, left, right) = match self.store[ty] {
            TypeNode::Variable(variable) => return Ok(self.mention(Entity::Type(variable))),
            TypeNode::Bound(index) => {
                let word = &self.indices[self.indices.len() - 1 - index as usize];
                return Ok(self.phrases.add_name(word, self.span));
            }
            TypeNode::Named(name, Type::NIL) => return Ok(self.mention(Entity::Abbreviation(name))),
            TypeNode::Named(name, arguments) => {
                let unfolded = self.store.unfold(name, arguments);
                return deep(|| self.ty(unfolded));
            }
            TypeNode::Constant(Constant::Bottom) => {
                return self.binding(Class::Type, "a", |this, word| {
                    let parts = [this.name(word), this.name(word)];
                    this.node("τ", "∀α. τ", &parts)
                });
            }
            TypeNode::Constant(constant) if constant.name().is_some() => {
                return self.node("τ", constant.name().unwrap_or_default(), &[]);
            }
            TypeNode::Forall(name, kind, body) => {
                return self.quantifier(name, Bound::of(self.store, kind), body);
            }
            TypeNode::Function(_, left, right) => ("τ → σ", left, right),
            TypeNode::Sum(left, right) => ("τ + σ", left, right),
            TypeNode::Product(left, right) => ("τ × σ", left, right),
            _ => return Err(self.refusal("this type", "it is not one of feta or of xmlf")),
        };
        let parts = deep(|| Made::Ok([self.ty(left)?, self.ty(right)?]))?;
        self.node("τ", text, &parts)
    }

    /// `∀α. ρ`, or `∀α. (τ ▷ α) → ρ`.
    fn quantifier(&mut self, name: Name, bound: Bound, body: Type) -> Made {
        self.binding(Class::Type, &self.spelling(name), |this, word| {
            let binder = this.name(word);
            this.indices.push(word.into());
            let body = match bound {
                Bound::Lower(bound) => {
                    let parts = [this.ty(bound)?, this.name(word), this.ty(body)?];
                    this.node("τ", "(τ ▷ σ) → ρ", &parts)?
                }
                _ => this.ty(body)?,
            };
            this.indices.pop();
            this.node("τ", "∀α. τ", &[binder, body])
        })
    }

    fn term(&mut self, term: Term) -> Made {
        let outer = std::mem::replace(&mut self.span, self.nodes.span(term));
        let image = deep(|| self.term_node(self.nodes[term]))?;
        self.span = outer;
        Ok(image)
    }

    fn term_node(&mut self, node: TermNode) -> Made {
        let (text, parts) = match node {
            TermNode::Variable(variable) => return Ok(self.mention(Entity::Term(variable))),
            TermNode::Integer(value) => {
                return Ok(self.phrases.add(Head::Integer(value), &[], self.span));
            }
            TermNode::Lambda(variable, domain, body) => return self.lambda(variable, domain, body),
            TermNode::Let(variable, value, body) => {
                let function = self.lambda(variable, self.conclusions.type_of(value), body)?;
                ("M N", vec![function, self.term(value)?])
            }
            TermNode::Coerce(coercion, inner) if self.nodes.environment(coercion).is_empty() => {
                ("M ▷ G", vec![self.term(inner)?, self.function(coercion)?])
            }
            TermNode::Coerce(coercion, inner) => {
                return self.wrap(coercion, &mut |this| this.term(inner));
            }
            TermNode::Case(scrutinee, [(x, left), (y, right)]) => {
                let (scrutinee, [x, left], [y, right]) =
                    (self.term(scrutinee)?, self.under(x, left)?, self.under(y, right)?);
                ("case M of { inl x → N | inr y → P }", vec![scrutinee, x, left, y, right])
            }
            TermNode::Inject(side, sum, payload) => {
                (side.pick("inl [τ] M", "inr [τ] M"), vec![self.ty(sum)?, self.term(payload)?])
            }
            TermNode::Absurd(ty, void) => ("absurd [τ] M", vec![self.ty(ty)?, self.term(void)?]),
            TermNode::Apply(..) => ("M N", self.children(node)?),
            TermNode::Pair(..) => ("(M, N)", self.children(node)?),
            TermNode::Project(side, _) => (side.pick("π₁ M", "π₂ M"), self.children(node)?),
            TermNode::Unit => ("()", vec![]),
            TermNode::Boolean(value) => (if value { "true" } else { "false" }, vec![]),
            TermNode::If(..) => ("if M then N else P", self.children(node)?),
            TermNode::Operate(operator, ..) => (operation(operator), self.children(node)?),
        };
        self.node("M", text, &parts)
    }

    fn children(&mut self, node: TermNode) -> Made<Vec<Phrase>> {
        node.children().into_iter().map(|it| self.term(it)).collect()
    }

    fn lambda(&mut self, variable: Variable, domain: Type, body: Term) -> Made {
        let (domain, [name, body]) = (self.ty(domain)?, self.under(variable, body)?);
        self.node("M", "λ(x : τ). M", &[name, domain, body])
    }

    /// A binder, and the term that it binds in.
    fn under(&mut self, variable: Variable, body: Term) -> Made<[Phrase; 2]> {
        let stem = self.spelling(self.store[variable].name);
        self.naming(Entity::Term(variable), &stem, |this, name| Ok([name, this.term(body)?]))
    }

    /// `⟦G⟧`, which is `λ(z : τ). G • z`.
    fn function(&mut self, coercion: Coercion) -> Made {
        self.binding(Class::Term, "z", |this, z| {
            let (name, domain) = (this.name(z), this.ty(this.conclusions.ends(coercion).0)?);
            let body = this.wrap(coercion, &mut |this| Ok(this.name(z)))?;
            this.node("G", "λ(x : τ). M", &[name, domain, body])
        })
    }

    /// `G • M`.
    fn wrap(&mut self, coercion: Coercion, inner: Inner<'_, 'a>) -> Made {
        let nodes = self.nodes;
        let inner: Inner = &mut |this| deep(|| inner(this));
        deep(|| match nodes[coercion] {
            CoercionNode::Refl => inner(self),
            CoercionNode::Trans(first, second) => {
                self.wrap(second, &mut |this| this.wrap(first, inner))
            }
            // No binder is given a word that is in scope, so these are fresh.
            CoercionNode::Weak(coercion) => self.wrap(coercion, inner),
            CoercionNode::Abstract(binders) => self.abstractions(&nodes.binders[binders], inner),
            CoercionNode::Apply(instances) => nodes.instances[instances]
                .iter()
                .try_fold(inner(self)?, |term, &it| self.application(term, it)),
            CoercionNode::Bottom(ty) => {
                inner(self).and_then(|it| self.application(it, Instance::plain(ty)))
            }
            CoercionNode::Variable(variable, _)
                if self.words.contains_key(&Entity::Bound(variable)) =>
            {
                let parts = [inner(self)?, self.mention(Entity::Bound(variable))];
                self.node("M", "M ▷ G", &parts)
            }
            // That of an abstract type, whose bound is `⊥`.
            CoercionNode::Variable(variable, _) => {
                let (term, ty) = (inner(self)?, self.store.free(variable));
                self.application(term, Instance::plain(ty))
            }
            CoercionNode::Arrow(domain, left, right) => {
                self.expansion(domain, [left, right], inner)
            }
            CoercionNode::Product(..) => Err(self.refusal(
                "this coercion",
                "it goes into a pair, and fle has η-expansion for functions alone",
            )),
            CoercionNode::Sum(..) => Err(self.refusal(
                "this coercion",
                "it goes into a sum, and fle has η-expansion for functions alone",
            )),
            CoercionNode::Top
            | CoercionNode::Fold(_)
            | CoercionNode::Unfold
            | CoercionNode::Congruence(..) => {
                Err(self.refusal("this coercion", "it is not one of feta or of xmlf"))
            }
        })
    }

    /// `λ@h(x : τ). G₂ • (M @h (G₁ • x))`.
    fn expansion(
        &mut self,
        domain: Type,
        [left, right]: [Coercion; 2],
        inner: Inner<'_, 'a>,
    ) -> Made {
        self.binding(Class::Flash, "h", |this, h| {
            this.binding(Class::Term, "x", |this, x| {
                let (flash, name, domain) = (this.name(h), this.name(x), this.ty(domain)?);
                let body = this.wrap(right, &mut |this| {
                    let parts = [
                        inner(this)?,
                        this.name(h),
                        this.wrap(left, &mut |this| Ok(this.name(x)))?,
                    ];
                    this.node("M", "M @h N", &parts)
                })?;
                this.node("M", "λ@h(x : τ). M", &[flash, name, domain, body])
            })
        })
    }

    /// `Λα. M` or `Λ(α, c : τ ▷ α). M`, for each binder.
    fn abstractions(&mut self, binders: &[Binder], inner: Inner<'_, 'a>) -> Made {
        let [Binder { variable, kind, .. }, ref rest @ ..] = *binders else { return inner(self) };
        let stem = self.spelling(self.store[variable].naming.name);
        self.naming(Entity::Type(variable), &stem, |this, name| {
            let Bound::Lower(bound) = Bound::of(this.store, kind) else {
                let body = this.abstractions(rest, inner)?;
                return this.node("M", "Λα. M", &[name, body]);
            };
            this.naming(Entity::Bound(variable), "c", |this, coercion| {
                let bound = this.store.open_at(bound, variable);
                let (bound, target) = (this.ty(bound)?, this.mention(Entity::Type(variable)));
                let body = this.abstractions(rest, inner)?;
                this.node("M", "Λ(α, c : τ ▷ σ). M", &[name, coercion, bound, target, body])
            })
        })
    }

    /// `M [σ]`, and `{⟦G⟧}` after it if there is a bound.
    fn application(&mut self, term: Phrase, Instance { ty, evidence }: Instance) -> Made {
        let ty = self.ty(ty)?;
        let term = self.node("M", "M [τ]", &[term, ty])?;
        let EvidenceNode::Coercion(coercion) = self.nodes[evidence] else { return Ok(term) };
        let function = self.function(coercion)?;
        self.node("M", "M {G}", &[term, function])
    }

    /// Makes something with a new word in scope.
    fn binding<T>(
        &mut self,
        class: Class,
        stem: &str,
        make: impl FnOnce(&mut Self, &str) -> Made<T>,
    ) -> Made<T> {
        let entered = self.scopes[class as usize].enter(stem);
        let made = deep(|| make(self, &entered.word));
        self.scopes[class as usize].leave(entered);
        made
    }

    /// The same for a binder of the source, which is given as a phrase.
    fn naming<T>(
        &mut self,
        entity: Entity,
        stem: &str,
        make: impl FnOnce(&mut Self, Phrase) -> Made<T>,
    ) -> Made<T> {
        self.binding(entity.class(), stem, |this, word| {
            let (hidden, name) = (this.words.insert(entity, word.into()), this.name(word));
            let made = make(this, name);
            this.words.extend(hidden.map(|it| (entity, it)));
            made
        })
    }

    /// The name of a declaration, which stays in scope.
    fn declare(&mut self, entity: Entity, name: Name) -> Phrase {
        let word = self.scopes[entity.class() as usize].enter(&self.store.names[name]).word;
        self.words.insert(entity, word);
        self.mention(entity)
    }

    fn mention(&mut self, entity: Entity) -> Phrase {
        self.phrases.add_name(self.words.get(&entity).map_or("_", String::as_str), self.span)
    }

    fn spelling(&self, name: Name) -> String {
        self.store.names[name].to_string()
    }

    fn name(&mut self, word: &str) -> Phrase {
        self.phrases.add_name(word, self.span)
    }

    /// A type that shares its parts is written out, so an image can be much larger than its source.
    fn node(&mut self, sort: &'static str, text: &'static str, parts: &[Phrase]) -> Made {
        if self.phrases.nodes.len() > limits::NODES {
            let message = format!("the image under include has over {} nodes", limits::NODES);
            return Err(Diagnostic::limit(message).at(self.span));
        }
        Ok(self.phrases.add(Head::Production(sort, text), parts, self.span))
    }

    fn refusal(&self, what: &str, reason: &str) -> Diagnostic {
        Diagnostic::error(format!("{what} has no image in fle")).label(self.span, reason)
    }
}

impl Entity {
    fn class(self) -> Class {
        match self {
            Entity::Term(_) => Class::Term,
            Entity::Type(_) | Entity::Abbreviation(_) => Class::Type,
            Entity::Bound(_) => Class::Coercion,
        }
    }
}

fn operation(operator: Operator) -> &'static str {
    match operator {
        Operator::Equal => "M == N",
        Operator::Less => "M < N",
        Operator::Add => "M + N",
        Operator::Subtract => "M - N",
        Operator::Multiply => "M * N",
    }
}
