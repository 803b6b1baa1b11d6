//! What each name means at a place in the source.

use super::*;
use kit::arena::{push, slot};
use kit::lexer::{mistaken_for, mistaken_for_any};
use std::cell::{Ref, RefCell};

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Term(Variable, Type),
    /// A type variable, or a component of one.
    Type(TypeVariable, Kind, Component),
    /// The same, for a binder of the formula being read: its depth there, and its skeleton.
    Bound(u32, Kind, Component),
    /// With the skeleton of its body.
    Abbreviation(Abbreviation, Kind),
    Family(Family),
    /// With the type of the witness that it comes from.
    Hypothesis(Hypothesis, Type),
    Lemma(Hypothesis, Proposition),
    Coinductive(Hypothesis, Proposition),
    /// Its declaration failed, and nothing is known of it.
    Broken,
}

/// Which of a binder's names this is.
#[derive(Clone, Copy)]
pub(super) struct Component {
    pub position: usize,
    pub count: usize,
}

#[derive(Default)]
pub(super) struct NameScope {
    /// For each name and namespace, the change that gave it its meaning.
    innermost: Vec<[Option<u32>; 3]>,
    changes: Vec<Change>,
    /// Whether an editor has asked for the sightings.
    keeps_sightings: bool,
    sightings: RefCell<Vec<Sighting>>,
}

/// A name where it is used or bound, and where it is bound.
#[derive(Clone, Copy)]
pub(super) struct Sighting {
    pub name: Spanned<Name>,
    pub meaning: Meaning,
    pub binder: Span,
}

struct Change {
    name: Name,
    namespace: Namespace,
    /// Nothing, for a `hide`.
    meaning: Option<Meaning>,
    span: Span,
    previous: Option<u32>,
}

impl NameScope {
    pub fn mark(&self) -> usize {
        self.changes.len()
    }

    pub fn restore(&mut self, mark: usize) {
        for change in self.changes.drain(mark..).rev() {
            self.innermost[change.name.index()][change.namespace as usize] = change.previous;
        }
    }

    pub fn bind(&mut self, namespace: Namespace, name: Spanned<Name>, meaning: Meaning) {
        let innermost = &mut slot(&mut self.innermost, name.form.index())[namespace as usize];
        let (previous, meaning) = (*innermost, Some(meaning));
        let change = Change { name: name.form, namespace, meaning, span: name.span, previous };
        *innermost = Some(push(&mut self.changes, change));
        if self.keeps_sightings {
            self.sight(namespace, name);
        }
    }

    /// As [`Self::lookup`], for a name that is written at some place.
    pub fn sight(&self, namespace: Namespace, name: Spanned<Name>) -> Option<(Meaning, Span)> {
        let (meaning, binder) = self.lookup(namespace, name.form)?;
        if self.keeps_sightings {
            push(&mut self.sightings.borrow_mut(), Sighting { name, meaning, binder });
        }
        Some((meaning, binder))
    }

    pub fn keep_sightings(&mut self) {
        self.keeps_sightings = true;
    }

    pub fn sightings(&self) -> Ref<'_, Vec<Sighting>> {
        self.sightings.borrow()
    }

    /// A name's meaning, and where it was bound.
    pub fn lookup(&self, namespace: Namespace, name: Name) -> Option<(Meaning, Span)> {
        let change = &self.changes[self.innermost.get(name.index())?[namespace as usize]? as usize];
        Some((change.meaning?, change.span))
    }

    /// Gives the name of a hypothesis in scope the meaning that it had outside.
    fn hide(&mut self, Spanned { form: name, span }: Spanned<Name>) {
        let namespace = Namespace::Proofs;
        let innermost = &mut self.innermost[name.index()][namespace as usize];
        let previous = *innermost;
        *innermost = previous.and_then(|change| self.changes[change as usize].previous);
        self.changes.push(Change { name, namespace, meaning: None, span, previous });
    }
}

