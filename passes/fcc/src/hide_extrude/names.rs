//! What to call the code that is moved out of a δ.

use crate::prelude::*;

/// `x'`, if the code is the variable `x`, perhaps under coercions and other hides.
pub fn stands_for(build: &Builder, mut code: Term) -> Option<String> {
    loop {
        match build.nodes[code].node {
            TermNode::Coerce(inner, _) | TermNode::Hide(_, inner) => code = inner,
            TermNode::Variable(variable) => {
                // Under many δs the primes would pile up, and numbers tell such names apart.
                let name = &build.store.names[build.store[variable].name];
                return Some(if name.ends_with("''") { name.into() } else { format!("{name}'") });
            }
            _ => return None,
        }
    }
}
