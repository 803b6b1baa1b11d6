//! The structural translation, which each pass overrides for the few cases in its figure.

use fcc::kernel::Checked;
use fcc::limits;
use fcc::syntax::*;
use kit::List;
use kit::deep;
use kit::diagnostic::Diagnostic;
use rustc_hash::FxHashMap;

/// A pass's output, which the kernel has yet to see.
pub type Translated = Result<Program, Diagnostic>;

/// The state that every pass has.
pub struct Translation<'a> {
    pub input: &'a Program,
    pub build: Builder<'a>,
    types: Rewriter<TypeMap<'a>>,
    /// The images of Σs, which the nodes of a coercion share.
    ///
    /// A proof in two Σs is translated twice, but a Σ inside it only once. So a name that a pass
    /// makes for a binder must be the same each time that the binder is met.
    bindings: FxHashMap<List<Binding>, List<Binding>>,
    failure: Option<Diagnostic>,
}

/// The image of a type former whose parts are already translated.
type Former<'a> = Box<dyn Fn(&mut Store, TypeNode) -> Type + 'a>;

struct TypeMap<'a> {
    /// The feature whose type formers change, and their image.
    change: Option<(Feature, Former<'a>)>,
    abbreviations: FxHashMap<Abbreviation, Abbreviation>,
}

impl<'a> Translation<'a> {
    /// A translation that leaves types as they are.
    pub fn new(store: &'a mut Store, input: &'a Checked) -> Self {
        let mut build = Builder::new(store);
        build.nodes.terms.reserve(input.nodes.terms.len());
        Translation {
            input,
            build,
            types: Rewriter::new(TypeMap { change: None, abbreviations: FxHashMap::default() }),
            bindings: FxHashMap::default(),
            failure: None,
        }
    }

    /// Sets the image of the type former that comes with `feature`.
    pub fn replacing(
        mut self,
        feature: Feature,
        former: impl Fn(&mut Store, TypeNode) -> Type + 'a,
    ) -> Self {
        self.types.rule.change = Some((feature, Box::new(former)));
        self
    }

    pub fn ty(&mut self, ty: Type) -> Type {
        self.types.ty(self.build.store, ty, 0)
    }

    pub fn kind(&mut self, kind: Kind) -> Kind {
        self.types.kind(self.build.store, kind, 0)
    }

    pub fn proposition(&mut self, proposition: Proposition) -> Proposition {
        self.types.proposition(self.build.store, proposition, 0)
    }

    /// The image of the type of an input term.
    pub fn type_of(&mut self, term: Term) -> Type {
        self.ty(self.input.nodes[term].ty)
    }

    /// Gives `image` the place of the input term that it translates, and its type as written.
    pub fn in_place_of(&mut self, term: Term, image: Term) -> Term {
        let (ty, span) = (self.type_of(term), self.input.nodes[term].span);
        let step = &mut self.build.nodes.terms[image.index()];
        (step.ty, step.span) = (ty, span);
        image
    }

    /// Makes the pass fail. Only the first failure is reported.
    pub fn fail(&mut self, diagnostic: Diagnostic) {
        self.failure.get_or_insert(diagnostic);
    }

    /// Whether the output has outgrown its limit, so that the pass should build nothing more.
    pub fn is_full(&self) -> bool {
        self.build.nodes.count() > limits::NODES
    }

    /// A family keeps its name, so the types that mention it need no change.
    fn families(&mut self, group: List<Member>) -> List<Member> {
        let members = self.input.nodes.members[group].iter();
        let translate = |it: &Member| Member { body: it.body.map(|body| self.ty(body)), ..*it };
        let images: Vec<Member> = members.map(translate).collect();
        self.build.nodes.members.add(images)
    }

    fn abbreviation(&mut self, old: Abbreviation) -> Abbreviation {
        let definition = self.build.store[old].clone();
        let body = self.types.ty(self.build.store, definition.body, 0);
        if body == definition.body {
            return old;
        }
        let new = self.build.store.abbreviation(Definition { body, ..definition });
        self.types.rule.abbreviations.insert(old, new);
        new
    }
}

