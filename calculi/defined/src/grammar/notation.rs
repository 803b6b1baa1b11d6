//! The productions that come free: parentheses, declarations, and what rules are written with.

use super::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `a[b/x]`.
    Substitute,
    /// `b/x`.
    Replacement,
    /// `b/x, c/y`.
    Replacements,
    /// `E[a]`.
    Plug,
    Hole,
    /// `p, …`, and whatever follows it.
    Repeat,
    /// `Γ, entry, …`.
    Entries,
    /// `σ generalizes τ in Γ`.
    Generalize,
    /// `x : τ ∈ Γ`.
    Member,
    /// `x ∉ a`.
    Absent,
    /// `x stands for c`.
    Carry,
    /// `def d : τ`, as a premise.
    TypeOf,
    /// `def d = a`, as a premise.
    BodyOf,
    /// The `σ` of `a[σ]`.
    Delayed,
    Equal,
    Differ,
    /// It holds if the left side is less, equal or greater, as each flag says.
    Compare([bool; 3]),
    Arithmetic(&'static str),
    /// `def x : τ = a` or `def x = a`.
    Define,
    /// `type T = τ`.
    Abbreviate,
    /// `a : τ` or `a`.
    Bare,
    /// A declaration that the calculus has a production for.
    Own,
    /// `import "FILE"`.
    Import,
}

/// A symbol of such a production.
#[derive(Clone, Copy)]
enum Piece {
    Text(&'static str),
    Any(SortId),
    At(SortId, Level),
}

use Piece::{Any, At, Text};

/// The level of a sequence that cannot be taken for one of its elements.
const SEVERAL: Level = 1;

impl Grammar {
    fn provide(&mut self, sort: SortId, level: Level, role: Role, pieces: &[Piece]) -> Form {
        let symbols = pieces.iter().map(|&piece| match piece {
            Text(text) => Symbol::Token(self.token(text)),
            Any(sort) => Symbol::Operand(sort, 0),
            At(sort, level) => Symbol::Operand(sort, level),
        });
        let production = Production::new(sort, level, role, symbols.collect());
        self.add(production)
    }

    fn note(&mut self, sort: SortId, notation: Notation, pieces: &[Piece]) -> Form {
        self.provide(sort, ATOM, Role::Notation(notation), pieces)
    }

    pub fn add_parentheses(&mut self, sort: SortId) {
        self.provide(sort, ATOM, Role::Parentheses, &[Text("("), Any(sort), Text(")")]);
    }

    /// Lets a whole input be of a sort.
    pub fn add_start(&mut self, sort: SortId) {
        self.provide(SortId::NOTHING, ATOM, Role::Start, &[Any(sort)]);
    }

    /// `∅` and `Γ, entry`.
    pub fn add_environment(&mut self, sort: SortId) {
        let entries = self.add_sort(Vec::new(), Kind::Entries);
        let empty = self.provide(sort, ATOM, Role::Node, &[Text("∅")]);
        let extend = self.provide(sort, 0, Role::Node, &[Any(sort), Text(","), Any(entries)]);
        self.productions[extend.index()].spaces[1] = false;
        self.sorts[sort.index()].kind = Kind::Environment { entries, empty };
    }

    /// `⟦a⟧`, for a phrase of one sort whose image is of another. Or else `⟦def a⟧`.
    pub fn add_image(
        &mut self,
        function: JudgmentId,
        [source, target]: [SortId; 2],
        is_body: bool,
    ) -> Form {
        let lead = if is_body { &[Text("⟦"), Text("def")][..] } else { &[Text("⟦")] };
        let level = if self.sequence(source).is_some() { SEVERAL } else { 0 };
        let left = [lead, &[At(source, level), Text("⟧")]].concat();
        self.provide(target, ATOM, Role::Call(function), &left);
        self.provide(SortId::EQUATION, ATOM, Role::Judgment(function), &left);
        self.provide(
            SortId::EQUATION,
            ATOM,
            Role::Judgment(function),
            &[&left[..], &[Text("="), Any(target)]].concat(),
        )
    }

