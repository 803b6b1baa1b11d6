//! One program on its way through the graph.

use super::*;
use crate::Options;
use kit::diagnostic::Cause;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;
use std::time::Instant;

/// The source, or a result of a pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ProductId(NodeIndex);

/// A program and every translation of it that has been asked for. Each is computed once.
pub struct Run<'r> {
    pub store: Store,
    pub registry: &'r Registry,
    /// About the source.
    pub warnings: Vec<Diagnostic>,
    options: Options,
    /// What depends on what.
    graph: DiGraph<Box<dyn Artifact>, &'r Pass>,
    timings: Vec<Timing>,
}

impl<'r> Run<'r> {
    /// Reads and checks a program.
    pub fn load(
        registry: &'r Registry,
        options: Options,
        stage: StageId,
        sources: &[Source],
        loading: Loading,
    ) -> Result<Self, Vec<Diagnostic>> {
        let (mut store, start) = (Store::new(), Instant::now());
        let Warned { value: source, warnings } =
            store.metered(|store| stage.0.load(store, sources, loading))?;
        let timing = Timing { name: "load", work: start.elapsed(), check: None };
        Ok(Run { timings: vec![timing], warnings, ..Run::new(registry, options, store, source) })
    }

    pub fn new(
        registry: &'r Registry,
        options: Options,
        store: Store,
        source: Box<dyn Artifact>,
    ) -> Self {
        let mut graph = DiGraph::new();
        graph.add_node(source);
        Run { store, registry, warnings: Vec::new(), options, graph, timings: Vec::new() }
    }

    pub fn options(&self) -> Options {
        self.options
    }

    pub fn source(&self) -> ProductId {
        ProductId(NodeIndex::new(0))
    }

    /// The store and the source, without the translations.
    pub fn into_source(self) -> (Store, Box<dyn Artifact>) {
        (self.store, self.graph.into_nodes_edges().0.swap_remove(0).weight)
    }

    /// A product, with the store that it needs for anything more than a look.
    pub fn product(&mut self, ProductId(node): ProductId) -> (&dyn Artifact, &mut Store) {
        (&*self.graph[node], &mut self.store)
    }

    pub fn artifact(&self, ProductId(node): ProductId) -> &dyn Artifact {
        &*self.graph[node]
    }

    /// The passes that led from the source to a product, in order.
    pub fn history(&self, ProductId(mut node): ProductId) -> Vec<&'r Pass> {
        let mut passes = Vec::new();
        while let Some(edge) = self.graph.edges_directed(node, petgraph::Incoming).next() {
            passes.push(*edge.weight());
            node = edge.source();
        }
        passes.reverse();
        passes
    }

    /// The program at a stage.
    pub fn reach(&mut self, stage: StageId) -> Result<ProductId, Vec<Diagnostic>> {
        let route =
            self.registry.route(self.artifact(self.source()).stage(), stage, &self.options)?;
        Ok(self.follow(&route)?)
    }

    /// The result of some passes on the source.
    pub fn follow(&mut self, passes: &[&'r Pass]) -> Result<ProductId, Diagnostic> {
        passes.iter().try_fold(self.source(), |input, pass| self.apply(input, pass))
    }

    /// The result of a pass, which the target's checker has confirmed.
    pub fn apply(
        &mut self,
        ProductId(input): ProductId,
        pass: &'r Pass,
    ) -> Result<ProductId, Diagnostic> {
        if let Some(done) = self.graph.edges(input).find(|edge| std::ptr::eq(*edge.weight(), pass))
        {
            return Ok(ProductId(done.target()));
        }
        let start = Instant::now();
        let draft = pass.draft(&mut self.store, &*self.graph[input], &self.options)?;
        let work = start.elapsed();
        let output = pass.confirm(&mut self.store, draft)?;
        if output.stage() != pass.target {
            let message = format!("{pass} gave {}, not {}", output.stage(), pass.target);
            return Err(Diagnostic::new(Cause::Bug, message));
        }
        self.timings.push(Timing { name: pass.name, work, check: Some(start.elapsed() - work) });
        let output = self.graph.add_node(output);
        self.graph.add_edge(input, output, pass);
        Ok(ProductId(output))
    }

    pub fn timings(&self) -> &[Timing] {
        &self.timings
    }

    /// The dependency graph so far.
    pub fn record(&self) -> Record {
        let product = |id: NodeIndex, artifact: &dyn Artifact| Product {
            id: id.index(),
            stage: artifact.stage(),
            declarations: artifact.declarations(),
            size: artifact.size(),
            verdict: artifact.verdict(),
        };
        let products: Vec<Product> =
            self.graph.node_indices().map(|id| product(id, &*self.graph[id])).collect();
        let steps = self.graph.edge_references().map(|edge| {
            let (input, output) =
                (&products[edge.source().index()], &products[edge.target().index()]);
            Step {
                pass: edge.weight().name,
                options: (edge.weight().settings)(&self.options).into_iter().collect(),
                inputs: vec![input.id],
                output: output.id,
                input_size: input.size,
                output_size: output.size,
                verdict: output.verdict,
            }
        });
        Record { version: Record::VERSION, passes: steps.collect(), products }
    }
}
