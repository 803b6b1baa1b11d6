//! The definition of a calculus or of a pass, as a paper would give it.

/// The syntax and the rules of a calculus.
#[derive(Clone, Debug, Default)]
pub struct Presentation {
    pub grammar: Vec<Production>,
    pub judgments: Vec<Judgment>,
}

/// `a, b ::= x | λx. a | …`.
#[derive(Clone, Debug)]
pub struct Production {
    /// What the forms are, in the plural: `terms`.
    pub sort: &'static str,
    pub variables: &'static str,
    pub forms: Vec<&'static str>,
}

/// A relation and the rules that define it.
#[derive(Clone, Debug)]
pub struct Judgment {
    /// Prose: `Terms`.
    pub title: &'static str,
    /// `Γ ⊢ a : τ`.
    pub form: &'static str,
    pub rules: Vec<Schema>,
    /// Prose, shown below the rules.
    pub notes: Vec<&'static str>,
}

/// An inference rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Schema {
    pub name: String,
    /// The premises that have derivations of their own.
    pub premises: Vec<&'static str>,
    /// The side conditions, which derivations leave out.
    pub conditions: Vec<&'static str>,
    pub conclusion: &'static str,
}

/// The cases of a translation that are not structural.
#[derive(Clone, Debug, Default)]
pub struct Equations {
    pub cases: Vec<Equation>,
    /// Prose, shown below the cases.
    pub notes: Vec<&'static str>,
}

/// `⟦⋄⟧ = λ♭k. k ♦`.
#[derive(Clone, Copy, Debug)]
pub struct Equation {
    pub left: &'static str,
    pub right: &'static str,
    /// A formula that says when it applies, or nothing.
    pub condition: &'static str,
}

impl Schema {
    pub fn new(name: impl ToString, premises: &[&'static str], conclusion: &'static str) -> Schema {
        Schema { name: name.to_string(), premises: premises.into(), conditions: vec![], conclusion }
    }

    pub fn provided(mut self, condition: &'static str) -> Schema {
        self.conditions.push(condition);
        self
    }
}

impl Equation {
    pub fn new(left: &'static str, right: &'static str) -> Equation {
        Equation { left, right, condition: "" }
    }

    pub fn provided(self, condition: &'static str) -> Equation {
        Equation { condition, ..self }
    }
}
