//! The graph of calculi and passes, and routes in it.

use super::{Pass, StageId};
use crate::Options;
use kit::diagnostic::{Diagnostic, enumerate};
use petgraph::algo::astar;
use petgraph::dot::Dot;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{EdgeFiltered, EdgeRef};
use thiserror::Error;

pub struct Registry {
    graph: DiGraph<StageId, Pass>,
    /// The stage of a program that does not say.
    pub default_stage: StageId,
    /// Where `--emit=all` ends.
    pub last_stage: StageId,
}

/// A request that the graph cannot meet.
#[derive(Debug, Error)]
pub enum RouteError {
    #[error("there is no stage `{name}`; the stages are {}", enumerate(.known, "and"))]
    UnknownStage { name: String, known: Vec<StageId> },
    #[error("there is no pass `{name}`; the passes are {}", enumerate(.known, "and"))]
    UnknownPass { name: String, known: Vec<&'static str> },
    #[error("no route leads from {from} to {to}; from {from}, fthc reaches {}", enumerate(.reachable, "and"))]
    Unreachable { from: StageId, to: StageId, reachable: Vec<StageId> },
    #[error("{pass} needs {}, but {} {given}", enumerate(.needs, "or"), match .previous {
        Some(previous) => format!("{previous} gives"),
        None => "the source is".to_string(),
    })]
    WrongStage {
        pass: &'static str,
        needs: Vec<StageId>,
        given: StageId,
        previous: Option<&'static str>,
    },
}

impl From<RouteError> for Vec<Diagnostic> {
    fn from(error: RouteError) -> Self {
        Diagnostic::usage(error.to_string()).note("`fthc passes` shows the whole graph").into()
    }
}

impl Registry {
    pub fn new(default_stage: StageId, last_stage: StageId) -> Self {
        Registry { graph: DiGraph::new(), default_stage, last_stage }
    }

    pub fn add_calculus(&mut self, stage: StageId) -> NodeIndex {
        self.node(stage).unwrap_or_else(|| self.graph.add_node(stage))
    }

    /// Adds a pass, in place of any with the same name and source.
    pub fn add_pass(&mut self, pass: Pass) {
        let (source, target) = (self.add_calculus(pass.source), self.add_calculus(pass.target));
        let namesake = self.graph.edges(source).find(|edge| edge.weight().name == pass.name);
        if let Some(edge) = namesake.map(|edge| edge.id()) {
            self.graph.remove_edge(edge);
        }
        self.graph.add_edge(source, target, pass);
    }

    pub fn stages(&self) -> impl Iterator<Item = StageId> {
        self.graph.node_weights().copied()
    }

    pub fn passes(&self) -> impl Iterator<Item = &Pass> {
        self.graph.edge_weights()
    }

    pub fn stage(&self, name: &str) -> Result<StageId, RouteError> {
        let unknown =
            || RouteError::UnknownStage { name: name.into(), known: self.stages().collect() };
        self.stages().find(|stage| stage.name() == name).ok_or_else(unknown)
    }

    pub fn stage_of_extension(&self, extension: &str) -> Option<StageId> {
        self.stages().find(|stage| stage.extension().eq_ignore_ascii_case(extension))
    }

    /// The shortest route that the options allow. It is empty from a stage to itself.
    pub fn route(
        &self,
        from: StageId,
        to: StageId,
        options: &Options,
    ) -> Result<Vec<&Pass>, RouteError> {
        let stages = self.path(from, to, options).ok_or_else(|| {
            let reachable = self.stages().filter(|&it| self.path(from, it, options).is_some());
            RouteError::Unreachable { from, to, reachable: reachable.collect() }
        })?;
        let edges = stages.windows(2).filter_map(|ends| {
            let mut passes =
                self.graph.edges_connecting(ends[0], ends[1]).map(|edge| edge.weight());
            passes.find(|pass| (pass.is_routed)(options))
        });
        let prepared = |pass: &Pass| pass.after.and_then(|name| self.pass(name, pass.source));
        Ok(edges.flat_map(|pass| prepared(pass).into_iter().chain([pass])).collect())
    }

    /// The passes with these names, if each can take what the one before it gives.
    pub fn sequence(
        &self,
        mut stage: StageId,
        names: &[impl AsRef<str>],
    ) -> Result<Vec<&Pass>, RouteError> {
        let mut passes: Vec<&Pass> = Vec::new();
        for name in names.iter().map(AsRef::as_ref) {
            let previous = passes.last().map(|pass| pass.name);
            let pass =
                self.pass(name, stage).ok_or_else(|| self.misplaced(name, stage, previous))?;
            stage = pass.target;
            passes.push(pass);
        }
        Ok(passes)
    }

    /// A stage and each one after it, down to the last.
    pub fn descent(&self, from: StageId, options: &Options) -> Vec<StageId> {
        let path = self.path(from, self.last_stage, options);
        path.map_or(vec![from], |path| path.into_iter().map(|node| self.graph[node]).collect())
    }

    pub fn to_dot(&self) -> String {
        Dot::new(&self.graph).to_string()
    }

    fn node(&self, stage: StageId) -> Option<NodeIndex> {
        self.graph.node_indices().find(|&node| self.graph[node] == stage)
    }

    fn pass(&self, name: &str, source: StageId) -> Option<&Pass> {
        self.passes().find(|pass| pass.name == name && pass.source == source)
    }

    fn path(&self, from: StageId, to: StageId, options: &Options) -> Option<Vec<NodeIndex>> {
        let is_open =
            |pass: &Pass| (pass.is_routed)(options) && (!pass.is_final || pass.target == to);
        let routed = EdgeFiltered::from_fn(&self.graph, |edge| is_open(edge.weight()));
        let (_, path) =
            astar(&routed, self.node(from)?, |node| self.graph[node] == to, |_| 1, |_| 0)?;
        Some(path)
    }

    fn misplaced(&self, name: &str, given: StageId, previous: Option<&'static str>) -> RouteError {
        let namesakes: Vec<&Pass> = self.passes().filter(|pass| pass.name == name).collect();
        let Some(pass) = namesakes.first() else {
            let mut known: Vec<_> = self.passes().map(|pass| pass.name).collect();
            known.sort_unstable();
            known.dedup();
            return RouteError::UnknownPass { name: name.into(), known };
        };
        let needs = namesakes.iter().map(|pass| pass.source).collect();
        RouteError::WrongStage { pass: pass.name, needs, given, previous }
    }
}
