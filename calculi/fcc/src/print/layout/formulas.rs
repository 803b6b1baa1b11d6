//! Types, propositions, kinds and type binders.

use super::*;
use crate::print::Alphabet;
use crate::syntax::Constant;
use FormulaForm as Form;
use kit::arena::List;
use kit::diagnostic::Span;

/// Where a formula stands.
#[derive(Clone, Copy)]
struct Place {
    level: FormulaLevel,
    /// Whether nothing follows that a binder would swallow.
    is_last: bool,
    is_proposition: bool,
}

impl Place {
    const TYPE: Place = Place { level: FormulaLevel::Binder, is_last: true, is_proposition: false };
    const ARGUMENT: Place = Place { level: FormulaLevel::Atom, is_last: false, ..Place::TYPE };
}

impl<'a> TreeLayout<'a> {
    pub fn ty(&self, formula: Formula) -> Doc<'a> {
        self.formula(formula, Place::TYPE)
    }

    pub fn proposition(&self, formula: Formula) -> Doc<'a> {
        self.formula(formula, Place { is_proposition: true, ..Place::TYPE })
    }

    fn formula(&self, formula: Formula, place: Place) -> Doc<'a> {
        let form = self.tree[formula].form;
        let needs_parentheses = match form {
            Form::Quantified(..) => !place.is_last,
            Form::Binary(connective, ..) => connective.level() < place.level,
            Form::Name(_, arguments) if arguments.is_empty() => false,
            Form::Name(..) | Form::Project(..) | Form::Inhabited(_) => {
                FormulaLevel::Application < place.level
            }
            _ => false,
        };
        let place = Place { is_last: place.is_last || needs_parentheses, ..place };
        self.parenthesized_if(needs_parentheses, || self.formula_form(form, place))
    }

    fn formula_form(&self, form: Form, place: Place) -> Doc<'a> {
        let truth = self.meaning(Symbol::Truth, r"\fthcTruth");
        match form {
            // Among types `⊤` would read as another thing.
            Form::Truth if !place.is_proposition => {
                self.word(Symbol::Truth.ascii(), Role::BaseType)
            }
            Form::Truth => self.symbol(truth),
            Form::Constant(Constant::Top) if place.is_proposition => self.symbol(truth),
            Form::Constant(Constant::Top) => {
                self.symbol(self.meaning(Symbol::Top, r"\fthcTopType"))
            }
            Form::Constant(Constant::Bottom) => self.symbol(Symbol::Bottom),
            Form::Constant(constant) => match constant.name() {
                Some(name) => self.word(name, Role::BaseType),
                None => self.unit(),
            },
            Form::Name(name, arguments) => {
                let arguments = self.tree.formula_lists[arguments].iter();
                let arguments = arguments.map(|&each| self.formula(each, Place::ARGUMENT));
                self.filled(self.name(name, Namespace::Types), arguments)
            }
            Form::Binary(connective, left, right) => self.chain(connective, left, right, place),
            Form::Quantified(quantifier, binders, body) => {
                let symbol = quantifier.symbol();
                let inside = Place { level: FormulaLevel::Binder, ..place };
                self.hang(self.binders(self.prefix(symbol), binders), || self.formula(body, inside))
            }
            Form::Inhabited(kind) => self.prefix(Symbol::Exists) + self.atomic_kind(kind),
            Form::Witness(proposition) => {
                let open = self.meaning(Symbol::OpenBracket, r"\fthcOpenWitness");
                let close = self.meaning(Symbol::CloseBracket, r"\fthcCloseWitness");
                self.enclosed(open, close, || self.proposition(proposition))
            }
            Form::Pair(left, right) => self.pair(left, right, |half| self.ty(half)),
            Form::Project(side, pair) => {
                self.spaced(side.pick(Symbol::First, Symbol::Second))
                    + self.formula(pair, Place::ARGUMENT)
            }
            Form::Typing(binders, body) => self.parenthesized(|| {
                let binders = self.tree.binders[binders].iter().map(|each| self.typing_entry(each));
                match self.listed(Symbol::Comma, binders) {
                    none if none.width == 0 => self.led_by(Symbol::Turnstile, || self.ty(body)),
                    some => some + self.clause(Symbol::Turnstile, || self.ty(body)),
                }
            }),
        }
    }

    /// `a → b → c`, as one group.
    fn chain(
        &self,
        mut connective: Connective,
        left: Formula,
        mut right: Formula,
        place: Place,
    ) -> Doc<'a> {
        let level = connective.level();
        let is_proposition = connective == Connective::And;
        let operand = Place { level: level.tighter(), is_last: false, is_proposition };
        let link = |connective: Connective, formula, place| {
            let sign = match connective.symbol() {
                it @ Symbol::Arrow => self.meaning(it, r"\fthcFunctionArrow"),
                it @ Symbol::Times => self.meaning(it, r"\fthcProduct"),
                it @ Symbol::Plus => self.meaning(it, r"\fthcSum"),
                other => other.into(),
            };
            self.led_by(sign, || self.formula(formula, place))
        };
        let mut links = Vec::new();
        while let Form::Binary(next, middle, rest) = self.tree[right].form
            && next.level() == level
            && next.associativity() == Associativity::Right
        {
            links.push(link(connective, middle, operand));
            (connective, right) = (next, rest);
        }
        links.push(link(connective, right, Place { is_last: place.is_last, ..operand }));
        self.grouped(self.flowed(self.formula(left, operand), links.into_iter()))
    }

    pub fn kind(&self, kind: KindExpression) -> Doc<'a> {
        deep(|| match self.tree[kind].form {
            KindForm::Star => self.symbol(Symbol::Star),
            KindForm::One => self.word("1", Role::Number),
            KindForm::Product(left, right) => {
                let sign = self.meaning(Symbol::Times, r"\fthcKindProduct");
                let times = self.grouped(self.line() + self.spaced(sign));
                self.atomic_kind(left) + times + self.kind(right)
            }
            KindForm::Refine(binders) => {
                self.enclosed(Symbol::OpenBrace, Symbol::CloseBrace, || {
                    let binders = self.tree.binders[binders].iter();
                    self.listed(Symbol::Comma, binders.map(|binder| self.open_binder(binder)))
                })
            }
            KindForm::Holds(fact) if self.alphabet() == Alphabet::Ascii => {
                self.enclosed(Symbol::OpenBrace, Symbol::CloseBrace, || {
                    self.word("_", Role::Name(Namespace::Types))
                        + self.clause(Symbol::Colon, || self.word("1", Role::Number))
                        + self.clause(Symbol::Bar, || self.proposition(fact))
                })
            }
            KindForm::Holds(fact) => {
                self.enclosed(Symbol::OpenAngle, Symbol::CloseAngle, || self.proposition(fact))
            }
        })
    }

    fn atomic_kind(&self, kind: KindExpression) -> Doc<'a> {
        self.parenthesized_if(matches!(self.tree[kind].form, KindForm::Product(..)), || {
            self.kind(kind)
        })
    }

    /// `head`, the binders and a dot.
    pub(super) fn binders(&self, head: Doc<'a>, binders: List<Binder>) -> Doc<'a> {
        head + self.binder_run(binders) + self.symbol(Symbol::Dot)
    }

    pub(super) fn binder_run(&self, binders: List<Binder>) -> Doc<'a> {
        self.run(self.tree.binders[binders].iter().map(|binder| self.binder(binder)))
    }

    pub(super) fn binder(&self, binder: &Binder) -> Doc<'a> {
        self.parenthesized_if(!binder.is_plain(), || self.open_binder(binder))
    }

    /// An entry of Σ shows its kind, unless its author left it out.
    fn typing_entry(&self, binder: &Binder) -> Doc<'a> {
        match binder.is_plain() && binder.span == Span::NOWHERE {
            true => {
                self.open_binder(binder) + self.clause(Symbol::Colon, || self.symbol(Symbol::Star))
            }
            false => self.open_binder(binder),
        }
    }

    /// A binder without its parentheses.
    pub(super) fn open_binder(&self, binder: &Binder) -> Doc<'a> {
        let names = self.tree.identifier_lists[binder.names].iter();
        let mut doc = self.run(names.map(|&name| self.name(name, Namespace::Types)));
        if let Some(kind) = binder.kind {
            doc += self.clause(Symbol::Colon, || self.kind(kind));
        }
        doc += binder.constraint.map(|constraint| match constraint {
            Constraint::Satisfies(fact) => self.clause(Symbol::Bar, || self.proposition(fact)),
            Constraint::Below(bound) => self.clause(Symbol::Coerces, || self.ty(bound)),
            Constraint::Above(bound) => self.clause(Symbol::CoercedFrom, || self.ty(bound)),
        });
        doc += binder.with.map(|inhabitant| self.clause(Symbol::With, || self.ty(inhabitant)));
        self.justified(doc, binder.by)
    }

    pub(super) fn argument(&self, open: Symbol, close: Symbol, argument: Argument) -> Doc<'a> {
        self.enclosed(open, close, || self.justified(self.ty(argument.ty), argument.by))
    }

    pub(super) fn bracketed(&self, argument: Argument) -> Doc<'a> {
        self.argument(Symbol::OpenBracket, Symbol::CloseBracket, argument)
    }
}
