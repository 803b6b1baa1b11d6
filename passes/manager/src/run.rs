//! One program on its way through the graph.

use crate::{Pass, Product, Record, Registry, Step, Timing};
use kit::calculus::{Loading, Program, Stage};
use kit::diagnostic::{Diagnostic, Warned};
use kit::options::Options;
use kit::source::Source;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;
use std::sync::Arc;
use web_time::Instant;

/// The source, or a result of a pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ProductId(u32);

impl ProductId {
    pub const SOURCE: ProductId = ProductId(0);
}

/// A program and every translation of it that has been asked for. Each is computed once.
pub struct Run<'r> {
    pub registry: &'r Registry,
    /// About the source.
    pub warnings: Vec<Diagnostic>,
    pub options: Options,
    /// What depends on what.
    graph: DiGraph<Arc<dyn Program>, &'r Pass>,
    timings: Vec<Timing>,
}

impl<'r> Run<'r> {
    /// Reads and checks a program.
    pub fn load(
        registry: &'r Registry,
        stage: Stage,
        sources: &[Source],
        loading: Loading,
    ) -> Result<Self, Vec<Diagnostic>> {
        let start = Instant::now();
        let Warned { value, warnings } = registry.calculus(stage).load(sources, loading)?;
        let timings = vec![Timing { name: "load", work: start.elapsed(), check: None }];
        Ok(Run { timings, warnings, ..Run::new(registry, loading.options.clone(), value) })
    }

    pub fn new(registry: &'r Registry, options: Options, source: Arc<dyn Program>) -> Self {
        let mut graph = DiGraph::new();
        graph.add_node(source);
        Run { registry, warnings: Vec::new(), options, graph, timings: Vec::new() }
    }

    /// A run of the same source that shares nothing with this one, for another thread.
    pub fn apart(&self) -> Self {
        let source = self.source().apart().unwrap_or_else(|| self.source().clone());
        Run::new(self.registry, self.options.clone(), source)
    }

    pub fn source(&self) -> &Arc<dyn Program> {
        &self[ProductId::SOURCE]
    }

    /// The passes that led from the source to a product, in order.
    pub fn history(&self, ProductId(node): ProductId) -> Vec<&'r Pass> {
        let (mut passes, mut node) = (Vec::new(), node.into());
        while let Some(edge) = self.graph.edges_directed(node, petgraph::Incoming).next() {
            passes.push(*edge.weight());
            node = edge.source();
        }
        passes.reverse();
        passes
    }

    /// The program at a stage.
    pub fn reach(&mut self, stage: Stage) -> Result<ProductId, Vec<Diagnostic>> {
        let route = self.registry.route(self.source().stage(), stage, &self.options)?;
        Ok(self.follow(ProductId::SOURCE, &route)?)
    }

    /// The result of some passes.
    pub fn follow(
        &mut self,
        from: ProductId,
        passes: &[&'r Pass],
    ) -> Result<ProductId, Diagnostic> {
        let apply = |input, pass: &&'r Pass| self.apply(input, pass);
        Ok(ProductId(passes.iter().try_fold(from.0.into(), apply)?.index() as u32))
    }

    /// The result of a pass, which the target's checker has confirmed.
    fn apply(&mut self, input: NodeIndex, pass: &'r Pass) -> Result<NodeIndex, Diagnostic> {
        if let Some(done) = self.graph.edges(input).find(|it| std::ptr::eq(*it.weight(), pass)) {
            return Ok(done.target());
        }
        let start = Instant::now();
        let confirm = (pass.translate)(&*self.graph[input], &self.options)?;
        let work = start.elapsed();
        let output = self.graph.add_node(confirm()?);
        self.timings.push(Timing { name: pass.name, work, check: Some(start.elapsed() - work) });
        self.graph.add_edge(input, output, pass);
        Ok(output)
    }

    pub fn timings(&self) -> &[Timing] {
        &self.timings
    }

    /// The dependency graph so far.
    pub fn record(&self) -> Record {
        let product = |id: NodeIndex, program: &dyn Program| Product {
            id: id.index(),
            stage: program.stage(),
            declarations: program.declarations(),
            size: program.size(),
            verdict: program.typing().into(),
        };
        let products: Vec<Product> =
            self.graph.node_indices().map(|id| product(id, &*self.graph[id])).collect();
        let steps = self.graph.edge_references().map(|edge| {
            let (input, output) =
                (&products[edge.source().index()], &products[edge.target().index()]);
            Step {
                pass: edge.weight().name,
                options: edge.weight().settings(&self.options).collect(),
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

impl std::ops::Index<ProductId> for Run<'_> {
    type Output = Arc<dyn Program>;
    fn index(&self, ProductId(node): ProductId) -> &Arc<dyn Program> {
        &self.graph[NodeIndex::from(node)]
    }
}
