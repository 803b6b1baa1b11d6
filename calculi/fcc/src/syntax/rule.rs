//! The typing rules, by their names in the paper and the thesis.

use super::*;
use std::fmt;

macro_rules! rules {
    ($($rule:ident $(in $feature:ident)?,)*) => {
        /// A rule that the kernel checks.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Rule {
            $($rule,)*
        }

        impl Rule {
            pub const ALL: &[Rule] = &[$(Rule::$rule,)*];

            /// The feature that a calculus needs to have this rule, beyond having types.
            pub fn feature(self) -> Option<Feature> {
                match self {
                    $(Rule::$rule => None$(.or(Some(Feature::$feature)))?,)*
                }
            }
        }
    };
}

rules! {
    TermVar, TermLam, TermApp, TermLamFlat in Flat, TermAppFlat in Flat, TermLet,
    TermProd, TermProj, TermUnit, TermInj, TermCase, TermAbsurd,
    TermInt, TermBool, TermIf, TermOp, TermCoerce,
    TermWit in Witnesses, TermAssume in Witnesses, TermHide in Hiding,
    TermDelay in Incoherence, TermForce in Incoherence,

    CoerRefl, CoerTrans, CoerWeak, CoerDrop, CoerProp, CoerGen, CoerInst,
    CoerArr, CoerArrFlat in Flat, CoerProd, CoerSum, CoerFold, CoerUnfold, CoerTop, CoerBot,
    CoerWit in Witnesses, CoerPi in Incoherence,

    PropVar in Witnesses, PropRes, PropLemma, PropTrue, PropPair, PropProj, PropGen, PropInst,
    PropExi, PropStr, PropCoer, PropFix, PropCoind,
}

impl Rule {
    /// Whether the calculus has this rule. An untyped one has the constructs of its term rules.
    pub fn belongs_to(self, stage: Stage) -> bool {
        self.feature().is_none_or(|feature| stage.has(feature))
    }

    pub fn of_term(node: TermNode) -> Rule {
        match node {
            TermNode::Variable(_) => Rule::TermVar,
            TermNode::Lambda(Arrow::Plain, ..) => Rule::TermLam,
            TermNode::Lambda(Arrow::Flat, ..) => Rule::TermLamFlat,
            TermNode::Apply(Arrow::Plain, ..) => Rule::TermApp,
            TermNode::Apply(Arrow::Flat, ..) => Rule::TermAppFlat,
            TermNode::Let(..) => Rule::TermLet,
            TermNode::Pair(..) => Rule::TermProd,
            TermNode::Project(..) => Rule::TermProj,
            TermNode::Unit => Rule::TermUnit,
            TermNode::Inject(..) => Rule::TermInj,
            TermNode::Case(..) => Rule::TermCase,
            TermNode::Absurd(_) => Rule::TermAbsurd,
            TermNode::Integer(_) => Rule::TermInt,
            TermNode::Boolean(_) => Rule::TermBool,
            TermNode::If(..) => Rule::TermIf,
            TermNode::Operate(..) => Rule::TermOp,
            TermNode::Witness(_) => Rule::TermWit,
            TermNode::Assume(..) => Rule::TermAssume,
            TermNode::Hide(..) => Rule::TermHide,
            TermNode::Delay(..) => Rule::TermDelay,
            TermNode::Force(..) => Rule::TermForce,
            TermNode::Coerce(..) => Rule::TermCoerce,
        }
    }

    pub fn of_coercion(store: &mut Store, step: CoercionStep) -> Rule {
        match step.node {
            CoercionNode::Refl => Rule::CoerRefl,
            CoercionNode::Trans(..) => Rule::CoerTrans,
            CoercionNode::Weak(_) => Rule::CoerWeak,
            CoercionNode::Drop => Rule::CoerDrop,
            CoercionNode::Prop(_) => Rule::CoerProp,
            CoercionNode::Gen => Rule::CoerGen,
            CoercionNode::Inst(_) => Rule::CoerInst,
            CoercionNode::Arr(..) => match store.view(step.to) {
                TypeNode::Function(Arrow::Flat, ..) => Rule::CoerArrFlat,
                _ => Rule::CoerArr,
            },
            CoercionNode::Prod(..) => Rule::CoerProd,
            CoercionNode::Sum(..) => Rule::CoerSum,
            CoercionNode::Fold => Rule::CoerFold,
            CoercionNode::Unfold => Rule::CoerUnfold,
            CoercionNode::Top => Rule::CoerTop,
            CoercionNode::Bot => Rule::CoerBot,
            CoercionNode::Wit(..) => Rule::CoerWit,
            CoercionNode::Pi(..) => Rule::CoerPi,
        }
    }

    /// An omitted proof has no rule.
    pub fn of_proof(node: ProofNode) -> Option<Rule> {
        Some(match node {
            ProofNode::Omitted => return None,
            ProofNode::Var(_) => Rule::PropVar,
            ProofNode::Res(_) => Rule::PropRes,
            ProofNode::Lemma(_) => Rule::PropLemma,
            ProofNode::True => Rule::PropTrue,
            ProofNode::Pair(..) => Rule::PropPair,
            ProofNode::Proj(..) => Rule::PropProj,
            ProofNode::Gen(..) => Rule::PropGen,
            ProofNode::Inst(..) => Rule::PropInst,
            ProofNode::Exi(_) => Rule::PropExi,
            ProofNode::Str(..) => Rule::PropStr,
            ProofNode::Coer(_) => Rule::PropCoer,
            ProofNode::Fix(..) => Rule::PropFix,
            ProofNode::Coind(_) => Rule::PropCoind,
        })
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&format!("{self:?}").replace("Flat", "♭"))
    }
}
