//! One module for each translation.
//!
//! Each maps a term together with its derivation. A bare term is a derivation with unknown types,
//! so the same code serves both.

mod encode_witnesses;
mod erase;
mod hide_drop;
mod hide_extrude;
mod hide_normalize;
mod split_kinds;
mod traversal;
mod unflatten;

pub use encode_witnesses::encode_witnesses;
pub use erase::erase;
pub use hide_drop::hide_drop;
pub use hide_extrude::hide_extrude;
pub use hide_normalize::hide_normalize;
pub use split_kinds::split_kinds;
pub use traversal::{Translate, Translation};
pub use unflatten::unflatten;

use fcc::kernel::Checked;
use fcc::syntax::*;
use kit::diagnostic::Diagnostic;
use rustc_hash::FxHashMap;

/// A pass's output, which the kernel has yet to see.
pub type Translated = Result<Program, Diagnostic>;
