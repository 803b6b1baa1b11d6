//! `\fthcrule`: the name of a rule, and the figure that it links to.

use super::desk::Desk;
use super::options::Grammars;
use crate::commands::figure::presentation;
use crate::commands::subject::Surroundings;
use crate::system::Outcome;
use crate::tex::Use;
use kit::calculus::Stage;
use kit::diagnostic::{Diagnostic, Span};
use kit::figure::Block;
use kit::latex::Typesetter;
use kit::names::nearest;
use kit::notation::Face;
use std::collections::{HashMap, HashSet};

#[derive(clap::Args, Debug)]
struct Arguments {
    /// The calculus that the rule is of
    #[arg(long, value_name = "STAGE")]
    stage: Option<String>,
}

#[derive(Default)]
pub struct Rules {
    /// Those of every calculus, once one has been asked for.
    known: Vec<(Stage, String)>,
    /// Where each is first shown.
    anchors: Vec<Anchor>,
    /// The first figure of each text. TeX may take another for it, so they must be alike.
    figures: HashMap<String, Span>,
}

struct Anchor {
    stage: Stage,
    name: String,
    figure: Span,
}

pub struct Mention {
    name: String,
    stage: Stage,
    /// Whether only a figure of that stage will do.
    is_strict: bool,
}

impl Rules {
    pub fn mention(
        &mut self,
        found: &Use,
        desk: &mut Desk,
        grammars: &mut Grammars,
    ) -> Outcome<Mention> {
        let (Arguments { stage }, registry) =
            (desk.options(&found.options, grammars)?, desk.registry());
        if self.known.is_empty() {
            for stage in registry.stages() {
                let rules = presentation(registry, stage, desk.edition()).unwrap_or_default();
                let rules = registry.calculus(stage).with_datatypes(&rules).unwrap_or(rules);
                self.known.extend(rules.rules().map(|rule| (stage, rule.name.clone())));
            }
        }
        let asked = stage.map(|name| registry.stage(&name)).transpose()?;
        let names = self.known.iter().filter(|it| asked.is_none_or(|stage| stage == it.0));
        let (names, word) = (names.map(|it| &*it.1), found.argument.text.trim());
        let Some(name) = names.clone().find(|&it| it == word || it.replace('♭', "Flat") == word)
        else {
            let place = asked.map_or(String::new(), |stage| format!(" in {stage}"));
            let error = Diagnostic::error(format!("there is no rule `{word}`{place}"));
            return Err(nearest(error.at(found.argument.span()), word, names).into());
        };
        let stage = asked.map_or_else(|| desk.stage(&Default::default()), Ok)?;
        Ok(Mention { name: name.into(), stage, is_strict: asked.is_some() })
    }

    /// Gives an anchor to each rule of a figure that no earlier figure shows.
    pub fn anchor(&mut self, found: &Use, stage: Stage, blocks: &mut [Block]) {
        let figure = *self.figures.entry(found.keys.concat()).or_insert(found.span);
        // A name that two rules have is an anchor once.
        let mut placed = HashSet::new();
        for block in blocks {
            let Block::Rules(rules) = block else { continue };
            for rule in rules {
                let known =
                    self.anchors.iter().position(|it| it.stage == stage && it.name == rule.name);
                let number = known.unwrap_or(self.anchors.len());
                self.anchors.extend(known.is_none().then(|| Anchor {
                    stage,
                    name: rule.name.clone(),
                    figure,
                }));
                let is_first = self.anchors[number].figure == figure && placed.insert(number);
                rule.anchor = is_first.then_some(number);
            }
        }
    }

    pub fn link(&self, Mention { name, stage, is_strict }: Mention) -> String {
        let mut anchors = self.anchors.iter().enumerate().filter(|(_, it)| it.name == name);
        let own = anchors.clone().find(|(_, it)| it.stage == stage);
        let number = own.or(anchors.next().filter(|_| !is_strict)).map(|it| it.0.to_string());
        let tex = Typesetter::default().math(&Face::Rule.word(&name));
        format!("\\fthclink{{{}}}{{{tex}}}", number.unwrap_or_default())
    }
}
