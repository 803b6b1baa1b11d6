//! Patterns, read as tests on the parts of a value and names for those parts.

use super::*;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// A part of the scrutinee. It is a position in [`Patterns::places`], counted from 1.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Place(u32);

/// How a place is reached from another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Step {
    Half(Side),
    /// What a value with this head holds.
    Payload(Head),
}

/// What a test looks for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Head {
    Constructor(Family, usize),
    Inject(Side),
    Integer(i64),
    Boolean(bool),
}

pub(super) struct Test {
    pub place: Place,
    pub head: Head,
    /// The tests that passing it leads to, as positions in [`Patterns::tests`].
    pub inner: Vec<u32>,
    pub span: Span,
}

/// What a pattern that cannot fail does with its place.
#[derive(Clone, Copy)]
pub(super) enum Role {
    Variable(Identifier, Option<Formula>),
    /// It names the equations of the constructor whose payload this is.
    Hypothesis(Identifier),
    /// These three only say something of its type.
    Annotation(Formula),
    Component,
    Unit,
}

#[derive(Default)]
pub(super) struct Row {
    /// The outermost tests, from left to right.
    pub tests: Vec<u32>,
    pub roles: Vec<(Place, Role, Span)>,
    /// The payloads that it looks into.
    pub payloads: FxHashSet<Place>,
}

#[derive(Default)]
pub(super) struct Patterns {
    pub rows: Vec<Row>,
    pub tests: Vec<Test>,
    /// The first name that is given to the equations of each payload.
    pub hypotheses: FxHashMap<Place, Identifier>,
    /// With the first pattern that went there.
    places: IndexMap<(Place, Step), Span, FxBuildHasher>,
}

impl Place {
    pub const ROOT: Place = Place(0);
}

impl Head {
    /// Whether one `case` or one chain of `if`s tells the two apart.
    pub fn is_rival(self, other: Head) -> bool {
        match (self, other) {
            (Head::Constructor(left, _), Head::Constructor(right, _)) => left == right,
            _ => std::mem::discriminant(&self) == std::mem::discriminant(&other),
        }
    }

    /// Its position among its rivals, and their number, if they are finitely many.
    pub fn rank(self, store: &Store) -> Option<(usize, usize)> {
        match self {
            Head::Constructor(family, it) => Some((it, store[family].constructors.len())),
            Head::Inject(side) => Some((side as usize, 2)),
            Head::Boolean(value) => Some((usize::from(!value), 2)),
            Head::Integer(_) => None,
        }
    }

    /// The rival at a position.
    pub fn rival(self, position: usize) -> Head {
        match self {
            Head::Constructor(family, _) => Head::Constructor(family, position),
            Head::Inject(_) => Head::Inject(Side::BOTH[position]),
            Head::Boolean(_) => Head::Boolean(position == 0),
            Head::Integer(_) => Head::Integer(position as i64),
        }
    }

    pub fn constructor(self, store: &Store) -> Option<Constructor> {
        let Head::Constructor(family, position) = self else { return None };
        Some(store[family].constructors[position])
    }
}

impl Patterns {
    pub fn below(&self, place: Place, step: Step) -> Option<Place> {
        self.places.get_index_of(&(place, step)).map(|position| Place(position as u32 + 1))
    }

    /// How a place other than the root is reached, and a pattern that goes that way.
    pub fn above(&self, Place(number): Place) -> Option<(Place, Step, Span)> {
        let (&(parent, step), &span) = self.places.get_index((number as usize).checked_sub(1)?)?;
        Some((parent, step, span))
    }

    fn step(&mut self, place: Place, step: Step, span: Span) -> Place {
        let entry = self.places.entry((place, step));
        let number = entry.index() as u32 + 1;
        entry.or_insert(span);
        Place(number)
    }

