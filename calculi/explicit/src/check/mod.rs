//! The checker of explicit terms: the base system of §4.1, and the features that a system adds.
//!
//! It computes each type from the annotations, never searches, and shares no rule with the kernel
//! of F_cc. No variable is bound while it is in scope, so none can be captured.

mod coercions;
mod runs;
mod terms;
mod types;

use crate::tree::*;
use crate::{Feature, Rules, System};
use fcc::print::Quoter;
use fcc::syntax::{
    Derivations, Kind, Occurrences, Part, Store, Type, TypeVariable, Typing, Variable,
};
use kit::diagnostic::{Diagnostic, Span};
use runs::Coverage;
use rustc_hash::FxHashMap;
use std::ops::Deref;

/// A program that its system accepts. Only [`check`] makes one.
#[derive(Clone, Debug)]
pub struct Checked {
    program: Program,
    /// Enough to print it by. See [`Checked::conclusions`].
    pub(super) outside_runs: Conclusions,
}

/// What the checker found for each node. It is empty for a bare program.
#[derive(Clone, Debug, Default)]
pub struct Conclusions {
    terms: FxHashMap<Term, Type>,
    coercions: FxHashMap<Coercion, (Type, Type)>,
    kinds: FxHashMap<TypeVariable, Kind>,
}

#[derive(Clone, Copy, Debug)]
pub struct Refusal {
    pub span: Span,
    pub(super) fault: Fault,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Fault {
    /// With the type that needs the feature, if one does.
    Lacks(Feature, Option<Type>),
    /// What was found, and what was needed.
    Mismatch(Type, Type),
    /// The type that a rule was used with, and what the rule needs.
    Shape(Type, &'static str),
    Other(&'static str),
}

type Verdict<T = ()> = Result<T, Fault>;

/// Checks a program, or says why not for each declaration that is wrong.
pub fn check(store: &mut Store, program: Program) -> Result<Checked, Vec<Refusal>> {
    Ok(Checked { outside_runs: derive(store, &program, Coverage::OutsideRuns)?, program })
}

/// The conclusion of every node of a program that `culprit` made, or answers for.
pub(super) fn conclusions(
    store: &mut Store,
    program: &Program,
    culprit: &str,
) -> Result<Conclusions, Diagnostic> {
    let verdict = derive(store, program, Coverage::EveryNode);
    store.within_limits()?;
    verdict.map_err(|refusals| refusals[0].blaming(culprit, store, program.rules))
}

fn derive(
    store: &mut Store,
    program: &Program,
    coverage: Coverage,
) -> Result<Conclusions, Vec<Refusal>> {
    let mut checker = Checker {
        store,
        nodes: &program.nodes,
        rules: program.rules,
        coverage,
        variables: FxHashMap::default(),
        scope: types::Scope::default(),
        occurrences: Occurrences::default(),
        conclusions: Conclusions::default(),
        span: Span::NOWHERE,
    };
    let mut refusals = Vec::new();
    let typed = program.declarations.iter().filter(|_| program.typing == Typing::Derived);
    for &(statement, span) in typed {
        checker.span = span;
        if let Err(fault) = checker.declaration(statement) {
            refusals.push(Refusal { span: checker.span, fault });
        }
    }
    if refusals.is_empty() { Ok(checker.conclusions) } else { Err(refusals) }
}

struct Checker<'a> {
    store: &'a mut Store,
    nodes: &'a Nodes,
    rules: Rules,
    coverage: Coverage,
    variables: FxHashMap<Variable, Type>,
    scope: types::Scope,
    occurrences: Occurrences,
    conclusions: Conclusions,
    /// The innermost term being checked.
    span: Span,
}

impl Checker<'_> {
    /// Checks a declaration. Its name is bound even if it is wrong, to spare those below.
    fn declaration(&mut self, statement: Statement) -> Verdict {
        match statement {
            Statement::Abbreviation(abbreviation) => self.abbreviation(abbreviation),
            Statement::Abstract(binder) => {
                // An abstract type is a base type, which needs no polymorphism.
                let is_base = binder.kind == Kind::STAR;
                let verdict = if is_base { Ok(()) } else { self.binder(binder) };
                verdict.and(self.enter(binder))
            }
            Statement::Assume(variable, ty) => self.ty(ty).and(self.bind(variable, ty)),
            Statement::Lemma(_, claim, evidence) => {
                self.claim(claim)?;
                self.evidence(evidence, claim)
            }
            Statement::Define(name, ty, body) => {
                let verdict = self.ty(ty).and_then(|()| self.has_type(body, ty));
                verdict.and(name.map_or(Ok(()), |name| self.bind(name, ty)))
            }
        }
    }

    fn bind(&mut self, variable: Variable, ty: Type) -> Verdict {
        require(self.variables.insert(variable, ty).is_none(), REBOUND)
    }

    fn needs(&self, feature: Feature) -> Verdict {
        Ok(self.rules.require(feature)?)
    }

    fn same(&mut self, found: Type, needed: Type) -> Verdict {
        require(self.store.equal(found, needed), Fault::Mismatch(found, needed))
    }
}

const REBOUND: Fault = Fault::Other("a name is bound while it is already in scope");
const UNBOUND: Fault = Fault::Other("a name is not in scope");

fn require(condition: bool, fault: Fault) -> Verdict {
    if condition { Ok(()) } else { Err(fault) }
}

impl From<Feature> for Fault {
    fn from(missing: Feature) -> Fault {
        Fault::Lacks(missing, None)
    }
}

impl Checked {
    /// The conclusion of every node. They can be quadratic in the program, so they wait to be asked for.
    pub fn conclusions(&self, store: &mut Store) -> Result<Conclusions, Diagnostic> {
        conclusions(store, self, "the checker")
    }
}

impl Deref for Checked {
    type Target = Program;
    fn deref(&self) -> &Program {
        &self.program
    }
}

impl Conclusions {
    pub fn type_of(&self, term: Term) -> Type {
        self.terms.get(&term).copied().unwrap_or(Type::UNKNOWN)
    }