    /// The sort of sequences of a sort, which is made if it is new.
    pub fn add_sequence(&mut self, element: SortId, separator: Option<&'static str>) -> SortId {
        let gap = if matches!(separator, None | Some("," | ";")) { "" } else { " " };
        let name = format!("{}{gap}{} …", self.name(element), separator.unwrap_or(""));
        if let Some(&known) = self.variables.get(&*name) {
            return known;
        }
        let name: &'static str = name.leak();
        let sort = self.add_sort(vec![name], Kind::Notation);
        self.variables.insert(name, sort);
        let first = At(element, if separator.is_some() { 0 } else { ATOM });
        let pieces = Vec::from_iter(
            [Some(first), separator.map(Text), Some(Any(sort))].into_iter().flatten(),
        );
        let cons = self.provide(sort, SEVERAL, Role::Node, &pieces);
        let nil = self.provide(sort, 0, Role::Node, &[]);
        self.productions[cons.index()].text = name;
        self.productions[cons.index()].declares = 0b11;
        self.provide(sort, 0, Role::Last, &[first]);
        self.sorts[sort.index()].kind = Kind::Sequence { cons, nil };
        sort
    }

    /// Lets any one sequence of a production be empty. The automaton has no empty productions.
    pub fn add_empty_sequences(&mut self, form: Form) {
        let whole = self[form].clone();
        let operands =
            (0..whole.symbols.len()).filter(|&it| matches!(whole.symbols[it], Symbol::Operand(..)));
        for (operand, position) in operands.enumerate() {
            if self.sequence(whole.operands[operand]).is_some() {
                let symbols = [&whole.symbols[..position], &whole.symbols[position + 1..]].concat();
                // A lone name or keyword needs no parentheses.
                let is_word = matches!(symbols[..], [Symbol::Token(_)])
                    || matches!(symbols[..], [Symbol::Operand(it, _)] if self.is_names(it));
                let shorter = Production::new(
                    whole.sort,
                    if is_word { ATOM } else { whole.level },
                    Role::Without(form, operand),
                    symbols,
                );
                self.add(Production { in_programs: whole.in_programs, ..shorter });
            }
        }
    }

    /// Lets `λx. λy. a` be written `λx y. a`.
    pub fn add_run(&mut self, form: Form) {
        let Production { sort, level, ref symbols, in_programs, is_trailing, .. } = self[form];
        let (symbols, key) = (symbols.clone(), (sort, symbols[0]));
        let known = self.runs.iter().find(|it| it.0 == key).map(|it| it.1);
        let rest = known.unwrap_or_else(|| self.add_sort(Vec::new(), Kind::Notation));
        self.runs.push((key, rest));
        let longer = [&symbols[..symbols.len() - 2], &[Symbol::Operand(rest, 0)]].concat();
        for (own, symbols) in [(sort, &longer[..]), (rest, &longer[1..]), (rest, &symbols[1..])] {
            let alias = Production::new(own, level, Role::Alias(form), symbols.into());
            self.add(Production { in_programs, is_trailing: is_trailing && own == sort, ..alias });
        }
    }

    /// `p, …` and `p, …, rest`.
    fn add_ellipses(&mut self, cons: Form) {
        let (Production { sort, symbols, .. }, dots) =
            (self[cons].clone(), Symbol::Token(self.token("…")));
        let repeated = [&symbols[..symbols.len() - 1], &[dots]].concat();
        for symbols in [[&repeated[..], &symbols[1..]].concat(), repeated] {
            self.add(Production::new(sort, SEVERAL, Role::Notation(Notation::Repeat), symbols));
        }
    }

