//! `fiota` → `f` (the thesis, §4.4.2, Figures 4.14 to 4.17).
//!
//! A coercion becomes a context that does its work, and a coercion variable becomes a function.
//! So the erased term changes, and each step of the source is at least one step of the image.

use crate::laws::{steps, typing};
use explicit::bounds::{Bound, conjuncts};
use explicit::*;
use fcc::syntax::{Arrow, Constant, Kind, Side, Store, Type, TypeNode, TypeVariable, Variable};
use fcc_passes::prelude::{STRUCTURAL, cases};
use kit::deep;
use kit::diagnostic::{Diagnostic, Span};
use kit::figure::Equations;
use kit::options::Options;
use manager::TypedPass;
use rustc_hash::FxHashMap;

pub fn pass() -> TypedPass<System, System> {
    TypedPass::new("reify", System::Fiota, System::F, |input: &Explicit, _| {
        input.checked.translate(reify)
    })
    .summary("turn each coercion into the term that does its work")
    .defined_by(equations)
    .only_last()
    .claims(&typing::LAW, typing::of_partial)
    .claims(&steps::REIFICATION, steps::reification)
}

fn equations(_: &Options) -> Equations {
    let cases = cases(&[
        ("⟦⊥⟧", "∀α. α"),
        ("⟦⊤⟧", "∀α. α → α"),
        ("⟦∀(α ◁ τ). ρ⟧", "∀α. (⟦τ⟧ → α) → ⟦ρ⟧"),
        ("⟦∀(α ▷ τ). ρ⟧", "∀α. (α → ⟦τ⟧) → ⟦ρ⟧"),
        ("⟦G⟨M⟩⟧", "⟦G⟧(⟦M⟧)"),
        ("⟦c⟧(M)", "x_c M"),
        ("⟦◇⟧(M)", "(λx. x) M"),
        ("⟦G₂ ∘ G₁⟧(M)", "(λx. x) ⟦G₂⟧(⟦G₁⟧(M))"),
        ("⟦*G⟧(M)", "(λx. x) ⟦G⟧(M)"),
        ("⟦Λα⟧(M)", "Λα. M"),
        ("⟦·τ⟧(M)", "M [⟦τ⟧]"),
        ("⟦Λ(α ▷ c : τ)⟧(M)", "Λα. λx_c. M"),
        ("⟦·[σ ▷ G]⟧(M)", "M [⟦σ⟧] (λx. ⟦G⟧(x))"),
        ("⟦G₁ →[τ] G₂⟧(M)", "λx. ⟦G₂⟧(M ⟦G₁⟧(x))"),
        ("⟦G₁ × G₂⟧(M)", "(⟦G₁⟧(π₁ M), ⟦G₂⟧(π₂ M))"),
        ("⟦G₁ +[τ] G₂⟧(M)", "case M of { inl x → inl ⟦G₁⟧(x) | inr x → inr ⟦G₂⟧(x) }"),
        ("⟦⊥[τ]⟧(M)", "M [⟦τ⟧]"),
        ("⟦⊤⟧(M)", "(λy. Λα. λx. x) M"),
    ]);
    let rest = "A lower bound goes as an upper one does, and the types of parameters are not shown. \
                A CoerEtaSum that binds a variable has no image.";
    Equations { cases, notes: vec![rest, STRUCTURAL] }
}

pub fn reify(store: &mut Store, input: &Checked) -> Result<Program, Diagnostic> {
    let conclusions = input.conclusions(store)?;
    let (nodes, functions) = Default::default();
    let types = TypeMap::new(reify_former as Former);
    let mut this = Reifier {
        store,
        input,
        conclusions,
        nodes,
        types,
        functions,
        span: Span::NOWHERE,
        failure: None,
    };
    let mut declarations = Vec::new();
    for &(statement, span) in &input.declarations {
        this.span = span;
        declarations.extend(this.statement(statement).into_iter().map(|it| (it, span)));
    }
    this.nodes.within_limits()?;
    let program =
        Program { rules: System::F.rules(), typing: input.typing, declarations, nodes: this.nodes };
    this.failure.map_or(Ok(program), Err)
}

type Former = fn(&mut Store, TypeNode) -> Type;