    /// The source and the target.
    pub fn ends(&self, coercion: Coercion) -> (Type, Type) {
        self.coercions.get(&coercion).copied().unwrap_or((Type::UNKNOWN, Type::UNKNOWN))
    }

    pub fn kind(&self, variable: TypeVariable) -> Kind {
        self.kinds.get(&variable).copied().unwrap_or(Kind::STAR)
    }
}

impl Refusal {
    /// The error to report when a part of fthc made the term, and not the user.
    pub fn blaming(self, culprit: &str, store: &mut Store, rules: Rules) -> Diagnostic {
        self.explain(store, rules).blaming(culprit, rules.system.name())
    }

    pub fn explain(self, store: &mut Store, rules: Rules) -> Diagnostic {
        let nodes = Derivations::new();
        let mut quoter = Quoter::new(store, &nodes);
        let is_whole = |quoter: &mut Quoter, ty| quoter.store().summary(Part::Type(ty)).loose == 0;
        let reason = match self.fault {
            Fault::Lacks(feature, culprit) => {
                let label = match culprit {
                    Some(ty) if is_whole(&mut quoter, ty) => {
                        format!("the type `{}` needs it", quoter.part(ty))
                    }
                    _ => "it is needed here".to_string(),
                };
                return rules.lacks(feature).label(self.span, label);
            }
            Fault::Mismatch(found, needed) => {
                format!("found `{}`, and needed `{}`", quoter.part(found), quoter.part(needed))
            }
            Fault::Shape(ty, shape) => format!("found `{}`, and needed {shape}", quoter.part(ty)),
            Fault::Other(reason) => reason.to_string(),
        };
        Diagnostic::error(format!("the rules of {rules} do not derive this: {reason}"))
            .at(self.span)
    }
}
