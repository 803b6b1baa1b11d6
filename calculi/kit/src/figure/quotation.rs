//! Declarations in pieces, for running text.

use crate::notation::Formula;

/// The term and the type of a declaration, each on one line.
#[derive(Clone, Debug)]
pub struct Quotation {
    pub name: String,
    pub term: Option<Formula>,
    pub ty: Option<Formula>,
    /// Whether the name is a term's. That wins over a type or a lemma of the same name.
    pub names_term: bool,
}
