//! A defined pass, between any two calculi.

use super::figures;
use crate::program::Program;
use crate::read::Stated;
use crate::rules::Translation;
use crate::translate::Image;
use kit::calculus::{self, Loading};
use kit::diagnostic::Diagnostic;
use kit::figure::Equations;
use kit::notation::{Style, Types};
use kit::phrases::Phrases;
use kit::source::Typing;

#[derive(Clone, Copy)]
pub struct Pass(&'static Translation);

impl Pass {
    /// The one at a position among those of a definition. Each end comes with whether it only
    /// describes the productions of a calculus that is written in Rust.
    pub fn new(
        owner: &Stated,
        position: usize,
        source: (&Stated, bool),
        target: (&Stated, bool),
        options: &[(String, i64)],
    ) -> Result<Pass, Vec<Diagnostic>> {
        Ok(Pass(Box::leak(Box::new(owner.translation(position, source, target, options)?))))
    }

    pub fn summary(self) -> &'static str {
        self.0.summary
    }

    /// Whether it may change a result.
    pub fn is_final(self) -> bool {
        self.0.is_final
    }

    /// Their names.
    pub fn options(self) -> Vec<&'static str> {
        self.0.options.iter().map(|it| it.0).collect()
    }

    pub fn equations(self) -> Equations {
        figures::equations(self.0)
    }

    /// The image of a program of its source.
    pub fn apply(
        self,
        program: &dyn calculus::Program,
        loading: Loading,
    ) -> Result<Image, Diagnostic> {
        let typing = if program.stage().has_types { program.typing() } else { Typing::Derived };
        match (program as &dyn std::any::Any).downcast_ref::<Program>() {
            Some(own) => Image::new(self.0, own, own.asked),
            None => Image::new(self.0, &self.adopted(program, loading)?, typing),
        }
    }

    /// A program of a calculus in Rust, in the productions that describe it. It has all its
    /// annotations if some equation takes a term with a type in it, and otherwise none.
    fn adopted(
        self,
        program: &dyn calculus::Program,
        loading: Loading,
    ) -> Result<Program, Diagnostic> {
        let (Translation { source, both, images, .. }, mut phrases) = (self.0, Phrases::default());
        let grammar = source.grammar;
        let is_annotation = |sort| grammar.ty.is_some_and(|ty| grammar.includes(ty, sort));
        let is_annotated = both[images[0].1].rules.iter().any(|rule| match rule.inputs[0] {
            crate::rules::Pattern::Node(form, _) => {
                grammar[form].operands.iter().copied().any(is_annotation)
            }
            _ => false,
        });
        let style = Style {
            types: if is_annotated { Types::Full } else { Types::Signatures },
            ..Style::default()
        };
        program
            .visit(0..program.declarations(), style, &mut |syntax| syntax.add_to(&mut phrases))?;
        let loading = Loading {
            typing: Typing::Bare,
            allows_redefinition: true,
            phrases: Some(&phrases),
            ..loading
        };
        Program::load(source, &[], loading).map_err(|mut errors| errors.swap_remove(0))
    }
}