    /// The places of the components of a tuple.
    fn components(&mut self, mut rest: Place, count: usize, span: Span) -> Vec<Place> {
        let mut places = Vec::with_capacity(count);
        for _ in 1..count {
            places.push(self.step(rest, Step::Half(Side::Left), span));
            rest = self.step(rest, Step::Half(Side::Right), span);
        }
        places.extend((count > 0).then_some(rest));
        places
    }
}

/// Reads one row.
struct Reader<'r, 'a> {
    elaborator: &'r mut Elaborator<'a>,
    patterns: &'r mut Patterns,
    row: Row,
    bound: FxHashMap<Name, Span>,
}

impl Elaborator<'_> {
    pub(super) fn patterns(&mut self, arms: &[Arm]) -> Elaborated<Patterns> {
        let mut patterns = Patterns::default();
        for arm in arms {
            let (row, bound, mut tests) = (Row::default(), FxHashMap::default(), Vec::new());
            let mut reader = Reader { elaborator: self, patterns: &mut patterns, row, bound };
            reader.pattern(arm.pattern, Place::ROOT, &mut tests)?;
            let row = Row { tests, ..reader.row };
            patterns.rows.push(row);
        }
        Ok(patterns)
    }
}

impl Reader<'_, '_> {
    fn pattern(&mut self, pattern: Pattern, place: Place, tests: &mut Vec<u32>) -> Elaborated<()> {
        let tree = self.elaborator.tree;
        let Spanned { form, span } = tree[pattern];
        let (head, arguments) = match form {
            PatternForm::Integer(value) => (Head::Integer(value), &[][..]),
            PatternForm::Boolean(value) => (Head::Boolean(value), &[][..]),
            PatternForm::Inject(side, ref payload) => {
                (Head::Inject(side), std::slice::from_ref(payload))
            }
            PatternForm::Name(name, arguments, _) => match self.constructor(name, form, span)? {
                Some(head) => (head, &tree.pattern_lists[arguments]),
                None => return self.variable(name, None, place),
            },
            PatternForm::Tuple(list) => {
                return deep(|| self.tuple(&tree.pattern_lists[list], place, span, tests));
            }
            PatternForm::Annotate(inner, ty) => {
                if let Some(name) =
                    tree[inner].form.as_name().filter(|&it| tree[it].form != Name::WILDCARD)
                    && self.constructor(name, tree[inner].form, span)?.is_none()
                {
                    return self.variable(name, Some(ty), place);
                }
                self.row.roles.push((place, Role::Annotation(ty), span));
                return deep(|| self.pattern(inner, place, tests));
            }
        };
        let mut inner = Vec::new();
        if let Head::Constructor(..) | Head::Inject(_) = head {
            let payload = self.patterns.step(place, Step::Payload(head), span);
            self.row.payloads.insert(payload);
            if let PatternForm::Name(.., Some(name)) = form {
                self.patterns.hypotheses.entry(payload).or_insert(name);
                self.row.roles.push((payload, Role::Hypothesis(name), span));
            }
            let count =
                head.constructor(self.elaborator.build.store).map_or(1, Constructor::components);
            let places = self.patterns.components(payload, count, span);
            for (&argument, &place) in arguments.iter().zip(&places[count - arguments.len()..]) {
                deep(|| self.pattern(argument, place, &mut inner))?;
            }
        }
        tests.push(push(&mut self.patterns.tests, Test { place, head, inner, span }));
        Ok(())
    }

    fn tuple(
        &mut self,
        components: &[Pattern],
        place: Place,
        span: Span,
        tests: &mut Vec<u32>,
    ) -> Elaborated<()> {
        let places = self.patterns.components(place, components.len(), span);
        self.row.roles.push(match places.last() {
            Some(&last) => (last, Role::Component, span),
            None => (place, Role::Unit, span),
        });
        components.iter().zip(places).try_for_each(|(&it, place)| self.pattern(it, place, tests))
    }

