//! One rule, equation or law: its premises in order, each after what computes its inputs.

use super::lines::{Line, Read, Text};
use super::phrases::Phrases;
use crate::grammar::*;
use crate::limits;
use crate::parse::{Head, Phrase};
use crate::rules::*;
use kit::diagnostic::Diagnostic;
use kit::names::Name;
use rustc_hash::FxHashSet;

/// What the rules of a calculus or of a pass are compiled against.
pub struct Compiler {
    pub phrases: Phrases,
    pub judgments: Vec<Judgment>,
    pub unknowns: Vec<Unknowns>,
    /// For each sort that has short forms, the function that expands those which a rule builds.
    pub expansions: Vec<(SortId, JudgmentId)>,
    /// In a pass, the judgment whose derivation it can read.
    pub typing: Option<Typing>,
    /// In a pass, its options and their values.
    pub options: Vec<(&'static str, i64)>,
    /// Whether an input that nothing computes is let through, in a rule that will never run.
    pub is_lenient: bool,
    /// Whether a law is being read, in which a premise may be a `run`.
    is_in_law: bool,
}

/// Some phrases, each with the sort of its place.
type Places = Vec<(Phrase, SortId)>;

/// A premise that has been parsed.
struct Parsed {
    claim: Claim,
    text: &'static str,
    message: Option<&'static str>,
    /// Whether an ellipsis follows it.
    is_repeated: bool,
}

#[derive(Clone, Copy)]
enum Claim {
    Holds(Phrase),
    Fails(Phrase),
    Fresh(Text),
    Run(Phrase),
}

impl Claim {
    fn phrase(self) -> Option<Phrase> {
        let (Claim::Holds(phrase) | Claim::Fails(phrase) | Claim::Run(phrase)) = self else {
            return None;
        };
        Some(phrase)
    }
}

/// The state of one rule.
pub(super) struct Scope<'a> {
    pub compiler: &'a mut Compiler,
    pub rule: Rule,
    pub is_bound: Vec<bool>,
    /// Those that the next premise binds.
    pub newly_bound: Vec<Slot>,
    /// What stood in a pattern that was matched, and is no pattern: its place, and its phrase.
    pub deferred: Vec<(Slot, Phrase)>,
    /// The metavariables that occur outside every ellipsis.
    pub scalars: FxHashSet<Name>,
    /// In a law, the inputs that nothing binds.
    pub given: Option<Vec<Slot>>,
    /// The line that is being compiled, and its message.
    pub line: (&'static str, Option<&'static str>),
    pub is_repeated: bool,
}

impl Compiler {
    pub fn new(phrases: Phrases, judgments: Vec<Judgment>, unknowns: Vec<Unknowns>) -> Self {
        Compiler {
            phrases,
            judgments,
            unknowns,
            expansions: Vec::new(),
            typing: None,
            options: Vec::new(),
            is_lenient: false,
            is_in_law: false,
        }
    }

    /// A rule or an equation, and the judgment that it concludes.
    pub fn rule(
        &mut self,
        name: &'static str,
        premises: &[Line],
        conclusion: &Line,
        sort: SortId,
    ) -> Read<(JudgmentId, Rule)> {
        conclusion.allow(if sort == SortId::EQUATION { &["@refuse…"] } else { &[] })?;
        let phrase = self.phrases.parse(&[sort], conclusion.text)?;
        let Some(Role::Judgment(id)) = self.phrases.role(phrase) else {
            return Err(conclusion.text.error("a rule concludes its own judgment"));
        };
        let (inputs, outputs) = self.sides(id, phrase);
        let refusal = conclusion.words_of("@refuse");
        if refusal.is_some() == (outputs.len() == self.judgments[id.index()].outputs.len()) {
            return Err(conclusion
                .text
                .error("an equation has either a right side or `@refuse \"why\"`"));
        }
        let mut text = [self.phrases.written(conclusion.text), ""];
        if sort == SortId::EQUATION {
            text = sides_of(text[0]).unwrap_or(text);
        }
        let head = Rule { name, span: conclusion.text.span(), text, ..Rule::default() };
        Ok((id, self.assemble(head, premises, [inputs, outputs], refusal)?))
    }

