//! A reduction as places to look in, and rules to try there.
//!
//! Three ways to write that are understood: a rule `E[a] ⟼ E[b]`, one congruence rule for each place,
//! and one for all frames. Any other rule is left to the search, which starts from the root.

use super::quick::{Quick, Test, verdict};
use super::*;

pub struct Plan {
    /// The whole term is in the first.
    pub states: Vec<State>,
    pub rules: Vec<Local>,
    /// For each form, the rules that may fit it.
    pub candidates: Vec<Vec<u16>>,
    /// For each form, whether a reduct that has it may have made a redex of what is around it.
    pub is_examined: Vec<bool>,
    /// How far down a rule looks.
    pub reach: usize,
    /// Whether it takes every step that the rules allow.
    pub is_complete: bool,
}

/// A context, or the hole of one.
pub struct State {
    pub is_hole: bool,
    /// For each form, the ways into it.
    pub frames: Vec<Vec<Way>>,
}

#[derive(Clone)]
pub struct Way {
    pub test: Test,
    pub path: Vec<usize>,
    pub state: usize,
}

/// A rule about the term in a hole.
pub struct Local {
    pub judgment: JudgmentId,
    pub rule: &'static Rule,
    /// What it asks of that term, which is quicker to test than to match.
    shape: Shape,
    pub test: Test,
    pub quick: Option<Quick>,
}

impl Local {
    fn new(grammar: &Grammar, judgment: JudgmentId, rule: &'static Rule, shape: Shape) -> Local {
        Local {
            judgment,
            rule,
            test: Test::new(grammar, &shape),
            shape,
            quick: Quick::new(grammar, rule),
        }
    }
}

