//! The pieces of a derivation's judgments.
//!
//! A variable is bound in one judgment and free in the next, and must have one name in both. So
//! names are chosen beforehand, such that no two in scope are the same. A long piece may be
//! *folded*: it is then printed as a short name, which a legend explains.

use super::*;
use crate::print::{Style, TreeLayout};
use kit::diagnostic::Diagnostic;
use kit::figure::{Derivation, Page};
use kit::layout::Layout;
use kit::limits;
use kit::notation::{Formula, Role, subscripted};
use rustc_hash::FxHashSet;

/// A term, a type, a kind or a proposition; or what is written after `by`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Phrase {
    Term(Term),
    Part(Part),
    Coercion(Coercion),
    Proof(Proof),
}

pub struct Phrases<'a> {
    distiller: Distiller<'a>,
    page: Page,
    /// The names in scope, as a stack and as a set.
    scope: Vec<(Namespace, Name)>,
    in_scope: FxHashSet<(Namespace, Name)>,
    /// The last number that was put after each stem.
    numbers: FxHashMap<String, usize>,
    folds: Vec<Phrase>,
    /// The program's own. Those made here are forgotten, so that each figure counts from 1.
    names: Names,
}

impl Drop for Phrases<'_> {
    fn drop(&mut self) {
        std::mem::swap(&mut self.distiller.store.names, &mut self.names);
    }
}

impl<'a> Phrases<'a> {
    /// More nodes than fit on any line.
    const NODES_IN_A_LINE: usize = 400;

    pub fn new(store: &'a mut Store, nodes: &'a Derivations, page: Page) -> Self {
        Phrases {
            names: store.names.clone(),
            distiller: Distiller::new(store, nodes, page.medium.alphabet()),
            page,
            scope: Vec::new(),
            in_scope: FxHashSet::default(),
            numbers: FxHashMap::default(),
            folds: Vec::new(),
        }
    }

    /// From now on a term has its coercions, as in a trace of an explicit system.
    pub fn show_coercions(&mut self) {
        self.distiller.is_literal = true;
    }

    pub fn store(&mut self) -> &mut Store {
        self.distiller.store
    }

    /// Brings an entity into scope. If its name is taken, it gets one that nothing else has.
    pub fn bind(&mut self, entity: Entity) {
        let (namespace, naming) = self.distiller.naming(entity);
        let mut words = self.distiller.components(namespace, naming.name);
        for word in &mut words {
            if self.in_scope.contains(&(namespace, *word)) {
                let stem = self.store().names[*word].trim_end_matches(char::is_numeric).to_string();
                *word = self.unused(&stem, |number| format!("{stem}{number}"));
            }
            self.in_scope.insert((namespace, *word));
            self.scope.push((namespace, *word));
        }
        let name = self.store().names.tuple(&words);
        self.distiller.chosen.insert(entity, Naming::source(name));
    }

    /// How much is in scope, for [`Phrases::release`].
    pub fn depth(&self) -> usize {
        self.scope.len()
    }

    pub fn release(&mut self, depth: usize) {
        for name in self.scope.drain(depth..) {
            self.in_scope.remove(&name);
        }
    }

    /// A variable that is known by its components is the tuple of them.
    pub fn name(&mut self, entity: Entity) -> Formula {
        let (namespace, naming) = self.distiller.naming(entity);
        let words = self.distiller.components(namespace, naming.name);
        let words: Vec<_> = words.iter().map(|&word| self.word(word, namespace)).collect();
        let nested = words
            .into_iter()
            .rev()
            .reduce(|rest, first| Formula::from("(") + first + ", " + rest + ")");
        nested.unwrap_or_default()
    }

    /// Folds the widest of some phrases until together they fit.
    pub fn fit(&mut self, phrases: &[Phrase], room: usize) {
        let too_short_to_fold = self.page.measure(&"M₁₀ M₁₀".into());
        loop {
            let widths: Vec<usize> =
                phrases.iter().map(|&phrase| self.width(phrase, room)).collect();
            let Some((&width, &widest)) =
                widths.iter().zip(phrases).max_by_key(|(width, _)| **width)
            else {
                return;
            };
            let is_folded = self.distiller.folded.contains_key(&widest);
            if widths.iter().sum::<usize>() <= room || width <= too_short_to_fold || is_folded {
                return;
            }
            if let Some(name) = self.name_of_equal(widest) {
                self.distiller.folded.insert(widest, name);
                continue;
            }
            let stem = match widest {
                Phrase::Term(_) => "M",
                Phrase::Coercion(_) | Phrase::Proof(_) => "G",
                Phrase::Part(Part::Type(_)) => "τ",
                Phrase::Part(Part::Kind(_)) => "κ",
                Phrase::Part(Part::Proposition(_)) => "P",
            };
            let name = self.unused(stem, |number| subscripted(stem, number));
            self.distiller.folded.insert(widest, name);
            self.folds.push(widest);
        }
    }

    pub fn line(&mut self, phrase: Phrase) -> Result<Formula, Diagnostic> {
        self.print(phrase, limits::FIGURE_PHRASE, usize::MAX / 4).ok_or_else(too_large)
    }

