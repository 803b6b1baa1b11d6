//! Written proofs and coercions.

use super::*;
use JustificationForm as Form;

/// How tightly a proof binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Binder,
    Sequence,
    Step,
    Atom,
}

impl<'a> TreeLayout<'a> {
    pub fn justification(&self, justification: Justification) -> Doc<'a> {
        self.step(justification, Level::Binder)
    }

    fn step(&self, justification: Justification, level: Level) -> Doc<'a> {
        let own = match self.tree[justification].form {
            Form::Forall(..) | Form::Str(..) | Form::Fix(..) => Level::Binder,
            Form::Prop(..) | Form::Wit(..) | Form::Pi(..) => Level::Binder,
            Form::Trans(..) => Level::Sequence,
            Form::Specialize(..) | Form::Project(..) | Form::Facts(_) => Level::Step,
            Form::Inst(_) | Form::Fold(_) | Form::Bot(_) => Level::Step,
            _ => Level::Atom,
        };
        self.parenthesized_if(own < level, || self.rule(justification))
    }

    fn rule(&self, justification: Justification) -> Doc<'a> {
        let word = |word: ProofWord| self.word(word.text(), Role::ProofWord);
        let spaced = |it: ProofWord| word(it) + self.space();
        let hint = |ty: Option<Formula>| ty.map(|ty| self.bracketed(Argument { ty, by: None }));
        let binding = |head, body| self.hang(head, || self.justification(body));
        let naming =
            |it, name| spaced(it) + self.name(name, Namespace::Proofs) + self.symbol(Symbol::Dot);
        match self.tree[justification].form {
            Form::Auto => word(ProofWord::Auto),
            Form::Annotate(proof, claim) => self.parenthesized(|| {
                self.justification(proof) + self.clause(Symbol::Colon, || self.proposition(claim))
            }),
            Form::Name(name) => match ProofWord::named(&self.names[self.tree[name].form]) {
                Some(_) => spaced(ProofWord::Use) + self.name(name, Namespace::Proofs),
                None => self.name(name, Namespace::Proofs),
            },
            Form::Facts(name) => spaced(ProofWord::Facts) + self.name(name, Namespace::Types),
            Form::True => self.symbol(Symbol::True),
            Form::Pair(left, right) => self.pair(left, right, |each| self.justification(each)),
            Form::Project(side, both) => {
                self.spaced(side.pick(Symbol::First, Symbol::Second)) + self.step(both, Level::Atom)
            }
            Form::Forall(binders, body) => {
                binding(self.binders(self.prefix(Symbol::Forall), binders), body)
            }
            Form::Specialize(..) => self.specializations(justification),
            Form::Exists(inhabitant) => self.symbol(Symbol::Exists) + self.bracketed(inhabitant),
            Form::Str(binders, body) => {
                binding(self.binders(spaced(ProofWord::Str), binders), body)
            }
            Form::Fix(name, body) => binding(naming(ProofWord::Fix, name), body),
            Form::Refl => word(ProofWord::Refl),
            Form::Trans(..) => self.sequence(justification),
            Form::Weak(inner) => word(ProofWord::Weak) + self.premises(&[inner]),
            Form::Drop(binders) => spaced(ProofWord::Drop) + self.binder_run(binders),
            Form::Prop(binders, body) => {
                binding(self.binders(spaced(ProofWord::Prop), binders), body)
            }
            Form::Gen(binders) => spaced(ProofWord::Gen) + self.binder_run(binders),
            Form::Inst(arguments) => {
                let arguments = self.tree.arguments[arguments].iter();
                word(ProofWord::Inst) + self.run(arguments.map(|&each| self.bracketed(each)))
            }
            Form::Arrow(domain, left, right) => {
                word(ProofWord::Arrow) + hint(domain) + self.premises(&[left, right])
            }
            Form::Prod(left, right) => word(ProofWord::Prod) + self.premises(&[left, right]),
            Form::Sum(left, right) => word(ProofWord::Sum) + self.premises(&[left, right]),
            Form::Fold(target) => word(ProofWord::Fold) + hint(target),
            Form::Unfold => word(ProofWord::Unfold),
            Form::Top => word(ProofWord::Top),
            Form::Bot(target) => word(ProofWord::Bot) + hint(target),
            Form::Wit(name, body) => binding(naming(ProofWord::Wit, name), body),
            Form::Pi(binders, argument, body) => {
                let head = self.binders(spaced(ProofWord::Pi), binders);
                binding(self.hang(head, || self.bracketed(argument)), body)
            }
        }
    }

    /// They follow a word, so a long list starts on a line of its own.
    fn premises(&self, premises: &[Justification]) -> Doc<'a> {
        let premises = premises.iter().map(|&each| self.justification(each));
        let list = self.indented(|| self.seam() + self.listed(Symbol::Comma, premises));
        self.grouped(
            self.symbol(Symbol::OpenParenthesis) + list + self.symbol(Symbol::CloseParenthesis),
        )
    }

    fn sequence(&self, mut first: Justification) -> Doc<'a> {
        let mut rest = Vec::new();
        while let Form::Trans(before, last) = self.tree[first].form {
            rest.push(last);
            first = before;
        }
        let steps = rest.into_iter().chain([first]).rev().map(|each| self.step(each, Level::Step));
        self.listed(Symbol::Semicolon, steps)
    }

    fn specializations(&self, mut general: Justification) -> Doc<'a> {
        let mut arguments = Vec::new();
        while let Form::Specialize(inner, argument) = self.tree[general].form {
            arguments.push(argument);
            general = inner;
        }
        let arguments = arguments.into_iter().rev().map(|each| self.bracketed(each));
        self.filled(self.step(general, Level::Atom), arguments)
    }
}
