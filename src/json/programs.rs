//! Programs and normal forms as JSON.

use super::{bug, document, fragment};
use crate::system::Outcome;
use fcc::print::{Style, TreeLayout};
use fcc::reduce::{Evaluation, Moment, Strategy};
use fcc::surface::Source;
use fcc::surface::node_table::NodeTable;
use fcc::syntax::Names;
use fthc_passes::manager::{ProductId, Run, StageId};
use kit::diagnostic::{Cause, Diagnostic};
use serde::Serialize;
use serde_json::value::RawValue;
use std::ops::Range;

#[derive(Serialize)]
struct Stages {
    stages: Vec<Stage>,
}

#[derive(Serialize)]
struct Stage {
    stage: StageId,
    passes: Vec<&'static str>,
    /// Written one by one, since a tree does not outlive its visit.
    declarations: Vec<Box<RawValue>>,
}

#[derive(Serialize)]
struct Declaration<'a> {
    text: &'a str,
    #[serde(flatten)]
    table: NodeTable<'a>,
}

/// A document with the chosen declarations of each product.
pub fn stages(
    run: &mut Run,
    products: &[ProductId],
    select: impl Fn(&Run, ProductId) -> Outcome<Range<usize>>,
    style: Style,
) -> Outcome<String> {
    let (mut stages, mut bytes) = (Vec::new(), 0);
    for &product in products {
        let passes = run.history(product).iter().map(|pass| pass.name).collect();
        let (positions, mut declarations) = (select(run, product)?, Vec::new());
        let (artifact, store) = run.product(product);
        artifact.for_each_item(store, positions, style, &mut |tree, names, item| {
            let mut text = String::new();
            TreeLayout::render(tree, names, style, &mut text, |layout| layout.item(item));
            let json =
                Declaration { text: &text, table: NodeTable::of(tree, names, item) }.raw()?;
            bytes += json.get().len();
            declarations.push(json);
            kit::limits::within_output_limit(bytes)
        })?;
        stages.push(Stage { stage: artifact.stage(), passes, declarations });
    }
    Ok(document(Stages { stages })?)
}

impl Declaration<'_> {
    fn raw(&self) -> Result<Box<RawValue>, Diagnostic> {
        RawValue::from_string(fragment(self, 2)?).map_err(bug)
    }
}

/// One term of a trace.
#[derive(Serialize)]
pub struct Step {
    text: String,
    rules: Vec<String>,
}

impl From<Moment<'_>> for Step {
    fn from(Moment { term, rules, .. }: Moment) -> Self {
        Step { text: term.to_string(), rules: rules.iter().map(ToString::to_string).collect() }
    }
}

/// A run that reached its normal form.
pub struct Evaluated<'a> {
    pub stage: StageId,
    pub strategy: Strategy,
    pub trace: Option<Vec<Step>>,
    pub evaluation: &'a Evaluation,
}

impl Evaluated<'_> {
    pub fn render(self) -> Result<String, Diagnostic> {
        #[derive(Serialize)]
        struct Body {
            stage: StageId,
            strategy: &'static str,
            steps: u64,
            size: usize,
            trace: Option<Vec<Step>>,
            result: Option<Box<RawValue>>,
        }
        let Evaluated { stage, strategy, trace, evaluation: Evaluation { text, statistics, .. } } =
            self;
        let result = text.as_deref().map(|text| normal_form(stage, text)).transpose()?;
        let (steps, size) = (statistics.steps, statistics.size);
        document(Body { stage, strategy: strategy.name(), steps, size, trace, result })
    }
}

/// Each calculus gives its normal form as text, which reads back as the tree it was printed from.
fn normal_form(stage: StageId, text: &str) -> Result<Box<RawValue>, Diagnostic> {
    let mut names = Names::default();
    let parsed = stage.parse(Source { is_term: true, ..Source::alone(text) }, &mut names);
    match (&parsed.items[..], parsed.errors.first()) {
        ([item], None) => {
            Declaration { text, table: NodeTable::of(&parsed.tree, &names, item.form) }.raw()
        }
        (_, Some(error)) if error.cause == Cause::Limit => {
            Err(Diagnostic::limit("the normal form nests too deep for JSON").note(&error.message))
        }
        _ => Err(bug("the normal form does not read back")),
    }
}
