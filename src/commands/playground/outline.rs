//! The graph of passes as it is seen from a program, and what that declares.

use crate::commands::{Session, arguments::Input};
use crate::system::Outcome;
use kit::calculus::Stage;
use kit::names::continues_name;
use kit::options::Options;
use manager::Pass;
use serde::Serialize;
use std::collections::BTreeSet;

#[derive(Serialize)]
pub struct Outline {
    stages: Vec<Vertex>,
    passes: Vec<Edge>,
    /// None, if the program is wrong.
    declarations: Option<Vec<Declaration>>,
    /// The words of the program that its calculus reserves.
    keywords: BTreeSet<String>,
    /// Those that its calculus claims, or a pass from there.
    laws: Vec<&'static str>,
}

#[derive(Serialize)]
struct Vertex {
    name: Stage,
    summary: &'static str,
    /// The passes that lead here from the program, if any do, as positions in [`Outline::passes`].
    route: Option<Vec<usize>>,
}

#[derive(Serialize)]
struct Edge {
    name: &'static str,
    source: Stage,
    target: Stage,
    summary: &'static str,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Declaration {
    name: Option<String>,
    has_term: bool,
}

pub fn of(input: &Input, session: &mut Session) -> Outcome<Outline> {
    let (registry, options) = (session.registry, Options::default());
    let source = input.stage(registry)?;
    let stages = registry.stages().map(|stage| {
        let position = |pass: &Pass| registry.passes().position(|it| std::ptr::eq(it, pass));
        let route = registry.route(source, stage, &options).ok();
        let route = route.and_then(|passes| passes.into_iter().map(position).collect());
        Vertex { name: stage, summary: stage.summary, route }
    });
    let passes = registry.passes().map(|it| Edge {
        name: it.name,
        source: it.source,
        target: it.target,
        summary: it.summary,
    });

    let declarations = session.load(input, Options::default()).ok().map(|run| {
        let all = (0..run.source().declarations()).map(|it| run.source().declared(it));
        all.map(|it| Declaration { name: it.name, has_term: it.has_term }).collect()
    });
    let text = session.host.read(input.path())?;
    let text = String::from_utf8_lossy(&text);
    let words = BTreeSet::from_iter(text.split(|it| !continues_name(it)));
    let keywords = words.into_iter().filter(|word| registry.calculus(source).reserves(word));
    let laws = registry.laws().iter().filter(|law| registry.claims(law, source).next().is_some());
    Ok(Outline {
        stages: stages.collect(),
        passes: passes.collect(),
        declarations,
        keywords: keywords.map(String::from).collect(),
        laws: laws.map(|law| law.name).collect(),
    })
}
