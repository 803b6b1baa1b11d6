//! The judgments of a derivation as they are printed, with short names for their long phrases.
//!
//! A name stands for some text, in which variables and short forms are already settled. So a figure
//! says the same whatever is folded, and two phrases share a name only if they read the same.

use super::Shown;
use crate::grammar::SortId;
use crate::parse::{Head, Phrase, Tree};
use crate::rules::Definition;
use indexmap::IndexMap;
use kit::diagnostic::Span;
use kit::names::Names;
use kit::notation::subscripted;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

type Parts = SmallVec<[Phrase; 4]>;

pub struct Sheet {
    /// In its tree no phrase is there twice.
    shown: Shown,
    known: FxHashMap<(Head, Parts), Phrase>,
    sizes: Vec<usize>,
    /// The phrases that have a short name, each with that.
    pub folds: IndexMap<Phrase, Phrase>,
}

impl Sheet {
    pub fn new(definition: &'static Definition) -> Sheet {
        let (names, tree, origins) = (Names::default(), Tree::default(), Vec::new());
        let shown =
            Shown { definition, names, tree, root: Phrase(0), origins, is_observable: false };
        Sheet { shown, known: FxHashMap::default(), sizes: Vec::new(), folds: IndexMap::new() }
    }

    pub fn tree(&self) -> &Tree {
        &self.shown.tree
    }

    pub fn size(&self, phrase: Phrase) -> usize {
        self.sizes[phrase.index()]
    }

    /// Takes in a whole phrase.
    pub fn add(&mut self, Shown { names, tree, root, .. }: &Shown) -> Phrase {
        let mut images = Vec::<Phrase>::with_capacity(tree.nodes.len());
        for (node, position) in tree.nodes.iter().zip(0..) {
            let head = match node.head {
                Head::Name(name) => Head::Name(self.shown.names.intern(&names[name])),
                head => head,
            };
            let parts = tree.parts(Phrase(position)).iter().map(|it| images[it.index()]).collect();
            images.push(self.node(head, parts));
        }
        images[root.index()]
    }

    fn node(&mut self, head: Head, parts: Parts) -> Phrase {
        *self.known.entry((head, parts)).or_insert_with_key(|(_, parts)| {
            let size = parts.iter().map(|it| self.sizes[it.index()]).sum::<usize>();
            self.sizes.push(1 + size);
            self.shown.tree.add(head, parts, Span::NOWHERE)
        })
    }

    /// Gives a phrase a name like the metavariable of its sort, unless it has one.
    pub fn fold(&mut self, phrase: Phrase, sort: SortId) {
        if !self.folds.contains_key(&phrase) {
            let Shown { names, definition, .. } = &mut self.shown;
            let mut words = (1..).map(|it| subscripted(definition.grammar.name(sort), it));
            let word = words.find(|it| names.find(it).is_none()).unwrap_or_default();
            let head = Head::Name(names.intern(&word));
            let name = self.node(head, Parts::new());
            self.folds.insert(phrase, name);
        }
    }

    /// A phrase with its folds, but for those in its first levels.
    pub fn folded(&mut self, phrase: Phrase, levels: usize) -> &Shown {
        self.shown.root = self.abridged(phrase, levels);
        &self.shown
    }

    fn abridged(&mut self, phrase: Phrase, levels: usize) -> Phrase {
        match self.folds.get(&phrase) {
            Some(&name) if levels == 0 => name,
            _ if self.folds.is_empty() => phrase,
            _ => {
                let parts = Parts::from_slice(self.tree().parts(phrase)).into_iter();
                let parts =
                    parts.map(|it| kit::deep(|| self.abridged(it, levels.saturating_sub(1))));
                let parts = parts.collect();
                self.node(self.tree()[phrase].head, parts)
            }
        }
    }
}
