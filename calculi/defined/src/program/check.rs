//! What the rules say of one declaration.

use super::*;
use crate::print::quoted;

impl Loader {
    /// Whether a term uses a name whose declaration was refused.
    fn is_spared(&self, term: Term) -> bool {
        let heap = &self.engine.heap;
        let is_broken = |it: Term| heap.position(it).is_some_and(|it| self.broken[it]);
        self.scope.spans.iter().any(|it| is_broken(it.0)) || is_broken(term)
    }

    /// The judgment that checks terms where there are no types, unless no check was asked for.
    pub(super) fn validity(&self) -> Option<JudgmentId> {
        self.engine.definition.roles.validity.filter(|_| self.asked == Typing::Derived)
    }

    /// The outputs of a judgment that must hold of some phrases.
    fn demand(&mut self, judgment: JudgmentId, phrases: &[Term]) -> Built<Terms> {
        let inputs = self.engine.inputs(judgment, &self.tables, phrases);
        match self.engine.query(judgment, &inputs, false)?.answers.pop() {
            Some(answer) => Ok(answer.outputs),
            None => Err(self.explain(judgment, &inputs)),
        }
    }

    /// Checks a type that is written.
    pub(super) fn formed(&mut self, ty: Term) -> Built<()> {
        match self.engine.definition.roles.formation {
            Some(judgment) if self.typing == Typing::Derived && !self.is_spared(ty) => {
                self.demand(judgment, &[ty]).map(drop)
            }
            _ => Ok(()),
        }
    }

    /// A term with its type, and the variables that this is generic in.
    pub(super) fn typed(
        &mut self,
        term: Term,
        written: Option<Term>,
        mut generic: Vec<Term>,
    ) -> Built<(Statement, Vec<Term>)> {
        let definition = self.engine.definition;
        self.validity().map(|it| self.demand(it, &[term])).transpose()?;
        written.map(|it| self.formed(it)).transpose()?;
        let Some(typing) = definition
            .roles
            .typing
            .filter(|_| self.typing == Typing::Derived && !self.is_spared(term))
        else {
            return Ok((Statement::Term(term, written), generic));
        };
        if let Some((checking, ty)) = definition.roles.checking.zip(written) {
            self.demand(checking, &[term, ty])?;
            return Ok((Statement::Term(term, written), generic));
        }
        let inputs = self.engine.inputs(typing.judgment, &self.tables, &[term]);
        let outcome = self.engine.query(typing.judgment, &inputs, written.is_some())?;
        let Some(first) = outcome.answers.first().map(|it| it.outputs[0]) else {
            return Err(self.explain(typing.judgment, &inputs));
        };
        let Some(written) = written else {
            generic.extend(self.engine.settle_unknowns(first)?);
            return Ok((Statement::Term(term, Some(self.engine.heap.resolved(first))), generic));
        };
        for answer in &outcome.answers {
            if self.engine.is_below(&self.tables, answer.outputs[0], written)? {
                return Ok((Statement::Term(term, Some(written)), generic));
            }
        }
        let texts = quoted(definition, &mut self.engine.heap, &[written, first]);
        let error = Diagnostic::error(format!("expected `{}`, found `{}`", texts[0], texts[1]))
            .at(self.scope.span(term).unwrap_or_default());
        Err(error
            .label(self.scope.span(written).unwrap_or_default(), "the signature asks for this")
            .into())
    }

    /// Has a declaration of the calculus's own extend the tables. That is done even with no check.
    pub(super) fn own(&mut self, declaration: Term) -> Built<()> {
        let definition = self.engine.definition;
        for &judgment in &definition.roles.declarations {
            let sorts = &definition[judgment].outputs;
            if !sorts.is_empty() || self.asked == Typing::Derived {
                let outputs = self.demand(judgment, &[declaration])?;
                let kept = self.tables.iter().copied().filter(|it| !sorts.contains(&it.0));
                self.tables = sorts.iter().copied().zip(outputs).chain(kept).collect();
                self.engine.heap.set_tables(&self.tables);
            }
        }
        Ok(())
    }
}

impl Engine {
    /// Whether a term of one type also has another: they are the same, or subtyping says so.
    pub fn is_below(
        &mut self,
        tables: &[(SortId, Term)],
        found: Term,
        wanted: Term,
    ) -> Built<bool> {
        let moment = self.heap.moment();
        if self.heap.unify(found, wanted) {
            return Ok(true);
        }
        self.heap.undo(moment);
        if self.heap.is_spent() {
            return Err(self.exhausted());
        }
        let Some(subtyping) = self.definition.roles.subtyping else { return Ok(false) };
        let inputs = self.inputs(subtyping, tables, &[found, wanted]);
        Ok(!self.query(subtyping, &inputs, false)?.answers.is_empty())
    }

    /// The names that stand in a signature for the unknowns which have no default.
    pub(super) fn generic_class(&self) -> Option<Form> {
        let grammar = self.definition.grammar;
        let unknowns = self
            .definition
            .unknowns
            .iter()
            .find(|it| Some(it.sort) == grammar.ty && it.default.is_none())?;
        grammar.classes(unknowns.sort).find(|&it| grammar.is_bound(it))
    }

    /// Solves the unknowns that are left in a type, by their defaults or by the names that it returns.
    fn settle_unknowns(&mut self, ty: Term) -> Built<Vec<Term>> {
        self.settle_by_default(ty)?;
        let class = self.generic_class().map(|it| self.definition.grammar[it].sort);
        Ok(class.map(|it| self.heap.name_unknowns(ty, &[], it)).unwrap_or_default())
    }

    /// Solves each unknown of a term that has a default.
    pub fn settle_by_default(&mut self, term: Term) -> Built<()> {
        for unknown in self.heap.unknowns(term) {
            let declared = self
                .definition
                .unknowns
                .iter()
                .find(|it| it.sort == self.heap.sort_of_unknown(unknown));
            if let Some(default) = declared.and_then(|it| it.default.as_ref()) {
                let default = default.build(&mut self.heap, &[])?;
                self.heap.solve(unknown, default);
            }
        }
        Ok(())
    }
}
