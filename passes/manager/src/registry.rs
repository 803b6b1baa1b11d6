//! The graph of calculi and passes, routes in it, and what they claim.

use crate::Pass;
use crate::claims::{Claim, Law};
use kit::calculus::{Calculus, Loading, Stage};
use kit::diagnostic::{Diagnostic, enumerate};
use kit::options::Options;
use kit::source::{Stages, Typing};
use petgraph::algo::astar;
use petgraph::dot::Dot;
use petgraph::graph::{DiGraph, EdgeReference, NodeIndex};
use petgraph::visit::{EdgeFiltered, EdgeRef};
use std::sync::Arc;
use thiserror::Error;

#[derive(Clone)]
pub struct Registry {
    graph: DiGraph<Stage, Pass>,
    /// In the order of the nodes.
    calculi: Vec<Arc<dyn Calculus>>,
    /// The text that defines a stage, or that defines it again if it is written in Rust.
    definitions: Vec<(&'static str, &'static str)>,
    /// The names of those that have types and are not aside, for a message about an annotation.
    typed: Vec<&'static str>,
    /// Those that a command leaves alone unless it is asked about them.
    aside: Vec<Stage>,
    /// In the order of a report.
    laws: Vec<&'static Law>,
    /// Those about calculi. A pass has its own.
    claims: Vec<Claim>,
    /// The stage of a program that does not say.
    pub default_stage: Stage,
    /// Where `--emit=all` ends.
    pub last_stage: Stage,
}

/// A request that the graph cannot meet.
#[derive(Debug, Error)]
pub enum RouteError {
    #[error("there is no stage `{name}`; the stages are {}", enumerate(.known, "and"))]
    UnknownStage { name: String, known: Vec<&'static str> },
    #[error("there is no pass `{name}`; the passes are {}", enumerate(.known, "and"))]
    UnknownPass { name: String, known: Vec<&'static str> },
    #[error("no route leads from {from} to {to}; from {from}, fthc reaches {}", enumerate(.reachable, "and"))]
    Unreachable { from: &'static str, to: &'static str, reachable: Vec<&'static str> },
    #[error("{pass} needs {}, but {} {given}", enumerate(.needs, "or"), match .previous {
        Some(previous) => format!("{previous} gives"),
        None => "the source is".to_string(),
    })]
    WrongStage {
        pass: &'static str,
        needs: Vec<&'static str>,
        given: &'static str,
        previous: Option<&'static str>,
    },
}

impl From<RouteError> for Vec<Diagnostic> {
    fn from(error: RouteError) -> Self {
        Diagnostic::usage(error.to_string()).note("`fthc passes` shows the whole graph").into()
    }
}

impl Registry {
    /// The two stages are yet to be added.
    pub fn new(default_stage: Stage, last_stage: Stage) -> Self {
        let (calculi, definitions, typed, aside, laws, claims) = Default::default();
        Registry {
            graph: DiGraph::new(),
            calculi,
            definitions,
            typed,
            aside,
            laws,
            claims,
            default_stage,
            last_stage,
        }
    }

    pub fn add_calculus(&mut self, calculus: impl Calculus) {
        let stage = calculus.stage();
        assert!(self.stage(stage.name).is_err(), "there are two calculi named {stage}");
        self.graph.add_node(stage);
        self.typed.extend(stage.has_types.then_some(stage.name));
        self.calculi.push(Arc::new(calculus));
    }

    /// Keeps a stage out of what is done at every stage that a program reaches, or at any.
    pub fn set_aside(&mut self, stage: Stage) {
        self.aside.push(stage);
        self.typed.retain(|&it| it != stage.name);
    }

    pub fn is_aside(&self, stage: Stage) -> bool {
        self.aside.iter().any(|it| it.name == stage.name)
    }