impl Elaborator<'_> {
    pub(super) fn resolve(
        &mut self,
        namespace: Namespace,
        name: Identifier,
    ) -> Elaborated<Meaning> {
        match self.names.sight(namespace, self.tree[name]) {
            Some((Meaning::Broken, _)) => Err(Failure::cascade()),
            Some((meaning, _)) => Ok(meaning),
            None => Err(self.unbound(namespace, name).into()),
        }
    }

    pub(super) fn bind_variable(&mut self, name: Identifier, ty: Type) -> Variable {
        let variable = self.build.store.variable(self.naming(name));
        self.enter_variable(name, variable, ty);
        variable
    }

    pub(super) fn enter_variable(&mut self, name: Identifier, variable: Variable, ty: Type) {
        self.names.bind(Namespace::Terms, self.tree[name], Meaning::Term(variable, ty));
        self.scope.push(Entry::Term(variable, ty, self.tree[name].span));
    }

    /// Binds the hypothesis that opens a witness of the given type.
    pub(super) fn bind_hypothesis(&mut self, name: Identifier, witness: Type) -> Hypothesis {
        let hypothesis = self.build.store.hypothesis(self.naming(name));
        self.names.bind(
            Namespace::Proofs,
            self.tree[name],
            Meaning::Hypothesis(hypothesis, witness),
        );
        self.scope.push(Entry::Hypothesis(hypothesis, witness));
        hypothesis
    }

    /// Binds `name`, or each of its components, to `meaning`.
    pub(super) fn bind_type_name(
        &mut self,
        name: Name,
        span: Span,
        meaning: impl Fn(Component) -> Meaning,
    ) {
        let alone = [name];
        let components = self.build.store.names.components(name).unwrap_or(&alone);
        for (position, &form) in components.iter().enumerate() {
            let meaning = meaning(Component { position, count: components.len() });
            self.names.bind(Namespace::Types, Spanned { form, span }, meaning);
        }
    }

    pub(super) fn hide(&mut self, name: Identifier) -> Elaborated<Hypothesis> {
        let Meaning::Hypothesis(hypothesis, _) = self.resolve(Namespace::Proofs, name)? else {
            let message = format!("`{}` is a lemma, so it cannot be hidden", self.word(name));
            return Err(Diagnostic::error(message).at(self.tree[name].span).into());
        };
        self.names.hide(self.tree[name]);
        self.scope.push(Entry::Hide(hypothesis, self.tree[name].span));
        Ok(hypothesis)
    }

    /// Refuses `f Int`, which is meant as `f [Int]`.
    pub(super) fn refuse_type_as_argument(
        &self,
        head: Expression,
        argument: Expression,
    ) -> Elaborated<()> {
        let ExpressionForm::Variable(name) = self.tree[argument].form else { return Ok(()) };
        if !self.is_only_a_type(name) {
            return Ok(());
        }
        let word = self.word(name);
        let function = match self.tree[head].form {
            ExpressionForm::Variable(function) => self.word(function),
            _ => "…",
        };
        let note = format!("a type argument goes in brackets, as in `{function} [{word}]`");
        Err(self.type_as_term(name).note(note).into())
    }

    fn is_only_a_type(&self, identifier: Identifier) -> bool {
        let is_bound =
            |namespace| self.names.lookup(namespace, self.tree[identifier].form).is_some();
        !is_bound(Namespace::Terms)
            && (is_bound(Namespace::Types) || Constant::named(self.word(identifier)).is_some())
    }

    fn type_as_term(&self, identifier: Identifier) -> Diagnostic {
        let word = self.word(identifier);
        Diagnostic::error(format!("unbound variable `{word}`"))
            .label(self.tree[identifier].span, format!("`{word}` is a type, but a term goes here"))
    }

    fn is_family_below(&self, name: Name, Span { start, .. }: Span) -> bool {
        const NEARBY: usize = 100;
        let clauses = &self.tree.type_clauses.items;
        let below = clauses.partition_point(|it| self.tree[it.name].span.start < start);
        clauses[below..].iter().take(NEARBY).any(|it| self.tree[it.name].form == name)
    }

    fn unbound(&self, namespace: Namespace, identifier: Identifier) -> Diagnostic {
        const RECENT: usize = 2_000;
        let Spanned { form: name, span } = self.tree[identifier];
        let word = self.word(identifier);
        let recent = || self.names.changes.iter().rev().take(RECENT);
        let hiding = recent().find(|it| it.name == name && it.meaning.is_none());
        if let (Namespace::Proofs, Some(hiding)) = (namespace, hiding) {
            return Diagnostic::error(format!("`{word}` is already hidden"))
                .label(span, "it is out of scope here")
                .label(hiding.span, "this hides it");
        }
        let sort = match namespace {
            Namespace::Terms => "variable",
            Namespace::Types => "type",
            Namespace::Proofs => "hypothesis",
        };
        let error =
            Diagnostic::error(format!("unbound {sort} `{word}`")).label(span, "not in scope");
        let words = recent().filter(|it| it.namespace == namespace);
        let mut words = words.map(|it| &self.build.store.names[it.name]);
        let lookalike = words.clone().find_map(|other| mistaken_for(word, other));
        if let Some(note) = lookalike.or_else(|| mistaken_for_any(word, is_keyword)) {
            return error.note(note);
        }
        match (namespace, self.names.lookup(Namespace::Terms, name)) {
            (Namespace::Terms, _)
                if self.is_only_a_type(identifier) && self.current.name != Some(name) =>
            {
                return self.type_as_term(identifier);
            }
            (Namespace::Types, Some((_, binder))) if binder.start >= self.current.start => {
                return error
                    .label(binder, "this binds a term")
                    .note(format!("a type variable is bound by `Λ`, as in `Λ{word}. …`"));
            }
            _ => {}
        }
        let error = self.tree.forgotten_dot(span).into_iter().fold(error, Diagnostic::note);
        let similar = words.find(|other| is_misspelling(word, other));
        match (similar, namespace) {
            _ if self.current.name == Some(name) => error.note(match namespace {
                Namespace::Terms if self.fragment.is_none() => {
                    format!("a definition that mentions itself starts with `def rec {word}`")
                }
                _ => "a declaration sees only those above it, so it cannot be recursive".into(),
            }),
            (_, Namespace::Terms) if word == "import" => {
                error.note("a path goes in quotes, as in `import \"list.fth\"`")
            }
            (_, Namespace::Types) if self.is_family_below(name, span) => error.note(format!(
                "`{word}` is declared below; types that mention each other are joined by `with`, as in \
                 `type T = … with {word} = …`"
            )),
            (Some(similar), _) => error.note(format!("did you mean `{similar}`?")),
            (None, Namespace::Terms) => {
                error.note(format!("a free variable needs `assume {word} : τ`, or `--no-check`"))
            }
            (None, Namespace::Types) => {
                error.note(format!("bind it with `∀{word}.`, or declare it with `type {word}`"))
            }
            (None, Namespace::Proofs) => error,
        }
    }
}

/// Whether one slip of the finger separates two words.
pub(super) fn is_misspelling(word: &str, other: &str) -> bool {
    // The distance is slow, and a file may have an unbound name on every line.
    let is_close = || {
        let is_same = |(left, right): &(char, char)| left == right;
        let prefix = word.chars().zip(other.chars()).take_while(is_same).count();
        let suffix = word.chars().rev().zip(other.chars().rev()).take_while(is_same).count();
        prefix + suffix + 2 >= word.chars().count()
    };
    (3..40).contains(&word.len())
        && other.len() < 40
        && is_close()
        && strsim::osa_distance(word, other) == 1
}
