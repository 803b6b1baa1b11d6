//! The checker. It goes over a derivation step by step, and never searches or matches.
//!
//! It trusts substitution, equality and membership. Two things cannot be shown by a derivation, so
//! it takes them from the engine: that a judgment after `unless` fails, and that no earlier rule of
//! an ordered judgment holds.

use crate::derivation::{Derivations, Proof};
use crate::grammar::{Form, JudgmentId};
use crate::rules::{Built, Definition, Demand, Pattern, Rule};
use crate::term::{Heap, Scopes, Term, Terms};
use fixedbitset::FixedBitSet;
use kit::diagnostic::{Cause, Diagnostic};
use rustc_hash::FxHashMap;
use std::sync::atomic::Ordering;

pub struct Checker<'a> {
    pub definition: &'static Definition,
    pub heap: &'a mut Heap,
    pub derivations: &'a Derivations,
    /// The type of each declaration.
    pub declared: &'a [Term],
    pub scopes: &'a mut Scopes,
    pub lemmas: &'a mut Lemmas,
}

/// What the checker has seen a `@shared` judgment say of a transparent name. Without these, each
/// declaration would go over all those that it uses.
#[derive(Default)]
pub struct Lemmas(FxHashMap<(JudgmentId, usize), Terms>);

impl Lemmas {
    /// That of a goal which is about a defined name alone, and has one answer at most.
    #[inline]
    pub fn key(
        definition: &Definition,
        heap: &Heap,
        id: JudgmentId,
        inputs: &[Term],
    ) -> Option<(JudgmentId, usize)> {
        let (judgment, &[name]) = (&definition[id], inputs) else { return None };
        let is_single = judgment.is_ordered || judgment.outputs.is_empty();
        (judgment.is_shared && is_single && heap.globals.is_transparent).then_some(())?;
        Some((id, heap.position(name)?))
    }

    pub fn get(&self, key: (JudgmentId, usize)) -> Option<&Terms> {
        self.0.get(&key)
    }
}

/// That a step concludes a judgment of these inputs and outputs.
pub type Claim = (Proof, JudgmentId, [Terms; 2]);