/// `⊥` is `∀α. α`, `⊤` is `∀α. α → α`, and a bound is a function that the body is given.
fn reify_former(store: &mut Store, node: TypeNode) -> Type {
    let itself = store.ty(TypeNode::Bound(0));
    let arrow = |store: &mut Store, from, to| store.ty(TypeNode::Function(Arrow::Plain, from, to));
    let (name, body) = match node {
        TypeNode::Constant(Constant::Bottom) => (store.names.intern("a"), itself),
        TypeNode::Constant(Constant::Top) => {
            (store.names.intern("a"), arrow(store, itself, itself))
        }
        TypeNode::Forall(name, kind, body) => {
            let function = match Bound::of(store, kind) {
                Bound::Upper(bound) => arrow(store, itself, bound),
                Bound::Lower(bound) => arrow(store, bound, itself),
                Bound::None | Bound::Other => return store.ty(node),
            };
            (name, arrow(store, function, body))
        }
        _ => return store.ty(node),
    };
    store.ty(TypeNode::Forall(name, Kind::STAR, body))
}

struct Reifier<'a> {
    store: &'a mut Store,
    input: &'a Checked,
    conclusions: Conclusions,
    nodes: Nodes,
    types: TypeMap<Former>,
    /// The `x_c` of each bounded variable.
    functions: FxHashMap<TypeVariable, Variable>,
    span: Span,
    failure: Option<Diagnostic>,
}

