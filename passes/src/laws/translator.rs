//! A pass on single terms, such as the reducts of a program.

use super::*;
use fthc_calculi::deep;
use fthc_calculi::diagnostic::{Cause, Diagnostic, Span};
use rustc_hash::FxHashSet;

/// What a pass and two checks cost for each node, where a step costs one.
const COST: usize = 4;

pub struct Translator<'a> {
    pub variant: Variant<'a>,
    source: Stage,
    /// Holds the images of the definitions, and of the terms.
    pub target: Reducer,
}

impl<'a> Translator<'a> {
    /// Types are forgotten first, so split-kinds has no coercion to refuse.
    pub fn new(trial: &mut Trial, program: &Program, variant: Variant<'a>) -> Checking<Self> {
        let image = translate(trial, forget_types(program), variant)?;
        let target = trial.reducer(in_family(&*image)?, Guards::Respected);
        Ok(Translator { variant, source: program.stage, target })
    }

    /// The image of one of a reducer's terms.
    pub fn image(&mut self, trial: &mut Trial, reducer: &Reducer, term: Term) -> Checking<Term> {
        let image = translate(
            trial,
            alone(&trial.store, self.source, reducer.nodes(), term),
            self.variant,
        )?;
        trial.spend(COST * reducer.size(term).max(image.size()));
        let image = in_family(&*image)?;
        let lost = || Counterexample::new(format!("{} loses a term", self.variant));
        let term = image.bare_term().ok_or_else(lost)?;
        Ok(self.target.import(&mut trial.store, &image.nodes, term))
    }
}

/// Checks a program that a law has made, and runs a pass on it.
pub fn translate(
    trial: &mut Trial,
    program: Program,
    variant: Variant,
) -> Result<Box<dyn Artifact>, Diagnostic> {
    let input = fthc_calculi::kernel::check(&mut trial.store, program);
    trial.store.within_limits()?;
    let input = input.map_err(|refusals| {
        let message = format!("the kernel refuses what {variant} was to be tested on");
        Diagnostic::new(Cause::Bug, message).note(format!("{:?}", refusals[0].violation))
    })?;
    variant.pass.apply(&mut trial.store, &input, &variant.options)
}

/// The terms of a program, without their derivations.
pub fn forget_types(program: &Program) -> Program {
    rewrite_bare(program, |_| None)
}

/// The same, with some subterms replaced on the way.
pub fn rewrite_bare(
    program: &Program,
    mut replace: impl FnMut(Term) -> Option<TermNode>,
) -> Program {
    let mut nodes = Derivations::new();
    let mut body = |term| copy(&program.nodes, term, &mut nodes, &mut replace);
    let declarations =
        program.declarations.iter().filter_map(|&Declaration { statement, span }| {
            let statement = match statement {
                Statement::Assume(name, _) => Statement::Assume(name, Type::UNKNOWN),
                Statement::Define(name, term) => Statement::Define(name, body(term)),
                Statement::Term(term) => Statement::Term(body(term)),
                Statement::Abbreviation(_) | Statement::Abstract(_) | Statement::Lemma(..) => {
                    return None;
                }
            };
            Some(Declaration { statement, span })
        });
    let declarations = declarations.collect();
    Program { stage: program.stage, typing: Typing::Bare, declarations, nodes }
}

/// A program of one term, which assumes the top-level names that it uses. Its size does not depend
/// on the program that the term comes from. No binder may occur twice.
fn alone(store: &Store, stage: Stage, source: &Derivations, term: Term) -> Program {
    let mut nodes = Derivations::new();
    let term = copy(source, term, &mut nodes, &mut |_| None);
    let mut known = FxHashSet::default();
    let mut statements = Vec::new();
    // A binder comes after its body, so this meets it before its uses.
    for step in nodes.terms.iter().rev() {
        step.node.map(|bound, child| {
            known.extend(bound);
            child
        });
        if let TermNode::Variable(name) = step.node
            && store[name].origin != Origin::Free
            && known.insert(name)
        {
            statements.push(Statement::Assume(name, Type::UNKNOWN));
        }
    }
    statements.push(Statement::Term(term));
    let declare = |statement| Declaration { statement, span: Span::NOWHERE };
    let declarations = statements.into_iter().map(declare).collect();
    Program { stage, typing: Typing::Bare, declarations, nodes }
}

fn copy(
    source: &Derivations,
    term: Term,
    target: &mut Derivations,
    replace: &mut impl FnMut(Term) -> Option<TermNode>,
) -> Term {
    let term = source.uncoerced(term);
    let node = replace(term).unwrap_or(source[term].node);
    let node = match deep(|| node.map(|_, child| copy(source, child, target, replace))) {
        TermNode::Witness(_) => TermNode::Witness(Proof::OMITTED),
        TermNode::Force(delayed, _) => TermNode::Force(delayed, Kinded::OMITTED),
        node => node,
    };
    target.term(node, Type::UNKNOWN, source[term].span)
}
