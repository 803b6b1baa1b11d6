//! Random programs, well-typed or bare, for the laws and the tests.
//!
//! A program is a function of a list of [`Choices`]. Any list gives a valid program, and a shorter
//! or smaller list gives a simpler one, so a counterexample is shrunk by shrinking its list.

mod bare;
mod coercions;
mod datatypes;
mod generalization;
mod kinds;
mod proofs;
mod terms;
mod types;

pub use datatypes::with_datatypes;

use crate::syntax::*;
use kit::choices::Choices;
use kit::diagnostic::Span;

/// A random derivation: some declarations and then a `main`, or one term with no name. It is built
/// rule by rule, without the elaborator. A stage with no types gets a bare program.
pub fn well_typed(store: &mut Store, stage: Stage, choices: &mut Choices, size: u32) -> Program {
    if !stage.has(Feature::Types) {
        return bare(store, stage, choices, size);
    }
    let mut generator = Generator::new(store, stage, choices, size);
    let mut statements = Vec::new();
    for _ in 0..generator.below(4) {
        statements.push(generator.declaration(size / 2));
        if let Some(&Entry::Abbreviation(abbreviation, skeleton)) = generator.context.last() {
            let ty = generator.use_of(abbreviation, skeleton);
            statements.push(generator.assumption(ty));
        }
    }
    generator.detail = size;
    let ty = generator.first_order_type(2);
    let body = generator.chance(2).then(|| generator.term_of(ty, size)).flatten();
    let body = body.unwrap_or_else(|| generator.term(size));
    let naming = generator.naming("main");
    statements.push(match statements.is_empty() && generator.chance(2) {
        true => Statement::Term(body),
        false => Statement::Define(generator.build.store.variable(naming), body),
    });
    generator.program(Typing::Derived, statements)
}

/// A random bare term, which may be ill-typed and may have free variables.
pub fn bare(store: &mut Store, stage: Stage, choices: &mut Choices, size: u32) -> Program {
    let mut generator = Generator::new(store, stage, choices, size);
    let term = generator.open_term(size);
    generator.program(Typing::Bare, vec![Statement::Term(term)])
}

struct Generator<'a> {
    build: Builder<'a>,
    stage: Stage,
    choices: &'a mut Choices,
    /// Γ.
    context: Vec<Entry>,
    /// How many more terms may be tried, since a search for a term of some type can fail.
    fuel: u32,
    /// How many more proofs and coercions of this declaration may have parts.
    detail: u32,
    /// How many μs are being folded, since one may have no finite value.
    folds: u32,
    declared: u32,
}

#[derive(Clone)]
enum Entry {
    Term(Variable, Type),
    Type(TypeVariable),
    /// With the skeleton of its body.
    Abbreviation(Abbreviation, Kind),
    Hypothesis(Hypothesis),
    Hide(Hypothesis),
    Fact(Fact),
}

/// Something known, with the hypotheses that it rests on.
#[derive(Clone)]
struct Fact {
    proof: Proof,
    rests_on: Vec<Hypothesis>,
}

impl<'a> Generator<'a> {
    fn new(store: &'a mut Store, stage: Stage, choices: &'a mut Choices, size: u32) -> Self {
        Generator {
            build: Builder::new(store),
            stage,
            choices,
            context: Vec::new(),
            fuel: 20 * size,
            detail: 0,
            folds: 0,
            declared: 0,
        }
    }

    fn program(self, typing: Typing, statements: Vec<Statement>) -> Program {
        let declarations =
            statements.into_iter().map(|statement| Declaration { statement, span: Span::NOWHERE });
        Program {
            stage: self.stage,
            typing,
            declarations: declarations.collect(),
            nodes: self.build.nodes,
        }
    }

    fn declaration(&mut self, size: u32) -> Statement {
        self.declared += 1;
        self.detail = 2 * size;
        let name = |this: &mut Self, stem| this.naming(&format!("{stem}{}", this.declared));
        match self.below(10) {
            0..=3 => {
                let (naming, body) = (name(self, "f"), self.term(size));
                let variable = self.build.store.variable(naming);
                self.context.push(Entry::Term(variable, self.build.type_of(body)));
                Statement::Define(variable, body)
            }
            4 => {
                let ty = self.ty(3);
                self.assumption(ty)
            }
            5 | 6 => {
                let name = name(self, "T").name;
                let (abbreviation, skeleton) = self.abbreviation(name);
                self.context.push(Entry::Abbreviation(abbreviation, skeleton));
                Statement::Abbreviation(abbreviation)
            }
            7 | 8 => {
                let (naming, proof) = (name(self, "l"), self.truth(4));
                let lemma = self.build.store.hypothesis(naming);
                self.learn(
                    ProofNode::Lemma(lemma),
                    self.build.nodes[proof].proposition,
                    Vec::new(),
                );
                Statement::Lemma(lemma, proof)
            }
            _ => {
                let (naming, (kind, inhabited)) = (name(self, "A"), self.inhabitation(4));
                let variable = self.build.store.type_variable(naming, kind);
                Statement::Abstract(self.enter_binding(Binding { variable, kind, inhabited }))
            }
        }
    }

