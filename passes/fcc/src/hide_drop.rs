//! `fth` → `ft`, the blunt way: `⟦hide φ in a⟧ = ⟦a⟧`.
//!
//! It keeps types, but the code that was hidden is blocked again.

use crate::prelude::*;

pub fn pass() -> FccPass {
    between("hide-drop", Stage::Fth, Stage::Ft, hide_drop)
        .summary("delete each hide, which blocks the code under it")
        .defined_by(equations)
        .routed_when(Hiding::Drop)
        .claims(&typing::LAW, typing::of_total)
        .claims(&results::LAW, results::test)
}

fn equations(_: &Options) -> Equations {
    Equations { cases: cases(&[("⟦hide φ in a⟧", "⟦a⟧")]), notes: vec![STRUCTURAL] }
}

pub fn hide_drop(store: &mut Store, input: &Checked) -> Translated {
    HideDrop(Translation::new(store, input)).run(Stage::Ft)
}

struct HideDrop<'a>(Translation<'a>);

impl<'a> Translate<'a> for HideDrop<'a> {
    fn translation(&mut self) -> &mut Translation<'a> {
        &mut self.0
    }

    fn special_term(&mut self, term: Term, node: TermNode) -> Option<Term> {
        let TermNode::Hide(_, body) = node else { return None };
        let image = self.term(body);
        Some(self.0.in_place_of(term, image))
    }
}
