//! A production's `@binds` and its typing rule must agree on what is in scope where.
//!
//! No test could tell: a program on which they differ is refused, by the one or by the other.

use super::lines::Read;
use crate::grammar::*;
use crate::rules::*;
use kit::diagnostic::Diagnostic;

pub fn check(definition: &Definition) -> Read {
    let Some(Typing { judgment, subject }) = definition.roles.typing else { return Ok(()) };
    for rule in definition[judgment].rules.iter().filter(|it| !it.is_implied) {
        let Pattern::Node(form, parts) = &rule.inputs[subject] else { continue };
        let (grammar, production) = (definition.grammar, &definition.grammar[*form]);
        let slots = parts.iter().enumerate().filter_map(|(at, it)| {
            if let Pattern::Variable(slot, _) = it { Some((at, *slot)) } else { None }
        });
        for (binder, name) in
            slots.clone().filter(|&(at, _)| is_entered(grammar, production.operands[at]))
        {
            for (position, part) in slots.clone() {
                let is_bound =
                    production.bindings.iter().any(|it| it.binder == binder && it.covers(position));
                if rule
                    .premises
                    .iter()
                    .all(|it| enters(definition, rule, it, [name, part]) != Some(!is_bound))
                {
                    continue;
                }
                let [name, part] = [name, part].map(|it| rule.variables[it].0);
                let (message, label) = match is_bound {
                    true => (
                        format!("{} types `{part}` with no entry for `{name}`", rule.name),
                        "but this binds the name there",
                    ),
                    false => (
                        format!("{} types `{part}` with an entry for `{name}`", rule.name),
                        "but this has no `@binds` for the name there",
                    ),
                };
                return Err(Diagnostic::error(message).at(rule.span).label(production.span, label));
            }
        }
    }
    Ok(())
}

/// Whether the names of a class are variables that some environment has entries for.
fn is_entered(grammar: &Grammar, class: SortId) -> bool {
    let has_entries = |sort: SortId| {
        grammar.includes(sort, class)
            || grammar.nodes(sort).any(|it| grammar[it].operands.first() == Some(&class))
    };
    matches!(grammar[class].kind, Kind::Names { is_bound: true, .. })
        && grammar.sort_ids().any(|it| matches!(grammar[it].kind, Kind::Entries) && has_entries(it))
}

/// Whether a premise that types a part has a name in its environments, if that is plain to see.
fn enters(
    definition: &Definition,
    rule: &Rule,
    premise: &Premise,
    [name, part]: [Slot; 2],
) -> Option<bool> {
    let Demand::Holds { judgment, inputs, .. } = &premise.demand else { return None };
    let Typing { judgment: typing, subject } = definition.roles.typing?;
    if *judgment != typing || inputs[subject].slots() != [part] {
        return None;
    }
    let (grammar, mut is_entered) = (definition.grammar, false);
    for (_, mut environment) in inputs.iter().enumerate().filter(|it| it.0 != subject) {
        while let Pattern::Node(form, parts) = environment
            && let [rest, entry] = &parts[..]
            && grammar.is_environment(grammar[*form].sort)
        {
            (environment, is_entered) = (rest, is_entered || introduces(entry, name));
        }
        // One that an earlier premise has computed may hold anything.
        if environment
            .slots()
            .iter()
            .any(|slot| rule.premises.iter().any(|it| it.binds.contains(slot)))
        {
            return None;
        }
    }
    Some(is_entered)
}

/// Whether a name is the first of an entry, or another before what the entry says of them.
fn introduces(entry: &Pattern, name: Slot) -> bool {
    let is_name = |it: &Pattern| matches!(*it, Pattern::Variable(slot, _) if slot == name);
    entry.slots().first() == Some(&name)
        || matches!(entry, Pattern::Node(_, parts) if parts[..parts.len().saturating_sub(1)].iter().any(is_name))
}