impl Rewrite for TypeMap<'_> {
    const IS_GLOBAL: bool = true;

    fn keeps(&self, summary: Summary, _: u32) -> bool {
        self.change.as_ref().is_none_or(|(feature, _)| !summary.features.contains(*feature))
    }

    fn rebuild(this: &mut Rewriter<Self>, store: &mut Store, node: TypeNode, _: u32) -> Type {
        match (node, &this.rule.change) {
            (TypeNode::Named(old, arguments), _) => store
                .ty(TypeNode::Named(*this.rule.abbreviations.get(&old).unwrap_or(&old), arguments)),
            (_, Some((feature, former))) if node.feature() == Some(*feature) => former(store, node),
            _ => store.ty(node),
        }
    }
}

/// A pass. Each hook returns the image of the nodes that the pass changes, and nothing for those
/// on which it is structural.
pub trait Translate<'a>: Sized {
    fn translation(&mut self) -> &mut Translation<'a>;

    fn special_term(&mut self, term: Term, node: TermNode) -> Option<Term>;

    fn special_coercion(&mut self, _step: CoercionStep) -> Option<Coercion> {
        None
    }

    fn special_proof(&mut self, _node: ProofNode) -> Option<ProofNode> {
        None
    }

    /// Called before the body of a λ, a `let` or a branch is translated.
    fn bind(&mut self, _variable: Variable) {}

    fn build(&mut self) -> &mut Builder<'a> {
        &mut self.translation().build
    }

    fn run(mut self, stage: Stage) -> Translated {
        let input = self.translation().input;
        let typing = if stage.has(Feature::Types) { input.typing } else { Typing::Bare };
        let mut declarations = Vec::with_capacity(input.declarations.len());
        for &Declaration { statement, span } in &input.declarations {
            self.build().span = span;
            // Clearing keeps the table small, and no Σ is shared between declarations.
            self.translation().bindings = FxHashMap::default();
            declarations
                .extend(self.statement(statement).map(|statement| Declaration { statement, span }));
            if self.translation().is_full() {
                let message =
                    format!("the translation to {stage} has over {} nodes", limits::NODES);
                return Err(Diagnostic::limit(message).at(span));
            }
        }
        let nodes = std::mem::take(&mut self.build().nodes);
        self.translation()
            .failure
            .take()
            .map_or(Ok(Program { stage, typing, declarations, nodes }), Err)
    }

    fn statement(&mut self, statement: Statement) -> Option<Statement> {
        Some(match statement {
            Statement::Abbreviation(it) => {
                Statement::Abbreviation(self.translation().abbreviation(it))
            }
            Statement::Abstract(binding) => Statement::Abstract(self.binding(binding)),
            Statement::Families(first, group) => {
                Statement::Families(first, self.translation().families(group))
            }
            Statement::Assume(name, ty) => Statement::Assume(name, self.translation().ty(ty)),
            Statement::Lemma(name, proof) => Statement::Lemma(name, self.proof(proof)),
            Statement::Define(name, body) => Statement::Define(name, self.term(body)),
            Statement::Term(term) => Statement::Term(self.term(term)),
        })
    }

    fn term(&mut self, term: Term) -> Term {
        if self.translation().is_full() {
            return self.build().unit();
        }
        let TermStep { node, span, .. } = self.translation().input.nodes[term];
        let outer = std::mem::replace(&mut self.build().span, span);
        let image =
            deep(|| self.special_term(term, node).unwrap_or_else(|| self.structural(term, node)));
        self.build().span = outer;
        image
    }

    /// The same construct, around the images of its parts.
    fn structural(&mut self, term: Term, node: TermNode) -> Term {
        let node = node.map(|bound, child| {
            bound.into_iter().for_each(|variable| self.bind(variable));
            self.term(child)
        });
        let node = match node {
            TermNode::Witness(proof) => TermNode::Witness(self.proof(proof)),
            TermNode::Force(delayed, argument) => TermNode::Force(delayed, self.kinded(argument)),
            TermNode::Coerce(inner, coercion) => TermNode::Coerce(inner, self.coercion(coercion)),
            _ => node,
        };
        let ty = self.translation().type_of(term);
        self.build().term(node, ty)
    }

    fn coercion(&mut self, coercion: Coercion) -> Coercion {
        use CoercionNode::*;
        let input = &self.translation().input.nodes;
        let step = input[coercion];
        deep(|| {
            if let Some(image) = self.special_coercion(step) {
                return image;
            }
            let node = match step.node {
                Refl | Drop | Gen | Fold | Unfold | Top | Bot => step.node,
                Trans(first, second) => Trans(self.coercion(first), self.coercion(second)),
                Weak(inner) => Weak(self.coercion(inner)),
                Prop(proof) => Prop(self.proof(proof)),
                Inst(list) => {
                    let images: Vec<Kinded> =
                        input.arguments[list].iter().map(|&it| self.kinded(it)).collect();
                    Inst(self.build().nodes.arguments.add(images))
                }
                Arr(domain, codomain) => Arr(self.coercion(domain), self.coercion(codomain)),
                Prod(left, right) => Prod(self.coercion(left), self.coercion(right)),
                Sum(left, right) => Sum(self.coercion(left), self.coercion(right)),
                Wit(hypothesis, proof) => Wit(hypothesis, self.proof(proof)),
                Pi(variable, argument, body) => {
                    Pi(variable, self.kinded(argument), self.coercion(body))
                }
            };
            let bindings = self.bindings(step.bindings);
            let (from, to) = (self.translation().ty(step.from), self.translation().ty(step.to));
            self.build().nodes.coercion(node, bindings, from, to)
        })
    }

    fn proof(&mut self, proof: Proof) -> Proof {
        use ProofNode::*;
        if proof.is_predefined() {
            return proof;
        }
        let ProofStep { node, proposition } = self.translation().input.nodes[proof];
        let node = deep(|| {
            self.special_proof(node).unwrap_or_else(|| match node {
                Omitted | Var(_) | Res(_) | Lemma(_) | True | Coind(_) => node,
                Pair(left, right) => Pair(self.proof(left), self.proof(right)),
                Proj(side, both) => Proj(side, self.proof(both)),
                Gen(variable, body) => Gen(variable, self.proof(body)),
                Inst(general, argument) => Inst(self.proof(general), self.kinded(argument)),
                Exi(inhabitant) => Exi(self.kinded(inhabitant)),
                Str(binding, body) => Str(self.binding(binding), self.proof(body)),
                Coer(coercion) => Coer(self.coercion(coercion)),
                Fix(name, body) => Fix(name, self.proof(body)),
            })
        });
        let proposition = self.translation().proposition(proposition);
        self.build().nodes.proof(node, proposition)
    }

    fn kinded(&mut self, Kinded { ty, facts }: Kinded) -> Kinded {
        Kinded { ty: self.translation().ty(ty), facts: self.proof(facts) }
    }

    fn binding(&mut self, Binding { variable, kind, inhabited }: Binding) -> Binding {
        Binding { variable, kind: self.translation().kind(kind), inhabited: self.proof(inhabited) }
    }

    fn bindings(&mut self, list: List<Binding>) -> List<Binding> {
        if list.is_empty() {
            return list;
        }
        if let Some(&image) = self.translation().bindings.get(&list) {
            return image;
        }
        let old = &self.translation().input.nodes.bindings[list];
        let images: Vec<Binding> = old.iter().map(|&binding| self.binding(binding)).collect();
        let image = self.build().nodes.bindings.add(images);
        self.translation().bindings.insert(list, image);
        image
    }
}