    /// Each folded phrase's name, and the phrase in lines that fit beside it.
    pub fn legend(&mut self) -> Result<Vec<(Formula, Formula)>, Diagnostic> {
        let width = self.page.beside(["M₁₀₀ ="]).width;
        let (mut legend, mut bytes) = (Vec::new(), 0);
        let mut folds = self.folds.clone();
        folds.sort_by_key(|fold| match fold {
            Phrase::Term(_) => 0,
            Phrase::Coercion(_) | Phrase::Proof(_) => 4,
            Phrase::Part(Part::Type(_)) => 1,
            Phrase::Part(Part::Kind(_)) => 2,
            Phrase::Part(Part::Proposition(_)) => 3,
        });
        for phrase in folds {
            let label = self.line(phrase)?;
            let name = self.distiller.folded.remove(&phrase);
            let meaning = self.print(phrase, limits::FIGURE_PHRASE, width).ok_or_else(too_large)?;
            self.distiller.folded.extend(name.map(|name| (phrase, name)));
            bytes += meaning.len();
            if bytes > limits::FIGURE_BYTES {
                return Err(Derivation::too_large());
            }
            legend.push((label, meaning));
        }
        Ok(legend)
    }

    /// Types that differ only in their bound names get one entry in the legend, if they are near.
    fn name_of_equal(&mut self, phrase: Phrase) -> Option<Name> {
        const NEAR: usize = 64;
        let store = &mut *self.distiller.store;
        let equal = self.folds.iter().rev().take(NEAR).find(|&&fold| match (fold, phrase) {
            (Phrase::Part(old), Phrase::Part(new)) => {
                store.same_former(old, new) && store.equal(old, new)
            }
            _ => false,
        });
        self.distiller.folded.get(equal?).copied()
    }

    fn width(&mut self, phrase: Phrase, room: usize) -> usize {
        let line = self.print(phrase, Self::NODES_IN_A_LINE, usize::MAX / 4);
        line.map_or(room.saturating_add(self.page.width + 1000), |line| self.page.measure(&line))
    }

    fn print(&mut self, phrase: Phrase, budget: usize, width: usize) -> Option<Formula> {
        if let Some(&name) = self.distiller.folded.get(&phrase) {
            let is_term = !matches!(phrase, Phrase::Part(_));
            return Some(
                self.word(name, if is_term { Namespace::Terms } else { Namespace::Types }),
            );
        }
        let (style, distiller) =
            (Style { width, ..self.page.style(Types::None) }, &mut self.distiller);
        distiller.restart(budget);
        distiller.scope.forget_free();
        let text = match phrase {
            Phrase::Term(term) => {
                let form = if distiller.is_literal { Distiller::literal } else { Distiller::bare };
                let expression = form(distiller, term);
                let (tree, names) = distiller.settled();
                TreeLayout::printed(tree, names, style, |layout| layout.expression(expression))
            }
            Phrase::Coercion(coercion) => {
                let written = distiller.binding(coercion, |it| it.coercion(coercion));
                let (tree, names) = distiller.settled();
                TreeLayout::printed(tree, names, style, |layout| layout.justification(written))
            }
            Phrase::Proof(proof) => {
                let written = distiller.proof(proof, Mode::Checked);
                let (tree, names) = distiller.settled();
                TreeLayout::printed(tree, names, style, |layout| layout.justification(written))
            }
            Phrase::Part(Part::Kind(kind)) => {
                let kind = distiller.kind(kind);
                let (tree, names) = distiller.settled();
                TreeLayout::printed(tree, names, style, |layout| layout.kind(kind))
            }
            Phrase::Part(Part::Type(ty)) => {
                let formula = distiller.ty(ty);
                let (tree, names) = distiller.settled();
                TreeLayout::printed(tree, names, style, |layout| layout.ty(formula))
            }
            Phrase::Part(Part::Proposition(proposition)) => {
                let formula = distiller.proposition(proposition);
                let (tree, names) = distiller.settled();
                TreeLayout::printed(tree, names, style, |layout| layout.proposition(formula))
            }
        };
        (!distiller.is_clipped()).then_some(text)
    }

    fn word(&self, name: Name, namespace: Namespace) -> Formula {
        let style = Style { width: usize::MAX / 4, ..self.page.style(Types::None) };
        let word = &self.distiller.store.names[name];
        Layout::formula(word, style, |layout, word| layout.word(word, Role::Name(namespace)))
    }

    /// A numbered name that the program has in no spelling.
    fn unused(&mut self, stem: &str, spell: impl Fn(usize) -> String) -> Name {
        let number = self.numbers.entry(stem.to_string()).or_default();
        let names = &mut self.distiller.store.names;
        loop {
            *number += 1;
            let spellings = [format!("{stem}{number}"), subscripted(stem, *number)];
            if spellings.iter().all(|word| names.find(word).is_none()) {
                return names.intern(&spell(*number));
            }
        }
    }
}

impl Distiller<'_> {
    /// The name that stands for a phrase here. Under a binder of a type none does, since the binder
    /// would seem to capture its variables.
    pub(super) fn fold(&mut self, phrase: Phrase) -> Option<Identifier> {
        let name = *self.folded.get(&phrase).filter(|_| self.bound.is_empty())?;
        Some(self.tree.identifier(name, Span::NOWHERE))
    }
}

fn too_large() -> Diagnostic {
    Diagnostic::limit("a type of this derivation is too large to draw")
        .note(format!("the limit is {} nodes, with types counted as trees", limits::FIGURE_PHRASE))
}
