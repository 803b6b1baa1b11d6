//! The type of a constructor, taken apart as it is written.

use super::*;

/// `∀Σ. τ₁ → … → τₙ → T σ̄`. Its variables are `parameters` and then `binders`.
pub(super) struct Signature {
    /// The parameters of the header that it mentions.
    pub parameters: Vec<Name>,
    pub binders: Vec<Binder>,
    pub arguments: Vec<Formula>,
    /// Each with the variable that it is, unless an earlier index is that too.
    pub indices: Vec<(Formula, Option<usize>)>,
    pub span: Span,
}

impl Signature {
    pub fn constructor(&self, variable: Variable) -> Constructor {
        let determined = self.indices.iter().filter(|(_, variable)| variable.is_some()).count();
        Constructor {
            variable,
            arity: self.arguments.len(),
            has_equations: determined < self.indices.len(),
            has_existentials: determined < self.parameters.len() + self.binders.len(),
        }
    }
}

impl Elaborator<'_> {
    pub(super) fn signature_of(
        &self,
        Alternative { name, ty }: Alternative,
        clause: &TypeClause,
        header: &[Name],
    ) -> Elaborated<Signature> {
        let tree = self.tree;
        let (mut binders, mut arguments, mut rest) = (Vec::<Binder>::new(), Vec::new(), ty);
        while let FormulaForm::Quantified(Quantifier::Forall, list, body) = tree[rest].form {
            binders.extend(&tree.binders[list]);
            rest = body;
        }
        while let FormulaForm::Binary(Connective::Function(Arrow::Plain), argument, result) =
            tree[rest].form
        {
            arguments.push(argument);
            rest = result;
        }
        let mut mentioned = mentions::in_formula(tree, ty);
        let own = tree[clause.name].form;
        let indices = match tree[rest].form {
            FormulaForm::Name(head, indices)
                if tree[head].form == own
                    && indices.len() == header.len()
                    && mentioned.contains(&own)
                    && !header.contains(&own) =>
            {
                indices
            }
            _ => return Err(self.wrong_result(name, clause, header, rest).into()),
        };
        let parameters: Vec<Name> =
            header.iter().copied().filter(|it| mentioned.remove(it)).collect();
        // A variable with a kind or a constraint cannot be a parameter, which has neither.
        let mut variables: FxHashMap<Name, usize> = parameters.iter().copied().zip(0..).collect();
        for (binder, position) in binders.iter().zip(parameters.len()..) {
            tree.identifier_lists[binder.names]
                .iter()
                .for_each(|&it| _ = variables.remove(&tree[it].form));
            variables.extend(plain_name(tree, binder).map(|name| (name, position)));
        }
        let indices = tree.formula_lists[indices].iter().map(|&index| match tree[index].form {
            FormulaForm::Name(name, arguments) if arguments.is_empty() => {
                (index, variables.remove(&tree[name].form))
            }
            _ => (index, None),
        });
        let span = tree[name].span.to(tree[ty].span);
        Ok(Signature { parameters, binders, arguments, indices: indices.collect(), span })
    }

    fn wrong_result(
        &self,
        constructor: Identifier,
        clause: &TypeClause,
        header: &[Name],
        result: Formula,
    ) -> Diagnostic {
        let (word, family) = (self.word(constructor), self.word(clause.name));
        let label = match header.len() {
            0 => format!("expected `{family}`"),
            1 => format!("expected `{family}` with 1 argument"),
            count => format!("expected `{family}` with {count} arguments"),
        };
        let error = Diagnostic::error(format!("the type of `{word}` must end in its datatype"))
            .label(self.tree[result].span, label);
        match self.tree[result].form {
            FormulaForm::Quantified(..) => error.note("a constructor has all its `∀`s in front"),
            _ => error,
        }
    }
}

/// The name of `a` or of `(a : ⋆)`.
pub(super) fn plain_name(tree: &Tree, binder: &Binder) -> Option<Name> {
    let is_star = binder.kind.is_none_or(|kind| matches!(tree[kind].form, KindForm::Star));
    let is_plain = is_star && Binder { kind: None, ..*binder }.is_plain();
    is_plain.then(|| tree[tree.identifier_lists[binder.names][0]].form)
}