    fn assumption(&mut self, ty: Type) -> Statement {
        let naming = self.naming(&format!("c{}", self.declared));
        let variable = self.build.store.variable(naming);
        self.context.push(Entry::Term(variable, ty));
        Statement::Assume(variable, ty)
    }

    fn below(&mut self, bound: usize) -> usize {
        self.choices.below(bound)
    }

    /// The depth that a proof or a coercion may have: none, once the declaration has enough.
    fn afford(&mut self, depth: u32) -> u32 {
        if depth == 0 || self.detail == 0 {
            return 0;
        }
        self.detail -= 1;
        depth
    }

    /// True one time in `odds`. The simplest choice is false.
    fn chance(&mut self, odds: usize) -> bool {
        self.below(odds) == odds - 1
    }

    /// The last items are the likeliest, and the simplest.
    fn pick<T: Clone>(&mut self, items: &[T]) -> Option<T> {
        let reach = if self.chance(2) { items.len() } else { items.len().min(3) };
        items.iter().nth_back(self.below(reach)).cloned()
    }

    fn side(&mut self) -> Side {
        Side::BOTH[self.below(2)]
    }

    fn arrow(&mut self) -> Arrow {
        if self.stage.has(Feature::Flat) && self.chance(2) { Arrow::Flat } else { Arrow::Plain }
    }

    fn naming(&mut self, word: &str) -> Naming {
        Naming::source(self.build.store.names.intern(word))
    }

    /// There are few names, so that binders often shadow one another and what passes make.
    fn naming_among(&mut self, words: &[&str]) -> Naming {
        let word = words[self.below(words.len())];
        self.naming(word)
    }

    fn scoped<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        let length = self.context.len();
        let result = body(self);
        self.context.truncate(length);
        result
    }

    fn bind_variable(&mut self, ty: Type) -> Variable {
        let naming = self.naming_among(&["x", "y", "z", "h", "k", "w", "x1", "α", "alpha", "f1"]);
        let variable = self.build.store.variable(naming);
        self.context.push(Entry::Term(variable, ty));
        variable
    }

    fn hypothesis(&mut self) -> Hypothesis {
        let naming = self.naming_among(&["φ", "ψ", "χ", "top", "phi", "l1"]);
        self.build.store.hypothesis(naming)
    }

    fn bind_hypothesis(&mut self, proposition: Proposition) -> Hypothesis {
        let hypothesis = self.hypothesis();
        self.context.push(Entry::Hypothesis(hypothesis));
        self.learn(ProofNode::Var(hypothesis), proposition, vec![hypothesis]);
        hypothesis
    }

    /// Adds a fact to the context, and each of its conjuncts.
    fn learn(&mut self, node: ProofNode, proposition: Proposition, rests_on: Vec<Hypothesis>) {
        let proof = self.build.nodes.proof(node, proposition);
        self.context.push(Entry::Fact(Fact { proof, rests_on: rests_on.clone() }));
        if let PropositionNode::And(left, right) = self.build.store[proposition] {
            for side in Side::BOTH {
                self.learn(ProofNode::Proj(side, proof), side.pick(left, right), rests_on.clone());
            }
        }
    }

    fn is_hidden(&self, hypothesis: Hypothesis) -> bool {
        self.context.iter().any(|entry| matches!(entry, Entry::Hide(it) if *it == hypothesis))
    }

    fn variables(&self) -> Vec<(Variable, Type)> {
        let terms = self.context.iter().filter_map(|entry| match *entry {
            Entry::Term(variable, ty) => Some((variable, ty)),
            _ => None,
        });
        terms.collect()
    }

    /// The facts that can be used here.
    fn facts(&self) -> Vec<Fact> {
        let facts = self.context.iter().filter_map(|entry| match entry {
            Entry::Fact(fact) if !fact.rests_on.iter().any(|&it| self.is_hidden(it)) => {
                Some(fact.clone())
            }
            _ => None,
        });
        facts.collect()
    }

    /// Hides a hypothesis, if the stage can and there is one to hide.
    fn hide_some(&mut self) -> Option<Hypothesis> {
        let visible = self.context.iter().filter_map(|entry| match *entry {
            Entry::Hypothesis(it) if self.stage.has(Feature::Hiding) && !self.is_hidden(it) => {
                Some(it)
            }
            _ => None,
        });
        let hypothesis = self.pick(&visible.collect::<Vec<_>>())?;
        self.context.push(Entry::Hide(hypothesis));
        Some(hypothesis)
    }
}