    fn variable(&mut self, name: Identifier, ty: Option<Formula>, place: Place) -> Elaborated<()> {
        let Spanned { form, span } = self.elaborator.tree[name];
        if form == Name::WILDCARD {
            return Ok(());
        }
        if let Some(first) = self.bound.insert(form, span) {
            let message =
                format!("`{}` is bound twice in this pattern", self.elaborator.word(name));
            return Err(Diagnostic::error(message)
                .at(span)
                .label(first, "it is first bound here")
                .into());
        }
        self.warn_of_misspelling(name);
        self.row.roles.push((place, Role::Variable(name, ty), span));
        Ok(())
    }

    /// A misspelt constructor is a variable, and matches everything.
    fn warn_of_misspelling(&mut self, name: Identifier) {
        let elaborator = &mut *self.elaborator;
        let word = elaborator.word(name);
        if !word.starts_with(char::is_uppercase) || elaborator.families.constructors.is_empty() {
            return;
        }
        let warning =
            Diagnostic::warning(format!("`{word}` is no constructor, so it matches any value"))
                .label(elaborator.tree[name].span, "this binds a variable");
        let warning = self.suggestion(name).into_iter().fold(warning, Diagnostic::note);
        self.elaborator.current.warnings.push(warning);
    }

    fn suggestion(&self, name: Identifier) -> Option<String> {
        const RECENT: usize = 2_000;
        let Elaborator { tree, build, .. } = &*self.elaborator;
        let words = tree
            .alternatives
            .items
            .iter()
            .take(RECENT)
            .map(|it| &build.store.names[tree[it.name].form]);
        let mut similar =
            words.filter(|other| names::is_misspelling(self.elaborator.word(name), other));
        similar.next().map(|it| format!("did you mean `{it}`?"))
    }

    /// The constructor that a pattern starts with, or nothing if it is a variable.
    fn constructor(
        &self,
        name: Identifier,
        form: PatternForm,
        span: Span,
    ) -> Elaborated<Option<Head>> {
        let Elaborator { tree, names, families, build, .. } = &*self.elaborator;
        let PatternForm::Name(_, arguments, hypothesis) = form else { return Ok(None) };
        let word = self.elaborator.word(name);
        let is_declared =
            || tree.alternatives.items.iter().any(|it| tree[it.name].form == tree[name].form);
        let found = match names.sight(Namespace::Terms, tree[name]) {
            Some((Meaning::Term(variable, _), _)) => families.constructors.get(&variable),
            Some((Meaning::Broken, _)) if is_declared() => return Err(Failure::cascade()),
            _ => None,
        };
        let words = tree.pattern_lists[arguments].iter().filter_map(|&it| tree[it].form.as_name());
        let mut habits = words.filter_map(|it| match self.elaborator.word(it) {
            "as" => Some("there is no `as`: bind the whole, and then match on it"),
            "when" => Some("there are no guards: use `if` in the branch"),
            _ => None,
        });
        let Some(&(family, position)) = found else {
            if form.as_name().is_some() {
                return Ok(None);
            }
            let error = Diagnostic::error(format!("`{word}` is not a constructor"))
                .label(tree[name].span, "only a constructor takes arguments in a pattern");
            let note = habits.next().map(String::from).or_else(|| self.suggestion(name));
            return Err(note.into_iter().fold(error, Diagnostic::note).into());
        };
        let Constructor { arity, has_equations, .. } = build.store[family].constructors[position];
        if arguments.len() != arity {
            let plural = if arity == 1 { "" } else { "s" };
            let error = Diagnostic::error(format!("`{word}` takes {arity} argument{plural}"))
                .label(span, format!("this pattern gives it {}", arguments.len()));
            return Err(habits.take(1).fold(error, Diagnostic::note).into());
        }
        if let Some(hypothesis) = hypothesis.filter(|_| !has_equations) {
            return Err(Diagnostic::error(format!("`{word}` has no equations to name"))
                .label(tree[hypothesis].span, "its indices are distinct variables")
                .note("an argument of type `[P]` is opened with `δ`")
                .into());
        }
        Ok(Some(Head::Constructor(family, position)))
    }
}