    /// The equation that expands a short form.
    pub fn expansion(&mut self, sort: SortId, short: Text, long: Text) -> Read<Rule> {
        let own = self.phrases.grammar.variable(short.text).unwrap_or(sort);
        let sides = [
            vec![(self.phrases.parse(&[own], short)?, sort)],
            vec![(self.phrases.parse(&[sort], long)?, sort)],
        ];
        let text = [short, long].map(|it| self.phrases.written(it));
        self.assemble(
            Rule { name: text[0], span: short.span(), text, ..Rule::default() },
            &[],
            sides,
            None,
        )
    }

    /// The function that a phrase is of its one metavariable, which is of the same sort.
    pub fn abstraction(&mut self, sort: SortId, text: Text) -> Read<Rule> {
        let phrase = self.phrases.parse(&[sort], text)?;
        let (mut pending, Phrases { tree, grammar, .. }) = (vec![phrase], &self.phrases);
        let is_it = |it: Phrase| matches!(tree[it].head, Head::Variable(_, own) if grammar.whole(own) == sort);
        while let Some(next) = pending.pop_if(|it| !is_it(*it)) {
            pending.extend(tree.parts(next));
        }
        let missing =
            || text.error(format!("expected a phrase that holds a `{}`", grammar.name(sort)));
        let sides = [vec![(pending.pop().ok_or_else(missing)?, sort)], vec![(phrase, sort)]];
        let name = self.phrases.written(text);
        let head = Rule { name, span: text.span(), text: [name, ""], ..Rule::default() };
        self.assemble(head, &[], sides, None)
    }

    fn assemble(
        &mut self,
        head: Rule,
        premises: &[Line],
        [inputs, outputs]: [Places; 2],
        refusal: Option<&'static str>,
    ) -> Read<Rule> {
        let premises = self.premises(premises)?;
        let mut scope = Scope::new(self, head, &premises);
        scope.given = scope.compiler.is_lenient.then(Vec::new);
        inputs.iter().chain(&outputs).for_each(|&(phrase, _)| scope.note_scalars(phrase));
        scope.rule.inputs = inputs
            .iter()
            .map(|&(phrase, sort)| scope.matched(phrase, sort))
            .collect::<Read<_>>()?;
        scope.newly_bound.clear();
        scope.catch_up(false)?;
        premises.iter().try_for_each(|it| scope.premise(it))?;
        scope.line = (scope.rule.text[0], refusal);
        outputs.iter().for_each(|&(phrase, _)| scope.bind_tables(phrase));
        scope.catch_up(true)?;
        scope.rule.outputs = scope.built_all(&outputs)?;
        if refusal.is_some() {
            scope.push(Demand::Refuse);
        }
        Ok(scope.rule)
    }

    pub fn law(&mut self, name: Text, above: &[Line], below: &[Line]) -> Read<Law> {
        self.is_in_law = true;
        let lines = self.premises(&[above, below].concat());
        self.is_in_law = false;
        let (count, lines) = (above.len(), lines?);
        let head = Rule { name: name.text, span: name.span(), ..Rule::default() };
        let mut scope = Scope::new(self, head, &lines);
        scope.given = Some(Vec::new());
        let mut halves = [Vec::new(), Vec::new()];
        for (half, lines) in halves.iter_mut().zip([&lines[..count], &lines[count..]]) {
            lines.iter().try_for_each(|it| scope.premise(it))?;
            scope.catch_up(true)?;
            *half = std::mem::take(&mut scope.rule.premises);
        }
        let ([mut setup, conclusion], judgments) = (halves, &scope.compiler.judgments);
        let is_random =
            |it: &Premise| it.demand.judgment().is_some_and(|it| judgments[it.index()].is_random);
        if conclusion.iter().any(is_random) {
            return Err(name.error("only the hypotheses of a law can be random"));
        }
        let hypotheses = setup.split_off(setup.iter().rposition(is_random).map_or(0, |it| it + 1));
        let [setup, hypotheses, conclusion] =
            [setup, hypotheses, conclusion].map(|premises| Rule { premises, ..scope.rule.clone() });
        let given = scope.given.unwrap_or_default();
        Ok(Law { name: name.text, given, setup, hypotheses, conclusion })
    }

    /// A phrase with no metavariables.
    pub fn closed(&mut self, sort: SortId, text: Text) -> Read<Pattern> {
        let phrase = self.phrases.parse(&[sort], text)?;
        let mut scope = Scope::new(self, Rule::default(), &[]);
        let pattern = scope.built(phrase, sort)?;
        if scope.rule.variables.is_empty() {
            Ok(pattern)
        } else {
            Err(text.error("this cannot hold a metavariable"))
        }
    }

