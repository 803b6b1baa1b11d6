//! The figures that need no program: grammars, rules, passes and the pipeline.

use super::{Rendering, Session};
use crate::commands::arguments::Translating;
use crate::system::Outcome;
use kit::calculus::Stage;
use kit::diagnostic::Diagnostic;
use kit::figure::{Block, Edge, Graph, Presentation, Status, Vertex};
use kit::notation::{Face, Formula};
use manager::Registry;

#[derive(clap::Args, Debug)]
pub struct Calculus {
    /// The calculus [default: fth]
    #[arg(long, value_name = "STAGE")]
    stage: Option<String>,

    /// Show only what it adds to this calculus, or changes in it
    #[arg(long, value_name = "STAGE")]
    adds_to: Option<String>,

    #[command(flatten)]
    rendering: Rendering,
}

#[derive(clap::Args, Debug)]
pub struct Pass {
    /// The pass, as `fthc passes` names it
    name: String,

    /// The stage that it starts from, if several have a pass of this name
    #[arg(long, value_name = "STAGE")]
    from: Option<String>,

    #[command(flatten)]
    translating: Translating,

    #[command(flatten)]
    rendering: Rendering,
}

impl Calculus {
    pub fn grammar(&self, session: &mut Session) -> Outcome {
        let presentation = self.presentation(session.registry)?;
        let blocks = match presentation.grammar.is_empty() {
            true => vec![Block::Note("No new syntax.".into())],
            false => presentation.grammar_figure(self.rendering.page()?),
        };
        self.rendering.write(session, &blocks, None)
    }

    pub fn rules(&self, session: &mut Session) -> Outcome {
        let mut blocks = self.presentation(session.registry)?.rules_figure(self.rendering.page()?);
        blocks.extend(blocks.is_empty().then(|| Block::Note("No new rules.".into())));
        self.rendering.write(session, &blocks, None)
    }

    fn presentation(&self, registry: &Registry) -> Outcome<Presentation> {
        let of = |stage: Stage| {
            registry.calculus(stage).presentation().ok_or(stage.lacks("such figure"))
        };
        let stage = self.stage.as_ref().map(|name| registry.stage(name)).transpose()?;
        let whole = of(stage.unwrap_or(registry.default_stage))?;
        Ok(match &self.adds_to {
            Some(base) => whole.beyond(&of(registry.stage(base)?)?),
            None => whole,
        })
    }
}

impl Pass {
    pub fn run(&self, session: &mut Session) -> Outcome {
        let registry = session.registry;
        let source = match &self.from {
            Some(name) => registry.stage(name)?,
            None => {
                let first = registry.passes().find(|pass| pass.name == self.name);
                first.map_or(registry.default_stage, |pass| pass.source)
            }
        };
        let pass = registry.sequence(source, &[&self.name])?[0];
        let equations = pass
            .equations
            .as_ref()
            .ok_or_else(|| Diagnostic::usage(format!("{pass} has no such figure")))?;
        let [source, target] = [pass.source, pass.target].map(title);
        let mut blocks =
            vec![Block::Heading { title: pass.name.into(), form: source + " → " + target }];
        blocks.extend(equations(&self.translating.options()).figure(self.rendering.page()?));
        self.rendering.write(session, &blocks, None)
    }
}

pub fn pipeline(rendering: &Rendering, session: &mut Session) -> Outcome {
    let stages: Vec<Stage> = session.registry.stages().collect();
    let position = |stage| stages.iter().position(|&it| it == stage).unwrap_or_default();
    let vertices =
        stages.iter().map(|&stage| Vertex { label: title(stage), status: Status::Plain });
    let edges = session.registry.passes().map(|pass| Edge {
        from: position(pass.source),
        to: position(pass.target),
        label: Face::Pass.word(pass.name),
    });
    let graph = Graph { vertices: vertices.collect(), edges: edges.collect() };
    rendering.write_graph(session, graph, None)
}

fn title(stage: Stage) -> Formula {
    Face::Calculus.word(stage.title)
}
