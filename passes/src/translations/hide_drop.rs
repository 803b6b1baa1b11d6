//! `fth` → `ft`, the blunt way: `⟦hide φ in a⟧ = ⟦a⟧`.
//!
//! It keeps types, but the code that was hidden is blocked again.

use super::*;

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
