//! The names of the typing rules: those of the thesis's Figures 4.10 and 4.11, and a few more.

use super::bounds::Bound;
use super::{Feature, Rules, System, TermNode};
use fcc::syntax::{Kind, Side, Store};
use std::fmt;

macro_rules! rules {
    ($($name:ident)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Rule {
            $($name,)*
        }

        impl Rule {
            pub const ALL: &[Rule] = &[$(Rule::$name,)*];
        }
    };
}

rules! {
    TermVar TermLam TermApp TermLet TermPair TermFst TermSnd TermUnit TermInj TermCase TermAbsurd
    TermInt TermBool TermIf TermOp TermCoer
    CoerVar CoerRefl CoerTrans CoerWeak CoerTLam CoerTApp CoerTLamL CoerTAppL CoerTLamU CoerTAppU
    CoerIntro CoerElim CoerEtaArr CoerEtaProd CoerEtaSum CoerBot CoerTop CoerFold CoerUnfold SubCongr
    PropTrue PropPair PropGen
}

impl Rule {
    pub fn belongs_to(self, rules: Rules) -> bool {
        use {Feature::*, Rule::*};
        match self {
            CoerVar => [LowerBounds, UpperBounds, Constraints].into_iter().any(|it| rules.has(it)),
            CoerTLam | CoerTApp => rules.has(Polymorphism) && !rules.has(Constraints),
            CoerTLamL | CoerTAppL => rules.has(LowerBounds),
            CoerTLamU | CoerTAppU => rules.has(UpperBounds),
            CoerIntro | CoerElim => rules.has(Constraints),
            CoerEtaArr | CoerEtaProd | CoerEtaSum => rules.has(Eta),
            CoerBot => rules.has(Bottom),
            CoerTop => rules.has(Top),
            CoerFold | CoerUnfold => rules.has(Recursion),
            SubCongr => rules.system == System::Fsub,
            PropGen => rules.has_quantifiers(),
            _ => true,
        }
    }

    pub fn of_term(node: TermNode) -> Rule {
        match node {
            TermNode::Variable(_) => Rule::TermVar,
            TermNode::Lambda(..) => Rule::TermLam,
            TermNode::Apply(..) => Rule::TermApp,
            TermNode::Let(..) => Rule::TermLet,
            TermNode::Pair(..) => Rule::TermPair,
            TermNode::Project(Side::Left, _) => Rule::TermFst,
            TermNode::Project(Side::Right, _) => Rule::TermSnd,
            TermNode::Unit => Rule::TermUnit,
            TermNode::Inject(..) => Rule::TermInj,
            TermNode::Case(..) => Rule::TermCase,
            TermNode::Absurd(..) => Rule::TermAbsurd,
            TermNode::Integer(_) => Rule::TermInt,
            TermNode::Boolean(_) => Rule::TermBool,
            TermNode::If(..) => Rule::TermIf,
            TermNode::Operate(..) => Rule::TermOp,
            TermNode::Coerce(..) => Rule::TermCoer,
        }
    }

    /// The rules that introduce and eliminate a quantifier.
    pub fn of_quantifier(rules: Rules, store: &Store, kind: Kind) -> (Rule, Rule) {
        match Bound::of(store, kind) {
            _ if rules.has(Feature::Constraints) => (Rule::CoerIntro, Rule::CoerElim),
            Bound::Lower(_) => (Rule::CoerTLamL, Rule::CoerTAppL),
            Bound::Upper(_) => (Rule::CoerTLamU, Rule::CoerTAppU),
            Bound::None | Bound::Other => (Rule::CoerTLam, Rule::CoerTApp),
        }
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Debug::fmt(self, formatter)
    }
}
