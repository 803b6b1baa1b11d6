//! The eight systems and their programs, as the kit knows them.

use crate::reduce::Steps;
use crate::{Checked, Program, System, figure};
use fcc::elaborate::Reading;
use fcc::syntax::Stage::Fcc;
use fcc::syntax::{self, SharedStore, Store, Stored, Typing};
use kit::calculus::{self, *};
use kit::choices::Choices;
use kit::diagnostic::Diagnostic;
use kit::figure::{Derivation, Detail, Graph, Page, Presentation};
use kit::lexer::InputKind;
use kit::notation::Style;
use kit::source::{Source, Spanned};
use kit::stepping::{Evaluated, Observers, Reduce, Request, Walk, Walked, graph, trace, walk};
use kit::survey::Survey;
use kit::syntax::Visitor;
use std::ops::Range;
use std::sync::Arc;

/// A program that its system's checker accepts.
pub struct Explicit {
    pub checked: Stored<Checked>,
    /// The same, in the form that the printers and the fast evaluator take.
    pub shown: Stored<Box<syntax::Program>>,
}

impl Explicit {
    pub fn new(store: SharedStore, checked: Checked) -> Self {
        let stage = checked.rules.system.stage();
        let shown = Box::new(store.metered(|store| crate::shown(store, &checked)));
        Explicit {
            shown: Stored { stage, store: store.clone(), tree: shown.into() },
            checked: Stored { stage, store, tree: checked.into() },
        }
    }

    /// The same program, in a copy of the store.
    pub fn fork(&self) -> Self {
        let checked = self.checked.fork();
        Explicit { shown: self.shown.within(&checked.store), checked }
    }

    fn steps(&self) -> Option<Steps> {
        let Program { typing, rules, .. } = **self.checked.tree;
        (typing == Typing::Derived && rules.system.is_explicit()).then(|| Steps::new(&self.checked))
    }
}

impl Calculus for System {
    fn stage(&self) -> Stage {
        let (title, summary) = match self {
            System::Stlc => ("STLC", "the simply typed λ-calculus"),
            System::F => ("F", "System F: polymorphism"),
            System::Frec => ("F_rec", "F_rec: System F with recursive types"),
            System::Feta => ("F_η", "F_η: System F with type containment"),
            System::Xmlf => ("MLF", "explicit MLF: lower bounds"),
            System::Fsub => ("F_<:", "F<: with F-bounded subtyping: upper bounds"),
            System::Fiota => ("F_ι", "F_ι^p: explicit coercions with bounded abstraction"),
            System::Cml => ("CML", "Constraint ML: schemes with subtyping constraints"),
        };
        Stage { name: self.name(), extension: self.extension(), title, summary, has_types: true }
    }

    fn load(&self, sources: &[Source], loading: Loading) -> Loaded {
        let (store, rules) =
            (SharedStore::new(Store::new()), self.rules_with(loading.options.get()));
        let loaded =
            store.metered(|it| crate::load(it, sources, Reading::new(Fcc, loading), rules))?;
        Ok(loaded.map(|checked| Arc::new(Explicit::new(store, checked)) as _))
    }

    fn classify(&self, text: &str) -> InputKind {
        Fcc.classify(text)
    }

    fn reserves(&self, word: &str) -> bool {
        Fcc.reserves(word)
    }

    fn imports(&self, source: Source) -> Vec<Spanned<String>> {
        fcc::surface::imports(source)
    }

    fn productions(&self) -> Option<String> {
        Some(fcc::surface::productions::of(Fcc, self.name()))
    }

    fn formatter(&self) -> Option<&dyn Format> {
        Some(&Fcc)
    }

    fn assistant(&self) -> Option<&dyn Assist> {
        Some(self)
    }

    fn presentation(&self) -> Option<Presentation> {
        Some(figure::presentation(self.rules()))
    }

    fn closed_presentation(&self) -> Option<Presentation> {
        Some(figure::closed_presentation(self.rules()))
    }

    fn before_a_type(&self) -> Option<&'static str> {
        Fcc.before_a_type()
    }

    fn generator(&self) -> Option<&dyn Generate> {
        Some(self)
    }
}

impl Check for System {
    type Checked = Explicit;
    type Unchecked = (SharedStore, Program);

    fn check(
        &self,
        (store, program): Self::Unchecked,
        culprit: &str,
    ) -> Result<Explicit, Diagnostic> {
        let rules = program.rules;
        let checked = store.metered(|store| {
            let verdict = crate::check(store, program);
            store.within_limits()?;
            verdict.map_err(|all| all[0].blaming(culprit, store, rules))
        })?;
        Ok(Explicit::new(store, checked))
    }
}

impl Assist for System {
    fn survey(&self, sources: &[Source], loading: Loading, cursor: Option<u32>) -> Survey {
        let rules = self.rules_with(loading.options.get());
        crate::load::survey(sources, Reading::new(Fcc, loading), cursor, rules)
    }
}

impl Generate for System {
    fn generate(
        &self,
        choices: &mut Choices,
        _: Typing,
        size: u32,
    ) -> Result<Arc<dyn calculus::Program>, Diagnostic> {
        let mut store = Store::new();
        let program = crate::generate(&mut store, self.rules(), choices, size);
        Ok(Arc::new(self.check((SharedStore::new(store), program), "the generator")?))
    }
}

impl calculus::Program for Explicit {
    fn stage(&self) -> Stage {
        self.checked.stage
    }

    fn apart(&self) -> Option<Arc<dyn calculus::Program>> {
        let checked = self.checked.fork();
        Some(Arc::new(Explicit { shown: self.shown.within(&checked.store), checked }))
    }

    fn typing(&self) -> Typing {
        self.checked.tree.typing
    }

    fn size(&self) -> usize {
        self.shown.tree.size()
    }

    fn declarations(&self) -> usize {
        self.checked.tree.declarations.len()
    }

    fn declared(&self, position: usize) -> Declared {
        self.shown.declared(position)
    }

    fn visit(&self, range: Range<usize>, style: Style, visitor: Visitor) -> Result<(), Diagnostic> {
        self.shown.visit(range, style, visitor)
    }

    fn reduction(&self) -> Option<&dyn Reduce> {
        Some(self)
    }

    fn derivations(&self) -> Option<&dyn Derive> {
        Some(self)
    }
}

impl Reduce for Explicit {
    /// ι-steps leave the erased term as it is, so only a trace has to take them.
    fn evaluate(&self, position: usize, request: &Request, observers: Observers) -> Evaluated {
        match observers.tracer.as_ref().and_then(|_| self.steps()) {
            Some(steps) => trace(steps, position, request, observers),
            None => self.shown.evaluate(position, request, observers),
        }
    }

    fn reductions(&self, position: usize, page: Page, limit: usize) -> Result<Graph, Diagnostic> {
        match self.steps() {
            Some(steps) => graph(steps, position, page, limit),
            None => self.shown.reductions(position, page, limit),
        }
    }

    fn walk(&self, position: usize, path: Walk) -> Walked {
        match self.steps() {
            Some(steps) => walk(steps, position, path),
            None => self.shown.walk(position, path),
        }
    }
}

impl Derive for Explicit {
    fn derivation(&self, position: usize, detail: Detail) -> Result<Derivation, Diagnostic> {
        let Stored { store, tree, .. } = &self.checked;
        store.with(|store| figure::derivation(store, tree, position, detail))
    }
}
