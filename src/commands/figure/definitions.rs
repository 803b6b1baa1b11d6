//! The figures that need no program: grammars, rules, passes and the pipeline.

use super::{Drawn, Prepared, Rendering};
use crate::commands::Session;
use crate::commands::arguments::{Input, Output, Translating};
use crate::commands::showing::Selecting;
use crate::commands::subject::Surroundings;
use crate::system::{Outcome, typeset};
use kit::calculus::Stage;
use kit::diagnostic::Diagnostic;
use kit::figure::{Block, Edge, Graph, Presentation, Status, Vertex};
use kit::notation::{Edition, Face, Formula};
use manager::Registry;

#[derive(clap::Args, Debug)]
pub struct Calculus {
    /// The calculus [default: fth]
    #[arg(long, value_name = "STAGE")]
    stage: Option<String>,

    /// Show only what it adds to this calculus, or changes in it
    #[arg(long, value_name = "STAGE")]
    adds_to: Option<String>,

    /// Show the rest too, and shade what it adds
    #[arg(long, requires = "adds_to")]
    highlight: bool,

    /// Show families, datatypes, patterns and recursion too; `--only datatypes` leaves just those
    #[arg(long)]
    datatypes: bool,

    #[command(flatten)]
    selecting: Selecting,

    #[command(flatten)]
    pub rendering: Rendering,
}

#[derive(clap::Args, Debug)]
pub struct Pass {
    /// The pass, as `fthc passes` names it
    name: String,

    /// The stage that it starts from, if several have a pass of this name
    #[arg(long, value_name = "STAGE")]
    from: Option<String>,
    /// The stage that it leads to, if several passes of this name start from one
    #[arg(long, value_name = "STAGE")]
    to: Option<String>,

    /// Shade what each equation brings in
    #[arg(long)]
    highlight: bool,

    #[command(flatten)]
    translating: Translating,

    #[command(flatten)]
    selecting: Selecting,

    #[command(flatten)]
    pub rendering: Rendering,
}

#[derive(clap::Args, Debug)]
pub struct Pipeline {
    #[command(flatten)]
    selecting: Selecting,

    #[command(flatten)]
    pub rendering: Rendering,
}

#[derive(clap::Args, Debug)]
pub struct Text {
    /// The calculus [default: fth]
    #[arg(long, value_name = "STAGE")]
    stage: Option<String>,

    #[command(flatten)]
    output: Output,
}

impl Text {
    pub fn run(&self, session: &mut Session) -> Outcome {
        let registry = session.registry;
        let stage =
            self.stage.as_ref().map_or(Ok(registry.default_stage), |it| registry.stage(it))?;
        let others = kit::diagnostic::enumerate(registry.definitions().map(|it| it.0), "and");
        let lacks =
            stage.lacks("definition in a file").note(format!("those that have one are {others}"));
        let (_, text) = registry.definitions().find(|it| it.0 == stage.name).ok_or(lacks)?;
        if typeset::is_typeset(self.output.file()) {
            return Err(Diagnostic::usage("a definition is text, which makes no PDF").into());
        }
        session.deliver(&self.output, text.into(), None)
    }
}

impl Calculus {
    pub fn grammar(&self, at: &dyn Surroundings) -> Outcome<Prepared<'_>> {
        let view = self.rendering.naming.view(at.edition())?;
        let (mut shown, base) = self.presentations(at, view.edition)?;
        shown.select_forms(self.selecting.selection())?;
        Prepared::new(view, move |page| {
            let mut blocks = match shown.grammar.is_empty() {
                true => vec![Block::Note("No new syntax.".into())],
                false => shown.grammar_figure(page, base.as_ref()),
            };
            if let ([Block::Rows(rows)], true) = (&mut blocks[..], self.rendering.no_headings) {
                rows.iter_mut().for_each(|row| row.remark = Formula::default());
            }
            Ok(Drawn::Blocks(blocks))
        })
    }

    pub fn rules(&self, at: &dyn Surroundings) -> Outcome<Prepared<'_>> {
        let view = self.rendering.naming.view(at.edition())?;
        let (mut shown, base) = self.presentations(at, view.edition)?;
        shown.select_rules(self.selecting.selection())?;
        Prepared::new(view, move |page| {
            let mut blocks = shown.rules_figure(page, base.as_ref());
            blocks.extend(blocks.is_empty().then(|| Block::Note("No new rules.".into())));
            Ok(Drawn::Blocks(blocks))
        })
    }

    pub fn stage(&self, at: &dyn Surroundings) -> Outcome<Stage> {
        match &self.stage {
            Some(name) => Ok(at.registry().stage(name)?),
            None => at.stage_of(&Input::default()),
        }
    }

    /// What to show, and what to highlight it against.
    fn presentations(
        &self,
        at: &dyn Surroundings,
        edition: Edition,
    ) -> Outcome<(Presentation, Option<Presentation>)> {
        let registry = at.registry();
        let of =
            |stage: Stage| presentation(registry, stage, edition).ok_or(stage.lacks("such figure"));
        let extended = |stage, core: &Presentation| registry.calculus(stage).with_datatypes(core);
        let stage = self.stage(at)?;
        let mut whole = of(stage)?;
        if self.datatypes {
            whole = extended(stage, &whole).ok_or(stage.lacks("datatypes"))?;
        }
        let Some(other) = &self.adds_to else { return Ok((whole, None)) };
        let other = registry.stage(other)?;
        let core =
            registry::defined::counterpart(registry, stage, other).map_or_else(|| of(other), Ok)?;
        // Against itself, a calculus adds its datatypes.
        let base =
            extended(other, &core).filter(|_| self.datatypes && other != stage).unwrap_or(core);
        Ok(if self.highlight { (whole, Some(base)) } else { (whole.beyond(&base), None) })
    }
}