    pub fn add_declarations(&mut self, term: SortId, ty: Option<SortId>, own: Option<SortId>) {
        let (first, name) = (self.productions.len(), Any(SortId::WORD));
        let (sort, colon, equals) = (SortId::DECLARATION, Text(":"), Text("="));
        self.note(sort, Notation::Define, &[Text("def"), name, equals, Any(term)]);
        self.note(sort, Notation::Bare, &[Any(term)]);
        if let Some(ty) = ty.map(Any) {
            self.note(sort, Notation::Define, &[Text("def"), name, colon, ty, equals, Any(term)]);
            // Where types are terms, a `def` can name one.
            if !matches!(ty, Any(it) if it == term) {
                self.note(sort, Notation::Abbreviate, &[Text("type"), name, equals, ty]);
            }
            // Where terms have an ascription of their own, `a : τ` is that.
            let token = Symbol::Token(self.token(":"));
            let ascribes = |it: Form| matches!(self[it].symbols[..], [Symbol::Operand(..), second, ..] if second == token);
            if !self.nodes(term).any(ascribes) {
                self.note(sort, Notation::Bare, &[Any(term), colon, ty]);
            }
        }
        own.into_iter().for_each(|own| _ = self.note(sort, Notation::Own, &[Any(own)]));
        if self.lexeme("import").is_none() {
            self.note(sort, Notation::Import, &[Text("import"), name]);
        }
        self.productions[first..].iter_mut().for_each(|it| it.in_programs = true);
        if let Some(defined) = self.defined.map(Any) {
            let premise = |last, sign| [Text("def"), defined, sign, Any(last)];
            self.note(SortId::JUDGMENT, Notation::BodyOf, &premise(term, equals));
            ty.map(|ty| self.note(SortId::JUDGMENT, Notation::TypeOf, &premise(ty, colon)));
        }
        (self.term, self.ty) = (Some(term), ty);
        let term = self.has_defined(term).then_some(term);
        ty.into_iter().chain(term).for_each(|it| self.sorts[it.index()].has_declared = true);
    }

    /// What a pass can make of a declaration, given the sorts of its target.
    pub fn add_images_of_declarations(
        &mut self,
        term: SortId,
        ty: Option<SortId>,
        own: Option<SortId>,
    ) -> SortId {
        let sort = self.add_sort(Vec::new(), Kind::Notation);
        self.sorts[sort.index()].includes.extend(own.map(|it| (it, ATOM)));
        self.provide(sort, ATOM, Role::Node, &[Text("nothing")]);
        let class = self.classes(term).find(|&it| self.is_bound(it)).map(|it| self[it].sort);
        if let Some(name) = class.map(Any) {
            let (head, tail) = ([Text("def"), name], [Text("="), Any(term)]);
            self.provide(sort, ATOM, Role::Node, &[head, tail].concat());
            let signed = ty.map(|ty| [head, [Text(":"), Any(ty)], tail].concat());
            signed.map(|pieces| self.provide(sort, ATOM, Role::Node, &pieces));
        }
        sort
    }

    /// The form of a declaration that has so many operands.
    pub fn declaration(&self, notation: Notation, operands: usize) -> Option<Form> {
        let role = Role::Notation(notation);
        self.forms().find(|&it| self[it].role == role && self[it].operands.len() == operands)
    }

    /// `σ generalizes τ in Γ`, for schemes of a sort.
    pub fn add_generalization(&mut self, scheme: SortId) {
        for environment in self.sort_ids() {
            if self.is_environment(environment) {
                let pieces =
                    [Any(scheme), Text("generalizes"), Any(scheme), Text("in"), Any(environment)];
                self.note(SortId::CONDITION, Notation::Generalize, &pieces);
            }
        }
    }

    /// All that rules need, once the sorts are known.
    pub fn add_notation(&mut self) {
        self.add_arithmetic();
        let list = SortId::REPLACEMENTS;
        let pieces = [Any(list), Text(","), At(list, 1)];
        self.provide(list, 0, Role::Notation(Notation::Replacements), &pieces);
        let pieces = [At(list, 1), Text(","), Text("…")];
        self.provide(list, 0, Role::Notation(Notation::Repeat), &pieces);
        let pieces = [Any(SortId::WORD), Text("stands"), Text("for"), Any(SortId::WORD)];
        self.note(SortId::CONDITION, Notation::Carry, &pieces);
        let delaying = self.productions.iter().filter(|it| it.delays);
        let delayed = delaying.map(|it| it.operands[it.patterns[0].binder]);
        for sort in IndexSet::<SortId>::from_iter(delayed) {
            self.note(list, Notation::Delayed, &[At(sort, ATOM)]);
        }
        self.sorts[SortId::CONDITION.index()].includes.push((SortId::JUDGMENT, ATOM));
        (0..=SortId::NUMBER.0).for_each(|sort| self.add_start(SortId(sort)));
        self.add_notation_from(SortId(SortId::NUMBER.0 + 1));
    }