    fn premises(&mut self, lines: &[Line]) -> Read<Vec<Parsed>> {
        if let Some(line) = lines.get(limits::PREMISES) {
            return Err(Diagnostic::limit(format!(
                "a rule has more than {} premises",
                limits::PREMISES
            ))
            .at(line.text.span()));
        }
        lines.iter().map(|line| self.premise(line)).collect()
    }

    fn premise(&mut self, line: &Line) -> Read<Parsed> {
        line.allow(&["@error…"])?;
        let (message, (keyword, rest)) = (line.words_of("@error"), line.text.first_word());
        if keyword.text == "fresh" {
            let text = format!("{} \"fresh\"", rest.tidy()).leak();
            return Ok(Parsed { claim: Claim::Fresh(rest), text, message, is_repeated: false });
        }
        if keyword.text == "run" && self.is_in_law && self.phrases.grammar.lexeme("run").is_none() {
            let claim = Claim::Run(self.phrases.parse(&[SortId::JUDGMENT], rest)?);
            let text = format!("\"run\" {}", self.phrases.written(rest)).leak();
            return Ok(Parsed { claim, text, message, is_repeated: false });
        }
        let (sorts, text): (&[_], _) = match keyword.text {
            "where" => (&[SortId::COMPARISON, SortId::CONDITION], rest),
            "unless" => (&[SortId::JUDGMENT], rest),
            _ => (&[SortId::JUDGMENT, SortId::COMPARISON, SortId::CONDITION], line.text),
        };
        let repeated = text.text.strip_suffix('…').or(text.text.strip_suffix("..."));
        let (phrase, is_repeated) = match (self.phrases.parse(sorts, text), repeated) {
            (Err(_), Some(inside)) => (self.phrases.parse(sorts, text.part(inside))?, true),
            (phrase, _) => (phrase?, false),
        };
        Ok(match (keyword.text, self.phrases.written(text)) {
            ("unless", text) => Parsed {
                claim: Claim::Fails(phrase),
                text: format!("\"not\" {text}").leak(),
                message,
                is_repeated,
            },
            (_, text) => Parsed { claim: Claim::Holds(phrase), text, message, is_repeated },
        })
    }

    /// The inputs and the outputs of a judgment as it is written.
    fn sides(&self, id: JudgmentId, phrase: Phrase) -> (Places, Places) {
        let places =
            || self.phrases.operands(phrase).into_iter().zip(&self.judgments[id.index()].is_output);
        let side = |wanted| places().filter(|it| *it.1 == wanted).map(|it| it.0).collect();
        (side(false), side(true))
    }
}

/// What lies on each side of the first `=` that no bracket encloses.
fn sides_of(equation: &'static str) -> Option<[&'static str; 2]> {
    let mut depth = 0;
    let (position, _) = equation.char_indices().find(|&(at, it)| {
        depth += i32::from("([{⟦⌊⟨".contains(it)) - i32::from(")]}⟧⌋⟩".contains(it));
        depth == 0 && equation[at..].starts_with(" = ")
    })?;
    Some([&equation[..position], &equation[position + 3..]])
}

impl<'a> Scope<'a> {
    fn new(compiler: &'a mut Compiler, mut rule: Rule, premises: &[Parsed]) -> Self {
        rule.written = premises.iter().map(|it| it.text).collect();
        let (line, (is_bound, newly_bound, deferred, scalars, given, is_repeated)) =
            ((rule.text[0], None), Default::default());
        let mut scope = Scope {
            compiler,
            rule,
            is_bound,
            newly_bound,
            deferred,
            scalars,
            given,
            line,
            is_repeated,
        };
        for premise in premises.iter().filter(|it| !it.is_repeated) {
            if let Some(phrase) = premise.claim.phrase() {
                scope.note_scalars(phrase);
            }
        }
        scope
    }

    fn note_scalars(&mut self, phrase: Phrase) {
        let phrases = &self.compiler.phrases;
        if let Head::Variable(name, _) = phrases.tree[phrase].head {
            self.scalars.insert(name);
        }
        let repeated = match phrases.notation(phrase) {
            Some(Notation::Repeat) => Some(0),
            Some(Notation::Entries) => Some(1),
            _ => None,
        };
        let parts = phrases.operands(phrase).into_iter().enumerate();
        parts
            .filter(|it| Some(it.0) != repeated)
            .for_each(|(_, (part, _))| self.note_scalars(part));
    }