impl Reifier<'_> {
    fn statement(&mut self, statement: Statement) -> Vec<Statement> {
        match statement {
            Statement::Abbreviation(it) => {
                vec![Statement::Abbreviation(self.types.abbreviation(self.store, it))]
            }
            Statement::Abstract(binder) => {
                let ty = Statement::Abstract(Binder::new(binder.variable, Kind::STAR));
                let bound = self.bound(binder).map(|(name, ty)| Statement::Assume(name, ty));
                [ty].into_iter().chain(bound).collect()
            }
            Statement::Assume(name, ty) => vec![Statement::Assume(name, self.ty(ty))],
            Statement::Lemma(..) => Vec::new(),
            Statement::Define(name, ty, body) => {
                vec![Statement::Define(name, self.ty(ty), self.term(body))]
            }
        }
    }

    fn ty(&mut self, ty: Type) -> Type {
        self.types.image(self.store, ty)
    }

    fn term(&mut self, term: Term) -> Term {
        let (node, span) = (self.input.nodes[term], self.input.nodes.span(term));
        let node = deep(|| node.map_type(|ty| self.ty(ty)).map(|child| self.term(child)));
        self.span = span;
        match node {
            TermNode::Coerce(coercion, hole) => self.fill(coercion, hole),
            _ => self.build(node),
        }
    }

    /// `Ĝ[hole]`.
    fn fill(&mut self, coercion: Coercion, hole: Term) -> Term {
        if self.nodes.is_full() { hole } else { deep(|| self.context(coercion, hole)) }
    }

    fn context(&mut self, coercion: Coercion, hole: Term) -> Term {
        let (nodes, (from, to)) = (&self.input.nodes, self.conclusions.ends(coercion));
        match nodes[coercion] {
            CoercionNode::Variable(variable, _) => {
                let function = TermNode::Variable(self.function_of(variable));
                let function = self.build(function);
                self.build(TermNode::Apply(function, hole))
            }
            CoercionNode::Refl => self.identity(to, hole),
            CoercionNode::Trans(first, second) => {
                let inner = self.fill(first, hole);
                let outer = self.fill(second, inner);
                self.identity(to, outer)
            }
            CoercionNode::Weak(inner) => {
                let inner = self.fill(inner, hole);
                self.identity(to, inner)
            }
            CoercionNode::Abstract(binders) => nodes.binders[binders]
                .iter()
                .rev()
                .fold(hole, |body, &it| self.abstraction(it, body)),
            CoercionNode::Apply(instances) => {
                nodes.instances[instances].iter().fold(hole, |term, &it| self.application(term, it))
            }
            CoercionNode::Arrow(domain, left, right) => self.lambda("x", domain, |this, x| {
                let argument = this.fill(left, x);
                let result = this.build(TermNode::Apply(hole, argument));
                this.fill(right, result)
            }),
            CoercionNode::Product(left, right) => {
                let copy = Substitution::new(self.store, &mut self.nodes).term(hole);
                let [left, right] = Side::BOTH.map(|side| {
                    let half = self.build(TermNode::Project(side, side.pick(hole, copy)));
                    self.fill(side.pick(left, right), half)
                });
                self.build(TermNode::Pair(left, right))
            }
            CoercionNode::Sum(_, left, right) if nodes.environment(coercion).is_empty() => {
                let branches = Side::BOTH.map(|side| {
                    let (variable, x) = self.variable("x");
                    let (sum, payload) = (self.ty(to), self.fill(side.pick(left, right), x));
                    (variable, self.build(TermNode::Inject(side, sum, payload)))
                });
                self.build(TermNode::Case(hole, branches))
            }
            CoercionNode::Bottom(ty) => self.application(hole, Instance::plain(ty)),
            CoercionNode::Top => {
                let top = self.lambda("y", from, |this, _| {
                    let naming = this.store.generated("a");
                    let variable = this.store.type_variable(naming, Kind::STAR);
                    let ty = this.store.free(variable);
                    let identity = this.lambda("x", ty, |_, x| x);
                    this.abstraction(Binder::new(variable, Kind::STAR), identity)
                });
                self.build(TermNode::Apply(top, hole))
            }
            CoercionNode::Sum(..) => self.fail(
                "it moves a `∀` into the sides of a sum, and no term of System F does that",
                hole,
            ),
            CoercionNode::Fold(_) | CoercionNode::Unfold | CoercionNode::Congruence(..) => {
                self.fail("it is not a coercion of fiota", hole)
            }
        }
    }

    /// `Λα λ(x_c : α → τ). body`, with no λ if there is no bound.
    fn abstraction(&mut self, binder: Binder, mut body: Term) -> Term {
        if let Some((function, ty)) = self.bound(binder) {
            body = self.build(TermNode::Lambda(function, ty, body));
        }
        let abstraction = self.nodes.abstraction(Binder::new(binder.variable, Kind::STAR));
        self.nodes.coerce(abstraction, body)
    }

    /// `term [σ] (λx. Ĝ[x])`, with no λ if there is no bound.
    fn application(&mut self, term: Term, Instance { ty, evidence }: Instance) -> Term {
        let instance = Instance::plain(self.ty(ty));
        let application = self.nodes.application(instance);
        let term = self.nodes.coerce(application, term);
        let EvidenceNode::Coercion(coercion) = self.input.nodes[evidence] else { return term };
        let (from, _) = self.conclusions.ends(coercion);
        let function = self.lambda("x", from, |this, x| this.fill(coercion, x));
        self.build(TermNode::Apply(term, function))
    }

    /// The `x_c` of a binder that has a bound, and its type.
    fn bound(&mut self, Binder { variable, kind, .. }: Binder) -> Option<(Variable, Type)> {
        let itself = self.store.free(variable);
        let constraint = self.store.facts(kind, itself);
        let &(from, to) = conjuncts(self.store, constraint).first()?;
        let ty = self.store.ty(TypeNode::Function(Arrow::Plain, from, to));
        Some((self.function_of(variable), self.ty(ty)))
    }

    fn function_of(&mut self, variable: TypeVariable) -> Variable {
        let store = &mut *self.store;
        *self.functions.entry(variable).or_insert_with(|| {
            let naming =
                store.generated(&format!("c_{}", &store.names[store[variable].naming.name]));
            store.variable(naming)
        })
    }

    /// `id term`, which is there to take a step.
    fn identity(&mut self, ty: Type, term: Term) -> Term {
        let identity = self.lambda("x", ty, |_, x| x);
        self.build(TermNode::Apply(identity, term))
    }

    /// A function whose domain is the image of `domain`.
    fn lambda(
        &mut self,
        name: &str,
        domain: Type,
        body: impl FnOnce(&mut Self, Term) -> Term,
    ) -> Term {
        let (variable, occurrence) = self.variable(name);
        let node = TermNode::Lambda(variable, self.ty(domain), body(self, occurrence));
        self.build(node)
    }

    fn variable(&mut self, name: &str) -> (Variable, Term) {
        let naming = self.store.generated(name);
        let variable = self.store.variable(naming);
        (variable, self.build(TermNode::Variable(variable)))
    }

    fn build(&mut self, node: TermNode) -> Term {
        self.nodes.term(node, self.span)
    }

    fn fail(&mut self, reason: &str, hole: Term) -> Term {
        let error = Diagnostic::error("this coercion cannot be reified").label(self.span, reason);
        self.failure.get_or_insert(error);
        hole
    }
}