pub fn presentation(registry: &Registry, stage: Stage, edition: Edition) -> Option<Presentation> {
    let calculus = registry.calculus(stage);
    if edition.has_closed_rules() {
        calculus.closed_presentation()
    } else {
        calculus.presentation()
    }
}

impl Pass {
    pub fn prepare(&self, at: &dyn Surroundings) -> Outcome<Prepared<'_>> {
        let (registry, view) = (at.registry(), self.rendering.naming.view(at.edition())?);
        let target = self.to.as_deref().map(|name| registry.stage(name)).transpose()?;
        let source = match &self.from {
            Some(name) => registry.stage(name)?,
            None => {
                let namesakes = registry.passes().filter(|pass| pass.name == self.name);
                let namesakes = namesakes.filter(|pass| target.is_none_or(|it| it == pass.target));
                // A user's own comes first, and then the oldest.
                let first = namesakes.min_by_key(|pass| {
                    let is_aside = registry.is_aside(pass.source) || registry.is_aside(pass.target);
                    (is_aside, !pass.is_defined)
                });
                first.map_or(registry.default_stage, |pass| pass.source)
            }
        };
        let mut pass = registry.sequence(source, &[&self.name])?[0];
        if let Some(target) = target {
            let wanted = registry.namesakes(pass.name, source).find(|it| it.target == target);
            let missing =
                || Diagnostic::usage(format!("no {pass} leads from {source} to {target}"));
            pass = wanted.ok_or_else(missing)?;
        }
        let equations = pass
            .equations
            .as_ref()
            .ok_or_else(|| Diagnostic::usage(format!("{pass} has no such figure")))?;
        let mut equations = equations(&self.translating.options().with(view.edition));
        equations.select(self.selecting.selection())?;
        let form = title(pass.source) + " → " + title(pass.target);
        let heading = Block::Heading { title: pass.name.into(), form };
        let mut notation = presentation(registry, source, view.edition).unwrap_or_default();
        let target = presentation(registry, pass.target, view.edition).filter(|_| pass.is_defined);
        notation.signs.extend(target.into_iter().flat_map(|it| it.signs));
        Prepared::new(view, move |page| {
            let cases = notation.equations_figure(&equations, page, self.highlight);
            Ok(Drawn::Blocks([vec![heading.clone()], cases].concat()))
        })
    }
}

impl Pipeline {
    pub fn prepare(&self, at: &dyn Surroundings) -> Outcome<Prepared<'_>> {
        let mut stages: Vec<Stage> = at.registry().stages().collect();
        let names: Vec<_> = stages.iter().map(|stage| vec![stage.name.to_string()]).collect();
        let mut shown = self.selecting.selection().choose(&names, "stage")?.into_iter();
        stages.retain(|_| shown.next() == Some(true));
        let position = |stage| stages.iter().position(|&it| it == stage);
        let vertices =
            stages.iter().map(|&stage| Vertex { label: title(stage), status: Status::Plain });
        let edges = at.registry().passes().filter_map(|pass| {
            let (from, to) = (position(pass.source)?, position(pass.target)?);
            Some(Edge { from, to, label: Face::Pass.word(pass.name) })
        });
        let graph = Graph { vertices: vertices.collect(), edges: edges.collect(), has_names: true };
        Prepared::new(self.rendering.naming.view(at.edition())?, move |_| {
            Ok(Drawn::Graph(graph.clone()))
        })
    }
}

fn title(stage: Stage) -> Formula {
    Face::Calculus.word(stage.title)
}
