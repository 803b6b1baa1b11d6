//! What the kit's formatter needs to know of this syntax.

use crate::print::TreeLayout;
use crate::surface::node_table::NodeTable;
use crate::surface::{self, Grammar, Item, ProofWord, Source, Symbol, Symbol::*, Tree};
use crate::surface::{TypeBody, TypeClause};
use crate::syntax::{Constant, Name, Names};
use kit::diagnostic::Diagnostic;
use kit::layout::{Doc, Layout};
use kit::lexer::Vocabulary;
use kit::notation::Style;
use kit::parser::Parsed;
use kit::reformat::{Language, Word};

/// The text of `source` in `style`, with its comments, its sugar and its meaning as they were.
pub fn reformat(source: Source, grammar: Grammar, style: Style) -> Result<String, Vec<Diagnostic>> {
    kit::reformat::reformat(&grammar, source, style)
}

impl Language for Grammar<'_> {
    type Symbol = Symbol;
    type Tree = Tree;
    type Item = Item;

    fn vocabulary(&self) -> &Vocabulary<Symbol> {
        Symbol::vocabulary()
    }

    fn parse(&self, source: Source, names: &mut Names) -> Parsed<Item, Tree> {
        let surface::Parsed { tree, items, comments, errors, .. } =
            surface::parse(source, *self, names);
        Parsed { tree, items, comments, errors }
    }

    fn lay_out<'d>(
        &self,
        layout: &'d Layout<'d>,
        names: &'d Names,
        tree: &'d Tree,
        item: &Item,
    ) -> Doc<'d> {
        TreeLayout { layout, tree, names }.item(*item)
    }

    fn is_same(&self, names: &Names, old: (&Tree, &Item), new: (&Tree, &Item)) -> bool {
        NodeTable::of(old.0, names, *old.1) == NodeTable::of(new.0, names, *new.1)
    }

    /// The search may use a lemma, or the kind of an abstract type, that nothing mentions.
    fn declares(&self, tree: &Tree, item: &Item) -> Option<Vec<Name>> {
        let family = |clause: &TypeClause| {
            let constructors = match clause.body {
                TypeBody::Constructors(list) => &tree.alternatives[list],
                _ => &[][..],
            };
            constructors.iter().map(|it| it.name).chain([clause.name])
        };
        let declared: Vec<_> = match *item {
            Item::Abbreviation(name, ..) | Item::Assume(name, _) | Item::Define(name, ..) => {
                vec![name]
            }
            Item::Clauses(it) => tree.clauses[it.list].iter().map(|clause| clause.name).collect(),
            Item::Families(group) => tree.type_clauses[group].iter().flat_map(family).collect(),
            Item::Import(_) | Item::Term(..) => Vec::new(),
            Item::Abstract(_) | Item::Lemma(..) | Item::Broken(..) => return None,
        };
        Some(declared.into_iter().map(|name| tree[name].form).collect())
    }

    fn may_vanish(&self, written: Word<Symbol>) -> bool {
        written == Word::Name(ProofWord::Use.text())
            || matches!(
                written,
                Word::Symbol(OpenParenthesis | CloseParenthesis | OpenAngle | CloseAngle | Bar)
            )
    }

    /// The `∅,` that may start a Σ.
    fn is_never_printed(&self, previous: Option<Word<Symbol>>, written: Word<Symbol>) -> bool {
        written == Word::Symbol(Empty)
            || (previous, written) == (Some(Word::Symbol(Empty)), Word::Symbol(Comma))
    }

    fn becomes(&self, written: Word<Symbol>, printed: Word<Symbol>) -> bool {
        match (written, printed) {
            (Word::Symbol(written), Word::Symbol(printed)) => matches!(
                (written, printed),
                (OpenAngle, OpenParenthesis | OpenBrace)
                    | (OpenBrace, OpenAngle)
                    | (CloseAngle, CloseParenthesis)
                    | (Semicolon, In)
                    | (MapsTo, Arrow)
            ),
            (Word::Number, Word::Name(name)) => Constant::named(name) == Some(Constant::Unit),
            (Word::Symbol(Import), Word::Name(name)) => name == Import.ascii(),
            _ => false,
        }
    }

    fn is_operand(&self, symbol: Symbol) -> bool {
        matches!(symbol, True | False | Witness | Force | Top | Bottom | Truth | Star)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::Stage;
    use kit::reformat::confirm;

    fn verdict(before: &str, after: &str) -> Result<(), String> {
        let (mut names, grammar) = (Names::default(), Grammar::of(Stage::Fth));
        let [before, after] = [before, after].map(Source::alone);
        let parsed = grammar.parse(before, &mut names);
        confirm(&grammar, (before, &parsed), after, &mut names).map_err(|it| it.message)
    }

    #[test]
    fn a_result_that_says_something_else_is_refused() {
        let source = "def f : a -> a = g (h x) -- note\ndef k = 1";
        assert_eq!(verdict(source, "def f : a → a =\n  (g) (h x) -- note \ndef k = 1\n"), Ok(()));
        for (from, to, complaint) in [
            ("(h x)", "h x", "change this declaration"),
            (": a -> a", "", "change this declaration"),
            ("(h x)", "(h x", "does not parse"),
            ("-- note", "", "lose or change"),
            ("note", "mote", "lose or change"),
            ("def k = 1", "", "lose or change"),
        ] {
            let message = verdict(source, &source.replace(from, to)).unwrap_err();
            assert!(message.contains(complaint), "{from}: {message}");
        }
    }
}
