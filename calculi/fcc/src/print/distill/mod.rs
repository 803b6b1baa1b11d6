//! Core syntax back to surface syntax.

mod formulas;
mod phrases;
mod proofs;
mod scope;
mod terms;

use super::{Alphabet, Types};
use crate::surface::*;
use crate::syntax::*;
use kit::diagnostic::Span;
use rustc_hash::FxHashMap;
use scope::{Run, Scope};

pub use phrases::{Phrase, Phrases};
pub use scope::Entity;

/// Whether the elaborator will know the type or proposition of what it reads at some place.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Checked,
    Inferred,
}

/// Builds surface trees, one after another. A free variable has one name in all of them.
pub struct Distiller<'a> {
    pub(super) store: &'a mut Store,
    nodes: &'a Derivations,
    tree: Tree,
    scope: Scope,
    /// The binders inside the type being distilled, innermost last.
    bound: Vec<Run>,
    /// How many more nodes may be built. Past that, parts are left as `…`.
    budget: usize,
    /// Whether to leave out the annotations that only guide the elaborator.
    is_literal: bool,
    /// The subterms to mark, wherever they occur.
    pub marks: FxHashMap<Term, Mark>,
    /// The names that [`Phrases`] gives to variables, and to what it folds.
    chosen: FxHashMap<Entity, Naming>,
    folded: FxHashMap<Phrase, Name>,
}

impl<'a> Distiller<'a> {
    pub fn new(store: &'a mut Store, nodes: &'a Derivations, alphabet: Alphabet) -> Self {
        let scope = Scope::new(alphabet);
        Distiller {
            store,
            nodes,
            tree: Tree::default(),
            scope,
            bound: Vec::new(),
            budget: 0,
            is_literal: false,
            marks: FxHashMap::default(),
            chosen: FxHashMap::default(),
            folded: FxHashMap::default(),
        }
    }

    /// Starts a tree of at most `budget` nodes.
    pub fn restart(&mut self, budget: usize) {
        self.tree.clear();
        self.scope.clear();
        self.budget = budget;
    }

    pub fn is_clipped(&self) -> bool {
        self.budget == 0
    }

    /// The tree, once every binder that would capture a variable has a new name.
    pub fn settled(&mut self) -> (&Tree, &Names) {
        self.rename_displaced();
        (&self.tree, &self.store.names)
    }

    /// What a hypothesis is called in the tree, once that is [settled](Distiller::settled).
    pub fn name_of(&mut self, hypothesis: Hypothesis) -> String {
        let identifier = self.mention(Entity::Proof(hypothesis));
        self.store.names[self.tree.identifiers[identifier.index()].form].to_string()
    }

    /// The declaration, unless `types` leaves it out.
    pub fn item(&mut self, statement: Statement, types: Types) -> Option<Item> {
        let shown = types != Types::None;
        Some(match statement {
            _ if statement.is_erasable() && !shown => return None,
            Statement::Abbreviation(abbreviation) => self.abbreviation(abbreviation),
            Statement::Families(_, group) => {
                let members = self.nodes.members[group].iter();
                let clauses: Vec<_> = members.map(|&member| self.family(member)).collect();
                Item::Families(self.tree.type_clauses.add(clauses))
            }
            Statement::Abstract(binding) => {
                let name = self.mention(Entity::Type(binding.variable));
                let names = self.tree.identifier_lists.add([name]);
                let kind = (binding.kind != Kind::STAR).then(|| self.kind(binding.kind));
                let binder = Binder { kind, ..Binder::plain(names, Span::NOWHERE) };
                Item::Abstract(match types {
                    Types::Full => self.inhabitation(binding).onto(binder),
                    _ => binder,
                })
            }
            Statement::Assume(variable, ty) => {
                Item::Assume(self.mention(Entity::Term(variable)), shown.then(|| self.ty(ty)))
            }
            Statement::Lemma(lemma, proof) => Item::Lemma(
                self.mention(Entity::Proof(lemma)),
                self.proposition(self.nodes[proof].proposition),
                (types == Types::Full).then(|| self.proof(proof, Mode::Checked)),
            ),
            Statement::Define(variable, body) => {
                let name = self.mention(Entity::Term(variable));
                let (signature, body) = self.signed(body, types);
                Item::Define(name, signature, body)
            }
            Statement::Term(term) => {
                let (signature, body) = self.signed(term, types);
                Item::Term(body, signature)
            }
        })
    }

    fn abbreviation(&mut self, abbreviation: Abbreviation) -> Item {
        let Definition { parameters, body, .. } = self.store[abbreviation].clone();
        let name = self.mention(Entity::Abbreviation(abbreviation));
        self.scoped(|this| {
            let binders: Vec<Binder> =
                parameters.iter().map(|&(name, kind)| this.enter_binder(name, kind)).collect();
            Item::Abbreviation(name, this.tree.binders.add(binders), this.ty(body))
        })
    }

    fn family(&mut self, Member { family, body }: Member) -> TypeClause {
        let name = self.mention(Entity::Family(family));
        self.scoped(|this| {
            let parameters = this.store[family].parameters.clone().into_iter();
            let binders: Vec<_> = parameters.map(|it| this.enter_binder(it, Kind::STAR)).collect();
            let body = body.map_or(TypeBody::Abstract, |body| TypeBody::Isomorphic(this.ty(body)));
            TypeClause { name, parameters: this.tree.binders.add(binders), body }
        })
    }

    fn signed(&mut self, body: Term, types: Types) -> (Option<Formula>, Expression) {
        let ty = self.nodes[body].ty;
        match types {
            Types::None => (None, self.bare(body)),
            Types::Signatures => (Some(self.ty(ty)), self.bare(body)),
            // The signature's leading variables are in scope in the body, and must not capture.
            Types::Full => self
                .scoped(|this| (Some(this.quantifiers(ty)), this.annotated(body, Mode::Checked))),
        }
    }

    /// Counts one node, and says whether there is room for it.
    fn spend(&mut self) -> bool {
        self.budget = self.budget.saturating_sub(1);
        self.budget > 0
    }

    /// A word that is no variable, such as `…`.
    fn placeholder(&mut self, word: &str) -> Identifier {
        self.tree.identifier(self.store.names.intern(word), Span::NOWHERE)
    }
}
