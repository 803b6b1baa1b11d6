//! A premise under an ellipsis, as a judgment that goes down the columns.

use super::lines::Read;
use super::rule::Scope;
use crate::grammar::*;
use crate::parse::Phrase;
use crate::rules::*;

impl Scope<'_> {
    /// Compiles the premises that `body` adds into a judgment that holds of each row of their columns.
    pub fn each(&mut self, phrase: Phrase, body: impl FnOnce(&mut Self) -> Read) -> Read {
        if std::mem::replace(&mut self.is_repeated, true) {
            return Err(self
                .compiler
                .phrases
                .error(phrase, "one ellipsis cannot be under another")
                .note("`sequence` gives the inner one a metavariable"));
        }
        let (outer, waiting) =
            (std::mem::take(&mut self.rule.premises), std::mem::take(&mut self.deferred));
        let before = self.is_bound.clone();
        body(self)?;
        self.catch_up(true)?;
        (self.deferred, self.is_repeated) = (waiting, false);
        let mut premises = std::mem::replace(&mut self.rule.premises, outer);
        let mut asked = premises.iter().filter_map(|it| it.demand.judgment());
        if asked.any(|it| self.compiler.judgments[it.index()].is_random) {
            return Err(self.compiler.phrases.error(phrase, "a random premise cannot be repeated"));
        }

        let was_bound = |slot: &Slot| before.get(*slot) == Some(&true);
        let mentioned =
            indexmap::IndexSet::<Slot>::from_iter(premises.iter().flat_map(|it| it.demand.slots()));
        let (known, new): (Vec<Slot>, Vec<Slot>) =
            mentioned.into_iter().filter(|&it| self.is_bound[it]).partition(was_bound);
        let (computed, others): (Vec<Slot>, Vec<Slot>) =
            new.into_iter().partition(|it| self.rule.columns.contains(it));
        if let Some(word) = others
            .iter()
            .map(|&it| self.rule.variables[it].0)
            .find(|it| self.grammar().variable(it).is_some())
        {
            return Err(self.compiler.phrases.error(
                phrase,
                format!("`{word}` is the same for every element, so it must be known before this"),
            ));
        }
        if !known.iter().any(|it| self.rule.columns.contains(it)) {
            return Err(self
                .compiler
                .phrases
                .error(phrase, "nothing under this ellipsis is a sequence that is known"));
        }

        // In the two rules of the judgment, a column's own slot holds its first phrase.
        let (id, count) =
            (JudgmentId(self.compiler.judgments.len() as u32), self.rule.variables.len());
        let plain = |slot: Slot| Pattern::Variable(slot, None);
        let rows = |slots: &[Slot], column: &dyn Fn(Slot) -> Pattern| -> Vec<Pattern> {
            slots
                .iter()
                .map(|&it| if self.rule.columns.contains(&it) { column(it) } else { plain(it) })
                .collect()
        };
        let (empty, tail) = (|_| Pattern::Node(Form::HOLE, Vec::new()), |slot| plain(count + slot));
        let cons = |slot| Pattern::Node(Form::TUPLE, vec![plain(slot), tail(slot)]);
        let demand = Demand::Holds {
            judgment: id,
            inputs: rows(&known, &tail),
            outputs: rows(&computed, &tail),
        };
        premises.push(Premise {
            demand,
            binds: computed.iter().map(|it| count + it).collect(),
            text: self.line.0,
            message: self.line.1,
        });
        let mut base = Rule {
            name: self.rule.name,
            span: self.rule.span,
            variables: self.rule.variables.clone(),
            ..Rule::default()
        };
        base.variables.resize(2 * count, ("", SortId::NOTHING));
        let rules = vec![
            Rule { inputs: rows(&known, &empty), outputs: rows(&computed, &empty), ..base.clone() },
            Rule { inputs: rows(&known, &cons), outputs: rows(&computed, &cons), premises, ..base },
        ];
        let (inputs, outputs) = (rows(&known, &plain), rows(&computed, &plain));
        let sort = |&slot: &Slot| {
            if self.rule.columns.contains(&slot) {
                SortId::NOTHING
            } else {
                self.rule.variables[slot].1
            }
        };
        let sorts = Vec::from_iter(known.iter().chain(&computed).map(sort));
        let judgment = self.compiler.add_hidden(&sorts, known.len(), rules);
        self.newly_bound = computed;
        self.push(Demand::Holds { judgment, inputs, outputs });
        Ok(())
    }
}
