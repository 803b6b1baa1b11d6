//! Subterms that the author leaves out.

use super::{Doc, Layout};
use crate::notation::Sign;

impl<'a> Layout<'a> {
    /// Whether some subterms may be left out.
    pub fn elides(&self) -> bool {
        self.view.edits.is_some_and(|it| it.depth.is_some() || !it.elisions.is_empty())
    }

    /// A term, or `…` if it is too deep or was named. A leaf is no longer than that, at any depth.
    #[inline]
    pub fn subterm(
        &self,
        is_leaf: bool,
        needs_parentheses: bool,
        body: impl FnOnce() -> Doc<'a>,
    ) -> Doc<'a> {
        let Some(edits) = self.view.edits else {
            return self.parenthesized_if(needs_parentheses, body);
        };
        let (depth, ellipsis) = (self.depth.get(), || self.symbol(Sign::new("…", "...")));
        if !is_leaf && edits.depth.is_some_and(|limit| depth >= limit) {
            return ellipsis();
        }
        // No token is this much wider than it is long, so a large term is never spelled out.
        let longest = edits.elisions.iter().map(String::len).max().unwrap_or(0);
        let (widest, mut is_named) = (4 * longest * self.medium.indentation(), false);
        self.depth.set(depth + 1);
        let doc = self.parenthesized_if(needs_parentheses, || {
            let doc = body();
            if doc.width <= widest {
                let text = doc.text();
                is_named = edits.elides(|elision| words(elision) == words(&text));
            }
            doc
        });
        self.depth.set(depth);
        if is_named { ellipsis() } else { doc }
    }
}

/// A text on one line, and without the marks of a trace.
fn words(text: &str) -> String {
    let bare =
        ["⟦", "⟧", "[[", "]]"].iter().fold(text.to_string(), |it, mark| it.replace(mark, ""));
    bare.split_whitespace().collect::<Vec<_>>().join(" ")
}
