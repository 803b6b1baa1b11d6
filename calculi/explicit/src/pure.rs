//! The pure λ-calculus: the terms of `untyped` that have only variables, λs and applications.

use fcc::elaborate::{self, Reading};
use fcc::kernel::Checked;
use fcc::syntax::Stage::Untyped;
use fcc::syntax::{Program, SharedStore, Store, Stored, TermNode};
use kit::calculus::{Assist, Calculus, Check, Format, Loaded, Loading, Stage};
use kit::diagnostic::{Diagnostic, Span, Warned};
use kit::figure::Presentation;
use kit::lexer::InputKind;
use kit::source::{Source, Spanned};
use std::sync::Arc;

#[derive(Clone, Copy)]
pub struct Pure;

impl Calculus for Pure {
    fn stage(&self) -> Stage {
        let summary = "the pure λ-calculus: functions and nothing else";
        Stage { name: "pure", extension: "pure", title: "λ_pure", summary, has_types: false }
    }

    fn load(&self, sources: &[Source], loading: Loading) -> Loaded {
        let (store, reading) = (SharedStore::new(Store::new()), Reading::new(Untyped, loading));
        let checked = store.metered(|store| elaborate::load(store, sources, reading))?;
        has_no_data(&checked)?;
        Ok(Warned::from(
            Arc::new(Stored { stage: self.stage(), store, tree: checked.into() }) as Arc<_>
        ))
    }

    fn classify(&self, text: &str) -> InputKind {
        Untyped.classify(text)
    }

    fn reserves(&self, word: &str) -> bool {
        Untyped.reserves(word)
    }

    fn imports(&self, source: Source) -> Vec<Spanned<String>> {
        fcc::surface::imports(source)
    }

    fn formatter(&self) -> Option<&dyn Format> {
        Some(&Untyped)
    }

    fn assistant(&self) -> Option<&dyn Assist> {
        Some(&Untyped)
    }

    fn presentation(&self) -> Option<Presentation> {
        Some(crate::figure::pure())
    }

    fn closed_presentation(&self) -> Option<Presentation> {
        Some(crate::figure::closed_pure())
    }
}

impl Check for Pure {
    type Checked = Stored<Checked>;
    type Unchecked = (SharedStore, Program);

    fn check(&self, program: Self::Unchecked, culprit: &str) -> Result<Self::Checked, Diagnostic> {
        let (checked, stage) = (Untyped.check(program, culprit)?, self.stage());
        has_no_data(&checked.tree).map_err(|error| error.blaming(culprit, stage.name))?;
        Ok(Stored { stage, ..checked })
    }
}

fn has_no_data(program: &Program) -> Result<(), Diagnostic> {
    let mut pending: Vec<_> = program.bodies().rev().collect();
    while let Some(term) = pending.pop() {
        use TermNode::*;
        let step = program.nodes[term];
        let data = match step.node {
            Variable(_) | Lambda(..) | Apply(..) | Let(..) => {
                pending.extend(step.node.children().into_iter().rev());
                continue;
            }
            Integer(_) | Operate(..) => return Err(no_integers(step.span)),
            Pair(..) | Project(..) => "pairs",
            Boolean(_) | If(..) => "booleans",
            Unit => "unit",
            _ => "sums",
        };
        return Err(Diagnostic::error(format!("pure has no {data}"))
            .label(step.span, "it has only variables, `λ` and application")
            .note("`--from=untyped --emit=pure` encodes data as functions"));
    }
    Ok(())
}

pub fn no_integers(span: Span) -> Diagnostic {
    Diagnostic::error("pure has no Int")
        .label(span, "integers and their operations have no encoding")
        .note("write numbers as Church numerals, such as `λs z. s (s z)` for 2")
}