    /// The part of that which each sort has, from this one on.
    pub fn add_notation_from(&mut self, first: SortId) {
        let (list, condition) = (SortId::REPLACEMENTS, SortId::CONDITION);
        let classes: Vec<_> =
            self.sort_ids().filter(|&it| it != SortId::WORD && self.is_names(it)).collect();
        for sort in self.sort_ids().filter(|&it| it >= first) {
            self.add_start(sort);
            match self[sort].kind {
                Kind::Subset { .. } | Kind::Entries | Kind::Integers | Kind::Notation => continue,
                Kind::Context { of, .. } => {
                    self.note(of, Notation::Plug, &[Any(sort), Text("["), Any(of), Text("]")]);
                    self.note(sort, Notation::Hole, &[Text("□")]);
                }
                Kind::Sequence { cons, nil } => {
                    self.add_ellipses(cons);
                    self.provide(sort, SEVERAL, Role::Alias(nil), &[Text("∅")]);
                    // A lone element is a sequence too, so the left side must be a whole one.
                    for (notation, sign) in [(Notation::Equal, "="), (Notation::Differ, "≠")] {
                        self.note(condition, notation, &[At(sort, ATOM), Text(sign), Any(sort)]);
                    }
                    let pieces = [Any(SortId::WORD), Text("∉"), At(sort, ATOM)];
                    self.note(condition, Notation::Absent, &pieces);
                    continue;
                }
                Kind::Environment { entries, .. } => {
                    self.add_parentheses(sort);
                    let pieces = [Any(entries), Text("∈"), Any(sort)];
                    self.note(SortId::JUDGMENT, Notation::Member, &pieces);
                    let pieces = [Any(sort), Text(","), Any(entries), Text(","), Text("…")];
                    self.provide(sort, 0, Role::Notation(Notation::Entries), &pieces);
                }
                Kind::Syntax => {
                    self.add_parentheses(sort);
                    self.note(sort, Notation::Hole, &[Text("□")]);
                    let pieces = [At(sort, ATOM), Text("["), Any(list), Text("]")];
                    self.note(sort, Notation::Substitute, &pieces);
                }
                Kind::Names { .. } => {}
            }
            self.note(condition, Notation::Equal, &[Any(sort), Text("="), Any(sort)]);
            self.note(condition, Notation::Differ, &[Any(sort), Text("≠"), Any(sort)]);
            self.note(condition, Notation::Absent, &[Any(SortId::WORD), Text("∉"), Any(sort)]);
            for &class in &classes {
                if class == sort || self[sort].includes.iter().any(|&(it, _)| it == class) {
                    self.note(list, Notation::Replacement, &[Any(sort), Text("/"), Any(class)]);
                }
            }
        }
    }

    fn add_arithmetic(&mut self) {
        let sum = SortId::ARITHMETIC;
        let integers = self.sort_ids().filter(|&it| matches!(self[it].kind, Kind::Integers));
        self.sorts[sum.index()].includes = integers.map(|it| (it, ATOM)).collect();
        self.add_parentheses(sum);
        for (operator, level) in [("+", 0), ("-", 0), ("*", 1), ("/", 1), ("%", 1)] {
            let pieces = [At(sum, level), Text(operator), At(sum, level + 1)];
            self.provide(sum, level, Role::Notation(Notation::Arithmetic(operator)), &pieces);
        }
        for (relation, notation) in [
            ("=", Notation::Equal),
            ("≠", Notation::Differ),
            ("<", Notation::Compare([true, false, false])),
            ("≤", Notation::Compare([true, true, false])),
            (">", Notation::Compare([false, false, true])),
            ("≥", Notation::Compare([false, true, true])),
        ] {
            self.note(SortId::COMPARISON, notation, &[Any(sum), Text(relation), Any(sum)]);
        }
    }
}
