//! What is new in a formula.

use crate::notation::{Formula, Mark, Token};
use similar::{Algorithm, DiffOp, capture_diff_slices};

/// How many tokens are compared one by one. Past that the search would take too long.
const COMPARED: usize = 5_000;

impl Formula {
    pub fn highlighted(&self) -> Formula {
        Formula::from(Token::Open(Mark::Highlight)) + self + Token::Close
    }

    /// With each run of tokens that `old` lacks highlighted.
    pub fn against(&self, old: &Formula) -> Formula {
        let is_blank = |token: &Token| matches!(token, Token::Space | Token::Newline(_));
        let [before, after] = [old, self]
            .map(|it| Vec::from_iter(it.tokens().filter(|it| !is_blank(it)).map(Token::text)));
        let mut is_new = vec![before != after; after.len()];
        if before.len().max(after.len()) <= COMPARED {
            for operation in capture_diff_slices(Algorithm::Myers, &before, &after) {
                if let DiffOp::Equal { .. } = operation {
                    is_new[operation.new_range()].fill(false);
                }
            }
        }
        let (mut marked, mut position, mut is_open) = (Formula::default(), 0, false);
        for token in self.tokens() {
            if is_blank(&token) {
                marked.push(token);
                continue;
            }
            if is_new[position] && !std::mem::replace(&mut is_open, true) {
                marked.push(Token::Open(Mark::Highlight));
            }
            marked.push(token);
            position += 1;
            if is_new.get(position) != Some(&true) && std::mem::take(&mut is_open) {
                marked.push(Token::Close);
            }
        }
        marked
    }
}
