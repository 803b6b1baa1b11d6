//! What a run did. Times are kept apart, so that the record depends on the input alone.

use kit::calculus::Stage;
use kit::source::Typing;
use petgraph::dot::Dot;
use petgraph::graph::{DiGraph, NodeIndex};
use serde::Serialize;
use std::collections::BTreeMap;
use std::fmt;
use std::time::Duration;

/// The dependency graph of a run.
#[derive(Clone, Debug, Serialize)]
pub struct Record {
    pub version: u32,
    /// The source comes first.
    pub products: Vec<Product>,
    /// In the order in which they ran.
    pub passes: Vec<Step>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Product {
    pub id: usize,
    pub stage: Stage,
    pub declarations: usize,
    pub size: usize,
    pub verdict: Verdict,
}

/// One run of a pass.
#[derive(Clone, Debug, Serialize)]
pub struct Step {
    pub pass: &'static str,
    pub options: BTreeMap<&'static str, &'static str>,
    pub inputs: Vec<usize>,
    pub output: usize,
    pub input_size: usize,
    pub output_size: usize,
    pub verdict: Verdict,
}

/// What the checker has confirmed.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    WellTyped,
    /// There are no types to check.
    WellScoped,
}

#[derive(Clone, Copy, Debug)]
pub struct Timing {
    pub name: &'static str,
    pub work: Duration,
    /// The time that the checker then took, where it can be told apart.
    pub check: Option<Duration>,
}

impl Record {
    pub const VERSION: u32 = 1;

    pub fn to_dot(&self) -> String {
        let mut graph = DiGraph::new();
        self.products.iter().for_each(|product| _ = graph.add_node(product));
        for step in &self.passes {
            for &input in &step.inputs {
                graph.add_edge(NodeIndex::new(input), NodeIndex::new(step.output), step);
            }
        }
        Dot::new(&graph).to_string()
    }
}

impl From<Typing> for Verdict {
    fn from(typing: Typing) -> Verdict {
        match typing {
            Typing::Derived => Verdict::WellTyped,
            Typing::Bare => Verdict::WellScoped,
        }
    }
}

impl fmt::Display for Product {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let verdict = match self.verdict {
            Verdict::WellTyped => "well-typed",
            Verdict::WellScoped => "well-scoped",
        };
        write!(formatter, "{}: {} nodes, {verdict}", self.stage, self.size)
    }
}

impl fmt::Display for Step {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.pass)?;
        self.options.iter().try_for_each(|(name, value)| write!(formatter, " --{name}={value}"))
    }
}
