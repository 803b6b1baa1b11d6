//! The checked form of a definition, which the parser, the engine and the figures all read.
//!
//! Every pattern is of the right sort, and every premise comes after those that compute its inputs.

mod instance;
mod plan;
mod quick;
mod roles;

pub use instance::Built;
pub use plan::Plan;
pub use roles::{Reduction, Roles, Runner, Typing};

use crate::grammar::*;
use kit::calculus::Stage;
use kit::diagnostic::Span;
use kit::lexer::Vocabulary;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// A calculus. It lives as long as the process, as the stages of a registry do.
pub struct Definition {
    pub stage: Stage,
    pub grammar: &'static Grammar,
    pub vocabulary: Vocabulary<Lexeme>,
    pub judgments: Vec<Judgment>,
    pub roles: Roles,
    pub laws: Vec<Law>,
    /// All that it claims, each after its name.
    pub theorems: Vec<(&'static str, Theorem)>,
    pub sugar: Sugar,
    pub unknowns: Vec<Unknowns>,
    pub plan: std::sync::OnceLock<Plan>,
    /// The pass that `runs by` names, once the graph has it.
    pub runner: std::sync::OnceLock<Runner>,
}

/// What is written one way, and means another.
#[derive(Clone, Default)]
pub struct Sugar {
    /// For each sort that has short forms, the function that expands them.
    pub expansions: Vec<(SortId, JudgmentId)>,
    /// The equations of those that are also printed.
    pub printed: Vec<Rule>,
    pub numerals: Vec<Numerals>,
}

#[derive(Clone)]
pub struct Numerals {
    pub sort: SortId,
    pub zero: Pattern,
    /// Its input is the one before, and its output is the next.
    pub successor: Rule,
}

/// A sort whose phrases a rule may leave to unification.
#[derive(Clone, Debug)]
pub struct Unknowns {
    pub sort: SortId,
    /// What those become that are left at the end of a declaration.
    pub default: Option<Pattern>,
    /// The production that generalizes over one, as `∀α. σ` does.
    pub quantifier: Option<Form>,
}

#[derive(Clone, Debug)]
pub struct Judgment {
    pub form: Form,
    pub title: Option<&'static str>,
    /// For each operand of its form, whether it is computed.
    pub is_output: Vec<bool>,
    pub inputs: Vec<SortId>,
    pub outputs: Vec<SortId>,
    pub is_function: bool,
    /// Whether no figure shows it, as none shows those that the compiler makes.
    pub is_hidden: bool,
    /// Whether it takes its rules by lot, which only the generator can do.
    pub is_random: bool,
    /// The input that it descends into where it has no rule.
    pub structural: Option<usize>,
    /// Whether the first rule that holds hides the later ones.
    pub is_ordered: bool,
    /// Whether the first rule whose inputs fit hides them, even if it does not hold.
    pub commits: bool,
    /// Whether its answers are kept, for a goal that is asked again.
    pub is_shared: bool,
    pub rules: Vec<Rule>,
    /// The input whose form tells the rules apart best.
    pub subject: usize,
    /// For each form that the subject can have, the rules that may fit.
    pub candidates: Vec<Vec<u16>>,
}

/// A metavariable of one rule.
pub type Slot = usize;

#[derive(Clone, Debug, Default)]
pub struct Rule {
    pub name: &'static str,
    /// With what tells it from other cases of the same rule, as in `R_Op/add`.
    pub label: &'static str,
    pub span: Span,
    /// Its conclusion as it is written. That of an equation is its two sides.
    pub text: [&'static str; 2],
    /// Its premises as they are written.
    pub written: Vec<&'static str>,
    /// Those that the compiler adds have no name.
    pub variables: Vec<(&'static str, SortId)>,
    pub columns: Vec<Slot>,
    pub inputs: Vec<Pattern>,
    pub premises: Vec<Premise>,
    pub outputs: Vec<Pattern>,
    /// Its place among all rules. One that replaces another has the place of that.
    pub rank: usize,
    /// Its chances, if its judgment is random.
    pub weight: usize,
    /// Whether it goes without saying.
    pub is_implied: bool,
    /// Whether a derivation that was replayed has used it.
    pub is_reached: Arc<AtomicBool>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Pattern {
    /// With the sort to test for, if its place allows more than that.
    Variable(Slot, Option<SortId>),
    Node(Form, Vec<Pattern>),
    Integer(i64),
    /// `E[a]`.
    Plug(Slot, Box<Pattern>),
    /// `a[b/x, c/y]`.
    Substitute(Box<Pattern>, Vec<(Pattern, Slot)>),
    /// `a[σ]`: a phrase, and a sequence of names with their images.
    SubstituteAll(Box<[Pattern; 2]>),
    Arithmetic(&'static str, Box<[Pattern; 2]>),
    /// A name of the source of a pass, as one of this class of its target.
    Carried(Form, Slot),
    /// A label that the rule spells out.
    Constant(Form, &'static str),
    Repeat(Box<Repeat>),
}

/// `element, …, rest`. A metavariable that is always under an ellipsis is a column: it holds a
/// list, with a phrase for each element.
#[derive(Clone, Debug, PartialEq)]
pub struct Repeat {
    pub cons: Form,
    pub element: Pattern,
    pub columns: Vec<Slot>,
    pub rest: Pattern,
}

#[derive(Clone, Debug)]
pub struct Premise {
    pub demand: Demand,
    /// The metavariables that it computes.
    pub binds: Vec<Slot>,
    /// The line that it comes from.
    pub text: &'static str,
    /// What to say if it fails.
    pub message: Option<&'static str>,
}

/// Inputs, values and environments are built. Outputs, entries and insides are matched.
#[derive(Clone, Debug)]
pub enum Demand {
    Holds {
        judgment: JudgmentId,
        inputs: Vec<Pattern>,
        outputs: Vec<Pattern>,
    },
    /// `unless`.
    Fails {
        judgment: JudgmentId,
        inputs: Vec<Pattern>,
        outputs: Vec<Pattern>,
    },
    /// In a law, a judgment repeated until it has no answer. Each output replaces an input.
    Run {
        judgment: JudgmentId,
        inputs: Vec<Pattern>,
        outputs: Vec<Pattern>,
    },
    /// `def d : τ`, or else `def d = a`.
    Defined {
        name: Slot,
        is_type: bool,
        pattern: Pattern,
    },
    /// A global environment.
    Table(Slot),
    Member {
        entry: Pattern,
        name: Slot,
        environment: Pattern,
    },
    Absent {
        name: Slot,
        within: Pattern,
    },
    Match {
        pattern: Pattern,
        value: Pattern,
    },
    Differ([Pattern; 2]),
    Compare([bool; 3], [Pattern; 2]),
    /// Each way to see a term as a context around something.
    Split {
        whole: Slot,
        context: Slot,
        inside: Pattern,
    },
    Fresh(Slot),
    Unknown(Slot),
    /// Quantifies over the unknowns of a type that an environment does not hold.
    Generalize {
        scheme: Slot,
        quantifier: Form,
        ty: Pattern,
        environment: Pattern,
    },
    /// In a pass, what the derivation says of a subterm: its inputs, and then its outputs.
    Derived {
        subject: Slot,
        places: Vec<Pattern>,
    },
    /// Ends the search with the premise's message.
    Refuse,
}

/// A pass, as functions over a grammar that holds both its ends.
pub struct Translation {
    pub name: &'static str,
    pub summary: &'static str,
    pub span: Span,
    pub source: &'static Definition,
    pub target: &'static Definition,
    /// The source's forms and judgments are its first.
    pub both: &'static Definition,
    /// The function for each sort of the source that has one.
    pub images: Vec<(SortId, JudgmentId)>,
    /// The one for the body of a definition, if that differs.
    pub body: Option<JudgmentId>,
    /// The form of the target that each of its own is, if any.
    pub forms: Vec<Option<Form>>,
    /// As they are written.
    pub equations: Vec<Rule>,
    pub is_structural: bool,
    pub is_final: bool,
    /// The sort of what a declaration may become, beside those of the target's own.
    pub declarations: SortId,
    pub options: Vec<(&'static str, i64)>,
}

#[derive(Clone, Copy, Debug)]
pub enum Theorem {
    Confluence,
    Progress,
    Preservation,
    Termination,
    /// At this position among the laws of the definition.
    Stated(usize),
}

/// A rule to test. Its parts share their metavariables, and have no inputs or outputs.
#[derive(Clone, Debug)]
pub struct Law {
    pub name: &'static str,
    /// Those that nothing binds.
    pub given: Vec<Slot>,
    /// The first hypotheses, up to the last that is random.
    pub setup: Rule,
    pub hypotheses: Rule,
    pub conclusion: Rule,
}

indexed!(Definition { JudgmentId => judgments: Judgment, });

impl Definition {
    pub fn has_unknowns(&self) -> bool {
        !self.unknowns.is_empty()
    }
}

impl Judgment {
    /// With no rules yet.
    pub fn new(form: Form, sorts: &[SortId], is_output: Vec<bool>) -> Judgment {
        let side = |wanted| {
            sorts.iter().zip(&is_output).filter(|it| *it.1 == wanted).map(|it| *it.0).collect()
        };
        let (inputs, outputs) = (side(false), side(true));
        Judgment {
            form,
            title: None,
            is_output,
            inputs,
            outputs,
            is_function: false,
            is_hidden: false,
            is_random: false,
            structural: None,
            is_ordered: false,
            commits: false,
            is_shared: false,
            rules: Vec::new(),
            subject: 0,
            candidates: Vec::new(),
        }
    }

    /// For each output, the first input of its sort that no earlier one replaces.
    pub fn updates(&self) -> Option<Vec<usize>> {
        let (inputs, mut updates) = (&self.inputs, Vec::new());
        for output in &self.outputs {
            let is_free = |it: &usize| inputs[*it] == *output && !updates.contains(it);
            updates.push((0..inputs.len()).find(is_free)?);
        }
        Some(updates)
    }

    /// Whether it takes a phrase to another of its sort, as a reduction does.
    pub fn is_rewriting(&self) -> bool {
        !self.is_function && !self.outputs.is_empty() && self.inputs.contains(&self.outputs[0])
    }

    /// Whether it stands for a premise under an ellipsis. Its second rule then has that premise for
    /// one row, with the metavariables of the rule that it comes from, and last one for the other rows.
    pub fn is_repetition(&self) -> bool {
        self.is_hidden && self.inputs.contains(&SortId::NOTHING)
    }

    /// The inputs and the outputs, in the order of its form.
    pub fn places<T: Copy>(&self, inputs: &[T], outputs: &[T]) -> Vec<T> {
        let mut sides = [inputs.iter(), outputs.iter()];
        self.is_output.iter().filter_map(|&it| sides[usize::from(it)].next().copied()).collect()
    }

    /// Indexes the rules by the form of an input.
    pub fn index(&mut self, grammar: &Grammar) {
        let heads = |&input: &usize| {
            let heads = self.rules.iter().filter_map(|rule| match rule.inputs[input] {
                Pattern::Node(form, _) if !grammar.is_environment(grammar[form].sort) => Some(form),
                _ => None,
            });
            (
                rustc_hash::FxHashSet::from_iter(heads).len(),
                !grammar.is_environment(self.inputs[input]),
            )
        };
        self.subject = (0..self.inputs.len()).rev().max_by_key(heads).unwrap_or(0);
        self.candidates = candidates(grammar, &Vec::from_iter(&self.rules), self.subject);
    }
}

/// For each form, the positions of the rules whose input may have it.
fn candidates(grammar: &Grammar, rules: &[&Rule], input: usize) -> Vec<Vec<u16>> {
    let mut all = vec![Vec::new(); grammar.productions.len()];
    for (rule, position) in rules.iter().zip(0..) {
        let mut add = |form: Form| all[form.index()].push(position);
        match rule.inputs.get(input) {
            Some(&Pattern::Node(form, _)) => [form, Form::UNKNOWN].into_iter().for_each(add),
            Some(Pattern::Integer(_)) => [Form::INTEGER, Form::UNKNOWN].into_iter().for_each(add),
            Some(&Pattern::Variable(_, Some(sort))) => {
                add(Form::UNKNOWN);
                grammar.forms().filter(|&it| grammar.has(sort, it)).for_each(add);
            }
            _ => grammar.forms().for_each(add),
        }
    }
    all
}

impl Pattern {
    /// Tells of each metavariable, from left to right.
    pub fn each_slot(&self, visit: &mut impl FnMut(Slot)) {
        match self {
            Pattern::Variable(slot, _) | Pattern::Carried(_, slot) => visit(*slot),
            Pattern::Node(_, parts) => parts.iter().for_each(|part| part.each_slot(visit)),
            Pattern::Integer(_) | Pattern::Constant(..) => {}
            Pattern::Repeat(repeat) => {
                repeat.element.each_slot(visit);
                repeat.rest.each_slot(visit);
            }
            Pattern::Plug(context, inside) => {
                visit(*context);
                inside.each_slot(visit);
            }
            Pattern::Substitute(body, pairs) => {
                body.each_slot(visit);
                for (image, name) in pairs {
                    image.each_slot(visit);
                    visit(*name);
                }
            }
            Pattern::Arithmetic(_, sides) | Pattern::SubstituteAll(sides) => {
                sides.iter().for_each(|side| side.each_slot(visit))
            }
        }
    }

    pub fn slots(&self) -> Vec<Slot> {
        let mut slots = Vec::new();
        self.each_slot(&mut |slot| slots.push(slot));
        slots
    }

    /// The operands that lead to a metavariable.
    pub fn path_to(&self, wanted: Slot) -> Option<Vec<usize>> {
        match self {
            Pattern::Variable(slot, _) if *slot == wanted => Some(Vec::new()),
            Pattern::Node(_, parts) => parts.iter().enumerate().find_map(|(position, part)| {
                Some([vec![position], part.path_to(wanted)?].concat())
            }),
            _ => None,
        }
    }

    /// Some of what it asks of a term.
    pub fn outline(&self) -> Shape {
        match self {
            Pattern::Node(form, parts) => {
                Shape::Node(*form, parts.iter().map(Pattern::outline).collect())
            }
            _ => self.shape().unwrap_or(Shape::Any),
        }
    }

    /// What it asks of a term, but for repeated metavariables. One that is not plain has no shape.
    pub fn shape(&self) -> Option<Shape> {
        Some(match self {
            Pattern::Variable(_, test) => test.map_or(Shape::Any, Shape::Member),
            Pattern::Integer(value) => Shape::Integer(*value),
            Pattern::Node(form, parts) => {
                Shape::Node(*form, parts.iter().map(Pattern::shape).collect::<Option<_>>()?)
            }
            _ => return None,
        })
    }
}

impl Demand {
    /// The judgment that it asks, if any.
    pub fn judgment(&self) -> Option<JudgmentId> {
        match *self {
            Demand::Holds { judgment, .. }
            | Demand::Fails { judgment, .. }
            | Demand::Run { judgment, .. } => Some(judgment),
            _ => None,
        }
    }

    /// Each metavariable that it mentions.
    pub fn slots(&self) -> Vec<Slot> {
        match self {
            Demand::Holds { inputs, outputs, .. }
            | Demand::Fails { inputs, outputs, .. }
            | Demand::Run { inputs, outputs, .. } => {
                inputs.iter().chain(outputs).flat_map(Pattern::slots).collect()
            }
            Demand::Member { entry: one, environment: other, .. }
            | Demand::Match { pattern: one, value: other }
            | Demand::Differ([one, other])
            | Demand::Compare(_, [one, other]) => [one.slots(), other.slots()].concat(),
            Demand::Absent { name, within } | Demand::Defined { name, pattern: within, .. } => {
                [vec![*name], within.slots()].concat()
            }
            Demand::Split { whole, context, inside } => {
                [vec![*whole, *context], inside.slots()].concat()
            }
            Demand::Generalize { scheme, ty, environment, .. } => {
                [vec![*scheme], ty.slots(), environment.slots()].concat()
            }
            Demand::Derived { subject, places } => {
                places.iter().flat_map(Pattern::slots).chain([*subject]).collect()
            }
            Demand::Fresh(slot) | Demand::Unknown(slot) | Demand::Table(slot) => vec![*slot],
            Demand::Refuse => Vec::new(),
        }
    }
}