    pub fn push(&mut self, demand: Demand) {
        let (binds, (text, message)) = (std::mem::take(&mut self.newly_bound), self.line);
        self.rule.premises.push(Premise { demand, binds, text, message });
    }

    fn premise(&mut self, premise: &Parsed) -> Read {
        self.line = (premise.text, premise.message);
        premise.claim.phrase().into_iter().for_each(|it| self.bind_tables(it));
        match premise.claim {
            Claim::Run(phrase) => self.run(phrase)?,
            Claim::Fresh(words) => words.words().try_for_each(|word| self.fresh(word))?,
            Claim::Holds(phrase) if premise.is_repeated => {
                self.each(phrase, |scope| scope.holds(phrase))?
            }
            Claim::Fails(phrase) if premise.is_repeated => {
                self.each(phrase, |scope| scope.fails(phrase))?
            }
            Claim::Holds(phrase) => self.holds(phrase)?,
            Claim::Fails(phrase) => self.fails(phrase)?,
        }
        self.catch_up(false)
    }

    /// Gives each global environment that a phrase names, and that has no value, the table.
    fn bind_tables(&mut self, phrase: Phrase) {
        let Phrases { tree, names, grammar, .. } = &self.compiler.phrases;
        match tree[phrase].head {
            Head::Variable(name, sort)
                if grammar[sort].is_global
                    && grammar.name(sort) == &names[name]
                    && !self.is_known(phrase) =>
            {
                self.scalars.insert(name);
                let slot = self.slot(name, sort);
                self.bind(slot);
                self.push(Demand::Table(slot));
            }
            _ => tree.parts(phrase).to_vec().into_iter().for_each(|it| self.bind_tables(it)),
        }
    }

    fn run(&mut self, phrase: Phrase) -> Read {
        let (phrases, judgments) = (&self.compiler.phrases, &self.compiler.judgments);
        let is_step =
            |it: &Judgment| !it.is_random && it.updates().is_some_and(|it| !it.is_empty());
        let judgment = match phrases.role(phrase) {
            Some(Role::Judgment(id)) if is_step(&judgments[id.index()]) => id,
            _ => {
                return Err(phrases
                    .error(phrase, "`run` takes a judgment whose outputs can be its next inputs"));
            }
        };
        let (inputs, outputs) = self.compiler.sides(judgment, phrase);
        let (inputs, outputs) = (self.built_all(&inputs)?, self.matched_all(&outputs)?);
        self.push(Demand::Run { judgment, inputs, outputs });
        Ok(())
    }

    fn fresh(&mut self, word: Text) -> Read {
        let phrases = &mut self.compiler.phrases;
        let sort = phrases.grammar.variable(word.text).filter(|&it| phrases.grammar.is_names(it));
        let sort = sort.ok_or_else(|| word.error("only a metavariable of names can be fresh"))?;
        let name = phrases.names.intern(word.text);
        self.scalars.insert(name);
        let slot = self.slot(name, sort);
        if self.is_bound[slot] {
            return Err(word
                .error(format!("`{}` has a value already", word.text))
                .note("`where x ∉ a` says that a name is not free in a phrase"));
        }
        self.bind(slot);
        self.push(Demand::Fresh(slot));
        Ok(())
    }

    fn fails(&mut self, phrase: Phrase) -> Read {
        let Some(Role::Judgment(judgment)) = self.compiler.phrases.role(phrase) else {
            return Err(self
                .compiler
                .phrases
                .error(phrase, "`unless` takes a judgment")
                .note("`where x ∉ Γ` says that an environment has no entry for a name"));
        };
        let (inputs, outputs) = self.compiler.sides(judgment, phrase);
        let (inputs, waiting) = (self.built_all(&inputs)?, self.deferred.len());
        let outputs = self.matched_all(&outputs)?;
        if self.deferred.len() > waiting {
            return Err(self.compiler.phrases.error(
                phrase,
                "after `unless`, an output is made of productions and metavariables alone",
            ));
        }
        std::mem::take(&mut self.newly_bound)
            .into_iter()
            .for_each(|slot| self.is_bound[slot] = false);
        self.push(Demand::Fails { judgment, inputs, outputs });
        Ok(())
    }

