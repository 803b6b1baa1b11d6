//! Substitution on explicit terms. It copies, and gives each binder of the copy a new variable.

use crate::tree::*;
use fcc::syntax::{
    Rewrite, Rewriter, Sort, Store, Summary, Type, TypeNode, TypeVariable, Variable,
};
use kit::arena::List;
use kit::deep;
use rustc_hash::FxHashMap;

/// What to put for some variables. If the arena fills up, the result is nonsense.
pub struct Substitution<'a> {
    store: &'a mut Store,
    nodes: &'a mut Nodes,
    terms: FxHashMap<Variable, Term>,
    types: Types,
    coercions: FxHashMap<TypeVariable, Vec<Coercion>>,
}

#[derive(Default)]
struct Types {
    images: FxHashMap<TypeVariable, Type>,
    oldest: Option<TypeVariable>,
}

impl<'a> Substitution<'a> {
    pub fn new(store: &'a mut Store, nodes: &'a mut Nodes) -> Self {
        let (terms, types, coercions) = Default::default();
        Substitution { store, nodes, terms, types, coercions }
    }

    /// `[x/N]`.
    pub fn with_term(mut self, variable: Variable, term: Term) -> Self {
        self.terms.insert(variable, term);
        self
    }

    /// `[α/σ][c/G]`.
    pub fn with_instance(mut self, variable: TypeVariable, instance: Instance) -> Self {
        self.types.insert(variable, instance.ty);
        self.coercions.insert(variable, self.nodes.conjuncts(instance.evidence));
        self
    }

    pub fn term(&mut self, term: Term) -> Term {
        use TermNode::*;
        if self.nodes.is_full() {
            return term;
        }
        let node = deep(|| match self.nodes[term].map_type(|ty| self.part(ty)) {
            Variable(variable) => match self.terms.get(&variable) {
                Some(&image) => {
                    let copy = Substitution::new(self.store, self.nodes).term(image);
                    self.nodes[copy]
                }
                None => Variable(variable),
            },
            Lambda(variable, ty, body) => {
                let (variable, body) = self.under(variable, body);
                Lambda(variable, ty, body)
            }
            Let(variable, value, body) => {
                let (value, (variable, body)) = (self.term(value), self.under(variable, body));
                Let(variable, value, body)
            }
            Case(scrutinee, branches) => {
                Case(self.term(scrutinee), branches.map(|(name, body)| self.under(name, body)))
            }
            Coerce(coercion, inner) => Coerce(self.binding(coercion), self.term(inner)),
            node => node.map(|child| self.term(child)),
        });
        self.nodes.term(node, self.nodes.span(term))
    }

    pub fn evidence(&mut self, evidence: Evidence) -> Evidence {
        use EvidenceNode::*;
        if evidence == Evidence::TRIVIAL || self.nodes.is_full() {
            return evidence;
        }
        let node = deep(|| match self.nodes[evidence] {
            Trivial => Trivial,
            Coercion(coercion) => Coercion(self.binding(coercion)),
            Both(left, right) => Both(self.evidence(left), self.evidence(right)),
            Every(binder, body) => {
                self.rename(binder);
                Every(self.binder(binder), self.evidence(body))
            }
        });
        self.nodes.evidence(node)
    }

    fn under(&mut self, variable: Variable, body: Term) -> (Variable, Term) {
        let new = self.store.variable(self.store[variable]);
        let image = self.nodes.term(TermNode::Variable(new), self.nodes.span(body));
        self.terms.insert(variable, image);
        (new, self.term(body))
    }

    /// Copies a coercion at the place where the scope of its Σ starts.
    fn binding(&mut self, coercion: Coercion) -> Coercion {
        let binders = self.nodes.binders[self.nodes.environment(coercion)].to_vec();
        binders.into_iter().for_each(|binder| self.rename(binder));
        self.coercion(coercion)
    }

    fn coercion(&mut self, coercion: Coercion) -> Coercion {
        use CoercionNode::*;
        if self.nodes.is_full() {
            return coercion;
        }
        let node = deep(|| match self.nodes[coercion] {
            Variable(variable, position) => {
                match self.coercions.get(&variable).and_then(|all| all.get(position)) {
                    Some(&image) => {
                        let copy = Substitution::new(self.store, self.nodes).binding(image);
                        self.nodes[copy]
                    }
                    None => Variable(self.renamed(variable), position),
                }
            }
            leaf @ (Refl | Top | Unfold) => leaf,
            Trans(first, second) => Trans(self.coercion(first), self.coercion(second)),
            Weak(inner) => Weak(self.binding(inner)),
            Abstract(binders) => Abstract(self.binders(binders)),
            Apply(instances) => {
                let mut instances = self.nodes.instances[instances].to_vec();
                instances.iter_mut().for_each(|it| *it = self.instance(*it));
                Apply(self.nodes.instances.add(instances))
            }
            Arrow(ty, left, right) => {
                Arrow(self.part(ty), self.coercion(left), self.coercion(right))
            }
            Product(left, right) => Product(self.coercion(left), self.coercion(right)),
            Sum(ty, left, right) => Sum(self.part(ty), self.coercion(left), self.coercion(right)),
            Bottom(ty) => Bottom(self.part(ty)),
            Fold(ty) => Fold(self.part(ty)),
            Congruence(binder, bound, body) => {
                self.rename(binder);
                Congruence(self.binder(binder), self.evidence(bound), self.coercion(body))
            }
        });
        self.nodes.coercion(node)
    }

    fn binders(&mut self, binders: List<Binder>) -> List<Binder> {
        let mut binders = self.nodes.binders[binders].to_vec();
        binders.iter_mut().for_each(|binder| *binder = self.binder(*binder));
        self.nodes.binders.add(binders)
    }

    fn binder(&mut self, Binder { variable, kind, solution }: Binder) -> Binder {
        let solution = solution.map(|solution| self.instance(solution));
        Binder { variable: self.renamed(variable), kind: self.part(kind), solution }
    }

    fn instance(&mut self, Instance { ty, evidence }: Instance) -> Instance {
        Instance { ty: self.part(ty), evidence: self.evidence(evidence) }
    }

    fn rename(&mut self, Binder { variable, kind, .. }: Binder) {
        let new = self.store.type_variable(self.store[variable].naming, kind);
        self.types.insert(variable, self.store.free(new));
    }

    fn renamed(&self, variable: TypeVariable) -> TypeVariable {
        match self.types.images.get(&variable).map(|&image| self.store[image]) {
            Some(TypeNode::Variable(new)) => new,
            _ => variable,
        }
    }

    fn part<S: Sort>(&mut self, part: S) -> S {
        part.rewrite(&mut Rewriter::new(&self.types), self.store)
    }
}

impl Types {
    fn insert(&mut self, variable: TypeVariable, image: Type) {
        self.images.insert(variable, image);
        self.oldest = Some(self.oldest.map_or(variable, |oldest| oldest.min(variable)));
    }
}

impl Rewrite for &Types {
    const COUNTS_BINDERS: bool = false;

    fn keeps(&self, summary: Summary, _: u32) -> bool {
        self.oldest.is_none_or(|oldest| summary.horizon as usize <= oldest.index())
    }

    fn rebuild(this: &mut Rewriter<Self>, store: &mut Store, node: TypeNode, _: u32) -> Type {
        match node {
            TypeNode::Variable(it) if this.rule.images.contains_key(&it) => this.rule.images[&it],
            _ => store.ty(node),
        }
    }
}
