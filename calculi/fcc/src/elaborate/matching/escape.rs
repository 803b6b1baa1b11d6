//! The error of a match that misses a case, with a value that escapes.

use super::*;

/// How many characters of the value are shown.
const SHOWN: usize = 400;

pub(super) fn error(
    store: &Store,
    patterns: &Patterns,
    heads: &[(Place, Head)],
    span: Span,
) -> Diagnostic {
    let mut on_the_way = FxHashSet::default();
    for &(mut place, _) in heads {
        while on_the_way.insert(place)
            && let Some((parent, ..)) = patterns.above(place)
        {
            place = parent;
        }
    }
    let mut value = Value {
        store,
        patterns,
        heads: heads.iter().copied().collect(),
        on_the_way,
        text: String::new(),
    };
    value.place(Some(Place::ROOT), false);
    if let Some((end, _)) = value.text.char_indices().nth(SHOWN) {
        value.text.replace_range(end.., "…");
    }
    let error = Diagnostic::error(format!("`{}` is not matched", value.text))
        .label(span, "a case is missing");
    match heads.iter().any(|(_, head)| head.constructor(store).is_some_and(|it| it.has_equations)) {
        true => error.note(
            "even if the types rule this case out, it needs a branch: no rule refutes an equation",
        ),
        false => error,
    }
}

struct Value<'a> {
    store: &'a Store,
    patterns: &'a Patterns,
    heads: FxHashMap<Place, Head>,
    /// The places that have a head, or lead to one that has.
    on_the_way: FxHashSet<Place>,
    text: String,
}

impl Value<'_> {
    fn place(&mut self, place: Option<Place>, is_argument: bool) {
        let is_shown = |it: &Place| self.on_the_way.contains(it) && self.text.len() < 4 * SHOWN;
        let Some(place) = place.filter(is_shown) else { return self.text.push('_') };
        deep(|| match self.heads.get(&place).copied() {
            Some(Head::Integer(value)) if value < 0 => self.text += &format!("({value})"),
            Some(Head::Integer(value)) => self.text += &value.to_string(),
            Some(Head::Boolean(value)) => self.text += &value.to_string(),
            Some(head) => self.applied(place, head, is_argument),
            None => self.tuple(place),
        })
    }

    fn applied(&mut self, place: Place, head: Head, is_argument: bool) {
        let (word, arity, components) = match (head.constructor(self.store), head) {
            (Some(it), _) => {
                (&self.store.names[self.store[it.variable].name], it.arity, it.components())
            }
            (_, Head::Inject(Side::Left)) => (Symbol::Inl.unicode(), 1, 1),
            _ => (Symbol::Inr.unicode(), 1, 1),
        };
        let has_parentheses = is_argument && arity > 0;
        self.text.extend(has_parentheses.then_some('('));
        self.text += word;
        let mut rest = self.patterns.below(place, Step::Payload(head));
        for remaining in (0..components).rev() {
            let component = if remaining == 0 { rest } else { self.half(rest, Side::Left) };
            if remaining < arity {
                self.text.push(' ');
                self.place(component, true);
            }
            rest = self.half(rest, Side::Right);
        }
        self.text.extend(has_parentheses.then_some(')'));
    }

    fn tuple(&mut self, place: Place) {
        let mut rest = Some(place);
        self.text.push('(');
        while let Some(first) = self.half(rest, Side::Left) {
            self.place(Some(first), false);
            self.text += ", ";
            rest = self.half(rest, Side::Right);
        }
        self.place(rest, false);
        self.text.push(')');
    }

    fn half(&self, pair: Option<Place>, side: Side) -> Option<Place> {
        self.patterns.below(pair?, Step::Half(side))
    }
}