    fn holds(&mut self, phrase: Phrase) -> Read {
        let (operands, role) =
            (self.compiler.phrases.operands(phrase), self.compiler.phrases.role(phrase));
        let demand = match role {
            Some(Role::Judgment(judgment)) => self.judgment(judgment, phrase)?,
            Some(Role::Notation(Notation::Member)) => {
                let environment = self.built(operands[1].0, operands[1].1)?;
                let name = self.subject(operands[0].0)?;
                Demand::Member {
                    entry: self.matched(operands[0].0, operands[0].1)?,
                    name,
                    environment,
                }
            }
            Some(Role::Notation(notation @ (Notation::TypeOf | Notation::BodyOf))) => {
                Demand::Defined {
                    name: self.name(operands[0].0)?,
                    is_type: notation == Notation::TypeOf,
                    pattern: self.matched(operands[1].0, operands[1].1)?,
                }
            }
            Some(Role::Notation(Notation::Carry)) => {
                let (old, new) = (self.name(operands[1].0)?, operands[0].0);
                let (class, sort) = self.class_of(new)?;
                Demand::Match {
                    pattern: self.matched(new, sort)?,
                    value: Pattern::Carried(class, old),
                }
            }
            Some(Role::Notation(Notation::Absent)) => Demand::Absent {
                name: self.name(operands[0].0)?,
                within: self.built(operands[1].0, operands[1].1)?,
            },
            Some(Role::Notation(Notation::Equal)) => {
                // The side that is known is built. If both are, the right one is.
                let is_turned = !self.is_known(operands[1].0) && self.is_known(operands[0].0);
                let (pattern, value) =
                    (operands[usize::from(is_turned)], operands[usize::from(!is_turned)]);
                let value = self.built(value.0, value.1)?;
                Demand::Match { pattern: self.matched(pattern.0, pattern.1)?, value }
            }
            Some(Role::Notation(Notation::Differ)) => Demand::Differ(self.built_pair(&operands)?),
            Some(Role::Notation(Notation::Compare(allowed))) => {
                Demand::Compare(allowed, self.built_pair(&operands)?)
            }
            Some(Role::Notation(Notation::Generalize)) => {
                let [ty, environment] = self.built_pair(&operands[1..])?;
                let quantifiers = self.compiler.unknowns.iter().filter_map(|it| it.quantifier);
                let quantifier = quantifiers
                    .min_by_key(|&it| self.grammar()[it].sort != operands[0].1)
                    .unwrap_or(Form::TUPLE);
                let scheme = self.temporary(operands[0].1);
                self.push(Demand::Generalize { scheme, quantifier, ty, environment });
                Demand::Match {
                    pattern: self.matched(operands[0].0, operands[0].1)?,
                    value: Pattern::Variable(scheme, None),
                }
            }
            _ => {
                return Err(self
                    .compiler
                    .phrases
                    .error(phrase, "expected a judgment or a condition"));
            }
        };
        self.push(demand);
        Ok(())
    }

    fn judgment(&mut self, judgment: JudgmentId, phrase: Phrase) -> Read<Demand> {
        let (inputs, outputs) = self.compiler.sides(judgment, phrase);
        if let Some(Typing { subject, .. }) =
            self.compiler.typing.filter(|it| it.judgment == judgment)
            && let Pattern::Variable(subject, _) =
                self.built(inputs[subject].0, inputs[subject].1)?
        {
            return Ok(Demand::Derived {
                subject,
                places: self.matched_all(&[inputs, outputs].concat())?,
            });
        }
        let inputs = self.built_all(&inputs)?;
        Ok(Demand::Holds { judgment, inputs, outputs: self.matched_all(&outputs)? })
    }

    /// The name that an entry is looked up by.
    fn subject(&mut self, entry: Phrase) -> Read<Slot> {
        let operands = self.compiler.phrases.operands(entry);
        let first = operands.into_iter().find(|&(_, sort)| self.grammar().is_names(sort));
        self.name(first.map_or(entry, |it| it.0))
    }
}

impl Compiler {
    /// A judgment that no figure shows, of so many inputs and then its outputs.
    pub(super) fn add_hidden(
        &mut self,
        sorts: &[SortId],
        inputs: usize,
        rules: Vec<Rule>,
    ) -> JudgmentId {
        let is_output = (0..sorts.len()).map(|it| it >= inputs).collect();
        self.judgments.push(Judgment {
            rules,
            is_hidden: true,
            ..Judgment::new(Form::TUPLE, sorts, is_output)
        });
        JudgmentId(self.judgments.len() as u32 - 1)
    }
}
