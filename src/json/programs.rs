//! Programs and normal forms as JSON.

use super::{bug, document, fragment};
use crate::system::Outcome;
use kit::calculus::Stage;
use kit::diagnostic::Diagnostic;
use kit::notation::Style;
use kit::stepping::{Moment, Statistics, Strategy};
use kit::syntax::{Json, Syntax};
use manager::{ProductId, Run};
use serde::Serialize;
use serde_json::value::RawValue;
use std::ops::Range;

#[derive(Serialize)]
struct Stages {
    stages: Vec<Product>,
}

#[derive(Serialize)]
struct Product {
    stage: Stage,
    passes: Vec<&'static str>,
    /// Written one by one, since a tree does not outlive its visit.
    declarations: Vec<Box<RawValue>>,
}

#[derive(Serialize)]
struct Declaration<'a> {
    text: &'a str,
    #[serde(flatten)]
    tree: Box<dyn Json + 'a>,
}

/// A document with the chosen declarations of each product.
pub fn stages<'a>(
    run: &Run,
    products: impl Iterator<Item = (ProductId, &'a [Range<usize>])>,
    style: Style,
) -> Outcome<String> {
    let (mut stages, mut bytes) = (Vec::new(), 0);
    for (product, selections) in products {
        let passes = run.history(product).iter().map(|pass| pass.name).collect();
        let mut declarations = Vec::new();
        for positions in selections {
            run[product].visit(positions.clone(), style, &mut |syntax| {
                let json = declaration(syntax, style)?;
                bytes += json.get().len();
                declarations.push(json);
                kit::limits::within_output_limit(bytes)
            })?;
        }
        stages.push(Product { stage: run[product].stage(), passes, declarations });
    }
    Ok(document(Stages { stages })?)
}

/// A declaration or a term, with its text and its tree.
pub fn declaration(syntax: &dyn Syntax, style: Style) -> Result<Box<RawValue>, Diagnostic> {
    let declaration = Declaration { text: &syntax.formula(style), tree: syntax.json() };
    RawValue::from_string(fragment(&declaration, 2)?).map_err(bug)
}

/// One term of a trace.
#[derive(Serialize)]
pub struct Step {
    text: String,
    rules: Vec<String>,
}

impl From<Moment> for Step {
    fn from(Moment { term, rules }: Moment) -> Self {
        Step { text: term.into(), rules: rules.into_iter().map(|rule| rule.in_traces).collect() }
    }
}

/// The document of a run that reached its normal form.
pub fn evaluation(
    stage: Stage,
    strategy: Strategy,
    &Statistics { steps, size, .. }: &Statistics,
    trace: Option<Vec<Step>>,
    result: Option<Box<RawValue>>,
) -> Result<String, Diagnostic> {
    #[derive(Serialize)]
    struct Body {
        stage: Stage,
        strategy: &'static str,
        steps: u64,
        size: usize,
        trace: Option<Vec<Step>>,
        result: Option<Box<RawValue>>,
    }
    document(Body { stage, strategy: strategy.name(), steps, size, trace, result })
}