impl Definition {
    /// It is made when a term is first run, and lives as long as the definition.
    pub fn plan(&'static self, reduction: &Reduction) -> &'static Plan {
        self.plan.get_or_init(|| Plan::new(self, reduction))
    }
}

impl Plan {
    fn new(definition: &'static Definition, reduction: &Reduction) -> Plan {
        let (grammar, judgment) = (definition.grammar, &definition[reduction.judgment]);
        let all = if judgment.is_ordered || reduction.is_big_step {
            &[][..]
        } else {
            &judgment.rules[..]
        };
        let context = all.iter().find_map(|it| in_context(it, reduction)).map(|it| it.0);
        let (mut states, mut rules, mut is_complete) =
            (Vec::new(), Vec::new(), all.len() == judgment.rules.len());
        match context {
            Some(context) => {
                states = contexts(grammar, context);
                let locals = all
                    .iter()
                    .filter_map(|it| in_context(it, reduction))
                    .filter(|it| it.0 == context);
                rules.extend(locals.map(|it| &*Box::leak(Box::new(it.1))));
                is_complete &= rules.len() == all.len() && states.len() <= 2;
            }
            None => {
                states.push(State {
                    is_hole: true,
                    frames: vec![Vec::new(); grammar.productions.len()],
                });
                for rule in all {
                    if let Some((form, way)) = congruence(grammar, rule, reduction) {
                        states[0].frames[form.index()].push(way);
                    } else if let Some(frames) = framed(grammar, rule, reduction) {
                        add_frames(&mut states, frames);
                    } else {
                        rules.push(rule);
                    }
                }
            }
        }
        let rules =
            Vec::from_iter(rules.into_iter().flat_map(|it| locals(definition, reduction, it)));
        let (mut is_examined, mut reach) = (vec![false; grammar.productions.len()], 0);
        for Local { shape, .. } in &rules {
            reach = reach.max(examine(grammar, shape, true, &mut is_examined, &mut Vec::new()));
        }
        let mut candidates = vec![Vec::new(); grammar.productions.len()];
        for (Local { shape, .. }, position) in rules.iter().zip(0..) {
            let forms = grammar.forms().filter(|&it| match shape {
                Shape::Node(own, _) => *own == it,
                _ => verdict(grammar, shape, it) != Some(false),
            });
            forms.for_each(|it| candidates[it.index()].push(position));
        }
        Plan { states, rules, candidates, is_examined, reach, is_complete }
    }
}

/// The context of a rule `E[a] ⟼ E[b]`, and what it says of `a` and `b`.
fn in_context(rule: &Rule, reduction: &Reduction) -> Option<(SortId, Rule)> {
    let (first, rest) = rule.premises.split_first()?;
    let output = reduction.updates.iter().position(|&it| it == reduction.subject)?;
    let (Demand::Split { whole, context, inside }, Pattern::Plug(plugged, reduct)) =
        (&first.demand, &rule.outputs[output])
    else {
        return None;
    };
    let mut local = Rule { premises: rest.into(), ..rule.clone() };
    (local.inputs[reduction.subject], local.outputs[output]) = (inside.clone(), (**reduct).clone());
    let mut mentioned = local
        .inputs
        .iter()
        .chain(&local.outputs)
        .flat_map(Pattern::slots)
        .chain(rest.iter().flat_map(|it| it.demand.slots()));
    let is_local = plugged == context
        && rule.inputs[reduction.subject] == Pattern::Variable(*whole, None)
        && !mentioned.any(|it| it == *context);
    // One that takes another step of the same kind in the hole goes down a node at a time by itself.
    let recurs = rest.iter().any(
        |it| matches!(it.demand, Demand::Holds { judgment, .. } if judgment == reduction.judgment),
    );
    (is_local && !recurs).then_some((rule.variables[*context].1, local))
}

/// The metavariables of some patterns, if they are just different metavariables that take anything.
fn variables(patterns: &[Pattern]) -> Option<Vec<Slot>> {
    let slots: Vec<Slot> = patterns
        .iter()
        .map(|it| if let Pattern::Variable(slot, None) = it { Some(*slot) } else { None })
        .collect::<Option<_>>()?;
    (1..slots.len()).all(|it| !slots[..it].contains(&slots[it])).then_some(slots)
}

/// The place that a rule lets steps happen in, if that is all it does.
fn congruence(grammar: &Grammar, rule: &Rule, reduction: &Reduction) -> Option<(Form, Way)> {
    let [Premise { demand: Demand::Holds { judgment, inputs, outputs }, .. }] = &rule.premises[..]
    else {
        return None;
    };
    let (subject, output) =
        (reduction.subject, reduction.updates.iter().position(|&it| it == reduction.subject)?);
    (*judgment == reduction.judgment).then_some(())?;
    let (old, new, whole) =
        (variables(inputs)?[subject], variables(outputs)?[output], &rule.inputs[subject]);
    let (path, shape, slots) = (whole.path_to(old)?, whole.shape()?, whole.slots());
    let passes = |mine: &[Pattern], theirs: &[Pattern], but| {
        (0..mine.len()).all(|it| it == but || mine[it] == theirs[it])
    };
    let is_congruence = passes(&rule.inputs, inputs, subject)
        && passes(&rule.outputs, outputs, output)
        && (1..slots.len()).all(|it| !slots[..it].contains(&slots[it]))
        && !slots.contains(&new)
        && is_rebuilt(whole, &rule.outputs[output], [old, new]);
    let Shape::Node(form, _) = shape else { return None };
    is_congruence.then_some((form, Way { test: Test::new(grammar, &shape), path, state: 0 }))
}

/// The states of the frames in a rule `F[a] ⟼ F[b]`, whose one premise is `a ⟼ b`.
fn framed(grammar: &Grammar, rule: &Rule, reduction: &Reduction) -> Option<Vec<State>> {
    let [split, step] = &rule.premises[..] else { return None };
    let (
        Demand::Split { whole, context, inside },
        Demand::Holds { judgment, inputs, outputs },
        [Pattern::Plug(plugged, reduct)],
    ) = (&split.demand, &step.demand, &rule.outputs[..])
    else {
        return None;
    };
    let is_congruence = *judgment == reduction.judgment
        && plugged == context
        && variables(&rule.inputs)? == [*whole]
        && matches!((&inputs[..], &outputs[..]), ([a], [b]) if a == inside && *b == **reduct)
        && variables(&[&inputs[..], outputs].concat()).is_some();
    let states = contexts(grammar, rule.variables[*context].1);
    let is_end = |it: &State| it.frames.iter().all(Vec::is_empty);
    (is_congruence && states.iter().all(|it| !it.is_hole || is_end(it))).then_some(states)
}

/// Adds the states of some frames, in whose hole the search starts over.
fn add_frames(states: &mut Vec<State>, mut frames: Vec<State>) {
    let (first, holes) = (states.len(), Vec::from_iter(frames.iter().map(|it| it.is_hole)));
    for way in frames.iter_mut().flat_map(|it| &mut it.frames).flatten() {
        way.state = if holes[way.state] { 0 } else { first + way.state };
    }
    for (ways, more) in states[0].frames.iter_mut().zip(&frames[0].frames) {
        ways.extend_from_slice(more);
    }
    states.extend(frames);
}

/// What a rule about `F[a]` asks of a term: a shape for each frame.
fn frame_shapes(grammar: &Grammar, rule: &Rule, input: &Pattern) -> Option<Vec<Shape>> {
    let Demand::Split { whole, context, inside } = &rule.premises.first()?.demand else {
        return None;
    };
    let Kind::Context { has_hole: false, frames, .. } = &grammar[rule.variables[*context].1].kind
    else {
        return None;
    };
    let filled = frames.iter().map(|Frame { shape, path, inner }| {
        let mut shape = shape.clone();
        let hole = path.iter().try_fold(&mut shape, |shape, &at| match shape {
            Shape::Node(_, parts) => parts.get_mut(at),
            _ => None,
        });
        hole.filter(|_| inner.is_none()).into_iter().for_each(|it| *it = inside.outline());
        shape
    });
    (*input == Pattern::Variable(*whole, None)).then(|| filled.collect())
}

/// Whether an output is an input but for one metavariable, which takes anything.
fn is_rebuilt(input: &Pattern, output: &Pattern, [old, new]: [Slot; 2]) -> bool {
    match (input, output) {
        (Pattern::Variable(one, test), Pattern::Variable(other, _)) if *one == old => {
            *other == new && test.is_none()
        }
        (Pattern::Variable(one, _), Pattern::Variable(other, _)) => one == other,
        (Pattern::Node(one, mine), Pattern::Node(other, theirs)) => {
            one == other && mine.iter().zip(theirs).all(|(a, b)| is_rebuilt(a, b, [old, new]))
        }
        _ => input == output,
    }
}

/// A state for a context and for each that it leads to.
fn contexts(grammar: &Grammar, first: SortId) -> Vec<State> {
    let (mut sorts, mut states) = (indexmap::IndexSet::from([Some(first)]), Vec::new());
    while let Some(&sort) = sorts.get_index(states.len()) {
        let mut state =
            State { is_hole: sort.is_none(), frames: vec![Vec::new(); grammar.productions.len()] };
        let (mut merged, mut next) = (indexmap::IndexSet::<SortId>::from_iter(sort), 0);
        while let Some(Kind::Context { has_hole, frames, .. }) =
            merged.get_index(next).map(|&it| &grammar[it].kind)
        {
            (state.is_hole, next) = (state.is_hole || *has_hole, next + 1);
            for Frame { shape, path, inner } in frames {
                match shape {
                    Shape::Node(form, _) if !path.is_empty() => {
                        state.frames[form.index()].push(Way {
                            test: Test::new(grammar, shape),
                            path: path.clone(),
                            state: sorts.insert_full(*inner).0,
                        })
                    }
                    _ => {
                        state.is_hole |= inner.is_none();
                        merged.extend(*inner);
                    }
                }
            }
        }
        states.push(state);
    }
    states
}

/// A rule, or else those of the judgment that it only hands its term to.
fn locals(
    definition: &'static Definition,
    reduction: &Reduction,
    rule: &'static Rule,
) -> Vec<Local> {
    let local = |judgment, rule: &'static Rule| {
        let (grammar, input) = (definition.grammar, &rule.inputs[reduction.subject]);
        let shapes = frame_shapes(grammar, rule, input).unwrap_or_else(|| vec![input.outline()]);
        shapes.into_iter().map(move |it| Local::new(grammar, judgment, rule, it))
    };
    match &rule.premises[..] {
        [Premise { demand: Demand::Holds { judgment, inputs, outputs }, .. }]
            if *judgment != reduction.judgment
                && !definition[*judgment].commits
                && (inputs, outputs) == (&rule.inputs, &rule.outputs)
                && variables(&[&inputs[..], outputs].concat()).is_some() =>
        {
            definition[*judgment].rules.iter().flat_map(|it| local(*judgment, it)).collect()
        }
        // Where the other judgment has no state, its rules still tell which forms are examined.
        [Premise { demand: Demand::Holds { judgment, inputs, .. }, .. }]
            if *judgment != reduction.judgment
                && inputs[..] == rule.inputs[reduction.subject..=reduction.subject]
                && variables(inputs).is_some() =>
        {
            definition[*judgment]
                .rules
                .iter()
                .map(|it| {
                    Local::new(definition.grammar, reduction.judgment, rule, it.inputs[0].outline())
                })
                .collect()
        }
        _ => local(reduction.judgment, rule).collect(),
    }
}

/// Marks the forms that a shape looks for below its root, and says how far down it looks.
fn examine(
    grammar: &Grammar,
    shape: &Shape,
    is_root: bool,
    is_examined: &mut [bool],
    seen: &mut Vec<SortId>,
) -> usize {
    match shape {
        Shape::Node(form, parts) => {
            is_examined[form.index()] |= !is_root;
            parts
                .iter()
                .map(|it| 1 + examine(grammar, it, false, is_examined, seen))
                .max()
                .unwrap_or(0)
        }
        Shape::Member(sort) if !seen.contains(sort) => {
            seen.push(*sort);
            if let Kind::Subset { shapes, .. } = &grammar[*sort].kind {
                shapes.iter().for_each(|it| _ = examine(grammar, it, false, is_examined, seen));
            }
            0
        }
        _ => 0,
    }
}
