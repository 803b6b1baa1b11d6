//! Programs with names in any script.

use fcc::surface::{Grammar, Source, parse};
use fcc::syntax::{Names, Stage};
use kit::names::continues_name;

/// An untyped program with each character alone, in a word and in a subscript, where it parses.
pub fn program_naming(characters: impl Iterator<Item = char>) -> String {
    let names = characters.filter(|&it| continues_name(it)).map(|it| {
        let names = [format!("{it}"), format!("q{it}"), format!("q_{it}'"), format!("{it}'_1'")];
        let binders = names.into_iter().map(|name| format!("λ{name}. "));
        binders.filter(|binder| parses(&format!("{binder}0"))).collect::<String>()
    });
    names.enumerate().map(|(number, binders)| format!("def f{number} = {binders}0\n")).collect()
}

fn parses(term: &str) -> bool {
    let grammar = Grammar::of(Stage::Untyped);
    parse(Source::alone(term), grammar, &mut Names::default()).errors.is_empty()
}
