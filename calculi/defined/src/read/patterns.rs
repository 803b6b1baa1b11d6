//! A phrase of a rule as a pattern that is matched, or as one that is built.

use super::lines::Read;
use super::rule::Scope;
use crate::grammar::*;
use crate::parse::{Head, Phrase, Terminal};
use crate::rules::*;
use kit::diagnostic::Diagnostic;
use kit::names::Name;

fn plain(slot: Slot) -> Pattern {
    Pattern::Variable(slot, None)
}

impl Scope<'_> {
    pub fn grammar(&self) -> &'static Grammar {
        self.compiler.phrases.grammar
    }

    fn head(&self, phrase: Phrase) -> Head {
        self.compiler.phrases.tree[phrase].head
    }

    fn error(&self, phrase: Phrase, message: impl Into<String>) -> Diagnostic {
        self.compiler.phrases.error(phrase, message)
    }

    fn find(&self, name: Name) -> Option<Slot> {
        self.rule.variables.iter().position(|it| it.0 == &self.compiler.phrases.names[name])
    }

    pub fn slot(&mut self, name: Name, sort: SortId) -> Slot {
        self.find(name).unwrap_or_else(|| {
            let (word, slot) = (&self.compiler.phrases.names[name], self.is_bound.len());
            let is_column =
                !self.scalars.contains(&name) && self.grammar().variable(word).is_some();
            self.rule.columns.extend(is_column.then_some(slot));
            self.rule.variables.push((word.to_string().leak(), sort));
            self.is_bound.push(false);
            slot
        })
    }

    pub fn bind(&mut self, slot: Slot) {
        if !std::mem::replace(&mut self.is_bound[slot], true) {
            self.newly_bound.push(slot);
        }
    }

    /// A metavariable with no name, which the next premise binds.
    pub fn temporary(&mut self, sort: SortId) -> Slot {
        self.rule.variables.push(("", sort));
        self.is_bound.push(false);
        self.bind(self.is_bound.len() - 1);
        self.is_bound.len() - 1
    }

    /// Whether each metavariable of a phrase has a value.
    pub fn is_known(&self, phrase: Phrase) -> bool {
        match self.head(phrase) {
            Head::Variable(name, _) => {
                self.find(name).is_some_and(|it| self.is_bound[it]) || self.option(name).is_some()
            }
            _ => self.compiler.phrases.tree.parts(phrase).iter().all(|&it| self.is_known(it)),
        }
    }

    fn option(&self, name: Name) -> Option<(&'static str, i64)> {
        self.compiler.options.iter().copied().find(|it| it.0 == &self.compiler.phrases.names[name])
    }

    pub fn matched_all(&mut self, phrases: &[(Phrase, SortId)]) -> Read<Vec<Pattern>> {
        phrases.iter().map(|&(phrase, sort)| self.matched(phrase, sort)).collect()
    }

    /// A pattern that binds its metavariables. What is no pattern is [caught up with](Self::catch_up).
    pub fn matched(&mut self, phrase: Phrase, place: SortId) -> Read<Pattern> {
        let (grammar, operands) = (self.grammar(), self.compiler.phrases.operands(phrase));
        Ok(match (self.head(phrase), self.compiler.phrases.role(phrase)) {
            (Head::Variable(name, sort), _)
                if self.option(name).is_none()
                    && (sort == place
                        || !grammar[place].is_foreign
                        || grammar[sort].is_foreign
                        || !self.is_known(phrase)) =>
            {
                let slot = self.slot(name, sort);
                self.bind(slot);
                Pattern::Variable(
                    slot,
                    (sort != place && place != SortId::ARITHMETIC).then_some(sort),
                )
            }
            (Head::Integer(value), _) => Pattern::Integer(value),
            (Head::Name(name), _) if self.compiler.phrases.names[name].starts_with('"') => {
                self.constant(phrase, name, place)?
            }
            (Head::Form(form), Some(Role::Node)) => {
                self.refuse_short(form, phrase)?;
                Pattern::Node(form, self.matched_all(&operands)?)
            }
            (_, Some(Role::Notation(Notation::Repeat)))
                if operands.get(1).is_none_or(|it| self.is_fixed(it.0)) =>
            {
                self.repeat(phrase, place, operands.get(1).map(|it| it.0))?
            }
            _ => {
                let slot = self.temporary(place);
                self.deferred.push((slot, phrase));
                plain(slot)
            }
        })
    }

    /// The function that expands a phrase, if it is a short form.
    fn expansion(&self, phrase: Phrase) -> Option<JudgmentId> {
        let Head::Form(form) = self.head(phrase) else { return None };
        let Production { is_short, sort, .. } = self.grammar()[form];
        self.compiler.expansions.iter().find(|it| is_short && it.0 == sort).map(|it| it.1)
    }

    /// A short form is gone before any rule is tried, but for its own, and the target's in a pass.
    fn refuse_short(&self, form: Form, phrase: Phrase) -> Read {
        let Production { is_short, span, sort, .. } = self.grammar()[form];
        match is_short
            && !self.grammar()[sort].is_foreign
            && (span != self.rule.span || !self.rule.inputs.is_empty())
        {
            true => Err(self.error(
                phrase,
                "a short form is expanded as soon as it is read, so no rule can match it",
            )),
            false => Ok(()),
        }
    }

    /// Whether a sequence has no ellipsis.
    fn is_fixed(&self, list: Phrase) -> bool {
        let phrases = &self.compiler.phrases;
        phrases.notation(list).is_none()
            && phrases.tree.parts(list).get(1).is_none_or(|&it| self.is_fixed(it))
    }

    fn repeat(&mut self, phrase: Phrase, list: SortId, rest: Option<Phrase>) -> Read<Pattern> {
        let ((element, sort), waiting) =
            (self.compiler.phrases.operands(phrase)[0], self.deferred.len());
        let was_repeated = std::mem::replace(&mut self.is_repeated, true);
        let element = self.matched(element, sort)?;
        self.is_repeated = was_repeated;
        if was_repeated || self.deferred.len() > waiting {
            return Err(self.error(phrase, "what is matched under an ellipsis is made of productions and metavariables alone").note("a judgment or a function can hold the rest"));
        }
        let rest = rest.map(|it| self.matched(it, list)).transpose()?;
        self.repeated(phrase, list, element, rest)
    }

    fn repeated(
        &self,
        phrase: Phrase,
        list: SortId,
        element: Pattern,
        rest: Option<Pattern>,
    ) -> Read<Pattern> {
        let grammar = self.grammar();
        let extension = grammar
            .nodes(list)
            .find(|&it| grammar.is_environment(list) && !grammar[it].operands.is_empty());
        let (cons, nil) =
            grammar.sequence(list).unwrap_or((extension.unwrap_or(Form::TUPLE), Form::HOLE));
        let slots = element.slots();
        let columns =
            Vec::from_iter(self.rule.columns.iter().copied().filter(|it| slots.contains(it)));
        if columns.is_empty() {
            return Err(self.error(phrase, "nothing under this ellipsis differs from one element to the next").note("a metavariable stands for a sequence if it is under an ellipsis wherever it occurs"));
        }
        let rest = rest.unwrap_or(Pattern::Node(nil, Vec::new()));
        Ok(Pattern::Repeat(Box::new(Repeat { cons, element, columns, rest })))
    }

    /// Adds a premise for each phrase that was put off and can now be dealt with, or for all.
    pub fn catch_up(&mut self, is_last: bool) -> Read {
        let mut position = 0;
        while let Some(&(slot, phrase)) = self.deferred.get(position) {
            let (operands, sort) =
                (self.compiler.phrases.operands(phrase), self.rule.variables[slot].1);
            let notation = self.compiler.phrases.notation(phrase);
            if !(is_last
                || self.is_known(phrase)
                || notation == Some(Notation::Repeat)
                || notation == Some(Notation::Plug) && !self.is_known(operands[0].0))
            {
                position += 1;
                continue;
            }
            self.deferred.remove(std::mem::take(&mut position));
            let demand = match (notation, operands.first().map(|it| self.head(it.0))) {
                (Some(Notation::Plug), Some(Head::Variable(name, of)))
                    if !self.is_known(operands[0].0) =>
                {
                    let context = self.slot(name, of);
                    self.bind(context);
                    Demand::Split {
                        whole: slot,
                        context,
                        inside: self.matched(operands[1].0, operands[1].1)?,
                    }
                }
                (Some(Notation::Repeat), _) => {
                    let outputs =
                        vec![self.repeat(phrase, sort, None)?, self.matched(operands[1].0, sort)?];
                    Demand::Holds { judgment: self.cuts(sort), inputs: vec![plain(slot)], outputs }
                }
                _ => Demand::Match { pattern: self.built(phrase, sort)?, value: plain(slot) },
            };
            self.push(demand);
        }
        Ok(())
    }

    /// The judgment that cuts a sequence in two, in every way.
    fn cuts(&mut self, list: SortId) -> JudgmentId {
        let (cons, nil) = self.grammar().sequence(list).unwrap_or((Form::TUPLE, Form::HOLE));
        let (judgment, cons) = (JudgmentId(self.compiler.judgments.len() as u32), |tail| {
            Pattern::Node(cons, vec![plain(0), plain(tail)])
        });
        let base = Rule {
            name: self.rule.name,
            span: self.rule.span,
            variables: vec![("", list); 4],
            ..Rule::default()
        };
        let demand =
            Demand::Holds { judgment, inputs: vec![plain(1)], outputs: vec![plain(2), plain(3)] };
        let premises =
            vec![Premise { demand, binds: vec![2, 3], text: self.line.0, message: None }];
        let rules = vec![
            Rule {
                inputs: vec![plain(0)],
                outputs: vec![Pattern::Node(nil, Vec::new()), plain(0)],
                ..base.clone()
            },
            Rule { inputs: vec![cons(1)], outputs: vec![cons(2), plain(3)], premises, ..base },
        ];
        self.compiler.add_hidden(&[list; 3], 1, rules)
    }

    pub fn built_all(&mut self, phrases: &[(Phrase, SortId)]) -> Read<Vec<Pattern>> {
        phrases.iter().for_each(|&(phrase, _)| self.freshen(phrase));
        phrases.iter().map(|&(phrase, sort)| self.value(phrase, sort)).collect()
    }

    pub fn built_pair(&mut self, phrases: &[(Phrase, SortId)]) -> Read<[Pattern; 2]> {
        Ok([self.built(phrases[0].0, phrases[0].1)?, self.built(phrases[1].0, phrases[1].1)?])
    }

    /// A pattern whose metavariables have values. The functions that it calls become premises.
    pub fn built(&mut self, phrase: Phrase, place: SortId) -> Read<Pattern> {
        self.freshen(phrase);
        self.value(phrase, place)
    }

    /// Gives a fresh name to each binder of a phrase that has none.
    fn freshen(&mut self, phrase: Phrase) {
        let Head::Form(form) = self.head(phrase) else { return };
        for (position, (part, class)) in
            self.compiler.phrases.operands(phrase).into_iter().enumerate()
        {
            match self.head(part) {
                Head::Variable(name, _) | Head::Name(name)
                    if self.grammar()[form].is_binder(position) =>
                {
                    let slot = self.slot(name, class);
                    if !self.is_bound[slot] {
                        self.rule.columns.retain(|&it| it != slot);
                        self.bind(slot);
                        self.push(Demand::Fresh(slot));
                    }
                }
                _ => self.freshen(part),
            }
        }
    }

    /// A metavariable of names that has a value.
    pub fn name(&mut self, phrase: Phrase) -> Read<Slot> {
        let ((_, sort), Head::Variable(name, _)) = (self.class_of(phrase)?, self.head(phrase))
        else {
            return Ok(0);
        };
        self.known(phrase, name, sort)
    }

    /// The class of a metavariable of names.
    pub fn class_of(&self, phrase: Phrase) -> Read<(Form, SortId)> {
        if let Head::Variable(_, sort) = self.head(phrase)
            && let Kind::Names { form, .. } = self.grammar()[sort].kind
        {
            return Ok((form, sort));
        }
        Err(self.error(phrase, "expected a metavariable of names"))
    }

    fn known(&mut self, phrase: Phrase, name: Name, sort: SortId) -> Read<Slot> {
        let slot = self.slot(name, sort);
        let word = self.rule.variables[slot].0;
        if self.is_bound[slot] {
            return Ok(slot);
        }
        if let Some((_, value)) = self.option(name) {
            self.bind(slot);
            self.push(Demand::Match { pattern: plain(slot), value: Pattern::Integer(value) });
        } else if let Some(given) =
            self.given.as_mut().filter(|_| !self.rule.columns.contains(&slot))
        {
            given.push(slot);
            self.is_bound[slot] = true;
        } else if self.compiler.unknowns.iter().any(|it| it.sort == sort)
            && !self.rule.columns.contains(&slot)
        {
            self.bind(slot);
            self.push(Demand::Unknown(slot));
        } else if self.line.0 == self.rule.text[0] {
            return Err(self
                .error(phrase, format!("nothing binds `{word}`"))
                .note("it is in no input of the conclusion, and in no output of a premise"));
        } else {
            return Err(self.error(phrase, format!("`{word}` is an input here, but no earlier premise computes it")).note("premises run from first to last, and `@out` says which places a judgment computes"));
        }
        Ok(slot)
    }

    /// A name of the source of a pass becomes one of the class that its place has.
    fn placed(&self, phrase: Phrase, slot: Slot, place: SortId) -> Read<Pattern> {
        let (grammar, sort) = (self.grammar(), self.rule.variables[slot].1);
        let Kind::Names { form: own, .. } = grammar[sort].kind else { return Ok(plain(slot)) };
        if grammar.includes(place, sort) || place == SortId::WORD {
            return Ok(plain(slot));
        }
        let likeness = |&class: &Form| {
            (
                grammar.name(grammar[class].sort) != grammar.name(sort),
                grammar.is_bound(class) != grammar.is_bound(own),
            )
        };
        match grammar.classes(place).min_by_key(likeness).filter(|_| !grammar[sort].is_foreign) {
            Some(class) => Ok(Pattern::Carried(class, slot)),
            None => Err(self.error(
                phrase,
                format!(
                    "this is a name of class `{}`, which cannot stand here",
                    grammar.name(sort)
                ),
            )),
        }
    }

    fn value(&mut self, phrase: Phrase, place: SortId) -> Read<Pattern> {
        let (grammar, operands) = (self.grammar(), self.compiler.phrases.operands(phrase));
        let values = |scope: &mut Self| {
            operands.iter().map(|&(part, sort)| scope.value(part, sort)).collect::<Read<Vec<_>>>()
        };
        Ok(match (self.head(phrase), self.compiler.phrases.role(phrase)) {
            (Head::Integer(value), _) => Pattern::Integer(value),
            (Head::Variable(name, sort), _) => {
                let slot = self.known(phrase, name, sort)?;
                self.placed(phrase, slot, place)?
            }
            (Head::Name(name), _) => match self.find(name) {
                Some(slot) => self.placed(phrase, slot, place)?,
                None => self.constant(phrase, name, place)?,
            },
            (Head::Form(form), Some(Role::Node)) => {
                let Some(judgment) = self.expansion(phrase) else {
                    self.refuse_short(form, phrase)?;
                    return Ok(Pattern::Node(form, values(self)?));
                };
                let inputs = vec![Pattern::Node(form, values(self)?)];
                let result = self.temporary(grammar[form].sort);
                self.push(Demand::Holds { judgment, inputs, outputs: vec![plain(result)] });
                plain(result)
            }
            (_, Some(Role::Call(judgment))) => {
                let inputs = values(self)?;
                let result = self.temporary(self.compiler.judgments[judgment.index()].outputs[0]);
                self.push(Demand::Holds { judgment, inputs, outputs: vec![plain(result)] });
                plain(result)
            }
            (_, Some(Role::Notation(Notation::Plug))) => match &values(self)?[..] {
                [Pattern::Variable(context, _), inside] => {
                    Pattern::Plug(*context, Box::new(inside.clone()))
                }
                _ => return Err(self.error(operands[0].0, "expected a metavariable of a context")),
            },
            (_, Some(Role::Notation(Notation::Hole)))
                if matches!(grammar[place].kind, Kind::Context { .. }) =>
            {
                Pattern::Node(Form::HOLE, Vec::new())
            }
            (_, Some(Role::Notation(Notation::Substitute))) => {
                let (body, mut pairs) = (self.value(operands[0].0, place)?, Vec::new());
                match self.all_replacements(operands[1].0)? {
                    Some(list) => Pattern::SubstituteAll(Box::new([body, list])),
                    None => {
                        self.replacements(operands[1].0, &mut pairs)?;
                        Pattern::Substitute(Box::new(body), pairs)
                    }
                }
            }
            (_, Some(Role::Notation(Notation::Arithmetic(operator)))) => {
                Pattern::Arithmetic(operator, Box::new(self.built_pair(&operands)?))
            }
            (_, Some(Role::Notation(Notation::Repeat))) => {
                let element = self.element(phrase, operands[0])?;
                let rest =
                    operands.get(1).map(|&(rest, sort)| self.value(rest, sort)).transpose()?;
                self.repeated(phrase, place, element, rest)?
            }
            (_, Some(Role::Notation(Notation::Entries))) => {
                let (rest, element) =
                    (self.value(operands[0].0, place)?, self.element(phrase, operands[1])?);
                self.repeated(phrase, place, element, Some(rest))?
            }
            _ => return Err(self.error(phrase, "a hole can stand only in a context")),
        })
    }

    /// What is built under an ellipsis. If it calls a function, a premise makes a column of it.
    fn element(&mut self, phrase: Phrase, (element, sort): (Phrase, SortId)) -> Read<Pattern> {
        let (phrases, mut pending) = (&self.compiler.phrases, vec![element]);
        while let Some(next) = pending.pop_if(|it| {
            !matches!(phrases.role(*it), Some(Role::Call(_) | Role::Notation(Notation::Repeat)))
                && self.expansion(*it).is_none()
        }) {
            pending.extend(phrases.tree.parts(next));
        }
        if pending.is_empty() && !self.is_repeated {
            return self.value(element, sort);
        }
        let mut column = 0;
        self.each(phrase, |scope| {
            let value = scope.value(element, sort)?;
            column = scope.temporary(sort);
            scope.rule.columns.push(column);
            scope.push(Demand::Match { pattern: plain(column), value });
            Ok(())
        })?;
        Ok(plain(column))
    }

    fn constant(&self, phrase: Phrase, name: Name, place: SortId) -> Read<Pattern> {
        let (grammar, word) = (self.grammar(), &self.compiler.phrases.names[name]);
        // Quotes say that a name is meant as it stands, as that of a definition in a prelude is.
        let is_capital = crate::parse::name(grammar, word.trim_matches('"')) == Terminal::Capital;
        let classes = grammar.classes(place).filter(|&it| grammar.has_case(it, is_capital));
        let defined =
            grammar.defined.filter(|&it| grammar.includes(place, it)).map(|_| Form::DECLARED);
        let is_apart = |it: Form| grammar[place].short_classes.contains(&grammar[it].sort);
        match defined
            .into_iter()
            .chain(classes)
            .min_by_key(|&it| (is_apart(it), grammar.is_bound(it)))
        {
            Some(class) if !grammar.is_bound(class) || word.starts_with('"') => {
                Ok(Pattern::Constant(class, word.trim_matches('"').to_string().leak()))
            }
            _ => Err(self.error(
                phrase,
                format!("`{word}` is neither a token nor a metavariable, and nothing binds it"),
            )),
        }
    }

    /// The sequence of names with their images that `σ` or `b/x, …` is.
    fn all_replacements(&mut self, list: Phrase) -> Read<Option<Pattern>> {
        let ((part, sort), mut pairs) = (self.compiler.phrases.operands(list)[0], Vec::new());
        match self.compiler.phrases.notation(list) {
            Some(Notation::Delayed) => self.value(part, sort).map(Some),
            Some(Notation::Repeat) => {
                self.replacements(part, &mut pairs)?;
                let parts = pairs.into_iter().flat_map(|(image, name)| [plain(name), image]);
                let element = Pattern::Node(Form::TUPLE, parts.collect());
                self.repeated(list, SortId::NOTHING, element, None).map(Some)
            }
            _ => Ok(None),
        }
    }

    fn replacements(&mut self, list: Phrase, pairs: &mut Vec<(Pattern, Slot)>) -> Read {
        let operands = self.compiler.phrases.operands(list);
        match self.compiler.phrases.notation(list) {
            Some(Notation::Replacements) => {
                return operands.iter().try_for_each(|&(part, _)| self.replacements(part, pairs));
            }
            Some(Notation::Replacement) => {}
            _ => return Err(self.error(list, "a sequence must be the whole of a substitution")),
        }
        let name = self.name(operands[1].0)?;
        let class = self.rule.variables[name].1;
        if matches!(self.grammar()[class].kind, Kind::Names { is_bound: false, .. }) {
            return Err(self
                .error(
                    operands[1].0,
                    "no production binds these names, so nothing can be substituted for one",
                )
                .note("`@binds x in a` makes a production a binder"));
        }
        pairs.push((self.value(operands[0].0, operands[0].1)?, name));
        Ok(())
    }
}