    /// Adds a pass between known calculi, in place of any with the same name and ends.
    pub fn add_pass(&mut self, pass: impl Into<Pass>) {
        let pass = pass.into();
        self.add_laws(pass.claims.iter().map(|claim| claim.law));
        let (source, target) = (self.node(pass.source), self.node(pass.target));
        let namesake = self
            .graph
            .edges_connecting(source, target)
            .find(|edge| edge.weight().name == pass.name);
        if let Some(edge) = namesake.map(|edge| edge.id()) {
            self.graph.remove_edge(edge);
        }
        self.graph.add_edge(source, target, pass);
    }

    /// Adds a claim about a calculus, in place of any that it made of the same law.
    pub fn add_claim(&mut self, claim: Claim) {
        self.add_laws([claim.law]);
        self.claims.retain(|old| (old.law, old.stage) != (claim.law, claim.stage));
        self.claims.push(claim);
    }

    /// Gives laws their places in reports. Any other comes where it is first claimed.
    pub fn add_laws(&mut self, laws: impl IntoIterator<Item = &'static Law>) {
        for law in laws {
            self.laws.extend((!self.laws.contains(&law)).then_some(law));
        }
    }

    pub fn laws(&self) -> &[&'static Law] {
        &self.laws
    }

    /// Who claims a law at a stage: the calculus, and the passes that start there.
    pub fn claims(&self, law: &Law, stage: Stage) -> impl Iterator<Item = &Claim> {
        let all = self.claims.iter().chain(self.passes().flat_map(|pass| &pass.claims));
        all.filter(move |claim| claim.law == law && claim.stage == stage)
    }

    pub fn calculus(&self, stage: Stage) -> &dyn Calculus {
        &*self.calculi[self.node(stage).index()]
    }

    /// The same, to keep.
    pub fn shared(&self, stage: Stage) -> Arc<dyn Calculus> {
        self.calculi[self.node(stage).index()].clone()
    }

    pub fn add_definition(&mut self, stage: &'static str, text: &'static str) {
        self.definitions.push((stage, text));
    }

    /// Each stage that has a `.calculus` file, by name, and the text of that.
    pub fn definitions(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.definitions.iter().copied()
    }

    /// The usual way to read a typed program of a stage.
    pub fn loading<'a>(&'a self, stage: Stage, options: &'a Options) -> Loading<'a> {
        let stages = Stages { asked: stage.name, typed: &self.typed };
        Loading {
            typing: Typing::Derived,
            allows_redefinition: false,
            options,
            stages,
            phrases: None,
        }
    }

    pub fn stages(&self) -> impl Iterator<Item = Stage> {
        self.graph.node_weights().copied()
    }

    pub fn passes(&self) -> impl Iterator<Item = &Pass> {
        self.graph.edge_weights()
    }

    pub fn stage(&self, name: &str) -> Result<Stage, RouteError> {
        let known = || self.stages().map(|stage| stage.name).collect();
        let unknown = || RouteError::UnknownStage { name: name.into(), known: known() };
        self.stages().find(|stage| stage.name == name).ok_or_else(unknown)
    }

    pub fn stage_of_extension(&self, extension: &str) -> Option<Stage> {
        self.stages().find(|stage| stage.extension.eq_ignore_ascii_case(extension))
    }

    /// The shortest route that the options allow. It is empty from a stage to itself.
    pub fn route(
        &self,
        from: Stage,
        to: Stage,
        options: &Options,
    ) -> Result<Vec<&Pass>, RouteError> {
        let stages = self.path(from, to, options).ok_or_else(|| {
            let reachable = self.stages().filter(|&it| self.path(from, it, options).is_some());
            let reachable = reachable.map(|stage| stage.name).collect();
            RouteError::Unreachable { from: from.name, to: to.name, reachable }
        })?;
        let edges = stages.windows(2).filter_map(|ends| {
            let passes = self.graph.edges_connecting(ends[0], ends[1]).map(|edge| edge.weight());
            passes.filter(|pass| (pass.is_routed)(options)).min_by_key(|pass| pass.is_defined)
        });
        let prepared = |pass: &Pass| pass.after.and_then(|name| self.pass(name, pass.source));
        Ok(edges.flat_map(|pass| prepared(pass).into_iter().chain([pass])).collect())
    }

