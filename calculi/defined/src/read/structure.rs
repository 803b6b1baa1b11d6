//! The rules that only descend, which a judgment or a function that is `@structural` is given.

use super::rule::Compiler;
use crate::grammar::*;
use crate::rules::*;
use indexmap::IndexMap;

struct Descent {
    grammar: &'static Grammar,
    /// The judgment as it is written.
    whole: Judgment,
    /// The position of the input that it descends into.
    subject: usize,
    /// The judgment for that sort, and one for each other that lies between two of its phrases.
    judgments: IndexMap<SortId, JudgmentId>,
    head: Rule,
}

fn plain(slot: Slot) -> Pattern {
    Pattern::Variable(slot, None)
}

pub fn add(compiler: &mut Compiler, id: JudgmentId) {
    let (grammar, whole) = (compiler.phrases.grammar, compiler.judgments[id.index()].clone());
    let Some(subject) = whole.structural else { return };
    let (sort, Production { text: name, span, .. }) = (whole.inputs[subject], &grammar[whole.form]);
    let mut judgments = IndexMap::from([(sort, id)]);
    for other in grammar.reachable([sort]).ones().map(|it| SortId(it as u32)) {
        if !grammar.includes(sort, other) && grammar.reachable([other]).contains(sort.index()) {
            let mut sorts = whole.inputs.clone();
            sorts[subject] = other;
            sorts.extend(whole.is_function.then_some(other));
            let hidden = compiler.add_hidden(&sorts, whole.inputs.len(), Vec::new());
            compiler.judgments[hidden.index()].is_ordered = true;
            judgments.insert(other, hidden);
        }
    }
    let head = Rule { name, span: *span, is_implied: true, ..Rule::default() };
    let descent = Descent { grammar, whole, subject, judgments, head };
    for (&sort, id) in &descent.judgments {
        compiler.judgments[id.index()].rules.extend(descent.rules(sort));
    }
}

impl Descent {
    fn rules(&self, sort: SortId) -> Vec<Rule> {
        let (grammar, main) = (self.grammar, self.whole.inputs[self.subject]);
        let is_missing = |form: Form| {
            if sort == main { !self.is_stated(form) } else { !grammar.has(main, form) }
        };
        let nodes = grammar.nodes(sort).filter(|&it| !grammar[it].is_short && is_missing(it));
        let names =
            grammar.classes(sort).chain(grammar.has_defined(sort).then_some(Form::DECLARED));
        let integers = grammar.has(sort, Form::INTEGER).then_some(Form::INTEGER);
        let words = names.chain(integers).filter(|&it| is_missing(it));
        let mut rules = Vec::from_iter(nodes.map(|it| self.rule(Some(it), None)));
        let sort_of =
            |it: Form| if it == Form::INTEGER { SortId::NUMBER } else { grammar[it].sort };
        rules.extend(words.map(|it| self.rule(None, Some(sort_of(it)))));
        if sort != main && grammar.includes(sort, main) {
            // It comes last, so it needs no test, which a defined name would not pass.
            rules.retain(|it| {
                it.inputs[self.subject]
                    != Pattern::Variable(self.subject, Some(grammar[Form::DECLARED].sort))
            });
            rules.push(self.rule(None, None));
        }
        rules
    }

    /// Whether the rules that are written have the last word on a form.
    fn is_stated(&self, form: Form) -> bool {
        let is_general = |patterns: &[Pattern]| {
            patterns.iter().all(|it| matches!(it, Pattern::Variable(_, None)))
        };
        self.whole.rules.iter().any(|rule| match &rule.inputs[self.subject] {
            Pattern::Node(own, parts) => {
                *own == form && (!self.whole.is_function || is_general(parts))
            }
            &Pattern::Variable(_, Some(test)) => {
                !self.whole.is_function
                    && self.grammar.is_lexical(test)
                    && self.grammar.has(test, form)
            }
            _ => false,
        })
    }

    /// For the nodes of a form, or else for the words of a sort, or else for any phrase of the main sort.
    fn rule(&self, form: Option<Form>, words: Option<SortId>) -> Rule {
        let (mut rule, subject) = (self.head.clone(), self.subject);
        rule.variables = self.whole.inputs.iter().map(|&it| ("", it)).collect();
        rule.inputs = (0..rule.variables.len()).map(plain).collect();
        let output = match (form, words) {
            (Some(form), _) => {
                let (first, operands) = (rule.variables.len(), &self.grammar[form].operands);
                rule.variables.extend(operands.iter().map(|&it| ("", it)));
                let parts = (first..)
                    .zip(operands)
                    .map(|(slot, &sort)| self.descend(&mut rule, slot, sort));
                let image = Pattern::Node(form, parts.collect());
                rule.inputs[subject] =
                    Pattern::Node(form, (first..first + operands.len()).map(plain).collect());
                image
            }
            (_, Some(sort)) => {
                rule.inputs[subject] = Pattern::Variable(subject, Some(sort));
                plain(subject)
            }
            _ => self.descend(&mut rule, subject, self.whole.inputs[subject]),
        };
        rule.outputs.extend(self.whole.is_function.then_some(output));
        rule
    }

    /// Adds the premise for a part, if it can hold a phrase of the main sort, and gives its image.
    fn descend(&self, rule: &mut Rule, slot: Slot, sort: SortId) -> Pattern {
        let main = self.whole.inputs[self.subject];
        let is_part = self.grammar.includes(main, sort) && !self.grammar.is_lexical(sort);
        let Some(&judgment) = self.judgments.get(if is_part { &main } else { &sort }) else {
            return plain(slot);
        };
        let inputs = (0..self.whole.inputs.len())
            .map(|it| plain(if it == self.subject { slot } else { it }));
        let binds = Vec::from_iter(self.whole.is_function.then_some(rule.variables.len()));
        rule.variables.extend(binds.iter().map(|_| ("", sort)));
        let (inputs, outputs) = (inputs.collect(), binds.iter().copied().map(plain).collect());
        let image = plain(binds.first().copied().unwrap_or(slot));
        let demand = Demand::Holds { judgment, inputs, outputs };
        rule.premises.push(Premise { demand, binds, text: rule.name, message: None });
        image
    }
}
