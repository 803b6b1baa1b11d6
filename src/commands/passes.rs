//! `fthc passes`.

use super::Session;
use crate::json;
use crate::system::{Exit, Outcome};
use kit::calculus::Stage;
use manager::Registry;
use serde::Serialize;

#[derive(clap::Args, Debug)]
pub struct Arguments {
    /// A table, a graph for Graphviz, or JSON
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(clap::ValueEnum, Clone, Copy, Debug, Default)]
enum Format {
    #[default]
    Text,
    Dot,
    Json,
}

#[derive(Serialize)]
struct Listing {
    version: u32,
    stages: Vec<StageEntry>,
    passes: Vec<PassEntry>,
}

#[derive(Serialize)]
struct StageEntry {
    name: Stage,
    extension: &'static str,
    summary: &'static str,
}

#[derive(Serialize)]
struct PassEntry {
    name: &'static str,
    source: Stage,
    target: Stage,
    after: Option<&'static str>,
    summary: &'static str,
}

pub fn run(arguments: &Arguments, session: &mut Session) -> Outcome {
    let text = match arguments.format {
        Format::Text => table(session.registry),
        Format::Dot => session.registry.to_dot(),
        Format::Json => json::indented(&listing(session.registry))?,
    };
    session.host.print(&text).map(|()| Exit::Success)
}

fn listing(registry: &Registry) -> Listing {
    let stages = registry.stages().map(|name| StageEntry {
        name,
        extension: name.extension,
        summary: name.summary,
    });
    let passes = registry.passes().map(|pass| PassEntry {
        name: pass.name,
        source: pass.source,
        target: pass.target,
        after: pass.after,
        summary: pass.summary,
    });
    Listing { version: 1, stages: stages.collect(), passes: passes.collect() }
}

fn table(registry: &Registry) -> String {
    let mut text = "stages\n".to_string();
    for stage in registry.stages() {
        text += &format!("  {stage:<14} .{:<8} {}\n", stage.extension, stage.summary);
    }
    text += "\npasses\n";
    for pass in registry.passes() {
        text +=
            &format!("  {pass:<17} {:<8} → {:<14} {}\n", pass.source, pass.target, pass.summary);
    }
    text
}