    /// The passes with these names, if each can take what the one before it gives.
    pub fn sequence(
        &self,
        mut stage: Stage,
        names: &[impl AsRef<str>],
    ) -> Result<Vec<&Pass>, RouteError> {
        let mut passes: Vec<&Pass> = Vec::new();
        for (position, name) in names.iter().map(AsRef::as_ref).enumerate() {
            let previous = passes.last().map(|pass| pass.name);
            let is_dead_end = |pass: &Pass| {
                names
                    .get(position + 1)
                    .is_some_and(|it| self.pass(it.as_ref(), pass.target).is_none())
            };
            let pass =
                self.namesakes(name, stage).min_by_key(|it| (is_dead_end(it), it.is_defined));
            let pass = pass.ok_or_else(|| self.misplaced(name, stage, previous))?;
            stage = pass.target;
            passes.push(pass);
        }
        Ok(passes)
    }

    /// A stage and each one after it, down to the last.
    pub fn descent(&self, from: Stage, options: &Options) -> Vec<Stage> {
        let path = self.path(from, self.last_stage, options);
        path.map_or(vec![from], |path| path.into_iter().map(|node| self.graph[node]).collect())
    }

    /// The passes that lead to all that there is to see of a program: its descent, or else, if no
    /// route leads to the last stage, itself and what each pass makes of it.
    pub fn all_routes(&self, from: Stage, options: &Options) -> Vec<Vec<&Pass>> {
        let descent = self.descent(from, options).into_iter();
        let mut routes =
            Vec::from_iter(descent.filter_map(|to| self.route(from, to, options).ok()));
        if self.path(from, self.last_stage, options).is_none() {
            let own = self.passes().filter(|it| it.source == from && it.is_defined && !it.is_final);
            routes.extend(own.map(|it| vec![it]));
        }
        routes
    }

    pub fn to_dot(&self) -> String {
        Dot::new(&self.graph).to_string()
    }

    fn node(&self, stage: Stage) -> NodeIndex {
        let mut nodes = self.graph.node_indices();
        nodes.find(|&node| self.graph[node].name == stage.name).expect("a stage of this registry")
    }

    /// Of two with one name, it is the one that routes prefer.
    pub fn pass(&self, name: &str, source: Stage) -> Option<&Pass> {
        self.namesakes(name, source).min_by_key(|pass| pass.is_defined)
    }

    /// The passes of one name out of a stage. They differ in their targets.
    pub fn namesakes(&self, name: &str, source: Stage) -> impl Iterator<Item = &Pass> {
        self.passes().filter(move |pass| pass.name == name && pass.source == source)
    }

    fn path(&self, from: Stage, to: Stage, options: &Options) -> Option<Vec<NodeIndex>> {
        let is_open =
            |pass: &Pass| (pass.is_routed)(options) && (!pass.is_final || pass.target == to);
        let routed = EdgeFiltered::from_fn(&self.graph, |edge| is_open(edge.weight()));
        let length = |edge: EdgeReference<Pass>| {
            if edge.weight().is_defined { self.graph.edge_count() } else { 1 }
        };
        let (_, path) =
            astar(&routed, self.node(from), |node| self.graph[node] == to, length, |_| 0)?;
        Some(path)
    }

    fn misplaced(&self, name: &str, given: Stage, previous: Option<&'static str>) -> RouteError {
        let namesakes: Vec<&Pass> = self.passes().filter(|pass| pass.name == name).collect();
        let Some(pass) = namesakes.first() else {
            let mut known: Vec<_> = self.passes().map(|pass| pass.name).collect();
            known.sort_unstable();
            known.dedup();
            return RouteError::UnknownPass { name: name.into(), known };
        };
        let mut needs = Vec::new();
        for source in namesakes.iter().map(|pass| pass.source.name) {
            needs.extend((!needs.contains(&source)).then_some(source));
        }
        RouteError::WrongStage { pass: pass.name, needs, given: given.name, previous }
    }
}