impl Checker<'_> {
    pub fn check(&mut self, claim: Claim) -> Built<()> {
        let (mut pending, mut is_done) =
            (vec![claim], FixedBitSet::with_capacity(self.derivations.len()));
        let mut lemmas = Vec::new();
        while let Some((proof, judgment, claimed)) = pending.pop() {
            let step = self.derivations[proof];
            let concluded = self.derivations.conclusion(self.definition, self.heap, proof)?;
            let is_right = step.judgment == judgment
                && (0..2).all(|side| self.all_equal(&claimed[side], &concluded[side]))
                && (is_done.put(proof.index())
                    || match step.rule {
                        Some(rule) => self.is_instance(proof, rule, &concluded[0], &mut pending)?,
                        None => self.is_declared(judgment, &concluded),
                    });
            if self.heap.is_spent() {
                return Err(Diagnostic::limit("this derivation is too large to check").into());
            }
            if !is_right {
                return Err(self.refusal(step.rule).into());
            }
            let key = Lemmas::key(self.definition, self.heap, judgment, &claimed[0]);
            lemmas.extend(key.map(|it| (it, claimed[1].clone())));
        }
        for (key, outputs) in lemmas {
            self.lemmas.0.entry(key).or_insert(outputs);
        }
        Ok(())
    }

    fn refusal(&self, rule: Option<&Rule>) -> Diagnostic {
        let name = rule.map_or("Def", |rule| rule.name);
        let message = format!("a derivation has a step that is no instance of {name}");
        let error = Diagnostic::error(message).at(rule.map(|rule| rule.span).unwrap_or_default());
        match self.definition.has_unknowns() {
            true => error.note("a rule may have looked into an unknown that was solved later"),
            false => Diagnostic { cause: Cause::Bug, ..error }.note("this is a bug in fthc"),
        }
    }

    fn all_equal(&mut self, left: &[Term], right: &[Term]) -> bool {
        left.len() == right.len() && left.iter().zip(right).all(|(&a, &b)| self.heap.equal(a, b))
    }

    /// A defined name has its type, with anything for the unknowns that were left in that.
    fn is_declared(&mut self, judgment: JudgmentId, [inputs, outputs]: &[Terms; 2]) -> bool {
        let key = Lemmas::key(self.definition, self.heap, judgment, inputs);
        if key.and_then(|it| self.lemmas.get(it)) == Some(outputs) {
            return true;
        }
        let Some(typing) = self.definition.roles.typing.filter(|it| it.judgment == judgment) else {
            return false;
        };
        self.heap.grammar.defined.is_none() && self.has_type(inputs[typing.subject], outputs[0])
    }

    fn has_type(&mut self, name: Term, claimed: Term) -> bool {
        let (position, moment) = (self.heap.position(name), self.heap.moment());
        let Some(&ty) = position.and_then(|it| self.declared.get(it)) else { return false };
        let instance = self.heap.instance(ty);
        let is_instance = self.heap.unify(instance, claimed) && {
            let instance = self.heap.resolved(instance);
            self.heap.equal(instance, claimed)
        };
        self.heap.undo(moment);
        is_instance
    }

    /// Whether the values of a step fit its rule. The judgments among its premises are put off.
    fn is_instance(
        &mut self,
        proof: Proof,
        rule: &Rule,
        inputs: &[Term],
        pending: &mut Vec<Claim>,
    ) -> Built<bool> {
        let (values, mut proofs) =
            (self.derivations.values(proof), self.derivations.premises(proof).iter());
        rule.is_reached.store(true, Ordering::Relaxed);
        if !rule.inputs.iter().all(|it| self.respects(it, values, inputs)) {
            return Ok(false);
        }
        for premise in &rule.premises {
            let heap = &mut *self.heap;
            let holds = match &premise.demand {
                Demand::Holds { judgment, inputs: given, outputs } => {
                    let Some(&above) = proofs.next() else { return Ok(false) };
                    let given = Pattern::build_all(given, heap, values)?;
                    pending.push((
                        above,
                        *judgment,
                        [given, Pattern::build_all(outputs, heap, values)?],
                    ));
                    outputs.iter().all(|it| self.respects(it, values, inputs))
                }
                Demand::Member { entry, name, environment } => {
                    let (wanted, environment) =
                        (entry.build(heap, values)?, environment.build(heap, values)?);
                    let found = self.scopes.find(heap, environment, values[*name]);
                    found.is_some_and(|it| heap.equal(it, wanted))
                        && self.respects(entry, values, inputs)
                }
                &Demand::Table(slot) => {
                    let table = heap.table(rule.variables[slot].1);
                    heap.equal(table, values[slot])
                }
                Demand::Defined { name, is_type, pattern } => {
                    let (name, claimed) = (values[*name], pattern.build(heap, values)?);
                    let is_right = match is_type {
                        true => self.has_type(name, claimed),
                        false => heap.body(name).is_some_and(|it| heap.equal(it, claimed)),
                    };
                    is_right && self.respects(pattern, values, inputs)
                }
                Demand::Absent { name, within } => {
                    let within = within.build(heap, values)?;
                    !self.scopes.mentions(heap, within, values[*name])
                }
                Demand::Match { pattern, value } => {
                    let (left, right) = (pattern.build(heap, values)?, value.build(heap, values)?);
                    heap.equal(left, right) && self.respects(pattern, values, inputs)
                }
                Demand::Differ([left, right]) => {
                    let (left, right) = (left.build(heap, values)?, right.build(heap, values)?);
                    !heap.equal(left, right)
                }
                Demand::Compare(allowed, [left, right]) => {
                    let order =
                        left.build_integer(heap, values)?.cmp(&right.build_integer(heap, values)?);
                    allowed[(order as i8 + 1) as usize]
                }
                Demand::Split { whole, context, inside } => {
                    let (frames, built) =
                        (heap.frames(values[*context]), inside.build(heap, values)?);
                    let plugged = heap.plug(values[*context], built);
                    heap.equal(plugged, values[*whole])
                        && heap.is_context(&frames, rule.variables[*context].1)
                        && self.respects(inside, values, inputs)
                }
                Demand::Fresh(slot) => !inputs.iter().any(|&it| heap.occurs(values[*slot], it)),
                Demand::Generalize { scheme, quantifier, ty, environment } => {
                    let (ty, environment) =
                        (ty.build(heap, values)?, environment.build(heap, values)?);
                    let mut body = values[*scheme];
                    while heap.size(body) > heap.size(ty)
                        && heap.form(body) == *quantifier
                        && !heap.occurs(heap.part(body, 0), environment)
                    {
                        body = heap.part(body, 1);
                    }
                    heap.equal(body, ty)
                }
                Demand::Unknown(_) | Demand::Fails { .. } | Demand::Derived { .. } => true,
                Demand::Refuse | Demand::Run { .. } => false,
            };
            if !holds {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether each metavariable of a pattern that was matched is of its sort, and each of its
    /// binders is free in no environment among the inputs.
    fn respects(&mut self, pattern: &Pattern, values: &[Term], inputs: &[Term]) -> bool {
        let grammar = self.definition.grammar;
        match pattern {
            &Pattern::Variable(slot, Some(sort)) => {
                self.heap.form(values[slot]) == Form::UNKNOWN
                    || self.heap.is_member(values[slot], sort)
            }
            Pattern::Node(form, parts) => {
                let (production, mut names) = (&grammar[*form], Terms::new());
                for binding in production.bindings.iter().chain(&production.patterns) {
                    let Ok(binder) = parts[binding.binder].build(self.heap, values) else {
                        return false;
                    };
                    names.extend(self.heap.names_in(binder));
                }
                let is_free = |&name: &Term| {
                    inputs.iter().any(|&input| {
                        grammar.is_environment(grammar[self.heap.form(input)].sort)
                            && self.heap.occurs(name, input)
                    })
                };
                !names.iter().any(is_free)
                    && parts.iter().all(|part| self.respects(part, values, inputs))
            }
            Pattern::Repeat(repeat) => {
                let rows = repeat.rows(self.heap, values);
                rows.is_ok_and(|rows| {
                    rows.iter().all(|row| self.respects(&repeat.element, row, inputs))
                }) && self.respects(&repeat.rest, values, inputs)
            }
            _ => true,
        }
    }
}
